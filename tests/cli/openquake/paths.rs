//! The spread of a logic tree, against each of its paths run as a job of its own. All sources are synthetic.

use super::{DEPTHS, GR, SIZE, desk, line, nrml, run, set, sources};
use crate::support::{Desk, assert_near};

const SITES: &str = "sites = 110.1 -7.7, 110.43 -7.9";
const LEVELS: &str = "hazard.levels=[0.01, 0.03, 0.1, 0.2, 0.4]";
const QUANTILES: [f64; 3] = [0.05, 0.5, 0.84];
const CRUST: [(f64, &str); 2] = [(0.7, "ChiouYoungs2014"), (0.3, "BooreAtkinson2008")];
const FILES: [(f64, &str); 2] = [(0.6, "sources.xml"), (0.4, "more.xml")];
const B_VALUES: [(f64, &str); 3] = [(0.2, "-0.2"), (0.5, "0"), (0.3, "0.1")];
const DIPS: [(f64, &str); 2] = [(0.45, "30"), (0.55, "80")];

fn second_fault() -> String {
    let geometry =
        format!("<simpleFaultGeometry>{}<dip>90</dip>{DEPTHS}</simpleFaultGeometry>", line("110 -7.6 110.2 -7.6"));
    format!(r#"<simpleFaultSource id="10">{geometry}{SIZE}{GR}<rake>0</rake></simpleFaultSource>"#)
}

fn write_tree(desk: &Desk, [files, b_values, dips]: [&[(f64, &str)]; 3]) {
    let sets = [
        set(r#"uncertaintyType="sourceModel""#, files),
        set(r#"uncertaintyType="bGRRelative" applyToTectonicRegionType="Active Shallow Crust""#, b_values),
        set(r#"uncertaintyType="simpleFaultDipAbsolute" applyToSources="1""#, dips),
    ];
    desk.write("more.xml", sources(&second_fault()));
    desk.write("tree.xml", nrml(&format!("<logicTree>{}</logicTree>", sets.concat())));
}

fn column(desk: &Desk, file: &str, name: &str) -> Vec<f64> {
    desk.table(file).iter().map(|row| row.number(name)).collect()
}

fn chances(rates: Vec<f64>) -> Vec<f64> {
    rates.into_iter().map(|rate| -(-50.0 * rate).exp_m1()).collect()
}

/// Of weights and values.
fn quantile(mut all: Vec<(f64, f64)>, share: f64) -> f64 {
    all.sort_by(|a, b| a.1.total_cmp(&b.1));
    let (mut sum, mut before) = (0.0, all[0].1);
    for (weight, value) in all {
        if sum + weight >= share {
            return before + (value - before) * (share - sum) / weight;
        }
        (sum, before) = (sum + weight, value);
    }
    before
}

#[test]
fn quantiles_and_both_means_are_those_of_the_paths_run_one_by_one() {
    let (desk, mut paths) = (desk(SITES), Vec::new());
    for at in 0..24 {
        let [model, file, b, dip] = [CRUST[at % 2], FILES[at / 2 % 2], B_VALUES[at / 4 % 3], DIPS[at / 12]];
        write_tree(&desk, [&[(1.0, file.1)], &[(1.0, b.1)], &[(1.0, dip.1)]]);
        run(&desk, "one", &[LEVELS, &format!("models.crust={}", model.1)]).succeeded();
        paths.push((model.0 * file.0 * b.0 * dip.0, column(&desk, "one/curves.csv", "annual_rate")));
    }
    write_tree(&desk, [&FILES, &B_VALUES, &DIPS]);
    run(&desk, "rates", &[LEVELS, "use_rates=true"]).succeeded();
    run(&desk, "all", &[LEVELS, "quantiles=0.05 0.5 0.84"]).succeeded();
    assert!(desk.read("all/run.json").contains(r#""paths": 24"#));
    let (rates, mean) =
        (column(&desk, "rates/curves.csv", "annual_rate"), column(&desk, "all/curves.csv", "annual_rate"));
    let quantiles = chances(column(&desk, "all/curves_quantiles.csv", "annual_rate"));
    assert!(mean[0] < 0.99 * rates[0], "the two means must differ for this to be a test");
    for (at, mean) in chances(mean).into_iter().enumerate() {
        assert_near(rates[at] / paths.iter().map(|(weight, own)| weight * own[at]).sum::<f64>(), 1.0, 0.01);
        let each: Vec<_> = paths.iter().map(|(weight, own)| (*weight, chances(own.clone())[at])).collect();
        assert_near(mean / each.iter().map(|(weight, own)| weight * own).sum::<f64>(), 1.0, 0.01);
        for (number, share) in QUANTILES.into_iter().enumerate() {
            assert_near(quantiles[(at / 5 * 3 + number) * 5 + at % 5] / quantile(each.clone(), share), 1.0, 0.015);
        }
    }
}

#[test]
fn a_quantiles_level_lies_on_its_curve_with_or_without_scatter() {
    let desk = desk("sites = 110.1 -7.7");
    write_tree(&desk, [&FILES, &B_VALUES, &DIPS]);
    for (more, share) in [("hazard.exact=false", 0.01), ("hazard.exact=true", 0.01), ("truncation_level=0.5", 0.03)] {
        run(&desk, "map", &["quantiles=0.16", more]).succeeded();
        let levels = ["pga_475y", "pga_475y_q16"].map(|layer| column(&desk, "map/locations.csv", layer)[0]);
        assert!(levels[1] < 0.95 * levels[0]);
        run(&desk, "curve", &["quantiles=0.16", more, &format!("hazard.levels={levels:?}")]).succeeded();
        assert_near(chances(column(&desk, "curve/curves.csv", "annual_rate"))[1] / 0.1, 1.0, share);
        assert_near(chances(column(&desk, "curve/curves_quantiles.csv", "annual_rate"))[0] / 0.1, 1.0, share);
    }
}

#[test]
fn a_map_of_quantiles_from_tables_and_a_lattice_is_near_the_strict_sum() {
    let desk = desk("region = 109.9 -8.2, 110.7 -8.2, 110.7 -7.4, 109.9 -7.4\nregion_grid_spacing = 1");
    let area = sources("").replace("<arbitraryMFD>", "<!--").replace("</arbitraryMFD>", &format!("-->{GR}"));
    desk.write("sources.xml", area);
    let sets = [
        set(r#"uncertaintyType="sourceModel""#, &[(1.0, "sources.xml")]),
        set(r#"uncertaintyType="maxMagGRRelative""#, &[(0.3, "-0.5"), (0.4, "0"), (0.3, "0.5")]),
    ];
    desk.write("tree.xml", nrml(&format!("<logicTree>{}</logicTree>", sets.concat())));
    let places: Vec<[f64; 2]> =
        (0..30).map(|at| [109.905 + 0.13 * f64::from(at % 6), -8.195 + 0.17 * f64::from(at / 6)]).collect();
    let grid = ["grid.cell=0.01", "grid.bounds=[109.9, -8.2, 110.7, -7.4]", "quantiles=0.16 0.84"];
    let more =
        [r#"models.other.stable_crust=["ToroEtAl2002", "Campbell2003"]"#, &format!("locations.points={places:?}")];
    run(&desk, "out", &[&grid[..], &more].concat()).succeeded();
    assert!(desk.read("out/run.json").contains("quantile_error"));
    for (layer, share) in [("pga_475y", 0.01), ("pga_475y_q16", 0.03), ("pga_2475y_q84", 0.03)] {
        let raster = desk.raster(&format!("out/{layer}.tif"));
        for ([lon, lat], strict) in places.iter().zip(column(&desk, "out/locations.csv", layer)) {
            assert_near(raster.at(*lon, *lat) / strict, 1.0, share);
        }
    }
}

#[test]
fn a_fine_map_of_few_unlike_paths_with_near_and_far_faults_is_near_the_strict_sum() {
    let desk = Desk::new();
    let fault = |lon: f64, more: &'static str| (more, "LineString", format!("[[{lon}, -8.4], [{lon}, -7.4]]"));
    let faults = [
        fault(110.2, r#""dip": 60, "bottom": 18, "b": 1, "mmax": 6.8, "slip_rate": 2"#),
        fault(111.3, r#""dip": 20, "bottom": 40, "b": 1, "mmax": 8, "slip_rate": 30, "region": "interface""#),
    ];
    desk.write("faults.geojson", crate::support::layer(&faults));
    let places: Vec<[f64; 2]> =
        (0..64).map(|at| [110.0025 + 0.065 * f64::from(at % 8), -7.9975 + 0.065 * f64::from(at / 8)]).collect();
    let job = format!(
        "[grid]\nbounds = [110, -8, 110.5, -7.5]\ncell = 0.005\n[locations]\npoints = {places:?}\n[models]\n\
         crust = {{ BooreEtAl2014 = 0.6, ChiouYoungs2014 = 0.3, ZhaoEtAl2006Asc = 0.1 }}\n\
         interface = {{ AbrahamsonEtAl2015SInter = 0.7, ZhaoEtAl2006SInter = 0.3 }}\n\
         [hazard]\nsources = 'faults.geojson'\nquantiles = [0.16, 0.5, 0.84]\n"
    );
    desk.write("job.toml", job).isoseis(&["run", "job.toml", "-o", "out"]).succeeded();
    for layer in ["pga_475y_q16", "pga_475y_q50", "pga_475y_q84", "pga_2475y_q16", "pga_2475y_q50", "pga_2475y_q84"] {
        let raster = desk.raster(&format!("out/{layer}.tif"));
        for ([lon, lat], strict) in places.iter().zip(column(&desk, "out/locations.csv", layer)) {
            assert_near(raster.at(*lon, *lat) / strict, 1.0, 0.03);
        }
    }
}

#[test]
fn a_sample_of_many_paths_gives_the_quantiles_of_them_all() {
    let desk = desk("sites = 110.1 -7.7");
    // Each fault is there with the chance of a half, so the number that a path has is binomial.
    let mut sets = vec![set(r#"uncertaintyType="sourceModel""#, &[(1.0, "faults.xml")])];
    let faults: String = (0..20).map(|at| second_fault().replace(r#"id="10""#, &format!(r#"id="f{at}""#))).collect();
    let group = format!(r#"<sourceGroup tectonicRegion="Active Shallow Crust">{faults}</sourceGroup>"#);
    desk.write("faults.xml", nrml(&format!("<sourceModel>{group}</sourceModel>")));
    let either =
        |at| set(&format!(r#"uncertaintyType="abGRAbsolute" applyToSources="f{at}""#), &[(0.5, "-9 1"), (0.5, "2 1")]);
    sets.extend((0..20).map(either));
    desk.write("tree.xml", nrml(&format!("<logicTree>{}</logicTree>", sets.concat())));
    let sets = ["quantiles=0.2 0.5 0.91", "use_rates=true", "models.crust=BooreEtAl2014", "hazard.levels=[0.05]"];
    ["one", "other"].iter().for_each(|out| _ = run(&desk, out, &sets).succeeded());
    assert!(desk.read("one/run.json").contains(r#""sampled": true"#));
    assert_eq!(desk.read("one/curves_quantiles.csv"), desk.read("other/curves_quantiles.csv"));
    let mean = column(&desk, "one/curves.csv", "annual_rate")[0];
    for (rate, faults) in column(&desk, "one/curves_quantiles.csv", "annual_rate").into_iter().zip([8.0, 10.0, 13.0]) {
        assert_near(rate / mean, faults / 10.0, 0.002);
    }
}

#[test]
fn a_toml_job_has_quantiles_too_and_is_told_of_a_tree_with_one_path() {
    let desk = Desk::new();
    let job = format!("{}quantiles = [0.05, 0.975]\n[locations]\npoints = [[110.1, -7.7]]\n", super::TWIN);
    desk.write("sources.geojson", super::LAYER).write("job.toml", &job);
    desk.isoseis(&["run", "job.toml", "-o", "out"]).succeeded();
    let at = |layer: &str| desk.raster(&format!("out/pga_475y{layer}.tif")).at(110.1, -7.7);
    assert!(at("_q05") < at("") && at("") < at("_q97.5"));
    assert!(desk.read("out/report.html").contains("quantiles 0.05 to 0.975"));
    let alone = job.replace("{ ChiouYoungs2014 = 0.7, BooreAtkinson2008 = 0.3 }", "\"ChiouYoungs2014\"");
    desk.run(&alone, "alone").succeeded().says(&["only one path"]);
    desk.raster("alone/pga_475y_q05.tif").assert_like(&desk.raster("alone/pga_475y.tif"), 1e-6);
    desk.run(&job.replace("0.975", "84"), "wrong").refused(&["quantile"]);
}

#[test]
fn weights_may_differ_by_measure_and_a_model_may_lack_one_that_it_has_no_weight_for() {
    let desk = desk(SITES);
    let branch = |model: &str, [usual, own]: [f64; 2]| {
        let weights = format!(
            r#"<uncertaintyWeight>{usual}</uncertaintyWeight><uncertaintyWeight imt="SA(7)">{own}</uncertaintyWeight>"#
        );
        format!("<logicTreeBranch><uncertaintyModel>{model}</uncertaintyModel>{weights}</logicTreeBranch>")
    };
    let write = |own: f64| {
        let branches = branch("BooreEtAl2014", [0.4, own]) + &branch("SadighEtAl1997", [0.6, 0.0]);
        let head = r#"uncertaintyType="gmpeModel" applyToTectonicRegionType="Active Shallow Crust""#;
        desk.write(
            "models.xml",
            nrml(&format!("<logicTree><logicTreeBranchSet {head}>{branches}</logicTreeBranchSet></logicTree>")),
        );
    };
    let (crust, both) = ("discard_trts=Stable Crust", r#"measures=["PGA", "SA(7.0)"]"#);
    write(1.0);
    run(&desk, "both", &[crust, both, "quantiles=0.5"]).succeeded();
    run(&desk, "long", &[crust, both, "models.crust=BooreEtAl2014"]).succeeded();
    run(&desk, "pga", &[crust, "quantiles=0.5", "models.crust={BooreEtAl2014=0.4, SadighEtAl1997=0.6}"]).succeeded();
    let first = |out: &str, layer: &str| column(&desk, &format!("{out}/locations.csv"), layer)[0];
    for (layer, out, other) in [
        ("sa_7.0_475y", "long", "sa_7.0_475y"),
        ("sa_7.0_475y_q50", "long", "sa_7.0_475y"),
        ("pga_475y", "pga", "pga_475y"),
        ("pga_475y_q50", "pga", "pga_475y_q50"),
    ] {
        assert_near(first("both", layer) / first(out, other), 1.0, 0.003);
    }
    write(0.9);
    run(&desk, "wrong", &[crust, both]).refused(&["for SA(7.0), the weights", "0.9"]);
}

#[test]
fn source_id_and_discard_trts_choose_among_the_sources() {
    let desk = desk(SITES);
    desk.write("sources.xml", sources(&second_fault()));
    let names = |out: &str| -> Vec<bool> {
        let table = desk.read(&format!("{out}/curves_by_source.csv"));
        [",Opak & Oyo,", ",10,PGA", ",2,PGA"].iter().map(|name| table.contains(name)).collect()
    };
    run(&desk, "some", &["source_id=10 2"]).succeeded();
    run(&desk, "start", &["source_id=1"]).succeeded().says(&["starts with", "10"]);
    run(&desk, "region", &["discard_trts=Active Shallow Crust"]).succeeded();
    assert_eq!(
        ["some", "start", "region"].map(names),
        [[false, true, true], [true, true, false], [false, false, true]]
    );
    run(&desk, "none", &["source_id=7"]).refused(&["`7`", "no source has"]);
}
