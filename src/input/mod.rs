//! Files into types.

pub mod archive;
pub mod attribute;
pub mod boreholes;
pub mod catalogue;
pub mod condition;
pub mod credit;
pub mod damage;
pub mod dataset;
pub mod decode;
pub mod document;
pub mod fault_kind;
pub mod faults;
pub mod fields;
pub mod files;
pub mod format;
mod gdal_data;
mod gdal_name;
pub mod guard;
pub mod layers;
pub mod locations;
pub mod logo;
pub mod microtremor;
pub mod model_table;
pub mod number;
pub mod openquake;
pub mod population;
pub mod raster;
pub mod rupture;
pub mod shakemap;
pub mod site_class;
pub mod slabs;
mod source_parts;
pub mod source_zones;
pub mod sources;
pub mod table;
pub mod unpacked;
pub mod vector;
mod xml;
pub mod zones;

use std::path::Path;

pub use gdal_name::gdal_name;

use crate::messages::{Text, text};

/// How notes name a file: the report may be read far from the folder that it was in.
pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// In lower case, without its point.
pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn assumed_wgs84(path: &Path) -> Text {
    let file = file_name(path);
    text!(
        "{file} names no coordinate reference system; WGS 84 longitude and latitude are assumed",
        "{file} tidak menyebutkan sistem koordinat; dianggap bujur dan lintang WGS 84",
    )
}
