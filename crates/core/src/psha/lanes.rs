//! Curves at many places at once, each place in a lane of the vectors.

use super::exceedance::Terms;
use super::ladder::{RUNGS, STEP, Window, lowest_level};
use super::neighbours::PADDING;
use super::quick_poe::QuickPoe;
use super::traversal::{Batch, Sink};
use crate::imt::Imt;
use crate::simd::{Real, Vectorised, dispatch};

pub const MOST_LANES: usize = 64;

/// Takes batches in which each rupture comes once for each lane.
pub struct ByLane<'a> {
    imts: &'a [Imt],
    poe: QuickPoe,
    lanes: usize,
    /// For each measure: the level of each lane's first rung, and how many rungs any lane has.
    ladders: Vec<([f32; MOST_LANES], usize)>,
    /// For each measure's rungs from the first, for each lane: events a year.
    partly: Vec<[f32; MOST_LANES]>,
    /// Of ruptures that are sure to exceed this rung and all below it.
    wholly: Vec<[f32; MOST_LANES]>,
}

impl<'a> ByLane<'a> {
    pub fn new(imts: &'a [Imt], poe: QuickPoe) -> Self {
        let (sums, ladders) = (vec![[0.0; MOST_LANES]; imts.len() * RUNGS], vec![([0.0; MOST_LANES], 0); imts.len()]);
        Self { imts, poe, lanes: 0, ladders, partly: sums.clone(), wholly: sums }
    }

    /// Forgets all, and makes ready for so many places.
    pub fn start<'w>(&mut self, places: usize, window: impl Fn(usize) -> &'w Window) {
        self.lanes = places.next_multiple_of(PADDING);
        for (imt, (firsts, count)) in self.ladders.iter_mut().enumerate() {
            *count = 0;
            for (lane, first) in firsts[..self.lanes].iter_mut().enumerate() {
                let rungs = &window(lane.min(places - 1)).0[imt];
                *first = (lowest_level(self.imts[imt]) + STEP * (rungs.start % RUNGS) as f64) as f32;
                *count = rungs.len().max(*count);
            }
            for sums in [&mut self.partly, &mut self.wholly] {
                sums[imt * RUNGS..][..*count].iter_mut().for_each(|own| own[..self.lanes].fill(0.0));
            }
        }
    }

    /// Adds a place's rates to its curve. `window` is the one that it started with.
    pub fn add_to(&self, curve: &mut [f32], lane: usize, window: &Window) {
        for (imt, (rungs, (_, count))) in window.0.iter().zip(&self.ladders).enumerate() {
            let (mut sure, curve) = (0.0, &mut curve[rungs.clone()]);
            for rung in (0..*count).rev() {
                sure += self.wholly[imt * RUNGS + rung][lane];
                if let Some(rate) = curve.get_mut(rung) {
                    *rate += sure + self.partly[imt * RUNGS + rung][lane];
                }
            }
        }
    }
}

impl Sink for ByLane<'_> {
    fn take(&mut self, batch: &Batch) {
        dispatch(Adding(self, batch));
    }
}

struct Adding<'a, 'b>(&'a mut ByLane<'b>, &'a Batch<'a>);

impl Vectorised for Adding<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<T: Real>(self, zero: T) {
        let Self(ByLane { poe, lanes, ladders, partly, wholly, .. }, batch) = self;
        let (Terms { rates, means, inv_sigma }, (firsts, count)) = (batch.terms, &ladders[batch.imt]);
        let (poe, (factor, term)) = (*poe, poe.placing());
        let (partly, wholly) = (&mut partly[batch.imt * RUNGS..][..*count], &mut wholly[batch.imt * RUNGS..][..*count]);
        for lane in (0..*lanes).step_by(T::LANES) {
            let (first, mut fault) = (zero.load(firsts, lane), zero);
            for at in (lane..batch.count.next_multiple_of(PADDING)).step_by(*lanes) {
                let (rate, per_level) = (zero.load(rates, at), zero.load(inv_sigma, at) * f64::from(factor));
                let (mut place, per_rung) =
                    ((first - zero.load(means, at)).mul_add(per_level, f64::from(term)), per_level * STEP);
                fault = place.mul_add(0.0, fault);
                // Past the span's ends a rung is sure to be exceeded, or sure not to be.
                let behind = (place + 1.0) / per_rung;
                let start = ((1.0 - behind.largest_lane()) as usize).min(*count);
                let end = ((1.0 + (zero.splat(2.0) / per_rung - behind).largest_lane()) as usize).clamp(start, *count);
                if start > 0 {
                    (zero.load(&wholly[start - 1], lane) + rate).store(&mut wholly[start - 1], lane);
                }
                place = per_rung.mul_add(start as f64, place);
                for sums in &mut partly[start..end] {
                    poe.at(place).mul_add(rate, zero.load(sums, lane)).store(sums, lane);
                    place += per_rung;
                }
            }
            // A model's NaN must reach every rung.
            (zero.load(&wholly[*count - 1], lane) + fault).store(&mut wholly[*count - 1], lane);
        }
    }
}
