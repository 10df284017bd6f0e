//! The keys of `[scenario]` that condition it on observations.

use isoseis_core::internal::imt::Imt;

use super::file::{FileSpec, Takes, only_with};
use crate::input::document::Section;
use crate::input::shakemap::observations::{LN_G, ROLES};
use crate::messages::Result;

pub struct ObservationsSpec {
    pub table: FileSpec,
    /// Of a table's accelerations.
    pub unit: Option<&'static str>,
    pub drop_outliers: bool,
    /// Standard deviations from the event's bias, beyond which an observation is an outlier.
    pub outlier_sigmas: f64,
}

impl ObservationsSpec {
    pub fn keys() -> Vec<&'static str> {
        [&["observations", "unit", "outliers", "outlier_sigmas"], &FileSpec::KEYS[3..]].concat()
    }

    /// None where the section has no `observations`.
    pub fn parse(section: &Section) -> Result<Option<Self>> {
        only_with(section, &Self::keys(), "observations")?;
        let Some(key) = section.get("observations") else { return Ok(None) };
        // Beside a rupture, `layer` and `where` are that file's.
        let beside = &FileSpec::KEYS[if section.get("rupture").is_some() { 3 } else { 1 }..];
        let units = Imt::Pga.units().iter().map(|(name, _)| *name).chain([LN_G]);
        let units: Vec<_> = units.map(|name| (name, name)).collect();
        Ok(Some(Self {
            table: FileSpec::of(&key, section, Takes { beside, roles: &ROLES, more: &[] })?,
            unit: section.optional("unit", |key| key.choice(&units))?,
            drop_outliers: section.or("outliers", "keep").choice(&[("keep", false), ("drop", true)])?,
            outlier_sigmas: section.or("outlier_sigmas", 3).number_in(1.0..=10.0, "a number of standard deviations")?,
        }))
    }
}
