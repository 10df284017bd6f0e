//! The parsers name their keys, choices and ranges when they refuse a value. So each table of some jobs is given
//! wrong ones, and the answers are compared with the schema, until every part of it has been confirmed.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use serde_json::{Value, json};

use crate::input::condition::Condition;
use crate::input::document::Document;
use crate::job::Job;
use crate::messages::Place;

const NONSENSE: &str = "zzzzzzzzzz";
/// Their defaults follow from other keys.
const DERIVED_DEFAULTS: [&str; 5] = ["beta", "title", "dpi", "magnitude_step", "top"];

/// Between them they have every table. No file is read, so any that exists will do.
fn jobs() -> Vec<Value> {
    let file = json!({ "file": "Cargo.toml" });
    let of_sources = json!({ "file": "Cargo.toml", "defaults": {}, "attributes": {}, "override": {} });
    let station = json!({ "lon": 110, "lat": -7, "vs30": 240, "pga": 0.2 });
    let (scenario, model) = (json!({ "magnitude": 6 }), json!({ "name": "Campbell2003", "weight": 1 }));
    let by_measure = json!({ "name": "Campbell2003", "weight": { "default": 1 } });
    let mut failure = json!({ "liquefaction": "zhu2015" });
    Condition::ALL.iter().for_each(|own| failure[own.key()] = file.clone());
    vec![
        json!({
            "scenario": { "rupture": file, "observations": file }, "grid": { "clip": file }, "site": { "vs30": file },
            "models": { "crust": {"BooreEtAl2014": 1}, "slab": {"ZhaoEtAl2006SSlab": 1},
                "interface": {"ZhaoEtAl2006SInter": 1}, "other": { "stable": {"Campbell2003": 1} } },
            "interpolation": {}, "intensity": {}, "amplification": {}, "damage": { "curves": file, "exposure": file },
            "zones": { "file": file }, "population": { "file": file }, "locations": { "file": file },
            "output": { "sheet": { "dem": file }, "contours": { "pga": { "every": 1 } },
                "classes": { "a": { "equal": 2 }, "b": { "quantiles": 2 }, "c": { "breaks": [1] } } },
        }),
        json!({ "scenario": scenario, "site": { "dem": file }, "formulas": {
            "One": { "median": "M / Rjb", "unit": "g", "sigma": 0 },
            "Two": { "median": "M / Rjb", "unit": "g", "tau": 0, "phi": 0 },
            "Many": { "median": "M / Rjb", "unit": "g",
                "measures": { "PGA": { "sigma": 0 }, "SA(1.0)": { "tau": 0, "phi": 0 } } },
        } }),
        json!({ "catalogue": { "file": file }, "site": {},
            "models": { "crust": model, "slab": model, "interface": model, "other": { "stable": model } } }),
        json!({ "hazard": { "sources": of_sources, "defaults": {}, "attributes": {}, "override": {},
            "max_distance": { "crust": 100 }, "min_magnitude": { "crust": 5 }, "levels": { "PGA": 1 } } }),
        json!({ "hazard": { "sources": file }, "amplification": { "risk_targeted": true } }),
        json!({ "scenario": scenario, "site": {}, "models": {
            "crust": by_measure, "slab": by_measure, "interface": by_measure, "other": { "stable": by_measure } } }),
        json!({ "hazard": { "sources": file, "openquake": { "regions": { "crust": "Active" } },
            "disaggregation": { "around": { "km": 100, "bins": 2 }, "levels": { "PGA": 1 } } } }),
        json!({ "survey": { "file": file, "conversion": { "alpha": 0.1, "beta": 1 }, "attenuation": { "a": 8, "b": 0.1 } } }),
        json!({ "survey": { "file": file, "conversion": "calibrate", "lon": 110, "lat": -7, "magnitude": 6, "depth": 10,
            "stations": station } }),
        json!({ "survey": { "file": file, "conversion": "calibrate", "magnitude": 6, "depth": 10,
            "stations": { "distance": 1, "vs30": 240, "pga": 0.2 } } }),
        json!({ "survey": { "file": file } }),
        json!({ "points": { "file": file }, "inarisk": {}, "layers": { "own": { "formula": "1" } },
            "interpolation": { "method": "kriging", "variogram": { "model": "spherical", "range": 5, "sill": 1 } } }),
        json!({ "site": { "boreholes": file, "microtremor": file, "thickness": { "a": 96, "b": -1 } } }),
        json!({ "site": { "microtremor": file, "thickness": { "vs": 200 } }, "ground_failure": failure }),
        json!({ "import": { "rasters": { "PGA": "Cargo.toml", "PGV": "Cargo.toml" } } }),
        json!({ "import": { "rasters": { "slope": "Cargo.toml" }, "unit": { "slope": "g" } } }),
    ]
}

/// The job with its defaults, or the error's text.
fn parse(job: &Value) -> Result<Value, String> {
    let mut document = Document::empty(&Path::new(env!("CARGO_MANIFEST_DIR")).join("job.toml"));
    for (name, value) in job.as_object().unwrap() {
        document.put(std::slice::from_ref(name), value.clone(), Place::default());
    }
    Job::parse(Arc::new(document), &mut crate::messages::Warnings::default())
        .map(|job| job.document.values())
        .map_err(|error| error.to_string())
}

/// The forms that a value may take. A list stands for its items, since the parsers take one item as a list.
fn forms(shape: &Value) -> Vec<&Value> {
    match (shape["anyOf"].as_array(), shape.get("items")) {
        (Some(all), _) => all.iter().flat_map(forms).collect(),
        (_, Some(item)) => forms(item),
        _ => vec![shape],
    }
}

fn choices(error: &str) -> Option<BTreeSet<String>> {
    let listed = error.split_once("he choices are ")?.1.lines().next()?.split(", or ").next()?;
    Some(listed.split(", ").map(String::from).collect())
}

fn takes_any_text(shape: &Value) -> bool {
    forms(shape).iter().any(|form| form["type"] == "string" && form.get("enum").or(form.get("const")).is_none())
}

/// What the schema states that a parser can confirm, each by its path.
fn claims(shape: &Value, path: &str, all: &mut BTreeSet<String>) {
    for form in forms(shape) {
        let kinds = ["properties", "enum", "maximum"].into_iter().filter(|kind| form.get(kind).is_some());
        all.extend(kinds.map(|kind| format!("{path} {kind}")));
        for (name, own) in form["properties"].as_object().into_iter().flatten() {
            claims(own, &format!("{path}/{name}"), all);
        }
        if form["additionalProperties"].is_object() {
            claims(&form["additionalProperties"], &format!("{path}/*"), all);
        }
    }
}

struct Probe<'a> {
    job: &'a Value,
    filled: Value,
    confirmed: &'a mut BTreeSet<String>,
}

impl Probe<'_> {
    fn with(&self, at: &str, name: &str, value: Value) -> Result<Value, String> {
        let mut job = self.job.clone();
        job.pointer_mut(at).unwrap()[name] = value;
        parse(&job)
    }

    /// `at` is the table's place in the job, and `path` its place in the schema.
    fn table(&mut self, shape: &Value, at: &str, path: &str) {
        let Some(given) = self.job.pointer(at).and_then(Value::as_object) else { return };
        // A model's own table has a name, and a table of weights has none.
        let fits = |form: &&Value| form["additionalProperties"] != true || given.contains_key("name");
        let form = forms(shape).into_iter().filter(fits).find(|form| form["type"] == "object").expect(path);
        let Some(keys) = form["properties"].as_object() else {
            let (shape, path) = (&form["additionalProperties"], format!("{path}/*"));
            return given.keys().for_each(|name| self.key(shape, at, name, &path));
        };
        let refusal = self.with(at, NONSENSE, json!(1)).expect_err(path);
        if form["additionalProperties"] == true {
            assert!(refusal.contains("has no argument"), "{refusal}");
        } else {
            assert_eq!(choices(&refusal), Some(keys.keys().cloned().collect()), "the keys of {path}");
        }
        self.confirmed.insert(format!("{path} properties"));
        for name in form["required"].as_array().into_iter().flatten() {
            let mut job = self.job.clone();
            job.pointer_mut(at).unwrap().as_object_mut().unwrap().remove(name.as_str().unwrap());
            assert!(parse(&job).is_err(), "{path} does not need {name}");
        }
        keys.iter().for_each(|(name, shape)| self.key(shape, at, name, &format!("{path}/{name}")));
    }

    fn key(&mut self, shape: &Value, at: &str, name: &str, path: &str) {
        let own = format!("{at}/{name}");
        if let (None, Some(default)) = (self.job.pointer(&own), self.filled.pointer(&own))
            && !default.is_object()
            && !DERIVED_DEFAULTS.contains(&name)
        {
            assert_eq!(shape["default"], *default, "the default of {path}");
        }
        for example in shape["examples"].as_array().into_iter().flatten() {
            self.with(at, name, example.clone()).expect(path);
        }
        for form in forms(shape) {
            if let Some(names) = form["enum"].as_array() {
                let listed = names.iter().map(|name| name.as_str().unwrap().to_owned()).collect();
                let told = self.with(at, name, NONSENSE.into()).err().and_then(|error| choices(&error));
                let is_true = match takes_any_text(shape) {
                    true => names.iter().all(|own| self.with(at, name, own.clone()).is_ok()),
                    false => told.inspect(|told| assert_eq!(*told, listed, "the choices of {path}")).is_some(),
                };
                self.confirmed.extend(is_true.then(|| format!("{path} enum")));
            }
            if let (Some(least), Some(most)) = (form["minimum"].as_f64(), form["maximum"].as_f64()) {
                let range = format!("from {least} to {most}");
                let tells =
                    |error: String| error.split([',', '\n']).any(|part| part.trim_end_matches(" km").ends_with(&range));
                let is_true = [json!(least - 1.0), json!([least - 1.0])]
                    .into_iter()
                    .any(|value| self.with(at, name, value).is_err_and(tells));
                self.confirmed.extend(is_true.then(|| format!("{path} maximum")));
            }
        }
        self.table(shape, &own, path);
    }
}

#[test]
fn the_schema_has_the_parsers_keys_choices_ranges_and_defaults() {
    let (schema, mut stated, mut confirmed) = (super::schema(), BTreeSet::new(), BTreeSet::new());
    claims(&schema, "", &mut stated);
    for job in &jobs() {
        let filled = parse(job).unwrap_or_else(|error| panic!("{job}: {error}"));
        Probe { job, filled, confirmed: &mut confirmed }.table(&schema, "", "");
    }
    let doubtful: Vec<_> = stated.difference(&confirmed).collect();
    assert!(doubtful.is_empty(), "no parser agrees with {doubtful:#?}");
    assert!(confirmed.len() > 150, "{}", confirmed.len());
}
