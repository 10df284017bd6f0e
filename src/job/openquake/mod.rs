//! An OpenQuake `job.ini` as the job that says the same, with each value pointing at its line there.

mod area;
mod classical;
mod differences;
mod disaggregation;
mod distances;
mod files;
mod limits;
mod listed;
mod measures;
mod models;
mod scenario;
mod settings;
mod shortcuts;
mod sites;
mod soil;
mod stations;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use isoseis_core::internal::params::Param;
use serde_json::Value;

use self::differences::Difference;
use super::Job;
use crate::input::document::Document;
use crate::input::openquake::ini::{Ini, Setting};
use crate::input::openquake::{SourceLoader, Unsupported};
use crate::input::unpacked::Unpacked;
use crate::messages::{Error, Place, Result, Warnings, text};

pub fn is_one(path: &Path) -> bool {
    crate::input::ending(path) == "ini"
}

/// `overrides` may name the keys of either kind of job. `zips` has the job's own, and gains those that it names.
pub fn load(
    path: &Path,
    text: &str,
    overrides: &[String],
    zips: &mut Vec<Unpacked>,
    warnings: &mut Warnings,
) -> Result<Job> {
    let (mut ini, mut own, mut ours) = (Ini::parse(path, text)?, Document::empty(path), Vec::new());
    settings::check_indents(&ini)?;
    for assignment in overrides {
        match settings::overridden(assignment)? {
            Some(setting) => settings::replace(&mut ini, setting),
            None => own.set(assignment).map(|()| ours.push(assignment))?,
        }
    }
    let (mut document, is_zipped) = (Document::empty(path), !zips.is_empty());
    files::settle(&mut ini, &mut document, zips, warnings)?;
    let mut translation = Translation {
        ini: &ini,
        asked: own.values(),
        document,
        unsupported: Unsupported::default(),
        regions: None,
        differences: Vec::new(),
        loader: SourceLoader::default(),
        warnings,
    };
    // An error does not end the reading, so that one message has all that is not supported.
    let has_vs30 = translation.translate();
    let set = ours.iter().try_for_each(|assignment| translation.document.set(assignment));
    let reviewed = models::review(&mut translation);
    let Translation { document, unsupported, differences, loader: source_loader, .. } = translation;
    let has_vs30 = unsupported.or(has_vs30.and_then(|has_vs30| set.and(reviewed).map(|()| has_vs30)))?;
    if let Some(home) = path.parent().filter(|_| is_zipped) {
        let mut models = document.values()["models"].take();
        files::relative_to(home, &mut models);
        document.record(&["models".into()], models);
    }
    let job = Job { source_loader, ..Job::parse(Arc::new(document), warnings)? };
    let is_read = |param: &Param| job.models.all().any(|about| about.needs.contains(param));
    if !has_vs30 && is_read(&Param::Vs30) {
        return Err(lacking(path, "reference_vs30_value", "760"));
    }
    differences.into_iter().filter(|own| own.0.iter().any(is_read)).for_each(|own| warnings.warn(own.1));
    Ok(job)
}

fn lacking(job: &Path, key: &str, example: &str) -> Error {
    Error::input(format!("the job has no `{key}`"))
        .at(Place::file(job))
        .remedy(format!("add a line such as {key} = {example}"))
}

struct Translation<'a> {
    ini: &'a Ini,
    /// What `--set` will put over it.
    asked: Value,
    document: Document,
    unsupported: Unsupported,
    /// Those that need models, unless `--set` changes the earthquakes.
    regions: Option<Vec<String>>,
    /// They are told once the models are known.
    differences: Vec<Difference>,
    loader: SourceLoader,
    warnings: &'a mut Warnings,
}

impl<'a> Translation<'a> {
    /// Whether the job gives a Vs30.
    fn translate(&mut self) -> Result<bool> {
        let mode = self.require("calculation_mode", "classical")?;
        settings::review(self);
        if let Some(description) = self.ini.get("description") {
            self.put(&["title"], description.text.replace('\n', " "), description);
        }
        let shaking = match mode.text.to_lowercase().as_str() {
            "classical" | "disaggregation" => classical::translate(self),
            "preclassical" => {
                self.warnings.warn(text!(
                    "in OpenQuake a preclassical job only reads its sources, as `isoseis check` does; it is taken as classical",
                    "pada OpenQuake, pekerjaan preclassical hanya membaca sumbernya, seperti `isoseis check`; di sini dianggap classical",
                ));
                classical::translate(self)
            }
            "scenario" => scenario::translate(self),
            other => {
                self.other_mode(other, &mode.place);
                return Ok(true);
            }
        };
        models::component(self);
        let sites = sites::translate(self);
        shaking.and(sites)
    }

    /// Refuses it, with whatever would be refused next in the mode that the remedy names.
    fn other_mode(&mut self, mode: &str, place: &Place) {
        self.unsupported.add(format!("calculation_mode = {mode}"), || place.clone());
        let mut unheard = Warnings::default();
        std::mem::swap(self.warnings, &mut unheard);
        if settings::is_scenario(self.ini) {
            self.unsupported.remedy("--set calculation_mode=scenario maps the shaking of a job that has a rupture");
            scenario::translate(self).ok();
        } else {
            self.unsupported.remedy("--set calculation_mode=classical maps the hazard of a job that has sources");
            classical::translate(self).ok();
        }
        sites::translate(self).ok();
        *self.warnings = unheard;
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
        self.ini.get(key).ok_or_else(|| lacking(&self.document.path, key, example))
    }

    fn file(&self, setting: &Setting) -> Result<PathBuf> {
        crate::input::document::find_file(&self.document, &setting.text, &setting.place)
    }
}

const OTHER_MEASURES: &str = "choose the measures with --set 'measures=[\"PGA\", \"SA(1.0)\"]'";
