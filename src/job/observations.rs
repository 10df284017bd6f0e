//! The keys of `[scenario]` that condition it on observations.

use std::ops::RangeInclusive;

use isoseis_core::internal::imt::Imt;

use super::file::{FileSpec, Takes, only_with};
use crate::input::document::{Key, Section};
use crate::input::shakemap::observations::{LN_G, ROLES};
use crate::messages::Result;

pub const OBSERVATION_KM: RangeInclusive<f64> = 0.001..=20_000.0;

pub struct ObservationsSpec {
    pub table: FileSpec,
    /// Of a table's accelerations.
    pub unit: Option<&'static str>,
    pub drop_outliers: bool,
    /// Standard deviations from the event's bias, beyond which an observation is an outlier.
    pub outlier_sigmas: f64,
    /// Whether each model is conditioned by itself, on every observation. Otherwise their mixture is, and what is wild or
    /// beyond their range has no say in the bias.
    pub is_plain: bool,
    /// Whether Vs30 is alike over tens of km, so that residuals at short periods are too.
    pub vs30_clustering: bool,
    /// Those further from the rupture are left out.
    pub max_distance_km: Option<f64>,
}

impl ObservationsSpec {
    pub fn keys() -> Vec<&'static str> {
        let method = ["conditioning", "vs30_clustering", "max_observation_distance"];
        [&["observations", "unit", "outliers", "outlier_sigmas"], &method[..], &FileSpec::KEYS[3..]].concat()
    }

    /// None where the section has no `observations`.
    pub fn parse(section: &Section) -> Result<Option<Self>> {
        only_with(section, &Self::keys(), "observations")?;
        let Some(key) = section.get("observations") else { return Ok(None) };
        // Beside a rupture, `layer` and `where` are that file's.
        let beside = &FileSpec::KEYS[if section.get("rupture").is_some() { 3 } else { 1 }..];
        let units = Imt::Pga.units().iter().map(|(name, _)| *name).chain([LN_G]);
        let units: Vec<_> = units.map(|name| (name, name)).collect();
        let drop_outliers = section.or("outliers", "keep").choice(&[("keep", false), ("drop", true)])?;
        let is_plain = section.optional("conditioning", |key| key.choice(&[("screened", false), ("plain", true)]))?;
        if drop_outliers && is_plain == Some(true) {
            let error = section.or_empty("conditioning").error("plain conditioning drops no outliers");
            return Err(error.remedy("remove `conditioning` or `outliers`"));
        }
        Ok(Some(Self {
            table: FileSpec::of(&key, section, Takes { beside, roles: &ROLES, more: &[] })?,
            unit: section.optional("unit", |key| key.choice(&units))?,
            drop_outliers,
            is_plain: is_plain.unwrap_or(false),
            vs30_clustering: section.optional("vs30_clustering", Key::flag)?.unwrap_or(false),
            max_distance_km: section.optional("max_observation_distance", |key| key.length_km(OBSERVATION_KM))?,
            outlier_sigmas: section.or("outlier_sigmas", 3).number_in(1.0..=10.0, "a number of standard deviations")?,
        }))
    }
}
