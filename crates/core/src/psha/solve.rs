//! The level that is exceeded at a given rate, found on the hazard curve itself and not between fixed levels.

use super::budget::Budget;
use super::curves::AtLevels;
use super::engine::HazardEngine;
use super::exceedance::{HIGHEST, LOWEST, Terms, Truncation};
use super::medians::Medians;
use super::refinement::{Detail, Goal, LEAST_SLOPE, SLACK};
use super::settings::Magnitudes;
use super::site::Site;
use super::traversal::{Batch, Scratch, Sink};
use crate::tasks::par_map;

/// Sites that one solver takes in a row: the first pays for a rough pass, and the rest start from it.
const RUN: usize = 32;
/// A site whose guesses still do not hold is summed exactly.
const MOST_PASSES: usize = 8;
/// In ln of the level: the budget of error for a map's cell, and for a site that others are judged by.
const BUDGET: f32 = 0.0015;
const STRICT_BUDGET: f32 = 0.0004;
/// Up to so many places that are not cells are each summed strictly, so that a map can be checked by them.
pub const MOST_STRICT: usize = 200;

/// Works through sites, each starting from the answer at the one before. Near sites make it fast.
pub struct LevelSolver<'a> {
    pub(super) engine: &'a HazardEngine,
    /// Events a year.
    rates: Vec<f64>,
    pub(super) scratch: Box<Scratch>,
    /// For each measure.
    gathered: Vec<Gathered>,
    pub(super) budget: Budget,
    pub(super) magnitudes: Magnitudes,
    /// For each measure, for each rate. Empty before the first site.
    pub(super) goals: Vec<Goal>,
}

/// One measure's ruptures at a site.
enum Gathered {
    /// Rates, means and one over sigma.
    Terms([Vec<f32>; 3]),
    Medians(Medians),
}

impl Gathered {
    fn clear(&mut self) {
        match self {
            Self::Terms(lists) => lists.iter_mut().for_each(Vec::clear),
            Self::Medians(medians) => medians.clear(),
        }
    }
}

impl Sink for Vec<Gathered> {
    fn take(&mut self, batch: &Batch) {
        let Terms { rates, means, inv_sigma } = batch.terms;
        match &mut self[batch.imt] {
            Gathered::Terms(lists) => {
                for (list, column) in lists.iter_mut().zip([rates, means, inv_sigma]) {
                    list.extend_from_slice(&column[..batch.count]);
                }
            }
            Gathered::Medians(medians) => medians.add(batch.terms, batch.count),
        }
    }
}

impl HazardEngine {
    /// What `solve` gives for each of so many sites, on every thread. Neighbours in the list should be near each other.
    pub fn at_each_site<T: Send>(
        &self,
        count: usize,
        return_periods: &[f64],
        solve: impl Fn(&mut LevelSolver, usize) -> T + Sync,
    ) -> Vec<T> {
        // The exact path gains nothing from a neighbour, and is slow enough to want every thread.
        let length = if self.settings.exact { 1 } else { RUN };
        let run = |run: usize| {
            let mut solver = LevelSolver::new(self, return_periods);
            (run * length..count.min((run + 1) * length)).map(|index| solve(&mut solver, index)).collect::<Vec<_>>()
        };
        par_map(0..count.div_ceil(length), run).into_iter().flatten().collect()
    }
}

impl<'a> LevelSolver<'a> {
    pub fn new(engine: &'a HazardEngine, return_periods: &[f64]) -> Self {
        let gathered = |_| match engine.settings.truncation.sigmas > 0.0 {
            true => Gathered::Terms(Default::default()),
            false => Gathered::Medians(Medians::new()),
        };
        Self {
            engine,
            rates: return_periods.iter().map(|years| 1.0 / years).collect(),
            scratch: Scratch::new(),
            gathered: engine.imts.iter().map(gathered).collect(),
            budget: Budget::new(BUDGET),
            magnitudes: Magnitudes::Fewer,
            goals: Vec::new(),
        }
    }

    /// With every magnitude, and a small part of the usual error.
    pub fn strict(engine: &'a HazardEngine, return_periods: &[f64]) -> Self {
        Self { budget: Budget::new(STRICT_BUDGET), magnitudes: Magnitudes::Every, ..Self::new(engine, return_periods) }
    }

    /// For each measure, for each return period: the level's logarithm, or the MMI. Minus infinity
    /// where all the earthquakes within reach are together rarer than that.
    pub fn levels(&mut self, site: &Site) -> Vec<f64> {
        if self.goals.is_empty() {
            self.pass(site, None);
        }
        if self.engine.settings.exact {
            // A good guess saves passes over every rupture.
            self.pass(site, Some(&self.goals.clone()));
            return self.exactly(site);
        }
        for _ in 0..MOST_PASSES {
            let guessed = self.goals.clone();
            let levels = self.pass(site, Some(&guessed));
            let held =
                |(goal, guess): (&Goal, &Goal)| goal.level >= guess.level - SLACK && goal.slope >= 0.5 * guess.slope;
            if self.goals.iter().zip(&guessed).all(held) {
                return levels;
            }
        }
        self.exactly(site)
    }

    /// Solves with the detail that the guessed goals call for, and keeps what it finds as the next guess.
    fn pass(&mut self, site: &Site, guessed: Option<&[Goal]>) -> Vec<f64> {
        let Self { engine, scratch, gathered, budget, magnitudes, .. } = self;
        let mut pass = |detail: Detail| {
            gathered.iter_mut().for_each(Gathered::clear);
            engine.traverse(site, detail, *magnitudes, scratch, gathered);
        };
        match guessed {
            Some(goals) => _ = budget.keep(|| pass(Detail::For(goals, budget))),
            None => pass(Detail::Rough),
        }
        self.goals.clear();
        let mut levels = Vec::new();
        for (imt, gathered) in self.gathered.iter().enumerate() {
            for &rate in &self.rates {
                let start = guessed.map_or(-2.0, |goals| goals[levels.len()].level);
                let (level, slope) = match gathered {
                    Gathered::Terms([rates, means, inv_sigma]) => {
                        solve(Terms { rates, means, inv_sigma }, rate, start, &self.engine.settings.truncation)
                    }
                    Gathered::Medians(medians) => medians.solve(rate),
                };
                self.goals.push(Goal {
                    imt,
                    level: level.max(LOWEST),
                    slope: slope.max(LEAST_SLOPE * rate).min(6.0 * rate),
                });
                levels.push(level);
            }
        }
        levels
    }

    /// Sums every rupture at trial levels, until each answer lies between two close ones. The goals are only where it
    /// looks first.
    fn exactly(&mut self, site: &Site) -> Vec<f64> {
        let narrow = if self.engine.settings.truncation.sigmas >= 1.0 { 0.0081 } else { 0.0005 };
        // Each goal's levels below and above, with their rates.
        let mut brackets = vec![[(LOWEST - 1.0, f64::INFINITY), (HIGHEST, 0.0)]; self.goals.len()];
        let mut trials: Vec<Vec<f64>> =
            self.goals.iter().map(|g| vec![g.level - 0.008, g.level, g.level + 0.008]).collect();
        while trials.iter().any(|own| !own.is_empty()) {
            let mut sums = AtLevels::new(
                trials.chunks(self.rates.len()).map(<[_]>::concat).collect(),
                &self.engine.settings.truncation,
            );
            self.engine.traverse(site, Detail::All, Magnitudes::Every, &mut self.scratch, &mut sums);
            let mut found = sums.total().into_iter().flatten();
            for ((own, [below, above]), &rate) in trials.iter_mut().zip(&mut brackets).zip(self.rates.iter().cycle()) {
                for (level, sum) in own.drain(..).zip(found.by_ref()) {
                    match sum {
                        _ if sum.is_nan() => (*below, *above) = ((sum, sum), (sum, sum)),
                        _ if sum >= rate && level > below.0 => *below = (level, sum),
                        _ if sum < rate && level < above.0 => *above = (level, sum),
                        _ => {}
                    }
                }
                if above.0 - below.0 > narrow && above.0 > LOWEST {
                    own.extend((1..12).map(|step| below.0 + (above.0 - below.0) * f64::from(step) / 12.0));
                }
            }
        }
        let level = |([below, above], rate): ([(f64, f64); 2], &f64)| match above.0 <= LOWEST {
            true => f64::NEG_INFINITY,
            false => below.0 + (above.0 - below.0) * (below.1 - rate) / (below.1 - above.1),
        };
        brackets.into_iter().zip(self.rates.iter().cycle()).map(level).collect()
    }
}

/// Newton's method on the curve's logarithm, kept inside a bracket. Gives the level, and the curve's slope there.
fn solve(terms: Terms, target: f64, start: f64, truncation: &Truncation) -> (f64, f64) {
    let (mut low, mut high, mut level) = (LOWEST, HIGHEST, start);
    for round in 0..80 {
        let (rate, slope) = terms.rate_and_slope(level, truncation);
        if rate.is_nan() {
            return (rate, target);
        }
        if round == 1 && rate < target {
            let lack = target - terms.rates.iter().map(|&rate| f64::from(rate)).sum::<f64>();
            // The error must then be small against what is lacking.
            if lack > 0.0 {
                return (f64::NEG_INFINITY, (10.0 * lack).min(target));
            }
        }
        let miss = (rate / target).ln();
        let step = miss * rate / slope;
        if miss.abs() < 0.06 && step.abs() < 0.02 {
            return (level + step, slope);
        }
        *(if rate > target { &mut low } else { &mut high }) = level;
        let next = level + if step.is_finite() { step.clamp(-2.0, 2.0) } else { 2f64.copysign(rate - target) };
        level = if low < next && next < high && round < 30 { next } else { (low + high) / 2.0 };
        if high - low < 2e-4 {
            break;
        }
    }
    (if high < LOWEST + 0.1 { f64::NEG_INFINITY } else { level }, target)
}
