//! Where an interpolation only carries the outermost points' values on.

use isoseis_core::internal::geo::{KM_PER_DEGREE, LonLat};

use crate::grid::{Bounds, Sites};
use crate::messages::{Tally, text};

/// Further than this outside the points' box, a value is a guess.
const MARGIN_KM: f64 = 25.0;

/// The box round some points.
pub struct Extent(Option<Bounds>);

impl Extent {
    pub fn around(places: &[LonLat]) -> Self {
        Self(Bounds::around(places))
    }

    /// Counts the sites that have a value of the quantity `name`, though they lie well outside.
    pub fn count_beyond(&self, name: &str, sites: &Sites, values: &[f32], tally: &mut Tally) {
        let Some(Bounds { west, south, east, north }) = self.0 else { return };
        let is_far = |(place, value): &(&LonLat, &f32)| {
            let lon = place.near((west + east) / 2.0).lon;
            let degrees = (west - lon).max(lon - east).max(south - place.lat).max(place.lat - north);
            degrees > MARGIN_KM / KM_PER_DEGREE && !value.is_nan()
        };
        tally.add(sites.places.iter().zip(values).filter(is_far).count(), || {
            text!(
                "{name} is carried more than {MARGIN_KM} km beyond its points; `radius` under [interpolation] limits that",
                "{name} diteruskan lebih dari {MARGIN_KM} km di luar titik-titiknya; `radius` pada [interpolation] membatasinya",
            )
        });
    }
}
