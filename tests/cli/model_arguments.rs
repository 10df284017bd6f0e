//! Models with arguments and wrappers, in jobs, in logic trees and in `predict`.

use crate::models::scenario;
use crate::support::{Desk, assert_near, repository, rows};

const SLAB: &str = "[locations]\npoints = [[110.5, -7.7]]\nonly = true\n\
    [scenario]\nmagnitude = 6.4\nlon = 110.4\nlat = -7.9\ndepth = 90\nregion = \"slab\"\n";

fn job(models: &str, site: &str) -> String {
    format!("measures = [\"SA(1.0)\"]\n[site]\nvs30 = 300\n{site}\n[models]\nslab = {models}\n{SLAB}")
}

fn level(desk: &Desk, models: &str, site: &str) -> f64 {
    desk.run(&job(models, site), "out").succeeded();
    desk.table("out/locations.csv")[0].number("sa_1.0")
}

/// At the job's own site, 24.8 km from the epicentre.
fn predicted(desk: &Desk, model: &[&str], more: [&str; 2]) -> f64 {
    let [headers, cells] = more;
    desk.write(
        "t.csv",
        format!("measure,mag,ztor,hypo_depth,rrup,rhypo,vs30{headers}\nSA(1),6.4,90,90,93.3,93.3,300{cells}\n"),
    );
    rows(&desk.isoseis(&[&["predict"], model, &["t.csv"]].concat()).succeeded().stdout)[0].number("median")
}

#[test]
fn a_job_and_predict_take_the_same_arguments() {
    let desk = Desk::new();
    let of = |model: &[&str]| predicted(&desk, model, ["", ""]);
    let japan = of(&["KuehnEtAl2020SSlab", "--argument", "region=JPN", "--argument", "sigma_mu_epsilon=1"]);
    assert_eq!(japan, of(&["KuehnEtAl2020SSlab(region=jpn, sigma_mu_epsilon=1)"]));
    let global = of(&["KuehnEtAl2020SSlab"]);
    assert!((japan / global).ln().abs() > 0.1);
    let own = r#"name = "KuehnEtAl2020SSlab", region = "JPN", sigma_mu_epsilon = 1"#;
    assert_near(level(&desk, &format!("{{ {own} }}"), "") / japan, 1.0, 0.005);
    let both = format!(r#"[{{ {own}, weight = 0.25 }}, {{ name = "KuehnEtAl2020SSlab", weight = 0.75 }}]"#);
    assert_near(level(&desk, &both, "") / (japan.powf(0.25) * global.powf(0.75)), 1.0, 0.005);
    desk.write("job.toml", job(&both, "").replace("only = true", "[grid]\ncell = 0.1"));
    desk.isoseis(&["run", "job.toml", "-o", "map"]).succeeded();
    assert!(desk.read("map/report.html").contains("KuehnEtAl2020SSlab(region=JPN, sigma_mu_epsilon=1)"));
}

#[test]
fn a_basin_that_is_not_given_is_the_regions_own() {
    let (desk, japan) = (Desk::new(), r#"{ name = "KuehnEtAl2020SSlab", region = "JPN" }"#);
    let own = level(&desk, japan, "");
    assert_eq!(own, level(&desk, japan, "basin = \"model\""));
    assert!(level(&desk, japan, "basin = \"california\"") > 1.05 * own);
}

#[test]
fn the_distance_from_the_volcanic_front_is_given_or_warned_of() {
    let desk = Desk::new();
    let tapered = r#"{ name = "BCHydroESHM20SSlab", faba_taper_model = "SFunc", a = -100, b = 100 }"#;
    desk.run(&job(tapered, ""), "out").succeeded().says(&["reads `xvf`", "far in front"]);
    let [fore, middle, back] = ["", "xvf = 0", "backarc = true"].map(|site| level(&desk, tapered, site));
    assert!(back < 0.99 * middle && middle < 0.99 * fore, "{back} {middle} {fore}");
    desk.write("sites.csv", "lon,lat,vs30,xvf,region\n110.5,-7.7,300,0,Bantul\n111,-7,300,-80,Pati\n");
    desk.run(&job(tapered, "").replace("vs30 = 300", "vs30 = \"sites.csv\""), "out").succeeded();
    assert_near(desk.table("out/locations.csv")[0].number("sa_1.0") / middle, 1.0, 1e-4);
}

#[test]
fn a_model_of_slope_and_geology_needs_the_slope() {
    let (desk, model) = (Desk::new(), "KothaEtAl2020ESHM20SlopeGeology");
    desk.run(&scenario(model, ""), "out").refused(&["needs `slope`"]);
    desk.run(&scenario(model, "[site]\nslope = 0.01\ngeology = \"Holocene\"\nregion = 2"), "number").succeeded();
    desk.write(
        "sites.csv",
        "lon,lat,vs30,slope,geology,region\n110,-8,300,0.01,HOLOCENE,2\n111,-7,300,0.01,HOLOCENE,2\n",
    );
    desk.run(&scenario(model, "[site]\nvs30 = \"sites.csv\""), "table").succeeded();
    desk.raster("table/pga.tif").assert_like(&desk.raster("number/pga.tif"), 1e-4);
    desk.write("sites.csv", "lon,lat,vs30,slope,geology\n110,-8,300,0.01,Quaternary\n");
    desk.run(&scenario(model, "[site]\nvs30 = \"sites.csv\""), "out").refused(&[
        "sites.csv:2",
        "is not an era",
        "HOLOCENE",
    ]);
}

#[test]
fn a_wrapper_serves_a_formula_too() {
    let desk = Desk::new();
    let formula = "[formulas.Mine]\nmedian = \"M / (Rrup + 500)\"\nunit = \"g\"\nsigma = 0.5\n[site]\nvs30 = 300\n";
    let wrapped = scenario("Mine", formula).replace("\"Mine\"", r#"{ name = "NRCan15SiteTerm", gmpe_name = "Mine" }"#);
    desk.run(&scenario("Mine", formula), "rock").succeeded();
    desk.run(&wrapped, "soil").succeeded().says(&["for rock of 760 m/s"]);
    // Boore and Atkinson's term for PGA, where the soil is linear.
    let factor = (-0.36 * (300f64 / 760.0).ln() - 0.14 * 0.6f64.ln()).exp();
    assert_near(
        desk.raster("soil/pga.tif").at(110.4, -7.9) / desk.raster("rock/pga.tif").at(110.4, -7.9),
        factor,
        1e-4,
    );
}

#[test]
fn components_are_converted_for_a_whole_job() {
    let (desk, convert) =
        (Desk::new(), |job: String| job.replace("[models]", "[models]\nhoriz_comp_to_geom_mean = true"));
    desk.run(&scenario("BooreEtAl2014", ""), "own").succeeded();
    desk.run(&convert(scenario("BooreEtAl2014", "")), "mean").succeeded();
    assert_near(desk.raster("own/pga.tif").at(110.4, -7.9) / desk.raster("mean/pga.tif").at(110.4, -7.9), 1.009, 1e-5);
    desk.run(&convert(scenario("FukushimaTanaka1990", "")), "out").succeeded().says(&["cannot be converted"]);
}

#[test]
fn bad_arguments_are_refused_with_their_line() {
    for (models, said) in [
        (r#"{ name = "KuehnEtAl2020SSlab", regoin = "JPN" }"#, &["job.toml:6", "did you mean `region`"][..]),
        (r#"{ name = "KuehnEtAl2020SSlab", region = "IDN" }"#, &["cannot be `IDN`", "JPN"]),
        (r#"{ name = "KuehnEtAl2020SSlab", region = ["JPN"] }"#, &["cannot be"]),
        (r#"{ name = "YoungsEtAl1997SSlab", region = "JPN" }"#, &["it takes none"]),
        (r#"[{ name = "YoungsEtAl1997SSlab", weight = 1 }, "ZhaoEtAl2006SSlab"]"#, &["only some models"]),
        (r#"[{ name = "YoungsEtAl1997SSlab", weight = 0.5 }]"#, &["add up to 0.5"]),
        (r#"[{ weight = 1 }]"#, &["no `name`"]),
        (r#""NRCan15SiteTerm""#, &["no `gmpe_name`"]),
    ] {
        Desk::new().run(&job(models, ""), "out").refused(said);
    }
}

fn openquake(desk: &Desk, branches: &[&str]) {
    std::fs::create_dir_all(desk.path("trees")).unwrap();
    let branch = |(id, model): (usize, &&str)| {
        let weight = 1.0 / branches.len() as f64;
        format!(
            r#"<logicTreeBranch branchID="b{id}"><uncertaintyModel{model}</uncertaintyModel><uncertaintyWeight>{weight}</uncertaintyWeight></logicTreeBranch>"#
        )
    };
    let set = r#"uncertaintyType="gmpeModel" branchSetID="s" applyToTectonicRegionType="Subduction IntraSlab""#;
    let branches: String = branches.iter().enumerate().map(branch).collect();
    desk.write("trees/gmm.xml", format!(r#"<nrml xmlns="http://openquake.org/xmlns/nrml/0.5"><logicTree logicTreeID="t"><logicTreeBranchSet {set}>{branches}</logicTreeBranchSet></logicTree></nrml>"#));
    desk.write(
        "job.ini",
        "[general]\ncalculation_mode = scenario\nsites = 110.5 -7.7\nreference_vs30_value = 300\nintensity_measure_types = SA(1.0)\n\
         gsim_logic_tree_file = trees/gmm.xml\nhoriz_comp_to_geom_mean = true\n\
         rupture_dict = {'lon': 110.4, 'lat': -7.9, 'dep': 90, 'mag': 6.4, 'rake': 0}\n",
    );
}

#[test]
fn a_logic_trees_arguments_run_and_convert() {
    let desk = Desk::new();
    openquake(
        &desk,
        &[
            ">\n [KuehnEtAl2020SSlab]  # Japan\n region = \"JPN\"\n",
            " sigma_mu_epsilon=\"-1\" ergodic=\"False\">AbrahamsonGulerce2020SSlab",
            ">[ModifiableGMPE]\ngmpe.ZhaoEtAl2006SSlab = {}\n[ModifiableGMPE.set_scale_median_vector.scaling_factor]\n\"SA(1.0)\" = 2",
            ">[GMPETable]\ngmpe_table = \"own.hdf5\"",
        ],
    );
    desk.write("trees/own.hdf5", std::fs::read(repository("fixtures/models/tables/synthetic.hdf5")).unwrap());
    desk.isoseis(&["run", "job.ini", "-o", "theirs"]).succeeded();
    let record = desk.read("theirs/run.json");
    assert!(
        ["JPN", "\"ergodic\": false", "scaling_factor", "own.hdf5"].iter().all(|fact| record.contains(fact)),
        "{record}"
    );
    desk.isoseis(&["convert", "job.ini", "-o", "ours"]).succeeded();
    desk.isoseis(&["run", "ours/job.toml", "-o", "again"]).succeeded();
    assert_eq!(desk.read("again/locations.csv"), desk.read("theirs/locations.csv"));
}

#[test]
fn a_logic_trees_unknown_arguments_are_all_named() {
    let desk = Desk::new();
    openquake(&desk, &[">[KuehnEtAl2020SSlab]\nregion = \"IDN\"", ">[ModifiableGMPE]\ngmpe.Nobody2030 = {}"]);
    desk.isoseis(&["check", "job.ini"]).refused(&["gmm.xml:1", "cannot be `IDN`", "Nobody2030"]);
    openquake(&desk, &[">[KuehnEtAl2020SSlab]\nregion = JPN"]);
    desk.isoseis(&["check", "job.ini"]).refused(&["gmm.xml:1", "not valid TOML"]);
}

#[test]
fn a_model_is_shown_with_its_arguments() {
    let shown = |name| Desk::new().isoseis(&["models", name]).succeeded().stdout;
    assert!(shown("KuehnEtAl2020SSlab").contains("sigma_mu_epsilon = -5 … 5 [0]"));
    assert!(
        shown("ModifiableGMPE").contains("set_between_epsilon.epsilon_tau")
            && shown("gmpetable").contains("gmpe_table")
    );
}

#[test]
fn the_manuals_models_work() {
    let (desk, manual) = (Desk::new(), std::fs::read_to_string(repository("docs/models.md")).unwrap());
    let blocks =
        |kind: &str| manual.split(kind).skip(1).filter_map(|rest| rest.split("```").next()).collect::<Vec<_>>();
    desk.write("my-model.csv", blocks("```csv\n")[0]);
    assert_eq!(blocks("```toml").len(), 4);
    let (mixtures, others): (Vec<_>, Vec<_>) = blocks("```toml").into_iter().partition(|own| own.contains("AvgPoe"));
    desk.write("points.csv", "lon,lat,top,bottom,rake,b,mmax,rate\n110.4,-7.9,0,20,0,1,7,0.1\n");
    let hazard = |models: &str| {
        let place = SLAB.split("[scenario]").next().unwrap();
        desk.run(&format!("{models}{place}[hazard]\nsources = \"points.csv\"\n"), "hazard").succeeded();
        desk.table("hazard/locations.csv")[0].number("pga_475y")
    };
    let branches = "[models]\ncrust = { BooreEtAl2014 = 0.6, ChiouYoungs2014 = 0.4 }\n";
    assert_near(hazard(mixtures[0]), hazard(branches), 1e-4);
    desk.run(&format!("{}{}", mixtures[0], SLAB.replace("slab", "crust")), "out").refused(&["serves only in hazard"]);
    for models in others {
        let scenario = if models.contains("slab") { SLAB.into() } else { SLAB.replace("slab", "crust") };
        desk.run(&format!("{models}{scenario}"), "out").succeeded();
        assert!((0.01..0.5).contains(&desk.table("out/locations.csv")[0].number("pga")), "{models}");
    }
}
