//! `--messages json`.

use serde_json::{Value, json};

use crate::support::{Desk, Ran, repository};

const JOB: &str = "[points]\nfile = 'stasiun é.csv'\nvalue = 'pga'\n[grid]\ncell = 0.0005\n";
const STATIONS: &str = "lon,lat,pga,note\n110.1,-7.9,0.2,a\n110.5,-7.6,0.3,b\n110.3,-7.7,,c\n110.2,-7.5,0.1,d\n";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("job.toml", JOB).write("stasiun é.csv", STATIONS);
    desk
}

fn as_json(desk: &Desk, args: &[&str]) -> Ran {
    desk.isoseis(&[args, &["--messages", "json"]].concat())
}

/// Every line must be an object.
#[track_caller]
pub fn of_type(ran: &Ran, kind: &str) -> Vec<Value> {
    let parse = |line| serde_json::from_str::<Value>(line).unwrap_or_else(|_| panic!("not JSON: {line}"));
    let all = ran.stderr.lines().map(parse).inspect(|own| assert!(own["message"].is_string(), "{own}"));
    all.filter(|own| own["type"] == kind).collect()
}

#[track_caller]
fn only_error(ran: &Ran) -> Value {
    let mut errors = of_type(ran, "error");
    assert_eq!(errors.len(), 1, "{}", ran.stderr);
    assert_eq!(errors[0]["status"], json!(ran.status));
    assert_eq!(ran.stderr.lines().last(), Some(&*errors[0].to_string()));
    errors.remove(0)
}

#[test]
fn a_run_tells_its_progress_and_all_that_the_terminal_would() {
    let desk = desk();
    let plain = desk.isoseis(&["run", "job.toml", "-o", "out", "--only", "rasters"]).succeeded();
    let ran = as_json(&desk, &["run", "job.toml", "-o", "out", "--only", "rasters"]).succeeded();
    assert_eq!(ran.stdout.rsplit_once('(').unwrap().0, plain.stdout.rsplit_once('(').unwrap().0);

    let progress = of_type(&ran, "progress");
    let mut stages: Vec<_> = progress.iter().map(|own| own["stage"].as_str().unwrap()).collect();
    stages.dedup();
    assert_eq!(stages, ["reading", "computing", "compressing", "writing", "done"]);
    let fractions: Vec<f64> = progress.iter().map(|own| own["fraction"].as_f64().unwrap()).collect();
    assert!(fractions.is_sorted() && fractions[0] == 0.0 && fractions.ends_with(&[1.0]), "{fractions:?}");
    let last = progress.iter().rfind(|own| own["stage"] == "computing").unwrap();
    assert!(last["done"] == last["total"] && last["done"].as_u64() > Some(1), "{last}");

    let said = |kind| {
        of_type(&ran, kind).into_iter().map(move |own| format!("{kind}: {}\n", own["message"].as_str().unwrap()))
    };
    assert_eq!(said("note").chain(said("warning")).collect::<String>(), plain.stderr);
    assert!(plain.stderr.contains("warning: stasiun é.csv"));
    assert!(ran.stderr.find(r#""account""#).unwrap() < ran.stderr.find(r#""computing""#).unwrap());

    let quiet = as_json(&desk, &["run", "job.toml", "-o", "out", "--only", "rasters", "-q"]).succeeded();
    assert!(of_type(&quiet, "progress").is_empty());
    assert_eq!(of_type(&quiet, "warning"), of_type(&ran, "warning"));
}

#[test]
fn an_account_is_what_check_prints() {
    let ran = as_json(&desk(), &["check", "job.toml"]).succeeded();
    let [account] = &of_type(&ran, "account")[..] else { panic!("{}", ran.stderr) };
    assert!(ran.stdout.ends_with(&format!("\n\n{}\n", account["message"].as_str().unwrap())));
    assert_eq!(account["file"], "stasiun é.csv");
    assert_eq!(account["summary"], "3 of 4 rows; commas");
    assert_eq!(account["unused"], json!(["note"]));
    let lon = account["uses"].as_array().unwrap().iter().find(|own| own["role"] == "lon").unwrap();
    assert_eq!([&lon["source"], &lon["min"], &lon["max"]], [&json!("lon"), &json!(110.1), &json!(110.5)]);
}

#[test]
fn every_command_that_reads_gives_an_account() {
    let desk = Desk::new();
    desk.write("cases.csv", "mag,rake,rjb,vs30\n6.4,0,10,240\n");
    let [survey, traces, catalogue, zones] =
        ["damage/survey.csv", "tutorial/traces.geojson", "tutorial/catalogue.csv", "tutorial/zones.geojson"]
            .map(|name| repository(&format!("fixtures/{name}")));
    let fit = ["--intensity", "pga", "--state", "damage", "--states", "none,light,moderate,heavy", "--bootstrap", "0"];
    for (args, file, role) in [
        (vec!["predict", "AkkarEtAlRjb2014", "cases.csv"], "cases.csv", "rjb"),
        ([&["fit", &survey], &fit[..]].concat(), "survey.csv", "state"),
        (vec!["mmax", &traces], "traces.geojson", "name"),
        (vec!["recurrence", &catalogue], "catalogue.csv", "lon"),
        (vec!["recurrence", &catalogue, "--zones", &zones], "zones.geojson", "name"),
    ] {
        let ran = as_json(&desk, &args).succeeded();
        assert_eq!(ran.stdout, desk.isoseis(&args).stdout);
        let accounts = of_type(&ran, "account");
        let account = accounts.iter().find(|own| own["file"] == file).unwrap_or_else(|| panic!("{}", ran.stderr));
        assert!(account["uses"].as_array().unwrap().iter().any(|own| own["role"] == role), "{account}");
    }
}

#[test]
fn an_error_has_its_parts_and_the_terminals_text() {
    let desk = desk();
    desk.write("stasiun é.csv", STATIONS.replace(",0.3,", ",x\u{1b}[2J,"));
    let error = only_error(&as_json(&desk, &["run", "job.toml"]));
    assert_eq!(format!("{}\n", error["message"].as_str().unwrap()), desk.isoseis(&["run", "job.toml"]).stderr);
    assert_eq!(error["cause"], "`x\u{1b}[2J` in column `pga` is not a number");
    assert_eq!(error["remedy"], "correct the cell, or empty it");
    assert_eq!(error["status"], 2);
    assert_eq!(error["places"][0]["line"], 3);
    assert_eq!(error["places"][1], json!({ "source": "job.toml", "line": 2, "excerpt": "file = 'stasiun é.csv'" }));
}

#[test]
fn a_wrong_command_is_an_error_and_help_is_not() {
    let desk = Desk::new();
    for (args, cause) in [(&["run"][..], "<JOB>"), (&["runn"], "'runn'"), (&["models", "--threads", "0"], "'0'")] {
        let error = only_error(&as_json(&desk, args));
        assert!(error["status"] == 2 && error["cause"].as_str().unwrap().contains(cause), "{error}");
    }
    let help = desk.isoseis(&["--messages=json", "run", "--help"]).succeeded();
    assert!(help.stdout.contains("--messages") && help.stderr.is_empty());
    desk.isoseis(&["models", "--messages", "xml"]).refused(&["text, json"]);
}

#[cfg(target_os = "linux")]
#[test]
fn what_a_library_prints_is_wrapped() {
    use std::io::Read;
    use std::process::Stdio;

    let desk = desk();
    let mut command = desk.command(&["schema", "--messages", "json"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The schema is more than a pipe holds, so the command waits while this writes where a library would.
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    std::fs::write(format!("/proc/{}/fd/2", child.id()), "TIFFReadDirectory: a stray line\n").unwrap();
    let warnings = of_type(&child.wait_with_output().unwrap().into(), "warning");
    assert_eq!(warnings, [json!({ "type": "warning", "message": "TIFFReadDirectory: a stray line", "library": true })]);
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_an_error() {
    let desk = desk();
    desk.write("stasiun é.csv", format!("lon,lat,pga\n{}", "110.3,-7.9,0.2\n".repeat(4_000_000)));
    let mut shell = std::process::Command::new("sh");
    let script = "ulimit -d 100000; exec \"$0\" run job.toml --messages json";
    shell.current_dir(desk.path("")).args(["-c", script, env!("CARGO_BIN_EXE_isoseis")]);
    let error = only_error(&shell.output().unwrap().into());
    assert_eq!([&error["cause"], &error["status"]], [&json!("the memory ran out"), &json!(1)]);
}
