//! `[ground_failure]`: the models, and what the job says of the ground that they read.

use isoseis_core::internal::ground_failure::liquefaction::Model;
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::plausible::MAGNITUDE;

use super::file::{FileSpec, Takes};
use crate::input::condition::Condition;
use crate::input::document::{Key, Section};
use crate::input::table::roles::{LAT, LON};
use crate::messages::Result;

#[derive(Clone, Copy, PartialEq)]
pub enum Landslide {
    Jessee2018,
    Jibson2007,
}

pub const LANDSLIDES: [(&str, Landslide); 2] =
    [("jessee2018", Landslide::Jessee2018), ("jibson2007", Landslide::Jibson2007)];

pub struct GroundFailureSpec {
    pub section: Section,
    pub liquefaction: Option<Model>,
    pub landslide: Option<Landslide>,
    /// For shaking that has none of its own.
    pub magnitude: Option<f64>,
    pub given: Vec<(Condition, Given)>,
}

pub enum Given {
    Everywhere(f64),
    File(Box<FileSpec>),
}

impl GroundFailureSpec {
    pub fn parse(key: &Key) -> Result<Self> {
        let section = key
            .table(&[&["liquefaction", "landslide", "magnitude"][..], &Condition::ALL.map(Condition::key)].concat())?;
        let mut given = Vec::new();
        for condition in Condition::ALL {
            given.extend(
                section.optional(condition.key(), |key| Ok((condition, Given::parse(key, condition, &section)?)))?,
            );
        }
        let spec = Self {
            liquefaction: section.optional("liquefaction", |key| key.choice(&Model::NAMES))?,
            landslide: section.optional("landslide", |key| key.choice(&LANDSLIDES))?,
            magnitude: section.optional("magnitude", |key| key.number_in(MAGNITUDE.possible, "a moment magnitude"))?,
            given,
            section,
        };
        match (spec.liquefaction, spec.landslide) {
            (None, None) => Err(spec
                .section
                .error("[ground_failure] names no model")
                .remedy("add liquefaction = \"zhu2017\", landslide = \"jessee2018\", or both")),
            _ => Ok(spec),
        }
    }

    /// Those that its models read.
    pub fn imts(&self) -> Vec<Imt> {
        let is_2017 = self.liquefaction.is_some_and(|model| model != Model::Zhu2015);
        let pga = self.liquefaction.is_some() || self.landslide == Some(Landslide::Jibson2007);
        let pgv = is_2017 || self.landslide == Some(Landslide::Jessee2018);
        [(Imt::Pga, pga), (Imt::Pgv, pgv)].into_iter().filter(|own| own.1).map(|own| own.0).collect()
    }
}

impl Given {
    fn parse(key: &Key, condition: Condition, section: &Section) -> Result<Self> {
        let class = key.value().as_str().and_then(|typed| condition.of_class(typed));
        match (class, key.number()) {
            (Some(value), _) => Ok(Self::Everywhere(value)),
            (None, Ok(typed)) => {
                let value = condition.of_number(typed);
                value.map(Self::Everywhere).ok_or_else(|| key.wrong(&condition.possible().en))
            }
            (None, Err(no_number)) => {
                let takes = Takes { beside: &[], more: &["field", "unit", "lookup"], roles: &[&LON, &LAT] };
                // Some words were meant as a value, and not as a file's name.
                let blame = |no_file| match key.value().as_str() {
                    Some(typed) if is_amount(typed) => no_number,
                    Some(typed) if condition.is_classed() && !typed.contains('.') => {
                        key.wrong(&condition.possible().en)
                    }
                    _ => no_file,
                };
                Ok(Self::File(FileSpec::of(key, section, takes).map_err(blame)?.into()))
            }
        }
    }
}

/// Such as `2,5` or `2.5 m`, but not `2020 wells.csv`.
fn is_amount(typed: &str) -> bool {
    let is_word = |own: &str| own.starts_with(char::is_alphabetic);
    !typed.split_whitespace().next().is_some_and(|own| own.contains(char::is_alphabetic))
        && !typed.split('.').skip(1).any(is_word)
}
