//! `[site]`: where Vs30 comes from, and what else is known of the ground.

use isoseis_core::internal::params::{GEOLOGIES, ModelInput, OF_GROUND, Param};
use isoseis_core::internal::plausible::{VS30, Z1PT0, Z2PT5};
use isoseis_core::internal::site::borehole::SptRelation;
use isoseis_core::internal::site::slope::SlopeRelation;

use super::file::{FileSpec, Takes, only_with};
use super::import::RESAMPLINGS;
use super::microtremor::{self, MicrotremorSpec};
use super::models::ModelsSpec;
use crate::input::boreholes;
use crate::input::document::{Key, Section};
use crate::input::table::parameters;
use crate::input::table::roles::{self, LAT, LON, SITE_CLASS, SITE_EXTRAS};
use crate::messages::{Result, Warnings, text};

pub struct SiteSpec {
    pub section: Section,
    pub fallback: Option<f64>,
    /// The ground's fields from z1pt0 on, where the job sets them for every site.
    pub extras: [Option<f64>; EXTRAS],
    /// Whether a basin depth that is not given is each model's own for the Vs30, and not one for them all.
    pub basin_by_model: bool,
    /// From a DEM's slope to Vs30.
    pub relation: SlopeRelation,
    /// Whether a site blends the four pixels of a raster of Vs30 that are around it.
    pub bilinear: bool,
    /// From blow counts to velocities.
    pub spt: Option<SptRelation>,
    pub microtremor: Option<MicrotremorSpec>,
    source: Option<Vs30Source>,
}

#[derive(Clone)]
pub enum Vs30Source {
    /// One map for each, and then their mean.
    Uniform(Vec<f64>),
    /// A raster, points or polygons.
    File(Box<FileSpec>),
    /// Two or more of points, which are used together.
    Tables(Vec<FileSpec>),
    /// One tile or more.
    Dem(Vec<FileSpec>),
    /// One table of logs or more.
    Boreholes(Vec<FileSpec>),
}

/// All the ground's fields but Vs30, its logarithm and the period.
pub const EXTRAS: usize = OF_GROUND - 3;
/// The last four of those. Only a few models read them.
pub const RARE: [Param; 4] = [Param::Xvf, Param::Region, Param::Slope, Param::Geology];
pub const DEFAULT_VS30: f64 = 760.0;

impl SiteSpec {
    pub fn parse(key: &Key, models: &ModelsSpec) -> Result<Self> {
        let own = [
            "vs30",
            "field",
            "lookup",
            "dem",
            "relation",
            "fallback",
            "z1pt0",
            "z2pt5",
            "basin",
            "measured",
            "backarc",
            "boreholes",
            "spt",
            "microtremor",
            "resample",
        ];
        let section = key.table(
            &[&own[..], &microtremor::KEYS, &RARE.map(|param| ModelInput::of(param).name), &FileSpec::KEYS[1..]]
                .concat(),
        )?;
        let flag = |key: &Key| key.flag().map(f64::from);
        let extras = [
            section.optional("z1pt0", |key| key.number_in(Z1PT0.possible, "a depth in metres"))?,
            section.optional("z2pt5", |key| key.number_in(Z2PT5.possible, "a depth in km"))?,
            section.optional("measured", flag)?,
            section.optional("backarc", flag)?,
            section.optional("xvf", |key| key.number_in(ModelInput::of(Param::Xvf).possible, "a distance in km"))?,
            section.optional("region", |key| key.count(0..=5))?.map(|number| number as f64),
            section.optional("slope", |key| key.number_in(ModelInput::of(Param::Slope).possible, "a slope in m/m"))?,
            section.optional("geology", |key| {
                key.choice(&std::array::from_fn::<_, 8, _>(|at| (GEOLOGIES[at], at as f64)))
            })?,
        ];
        for (one, other) in [("vs30", "dem"), ("vs30", "boreholes"), ("dem", "boreholes")] {
            section.not_both(one, other)?;
        }
        let roles = [
            &[&LON, &LAT, &roles::VS30, &SITE_CLASS][..],
            &SITE_EXTRAS,
            &RARE.map(|param| &parameters::of(param).role),
        ]
        .concat();
        let takes = Takes { beside: &FileSpec::KEYS[1..], roles: &roles, more: &[] };
        let is_file = |key: &Key| key.value().is_object() || (key.value().is_string() && key.number().is_err());
        let vs30 = |key: &Key| match &key.items()[..] {
            [only] if is_file(only) => FileSpec::of(only, &section, takes).map(|spec| Vs30Source::File(spec.into())),
            [first, ..] if is_file(first) => {
                section.not_both("vs30", "lookup")?;
                FileSpec::list(key, &section, takes).map(Vs30Source::Tables)
            }
            _ => {
                let idle =
                    if section.get("microtremor").is_some() { &["lookup"][..] } else { &["layer", "where", "lookup"] };
                idle.iter().try_for_each(|name| section.not_both("vs30", name))?;
                key.list(velocity).map(Vs30Source::Uniform)
            }
        };
        let is_surveyed = section.get("boreholes").or(section.get("microtremor")).is_some();
        only_with(&section, if is_surveyed { &["lookup"] } else { &["layer", "where", "lookup"] }, "vs30")?;
        only_with(&section, &["resample"], "vs30")?;
        only_with(&section, &["spt"], "boreholes")?;
        only_with(&section, &microtremor::KEYS, "microtremor")?;
        let logs = |key: &Key| FileSpec::list(key, &section, Takes { roles: &boreholes::ROLES, ..takes });
        let logs = section.optional("boreholes", logs)?.map(Vs30Source::Boreholes);
        let dem = section.optional("dem", |key| FileSpec::list(key, &section, takes))?.map(Vs30Source::Dem);
        let source = section.optional("vs30", vs30)?.or(dem).or(logs);
        let beside = if matches!(source, None | Some(Vs30Source::Uniform(_))) { takes.beside } else { &[] };
        let microtremor = section.optional("microtremor", |key| MicrotremorSpec::parse(key, &section, beside))?;
        let basin = section.optional("basin", |key| key.choice(&[("california", false), ("model", true)]))?;
        let basin_by_model = basin.unwrap_or_else(|| models.all().any(|about| about.has_own_basin));
        only_with(&section, &["relation"], "dem")?;
        let relation = section.optional("relation", |key| key.choice(&SlopeRelation::NAMES))?.unwrap_or_default();
        Ok(Self {
            basin_by_model,
            relation,
            fallback: section.optional("fallback", velocity)?,
            spt: section.optional("spt", |key| key.choice(&SptRelation::NAMES))?,
            microtremor,
            bilinear: section.optional("resample", |key| key.choice(&RESAMPLINGS))?.unwrap_or(false),
            extras,
            source,
            section,
        })
    }

    /// The two depths of a basin have different units, which invites a slip.
    pub fn review(&self, models: &ModelsSpec, warnings: &mut Warnings) {
        for (name, depth) in [("ChiouYoungs2008", self.extras[0]), ("CampbellBozorgnia2008", self.extras[1])] {
            if depth.is_none() && self.section.get("basin").is_none() && !self.basin_by_model && models.uses(name) {
                warnings.remark(text!(
                    "where no basin depth is given, {name} takes the usual one of the 2014 models; `basin = \"model\"` under [site] gives it its own",
                    "bila kedalaman cekungan tidak diberikan, {name} memakai nilai lazim model 2014; `basin = \"model\"` pada [site] memberinya nilainya sendiri",
                ));
            }
        }
        if let Some(depth) = self.extras[0].filter(|metres| *metres > 0.0 && *metres < 2.0) {
            warnings.warn(text!(
                "z1pt0 is read as {depth} m, which suits only hard rock; it is in metres, unlike z2pt5",
                "z1pt0 dibaca {depth} m, yang hanya cocok untuk batuan keras; satuannya meter, berbeda dari z2pt5",
            ));
        }
    }

    /// Whether the job says anything of Vs30.
    pub fn is_given(&self) -> bool {
        self.source.is_some()
    }

    pub fn has_boreholes(&self) -> bool {
        matches!(self.source, Some(Vs30Source::Boreholes(_)))
    }

    pub fn source(&self) -> Vs30Source {
        self.source.clone().unwrap_or_else(|| {
            self.section.record("vs30", DEFAULT_VS30);
            Vs30Source::Uniform(vec![DEFAULT_VS30])
        })
    }
}

pub fn velocity(key: &Key) -> Result<f64> {
    key.number_in(VS30.possible, "a Vs30 in m/s")
}
