//! A hidden folder for files that are to go, together, into the folder round it.

use std::path::{Path, PathBuf};
use std::{fs, io};

use tempfile::TempDir;

use super::swap::Swap;
use crate::input::file_name;
use crate::messages::{Error, Result};

pub struct Drafts {
    folder: PathBuf,
    stage: TempDir,
    /// What an error says could not be written.
    shown: PathBuf,
}

impl Drafts {
    /// Makes `folder` if need be.
    pub fn new(folder: &Path, shown: &Path) -> Result<Self> {
        let stage =
            fs::create_dir_all(folder).and_then(|()| tempfile::Builder::new().prefix(".isoseis").tempdir_in(folder));
        Ok(Self {
            folder: folder.into(),
            stage: stage.map_err(|cause| Error::writing(shown, cause))?,
            shown: shown.into(),
        })
    }

    pub fn path(&self) -> &Path {
        self.stage.path()
    }

    pub fn names(&self) -> Result<Vec<String>> {
        let names =
            |entries: fs::ReadDir| entries.map(|entry| Ok(file_name(&entry?.path()))).collect::<io::Result<_>>();
        fs::read_dir(self.path()).and_then(names).map_err(|cause| Error::writing(&self.shown, cause))
    }

    /// As [`Swap::run`].
    pub fn swap(self, old: &[String], new: &[String]) -> Result<()> {
        let aside = tempfile::tempdir_in(self.path()).map_err(|cause| Error::writing(&self.shown, cause))?;
        let swapped = Swap { folder: &self.folder, stage: self.path(), aside: aside.path() }.run(old, new);
        // It holds any earlier file that could not be put back.
        if swapped.is_err() && fs::read_dir(aside.path()).is_ok_and(|mut left| left.next().is_some()) {
            let _ = (aside.keep(), self.stage.keep());
        }
        swapped
    }
}
