//! `[locations]`: the user's own points.

use isoseis_core::internal::geo::LonLat;

use super::file::{FileSpec, Takes};
use crate::input::document::{Key, Section};
use crate::input::locations::Locations;
use crate::input::table::roles;
use crate::messages::{Result, Warnings, text};

pub struct LocationsSpec {
    pub list: List,
    /// Whether the job is for these alone, and makes no maps.
    pub only: bool,
    /// One that has no Vs30 of its own is given once for each of these.
    vs30s: Vec<f64>,
}

pub enum List {
    Tables(Vec<FileSpec>),
    Points(Vec<LonLat>),
}

impl LocationsSpec {
    pub fn parse(key: &Key, job: &Section) -> Result<Self> {
        let section = key.table(&[&FileSpec::KEYS[..], &["points", "only", "vs30"]].concat())?;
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
            None => {
                let takes = Takes { beside: &FileSpec::KEYS[1..], roles: &roles, more: &[] };
                List::Tables(FileSpec::list(&section.require("file", "\"table.csv\"")?, &section, takes)?)
            }
        };
        let vs30s = section.optional("vs30", |key| key.list(super::site::velocity))?.unwrap_or_default();
        Ok(Self { list, only, vs30s })
    }

    pub fn read(&self, needs_vs30: bool, warnings: &mut Warnings) -> Result<Locations> {
        let mut read = |spec: &FileSpec| {
            spec.read(warnings)
                .and_then(|table| Locations::of(table, needs_vs30, warnings))
                .inspect(|locations| locations.table.give_account(warnings))
                .map_err(|error| spec.blame(error))
        };
        let locations = match &self.list {
            List::Tables(specs) => Locations::joined(specs.iter().map(&mut read).collect::<Result<_>>()?)?,
            List::Points(places) => Locations::at(places, warnings)?,
        };
        match (self.vs30s.is_empty(), needs_vs30) {
            (true, _) => Ok(locations),
            (false, true) => locations.on_soils(&self.vs30s),
            (false, false) => {
                warnings.warn(text!(
                    "`vs30` under [locations] has no effect on this job",
                    "`vs30` pada [locations] tidak berpengaruh pada pekerjaan ini",
                ));
                Ok(locations)
            }
        }
    }
}
