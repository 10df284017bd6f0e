//! A logic tree of ground-motion models.

use std::path::Path;

use serde_json::Value;

use super::region_name;
use super::tree::{branches, sets};
use super::xml::{self, Element};
use crate::messages::{Place, Result, Warnings};

/// A model's usual weight, and those for some measures.
#[derive(Clone, Default)]
pub struct Weight {
    pub usual: f64,
    pub by_imt: Vec<(String, f64)>,
}

/// The weighted models of one tectonic region type.
pub struct ModelSet {
    /// As [`region_name`] gives it.
    pub region: String,
    /// Each as a job's table: its `name`, and its arguments.
    pub models: Vec<(Weight, Value)>,
    pub place: Place,
}

pub fn read_models(path: &Path, warnings: &mut Warnings) -> Result<Vec<ModelSet>> {
    xml::open(path, warnings, |tree| {
        let mut all = Vec::<ModelSet>::new();
        for set in sets(tree)? {
            if set.required("uncertaintyType")? != "gmpeModel" {
                return Err(set.error("is not of type gmpeModel").remedy("the two logic trees may be swapped"));
            }
            let region = region_name(set.required("applyToTectonicRegionType")?);
            if all.iter().any(|known| known.region == region) {
                return Err(set.error(&format!("is the second for the region `{region}`")).remedy("join the two"));
            }
            let name = |(usual, branch): (f64, Element)| {
                let model = branch.child("uncertaintyModel")?;
                let mut own = super::gsim::parse(&model.text(), path).map_err(|error| error.at(model.place()))?;
                model.attributes().for_each(|(name, typed)| own[name] = super::gsim::attribute(typed));
                super::gsim::locate(&mut own, path);
                let special = branch.all("uncertaintyWeight").filter_map(|own| Some((own.attribute("imt")?, own)));
                let by_imt = special.map(|(imt, weight)| Ok((imt.into(), weight.number(0.0..=1.0)?)));
                Ok((Weight { usual, by_imt: by_imt.collect::<Result<_>>()? }, own))
            };
            all.push(ModelSet {
                region,
                models: branches(set)?.into_iter().map(name).collect::<Result<_>>()?,
                place: set.place(),
            });
        }
        Ok(all)
    })
}
