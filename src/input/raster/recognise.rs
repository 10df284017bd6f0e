//! Whether a file that may be either is a raster, and no table or layer.

use std::path::Path;

use crate::input::archive::only_table;
use crate::input::dataset::{has_layers, open_raster};
use crate::input::decode::peek;
use crate::input::ending;
use crate::input::format::Format;

pub fn is_raster(path: &Path) -> bool {
    match Format::of(path) {
        Format::Text | Format::Numbers => {
            !["csv", "tsv", "txt"].contains(&ending(path).as_str()) && !is_scattered(path)
        }
        // Whatever is not a vector layer is tried as a raster, whose error is then the one shown.
        Format::Zip if only_table(path).is_some() => false,
        Format::Zip | Format::Folder | Format::Binary | Format::Raster => !has_layers(path),
        Format::Layer | Format::Unread(..) => open_raster(path).is_ok() && !has_layers(path),
        format => format == Format::SurferTextGrid,
    }
}

/// Whether a list of x, y and z is no grid. GDAL makes one of any few points that happen to line up.
fn is_scattered(path: &Path) -> bool {
    const FEWEST_CELLS: usize = 100;
    let Some(driver) = open_raster(path).ok().map(|dataset| dataset.driver().short_name()) else { return true };
    driver == "XYZ" && peek(path).lines().count() < FEWEST_CELLS
}
