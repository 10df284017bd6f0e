//! One file or folder for each section that yields shaking.

mod catalogue;
pub mod comparison;
mod conditioned;
mod event;
mod extent;
pub mod hazard;
mod import;
mod method;
mod misplaced;
mod points;
mod prediction;
pub mod ranges;
mod scenario;
mod still;
mod survey;

pub use points::check_distance;

use super::setup::Setup;
use super::step::Step;
use crate::job::ShakingSpec;
use crate::messages::Result;

/// Reads and checks the source's inputs, and settles the grid.
pub fn build(setup: &mut Setup) -> Result<Box<dyn Step>> {
    setup.grid_around_survey()?;
    match &setup.job.source {
        ShakingSpec::Scenario(spec) => match (scenario::build(spec, setup)?, &spec.observations) {
            (scenario, Some(observations)) => conditioned::build(scenario, observations, setup),
            (scenario, None) => Ok(Box::new(scenario)),
        },
        ShakingSpec::Catalogue(spec) => catalogue::build(spec, setup),
        ShakingSpec::Hazard(spec) => hazard::build(spec, setup),
        ShakingSpec::Survey(spec) => survey::build(spec, setup),
        ShakingSpec::Points(spec) => points::build(spec, setup),
        ShakingSpec::Import(spec) => import::build(spec, setup),
        ShakingSpec::None => Ok(Box::new(still::Still)),
    }
}
