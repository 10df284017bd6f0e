//! Inverse distance weighting (Shepard 1968) over the nearest points.

mod power;
#[cfg(test)]
mod tests;
mod weights;

use std::sync::Arc;

pub use weights::along_ground;

use super::blocks;
use super::scatter::{Scatter, Search};
use crate::geo::{LonLat, Vector};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct IdwSettings {
    /// `None` takes the power with the least leave-one-out error.
    pub power: Option<f64>,
    pub neighbours: usize,
    /// A site with no point this near has no value.
    pub radius_km: Option<f64>,
}

impl Default for IdwSettings {
    fn default() -> Self {
        Self { power: Some(2.0), neighbours: 12, radius_km: None }
    }
}

pub struct Idw {
    pub scatter: Arc<Scatter>,
    power: f64,
    search: Search,
}

impl Idw {
    pub fn new(points: impl IntoIterator<Item = (LonLat, f64)>, settings: &IdwSettings) -> Self {
        let scatter = Arc::new(Scatter::new(points));
        let search = scatter.search(settings.neighbours, settings.radius_km);
        let mut idw = Self { scatter, power: settings.power.unwrap_or(2.0), search };
        if settings.power.is_none() {
            idw.power = idw.best_power().unwrap_or(idw.power);
        }
        idw
    }

    /// A value for each site; NaN where no point is within the radius.
    /// The sites are unit vectors, and `order` lists them so that neighbours are together.
    pub fn at(&self, sites: &[Vector], order: &[u32]) -> Vec<f32> {
        let [values] = blocks::interpolate(&self.scatter, self.search, sites, order, weights::Weights::new(self));
        values
    }

    /// As given, or as chosen.
    pub fn power(&self) -> f64 {
        self.power
    }
}
