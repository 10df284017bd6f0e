//! Risk-targeted design values, and the relations from slope to Vs30.

use isoseis_core::internal::site::risk;

use crate::support::{Desk, assert_near, layer, shared};

const JOB: &str = "measures = ['SA(0.2)', 'SA(1.0)']\n[grid]\nbounds = [110, -8, 111, -7.9]\ncell = 0.02\n[site]\nvs30 = 400\n\
    [models]\ncrust = 'BooreEtAl2014'\n[locations]\npoints = [[110.01, -7.95], [110.31, -7.95], [110.91, -7.95]]\n\
    [hazard]\nsources = 'f.geojson'\nreturn_periods = [2475]\n[amplification]\nrisk_targeted = true\n";

fn desk(attributes: &str) -> Desk {
    let desk = Desk::new();
    let attributes = format!(r#""dip":90,"bottom":15,"b":1,{attributes}"#);
    desk.write("f.geojson", layer(&[(&attributes, "LineString", "[[110,-8.3],[110,-7.6]]".into())]))
        .write("job.toml", JOB);
    desk
}

/// Of rising levels with their rates, straight in the logarithms and beyond the ends.
fn level_at(curve: &[(f64, f64)], rate: f64) -> f64 {
    let at = curve.partition_point(|own| own.1 > rate).clamp(1, curve.len() - 1);
    let [(x0, y0), (x1, y1)] = [curve[at - 1], curve[at]];
    x0 * (x1 / x0).powf((rate / y0).ln() / (y1 / y0).ln())
}

#[test]
#[ignore = "reads ../shared"]
fn the_risk_integral_gives_usgss_values() {
    let read = |name: &str| std::fs::read_to_string(shared(&format!("reference/design/{name}"))).unwrap();
    let numbers = |line: &str| line.split(',').filter_map(|own| own.parse().ok()).collect::<Vec<f64>>();
    let test: Vec<_> =
        read("rtgm-usgs-test-curve.csv").lines().skip(1).map(numbers).map(|own| (own[0], own[1])).collect();
    let plaza = read("rtgm-foxplaza-curves.csv");
    let [levels, rates] =
        ["sa,", "1.0s,"].map(|start| numbers(plaza.lines().find(|own| own.starts_with(start)).unwrap()));
    let plaza: Vec<_> = levels.into_iter().zip(rates).collect();
    for (curve, beta, motion, coefficient) in [
        (&test, 0.8, 0.645635, 0.955951),
        (&test, 0.65, 0.61771, 0.9146),
        (&test, 0.6, 0.6138, 0.90881),
        (&plaza, 0.6, 1.179, 0.98),
    ] {
        let levels = risk::return_periods().map(|years| level_at(curve, 1.0 / years).ln());
        let own = risk::coefficient(&levels, beta);
        println!("{beta}: {:.3} %", 100.0 * (own / coefficient - 1.0));
        assert_near(own / coefficient, 1.0, 0.005);
        assert_near(own * levels[risk::UNIFORM].exp() / motion, 1.0, 0.005);
    }
}

#[test]
fn ss_and_s1_give_a_collapse_in_fifty_years_one_chance_in_a_hundred_by_the_jobs_own_curves() {
    use statrs::distribution::{ContinuousCDF, Normal};
    let desk = desk(r#""mmax":7.2,"slip_rate":3"#);
    let levels = format!("hazard.levels={:?}", (0..240).map(|at| 2e-4 * 1.05f64.powi(at)).collect::<Vec<_>>());
    desk.isoseis(&["run", "job.toml", "-o", "out", "--set", &levels, "--set", "site.vs30=760"])
        .succeeded()
        .says(&["no substitute for the legal map"]);
    let (curves, values) = (desk.table("out/curves.csv"), desk.table("out/design_values.csv"));
    for (place, lon) in [(1, 110.31), (2, 110.91)] {
        for (measure, (name, direction)) in [("ss", 1.1), ("s1", 1.3)].into_iter().enumerate() {
            let median = values[place].number(name) / direction * (1.28155f64 * 0.65).exp();
            let collapses = curves[(2 * place + measure) * 240..][..240].windows(2).map(|pair| {
                let level = (pair[0].number("level") * pair[1].number("level")).sqrt();
                (pair[0].number("annual_rate") - pair[1].number("annual_rate"))
                    * Normal::standard().cdf((level / median).ln() / 0.65)
            });
            assert_near(collapses.sum::<f64>() / 2.0101e-4, 1.0, 0.01);
            assert_near(desk.raster(&format!("out/{name}.tif")).at(lon, -7.95) / values[place].number(name), 1.0, 0.01);
        }
    }
}

#[test]
fn beside_a_fast_fault_the_values_are_capped_at_its_largest_earthquake_or_the_floor() {
    let desk = desk(r#""mmax":7.2,"slip_rate":150"#);
    desk.isoseis(&["run", "job.toml", "-o", "out"]).succeeded();
    let scenario = JOB.split("[hazard]").next().unwrap().replace("400", "760")
        + "[scenario]\nmagnitude = 7.2\nrupture = 'f.geojson'\ntop = 0\npercentiles = [84.13]";
    desk.write("one.toml", scenario).isoseis(&["run", "one.toml", "-o", "one", "--only", "rasters"]).succeeded();
    let at = |layer: &str, lon: f64| desk.raster(&format!("{layer}.tif")).at(lon, -7.95);
    assert_near(at("out/ss", 110.01) / at("one/sa_0.2_p84.13", 110.01), 1.1, 0.005);
    assert_near(at("out/s1", 110.01) / at("one/sa_1.0_p84.13", 110.01), 1.3, 0.005);
    assert_near(at("out/ss", 110.11), 1.5, 1e-6);
    // Class SC.
    assert_near(at("out/sds", 110.11), 2.0 / 3.0 * 1.2 * 1.5, 1e-5);
    assert_eq!([110.01, 110.31].map(|lon| at("out/design_category", lon)), [5.0, 4.0]);
    assert_eq!([110.13, 110.15].map(|lon| at("out/near_fault", lon)), [1.0, 0.0]);
    assert!(
        desk.table("out/design_spectra.csv")
            .iter()
            .any(|own| (own.number("sa") / at("out/sds", 110.01) - 1.0).abs() < 0.001)
    );
}

#[test]
fn the_near_fault_zone_follows_the_faults_magnitude_and_slip() {
    for (attributes, expected) in [
        (r#""mmax":7,"mmin":6.5,"slip_rate":1"#, [1.0, 1.0]),
        (r#""mmax":6.9,"slip_rate":1"#, [1.0, 0.0]),
        (r#""mmax":7,"slip_rate":0.8"#, [0.0, 0.0]),
        (r#""mmax":7,"slip_rate":5,"top":11"#, [0.0, 0.0]),
    ] {
        let desk = desk(attributes);
        desk.run(JOB, "out").succeeded();
        assert_eq!(
            [110.09, 110.11].map(|lon| desk.raster("out/near_fault.tif").at(lon, -7.95)),
            expected,
            "{attributes}"
        );
    }
}

#[test]
fn what_cannot_be_risk_targeted_is_refused() {
    let desk = desk(r#""mmax":7,"slip_rate":1"#);
    desk.run(&format!("{JOB}code = 'asce-7-10'"), "out").refused(&["not built in"]);
    desk.run(&JOB.replace("'SA(0.2)', ", ""), "out").refused(&["need both"]);
    desk.run(&JOB.replace("risk_targeted = true", "beta = 0.6"), "out").refused(&["goes with `risk_targeted`"]);
    let scenario = JOB.replace(
        "[hazard]\nsources = 'f.geojson'\nreturn_periods = [2475]",
        "[scenario]\nmagnitude = 6\nlon = 110\nlat = -8\ndepth = 9",
    );
    desk.run(&scenario, "out").refused(&["need hazard curves"]);
}

#[test]
fn a_job_chooses_its_relation_from_slope_to_vs30() {
    let desk = Desk::new();
    desk.write_raster("dem.tif", Some(4326), [110.0, 1.0 / 120.0, 0.0, 0.1, 0.0, -1.0 / 120.0], (24, 24), |_, lat| {
        (500.0 + 0.004 * 111_195.0 * lat) as f32
    });
    let job = "[grid]\nbounds = [110.05, -0.05, 110.15, 0.05]\ncell = 0.05\n[models]\ncrust = 'BooreEtAl2014'\n\
        [scenario]\nmagnitude = 6\nlon = 110\nlat = 0\ndepth = 9\n[site]\ndem = 'dem.tif'\n";
    for (key, vs30) in [("", 272.4), ("relation = 'allen2009'", 246.9), ("relation = 'stable'", 300.0)] {
        desk.run(&format!("{job}{key}"), "out").succeeded();
        assert_near(desk.raster("out/vs30.tif").at(110.07, 0.02), vs30, 0.2);
    }
}
