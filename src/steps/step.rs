//! The one shape that every section's work takes: sites in, columns of values out.

use std::collections::HashMap;
use std::sync::Arc;

use crate::grid::{Column, Grid, Sites};
use crate::input::locations::Locations;
use crate::input::zones::Zone;
use crate::messages::{Result, Tally};
use crate::results::{Layer, Raster, Sampler, StepResults};

/// A step keeps no state between calls: tiles come in any order, on any thread, even in other processes.
pub trait Step: Send + Sync {
    fn layers(&self) -> Vec<Layer>;

    /// Whether `fill` reads `sites.params`. If so, sites without a Vs30 never reach it.
    fn needs_site_params(&self) -> bool;

    /// One column for each of its layers. The sites are a tile's cells or any other points, and never
    /// none. `earlier` holds the columns of the steps before, in the order of their layers.
    fn fill(&self, sites: &Sites, earlier: &[Column], tally: &mut Tally) -> Result<Vec<Column>>;

    /// The step that gives the codes' design maps from this one's hazard. It is run on rock.
    fn design_maps(&self) -> Option<Box<dyn Step + '_>> {
        None
    }

    /// Of the earthquake behind a source's shaking, if it knows one.
    fn magnitude(&self) -> Option<Magnitude> {
        None
    }

    /// Called once, when the rasters are done.
    fn conclude(&self, outcome: &Outcome) -> Result<StepResults>;
}

pub enum Magnitude {
    One(f64),
    /// By the numbers in the layers of events, such as `pga_event`.
    ByEvent(HashMap<usize, f64>),
}

/// The finished maps, for a step to draw its conclusions from.
pub struct Outcome<'a> {
    pub grid: &'a Arc<Grid>,
    /// One for each layer of the run.
    pub rasters: &'a [Raster],
    pub zones: &'a [Zone],
    pub locations: Option<&'a Locations>,
    pub sampler: &'a dyn Sampler,
}
