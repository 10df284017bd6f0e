//! The warnings that a run would give, from a sample of its cells.

use geo::Contains;
use isoseis_core::internal::geo::LonLat;

use super::{Run, locations, peaks};
use crate::grid::{Sites, indexed};
use crate::job::ShakingSpec;
use crate::messages::{Result, Tally, Warnings, text};
use crate::results::Sampler;

/// How many places are computed. One of hazard costs as much as thousands of any other kind.
const PLACES: usize = 5000;
const PLACES_OF_HAZARD: usize = 16;

impl Run<'_> {
    pub fn foresee(&self, warnings: &mut Warnings) -> Result<()> {
        let (plan, has_map) = (&self.plan, self.job.makes_maps());
        let most = if matches!(self.job.source, ShakingSpec::Hazard(_)) { PLACES_OF_HAZARD } else { PLACES };
        if has_map {
            let (mut tally, mut computed) = (Tally::default(), Tally::default());
            let sample = self.sample(most, &mut tally)?;
            let values = plan.at(&sample, None, &mut computed)?;
            tally.overlay(computed);
            tally.report(&text!("sampled cell", "sel contoh"), warnings);
            let largest = values.iter().map(|column| peaks::largest(column));
            peaks::warn(&plan.layers, largest, &text!("on the map", "pada peta"), warnings);
        }
        if let Some(own) = &plan.locations {
            let map = has_map.then_some(&*plan.grid);
            locations::evaluate(own, own.places.len().min(most), map, &plan.layers, plan, warnings)?;
        }
        Ok(())
    }

    /// Cells from all over the clip, with those on the softest and the stiffest ground. Their Vs30 is counted.
    fn sample(&self, most: usize, tally: &mut Tally) -> Result<Vec<LonLat>> {
        let (mut places, clip) = (self.plan.grid.sketch(), self.plan.outline.as_ref().map(indexed));
        places.retain(|place| {
            let turns = [0.0, 360.0, -360.0].map(|turn| geo::coord! { x: place.lon + turn, y: place.lat });
            clip.as_ref().is_none_or(|clip| turns.iter().any(|point| clip.contains(point)))
        });
        let soils = self.plan.site_model.as_ref().map(|own| own.vs30(&Sites::at(places.clone()), None, tally));
        let vs30 = soils.transpose()?.and_then(|mut soils| soils.pop()).unwrap_or_default();
        if places.len() <= most {
            return Ok(places);
        }
        let known = || (0..vs30.len()).filter(|at| !vs30[*at].is_nan());
        let by_vs30 = |a: &usize, b: &usize| vs30[*a].total_cmp(&vs30[*b]);
        let spread = (0..places.len()).step_by(places.len().div_ceil(most));
        Ok(spread.chain(known().min_by(by_vs30)).chain(known().max_by(by_vs30)).map(|at| places[at]).collect())
    }
}
