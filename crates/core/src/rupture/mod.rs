//! The shape of an earthquake's rupture, and distances from it.

mod distance;
mod form;
mod ring;
mod scaling;
mod strike_frame;
mod surface;

pub use distance::{DistanceCalculator, Distances};
pub use ring::resampled;
pub use scaling::Scaling;
pub(crate) use strike_frame::{Gc2, alignment};
pub use surface::{Plane, Point, Strand, Surface, face};

use crate::geo::Vector;
use crate::params::{Param, RuptureParams};

#[derive(Clone, Debug)]
pub struct Rupture {
    pub mag: f64,
    pub rake: f64,
    pub hypocentre: Point,
    /// None for a point.
    pub surface: Option<Surface>,
}

impl Rupture {
    pub fn params(&self) -> RuptureParams {
        let point = RuptureParams::point(self.mag, self.rake, self.hypocentre.depth_km);
        self.surface.as_ref().map_or(point, |surface| RuptureParams {
            dip: surface.dip,
            ztor_km: surface.ztor_km.unwrap_or_else(|| surface.top_km()),
            width_km: surface.width_km,
            ..point
        })
    }
}

impl Surface {
    /// From each of these unit vectors to its shadow on the ground.
    pub fn rjb_km(&self, sites: &[Vector]) -> Vec<f32> {
        let rupture = Rupture { mag: 0.0, rake: 0.0, hypocentre: self.middle(), surface: Some(self.clone()) };
        let mut distances = Distances::default();
        DistanceCalculator::new(&rupture, |param| param == Param::Rjb).measure(sites, &mut distances);
        distances.rjb
    }
}

#[cfg(test)]
mod tests;
