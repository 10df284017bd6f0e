//! The files within a zip or a folder, by the names under which GDAL opens them.

use std::path::{Path, PathBuf};

use super::decode::read_within_limit;
use super::ending;
use super::gdal_name::gdal_name;
use crate::messages::{Error, Result};

/// Folders within folders, as archives from portals have them.
const DEEPEST: usize = 4;

/// None if it is no zip, or is cut off.
pub fn names(zip: &Path) -> Vec<String> {
    let archive = std::fs::File::open(zip).ok().and_then(|file| zip::ZipArchive::new(file).ok());
    let mut names: Vec<String> = archive.iter().flat_map(|own| own.file_names().flatten()).map(String::from).collect();
    names.iter_mut().for_each(|name| *name = name.replace('\\', "/"));
    names.retain(|name| !name.ends_with('/') && !name.split('/').any(is_hidden));
    names.sort();
    names
}

/// What a Mac adds beside each file.
pub(super) fn is_hidden(name: &str) -> bool {
    name == "__MACOSX" || name.starts_with("._")
}

/// A zip as a folder.
pub fn inside(zip: &Path) -> PathBuf {
    let whole = gdal_name(zip);
    match ending(zip) == "zip" {
        true => format!("/vsizip/{}", whole.display()).into(),
        false => format!("/vsizip/{{{}}}", whole.display()).into(),
    }
}

pub fn zipped(zip: &Path) -> Vec<PathBuf> {
    names(zip).iter().map(|name| format!("{}/{name}", inside(zip).display()).into()).collect()
}

/// The name of a zip's table, if it holds one, and nothing else but what describes that.
pub fn only_table(zip: &Path) -> Option<String> {
    let mut names = names(zip);
    names.retain(|name| {
        !["pdf", "md"].contains(&ending(name.as_ref()).as_str()) && !name.to_lowercase().contains("readme")
    });
    let is_table =
        |name: &String| ["csv", "tsv", "txt", "dat", "xlsx", "xls", "ods"].contains(&ending(name.as_ref()).as_str());
    names.pop().filter(|name| names.is_empty() && is_table(name))
}

pub fn unzipped(zip: &Path, name: &str) -> Result<Vec<u8>> {
    let damaged =
        |cause: &dyn std::fmt::Display| Error::reading(zip, cause).remedy("fetch it again, or unpack it yourself");
    let file = std::fs::File::open(zip).map_err(|cause| damaged(&cause))?;
    let mut archive = zip::ZipArchive::new(file).map_err(|cause| damaged(&cause))?;
    let member = archive.by_name(name).map_err(|cause| damaged(&cause))?;
    read_within_limit(member, 0, zip)
}

/// In order of their paths.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let (mut files, mut folders) = (Vec::new(), vec![(folder.to_owned(), 0)]);
    while let Some((folder, depth)) = folders.pop() {
        for path in std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()) {
            match path.is_dir() {
                _ if is_hidden(&super::file_name(&path)) => {}
                true => folders.extend((depth < DEEPEST).then_some((path, depth + 1))),
                false => files.push(path),
            }
        }
    }
    files.sort();
    files
}
