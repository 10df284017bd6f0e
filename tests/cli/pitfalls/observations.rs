//! Station lists and felt reports as they are published.

use super::{Case, assert_right};
use crate::support::layer;

#[test]
fn reports_beyond_the_models_range_do_not_lift_the_map() {
    let case = Case::open("far-observations");
    let stays = |said: &str| {
        case.map().succeeded().says(&["warning", said]);
        let (least, most) = case.range("pga");
        assert_right(least, 0.0683);
        assert_right(most, 0.409);
    };
    stays("left out: D, E, F");
    let near = "name,lon,lat,mmi\nA,110.35,-7.90,7\nB,110.60,-7.72,5.5\nC,110.40,-7.00,3.5\n";
    // Twelve reports of 500 km and more outnumber those that are near.
    let far: Vec<String> = (0..12).map(|i| format!("F{i},{},-8.3,4\n", 115.0 + 0.2 * f64::from(i))).collect();
    case.write("felt.csv", format!("{near}{}", far.concat()));
    stays("have no say in the event's bias");
}

#[test]
fn a_bias_from_distant_stations_alone_is_reported() {
    let case = Case::open("far-observations");
    let far = "lon,lat,pga\n113,-7.9,0.0005\n112.9,-7,0.0005\n107.9,-7,0.0004\n";
    case.with("felt.csv", far).map().succeeded().says(&["rests only on distant observations"]);
    let ran = case.with("felt.csv", format!("{far}110.35,-7.9,0.08\n")).map().succeeded();
    assert!(!ran.stderr.contains("distant"), "{}", ran.stderr);
}

#[test]
fn one_wild_value_does_not_move_the_whole_map() {
    let case = Case::open("station-flag-column");
    let sound =
        "STATION,LAT,LON,PGA (g)\nA,-7.90,110.40,0.30\nC,-8.05,110.30,0.15\nD,-7.7,110.6,0.07\nE,-8.1,110.7,0.1\n";
    let right = case.with("stations.csv", sound).value("pga");
    case.with("stations.csv", format!("{sound}Wild,-7.0,109.0,1.5\n")).gives("pga", right).says(&["warning", "Wild"]);
}

#[test]
fn a_flagged_row_is_left_out_and_counted() {
    let case = Case::open("station-flag-column");
    case.gives("pga", 0.480).says(&["flag"]);
    let stations = "STATION,LAT,LON,PGA,PGA_FLAG\nA,-7.90,110.40,0.30,\nB,-7.95,110.46,0.08,1\nC,-8.05,110.30,0.15,0\n";
    case.with("stations.csv", stations).gives("pga", 0.480).says(&["flag"]);
}

#[test]
fn only_horizontal_channels_count() {
    let case = Case::open("extra-channel");
    case.gives("pga", 0.2);
    let channel = |(name, per_cent, flag): (&str, f64, &str)| {
        format!(
            r#"{{"name":"{name}","amplitudes":[{{"name":"pga","value":{per_cent},"units":"%g","flag":"{flag}"}}]}}"#
        )
    };
    for odd in [("HN3", 2.5, "0"), ("HNZ", 90.0, "Outlier"), ("ROTD50", 45.0, "0")] {
        let channels = [("HNE", 10.0, "0"), ("HNN", 40.0, "0"), odd].map(channel).join(",");
        let station = format!(r#""code":"A","station_type":"seismic","vs30":760,"channels":[{channels}]"#);
        case.with("stationlist.json", layer(&[(&station, "Point", "[110.35,-7.9]".into())])).gives("pga", 0.2);
    }

    let case = Case::open("shakemap-small");
    case.isoseis(&["run", "stations.toml", "-o", "out", "--only", "rasters"]).succeeded();
    let residuals = case.table("out/residuals.csv");
    let station = residuals.iter().find(|row| row.0["name"].contains("onetwothree")).unwrap();
    assert_right(station.number("observed"), 0.2);
}
