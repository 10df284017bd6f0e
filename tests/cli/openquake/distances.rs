//! `reqv` and `minimum_distance`. The sources are synthetic, and the expected chances are OpenQuake 3.26's for them.

use super::{assert_alike, line, nrml, run, set};
use crate::support::{Desk, assert_near};

const INI: &str = "[general]
calculation_mode = classical
sites = 110.15 -7.05, 109.9 -6.95
source_model_logic_tree_file = tree.xml
gsim_logic_tree_file = models.xml
width_of_mfd_bin = 0.5
reference_vs30_value = 760
reference_vs30_type = measured
reference_depth_to_1pt0km_per_sec = 40
investigation_time = 50
truncation_level = 3
maximum_distance = 100
intensity_measure_types_and_levels = {\"PGA\": [0.1, 0.3, 0.6]}
";
const REQV: &str = "reqv_file={\"Active Shallow Crust\": \"lookup.hdf5\"}";
const DEPTHS: &str = "<upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>20</lowerSeismoDepth>";
const EVENTS: &str = r#"<magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
<incrementalMFD minMag="6.25" binWidth="0.5"><occurRates>0.01 0.004 0.001</occurRates></incrementalMFD>"#;
const PLANES: &str = r#"<nodalPlaneDist><nodalPlane probability="0.75" strike="20" dip="40" rake="90"/>
<nodalPlane probability="0.25" strike="100" dip="80" rake="10"/></nodalPlaneDist>
<hypoDepthDist><hypoDepth probability="0.5" depth="6"/><hypoDepth probability="0.5" depth="14"/></hypoDepthDist>"#;
/// At the two sites, of the point with its own ruptures and with `reqv`.
const PLAIN: [f64; 6] = [0.462019, 0.157591, 0.028281, 0.504882, 0.276334, 0.080702];
const SHRUNK: [f64; 6] = [0.438651, 0.107690, 0.011129, 0.477194, 0.168407, 0.024843];

pub fn point(lon: f64, lat: f64) -> String {
    let place = format!("<pointGeometry><gml:Point><gml:pos>{lon} {lat}</gml:pos></gml:Point>{DEPTHS}</pointGeometry>");
    format!("<pointSource id=\"p\">{place}{EVENTS}{PLANES}</pointSource>")
}

pub fn fault() -> String {
    let plane = format!("{}<dip>45</dip>{DEPTHS}", line("110.3 -7.3 110.4 -6.7"));
    format!(
        "<simpleFaultSource id=\"f\"><simpleFaultGeometry>{plane}</simpleFaultGeometry>{EVENTS}<rake>90</rake></simpleFaultSource>"
    )
}

/// A job with one model, for these sources of the crust.
pub fn job(sources: &str) -> Desk {
    let tree = |kind: &str, model| nrml(&format!("<logicTree>{}</logicTree>", set(kind, &[(1.0, model)])));
    let group = format!("<sourceGroup tectonicRegion=\"Active Shallow Crust\">{sources}</sourceGroup>");
    let of_crust = r#"uncertaintyType="gmpeModel" applyToTectonicRegionType="Active Shallow Crust""#;
    let desk = Desk::new();
    desk.write("job.ini", INI).write("sources.xml", nrml(&format!("<sourceModel>{group}</sourceModel>")));
    desk.write("tree.xml", tree(r#"uncertaintyType="sourceModel""#, "sources.xml"));
    desk.write("models.xml", tree(of_crust, "ChiouYoungs2014"));
    desk
}

#[track_caller]
fn assert_chances(desk: &Desk, out: &str, expected: &[f64], share: f64) {
    let rows = desk.table(&format!("{out}/curves.csv"));
    assert!(rows.len() >= expected.len());
    for (row, expected) in rows.iter().zip(expected) {
        assert_near(-(-50.0 * row.number("annual_rate")).exp_m1() / expected, 1.0, share);
    }
}

#[test]
fn reqv_makes_points_of_all_but_the_sources_that_it_ignores() {
    let desk = job(&point(110.0, -7.0));
    run(&desk, "shrunk", &[REQV]).succeeded().says(&["its table is not read"]);
    assert_chances(&desk, "shrunk", &SHRUNK, 0.005);
    run(&desk, "ignored", &[REQV, "reqv_ignore_sources=q p"]).succeeded();
    assert_chances(&desk, "ignored", &PLAIN, 0.005);
    run(&desk, "out", &["reqv_file=lookup.hdf5"]).refused(&["is not a dictionary"]);
    run(&desk, "out", &["hazard.point_ruptures=crsut"]).refused(&["no region `crsut`"]);
}

#[test]
fn reqv_does_nothing_for_a_region_in_other_letters_and_says_so() {
    let desk = job(&point(110.0, -7.0));
    run(&desk, "lower", &[&REQV.to_lowercase()]).succeeded().says(&["does nothing", "hazard.point_ruptures=crust"]);
    assert_chances(&desk, "lower", &PLAIN, 0.005);
    desk.write("job.ini", format!("{INI}[reqv]\nActive Shallow Crust = lookup.hdf5\n"));
    run(&desk, "heading", &[]).succeeded().says(&["does nothing"]);
    assert_chances(&desk, "heading", &PLAIN, 0.005);
    run(&desk, "asked", &["hazard.point_ruptures=crust"]).succeeded();
    assert_chances(&desk, "asked", &SHRUNK, 0.005);
}

#[test]
fn a_converted_job_keeps_what_reqv_did_and_did_not_do() {
    for (ignored, expected) in [("reqv_ignore_sources=", SHRUNK), ("reqv_ignore_sources=p", PLAIN)] {
        let desk = job(&point(110.0, -7.0));
        desk.isoseis(&["convert", "job.ini", "-o", "new", "--set", REQV, "--set", ignored]).succeeded();
        desk.isoseis(&["run", "new/job.toml", "-o", "out"]).succeeded();
        assert_chances(&desk, "out", &expected, 0.005);
    }
}

#[test]
fn the_least_distance_holds_for_every_kind_of_distance() {
    let desk = job(&point(110.0, -7.0));
    run(&desk, "out", &["minimum_distance=12"]).succeeded().says(&["raises Rx to 12 km"]);
    assert_chances(&desk, "out", &[0.456488, 0.128804, 0.014360, 0.483458, 0.176823, 0.025567], 0.005);
    run(&desk, "out", &["minimum_distance=-1"]).refused(&["from 0 to 100"]);
    let desk = job(&fault());
    run(&desk, "out", &["minimum_distance=25"]).succeeded();
    assert_chances(&desk, "out", &[0.264624, 0.019644], 0.02);
}

#[test]
fn a_map_of_a_grid_of_points_is_the_exact_one() {
    let each = (0..144).map(|at| point(109.5 + 0.1 * f64::from(at % 12), -7.5 + 0.1 * f64::from(at / 12)));
    let desk = job(&each.enumerate().map(|(at, own)| own.replace("\"p\"", &format!("\"p{at}\""))).collect::<String>());
    let map = ["sites=", "region=110.3 -7.2, 110.9 -7.2, 110.9 -6.9, 110.3 -6.9", "region_grid_spacing=1.7"];
    for more in [&[REQV][..], &[REQV, "minimum_distance=8"]] {
        run(&desk, "fast", &[&map[..], more].concat()).succeeded();
        run(&desk, "exact", &[&map[..], more, &["hazard.exact=true"]].concat()).succeeded();
        assert_alike(&desk, "fast", "exact", "pga_475y", 0.01);
    }
}
