//! The job file as checked types: one file here for each section.

pub mod amplification;
pub mod catalogue;
pub mod crs;
pub mod damage;
pub mod file;
pub mod formula;
pub mod grid;
pub mod ground_failure;
pub mod hazard;
pub mod import;
pub mod inarisk;
pub mod intensity;
pub mod interpolation;
pub mod layers;
pub mod locations;
pub mod microtremor;
pub mod model;
pub mod models;
pub mod observations;
pub mod openquake;
pub mod output;
mod pattern;
pub mod points;
pub mod population;
pub mod scenario;
pub mod schema;
pub mod sheet;
pub mod site;
pub mod survey;
mod weights;
mod zipped;
pub mod zones;

use std::path::Path;
use std::sync::Arc;

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::site::codes::BuildingCode;

use crate::input::document::{self, Document, Key, Section};
use crate::input::openquake::SourceLoader;
use crate::input::unpacked::Unpacked;
use crate::messages::{Error, Place, Result, Warnings, text};

/// The newest job format that this release reads. A job without `format` is of the first.
const FORMAT: usize = 1;
const LARGEST_JOB_BYTES: u64 = 1 << 20;
const SOURCES: [&str; 6] = ["scenario", "catalogue", "hazard", "survey", "points", "import"];
const OTHER_KEYS: [&str; 18] = [
    "format",
    "title",
    "measures",
    "grid",
    "site",
    "models",
    "formulas",
    "interpolation",
    "intensity",
    "amplification",
    "damage",
    "inarisk",
    "ground_failure",
    "layers",
    "zones",
    "population",
    "locations",
    "output",
];

pub struct Job {
    pub document: Arc<Document>,
    pub root: Section,
    pub title: String,
    pub grid: grid::GridSpec,
    pub site: site::SiteSpec,
    pub models: models::ModelsSpec,
    pub interpolation: interpolation::InterpolationSpec,
    pub source: ShakingSpec,
    pub intensity: Option<intensity::IntensitySpec>,
    pub amplification: Option<amplification::AmplificationSpec>,
    pub damage: Option<damage::DamageSpec>,
    pub inarisk: Option<inarisk::InariskSpec>,
    pub ground_failure: Option<ground_failure::GroundFailureSpec>,
    pub layers: Vec<layers::LayerSpec>,
    pub zones: Option<zones::ZonesSpec>,
    pub population: Option<population::PopulationSpec>,
    pub locations: Option<locations::LocationsSpec>,
    pub output: output::OutputSpec,
    pub source_loader: SourceLoader,
    /// The job's own, if it came in one, and then those that it names.
    zips: Vec<Unpacked>,
    name: String,
}

/// Where the shaking comes from.
pub enum ShakingSpec {
    Scenario(Box<scenario::ScenarioSpec>),
    Catalogue(Box<catalogue::CatalogueSpec>),
    Hazard(Box<hazard::HazardSpec>),
    Survey(Box<survey::SurveySpec>),
    Points(Box<points::PointsSpec>),
    Import(Box<import::ImportSpec>),
    /// Only the ground is mapped.
    None,
}

impl Job {
    /// `overrides` are the command line's `--set` arguments.
    pub fn load(path: &Path, overrides: &[String], warnings: &mut Warnings) -> Result<Self> {
        let (zip, inside) = zipped::open(path, warnings)?.unzip();
        let mut zips = Vec::from_iter(zip);
        match Self::read(inside.as_deref().unwrap_or(path), overrides, &mut zips, warnings) {
            Ok(job) => Ok(Self { zips, name: name_of(path), ..job }),
            Err(error) => Err(explained(error, &zips)),
        }
    }

    fn read(path: &Path, overrides: &[String], zips: &mut Vec<Unpacked>, warnings: &mut Warnings) -> Result<Self> {
        let size = std::fs::metadata(path).map_err(|cause| {
            Error::reading(path, cause).remedy("give the path of a job file; `isoseis init scenario` writes one")
        })?;
        if size.len() > LARGEST_JOB_BYTES {
            return Err(Error::input("a job file is at most 1 MB")
                .at(Place::file(path))
                .remedy("give the job, not its data"));
        }
        let text = crate::input::decode::read_text(path, warnings)?;
        let job = match openquake::is_one(path) {
            true => openquake::load(path, &text, overrides, zips, warnings)?,
            false => Self::of_toml(path, &text, overrides, warnings)?,
        };
        job.site.review(&job.models, warnings);
        Ok(job)
    }

    fn of_toml(path: &Path, text: &str, overrides: &[String], warnings: &mut Warnings) -> Result<Self> {
        let mut document = Document::parse(path, text)?;
        for assignment in overrides {
            let before = document.values();
            document.set(assignment)?;
            if assignment.trim_end().ends_with('=') && document.values() == before {
                warnings.warn(text!(
                    "--set {assignment} removes nothing: the job has no such key",
                    "--set {assignment} tidak menghapus apa pun: kunci itu tidak ada dalam pekerjaan",
                ));
            }
        }
        Self::parse(Arc::new(document), warnings)
    }

    fn parse(document: Arc<Document>, warnings: &mut Warnings) -> Result<Self> {
        let format = document.values().get("format").and_then(serde_json::Value::as_u64);
        if let Some(format) = format.filter(|&format| format > FORMAT as u64) {
            return Err(Error::input(format!("the job is of format {format}, and this release reads up to {FORMAT}"))
                .at(document.place(&["format".into()]))
                .remedy("install a newer isoseis"));
        }
        let root = Section::root(document.clone(), &[&OTHER_KEYS[..], &SOURCES].concat())?;
        root.or("format", FORMAT).count(1..=FORMAT)?;
        root.optional("measures", parse_imts)?;
        let formulas = root.optional("formulas", |key| formula::parse(key, warnings))?.unwrap_or_default();
        let models = models::ModelsSpec::parse(&root.or_empty("models"), &formulas, warnings)?;
        let title = document::name(&root.or("title", name_of(&document.path)))?;
        let grid = grid::GridSpec::parse(&root.or_empty("grid"))?;
        let site = site::SiteSpec::parse(&root.or_empty("site"), &models)?;
        Ok(Self {
            title,
            grid,
            interpolation: interpolation::InterpolationSpec::parse(&root.or_empty("interpolation"))?,
            source: ShakingSpec::parse(&root, &models, &site)?,
            site,
            models,
            intensity: root.optional("intensity", intensity::IntensitySpec::parse)?,
            amplification: root.optional("amplification", amplification::AmplificationSpec::parse)?,
            damage: root.optional("damage", damage::DamageSpec::parse)?,
            inarisk: root.optional("inarisk", inarisk::InariskSpec::parse)?,
            ground_failure: root.optional("ground_failure", ground_failure::GroundFailureSpec::parse)?,
            layers: root.optional("layers", layers::parse)?.unwrap_or_default(),
            zones: root.optional("zones", zones::ZonesSpec::parse)?,
            population: root.optional("population", population::PopulationSpec::parse)?,
            locations: root.optional("locations", |key| locations::LocationsSpec::parse(key, &root))?,
            output: output::OutputSpec::parse(&root.or_empty("output"))?,
            source_loader: SourceLoader::default(),
            zips: Vec::new(),
            name: name_of(&document.path),
            document,
            root,
        })
    }

    /// Where the job lists none, PGA and those that its other sections read. `root.get("measures")` tells whether it does.
    pub fn imts(&self) -> Result<Vec<Imt>> {
        let read =
            self.ground_failure.iter().flat_map(|spec| spec.imts()).chain(self.inarisk.iter().map(|spec| spec.from));
        let usual = [Imt::Pga].into_iter().chain(read.filter(|imt| *imt != Imt::Pga));
        parse_imts(&self.root.or("measures", usual.map(|imt| imt.to_string()).collect::<Vec<_>>()))
    }

    /// By which sites are classed.
    pub fn building_code(&self) -> BuildingCode {
        self.amplification.as_ref().map_or(BuildingCode::Sni2019, |spec| spec.code)
    }

    /// False where it is only for its locations.
    pub fn makes_maps(&self) -> bool {
        self.locations.as_ref().is_none_or(|locations| !locations.only)
    }

    pub fn name(&self) -> String {
        self.name.clone()
    }

    /// Whether this file was unpacked from a zip, and so goes when the job does.
    pub fn has_unpacked(&self, path: &Path) -> bool {
        self.zips.iter().any(|zip| path.starts_with(zip.root()))
    }

    /// Has an error name such files as they lie in their zips.
    pub fn explain(&self, error: Error) -> Error {
        explained(error, &self.zips)
    }
}

fn explained(error: Error, zips: &[Unpacked]) -> Error {
    zips.iter().rev().fold(error, |error, zip| zip.explain(error))
}

/// The file's name without its ending.
fn name_of(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    if stem.trim_matches('.').is_empty() { "job".into() } else { stem.into_owned() }
}

fn parse_imts(key: &Key) -> Result<Vec<Imt>> {
    let mut imts = Vec::new();
    for imt in key.list(|item| item.parsed(str::parse::<Imt>))? {
        if !imts.contains(&imt) {
            imts.push(imt);
        }
    }
    Ok(imts)
}

impl ShakingSpec {
    fn parse(root: &Section, models: &models::ModelsSpec, site: &site::SiteSpec) -> Result<Self> {
        let is_surveyed = site.microtremor.is_some() || site.has_boreholes();
        let given: Vec<(&str, Key)> = SOURCES.iter().filter_map(|&name| Some((name, root.get(name)?))).collect();
        let remedy = format!("a job has exactly one of [{}]", SOURCES.join("], ["));
        match given.as_slice() {
            [("scenario", key)] => Ok(Self::Scenario(scenario::ScenarioSpec::parse(key)?.into())),
            [("catalogue", key)] => Ok(Self::Catalogue(catalogue::CatalogueSpec::parse(key)?.into())),
            [("hazard", key)] => Ok(Self::Hazard(hazard::HazardSpec::parse(key, &models.names())?.into())),
            [("survey", key)] => Ok(Self::Survey(survey::SurveySpec::parse(key)?.into())),
            [("points", key)] => Ok(Self::Points(points::PointsSpec::parse(key)?.into())),
            [(_, key)] => Ok(Self::Import(import::ImportSpec::parse(key, root.get("amplification").is_some())?.into())),
            [] if is_surveyed && root.get("models").is_none() => Ok(Self::None),
            [] => Err(root.error("the job does not say where the shaking comes from").remedy(remedy)),
            [(one, _), (other, key), ..] => {
                Err(key.error(format!("the job has both [{one}] and [{other}]")).remedy(remedy))
            }
        }
    }
}
