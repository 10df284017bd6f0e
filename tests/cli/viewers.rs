//! The project in real QGIS, and the report in real Chromium.

use std::process::Command;

use serde_json::Value;

use crate::outputs::{ACROSS_180, AWKWARD_NAMES, districts, publish};
use crate::support::{Desk, assert_near, repository};

const MOVED: &str = "peta gempa é ü 東";
const TITLE: &str = "<b>Ngäwi</b> & [% 1 + 1 %]";

/// What a script of `tests/viewers` finds at `path`. It leaves its pictures in `seen`.
fn look(desk: &Desk, script: &str, path: &str) -> Value {
    std::fs::create_dir_all(desk.path("seen")).unwrap();
    // Debian's QGIS is installed for the system's Python only. `make test-new-qgis` names another.
    let command = std::env::var("QGIS_PYTHON").unwrap_or("/usr/bin/python3".into());
    let mut python = Command::new(command.split(' ').next().unwrap());
    python.args(command.split(' ').skip(1));
    python.arg(repository(&format!("tests/viewers/{script}"))).arg(desk.path(path)).arg(desk.path("seen"));
    let output = python.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_str(String::from_utf8_lossy(&output.stdout).lines().last().unwrap()).unwrap()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// Each shows one raster at most, with no other's contours or classes. Ticking its group shows the same.
fn check_themes(found: &Value) {
    let mut rasters = Vec::new();
    for (name, theme) in found["themes"].as_object().unwrap() {
        let shown = || list(&theme["shown"]).iter().map(|file| file.as_str().unwrap());
        let own: Vec<&str> =
            shown().filter_map(|file| file.strip_suffix(".tif")).filter(|stem| *stem != "relief").collect();
        let stems =
            || shown().filter_map(|file| Some(file.split_once("_contours.").or(file.split_once("_classes."))?.0));
        assert!(own.len() <= 1 && stems().all(|stem| own == [stem]), "{name}: {theme}");
        // Sigma may be the same everywhere, and then has no contours.
        assert!(stems().count() > 0 || own.is_empty() || own == ["pga_sigma"], "{name}: {theme}");
        assert_eq!(theme["shown"], theme["ticked"]);
        rasters.extend(own);
    }
    rasters.sort_unstable();
    assert_eq!(rasters, ["mmi", "pga", "pga_sigma"]);
}

fn check_project(desk: &Desk, crs: &str) -> Value {
    std::fs::rename(desk.path("out"), desk.path(MOVED)).unwrap();
    let found = look(desk, "open_project.py", MOVED);
    assert_eq!(found["crs"], crs);
    assert!(list(&found["errors"]).is_empty(), "{}", found["errors"]);
    check_themes(&found);
    for layout in list(&found["layouts"]) {
        let items = [
            "map",
            "legend",
            "scale",
            "scale bar",
            "north arrow",
            "inset",
            "title",
            "coordinates",
            "method",
            "sources",
            "date",
        ];
        assert!(items.iter().all(|item| list(&layout["items"]).contains(&(*item).into())), "{layout}");
        assert!(layout["exported"] == true && layout["page"].as_object().unwrap().len() > 20, "{}", layout["name"]);
        let theme = &found["themes"][layout["labels"]["subtitle"].as_str().unwrap()];
        assert_eq!(list(&layout["drawn"])[usize::from(layout["pages"] != 0)..], *list(&theme["shown"]));
    }
    let layers = list(&found["layers"]);
    for layer in layers {
        assert!(layer["valid"] == true && layer["folder"].as_str().unwrap().contains(MOVED), "{layer}");
        assert!(layer["invalid"].as_u64().unwrap_or(0) == 0 && layer["drawn"].as_u64() > Some(1), "{layer}");
        // The land and the zones are in the project in several styles.
        let mut of_file = layers.iter().filter(|other| other["file"] == layer["file"]);
        assert!(of_file.any(|other| other["style"] == layer["dropped_in"]), "its .qml differs: {layer}");
    }
    let mmi = layers.iter().find(|layer| layer["file"] == "mmi.tif").unwrap();
    assert_eq!(mmi["style"][0], "singlebandpseudocolor");
    assert!(list(&mmi["style"][1]).contains(&serde_json::json!(["VI  Strong", "#ffff00"])), "{mmi}");
    for (picture, colours) in [("canvas", &found["canvas"]), ("page", &found["layouts"][0]["page"])] {
        let shown =
            list(&mmi["style"][1]).iter().filter(|class| colours[class[1].as_str().unwrap()].as_u64() > Some(300));
        assert!(shown.count() >= 2, "the {picture} is blank");
    }
    found
}

#[test]
#[ignore = "needs QGIS"]
fn project_opens_styled_in_qgis_when_moved_and_its_layouts_export() {
    let finished =
        ["output.layout=folders", "output.sheet.dem=hills.tif", "output.sheet.dpi=100", "population.file=hills.tif"];
    for (crs, vector, more) in [("EPSG:4326", "shp", &[][..]), ("EPSG:32749", "gpkg", &finished)] {
        let (desk, sets) =
            (districts(), [format!("title={TITLE}"), format!("grid.crs={crs}"), format!("output.vector={vector}")]);
        let hill = |x: f64, y: f64| (5e3 * (0.1 - (x - 110.8).hypot(y + 7.5))).max(1.0) as f32;
        desk.write_raster("hills.tif", Some(4326), [110.0, 0.01, 0.0, -7.3, 0.0, -0.01], (100, 100), hill);
        publish(&desk, &[&sets.each_ref().map(String::as_str)[..], more].concat());
        let found = check_project(&desk, crs);
        assert_eq!(found["title"].as_str().unwrap().replace('\u{2060}', ""), TITLE);
        let (first, atlas) = (&found["layouts"][0], list(&found["layouts"]).last().unwrap());
        assert_eq!(first["labels"]["title"], found["title"]);
        assert!(atlas["pages"] == 4 && AWKWARD_NAMES.contains(&atlas["labels"]["zone"].as_str().unwrap()), "{atlas}");
        assert_eq!(found["themes"]["People in each zone"].is_null(), more.is_empty());
        let of = |stem: &str| list(&found["layers"]).iter().find(|layer| layer["file"] == format!("{stem}.{vector}"));
        assert!(["epicentre", "rupture", "pga_contours", "mmi_classes"].iter().all(|stem| of(stem).is_some()));
        assert!(AWKWARD_NAMES.iter().all(|&name| list(&of("zones").unwrap()["names"]).contains(&name.into())));
    }
}

#[test]
#[ignore = "needs QGIS"]
fn project_across_180_degrees_shows_every_layer() {
    let utm = ["grid.crs=EPSG:32760", "grid.bounds=[670000, 8050000, 900000, 8230000]", "grid.cell=2000"];
    for (crs, sets) in [("EPSG:4326", &[][..]), ("EPSG:32760", &utm)] {
        let desk = Desk::new();
        publish(desk.write("job.toml", ACROSS_180), sets);
        let layout = &check_project(&desk, crs)["layouts"][0];
        // The map fills its frame from east to west.
        let scale = layout["labels"]["scale"].as_str().unwrap().split(' ').nth(3).unwrap().replace(',', "");
        let km = scale.parse::<f64>().unwrap() * layout["map_mm"].as_f64().unwrap() / 1e6;
        assert_near(km / if sets.is_empty() { 234.5 } else { 230.0 }, 1.0, 0.01);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_report_opens_in_chromium_with_no_error_and_no_request() {
    let desk = districts();
    publish(&desk, &[&format!("title={TITLE}")]);
    std::fs::copy(desk.path("out/report.html"), desk.path("alone.html")).unwrap();
    let found = look(&desk, "open_report.py", "alone.html");
    assert!(list(&found["console"]).is_empty() && list(&found["requests"]).is_empty(), "{found}");
    assert_eq!((&found["title"], &found["scripts"]), (&TITLE.into(), &0.into()));
    assert_eq!((&found["overflows"], &found["dead_links"]), (&false.into(), &0.into()));
    assert_eq!(found["phone_width"], 360);
    assert!(AWKWARD_NAMES.iter().all(|&name| list(&found["cells"]).contains(&name.into())));
    let widths = list(&found["pictures"]);
    assert!(widths.len() == 3 && widths.iter().all(|width| width.as_u64() > Some(1000)), "{widths:?}");

    // The same watch does notice a page that asks for a file.
    let found = look(desk.write("needy.html", "<img src='absent.png'>"), "open_report.py", "needy.html");
    assert_eq!((list(&found["console"]).len(), list(&found["requests"]).len()), (1, 1));
}
