//! One earthquake, and its job.

use serde_json::json;

use super::stand_in::{Reply, StandIn};
use crate::support::{Desk, shared};

const RUN: [&str; 6] = ["run", "q/job.toml", "-o", "out", "--only", "rasters"];

/// Synthetic products near an epicentre, and the event at any other path.
fn usgs(event: String, [lon, lat]: [f64; 2]) -> StandIn {
    let ring = [[0.0, 0.0, 5.0], [0.2, 0.0, 5.0], [0.2, 0.1, 20.0], [0.0, 0.1, 20.0], [0.0, 0.0, 5.0]]
        .map(|[x, y, z]| [lon + x - 0.1, lat + y - 0.05, z]);
    let rupture = json!({ "type": "FeatureCollection", "metadata": { "mag": 6.7, "lon": lon, "lat": lat, "depth": 15 },
        "features": [{ "type": "Feature", "properties": {}, "geometry": { "type": "MultiPolygon", "coordinates": [[ring]] } }] });
    let amplitude = json!({ "name": "pga", "value": 20.0, "units": "%g", "flag": "0" });
    let stations = json!({ "type": "FeatureCollection", "features": [{ "type": "Feature", "id": "XX.A",
        "geometry": { "type": "Point", "coordinates": [lon + 0.2, lat] },
        "properties": { "code": "A", "name": "A", "station_type": "seismic", "channels": [{ "name": "HNE", "amplitudes": [amplitude] }, { "name": "HNN", "amplitudes": [amplitude] }] } }] });
    StandIn::new(move |request, _| match request.path.rsplit('/').next().unwrap() {
        "rupture.json" => Reply::new(200, rupture.to_string()),
        "stationlist.json" => Reply::new(200, stations.to_string()),
        _ if request.query["eventid"] == "gone" => {
            Reply::new(409, "Error 409: Conflict\n\nThe requested event has been deleted.")
        }
        _ => Reply::new(200, &event[..]),
    })
}

#[test]
fn an_earthquake_comes_with_the_preferred_shakemaps_files_and_a_job_that_runs_and_is_never_overwritten() {
    let shakemap = |name: &str, weight: u32, status: &str| {
        let content = |file: &str| json!({ "url": format!("http://127.0.0.1:1/{name}/{file}") });
        json!({ "preferredWeight": weight, "status": status,
            "contents": { "download/rupture.json": content("rupture.json"), "download/stationlist.json": content("stationlist.json") } })
    };
    let products = json!({ "shakemap": [shakemap("old", 1, "UPDATE"), shakemap("best", 5, "UPDATE"), shakemap("gone", 9, "DELETE")] });
    let event = json!({ "geometry": { "coordinates": [110.4, -7.9, 15] },
        "properties": { "mag": 6.5, "magType": "mb", "time": 0, "title": "M 6.5 \"x\"\n[hazard]", "products": products } });
    let (desk, server) = (Desk::new(), usgs(event.to_string(), [110.4, -7.9]));
    server.isoseis(&desk, "fetch quake us1 -o q").succeeded().says(&["guessed to be `crust`", "taken as Mw 6.65"]);
    assert_eq!(
        server.asked()[1..].iter().map(|own| &own.path).collect::<Vec<_>>(),
        ["/best/rupture.json", "/best/stationlist.json"]
    );
    desk.isoseis(&RUN).succeeded();
    assert!(desk.raster("out/pga.tif").at(110.4, -7.9) > 0.2 && desk.read("out/run.json").contains("stationlist.json"));

    server.isoseis(&desk, "fetch quake us1 -o q --region slab").succeeded();
    desk.write("q/job.toml", desk.read("q/job.toml") + "# mine");
    server.isoseis(&desk, "fetch quake us1 -o q").refused(&["job.toml may hold your own work"]);
    assert!(desk.read("q/job.toml").contains("region = \"slab\""));
    assert_eq!(server.isoseis(&desk, "fetch quake gone -o new/r").says(&["has been deleted"]).status, Some(1));
    server.isoseis(&desk, "fetch quake a&b=c -o new/r").refused(&["not the ID"]);
    assert!(!desk.path("new").exists());
}

#[test]
#[ignore = "reads ../shared"]
fn recorded_replies_of_usgs_and_bmkg_give_jobs_that_run() {
    for (file, id, epicentre, keys) in [
        (
            "usgs-detail-northridge.geojson",
            "ci3144585",
            [-118.537, 34.213],
            ["region = \"crust\"", "rake = 65.0", "observations"],
        ),
        (
            "usgs-detail-us2000ar20.geojson",
            "us2000ar20",
            [-98.4887, 18.5499],
            ["region = \"slab\"", "rake = -82.1", "rupture ="],
        ),
        ("bmkg-autogempa.json", "latest", [126.57, 3.12], ["lon = 126.57", "lat = 3.12", "depth = 10.0"]),
    ] {
        let (desk, reply) = (Desk::new(), std::fs::read_to_string(shared(&format!("data/services/{file}"))).unwrap());
        let server =
            if id == "latest" { StandIn::new(move |_, _| Reply::new(200, &reply[..])) } else { usgs(reply, epicentre) };
        server.isoseis(&desk, &format!("fetch quake {id} -o q")).succeeded();
        keys.iter().for_each(|key| assert!(desk.read("q/job.toml").contains(key), "{file}: {key}"));
        desk.isoseis(&RUN).succeeded();
        assert!(desk.raster("out/mmi.tif").at(epicentre[0], epicentre[1]) > 5.0);
    }
}
