//! `gsim` and its logic tree as `[models]`.

use std::collections::BTreeSet;

use isoseis_core::ErrorKind;
use isoseis_core::internal::gmm::{self, Shelf, TO_GEOMETRIC_MEAN};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::TectonicRegion;
use serde_json::{Map, Value};

use super::{OTHER_MEASURES, Translation};
use crate::input::openquake::gsim;
use crate::input::openquake::model_tree::{ModelSet, Weight, read_models};
use crate::job::model::{self, Arguments};
use crate::messages::{Error, Result};

/// The region of a set that is for all of them.
pub const ANY: &str = "*";

pub fn sets(job: &mut Translation) -> Result<Vec<ModelSet>> {
    let single = job.ini.get("gsim").filter(|setting| !setting.text.contains("FromFile"));
    match (single, job.ini.get("gsim_logic_tree_file")) {
        (Some(single), Some(tree)) if single.place.line.is_some() => {
            Err(single.error("cannot go with a logic tree of models").at(tree.place.clone()).remedy("remove one"))
        }
        (Some(single), _) => Ok(vec![ModelSet {
            region: ANY.into(),
            models: vec![(
                Weight { usual: 1.0, by_imt: Vec::new() },
                gsim::parse(&single.text, &job.document.path).map_err(|error| error.at(single.place.clone()))?,
            )],
            place: single.place.clone(),
        }]),
        (None, _) => {
            let tree = job.require("gsim_logic_tree_file", "gsim_logic_tree.xml")?;
            read_models(&job.file(tree)?, job.warnings).map_err(|error| error.at(tree.place.clone()))
        }
    }
}

fn route(region: &str) -> Vec<&str> {
    match TectonicRegion::named(region).is_some() {
        true => vec!["models", region],
        false => vec!["models", "other", region],
    }
}

pub fn put(job: &mut Translation, region: &str, set: &ModelSet) {
    // Weights for measures that cannot be mapped are of no use.
    let special = |weight: &Weight| -> Vec<(String, f64)> {
        weight.by_imt.iter().filter_map(|(imt, own)| Some((imt.parse::<Imt>().ok()?.to_string(), *own))).collect()
    };
    let mut names: BTreeSet<String> = set.models.iter().flat_map(|own| special(&own.0)).map(|own| own.0).collect();
    let is_plain = names.is_empty();
    names.insert("default".into());
    let mut models: Vec<(&Value, Vec<f64>)> = Vec::new();
    for (weight, model) in &set.models {
        let special = special(weight);
        let own = names.iter().map(|name| special.iter().find(|own| own.0 == *name).map_or(weight.usual, |own| own.1));
        match models.iter_mut().find(|(known, _)| *known == model) {
            Some((_, sums)) => sums.iter_mut().zip(own).for_each(|(sum, own)| *sum += own),
            None => models.push((model, own.collect())),
        }
    }
    models.retain(|(_, weights)| weights.iter().any(|weight| *weight > 0.0));
    let weighted = models.iter().map(|(model, weights)| {
        let mut each = names.iter().cloned().zip(weights.iter().map(|own| Value::from((own * 1e12).round() / 1e12)));
        (*model, if is_plain { each.next().unwrap_or_default().1 } else { each.collect::<Map<_, _>>().into() })
    });
    let weights: Value = if is_plain && models.iter().all(|(own, _)| model::arguments(own).is_empty()) {
        weighted
            .map(|(model, weight)| (model["name"].as_str().unwrap_or_default().into(), weight))
            .collect::<Map<_, _>>()
            .into()
    } else {
        let whole = |(model, weight): (&Value, Value)| {
            let mut model = model.clone();
            model["weight"] = weight;
            model
        };
        weighted.map(whole).collect()
    };
    job.put_at(&route(region), weights, &set.place);
}

/// Puts the models of the regions that have sources.
pub fn of_regions(job: &mut Translation) -> Result<()> {
    let sets = sets(job)?;
    let own = |set: &ModelSet| if set.region == ANY { "crust".into() } else { set.region.clone() };
    for region in job.regions.clone().unwrap_or_else(|| sets.iter().map(own).collect()) {
        if let Some(set) = sets.iter().find(|set| set.region == region).or(sets.iter().find(|set| set.region == ANY)) {
            put(job, &region, set);
        }
    }
    Ok(())
}

pub fn component(job: &mut Translation) {
    if let Some(setting) = job.ini.get(TO_GEOMETRIC_MEAN).filter(|setting| !setting.is_off()) {
        job.put(&["models", TO_GEOMETRIC_MEAN], true, setting);
    }
}

/// Each region of a job's `[models]`, with the names that it lists and their arguments.
pub fn named(job: &Value) -> Vec<(String, Vec<(String, Arguments)>)> {
    let usual = job["models"].as_object().into_iter().flatten();
    let usual = usual.filter(|(name, _)| *name != "other" && *name != TO_GEOMETRIC_MEAN);
    let one = |own: &Value| Some((own.as_str().or(own["name"].as_str())?.to_owned(), model::arguments(own)));
    let names = |models: &Value| match (models, one(models)) {
        (Value::Object(weights), None) => weights.keys().map(|name| (name.clone(), Vec::new())).collect(),
        (Value::Array(models), _) => models.iter().filter_map(one).collect(),
        (_, model) => model.into_iter().collect(),
    };
    let all = usual.chain(job["models"]["other"].as_object().into_iter().flatten());
    all.map(|(region, models)| (region.clone(), names(models))).collect()
}

/// After `--set`: every model must be one of ours, with all the measures, and for a region that is used.
pub fn review(job: &mut Translation) -> Result<()> {
    let values = job.document.values();
    let imts = values["measures"].as_array().into_iter().flatten();
    let imts: Vec<Imt> = imts.filter_map(|name| name.as_str()?.parse().ok()).collect();
    let given = named(&values);
    for (region, names) in &given {
        let route: Vec<String> = route(region).into_iter().map(String::from).collect();
        let place = job.document.place(&route);
        // What the user typed gets the usual error, with the nearest name.
        for (name, arguments) in
            names.iter().filter(|own| place.line.is_some() && values["formulas"].get(&own.0).is_none())
        {
            // A table is read, and refused if need be, with the rest of the job.
            let model = match (Shelf { formulas: &[], table: &|_| Err(None) }).model(name, arguments) {
                Ok(model) => model,
                Err(None) => continue,
                Err(Some::<isoseis_core::Error>(error)) => {
                    let is_unknown =
                        error.kind() == ErrorKind::UnknownName && error.cause().ends_with(&format!("`{name}`"));
                    let shown: String = name.chars().take(100).collect();
                    let why: String = error.cause().chars().take(200).collect();
                    job.unsupported.add(
                        if is_unknown { format!("the model {shown}") } else { format!("the model {shown}, as {why}") },
                        || place.clone(),
                    );
                    job.unsupported.remedy(format!(
                        "--set {}=NAME gives that region another model; `isoseis models` lists them",
                        route.join(".")
                    ));
                    continue;
                }
            };
            let listed = route.iter().fold(&values, |own, name| &own[name]).as_array().into_iter().flatten();
            let weights = listed.filter(|own| own["name"] == **name && model::arguments(own) == *arguments);
            let is_idle = |imt: Imt, own: &Value| {
                own["weight"].get(imt.to_string()).unwrap_or(&own["weight"]["default"]).as_f64() == Some(0.0)
            };
            let parts = gmm::parts(model)?;
            for imt in imts.iter().filter(|&&imt| parts.iter().any(|own| own.0.predictor(imt).is_err())) {
                if weights.clone().any(|own| is_idle(*imt, own)) {
                    continue;
                }
                job.unsupported.add(format!("{imt} from the model {name}"), || place.clone());
                job.unsupported.remedy(OTHER_MEASURES);
            }
        }
    }
    let Some(regions) = &job.regions else { return Ok(()) };
    let keys = regions.iter().map(|region| route(region).join(".")).collect::<Vec<_>>().join(", ");
    if let Some((region, _)) = given.iter().find(|(region, _)| !regions.contains(region)) {
        return Err(Error::input(format!("--set gives models to the region `{region}`, which has no earthquakes"))
            .remedy(format!("this job's models are {keys}")));
    }
    match regions.iter().find(|region| !given.iter().any(|(own, _)| own == *region)) {
        Some(region) => Err(Error::input(format!("the job has sources in the region `{region}`, but no model for it"))
            .at(crate::messages::Place::file(&job.document.path))
            .remedy(format!("add it to the logic tree of models, or --set {}=NAME", route(region).join(".")))),
        None => Ok(()),
    }
}
