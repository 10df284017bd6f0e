//! `[locations]`: the user's own points.

use isoseis_core::internal::geo::LonLat;

use super::file::FileSpec;
use crate::input::document::{Key, Section};
use crate::input::locations::Locations;
use crate::input::table::roles;
use crate::messages::{Result, Warnings};

pub struct LocationsSpec {
    pub list: List,
    /// Whether the job is for these alone, and makes no maps.
    pub only: bool,
}

pub enum List {
    Table(Box<FileSpec>),
    Points(Vec<LonLat>),
}

impl LocationsSpec {
    pub fn parse(key: &Key, job: &Section) -> Result<Self> {
        let section = key.table(&[&FileSpec::KEYS[..], &["points", "only"]].concat())?;
        ["file", "layer", "where"].iter().try_for_each(|name| section.not_both(name, "points"))?;
        let only = section.optional("only", Key::flag)?.unwrap_or(false);
        let mut mapped =
            ["catalogue", "survey", "points", "import", "amplification", "damage", "zones", "population"].into_iter();
        if let Some(key) = mapped.find_map(|name| job.get(name)).filter(|_| only) {
            let error = key.error(format!("[{}] needs a map, but the job is only for its locations", key.name()));
            return Err(section.blame("only", error).remedy("remove `only`; for a job.ini, --set grid.cell=0.05"));
        }
        let roles = [&roles::LON, &roles::LAT, &roles::NAME, &roles::VS30, &roles::SITE_CLASS];
        let list = match section.optional("points", super::grid::places)? {
            Some(places) => List::Points(places),
            None => List::Table(FileSpec::parse(&section, &roles)?.into()),
        };
        Ok(Self { list, only })
    }

    pub fn read(&self, needs_vs30: bool, warnings: &mut Warnings) -> Result<Locations> {
        match &self.list {
            List::Table(spec) => spec
                .read(warnings)
                .and_then(|table| Locations::of(table, needs_vs30, warnings))
                .inspect(|locations| locations.table.give_account(warnings))
                .map_err(|error| spec.blame(error)),
            List::Points(places) => Locations::at(places, warnings),
        }
    }
}
