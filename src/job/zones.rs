//! `[zones]`: districts to summarise the maps by.

use std::path::PathBuf;

use crate::input::decode::encoding_named;
use crate::input::document::{Key, Section};
use crate::input::vector::LayerOptions;
use crate::input::zones::{Zone, read_polygons, zones};
use crate::messages::{Result, Warnings};

pub struct ZonesSpec {
    section: Section,
    file: PathBuf,
    /// The attribute that names a zone.
    name: Option<String>,
    options: LayerOptions,
}

impl ZonesSpec {
    pub fn parse(key: &Key) -> Result<Self> {
        let section = key.table(&["file", "name", "crs", "encoding"])?;
        Ok(Self {
            file: section.require("file", "\"districts.shp\"")?.file()?,
            name: section.optional("name", Key::text)?,
            options: LayerOptions {
                crs: section.optional("crs", super::grid::parse_crs)?,
                encoding: section.optional("encoding", |key| key.parsed(encoding_named))?,
            },
            section,
        })
    }

    pub fn read(&self, warnings: &mut Warnings) -> Result<Vec<Zone>> {
        let layer =
            read_polygons(&self.file, &self.options, warnings).map_err(|error| self.section.blame("file", error))?;
        let zones = zones(&layer, self.name.as_deref(), warnings).map_err(|error| self.section.blame("name", error))?;
        warnings.account(layer.full_account());
        Ok(zones)
    }
}
