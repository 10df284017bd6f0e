//! One site's spread: passes over the ruptures, each guided by the one before.

use std::collections::HashMap;

use super::far::FarField;
use super::rings::Rings;
use super::sums::PathSums;
use crate::imt::Imt;
use crate::psha::budget::Budget;
use crate::psha::engine::HazardEngine;
use crate::psha::ladder::{RUNGS, STEP, Window, lowest_level};
use crate::psha::logic_tree::{PathCurves, Paths};
use crate::psha::refinement::{Detail, Goal};
use crate::psha::settings::Magnitudes;
use crate::psha::site::Site;
use crate::psha::traversal::Scratch;

/// In ln: how far a level may turn out from its guess.
const ROOM: f64 = 0.3;
/// The same for a quantile's, anywhere in a block.
const ROOM_BELOW: f64 = 1.5;
const MOST_PASSES: usize = 4;
/// Between the levels of a curve that may be a staircase.
const FINE_STEP: f64 = 0.02;
/// A mean curve that falls by less than this power of the level is too flat for its level to be a mark.
pub const FLAT: f64 = 0.4;

/// For one measure and one return period, in ln of the level or in MMI.
#[derive(Clone, Debug)]
pub struct Spread {
    /// Of each statistic. Minus infinity where its curve never reaches the rate.
    pub offsets: Vec<f64>,
    /// What they are counted from. NaN for the mean rates' level, as is usual.
    pub origin: f64,
}

/// Those that a solver sums.
#[derive(Clone, Copy)]
pub(super) enum Sources<'a> {
    All,
    /// The groups that are marked, unless they have tables.
    Far(&'a [bool]),
    /// With the far ones interpolated, where that is sure.
    Near(&'a FarField),
}

/// Where the mean rates' curve has one return period, and then where each statistic's has it.
pub(super) struct Crossings {
    imt: usize,
    years: f64,
    /// Each with the power of the level by which its curve falls there.
    each: Vec<(f64, f64)>,
}

impl Crossings {
    /// The lowest and the highest that lie on the ladder, or else its `lowest`.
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

pub(super) struct Solver<'a> {
    pub engine: &'a HazardEngine,
    pub paths: &'a Paths,
    pub rings: &'a Rings,
    pub return_periods: &'a [f64],
    pub is_strict: bool,
    /// Whether a far field has been too much in doubt to be used.
    pub has_doubted: bool,
    pub sources: Sources<'a>,
    pub budget: Budget,
    pub scratch: Box<Scratch>,
    /// Of the last site.
    pub guesses: Vec<Crossings>,
}

impl<'a> Solver<'a> {
    /// The ladder from well below a site's levels.
    pub fn upper_window(&mut self, site: &Site) -> Window {
        let (imts, whole) = (&self.engine.imts, Window::whole(&self.engine.imts));
        self.guesses = self.pass(site, None, &whole);
        whole.round(imts, &self.goals(), ROOM_BELOW, STEP * RUNGS as f64)
    }

    /// As exact as their own crossings need.
    pub fn curves_in(&mut self, site: &Site, window: &Window) -> PathCurves<'a> {
        if self.guesses.is_empty() {
            self.guesses = self.pass(site, None, window);
        }
        let mut passes = 0;
        loop {
            let (spans, mut curves) = (self.spans(), self.curves(site, Some(&self.goals()), window, self.sources));
            (self.guesses, passes) = (self.crossings(&mut curves, &rungs(&self.engine.imts, window)), passes + 1);
            if self.are_near(&spans) || passes == MOST_PASSES {
                return curves;
            }
        }
    }

    pub fn is_sure(&mut self, site: &Site) -> bool {
        self.spreads(site);
        !self.has_doubted
    }

    /// At the ends of the statistics' guessed levels.
    fn goals(&self) -> Vec<Goal> {
        let goal = |own: &Crossings, level: f64| Goal { imt: own.imt, level, slope: 2.0 / own.years };
        self.guesses.iter().zip(self.spans()).flat_map(|(own, span)| span.map(|level| goal(own, level))).collect()
    }

    pub fn spreads(&mut self, site: &Site) -> Vec<Spread> {
        let (engine, imts) = (self.engine, &self.engine.imts);
        if self.guesses.is_empty() {
            self.guesses = self.pass(site, None, &Window::whole(imts));
        }
        for pass in 0..MOST_PASSES {
            let (spans, goals, is_whole) = (self.spans(), self.goals(), pass > 0 || !self.has_found());
            let window =
                if is_whole { Window::whole(imts) } else { Window::whole(imts).round(imts, &goals, ROOM, 0.0) };
            self.guesses = self.pass(site, Some(&goals), &window);
            let is_found = is_whole || self.has_found();
            if is_found && self.are_near(&spans) {
                if !engine.merges() {
                    return self.finely(site, &goals).iter().map(|own| own.spread(!engine.settings.exact)).collect();
                }
                break;
            }
        }
        self.guesses.iter().map(|own| own.spread(false)).collect()
    }

    /// Whether a pass that was guided by these spans was fine enough for the levels that it gave.
    fn are_near(&self, guessed: &[[f64; 2]]) -> bool {
        self.spans().iter().zip(guessed).all(|(got, guessed)| got[0] > guessed[0] - ROOM)
    }

    fn has_found(&self) -> bool {
        self.guesses.iter().flat_map(|own| &own.each).all(|own| own.0.is_finite())
    }

    fn spans(&self) -> Vec<[f64; 2]> {
        self.guesses.iter().map(|own| own.span(lowest_level(self.engine.imts[own.imt]))).collect()
    }

    /// On the ladder's rungs. Without goals it is a rough one.
    fn pass(&mut self, site: &Site, goals: Option<&[Goal]>, window: &Window) -> Vec<Crossings> {
        let mut curves = self.curves(site, goals, window, self.sources);
        self.crossings(&mut curves, &rungs(&self.engine.imts, window))
    }

    fn curves(&mut self, site: &Site, goals: Option<&[Goal]>, window: &Window, sources: Sources) -> PathCurves<'a> {
        let (Self { engine, paths, return_periods, .. }, levels) = (&*self, rungs(&self.engine.imts, window));
        let (engine, paths, return_periods) = (*engine, *paths, *return_periods);
        let tabled = (!self.is_strict && engine.tables.serves(&site.site_params)).then_some(self.rings);
        let takes = |group: usize| {
            let is_wanted = match sources {
                Sources::All => true,
                Sources::Far(are_far) => are_far[group],
                Sources::Near(field) => !field.are_far[group],
            };
            is_wanted && tabled.is_none_or(|rings| rings.groups.binary_search(&group).is_err())
        };
        let empty = || match engine.merges() {
            true => PathSums::on_ladder(engine, paths, window),
            false => PathSums::at_levels(engine, paths, &levels),
        };
        let mut sums = self.summed(site, goals, false, takes, empty);
        if let Some(rings) = tabled.filter(|_| !matches!(sources, Sources::Far(_))) {
            rings.read(engine, paths, site, window, &mut sums);
        }
        let mut curves = sums.curves();
        let matters = |rate: f32| return_periods.iter().any(|years| (0.3..3.0).contains(&(f64::from(rate) * years)));
        match sources {
            Sources::Near(field) if !field.add(site, window, matters, &mut curves) => {
                self.has_doubted = true;
                self.curves(site, goals, window, Sources::All)
            }
            _ => curves,
        }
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
        let sums = self.summed(site, Some(goals), engine.settings.exact, |_| true, empty);
        self.crossings(&mut sums.curves(), &levels)
    }

    /// Of the groups that it `takes`.
    fn summed<'s>(
        &mut self,
        site: &Site,
        goals: Option<&[Goal]>,
        is_exact: bool,
        takes: impl Fn(usize) -> bool,
        empty: impl Fn() -> PathSums<'a, 's>,
    ) -> PathSums<'a, 's> {
        let (Self { engine, budget, scratch, is_strict, .. }, mut sums) = (self, empty());
        let mut pass = |detail: Detail| {
            sums = empty();
            for (at, group) in engine.groups.iter().enumerate().filter(|own| takes(own.0)) {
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
            for &years in self.return_periods {
                let mut rate = |statistic: usize, at: usize| -> f64 {
                    known.entry(at).or_insert_with(|| curves.at(imt, at, wanted))[statistic]
                };
                let own = |statistic| crossing(levels, &mut start, |at| rate(statistic, at) * years);
                all.push(Crossings { imt, years, each: (0..=wanted.count()).map(own).collect() });
            }
        }
        all
    }
}

/// A window's levels, for each measure.
pub fn rungs(imts: &[Imt], window: &Window) -> Vec<Vec<f64>> {
    let own = |(imt, places): (&Imt, &std::ops::Range<usize>)| -> Vec<f64> {
        places.clone().map(|at| lowest_level(*imt) + STEP * (at % RUNGS) as f64).collect()
    };
    imts.iter().zip(&window.0).map(own).collect()
}

/// The level at which a falling curve is one, and its power there. It is infinite beyond either end of the levels.
/// The search starts from `at`, which is left near the answer.
pub(super) fn crossing(levels: &[f64], at: &mut usize, mut rate: impl FnMut(usize) -> f64) -> (f64, f64) {
    // The search comes back to its last few levels.
    let mut recent = [(usize::MAX, 0.0); 4];
    let mut curve = |at: usize| {
        if recent[at % 4].0 != at {
            recent[at % 4] = (at, rate(at));
        }
        recent[at % 4].1
    };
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
