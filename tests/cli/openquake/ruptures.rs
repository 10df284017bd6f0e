//! Kite surfaces, lists of ruptures, and sources that depend on each other. All the models here are synthetic.

use super::{assert_alike, line, nrml, run, set, simple_plane};
use crate::support::{Desk, Row, assert_near, repository};

const ONE_MODEL: &str = "models.crust=ChiouYoungs2014";

/// With `fixtures/ruptures`, and a logic tree of these files.
fn desk(files: &str) -> Desk {
    let desk = Desk::new();
    for file in std::fs::read_dir(repository("fixtures/ruptures")).unwrap().flatten() {
        desk.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
    }
    plant(&desk, &[(1.0, files)]);
    desk
}

fn plant(desk: &Desk, branches: &[(f64, &str)]) {
    desk.write(
        "tree.xml",
        nrml(&format!("<logicTree>{}</logicTree>", set(r#"uncertaintyType="sourceModel""#, branches))),
    );
}

fn curves(desk: &Desk, sets: &[&str]) -> Vec<Row> {
    std::fs::remove_dir_all(desk.path("out")).ok();
    run(desk, "out", sets).succeeded();
    desk.table("out/curves.csv")
}

fn rates(desk: &Desk, sets: &[&str]) -> Vec<f64> {
    curves(desk, sets).iter().map(|row| row.number("annual_rate")).collect()
}

fn model(attributes: &str, sources: &str) -> String {
    let group = format!(r#"<sourceGroup tectonicRegion="Active Shallow Crust" {attributes}>{sources}</sourceGroup>"#);
    nrml(&format!(r#"<sourceModel investigation_time="50">{group}</sourceModel>"#))
}

fn characteristic(mag: f64, rate: f64, surface: &str) -> String {
    let mfd = format!("<arbitraryMFD><occurRates>{rate}</occurRates><magnitudes>{mag}</magnitudes></arbitraryMFD>");
    format!(
        "<characteristicFaultSource id=\"c:1\">{mfd}<rake>90</rake><surface>{surface}</surface></characteristicFaultSource>"
    )
}

/// Ruptures of the simple plane, from their magnitudes and chances. The hypocentre is as deep as its middle.
fn listed(attributes: &str, ruptures: &[(f64, &str)]) -> String {
    let rupture = |(mag, chances): &(f64, &str)| {
        let own = format!(
            "<magnitude>{mag}</magnitude><rake>90</rake><hypocenter lon=\"110.15\" lat=\"-7.79\" depth=\"8.5\"/>"
        );
        format!("<simpleFaultRupture probs_occur=\"{chances}\">{own}{}</simpleFaultRupture>", simple_plane())
    };
    let all: String = ruptures.iter().map(rupture).collect();
    format!("<nonParametricSeismicSource id=\"n:1\" {attributes}>{all}</nonParametricSeismicSource>")
}

/// The simple plane, with a needless point on one profile.
fn kite(east_first: bool) -> String {
    let mut profiles = ["110 -7.73 2 110 -7.75698 5 110 -7.84691 15", "110.3 -7.73 2 110.3 -7.84691 15"];
    profiles.rotate_left(usize::from(east_first));
    format!("<kiteSurface>{}</kiteSurface>", profiles.map(|own| format!("<profile>{}</profile>", line(own))).concat())
}

#[test]
fn each_kind_gives_the_curves_of_openquake() {
    let desk = desk("");
    let expected = desk.table("expected.csv");
    for rows in expected.chunk_by(|a, b| ["case", "setting"].iter().all(|key| a.0[*key] == b.0[*key])) {
        let (case, setting) = (&rows[0].0["case"], rows[0].0["setting"].as_str());
        plant(&desk, &[(1.0, &format!("{case}.xml sections.xml"))]);
        let got = curves(&desk, &Vec::from_iter(Some(setting).filter(|own| !own.is_empty())));
        for row in rows.iter().filter(|row| row.number("annual_rate") > 1e-4) {
            let is_same =
                |own: &&Row| ["lon", "level"].iter().all(|key| (own.number(key) - row.number(key)).abs() < 1e-4);
            let ratio = got.iter().find(is_same).unwrap().number("annual_rate") / row.number("annual_rate");
            // OpenQuake rounds each surface to its mesh of 0.5 km.
            assert!((ratio - 1.0).abs() < 0.03, "{ratio} times {row:?}");
        }
    }
}

#[test]
fn chances_exclusion_and_clusters_follow_their_closed_forms() {
    let desk = desk("a.xml");
    let (small, large) = (listed("", &[(6.0, "0.2 0.8")]), listed("", &[(7.0, "0.5 0.5")]));
    let at_random = characteristic(6.0, 2.0, &simple_plane()) + &characteristic(7.0, 0.01, &simple_plane());
    let (mutex, cluster) =
        (r#"src_interdep="mutex" srcs_weights="0.4 0.6""#, r#"cluster="true" occurrence_rate="0.01""#);
    let either = listed(r#"rup_weights="0.3 0.7""#, &[(6.0, "0 1"), (7.0, "0.1 0.9")]);
    fn rate(chance: f64) -> f64 {
        -(-chance).ln_1p() / 50.0
    }
    // Each is given the probabilities that a small and a large earthquake exceed.
    type Form = fn(f64, f64) -> f64;
    let cases: [(String, Form); 6] = [
        (model("", &listed("", &[(6.0, "0.1 0.6 0.3"), (7.0, "0.9999 0.0001 0")])), |s, l| {
            rate(0.6 * s + 0.3 * (1.0 - (1.0 - s).powi(2))) + rate(0.0001 * l)
        }),
        (model(&format!("{mutex} grp_probability=\"0.9\""), &(small + &large)), |s, l| {
            rate(0.9 * (0.32 * s + 0.3 * l))
        }),
        (model(mutex, &at_random), |s, l| rate(-0.4 * (-100.0 * s).exp_m1() - 0.6 * (-0.5 * l).exp_m1())),
        (model(r#"rup_interdep="mutex""#, &either), |s, l| rate(0.3 * s + 0.63 * l)),
        (model(cluster, &at_random), |s, l| 0.01 * (1.0 - (1.0 - s) * (1.0 - l))),
        (model(cluster, &at_random.repeat(10)), |s, l| 0.01 * (1.0 - ((1.0 - s) * (1.0 - l)).powi(10))),
    ];
    for truncation in ["truncation_level=99", "truncation_level=2", "truncation_level=0"] {
        let sets = [ONE_MODEL, truncation];
        let poes = |mag| rates(desk.write("a.xml", model("", &characteristic(mag, 1.0, &simple_plane()))), &sets);
        let (small, large) = (poes(6.0), poes(7.0));
        assert!(small.iter().any(|poe| *poe > 0.9) && small.iter().any(|poe| *poe < 0.01));
        for (number, (sources, form)) in cases.iter().enumerate() {
            for (at, got) in rates(desk.write("a.xml", sources), &sets).into_iter().enumerate() {
                let right = form(small[at], large[at]);
                assert!(
                    (got - right).abs() <= 0.005 * right + 1e-7,
                    "{truncation}, case {number}, row {at}: {got} {right}"
                );
            }
        }
    }
}

#[test]
fn a_branch_weighs_the_whole_curve_of_a_group_and_cannot_change_its_magnitudes() {
    let desk = desk("exclusive.xml");
    let (one, other) = (rates(&desk, &[]), rates(&self::desk("listed.xml"), &[]));
    plant(&desk, &[(0.3, "exclusive.xml"), (0.7, "listed.xml")]);
    for (at, got) in rates(&desk, &[]).into_iter().enumerate() {
        assert_near(got, 0.3 * one[at] + 0.7 * other[at], 1e-3 * got + 1e-9);
    }
    let mfd = r#"<incrementalMFD minMag="6" binWidth="0.1"><occurRates>0.1</occurRates></incrementalMFD>"#;
    let change = set(r#"uncertaintyType="incrementalMFDAbsolute" applyToSources="l""#, &[(1.0, mfd)]);
    desk.write("tree.xml", desk.read("tree.xml").replace("</logicTree>", &format!("{change}</logicTree>")));
    run(&desk, "changed", &[]).refused(&["source `l`", "the logic tree changes its magnitudes"]);
}

#[test]
fn inferred_rates_are_those_of_no_earthquake_at_all() {
    let got = rates(&desk("faults-apart.xml sections.xml"), &["infer_occur_rates=true"]);
    // Every rupture exceeds the first level at the first site.
    assert_near(got[0], -(0.7 * 0.999 * 0.9 * 0.95 * 0.96f64).ln() / 50.0, 1e-6);
}

#[test]
fn maps_of_lists_and_groups_are_those_of_the_exact_sum() {
    let desk = desk("sections.xml faults.xml exclusive-rates.xml cluster.xml gridded.xml many.xml");
    let many: Vec<(f64, &str)> = (0..150).map(|step| (4.5 + 0.02 * f64::from(step), "0.9995 0.0005")).collect();
    desk.write("many.xml", model("", &listed("", &many)));
    let region = "region = 109.6 -8.2, 111 -8.2, 111 -7.2, 109.6 -7.2\nregion_grid_spacing = 6\n#";
    desk.write("job.ini", desk.read("job.ini").replace("sites =", region).replace("poes = 0.1", "poes = 0.5 0.02"));
    run(&desk, "fast", &[]).succeeded();
    run(&desk, "exact", &["hazard.exact=true"]).succeeded();
    ["pga_72y", "pga_2475y"].iter().for_each(|layer| assert_alike(&desk, "fast", "exact", layer, 0.01));
}

#[test]
fn a_likely_rupture_is_disaggregated_as_itself() {
    let desk = desk("a.xml");
    let means = |sources: &str| {
        curves(desk.write("a.xml", model("", sources)), &[ONE_MODEL, "poes=0.3"]);
        desk.table("out/disaggregation_means.csv").remove(0)
    };
    // A chance of 0.3 is half of 0.6, so the level is the rupture's median.
    let (got, plain) = (means(&listed("", &[(6.5, "0.4 0.6")])), means(&characteristic(6.5, 1.0, &simple_plane())));
    assert_near(got.number("mean_epsilon"), 0.0, 0.02);
    assert_near(got.number("mean_distance"), plain.number("mean_distance"), 0.01);
}

#[test]
fn a_kite_that_is_a_plane_is_that_simple_fault_and_stays_so_when_converted() {
    let desk = desk("a.xml");
    let fault = |kind: &str, geometry: &str| {
        let source = format!("<{kind} id=\"1\">{geometry}{}{}<rake>90</rake></{kind}>", super::SIZE, super::GR);
        rates(desk.write("a.xml", model("", &source)), &[])
    };
    let simple = fault("simpleFaultSource", &simple_plane());
    let assert_simple = |got: Vec<f64>| got.iter().zip(&simple).for_each(|(a, b)| assert_near(*a, *b, 0.01 * b + 1e-8));
    [simple_plane(), kite(true), kite(false)].iter().for_each(|own| assert_simple(fault("kiteFaultSource", own)));
    desk.isoseis(&["convert", "job.ini", "-o", "new"]).succeeded().says(&["leaves their magnitudes out"]);
    desk.isoseis(&["run", "new/job.toml", "-o", "again", "--only", "rasters"]).succeeded();
    assert_simple(desk.table("again/curves.csv").iter().map(|row| row.number("annual_rate")).collect());

    let job = "[grid]\nbounds = [109.9, -8, 110.4, -7.6]\ncell = 0.05\n[site]\nvs30 = 400\n[models]\ncrust = \"ChiouYoungs2014\"";
    for (name, geometry) in [("kite", kite(true)), ("plane", simple_plane())] {
        let own = r#"<magnitude>6.8</magnitude><rake>90</rake><hypocenter lon="110.1" lat="-7.8" depth="9"/>"#;
        desk.write("r.xml", nrml(&format!("<multiPlanesRupture>{own}{geometry}</multiPlanesRupture>")));
        desk.run(&format!("{job}\n[scenario]\nrupture = \"r.xml\"\n"), name).succeeded();
    }
    assert_alike(&desk, "kite", "plane", "pga", 0.002);
}

#[test]
fn sites_out_of_reach_have_no_hazard_and_a_warning() {
    let desk = desk("listed.xml");
    run(&desk, "out", &["sites=0 0"]).succeeded().says(&["no source is within `maximum_distance`"]);
    assert!(desk.table("out/curves.csv").iter().all(|row| row.number("annual_rate") == 0.0));
}

#[test]
fn bad_lists_and_groups_are_refused_with_their_cause() {
    let cases = [
        ("listed.xml", "0.9 0.1 0", "0.9 0.2 0", "`probs_occur` that add up to 1.1"),
        ("listed.xml", "0.9 0.1 0", "0.9 x", "has `x` in `probs_occur`"),
        ("listed.xml", "time=\"50\"", "time=\"30\"", "gives chances in 30 years"),
        ("listed.xml", "110 -7.7 1 110 -7.73 7 110 -7.82 14", "110 -7.82 14 110 -7.7 1", "from the top down"),
        ("faults.xml", "0,1,2", "0,1,7", "names the section `7`"),
        ("faults-apart.xml", "id=\"f\"", "id=\"g\"", "the file of ruptures has no `g`"),
        ("sections.xml", "id=\"2\"", "id=\"1\"", "the id `1` of an earlier one"),
        ("gridded.xml", "Volcanic", "Active Shallow Crust", "a gridded surface has no Rx"),
        ("exclusive.xml", "0.3 0.7", "1", "has 1 numbers in `srcs_weights`, and needs 2"),
        ("exclusive.xml", "0.3 0.7", "0.3 0.6", "weights that add up to 0.9"),
        ("exclusive.xml", "grp_probability=\"0.8\"", "rup_interdep=\"mutex\"", "both `mutex`"),
        (
            "exclusive-rates.xml",
            "src_interdep=\"mutex\"",
            "cluster=\"true\" occurrence_rate=\"1\"",
            "<pointSource> in a cluster",
        ),
        ("cluster.xml", "occurrence_rate=\"0.004\"", "", "has no `occurrence_rate`"),
    ];
    for (file, from, to, cause) in cases {
        let desk = desk(&format!("{} sections.xml", file.replace("sections", "faults")));
        assert!(desk.read(file).contains(from), "{from}");
        run(desk.write(file, desk.read(file).replace(from, to)), "out", &[]).refused(&[cause]);
    }
    let desk = desk("faults-apart.xml sections.xml");
    desk.isoseis(&["convert", "job.ini", "-o", "new"]).refused(&["source `f` is a list of ruptures"]);
    run(desk.write("faults-apart.hdf5", "no HDF5"), "out", &[])
        .refused(&["cannot read the ruptures", "faults-apart.hdf5"]);
    std::fs::remove_file(desk.path("faults-apart.hdf5")).unwrap();
    run(&desk, "out", &[]).refused(&["has no ruptures, and there is no file"]);
}

#[test]
fn a_toml_job_takes_the_years_from_the_file() {
    let desk = desk("");
    let job = "[grid]\nbounds = [110, -7.8, 110.2, -7.7]\ncell = 0.1\n[site]\nvs30 = 400\n[models]\ncrust = \"BooreEtAl2014\"\n[hazard]\nsources = [\"a.xml\"]\n";
    let sources = model("", &listed("", &[(6.5, "0.5 0.5")]));
    desk.write("a.xml", &sources)
        .run(&format!("{job}return_periods = [100]"), "50")
        .succeeded()
        .says(&["chances in 50 years"]);
    desk.write("a.xml", sources.replace("\"50\"", "\"100\""))
        .run(&format!("{job}return_periods = [200]"), "100")
        .succeeded();
    desk.raster("50/pga_100y.tif").assert_like(&desk.raster("100/pga_200y.tif"), 0.002);
    desk.write("a.xml", sources.replace("investigation_time=\"50\"", ""));
    desk.run(job, "none").refused(&["does not say how many years"]);
}
