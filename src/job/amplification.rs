//! `[amplification]`: from rock to the surface.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::site::codes::BuildingCode;

use super::file::only_with;
use crate::input::document::{Key, Section};
use crate::input::fields::stem;
use crate::messages::{Error, Result};

pub struct AmplificationSpec {
    pub section: Section,
    pub code: BuildingCode,
    pub rock_vs30: f64,
    /// Of the fragility, where the design values are risk-targeted.
    pub beta: Option<f64>,
    /// Whether the design category is for risk category IV.
    pub is_essential: bool,
}

/// The codes' names for their maps on rock.
pub const DESIGN_MAPS: [(&str, Imt); 2] = [("ss", Imt::Sa(0.2)), ("s1", Imt::Sa(1.0))];
pub const RISK_CATEGORIES: [(&str, bool); 4] = [("I", false), ("II", false), ("III", false), ("IV", true)];
pub const BETAS: std::ops::RangeInclusive<f64> = 0.4..=1.0;

impl AmplificationSpec {
    pub fn parse(key: &Key) -> Result<Self> {
        let section = key.table(&["code", "rock_vs30", "risk_targeted", "beta", "risk_category"])?;
        let code = section.or("code", "sni-1726-2019").choice(&BuildingCode::NAMES)?;
        let (mut beta, mut is_essential) = (None, false);
        if section.optional("risk_targeted", Key::flag)? == Some(true) {
            let usual = code.beta().ok_or_else(|| {
                let error = Error::input(format!("the risk-targeted values of {} are not built in", code.title()));
                section.blame("code", error).remedy("choose sni-1726-2019 or asce-7-16")
            })?;
            beta = Some(section.or("beta", usual).number_in(BETAS, "the fragility's standard deviation")?);
            is_essential = section.or("risk_category", "II").choice(&RISK_CATEGORIES)?;
        } else {
            only_with(&section, &["beta", "risk_category"], "risk_targeted")?;
        }
        Ok(Self {
            code,
            beta,
            is_essential,
            rock_vs30: section.or("rock_vs30", 760).number_in(400.0..=3500.0, "the Vs30 of rock in m/s")?,
            section,
        })
    }
}

/// The measure that the codes call `Ss` or `S1`.
pub fn design_map(name: &str) -> Option<Imt> {
    DESIGN_MAPS.into_iter().find(|(own, _)| *own == stem(name)).map(|(_, imt)| imt)
}
