//! One model of a job: its name, and its arguments.

use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::Arc;

use isoseis_core::internal::gmm::{Description, Gmm, Predictor, Shelf, Value};
use isoseis_core::internal::imt::Imt;
use serde_json::Value as Json;

use crate::messages::{Error, Result, Text, Warnings, catalogue};

pub type Arguments = Vec<(String, Value)>;

/// The keys of a table, but for those that are not the model's.
pub fn arguments(table: &Json) -> Arguments {
    let entries =
        table.as_object().into_iter().flatten().filter(|(key, _)| !["name", "weight"].contains(&key.as_str()));
    entries.map(|(key, own)| (key.clone(), value(own))).collect()
}

fn value(json: &Json) -> Value {
    match json {
        Json::Bool(flag) => Value::Flag(*flag),
        Json::Number(number) => Value::Number(number.as_f64().unwrap_or(f64::NAN)),
        Json::String(word) => Value::Word(word.clone()),
        Json::Object(entries) => Value::Table(entries.iter().map(|(key, own)| (key.clone(), value(own))).collect()),
        other => Value::Word(other.to_string()),
    }
}

/// `find` gives the file of a `GMPETable`.
pub fn build(
    (name, arguments): (&str, &[(String, Value)]),
    formulas: &[Arc<dyn Gmm>],
    find: &dyn Fn(&str) -> Result<PathBuf>,
    warnings: &mut Warnings,
) -> Result<Arc<dyn Gmm>> {
    let warnings = RefCell::new(warnings);
    let table = &|typed: &str| crate::input::model_table::read(&find(typed)?, &mut warnings.borrow_mut());
    Shelf { formulas, table }.model(name, arguments)
}

pub fn warn_of_cautions(about: &Description, warnings: &mut Warnings) {
    for caution in &about.cautions {
        let (name, peringatan) = (&about.name, catalogue::indonesian(caution));
        warnings.warn(Text { en: format!("{name}: {caution}"), id: format!("{name}: {peringatan}") });
    }
}

/// A model for one measure. The error tells how a job gets intensity from a model that lacks it.
pub fn predictor(model: &dyn Gmm, imt: Imt) -> Result<Box<dyn Predictor>> {
    model.predictor(imt).map_err(|error| {
        let more = if imt == Imt::Mmi { ". In a job, [intensity] makes MMI from any model's PGA or PGV" } else { "" };
        let remedy = format!("{}{more}", error.remedy());
        Error::from(error).remedy(remedy)
    })
}
