//! The output folder. Files are made in a hidden folder inside it and moved out only when all are
//! whole. Only files that an earlier run listed as its own are ever replaced or removed.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::swap::Swap;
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
    /// Held until the run ends; the system lets go of it however that happens.
    _lock: Option<File>,
}

impl Folder {
    /// `inputs` are never touched, even if an earlier run wrote them. Parts of one job take the folder `shared`.
    pub fn open(path: &Path, inputs: &[PathBuf], shared: bool) -> Result<Self> {
        fs::create_dir_all(path).map_err(|cause| Error::writing(path, cause))?;
        let inputs = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        let folder = Self { _lock: lock(path, shared)?, path: path.to_owned(), inputs, record: RECORD };
        if folder.work().is_symlink() {
            return Err(Error::input(format!("{} is a link", folder.work().display())).remedy("remove it"));
        }
        fs::create_dir_all(folder.work()).map_err(|cause| Error::writing(path, cause))?;
        Ok(folder)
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
        fs::read_dir(self.work()).is_ok_and(|mut entries| entries.next().is_none())
    }

    /// An empty folder for the new files.
    pub fn stage(&self) -> Result<PathBuf> {
        let stage = self.work().join("new");
        emptied(&stage)?;
        Ok(stage)
    }

    /// Fails if writing these names would replace a file that is not ours.
    pub fn claim<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Result<()> {
        let ours = self.ours();
        for name in names {
            let path = self.path.join(name);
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
        let beside = |entry: fs::DirEntry| {
            let name = entry.file_name().to_string_lossy().into_owned();
            let index = name.strip_suffix(".shp").map(|stem| ["qix", "sbn"].map(|ending| format!("{stem}.{ending}")));
            index.unwrap_or(["aux.xml", "ovr"].map(|ending| format!("{name}.{ending}")))
        };
        let all = fs::read_dir(stage).into_iter().flatten().flatten().flat_map(beside);
        gather::<_, BTreeSet<_>>(all.filter(|name| self.path.join(name).is_file())).into_iter().collect()
    }

    /// Puts the staged files and the record in the place of all the earlier run's, or else changes nothing.
    /// `record` is given the names, and returns what `run.json` holds.
    pub fn commit(self, stage: &Path, record: impl FnOnce(&[String]) -> Value) -> Result<Vec<String>> {
        let failed = |cause| Error::writing(&self.path, cause);
        let entries = fs::read_dir(stage).and_then(Iterator::collect::<std::io::Result<Vec<_>>>).map_err(failed)?;
        let mut names: Vec<String> =
            entries.iter().map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
        names.sort();
        names.push(self.record.into());
        self.claim(names.iter().map(String::as_str))?;
        super::save(&stage.join(self.record), format!("{:#}\n", record(&names)))?;
        let earlier = self.ours();
        let pending: BTreeSet<&String> = gather(earlier.iter().chain(&names));
        fs::write(stage.join(PENDING), serde_json::json!({ "files": pending }).to_string()).map_err(failed)?;
        fs::rename(stage.join(PENDING), self.work().join(PENDING)).map_err(failed)?;
        let goes = |name: &&String| {
            let path = self.path.join(name);
            *name != self.record && (names.contains(name) || (path.is_file() && !self.is_input(&path)))
        };
        // The record leaves first and comes last, so that one never stands beside maps that are not its own.
        let old: Vec<String> = [self.record.into()].into_iter().chain(earlier.iter().filter(goes).cloned()).collect();
        let aside = self.work().join("old");
        emptied(&aside)?;
        Swap { folder: &self.path, stage, aside: &aside }.run(&old, &names)?;
        fs::remove_dir_all(self.work()).map_err(failed)?;
        Ok(names)
    }

    /// Leaves no trace of a run that failed on its input.
    pub fn abandon(self) {
        // The folder itself goes only if it is empty.
        fs::remove_dir_all(self.work()).and_then(|()| fs::remove_dir(&self.path)).ok();
    }

    fn is_input(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|path| self.inputs.contains(&path))
    }

    /// A list may come from someone else, so only plain names count.
    fn ours(&self) -> BTreeSet<String> {
        let read = |path: PathBuf| serde_json::from_slice::<Value>(&fs::read(path).ok()?).ok();
        let record = read(self.path.join(self.record)).filter(|record| record["program"] == "isoseis");
        let lists = record.into_iter().chain(read(self.work().join(PENDING)));
        let names =
            lists.flat_map(|list| serde_json::from_value::<Vec<String>>(list["files"].clone()).unwrap_or_default());
        gather(names.filter(|name| Path::new(name).file_name().is_some_and(|plain| plain == name.as_str())))
    }
}

/// None where the file system has no locks.
pub fn lock(folder: &Path, shared: bool) -> Result<Option<File>> {
    let Ok(handle) = File::open(folder) else { return Ok(None) };
    match if shared { handle.try_lock_shared() } else { handle.try_lock() } {
        Ok(()) => Ok(Some(handle)),
        Err(TryLockError::WouldBlock) => {
            Err(Error::failure(format!("another run is writing into {}", folder.display()))
                .remedy("wait for it to end, or choose another folder with -o"))
        }
        Err(TryLockError::Error(_)) => Ok(None),
    }
}

/// Makes an empty folder, whatever was there.
pub fn emptied(folder: &Path) -> Result<()> {
    let cleared = if folder.symlink_metadata().is_ok() { fs::remove_dir_all(folder) } else { Ok(()) };
    cleared.and_then(|()| fs::create_dir_all(folder)).map_err(|cause| Error::writing(folder, cause))
}
