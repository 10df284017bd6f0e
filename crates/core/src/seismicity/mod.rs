//! From fault lengths and a catalogue to the magnitudes and rates of sources.

pub mod area;
pub mod bins;
pub mod caveat;
pub mod completeness;
pub mod decluster;
pub mod fault_length;
pub mod largest;
pub mod magnitude;
pub mod model;
pub mod recurrence;
#[cfg(test)]
mod simulate;
pub mod smoothing;
pub mod source;
pub mod study;

use crate::geo::LonLat;

pub const DAYS_PER_YEAR: f64 = 365.25;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Earthquake {
    pub place: LonLat,
    pub depth_km: f64,
    pub magnitude: f64,
    /// Days since any one moment.
    pub day: f64,
}
