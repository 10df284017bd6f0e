//! Opens the user's files with GDAL, and explains when that fails.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use encoding_rs::Encoding;
use gdal::errors::GdalError;
use gdal::{Dataset, DatasetOptions, GdalOpenFlags};

use super::decode::{decode, peek, read_bytes};
use super::{ending, is_json};
use crate::messages::{Error, Result, Warnings};

/// Call once, before GDAL is used. Its messages come back as errors, and must not also be printed.
pub fn configure_gdal() -> Result<()> {
    gdal::config::set_error_handler(|_, _, _| {});
    // The default cache is a share of the machine's memory. Ours should follow the tile.
    gdal::config::set_config_option("GDAL_CACHEMAX", "64")?;
    Ok(())
}

pub fn open_raster(path: &Path) -> Result<Dataset> {
    let open = |name| open(path, name, GdalOpenFlags::GDAL_OF_RASTER, &[], "a raster");
    match surfer_with_points(path)? {
        Some(bytes) => open_copy(bytes, "grd", open),
        None => open(gdal_name(path)?),
    }
}

/// A Surfer text grid that has decimal commas, without them. GDAL would take each for a separator.
fn surfer_with_points(path: &Path) -> Result<Option<Vec<u8>>> {
    let start = peek(path);
    if !start.starts_with("DSAA") || start.lines().nth(1).is_some_and(|size| size.contains(',')) {
        return Ok(None);
    }
    let mut bytes = read_bytes(path)?;
    let has_commas = bytes.contains(&b',') && !bytes.contains(&b'.');
    bytes.iter_mut().filter(|byte| **byte == b',').for_each(|byte| *byte = b'.');
    Ok(has_commas.then_some(bytes))
}

fn open_copy(bytes: Vec<u8>, ending: &str, open: impl Fn(PathBuf) -> Result<Dataset>) -> Result<Dataset> {
    static COPIES: AtomicUsize = AtomicUsize::new(0);
    let copy = PathBuf::from(format!("/vsimem/copy-{}.{ending}", COPIES.fetch_add(1, Ordering::Relaxed)));
    gdal::vsi::create_mem_file(&copy, bytes)?;
    let dataset = open(copy.clone());
    // The open dataset keeps the bytes.
    gdal::vsi::unlink_mem_file(&copy)?;
    dataset
}

pub fn open_vector(path: &Path) -> Result<Dataset> {
    open_encoded(path, None)
}

/// A zipped shapefile opens too, and so does JSON in UTF-16, as Windows saves it.
pub fn open_encoded(path: &Path, encoding: Option<&'static Encoding>) -> Result<Dataset> {
    // Or else GDAL leaves a schema beside a GML file.
    let options: Vec<String> =
        ["WRITE_GFS=NO".into()].into_iter().chain(encoding.map(|own| format!("ENCODING={}", own.name()))).collect();
    let options: Vec<&str> = options.iter().map(String::as_str).collect();
    let open = |name| open(path, name, GdalOpenFlags::GDAL_OF_VECTOR, &options, "a vector layer");
    if !is_json(path) || !(encoding.is_some() || is_utf16(path)) {
        return open(gdal_name(path)?);
    }
    open_copy(decode(read_bytes(path)?, encoding, path, &mut Warnings::default())?.into_bytes(), "geojson", open)
}

fn is_utf16(path: &Path) -> bool {
    let mut mark = [0; 2];
    path.is_file()
        && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut mark)).is_ok()
        && matches!(mark, [0xff, 0xfe] | [0xfe, 0xff])
}

fn gdal_name(path: &Path) -> Result<PathBuf> {
    let whole = std::fs::canonicalize(path).map_err(|cause| Error::reading(path, cause))?;
    // The link's own name is kept, since a shapefile's other parts lie beside that.
    let absolute = std::path::absolute(path).unwrap_or(whole);
    Ok(if ending(path) == "zip" { PathBuf::from(format!("/vsizip/{}", absolute.display())) } else { absolute })
}

fn open(path: &Path, name: PathBuf, kind: GdalOpenFlags, options: &[&str], what: &str) -> Result<Dataset> {
    let open_flags = kind | GdalOpenFlags::GDAL_OF_READONLY | GdalOpenFlags::GDAL_OF_VERBOSE_ERROR;
    let open_options = Some(options);
    Dataset::open_ex(name, DatasetOptions { open_flags, open_options, ..DatasetOptions::default() }).map_err(|cause| {
        let usual = "check that the file is whole and opens in QGIS; GeoJSON must be in UTF-8, and a shapefile needs \
                     its .shx and .dbf beside it";
        Error::input(format!("cannot read {} as {what}: {}", path.display(), explain(&cause)))
            .remedy(super::guard::remedy(path).or_else(|| remedy_by_kind(path)).unwrap_or(usual))
    })
}

/// For files that are whole, and that the usual advice would mislead about.
fn remedy_by_kind(path: &Path) -> Option<&'static str> {
    match ending(path).as_str() {
        "bln" => Some("Surfer's outlines are not read; export it from Surfer as a shapefile"),
        "zip" => Some("of what can be in a zip, only a shapefile is read; unzip it"),
        _ if path.is_dir() => Some("give one file; join the tiles of a raster first (in QGIS: Build virtual raster)"),
        _ => None,
    }
}

/// GDAL's own words, without the name of the C function.
pub fn explain(error: &GdalError) -> String {
    match error {
        GdalError::NullPointer { msg, .. } | GdalError::CplError { msg, .. } if !msg.is_empty() => msg.clone(),
        other => other.to_string(),
    }
}

/// The files that a raster is made of, itself first. None if it does not open.
pub fn pieces(path: &Path) -> Vec<PathBuf> {
    open_raster(path).map(|dataset| files_of(&dataset)).unwrap_or_default()
}

pub fn files_of(dataset: &Dataset) -> Vec<PathBuf> {
    // SAFETY: the list is null or ends in null, is ours to free, and is copied before that.
    unsafe {
        let list = gdal_sys::GDALGetFileList(dataset.c_dataset());
        let name = |index| std::ffi::CStr::from_ptr(*list.add(index)).to_string_lossy().into_owned().into();
        let pieces = (0..gdal_sys::CSLCount(list) as usize).map(name).collect();
        gdal_sys::CSLDestroy(list);
        pieces
    }
}
