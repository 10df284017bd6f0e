//! `[hazard]`: probabilistic maps from a source model.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::psha::{MaxDistance, Settings, Truncation};

use super::file::{FileSpec, Takes};
use crate::input::document::{Key, Section};
use crate::input::openquake::limits::MAGNITUDE_STEPS;
use crate::input::sources::{ATTRIBUTES, SourceOptions};
use crate::input::table::roles::{LAT, LON};
use crate::messages::{Error, Result};

const DEFAULT_MAX_KM: f64 = 300.0;
const MOST_QUANTILES: usize = 25;
/// The attributes of which a source has one.
const ACTIVITIES: [&str; 3] = ["rate", "a", "slip_rate"];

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
}

impl Reporting {
    fn parse(section: &Section) -> Result<Self> {
        let quantile = |key: &Key| key.number_in(0.001..=0.999, "a quantile");
        let mut quantiles = section.optional("quantiles", |key| key.list(quantile))?.unwrap_or_default();
        quantiles.sort_by(f64::total_cmp);
        quantiles.dedup_by(|a, b| *a - *b < 1e-6);
        if quantiles.len() > MOST_QUANTILES {
            let error = Error::input(format!("there are more than {MOST_QUANTILES} quantiles")).remedy("give fewer");
            return Err(section.blame("quantiles", error));
        }
        Ok(Self {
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

/// One value for all, or a table of them with an optional `default`.
struct ByName<T>(Vec<(String, T)>);

impl<T> ByName<T> {
    fn parse(key: &Key, name: impl Fn(&str) -> Result<String>, read: impl Fn(&Key) -> Result<T>) -> Result<Self> {
        let entries = if key.value().is_object() { key.entries()? } else { vec![("default".into(), key.clone())] };
        let entry = |(typed, key): (String, Key)| {
            Ok((if typed == "default" { typed } else { name(&typed).map_err(|error| key.blame(error))? }, read(&key)?))
        };
        entries.into_iter().map(entry).collect::<Result<_>>().map(Self)
    }

    fn get(&self, name: &str) -> Option<&T> {
        [name, "default"].iter().find_map(|name| self.0.iter().rfind(|(own, _)| own == name)).map(|(_, value)| value)
    }
}

const KEYS: [&str; 21] = [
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
        let imt = |name: &str| Ok(name.parse::<Imt>()?.to_string());
        let maps = [
            ("magnitude", Explanation::Magnitude),
            ("distance", Explanation::Distance),
            ("source", Explanation::Source),
        ];
        Ok(Self {
            sources: sources(&section, magnitude_step)?,
            maps: section.optional("maps", |key| key.list(|item| item.choice(&maps)))?.unwrap_or_default(),
            curves_by_model: section.or("curves_by_model", false).flag()?,
            reporting: Reporting::parse(&section)?,
            max_distance: ByName::parse(&section.or("max_distance", DEFAULT_MAX_KM), region, max_distance)?,
            min_magnitude: section.optional("min_magnitude", |key| {
                ByName::parse(key, region, |key| key.number_in(0.0..=10.0, "a magnitude"))
            })?,
            levels: section.optional("levels", |key| ByName::parse(key, imt, levels))?,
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

fn sources(section: &Section, magnitude_step: f64) -> Result<Vec<(FileSpec, SourceOptions)>> {
    let takes = Takes {
        beside: &["crs", "layer", "where"],
        more: &["defaults", "attributes", "override"],
        roles: &[&LON, &LAT],
    };
    let files = FileSpec::list(&section.require("sources", "[\"faults.shp\"]")?, section, takes)?;
    let mut seen = Vec::new();
    let each = |spec: FileSpec| {
        let part = (
            spec.file.canonicalize().unwrap_or(spec.file.clone()),
            spec.options.layer.clone(),
            spec.options.filter.clone(),
        );
        if seen.contains(&part) {
            let error = Error::input(format!("{} is listed twice, which would double its rates", spec.file.display()));
            return Err(spec.blame(error).remedy("remove one"));
        }
        seen.push(part);
        let mut options = SourceOptions { magnitude_step, defaults: Default::default(), renamed: Default::default() };
        // A file's own keys add to the section's, and win over them.
        for (name, key) in ["defaults", "attributes", "override"]
            .iter()
            .flat_map(|name| [(*name, section.get(name)), (*name, spec.get(name))])
        {
            key.iter().try_for_each(|key| key.table(&ATTRIBUTES.map(|names| names[0])).map(drop))?;
            for (attribute, key) in key.map(|key| key.entries()).transpose()?.unwrap_or_default() {
                if name != "defaults" {
                    options
                        .renamed
                        .insert(attribute.clone(), if name == "override" { String::new() } else { key.text()? });
                }
                if name != "attributes" {
                    options.defaults.insert(attribute, (as_typed(&key), key.place()));
                }
            }
        }
        // Else a source's own `rate` would win over the `slip_rate` that is meant for all.
        let overrides = |name: &&str| {
            options.renamed.get(*name).is_some_and(String::is_empty) && options.defaults.contains_key(*name)
        };
        if let Some(kept) = ACTIVITIES.into_iter().find(overrides) {
            options.renamed.extend(ACTIVITIES.map(|name| (name.into(), String::new())));
            options.defaults.retain(|name, _| name == kept || !ACTIVITIES.contains(&name.as_str()));
        }
        Ok((spec, options))
    };
    files.into_iter().map(each).collect()
}

/// Years, or text such as "10% in 50 years", which is rounded to whole years as its layers' names are.
fn return_period(key: &Key) -> Result<f64> {
    let wrong =
        || key.wrong("a number of years from 1 to 10 million, written as 2475, or text such as \"10% in 50 years\"");
    let years = match key.value().as_str() {
        Some(typed) => chance_in_years(typed).ok_or_else(wrong)?.round(),
        None => key.number()?,
    };
    Some(years).filter(|years| (1.0..=1e7).contains(years)).ok_or_else(wrong)
}

fn chance_in_years(typed: &str) -> Option<f64> {
    let typed = typed.to_lowercase().replace(',', ".").replace(char::is_whitespace, "");
    let years = |text: &str| {
        let number = ["years", "year", "yrs", "yr", "y", "tahun"].iter().find_map(|unit| text.strip_suffix(unit));
        number.unwrap_or(text).parse::<f64>().ok()
    };
    let Some((percent, rest)) = typed.split_once('%') else {
        // The mark in `2,475 years` sets off thousands.
        return years(&typed).filter(|_| !typed.contains('.'));
    };
    let span = ["in", "dalam", "/"].iter().find_map(|word| rest.strip_prefix(word))?;
    let percent = percent.parse::<f64>().ok().filter(|percent| *percent > 0.0 && *percent < 100.0)?;
    Some(-years(span)? / (-percent / 100.0).ln_1p())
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

fn levels(key: &Key) -> Result<Vec<f64>> {
    let mut levels = key.list(|level| level.number_in(1e-9..=1e4, "a level of shaking"))?;
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    Some(levels)
        .filter(|levels| levels.len() <= 1000)
        .ok_or_else(|| key.error("there are more than 1000 levels").remedy("give fewer"))
}

/// As it would stand in a layer's attribute.
fn as_typed(key: &Key) -> String {
    let item = |item: &Key| item.value().as_str().map_or_else(|| item.value().to_string(), String::from);
    key.items().iter().map(item).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::chance_in_years;

    #[test]
    fn chances_become_the_usual_return_periods() {
        let years = ["10% in 50 years", "2 % in 50 years", "7% dalam 75 tahun", "2500 years", "10% of 50", "100% in 1"];
        let years = years.map(|typed| chance_in_years(typed).map(f64::round));
        assert_eq!(years, [Some(475.0), Some(2475.0), Some(1033.0), Some(2500.0), None, None]);
        assert_eq!(["2,475 years", "2.500 tahun"].map(chance_in_years), [None, None]);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(128))]
        #[test]
        fn a_return_period_gives_back_its_chance(percent in 0.01..99.0f64, span in 1.0..500.0f64) {
            let years = chance_in_years(&format!("{percent} % in {span} yr")).unwrap();
            prop_assert!((100.0 * (1.0 - (-span / years).exp()) - percent).abs() < 1e-9);
        }
    }
}
