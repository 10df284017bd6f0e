//! Any vector layer that GDAL reads, as features in WGS 84.

mod bln;
mod choice;
mod geometry;
mod read;
mod shapefile;

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

pub use geometry::{Counts, Part, Vertex, collect, polygons};
use isoseis_core::internal::plausible::Quantity;

use super::fields::{Column, Fields, Filter, Ledger, SHAPEFILE_NAME_BYTES, stem, units};

use crate::grid::Crs;
use crate::messages::{Account, Error, Place, Result, Text, rows_used, suggest, text};

/// What to read of a file, and what stands in for that which it lacks or has wrong.
#[derive(Clone, Debug, Default)]
pub struct LayerOptions {
    pub layer: Option<String>,
    pub filter: Filter,
    pub crs: Option<Crs>,
    pub encoding: Option<&'static Encoding>,
}

#[derive(Clone, Debug)]
pub struct Feature {
    /// Counted from one, in the file's order; in a text, its line.
    pub number: usize,
    /// None where the feature has no geometry.
    pub parts: Vec<Part>,
    /// One for each of the layer's fields; empty for null.
    pub values: Vec<String>,
}

#[derive(Debug)]
pub struct VectorLayer {
    pub path: PathBuf,
    pub fields: Vec<String>,
    /// Those that the file stores as numbers.
    pub numeric: Vec<String>,
    pub features: Vec<Feature>,
    /// The label of the one that it was in.
    pub crs: String,
    /// Of the features in the file, some of which a reader may have dropped.
    count: usize,
    has_lines: bool,
    ledger: Ledger,
}

impl Fields for VectorLayer {
    fn path(&self) -> &Path {
        &self.path
    }

    fn headers(&self) -> &[String] {
        &self.fields
    }

    fn ledger(&self) -> &Ledger {
        &self.ledger
    }

    fn len(&self) -> usize {
        self.features.len()
    }

    fn cell(&self, row: usize, column: Column) -> &str {
        self.features[row].values[column].trim()
    }
}

impl Feature {
    /// Its polygons, with longitude as x.
    pub fn polygons(&self) -> geo::MultiPolygon {
        polygons(&self.parts)
    }
}

impl VectorLayer {
    /// `count` is of the features in the file.
    pub fn new(path: &Path, fields: Vec<String>, features: Vec<Feature>, crs: &Crs, count: usize) -> Self {
        let (ledger, crs) = (Ledger::of(&fields), crs.label().into());
        Self { path: path.to_owned(), fields, numeric: Vec::new(), features, crs, count, has_lines: false, ledger }
    }

    /// For features that are numbered by their lines in a text.
    pub fn of_lines(path: &Path, fields: Vec<String>, features: Vec<Feature>, crs: &Crs, count: usize) -> Self {
        Self { has_lines: true, ..Self::new(path, fields, features, crs, count) }
    }

    /// Of the features in the file.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The field of this name: in any case, as much of it as a shapefile keeps, or with other punctuation.
    pub fn field(&self, name: &str) -> Option<Column> {
        self.field_in(name, None)
    }

    /// As [`Self::field`], where the name may also be followed by a unit of the quantity.
    pub fn field_in(&self, name: &str, quantity: Option<&Quantity>) -> Option<Column> {
        let find = |name: &str| self.fields.iter().position(|field| field.trim().eq_ignore_ascii_case(name));
        let by_parts = || {
            let (wanted, theirs) = (stem(name), quantity.map_or(&[][..], |quantity| quantity.units));
            // `rate (mm/yr)` is no `rate` of earthquakes.
            let suits = |unit: &String| {
                theirs.iter().any(|(own, _)| own == unit) || units::named(&unit.replace('/', "")).is_none()
            };
            self.headed(&|header| !wanted.is_empty() && header.stem == wanted && header.unit.as_ref().is_none_or(suits))
                .first()
                .copied()
        };
        find(name.trim()).or_else(|| find(name.trim().get(..SHAPEFILE_NAME_BYTES)?)).or_else(by_parts)
    }

    /// What was made of the layer, with where its features lie. A reader's last call.
    pub fn full_account(&self) -> Account {
        let mut account =
            self.account(vec![rows_used(self.len(), self.count, &text!("feature", "fitur")), Text::same(&self.crs)]);
        let vertices = self.features.iter().flat_map(|feature| &feature.parts).flat_map(Part::vertices);
        account.place_by(vertices.map(|vertex| vertex.place));
        account
    }

    /// As [`Self::field`], for one that the user names.
    pub fn named(&self, name: &str) -> Result<usize> {
        self.field(name).ok_or_else(|| {
            let fields: Vec<&str> = self.fields.iter().map(String::as_str).collect();
            let error = Error::input(format!("the layer has no attribute `{name}`"));
            error.at(Place::file(&self.path)).remedy(suggest(name, &fields))
        })
    }

    pub fn place(&self, feature: &Feature) -> Place {
        match self.has_lines {
            true => Place::line(&self.path, feature.number),
            false => Place::feature(&self.path, feature.number),
        }
    }
}
