//! Which earthquakes make a level's hazard (Bazzurro and Cornell 1999, BSSA 89(2), 501-520).

use std::collections::BTreeMap;

use super::binning::{Bin, Binning};
use super::budget::Budget;
use super::engine::HazardEngine;
use super::exceedance::Truncation;
use super::group::Group;
use super::refinement::{Detail, Goal};
use super::settings::Magnitudes;
use super::site::Site;
use super::solve::LevelSolver;
use super::traversal::{Batch, Sink};
use crate::simd::Plain;

/// A merged cluster falls into one bin as a whole, so bins take finer ones, and bins that a job chose may be narrow.
const BINS_BUDGET: f32 = 2e-4;
const CHOSEN_BINS_BUDGET: f32 = 5e-6;
/// So many ruptures take some seconds at a site.
const MOST_BINNED: u64 = 10_000_000;
/// Events a year. The bins of a rarer level are as close as this one's.
const RAREST: f64 = 1e-12;

/// Events a year that exceed one level, split up.
#[derive(Clone, Debug, Default)]
pub struct Disaggregation {
    /// Its logarithm, but for MMI.
    pub level: f64,
    pub rate: f64,
    /// Of rate times magnitude, rupture distance and the level's epsilon.
    sums: [f64; 3],
    pub by_source: Vec<f64>,
    /// Empty unless asked for.
    pub bins: BTreeMap<Bin, f64>,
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

impl HazardEngine {
    /// Whether [`LevelSolver::disaggregate_in`] merges none.
    pub fn bins_every_rupture(&self) -> bool {
        !self.merges() || self.rupture_count() <= MOST_BINNED
    }
}

impl LevelSolver<'_> {
    /// One for each of the levels that [`LevelSolver::levels`] has just given for this site, in the usual bins or none.
    pub fn disaggregate(&mut self, site: &Site, levels: &[f64], binned: bool) -> Vec<Disaggregation> {
        let (engine, guesses, binning) = (self.engine, &self.goals, binned.then(Binning::default));
        let targets: Vec<_> = guesses.iter().zip(levels).map(|(goal, &level)| (goal.imt, level)).collect();
        let (budget, magnitudes) =
            if binned { (&Budget::new(BINS_BUDGET), Magnitudes::Every) } else { (&self.budget, self.magnitudes) };
        let mut sink = Disaggregating::new(engine, site, &targets, binning.as_ref());
        budget.keep(|| {
            let detail = if engine.settings.exact { Detail::All } else { Detail::For(guesses, budget) };
            engine.traverse(site, detail, magnitudes, &mut self.scratch, sink.emptied());
        });
        sink.finish()
    }

    /// One for each measure's number and level, which is a logarithm or an MMI.
    pub fn disaggregate_in(&mut self, binning: &Binning, site: &Site, targets: &[(usize, f64)]) -> Vec<Disaggregation> {
        let (engine, scratch) = (self.engine, &mut self.scratch);
        let mut sink = Disaggregating::new(engine, site, targets, Some(binning));
        if engine.bins_every_rupture() {
            engine.traverse(site, Detail::All, Magnitudes::Every, scratch, sink.emptied());
            return sink.finish();
        }
        engine.traverse(site, Detail::Rough, Magnitudes::Every, scratch, sink.emptied());
        let goal = |(&(imt, level), rough): (&(usize, f64), &Disaggregation)| {
            level.is_finite().then_some(Goal { imt, level, slope: rough.rate.max(RAREST) })
        };
        let goals: Vec<Goal> = targets.iter().zip(&sink.parts).filter_map(goal).collect();
        let budget = Budget::new(CHOSEN_BINS_BUDGET);
        budget.keep(|| engine.traverse(site, Detail::For(&goals, &budget), Magnitudes::Every, scratch, sink.emptied()));
        sink.finish()
    }
}

struct Disaggregating<'a> {
    site: &'a Site,
    targets: &'a [(usize, f64)],
    truncation: &'a Truncation,
    binning: Option<&'a Binning>,
    /// For each source.
    regions: Vec<i32>,
    parts: Vec<Disaggregation>,
    /// For each target, by the level's epsilon: how often ruptures exceed it, and how often they come at all.
    sums: Vec<BTreeMap<Bin, [f64; 2]>>,
    rates: Vec<f32>,
}

impl<'a> Disaggregating<'a> {
    fn new(
        engine: &'a HazardEngine,
        site: &'a Site,
        targets: &'a [(usize, f64)],
        binning: Option<&'a Binning>,
    ) -> Self {
        let region = |group: &Group| binning?.regions.iter().position(|name| *name == group.region.logic_tree.name);
        let regions = engine.groups.iter().map(|group| region(group).unwrap_or(0) as i32).collect();
        let (parts, sums, rates) = Default::default();
        Self { site, targets, truncation: &engine.settings.truncation, binning, regions, parts, sums, rates }
    }

    fn emptied(&mut self) -> &mut Self {
        let empty = |&(_, level): &(usize, f64)| Disaggregation {
            level,
            by_source: vec![0.0; self.regions.len()],
            ..Disaggregation::default()
        };
        self.parts = self.targets.iter().map(empty).collect();
        self.sums = vec![BTreeMap::new(); self.targets.len()];
        self
    }

    fn finish(mut self) -> Vec<Disaggregation> {
        let spread = self.binning.filter(|own| own.spreads_epsilon && self.truncation.sigmas > 0.0);
        for (part, sums) in self.parts.iter_mut().zip(self.sums) {
            for (mut bin, [mut left, all]) in sums {
                // What is left exceeds the bin's lower end. All of its ruptures have the same chance above the upper one.
                while left > 0.0 {
                    let upper = spread.and_then(|own| own.epsilon.ends(bin.epsilon)[1]);
                    let above = upper.map_or(0.0, |edge| (all * self.truncation.poe(Plain(edge)).0).min(left));
                    if left - above > 1e-6 * left || above == 0.0 {
                        *part.bins.entry(bin).or_default() += left - above;
                        left = above;
                    }
                    bin.epsilon += 1;
                }
            }
        }
        self.parts
    }
}

impl Sink for Disaggregating<'_> {
    fn tells_ruptures_apart(&self) -> bool {
        true
    }

    fn take(&mut self, batch: &Batch) {
        let own = self.targets.iter().zip(&mut self.parts).zip(&mut self.sums);
        for ((&(_, level), part), sums) in own.filter(|(((imt, level), _), _)| *imt == batch.imt && level.is_finite()) {
            batch.terms.each_rate(level, self.truncation, &mut self.rates);
            let centre = self.binning.and_then(|own| own.places.as_ref()).map(|_| self.site.place());
            for (index, &rate) in self.rates.iter().enumerate().filter(|(_, rate)| **rate > 0.0) {
                let inv_sigma = if self.truncation.sigmas > 0.0 { batch.terms.inv_sigma[index] } else { 0.0 };
                let epsilon = f64::from((level as f32 - batch.terms.means[index]) * inv_sigma);
                let (rate, km) = (f64::from(rate), f64::from(batch.rrup[index]));
                part.rate += rate;
                part.by_source[batch.source] += rate;
                part.sums.iter_mut().zip([batch.mag, km, epsilon]).for_each(|(sum, value)| *sum += rate * value);
                let Some(binning) = self.binning else { continue };
                let closest = || self.site.place_at(batch.closest[0][index], batch.closest[1][index]);
                let bin = Bin {
                    region: self.regions[batch.source],
                    magnitude: binning.magnitude.bin(batch.mag + binning.nudge),
                    distance: binning.distance.bin(km),
                    epsilon: binning.epsilon.bin(epsilon),
                    place: centre.map_or([0; 2], |centre| binning.of_place(closest(), centre)),
                };
                let [exceeding, all] = sums.entry(bin).or_default();
                *exceeding += rate;
                *all += f64::from(batch.terms.rates[index]);
            }
        }
    }

    fn wants_places(&self) -> bool {
        self.binning.is_some_and(|own| own.places.is_some())
    }
}
