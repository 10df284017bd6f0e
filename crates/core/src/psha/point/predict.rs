//! From epicentres and strikes to batches of ruptures.

use super::{POINT_KM, PointRuptureSet, Strike};
use crate::params::RuptureParams;
use crate::psha::region::Kernels;
use crate::psha::site::shrinking;
use crate::psha::traversal::{BATCH, Scratch, SiteTraversal};
use crate::simd::{Real, Vectorised, dispatch};

impl PointRuptureSet {
    /// One rupture, from whose epicentre the site is so many km east, north and in all. It stands in for those over
    /// `across_km`.
    #[inline]
    pub fn add(
        scratch: &mut Scratch,
        [east, north, km]: [f32; 3],
        [own, sin, cos]: Strike,
        share: f32,
        across_km: f32,
    ) {
        scratch.positions[3].push(across_km);
        scratch.positions[0].push(east * sin + north * cos);
        scratch.positions[1].push(east * cos - north * sin);
        scratch.positions[2].push(km);
        scratch.shares.push(share * own);
    }

    /// For the ruptures that were added, which are then forgotten.
    pub fn predict(&self, traversal: &mut SiteTraversal) {
        if !traversal.scratch.shares.is_empty() {
            self.predict_with(self.kernels(traversal.region), traversal);
        }
    }

    pub(super) fn predict_with(&self, kernels: &Kernels, traversal: &mut SiteTraversal) {
        let count = traversal.scratch.pad();
        for start in (0..count).step_by(BATCH) {
            dispatch(Measuring { set: self, start, scratch: traversal.scratch });
            self.locate(start, traversal.scratch);
            traversal.predict(kernels, BATCH.min(count - start));
        }
        traversal.scratch.clear();
    }

    /// Where a batch's ruptures come nearest to the site, if their strikes were kept for that.
    fn locate(&self, start: usize, Scratch { positions, strikes, closest, .. }: &mut Scratch) {
        let (RuptureParams { ztor_km, width_km, .. }, (sin_dip, cos_dip)) = (self.rupture_params, self.dip);
        for (at, &[sin, cos]) in strikes.iter().skip(start).take(BATCH).enumerate() {
            let (along, rx) =
                (f64::from(positions[0][start + at]), f64::from(positions[1][start + at]) - self.top_offset_km);
            let down = (rx * cos_dip - ztor_km * sin_dip).clamp(0.0, width_km);
            let ahead = (along.clamp(-self.length_km / 2.0, self.length_km / 2.0) - along) as f32;
            let aside = (down * cos_dip - rx) as f32;
            (closest[0][at], closest[1][at]) = (ahead * sin + aside * cos, ahead * cos - aside * sin);
        }
    }
}

/// The distances and rates of a batch of the scratch's positions.
struct Measuring<'a> {
    set: &'a PointRuptureSet,
    start: usize,
    scratch: &'a mut Scratch,
}

impl Vectorised for Measuring<'_> {
    type Output = ();

    #[inline(always)]
    fn run<T: Real>(self, zero: T) {
        let Self { set, start, scratch } = self;
        let RuptureParams { ztor_km, width_km, hypo_depth_km, .. } = set.rupture_params;
        let (sin_dip, cos_dip) = set.dip;
        // A point's Rrup is its Rhypo, as in scenarios and catalogues.
        let shrink = if set.length_km < POINT_KM { 1.0 } else { shrinking(ztor_km + width_km * sin_dip / 2.0) };
        for at in (0..BATCH.min(scratch.shares.len() - start)).step_by(T::LANES) {
            let (along, repi) =
                (zero.load(&scratch.positions[0], start + at), zero.load(&scratch.positions[2], start + at));
            let rx = zero.load(&scratch.positions[1], start + at) - set.top_offset_km;
            let ry0 = (along.abs() - set.length_km / 2.0).max(0.0);
            let rjb = ry0.hypot(rx - rx.clamp(0.0, width_km * cos_dip));
            let down = rx.mul_add(shrink * cos_dip, -ztor_km * sin_dip).clamp(0.0, width_km);
            let aside = rx.mul_add(shrink, down * -cos_dip);
            let rrup = ((ry0 * shrink).square() + aside.square() + down.mul_add(sin_dip, ztor_km).square()).sqrt();
            for (column, km) in scratch.distances.iter_mut().zip([rrup, rjb, rx, ry0, repi, repi.hypot(hypo_depth_km)])
            {
                km.store(column, at);
            }
            let rate = zero.load(&scratch.shares, start + at) * set.rate;
            // Of those that it stands in for, the share that is within reach.
            let spread =
                (zero.load(&scratch.positions[3], start + at) * repi / repi.hypot(hypo_depth_km + 1e-6)).max(1e-6);
            (rate * ((-rrup + f64::from(set.max_km)) / spread + 0.5).clamp(0.0, 1.0)).store(&mut scratch.rates, at);
        }
    }
}
