//! `[damage]`.

use crate::support::{Desk, Row, assert_near, layer, polygon_layer, repository, shared};

const CURVES: &str = "format = 1\nmeasure = 'PGA'\nunit = 'g'\nstates = ['standing', 'Rusak berat']\n\
    [classes.brick]\nform = 'lognormal'\ncurves.'Rusak berat' = { mu = -2.302585, sigma = 1.098612 }\n\
    [classes.frame]\nform = 'lognormal'\ncurves.'Rusak berat' = { mu = -1.203973, sigma = 1.098612 }\n";
/// Phi(1): the curves above are one sigma apart, as are 0.1 and 0.3 g.
const ABOVE: f64 = 0.841_345;
/// Khalfan's lognormal collapse at 0.1 and 0.3 g.
const COLLAPSE: [f64; 2] = [0.4035, 0.7683];

/// Four strips of a tenth of a degree, with 0.1, 0.3, 2 and 0 g.
fn desk() -> Desk {
    let (desk, cells) = (Desk::new(), [110.0, 0.1, 0.0, -7.0, 0.0, -0.1]);
    desk.write_raster("pga.tif", Some(4326), cells, (4, 1), |x, _| [0.1, 0.3, 2.0, 0.0][((x - 110.0) * 10.0) as usize]);
    desk.write_raster("sigma.tif", Some(4326), cells, (4, 1), |_, _| 0.62);
    let zone = |name: &str, west: f64, east: f64| {
        let ring = [[west, -7.1], [east, -7.1], [east, -7.0], [west, -7.0], [west, -7.1]];
        serde_json::json!({"type": "Feature", "properties": {"name": name, "homes": 1000},
            "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    let features = [zone("West", 109.9, 110.1), zone("East", 110.1, 110.2)];
    desk.write("zones.geojson", serde_json::json!({"type": "FeatureCollection", "features": features}).to_string());
    desk.write("curves.toml", CURVES);
    desk
}

fn job(more: &str) -> String {
    format!("[import]\nrasters = {{ PGA = 'pga.tif', PGA_sigma = 'sigma.tif' }}\nunit = 'g'\n[damage]\n{more}\n")
}

fn with_zones(more: &str) -> String {
    job(&format!("{more}\n[zones]\nfile = 'zones.geojson'"))
}

#[track_caller]
fn assert_counts(row: &Row, state: &str, expected: [f64; 3]) {
    ["buildings", "outside", state]
        .iter()
        .zip(expected)
        .for_each(|(name, count)| assert_near(row.number(name), count, 0.11));
}

#[test]
fn presets_give_khalfans_values_never_cross_and_add_up() {
    let desk = desk();
    for (form, expected) in [
        ("lognormal", [0.7362, 0.8943, 0.4035, 0.7683]),
        ("beta", [0.8025, 0.8938, 0.5176, 0.7656]),
        ("exponential", [0.7612, 0.8943, 0.4694, 0.7674]),
    ] {
        desk.run(&job(&format!("curves = 'khalfan-{form}'")), "out").succeeded().says(&["advise against direct use"]);
        let layer = |name: &str| desk.raster(&format!("out/{name}.tif")).values;
        let (moderate, collapse) = (layer("exceed_moderate"), layer("exceed_collapse"));
        [&moderate[..2], &collapse[..2]]
            .concat()
            .iter()
            .zip(expected)
            .for_each(|(got, own)| assert_near(*got, own, 6e-5));
        let states = ["state_light", "state_moderate", "state_collapse"].map(layer);
        for cell in 0..4 {
            assert!(collapse[cell] <= moderate[cell] && states.iter().all(|state| state[cell] >= 0.0));
            assert_near(states.iter().map(|state| state[cell]).sum(), 1.0, 1e-6);
        }
        assert_eq!(states[0][3], 1.0);
    }
}

#[test]
fn classes_and_variants_get_maps_of_their_own_and_sigma_widens_a_curve() {
    let desk = desk();
    let job = job("curves = 'curves.toml'\nsigma = true").replace("{ PGA", "{ PGA_475y = 'pga.tif', PGA");
    desk.run(&job, "out").succeeded().says(&["pga_475y is not averaged"]);
    let at_0_3 = |layer: &str| desk.raster(&format!("out/{layer}.tif")).values[1];
    assert_near(at_0_3("exceed_rusak_berat_brick_475y"), ABOVE, 1e-5);
    assert_near(at_0_3("state_standing_frame"), 0.5, 1e-4);
    // Phi(1.098612 / hypot(1.098612, 0.62))
    assert_near(at_0_3("exceed_rusak_berat_brick"), 0.80809, 1e-4);
}

#[test]
fn curves_of_another_measure_unit_or_format_are_refused() {
    let desk = desk();
    for (from, to, words) in [
        ("'PGA'", "'SA(0.3)'", "for the measure SA(0.3)"),
        ("'g'", "'gal'", "unit `gal`"),
        ("format = 1", "format = 2", "newer"),
        ("sigma = 1.098612", "sigma = 0", "curves.toml:7"),
    ] {
        desk.write("curves.toml", CURVES.replace(from, to))
            .run(&job("curves = 'curves.toml'"), "out")
            .refused(&[words]);
    }
    desk.run(&job("curves = 'khalfan-lognormel'"), "out").refused(&["did you mean `khalfan-lognormal`"]);
    let bare = job("curves = 'khalfan-beta'\nsigma = true").replace(", PGA_sigma = 'sigma.tif'", "");
    desk.run(&bare, "out").refused(&["no sigma"]);
}

#[test]
fn buildings_are_counted_by_class_and_district_and_so_are_those_outside() {
    let desk = desk();
    let rows = "110.05,-7.05,brick,100\n110.15,-7.05,Brick,10\n110.15,-7.05,frame,20\n109.95,-7.05,brick,7\n110.35,-7.05,frame,5\n";
    desk.write("homes.csv", format!("lon,lat,class,count\n{rows}110.05,-7.05,tent,1\n"));
    let ran = desk.run(&with_zones("curves = 'curves.toml'\nclasses = ['frame']\nexposure = 'homes.csv'"), "out");
    ran.succeeded().says(&["7 of 142", "`tent` 1"]);
    let (districts, total) = (desk.table("out/damage.csv"), desk.table("out/damage_total.csv"));
    assert_counts(&districts[0], "state_rusak_berat", [107.0, 7.0, 50.0]);
    assert_counts(&districts[1], "state_rusak_berat", [30.0, 0.0, 10.0 * ABOVE + 10.0]);
    assert_counts(&districts[2], "state_standing", [5.0, 0.0, 5.0]);
    assert_counts(&total[2], "state_rusak_berat", [142.0, 7.0, 60.0 + 10.0 * ABOVE]);
    desk.write("homes.csv", "lon,lat\n110.05,-7.05\n");
    desk.run(&job("curves = 'curves.toml'\nexposure = 'homes.csv'"), "out").refused(&["class is not given"]);
}

#[test]
fn counts_by_polygon_by_name_and_by_raster_agree() {
    let desk = desk();
    desk.write("named.csv", "kecamatan,jumlah\nwest,1000\nEAST,1000\n");
    let cells = [109.9, 0.1, 0.0, -7.0, 0.0, -0.1];
    desk.write_raster("homes.tif", Some(4326), cells, (3, 1), |x, _| if x < 110.1 { 500.0 } else { 1000.0 });
    let (preset, polygons) =
        ("curves = 'khalfan-lognormal'", "exposure = 'zones.geojson'\ncolumns = { count = 'homes' }");
    let zoned = [polygons, "exposure = 'named.csv'", "exposure = 'homes.tif'"]
        .map(|own| with_zones(&format!("{preset}\n{own}")));
    for job in zoned.iter().chain([&job(&format!("{preset}\n{polygons}"))]) {
        desk.run(job, "out").succeeded().says(&["500 of 2000"]);
        let districts = desk.table("out/damage.csv");
        assert_counts(&districts[0], "state_collapse", [1000.0, 500.0, 500.0 * COLLAPSE[0]]);
        assert_counts(&districts[1], "state_collapse", [1000.0, 0.0, 1000.0 * COLLAPSE[1]]);
    }
    desk.run(&job(&format!("{preset}\nexposure = 'zones.geojson'")), "out")
        .refused(&["too large to be footprints", "homes"]);
    desk.write("named.csv", "name,count\nWets,5\n").run(&zoned[1], "out").refused(&["named.csv:2", "`West`"]);
}

#[test]
fn a_footprint_is_one_building_and_a_clip_leaves_it_outside() {
    let desk = desk();
    let house = |x: f64| {
        let ring = [[x, -7.05], [x + 1e-4, -7.05], [x, -7.0499], [x, -7.05]];
        serde_json::json!({"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    let features = [110.05, 110.15, 110.25].map(house);
    desk.write("homes.geojson", serde_json::json!({"type": "FeatureCollection", "features": features}).to_string());
    let grid = "[grid]\nbounds = [110, -7.1, 110.4, -7]\nclip = 'zones.geojson'";
    desk.run(&job(&format!("curves = 'khalfan-lognormal'\nexposure = 'homes.geojson'\n{grid}")), "out").succeeded();
    assert_counts(&desk.table("out/damage_total.csv")[0], "state_collapse", [3.0, 1.0, COLLAPSE[0] + COLLAPSE[1]]);
}

#[test]
fn the_examples_curves_are_those_that_fit_gives() {
    let (desk, job) = (Desk::new(), repository("configs/damage.toml"));
    let flags = "--intensity pga --state damage --states none,light,moderate,heavy --by class --bootstrap 0 -o fit";
    let survey = repository("fixtures/damage/survey.csv");
    desk.isoseis(&["fit", &survey].into_iter().chain(flags.split(' ')).collect::<Vec<_>>()).succeeded();
    desk.isoseis(&["run", &job, "-o", "kept", "--only", "rasters"]).succeeded();
    desk.isoseis(&["run", &job, "-o", "new", "--only", "rasters", "--set", "damage.curves=fit/curves.toml"])
        .succeeded();
    desk.raster("new/exceed_heavy.tif").assert_like(&desk.raster("kept/exceed_heavy.tif"), 1e-4);
}

/// Runs the job and the commands of the page's last example, and holds it to the counts that it shows.
#[test]
#[ignore = "reads ../shared"]
fn laquila_goes_from_recordings_to_damage_as_the_docs_show() {
    let (desk, page) = (Desk::new(), std::fs::read_to_string(repository("docs/damage.md")).unwrap());
    for file in ["rupture.json", "stations.csv", "survey.csv"] {
        desk.write(file, std::fs::read(shared(&format!("data/laquila/{file}"))).unwrap());
    }
    let block = |start: &str| page.rsplit_once(start).unwrap().1.split_once("```").unwrap().0;
    desk.write("laquila.toml", block("```toml\n"));
    for line in block("```sh\n").lines() {
        desk.isoseis(&line.strip_prefix("isoseis ").unwrap().split(' ').collect::<Vec<_>>()).succeeded();
    }
    assert!(desk.path("damage/exceed_heavy.png").exists());
    let (total, survey) = (desk.table("damage/damage_total.csv").pop().unwrap(), desk.table("survey.csv"));
    for (state, grades) in [("light", 0..2), ("moderate", 2..4), ("heavy", 4..6)] {
        let seen = survey.iter().filter(|row| grades.contains(&(row.number("DamageState") as i32))).count();
        let expected = total.number(&format!("state_{state}"));
        assert_near(expected / seen as f64, 1.0, 0.02);
        assert!(page.contains(&format!("| {state} | {seen} | {expected:.0} |")), "{state}: {seen}, {expected}");
    }
}

#[test]
fn a_building_with_an_impossible_vs30_takes_the_jobs() {
    let desk = desk();
    let job = "[grid]\nbounds = [110, -7.1, 110.4, -7]\ncell = 0.1\n[site]\nvs30 = 250\n\
        [models]\ncrust = 'BooreEtAl2014'\n[scenario]\nmagnitude = 6\nlon = 110.2\nlat = -7.05\ndepth = 10\n\
        [damage]\ncurves = 'khalfan-lognormal'\nexposure = 'homes.csv'";
    let ran = desk.write("homes.csv", "lon,lat,vs30\n110.05,-7.05,0\n").run(job, "zero").succeeded();
    ran.says(&["zeros in `vs30` are taken as missing: 1", "each row is one building"]);
    desk.write("homes.csv", "lon,lat\n110.05,-7.05\n").run(job, "none").succeeded();
    assert_eq!(desk.read("zero/damage_total.csv"), desk.read("none/damage_total.csv"));
}

#[test]
fn a_median_typed_as_mu_gives_a_warning() {
    let (desk, job) = (desk(), job("curves = 'curves.toml'"));
    assert!(!desk.run(&job, "out").succeeded().stderr.contains("logarithm"));
    let ran = desk.write("curves.toml", CURVES.replace("-1.203973", "0.3")).run(&job, "out").succeeded();
    ran.says(&["class `frame`", "1.35 g", "logarithm"]);
}

#[test]
fn buildings_are_placed_whichever_way_a_clip_or_a_zone_is_drawn() {
    let desk = desk();
    let strip = |west: f64, east: f64| [(west, -7.1), (east, -7.1), (east, -7.0), (west, -7.0)];
    desk.write("clip.geojson", polygon_layer(&[("", &strip(110.0, 110.2)), ("", &strip(110.3, 110.0))]));
    let outer = [[110.0, -7.1], [110.2, -7.1], [110.2, -7.0], [110.0, -7.0], [110.0, -7.1]];
    let hole = [[110.12, -7.08], [110.18, -7.08], [110.18, -7.02], [110.12, -7.02], [110.12, -7.08]];
    desk.write("zones.geojson", layer(&[(r#""name":"Ring""#, "Polygon", format!("{:?}", [outer, hole]))]));
    desk.write("homes.csv", "lon,lat,count\n110.05,-7.05,10\n110.15,-7.05,100\n");
    let job = with_zones("curves = 'khalfan-lognormal'\nexposure = 'homes.csv'\n[grid]\nclip = 'clip.geojson'");
    desk.run(&job, "out").succeeded();
    let rows = desk.table("out/damage.csv");
    assert_counts(&rows[0], "state_collapse", [10.0, 0.0, 10.0 * COLLAPSE[0]]);
    assert_counts(&rows[1], "state_collapse", [100.0, 0.0, 100.0 * COLLAPSE[1]]);
}
