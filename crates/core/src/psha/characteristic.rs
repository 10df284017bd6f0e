//! A source whose every earthquake breaks the same surface.

use super::region::{Kernels, Nearness, RegionModels};
use super::site::Site;
use super::traversal::SiteTraversal;
use crate::geo::EARTH_RADIUS_KM;
use crate::params::RuptureParams;
use crate::rupture::{DistanceCalculator, Distances, Rupture, Surface};
use crate::source::Mfd;

pub struct CharacteristicFault {
    surface: Surface,
    calculator: DistanceCalculator,
    /// For each magnitude, with its rate.
    events: Vec<(Kernels, f64)>,
}

impl CharacteristicFault {
    pub fn new(surface: &Surface, rake: f64, mfd: &Mfd, region: &RegionModels) -> Self {
        let rupture = Rupture { mag: 0.0, rake, hypocentre: surface.middle(), surface: Some(surface.clone()) };
        let events =
            mfd.0.iter().map(|&(mag, rate)| (Kernels::new(region, RuptureParams { mag, ..rupture.params() }), rate));
        Self {
            surface: surface.clone(),
            events: events.collect(),
            calculator: DistanceCalculator::new(&rupture, |_| true),
        }
    }

    pub fn rupture_count(&self) -> u64 {
        self.events.len() as u64
    }

    pub fn nearness_to(&self, site: &Site, region: &RegionModels) -> Nearness {
        let mut apart = Distances::default();
        self.calculator.measure(&[site.up], &mut apart);
        Nearness { km: apart.rjb[0], blur_km: region.blur_km(self.events[0].0.rupture_params.ztor_km) }
    }

    pub fn traverse(&self, traversal: &mut SiteTraversal) {
        let mut apart = Distances::default();
        self.calculator.measure(&[traversal.site.up], &mut apart);
        let distances =
            [&apart.rrup, &apart.rjb, &apart.rx, &apart.ry0, &apart.repi, &apart.rhypo].map(|column| column[0]);
        traversal.scratch.distances.iter_mut().zip(distances).for_each(|(column, km)| column.fill(km));
        traversal.locate_all(|site| self.surface.nearest(site.up * EARTH_RADIUS_KM));
        traversal.scratch.rates.fill(0.0);
        for (kernels, rate) in &self.events {
            if f64::from(distances[0]) <= traversal.region.max_distance.at(kernels.rupture_params.mag) {
                traversal.scratch.rates[0] = *rate as f32;
                traversal.predict(kernels, 1);
            }
        }
    }
}
