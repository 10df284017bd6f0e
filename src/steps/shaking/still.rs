//! No shaking at all: a job that maps only the ground that was surveyed.

use crate::grid::{Column, Sites};
use crate::messages::{Result, Tally};
use crate::results::{Layer, StepResults};
use crate::steps::step::{Outcome, Step};

pub struct Still;

impl Step for Still {
    fn layers(&self) -> Vec<Layer> {
        Vec::new()
    }

    fn needs_site_params(&self) -> bool {
        false
    }

    fn fill(&self, _: &Sites, _: &[Column], _: &mut Tally) -> Result<Vec<Column>> {
        Ok(Vec::new())
    }

    fn conclude(&self, _: &Outcome) -> Result<StepResults> {
        Ok(StepResults::default())
    }
}
