//! Opens the user's files with GDAL, and explains when that fails.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use encoding_rs::Encoding;
use gdal::errors::GdalError;
use gdal::{Dataset, DatasetOptions, GdalOpenFlags};

use super::decode::{decode, peek, read_bytes};
use super::format::Format;
use super::gdal_name::gdal_name;
use super::{archive, ending};
use crate::messages::{Error, Result, Warnings, some_of};

const LAYER_ENDINGS: [&str; 11] = ["shp", "gpkg", "geojson", "json", "kml", "gml", "gpx", "fgb", "tab", "mif", "gdb"];

/// Call once, before GDAL is used and before any thread starts.
pub fn configure_gdal(warnings: &mut Warnings) -> Result<()> {
    // Its messages come back as errors, and must not also be printed.
    gdal::config::set_error_handler(|_, _, _| {});
    // The default cache is a share of the machine's memory. Ours should follow the tile.
    gdal::config::set_config_option("GDAL_CACHEMAX", "64")?;
    // Ours always are, whatever another program has told GDAL on Windows.
    gdal::config::set_config_option("GDAL_FILENAME_IS_UTF8", "YES")?;
    super::gdal_data::find(warnings)
}

pub fn open_raster(path: &Path) -> Result<Dataset> {
    open_raster_as(path, &raster_name(path)?)
}

/// `name` is GDAL's for the raster, and `path` the user's.
pub fn open_raster_as(path: &Path, name: &Path) -> Result<Dataset> {
    open(path, name, GdalOpenFlags::GDAL_OF_RASTER, &[], "a raster")
}

/// A Surfer text grid with decimal commas is copied without them, since GDAL would take each for a separator.
pub fn raster_name(path: &Path) -> Result<PathBuf> {
    if Format::of(path) != Format::SurferTextGrid || peek(path).lines().nth(1).is_some_and(|size| size.contains(',')) {
        return absolute(path);
    }
    let mut bytes = read_bytes(path)?;
    if !bytes.contains(&b',') || bytes.contains(&b'.') {
        return absolute(path);
    }
    bytes.iter_mut().filter(|byte| **byte == b',').for_each(|byte| *byte = b'.');
    in_memory(bytes, "grd")
}

/// A name under which GDAL finds these bytes.
pub fn in_memory(bytes: Vec<u8>, ending: &str) -> Result<PathBuf> {
    static COPIES: AtomicUsize = AtomicUsize::new(0);
    let copy = PathBuf::from(format!("/vsimem/copy-{}.{ending}", COPIES.fetch_add(1, Ordering::Relaxed)));
    gdal::vsi::create_mem_file(&copy, bytes)?;
    Ok(copy)
}

pub fn open_vector(path: &Path) -> Result<Dataset> {
    Ok(open_vectors(path, None)?.swap_remove(0))
}

pub fn has_layers(path: &Path) -> bool {
    open_vector(path).is_ok_and(|dataset| dataset.layer_count() > 0)
}

/// One, or one for each file of layers in a zip or a folder. JSON may be in UTF-16, as Windows saves it.
pub fn open_vectors(path: &Path, encoding: Option<&'static Encoding>) -> Result<Vec<Dataset>> {
    // Or else GDAL leaves a schema beside a GML file.
    let options: Vec<String> =
        ["WRITE_GFS=NO".into()].into_iter().chain(encoding.map(|own| format!("ENCODING={}", own.name()))).collect();
    let options: Vec<&str> = options.iter().map(String::as_str).collect();
    let open = |name: &PathBuf| open(path, name, GdalOpenFlags::GDAL_OF_VECTOR, &options, "a vector layer");
    let (whole, members) = match Format::of(path) {
        Format::Zip => (archive::inside(path), archive::zipped(path)),
        Format::Folder => match open(&absolute(path)?) {
            Ok(dataset) if dataset.layer_count() > 0 => return Ok(vec![dataset]),
            _ => (absolute(path)?, archive::files_under(path).iter().map(|own| gdal_name(own)).collect()),
        },
        format if format.is_json() && (encoding.is_some() || is_utf16(path)) => {
            let text = decode(read_bytes(path)?, encoding, path, &mut Warnings::default())?;
            let copy = in_memory(text.into_bytes(), "geojson")?;
            let dataset = open(&copy);
            // The open dataset keeps the bytes.
            gdal::vsi::unlink_mem_file(&copy)?;
            return Ok(vec![dataset?]);
        }
        _ => (absolute(path)?, Vec::new()),
    };
    // A geodatabase is a folder.
    let as_layers = |member: &PathBuf| {
        member.ancestors().take(2).find(|own| LAYER_ENDINGS.contains(&ending(own).as_str())).map(Path::to_owned)
    };
    let mut names: Vec<PathBuf> = members.iter().filter_map(as_layers).collect();
    names.dedup();
    // Beside other layers, JSON is most often their metadata.
    if names.iter().any(|name| ending(name) != "json") {
        names.retain(|name| ending(name) != "json");
    }
    if names.is_empty() { vec![whole] } else { names }.iter().map(open).collect()
}

fn is_utf16(path: &Path) -> bool {
    let mut mark = [0; 2];
    path.is_file()
        && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut mark)).is_ok()
        && matches!(mark, [0xff, 0xfe] | [0xfe, 0xff])
}

fn absolute(path: &Path) -> Result<PathBuf> {
    std::fs::metadata(path).map_err(|cause| Error::reading(path, cause))?;
    // A link's own name is kept, since a shapefile's other parts lie beside that.
    Ok(gdal_name(path))
}

/// The GDAL in the wheel for Linux does, and conda's without its plugin.
fn lacks_netcdf(path: &Path) -> Option<&'static str> {
    let start: String = peek(path).chars().take(4).collect();
    let is_netcdf = start.starts_with("CDF") || start.contains("HDF");
    (is_netcdf && gdal::DriverManager::get_driver_by_name("netCDF").is_err())
        .then_some("this build of isoseis cannot read netCDF; save the raster as a GeoTIFF in QGIS")
}

fn open(path: &Path, name: &Path, kind: GdalOpenFlags, options: &[&str], what: &str) -> Result<Dataset> {
    let is_raster = kind.contains(GdalOpenFlags::GDAL_OF_RASTER);
    let open_flags = kind | GdalOpenFlags::GDAL_OF_READONLY | GdalOpenFlags::GDAL_OF_VERBOSE_ERROR;
    let open_options = Some(options);
    Dataset::open_ex(name, DatasetOptions { open_flags, open_options, ..DatasetOptions::default() }).map_err(|cause| {
        let error = Error::input(format!("cannot read {} as {what}: {}", path.display(), explain(&cause)));
        if let Some(remedy) = super::guard::remedy(path).or_else(|| lacks_netcdf(path)) {
            return error.remedy(remedy);
        }
        match (Format::of(path), is_raster) {
            (Format::Zip, _) => error.remedy(contents(&archive::names(path))),
            (Format::Folder, _) => error.remedy(contents(
                &archive::files_under(path).iter().map(|own| super::file_name(own)).collect::<Vec<_>>(),
            )),
            (Format::Json, false) => error.remedy("check that the file is whole, and is GeoJSON in UTF-8"),
            (Format::Layer, false) if ending(path) == "shp" => {
                error.remedy("check that the file is whole; a shapefile needs its .shx and .dbf beside it")
            }
            (Format::Binary | Format::Text | Format::Numbers, _)
            | (Format::Layer | Format::Placemarks, false)
            | (Format::Raster | Format::SurferTextGrid, true) => {
                error.remedy("check that the file is whole and opens in QGIS; docs/formats.md lists what is read")
            }
            (format, _) => format.refusal(path, what),
        }
    })
}

fn contents(names: &[String]) -> String {
    match names {
        [] => "it is empty or cut off; fetch it again".into(),
        _ => format!("it holds {}; unpack it, and name the file that you mean", some_of(names).en),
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
