//! The share of the ground that liquefies or slides, as USGS maps it (Allstadt and others 2022).

pub mod landslide;
pub mod liquefaction;
pub mod newmark;

/// What the models know of a place. Each reads only some of it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Conditions {
    pub pga_g: f64,
    pub pgv_cm_s: f64,
    pub magnitude: f64,
    pub vs30: f64,
    /// The compound topographic index, of wetness.
    pub cti: f64,
    pub rain_mm: f64,
    pub coast_km: f64,
    pub river_km: f64,
    pub water_table_m: f64,
    pub slope_degrees: f64,
    /// The landslide model's terms for the rock and the land cover.
    pub rock: f64,
    pub cover: f64,
}

fn logistic(x: f64) -> f64 {
    1.0 / (1.0 + (-x).exp())
}
