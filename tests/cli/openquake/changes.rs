//! Logic trees that change a source's shape, against OpenQuake's curves for the trees in `fixtures/source-options`.

use super::distributions::{TOLERANCES, assert_converts, desk, difference, run};
use crate::support::assert_near;

#[test]
fn changes_of_shape_apply_in_order_and_survive_conversion() {
    let desk = desk();
    for (name, tolerance) in
        [("tree-of-layers", TOLERANCES[0]), ("tree-of-slip", TOLERANCES[1]), ("tree-of-shapes", TOLERANCES[1])]
    {
        run(&desk, name, &[]).succeeded();
        assert_near(difference(&desk, name), 0.0, tolerance);
        assert_converts(&desk, name, tolerance);
    }
}

#[test]
fn a_change_that_does_not_suit_its_source_is_refused() {
    let desk = desk();
    for (name, from, to, words) in [
        ("slip", ">60<", ">61<", "gives it a dip of 91"),
        ("slip", ">17<", ">2<", "its top at 2 km and its bottom at 2 km"),
        ("slip", "Leonard2014_SCR", "PeerMSR", "whose scaling relation gives magnitudes"),
        ("slip", "Leonard2014_SCR", "Ours", "the scaling relation Ours"),
        ("layers", ">2.5<", ">3.5<", "hypocentre at 5 km outside its layer"),
        ("layers", ">-1<", ">-2<", "an aspect ratio of -0.5"),
        ("layers", "point.xml", "point-ramp.xml", "has no <ruptAspectRatio>"),
        ("layers", "bGRRelative", "bACRelative", "a characteristic zone to a source that has none"),
        ("shapes", "applyToSources=\"complex\"", "applyToSources=\"fault\"", "for another kind of source"),
    ] {
        desk.write("tree.xml", desk.read(&format!("tree-of-{name}.xml")).replace(from, to));
        run(&desk, "tree", &[]).refused(&[words]);
    }
}
