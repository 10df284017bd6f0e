//! Disaggregation in bins of the job's choice. The sources are synthetic, and the chances are OpenQuake 3.26's for them.

use super::distances::{fault, job, point};
use super::layout::exported;
use super::run;
use crate::support::{Desk, Ran, assert_near};

const BINS: [&str; 6] = [
    "calculation_mode=disaggregation",
    "sites=110.15 -7.05",
    "mag_bin_width=0.5",
    "distance_bin_width=50",
    "coordinate_bin_width=0.5",
    "num_epsilon_bins=2",
];
const AT_LEVEL: [&str; 2] = ["intensity_measure_types_and_levels=", "iml_disagg={\"PGA\": 0.2}"];

fn disaggregate(desk: &Desk, more: &[&str]) -> Ran {
    run(desk, "out", &[&BINS[..], more].concat())
}

#[track_caller]
fn assert_table(desk: &Desk, file: &str, expected: &[f64], share: f64) {
    let (.., rows) = exported(desk, "out", file);
    assert_eq!(rows.len(), expected.len());
    rows.iter()
        .zip(expected)
        .for_each(|(row, expected)| assert_near(row.number("rlz0"), *expected, share * expected + 1e-12));
}

#[test]
fn a_level_is_split_as_openquake_splits_it() {
    let desk = job(&point(110.0, -7.0));
    disaggregate(&desk, &AT_LEVEL).succeeded();
    assert_eq!(desk.files("out/openquake").keys().filter(|name| name.ends_with("-0.csv")).count(), 11);
    let expected = [0., 0.151104, 0., 0., 0.0289013, 0.0951626, 0., 0., 0.0172015, 0.0246901, 0., 0.];
    assert_table(&desk, "TRT_Mag_Dist_Eps-0.csv", &expected, 0.005);
    assert_table(&desk, "Lon_Lat-0.csv", &[0.0, 0.276630, 0.0, 0.0115951], 0.005);
    let (comment, header, rows) = exported(&desk, "out", "TRT_Mag_Dist_Eps-0.csv");
    assert_eq!(header, "imt,iml,poe,trt,mag,dist,eps,rlz0");
    let labels = ["iml", "trt", "mag", "dist", "eps"].map(|name| &rows[1].0[name]);
    assert_eq!(labels, ["2.00000E-01", "Active Shallow Crust", "6.25000E+00", "2.50000E+01", "1.50000E+00"]);
    assert_near(rows[0].number("poe"), 0.285017, 0.001);
    for fact in ["mag_bin_edges=[6.0, 6.5, 7.0, 7.5]", "lon_bin_edges=[109.2438", "eps_bin_edges=[-3.0, 0.0, 3.0]"] {
        assert!(comment.contains(fact), "{comment}");
    }
}

#[test]
fn a_faults_ruptures_are_placed_at_their_nearest_points() {
    let desk = job(&fault());
    disaggregate(&desk, &["iml_disagg={\"PGA\": 0.1}", "coordinate_bin_width=0.1", "disagg_outputs=Lon_Lat"])
        .succeeded();
    let (mut expected, (.., rows)) = ([0.0; 81], exported(&desk, "out", "Lon_Lat-0.csv"));
    expected[48..51].copy_from_slice(&[0.0104521, 0.234874, 0.0208168]);
    expected[58..60].copy_from_slice(&[0.00849551, 0.0063946]);
    assert_eq!(rows.len(), expected.len());
    // OpenQuake's ruptures float in steps of its mesh, here 0.5 km, so a row of them may lie across an edge.
    for (row, expected) in rows.iter().zip(expected) {
        assert_near(row.number("rlz0"), expected, if expected > 0.0 { 0.02 * 0.27 } else { 0.0 });
    }
}

#[test]
fn the_bins_of_a_chance_add_up_to_it() {
    let desk = job(&(point(110.0, -7.0) + &fault()));
    for star in ["epsilon_star=false", "epsilon_star=true"] {
        disaggregate(&desk, &["poes_disagg=0.1 0.02", "disagg_outputs=Mag_Dist_Eps", star]).succeeded();
        let (.., rows) = exported(&desk, "out", "Mag_Dist_Eps-0.csv");
        for (block, poe) in rows.chunks(12).zip([0.02, 0.1]) {
            assert_eq!(block[0].number("poe"), poe);
            assert_near(1.0 - block.iter().map(|row| 1.0 - row.number("rlz0")).product::<f64>(), poe, 0.003 * poe);
        }
    }
}

#[test]
fn a_magnitude_on_an_edge_and_one_beyond_the_edges() {
    let desk = job(&point(110.0, -7.0));
    // Every earthquake exceeds this level, so each bin has its magnitudes' whole rate.
    let all = ["iml_disagg={\"PGA\": 0.0001}", "disagg_bin_edges={\"mag\": [6.25, 6.75, 7]}", "disagg_outputs=Mag"];
    disaggregate(&desk, &all).succeeded().says(&["up to 6.7 % of the hazard lies beyond"]);
    assert_table(&desk, "Mag-0.csv", &[-(-50.0 * 0.014f64).exp_m1(), 0.0], 1e-5);
    let last = desk.table("out/disaggregation.csv").pop().unwrap();
    assert_eq!([&last.0["magnitude_from"], &last.0["magnitude_to"]], ["7", ""]);
    disaggregate(&desk, &[&all[..], &["hazard.disaggregation.on_edge=above"]].concat()).succeeded();
    assert_table(&desk, "Mag-0.csv", &[0.01, 0.004].map(|rate: f64| -(-50.0 * rate).exp_m1()), 1e-5);
}

#[test]
fn a_toml_job_chooses_its_bins_and_the_shaking_has_normal_epsilons() {
    let desk = job(&point(110.0, -7.0));
    let toml = "[site]\nvs30 = 760\n[models]\ncrust = \"ChiouYoungs2014\"\n[locations]\npoints = [[110.5, -7]]\nonly = true
[grid]\nbounds = [110, -7.5, 111, -6.5]\n[hazard]\nsources = [\"sources.xml\"]\ntruncation = 99\n[hazard.disaggregation]
magnitude = [6, 8]\ndistance = 100\nepsilon = [-1, 0, 1]\nepsilon_of = \"shaking\"\nlevels = 1e-6\nlon = 4\nlat = 4\nby_region = true";
    desk.run(toml, "out").succeeded();
    let rows = desk.table("out/disaggregation.csv");
    assert_eq!(rows.len(), 4);
    for (row, percent) in rows.iter().zip([15.8655, 34.1345, 34.1345, 15.8655]) {
        assert_near(row.number("percent"), percent, 1e-3);
        assert_eq!(
            ["region", "return_period", "lon_from", "lat_to"].map(|name| &row.0[name]),
            ["crust", "67", "108", "-4"]
        );
    }
    assert!(!desk.path("out/openquake").exists());
    desk.run(&toml.replace("[6, 8]", "[8, 6]"), "out").refused(&["job.toml:14", "rising edges"]);
    desk.run(&toml.replace("= 4\n", "= 0.001\n"), "out").refused(&["bins, and the limit is"]);
}

#[test]
fn what_cannot_be_disaggregated_as_asked_is_said() {
    let desk = job(&point(110.0, -7.0));
    disaggregate(&desk, &[]).refused(&["nothing to disaggregate"]);
    for (wrong, words) in [
        ("poes=0.02", "differs from `poes`"),
        (AT_LEVEL[1], "cannot go with `poes_disagg`"),
        ("disagg_outputs=Mag_Dst", "Mag_Dist"),
        ("mag_bin_width=0", "is not above zero"),
        ("num_epsilon_bins=2.5", "from 1 to 1000"),
        ("disagg_bin_edges={\"depth\": [1, 2]}", "mag, dist, eps, lon or lat"),
    ] {
        disaggregate(&desk, &["poes_disagg=0.1", wrong]).refused(&[words]);
    }
    let two = "models.crust={ChiouYoungs2014 = 0.5, BooreEtAl2014 = 0.5}";
    disaggregate(&desk, &["poes_disagg=0.1", "rlz_index=0", two]).succeeded().says(&["not the realisations"]);
    assert_eq!(exported(&desk, "out", "Mag-mean-0.csv").1, "imt,iml,poe,mag,mean");
}
