//! `run.json`: what was asked, what was read, and what came of it.

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::grid::{Bounds, Grid};
use crate::input::files::{InputFile, hex};
use crate::job::Job;
use crate::messages::{Account, Language, Text, Warnings};
use crate::results::{Raster, StepResults};

const FORMAT: u32 = 1;
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Changes whenever a tile's values might: with the release, the job's values or an input's bytes.
pub fn fingerprint(job: &Job, inputs: &[InputFile]) -> String {
    let mut values = job.document.values();
    for presentation in ["title", "output", "population"] {
        values[presentation] = Value::Null;
    }
    values.sort_all_objects();
    let data: Vec<&str> = inputs.iter().skip(1).map(|input| input.sha256.as_str()).collect();
    hex(&Sha256::digest(json!([VERSION, values, data]).to_string()))
}

pub struct Record<'a> {
    pub job: &'a Value,
    pub grid: &'a Grid,
    pub inputs: &'a [InputFile],
    pub rasters: &'a [Raster],
    pub results: &'a StepResults,
    pub warnings: &'a Warnings,
}

impl Record<'_> {
    pub fn json(&self) -> Value {
        let english = |texts: &[Text]| texts.iter().map(|text| text.en.clone()).collect::<Vec<_>>();
        let layer = |Raster { layer, statistics, .. }: &Raster| {
            let figure = |figure: f32| figure.to_string().parse::<f64>().ok().filter(|_| statistics.count > 0);
            json!({
                "name": layer.name, "title": layer.title.en, "unit": layer.unit, "cells": statistics.count,
                "min": figure(statistics.min), "mean": figure(statistics.mean() as f32), "max": figure(statistics.max),
            })
        };
        let (grid, Bounds { west, south, east, north }) = (self.grid, self.grid.bounds());
        json!({
            "format": FORMAT,
            "program": "isoseis",
            "version": VERSION,
            "job": self.job,
            "inputs": self.inputs,
            "accounts": self.warnings.accounts.iter().map(account).collect::<Vec<_>>(),
            "grid": {
                "crs": grid.crs.label(), "bounds": [west, south, east, north],
                "cell": [grid.cell_width, grid.cell_height], "columns": grid.columns, "rows": grid.rows,
            },
            "layers": self.rasters.iter().map(layer).collect::<Vec<_>>(),
            "warnings": english(&self.warnings.raised),
            "notes": english(&self.warnings.remarks),
            "fitted": self.results.fitted,
        })
    }
}

fn account(account: &Account) -> Value {
    let roles: Vec<Value> = account.uses.iter().map(|own| own.json(Language::English)).collect();
    json!({ "file": account.file, "summary": account.headline(Language::English), "roles": roles, "not_used": account.unused })
}
