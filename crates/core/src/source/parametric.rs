//! Sources whose ruptures follow from a magnitude and a scaling relation.

use crate::geo::LonLat;
use crate::params::TectonicRegion;
use crate::rupture::{Point, Scaling, Surface};

/// How large a rupture is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RuptureScaling {
    pub scaling: Scaling,
    /// Length over width, while there is room.
    pub aspect: f64,
    /// Where that is only the aspect of small earthquakes.
    pub ramp: Option<AspectRamp>,
}

/// Between two magnitudes the aspect changes evenly, and then it stays at the last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AspectRamp {
    pub from: f64,
    pub to: f64,
    pub last: f64,
}

impl RuptureScaling {
    pub fn usual_for(region: TectonicRegion) -> Self {
        let aspect = if region == TectonicRegion::Slab { 1.0 } else { 1.5 };
        Self { scaling: Scaling::usual_for(region), aspect, ramp: None }
    }

    fn aspect_at(self, mag: f64) -> f64 {
        let rise = |AspectRamp { from, to, last }| (last - self.aspect) * ((mag - from) / (to - from)).clamp(0.0, 1.0);
        self.aspect + self.ramp.map_or(0.0, rise)
    }

    /// Length and width in km. A rupture that has filled one of the limits grows the other way.
    pub fn within(self, mag: f64, area_km2: f64, longest_km: f64, widest_km: f64) -> (f64, f64) {
        let width = (area_km2 / self.aspect_at(mag)).sqrt().max(area_km2 / longest_km).min(widest_km);
        ((area_km2 / width).min(longest_km), width)
    }
}

#[derive(Clone, Debug)]
pub struct FaultSource {
    /// Two or more lines from the top down, with as many points as each other. It dips to their right.
    pub edges: Vec<Vec<Point>>,
    pub rake: f64,
    pub size: RuptureScaling,
    /// The standard deviation of log10 area, which is cut at two. Usually zero.
    pub area_sigma: f64,
    pub hypocentres: FaultHypocentres,
}

impl FaultSource {
    pub fn surface(&self) -> Option<Surface> {
        Surface::of_sheets(std::slice::from_ref(&self.edges))
    }

    /// Whether a source layer has attributes for all but its shape.
    pub fn is_plain(&self) -> bool {
        self.size.ramp.is_none() && self.hypocentres == FaultHypocentres::Middle
    }
}

/// Where on each rupture its earthquake begins. In each list the weights add up to one.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum FaultHypocentres {
    #[default]
    Middle,
    /// Shares of the way along it and down it.
    AtShares(Vec<(f64, [f64; 2])>),
    /// Half way along, at those of these depths that it reaches. For a fault whose edges are level.
    AtDepths(Vec<(f64, HypocentreDepth)>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HypocentreDepth {
    pub km: f64,
    /// How far down its rupture it lies, where that is given.
    pub share_down: Option<f64>,
}

#[derive(Clone, Debug)]
pub enum Footprint {
    Point(LonLat),
    /// With longitude as x.
    Area(geo::MultiPolygon),
}

/// In each list the weights add up to one.
#[derive(Clone, Debug, PartialEq)]
pub struct DistributedSource {
    pub nodal_planes: Vec<(f64, NodalPlane)>,
    /// Weights and hypocentre depths in km, between `top_km` and `bottom_km`.
    pub depths: Vec<(f64, f64)>,
    /// For each depth, how far down its rupture the hypocentre lies where there is room. Empty for half way.
    pub shares_down: Vec<f64>,
    /// Whether the models take the depth of each rupture's middle as its hypocentre's.
    pub shifts_hypocentres: bool,
    /// Ruptures slide along their dip to stay between these.
    pub top_km: f64,
    pub bottom_km: f64,
    pub size: RuptureScaling,
    /// Whether its ruptures keep their own distances in a region that has equivalent ones.
    pub keeps_distances: bool,
}

impl DistributedSource {
    /// Whether a source layer has attributes for where its ruptures lie and how large they are.
    pub fn is_plain(&self) -> bool {
        self.size.ramp.is_none() && self.shares_down.is_empty() && !self.shifts_hypocentres
    }

    /// The length and the width in km of a rupture on this plane.
    pub fn rupture_size(&self, mag: f64, plane: NodalPlane) -> (f64, f64) {
        let widest_km = (self.bottom_km - self.top_km) / plane.dip.to_radians().sin();
        self.size.within(mag, self.size.scaling.area_km2(mag, plane.rake), f64::INFINITY, widest_km)
    }

    /// Each weight and depth, with its share of the way down the rupture.
    pub fn hypocentres(&self) -> impl Iterator<Item = (f64, f64, f64)> + '_ {
        let shares = self.shares_down.iter().copied().chain(std::iter::repeat(0.5));
        self.depths.iter().zip(shares).map(|(&(weight, km), share)| (weight, km, share))
    }

    /// The depths of hypocentres where none are given: the middle of each third of the layer.
    pub fn thirds(top_km: f64, bottom_km: f64) -> [f64; 3] {
        [1.0, 3.0, 5.0].map(|sixths| top_km + (bottom_km - top_km) * sixths / 6.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NodalPlane {
    /// None for all strikes alike.
    pub strike: Option<f64>,
    pub dip: f64,
    pub rake: f64,
}
