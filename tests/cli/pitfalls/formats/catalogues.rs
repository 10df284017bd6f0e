//! Every case has one event of Mw 6.0, 120 km under 110.4, -7.9.

use super::super::{Case, assert_quiet, assert_right};

const PGA: f64 = 0.04114;

#[test]
fn every_agency_s_format_gives_the_event() {
    for (name, file, account) in [
        ("bmkg-json", "gempaterkini.json", "1 event; BMKG's feed"),
        ("bmkg-json", "autogempa.xml", "1 event; BMKG's feed"),
        ("bmkg-repogempa-text", "events.txt", "2 events"),
        ("bmkg-repogempa-text", "events.html", "2 events"),
        ("gcmt-ndk", "events.ndk", "1 event; GCMT's ndk"),
        ("isc-catalogue-csv", "events.csv", "2 events"),
        ("isc-isf", "events.isf", "1 event"),
        ("magnitude-prefix-m", "events.csv", "1 event"),
        ("noaa-headers", "events.tsv", "2 events"),
        ("seiscomp-xml", "events.xml", "1 event; SeisComP"),
        ("zmap-no-header", "events.dat", "2 events"),
        ("depth-in-metres", "events.csv", "1 event"),
    ] {
        let case = Case::open(name);
        let job = case.read("job.toml");
        let own = job.lines().find(|line| line.starts_with("file")).unwrap();
        // The content tells the format, whatever the file is called.
        for name in [file, "download.txt"] {
            case.with(name, case.read(file))
                .with("job.toml", job.replace(own, &format!("file = \"{name}\"")))
                .gives("pga", PGA);
            assert!(case.checked().contains(account), "{file}: {}", case.checked());
        }
    }
}

#[test]
fn of_the_iscs_magnitudes_the_best_scale_is_taken() {
    let case = Case::open("isc-bulletin-csv");
    assert!(case.checked().contains("2 events") && case.checked().contains("4.5 to 5.8"));
    let account = case.edit("job.toml", "isc.csv", "isc_multi.csv").checked();
    assert!(account.contains("4.5 to 6.4") && account.contains("MW, MS"), "{account}");
    let saved = case.read("isc_multi.csv").replace(',', ";").replace('.', ",");
    assert!(case.with("isc_multi.csv", saved).checked().contains("4.5 to 6.4"));
    case.edit("isc_multi.csv", "8358517;ke", "8358517;kh").map().succeeded().says(&["not earthquakes", "1 event"]);
}

#[test]
fn depths_in_metres_are_told_and_can_be_settled() {
    let case = Case::open("depth-in-metres");
    case.gives("pga", PGA).says(&["warning", "read as metres", "depth_unit"]);
    assert_quiet(case.map_with(&["catalogue.depth_unit=m"]).succeeded());
    assert_right(case.location().number("pga"), PGA);
    case.map_with(&["catalogue.depth_unit=km"]).refused(&["events.csv:2"]);
}

#[test]
fn a_magnitude_may_carry_its_scale() {
    let case = Case::open("magnitude-prefix-m");
    assert_quiet(case.edit("events.csv", "M6.0", "Mw 6.0").gives("pga", PGA));
    case.edit("events.csv", "Mw 6.0", "6.0 mb").map().succeeded().says(&["mb is converted"]);
    case.edit("events.csv", "6.0 mb", "MMI 6").map().refused(&["events.csv:2", "not a magnitude"]);
}

#[test]
fn a_saved_web_page_is_a_table() {
    let case = Case::open("magnitude-prefix-m");
    let page = "<!DOCTYPE html><html><script>if (a<b) c()</script><table><tr><td>Menu<td>Beranda</table>\n\
        <table><tr><th>#<th>Waktu Gempa<th>Lintang<th>Bujur<th>Magnitudo<th>Kedalaman</tr>\n\
        <tr><td>1<td>04-Mar-21<br>12:06:07 WIB<td>7.9&nbsp;LS<td>110.4<td><b>6.0</b><td>120 Km</tr></table>";
    case.with("events.csv", page).gives("pga", PGA);
    case.edit("events.csv", "<b>6.0", "<b>six").map().refused(&["events.csv:3", "six"]);
    case.with("events.csv", "<html><h1>404 Not Found</h1></html>").map().refused(&["a web page", "fetch"]);
}

#[test]
fn several_files_are_one_catalogue() {
    let case = Case::open("gcmt-ndk");
    let header = "time,lon,lat,depth,mag,magType\n";
    // The same event by another agency, and an aftershock that only this one has.
    case.with(
        "a.csv",
        format!("{header}2021-03-04 05:06:15,110.4,-7.9,120,5.5,mb\n2021-03-04 05:06:50,110.5,-8.3,120,5,mw\n"),
    );
    for files in ["['a.csv', 'events.ndk']", "['events.ndk', { file = 'a*.csv' }]"] {
        case.map_with(&[&format!("catalogue.file={files}")]).succeeded().says(&["merged", "1 event"]);
        assert_right(case.location().number("pga"), PGA);
    }
    let account = case.edit("job.toml", "\"events.ndk\"", "[\"events.ndk\", \"a.csv\"]").checked();
    assert!(account.contains("1 of 2 events"), "{account}");
    case.edit("a.csv", "5.5,mb", "3.5,mb")
        .edit("a.csv", "5,mw", "4,mw")
        .map()
        .succeeded()
        .says(&["warning", "kept beside it"]);
    case.with("a.csv", format!("{header}03/04/2021 05:06:07,110.4,-7.9,120,6,mw\n")).map().refused(&["date_order"]);
    case.with("a.csv", format!("{header}2021-03-04 12:06:07,110.4,-7.9,120,6,mw\n"))
        .map()
        .succeeded()
        .says(&["warning", "7 hours apart"]);
    case.with("a.csv", format!("{header}2021-03-04,110.4,-7.9,120,6,mw\n"))
        .map()
        .succeeded()
        .says(&["warning", "may count twice"]);
}

#[test]
fn a_page_with_no_events_does_not_stop_the_others() {
    let case = Case::open("bmkg-repogempa-text");
    case.with("empty.txt", case.read("events.txt").split("2021").next().unwrap());
    case.map_with(&["catalogue.file=empty.txt"]).refused(&["no events"]);
    case.edit("job.toml", "events.txt", "e*")
        .gives("pga", PGA)
        .says(&["empty.txt lists no events", "2 events, of which 0"]);
}

#[test]
fn a_table_may_be_zipped() {
    let case = Case::open("noaa-headers");
    case.zip("a.zip", &[("data/events.tsv", "events.tsv"), ("README.txt", "job.toml")]);
    case.edit("job.toml", "events.tsv", "a.zip").gives("pga", PGA);
}

#[test]
fn a_damaged_bulletin_is_refused_at_its_line() {
    for (name, file, from, to, line) in [
        ("gcmt-ndk", "events.ndk", "   1.259  90 45   90 270 45   90", "", "events.ndk:5"),
        ("isc-isf", "events.isf", "07.00    ", "07.00", "events.isf:3"),
        ("isc-catalogue-csv", "events.csv", ",mb    , 4.0", ",mb", "events.csv:6"),
        ("bmkg-repogempa-text", "events.txt", "8.60 S", "8.60", "events.txt:9"),
        ("zmap-no-header", "events.dat", "\t30\t", "\t", "events.dat:2"),
        ("seiscomp-xml", "events.xml", "<value>120", "<value>deep", "events.xml:1"),
        ("bmkg-json", "gempaterkini.json", "]}}", "", "gempaterkini.json:"),
    ] {
        Case::open(name).edit(file, from, to).map().refused(&[line, "help:"]);
    }
}
