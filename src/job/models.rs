//! `[models]`: the weighted ground-motion models of each tectonic region.

use std::collections::BTreeMap;
use std::sync::Arc;

use isoseis_core::internal::gmm::{self, Gmm, GmmBranch, GmmLogicTree, Predictor, WEIGHT_TOLERANCE};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::{Param, TectonicRegion};

use crate::input::document::{Key, Section};
use crate::loops::gather;
use crate::messages::{Error, Result, Warnings, significant, text};

type Weighted = Vec<(Arc<dyn Gmm>, f64)>;

pub struct ModelsSpec {
    section: Section,
    regions: BTreeMap<String, Weighted>,
}

impl ModelsSpec {
    /// `own` are the job's formulas.
    pub fn parse(key: &Key, own: &[Arc<dyn Gmm>]) -> Result<Self> {
        let section = key.table(&["crust", "interface", "slab", "other"])?;
        let usual = TectonicRegion::NAMES.iter().filter_map(|(name, _)| Some((name.to_string(), section.get(name)?)));
        let named = section.optional("other", Key::entries)?.unwrap_or_default().into_iter().chain(usual);
        let regions = gather(named.map(|(name, key)| Ok((name, weighted(&key, own)?))).collect::<Result<Vec<_>>>()?);
        Ok(Self { section, regions })
    }

    pub fn has(&self, region: TectonicRegion) -> bool {
        self.regions.contains_key(region.name())
    }

    pub fn uses(&self, model: &str) -> bool {
        self.regions.values().flatten().any(|(own, _)| own.description().name == model)
    }

    /// The regions that have models.
    pub fn names(&self) -> Vec<&str> {
        self.regions.keys().map(String::as_str).collect()
    }

    /// Fails if the region has no model or one lacks a measure. Warns of a model from another region.
    pub fn logic_tree(&self, region: TectonicRegion, imts: &[Imt], warnings: &mut Warnings) -> Result<GmmLogicTree> {
        self.named(region.name(), imts, warnings)
    }

    /// As [`Self::logic_tree`], also for a region of `[models.other]`.
    pub fn named(&self, name: &str, imts: &[Imt], warnings: &mut Warnings) -> Result<GmmLogicTree> {
        let region = TectonicRegion::named(name);
        let suits = |about: &gmm::Description| region.is_none_or(|region| about.regions.contains(&region));
        let weighted = self.regions.get(name).ok_or_else(|| {
            let all = gmm::published();
            let suited = all.iter().map(|model| model.description()).filter(|about| suits(about));
            let suited: Vec<&str> = suited.map(|about| about.name.as_str()).collect();
            self.section
                .error(format!("[models] names no model for the region `{name}`"))
                .remedy(format!("under [models], add {name} = \"...\" with one of {}", suited.join(", ")))
        })?;
        let mut branches = Vec::new();
        for (model, weight) in weighted {
            let about = model.description();
            if !suits(about) {
                let model = &about.name;
                let made_for = about.regions.iter().map(|region| region.name()).collect::<Vec<_>>().join(", ");
                warnings.warn(text!(
                    "{model} was made for the tectonic region {made_for}, but is used for {name}",
                    "{model} dibuat untuk wilayah tektonik {made_for}, tetapi dipakai untuk {name}",
                ));
            }
            if !about.needs.contains(&Param::Vs30) {
                let model = &about.name;
                warnings.remark(text!(
                    "{model} has no term for the soil, so Vs30 does not change what it predicts",
                    "{model} tidak memiliki suku untuk tanah, sehingga Vs30 tidak mengubah prediksinya",
                ));
            }
            let predictors = imts.iter().map(|&imt| predictor(&**model, imt)).collect::<Result<_>>();
            let predictors = predictors.map_err(|error| self.section.blame(name, error))?;
            branches.push(GmmBranch { model: model.clone(), weight: *weight, predictors });
        }
        Ok(GmmLogicTree { name: name.into(), branches })
    }
}

/// A name, a list of equal weights, or a table of weights.
fn weighted(key: &Key, own: &[Arc<dyn Gmm>]) -> Result<Weighted> {
    let find = |name: &str| -> Result<_, Error> {
        let formula = own.iter().find(|model| model.description().name == name);
        formula.cloned().map_or_else(|| Ok(gmm::find(name)?), Ok)
    };
    let mut weighted = if key.value().is_object() {
        let read = |(name, weight): (String, Key)| {
            Ok((find(&name).map_err(|error| weight.blame(error))?, weight.number_in(0.0..=1.0, "a weight")?))
        };
        let weighted = key.entries()?.into_iter().map(read).collect::<Result<Vec<_>>>()?;
        let sum: f64 = weighted.iter().map(|(_, weight)| weight).sum();
        if (sum - 1.0).abs() > WEIGHT_TOLERANCE {
            return Err(key
                .error(format!("the weights of `{}` add up to {}, not to 1", key.name(), significant(sum, 4)))
                .remedy("mend the weights, or list the names in [ ] for equal weights"));
        }
        weighted
    } else {
        key.list(|item| Ok((item.parsed(find)?, 1.0)))?
    };
    weighted.retain(|(_, weight)| *weight > 0.0);
    let sum: f64 = weighted.iter().map(|(_, weight)| weight).sum();
    weighted.iter_mut().for_each(|(_, weight)| *weight /= sum);
    Ok(weighted)
}

/// A model for one measure. The error tells how a job gets a measure that the model lacks.
pub fn predictor(model: &dyn Gmm, imt: Imt) -> Result<Box<dyn Predictor>> {
    model.predictor(imt).map_err(|error| {
        let name = &model.description().name;
        let more = match gmm::find(name) {
            Err(_) => format!("; add others under [formulas.{name}.measures]"),
            Ok(_) if imt == Imt::Mmi => ". In a job, [intensity] makes MMI from any model's PGA or PGV".into(),
            Ok(_) => String::new(),
        };
        let remedy = format!("{}{more}", error.remedy());
        Error::from(error).remedy(remedy)
    })
}
