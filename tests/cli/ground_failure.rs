//! `[ground_failure]`.

use crate::support::*;

const CELLS: [f64; 6] = [110.0, 0.01, 0.0, -7.0, 0.0, -0.01];
const IMPORT: &str =
    "[import]\nrasters = { PGA = \"pga.tif\", PGV = \"pgv.tif\" }\nunit = { PGA = \"g\", PGV = \"cm/s\" }\n";
const ZHU: &str = "[site]\nvs30 = 300\n[ground_failure]\nliquefaction = \"zhu2017\"\nmagnitude = 7.5\nrain = 2500\n";
const JESSEE: &str = "[ground_failure]\nlandslide = \"jessee2018\"\ncti = 5\n";
const WEST: [(f64, f64); 4] = [(110.0, -7.0), (110.05, -7.0), (110.05, -7.1), (110.0, -7.1)];
const EAST: [(f64, f64); 4] = [(110.05, -7.0), (110.1, -7.0), (110.1, -7.1), (110.05, -7.1)];

/// With 0.4 g and 30 cm/s on ten by ten cells.
fn desk() -> Desk {
    let desk = Desk::new();
    fill(&desk, "pga.tif", |_| 0.4);
    fill(&desk, "pgv.tif", |_| 30.0);
    desk
}

fn fill(desk: &Desk, name: &str, of_lon: impl Fn(f64) -> f32) {
    desk.write_raster(name, Some(4326), CELLS, (10, 10), |lon, _| of_lon(lon));
}

fn run(desk: &Desk, parts: &[&str]) -> Ran {
    desk.run(&[&[IMPORT], parts].concat().concat(), "out")
}

/// In the west and in the east.
fn ends(desk: &Desk, layer: &str) -> [f64; 2] {
    [110.005, 110.095].map(|lon| desk.raster(&format!("out/{layer}.tif")).at(lon, -7.055))
}

#[test]
fn numbers_give_the_worked_values() {
    let desk = desk();
    run(&desk, &[ZHU, "coast = 4\nriver = 1\nwater_table = 2\n"]).succeeded().says(&["has no `slope`"]);
    assert_near(ends(&desk, "liquefaction")[0], 0.259, 5e-4);
    run(&desk, &[JESSEE, "slope = 25\nrock = \"vi\"\ncover = 40\nrain = 900"])
        .succeeded()
        .says(&["reads these: `rain`"]);
    assert_near(ends(&desk, "landslide")[0], 0.05394, 1e-5);
    // A factor of safety of 1.2 on 30 degrees gives 0.1 g.
    let friction = (1.2 * 30f64.to_radians().tan()).atan().to_degrees();
    let newmark =
        format!("[ground_failure]\nlandslide = \"jibson2007\"\nslope = 30\ncohesion = 0\nfriction = {friction}\n");
    for (more, cm) in [("", 6.142), ("magnitude = 7", 7.180)] {
        run(&desk, &[&newmark, more]).succeeded().says(&["taken as dry"]);
        assert_near(ends(&desk, "displacement")[0], cm, 1e-3);
        assert_near(ends(&desk, "landslide")[0], 0.335 * (1.0 - (-0.048 * f64::powf(cm, 1.565)).exp()), 1e-4);
    }
    let ran = run(&desk, &[&newmark, "saturation = 1\nmagnitude = 8.5"]).succeeded();
    ran.says(&["would not stand even at rest", "outside its range of magnitude"]);
}

#[test]
fn rasters_polygons_lines_and_wells_give_what_their_numbers_would() {
    let desk = desk();
    fill(&desk, "gradient.tif", |_| 25f32.to_radians().tan());
    fill(&desk, "cover.tif", |lon| if lon < 110.05 { 40.0 } else { 210.0 });
    desk.write("rock.geojson", polygon_layer(&[(r#""satuan":"Tv""#, &WEST), (r#""satuan":"Qa""#, &EAST)]));
    let layers = "slope = { file = \"gradient.tif\", unit = \"m/m\" }\ncover = \"cover.tif\"\n\
        rock = { file = \"rock.geojson\", field = \"satuan\", lookup = { Tv = \"vi\" } }\n";
    run(&desk, &[JESSEE, layers]).succeeded().says(&[
        "50 cells, from 210",
        "are skipped: `Qa` 1",
        "`rock` has no value",
    ]);
    let [west, east] = ends(&desk, "landslide");
    assert!((west - 0.05394).abs() < 1e-5 && east.is_nan(), "{west}, {east}");

    // 1 km west of the first column's centres.
    let lon = 110.005 - 1.0 / (111.195 * 7.055f64.to_radians().cos());
    desk.write("river.geojson", layer(&[("", "LineString", format!("[[{lon},-7.0],[{lon},-7.1]]"))]));
    desk.write("wells.csv", "lon;lat;MAT (m)\n110,02;-7,02;2,0\n110,08;-7,08;2,0\n");
    run(&desk, &[ZHU, "coast = 4\nriver = \"river.geojson\"\nwater_table = \"wells.csv\"\n"]).succeeded();
    let [west, east] = ends(&desk, "liquefaction");
    assert!((west - 0.259).abs() < 5e-4 && east < 0.5 * west, "{west}, {east}");
}

#[test]
fn the_area_and_the_people_are_the_sums_of_the_shares_in_each_zone() {
    let desk = desk();
    fill(&desk, "pga.tif", |lon| if lon < 110.05 { 0.4 } else { 0.05 });
    desk.write("zones.geojson", polygon_layer(&[(r#""name":"West""#, &WEST), (r#""name":"East""#, &EAST)]));
    desk.write("people.csv", "name,population\nWest,10000\nEast,70000\n");
    let counted = "[zones]\nfile = \"zones.geojson\"\n[population]\nfile = \"people.csv\"\n";
    run(&desk, &[counted, ZHU, "coast = 4\nriver = 1\nwater_table = 2\n"]).succeeded();
    let (share, zones, rows) =
        (ends(&desk, "liquefaction")[0], desk.table("out/zones.csv"), desk.table("out/ground_failure.csv"));
    assert_eq!(rows.iter().map(|row| &*row.0["zone"]).collect::<Vec<_>>(), ["(whole map)", "West", "East"]);
    for row in &rows[..2] {
        assert_near(row.number("area_km2"), share * zones[0].number("area_km2"), 0.01);
        assert_near(row.number("people"), share * 10_000.0, 1.0);
    }
    assert_eq!([rows[2].number("area_km2"), rows[2].number("people")], [0.0; 2]);
    assert_eq!(
        ["km2", "people"].map(|end| zones[0].number(&format!("liquefaction_{end}"))),
        ["area_km2", "people"].map(|own| rows[1].number(own))
    );
}

#[test]
fn a_scenario_and_each_event_of_a_catalogue_bring_their_own_magnitude() {
    let desk = Desk::new();
    let common = "[grid]\nbounds = [110, -7.1, 111, -7]\ncell = 0.1\n[site]\nvs30 = 200\n[models]\ncrust = \"AkkarEtAlRjb2014\"\n\
        [ground_failure]\nliquefaction = \"zhu2017\"\nrain = 2500\ncoast = 4\nriver = 1\nwater_table = 2\n";
    desk.write("events.csv", "lon,lat,depth,mw\n110.05,-7.05,10,5.5\n110.95,-7.05,10,6.5\n");
    desk.run(&format!("{common}[catalogue]\nfile = \"events.csv\""), "all").succeeded();
    for (lon, magnitude) in [(110.05, 5.5), (110.95, 6.5)] {
        let scenario =
            format!("[scenario]\nmagnitude = {magnitude}\nlon = {lon}\nlat = -7.05\ndepth = 10\npercentiles = 84");
        desk.run(&format!("{common}{scenario}"), "one").succeeded();
        let [all, one, high] = ["all/liquefaction", "one/liquefaction", "one/liquefaction_p84"]
            .map(|name| desk.raster(&format!("{name}.tif")).at(lon, -7.05));
        assert!(one > 0.1 && (all - one).abs() < 1e-4 && high > one, "{all}, {one}, {high}");
    }
}

#[test]
fn what_is_missing_or_in_a_wrong_unit_is_named() {
    let desk = desk();
    run(&desk, &[ZHU, "coast = 4"]).refused(&[
        "lacks `river`, `water_table`, for zhu2017",
        "HydroRIVERS",
        "from wells",
    ]);
    let zhu = "[ground_failure]\nliquefaction = \"zhu2015\"\ncti = 9\n";
    run(&desk, &[zhu, "magnitude = 7"]).refused(&["needs one Vs30"]);
    run(&desk, &["[site]\nvs30 = 200\n", zhu]).refused(&["this shaking has none"]);
    let hill = [JESSEE, "rock = \"vi\"\ncover = 40\n"].concat();
    desk.run(&format!("[import]\nrasters = {{ PGA = \"pga.tif\" }}\n{hill}slope = 9"), "out").refused(&["needs PGV"]);
    run(&desk, &[&hill, "slope = 120"]).refused(&["within 0 … 90 degrees"]);
    fill(&desk, "slope.tif", |_| 0.4);
    run(&desk, &[&hill, "slope = \"slope.tif\""]).refused(&["unlikely for `slope` in degrees", "m/m"]);
    fill(&desk, "slope.tif", |lon| if lon < 110.09 { 30.0 } else { 140.0 });
    run(&desk, &[&hill, "slope = \"slope.tif\""]).refused(&["reaches 140"]);
    fill(&desk, "river.tif", |_| 600.0);
    let river = "coast = 4\nwater_table = 2\nriver = \"river.tif\"";
    run(&desk, &[ZHU, river]).succeeded().says(&["unlikely for `river` in km", "unit = \"m\""]);
    run(&desk, &["[ground_failure]\nrain = 2500"]).refused(&["names no model"]);
}

#[test]
#[ignore = "reads ../shared"]
fn all_four_models_match_usgs_at_loma_prieta() {
    let (desk, folder) = (Desk::new(), shared("data/loma-prieta"));
    let file = |key: &str, name: &str| format!("{key} = '{folder}/{name}.tif'\n");
    let water = [file("rain", "rain-mm"), file("coast", "coast-km"), file("river", "river-km")].concat();
    let slope = format!("slope = {{ file = '{folder}/gradient.tif', unit = \"m/m\" }}\n");
    let hill = [file("cti", "cti"), file("rock", "rock-term"), file("cover", "cover-term"), slope].concat();
    for (theirs, layer, model, inputs) in [
        ("zhu2015", "liquefaction", "zhu2015", file("cti", "cti")),
        ("zhu2017_general", "liquefaction", "zhu2017", water.clone() + &file("water_table", "water-table-m")),
        ("zhu2017_coastal", "liquefaction", "zhu2017-coastal", water),
        ("jessee_2018", "landslide", "jessee2018", hill),
    ] {
        let (theirs, vs30) = (format!("{folder}/usgs/{theirs}.tif"), file("vs30", "vs30"));
        // That one raster is labelled half a cell too far east and south: its values are those of its cells' corners.
        let Raster { transform: [west, cell, _, north, ..], size: (columns, rows), .. } = desk.raster(&theirs);
        let shift = if model == "zhu2017" { cell / 2.0 } else { 0.0 };
        let (west, north) = (west - shift, north + shift);
        let bounds = [west, north - cell * rows as f64, west + cell * columns as f64, north];
        let job = format!(
            "[import]\nfile = '{folder}/grid.xml'\nresample = \"bilinear\"\n[grid]\nbounds = {bounds:?}\ncell = {cell}\n\
            [site]\n{vs30}resample = \"bilinear\"\n[ground_failure]\n{layer} = \"{model}\"\n{inputs}"
        );
        desk.run(&job, "out").succeeded();
        assert_eq!(desk.raster(&format!("out/{layer}.tif")).size, (columns, rows));
        let both = desk.raster(&format!("out/{layer}.tif")).values.into_iter().zip(desk.raster(&theirs).values);
        let (over, rest): (Vec<_>, Vec<_>) = both.partition(|(_, theirs)| *theirs > 0.01);
        // A cell that we leave empty is as far off as can be.
        let mut offs: Vec<f64> =
            over.iter().map(|(ours, theirs)| 100.0 * (ours / theirs - 1.0).abs().min(f64::MAX)).collect();
        offs.sort_by(f64::total_cmp);
        let [median, most] = [offs.len() / 2, offs.len() * 95 / 100].map(|at| offs[at]);
        let empty = over.iter().filter(|(ours, _)| ours.is_nan()).count();
        let extra = rest.iter().filter(|(ours, theirs)| *ours > 0.011 && !theirs.is_nan()).count();
        println!(
            "{model}: {} cells, median {median:.3} %, 95th percentile {most:.3} %; {empty} empty, {extra} more",
            offs.len()
        );
        assert!(offs.len() > 1000 && median < 5.0, "{model}: {median} %");
    }
}

#[test]
fn a_mistyped_value_is_not_taken_for_a_file_nor_for_a_desert() {
    let desk = desk();
    run(&desk, &[JESSEE, "slope = 9\ncover = 40\nrock = \"andesite\""]).refused(&["a class of GLiM"]);
    run(&desk, &[ZHU, "coast = 4\nriver = 1\nwater_table = \"2,5\""]).refused(&["a number, such as"]);
    run(&desk, &[ZHU, "coast = 4\nriver = 1\nwater_table = \"2.5 m\""]).refused(&["a number, such as"]);
    run(&desk, &[ZHU, "coast = 4\nriver = 1\nwater_table = \"2020 wells.csv\""]).refused(&["there is no file"]);
    let dry = ZHU.replace("2500", "2.500");
    run(&desk, &[&dry, "coast = 4\nriver = 1\nwater_table = 2"]).succeeded().says(&["2.5 mm", "unlikely"]);
}

#[test]
fn the_failure_is_the_first_map_and_the_sea_in_its_totals_is_told() {
    let desk = Desk::new();
    let quake =
        "[models]\ncrust = \"BooreEtAl2014\"\n[scenario]\nmagnitude = 6.4\nlon = 110.4\nlat = -7.9\ndepth = 12\n";
    for (south, is_wet) in [(-8.6, true), (-7.8, false)] {
        let grid = format!("[grid]\nbounds = [110.2, {south}, 110.6, -7.5]\ncell = 0.05\n[intensity]\n");
        desk.write("job.toml", [quake, &grid, ZHU, "coast = 4\nriver = 1\nwater_table = 2"].concat());
        desk.isoseis(&["run", "job.toml", "-o", "out", "--only", "rasters,report"]).succeeded();
        assert_eq!(desk.read("out/run.json").contains("have values at sea"), is_wet);
        let report = desk.read("out/report.html");
        assert!(
            report.contains("is expected to liquefy") && report.contains("Modified Mercalli intensity, at its highest")
        );
        let first = report.split("class=\"lead\"").nth(1).and_then(|rest| rest.split("</figure>").next()).unwrap();
        assert!(first.to_lowercase().contains("liquef"));
    }
}
