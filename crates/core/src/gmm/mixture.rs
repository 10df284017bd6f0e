//! Several models that hazard takes as one: their chances of exceedance are averaged.

use std::sync::Arc;

use super::logic_tree::{WEIGHT_TOLERANCE, parts};
use super::model::{Component, Description, Gmm, Predictor};
use crate::error::{Error, Result};
use crate::imt::Imt;

pub struct Mixture {
    description: Description,
    parts: Vec<(Arc<dyn Gmm>, f64)>,
    /// What gives its median, if its parts share one.
    centre: Option<Arc<dyn Gmm>>,
}

impl Mixture {
    pub fn new(name: String, weighted: Vec<(Arc<dyn Gmm>, f64)>, centre: Option<Arc<dyn Gmm>>) -> Result<Self> {
        let sum: f64 = weighted.iter().map(|own| own.1).sum();
        if !weighted.iter().all(|own| own.1 > 0.0) || (sum - 1.0).abs() > WEIGHT_TOLERANCE {
            return Err(Error::invalid(
                format!("the weights of {name} are not shares of one"),
                "give each a weight above 0, so that they add up to 1",
            ));
        }
        let mut all = Vec::new();
        for (model, weight) in weighted {
            all.extend(parts(model)?.into_iter().map(|(part, share)| (part, share * weight / sum)));
        }
        let mut description = Description { name, ..all[0].0.description().clone() };
        for about in all.iter().map(|own| own.0.description()) {
            about.needs.iter().for_each(|param| description.need(*param));
            description.has_own_basin |= about.has_own_basin;
            if about.component != description.component {
                description.component = Component::Other("mixed");
            }
        }
        Ok(Self { description, parts: all, centre })
    }
}

impl Gmm for Mixture {
    fn description(&self) -> &Description {
        &self.description
    }

    fn imts(&self) -> Vec<Imt> {
        let is_shared = |imt: &Imt| self.parts.iter().all(|own| own.0.predictor(*imt).is_ok());
        self.parts[0].0.imts().into_iter().filter(is_shared).collect()
    }

    fn predictor(&self, imt: Imt) -> Result<Box<dyn Predictor>> {
        let lacking = || {
            Error::invalid(
                format!("{} has no one median, so it serves only in hazard", self.description.name),
                "list its models with their weights",
            )
        };
        self.centre.as_ref().ok_or_else(lacking)?.predictor(imt)
    }

    fn mixture(&self) -> Result<Vec<(Arc<dyn Gmm>, f64)>> {
        Ok(self.parts.clone())
    }
}
