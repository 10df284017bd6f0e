//! Which earthquakes make a level's hazard (Bazzurro and Cornell 1999, BSSA 89(2), 501-520).

use std::collections::BTreeMap;

use super::budget::Budget;
use super::exceedance::Truncation;
use super::refinement::{Detail, Goal};
use super::settings::Magnitudes;
use super::site::Site;
use super::solve::LevelSolver;
use super::traversal::{Batch, Sink};

pub const MAGNITUDE_BIN: f64 = 0.5;
pub const DISTANCE_BIN_KM: f64 = 20.0;
/// Between the bins of epsilon: the sigmas by which the level lies above a rupture's median.
pub const EPSILON_EDGES: [f32; 5] = [-2.0, -1.0, 0.0, 1.0, 2.0];

const BINS_BUDGET: f32 = 2e-4;

/// Events a year that exceed one level, split up.
#[derive(Clone, Debug, Default)]
pub struct Disaggregation {
    pub rate: f64,
    /// Of rate times magnitude, rupture distance and epsilon.
    sums: [f64; 3],
    pub by_source: Vec<f64>,
    /// By the bins of magnitude, distance and epsilon, each counted from zero. Empty unless asked for.
    pub bins: BTreeMap<[usize; 3], f64>,
}

impl Disaggregation {
    /// Magnitude, distance in km and epsilon; NaN where nothing exceeds the level.
    pub fn means(&self) -> [f64; 3] {
        self.sums.map(|sum| sum / self.rate)
    }

    pub fn dominant_source(&self) -> Option<usize> {
        let largest = self.by_source.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1));
        largest.filter(|(_, rate)| **rate > 0.0).map(|(source, _)| source)
    }
}

impl LevelSolver<'_> {
    /// One for each of the levels that [`LevelSolver::levels`] has just given for this site.
    pub fn disaggregate(&mut self, site: &Site, levels: &[f64], binned: bool) -> Vec<Disaggregation> {
        let (engine, guesses) = (self.engine, &self.goals);
        let goals: Vec<Goal> = guesses.iter().zip(levels).map(|(goal, &level)| Goal { level, ..*goal }).collect();
        let empty = Disaggregation { by_source: vec![0.0; engine.source_names().len()], ..Disaggregation::default() };
        let truncation = &engine.settings.truncation;
        let mut sink = Disaggregating { goals: &goals, truncation, binned, parts: Vec::new(), rates: Vec::new() };
        // A merged cluster would fall into one bin of distance as a whole, so bins take finer ones.
        let (budget, magnitudes) =
            if binned { (&Budget::new(BINS_BUDGET), Magnitudes::Every) } else { (&self.budget, self.magnitudes) };
        budget.keep(|| {
            sink.parts = vec![empty.clone(); goals.len()];
            let detail = if engine.settings.exact { Detail::All } else { Detail::For(guesses, budget) };
            engine.traverse(site, detail, magnitudes, &mut self.scratch, &mut sink);
        });
        sink.parts
    }
}

struct Disaggregating<'a> {
    goals: &'a [Goal],
    truncation: &'a Truncation,
    binned: bool,
    parts: Vec<Disaggregation>,
    rates: Vec<f32>,
}

impl Sink for Disaggregating<'_> {
    fn tells_ruptures_apart(&self) -> bool {
        true
    }

    fn take(&mut self, batch: &Batch) {
        let own =
            self.goals.iter().zip(&mut self.parts).filter(|(goal, _)| goal.imt == batch.imt && goal.level.is_finite());
        for (goal, part) in own {
            batch.terms.each_rate(goal.level, self.truncation, &mut self.rates);
            for (index, &rate) in self.rates.iter().enumerate().filter(|(_, rate)| **rate > 0.0) {
                let inv_sigma = if self.truncation.sigmas > 0.0 { batch.terms.inv_sigma[index] } else { 0.0 };
                let epsilon = (goal.level as f32 - batch.terms.means[index]) * inv_sigma;
                let (rate, km) = (f64::from(rate), f64::from(batch.rrup[index]));
                part.rate += rate;
                part.by_source[batch.source] += rate;
                part.sums.iter_mut().zip([batch.mag, km, epsilon.into()]).for_each(|(sum, value)| *sum += rate * value);
                if self.binned {
                    let epsilon_bin = EPSILON_EDGES.partition_point(|&edge| edge <= epsilon);
                    let bins = [(batch.mag / MAGNITUDE_BIN) as usize, (km / DISTANCE_BIN_KM) as usize, epsilon_bin];
                    *part.bins.entry(bins).or_default() += rate;
                }
            }
        }
    }
}
