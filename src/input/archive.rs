//! The files within a zip or a folder, by the names under which GDAL opens them.

use std::path::{Path, PathBuf};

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
fn is_hidden(name: &str) -> bool {
    name == "__MACOSX" || name.starts_with("._")
}

/// A zip as a folder.
pub fn inside(zip: &Path) -> PathBuf {
    let whole = std::path::absolute(zip).unwrap_or_else(|_| zip.to_owned());
    match super::ending(zip) == "zip" {
        true => format!("/vsizip/{}", whole.display()).into(),
        false => format!("/vsizip/{{{}}}", whole.display()).into(),
    }
}

pub fn zipped(zip: &Path) -> Vec<PathBuf> {
    names(zip).iter().map(|name| format!("{}/{name}", inside(zip).display()).into()).collect()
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
