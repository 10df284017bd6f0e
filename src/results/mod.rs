//! What the steps give and the writers take. Neither knows the other.

mod basis;
mod chart;
mod export;
mod layer;
mod overlay;
mod raster;
mod sampler;
mod table;

pub use basis::Basis;
pub use chart::{Axis, Chart, Mark, Series};
pub use export::{Block, Body, Export, Listed, python};
pub use layer::{Kind, Layer, Scheme, Variant};
pub use overlay::{Overlay, Role};
pub use raster::{Raster, Statistics};
pub use sampler::Sampler;
pub use table::{Cell, Table, ZoneCounts};

use std::collections::BTreeMap;

use crate::grid::Column;
use crate::messages::{Text, Warnings};

/// What a step has to show besides its rasters. The writers turn these into files, layers and the report.
#[derive(Debug, Default)]
pub struct StepResults {
    /// One line under a map's title: "Mw 6.4, 12 km deep".
    pub headline: Option<Text>,
    /// Paragraphs that say how the maps were made.
    pub method: Vec<Text>,
    /// Counts that the report opens with, and what each is of.
    pub highlights: Vec<(f64, Text)>,
    pub basis: Basis,
    /// What the numbers in the layers of identifiers stand for.
    pub identified: BTreeMap<i32, Text>,
    /// For the table and the layer of zones.
    pub by_zone: Vec<ZoneCounts>,
    pub citations: Vec<String>,
    pub overlays: Vec<Overlay>,
    pub tables: Vec<Table>,
    pub exports: Vec<Export>,
    /// Each layer's name, and its values at the job's locations.
    pub at_locations: Vec<(String, Column)>,
    pub charts: Vec<Chart>,
    /// Values worked out from the inputs, for `run.json`.
    pub fitted: serde_json::Map<String, serde_json::Value>,
    pub warnings: Warnings,
}

impl StepResults {
    pub fn append(&mut self, other: StepResults) {
        self.headline = self.headline.take().or(other.headline);
        self.method.extend(other.method);
        self.highlights.extend(other.highlights);
        self.basis.append(other.basis);
        self.identified.extend(other.identified);
        self.by_zone.extend(other.by_zone);
        for citation in other.citations {
            if !self.citations.contains(&citation) {
                self.citations.push(citation);
            }
        }
        self.overlays.extend(other.overlays);
        self.tables.extend(other.tables);
        self.exports.extend(other.exports);
        self.at_locations.extend(other.at_locations);
        self.charts.extend(other.charts);
        self.fitted.extend(other.fitted);
        self.warnings.append(other.warnings);
    }
}
