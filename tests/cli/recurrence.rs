//! `isoseis recurrence`, and the tutorial.

use std::fmt::Write;

use serde_json::{Value, json};

use crate::mmax::{JOB, features, layer};
use crate::support::{Desk, Row, assert_near, rows, shared};

const HEADER: &str = "time,lon,lat,depth,mag,magType\n";
const FORTY_YEARS: [&str; 4] = ["--from", "1980", "--to", "2019"];

/// Events of 1980 to 2019 in four degrees square from `west`, -9: b is 1 from 3.95 up to `mmax`.
fn simulated(seed: u64, count: usize, west: f64, depth_km: f64, mmax: f64) -> String {
    let (mut rng, mut table) = (fastrand::Rng::with_seed(seed), String::new());
    for _ in 0..count {
        let date = format!("{}-{:02}-{:02}", rng.u32(1980..2020), rng.u32(1..=12), rng.u32(1..=28));
        let (lon, lat) = (west + 3.99 * rng.f64(), -9.0 + 3.99 * rng.f64());
        let magnitude = 3.95 - (1.0 - rng.f64() * (1.0 - 10f64.powf(3.95 - mmax))).log10();
        writeln!(table, "{date},{lon:.3},{lat:.3},{depth_km},{magnitude:.1},Mw").unwrap();
    }
    table
}

fn zone(properties: Value, west: f64, south: f64, east: f64, north: f64) -> Value {
    let ring = [[west, south], [east, south], [east, north], [west, north], [west, south]];
    json!({"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}})
}

fn recurrence(desk: &Desk, more: &[&str]) -> crate::support::Ran {
    desk.isoseis(&[&["recurrence", "events.csv"], &FORTY_YEARS[..], more].concat())
}

fn assert_true_law(row: &Row, count: f64) {
    assert_near(row.number("b"), 1.0, 3.0 * row.number("b_error"));
    assert_near(row.number("a"), (count / 40.0).log10() + 3.95, 3.0 * row.number("a_error"));
}

#[test]
fn a_simulated_catalogue_gives_back_its_law() {
    let desk = Desk::new();
    desk.write("events.csv", HEADER.to_owned() + &simulated(1, 8000, 110.0, 10.0, 7.0));
    let ran = recurrence(&desk, &["--mc", "4", "--chart", "fit.svg"]).succeeded();
    assert!(ran.stdout.starts_with("name,n,years,mc,a,b,b_error,observed,mmax_kijko,mmax_tate,mmax_gibowicz,"));
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
    let row = &rows(&ran.stdout)[0];
    assert_eq!([row.number("n"), row.number("years"), row.number("mc")], [8000.0, 40.0, 4.0]);
    assert_true_law(row, 8000.0);
    for column in ["mmax_kijko", "mmax_tate", "mmax_gibowicz"] {
        assert_near(row.number(column), 7.0, 2.0 * row.number("mmax_kijko_error"));
    }
    assert!(desk.read("fit.svg").contains("mc 4"));
    let estimated = &rows(&recurrence(&desk, &[]).succeeded().stdout)[0];
    assert_near(estimated.number("mc"), 4.2, 0.11);
    assert_true_law(estimated, 8000.0);
    recurrence(&desk, &["--mc", "3.5"]).says(&["not complete from 3.5"]);
    for (bin, warns) in [("0", true), ("0.1", false), ("0.2", true), ("0.3", false)] {
        assert_eq!(recurrence(&desk, &["--mc", "4", "--bin", bin]).stderr.contains("rounded to 0.1"), warns, "{bin}");
    }
    recurrence(&desk, &["--mc", "4", "--years", "400"]).says(&["more than the 40 years"]);
    let longer = desk.isoseis(&["recurrence", "events.csv", "--from", "1970", "--to", "2019"]);
    longer.says(&["no events at all for 10 of its 50 years", "--years 40"]);
}

#[test]
fn completeness_may_change_over_time() {
    let (desk, all) = (Desk::new(), simulated(2, 8000, 110.0, 10.0, 7.5));
    let recorded = all.lines().filter(|line| *line >= "2010" || line.split(',').nth(4).unwrap() >= "4.8");
    desk.write("events.csv", HEADER.to_owned() + &recorded.collect::<Vec<_>>().join("\n"));
    let row = &rows(&recurrence(&desk, &["--completeness", "2010:4.0,1980:5.0"]).succeeded().stdout)[0];
    assert_true_law(row, 8000.0);
    assert_eq!([row.number("years"), row.number("mc")], [40.0, 4.0]);
    recurrence(&desk, &["--completeness", "1980:4.0,2010:5.0"]).refused(&["rises from 4 to 5 on 2010-01-01"]);
}

#[test]
fn what_cannot_be_estimated_is_empty_with_its_reason() {
    let desk = Desk::new();
    let events =
        simulated(3, 300, 110.0, 10.0, 6.5) + "1999-01-01,111,-8,10,8.6,Mw\n" + &simulated(4, 5, 114.0, 10.0, 7.0);
    let named = |name: &str, west: f64| zone(json!({"name": name}), west, -9.0, west + 4.0, -5.0);
    desk.write("events.csv", HEADER.to_owned() + &events);
    desk.write("zones.geojson", layer(&[named("outlier", 110.0), named("few", 114.0), named("none", 118.0)]));
    let ran = recurrence(&desk, &["--zones", "zones.geojson", "--mc", "4", "-o", "out.geojson"]).succeeded();
    let found = rows(&ran.stdout);
    assert_eq!(found.iter().map(|row| row.number("n")).collect::<Vec<_>>(), [301.0, 5.0, 0.0]);
    assert!(found.iter().all(|row| ["mmax_kijko", "mmax_tate", "mmax_gibowicz"].iter().all(|c| row.0[*c].is_empty())));
    assert!(found[1..].iter().all(|row| ["a", "b", "b_error"].iter().all(|column| row.0[*column].is_empty())));
    ran.says(&[
        "outlier: mmax_kijko has no finite answer",
        "few: too few events",
        "none: no source",
        "9.10 (observed + 0.5)",
    ]);
    assert_eq!(features(&desk, "out.geojson").len(), 1);
}

#[test]
fn bad_input_is_refused() {
    let desk = Desk::new();
    desk.write("events.csv", HEADER.to_owned() + &simulated(5, 10, 110.0, 10.0, 7.0));
    desk.write("zones.geojson", layer(&[zone(json!({"top": 50, "bottom": 20}), 110.0, -9.0, 114.0, -5.0)]));
    recurrence(&desk, &["--zones", "zones.geojson"]).refused(&["`bottom` (20) is not below", "feature 1"]);
    recurrence(&desk, &["--zones", "zones.geojson", "-o", "zones.geojson"]).refused(&["is an input"]);
    recurrence(&desk, &["--decluster", "--events", "events.csv"]).refused(&["is an input"]);
    recurrence(&desk, &["-o", "out.gpkg"]).refused(&["--zones", "--smooth"]);
    recurrence(&desk, &["-o", "out.gpkg", "--smooth", "50"]).refused(&["no zone gives a source"]);
    recurrence(&desk, &["--depths", "50,0"]).refused(&["shallow to deep"]);
    recurrence(&desk, &["--mc", "nan"]).refused(&["give a number"]);
    recurrence(&desk, &["--completeness", "2030:4"]).refused(&["2030-01-01 is not before"]);
    recurrence(&desk, &["--chart", "fit.jpg"]).refused(&[".png or .svg"]);
    desk.isoseis(&["recurrence", "events.csv", "--from", "2010", "--to", "2000"]).refused(&["swap"]);
    desk.write("one.csv", HEADER.to_owned() + "1999-01-01,111,-8,10,5,Mw\n");
    desk.isoseis(&["recurrence", "one.csv"]).refused(&["one moment"]);
}

/// Shallow and deep events under one zone.
fn two_depths() -> Desk {
    let desk = Desk::new();
    let events = simulated(6, 3000, 110.0, 12.0, 7.0) + &simulated(7, 1000, 110.0, 120.0, 7.0);
    desk.write("events.csv", HEADER.to_owned() + &events);
    let properties = json!({"name": "Z", "a": 9, "note": "kept", "mmax": 7.5});
    desk.write("zones.geojson", layer(&[zone(properties, 110.0, -9.0, 114.0, -5.0)]));
    desk
}

const SPLIT: [&str; 6] = ["--zones", "zones.geojson", "--depths", "0,50,200", "--mc", "4"];

#[test]
fn zones_are_written_as_sources_for_each_depth() {
    let desk = two_depths();
    let ran = recurrence(&desk, &[&SPLIT[..], &["-o", "areas.geojson", "--mmax", "9"]].concat()).succeeded();
    let found = rows(&ran.says(&["own `mmax` keep it"]).stdout);
    let expected = [("Z 0-50 km", 3000.0, "crust", "12", 50.0), ("Z 50-200 km", 1000.0, "slab", "120", 200.0)];
    let written = features(&desk, "areas.geojson");
    assert_eq!((found.len(), written.len()), (2, 2));
    for ((row, feature), (name, count, region, depths, bottom)) in found.iter().zip(written).zip(expected) {
        assert_true_law(row, count);
        let source = &feature["properties"];
        assert_eq!(["name", "region", "depths", "note"].map(|key| &source[key]), [name, region, depths, "kept"]);
        assert_eq!(["mmin", "mmax", "bottom"].map(|key| &source[key]), [5.0, 7.5, bottom]);
        assert!(source.get("a").is_none());
        let above = |magnitude: f64| 10f64.powf(row.number("a") - row.number("b") * magnitude);
        assert_near(source["rate"].as_f64().unwrap() / (above(5.0) - above(7.5)), 1.0, 0.002);
    }
}

#[test]
fn ten_thousand_smoothed_points_keep_the_catalogues_rate_and_give_the_hazard_of_their_zone() {
    let desk = two_depths();
    let write = |more: &[&str]| recurrence(&desk, &[&SPLIT[..], more].concat()).succeeded();
    let smooth = ["--smooth", "50", "--spacing", "0.05", "-o"];
    // From the lower edge of the first bin, the sources hold every event.
    write(&[&smooth[..], &["all.geojson", "--mmin", "3.95"]].concat());
    let points = features(&desk, "all.geojson");
    assert_eq!(points.len(), 12_800);
    let mut kinds = std::collections::BTreeMap::<String, f64>::new();
    for mut point in points {
        let rate = point["properties"]["rate"].take().as_f64().unwrap();
        *kinds.entry(point["properties"].to_string()).or_default() += rate;
    }
    assert_eq!(kinds.len(), 2, "the points of a zone differ only in their rate");
    kinds.values().zip([3000.0, 1000.0]).for_each(|(rate, count)| assert_near(rate * 40.0, count, 0.001));

    write(&[&smooth[..], &["points.gpkg"]].concat());
    write(&["-o", "areas.shp"]);
    desk.run(&JOB.replace("SOURCES", "points.gpkg"), "points").succeeded();
    desk.run(&JOB.replace("SOURCES", "areas.shp"), "areas").succeeded();
    // The events are spread evenly, but for chance.
    desk.raster("points/pga_475y.tif").assert_like(&desk.raster("areas/pga_475y.tif"), 0.1);
}

/// Runs the page's commands, and holds it to the output, the job and the files that it shows.
#[test]
fn the_tutorial_runs_as_written() {
    let desk = Desk::new();
    desk.isoseis(&["init", "tutorial"]).succeeded();
    let page = desk.read("tutorial.md");
    assert!(!page.contains(".md") && page.contains("](images/tutorial-fit.png)"));
    let (mut printed, mut commands) = (String::new(), 0);
    for (language, block) in page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()) {
        for line in block.lines() {
            match language {
                "sh" => {
                    let words: Vec<&str> = line.strip_prefix("isoseis ").unwrap().split(' ').collect();
                    (printed, commands) = (desk.isoseis(&words).succeeded().stdout, commands + 1);
                }
                "csv" => assert!(printed.lines().any(|own| own == line), "{line} is not in:\n{printed}"),
                _ => assert!(desk.read("hazard.toml").contains(line), "{line}"),
            }
        }
    }
    assert_eq!(commands, 5);
    for file in page.split('`').filter(|quoted| quoted.starts_with("maps/") || quoted.ends_with(".png")) {
        assert!(desk.path(file).exists(), "{file}");
    }
    for layer in ["fv_ratio_2475y", "fv_code_2475y"] {
        let map = desk.raster(&format!("maps/rasters/{layer}.tif"));
        let (basin, hills) = (map.at(110.36, -7.85), map.at(110.68, -8.0));
        assert!(hills > 1.0 && basin > 1.15 * hills, "{layer}: {basin} and {hills}");
    }
}

/// The expected values are those of OpenQuake 3.26's hmtk, from `benches/recurrence.py`.
#[test]
#[ignore = "reads ../shared"]
fn java_agrees_with_hmtk() {
    let desk = Desk::new();
    desk.write("java.geojson", layer(&[zone(json!({"name": "Java"}), 105.0, -11.0, 115.0, -5.5)]));
    let catalogue = shared("data/bmkg-catalogue-2008-2020.tsv");
    let java = ["recurrence", &catalogue, "--zones", "java.geojson", "--decluster"];
    let ran = desk.isoseis(&[&java[..], &["--mc", "4.8", "--events", "events.csv"]].concat()).succeeded();
    let row = &rows(&ran.stdout)[0];
    let mainshocks = desk.table("events.csv").iter().map(|event| event.number("mainshock")).sum();
    assert_near(mainshocks, 12_184.0, 60.0);
    assert_near(row.number("n"), 180.0, 2.0);
    assert_near(row.number("b"), 1.192, 0.01);
    assert_near(row.number("mmax_kijko"), 7.539, 0.05);
    ran.says(&["no events at all"]);
    // Detection of deep events falls off slowly, over two units of magnitude.
    let deep = rows(&desk.isoseis(&[&java[..], &["--depths", "50,700"]].concat()).stdout);
    assert!(deep[0].number("mc") >= 4.4);
    desk.isoseis(&[&java[..], &["--depths", "50,700", "--mc", "4"]].concat()).says(&["may not be complete from 4"]);
}
