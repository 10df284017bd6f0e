//! `[catalogue]`: which earthquakes, and how they are modelled.

use isoseis_core::internal::geo::wrap_near;
use isoseis_core::internal::params::TectonicRegion;
use isoseis_core::internal::plausible::FOCAL_DEPTH;
use isoseis_core::internal::plausible::RAKE;
use isoseis_core::internal::seismicity::magnitude::{Conversion, Scale};

use super::file::{FileSpec, Takes};
use crate::input::catalogue::{CatalogueFile, OutOfRange, ROLES, Selection, first_moment, last_moment};
use crate::input::document::{Key, Section, name};
use crate::messages::{Error, Result};

const KEYS: [&str; 14] = [
    "from",
    "to",
    "min_magnitude",
    "max_distance",
    "max_depth",
    "depth_unit",
    "conversion",
    "default_type",
    "out_of_range",
    "shallow",
    "slab_depth",
    "rake",
    "compute_cell",
    "exact",
];

pub struct CatalogueSpec {
    pub section: Section,
    pub files: Vec<CatalogueFile>,
    pub selection: Selection,
    pub max_distance_km: f64,
    /// Where these two are absent, `[models]` decides.
    pub shallow: Option<TectonicRegion>,
    pub slab_depth_km: Option<f64>,
    pub rake: f64,
    /// Whether to evaluate every event at every cell within its reach.
    pub exact: bool,
}

impl CatalogueSpec {
    pub fn parse(key: &Key) -> Result<Self> {
        let section = key.table(&[&FileSpec::KEYS[..], &KEYS].concat())?;
        let moment = |key: &Key, read: fn(&str) -> Result<_>| read(&name(key)?).map_err(|error| key.blame(error));
        let scale = |key: &Key| Scale::from_label(&key.text()?).map_or_else(|| key.choice(&Scale::NAMES), Ok);
        let selection = Selection {
            from: section.optional("from", |key| moment(key, first_moment))?,
            to: section.optional("to", |key| moment(key, last_moment))?,
            min_magnitude: section.optional("min_magnitude", |key| key.number_in(-3.0..=10.0, "a magnitude"))?,
            max_depth_km: section.optional("max_depth", |key| key.length_km(1.0..=1000.0))?,
            conversion: section.or("conversion", Conversion::default().name()).choice(&Conversion::NAMES)?,
            default_type: section.optional("default_type", scale)?,
            out_of_range: section.or("out_of_range", "convert").choice(&OutOfRange::NAMES)?,
            needs_times: false,
        };
        if selection.from.zip(selection.to).is_some_and(|(from, to)| from > to) {
            return Err(section.blame("to", Error::input("`to` is before `from`")).remedy("exchange them"));
        }
        let beside = [&FileSpec::KEYS[1..], &["depth_unit"]].concat();
        let takes = Takes { beside: &beside, more: &["depth_unit"], roles: &ROLES };
        let file = |spec: FileSpec| {
            let depth_factor = spec.optional("depth_unit", |key| key.choice(FOCAL_DEPTH.units))?;
            Ok(CatalogueFile { path: spec.file, options: spec.options, depth_factor })
        };
        let files = FileSpec::list(&section.require("file", "\"events.csv\"")?, &section, takes)?;
        Ok(Self {
            files: files.into_iter().map(file).collect::<Result<_>>()?,
            selection,
            max_distance_km: section.or("max_distance", 300).length_km(1.0..=3000.0)?,
            shallow: section.optional("shallow", |key| key.choice(&TectonicRegion::NAMES[..2]))?,
            slab_depth_km: section.optional("slab_depth", |key| key.length_km(0.0..=1000.0))?,
            rake: wrap_near(section.or("rake", 0).number_in(RAKE.possible, "an angle in degrees")?, 0.0),
            exact: section.or("exact", false).flag()?,
            section,
        })
    }
}
