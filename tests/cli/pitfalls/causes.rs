//! Messages name the true cause.

use super::Case;
use crate::support::Ran;

#[test]
fn a_backslash_that_toml_has_eaten_is_explained() {
    let case = Case::open("backslash-escape-path");
    case.gives("pga", 0.2498);
    std::fs::rename(case.path("data/titik.csv"), case.path("data/baru.csv")).unwrap();
    case.edit("job.toml", "titik", "baru").gives("pga", 0.2498);
}

#[test]
fn another_programs_proj_folder_does_not_stop_a_run() {
    let case = Case::open("foreign-proj-data");
    std::fs::create_dir(case.path("old-proj")).unwrap();
    case.write("old-proj/proj.db", "not a database");
    for (variable, folder) in [("PROJ_LIB", "other-proj"), ("PROJ_DATA", "old-proj"), ("PROJ_DATA", "missing")] {
        let mut command = case.command(&["run", "job.toml", "-o", "out", "--only", "rasters"]);
        Ran::from(command.env_remove("PROJ_DATA").env(variable, folder).output().unwrap()).succeeded();
        super::assert_right(case.location().number("pga"), 0.1232);
    }
}

#[test]
fn proj_data_beside_the_program_come_first_and_their_loss_is_named() {
    let case = Case::open("foreign-proj-data");
    std::fs::create_dir_all(case.path("bundle/share/proj")).unwrap();
    // Not `fs::copy`: a child of another test could inherit the open file, which then cannot be run.
    let mut copy = std::process::Command::new("cp");
    assert!(copy.arg(env!("CARGO_BIN_EXE_isoseis")).arg(case.path("bundle")).status().unwrap().success());
    let mut command = std::process::Command::new(case.path("bundle/isoseis"));
    let ran = command.args(["check", "job.toml", "--set", "grid.crs=EPSG:32749"]).current_dir(case.path(""));
    let ran = Ran::from(ran.output().unwrap());
    assert_eq!(ran.status, Some(1), "{}", ran.stderr);
    ran.says(&["cannot read proj.db", "unpack all of it"]);
}

#[test]
fn decimal_commas_in_a_surfer_grid_are_read() {
    let case = Case::open("surfer-grid-commas");
    case.gives("pga", 0.23);
    // With whole numbers for its bounds, nothing but the values has a comma.
    case.with("pga.grd", "DSAA\n2 2\n110 111\n-8 -7\n0 1\n0,23 0,23\n0,23 0,23\n").gives("pga", 0.23);
    case.edit("pga.grd", ",", ".").gives("pga", 0.23);
}

#[test]
fn curves_in_another_format_are_not_blamed_on_the_job() {
    let case = Case::open("exposure-count-header");
    for (file, curves) in
        [("hazus.csv", "class,median,beta\nW1,0.2,0.6\n"), ("model.xml", "<nrml><fragilityModel/></nrml>")]
    {
        let ran = case.with(file, curves).isoseis(&["check", "job.toml", "--set", &format!("damage.curves={file}")]);
        assert!(!ran.stderr.contains("the job is not"), "{}", ran.stderr);
        ran.refused(&[file, "curves"]);
    }
}
