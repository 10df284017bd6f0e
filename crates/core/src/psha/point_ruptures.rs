//! The ruptures of area and point sources: a rectangle round each hypocentre.

use std::f64::consts::PI;
use std::ops::Range;
use std::sync::OnceLock;

use super::envelope::Envelopes;
use super::epicentres::{EpicentreTree, Node, Unit};
use super::refinement::{Cluster, Detail, ErrorEstimator, Refinement};
use super::region::{Kernels, Nearness, RegionModels};
use super::site::{Site, shrinking};
use super::traversal::{BATCH, Scratch, SiteTraversal};
use crate::geo::EARTH_RADIUS_KM;
use crate::params::RuptureParams;
use crate::simd::{Real, Vectorised, dispatch};
use crate::source::{DistributedSource, NodalPlane};

/// A shorter rupture is a point.
const POINT_KM: f64 = 0.05;
/// Where every strike is alike, the tips of neighbouring ruptures lie this far apart at most. No direction then shows
/// on the map. An area's own width hides wider gaps.
const TIPS_APART_KM: f64 = 3.0;

/// The error of one strike in a half turn, over a rupture's extent against its distance, and the share of it that is
/// left among an area's epicentres.
const OF_STRIKES: f32 = 0.5;
const UNCANCELLED: f32 = 0.1;

/// A share of the rate, and the sine and cosine of a strike.
pub type Strike = [f32; 3];

/// Ruptures that differ only in where they lie and which way they strike.
pub struct PointRuptureSet {
    rupture_params: RuptureParams,
    rate: f64,
    length_km: f64,
    strikes: Vec<Strike>,
    /// The share that has every strike alike.
    turning: f32,
    /// How many it has in a half turn: a power of two.
    turns: usize,
    dip: (f64, f64),
    /// How far the top edge lies to the right of the epicentre.
    top_offset_km: f64,
    /// No part of a rupture is further than this from its epicentre, along the ground.
    pub extent_km: f32,
    pub blur_km: f32,
    /// The distances from the epicentre at which the greatest distance cuts off the first rupture, and the last.
    pub cut_km: Range<f32>,
    max_km: f32,
    kernels: OnceLock<Kernels>,
    envelopes: Envelopes,
}

/// The sines and cosines of even parts of a turn.
fn compass() -> &'static [[f32; 2]; 512] {
    static COMPASS: OnceLock<[[f32; 2]; 512]> = OnceLock::new();
    COMPASS.get_or_init(|| std::array::from_fn(|at| (at as f32 * std::f32::consts::PI / 256.0).sin_cos().into()))
}

/// The length over which shaking changes, for ruptures that reach `extent_km` from a place that is `km` from the site.
#[inline]
pub fn scale_km(km: f32, extent_km: f32, blur_km: f32) -> f32 {
    // Most of a long rupture's neighbours are well off it, so only half its extent counts here.
    ((km - 0.5 * extent_km).max(0.0).powi(2) + blur_km.powi(2)).sqrt()
}

impl PointRuptureSet {
    /// One for each depth, and for each dip and rake. `width_km` is that of the area that their epicentres fill.
    pub fn all(
        distributed: &DistributedSource,
        (mag, rate): (f64, f64),
        width_km: f64,
        region: &RegionModels,
    ) -> Vec<Self> {
        let (mut all, apart_km) = (Vec::new(), TIPS_APART_KM.max(0.3 * width_km));
        // The lengths of rupture from which twice as many strikes are needed.
        let doublings: &[f64] = if width_km > 0.0 { &[1.0, 6.0, 20.0] } else { &[0.3, 1.0, 3.0] };
        for (index, &(_, NodalPlane { dip, rake, .. })) in distributed.nodal_planes.iter().enumerate() {
            let is_alike = |(_, other): &&(f64, NodalPlane)| (other.dip, other.rake) == (dip, rake);
            if distributed.nodal_planes[..index].iter().any(|other| is_alike(&other)) {
                continue;
            }
            let (sin, cos) = dip.to_radians().sin_cos();
            let area = distributed.size.scaling.area_km2(mag, rake);
            let (length_km, width_km) =
                distributed.size.within(area, f64::INFINITY, (distributed.bottom_km - distributed.top_km) / sin);
            let planes = || distributed.nodal_planes.iter().filter(is_alike);
            let weight: f64 = planes().map(|(weight, _)| weight).sum();
            let strike = |(own, plane): &(f64, NodalPlane)| {
                let (sin, cos) = plane.strike?.to_radians().sin_cos();
                Some([own / weight, sin, cos].map(|own| own as f32))
            };
            let turning: f64 = planes().filter(|own| own.1.strike.is_none()).map(|own| own.0 / weight).sum();
            for equal in distributed.depths.chunk_by(|a, b| a.1 == b.1) {
                let (depth_weight, depth) = (equal.iter().map(|(weight, _)| weight).sum::<f64>(), equal[0].1);
                let height = width_km * sin;
                let ztor_km = (depth - height / 2.0).min(distributed.bottom_km - height).max(distributed.top_km);
                let top_offset_km = (ztor_km - depth) * cos / sin;
                let extent_km = (length_km / 2.0).hypot(top_offset_km.abs().max(top_offset_km + width_km * cos));
                let (blur_km, max_km) = (region.blur_km(ztor_km), region.max_distance.at(mag));
                let least = doublings.iter().filter(|&&km| length_km > km).fold(1, |count, _| 2 * count);
                let needed = PI * extent_km / apart_km.max(0.3 * f64::from(blur_km));
                let in_half_turn = (needed as usize).clamp(least, 256).next_power_of_two();
                let along_ground = |depth_km: f64| (max_km.powi(2) - depth_km.powi(2)).max(0.0).sqrt();
                // At depth, lengths along the ground shrink by up to a twentieth.
                let last_km = along_ground(ztor_km) / shrinking(ztor_km + height) + extent_km;
                all.push(Self {
                    rupture_params: RuptureParams { mag, rake, dip, ztor_km, width_km, hypo_depth_km: depth },
                    rate: rate * weight * depth_weight,
                    length_km,
                    strikes: planes().filter_map(strike).collect(),
                    turning: turning as f32,
                    turns: in_half_turn,
                    dip: (sin, cos),
                    top_offset_km,
                    extent_km: extent_km as f32,
                    blur_km,
                    cut_km: along_ground(depth) as f32..last_km as f32,
                    max_km: max_km as f32,
                    kernels: OnceLock::new(),
                    envelopes: Envelopes::default(),
                });
            }
        }
        all
    }

    /// For each epicentre.
    pub fn rupture_count(&self) -> usize {
        self.strikes.len() + if self.turning > 0.0 { self.halves() * self.turns } else { 0 }
    }

    /// Whether its shaking is the same in every direction.
    pub fn is_round(&self) -> bool {
        self.strikes.is_empty() || self.length_km < POINT_KM && self.rupture_params.dip == 90.0
    }

    /// Half turns before its ruptures look the same again.
    fn halves(&self) -> usize {
        if self.rupture_params.dip < 90.0 && self.length_km > 1.0 { 2 } else { 1 }
    }

    /// Its own, and about `wanted` in a half turn that stand in for all directions. `turned` shifts those by so many
    /// of the compass's steps.
    #[inline]
    pub fn strikes(&self, wanted: usize, turned: usize) -> impl Iterator<Item = Strike> + '_ {
        let in_half_turn = if self.length_km < POINT_KM { 1 } else { wanted.clamp(1, 256).next_power_of_two() };
        let (count, step) = (if self.turning > 0.0 { self.halves() * in_half_turn } else { 0 }, 256 / in_half_turn);
        let turns = compass().iter().skip(turned % step).step_by(step).take(count);
        self.strikes.iter().copied().chain(turns.map(move |&[sin, cos]| [self.turning / count as f32, sin, cos]))
    }

    pub fn nearness_to(&self, site: &Site, epicentres: &EpicentreTree) -> Nearness {
        Nearness { km: (epicentres.near_km(&site.up) - self.extent_km).max(0.0), blur_km: self.blur_km }
    }

    fn kernels(&self, region: &RegionModels) -> &Kernels {
        self.kernels.get_or_init(|| Kernels::new(region, self.rupture_params))
    }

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
        let compass = Compass::at(site);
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
            }
            if traversal.scratch.shares.len() >= 8 * BATCH {
                self.predict(traversal);
            }
        });
        self.predict(traversal);
    }

    /// Every rupture of one epicentre, and with nothing kept for the next site.
    pub fn traverse_once(&self, place: [f32; 3], traversal: &mut SiteTraversal) {
        if place[2] <= self.cut_km.end {
            traversal.scratch.clear();
            let turns = if matches!(traversal.detail, Detail::Rough) { 1 } else { self.turns };
            self.strikes(turns, 0).for_each(|strike| Self::add(traversal.scratch, place, strike, 1.0, 0.0));
            self.predict_with(&Kernels::new(traversal.region, self.rupture_params), traversal);
        }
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

    fn predict_with(&self, kernels: &Kernels, traversal: &mut SiteTraversal) {
        let count = traversal.scratch.pad();
        for start in (0..count).step_by(BATCH) {
            dispatch(Measuring { set: self, start, scratch: traversal.scratch });
            traversal.predict(kernels, BATCH.min(count - start));
        }
        traversal.scratch.clear();
    }
}

/// A site's own directions.
pub struct Compass {
    pub up: Unit,
    pub east: Unit,
    pub north: Unit,
}

impl Compass {
    pub fn at(site: &Site) -> Self {
        let [up, east, north] = [site.up, site.east, site.north].map(|own| own.cast::<f32>().into());
        Self { up, east, north }
    }

    /// Km east, north and in all, on a flat map on which lengths from the site are true chords.
    #[inline]
    pub fn site_from(&self, epicentre: Unit) -> [f32; 3] {
        let run: Unit = std::array::from_fn(|axis| self.up[axis] - epicentre[axis]);
        let along = |other: Unit| run[0] * other[0] + run[1] * other[1] + run[2] * other[2];
        let (radius, squared) = (EARTH_RADIUS_KM as f32, along(run));
        let flatten = radius / (1.0 - 0.25 * squared).max(1e-9).sqrt();
        [along(self.east) * flatten, along(self.north) * flatten, squared.sqrt() * radius]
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
