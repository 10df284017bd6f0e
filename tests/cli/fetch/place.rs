//! From a place to a map.

use super::world;
use crate::support::{Desk, repository};

/// Runs the page's commands, and holds it to the files that it names.
#[test]
fn the_tutorial_goes_from_a_place_to_fa_fv_and_a_sheet() {
    let (desk, server, page) =
        (Desk::new(), world::services(), std::fs::read_to_string(repository("docs/tutorial.md")).unwrap());
    let commands: Vec<&str> = page.lines().filter_map(|line| line.strip_prefix("isoseis ")).collect();
    assert_eq!(commands.len(), 3);
    for command in commands {
        let before = server.asked().len();
        // Only so that an unoptimised build is soon done.
        let quickly = if command.starts_with("run") { " --set grid.cell=0.02 --set output.sheet.dpi=50" } else { "" };
        server.isoseis(&desk, &format!("{command}{quickly}")).succeeded();
        assert_eq!(server.asked().len() > before, command.starts_with("init"));
    }
    for file in page.split('`').filter(|quoted| quoted.starts_with("jogja/") || quoted.starts_with("maps/")) {
        assert!(desk.path(file).exists(), "{file}");
    }
    let fv = desk.raster("maps/rasters/fv.tif");
    assert!(fv.at(110.37, -7.8) > 1.7 && fv.at(110.6, -7.55) <= 1.5);
    assert_eq!(desk.table("maps/tables/design_values.csv")[0].0["site_class"], "SD");
    let mut project = zip::ZipArchive::new(std::fs::File::open(desk.path("maps/map.qgz")).unwrap()).unwrap();
    let layouts = std::io::read_to_string(project.by_index(0).unwrap()).unwrap();
    ["USGS ComCat; public domain", "WorldPop 2020; CC BY 4.0", "Slab2", "PuSGeN"]
        .iter()
        .for_each(|own| assert!(layouts.contains(own), "{own}"));
}

#[test]
fn a_scenario_is_of_the_most_threatening_fault_and_a_catalogue_of_past_earthquakes() {
    let (desk, server) = (Desk::new(), world::services());
    server
        .isoseis(&desk, "init scenario a --place Desa@110.4,-7.85 --radius 20")
        .succeeded()
        .says(&["Mw 6.9 on the fault `River - North`"]);
    server.isoseis(&desk, "init catalogue a --place yogyakarta --radius 20").succeeded();
    for (kind, least) in [("scenario", 7.0), ("catalogue", 4.0)] {
        desk.isoseis(&["run", &format!("a/{kind}.toml"), "-o", kind, "--only", "rasters", "--set", "grid.cell=0.02"])
            .succeeded();
        assert!(desk.raster(&format!("{kind}/rasters/mmi.tif")).at(110.4, -7.85) > least);
    }
}

#[test]
fn an_unknown_or_ambiguous_place_lists_the_candidates_and_asks_no_service() {
    let (desk, server) = (Desk::new(), world::services());
    server.isoseis(&desk, "init hazard a --place Jogjakarta").refused(&["no town", "--place \"Yogyakarta@110."]);
    server.isoseis(&desk, "init hazard a --place Cordoba").refused(&["several towns", "@-64.", "@-4."]);
    server.isoseis(&desk, "init hazard a --place -7.8,110.4").refused(&["longitude first"]);
    server.isoseis(&desk, "init survey a --place Bandung").refused(&["hazard, scenario and catalogue"]);
    assert!(server.asked().is_empty() && !desk.path("a").exists());
}
