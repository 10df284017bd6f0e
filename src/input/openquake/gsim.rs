//! A model as OpenQuake writes it: a bare name, or TOML whose one table has the model's name and holds its arguments.

use std::path::Path;

use serde_json::{Value, json};

use crate::input::document::Document;
use crate::messages::{Error, Result};

/// As a job's table: its `name`, and its arguments. `path` is the file that holds the text.
pub fn parse(text: &str, path: &Path) -> Result<Value> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let lines: Vec<&str> = lines.collect();
    // OpenQuake's TOML lets `a = {}` be filled by a later `a.b = 1`, which the standard forbids.
    let is_filled = |line: &str| {
        let key = line.split_once('=').filter(|own| own.1.trim() == "{}").map(|own| format!("{}.", own.0.trim()));
        key.is_some_and(|key| lines.iter().any(|other| other.starts_with(&key)))
    };
    let text = lines.iter().copied().filter(|line| !is_filled(line)).collect::<Vec<_>>().join("\n");
    let bare = text.split('#').next().unwrap_or_default().trim();
    if !text.contains(['\n', '=', '.']) {
        return Ok(json!({ "name": bare.trim_matches(['[', ']', '"', '\'', ' ']) }));
    }
    const REMEDY: &str = "write [Name], and under it a line such as region = \"JPN\" for each argument";
    let values = Document::parse(path, &text).map_err(|error| Error::input(error.cause()).remedy(REMEDY))?.values();
    match values.as_object().into_iter().flatten().collect::<Vec<_>>()[..] {
        [(name, Value::Object(arguments))] if !arguments.contains_key("name") && !arguments.contains_key("weight") => {
            let name = ("name".to_owned(), Value::from(name.as_str()));
            Ok(Value::Object([name].into_iter().chain(arguments.clone()).collect()))
        }
        _ => Err(Error::input("this is not one model with its arguments").remedy(REMEDY)),
    }
}

/// An argument that stands as an attribute, in Python's spelling.
pub fn attribute(typed: &str) -> Value {
    match typed.trim() {
        "True" | "true" => true.into(),
        "False" | "false" => false.into(),
        typed => typed.parse::<f64>().map_or_else(|_| typed.trim_matches(['"', '\'']).into(), Value::from),
    }
}

/// A table's path is relative to the file that names it, which need not lie beside the job.
pub fn locate(model: &mut Value, named_in: &Path) {
    for (key, value) in model.as_object_mut().into_iter().flatten() {
        let beside = |typed: &str| named_in.parent().unwrap_or(Path::new("")).join(typed.replace('\\', "/"));
        match value.as_str().filter(|_| key == "gmpe_table").map(beside).filter(|path| path.is_file()) {
            Some(path) => *value = std::path::absolute(&path).unwrap_or(path).display().to_string().into(),
            None => locate(value, named_in),
        }
    }
}
