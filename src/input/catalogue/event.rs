//! An earthquake as a catalogue lists it.

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::seismicity::Earthquake;
use isoseis_core::internal::seismicity::magnitude::Scale;
use jiff::civil::{DateTime, date};

#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    /// Its position among the rows of data, counted from one, and on through any later files.
    pub number: usize,
    /// UTC. `None` where the catalogue gives no date.
    pub time: Option<DateTime>,
    pub place: LonLat,
    pub depth_km: f64,
    /// Mw, or what stands for it.
    pub magnitude: f64,
    /// As the catalogue gives it.
    pub given_magnitude: f64,
    /// The scale of `given_magnitude`, where it is known.
    pub scale: Option<Scale>,
    /// The catalogue's identifier and its words for the place; either may be empty.
    pub id: String,
    pub location: String,
}

/// Counted from the start of 2000.
pub fn day(time: DateTime) -> f64 {
    time.duration_since(date(2000, 1, 1).at(0, 0, 0, 0)).as_secs_f64() / 86_400.0
}

impl Event {
    /// None without a time.
    pub fn earthquake(&self) -> Option<Earthquake> {
        Some(Earthquake { place: self.place, depth_km: self.depth_km, magnitude: self.magnitude, day: day(self.time?) })
    }
}
