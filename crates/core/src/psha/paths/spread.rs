//! How far each statistic's level lies from that of the mean rates, at a map's sites.

use std::collections::HashMap;

use super::rings::Rings;
use super::sums::PathSums;
use crate::psha::budget::Budget;
use crate::psha::engine::HazardEngine;
use crate::psha::ladder::{RUNGS, STEP, Window, lowest_level};
use crate::psha::logic_tree::{PathCurves, Paths};
use crate::psha::refinement::{Detail, Goal};
use crate::psha::settings::Magnitudes;
use crate::psha::site::Site;
use crate::psha::traversal::Scratch;
use crate::tasks::par_map;

/// Sites that one solver takes in a row, each starting from the one before.
const RUN: usize = 32;
/// In ln of the level, for errors that mostly cancel: with quantiles, for the mean alone, and for a site that others
/// are judged by.
const BUDGET: f32 = 0.03;
const BUDGET_OF_MEAN: f32 = 0.15;
const STRICT_BUDGET: f32 = 0.003;
/// In ln: how far a level may turn out from its guess.
const ROOM: f64 = 0.3;
const MOST_PASSES: usize = 4;
/// Between the levels of a curve that may be a staircase.
const FINE_STEP: f64 = 0.02;
/// A mean curve that falls by less than this power of the level is too flat for its level to be a mark.
const FLAT: f64 = 0.4;

/// For one measure and one return period, in ln of the level or in MMI.
#[derive(Clone, Debug)]
pub struct Spread {
    /// Of each statistic. Minus infinity where its curve never reaches the rate.
    pub offsets: Vec<f64>,
    /// What they are counted from. NaN for the mean rates' level, as is usual.
    pub origin: f64,
}

impl HazardEngine {
    /// For each site, for each measure, for each return period. Neighbours in the list should be near each other.
    /// `is_strict` does without tables, and merges far less.
    pub fn spreads(&self, rings: &Rings, sites: &[Site], return_periods: &[f64], is_strict: bool) -> Vec<Vec<Spread>> {
        let Some(paths) = self.paths.as_ref().filter(|paths| paths.count() > 1) else {
            let none = Spread { offsets: vec![0.0; self.statistics.count()], origin: f64::NAN };
            return vec![vec![none; self.imts.len() * return_periods.len()]; sites.len()];
        };
        if !is_strict {
            rings.prepare(self, paths, sites);
        }
        let usual = if self.statistics.quantiles.is_empty() { BUDGET_OF_MEAN } else { BUDGET };
        let run = |sites: &[Site]| {
            let (budget, scratch) = (Budget::new(if is_strict { STRICT_BUDGET } else { usual }), Scratch::new());
            let mut solver =
                Solver { engine: self, paths, rings, return_periods, is_strict, budget, scratch, guesses: Vec::new() };
            sites.iter().map(|site| solver.spreads(site)).collect::<Vec<_>>()
        };
        par_map(sites.chunks(if is_strict || self.settings.exact { 1 } else { RUN }), run).concat()
    }
}

/// Where the mean rates' curve has one return period, and then where each statistic's has it.
struct Crossings {
    imt: usize,
    years: f64,
    /// Each with the power of the level by which its curve falls there.
    each: Vec<(f64, f64)>,
}

impl Crossings {
    /// The lowest and the highest that lie on the ladder, or else one of its ends.
    fn span(&self, lowest: f64) -> [f64; 2] {
        let levels = || self.each.iter().map(|own| own.0).filter(|level| level.is_finite());
        let low = levels().reduce(f64::min).unwrap_or(lowest);
        [low, levels().fold(low, f64::max)]
    }

    fn spread(&self, has_steps: bool) -> Spread {
        let (mean, fall) = self.each[0];
        let (origin, counted) = match mean.is_finite() {
            true if fall > FLAT && !has_steps => (f64::NAN, mean),
            true => (mean, mean),
            false => (0.0, 0.0),
        };
        Spread { offsets: self.each[1..].iter().map(|own| own.0 - counted).collect(), origin }
    }
}

struct Solver<'a> {
    engine: &'a HazardEngine,
    paths: &'a Paths,
    rings: &'a Rings,
    return_periods: &'a [f64],
    is_strict: bool,
    budget: Budget,
    scratch: Box<Scratch>,
    /// Of the last site.
    guesses: Vec<Crossings>,
}

impl Solver<'_> {
    fn spreads(&mut self, site: &Site) -> Vec<Spread> {
        let (engine, imts) = (self.engine, &self.engine.imts);
        if self.guesses.is_empty() {
            self.guesses = self.pass(site, None, &Window::whole(imts));
        }
        for pass in 0..MOST_PASSES {
            let spans = self.spans();
            let goal = |own: &Crossings, level: f64| Goal { imt: own.imt, level, slope: 2.0 / own.years };
            let ends = |(own, span): (&Crossings, &[f64; 2])| span.map(|level| goal(own, level));
            let goals: Vec<Goal> = self.guesses.iter().zip(&spans).flat_map(ends).collect();
            let is_whole = pass > 0 || self.guesses.iter().flat_map(|own| &own.each).any(|own| !own.0.is_finite());
            let window =
                if is_whole { Window::whole(imts) } else { Window::whole(imts).round(imts, &goals, ROOM, 0.0) };
            self.guesses = self.pass(site, Some(&goals), &window);
            let is_found = is_whole || self.guesses.iter().flat_map(|own| &own.each).all(|own| own.0.is_finite());
            if is_found && self.spans().iter().zip(&spans).all(|(got, guessed)| got[0] > guessed[0] - ROOM) {
                if !engine.merges() {
                    return self.finely(site, &goals).iter().map(|own| own.spread(!engine.settings.exact)).collect();
                }
                break;
            }
        }
        self.guesses.iter().map(|own| own.spread(false)).collect()
    }

    fn spans(&self) -> Vec<[f64; 2]> {
        self.guesses.iter().map(|own| own.span(lowest_level(self.engine.imts[own.imt]))).collect()
    }

    /// On the ladder's rungs. Without goals it is a rough one.
    fn pass(&mut self, site: &Site, goals: Option<&[Goal]>, window: &Window) -> Vec<Crossings> {
        let Self { engine, paths, .. } = *self;
        let rungs = |(imt, places): (usize, &std::ops::Range<usize>)| -> Vec<f64> {
            places.clone().map(|at| lowest_level(engine.imts[imt]) + STEP * (at % RUNGS) as f64).collect()
        };
        let levels: Vec<Vec<f64>> = window.0.iter().enumerate().map(rungs).collect();
        let tabled = (!self.is_strict && engine.tables.serves(&site.site_params)).then_some(self.rings);
        let empty = || match engine.merges() {
            true => PathSums::on_ladder(engine, paths, window),
            false => PathSums::at_levels(engine, paths, &levels),
        };
        let mut sums = self.summed(site, goals, false, tabled.map_or(&[], |rings| &rings.groups), empty);
        tabled.into_iter().for_each(|rings| rings.read(engine, paths, site, window, &mut sums));
        self.crossings(&mut sums.curves(), &levels)
    }

    /// At close levels round the guesses, and from every rupture where the job is exact.
    fn finely(&mut self, site: &Site, goals: &[Goal]) -> Vec<Crossings> {
        let (Self { engine, paths, .. }, spans) = (&*self, self.spans());
        let (engine, paths) = (*engine, *paths);
        let of_measure = |(spans, guesses): (&[[f64; 2]], &[Crossings])| -> Vec<f64> {
            let found = guesses.iter().flat_map(|own| &own.each).map(|own| own.0).filter(|level| level.is_finite());
            let round = |level: f64| ((level - ROOM) / FINE_STEP) as i32..=((level + ROOM) / FINE_STEP) as i32;
            let mut steps: Vec<i32> = found.chain([spans[0][0]]).flat_map(round).collect();
            steps.push((lowest_level(engine.imts[guesses[0].imt]) / FINE_STEP) as i32);
            steps.sort_unstable();
            steps.dedup();
            steps.into_iter().map(|step| f64::from(step) * FINE_STEP).collect()
        };
        let count = self.return_periods.len();
        let levels: Vec<Vec<f64>> = spans.chunks(count).zip(self.guesses.chunks(count)).map(of_measure).collect();
        let empty = || PathSums::at_levels(engine, paths, &levels);
        let sums = self.summed(site, Some(goals), engine.settings.exact, &[], empty);
        self.crossings(&mut sums.curves(), &levels)
    }

    /// Of every group but the `tabled` ones, which are rising.
    fn summed<'s>(
        &mut self,
        site: &Site,
        goals: Option<&[Goal]>,
        is_exact: bool,
        tabled: &[usize],
        empty: impl Fn() -> PathSums<'s>,
    ) -> PathSums<'s> {
        let (Self { engine, budget, scratch, is_strict, .. }, mut sums) = (self, empty());
        let mut pass = |detail: Detail| {
            sums = empty();
            for (at, group) in engine.groups.iter().enumerate().filter(|own| tabled.binary_search(&own.0).is_err()) {
                // A variant's factors are for the source's own magnitudes.
                let needs_every = *is_strict || group.variants.as_ref().is_some_and(|own| !own.magnitudes.is_empty());
                let magnitudes = if needs_every { Magnitudes::Every } else { Magnitudes::Fewer };
                engine.traverse_one(at, site, detail, magnitudes, scratch, &mut sums);
            }
        };
        match goals {
            _ if is_exact => pass(Detail::All),
            Some(goals) => _ = budget.keep(|| pass(Detail::For(goals, budget))),
            None => pass(Detail::Rough),
        }
        sums
    }

    fn crossings(&self, curves: &mut PathCurves, levels: &[Vec<f64>]) -> Vec<Crossings> {
        let (wanted, mut all) = (&self.engine.statistics, Vec::new());
        for (imt, levels) in levels.iter().enumerate() {
            // Sorting the paths is the dear part, so only the levels next to a crossing are looked at.
            let (mut known, mut start) = (HashMap::new(), levels.len() / 2);
            let mut rate = |statistic: usize, at: usize| -> f64 {
                known.entry(at).or_insert_with(|| curves.at(imt, at, wanted))[statistic]
            };
            for &years in self.return_periods {
                let own = |statistic| crossing(levels, &mut start, |at| rate(statistic, at) * years);
                all.push(Crossings { imt, years, each: (0..=wanted.count()).map(own).collect() });
            }
        }
        all
    }
}

/// The level at which a falling curve is one, and its power there. It is infinite beyond either end of the levels.
/// The search starts from `at`, which is left near the answer.
fn crossing(levels: &[f64], at: &mut usize, mut curve: impl FnMut(usize) -> f64) -> (f64, f64) {
    while *at > 0 && curve(*at) < 1.0 {
        *at -= 1;
    }
    while *at + 1 < levels.len() && curve(*at + 1) >= 1.0 {
        *at += 1;
    }
    let (at, above) = (*at, curve(*at));
    match above {
        _ if above.is_nan() => return (above, 0.0),
        ..1.0 => return (f64::NEG_INFINITY, 0.0),
        // Past the ladder's top is far past any model's range, so its last rung will do.
        _ if at + 1 == levels.len() => return (if levels.len() == RUNGS { levels[at] } else { f64::INFINITY }, 0.0),
        _ => {}
    }
    let (below, step) = (curve(at + 1), levels[at + 1] - levels[at]);
    if below <= 0.0 {
        return (levels[at] + step * (above - 1.0) / above, 1.0 / step);
    }
    let (first, fall) = (above.ln(), (above / below).ln());
    let is_even = at > 0 && (levels[at] - levels[at - 1] - step).abs() < 1e-9;
    // One step of Newton's along the parabola through the rung before.
    let bend = if is_even { ((curve(at - 1) / above).ln() - fall).clamp(-fall, fall) / 2.0 } else { 0.0 };
    let share = first / fall;
    let share = share + bend * share * (share - 1.0) / (fall - bend * (2.0 * share - 1.0));
    (levels[at] + step * share.clamp(0.0, 1.0), fall / step)
}
