//! Points in texts and layers that a plain reader of CSV would refuse.

use super::super::Case;

/// Maps the case, and gives the values at three of its points.
#[track_caller]
fn values(case: &Case, layer: &str, points: &str) -> Vec<f64> {
    case.map_with(&[&format!("locations.points={points}")]).succeeded();
    case.table("out/locations.csv").iter().map(|row| row.number(layer)).collect()
}

#[test]
fn columns_may_be_lined_up_with_spaces() {
    let (case, points) = (Case::open("aligned-columns"), "[[110.4, -7.9], [110.5, -8], [110.6, -7.8]]");
    assert_eq!(values(&case, "vs30", points), [300.0, 500.0, 400.0]);
    // An empty cell must not let the next one slide under its header.
    case.edit("sites.txt", "110.50  500   re-measured", "110.50        999")
        .map()
        .succeeded()
        .says(&["1 row skipped", "line 3"]);
    case.with("sites.txt", "Site Lat Long Vs30\nNorth field -7.9 110.4 300\nB -8 110.5 500\n")
        .map()
        .refused(&["sites.txt:2"]);
}

#[test]
fn a_stray_first_line_is_a_title() {
    assert_eq!(
        values(&Case::open("stray-first-line"), "f0", "[[110.4, -7.9], [110.5, -8], [110.6, -7.8]]"),
        [1.0, 2.0, 3.0]
    );
}

#[test]
fn values_may_be_the_points_z() {
    let case = Case::open("point-z-value");
    assert_eq!(values(&case, "vs", "[[110.3, -7.9], [110.5, -7.8], [110.6, -8]]"), [200.0, 400.0, 300.0]);
    // A height is no shaking unless the job says so.
    case.map_with(&["points.value=", "points.measure=PGA"]).refused(&["no column of PGA"]);
}

#[test]
fn a_header_can_be_given_for_any_text() {
    let case = Case::open("zmap-no-header");
    case.edit("job.toml", "[catalogue]", "[catalogue]\nheader = 'lat, lon, depth (km), Mw'");
    for row in ["-7.9 110.4 120 6\n", "-7,9;110,4;120;6\n"] {
        case.with("events.dat", row).gives("pga", 0.04114);
    }
    case.with("events.dat", "-7.9,110.4,120,6\n-7.9,110.4,120,x\n").map().refused(&["events.dat:2"]);
}
