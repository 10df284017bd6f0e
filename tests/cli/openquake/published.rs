//! Published source models, unchanged, against the maps that OpenQuake makes of them with their authors' coarse steps.

use crate::support::{Desk, shared};

struct Difference {
    lon: f64,
    percent: f64,
}

fn run(model: &str) -> Desk {
    let desk = Desk::new();
    desk.isoseis(&["run", &shared(&format!("national/{model}/job.ini")), "-o", "out"]).succeeded();
    desk
}

/// Of every value of a map in OpenQuake's layout, from the least up.
fn differences(desk: &Desk, model: &str, map: &str) -> Vec<Difference> {
    let theirs = std::fs::read_to_string(shared(&format!("national/{model}/expected/{map}.csv"))).unwrap();
    let ours = desk.read(&format!("out/openquake/{map}.csv"));
    assert_eq!((ours.lines().nth(1), ours.lines().count()), (theirs.lines().nth(1), theirs.lines().count()));
    let numbers = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>();
    let mut found = Vec::new();
    for (ours, theirs) in ours.lines().zip(theirs.lines()).skip(2).map(|(a, b)| (numbers(a), numbers(b))) {
        assert_eq!(ours[..2], theirs[..2]);
        let percents = ours.iter().zip(&theirs).skip(2).map(|(own, right)| 100.0 * (own / right - 1.0).abs());
        found.extend(percents.map(|percent| Difference { lon: ours[0], percent }));
    }
    found.sort_by(|a, b| a.percent.total_cmp(&b.percent));
    let (median, worst) = (found[found.len() / 2].percent, found[found.len() - 1].percent);
    println!("{model}, {map}: median {median:.1} %, worst {worst:.1} %");
    found
}

/// Gives the longitudes of the sites that are beyond the worst.
fn beyond(found: &[Difference], median: f64, worst: f64) -> Vec<f64> {
    assert!(found[found.len() / 2].percent < median);
    let mut lons: Vec<f64> =
        found.iter().filter(|own| own.percent.total_cmp(&worst).is_ge()).map(|own| own.lon).collect();
    lons.dedup();
    lons
}

#[test]
#[ignore = "reads ../shared"]
fn the_mean_maps_of_published_models_are_openquakes() {
    // OpenQuake leaves out far sources at Delhi, and has a coarse mesh at Kupang, as benches/published.py shows.
    let (delhi, kupang) = (77.21, 123.6);
    for (model, coarse) in [
        ("australia-nsha18", None),
        ("australia-nsha23", None),
        ("india-nt2012", Some(delhi)),
        ("indonesia-east-nsha23", Some(kupang)),
        ("png-2016", None),
        ("share-bavaria", None),
    ] {
        let found = differences(&run(model), model, "hazard_map-mean");
        assert_eq!(beyond(&found, 4.0, 15.0), coarse.as_slice(), "{model}");
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_quantiles_of_bavaria_are_openquakes() {
    let desk = run("share-bavaria");
    for quantile in [0.05, 0.16, 0.5, 0.84, 0.95] {
        let found = differences(&desk, "share-bavaria", &format!("quantile_map-{quantile}"));
        assert_eq!(beyond(&found, 3.0, 10.0), [0.0; 0], "{quantile}");
    }
}
