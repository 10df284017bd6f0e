//! `[hazard]`: probabilistic maps from a source model.

mod by_name;
pub mod disaggregation;
pub mod openquake;
mod periods;
mod sources;

use by_name::ByName;
use disaggregation::DisaggregationSpec;
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::psha::{MaxDistance, Settings, Truncation};
use openquake::ExportSpec;
use periods::return_period;

use super::file::FileSpec;
use crate::input::document::{Key, Section};
use crate::input::openquake::limits::MAGNITUDE_STEPS;
use crate::input::sources::SourceOptions;
use crate::messages::{Error, Result};

const DEFAULT_MAX_KM: f64 = 300.0;
const MOST_QUANTILES: usize = 25;
const MOST_LEVELS: usize = 1000;
pub const MIN_DISTANCES_KM: std::ops::RangeInclusive<f64> = 0.0..=100.0;

pub struct HazardSpec {
    pub section: Section,
    pub sources: Vec<(FileSpec, SourceOptions)>,
    pub magnitude_step: f64,
    /// Years, rising.
    pub return_periods: Vec<f64>,
    pub settings: Settings,
    pub maps: Vec<Explanation>,
    pub curves_by_model: bool,
    pub reporting: Reporting,
    pub min_distance_km: Option<f64>,
    /// The regions whose area and point sources have ruptures of no size.
    pub point_ruptures: Vec<String>,
    max_distance: ByName<MaxDistance>,
    min_magnitude: Option<ByName<f64>>,
    levels: Option<ByName<Vec<f64>>>,
}

/// What is made of the hazard.
#[derive(Clone)]
pub struct Reporting {
    /// Of the logic tree's paths, rising.
    pub quantiles: Vec<f64>,
    /// In which a chance of exceedance is counted.
    pub investigation_years: f64,
    /// Whether the mean is that of the paths' chances, and not that of their rates.
    pub averages_chances: bool,
    /// None for the usual bins, at the return periods.
    pub disaggregation: Option<DisaggregationSpec>,
    /// Where the results are also written in OpenQuake's layout.
    pub openquake: Option<ExportSpec>,
}

impl Reporting {
    fn parse(section: &Section, reach_km: f64) -> Result<Self> {
        let quantile = |key: &Key| key.number_in(0.001..=0.999, "a quantile");
        let mut quantiles = section.optional("quantiles", |key| key.list(quantile))?.unwrap_or_default();
        quantiles.sort_by(f64::total_cmp);
        quantiles.dedup_by(|a, b| *a - *b < 1e-6);
        if quantiles.len() > MOST_QUANTILES {
            let error = Error::input(format!("there are more than {MOST_QUANTILES} quantiles")).remedy("give fewer");
            return Err(section.blame("quantiles", error));
        }
        let disaggregation = section.optional("disaggregation", |key| DisaggregationSpec::parse(key, reach_km))?;
        Ok(Self {
            openquake: section.optional("openquake", |key| ExportSpec::parse(key, disaggregation.as_ref()))?,
            disaggregation,
            quantiles,
            investigation_years: section.or("investigation_time", 50).number_in(1e-4..=1e7, "a number of years")?,
            averages_chances: section.or("mean", "rates").choice(&[("rates", false), ("chances", true)])?,
        })
    }
}

/// A map of what lies behind the hazard.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Explanation {
    Magnitude,
    Distance,
    Source,
}

const KEYS: [&str; 25] = [
    "min_distance",
    "point_ruptures",
    "disaggregation",
    "openquake",
    "quantiles",
    "investigation_time",
    "mean",
    "sources",
    "return_periods",
    "truncation",
    "truncate",
    "max_distance",
    "min_magnitude",
    "levels",
    "exact",
    "maps",
    "curves_by_model",
    "spacing",
    "magnitude_step",
    "defaults",
    "attributes",
    "override",
    "crs",
    "layer",
    "where",
];

impl HazardSpec {
    /// `regions` are those that have models.
    pub fn parse(key: &Key, regions: &[&str]) -> Result<Self> {
        let section = key.table(&KEYS)?;
        let sigmas = section.or("truncation", 3).number_in(0.0..=1000.0, "a number of standard deviations")?;
        let both_sides = section.or("truncate", "both").choice(&[("both", true), ("upper", false)])?;
        let settings = Settings {
            truncation: Truncation::new(sigmas, both_sides),
            spacing_km: section.or("spacing", 1).length_km(0.02..=20.0)?,
            exact: section.or("exact", false).flag()?,
            sites: None,
        };
        let mut return_periods = section.or("return_periods", [475, 2475]).list(return_period)?;
        return_periods.sort_by(f64::total_cmp);
        return_periods.dedup_by(|a, b| a.round() == b.round());
        let magnitude_step =
            section.or("magnitude_step", if sigmas > 0.0 { 0.1 } else { 0.01 }).number_in(MAGNITUDE_STEPS, "a step")?;
        let known: Vec<&str> = isoseis_core::internal::params::TectonicRegion::NAMES
            .iter()
            .map(|(name, _)| *name)
            .chain(regions.iter().copied())
            .collect();
        let region = |name: &str| match known.contains(&name) {
            true => Ok(name.to_owned()),
            false => {
                Err(Error::input(format!("there is no region `{name}`")).remedy(crate::messages::suggest(name, &known)))
            }
        };
        let max_distance = ByName::parse(&section.or("max_distance", DEFAULT_MAX_KM), region, max_distance)?;
        let reach_km = max_distance.0.iter().map(|(_, own)| own.greatest()).fold(0.0, f64::max);
        let min_distance_km = section.optional("min_distance", |key| key.length_km(MIN_DISTANCES_KM))?;
        let point_ruptures = section.optional("point_ruptures", |key| key.list(|item| item.parsed(region)))?;
        let maps = [
            ("magnitude", Explanation::Magnitude),
            ("distance", Explanation::Distance),
            ("source", Explanation::Source),
        ];
        Ok(Self {
            sources: sources::parse(&section, magnitude_step)?,
            maps: section.optional("maps", |key| key.list(|item| item.choice(&maps)))?.unwrap_or_default(),
            curves_by_model: section.or("curves_by_model", false).flag()?,
            reporting: Reporting::parse(&section, reach_km)?,
            min_distance_km: min_distance_km.filter(|km| *km > 0.0),
            point_ruptures: point_ruptures.unwrap_or_default(),
            max_distance,
            min_magnitude: section.optional("min_magnitude", |key| {
                ByName::parse(key, region, |key| key.number_in(0.0..=10.0, "a magnitude"))
            })?,
            levels: section.optional("levels", |key| by_name::levels(key, MOST_LEVELS))?,
            magnitude_step,
            return_periods,
            settings,
            section,
        })
    }

    pub fn max_distance(&self, region: &str) -> MaxDistance {
        self.max_distance.get(region).cloned().unwrap_or_else(|| MaxDistance(vec![(0.0, DEFAULT_MAX_KM)]))
    }

    /// Of any region and magnitude.
    pub fn greatest_distance_km(&self, regions: &[&str]) -> f64 {
        let own = self.max_distance.0.iter().map(|(_, own)| own.greatest());
        own.chain(regions.iter().map(|region| self.max_distance(region).greatest())).fold(0.0, f64::max)
    }

    pub fn min_magnitude(&self, region: &str) -> f64 {
        self.min_magnitude.as_ref().and_then(|least| least.get(region)).copied().unwrap_or(0.0)
    }

    /// Where the curves are given, rising, in the measure's unit.
    pub fn levels(&self, imt: Imt) -> Vec<f64> {
        let given = self.levels.as_ref().and_then(|levels| levels.get(&imt.to_string()));
        // Ten to a decade, rounded as engineers' preferred numbers are.
        let decades = |first: i32| {
            let steps = [1.0, 1.25, 1.6, 2.0, 2.5, 3.15, 4.0, 5.0, 6.3, 8.0];
            (0..=40).filter_map(|i| format!("{}e{}", steps[i % 10], first + i as i32 / 10).parse().ok()).collect()
        };
        given.cloned().unwrap_or_else(|| match imt {
            Imt::Mmi => (4..=48).map(|quarters| f64::from(quarters) / 4.0).collect(),
            Imt::Pgv => decades(-1),
            _ => decades(-3),
        })
    }
}

/// Km, or a list of `[magnitude, km]`.
fn max_distance(key: &Key) -> Result<MaxDistance> {
    let km = |key: &Key| key.length_km(1.0..=3000.0);
    if !key.value().is_array() {
        return Ok(MaxDistance(vec![(0.0, km(key)?)]));
    }
    let form = "km, or a list of two or more [magnitude, km] with the magnitudes rising";
    let pair = |item: &Key| match item.items().as_slice() {
        [mag, distance] => Ok((mag.number_in(0.0..=11.0, "a magnitude")?, distance.length_km(0.0..=3000.0)?)),
        _ => Err(key.wrong(form)),
    };
    let pairs = Some(key.list(pair)?).filter(|pairs| pairs.len() > 1 && pairs.is_sorted_by(|a, b| a.0 <= b.0));
    pairs.map(MaxDistance).ok_or_else(|| key.wrong(form))
}
