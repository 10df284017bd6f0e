//! Hazard curves: how often each of some levels is exceeded, in all and by source.

use std::collections::BTreeMap;

use super::budget::Budget;
use super::engine::HazardEngine;
use super::exceedance::Truncation;
use super::paths::PathSums;
use super::refinement::{Detail, Goal};
use super::settings::{LEAST_MERGED_SIGMAS, Magnitudes};
use super::site::Site;
use super::traversal::{Batch, Scratch, Sink};

/// The budget of error, in ln of the rate, down to so many events a year.
const BUDGET: f32 = 0.008;
const CLOSELY_READ: f64 = 1e-5;
/// Rarer rates may be off by this many times more, and those below the rarest by any.
const LOOSER: f64 = 3.0;
const RAREST: f64 = 1e-8;
/// The same for a curve that truncation does not end.
const RAREST_UNTRUNCATED: f64 = 1e-12;
/// A quantile that is less than this share of the mean gets no more detail.
const LEAST_SHARE: f64 = 0.1;

pub struct HazardCurves {
    /// For each source, for each measure, for each level: events a year.
    pub by_source: Vec<Vec<Vec<f64>>>,
    /// The same for each region's name and each of its models, with the model's weight in its rates.
    pub by_model: BTreeMap<(String, usize), Vec<Vec<f64>>>,
    /// The same for the mean that the engine was asked for, and for each of its quantiles.
    pub statistics: Vec<Vec<Vec<f64>>>,
}

impl HazardCurves {
    /// `levels` are for each measure: logarithms, or MMI.
    pub fn at(engine: &HazardEngine, site: &Site, levels: &[Vec<f64>]) -> Self {
        let mut scratch = Scratch::new();
        let mut pass = |detail: Detail| {
            let mut sums = AtLevels::new(levels.to_vec(), &engine.settings.truncation);
            let paths = engine.paths.as_ref().filter(|paths| paths.count() > 1);
            let mut by_path = paths.map(|paths| PathSums::at_levels(engine, paths, levels));
            engine.traverse(site, detail, Magnitudes::Every, &mut scratch, &mut (&mut sums, &mut by_path));
            let mut statistics = vec![sums.total(); engine.statistics.count()];
            if let Some(mut paths) = by_path.map(PathSums::curves) {
                for (imt, at) in
                    levels.iter().enumerate().flat_map(|(imt, own)| (0..own.len()).map(move |at| (imt, at)))
                {
                    let mut own = paths.at(imt, at, &engine.statistics);
                    // The mean rate is known exactly, even where the paths are a sample.
                    own[1] = statistics[0][imt][at] * if own[0] > 0.0 { own[1] / own[0] } else { 1.0 };
                    statistics.iter_mut().zip(&own[1..]).for_each(|(curves, rate)| curves[imt][at] = *rate);
                }
            }
            let zeros = sums.zeros();
            let mut curves =
                Self { by_source: vec![zeros.clone(); engine.groups.len()], by_model: BTreeMap::new(), statistics };
            for ((source, branch), rates) in sums.rates {
                let model = (engine.groups[source].region.logic_tree.name.clone(), branch);
                add(&mut curves.by_source[source], &rates);
                add(curves.by_model.entry(model).or_insert_with(|| zeros.clone()), &rates);
            }
            curves
        };
        if engine.settings.exact || engine.settings.truncation.sigmas < LEAST_MERGED_SIGMAS {
            return pass(Detail::All);
        }
        let (rough, mut goals) = (pass(Detail::Rough), Vec::new());
        let rarest = if engine.settings.truncation.sigmas < 6.0 { RAREST } else { RAREST_UNTRUNCATED };
        for (imt, levels) in levels.iter().enumerate() {
            // One goal for each fourfold fall is enough, since its neighbours need the same ruptures.
            let mut last = f64::INFINITY;
            for (at, &level) in levels.iter().enumerate() {
                // A low quantile is made of the lesser parts, which must then be right too.
                let rates = rough.statistics.iter().map(|own| own[imt][at]);
                let rate = rates.fold(f64::MAX, f64::min).max(LEAST_SHARE * rough.statistics[0][imt][at]);
                if rate < last / 4.0 || Some(&level) == levels.last() && last > 4.0 * rarest {
                    goals.push(Goal { imt, level, slope: rate.max((LOOSER * rate.max(rarest)).min(CLOSELY_READ)) });
                    last = if rate > rarest { rate } else { 0.0 };
                }
            }
        }
        let (budget, mut curves) = (Budget::new(BUDGET), rough);
        budget.keep(|| curves = pass(Detail::For(&goals, &budget)));
        curves
    }

    /// Of all sources, for a measure with so many levels.
    pub fn total(&self, imt: usize, levels: usize) -> Vec<f64> {
        (0..levels).map(|level| self.by_source.iter().map(|source| source[imt][level]).sum::<f64>() + 0.0).collect()
    }
}

fn add(sums: &mut [Vec<f64>], rates: &[Vec<f64>]) {
    sums.iter_mut().flatten().zip(rates.iter().flatten()).for_each(|(sum, rate)| *sum += rate);
}

pub(super) struct AtLevels<'a> {
    levels: Vec<Vec<f64>>,
    truncation: &'a Truncation,
    /// By source and model, for each measure, for each level.
    rates: BTreeMap<(usize, usize), Vec<Vec<f64>>>,
}

impl<'a> AtLevels<'a> {
    pub fn new(levels: Vec<Vec<f64>>, truncation: &'a Truncation) -> Self {
        Self { levels, truncation, rates: BTreeMap::new() }
    }

    fn zeros(&self) -> Vec<Vec<f64>> {
        self.levels.iter().map(|own| vec![0.0; own.len()]).collect()
    }

    /// For each measure, for each level.
    pub fn total(&self) -> Vec<Vec<f64>> {
        let mut total = self.zeros();
        self.rates.values().for_each(|rates| add(&mut total, rates));
        total
    }
}

impl Sink for AtLevels<'_> {
    fn take(&mut self, batch: &Batch) {
        let zeros = || self.levels.iter().map(|own| vec![0.0; own.len()]).collect();
        let rates = self.rates.entry((batch.source, batch.branch)).or_insert_with(zeros);
        batch.terms.add_rates(&self.levels[batch.imt], self.truncation, &mut rates[batch.imt]);
    }
}

impl Sink for (&mut AtLevels<'_>, &mut Option<PathSums<'_, '_>>) {
    fn take(&mut self, batch: &Batch) {
        self.0.take(batch);
        self.1.iter_mut().for_each(|own| own.take(batch));
    }
}
