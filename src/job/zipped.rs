//! Which job in a zip is meant.

use std::path::{Path, PathBuf};

use crate::input::file_name;
use crate::input::unpacked::{Unpacked, is_zip};
use crate::messages::{Error, Place, Result, Warnings, some_of, text};

/// In the order in which they are preferred. OpenQuake's users keep `job_hazard.ini` beside `job_risk.ini`.
const USUAL: [&str; 4] = ["job.ini", "job_hazard.ini", "job_haz.ini", "job.toml"];

/// `path` is a zip, or leads into one as `model.zip/jobs/rock.ini` does. None for any other.
pub fn open(path: &Path, warnings: &mut Warnings) -> Result<Option<(Unpacked, PathBuf)>> {
    let Some(zip) = path.ancestors().find(|own| is_zip(own)) else { return Ok(None) };
    let unpacked = Unpacked::open(zip)?;
    let mut jobs = unpacked.ending_in("ini");
    jobs.retain(|name| !file_name(name.as_ref()).eq_ignore_ascii_case("desktop.ini"));
    if jobs.is_empty() {
        jobs = unpacked.ending_in("toml");
    }
    let Some(first) = jobs.first() else {
        let error = Error::input("the zip holds no job").at(Place::file(zip));
        return Err(error.remedy("pack the job.ini with the files that it names"));
    };
    let (file, list) = (file_name(zip), some_of(&jobs).en);
    let choose = |cause: String| {
        Error::input(cause).at(Place::file(zip)).remedy(format!("name one, as in {}/{first}", zip.display()))
    };
    let name = match path.strip_prefix(zip).ok().filter(|inside| *inside != Path::new("")) {
        Some(inside) => unpacked
            .names
            .iter()
            .find(|name| Path::new(name) == inside)
            .ok_or_else(|| choose(format!("the zip has no {}; its jobs are {list}", inside.display())))?,
        None if jobs.len() == 1 => first,
        None => {
            let usual = unpacked.usual(&USUAL).filter(|name| jobs.contains(name));
            let name = usual.ok_or_else(|| choose(format!("the zip holds several jobs: {list}")))?;
            let other = jobs.iter().find(|own| **own != name).unwrap_or(first);
            warnings.warn(text!(
                "{file} holds several jobs, and {name} is taken; name another as in {file}/{other}",
                "{file} berisi beberapa pekerjaan, dan {name} yang dipakai; sebutkan yang lain seperti {file}/{other}",
            ));
            name
        }
    };
    let job = unpacked.folder().join(name);
    Ok(Some((unpacked, job)))
}
