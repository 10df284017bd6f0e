//! `[zones]`: districts to summarise the maps by.

use super::file::FileSpec;
use crate::input::document::{Key, Section};
use crate::input::table::roles::{LAT, LON};
use crate::input::zones::{Merge, Zone, ZoneOptions, only_polygons, zones};
use crate::messages::{Result, Warnings};

pub struct ZonesSpec {
    section: Section,
    file: FileSpec,
    options: ZoneOptions,
}

impl ZonesSpec {
    pub fn parse(key: &Key) -> Result<Self> {
        let section = key.table(&[&FileSpec::KEYS[..], &["name", "code", "merge"]].concat())?;
        let merge = |key: &Key| match key.value().as_bool() {
            Some(merges) => Ok(if merges { Merge::Always } else { Merge::Never }),
            None => key.text().map(Merge::By).map_err(|_| key.wrong("true, false, or the name of an attribute")),
        };
        let options = ZoneOptions {
            name: section.optional("name", Key::text)?,
            code: section.optional("code", Key::text)?,
            merge: section.optional("merge", merge)?.unwrap_or_default(),
        };
        let file = FileSpec::with_file(&section.require("file", "\"districts.shp\"")?, &section, &[&LON, &LAT])?;
        Ok(Self { section, file, options })
    }

    pub fn read(&self, warnings: &mut Warnings) -> Result<Vec<Zone>> {
        let layer = only_polygons(self.file.read_layer(warnings)?, warnings).map_err(|error| self.file.blame(error))?;
        let zones = zones(&layer, &self.options, warnings).map_err(|error| self.section.blame("name", error))?;
        warnings.account(layer.full_account());
        Ok(zones)
    }
}
