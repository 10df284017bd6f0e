//! Curves, maps and spectra in the layout of OpenQuake's CSV exports.

use isoseis_core::internal::psha::Disaggregation;

use super::Hazard;
use super::location::LocationHazard;
use crate::messages::Result;
use crate::results::StepResults;
use crate::steps::step::Outcome;

/// Both lists are empty where the job has no locations.
pub fn results(_: &Hazard, _: &Outcome, _: &[LocationHazard], _: &[Vec<Disaggregation>]) -> Result<StepResults> {
    Ok(StepResults::default())
}
