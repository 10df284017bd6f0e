//! `sources`: the files of a source model, and how their attributes are read.

use crate::input::document::{Key, Section};
use crate::input::sources::{ATTRIBUTES, SourceOptions};
use crate::input::table::roles::{LAT, LON};
use crate::job::file::{FileSpec, Takes};
use crate::messages::{Error, Result};

/// The attributes of which a source has one.
const ACTIVITIES: [&str; 3] = ["rate", "a", "slip_rate"];

pub fn parse(section: &Section, magnitude_step: f64) -> Result<Vec<(FileSpec, SourceOptions)>> {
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

/// As it would stand in a layer's attribute.
fn as_typed(key: &Key) -> String {
    let item = |item: &Key| item.value().as_str().map_or_else(|| item.value().to_string(), String::from);
    key.items().iter().map(item).collect::<Vec<_>>().join(" ")
}
