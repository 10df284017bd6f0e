//! Scenarios with stations, and ruptures in their other forms. The inputs are synthetic. Right values are those that
//! OpenQuake 3.26 gives for them, with one measure at a time.

use super::{nrml, run, set};
use crate::support::{Desk, assert_near};

const JOB: &str = "[general]
calculation_mode = scenario
intensity_measure_types = PGA, SA(1.0)
maximum_distance = 300
site_model_file = towns.csv ground.csv
gsim_logic_tree_file = models.xml
rupture_dict = {'lon': 110.1, 'lat': -7.8, 'dep': 10, 'mag': 6.5, 'rake': 90, 'dip': 45}
";
const HEADER: &str = "custom_site_id,lon,lat,vs30,vs30measured,z1pt0,z2pt5\n";
const TOWNS: &str = "west,110.0,-7.8,300,0,450,1.8
above,110.12,-7.8,500,0,230,1
east,110.4,-7.7,400,0,350,1.2
far,111.2,-7.2,700,0,60,0.7
";
const GROUND: &str = "a,110.05,-7.75,250,1,490,2.1
b,110.3,-7.8,600,1,120,0.8
c,110.5,-7.6,350,1,410,1.5
d,111.3,-7.1,450,1,290,1.1
";
/// The last is wild, and their own Vs30 is not to be used.
const STATIONS: &str = "STATION_ID,LONGITUDE,LATITUDE,PGA_VALUE,PGA_LN_SIGMA,SA(1.0)_VALUE,SA(1.0)_LN_SIGMA,VS30
A,110.05,-7.75,0.45,0,0.5,0,900
B,110.3,-7.8,0.11,0,0.08,0,900
C,110.5,-7.6,0.09,0,0.06,0,900
D,111.3,-7.1,0.4,0,0.3,0,900
";
const WITH_STATIONS: &str = "station_data_file=stations.csv";
const UNCONDITIONED: [f64; 4] = [0.35129, 0.44113, 0.11006, 0.013963];
const CONDITIONED: [f64; 4] = [0.42818, 0.50330, 0.12545, 0.055701];

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("job.ini", JOB).write("stations.csv", STATIONS).write("models.xml", models(""));
    desk.write("towns.csv", format!("{HEADER}{TOWNS}")).write("ground.csv", format!("{HEADER}{GROUND}"));
    desk
}

fn of_region(region: &str, branches: &[(f64, &str)]) -> String {
    set(&format!(r#"uncertaintyType="gmpeModel" applyToTectonicRegionType="{region}""#), branches)
}

fn models(before: &str) -> String {
    let crust = of_region("Active Shallow Crust", &[(0.7, "ChiouYoungs2014"), (0.3, "AkkarEtAlRjb2014")]);
    nrml(&format!("<logicTree>{before}{crust}</logicTree>"))
}

fn column(desk: &Desk, out: &str, layer: &str) -> Vec<f64> {
    desk.table(&format!("{out}/locations.csv")).iter().map(|row| row.number(layer)).collect()
}

/// At the towns, in the last run.
#[track_caller]
fn assert_towns(desk: &Desk, layer: &str, right: [f64; 4]) {
    let got = column(desk, "out", layer);
    right.iter().enumerate().for_each(|(at, right)| assert_near(got[at], *right, 0.001 * right));
}

#[test]
fn stations_condition_each_model_as_in_openquake() {
    let desk = desk();
    run(&desk, "out", &[]).succeeded();
    assert_towns(&desk, "pga", UNCONDITIONED);
    run(&desk, "out", &[WITH_STATIONS]).succeeded().says(&["outliers of PGA", "(D)"]);
    assert_towns(&desk, "pga", CONDITIONED);
    assert_towns(&desk, "sa_1.0", [0.43043, 0.34845, 0.11216, 0.026771]);
    assert_near(column(&desk, "out", "pga")[4], 0.45, 1e-4);
    assert!(column(&desk, "out", "pga_sigma")[4] < 0.01 && column(&desk, "out", "pga_sigma")[0] > 0.3);

    run(&desk, "out", &[WITH_STATIONS, "ground_motion_correlation_params={'vs30_clustering': False}"]).succeeded();
    assert_towns(&desk, "pga", [0.51002, 0.66679, 0.16767, 0.021877]);
    run(&desk, "out", &[WITH_STATIONS, "maximum_distance_stations=100"]).succeeded().says(&["left out: 1 of 4"]);
    assert_towns(&desk, "pga", [0.35500, 0.42257, 0.10386, 0.013728]);
    run(&desk, "out", &[WITH_STATIONS, "maximum_distance_stations=0.5"]).succeeded().says(&["the models' alone"]);
    assert_towns(&desk, "pga", UNCONDITIONED);
    run(&desk, "out", &[WITH_STATIONS, "scenario.outliers=drop"]).succeeded().says(&["are dropped: 1 (D)"]);
}

#[test]
fn a_conditioned_job_converts_to_one_that_gives_the_same() {
    let desk = desk();
    desk.isoseis(&["convert", "job.ini", "-o", "new", "--set", WITH_STATIONS]).succeeded();
    desk.isoseis(&["run", "new/job.toml", "-o", "out", "--only", "rasters"]).succeeded();
    assert_towns(&desk, "pga", CONDITIONED);
    desk.isoseis(&["check", "new/job.toml", "--set", "scenario.outliers=drop"]).refused(&["drops no outliers"]);
}

#[test]
fn where_conditioning_is_not_openquakes_the_run_says_so() {
    let desk = desk();
    let ran = run(&desk, "out", &[WITH_STATIONS, "intensity_measure_types=PGA, SA(0.3)"]).succeeded();
    assert!(!ran.says(&["no correlation between measures", "differ: SA(0.3)"]).stderr.contains("its own sigma"));
    desk.write("stations.csv", STATIONS.replace("0.09,0,", "0.09,0.8,"));
    run(&desk, "out", &[WITH_STATIONS]).succeeded().says(&["its own sigma"]);
    assert!(column(&desk, "out", "pga")[6] > 0.1);
    run(&desk, "out", &[WITH_STATIONS, "ground_motion_correlation_model=HM2018"])
        .refused(&["correlation model HM2018"]);
    desk.write("stations.csv", STATIONS.replace("0.11,", "0.0,"));
    run(&desk, "out", &[WITH_STATIONS]).refused(&["stations.csv:3", "is no recording"]);
}

#[test]
fn each_measure_has_its_own_weights_in_scenarios_and_catalogues() {
    let desk = desk();
    desk.write("events.csv", "date,lon,lat,depth,mw\n2012-04-15,110.1,-7.8,10,6.0\n2018-12-31,110.5,-7.6,15,5.5\n");
    let event = "[scenario]\nlon = 110.1\nlat = -7.8\ndepth = 10\nmagnitude = 6\n";
    let observed = format!("{event}observations = 'stations.csv'\nconditioning = 'plain'");
    for source in [event, &observed, "[catalogue]\nfile = 'events.csv'"] {
        let with = |models: &str| {
            let grid = "[grid]\nbounds = [110, -8, 110.5, -7.5]\ncell = 0.25\n[output]\nproducts = 'rasters'";
            let head = format!("measures = ['PGA', 'SA(1.0)']\n{grid}\n[locations]\nfile = 'towns.csv'");
            desk.run(&format!("{head}\n[models]\ncrust = {models}\n{source}"), "out").succeeded();
            ["pga", "sa_1.0"].map(|layer| <[f64; 4]>::try_from(column(&desk, "out", layer)).unwrap())
        };
        let ([pga, _], [_, sa]) = (with("{ ChiouYoungs2014 = 0.7, BooreEtAl2014 = 0.3 }"), with("'BooreEtAl2014'"));
        with("{ ChiouYoungs2014 = { default = 0, PGA = 0.7 }, BooreEtAl2014 = { default = 1, PGA = 0.3 } }");
        assert_towns(&desk, "pga", pga);
        assert_towns(&desk, "sa_1.0", sa);
    }
}

#[test]
fn minimum_distance_raises_every_distance() {
    let desk = desk();
    run(&desk, "out", &["minimum_distance=15"]).succeeded().says(&["hanging wall"]);
    assert_towns(&desk, "pga", [0.23200, 0.21080, 0.11006, 0.013963]);
}

#[test]
fn a_rupture_dict_may_have_its_own_scaling_and_shape() {
    let desk = desk();
    let with = |more: &str| run(desk.write("job.ini", JOB.replace("45}", &format!("45, {more}}}"))), "out", &[]);
    with("'msr': 'Leonard2014_Interplate', 'aspect_ratio': 4").succeeded();
    assert_towns(&desk, "pga", [0.33165, 0.43312, 0.10922, 0.014593]);
    with("'aspect_ratio': 4").succeeded().says(&["only beside 'msr'"]);
    assert_towns(&desk, "pga", UNCONDITIONED);
    with("'msr': 'WC1994', 'aspect_ratio': 0.1").succeeded().says(&["out of the ground"]);
    with("'msr': 'WC1994', 'aspect_ratio': -1").refused(&["job.ini:7", "aspect_ratio"]);
    with("'msr': 'Ours', 'ztor': 1").refused(&["the scaling relation Ours", "'ztor' in rupture_dict"]);
}

#[test]
fn keep_trt_chooses_among_the_regions_of_the_tree() {
    let desk = desk();
    desk.write("models.xml", models(&of_region("Volcanic", &[(1.0, "OfNoSource2001")])));
    run(&desk, "out", &[]).refused(&["several regions"]);
    for choice in ["keep_trt=Active Shallow Crust", "discard_trts=Volcanic"] {
        run(&desk, "out", &[choice]).succeeded();
        assert_towns(&desk, "pga", UNCONDITIONED);
    }
    run(&desk, "out", &["keep_trt=Volcanic", "tectonic_region_type=Active Shallow Crust"])
        .refused(&["leaves no models"]);
}

/// A plane that dips east, as so many rows and columns of points.
fn mesh(rows: usize, columns: usize) -> String {
    let of = |value: &dyn Fn(f64, f64) -> f64| {
        let row =
            |row| (0..columns).map(move |at| value(row as f64 / (rows - 1) as f64, at as f64 / (columns - 1) as f64));
        (0..rows).map(|at| row(at).collect::<Vec<_>>()).collect::<Vec<_>>()
    };
    format!(
        "[{:?}]",
        [of(&|down, _| 110.05 + 0.1 * down), of(&|_, along| -7.9 + 0.2 * along), of(&|down, _| 4.0 + 11.0 * down)]
    )
}

fn ruptures(meshes: &[&str]) -> String {
    let row = |(seed, mesh)| {
        format!("{seed},6.5,90,110.1,-7.8,9.5,1,Active Shallow Crust,Rupture Surface,\"{mesh}\",\"{{}}\"\n")
    };
    let rows: String = meshes.iter().enumerate().map(row).collect();
    format!(
        "#,,,,,,,,,,\"trts=['Active Shallow Crust']\"\nseed,mag,rake,lon,lat,dep,multiplicity,trt,kind,mesh,extra\n{rows}"
    )
}

#[test]
fn a_rupture_in_a_table_is_that_of_its_nrml_twin() {
    let desk = desk();
    let plane = r#"<topLeft lon="110.05" lat="-7.9" depth="4"/><topRight lon="110.05" lat="-7.7" depth="4"/>
        <bottomLeft lon="110.15" lat="-7.9" depth="15"/><bottomRight lon="110.15" lat="-7.7" depth="15"/>"#;
    let event = r#"<magnitude>6.5</magnitude><rake>90</rake><hypocenter lon="110.1" lat="-7.8" depth="9.5"/>"#;
    let twin = format!("<singlePlaneRupture>{event}<planarSurface>{plane}</planarSurface></singlePlaneRupture>");
    run(desk.write("twin.xml", nrml(&twin)), "twin", &["rupture_dict=", "rupture_model_file=twin.xml"]).succeeded();
    let right: [f64; 4] = column(&desk, "twin", "pga")[..4].try_into().unwrap();
    // The table's own region chooses the models.
    desk.write("models.xml", models(&of_region("Volcanic", &[(1.0, "OfNoSource2001")])));
    let with = |meshes: &[&str], more: &[&str]| {
        let sets = [&["rupture_dict=", "rupture_model_file=table.csv"], more].concat();
        run(desk.write("table.csv", ruptures(meshes)), "out", &sets)
    };
    let corners = "[[[[110.05, 110.05, 110.15, 110.15]], [[-7.9, -7.7, -7.9, -7.7]], [[4, 4, 15, 15]]]]";
    let padded = "[[[[110.05, 110.05, NaN], [110.15, 110.15, NaN]], [[-7.9, -7.7, NaN], [-7.9, -7.7, NaN]], [[4, 4, NaN], [15, 15, NaN]]]]";
    for own in [corners, padded, &mesh(3, 5)] {
        with(&[own], &[]).succeeded();
        assert_towns(&desk, "pga", right);
    }
    with(&[&mesh(60, 100)], &[]).succeeded().says(&["of the 6000 points of the rupture, 1581 are used"]);
    assert_towns(&desk, "pga", right);

    let other = corners.replace("110.", "111.");
    with(&[&other, corners], &[]).refused(&["2 ruptures", "scenario.where.seed"]);
    with(&[&other, corners], &["scenario.where.seed=1"]).succeeded();
    assert_towns(&desk, "pga", right);
    for (mesh, fault) in [
        (corners.replace(", 15]", "]"), "is not a list of meshes"),
        (corners.replace("-7.7", "-97.7"), "not in the Earth"),
        (mesh(3, 5).replacen("110.05", "NaN", 1), "has gaps"),
        ("[]".into(), "has no area"),
        ("[[[], [], []]]".into(), "has no area"),
    ] {
        with(&[&mesh], &[]).refused(&["table.csv:3", fault]);
    }
    with(&[], &[]).refused(&["table.csv", "no rows"]);
    for (table, fault) in [("", "is empty"), ("lon,lat\n110,-7\n", "`mag`")] {
        let sets = ["rupture_dict=", "rupture_model_file=table.csv"];
        run(desk.write("table.csv", table), "out", &sets).refused(&["table.csv", fault]);
    }
}

#[test]
fn another_mode_is_refused_with_all_that_would_be_refused_next() {
    let desk = desk();
    desk.write("models.xml", models("").replace("AkkarEtAlRjb2014", "Nobody2020"));
    let sets = ["calculation_mode=scenario_damage", "sites=110 -7.8 3", "intensity_measure_types=IA", WITH_STATIONS];
    let ran = run(&desk, "out", &sets);
    assert!(!ran.stderr.contains("the setting station_data_file"), "{}", ran.stderr);
    ran.refused(&[
        "scenario_damage",
        "the model Nobody2020",
        "the measure IA",
        "a depth or a height",
        "calculation_mode=scenario ",
    ]);
    // An error in one part does not hide what is refused in another.
    run(&desk, "out", &["site_model_file=none.csv"]).refused(&["the model Nobody2020", "there is no file none.csv"]);
}
