//! `--language id` in the terminal. `tests/translation` checks the catalogue itself.

use crate::messages::of_type;
use crate::support::{Desk, Ran, repository};

/// Common in our English, and in no name or key.
const ENGLISH: &str = "the is are has have of and or not with for it its be that this must cannot than which an \
    error warning note help give check use default usage options";

fn in_indonesian(desk: &Desk, args: &[&str]) -> Ran {
    desk.isoseis(&[args, &["--language", "id"]].concat())
}

/// Quoted text, the lines of files, flags and the names of commands are passed over.
#[track_caller]
fn assert_no_english(text: &str) {
    let is_quoted = |line: &&str| ["-->", "|", "help ", "check "].iter().any(|mark| line.trim().starts_with(mark));
    for line in text.lines().filter(|line| !is_quoted(line)) {
        let words = line.split(['`', '"', '\'']).step_by(2).flat_map(str::split_whitespace);
        let mut words = words.map(|word| word.trim_matches([',', '.', ':', ';', '[', '(', ')']).to_lowercase());
        let found = words.find(|word| ENGLISH.split(' ').any(|english| english == word));
        assert!(found.is_none(), "{found:?} in: {line}");
    }
}

#[test]
fn what_is_said_of_each_example_is_indonesian() {
    let desk = Desk::new();
    for kind in ["scenario", "catalogue", "damage", "points", "survey"] {
        let job = format!("{kind}.toml");
        assert_no_english(&in_indonesian(&desk, &["init", kind]).succeeded().stdout);
        let check = in_indonesian(&desk, &["check", &job, "--set", "title=Peta"]).succeeded();
        assert!(check.stdout.contains("\nbatas "), "{}", check.stdout);
        let run = in_indonesian(&desk, &["run", &job, "--only", "rasters"]).succeeded();
        assert!(run.stdout.contains(" berkas di "), "{}", run.stdout);
        [check.stdout, check.stderr, run.stdout, run.stderr].iter().for_each(|text| assert_no_english(text));
    }
}

#[test]
fn what_is_said_of_each_pitfall_is_indonesian() {
    let (desk, mut refused) = (Desk::new(), 0);
    for case in std::fs::read_dir(repository("fixtures/pitfalls")).unwrap().map(|entry| entry.unwrap().path()) {
        for job in ["job.toml", "job.ini"].map(|name| case.join(name)).iter().filter(|job| job.exists()) {
            let ran = in_indonesian(&desk, &["check", job.to_str().unwrap()]);
            assert_no_english(&ran.stderr);
            refused += usize::from(ran.stderr.contains("galat: "));
        }
    }
    assert!(refused >= 5, "only {refused} were refused");
}

#[test]
fn an_error_is_translated_whole_and_the_users_words_are_not() {
    let desk = Desk::new();
    desk.write("job.toml", "[points]\nfile = 'a table.csv'\nvalue = 'the default'\n");
    desk.write("a table.csv", "lon,lat,the default\n110.1,-7.9,0.2\n110.5,-7.6,is not a date\n");
    let ran = in_indonesian(&desk, &["run", "job.toml"]);
    let (cause, remedy) = ("`is not a date` pada kolom `the default` bukan angka", "perbaiki sel itu, atau kosongkan");
    let places = "  --> a table.csv:3\n   |  110.5,-7.6,is not a date\n  --> job.toml:2\n   |  file = 'a table.csv'";
    assert_eq!((ran.status, &ran.stderr), (Some(2), &format!("galat: {cause}\n{places}\n  saran: {remedy}\n")));
    let error = of_type(&in_indonesian(&desk, &["run", "job.toml", "--messages", "json"]), "error").remove(0);
    assert_eq!([&error["cause"], &error["remedy"], &error["message"]], [cause, remedy, ran.stderr.trim_end()]);
    // The job's own language is for its maps.
    desk.isoseis(&["run", "job.toml", "--set", "output.language=id"]).refused(&["error: ", "is not a number"]);
}

#[test]
fn what_scripts_read_does_not_change() {
    let desk = Desk::new();
    let mmax = ["mmax", "--length", "6.1"];
    assert_eq!(in_indonesian(&desk, &mmax).says(&["catatan: tanpa --kind"]).stdout, desk.isoseis(&mmax).stdout);
    desk.isoseis(&["init", "points"]).succeeded();
    let ran = in_indonesian(&desk, &["run", "points.toml", "--only", "rasters", "--messages", "json"]).succeeded();
    let first = of_type(&ran, "progress").remove(0);
    assert_eq!([&first["stage"], &first["message"]], ["reading", "membaca"]);
}

#[test]
fn help_and_usage_errors_are_indonesian() {
    let desk = Desk::new();
    let help = desk.isoseis(&["--language", "id", "--help"]).succeeded().stdout;
    assert_no_english(&help);
    let commands = help.split_once("Perintah:\n").unwrap().1.split_once("\n\n").unwrap().0;
    for command in commands.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next()) {
        if !["", "help"].contains(&command) {
            let help = desk.isoseis(&[command, "--language", "id", "-h"]).succeeded().stdout;
            assert!(help.contains("Pemakaian: isoseis"), "{help}");
            assert_no_english(&help.replace("isoseis check", ""));
        }
    }
    for line in [
        "",
        "run",
        "runn",
        "run a b",
        "run a --onl x",
        "run a --only raster",
        "run a --part 3",
        "run a --threads 0",
        "run a --threads x",
        "run a -q -q",
        "run a -o",
        "mmax a --length 3",
        "mmax --length 0",
        "recurrence a --from x",
    ] {
        let ran = in_indonesian(&desk, &line.split_whitespace().collect::<Vec<_>>());
        assert_no_english(&ran.stderr.replace(", check,", ",").replace(", help]", "]"));
        ran.refused(&["galat: "]);
    }
}
