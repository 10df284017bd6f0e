//! Fault layers that are larger than the map, or have attributes of another meaning.

use super::super::{Case, assert_quiet, assert_right};

const PGA: f64 = 1.372;

#[test]
fn a_far_source_is_dropped_before_it_is_checked() {
    let case = Case::open("far-incomplete-fault");
    assert_quiet(case.gives("pga_2475y", PGA).says(&["too far", ": 1"]));
    // A location brings its surroundings within reach, and so does a map that follows its sources.
    case.map_with(&["locations.points=[[-4, 35]]"]).refused(&["`Far`", "slip_rate"]);
    case.map_with(&["grid.bounds="]).refused(&["`Far`", "slip_rate"]);
    case.map_with(&["grid.bounds=[10, 0, 11, 1]", "locations="]).refused(&["no source is within", "`Far`"]);
    case.edit("faults.geojson", "[-4.0,35.0],[-4.1,35.2]", "[113.0,-8.0],[113.2,-8.0]").map().refused(&["`Far`"]);
    case.map_with(&["hazard.sources=[{ file = 'faults.geojson', where = { name = 'Near' } }]"]).succeeded();
    assert_right(case.location().number("pga_2475y"), PGA);
}

#[test]
fn an_attribute_is_ignored_or_overridden() {
    let case = Case::open("pusgen-region-attribute");
    case.gives("pga_2475y", PGA).says(&["warning", "`Region`", "Jawa", "override"]);
    case.edit("job.toml", "defaults = { region = \"crust\" }", "").map().refused(&["Jawa", "override"]);
    case.edit("faults.geojson", "\"slip_rate\":2", "\"rate\":5");
    for change in [
        "hazard.override={ region = 'crust', slip_rate = 2 }",
        "hazard.sources=[{ file = 'faults.geojson', attributes = { region = '', rate = '' }, defaults = { slip_rate = 2 } }]",
    ] {
        assert_quiet(case.map_with(&[change]).succeeded());
        assert_right(case.location().number("pga_2475y"), PGA);
    }
}

#[test]
fn nrml_sources_are_chosen_by_name() {
    let case = Case::open("far-incomplete-fault");
    let point = |name: &str, lon: f64| {
        format!(
            "<pointSource id='{name}' name='{name}' tectonicRegion='Active Shallow Crust'><pointGeometry><Point><pos>{lon} -7.9</pos></Point>\
             <upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>20</lowerSeismoDepth></pointGeometry><magScaleRel>WC1994</magScaleRel>\
             <ruptAspectRatio>1</ruptAspectRatio><truncGutenbergRichterMFD aValue='3' bValue='1' minMag='5' maxMag='6'/>\
             <nodalPlaneDist><nodalPlane probability='1' strike='0' dip='90' rake='0'/></nodalPlaneDist>\
             <hypoDepthDist><hypoDepth probability='1' depth='10'/></hypoDepthDist></pointSource>"
        )
    };
    let model = |sources: String| format!("<nrml><sourceModel>{sources}</sourceModel></nrml>");
    let alone = case.with("faults.geojson", model(point("B", 110.6))).value("pga_2475y");
    assert!(
        case.with("faults.geojson", model(point("A", 110.45) + &point("B", 110.6))).value("pga_2475y") > 1.5 * alone
    );
    case.edit("job.toml", "[hazard]", "[hazard]\nwhere = { name = 'B' }").gives("pga_2475y", alone);
    case.map_with(&["hazard.override={ b = 1 }"]).refused(&["not for NRML"]);
}

#[test]
fn parts_of_one_layer_do_not_count_a_source_twice_unseen() {
    let case = Case::open("far-incomplete-fault");
    let part = "{ file = 'faults.geojson', where = { name = 'Near' } }";
    case.map_with(&[&format!("hazard.sources=[{part}, {part}]")]).refused(&["listed twice"]);
    case.map_with(&[&format!("hazard.sources=[{part}, 'faults.geojson']")])
        .succeeded()
        .says(&["warning", "counts twice"]);
}
