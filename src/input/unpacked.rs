//! A zip whose files name each other, such as a job with its inputs, unpacked for as long as it is needed.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::{archive, ending, file_name};
use crate::messages::{Error, Place, Result};

const MOST_FILES: usize = 50_000;
const MOST_BYTES: u64 = 4_000_000_000;
/// NRML shrinks some twenty times, and a zip that is made to fill a disk a thousand times.
const MOST_GROWTH: u64 = 200;
/// So much does no harm, however small its zip is.
const HARMLESS_BYTES: u64 = 100_000_000;

pub struct Unpacked {
    zip: PathBuf,
    /// It holds one folder, which has the zip's name, and is removed with this.
    scratch: tempfile::TempDir,
    /// Of its files, in order, with `/` between folders.
    pub names: Vec<String>,
}

pub fn is_zip(path: &Path) -> bool {
    ending(path) == "zip" && path.is_file()
}

impl Unpacked {
    pub fn open(zip: &Path) -> Result<Self> {
        let damaged =
            |cause: &dyn std::fmt::Display| Error::reading(zip, cause).remedy("fetch it again, or unpack it yourself");
        let refusal = |cause: String| {
            Error::input(cause).at(Place::file(zip)).remedy("if you trust it, unpack it yourself and name its files")
        };
        let file = File::open(zip).map_err(|cause| damaged(&cause))?;
        let packed = file.metadata().map_err(|cause| damaged(&cause))?.len();
        let most = packed.saturating_mul(MOST_GROWTH).clamp(HARMLESS_BYTES, MOST_BYTES);
        let mut archive = zip::ZipArchive::new(std::io::BufReader::new(file)).map_err(|cause| damaged(&cause))?;
        if archive.len() > MOST_FILES {
            return Err(refusal(format!("the zip holds more than {MOST_FILES} files")));
        }
        let scratch = tempfile::Builder::new().prefix("isoseis-").tempdir();
        let scratch = scratch.map_err(|cause| Error::writing(&std::env::temp_dir(), cause))?;
        let (mut unpacked, mut left) = (Self { zip: zip.to_owned(), scratch, names: Vec::new() }, most);
        let mut buffer = vec![0; 1 << 16];
        for index in 0..archive.len() {
            let mut member = archive.by_index(index).map_err(|cause| damaged(&cause))?;
            let typed = member.name().map_err(|cause| damaged(&cause))?.replace('\\', "/");
            let shown: String = typed.escape_debug().take(200).collect();
            let name = enclosed(&typed).filter(|_| !member.is_symlink());
            let name = name.ok_or_else(|| refusal(format!("`{shown}` in the zip is a link, or leads out of it")))?;
            if typed.ends_with('/') || name.is_empty() || name.split('/').any(archive::is_hidden) {
                continue;
            }
            let path = unpacked.folder().join(&name);
            let created =
                std::fs::create_dir_all(path.parent().unwrap_or(&path)).and_then(|()| File::create_new(&path));
            let mut file = created.map_err(|cause| refusal(format!("`{shown}` cannot be unpacked: {cause}")))?;
            // The sizes that a zip states may be false, so the bytes are counted as they come.
            while let count @ 1.. = member.read(&mut buffer).map_err(|cause| damaged(&cause))? {
                let too_large = || refusal(format!("the zip unpacks to more than {} MB", most / 1_000_000));
                left = left.checked_sub(count as u64).ok_or_else(too_large)?;
                std::io::Write::write_all(&mut file, &buffer[..count]).map_err(|cause| Error::writing(&path, cause))?;
            }
            unpacked.names.push(name);
        }
        unpacked.names.sort();
        Ok(unpacked)
    }

    /// From here `model.zip/tree.xml` is a path.
    pub fn root(&self) -> &Path {
        self.scratch.path()
    }

    pub fn folder(&self) -> PathBuf {
        self.root().join(file_name(&self.zip))
    }

    /// The one file that has the first of these names that any has, of those nearest the top.
    pub fn usual(&self, names: &[&str]) -> Option<&String> {
        let called = |wanted: &&str| {
            let is_called = |own: &&String| file_name(own.as_ref()).eq_ignore_ascii_case(wanted);
            Some(self.names.iter().filter(is_called).collect::<Vec<_>>()).filter(|found| !found.is_empty())
        };
        let (mut found, depth) = (names.iter().find_map(called)?, |name: &String| name.matches('/').count());
        let least = found.iter().map(|name| depth(name)).min()?;
        found.retain(|name| depth(name) == least);
        found.pop().filter(|_| found.is_empty())
    }

    /// Its files with this ending.
    pub fn ending_in(&self, wanted: &str) -> Vec<&String> {
        self.names.iter().filter(|name| ending(name.as_ref()) == wanted).collect()
    }

    /// Has an error name the files as they lie in the zip.
    pub fn explain(&self, error: Error) -> Error {
        error.with_path(&self.folder(), &self.zip)
    }
}

/// Without idle parts. None for a name that could leave the folder on any system.
fn enclosed(name: &str) -> Option<String> {
    let parts: Vec<&str> = name.split('/').filter(|part| !part.is_empty() && *part != ".").collect();
    // Windows drops the points and spaces that end a name, and takes a colon for a drive or a stream.
    let is_odd = |part: &&str| {
        part.trim_matches(['.', ' ']).is_empty()
            || part.contains(char::is_control)
            || (cfg!(windows) && part.contains(':'))
    };
    let has_drive = parts.first().is_some_and(|first| first.ends_with(':'));
    (!name.starts_with('/') && !has_drive && !parts.iter().any(is_odd)).then(|| parts.join("/"))
}
