//! ShakeMap's files, of versions 3.5 and 4, and tables of the same observations as its station list.

mod channels;
mod grid;
pub mod observations;
mod station_xml;
pub mod stations;
#[cfg(test)]
mod tests;

use std::io::{Cursor, Read};
use std::path::Path;

pub use grid::{Event, ShakeMap};
use isoseis_core::internal::imt::Imt;

use super::decode::{decode, read_bytes};
use crate::messages::{Error, Result, Warnings};

/// Unzipped. The largest ShakeMaps are a tenth of this.
const MOST_BYTES: u64 = 1_000_000_000;

/// Reads a grid, zipped or not. Of several XML files in an archive, it takes the one whose name ends in `usual`.
pub fn read_grid(path: &Path, usual: &str, warnings: &mut Warnings) -> Result<ShakeMap> {
    let mut bytes = read_bytes(path)?;
    if bytes.starts_with(b"PK") {
        bytes = unzip(bytes, usual)
            .map_err(|cause| Error::reading(path, cause).remedy("fetch the archive again, or unzip it yourself"))?;
    }
    if bytes.len() as u64 > MOST_BYTES {
        return Err(Error::reading(path, "a ShakeMap may be at most 1 GB").remedy("import its rasters instead"));
    }
    let text = decode(bytes, None, path, warnings).map_err(|error| error.remedy(grid::OTHER_FILES))?;
    grid::parse(&text, path, warnings)
}

fn unzip(bytes: Vec<u8>, usual: &str) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut names: Vec<String> = archive.file_names().flatten().map(String::from).collect();
    names.retain(|name| name.to_lowercase().ends_with(".xml") && !name.starts_with("__MACOSX"));
    if names.len() > 1 {
        names.retain(|name| name.to_lowercase().ends_with(usual));
    }
    let [name] = names.as_slice() else {
        return Err(format!("the archive holds {} files named {usual}, not one", names.len()).into());
    };
    let mut unzipped = Vec::new();
    archive.by_name(name)?.take(MOST_BYTES + 1).read_to_end(&mut unzipped)?;
    Ok(unzipped)
}

/// Our names, and ShakeMap's: `PSA03` and `psa0p3` are SA(0.3).
fn imt_named(name: &str) -> Option<Imt> {
    let name = name.to_lowercase();
    let Some(digits) = name.strip_prefix("psa") else { return name.parse().ok() };
    let period = match digits.contains(['p', '.']) {
        true => digits.replace('p', "."),
        false => digits.split_at_checked(1).map(|(whole, fraction)| format!("{whole}.{fraction}"))?,
    };
    format!("SA({period})").parse().ok()
}
