//! Whether a shapefile's shapes and records are as many. GDAL stops at the fewer without a word.

use std::ffi::CString;
use std::path::{Path, PathBuf};

use gdal::Dataset;

use crate::input::dataset::files_of;
use crate::input::file_name;
use crate::messages::{Error, Place, Result, Warnings, counted, text};

const SHX_HEADER_BYTES: u64 = 100;
const SHX_ENTRY_BYTES: u64 = 8;

pub fn check_records(dataset: &Dataset, layer: &str, path: &Path, warnings: &mut Warnings) -> Result<()> {
    if dataset.driver().short_name() != "ESRI Shapefile" {
        return Ok(());
    }
    let files = files_of(dataset);
    let four_bytes = |ending: &str, at: usize| {
        let is_it = |file: &&PathBuf| file_name(file).eq_ignore_ascii_case(&format!("{layer}.{ending}"));
        start_of(files.iter().find(is_it)?)?[at..at + 4].try_into().ok()
    };
    let (Some(words), Some(records)) = (four_bytes("shx", 24), four_bytes("dbf", 4)) else { return Ok(()) };
    let shapes = (2 * u64::from(u32::from_be_bytes(words))).saturating_sub(SHX_HEADER_BYTES) / SHX_ENTRY_BYTES;
    let records = u64::from(u32::from_le_bytes(records));
    let fault = format!("has {} but {} in its .dbf", counted(shapes, "shape"), counted(records, "record"));
    if records < shapes {
        return Err(Error::input(format!("the shapefile {fault}, so some would be lost"))
            .at(Place::file(path))
            .remedy("its parts are from different saves, or the .dbf was edited apart; save it again from a GIS"));
    }
    if records > shapes {
        let file = file_name(path);
        warnings.warn(text!(
            "{file} {fault}; check that the attributes belong to their shapes",
            "{file} memiliki {shapes} bentuk tetapi {records} rekaman dalam .dbf; periksa apakah atribut sesuai dengan bentuknya",
        ));
    }
    Ok(())
}

/// Through GDAL, since the file may be in a zip.
fn start_of(file: &Path) -> Option<[u8; 32]> {
    let (name, mut start) = (CString::new(file.to_str()?).ok()?, [0; 32]);
    // SAFETY: the names end in null, the buffer is as long as is said, and the handle is checked and then closed.
    unsafe {
        let handle = Some(gdal_sys::VSIFOpenL(name.as_ptr(), c"rb".as_ptr())).filter(|handle| !handle.is_null())?;
        let count = gdal_sys::VSIFReadL(start.as_mut_ptr().cast(), start.len(), 1, handle);
        gdal_sys::VSIFCloseL(handle);
        (count == 1).then_some(start)
    }
}
