//! A run names those of OpenQuake's steps and shortcuts that bear on its job, and no others.

use super::distances::{fault, job, point};
use super::run;

const MEAN_RUPTURE: &str = "one mean rupture";
const FAR_EPICENTRE: &str = "areas and points with ruptures that long: 1";
const SAMPLE: &str = "number_of_logic_tree_samples = 10";
const LEVELS: &str = "lie up to 3 times apart";
const MESH: &str = "rupture_mesh_spacing = 5";

#[test]
fn only_the_shortcuts_that_bear_on_a_job_are_named() {
    let (points, faults) = (job(&point(110.0, -7.0)), job(&fault()));
    // The point's longest rupture has 63 km.
    let cases: [(_, &[&str], &[&str]); 6] = [
        (&points, &[], &[MEAN_RUPTURE]),
        (&points, &["maximum_distance=60"], &[MEAN_RUPTURE, FAR_EPICENTRE]),
        (&points, &["maximum_distance={'Active Shallow Crust': 60, 'default': 300}"], &[MEAN_RUPTURE, FAR_EPICENTRE]),
        (&points, &["maximum_distance=[(5, 20), (8, 90)]"], &[MEAN_RUPTURE]),
        (&faults, &["maximum_distance=40"], &[MESH]),
        (&faults, &["number_of_logic_tree_samples=10", "poes=0.1"], &[SAMPLE, LEVELS, MESH]),
    ];
    for (desk, sets, right) in cases {
        let said = run(desk, "out", sets).succeeded().stderr;
        let all = [MEAN_RUPTURE, FAR_EPICENTRE, SAMPLE, LEVELS, MESH];
        assert_eq!(all.into_iter().filter(|words| said.contains(words)).collect::<Vec<_>>(), right, "{said}");
    }
}
