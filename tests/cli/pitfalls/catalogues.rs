//! Catalogues as agencies export them.

use super::{Case, assert_quiet};

/// PGA from Mw 6.0 at 110.4 E, 7.9 S, 120 km deep.
const RIGHT: f64 = 0.04114;

/// One property of each event that a run has mapped.
fn events(case: &Case, property: &str) -> Vec<String> {
    let args = ["run", "job.toml", "-o", "out", "--only", "vectors", "--set", "output.vector=geojson"];
    case.isoseis(&args).succeeded();
    let layer: serde_json::Value = serde_json::from_str(&case.read("out/events.geojson")).unwrap();
    let features = layer["features"].as_array().unwrap();
    features.iter().map(|feature| feature["properties"][property].to_string()).collect()
}

#[test]
fn a_depth_is_found_under_an_abridged_header() {
    let case = Case::open("depth-header-keda");
    case.gives("pga", RIGHT);
    for (header, depth) in [("Kedlmn", "120"), ("Kedalaman_", "120"), ("HypoDepthKm", "120"), ("depth_m", "120000")] {
        case.with("events.csv", format!("date,lat,lon,{header},Mw\n2021-03-14,-7.9,110.4,{depth},6.0\n"));
        assert_quiet(case.gives("pga", RIGHT));
    }
    case.with("events.csv", "date,lat,lon,depth_relocated_2020,Mw\n2021-03-14,-7.9,110.4,120,6.0\n");
    case.map().says(&["`depth_relocated_2020`", "columns = { depth"]);
}

#[test]
fn a_moment_magnitude_is_preferred_to_the_original() {
    let case = Case::open("mag-mw-column-ignored");
    assert_quiet(case.gives("pga", RIGHT));
    case.with(
        "events.txt",
        "date;lat;lon;depth;Magnitude;Mag Type;Magnitude (Mw)\n2021-03-04;-7.9;110.4;120;5.5;mb;6.0\n",
    );
    assert_quiet(case.gives("pga", RIGHT));
}

#[test]
fn the_magnitude_is_that_of_the_preferred_origin() {
    let case = Case::open("quakeml-magnitude-of-preferred-origin");
    case.gives("pga", RIGHT);
    // The other origin's magnitude is now of the better type.
    case.edit("events.xml", "<type>Mw</type>", "").edit(
        "events.xml",
        "5.0</value></mag>",
        "5.0</value></mag><type>Mw</type>",
    );
    case.gives("pga", RIGHT);
}

#[test]
fn the_time_of_day_is_read_from_its_own_columns() {
    let case = Case::open("time-columns-dropped");
    assert!(events(&case, "time_utc")[0].contains("05:06:07"));
    case.with("events.txt", "Thn Bln Tgl Jam Mnt Dtk Lat Lon Depth Mw\n2021 3 4 15 16 17 -7.9 110.4 120 6.0\n");
    assert!(events(&case, "time_utc")[0].contains("15:16:17"));
}

#[test]
fn milliseconds_may_be_few_or_negative() {
    let case = Case::open("comcat-geojson-before-1970");
    let has =
        |date: &str| assert!(events(&case, "time_utc").concat().contains(date), "{:?}", events(&case, "time_utc"));
    has("1943-07-22");
    case.edit("job.toml", "old.geojson", "y1970.geojson");
    has("1970-01-10");
    case.edit("y1970.geojson", "821229000", "-86400000");
    has("1969-12-31");
}

#[test]
fn what_is_no_earthquake_is_left_out_and_counted() {
    let case = Case::open("quakeml-event-types");
    assert_eq!(events(&case, "time_utc").len(), 3);
    case.map().succeeded().says(&["(blasts and the like): 6"]);
    let rows = ["earthquake", "sonic boom", "landslide", "mine collapse", "not existing"].iter().zip(1..);
    let rows: Vec<String> = rows.map(|(kind, day)| format!("2020-01-0{day},-7,110,10,5.5,mw,{kind}\n")).collect();
    case.with("q.csv", format!("time,latitude,longitude,depth,mag,magType,type\n{}", rows.concat()));
    assert_eq!(events(case.edit("job.toml", "q.xml", "q.csv"), "time_utc").len(), 1);
}

#[test]
fn an_event_too_deep_for_its_model_is_named_with_the_remedy() {
    let case = Case::open("deep-event-false-edge");
    case.map().succeeded().says(&["warning", "2016-10-19", "`max_depth`", "`max_distance`"]);
    case.edit("events.csv", "2016-10-19,-4.9,107.9,614,6.6", "2019-04-06,-6.5,106,540,7.0");
    case.map().succeeded().says(&["warning", "2019-04-06", "`max_depth`"]);

    let ran = case.edit("job.toml", "[catalogue]", "[catalogue]\nmax_depth = 250").map().succeeded();
    assert!(!ran.stderr.contains("2019-04-06"), "{}", ran.stderr);
    let without = case.raster("out/pga.tif");
    case.with("events.csv", "time,lat,lon,depth,mag,magType\n2015-01-02,-7.4,105.4,30,5.0,Mw\n").map().succeeded();
    case.raster("out/pga.tif").assert_like(&without, 0.0);
}
