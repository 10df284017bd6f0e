//! OpenQuake jobs whose files say more, or less, than they seem to. Right values are OpenQuake 3.26's, unless a test
//! says otherwise.

use super::{Case, assert_quiet, assert_right};
use crate::support::assert_near;

#[test]
fn a_basin_depth_of_minus_999_is_the_models_own() {
    let case = Case::open("oq-basin-999");
    case.gives("sa_3.0", 0.09396);
    // Chiou and Youngs (2008), equation 1, at 400 m/s.
    let own = (28.5 - 3.82 / 8.0 * (400.0_f64.powi(8) + 378.7_f64.powi(8)).ln()).exp();
    let site = |z1pt0: f64| format!("lon,lat,vs30,vs30measured,z1pt0,z2pt5\n110.1,-7.0,400,0,{z1pt0},1\n");
    let right = case.with("sm.csv", site(own)).value("sa_3.0");
    case.with("sm.csv", site(-999.0)).gives("sa_3.0", right);
}

#[test]
fn return_periods_are_honoured() {
    let case = Case::open("oq-ignored-values/return-periods");
    case.gives("pga_1000y", 0.524);
    case.edit("job.ini", "= 1000", "= [100, 1000]").gives("pga_1000y", 0.524);
    assert!(case.location().number("pga_100y") < 0.4);
}

#[test]
fn of_two_rates_the_moment_rate_counts() {
    let case = Case::open("oq-ignored-values/youngs");
    let both = case.value("pga_475y");
    assert_near(both, 0.477, 0.01);
    case.edit("sources.xml", r#"characteristicRate="0.002""#, r#"characteristicRate="0.5""#).gives("pga_475y", both);
    case.edit("sources.xml", r#"characteristicRate="0.5""#, "").gives("pga_475y", both);
}

#[test]
fn values_that_would_change_the_result_are_not_dropped() {
    let case = Case::open("oq-ignored-values/slip");
    let by_slip = case.value("pga_475y");
    assert_near(by_slip, 0.481, 0.01);
    case.edit("sources.xml", r#"aValue="3.7""#, "").gives("pga_475y", by_slip);
    // OpenQuake finds an a of 4.477395 for its mesh of 746.92 km², where the fault has 770.38.
    let a = format!(r#"aValue="{}""#, 4.477395 + (770.38_f64 / 746.92).log10());
    case.edit("sources.xml", r#"slipRate="10" rigidity="32""#, &a).gives("pga_475y", by_slip);

    let case = Case::open("oq-ignored-values/source-id");
    case.gives("pga_475y", 0.305);
    case.edit("job.ini", "source_id = 0", "source_id = 7").map().refused(&["source_id"]);
}

#[test]
fn regions_that_minimum_magnitude_omits_take_its_least() {
    let case = Case::open("oq-minimum-magnitude-dict");
    case.gives("pga_475y", 0.336);
    let right = case.edit("job.ini", "5.5}", "6, \"default\": 5}").value("pga_475y");
    case.edit("job.ini", "\"default\"", "\"Volcanic\"").gives("pga_475y", right);
}

#[test]
fn a_minimum_magnitude_on_a_bins_centre_is_decided_as_openquake_does() {
    let case = Case::open("magnitude-on-bin-centre");
    let rate = || case.table("out/curves.csv")[0].number("annual_rate");
    case.map().succeeded().says(&["the middle of a bin"]);
    let on_the_centre = rate();
    assert!(!case.edit("job.ini", "5.45", "5.5").map().succeeded().stderr.contains("the middle of a bin"));
    assert_right(on_the_centre, rate());
    case.edit("job.ini", "= 5.5", "= 6.05").map().succeeded().says(&["the middle of a bin"]);
}

#[test]
fn the_top_of_several_planes_is_their_mean_by_area() {
    Case::open("oq-multiplane-ztor/hazard").gives("pga_475y", 0.215);
    let case = Case::open("oq-multiplane-ztor/scenario");
    case.gives("pga", 0.1289);
    // A plane cut in two is the same rupture, though a plain mean of the tops would change.
    let half = |south: f64, north: f64| {
        format!(
            r#"<topLeft lon="110" lat="{south}" depth="0"/><topRight lon="110" lat="{north}" depth="0"/><bottomLeft lon="110.09" lat="{south}" depth="10"/><bottomRight lon="110.09" lat="{north}" depth="10"/>"#
        )
    };
    let halves = format!("{}</planarSurface><planarSurface>{}", half(-7.3, -7.25), half(-7.25, -7.2));
    case.edit("rupture.xml", &half(-7.3, -7.2), &halves).gives("pga", 0.1289);
}

#[test]
fn vs30_in_sites_csv_gives_way_to_the_reference_with_a_warning() {
    let case = Case::open("oq-sites-csv-vs30");
    case.gives("sa_1.0_475y", 0.214).says(&["warning", "`sites_csv`", "reference_vs30_value"]);
    case.with("sites.csv", "site_id,lon,lat,vs30,z1pt0\n0,110.1,-7,180,500\n");
    case.gives("sa_1.0_475y", 0.214).says(&["warning", "`sites_csv`"]);
}

/// OpenQuake puts the hanging wall on the other side, and gives 0.372 g.
#[test]
fn a_plane_that_dips_to_the_left_keeps_its_hanging_wall_with_a_warning() {
    let case = Case::open("plane-dips-left");
    case.gives("pga", 0.595).says(&["warning", "left"]);
    case.edit("r.xml", "lat=\"0.15", "lat=\"north").edit("r.xml", "lat=\"-0.15", "lat=\"0.15");
    assert_quiet(case.edit("r.xml", "north", "-0.15").gives("pga", 0.595));
}

/// OpenQuake moves the first hypocentre to the middle of the fault, and has no `reference_backarc`.
#[test]
fn where_openquake_ignores_the_file_it_is_followed() {
    let case = Case::open("oq-undocumented-differences/hypocentre");
    let north = || case.table("out/locations.csv")[1].number("pga");
    let south = case.value("pga");
    assert_right(south.max(north()), 0.559);
    case.edit("rupture.xml", "lat=\"-7.18\"", "lat=\"-6.82\"").map().succeeded();
    assert_right(north(), south);

    let case = Case::open("oq-undocumented-differences/backarc");
    case.map().succeeded().says(&["warning", "reference_backarc"]);
    let behind = case.location().number("pga_475y");
    assert!(case.edit("job.ini", "backarc = true", "backarc = false").value("pga_475y") > behind);
}

#[test]
fn what_openquake_runs_is_not_refused() {
    Case::open("oq-refused/backarc-2").gives("pga_475y", 0.0806).says(&["along the arc"]);
    Case::open("oq-refused/distance-dict").gives("pga_475y", 0.641).says(&["its greatest value, 200 km"]);
    Case::open("oq-refused/magdist").gives("pga_475y", 0.435);
    assert_quiet(Case::open("oq-refused/no-vs30").gives("pga_475y", 0.432));
    Case::open("oq-station-data").gives("pga", 0.2);
}

#[test]
fn of_two_source_files_the_first_is_read_with_a_warning() {
    let case = Case::open("oq-refused/two-files");
    case.gives("pga_475y", 0.435).says(&["warning", "only a.xml is read", r#"hazard.sources=["a.xml","b.xml"]"#]);
    let rate = || case.table("out/curves.csv")[0].number("annual_rate");
    let one = rate();
    let both = r#"hazard.sources=["a.xml","b.xml"]"#;
    case.isoseis(&["run", "job.ini", "-o", "out", "--only", "rasters", "--set", both]).succeeded();
    assert_right(rate(), 2.0 * one);
}

#[test]
fn a_rupture_that_openquake_takes_otherwise_is_warned_of_where_a_model_would_feel_it() {
    for (name, model, warning) in
        [("hypocentre", "AkkarEtAlRepi2014", "moves the hypocentre"), ("bent", "AbrahamsonEtAl2014", "Ry0")]
    {
        let case = Case::open(&format!("oq-undocumented-differences/{name}"));
        case.map().succeeded().says(&[warning]);
        assert!(!case.edit("job.ini", model, "BooreEtAl2014").map().succeeded().stderr.contains(warning));
    }
}
