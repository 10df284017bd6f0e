//! The epicentres and strikes that stand in for a set's, as seen from one site.

use super::{PointRuptureSet, scale_km};
use crate::psha::epicentres::{EpicentreTree, Node};
use crate::psha::refinement::{Cluster, ErrorEstimator, Refinement};
use crate::psha::site::Compass;
use crate::psha::traversal::{BATCH, SiteTraversal};

/// The error of one strike in a half turn, over a rupture's extent against its distance, and the share of it that is
/// left among an area's epicentres.
const OF_STRIKES: f32 = 0.5;
const UNCANCELLED: f32 = 0.1;

impl PointRuptureSet {
    pub fn traverse(&self, epicentres: &EpicentreTree, traversal: &mut SiteTraversal) {
        let (site, region, extent) = (traversal.site, traversal.region, self.extent_km);
        let nearest = self.nearness_to(site, epicentres).km;
        if nearest + extent > self.cut_km.end {
            return;
        }
        let estimator =
            self.envelopes.estimator(traversal, self.rate, self.rupture_params.ztor_km, || self.kernels(region));
        if estimator.is_negligible(nearest) {
            return;
        }
        let judge = |node: &Node, km: f32| match km - node.radius_km > self.cut_km.end {
            true => Refinement::Nothing,
            false => {
                let lumpiness = if epicentres.width_km > 0.0 { 0.0 } else { node.lumpiness };
                estimator.settle(&Cluster { lumpiness, ..self.cluster(node.share, km, node.radius_km) }, node.is_leaf())
            }
        };
        let (compass, locates) = (Compass::at(site), traversal.sink.wants_places());
        traversal.scratch.clear();
        epicentres.choose(&site.up, judge, |epicentre, share, across_km| {
            let place = compass.site_from(epicentre);
            // In an area each starts its strikes elsewhere, so that their errors do not all fall one way.
            let (turned, kept) = match epicentres.width_km > 0.0 {
                true => (
                    (epicentre[0].to_bits() ^ epicentre[2].to_bits() ^ (self.rupture_params.mag as f32).to_bits())
                        .wrapping_mul(0x9e37_79b9)
                        >> 24,
                    UNCANCELLED,
                ),
                false => (0, 1.0),
            };
            for strike in self.strikes(self.turns_for(&estimator, (share, kept), place[2]), turned as usize) {
                Self::add(traversal.scratch, place, strike, share, across_km);
                if locates {
                    traversal.scratch.strikes.push([strike[1], strike[2]]);
                }
            }
            if traversal.scratch.shares.len() >= 8 * BATCH {
                self.predict(traversal);
            }
        });
        self.predict(traversal);
    }

    /// Of the epicentres within `radius_km` of a place that is `km` from the site.
    #[inline]
    fn cluster(&self, share: f32, km: f32, radius_km: f32) -> Cluster {
        let scale = scale_km(km, radius_km + self.extent_km, self.blur_km);
        let cut = (km + radius_km > self.cut_km.start)
            .then(|| (self.cut_km.start.min(self.cut_km.end - self.extent_km), 1.0));
        Cluster {
            share,
            near_km: (km - radius_km - self.extent_km).max(0.0),
            size: radius_km / scale,
            lumpiness: 0.0,
            cut,
        }
    }

    /// How many strikes in a half turn stand in for all, where `kept` of their error does not cancel.
    #[inline]
    fn turns_for(&self, estimator: &ErrorEstimator, (share, kept): (f32, f32), km: f32) -> usize {
        let (mut count, near_km) = (self.turns.min(2), self.cluster(share, km, 0.0).near_km);
        let swing = self.extent_km.min(km) / (near_km.powi(2) + self.blur_km.powi(2)).sqrt();
        // The distance has a kink where a rupture lies square to the site, so the error falls only with the square.
        let suffices = |count: f32| {
            // Where the greatest distance cuts, the strike decides whether a rupture counts at all.
            let at_cut = if km > self.cut_km.start { share / count } else { 0.0 };
            estimator.affords(kept * share * OF_STRIKES * swing / (count * count), at_cut, near_km)
        };
        while self.turning > 0.0 && count < self.turns && !suffices(count as f32) {
            count *= 2;
        }
        count
    }
}
