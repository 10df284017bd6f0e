//! Microtremors under `[site]`, Kanai's relation, and `[inarisk]`.

use crate::support::*;

const HVSR: &str = "titik,lon,lat,f0,A0\nT1,110.3,-7.9,2,4\nT2,110.5,-7.8,1,3\nT3,110.6,-8.0,4,2\n";
const GRID: &str = "[grid]\nbounds = [110.2, -8.2, 110.7, -7.7]\ncell = 0.05\n[locations]\nfile = \"hvsr.csv\"\n";
const QUAKE: &str = "[scenario]\nmagnitude = 6.4\nlon = 110.46\nlat = -7.96\ndepth = 12\n";
const SITE: &str = "[site]\nmicrotremor = \"hvsr.csv\"\n";
const KANAI: &str = "[models]\ncrust = \"Kanai1966\"\n";
const BOORE: &str = "[models]\ncrust = \"BooreEtAl2014\"\n";
const FORMULA: &str = r#"
[models]
crust = "Kanai"
[formulas.Kanai]
median = "5 / sqrt(T0) * 10^(0.61*M - (1.66 + 3.6/Rhypo)*log10(Rhypo) + 0.167 - 1.83/Rhypo)"
unit = "gal"
sigma = 0
"#;
const GAL: f64 = 980.665;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("hvsr.csv", HVSR).write("events.csv", "lon,lat,depth,mw\n110.46,-7.96,12,6.4\n110.9,-8.4,20,5\n");
    desk
}

/// The run, and its values at the first station.
fn at_t1(desk: &Desk, parts: &[&str]) -> (Ran, Row) {
    (desk.run(&[&[GRID], parts].concat().concat(), "out").succeeded(), desk.table("out/locations.csv").remove(0))
}

#[test]
fn kanai_reads_the_period_as_a_model_and_as_a_formula_in_scenarios_and_catalogues() {
    let desk = desk();
    for (model, source) in [(KANAI, QUAKE), (FORMULA, QUAKE), (KANAI, "[catalogue]\nfile = \"events.csv\"\n")] {
        let (ran, t1) = at_t1(&desk, &[SITE, model, source]);
        assert_near(t1.number("pga") * GAL, 240.8, 0.1);
        assert_eq!(["f0", "t0", "a0", "kg"].map(|name| t1.number(name)), [2.0, 0.5, 4.0, 8.0]);
        // The soil is in Kanai's PGA already.
        assert_near(t1.number("shear_strain"), 8e-6 * 240.8 / 4.0, 1e-6);
        assert!(!ran.stderr.contains("Vs30"), "{}", ran.stderr);
    }
}

#[test]
fn a_catalogue_skips_no_event_that_is_the_strongest_on_some_period() {
    let (desk, file) = (desk(), repository("fixtures/catalogue/synthetic-events.csv"));
    desk.write("hvsr.csv", "lon,lat,f0\n105.7,-6.9,0.4\n105.9,-6.5,12\n106.3,-6.6,2\n");
    let job = format!(
        "{SITE}{KANAI}[grid]\nbounds = [105.5, -7.1, 106.5, -6.3]\ncell = 0.02\n[catalogue]\nfile = '{file}'\n"
    );
    desk.run(&job, "out").succeeded();
    desk.run(&(job + "exact = true"), "exact").succeeded();
    desk.raster("out/pga.tif").assert_like(&desk.raster("exact/pga.tif"), 1e-5);
}

#[test]
fn the_strain_takes_the_shaking_on_rock_whatever_the_soil() {
    let desk = desk();
    let on_rock = at_t1(&desk, &[BOORE, QUAKE]).1.number("pga");
    let (_, t1) = at_t1(&desk, &[SITE, "vs30 = 200\n", BOORE, QUAKE]);
    assert!(t1.number("pga") > 1.3 * on_rock);
    assert_near(t1.number("pga_rock"), on_rock, 1e-6);
    assert_near(t1.number("shear_strain"), 8e-6 * on_rock * GAL, 1e-8);
    let (_, t1) = at_t1(&desk, &[SITE, "vs30 = 200\nbedrock_vs = 1200\n", BOORE, QUAKE]);
    assert_near(t1.number("shear_strain"), 4e-6 * on_rock * GAL, 1e-8);
}

#[test]
fn the_ground_alone_is_mapped_with_each_way_to_its_thickness() {
    let desk = desk();
    let (ran, t1) = at_t1(&desk, &[SITE]);
    ran.says(&["a relation for Germany", "no PGA, so there is no strain"]);
    assert_near(t1.number("sediment_thickness"), 36.68, 0.01);
    for (keys, metres) in [
        ("thickness = \"parolai2002\"", 36.86),
        ("thickness = { vs = 240 }", 30.0),
        ("thickness = { a = 80, b = -2 }", 20.0),
        ("thickness = \"vs30\"\nvs30 = 200", 25.0),
    ] {
        assert_near(at_t1(&desk, &[SITE, keys]).1.number("sediment_thickness"), metres, 0.01);
    }
    desk.write("hvsr.csv", "No;Bujur;Lintang;Periode dominan (s);Amplifikasi;Vs (m/s)\n1;110,3;-7,9;0,5;4;320\n");
    let (_, t1) = at_t1(&desk, &[SITE]);
    assert_eq!(["f0", "kg", "sediment_thickness"].map(|name| t1.number(name)), [2.0, 8.0, 40.0]);
}

#[test]
fn the_maps_have_their_usual_classes_and_cover_the_survey() {
    let desk = desk();
    desk.write("job.toml", [SITE, KANAI, QUAKE].concat());
    desk.isoseis(&["run", "job.toml", "-o", "out", "--set", "grid.cell=0.01", "--only", "rasters,report"]).succeeded();
    let classes =
        |name: &str| desk.table(&format!("out/{name}_areas.csv")).into_iter().map(|row| row.0["class"].clone());
    assert_eq!(classes("kg").collect::<Vec<_>>(), ["Low", "Medium", "High", "Very high"]);
    assert_eq!(classes("f0").next(), classes("t0").next_back());
    assert_eq!(desk.raster("out/f0.tif").size, (32, 22));
    assert_eq!(desk.table("out/microtremor.csv")[1].number("kg"), 9.0);
}

#[test]
fn doubtful_stations_are_reported() {
    let desk = desk();
    desk.write(
        "hvsr.csv",
        "lon,lat,f0_hz,tdom_s,a0\n110.3,-7.9,2,2,4\n110.4,-7.9,3,,1.2\n110.5,-7.9,,,3\n110.6,-7.9,,0.2,\n",
    );
    at_t1(&desk, &[SITE]).0.says(&[
        "T0 is not 1 / f0, and f0 is used: 1 (line 2)",
        "below 2 are not clear ones, but are used: 1 (line 3)",
        "1 row skipped for lack of a place or an f0 (line 4)",
        "no amplitude give only f0: 1 (line 5)",
    ]);
    desk.write("hvsr.csv", "lon,lat,f0,puncak\n110.3,-7.9,2,4\n110.4,-7.9,3,2.5\n");
    at_t1(&desk, &[SITE]).0.says(&["no `a0` is found", "may be in `puncak`"]);
    desk.write("hvsr.csv", "lon,lat,f0\n110.3,-7.9,250\n").run(SITE, "out").refused(&["hvsr.csv:2", "0.05 to 50"]);
}

#[test]
fn beyond_the_radius_there_is_no_period_and_so_no_shaking() {
    let desk = desk();
    at_t1(&desk, &[SITE, KANAI, QUAKE, "[interpolation]\nradius = 8\n"]).0.says(&["no point is within 8 km"]);
    let [pga, f0] = ["out/pga.tif", "out/f0.tif"].map(|name| desk.raster(name).values.into_iter().map(f64::is_nan));
    assert!(pga.clone().eq(f0) && pga.clone().any(|empty| empty) && !pga.clone().all(|empty| empty));
}

#[test]
fn what_would_count_the_soil_twice_or_guess_it_is_refused() {
    let (desk, sources) = (desk(), repository("fixtures/bali-lombok/sources-sketch.geojson"));
    let run = |parts: &[&str]| desk.run(&parts.concat(), "out");
    run(&[KANAI, QUAKE]).refused(&["Kanai1966 needs T0", "`microtremor`"]);
    run(&[SITE, KANAI, QUAKE, "[amplification]"]).refused(&["already amplified"]);
    run(&[SITE, "vs30 = 300\n", KANAI, QUAKE, "[inarisk]"]).refused(&["already includes the soil"]);
    run(&[BOORE, QUAKE, "[inarisk]"]).refused(&["needs one Vs30 for each site"]);
    run(&[SITE, KANAI]).refused(&["does not say where the shaking comes from"]);
    let others = "interface = \"ZhaoEtAl2006SInter\"\nslab = \"ZhaoEtAl2006SSlab\"\n";
    run(&[SITE, KANAI, others, &format!("[hazard]\nsources = '{sources}'")]).refused(&["hazard does not take"]);
}

#[test]
fn a_coefficient_of_an_older_job_may_still_be_named_t0() {
    let formula = "[models]\ncrust = \"Own\"\n[formulas.Own]\nmedian = \"T0 + 0 * Rjb\"\nunit = \"g\"\nsigma = 0\n";
    assert_near(at_t1(&desk(), &[QUAKE, formula, "coefficients = { T0 = 0.25 }"]).1.number("pga"), 0.25, 1e-6);
}

/// Umar, Niyartama and Wibowo (2021) have G = 2.09 for 154.66 m/s.
#[test]
fn the_hazard_index_is_the_class_of_rock_shaking_times_midorikawas_factor() {
    let desk = desk();
    desk.write_raster("rock.tif", Some(4326), [110.2, 0.05, 0.0, -7.7, 0.0, -0.05], (10, 10), |x, _| {
        if x < 110.45 { 0.2 } else { 0.5 }
    });
    let import = "[import]\nrasters = { \"SA(1.0)\" = \"rock.tif\" }\nunit = \"g\"\n[site]\nvs30 = 154.66\n[inarisk]\n";
    let (ran, t1) = at_t1(&desk, &[import, "from = \"SA(1)\""]);
    ran.says(&["taken as shaking on rock"]);
    assert_near(t1.number("sa_1.0_inarisk"), 0.2 * 2.094, 1e-4);
    assert_eq!([t1.number("hazard_index"), desk.raster("out/hazard_index.tif").at(110.6, -8.0)], [5.0 / 8.0, 1.0]);
    desk.run(import, "out").refused(&["to come from PGA"]);

    let on_rock = at_t1(&desk, &[BOORE, QUAKE]).1.number("pga");
    let (_, t1) = at_t1(&desk, &[BOORE, QUAKE, "[site]\nvs30 = 260.8\n[inarisk]\n"]);
    assert_near(t1.number("pga_inarisk") / on_rock, 1.638, 1e-3);
}
