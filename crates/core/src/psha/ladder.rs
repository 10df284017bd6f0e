//! Hazard curves at fixed, even levels. Such curves can be added, tabulated and interpolated.

use std::ops::Range;

use super::exceedance::Terms;
use super::quick_poe::QuickPoe;
use super::refinement::{Goal, LEAST_SLOPE};
use super::traversal::{Batch, Sink};
use crate::imt::Imt;
use crate::simd::{Real, Vectorised, dispatch};

/// For each measure. A curve is a list of events a year, measure after measure.
pub const RUNGS: usize = 64;
/// In ln of the level, or in MMI.
pub const STEP: f64 = 0.2;
/// Rungs are worked in runs of so many, which fill a vector.
pub const RUN: usize = 16;
/// A level is read from so many rungs on either side of it.
const SIDE: usize = 3;
/// The share by which any rate may be off. It decides where a curve is nearly flat.
const LEAST_DOUBT: f32 = 0.001;

/// From 0.00005 to 13 g, and the like for other measures.
pub fn lowest_level(imt: Imt) -> f64 {
    match imt {
        Imt::Mmi => 0.0,
        Imt::Pgv => -5.4,
        _ => -10.0,
    }
}

/// For each measure, the places in a curve that are worked out. What lies outside them means nothing.
#[derive(Clone)]
pub struct Window(pub Vec<Range<usize>>);

impl Window {
    pub fn whole(imts: &[Imt]) -> Self {
        Self((0..imts.len()).map(|imt| imt * RUNGS..(imt + 1) * RUNGS).collect())
    }

    /// The part of it from which the goals' levels can be read, even if they turn out so much lower or higher.
    pub fn round(&self, imts: &[Imt], goals: &[Goal], lower: f64, higher: f64) -> Self {
        let own = |(imt, outer): (usize, &Range<usize>)| {
            let rungs = || {
                goals.iter().filter(|goal| goal.imt == imt).map(|goal| (goal.level - lowest_level(imts[imt])) / STEP)
            };
            let first = (rungs().fold(f64::MAX, f64::min) - lower / STEP + 1.0 - SIDE as f64).clamp(0.0, RUNGS as f64);
            let last = (rungs().fold(0.0, f64::max) + higher / STEP).min(RUNGS as f64) as usize + SIDE + 1;
            let length = last.saturating_sub(first as usize).max(1).min(outer.len());
            let start = (imt * RUNGS + first as usize).clamp(outer.start, outer.end - length);
            start..start + length
        };
        Self(self.0.iter().enumerate().map(own).collect())
    }

    /// A measure's places, widened to whole runs.
    #[inline]
    pub fn run(&self, imt: usize) -> Range<usize> {
        let length = self.0[imt].len().next_multiple_of(RUN);
        let start = self.0[imt].start.min((imt + 1) * RUNGS - length);
        start..start + length
    }

    #[inline]
    pub fn runs(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        (0..self.0.len()).map(|imt| self.run(imt))
    }

    pub fn places(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter().flat_map(Range::clone)
    }

    pub fn clear(&self, curve: &mut [f32]) {
        self.runs().for_each(|range| curve[range].fill(0.0));
    }

    /// Adds to `sum` the curves that start at these places in `curves`, each times its weight.
    pub fn add(&self, sum: &mut [f32], curves: &[f32], weights: &[(usize, f32)]) {
        struct Adding<'a>(&'a Window, &'a mut [f32], &'a [f32], &'a [(usize, f32)]);

        impl Vectorised for Adding<'_> {
            type Output = ();

            #[inline(always)]
            fn run<T: Real>(self, zero: T) {
                let Self(window, sum, curves, weights) = self;
                let mut starts = window.runs().flat_map(|range| range.step_by(T::LANES));
                while let Some(first) = starts.next() {
                    match (starts.next(), starts.next()) {
                        (Some(second), Some(third)) => add_vectors(zero, [first, second, third], sum, curves, weights),
                        (Some(second), None) => add_vectors(zero, [first, second], sum, curves, weights),
                        _ => add_vectors(zero, [first], sum, curves, weights),
                    }
                }
            }
        }

        dispatch(Adding(self, sum, curves, weights));
    }
}

/// Several vectors of rungs at once, so that no sum waits for its last term, and a curve is fetched once.
#[inline(always)]
fn add_vectors<T: Real, const N: usize>(
    zero: T,
    starts: [usize; N],
    sum: &mut [f32],
    curves: &[f32],
    weights: &[(usize, f32)],
) {
    let mut sums = [zero; N];
    for &(start, weight) in weights {
        let curve = &curves[start..][..sum.len()];
        for (own, at) in sums.iter_mut().zip(starts) {
            *own = zero.load(&curve[at..][..T::LANES], 0).mul_add(f64::from(weight), *own);
        }
    }
    for (own, at) in sums.into_iter().zip(starts) {
        (zero.load(sum, at) + own).store(sum, at);
    }
}

/// Adds ruptures to a curve.
pub struct OnLadder<'a> {
    pub imts: &'a [Imt],
    pub window: &'a Window,
    pub poe: &'a QuickPoe,
    pub curve: &'a mut [f32],
}

impl Sink for OnLadder<'_> {
    fn take(&mut self, batch: &Batch) {
        dispatch(Climbing(self, batch));
    }
}

struct Climbing<'a, 'b>(&'a mut OnLadder<'b>, &'a Batch<'a>);

impl Vectorised for Climbing<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<T: Real>(self, zero: T) {
        const RISES: [f32; RUNGS] = {
            let (mut rises, mut rung) = ([0.0; RUNGS], 0);
            while rung < RUNGS {
                rises[rung] = (rung as f64 * STEP) as f32;
                rung += 1;
            }
            rises
        };
        let Self(OnLadder { imts, window, poe, curve }, batch) = self;
        let (Terms { rates, means, inv_sigma }, lowest) = (batch.terms, lowest_level(imts[batch.imt]));
        let (poe, (factor, term)) = (**poe, poe.placing());
        for at in window.run(batch.imt).step_by(T::LANES) {
            let (rises, first) = (zero.load(&RISES, 0), RISES[at % RUNGS] + lowest as f32);
            let (mut sum, mut fault) = (zero.load(curve, at), zero);
            for start in (0..batch.count).step_by(2 * RUN) {
                let (count, [mut places, mut per_level]) = ((batch.count - start).min(2 * RUN), [[0.0; 2 * RUN]; 2]);
                for lane in (0..count).step_by(T::LANES) {
                    let steep = zero.load(inv_sigma, start + lane) * f64::from(factor);
                    let place = (-zero.load(means, start + lane) + f64::from(first)).mul_add(steep, f64::from(term));
                    // A model's NaN must reach the curve.
                    fault = place.mul_add(0.0, fault);
                    place.store(&mut places, lane);
                    steep.store(&mut per_level, lane);
                }
                // Those that reach the first rung are listed without a branch, which could not be foreseen.
                let mut reaching = (0..count).fold(0u32, |bits, own| bits | u32::from(places[own] < 1.0) << own);
                while reaching != 0 {
                    let own = reaching.trailing_zeros() as usize;
                    let places = rises.mul_add(f64::from(per_level[own]), f64::from(places[own]));
                    sum = poe.at(places).mul_add(f64::from(rates[start + own]), sum);
                    reaching &= reaching - 1;
                }
            }
            (sum + fault.lane_sum()).store(curve, at);
        }
    }
}

/// Where a curve has some rate.
#[derive(Clone, Copy)]
pub struct Crossing {
    pub goal: Goal,
    /// How far the level may be off, for all that the rungs and the curve's own doubts show.
    pub doubt: f32,
    /// Whether it lies between two rungs of the window.
    pub is_found: bool,
    /// The part of the doubt that no finer sum would remove: the curve bends or ends between the rungs.
    pub of_rungs: f32,
}

impl Crossing {
    /// As if it were of a curve of the usual steepness, and had so many times less doubt. `lowest` is the ladder's.
    pub fn loosened(self, times: f32, rate: f64, lowest: f64) -> Self {
        const USUAL_FALL: f64 = 2.5;
        let slope = self.goal.slope.max(USUAL_FALL * rate) * f64::from(times);
        let is_found = self.is_found || !(lowest..lowest + STEP * (RUNGS as f64 - 1.01)).contains(&self.goal.level);
        let [doubt, of_rungs] = match self.doubt.is_finite() {
            true => [self.doubt, self.of_rungs].map(|own| own * (self.goal.slope / slope) as f32),
            // The curve or the ladder ends just beyond it, or before it.
            false if is_found => [0.0; 2],
            false => [self.doubt, self.of_rungs],
        };
        Self { goal: Goal { slope, ..self.goal }, doubt, is_found, of_rungs }
    }
}

/// `doubts` are what each of the curve's rates may be off by. Where the window does not hold the level, it is a guess.
pub fn crossing(curve: &[f32], doubts: &[f32], (imt, lowest): (usize, f64), window: &Window, rate: f64) -> Crossing {
    let range = &window.0[imt];
    let above = range.start + curve[range.clone()].partition_point(|own| f64::from(*own) >= rate);
    let level = |rung: f32| lowest + STEP * f64::from(rung + (above - imt * RUNGS) as f32 - 1.0);
    let is_inside = above >= range.start + SIDE && above + SIDE <= range.end;
    if !is_inside || !curve[above - SIDE..above + SIDE].iter().all(|own| *own > 0.0) {
        let is_found = range.start < above && above < range.end;
        let share = |from: f32, to: f32| match to > 0.0 {
            true => (from / rate as f32).ln() / (from / to).ln(),
            false => 1.0 - rate as f32 / from,
        };
        let of_rungs = if is_inside || above == imt * RUNGS { f32::INFINITY } else { 0.0 };
        return Crossing {
            goal: Goal {
                imt,
                level: level(if is_found { share(curve[above - 1], curve[above]) } else { 0.0 }),
                slope: rate,
            },
            doubt: f32::INFINITY,
            is_found,
            of_rungs,
        };
    }
    let y: [f32; 2 * SIDE] = std::array::from_fn(|at| (curve[above - SIDE + at] / rate as f32).ln());
    let third = |at: usize| y[at + 3] - 3.0 * (y[at + 2] - y[at + 1]) - y[at];
    // The cubic through the middle four.
    let (square, cube) = ((y[3] + y[1]) / 2.0 - y[2], third(1) / 6.0);
    let linear = y[3] - y[2] - square - cube;
    let (mut x, mut fall) = (y[2] / (y[2] - y[3]), 0.0);
    for _ in 0..2 {
        fall = (-linear - x * (2.0 * square + 3.0 * cube * x)).max(1e-6);
        x = (x + (y[2] + x * (linear + x * (square + x * cube))) / fall).clamp(0.0, 1.0);
    }
    // Truncation leaves kinks, which a cubic rounds off.
    let kinks = 0.2 * (third(0) - third(1)).abs().max((third(2) - third(1)).abs());
    let inherited = (1.0 - x) * doubts[above - 1] / curve[above - 1] + x * doubts[above] / curve[above];
    let slope = rate * (f64::from(fall) / STEP).clamp(LEAST_SLOPE, 6.0);
    Crossing {
        goal: Goal { imt, level: level(x), slope },
        doubt: (LEAST_DOUBT + kinks + inherited) / fall * STEP as f32,
        is_found: true,
        of_rungs: (LEAST_DOUBT + kinks) / fall * STEP as f32,
    }
}
