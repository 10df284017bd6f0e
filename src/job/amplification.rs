//! `[amplification]`: from rock to the surface.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::site::codes::BuildingCode;

use crate::input::document::{Key, Section};
use crate::input::fields::stem;
use crate::messages::Result;

pub struct AmplificationSpec {
    pub section: Section,
    pub code: BuildingCode,
    pub rock_vs30: f64,
}

impl AmplificationSpec {
    pub fn parse(key: &Key) -> Result<Self> {
        let section = key.table(&["code", "rock_vs30"])?;
        Ok(Self {
            code: section.or("code", "sni-1726-2019").choice(&BuildingCode::NAMES)?,
            rock_vs30: section.or("rock_vs30", 760).number_in(400.0..=3500.0, "the Vs30 of rock in m/s")?,
            section,
        })
    }
}

/// The measure that the codes call `Ss` or `S1`.
pub fn design_map(name: &str) -> Option<Imt> {
    [("ss", Imt::Sa(0.2)), ("s1", Imt::Sa(1.0))].into_iter().find(|(own, _)| *own == stem(name)).map(|(_, imt)| imt)
}
