//! Real files of `../shared/data`, as they are.

use std::collections::BTreeSet;

use super::super::Case;
use crate::support::{repository, shared};

#[test]
fn the_manual_shows_the_job_for_a_province() {
    let job =
        std::fs::read_to_string(repository("configs/province.toml")).unwrap().replace("../fixtures/province/", "");
    assert!(job.lines().count() < 20 && std::fs::read_to_string(repository("docs/formats.md")).unwrap().contains(&job));
}

#[test]
#[ignore = "needs ../shared"]
fn that_job_maps_the_lembang_fault_over_west_java() {
    let job = std::fs::read_to_string(repository("configs/province.toml")).unwrap();
    let job =
        job.replace("../fixtures/province/regencies.geojson", &shared("data/indonesia/indonesia-regencies.geojson"));
    let case = Case::open("zones-by-name");
    case.with(
        "job.toml",
        job.replace("../fixtures/province/faults.geojson", &shared("data/indonesia/faults-2017.geojson")),
    );
    for changes in [&[][..], &["zones.name="]] {
        case.map_with(changes).succeeded();
        let names = case.column("zones", "name");
        assert_eq!((names.len(), names.iter().collect::<BTreeSet<_>>().len()), (27, 27));
        let strongest = ["Bandung", "Bandung Barat", "Kota Bandung", "Kota Cimahi", "Subang", "Purwakarta", "Sumedang"];
        assert!(names[..3].iter().all(|name| strongest.contains(&name.as_str())), "{names:?}");
        assert!(names.contains(&"Kota Bandung".into()) && names.contains(&"Pangandaran".into()));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn bmkgs_feeds_and_overlapping_catalogues_are_read() {
    let case = Case::open("bmkg-json");
    let check = |files: String| {
        case.isoseis(&["check", "job.toml", "--set", "grid={ cell = 1 }", "--set", &format!("catalogue.file={files}")])
            .succeeded()
    };
    let feeds = check(format!("'{}/bmkg-*.json'", shared("data/services"))).stdout;
    assert!(feeds.matches("BMKG's feed").count() == 3 && feeds.contains("-7.75 to -3.11"), "{feeds}");
    let [comcat, centennial] = ["comcat-2000-2025", "centennial-indonesia-1900-2007"]
        .map(|name| shared(&format!("data/indonesia/{name}.csv")));
    let said = check(format!("['{comcat}', '{centennial}']")).stderr;
    let merged: usize = said.split_once("100 km: ").unwrap().1.split(' ').next().unwrap().parse().unwrap();
    // Both list the larger earthquakes of the years that they share.
    let shared_years =
        std::fs::read_to_string(centennial).unwrap().lines().filter(|line| line.starts_with("200")).count();
    assert!(
        merged <= shared_years && 10 * merged > 9 * shared_years && !said.contains("hours apart"),
        "{shared_years}: {said}"
    );
}
