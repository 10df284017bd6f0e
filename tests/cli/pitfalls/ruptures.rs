//! Ruptures and faults that are not what they seem.

use super::{Case, assert_quiet, assert_right};
use crate::support::layer;

const UPRIGHT: &str = r#""dip":90,"top":3,"bottom":18,"rake":0"#;

#[test]
fn a_layer_of_faults_does_not_break_at_once() {
    let case = Case::open("many-faults-one-rupture");
    case.map().refused(&["Satu", "Dua", "Tiga", "`where = {"]);
    let chosen = case.edit("job.toml", "[scenario]", "[scenario]\nwhere = { name = \"Satu\" }").value("pga");
    let alone = layer(&[(UPRIGHT, "LineString", "[[110.0,-7.6],[110.2,-7.45]]".into())]);
    case.edit("job.toml", "where = { name = \"Satu\" }", "").with("faults.geojson", alone);
    assert_quiet(case.gives("pga", chosen));

    // Neighbours, but thirty of them.
    let trace = |i: i32| format!("[[{0},-8.0],[{0},-7.8]]", 110.0 + 0.15 * f64::from(i));
    let faults: Vec<_> = (0..30).map(|i| (UPRIGHT, "LineString", trace(i))).collect();
    case.with("faults.geojson", layer(&faults)).map().refused(&["`where = {"]);
}

#[test]
fn a_rupture_that_does_not_fit_its_magnitude_is_reported() {
    let case = Case::open("many-faults-one-rupture");
    for trace in ["[[109.5,-7.9],[111.5,-7.9]]", "[[110.4,-7.9],[110.41,-7.9]]"] {
        case.with("faults.geojson", layer(&[(UPRIGHT, "LineString", trace.into())]));
        case.map().succeeded().says(&["warning", "km²", "6.4"]);
    }
}

#[test]
fn an_altitude_is_no_depth() {
    let case = Case::open("kml-altitude-as-depth");
    case.map().refused(&["no `depth`"]);
    case.edit("epicentre.kml", "absolute", "relativeToGround").edit("epicentre.kml", ",45<", ",-8<");
    case.map().refused(&["no `depth`"]);
    case.edit("job.toml", "[scenario]", "[scenario]\ndepth = 12").gives("pga", 0.248);
}

#[test]
fn an_origin_above_sea_level_is_at_the_surface() {
    let case = Case::open("shakemap-small");
    let map = |depth: &str| {
        let above = case.read("neg.json");
        case.edit("neg.json", "-1.1", depth).map().succeeded();
        case.write("neg.json", above);
        case.raster("out/pga.tif")
    };
    let at_the_surface = map("0.0");
    map("-1.1").assert_like(&at_the_surface, 1e-6);
    map("-3.4").assert_like(&at_the_surface, 1e-6);
}

#[test]
fn pusgen_codes_give_kind_dip_and_side() {
    let case = Case::open("pusgen-type-codes");
    let faults = || {
        case.isoseis(&["mmax", "traces.geojson", "-o", "faults.geojson"]).succeeded();
        let layer: serde_json::Value = serde_json::from_str(&case.read("faults.geojson")).unwrap();
        let told = |fault: &serde_json::Value| {
            let own = &fault["properties"];
            format!(
                "{} {} {}",
                own["rake"].as_f64().unwrap(),
                own["dip"].as_f64().unwrap(),
                own["dip_dir"].as_str().unwrap_or("-")
            )
        };
        layer["features"].as_array().unwrap().iter().map(told).collect::<Vec<_>>()
    };
    let south_and_north = || {
        case.map().succeeded();
        case.table("out/locations.csv").iter().map(|row| row.number("pga_2475y")).collect::<Vec<_>>()
    };
    case.edit("job.toml", "faults.gpkg", "faults.geojson");
    assert_eq!(faults(), ["90 45 S", "90 45 N", "-90 60 S", "90 31 SW"]);
    south_and_north().into_iter().zip([1.202, 0.375]).for_each(|(got, right)| assert_right(got, right));

    case.edit("traces.geojson", "R45N", "SS-LL90").edit("traces.geojson", "R45S", "R45N");
    case.edit("traces.geojson", "R31SW", "Norm70NE");
    assert_eq!(faults(), ["90 45 N", "0 90 -", "-90 60 S", "-90 70 NE"]);
    south_and_north().into_iter().zip([0.375, 1.202]).for_each(|(got, right)| assert_right(got, right));
}
