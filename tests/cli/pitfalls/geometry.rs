//! Outlines with few corners, and points that look like a grid.

use super::{Case, assert_right};
use crate::support::polygon_layer;

#[test]
fn a_long_edge_is_projected_as_a_curve() {
    let case = Case::open("long-edges-projected");
    let zone = || {
        case.map().succeeded();
        let zone = case.table("out/zones.csv").remove(0);
        (zone.number("pga_max"), zone.number("mapped_km2"))
    };
    let (pga, area) = zone();
    assert_right(pga, 0.367);
    assert_right(area, 1_424_715.0);

    // A triangle, against the same with a corner every twentieth of a degree.
    let corners = [(8.0, 40.0), (22.0, 40.0), (15.0, 47.0)];
    case.write("box.geojson", polygon_layer(&[(r#""name":"a""#, &corners)]));
    let few = zone();
    let edge = |i: usize| {
        let (from, to): ((f64, f64), (f64, f64)) = (corners[i], corners[(i + 1) % 3]);
        (0..280)
            .map(move |k| f64::from(k) / 280.0)
            .map(move |t| (from.0 + t * (to.0 - from.0), from.1 + t * (to.1 - from.1)))
    };
    case.write("box.geojson", polygon_layer(&[(r#""name":"a""#, &(0..3).flat_map(edge).collect::<Vec<_>>())]));
    let many = zone();
    assert_right(few.0, many.0);
    assert_right(few.1, many.1);
}

#[test]
fn a_clip_may_go_round_the_earth() {
    let case = Case::open("whole-earth-clip");
    let goes_round = |rows: usize| {
        case.map().succeeded();
        let map = case.raster("out/pga.tif");
        assert_eq!((map.size, map.transform[0]), ((360, rows), -180.0));
    };
    goes_round(180);
    case.edit("job.toml", "earth.geojson", "dense.geojson");
    goes_round(180);
    let tropics = [(-180.0, -23.0), (0.0, -23.0), (180.0, -23.0), (180.0, 23.0), (0.0, 23.0), (-180.0, 23.0)];
    case.write("dense.geojson", polygon_layer(&[("", &tropics)]));
    goes_round(46);
}

#[test]
fn scattered_points_are_no_raster() {
    let case = Case::open("vs30-points-dat");
    case.gives("vs30", 154.7);
    // These happen to lie on a lattice.
    let points = "X Y Vs30\n110.3 -7.8 150\n110.5 -7.8 300\n110.4 -7.9 400\n110.3 -8.0 280\n";
    let right = case.with("vs30.txt", points).edit("job.toml", "vs30.dat", "vs30.txt").value("vs30");
    case.with("vs30.xyz", points).edit("job.toml", "vs30.txt", "vs30.xyz").gives("vs30", right);
}
