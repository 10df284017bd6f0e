//! The output folder. Files are made in a hidden folder inside it and moved out only when all are
//! whole. Only files that an earlier run listed as its own are ever replaced or removed.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::lock::{LOCK, Lock};
use super::patient;
use super::swap::Swap;
use crate::job::output::Layout;
use crate::loops::gather;
use crate::messages::{Error, Result};

pub const RECORD: &str = "run.json";
const WORK: &str = ".isoseis";
/// The names that a run was about to move out, in case it is killed before it has listed them.
const PENDING: &str = "pending.json";

pub struct Folder {
    path: PathBuf,
    inputs: Vec<PathBuf>,
    record: &'static str,
    lock: Lock,
}

impl Folder {
    /// `inputs` are never touched, even if an earlier run wrote them. Parts of one job take the folder `shared`.
    pub fn open(path: &Path, inputs: &[PathBuf], shared: bool) -> Result<Self> {
        fs::create_dir_all(path).map_err(|cause| Error::writing(path, cause))?;
        let inputs = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        let work = path.join(WORK);
        if work.is_symlink() {
            return Err(Error::input(format!("{} is a link", work.display())).remedy("remove it"));
        }
        Ok(Self { lock: Lock::take(&work, path, shared)?, path: path.to_owned(), inputs, record: RECORD })
    }

    /// For a command with a record of its own, whose files and a run's leave each other alone.
    pub fn recorded_in(self, record: &'static str) -> Self {
        Self { record, ..self }
    }

    /// Where unfinished work is kept.
    pub fn work(&self) -> PathBuf {
        self.path.join(WORK)
    }

    /// Whether it holds no unfinished work.
    pub fn is_fresh(&self) -> bool {
        self.unfinished().is_empty()
    }

    /// An empty folder for the new files.
    pub fn stage(&self) -> Result<PathBuf> {
        let stage = self.work().join("new");
        with_shelves(&stage)?;
        Ok(stage)
    }

    /// Fails if writing these names would replace a file that is not ours.
    pub fn claim<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Result<()> {
        let ours = self.ours();
        for name in names {
            let path = self.path.join(name);
            if let Some(inner) = self.obstacle(name) {
                return Err(Error::input(format!("{} is in the way: it must be a plain folder", inner.display()))
                    .remedy("move it away, or choose another folder with -o"));
            }
            let why = match path.symlink_metadata() {
                Ok(_) if self.is_input(&path) => "is an input of this job",
                Ok(_) if !ours.contains(name) => "was not written by an earlier run",
                _ => continue,
            };
            return Err(Error::input(format!("{} {why}, and would be replaced", path.display()))
                .remedy("move it away, or choose another folder with -o"));
        }
        Ok(())
    }

    /// What a GIS has put beside the files that the staged ones will replace. It would go on showing the old maps.
    pub fn outdated(&self, stage: &Path) -> Vec<String> {
        let beside = |name: String| {
            let index = name.strip_suffix(".shp").map(|stem| ["qix", "sbn"].map(|ending| format!("{stem}.{ending}")));
            index.unwrap_or(["aux.xml", "ovr"].map(|ending| format!("{name}.{ending}")))
        };
        let all = staged(stage).into_iter().flatten().flat_map(beside);
        gather::<_, BTreeSet<_>>(all.filter(|name| self.path.join(name).is_file())).into_iter().collect()
    }

    /// Puts the staged files and the record in the place of all the earlier run's, or else changes nothing.
    /// `record` is what `run.json` holds, but for the names, which are added as `files`.
    pub fn commit(self, stage: &Path, mut record: Value) -> Result<Vec<String>> {
        let failed = |cause| Error::writing(&self.path, cause);
        let mut names = staged(stage).map_err(failed)?;
        names.push(self.record.into());
        self.claim(names.iter().map(String::as_str))?;
        record["files"] = names.as_slice().into();
        super::save(&stage.join(self.record), format!("{record:#}\n"))?;
        let earlier = self.ours();
        let pending: BTreeSet<&String> = gather(earlier.iter().chain(&names));
        fs::write(stage.join(PENDING), serde_json::json!({ "files": pending }).to_string()).map_err(failed)?;
        patient::rename(&stage.join(PENDING), &self.work().join(PENDING)).map_err(failed)?;
        let goes = |name: &&String| {
            let path = self.path.join(name);
            *name != self.record && (names.contains(name) || (path.is_file() && !self.is_input(&path)))
        };
        // The record leaves first and comes last, so that one never stands beside maps that are not its own.
        let old: Vec<String> = [self.record.into()].into_iter().chain(earlier.iter().filter(goes).cloned()).collect();
        let aside = self.work().join("old");
        with_shelves(&aside)?;
        let shelves = |names: &[String]| {
            gather::<_, BTreeSet<_>>(names.iter().filter_map(|name| Some(self.path.join(name.split_once('/')?.0))))
        };
        shelves(&names).into_iter().try_for_each(fs::create_dir_all).map_err(failed)?;
        let swapped = Swap { folder: &self.path, stage, aside: &aside }.run(&old, &names);
        // Only those that are now empty go.
        shelves(&[&old[..], &names].concat()).into_iter().for_each(|shelf| drop(fs::remove_dir(shelf)));
        swapped?;
        self.clean_up();
        Ok(names)
    }

    /// Leaves no trace of a run that failed on its input.
    pub fn abandon(self) {
        let path = self.path.clone();
        self.clean_up();
        // The folder itself goes only if it is empty.
        fs::remove_dir(path).ok();
    }

    /// What cannot be removed is left for the next run, since the results do not depend on it.
    fn clean_up(self) {
        for path in self.unfinished() {
            if path.is_dir() { patient::remove_dir_all(&path) } else { patient::remove_file(&path) }.ok();
        }
        let work = self.work();
        self.lock.remove();
        fs::remove_dir(work).ok();
    }

    fn unfinished(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.work()).into_iter().flatten().flatten();
        entries.filter(|entry| entry.file_name() != LOCK).map(|entry| entry.path()).collect()
    }

    fn is_input(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|path| self.inputs.contains(&path))
    }

    /// What stands where a file's folder should be. A link may lead anywhere.
    fn obstacle(&self, name: &str) -> Option<PathBuf> {
        Some(self.path.join(name.split_once('/')?.0))
            .filter(|path| path.symlink_metadata().is_ok_and(|own| !own.is_dir()))
    }

    /// A list may come from someone else, so only plain names count, here or in a folder of the layout.
    fn ours(&self) -> BTreeSet<String> {
        let read = |path: PathBuf| serde_json::from_slice::<Value>(&fs::read(path).ok()?).ok();
        let record = read(self.path.join(self.record)).filter(|record| record["program"] == "isoseis");
        let lists = record.into_iter().chain(read(self.work().join(PENDING)));
        let names =
            lists.flat_map(|list| serde_json::from_value::<Vec<String>>(list["files"].clone()).unwrap_or_default());
        gather(names.filter(|name| {
            let own = name.split_once('/').filter(|own| Layout::FOLDERS.contains(&own.0)).map_or(&**name, |own| own.1);
            Path::new(own).file_name().is_some_and(|plain| plain == own) && self.obstacle(name).is_none()
        }))
    }
}

/// The paths of the files, from the stage and in order.
fn staged(stage: &Path) -> std::io::Result<Vec<String>> {
    let mut names = Vec::new();
    for shelf in Layout::FOLDERS.map(|name| format!("{name}/")).into_iter().chain([String::new()]) {
        for entry in fs::read_dir(stage.join(&shelf))? {
            let entry = entry?;
            names.extend(
                entry.file_type()?.is_file().then(|| format!("{shelf}{}", entry.file_name().to_string_lossy())),
            );
        }
    }
    names.sort();
    Ok(names)
}

/// Makes an empty folder, whatever was there.
pub fn emptied(folder: &Path) -> Result<()> {
    match if folder.symlink_metadata().is_ok() { patient::remove_dir_all(folder) } else { Ok(()) } {
        Err(cause) if patient::is_held(&cause) => Err(Error::writing(folder, cause)
            .remedy("close any program that has a file in it open, or choose another folder with -o")),
        cleared => cleared.and_then(|()| fs::create_dir_all(folder)).map_err(|cause| Error::writing(folder, cause)),
    }
}

/// The same, with the layout's folders in it.
fn with_shelves(folder: &Path) -> Result<()> {
    emptied(folder).and_then(|()| Layout::FOLDERS.iter().try_for_each(|shelf| emptied(&folder.join(shelf))))
}
