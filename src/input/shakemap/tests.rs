use std::path::Path;

use isoseis_core::internal::geo::{LonLat, wrap_near};
use proptest::prelude::*;
use serde_json::json;

use super::*;
use crate::testing::assert_near;

/// The PGA of each node is its number, in %g.
fn xml(west: f64, columns: usize, rows: usize, seed: u64) -> String {
    let node = |at: usize| {
        let (lon, lat) = (west + (at % columns) as f64 / 60.0, -7.0 - (at / columns) as f64 * 0.024_958);
        format!("{:.4} {lat:08.4} {at} 0.6\n", wrap_near(lon, 0.0))
    };
    let mut nodes: Vec<String> = (0..columns * rows).map(node).collect();
    fastrand::Rng::with_seed(seed).shuffle(&mut nodes);
    let (east, south) = (wrap_near(west + (columns - 1) as f64 / 60.0, 0.0), -7.0 - (rows - 1) as f64 * 0.024_958);
    format!(
        r#"<n:shakemap_grid xmlns:n="urn:other">
<n:grid_specification lon_min="{west:.4}" lon_max="{east:.4}" lat_min="{south:.4}" lat_max="-7" nlon="{columns}" nlat="{rows}"/>
<n:grid_field index="2" name="LAT" units="dd"/><n:grid_field index="1" name="LON" units="dd"/>
<n:grid_field index="3" name="PGA" units="%g"/><n:grid_field index="4" name="STDPGA" units="pctg"/>
<n:grid_data>
{}</n:grid_data></n:shakemap_grid>"#,
        nodes.concat()
    )
}

fn parsed(text: &str) -> Result<ShakeMap> {
    grid::parse(text, Path::new("grid.xml"), &mut Warnings::default())
}

fn list(east: f64, north: f64) -> String {
    let channel = |name: &str, pga: f64, flag: &str| {
        json!({"name": name, "amplitudes": [
            {"name": "pga", "value": pga, "units": "%g", "flag": "0", "ln_sigma": 0},
            {"name": "sa(0.3)", "value": "null", "units": "%g", "flag": ""},
            {"name": "pgv", "value": 3, "units": "cm/s", "flag": flag}]})
    };
    let feature = |about| json!({"id": "A", "geometry": {"coordinates": [110.3, -7.8]}, "properties": about});
    let channels = [channel("HNE", east, "0"), channel("HNN", north, "T"), channel("--.HNZ", 99.0, "0")];
    json!({"features": [
        feature(json!({"station_type": "seismic", "intensity": 6, "vs30": 240, "channels": channels})),
        feature(json!({"station_type": "macroseismic", "intensity": 7.2, "intensity_stddev": 0.4, "pga": 20})),
        feature(json!({"network": "DYFI", "intensity": 9, "intensity_flag": "T"})),
    ]})
    .to_string()
}

#[test]
fn shakemaps_names_are_measures() {
    let names = ["PSA03", "psa10", "PSA30", "psa0p6", "sa(1.0)", "SVEL", "psa"].map(imt_named);
    let periods = [0.3, 1.0, 3.0, 0.6, 1.0].map(|period| Some(Imt::Sa(period)));
    assert_eq!((&names[..5], &names[5..]), (&periods[..], &[None, None][..]));
}

#[test]
fn a_grid_cut_off_anywhere_is_refused() {
    let whole = xml(110.0, 3, 2, 0);
    assert!((0..whole.len()).all(|end| parsed(&whole[..end]).is_err_and(|error| error.exit_status() == 2)));
}

proptest! {
    #![proptest_config(crate::testing::seeded(128))]

    #[test]
    fn every_node_is_in_its_own_cell(west in prop_oneof![-180.0..179.0, 179.8..179.99], columns in 2..30usize, rows in 2..9usize, seed: u64) {
        let map = parsed(&xml(west, columns, rows, seed)).unwrap();
        prop_assert_eq!(map.grid.cell_at(LonLat::new(west + 1.0 / 60.0, -7.0)), Some((1, 0)));
        assert_near(map.grid.centre(0, 0).0, west, 1e-4);
        prop_assert!(map.levels[0].1.iter().enumerate().all(|(at, g)| (g * 100.0 - at as f32).abs() < 1e-4));
        prop_assert_eq!(&map.sigmas, &[(Imt::Pga, vec![0.6; columns * rows])]);
    }

    #[test]
    fn a_station_gives_only_what_it_observed(east in 0.01..90.0, north in 0.01..90.0) {
        let mut warnings = Warnings::default();
        let stations = stations::parse(&list(east, north), Path::new("a.json"), &Default::default(), &mut warnings).unwrap();
        let [recorded, felt] = [0, 1].map(|at| stations[at].readings.as_slice());
        prop_assert_eq!((stations.len(), recorded.len(), stations[0].vs30, warnings.raised.len()), (2, 1, Some(240.0), 2));
        assert_near(recorded[0].value, (east * north).sqrt() / 100.0, 1e-12);
        prop_assert_eq!(felt, [stations::Reading { imt: Imt::Mmi, value: 7.2, sigma: Some(0.4) }]);
    }

    #[test]
    fn damaged_files_never_panic(at in 0..10_000usize, length in 0..6usize, noise in "[-0-9e.<>/\"ä\n ]{0,6}") {
        let spoil = |mut text: String| {
            let at = at % (text.len() - length);
            text.replace_range(at..at + length, &noise);
            text
        };
        let stations = stations::parse(&spoil(list(1.0, 2.0)), Path::new("a.json"), &Default::default(), &mut Warnings::default());
        for error in [parsed(&spoil(xml(110.0, 3, 3, 0))).err(), stations.err()].into_iter().flatten() {
            prop_assert_eq!(error.exit_status(), 2);
        }
    }
}
