//! The ruptures of area and point sources: a rectangle round each hypocentre.

mod choice;
pub mod lone;
mod predict;

use std::f64::consts::PI;
use std::ops::Range;
use std::sync::OnceLock;

use super::envelope::Envelopes;
use super::epicentres::EpicentreTree;
use super::region::{Kernels, Nearness, RegionModels};
use super::site::{Site, shrinking};
use crate::params::RuptureParams;
use crate::source::{DistributedSource, NodalPlane};

/// A shorter rupture is a point.
const POINT_KM: f64 = 0.05;
/// Where every strike is alike, the tips of neighbouring ruptures lie this far apart at most. No direction then shows
/// on the map. An area's own width hides wider gaps.
const TIPS_APART_KM: f64 = 3.0;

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
        let hypocentres: Vec<_> = distributed.hypocentres().collect();
        for (index, &(_, plane @ NodalPlane { dip, rake, .. })) in distributed.nodal_planes.iter().enumerate() {
            let is_alike = |(_, other): &&(f64, NodalPlane)| (other.dip, other.rake) == (dip, rake);
            if distributed.nodal_planes[..index].iter().any(|other| is_alike(&other)) {
                continue;
            }
            let (sin, cos) = dip.to_radians().sin_cos();
            let (length_km, width_km) = distributed.rupture_size(mag, plane);
            let planes = || distributed.nodal_planes.iter().filter(is_alike);
            let weight: f64 = planes().map(|(weight, _)| weight).sum();
            let strike = |(own, plane): &(f64, NodalPlane)| {
                let (sin, cos) = plane.strike?.to_radians().sin_cos();
                Some([own / weight, sin, cos].map(|own| own as f32))
            };
            let turning: f64 = planes().filter(|own| own.1.strike.is_none()).map(|own| own.0 / weight).sum();
            for equal in hypocentres.chunk_by(|a, b| (a.1, a.2) == (b.1, b.2)) {
                let (depth_weight, (_, depth, share_down)) = (equal.iter().map(|own| own.0).sum::<f64>(), equal[0]);
                let height = width_km * sin;
                let ztor_km = (depth - height * share_down).min(distributed.bottom_km - height).max(distributed.top_km);
                let hypo_depth_km = if distributed.shifts_hypocentres { ztor_km + height / 2.0 } else { depth };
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
                    rupture_params: RuptureParams { mag, rake, dip, ztor_km, width_km, hypo_depth_km },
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

    pub fn mag(&self) -> f64 {
        self.rupture_params.mag
    }

    /// For each epicentre.
    pub fn rupture_count(&self) -> usize {
        self.strikes.len() + if self.turning > 0.0 { self.halves() * self.turns } else { 0 }
    }

    /// Whether its shaking is the same in every direction.
    pub fn is_round(&self) -> bool {
        self.strikes.is_empty() || self.length_km < POINT_KM && self.rupture_params.dip == 90.0
    }

    /// Whether its shaking is the same as far north as south.
    pub fn is_mirrored(&self) -> bool {
        let mirror = |[share, sin, cos]: Strike| [share, -sin, cos];
        let is_same = |a: Strike, b: Strike| a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-5);
        let count = |own: Strike| self.strikes.iter().filter(|other| is_same(own, **other)).count();
        self.strikes.iter().all(|own| count(*own) == count(mirror(*own)))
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
}
