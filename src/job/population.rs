//! `[population]`: the people who live on the map.

use std::collections::BTreeMap;

use super::file::FileSpec;
use crate::input::document::{Key, name};
use crate::input::population::{self, Population, ROLES};
use crate::input::zones::Zone;
use crate::messages::{Result, Warnings};

pub struct PopulationSpec {
    file: FileSpec,
    /// The zones' names for some that the table spells otherwise.
    aliases: BTreeMap<String, String>,
}

impl PopulationSpec {
    pub fn parse(key: &Key) -> Result<Self> {
        let section = key.table(&[&FileSpec::KEYS[..], &["aliases"]].concat())?;
        let aliases = section.or_empty("aliases").entries()?.into_iter().map(|(from, to)| Ok((from, name(&to)?)));
        let file = FileSpec::with_file(&section.require("file", "\"population.tif\"")?, &section, &ROLES)?;
        Ok(Self { file, aliases: aliases.collect::<Result<_>>()? })
    }

    pub fn read(&self, zones: &[Zone], warnings: &mut Warnings) -> Result<Population> {
        let FileSpec { file, options, .. } = &self.file;
        population::read(file, options, zones, &self.aliases, warnings).map_err(|error| self.file.blame(error))
    }
}
