//! `layout = "folders"`.

use crate::outputs::{attempt, districts, publish};
use crate::support::Desk;

const FOLDERS: &str = "output.layout=folders";

fn names(desk: &Desk, folder: &str) -> Vec<String> {
    let mut names: Vec<_> = std::fs::read_dir(desk.path(folder))
        .unwrap()
        .map(|own| own.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn folders_hold_the_same_files_and_either_layout_replaces_the_other() {
    let (desk, sheet) = (districts(), ["output.sheet.dpi=50", "output.sheet.date=today"]);
    publish(&desk, &sheet);
    let flat = desk.files("out");
    publish(&desk, &[sheet[0], sheet[1], FOLDERS]);
    assert_eq!(
        names(&desk, "out"),
        ["map.qgz", "pictures", "rasters", "report.html", "run.json", "sheets", "tables", "vectors"]
    );
    let shelved =
        ["pictures", "rasters", "sheets", "tables", "vectors"].map(|folder| desk.files(&format!("out/{folder}")));
    assert_eq!(shelved.iter().map(|own| own.len()).sum::<usize>() + 3, flat.len());
    assert!(shelved.iter().flatten().all(|(name, bytes)| flat[name] == *bytes));
    assert!(desk.read("out/run.json").contains("\"rasters/pga.tif\""));

    desk.write("out/tables/mine.csv", "mine");
    publish(&desk, &sheet);
    assert!(desk.files("out").keys().eq(flat.keys()) && !desk.path("out/rasters").exists());
    assert_eq!(names(&desk, "out/tables"), ["mine.csv"]);
}

#[test]
fn nothing_of_the_users_is_replaced_or_removed_through_a_folder() {
    let desk = districts();
    std::fs::create_dir_all(desk.path("out/tables")).unwrap();
    attempt(desk.write("out/tables/zones.csv", "mine"), &[FOLDERS])
        .refused(&["zones.csv", "not written by an earlier run"]);
    std::fs::remove_dir_all(desk.path("out")).unwrap();
    publish(&desk, &[FOLDERS]);
    let record =
        desk.read("out/run.json").replace("\"rasters/pga.tif\"", "\"rasters/../../job.toml\", \"rasters/pga.tif\"");
    publish(desk.write("out/run.json", record), &[FOLDERS]);
    assert!(desk.path("job.toml").exists());
    #[cfg(unix)]
    {
        std::fs::rename(desk.path("out/pictures"), desk.path("kept")).unwrap();
        std::os::unix::fs::symlink(desk.path("kept"), desk.path("out/pictures")).unwrap();
        attempt(&desk, &[FOLDERS]).refused(&["pictures", "in the way"]);
        publish(&desk, &[]);
        assert!(desk.path("kept/pga.png").exists());
    }
}
