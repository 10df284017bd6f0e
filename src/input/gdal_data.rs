//! Where GDAL and PROJ find their own data. QGIS, PostGIS and conda all point them at data of another release.

use std::path::{Path, PathBuf};

use gdal::config::set_config_option;
use gdal::cpl::CslStringList;

use super::gdal_name::gdal_name;
use crate::grid::has_database;
use crate::messages::{Result, Warnings, text};

/// Call before GDAL opens anything and before any thread starts.
pub fn find(warnings: &mut Warnings) -> Result<()> {
    match bundled() {
        Some(share) => prefer(&share),
        None => disown_foreign_database(warnings),
    }
}

/// The folder `share` beside the program, as `scripts/bundle` lays it out.
fn bundled() -> Option<PathBuf> {
    let share = std::env::current_exe().ok()?.with_file_name("share");
    share.join("proj").is_dir().then_some(share)
}

/// By calls, which come before the environment. On Windows the libraries would not see a change to that.
fn prefer(share: &Path) -> Result<()> {
    let folder = |name| gdal_name(&share.join(name)).to_string_lossy().into_owned();
    set_config_option("GDAL_DATA", &folder("gdal"))?;
    // Another GDAL's drivers would bring that GDAL into the process.
    set_config_option("GDAL_DRIVER_PATH", "disable")?;
    set_config_option("GDAL_PYTHON_DRIVER_PATH", &folder("gdal"))?;
    search_in([share.join("proj")])
}

/// With no folders, PROJ goes back to its own.
fn search_in(folders: impl IntoIterator<Item = PathBuf>) -> Result<()> {
    let mut list = CslStringList::new();
    for folder in folders {
        list.add_string(&gdal_name(&folder).to_string_lossy())?;
    }
    // SAFETY: the list is null or ends in null, and GDAL copies it.
    unsafe { gdal_sys::OSRSetPROJSearchPaths(list.as_ptr().cast()) };
    Ok(())
}

/// PROJ never forgets a variable that it has read, so it sees none until its folders have been tried.
fn disown_foreign_database(warnings: &mut Warnings) -> Result<()> {
    let given = ["PROJ_DATA", "PROJ_LIB"].map(|variable| Some((variable, std::env::var_os(variable)?)));
    // SAFETY: this is the only thread.
    given.iter().flatten().for_each(|(variable, _)| unsafe { std::env::remove_var(variable) });
    for (variable, folders) in given.into_iter().flatten() {
        search_in(std::env::split_paths(&folders))?;
        // What a thread has opened goes with it.
        let is_readable = std::thread::spawn(has_database).join().unwrap_or(false);
        search_in([])?;
        if is_readable {
            // SAFETY: the other thread has ended.
            unsafe { std::env::set_var(variable, folders) };
            break;
        }
        let folder = folders.to_string_lossy();
        warnings.remark(text!(
            "{variable} names {folder}, which has no proj.db that this program can read, so it is ignored",
            "{variable} menunjuk {folder}, yang tidak berisi proj.db yang terbaca oleh program ini, sehingga diabaikan",
        ));
    }
    Ok(())
}
