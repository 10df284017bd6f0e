//! A place and its soil, and the flat map round it.

use crate::geo::{EARTH_RADIUS_KM, LonLat, Vector};
use crate::params::{OF_GROUND, SiteParams};

/// Envelopes are kept for these soils, and a site takes the nearest.
pub const VS30S: [f32; 8] = [140., 190., 260., 350., 480., 680., 950., 1400.];

/// As `GmmInput::ground`: Vs30 comes first, and then its logarithm.
pub(super) type Soil = [f32; OF_GROUND];

#[derive(Clone, Debug)]
pub struct Site {
    pub(super) up: Vector,
    pub(super) east: Vector,
    pub(super) north: Vector,
    pub(super) site_params: Soil,
}

impl Site {
    /// The site at `index` of `site_params`.
    pub fn new(place: LonLat, site_params: &SiteParams, index: usize) -> Self {
        Self::on(place, Self::soil(site_params, index))
    }

    pub(crate) fn has_soil_of(&self, other: &Self) -> bool {
        self.site_params == other.site_params
    }

    pub(super) fn on(place: LonLat, site_params: Soil) -> Self {
        let (east, north) = place.east_north();
        Self { up: place.unit_vector(), east, north, site_params }
    }

    pub(super) fn soil(site_params: &SiteParams, index: usize) -> Soil {
        site_params.fields().map(|column| column.get(index).copied().unwrap_or(0.0))
    }

    /// Km east and north on a flat map round the site, on which lengths from the site are true chords.
    pub(super) fn locate(&self, unit: &Vector) -> (f64, f64) {
        let scale = EARTH_RADIUS_KM * (2.0 / (1.0 + unit.dot(&self.up)).max(1e-9)).sqrt();
        (unit.dot(&self.east) * scale, unit.dot(&self.north) * scale)
    }

    /// The place so many km east and north on that map.
    pub(super) fn place_at(&self, east_km: f32, north_km: f32) -> LonLat {
        let chord = (self.east * f64::from(east_km) + self.north * f64::from(north_km)) / EARTH_RADIUS_KM;
        let squared = chord.norm_squared();
        LonLat::from_vector(self.up * (1.0 - squared / 2.0) + chord * (1.0 - squared / 4.0).sqrt())
    }

    pub fn place(&self) -> LonLat {
        LonLat::from_vector(self.up)
    }
}

/// A site's own directions.
pub struct Compass {
    pub up: [f32; 3],
    pub east: [f32; 3],
    pub north: [f32; 3],
}

impl Compass {
    pub fn at(site: &Site) -> Self {
        let [up, east, north] = [site.up, site.east, site.north].map(|own| own.cast::<f32>().into());
        Self { up, east, north }
    }

    /// Km east, north and in all, on a flat map on which lengths from the site are true chords.
    #[inline]
    pub fn site_from(&self, epicentre: [f32; 3]) -> [f32; 3] {
        let run: [f32; 3] = std::array::from_fn(|axis| self.up[axis] - epicentre[axis]);
        let along = |other: [f32; 3]| run[0] * other[0] + run[1] * other[1] + run[2] * other[2];
        let (radius, squared) = (EARTH_RADIUS_KM as f32, along(run));
        let flatten = radius / (1.0 - 0.25 * squared).max(1e-9).sqrt();
        [along(self.east) * flatten, along(self.north) * flatten, squared.sqrt() * radius]
    }
}

/// What lengths on the flat map shrink to at a depth, so that distances through the round Earth come out right.
pub fn shrinking(depth_km: f64) -> f64 {
    (1.0 - depth_km / EARTH_RADIUS_KM).sqrt()
}

pub fn soil_class(site: &Site) -> usize {
    VS30S.windows(2).filter(|pair| pair[0] * pair[1] < site.site_params[0].powi(2)).count()
}
