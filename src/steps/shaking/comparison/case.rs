//! The one earthquake and the one site at which models are compared.

use isoseis_core::internal::gmm::{Description, Predictor};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::{GmmInput, Param, RuptureParams, SiteParams, TectonicRegion};
use isoseis_core::internal::rupture::{Plane, Scaling};
use isoseis_core::internal::simd::Plain;

use super::Recordings;

/// In m/m: gently rolling ground, for a model that reads the slope in place of Vs30.
pub const SLOPE: f32 = 0.1;
/// In s: firm soil, for a model that reads the ground's period.
pub const PERIOD: f32 = 0.3;

#[derive(Clone, Copy)]
pub struct Case {
    pub region: TectonicRegion,
    pub imt: Imt,
    pub rupture: RuptureParams,
    /// The site is on the footwall, abreast of the hypocentre.
    pub rjb_km: f64,
    pub vs30: f64,
}

/// A model's prediction, on its own scale.
#[derive(Clone, Copy)]
pub struct Value {
    pub mean: f64,
    pub sigma: f64,
    pub is_in_range: bool,
}

impl Case {
    /// The job's, where it has an earthquake.
    pub fn usual(region: TectonicRegion, imt: Imt, recordings: Option<&Recordings>) -> Self {
        let (mag, depth_km, rake, dip) = match region {
            TectonicRegion::Interface => (8.0, 25.0, 90.0, 15.0),
            TectonicRegion::Slab => (7.0, 80.0, -90.0, 45.0),
            _ => (6.5, 10.0, 0.0, 90.0),
        };
        let rupture = RuptureParams { dip, ..RuptureParams::point(mag, rake, depth_km) };
        let mut case = Self { region, imt, rupture, rjb_km: 30.0, vs30: 760.0 };
        case.change(Some(mag), None, None);
        if let Some(recordings) = recordings {
            (case.rupture, case.vs30) = (recordings.rupture.params(), recordings.usual_vs30(imt).unwrap_or(case.vs30));
        }
        case
    }

    /// Another magnitude or depth takes a rupture of the usual size, centred on the hypocentre.
    pub fn change(&mut self, mag: Option<f64>, depth_km: Option<f64>, rake: Option<f64>) {
        let own = &mut self.rupture;
        (own.mag, own.rake) = (mag.unwrap_or(own.mag), rake.unwrap_or(own.rake));
        if mag.or(depth_km).is_some() {
            own.hypo_depth_km = depth_km.unwrap_or(own.hypo_depth_km);
            own.width_km = Scaling::usual_for(self.region).length_width_km(own.mag, own.rake).1;
            own.ztor_km = Plane::centred_top_km(own.hypo_depth_km, own.width_km, own.dip);
        }
    }

    pub fn rrup_km(&self) -> f64 {
        self.rjb_km.hypot(self.rupture.ztor_km)
    }

    pub fn value(&self, about: &Description, predictor: &dyn Predictor) -> Value {
        let RuptureParams { mag, dip, ztor_km, hypo_depth_km, .. } = self.rupture;
        let repi = self.rjb_km + (hypo_depth_km - ztor_km).max(0.0) / dip.max(1.0).to_radians().tan();
        let distances = [self.rrup_km(), self.rjb_km, -self.rjb_km, 0.0, repi, repi.hypot(hypo_depth_km)];
        let mut ground =
            SiteParams { slope: vec![SLOPE], t0: vec![PERIOD], ..SiteParams::from_vs30(vec![self.vs30 as f32]) };
        ground.leave_basins_to_models();
        ground.place_by_arc();
        let ground = ground.fields().map(|column| f64::from(column.first().copied().unwrap_or_default()));
        let motion = predictor.prepare(&self.rupture).plain(&GmmInput::of(distances, ground).map(Plain));
        let km = distances[about.distance as usize - Param::Rrup as usize];
        let is_in_range =
            about.magnitudes.contains(&mag) && about.distances_km.contains(&km) && about.suits_vs30(self.vs30);
        Value { mean: motion.mean.0, sigma: motion.sigma.0, is_in_range }
    }
}
