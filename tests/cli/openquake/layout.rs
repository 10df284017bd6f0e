//! Curves, maps and spectra in OpenQuake's layout. Names, headers and orders are as OpenQuake 3.26 exports them.

use super::distances::{job, point};
use super::{REGION, SITES, desk, run};
use crate::support::{Desk, Row, assert_near, rows};

const MEASURES: &str = r#"intensity_measure_types_and_levels={"SA(1.0)": [0.1], "PGV": [30], "PGA": [0.1, 0.3]}"#;

/// Its comment, its header and its rows.
pub fn exported(desk: &Desk, out: &str, file: &str) -> (String, String, Vec<Row>) {
    let text = desk.read(&format!("{out}/openquake/{file}"));
    let (comment, table) = text.split_once("\r\n").unwrap();
    (comment.into(), table.lines().next().unwrap().into(), rows(table))
}

#[test]
fn curves_maps_and_spectra_have_openquakes_names_columns_and_order_of_sites() {
    let desk = job(&point(110.0, -7.0));
    run(&desk, "out", &[MEASURES, "poes=0.02 0.1 0.00001"]).succeeded();
    let curves = ["hazard_curve-mean-PGA.csv", "hazard_curve-mean-PGV.csv", "hazard_curve-mean-SA(1.0).csv"];
    assert!(
        desk.files("out/openquake").keys().eq(curves.iter().chain(&["hazard_map-mean.csv", "hazard_uhs-mean.csv"]))
    );

    let (comment, header, curves) = exported(&desk, "out", curves[0]);
    assert!(comment.starts_with("#,,,,\"generated_by='isoseis "), "{comment}");
    assert!(comment.ends_with("', kind='mean', investigation_time=50.0, imt='PGA'\""), "{comment}");
    assert_eq!(header, "lon,lat,depth,poe-0.1000000,poe-0.3000000");
    assert_eq!(["lon", "lat", "depth"].map(|name| &curves[0].0[name]), ["109.90000", "-6.95000", "0.00000"]);
    assert_near(curves[0].number("poe-0.3000000") / 0.276334, 1.0, 0.005);

    let (_, header, map) = exported(&desk, "out", "hazard_map-mean.csv");
    assert!(header.starts_with("lon,lat,PGV-0.02,PGV-0.1,PGV-1e-05,PGA-0.02,") && header.ends_with(",SA(1.0)-1e-05"));
    let (_, header, spectra) = exported(&desk, "out", "hazard_uhs-mean.csv");
    assert!(header.starts_with("lon,lat,0.020000~PGA,0.020000~SA(1.0),0.100000~PGA,"), "{header}");
    let own = &desk.table("out/locations.csv")[1];
    assert_near(map[0].number("PGA-0.1") / own.number("pga_475y"), 1.0, 1e-6);
    assert_near(spectra[0].number("0.020000~SA(1.0)") / own.number("sa_1.0_2475y"), 1.0, 1e-6);
}

#[test]
fn a_file_of_sites_keeps_its_ids_and_with_a_header_its_order() {
    let desk = job(&point(110.0, -7.0));
    desk.write("sites.csv", "custom_site_id,lon,lat\nkota,110.15,-7.05\n007,109.9,-6.95\n");
    run(&desk, "out", &["sites=", "sites_csv=sites.csv", "poes=0.1"]).succeeded();
    for file in ["hazard_curve-mean-PGA.csv", "hazard_map-mean.csv", "hazard_uhs-mean.csv"] {
        let (_, header, rows) = exported(&desk, "out", file);
        assert!(header.starts_with("custom_site_id,lon,lat,"), "{header}");
        assert_eq!([&rows[0].0["custom_site_id"], &rows[1].0["custom_site_id"]], ["kota", "007"]);
    }
    desk.write("sites.csv", "110.15,-7.05\n109.9,-6.95\n");
    run(&desk, "out", &["sites=", "sites_csv=sites.csv"]).succeeded();
    assert_eq!(exported(&desk, "out", "hazard_map-mean.csv").2[0].0["lon"], "109.90000");
}

#[test]
fn a_region_has_a_row_for_each_cell_with_a_value() {
    let desk = desk(&REGION.replace(", 110 -7.6", ""));
    run(&desk, "out", &["output.layout=folders"]).succeeded();
    let (raster, (.., map)) = (desk.raster("out/rasters/pga_2475y.tif"), exported(&desk, "out", "hazard_map-mean.csv"));
    assert_eq!(map.len(), raster.values.iter().filter(|own| !own.is_nan()).count());
    assert!(map.len() < raster.values.len() && map.is_sorted_by_key(|row| (row.number("lon"), row.number("lat"))));
    for row in &map {
        assert_near(row.number("PGA-0.02") / raster.at(row.number("lon"), row.number("lat")), 1.0, 1e-6);
    }
}

#[test]
fn the_files_are_listed_and_replaced_like_any_others() {
    let desk = job(&point(110.0, -7.0));
    run(&desk, "out", &[MEASURES]).succeeded();
    assert!(desk.read("out/run.json").contains("\"openquake/hazard_curve-mean-PGV.csv\""));
    run(desk.write("out/openquake/mine.csv", "mine"), "out", &[]).succeeded();
    assert!(
        !desk.path("out/openquake/hazard_curve-mean-PGV.csv").exists() && desk.path("out/openquake/mine.csv").exists()
    );
    desk.write("out/openquake/hazard_curve-mean-PGV.csv", "mine");
    run(&desk, "out", &[MEASURES]).refused(&["was not written by an earlier run"]);
    run(&desk, "without", &["hazard.openquake="]).succeeded();
    assert!(!desk.path("without/openquake").exists());
}

#[test]
fn each_quantile_has_its_files() {
    let desk = desk(SITES);
    run(&desk, "out", &["quantiles=0.16 0.95"]).succeeded();
    let (own, curves) = (&desk.table("out/locations.csv")[0], desk.table("out/curves_quantiles.csv"));
    assert_ne!(own.number("pga_475y_q16"), own.number("pga_475y_q95"));
    for (quantile, layer) in [("0.16", "pga_475y_q16"), ("0.95", "pga_475y_q95")] {
        let (comment, _, map) = exported(&desk, "out", &format!("quantile_map-{quantile}.csv"));
        assert!(comment.contains(&format!("kind='quantile-{quantile}'")), "{comment}");
        let (.., spectra) = exported(&desk, "out", &format!("quantile_uhs-{quantile}.csv"));
        assert_near(map[0].number("PGA-0.1") / own.number(layer), 1.0, 1e-6);
        assert_eq!(spectra[0].0["0.100000~PGA"], map[0].0["PGA-0.1"]);
        let (.., chances) = exported(&desk, "out", &format!("quantile_curve-{quantile}-PGA.csv"));
        let rate = curves.iter().find(|row| row.0["quantile"] == quantile && row.number("level") > 0.09).unwrap();
        assert_near(chances[0].number("poe-0.1000000"), -(-50.0 * rate.number("annual_rate")).exp_m1(), 1e-6);
    }
}
