//! Between tables and GIS layers: a layer's attributes as rows, and a table's WKT as shapes.

use std::borrow::Cow;
use std::path::Path;

use gdal::vector::Geometry;
use geo::Centroid;
use isoseis_core::internal::geo::LonLat;

use super::cells::{Cells, Stored};
use super::heading::is_shape;
use super::roles::POSITION;
use super::{Column, Fields, Origin, Table, TableOptions};
use crate::grid::Crs;
use crate::input::fields::Ledger;
use crate::input::vector::{Counts, Feature, Part, VectorLayer, Vertex, collect, polygons};
use crate::messages::{Error, Result, Warnings, counted, text};

pub fn read(path: &Path, options: &TableOptions, warnings: &mut Warnings) -> Result<Table> {
    let layer = VectorLayer::read(path, &options.for_layer(), warnings)?;
    let (mut cells, mut headers, mut points) = (Cells::new(), layer.fields.clone(), Vec::new());
    let has_z = options.wants_z && layer.field("z").is_none();
    headers.extend(has_z.then(|| "z".into()));
    for feature in &layer.features {
        let point = centre(&feature.parts).map_err(|error| error.at(layer.place(feature)))?;
        feature.values.iter().for_each(|value| cells.push(value, Stored::of(value)));
        if has_z {
            cells.push(&point.map(|point| point.z.to_string()).unwrap_or_default(), Stored::Typed);
        }
        cells.end_row(feature.number, path)?;
        points.push(point);
    }
    if has_z && points.iter().flatten().all(|point| point.z == 0.0) {
        headers.pop();
    }
    let (rows, ledger, all) = ((0..cells.len() as u32).collect(), Ledger::of(&headers), layer.count());
    let mut shapes: Vec<Vec<Part>> = layer.features.into_iter().map(|feature| feature.parts).collect();
    if !remark_on_centres(&shapes, path, warnings) {
        shapes = Vec::new();
    }
    let table =
        Table::new(path, options, Origin::Layer { points, shapes, crs: layer.crs }, headers, ledger, cells, rows);
    options
        .filter
        .among(|name| table.named(name))
        .iter()
        .flat_map(|test| test.columns())
        .for_each(|own| table.note_filter(own));
    Ok(Table { all, ..table })
}

/// Whether there are any polygons.
fn remark_on_centres(shapes: &[Vec<Part>], path: &Path, warnings: &mut Warnings) -> bool {
    let outlines = shapes.iter().filter(|parts| matches!(parts.first(), Some(Part::Polygon(_)))).count() as u64;
    if outlines > 0 {
        let (file, polygons) = (crate::input::file_name(path), counted(outlines, "polygon"));
        warnings.remark(text!(
            "{file}: the centre stands for each of {polygons}",
            "{file}: {outlines} poligon diwakili oleh titik pusatnya",
        ));
    }
    outlines > 0
}

/// The point itself, or the middle of a building's footprint, say.
fn centre(parts: &[Part]) -> Result<Option<Vertex>> {
    match (parts, polygons(parts).centroid()) {
        ([], _) => Ok(None),
        ([Part::Point(point)], _) => Ok(Some(*point)),
        (_, Some(centre)) => Ok(Some(Vertex { place: LonLat::new(centre.x(), centre.y()), z: 0.0 })),
        (_, None) => Err(Error::input("this feature is a line or several points, and one place is needed")
            .remedy("save a layer of single points (in QGIS: Extract vertices, or Multipart to singleparts)")),
    }
}

impl Table {
    /// The column that has more than single points as WKT, whatever its header.
    pub(super) fn wkt_column(&self) -> Option<Column> {
        let has_shapes = |column: &Column| (0..self.len()).any(|row| is_shape(self.cell(row, *column)));
        let is_one = |column: &Column| (0..self.len()).find_map(|row| self.text(row, *column)).is_some_and(is_shape);
        let headed = self.look_for(&POSITION).ok().flatten().filter(has_shapes);
        headed.or_else(|| (0..self.headers.len()).find(is_one))
    }

    fn parse_shapes(&self, column: Column) -> Result<Vec<Vec<Part>>> {
        let (crs, mut counts) = (self.options.crs.clone().unwrap_or_else(Crs::wgs84), Counts::default());
        let shape = |row: usize| {
            let mut parts = Vec::new();
            if let Some(wkt) = self.text(row, column) {
                let geometry = Geometry::from_wkt(wkt).map_err(|_| {
                    self.bad_cell(row, column, "is not WKT, or is cut off")
                        .remedy("a spreadsheet keeps 32,767 letters of a cell; export the layer again, as CSV")
                })?;
                collect(&geometry, &crs, &mut parts, &mut counts).map_err(|error| error.at(self.place(row)))?;
            }
            Ok(parts)
        };
        self.cast(column, "shape");
        (0..self.len()).map(shape).collect()
    }

    pub(super) fn centres(&self, column: Column, warnings: &mut Warnings) -> Result<Vec<Option<LonLat>>> {
        let shapes = self.parse_shapes(column)?;
        remark_on_centres(&shapes, &self.path, warnings);
        let place = |(row, parts): (usize, &Vec<Part>)| {
            Ok(centre(parts).map_err(|error| error.at(self.place(row)))?.map(|point| point.place))
        };
        shapes.iter().enumerate().map(place).collect()
    }

    /// Whether it is a text or a sheet that places its rows by WKT.
    pub fn has_shapes(&self) -> bool {
        self.points().is_none() && self.coordinate_columns().is_err() && self.wkt_column().is_some()
    }

    /// Each row's shape, unless the rows are points.
    pub fn shapes(&self) -> Result<Option<Cow<'_, [Vec<Part>]>>> {
        Ok(match &self.source {
            Origin::Layer { shapes, .. } => (!shapes.is_empty()).then(|| shapes.into()),
            _ if self.coordinate_columns().is_ok() => None,
            _ => self.wkt_column().map(|column| self.parse_shapes(column)).transpose()?.map(Cow::from),
        })
    }

    /// A feature for each row, with its shape or else its point.
    pub fn into_layer(self, warnings: &mut Warnings) -> Result<VectorLayer> {
        let wkt = self.wkt_column();
        let shapes = match wkt {
            Some(column) => self.parse_shapes(column)?,
            None => {
                let point = |place: Option<LonLat>| place.map(|place| Part::Point(Vertex { place, z: 0.0 }));
                let places = self.places(warnings).map_err(|error| match self.coordinate_columns() {
                    Ok(_) => error,
                    Err(_) => error.remedy("give a GIS layer, or a table with its shapes as WKT"),
                })?;
                places.into_iter().map(|place| point(place).into_iter().collect()).collect()
            }
        };
        let columns = || (0..self.headers.len()).filter(|column| Some(*column) != wkt);
        let feature = |(row, parts): (usize, Vec<Part>)| {
            let values = columns().map(|column| self.cell(row, column).into()).collect();
            Feature { number: self.line(row), parts, values }
        };
        let (fields, features) = (
            columns().map(|column| self.headers[column].clone()).collect(),
            shapes.into_iter().enumerate().map(feature),
        );
        let crs = self.options.crs.clone().unwrap_or_else(Crs::wgs84);
        Ok(VectorLayer::of_lines(&self.path, fields, features.collect(), &crs, self.all))
    }
}
