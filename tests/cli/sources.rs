//! `isoseis sources`, and the curved faults that it writes.

use gdal::vector::LayerAccess;

use crate::fetch::world;
use crate::support::{Desk, Ran, assert_near, layer, rows, shared};

fn desk() -> Desk {
    let desk = Desk::new();
    world::write_slab(&desk, "syn_slab2_dep.tif");
    desk.write("events.csv", world::catalogue()).write("traces.geojson", layer(&world::faults()));
    desk
}

fn sources(desk: &Desk, more: &str) -> Ran {
    desk.isoseis(&format!("sources --catalogue events.csv -o m {more}").split(' ').collect::<Vec<_>>())
}

/// Each feature's first vertex, and these attributes.
fn features<const N: usize>(desk: &Desk, file: &str, names: [&str; N]) -> Vec<([f64; 2], [f64; N])> {
    let dataset = gdal::Dataset::open(desk.path(file)).unwrap();
    let own = |own: gdal::vector::Feature| {
        let corner = own.geometry().unwrap().envelope();
        (
            [corner.MinX, corner.MinY],
            names.map(|name| own.field_as_double(own.field_index(name).unwrap()).unwrap().unwrap()),
        )
    };
    dataset.layer(0).unwrap().features().map(own).collect()
}

#[test]
fn a_synthetic_subduction_zone_gives_back_its_rates_and_its_shape() {
    let desk = desk();
    let ran = sources(&desk, "--faults traces.geojson --slabs syn_slab2_dep.tif --bounds 103,-9,117,-5");
    ran.succeeded().says(&["no `slip_rate` or `rate` are left out", ": Unknown", "`mmax` is assumed for 1 of 2"]);
    let total = |file: &str| features(&desk, file, ["rate"]).iter().map(|own| own.1[0]).sum::<f64>();
    // Declustering takes some that only chance put together, and the slab is a little shorter than the catalogue.
    assert_near(total("m/slab.gpkg") / world::RATES[2], 0.9, 0.2);
    assert_near(10.0 * total("m/megathrust.gpkg") / world::RATES[1], 0.9, 0.3);
    assert_near(total("m/background.gpkg") / world::RATES[0], 1.0, 0.25);
    let points = features(&desk, "m/slab.gpkg", ["depths", "rate"]);
    let on_slab = points.iter().filter(|([_, lat], [km, _])| (km - world::depth_km(*lat) - 15.0).abs() <= 11.0);
    // The rest are from the catalogue's events beyond the slab's ends.
    assert_near(on_slab.map(|own| own.1[1]).sum::<f64>() / total("m/slab.gpkg"), 16.0 / 18.0, 0.08);
    for ([_, lat], [mmax]) in features(&desk, "m/megathrust.gpkg", ["mmax"]) {
        assert!((world::depth_km(lat) - 10.0).abs() < 0.3 && (8.5..=8.7).contains(&mmax), "{lat}, {mmax}");
    }
    // No magnitude is both a fault's and the background's.
    let mmax_at = |lon: f64, lat: f64| {
        let all = features(&desk, "m/background.gpkg", ["mmax"]);
        all.into_iter().find(|own| (own.0[0] - lon).hypot(own.0[1] - lat) < 0.01).unwrap().1[0]
    };
    assert_eq!([mmax_at(110.45, -7.85), mmax_at(110.85, -7.95)], [6.4, 7.5]);
    assert_eq!(
        features(&desk, "m/faults.gpkg", ["slip_rate", "dip"]).iter().map(|own| own.1).collect::<Vec<_>>(),
        [[4.0, 90.0], [0.3, 45.0]]
    );
    let small = (r#""mmax":6,"slip_rate":1"#, "LineString", "[[110.4,-7.85],[110.5,-7.85]]".into());
    let report = desk.read("m/sources.html");
    assert!(
        report.contains("Cross-section")
            && ["1994", "1995", "1996"].iter().any(|year| report.contains(&format!("<td>{year}")))
    );
    sources(desk.write("small.geojson", layer(&[small])), "--faults small.geojson --bounds 103,-9,117,-5").succeeded();
    let beside =
        features(&desk, "m/background.gpkg", ["mmin", "mmax"]).into_iter().filter(|own| own.0 == [110.45, -7.85]);
    assert_eq!(beside.map(|own| own.1).collect::<Vec<_>>(), [[5.0, 5.5], [6.0, 6.5]]);
}

#[test]
fn what_a_model_lacks_is_said_and_a_layer_that_was_edited_is_kept() {
    let desk = desk();
    sources(&desk, "--bounds 100,-8,102,-7").succeeded().says(&[
        "has no megathrust",
        "has no faults",
        "if it was cut there",
    ]);
    sources(&desk, "--bounds 110,-8,111,-7 --language id").succeeded();
    assert!(desk.read("m/sources.html").contains("Kelengkapan"));
    desk.write("m/background.gpkg", "mine");
    sources(&desk, "--bounds 110,-8,111,-7").refused(&["background.gpkg may hold your own work"]);
    assert_eq!(desk.read("m/background.gpkg"), "mine");
    std::fs::remove_dir_all(desk.path("m")).unwrap();
    sources(&desk, "--bounds -8,110,-7,111").refused(&["west, south, east, north"]);
    sources(&desk, "--bounds 10,40,11,41").refused(&["0 mainshocks near the map"]);
    sources(&desk, "--bounds 110,-8,111,-7 --from 2024-06-01").refused(&["less than a year"]);
    assert!(!desk.path("m").exists());
}

#[test]
fn a_fault_of_contours_is_the_plane_through_them_however_they_are_drawn() {
    let (desk, shared) = (Desk::new(), r#""b":1,"mmax":7,"slip_rate":5,"rake":90"#);
    let job = "[grid]\nbounds=[109.9,-0.3,110.7,0.4]\ncell=0.1\n[models]\ncrust='ChiouYoungs2014'\n[hazard]\nsources='f.geojson'";
    let run = |attributes: &str, kind: &str, lines: &str, out: &str| {
        desk.write("f.geojson", layer(&[(&format!("{shared},{attributes}"), kind, lines.into())])).run(job, out)
    };
    run(r#""dip":45,"dip_dir":"N","bottom":20"#, "LineString", "[[110,0],[110.6,0]]", "plane").succeeded();
    let lines = "[[[110,0],[110.6,0]],[[110.6,0.08993],[110.2,0.08993],[110,0.08993]],[[110,0.17986],[110.6,0.17986]]]";
    run(r#""contours":"0 10 20""#, "MultiLineString", lines, "contours").succeeded();
    desk.raster("contours/pga_2475y.tif").assert_like(&desk.raster("plane/pga_2475y.tif"), 0.02);
    run(r#""contours":"0 20""#, "MultiLineString", lines, "bad").refused(&["3 lines and 2 `contours`"]);
}

#[test]
#[ignore = "reads ../shared"]
fn western_java_from_open_data_is_near_gems_national_model() {
    let (desk, data) = (Desk::new(), |name: &str| shared(&format!("data/indonesia/{name}")));
    let inputs = [
        "--catalogue",
        &data("comcat-2000-2025.csv"),
        "--faults",
        &data("faults-2017.geojson"),
        "--slabs",
        &data("slab2"),
    ];
    desk.isoseis(&[&["sources", "--bounds", "105,-8,109,-5.8", "-o", "m"], &inputs[..]].concat()).succeeded();
    desk.isoseis(&["run", "m/job.toml", "-o", "out", "--only", "rasters"]).succeeded();
    let nodes = rows(&std::fs::read_to_string(shared("reference/design/west-java.csv")).unwrap());
    for (layer, column) in [("pga", "pga"), ("sa_0.2", "sa0.2"), ("sa_1.0", "sa1.0")] {
        let map = desk.raster(&format!("out/{layer}_2475y.tif"));
        let ratio = |own: &crate::support::Row| {
            map.at(own.number("lon"), own.number("lat")) / own.number(&format!("gem_{column}_2475y"))
        };
        let mut offs: Vec<f64> = nodes.iter().map(|own| (ratio(own) - 1.0).abs()).collect();
        offs.sort_by(f64::total_cmp);
        let median = (offs[(offs.len() - 1) / 2] + offs[offs.len() / 2]) / 2.0;
        assert!(median <= 0.15 && offs[offs.len() - 1] <= 0.4, "{layer}: {offs:?}");
    }
}
