//! `[models]`: the weighted ground-motion models of each tectonic region.

use std::collections::BTreeMap;
use std::sync::Arc;

use isoseis_core::internal::gmm::{self, Gmm, GmmBranch, GmmLogicTree, TO_GEOMETRIC_MEAN, WEIGHT_TOLERANCE};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::{Param, TectonicRegion};

use serde_json::Value;

use super::model;
use crate::input::document::{Key, Section};
use crate::loops::gather;
use crate::messages::{Result, Warnings, significant, text};

type Weighted = Vec<(Arc<dyn Gmm>, f64)>;

pub struct ModelsSpec {
    section: Section,
    regions: BTreeMap<String, Weighted>,
    to_geometric_mean: bool,
}

impl ModelsSpec {
    pub fn parse(key: &Key, formulas: &[Arc<dyn Gmm>], warnings: &mut Warnings) -> Result<Self> {
        let section = key.table(&["crust", "interface", "slab", "other", TO_GEOMETRIC_MEAN])?;
        let usual = TectonicRegion::NAMES.iter().filter_map(|(name, _)| Some((name.to_string(), section.get(name)?)));
        let named = section.optional("other", Key::entries)?.unwrap_or_default().into_iter().chain(usual);
        let regions = named.map(|(name, key)| Ok((name, weighted(&key, formulas, warnings)?)));
        let regions = gather(regions.collect::<Result<Vec<_>>>()?);
        let to_geometric_mean = section.optional(TO_GEOMETRIC_MEAN, Key::flag)?.unwrap_or(false);
        Ok(Self { section, regions, to_geometric_mean })
    }

    /// Of every region.
    pub fn all(&self) -> impl Iterator<Item = &gmm::Description> {
        self.regions.values().flatten().map(|(model, _)| model.description())
    }

    /// Those of one region, whatever measures they have.
    pub fn of(&self, region: &str, warnings: &mut Warnings) -> Weighted {
        let mut converted = |model: &Arc<dyn Gmm>| {
            gmm::to_geometric_mean(model.clone()).unwrap_or_else(|_| {
                let name = &model.description().name;
                warnings.warn(text!(
                    "the component of {name} cannot be converted to the geometric mean, and is used as it is",
                    "komponen {name} tidak dapat diubah menjadi rata-rata geometrik, dan dipakai apa adanya",
                ));
                model.clone()
            })
        };
        let own = self.regions.get(region).into_iter().flatten();
        own.map(|(model, weight)| (if self.to_geometric_mean { converted(model) } else { model.clone() }, *weight))
            .collect()
    }

    pub fn has(&self, region: TectonicRegion) -> bool {
        self.regions.contains_key(region.name())
    }

    pub fn uses(&self, model: &str) -> bool {
        self.all().any(|about| about.name == model)
    }

    /// The regions that have models.
    pub fn names(&self) -> Vec<&str> {
        self.regions.keys().map(String::as_str).collect()
    }

    /// Fails if the region has no model or one lacks a measure. Warns of a model from another region.
    pub fn logic_tree(&self, region: TectonicRegion, imts: &[Imt], warnings: &mut Warnings) -> Result<GmmLogicTree> {
        self.ready(region.name(), self.of(region.name(), warnings), imts, warnings)
    }

    /// As [`Self::logic_tree`], also for a region of `[models.other]`. A mixture becomes a branch for each of its parts.
    pub fn for_hazard(&self, name: &str, imts: &[Imt], warnings: &mut Warnings) -> Result<GmmLogicTree> {
        let mut weighted = Vec::new();
        for (model, weight) in self.of(name, warnings) {
            weighted.extend(gmm::parts(model)?.into_iter().map(|(model, share)| (model, weight * share)));
        }
        self.ready(name, weighted, imts, warnings)
    }

    fn ready(&self, name: &str, weighted: Weighted, imts: &[Imt], warnings: &mut Warnings) -> Result<GmmLogicTree> {
        let region = TectonicRegion::named(name);
        let suits = |about: &gmm::Description| region.is_none_or(|region| about.regions.contains(&region));
        if weighted.is_empty() {
            let example = match region {
                Some(TectonicRegion::Interface) => "ParkerEtAl2020SInter",
                Some(TectonicRegion::Slab) => "ParkerEtAl2020SSlab",
                _ => "BooreEtAl2014",
            };
            return Err(self.section.error(format!("[models] names no model for the region `{name}`")).remedy(
                format!("under [models], add a line such as {name} = \"{example}\"; `isoseis models` lists the others"),
            ));
        }
        let mut branches = Vec::new();
        for (model, weight) in &weighted {
            let about = model.description();
            super::model::warn_of_cautions(about, warnings);
            if !suits(about) {
                let model = &about.name;
                let made_for = about.regions.iter().map(|region| region.name()).collect::<Vec<_>>().join(", ");
                warnings.warn(text!(
                    "{model} was made for the tectonic region {made_for}, but is used for {name}",
                    "{model} dibuat untuk wilayah tektonik {made_for}, tetapi dipakai untuk {name}",
                ));
            }
            if !about.needs.contains(&Param::Vs30) && !about.needs.contains(&Param::Slope) {
                let model = &about.name;
                warnings.remark(text!(
                    "{model} has no term for the soil, so Vs30 does not change what it predicts",
                    "{model} tidak memiliki suku untuk tanah, sehingga Vs30 tidak mengubah prediksinya",
                ));
            }
            let predictors = imts.iter().map(|&imt| super::model::predictor(&**model, imt)).collect::<Result<_>>();
            let predictors = predictors.map_err(|error| self.section.blame(name, error))?;
            branches.push(GmmBranch { model: model.clone(), weights: vec![*weight; imts.len()], predictors });
        }
        Ok(GmmLogicTree { name: name.into(), branches })
    }
}

/// A name, a table of weights, or a list of names or of tables with a `name`, a `weight` and the model's arguments.
fn weighted(key: &Key, formulas: &[Arc<dyn Gmm>], warnings: &mut Warnings) -> Result<Weighted> {
    let mut build = |name: &str, arguments: &[_], key: &Key| {
        model::build((name, arguments), formulas, &|typed| key.file_named(typed), warnings)
            .map_err(|error| key.blame(error))
    };
    let share = |key: &Key| key.number_in(0.0..=1.0, "a weight");
    let mut given = Vec::new();
    if key.value().is_object() && key.value().get("name").is_none_or(Value::is_number) {
        for (name, weight) in key.entries()? {
            given.push((build(&name, &[], &weight)?, Some(share(&weight)?)));
        }
    } else {
        given = key.list(|item| {
            let Ok(entries) = item.entries() else { return Ok((build(&item.text()?, &[], item)?, None)) };
            let of = |wanted: &str| entries.iter().find(|(name, _)| name == wanted).map(|(_, key)| key);
            let lacking = || item.error("a model has no `name`").remedy("write { name = \"...\", weight = 0.5 }");
            let name = of("name").ok_or_else(lacking)?.text()?;
            Ok((build(&name, &model::arguments(item.value()), item)?, of("weight").map(share).transpose()?))
        })?;
    }
    let (count, sum) =
        (given.iter().filter_map(|own| own.1).count(), given.iter().filter_map(|own| own.1).sum::<f64>());
    if count > 0 && count < given.len() {
        return Err(key
            .error(format!("only some models of `{}` have a weight", key.name()))
            .remedy("give each a `weight`, or none for equal weights"));
    }
    if count == given.len() && (sum - 1.0).abs() > WEIGHT_TOLERANCE {
        return Err(key
            .error(format!("the weights of `{}` add up to {}, not to 1", key.name(), significant(sum, 4)))
            .remedy("mend the weights, or list the names in [ ] for equal weights"));
    }
    let sum = if count == 0 { given.len() as f64 } else { sum };
    let weighted = given.into_iter().map(|(model, weight)| (model, weight.unwrap_or(1.0) / sum));
    Ok(weighted.filter(|(_, weight)| *weight > 0.0).collect())
}
