//! `isoseis schema`, as an editor uses it. Its agreement with the parsers is tested beside them.

use std::process::Command;

use crate::support::{Desk, repository, shared};

#[test]
#[ignore = "needs ../shared and Python's jsonschema"]
fn a_validator_accepts_good_jobs_and_refuses_slips() {
    let desk = Desk::new();
    desk.write("schema.json", desk.isoseis(&["schema"]).succeeded().stdout);
    let complaints = |jobs: &[std::path::PathBuf]| {
        let mut python = Command::new("/usr/bin/python3");
        python.arg(repository("tests/viewers/validate_jobs.py")).arg(desk.path("schema.json"));
        let output = python.args(jobs).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    let found = |pattern: String| glob::glob(&pattern).unwrap().flatten();
    let mut jobs: Vec<_> = found(repository("configs/*.toml")).chain(found(shared("cases") + "/*/job.toml")).collect();
    for page in found(repository("docs/*.md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks = text.split("```toml\n").skip(1).filter_map(|rest| rest.split("```").next());
        // One of them is a file of curves, and one is for Cargo.
        let is_job = |block: &str| !block.contains("\nstates = ") && !block.contains("[profile.");
        for (number, block) in blocks.enumerate().filter(|(_, block)| is_job(block)) {
            let name = format!("{}-{number}.toml", page.file_stem().unwrap().display());
            jobs.push(desk.write(&name, block).path(&name));
        }
    }
    assert!(jobs.len() > 40, "{}", jobs.len());
    assert_eq!(complaints(&jobs), "");
    desk.write("slips.toml", "[scenario]\nmagnitude = 64\nregion = \"crest\"\nlatitude = -7\n");
    assert_eq!(complaints(&[desk.path("slips.toml")]).lines().count(), 3);
}
