//! Files for the user to edit, which a command writes into a folder together. One that was changed is never replaced.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::drafts::Drafts;
use crate::input::credit::Credit;
use crate::input::files::hash;
use crate::messages::{Error, Result};

/// Each file's name and checksum, as it was written.
const LIST: &str = ".isoseis-written.json";

pub struct Bundle {
    folder: PathBuf,
    drafts: Drafts,
    /// Dropped after the drafts.
    _made: Made,
}

/// The folders that were made for it, deepest first. They go again if they stay empty.
struct Made(Vec<PathBuf>);

impl Drop for Made {
    fn drop(&mut self) {
        self.0.iter().for_each(|folder| _ = fs::remove_dir(folder));
    }
}

impl Bundle {
    /// Refuses at once if a file of these names could not be replaced.
    pub fn new(folder: &Path, names: &[&str]) -> Result<Self> {
        if folder.is_file() {
            return Err(Error::input(format!("{} is a file", folder.display())).remedy("name another folder"));
        }
        let made = Made(folder.ancestors().take_while(|own| !own.exists()).map(Path::to_owned).collect());
        let drafts = Drafts::new(folder, folder)?;
        let bundle = Self { folder: folder.to_owned(), drafts, _made: made };
        bundle.written(names.iter().copied())?;
        Ok(bundle)
    }

    /// Where to write a file until all are done.
    pub fn draft(&self, name: &str) -> PathBuf {
        self.drafts.path().join(name)
    }

    pub fn save(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        super::save(&self.draft(name), content)
    }

    /// Has a message name a file as it will be called.
    pub fn explain(&self, error: Error) -> Error {
        error.with_path(self.drafts.path(), &self.folder)
    }

    pub fn finish(self) -> Result<()> {
        let failed = |cause| Error::writing(&self.folder, cause);
        let mut names = self.drafts.names()?;
        let mut written = self.written(names.iter().map(String::as_str))?;
        for name in &names {
            written.insert(name.clone(), hash(&self.draft(name)).map_err(failed)?.1);
        }
        self.save(LIST, serde_json::json!(written).to_string())?;
        names.push(LIST.into());
        self.drafts.swap(&[], &names)
    }

    /// What was written before, provided that these files are still as they were.
    fn written<'a>(&self, names: impl Iterator<Item = &'a str>) -> Result<BTreeMap<String, String>> {
        let listed = fs::read(self.folder.join(LIST)).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        let written: BTreeMap<String, String> = listed.unwrap_or_default();
        for (name, path) in names.map(|name| (name, self.folder.join(name))).filter(|own| own.1.exists()) {
            if hash(&path).ok().is_none_or(|(_, sum)| written.get(name) != Some(&sum)) {
                return Err(Error::input(format!("{} may hold your own work, which would be lost", path.display()))
                    .remedy("name another folder, or delete that file"));
            }
        }
        Ok(written)
    }
}

/// Beside a file, if there are any.
pub fn save_credits(of: &Path, credits: &[Credit]) -> Result<()> {
    if credits.is_empty() { Ok(()) } else { super::save(&Credit::path(of), Credit::text(credits)) }
}
