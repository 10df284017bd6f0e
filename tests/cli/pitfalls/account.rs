//! The account of what was read from each input.

use super::Case;

#[test]
fn check_the_report_and_run_json_say_what_played_each_role() {
    let case = Case::open("vs30-header-with-unit");
    case.write("sites.csv", "name,lon,lat,Vs30 (km/s),<b>owner</b>\nA,110.3,-7.9,0.15,x\nB,110.5,-7.9,0.3,y\n");
    let checked = case.isoseis(&["check", "job.toml"]).succeeded();
    for words in ["sites.csv", "Vs30 (km/s)", "0.15 to 0.3", "<b>owner</b>"] {
        assert!(checked.stdout.contains(words), "`{words}` is not in: {}", checked.stdout);
    }
    case.map_all().succeeded();
    let record: serde_json::Value = serde_json::from_str(&case.read("out/run.json")).unwrap();
    let accounts = record["accounts"].to_string();
    assert!(accounts.contains("Vs30 (km/s)") && accounts.contains("<b>owner</b>"), "{accounts}");
    let report = case.read("out/report.html");
    assert!(report.contains("&lt;b&gt;owner") && !report.contains("<b>owner"));
}

#[test]
fn check_gives_the_warnings_that_a_run_would() {
    for (name, warning) in [
        ("deep-event-false-edge", "`max_depth`"),
        ("dem-zero-fill", "the DEM drops to 0"),
        ("exposure-undeclared-nodata", "65535"),
        ("far-observations", "left out: D, E, F"),
        ("points-zero-for-null", "zeros"),
        ("zone-name-guessed", "`WADMKK`"),
    ] {
        let case = Case::open(name);
        case.isoseis(&["check", "job.toml"]).succeeded().says(&["warning", warning]);
        assert!(!case.path("out").exists());
    }
}
