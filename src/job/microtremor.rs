//! `microtremor` under `[site]`, with the keys that go with it.

use isoseis_core::internal::plausible::{VS, VS30};
use isoseis_core::internal::site::microtremor::{Thickness, USUAL_BEDROCK_VS};

use super::file::{FileSpec, Takes};
use crate::input::document::{Key, Section};
use crate::input::microtremor::ROLES;
use crate::messages::Result;

pub const KEYS: [&str; 2] = ["thickness", "bedrock_vs"];
pub const SEDIMENTS: [(&str, Sediment); 3] = [
    (Thickness::NAMES[0].0, Sediment::Relation(Thickness::NAMES[0].1)),
    (Thickness::NAMES[1].0, Sediment::Relation(Thickness::NAMES[1].1)),
    ("vs30", Sediment::Vs30),
];
pub const FACTORS: std::ops::RangeInclusive<f64> = 5.0..=1000.0;
pub const EXPONENTS: std::ops::RangeInclusive<f64> = -3.0..=-0.3;

/// What gives the sediment's thickness.
#[derive(Clone, Copy, PartialEq)]
pub enum Sediment {
    Relation(Thickness),
    /// A quarter of a wave's length at the site's Vs30.
    Vs30,
}

pub struct MicrotremorSpec {
    pub file: FileSpec,
    /// None leaves it to the table.
    pub sediment: Option<Sediment>,
    pub bedrock_vs: f64,
}

impl MicrotremorSpec {
    /// `beside` are the section's keys for reading a file, unless they are another file's.
    pub fn parse(key: &Key, section: &Section, beside: &[&'static str]) -> Result<Self> {
        Ok(Self {
            file: FileSpec::of(key, section, Takes { beside, roles: &ROLES, more: &[] })?,
            sediment: section.optional("thickness", sediment)?,
            bedrock_vs: section.or("bedrock_vs", USUAL_BEDROCK_VS).number_in(VS30.possible, "a velocity in m/s")?,
        })
    }
}

fn sediment(key: &Key) -> Result<Sediment> {
    if !key.value().is_object() {
        return key.choice(&SEDIMENTS);
    }
    let section = key.table(&["vs", "a", "b"])?;
    ["a", "b"].iter().try_for_each(|name| section.not_both("vs", name))?;
    Ok(Sediment::Relation(match section.get("vs") {
        Some(vs) => Thickness::of_velocity(vs.number_in(VS.possible, "a velocity in m/s")?),
        None => Thickness {
            a: section.require("a", "96")?.number_in(FACTORS, "the metres at 1 Hz")?,
            b: section.require("b", "-1.388")?.number_in(EXPONENTS, "an exponent")?,
        },
    }))
}
