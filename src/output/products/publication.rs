//! A finished run, as the writers see it.

use std::path::Path;
use std::sync::Arc;

use super::extras::Extras;
use crate::grid::Grid;
use crate::input::files::InputFile;
use crate::input::zones::Zone;
use crate::job::output::{OutputSpec, PRODUCTS, Product};
use crate::results::{Raster, Sampler, StepResults};

pub struct Publication<'a> {
    pub title: &'a str,
    pub spec: &'a OutputSpec,
    pub grid: &'a Arc<Grid>,
    /// The clip, with longitude as x.
    pub outline: Option<&'a geo::MultiPolygon>,
    pub rasters: &'a [Raster],
    pub zones: &'a [Zone],
    pub extras: &'a Extras,
    pub sampler: &'a dyn Sampler,
    pub results: &'a StepResults,
    pub inputs: &'a [InputFile],
    /// The job with its defaults filled in.
    pub job: &'a serde_json::Value,
    /// Holds the rasters. The files that are in it afterwards are moved to the output folder.
    pub folder: &'a Path,
}

impl Publication<'_> {
    pub(super) fn wants_more_than_rasters(&self) -> bool {
        PRODUCTS.iter().any(|(_, product)| *product != Product::Rasters && self.spec.wants(*product))
    }

    pub(super) fn keeps_rasters(&self) -> bool {
        self.spec.wants(Product::Rasters) || self.spec.wants(Product::Qgis)
    }
}
