//! The models of one region, each with its weight.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use isoseis_core::internal::gmm::{Gmm, WEIGHT_TOLERANCE};
use isoseis_core::internal::imt::Imt;
use serde_json::Value;

use super::model;
use crate::input::document::Key;
use crate::messages::{Error, Result, Warnings, significant};

const USUAL: &str = "default";

pub type Weighted = Vec<(Arc<dyn Gmm>, Weight)>;

/// By the name of a measure, or under `default`, which is always there.
#[derive(Clone)]
pub struct Weight(BTreeMap<String, f64>);

impl Weight {
    fn even(weight: f64) -> Self {
        Self([(USUAL.into(), weight)].into())
    }

    /// A number, or a table of them by measure.
    fn parse(key: &Key) -> Result<Self> {
        let share = |key: &Key| key.number_in(0.0..=1.0, "a weight");
        if !key.value().is_object() {
            return share(key).map(Self::even);
        }
        let entry = |(name, key): (String, Key)| {
            let imt = || name.parse::<Imt>().map(|imt| imt.to_string()).map_err(|error| key.blame(Error::from(error)));
            Ok((if name == USUAL { USUAL.into() } else { imt()? }, share(&key)?))
        };
        let weights: BTreeMap<String, f64> = key.entries()?.into_iter().map(entry).collect::<Result<_>>()?;
        match weights.contains_key(USUAL) {
            true => Ok(Self(weights)),
            false => Err(key.error("weights by measure have no `default`").remedy("add one, for the other measures")),
        }
    }

    fn named(&self, name: &str) -> f64 {
        *self.0.get(name).unwrap_or(&self.0[USUAL])
    }

    pub fn of(&self, imt: Imt) -> f64 {
        self.named(&imt.to_string())
    }
}

/// A name, a table of weights, or a list of names or of tables with a `name`, a `weight` and the model's arguments.
pub fn weighted(key: &Key, formulas: &[Arc<dyn Gmm>], warnings: &mut Warnings) -> Result<Weighted> {
    let mut build = |name: &str, arguments: &[_], key: &Key| {
        model::build((name, arguments), formulas, &|typed| key.file_named(typed), warnings)
            .map_err(|error| key.blame(error))
    };
    let mut given = Vec::new();
    if key.value().is_object() && key.value().get("name").is_none_or(Value::is_number) {
        for (name, weight) in key.entries()? {
            given.push((build(&name, &[], &weight)?, Some(Weight::parse(&weight)?)));
        }
    } else {
        given = key.list(|item| {
            let Ok(entries) = item.entries() else { return Ok((build(&item.text()?, &[], item)?, None)) };
            let of = |wanted: &str| entries.iter().find(|(name, _)| name == wanted).map(|(_, key)| key);
            let lacking = || item.error("a model has no `name`").remedy("write { name = \"...\", weight = 0.5 }");
            let name = of("name").ok_or_else(lacking)?.text()?;
            Ok((build(&name, &model::arguments(item.value()), item)?, of("weight").map(Weight::parse).transpose()?))
        })?;
    }
    let count = given.iter().filter(|own| own.1.is_some()).count();
    if count > 0 && count < given.len() {
        return Err(key
            .error(format!("only some models of `{}` have a weight", key.name()))
            .remedy("give each a `weight`, or none for equal weights"));
    }
    let equal = Weight::even(1.0 / given.len() as f64);
    let given: Weighted = given.into_iter().map(|(model, weight)| (model, weight.unwrap_or(equal.clone()))).collect();
    let names: BTreeSet<&str> =
        given.iter().flat_map(|own| own.1.0.keys()).map(String::as_str).chain([USUAL]).collect();
    let sum = |name: &str| given.iter().map(|own| own.1.named(name)).sum::<f64>();
    if let Some(name) = names.iter().find(|name| (sum(name) - 1.0).abs() > WEIGHT_TOLERANCE) {
        let (region, sum) = (key.name(), significant(sum(name), 4));
        let cause = match *name == USUAL {
            true => format!("the weights of `{region}` add up to {sum}, not to 1"),
            false => format!("for {name}, the weights of `{region}` add up to {sum}, not to 1"),
        };
        return Err(key.error(cause).remedy("mend the weights, or list the names in [ ] for equal weights"));
    }
    let exact =
        |own: &Weight| Weight(names.iter().map(|name| (name.to_string(), own.named(name) / sum(name))).collect());
    let used = given.iter().filter(|(_, weight)| weight.0.values().any(|own| *own > 0.0));
    Ok(used.map(|(model, weight)| (model.clone(), exact(weight))).collect())
}
