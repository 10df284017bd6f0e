//! From a set's stand-ins to batches of ruptures, row by row.

use super::band::{Band, Piece};
use super::choice::StandIn;
use super::surface::View;
use super::{FaultRuptures, FloatingRuptureSet};
use crate::params::Param;
use crate::psha::traversal::{BATCH, Scratch, SiteTraversal};
use crate::simd::{Real, Vectorised, dispatch};

/// Where the greatest distance cuts a fault, its ruptures are told apart far more finely than their shaking needs. So
/// those that lie within this share of their distance are predicted as one, at the mean distances of those in reach.
const POOLED: f32 = 0.02;

impl FaultRuptures {
    pub(super) fn predict(
        &self,
        set: &FloatingRuptureSet,
        stand_ins: &mut [StandIn],
        view: &View,
        pieces: &mut Vec<Piece>,
        traversal: &mut SiteTraversal,
    ) {
        let Some(last) = stand_ins.last() else { return };
        let Some(all) = traversal.neighbours else {
            // One site's lanes are its starts, and it is quicker to fill them all, so they share the most rows.
            return self.predict_rows(set, (stand_ins, last.rows), 0.0, view, pieces, traversal);
        };
        let kind = |own: &StandIn| (own.rows, own.cut_km.is_some());
        stand_ins.sort_by_key(kind);
        for own in stand_ins.chunk_by(|a, b| kind(a) == kind(b)).flat_map(|own| own.chunks(BATCH / all.lanes)) {
            let pooled_km = POOLED * own.iter().map(|own| own.cut_km.unwrap_or(0.0)).fold(f32::MAX, f32::min);
            self.predict_rows(set, (own, own[0].rows), pooled_km, view, pieces, traversal);
        }
    }

    /// Of stand-ins in their order along the fault. Those that are pooled must fit one batch.
    fn predict_rows(
        &self,
        set: &FloatingRuptureSet,
        (stand_ins, rows): (&[StandIn], usize),
        pooled_km: f32,
        view: &View,
        pieces: &mut Vec<Piece>,
        traversal: &mut SiteTraversal,
    ) {
        let (region, neighbours) = (traversal.region, traversal.neighbours);
        let needs_shadow = region.logic_tree.needs(Param::Rjb);
        let needs_frame = region.logic_tree.needs(Param::Rx) || region.logic_tree.needs(Param::Ry0);
        let (scratch, lanes) = (&mut *traversal.scratch, neighbours.map_or(1, |all| all.lanes));
        scratch.clear();
        for StandIn { start_km, spread_km, share, .. } in stand_ins {
            let ([starts, spreads, ..], count) = (&mut scratch.positions, scratch.shares.len() + lanes);
            starts.resize(count, *start_km);
            spreads.resize(count, *spread_km);
            scratch.shares.resize(count, *share);
        }
        let (count, length_km, max_km) = (scratch.pad(), set.length_km, set.max_km);
        // Rounding must not put a hypocentre before the first piece.
        let along = set.hypocentre.along.max(1e-3);
        let span_km =
            (f64::from(stand_ins[0].start_km), f64::from(stand_ins[stand_ins.len() - 1].start_km) + length_km);
        let is_cut = stand_ins.iter().any(|own| own.cut_km.is_some());
        let row_km = is_cut.then(|| set.rows.spread(set.rows.count / rows) * set.width_km);
        let mut pool = Pool::new(stand_ins, lanes, pooled_km);
        let fitting = f64::from(pooled_km) * rows as f64 / ((1.0 - set.height) * set.width_km);
        let pooled_rows = 1 << (fitting as usize).min(rows / 2).max(1).ilog2();
        // A row is no nearer than the one before it, less the km between them.
        let (rate, mut in_reach_from) = (set.rate / rows as f64, 0.0);
        for row in 0..rows {
            let from = set.rows.stand_in(row, rows);
            if from >= in_reach_from {
                let to = from + set.height;
                view.pieces([from, set.hypocentre.down(from, to), to], span_km, needs_shadow, pieces);
                let band =
                    Band { pieces, neighbours, length_km, along, needs_shadow, needs_frame, rate, max_km, row_km };
                let mut beyond_km = f64::MAX;
                for start in (0..count).step_by(BATCH) {
                    let own_km = band.measure(start, traversal.scratch);
                    if traversal.sink.wants_places() {
                        band.locate(start, traversal.scratch);
                    }
                    match &mut pool {
                        _ if own_km > 0.0 => {}
                        Some(pool) => pool.add(traversal.scratch),
                        None => traversal.predict(self.kernels(set, row, rows, region), BATCH.min(count - start)),
                    }
                    beyond_km = beyond_km.min(own_km);
                }
                in_reach_from = from + 0.9 * beyond_km / self.width_km;
            }
            if let Some(pool) = pool.as_mut().filter(|pool| (row + 1) % pooled_rows == 0 && !pool.is_empty) {
                let count = pool.empty_into(traversal.scratch);
                traversal.predict(self.kernels(set, row / pooled_rows, rows / pooled_rows, region), count);
            }
        }
    }
}

/// Sums of rates, and of distances times rates, in the scratch's own columns.
struct Pool {
    /// For each stand-in, where its lanes go.
    places: Vec<usize>,
    lanes: usize,
    is_empty: bool,
}

impl Pool {
    fn new(stand_ins: &[StandIn], lanes: usize, pooled_km: f32) -> Option<Self> {
        let (mut first_km, mut place) = (stand_ins[0].start_km, 0);
        let each = |own: &StandIn| {
            if own.start_km + 0.5 * own.spread_km - first_km > pooled_km && own.start_km > first_km {
                (first_km, place) = (own.start_km, place + lanes);
            }
            place
        };
        (pooled_km > 0.0).then(|| Self { places: stand_ins.iter().map(each).collect(), lanes, is_empty: true })
    }

    fn count(&self) -> usize {
        self.places[self.places.len() - 1] + self.lanes
    }

    fn add(&mut self, scratch: &mut Scratch) {
        if std::mem::take(&mut self.is_empty) {
            scratch.pooled.iter_mut().for_each(|column| column[..self.count()].fill(0.0));
        }
        dispatch(Pooling(self, scratch));
    }

    /// Leaves a batch in the scratch, and gives its length.
    fn empty_into(&mut self, Scratch { rates, distances, pooled: [weights, sums @ ..], .. }: &mut Scratch) -> usize {
        let (mut count, lanes) = (0, self.lanes);
        for at in (0..self.count()).step_by(lanes).filter(|at| weights[*at..][..lanes].iter().any(|own| *own > 1e-20)) {
            let (weights, rates) = (&weights[at..][..lanes], &mut rates[count..][..lanes]);
            rates.iter_mut().zip(weights).for_each(|(rate, own)| *rate = if *own > 1e-20 { *own } else { 0.0 });
            for (means, sums) in distances.iter_mut().zip(&*sums) {
                let each = means[count..][..lanes].iter_mut().zip(&sums[at..][..lanes]).zip(weights);
                each.for_each(|((mean, sum), weight)| *mean = sum / weight);
            }
            count += lanes;
        }
        self.is_empty = true;
        count
    }
}

struct Pooling<'a>(&'a Pool, &'a mut Scratch);

impl Vectorised for Pooling<'_> {
    type Output = ();

    #[inline(always)]
    fn run<T: Real>(self, zero: T) {
        let Self(Pool { places, lanes, .. }, Scratch { rates, distances, pooled: [weights, sums @ ..], .. }) = self;
        for (number, place) in places.iter().enumerate() {
            for (from, to) in (0..*lanes).step_by(T::LANES).map(|lane| (number * lanes + lane, place + lane)) {
                // A lane with none in reach must still have distances.
                let weight = zero.load(rates, from) + 1e-28;
                (zero.load(weights, to) + weight).store(weights, to);
                for (sums, column) in sums.iter_mut().zip(&*distances) {
                    zero.load(column, from).mul_add(weight, zero.load(sums, to)).store(sums, to);
                }
            }
        }
    }
}
