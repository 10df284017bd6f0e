//! Source layers that `[hazard]` reads.

mod converted;
mod target;

use std::path::Path;

pub use converted::Converted;
use isoseis_core::internal::seismicity::source::ZoneSource;
pub use target::Target;

use super::vector;
use crate::grid::Crs;
use crate::input::file_name;
use crate::input::sources::aliases;
use crate::input::vector::{Feature, Part, VectorLayer, Vertex};
use crate::messages::numbers::rounded;
use crate::messages::{Result, Warnings, text};
use crate::results::Cell;

pub type Attributes = Vec<(String, Cell)>;

/// Features that need not have the same attributes, in WGS 84.
#[derive(Default)]
pub struct SourceLayer {
    fields: Vec<String>,
    features: Vec<(geo::Geometry, Vec<Cell>)>,
}

impl SourceLayer {
    /// Of two attributes with the same name, in any case, the later counts.
    pub fn push(&mut self, geometry: geo::Geometry, attributes: impl IntoIterator<Item = (String, Cell)>) {
        let mut cells = vec![Cell::Empty; self.fields.len()];
        for (name, cell) in attributes {
            match self.fields.iter().position(|field| field.eq_ignore_ascii_case(&name)) {
                Some(field) => cells[field] = cell,
                None => {
                    self.fields.push(name);
                    cells.push(cell);
                }
            }
        }
        self.features.push((geometry, cells));
    }

    pub fn write(mut self, path: &Path, warnings: &mut Warnings) -> Result<()> {
        let (file, fields) = (file_name(path), &self.fields);
        self.features.iter_mut().for_each(|(_, cells)| cells.resize(fields.len(), Cell::Empty));
        let written = vector::write(path, &Crs::wgs84(), fields, &self.features)?;
        for (wanted, name) in fields.iter().zip(&written.fields).filter(|(wanted, name)| wanted != name) {
            warnings.warn(text!(
                "{file}: `{wanted}` is written as `{name}`",
                "{file}: `{wanted}` ditulis sebagai `{name}`"
            ));
        }
        if let cut @ 1.. = written.cut_texts {
            warnings.warn(text!(
                "{file}: texts too long for a shapefile are cut: {cut}",
                "{file}: teks yang terlalu panjang untuk shapefile dipotong: {cut}",
            ));
        }
        Ok(())
    }

    pub fn count(&self) -> usize {
        self.features.len()
    }
}

/// Each feature's attributes. A field holds numbers only if each of its values reads back as it was typed.
pub fn attributes(layer: &VectorLayer) -> Vec<Attributes> {
    let as_number = |typed: &str| match (typed.parse::<i64>(), typed.parse::<f64>()) {
        _ if typed.is_empty() => Some(Cell::Empty),
        (Ok(whole), _) if whole.to_string() == typed => Some(Cell::Integer(whole)),
        (_, Ok(number)) if number.is_finite() && number.to_string() == typed => Some(Cell::Number(number)),
        _ => None,
    };
    let is_numeric = |field: usize| layer.features.iter().all(|feature| as_number(&feature.values[field]).is_some());
    let numeric: Vec<bool> = (0..layer.fields.len()).map(is_numeric).collect();
    let cell = |(typed, numeric): (&String, &bool)| {
        as_number(typed).filter(|_| *numeric || typed.is_empty()).unwrap_or_else(|| typed.as_str().into())
    };
    let row =
        |feature: &Feature| layer.fields.iter().cloned().zip(feature.values.iter().zip(&numeric).map(cell)).collect();
    layer.features.iter().map(row).collect()
}

/// Without heights.
pub fn geometry(feature: &Feature) -> geo::Geometry {
    let xy = |vertex: &Vertex| (vertex.place.lon, vertex.place.lat);
    let (mut points, mut lines, mut polygons) = (Vec::new(), Vec::new(), feature.polygons().0);
    for part in &feature.parts {
        match part {
            Part::Point(vertex) => points.push(geo::Point::from(xy(vertex))),
            Part::Line(line) => lines.push(line.iter().map(xy).collect::<geo::LineString>()),
            Part::Polygon(_) => {}
        }
    }
    match (points.len(), lines.len(), polygons.len()) {
        (1, 0, 0) => points.remove(0).into(),
        (0, 1, 0) => lines.remove(0).into(),
        (0, 0, 1) => polygons.remove(0).into(),
        (0, _, 0) => geo::MultiLineString(lines).into(),
        (0, 0, _) => geo::MultiPolygon(polygons).into(),
        (_, 0, 0) => geo::MultiPoint(points).into(),
        _ => {
            let points = points.into_iter().map(geo::Geometry::from);
            let all = points.chain(lines.into_iter().map(Into::into)).chain(polygons.into_iter().map(Into::into));
            geo::Geometry::GeometryCollection(all.collect())
        }
    }
}

/// A source with a share of its rate, and then those attributes of its zone that do not contradict it.
pub fn source_attributes(name: &str, source: &ZoneSource, share: f64, zone: &Attributes) -> Attributes {
    let depths: Vec<String> = source.hypocentres_km.iter().map(f64::to_string).collect();
    let own: [(&str, Cell); 13] = [
        ("name", name.into()),
        ("region", source.region.name().into()),
        ("mfd", "gr".into()),
        ("rate", rounded(source.rate * share, 7).into()),
        ("b", rounded(source.b, 5).into()),
        ("mmin", source.mmin.into()),
        ("mmax", source.mmax.into()),
        ("mmax_from", source.mmax_from.into()),
        ("dip", source.dip.into()),
        ("rake", source.rake.into()),
        ("top", source.layer.top_km.into()),
        ("bottom", source.layer.bottom_km.into()),
        ("depths", depths.join(" ").as_str().into()),
    ];
    let replaced = own.each_ref().map(|(name, _)| *name);
    let is_kept = |(name, _): &&(String, Cell)| {
        let mut names = replaced.iter().chain(&["a", "slip_rate"]).flat_map(|own| aliases(own).iter().chain([own]));
        !names.any(|own| name.trim().eq_ignore_ascii_case(own))
    };
    own.into_iter().map(|(name, cell)| (name.into(), cell)).chain(zone.iter().filter(is_kept).cloned()).collect()
}
