//! The files that a job reads, each with its size and its checksum.

use std::fs::File;
use std::io::Read;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use serde::Serialize;
use sha2::{Digest, Sha256};

use super::document::Document;
use crate::loops::try_par_map;
use crate::messages::{Error, Result};

#[derive(Clone, Debug, Serialize)]
pub struct InputFile {
    /// As the job names it, with `/` on any system.
    pub name: String,
    pub bytes: u64,
    pub sha256: String,
    #[serde(skip)]
    pub path: PathBuf,
}

/// The job file and every file that it reads.
pub fn inputs(job: &Document) -> Result<Vec<InputFile>> {
    let mut paths = vec![job.path.clone()];
    for path in job.files() {
        for member in members(&path) {
            if !paths.contains(&member) {
                paths.push(member);
            }
        }
    }
    let home = job.path.parent().unwrap_or(Path::new(""));
    let describe = |path: &PathBuf| {
        let (bytes, sha256) = hash(path).map_err(|cause| Error::reading(path, cause))?;
        let mut folders = job.folders.iter().map(PathBuf::as_path).chain([home]);
        Ok(InputFile {
            name: folders
                .find_map(|own| path.strip_prefix(own).ok())
                .unwrap_or(path)
                .to_string_lossy()
                .replace(MAIN_SEPARATOR, "/"),
            bytes,
            sha256,
            path: path.clone(),
        })
    };
    try_par_map(&paths, describe)
}

/// The files that make up a dataset: its companions, a folder's contents, or a mosaic's pieces.
fn members(path: &Path) -> Vec<PathBuf> {
    let mut members = vec![path.to_owned()];
    let ending = path.extension().unwrap_or_default().to_string_lossy();
    let beside = |endings: [&str; 4]| {
        let is_upper = ending.contains(char::is_uppercase);
        let one = |other: &str| {
            let upper = path.with_extension(other.to_uppercase());
            if is_upper && upper.is_file() { upper } else { path.with_extension(other) }
        };
        endings.map(one)
    };
    match ending.to_lowercase().as_str() {
        _ if path.is_dir() => members.extend(super::archive::files_under(path)),
        "vrt" => members.extend(super::dataset::pieces(path).into_iter().skip(1)),
        "shp" | "dbf" => members.extend(beside(["shx", "dbf", "prj", "cpg"])),
        // These stand alone: beside `events.csv`, `events.prj` belongs to a shapefile, maybe our own.
        "csv" | "tsv" | "xlsx" | "xls" | "ods" | "json" | "geojson" | "gpkg" | "kml" | "toml" | "xml" => {}
        _ => members.extend(beside(["prj", "tfw", "hdr", "wld"])),
    }
    members.retain(|member| member.is_file());
    members
}

pub fn hash(path: &Path) -> std::io::Result<(u64, String)> {
    let (mut file, mut hasher, mut buffer, mut bytes) = (File::open(path)?, Sha256::new(), vec![0; 1 << 18], 0);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok((bytes, hex(&hasher.finalize()))),
            count => {
                hasher.update(&buffer[..count]);
                bytes += count as u64;
            }
        }
    }
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
