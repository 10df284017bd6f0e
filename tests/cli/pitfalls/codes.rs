//! Site classes and the building codes' footnotes.

use super::{Case, assert_right};
use crate::support::polygon_layer;

#[track_caller]
fn assert_factors(case: &Case, fa: f64, fv: f64) {
    case.gives("fa_code", fa);
    assert_right(case.location().number("fv_code"), fv);
}

#[test]
fn class_e_of_asce_7_16_holds_its_last_factors() {
    let case = Case::open("code-asce16-class-e");
    assert_factors(&case, 1.3, 4.2);
    assert_factors(case.edit("ss.asc", "0.95", "0.8").edit("s1.asc", "0.19", "0.12"), 1.3, 4.2);
    // SNI 1726 prints the next column, so it interpolates.
    assert_factors(case.edit("job.toml", "asce-7-16", "sni-1726-2019"), 1.26, 4.02);
}

#[test]
fn rock_that_was_not_measured_gets_no_reduction() {
    let case = Case::open("code-class-b-unmeasured");
    assert_factors(&case, 1.0, 1.0);
    assert_right(case.location().number("sds"), 0.633);
    assert_right(case.location().number("sd1"), 0.1267);
    assert_eq!(case.column("locations", "fa_code"), ["1", "1"]);
    assert_factors(case.edit("job.toml", "asce-7-16", "sni-1726-2019"), 1.0, 1.0);
    assert_factors(case.edit("job.toml", "measured = false", "measured = true"), 0.9, 0.8);
}

#[test]
fn a_locations_own_class_is_used() {
    let case = Case::open("location-site-class");
    assert_factors(&case, 1.02, 2.3);
    assert_factors(case.with("sites.csv", "name,lon,lat,Site Class\nA,110.3,-7.9,Tanah Lunak\n"), 1.02, 2.3);
    assert_factors(case.with("sites.csv", "name,lon,lat,NEHRP\nA,110.3,-7.9,D\n"), 1.06, 1.85);
}

#[test]
fn classes_may_be_written_in_words() {
    let case = Case::open("site-class-words");
    case.gives("vs30", 260.0);
    case.edit("job.toml", "soil.shp", "soil.geojson");
    for class in ["tanah sedang", "Kelas SD", "Stiff soil", "D - stiff soil"] {
        let square = [(110.2, -8.1), (110.6, -8.1), (110.6, -7.7), (110.2, -7.7)];
        let soil = polygon_layer(&[(&format!(r#""kelas_situs":"{class}""#), &square)]);
        case.with("soil.geojson", soil).gives("vs30", 260.0);
    }
}

#[test]
fn ss_and_s1_are_the_codes_two_periods() {
    let case = Case::open("ss-s1-names");
    assert_factors(&case, 1.06, 1.85);

    let case = Case::open("code-asce16-class-e");
    assert_factors(case.edit("job.toml", "\"SA(0.2)\"", "Ss").edit("job.toml", "\"SA(1.0)\"", "S1"), 1.3, 4.2);
}
