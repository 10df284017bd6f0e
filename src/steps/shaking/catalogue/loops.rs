//! The vector loops of the search. A site's result does not depend on the sites beside it.

use isoseis_core::internal::interpolation::along_ground;
use isoseis_core::internal::simd::{Real, Vectorised};

/// One event's distances to a few sites.
pub struct Measuring<'a> {
    pub offsets_km: [&'a [f32]; 3],
    pub event_km: [f64; 3],
    pub depth_km: f64,
    /// Repi, Rhypo and Rx.
    pub out: [&'a mut [f32]; 3],
}

impl Vectorised for Measuring<'_> {
    type Output = ();

    #[inline(always)]
    fn run<T: Real>(self, zero: T) {
        let Self { offsets_km: [xs, ys, zs], event_km: [x, y, z], depth_km, out: [repi, rhypo, rx] } = self;
        for at in (0..xs.len()).step_by(T::LANES) {
            let (dx, dy, dz) = (zero.load(xs, at) - x, zero.load(ys, at) - y, zero.load(zs, at) - z);
            let square = along_ground(dx.mul_add(dx, dy.mul_add(dy, dz.square())));
            let epicentral = square.sqrt();
            epicentral.store(repi, at);
            (square + depth_km.powi(2)).sqrt().store(rhypo, at);
            (-epicentral).store(rx, at);
        }
    }
}

/// Lets one event win where it is the strongest so far, and gives the least of the sites' best.
pub struct Comparing<'a> {
    pub mean: &'a [f32],
    pub repi: &'a [f32],
    pub index: f64,
    pub reach_km: f64,
    pub best: [&'a mut [f32]; 3],
}

impl Vectorised for Comparing<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<T: Real>(self, zero: T) -> f64 {
        let Self { mean, repi, index, reach_km, best: [best, winner, distance] } = self;
        // Lanes past the end read as zero, which can only lower the floor.
        let mut least = zero.splat(f64::INFINITY);
        for at in (0..mean.len()).step_by(T::LANES) {
            let (own, km, held, holder) =
                (zero.load(mean, at), zero.load(repi, at), zero.load(best, at), zero.load(winner, at));
            let wins = own.gt(held).or(own.ge(held).and(holder.gt(index))).and(km.le(reach_km));
            let held = wins.select(own, held);
            held.store(best, at);
            wins.select(index, holder).store(winner, at);
            wins.select(km, zero.load(distance, at)).store(distance, at);
            least = least.min(held);
        }
        -(-least).largest_lane()
    }
}
