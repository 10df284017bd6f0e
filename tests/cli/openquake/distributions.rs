//! The options of points and faults, against OpenQuake's curves for the synthetic sources in `fixtures/source-options`.

use crate::support::{Desk, Ran, Row, assert_near, repository, rows};

/// For points, and for faults, on which OpenQuake's ruptures are half a km or one km apart.
pub const TOLERANCES: [f64; 2] = [0.01, 0.03];

pub fn desk() -> Desk {
    let desk = Desk::new();
    for file in std::fs::read_dir(repository("fixtures/source-options")).unwrap().map(|file| file.unwrap()) {
        desk.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
    }
    desk
}

pub fn setting(name: &str) -> String {
    format!("--set=source_model{}_file={name}.xml", if name.starts_with("tree") { "_logic_tree" } else { "" })
}

pub fn run(desk: &Desk, name: &str, more: &[&str]) -> Ran {
    desk.isoseis(&[&["run", "job.ini", "-o", "out", "--only", "rasters", &setting(name)], more].concat())
}

/// The greatest share by which the last run's curves differ from those of a case.
pub fn difference(desk: &Desk, case: &str) -> f64 {
    let expected = desk.read("expected.csv");
    let own = expected.lines().filter(|line| line.starts_with("case,") || line.starts_with(&format!("{case},")));
    let (expected, curves) = (rows(&own.collect::<Vec<_>>().join("\n")), desk.table("out/curves.csv"));
    assert!(expected.len() >= 6);
    let each = expected.iter().map(|right| {
        let is_same =
            |own: &&Row| ["lon", "level"].iter().all(|name| (own.number(name) - right.number(name)).abs() < 1e-6);
        (curves.iter().find(is_same).unwrap().number("annual_rate") / right.number("annual_rate") - 1.0).abs()
    });
    each.fold(0.0, f64::max)
}

/// A converted job must give the same.
#[track_caller]
pub fn assert_converts(desk: &Desk, name: &str, tolerance: f64) {
    desk.isoseis(&["convert", "job.ini", "-o", name, &setting(name)]).succeeded();
    desk.isoseis(&["run", &format!("{name}/job.toml"), "-o", "out", "--only", "rasters"]).succeeded();
    assert_near(difference(desk, name), 0.0, tolerance);
}

#[test]
fn a_faults_hypocentres_and_aspects_count_and_survive_conversion() {
    let desk = desk();
    for name in ["hypocentre-list", "hypocentre-depths", "fault-ramp"] {
        run(&desk, name, &[]).succeeded();
        assert_near(difference(&desk, name), 0.0, TOLERANCES[1]);
        assert!(difference(&desk, "fault") > 2.0 * TOLERANCES[1], "{name} is like the plain fault");
        assert_converts(&desk, name, TOLERANCES[1]);
    }
}

#[test]
fn a_points_hypocentres_and_aspects_count_and_are_not_converted() {
    let desk = desk();
    for (case, name, more) in [
        ("point-ramp", "point-ramp", &[][..]),
        ("dip-fractions", "dip-fractions", &[]),
        ("shifted", "point", &["--set=shift_hypo=true"]),
    ] {
        run(&desk, name, more).succeeded();
        assert_near(difference(&desk, case), 0.0, TOLERANCES[0]);
        assert!(difference(&desk, "point") > 2.0 * TOLERANCES[0], "{case} is like the plain point");
        desk.isoseis(&[&["convert", "job.ini", "-o", "new", &setting(name)], more].concat()).refused(&["cannot hold"]);
    }
}

#[test]
fn a_scaling_relation_keeps_its_constant_in_a_layer() {
    let desk = desk();
    run(desk.write("own.xml", desk.read("point.xml").replace("WC1994", "CScalingMSR.C=3.5")), "own", &[]).succeeded();
    assert!(difference(&desk, "point") > 0.1);
    desk.isoseis(&["convert", "job.ini", "-o", "new", &setting("own")]).succeeded();
    desk.isoseis(&["run", "new/job.toml", "-o", "toml", "--only", "rasters"]).succeeded();
    for (got, right) in desk.table("toml/curves.csv").iter().zip(&desk.table("out/curves.csv")) {
        assert_near(got.number("annual_rate") / right.number("annual_rate"), 1.0, 1e-3);
    }
}

#[test]
fn bad_options_are_refused_with_their_line() {
    let desk = desk();
    let both = "<ruptAspectRatio>1</ruptAspectRatio><rake>";
    for (name, from, to, words) in [
        ("fault-ramp", "<rake>", both, "stands beside a <ruptAspectRatio>"),
        ("fault-ramp", "6.5", "5.5", "rising magnitude"),
        ("fault-ramp", "linear_piecewise", "cubic", "of type cubic"),
        ("hypocentre-list", "0.7", "0.6", "add up to 0.9"),
        ("hypocentre-depths", "12.1", "15", "outside its source's layer"),
        ("dip-fractions", "fixedDipFrac=\"0.9", "fixedDipFrac=\"9", "`fixedDipFrac` of 9"),
        ("point", "aValue=\"3\"", "slipRate=\"3\" rigidity=\"30\"", "no fault's area"),
    ] {
        desk.write("bad.xml", desk.read(&format!("{name}.xml")).replace(from, to));
        run(&desk, "bad", &[]).refused(&["bad.xml:", words]);
    }
}
