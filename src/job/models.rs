//! `[models]`: the weighted ground-motion models of each tectonic region.

use std::collections::BTreeMap;
use std::sync::Arc;

use isoseis_core::internal::gmm::{self, Gmm, GmmBranch, GmmLogicTree, TO_GEOMETRIC_MEAN};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::{Param, TectonicRegion};

use super::weights::{Weighted, weighted};
use crate::input::document::{Key, Section};
use crate::loops::gather;
use crate::messages::{Result, Warnings, text};

/// A model's branches, with their shares of its weight.
type Parts = Vec<(Arc<dyn Gmm>, f64)>;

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
        own.map(|(model, weight)| {
            (if self.to_geometric_mean { converted(model) } else { model.clone() }, weight.clone())
        })
        .collect()
    }

    pub fn has(&self, region: TectonicRegion) -> bool {
        self.regions.contains_key(region.name())
    }

    /// The first that reads this.
    pub fn reader_of(&self, param: Param) -> Option<&str> {
        self.all().find(|about| about.needs.contains(&param)).map(|about| about.name.as_str())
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
        for (model, _) in self.regions.get(region.name()).into_iter().flatten() {
            if model.mixture().is_ok_and(|parts| !parts.is_empty())
                && model.description().name.contains("mixture_model")
            {
                warnings.warn(text!(
                    "`mixture_model` acts only in hazard; here the model has its plain scatter",
                    "`mixture_model` hanya berlaku untuk bahaya; di sini model memakai sebaran aslinya",
                ));
            }
        }
        self.ready(region.name(), imts, |model| Ok(vec![(model, 1.0)]), warnings)
    }

    /// As [`Self::logic_tree`], also for a region of `[models.other]`. A mixture becomes a branch for each of its parts.
    pub fn for_hazard(&self, name: &str, imts: &[Imt], warnings: &mut Warnings) -> Result<GmmLogicTree> {
        self.ready(name, imts, |model| Ok(gmm::parts(model)?), warnings)
    }

    fn ready(
        &self,
        name: &str,
        imts: &[Imt],
        parts: fn(Arc<dyn Gmm>) -> Result<Parts>,
        warnings: &mut Warnings,
    ) -> Result<GmmLogicTree> {
        let mut weighted = Vec::new();
        for (model, weight) in self.of(name, warnings) {
            for (at, (model, share)) in parts(model)?.into_iter().enumerate() {
                weighted.push((model, imts.iter().map(|imt| share * weight.of(*imt)).collect::<Vec<f64>>(), at > 0));
            }
        }
        weighted.retain(|(_, weights, _)| imts.is_empty() || weights.iter().any(|weight| *weight > 0.0));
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
        for (model, weights, continues_mixture) in weighted {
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
            if ![Param::Vs30, Param::Slope, Param::T0].iter().any(|param| about.needs.contains(param)) {
                let model = &about.name;
                warnings.remark(text!(
                    "{model} has no term for the soil, so Vs30 does not change what it predicts",
                    "{model} tidak memiliki suku untuk tanah, sehingga Vs30 tidak mengubah prediksinya",
                ));
            }
            // A model need not have a measure for which it has no weight.
            let used = weights.iter().position(|weight| *weight > 0.0).unwrap_or(0);
            let predictor =
                |at: usize| super::model::predictor(&*model, imts[if weights[at] > 0.0 { at } else { used }]);
            let predictors = (0..imts.len()).map(|at| predictor(at).map(Into::into)).collect::<Result<_>>();
            let predictors = predictors.map_err(|error| self.section.blame(name, error))?;
            branches.push(GmmBranch { model, weights, predictors, continues_mixture });
        }
        Ok(GmmLogicTree { name: name.into(), branches })
    }
}
