//! A GIS layer as a table: its attributes, and a point for each feature.

use std::path::Path;

use geo::Centroid;
use isoseis_core::internal::geo::LonLat;

use super::cells::{Cells, Stored};
use super::{Origin, Table, TableOptions};
use crate::input::fields::Ledger;
use crate::input::vector::{Feature, Part, VectorLayer, Vertex};
use crate::messages::{Error, Result, Warnings, counted, text};

const ENDINGS: [&str; 14] =
    ["shp", "gpkg", "geojson", "geojsonl", "json", "kml", "kmz", "gml", "gpx", "fgb", "sqlite", "mif", "dxf", "zip"];

pub fn is_named_as_one(path: &Path) -> bool {
    let ending = crate::input::ending(path);
    // MapInfo shares its ending with tab-separated text.
    path.is_dir() || ENDINGS.contains(&ending.as_str()) || (ending == "tab" && path.with_extension("map").exists())
}

pub fn read(path: &Path, options: &TableOptions, warnings: &mut Warnings) -> Result<Table> {
    let layer = VectorLayer::read(path, &options.for_layer(), warnings)?;
    let (mut cells, mut points, mut outlines) = (Cells::new(), Vec::new(), 0);
    for feature in &layer.features {
        feature.values.iter().for_each(|value| {
            cells.push(value, if value.parse::<f64>().is_ok() { Stored::Typed } else { Stored::Text })
        });
        cells.end_row(feature.number, path)?;
        points.push(match feature.parts.as_slice() {
            [] => None,
            [Part::Point(point)] => Some(*point),
            _ => {
                outlines += 1;
                Some(centre(feature).map_err(|error| error.at(layer.place(feature)))?)
            }
        });
    }
    if outlines > 0 {
        let (file, polygons) = (crate::input::file_name(path), counted(outlines, "polygon"));
        warnings.remark(text!(
            "{file}: the centre stands for each of {polygons}",
            "{file}: {outlines} poligon diwakili oleh titik pusatnya",
        ));
    }
    let (rows, ledger) = ((0..cells.len() as u32).collect(), Ledger::of(&layer.fields));
    Ok(Table::new(path, options, Origin::Layer { points, crs: layer.crs }, layer.fields, ledger, cells, rows))
}

/// Of a building's footprint, say.
fn centre(feature: &Feature) -> Result<Vertex> {
    let centre = feature.polygons().centroid().ok_or_else(|| {
        Error::input("this feature is a line or several points, and one place is needed")
            .remedy("save a layer of single points (in QGIS: Extract vertices, or Multipart to singleparts)")
    })?;
    Ok(Vertex { place: LonLat::new(centre.x(), centre.y()), z: 0.0 })
}
