//! Numbers that stand for no value, and values in the wrong place.

use super::{Case, assert_right};
use crate::support::polygon_layer;

#[test]
fn a_zero_or_a_fill_among_stations_is_no_reading() {
    let case = Case::open("points-zero-for-null");
    case.gives("pga", 0.2454).says(&["warning", "zeros"]);
    case.edit("job.toml", "stations.shp", "stations.csv");
    for blank in ["0", "-999", "9999"] {
        let others = "110.3,-7.9,0.2\n110.4,-7.8,0.3\n110.5,-8.0,0.4\n";
        case.with("stations.csv", format!("lon,lat,PGA (g)\n{others}110.35,-7.88,{blank}\n"));
        case.gives("pga", 0.2454).says(&["warning", "`PGA (g)`", "taken as missing"]);
    }
    case.with("stations.csv", "lon,lat,vs30\n110.3,-7.9,250\n110.4,-7.8,250\n110.5,-8.0,250\n110.35,-7.88,0\n");
    case.edit("job.toml", "[points]", "[points]\nvalue = \"vs30\"").gives("vs30", 250.0).says(&["warning", "zeros"]);
}

#[test]
fn a_polygon_with_no_vs30_takes_the_fallback() {
    let case = Case::open("vs30-polygon-zero");
    case.gives("vs30", 300.0).says(&["`vs30` is 0"]);
    let square = |west: f64| [(west, -8.1), (west + 0.2, -8.1), (west + 0.2, -7.7), (west, -7.7)];
    let soil = polygon_layer(&[(r#""Vs30":-9999"#, &square(110.2)), (r#""Vs30":400"#, &square(110.4))]);
    case.with("soil.geojson", soil).edit("job.toml", "soil.shp", "soil.geojson");
    case.gives("vs30", 300.0).says(&["warning", "`Vs30`"]);
}

#[test]
fn the_fill_of_a_dem_makes_no_cliff() {
    let case = Case::open("dem-zero-fill");
    case.gives("vs30", 223.0).says(&["warning", "nodata"]);
    // The same slope of 0.001, with a fill that begins beside the location.
    let cell = 1.0 / 120.0;
    for fill in [0.0, -32768.0, -9999.0] {
        let height = |x: f64, y: f64| if x > 110.35 { fill } else { (700.0 + 111.195 * (y + 7.9)) as f32 };
        case.write_raster("dem.tif", Some(4326), [110.25, cell, 0.0, -7.75, 0.0, -cell], (24, 24), height);
        case.gives("vs30", 223.0).says(&["warning", "nodata"]);
    }
}

#[test]
fn the_fill_of_an_exposure_raster_is_no_count() {
    let case = Case::open("exposure-undeclared-nodata");
    let counts_twenty = |fill: &str| {
        case.map().succeeded().says(&["warning", fill]);
        assert_right(case.total("buildings"), 20.0);
    };
    counts_twenty("65535");
    case.edit("job.toml", "uint16.tif", "byte.tif");
    counts_twenty("255");
    let count = |x: f64, _| if x > 110.5 { 99999.0 } else { 2.5 };
    case.write_raster("byte.tif", Some(4326), [110.3, 0.1, 0.0, -7.6, 0.0, -0.1], (4, 4), count);
    counts_twenty("99999");
}

#[test]
fn basin_depths_in_a_table_are_checked_as_the_keys_are() {
    let case = Case::open("table-z2pt5-unchecked");
    case.map().refused(&["sites.csv", "`z2pt5`", "100"]);
    case.edit("sites.csv", "5,100", "100,5").gives("sa_1.0", 0.348);
    case.edit("sites.csv", "100,5", "100,5000").map().refused(&["`z2pt5`", "5000"]);
    case.edit("sites.csv", "z2pt5", "z2pt5 (m)").gives("sa_1.0", 0.348);
}

#[test]
fn shapes_without_records_do_not_vanish() {
    let case = Case::open("dbf-shorter-than-shp");
    case.map().refused(&["stations.shp", "4 shapes", "2 records"]);

    let case = Case::open("bps-zone-names");
    let mut dbf = std::fs::read(case.path("desa.dbf")).unwrap();
    dbf[4] = 1;
    case.with("desa.dbf", dbf).map().refused(&["desa.shp", "2 shapes", "1 record"]);
}

#[test]
fn shaking_that_no_earthquake_has_caused_is_not_mapped_in_silence() {
    let case = Case::open("points-zero-for-null");
    case.edit("job.toml", "stations.shp", "stations.csv");
    case.with("stations.csv", "lon,lat,PGA (g)\n110.3,-7.9,200\n110.4,-7.8,300\n").map().refused(&["`PGA (g)`"]);
    case.with("stations.csv", "lon,lat,PGA (g)\n110.3,-7.9,2\n110.4,-7.8,4.5\n");
    case.map().succeeded().says(&["warning", "above 3 g"]);
    case.with("stations.csv", "lon,lat,PGA (gal)\n110.3,-7.9,0.2\n110.4,-7.8,0.3\n");
    case.map().succeeded().says(&["warning", "check that it is not in g"]);
}
