//! Sources whose ruptures follow from a magnitude and a scaling relation.

use crate::geo::LonLat;
use crate::params::TectonicRegion;
use crate::rupture::{Point, Scaling};

/// How large a rupture is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RuptureScaling {
    pub scaling: Scaling,
    /// Length over width, while there is room.
    pub aspect: f64,
}

impl RuptureScaling {
    pub fn usual_for(region: TectonicRegion) -> Self {
        Self { scaling: Scaling::usual_for(region), aspect: if region == TectonicRegion::Slab { 1.0 } else { 1.5 } }
    }

    /// Length and width in km. A rupture that has filled one of the limits grows the other way.
    pub fn within(self, area_km2: f64, longest_km: f64, widest_km: f64) -> (f64, f64) {
        let width = (area_km2 / self.aspect).sqrt().max(area_km2 / longest_km).min(widest_km);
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
    /// Ruptures slide along their dip to stay between these.
    pub top_km: f64,
    pub bottom_km: f64,
    pub size: RuptureScaling,
    /// Whether its ruptures keep their own distances in a region that has equivalent ones.
    pub keeps_distances: bool,
}

impl DistributedSource {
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
