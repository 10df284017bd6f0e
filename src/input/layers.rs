//! Features from any file that has them: a GIS layer, or a table with shapes as WKT.

use std::path::Path;

use super::format::Format;
use super::table::{Table, TableOptions};
use super::vector::VectorLayer;
use crate::messages::{Result, Warnings};

pub fn read_layer(path: &Path, options: &TableOptions, warnings: &mut Warnings) -> Result<VectorLayer> {
    if !Format::of(path).is_table() {
        options.warn_of_idle(path, &["layer", "crs", "columns", "decimal"], warnings);
        return VectorLayer::read(path, &options.for_layer(), warnings);
    }
    // GDAL goes first, since it knows more layers in text, and the CRS that QGIS saves beside a CSV.
    let mut heard = Warnings::default();
    match VectorLayer::read(path, &options.for_layer(), &mut heard) {
        Ok(layer) if layer.features.iter().any(|feature| !feature.parts.is_empty()) => {
            warnings.append(heard);
            Ok(layer)
        }
        _ => Table::read(path, options, warnings)?.into_layer(warnings),
    }
}
