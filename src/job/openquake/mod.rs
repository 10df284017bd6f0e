//! An OpenQuake `job.ini` as the job that says the same, with each value pointing at its line there.

mod classical;
mod disaggregation;
mod distances;
mod limits;
mod models;
mod scenario;
mod settings;
mod sites;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use isoseis_core::internal::imt::Imt;
use serde_json::Value;

use super::Job;
use crate::input::document::Document;
use crate::input::openquake::ini::{Ini, Setting};
use crate::input::openquake::{SourceLoader, Unsupported};
use crate::messages::{Error, Place, Result, Warnings};

pub fn is_one(path: &Path) -> bool {
    crate::input::ending(path) == "ini"
}

/// `overrides` may name the keys of either kind of job.
pub fn load(path: &Path, text: &str, overrides: &[String], warnings: &mut Warnings) -> Result<Job> {
    let (mut ini, mut own, mut ours) = (Ini::parse(path, text)?, Document::empty(path), Vec::new());
    settings::check_indents(&ini)?;
    for assignment in overrides {
        match settings::overridden(assignment)? {
            Some(setting) => settings::replace(&mut ini, setting),
            None => own.set(assignment).map(|()| ours.push(assignment))?,
        }
    }
    let mut translation = Translation {
        ini: &ini,
        asked: own.values(),
        document: Document::empty(path),
        unsupported: Unsupported::default(),
        regions: None,
        loader: SourceLoader::default(),
        warnings,
    };
    let done = translation.translate().and_then(|()| {
        ours.iter().try_for_each(|assignment| translation.document.set(assignment))?;
        models::review(&mut translation)
    });
    let Translation { document, unsupported, loader: source_loader, .. } = translation;
    unsupported.or(done)?;
    Ok(Job { source_loader, ..Job::parse(Arc::new(document), warnings)? })
}

struct Translation<'a> {
    ini: &'a Ini,
    /// What `--set` will put over it.
    asked: Value,
    document: Document,
    unsupported: Unsupported,
    /// Those that need models, unless `--set` changes the earthquakes.
    regions: Option<Vec<String>>,
    loader: SourceLoader,
    warnings: &'a mut Warnings,
}

impl<'a> Translation<'a> {
    fn translate(&mut self) -> Result<()> {
        let mode = self.require("calculation_mode", "classical")?;
        settings::review(self);
        if let Some(description) = self.ini.get("description") {
            self.put(&["title"], description.text.replace('\n', " "), description);
        }
        match mode.text.to_lowercase().as_str() {
            "classical" | "disaggregation" => classical::translate(self)?,
            "scenario" => scenario::translate(self)?,
            other => {
                self.unsupported.add(format!("calculation_mode = {other}"), || mode.place.clone());
                self.unsupported.remedy("--set calculation_mode=classical maps the hazard of a job that has sources");
                return Ok(());
            }
        }
        models::component(self);
        sites::translate(self)
    }

    fn put(&mut self, route: &[&str], value: impl Into<Value>, from: &Setting) {
        self.put_at(route, value, &from.place);
    }

    fn put_at(&mut self, route: &[&str], value: impl Into<Value>, place: &Place) {
        let route: Vec<String> = route.iter().map(|name| name.to_string()).collect();
        self.document.put(&route, value.into(), place.clone());
    }

    /// Whether `--set` gives this key of ours, such as `/grid/cell`.
    fn is_asked(&self, pointer: &str) -> bool {
        self.asked.pointer(pointer).is_some()
    }

    fn require(&self, key: &str, example: &str) -> Result<&'a Setting> {
        self.ini.get(key).ok_or_else(|| {
            Error::input(format!("the job has no `{key}`"))
                .at(Place::file(&self.document.path))
                .remedy(format!("add a line such as {key} = {example}"))
        })
    }

    fn file(&self, setting: &Setting) -> Result<PathBuf> {
        crate::input::document::find_file(&self.document, &setting.text, &setting.place)
    }

    /// Puts `measures`, and gives each one's levels where the job has them.
    fn imts(&mut self) -> Result<Vec<(String, Value)>> {
        let setting = self.ini.get("intensity_measure_types_and_levels");
        let (setting, mut given) = match (setting, self.ini.get("intensity_measure_types")) {
            (None, Some(names)) => {
                let each = names.text.split(',').map(str::trim).filter(|name| !name.is_empty());
                (names, each.map(|name| (name.to_owned(), Value::Null)).collect::<Vec<_>>())
            }
            (None, None) if self.is_asked("/measures") => return Ok(Vec::new()),
            _ => {
                let example = "{\"PGA\": logscale(0.005, 2, 20)}";
                let setting = self.require("intensity_measure_types_and_levels", example)?;
                let Value::Object(levels) = setting.literal()? else {
                    return Err(setting.error("is not a dictionary").remedy(format!("write it as {example}")));
                };
                (setting, levels.into_iter().collect())
            }
        };
        let is_replaced = self.is_asked("/measures");
        given.retain(|(name, _)| {
            let is_known = name.parse::<Imt>().is_ok();
            if !is_known && !is_replaced {
                self.unsupported.add(format!("the measure {name}"), || setting.place.clone());
                self.unsupported.remedy(OTHER_MEASURES);
            }
            is_known
        });
        self.put(&["measures"], given.iter().map(|(name, _)| name.as_str()).collect::<Value>(), setting);
        given.retain(|(_, levels)| !levels.is_null());
        Ok(given)
    }
}

const OTHER_MEASURES: &str = "choose the measures with --set 'measures=[\"PGA\", \"SA(1.0)\"]'";
