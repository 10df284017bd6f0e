//! `[damage]`: fragility curves applied to the shaking.

use std::collections::BTreeMap;

use isoseis_core::internal::fragility::{Form, PRESETS};

use super::file::{FileSpec, Takes, only_with};
use crate::input::damage::curve_table::{self, Given};
use crate::input::damage::exposure::ROLES;
use crate::input::document::{Key, Section, name};
use crate::messages::{Result, suggest};

pub struct DamageSpec {
    pub section: Section,
    pub curves: CurvesSource,
    /// Whether to average over the shaking's sigma.
    pub sigma: bool,
    pub exposure: Option<FileSpec>,
    /// The zones' names for some that the exposure spells otherwise.
    pub aliases: BTreeMap<String, String>,
}

pub enum CurvesSource {
    Preset(Form),
    File(Box<FileSpec>, Given),
}

impl DamageSpec {
    pub fn parse(key: &Key) -> Result<Self> {
        let table_keys = [&FileSpec::KEYS[1..], &["aliases"]].concat();
        let section =
            key.table(&[&["curves", "measure", "unit", "classes", "sigma", "exposure"], &table_keys[..]].concat())?;
        let exposure = section.optional("exposure", |key| FileSpec::with_file(key, &section, &ROLES))?;
        only_with(&section, &table_keys, "exposure")?;
        let aliases = section.or_empty("aliases").entries()?.into_iter().map(|(from, to)| Ok((from, name(&to)?)));
        let key = section.require("curves", "\"curves.toml\"")?;
        let (typed, presets) = (key.value().as_str().unwrap_or("."), PRESETS.map(|(name, _)| name));
        let given = Given {
            imt: section.optional("measure", |key| key.parsed(str::parse))?,
            unit: section.optional("unit", Key::text)?,
        };
        let file = FileSpec::of(&key, &section, Takes { roles: &curve_table::ROLES, ..Takes::default() });
        let curves = match (key.choice(&PRESETS), file) {
            (Ok(form), _) => CurvesSource::Preset(form),
            (_, Ok(spec)) if spec.file.is_dir() => return Err(key.wrong("a file: add /curves.toml")),
            (_, Ok(spec)) => CurvesSource::File(spec.into(), given),
            (_, Err(error)) if typed.contains(['.', '/', '\\']) => return Err(error),
            _ => {
                return Err(key
                    .wrong("")
                    .remedy(format!("{}, or a file from `isoseis fit`", suggest(typed, &presets))));
            }
        };
        Ok(Self {
            curves,
            sigma: section.or("sigma", false).flag()?,
            exposure,
            aliases: aliases.collect::<Result<_>>()?,
            section,
        })
    }
}
