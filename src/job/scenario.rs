//! `[scenario]`: one earthquake.

use isoseis_core::internal::params::TectonicRegion;
use isoseis_core::internal::plausible::{DEPTH, DIP, MAGNITUDE, RAKE};

use super::file::{FileSpec, Takes, only_with};
use super::grid::latitude;
use super::observations::ObservationsSpec;
use crate::input::document::{Key, Section};

use crate::messages::Result;

/// Most keys are optional here, since a rupture file may supply them.
pub struct ScenarioSpec {
    pub section: Section,
    pub region: TectonicRegion,
    pub magnitude: Option<f64>,
    pub lon: Option<f64>,
    pub lat: Option<f64>,
    pub depth_km: Option<f64>,
    pub rake: Option<f64>,
    pub strike: Option<f64>,
    pub dip: Option<f64>,
    pub length_km: Option<f64>,
    pub width_km: Option<f64>,
    pub top_km: Option<f64>,
    pub bottom_km: Option<f64>,
    pub rupture: Option<FileSpec>,
    /// Whether a finite-fault model loses its edges of little slip.
    pub trim: bool,
    /// Shorter distances from the rupture are raised to this.
    pub min_distance_km: f64,
    pub observations: Option<ObservationsSpec>,
    /// Whether the `_sigma` layers are written.
    pub sigma: bool,
    pub percentiles: Vec<f64>,
}

const KEYS: [&str; 20] = [
    "magnitude",
    "lon",
    "lat",
    "depth",
    "region",
    "rake",
    "strike",
    "dip",
    "dip_dir",
    "length",
    "width",
    "top",
    "bottom",
    "rupture",
    "layer",
    "where",
    "trim",
    "min_distance",
    "sigma",
    "percentiles",
];

impl ScenarioSpec {
    pub fn parse(key: &Key) -> Result<Self> {
        let section = key.table(&[&KEYS[..], &ObservationsSpec::keys()].concat())?;
        section.not_both("width", "bottom")?;
        for name in ["strike", "length", "width"] {
            section.not_both("rupture", name)?;
        }
        let number = |name, range, what| section.optional(name, |key| key.number_in(range, what));
        let depth = |name| number(name, DEPTH.possible, "a depth in km (not in metres, and positive downwards)");
        let lon = number("lon", -180.0..=360.0, "a longitude in degrees")?;
        let percentile = |key: &Key| key.number_in(1.0..=99.0, "a percentile, such as 84");
        let mut percentiles = section.optional("percentiles", |key| key.list(percentile))?.unwrap_or_default();
        percentiles.sort_by(f64::total_cmp);
        percentiles.dedup();
        only_with(&section, &["trim"], "rupture")?;
        if section.get("observations").is_none() {
            only_with(&section, &FileSpec::CHOICE, "rupture")?;
        }
        let takes = Takes { beside: &FileSpec::CHOICE, ..Takes::default() };
        Ok(Self {
            region: section.or("region", "crust").choice(&TectonicRegion::NAMES)?,
            magnitude: number("magnitude", MAGNITUDE.possible, "a moment magnitude")?,
            lon,
            lat: section.optional("lat", |key| latitude(key, lon))?,
            depth_km: depth("depth")?,
            rake: number("rake", RAKE.possible, "an angle in degrees")?
                .map(|rake| isoseis_core::internal::geo::wrap_near(rake, 0.0)),
            strike: number("strike", -360.0..=360.0, "an azimuth in degrees")?,
            dip: number("dip", DIP.possible, "an angle in degrees below the horizontal")?,
            length_km: number("length", 0.01..=2000.0, "a length in km")?,
            width_km: number("width", 0.01..=500.0, "a width in km")?,
            top_km: depth("top")?,
            bottom_km: depth("bottom")?,
            rupture: section.optional("rupture", |key| FileSpec::of(key, &section, takes))?,
            trim: section.optional("trim", Key::flag)?.unwrap_or(false),
            min_distance_km: section
                .optional("min_distance", |key| key.length_km(super::hazard::MIN_DISTANCES_KM))?
                .unwrap_or(0.0),
            observations: ObservationsSpec::parse(&section)?,
            sigma: section.or("sigma", true).flag()?,
            percentiles,
            section,
        })
    }
}

/// A compass point or an azimuth.
pub fn direction(key: &Key) -> Result<f64> {
    let typed = key.value().as_str().map_or_else(|| key.value().to_string(), String::from);
    crate::input::attribute::azimuth(&typed).ok_or_else(|| key.wrong("a compass point, such as \"SE\", or an azimuth"))
}
