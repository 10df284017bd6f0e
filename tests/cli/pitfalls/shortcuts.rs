//! Source models on which a shortcut in the sum over ruptures would show.

use super::{Case, assert_right};
use crate::support::assert_near;

/// Holds every map of the job against the plain sum's.
#[track_caller]
fn assert_near_exact(case: &Case, job: &str, changes: &[&str]) {
    for (out, exact) in [("out", "hazard.exact=false"), ("exact", "hazard.exact=true")] {
        let keys = changes.iter().chain([&exact]).flat_map(|key| ["--set", *key]);
        case.isoseis(&["run", job, "-o", out, "--only", "rasters"].into_iter().chain(keys).collect::<Vec<_>>())
            .succeeded();
    }
    let maps: Vec<String> = case.files("out").into_keys().filter(|name| name.ends_with("y.tif")).collect();
    assert!(!maps.is_empty());
    for name in maps {
        case.raster(&format!("out/{name}")).assert_like(&case.raster(&format!("exact/{name}")), 0.01);
    }
}

#[test]
fn a_bent_fault_shakes_as_its_scenario_does() {
    let case = Case::open("bent-fault");
    for name in ["hazard", "scenario"] {
        case.isoseis(&["run", &format!("{name}.toml"), "-o", name, "--only", "rasters"]).succeeded();
    }
    case.raster("hazard/pga_475y.tif").assert_like(&case.raster("scenario/pga.tif"), 0.005);
}

#[test]
fn a_lone_point_source_keeps_every_magnitude() {
    let case = Case::open("fast-path-point-source");
    for job in ["thingbaijam/job.ini", "wc1994/job.ini"] {
        assert_near_exact(&case, job, &["locations=", "grid={ bounds = [109.6, -7.6, 110.6, -6.6], cell = 0.05 }"]);
    }
}

#[test]
fn a_point_that_strikes_every_way_gives_rings() {
    let (case, centre) = (Case::open("few-strikes"), isoseis_core::LonLat::new(110.2, -7.8));
    let places = [20.0, 45.0].map(|km| [0.0, 4.0, 11.0, 22.5, 38.0].map(|azimuth| centre.moved(azimuth, km)));
    let rows: String = places.as_flattened().iter().map(|place| format!("{},{}\n", place.lon, place.lat)).collect();
    case.with("places.csv", format!("lon,lat\n{rows}")).map_with(&["locations.file=places.csv"]).succeeded();
    for ring in case.table("out/locations.csv").chunks(5) {
        ring.iter().for_each(|place| assert_right(place.number("pga_2475y"), ring[0].number("pga_2475y")));
    }
    assert_near_exact(&case, "job.toml", &[]);
}

#[test]
fn the_errors_of_overlapping_sources_do_not_add_up() {
    assert_near_exact(&Case::open("overlapping-sources"), "job.toml", &[]);
}

#[test]
fn a_source_may_straddle_the_greatest_distance() {
    assert_near_exact(&Case::open("source-at-the-limit"), "job.toml", &[]);
}

#[test]
fn a_map_records_its_measured_error() {
    let case = Case::open("source-at-the-limit");
    case.map_all().succeeded();
    let record: serde_json::Value = serde_json::from_str(&case.read("out/run.json")).unwrap();
    let error = &record["fitted"]["hazard_error"];
    assert!(error["cells"].as_u64().unwrap() >= 3 && error["worst_percent"].as_f64().unwrap() < 1.0, "{error}");
    assert!(case.read("out/report.html").contains("drawn at random"));
}

#[test]
fn each_model_has_its_own_curve_and_they_make_the_mean() {
    let case = Case::open("few-strikes");
    let curves = |more: &[&str], file: &str| {
        let keys = ["locations.points=[[110.3, -7.7]]", "measures=['PGA']", "hazard.levels=[0.2]", "grid.cell=0.5"];
        case.map_with(&[&keys[..], more].concat()).succeeded();
        case.table(file).iter().map(|row| row.number("annual_rate")).collect::<Vec<_>>()
    };
    let both = ["models.crust={ BooreEtAl2014 = 0.25, ChiouYoungs2014 = 0.75 }", "hazard.curves_by_model=true"];
    let (own, mean) = (curves(&both, "out/curves_by_model.csv"), curves(&both, "out/curves.csv")[0]);
    assert_near((0.25 * own[0] + 0.75 * own[1]) / mean, 1.0, 1e-5);
    assert_near(own[0] / curves(&[], "out/curves.csv")[0], 1.0, 1e-5);
    case.map_with(&both).refused(&["curves_by_model", "add [locations]"]);
}
