//! A job, or any other TOML file, as a tree of values that each remember where they were written.

mod keys;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub use keys::{Key, Section, find_file, name};
use serde_json::{Map, Value};
use toml::de::{DeTable, DeValue};

use crate::input::gdal_name::unmarked;
use crate::messages::{Error, Place, Result};

/// The keys from the top of the job down to a value; an item of a list is its index.
pub type Route = Vec<String>;

#[derive(Debug)]
pub struct Document {
    pub path: PathBuf,
    /// Where its paths may also start, beside its own folder.
    pub folders: Vec<PathBuf>,
    places: HashMap<Route, Place>,
    /// Defaults are added as they are used, so that `run.json` can show the whole job.
    values: Mutex<Value>,
    files: Mutex<Vec<PathBuf>>,
}

impl Document {
    pub fn parse(path: &Path, text: &str) -> Result<Self> {
        Self::parse_strictly(path, text).or_else(|error| Self::parse_strictly(path, &unpasted(text)).or(Err(error)))
    }

    fn parse_strictly(path: &Path, text: &str) -> Result<Self> {
        let place = |offset: usize| {
            let line = text.as_bytes()[..offset.min(text.len())].iter().filter(|&&byte| byte == b'\n').count();
            Place { excerpt: text.lines().nth(line).map(String::from), ..Place::line(path, line + 1) }
        };
        let table = DeTable::parse(text).map_err(|error| {
            let place = error.span().map_or_else(|| Place::file(path), |span| place(span.start));
            let remedy = syntax_remedy(place.excerpt.as_deref().unwrap_or_default());
            Error::input(format!("the file is not valid TOML: {}", error.message())).at(place).remedy(remedy)
        })?;
        let mut document = Self::empty(path);
        let values = document.convert(&DeValue::Table(table.into_inner()), &mut Route::new(), &place)?;
        document.values = Mutex::new(values);
        Ok(document)
    }

    pub fn empty(path: &Path) -> Self {
        let values = Mutex::new(Map::new().into());
        // Behind Windows's mark of a long path, patterns would find nothing.
        let path = path.to_str().filter(|_| cfg!(windows)).map_or_else(|| path.into(), |own| unmarked(own).into());
        Self { path, folders: Vec::new(), places: HashMap::new(), values, files: Mutex::default() }
    }

    /// Applies `--set grid.cell=0.005`. The value is TOML or a bare string; none removes the key.
    pub fn set(&mut self, assignment: &str) -> Result<()> {
        let place = Place { source: format!("--set {assignment}"), ..Place::default() };
        let parts = assignment.split_once('=').map(|(key, value)| (key.trim(), value.trim()));
        let Some((key, typed)) = parts.filter(|(key, _)| key.split('.').all(|part| !part.is_empty())) else {
            return Err(Error::input("--set needs a key and a value").at(place).remedy("write --set grid.cell=0.005"));
        };
        let mut route: Route = key.split('.').map(String::from).collect();
        self.places.retain(|known, _| !known.starts_with(&route));
        let value = match DeValue::parse(typed) {
            Ok(value) => self.convert(value.get_ref(), &mut route, &|_| place.clone())?,
            Err(_) if typed.is_empty() => Value::Null,
            Err(_) => typed.into(),
        };
        self.put(&route, value, place);
        Ok(())
    }

    /// Sets a value that stands elsewhere than in the file's text.
    pub fn put(&mut self, route: &[String], value: Value, place: Place) {
        for length in 1..route.len() {
            self.places.entry(route[..length].to_vec()).or_insert_with(|| place.clone());
        }
        self.places.insert(route.to_vec(), place);
        self.record(route, value);
    }

    fn convert(&mut self, value: &DeValue, route: &mut Route, place: &dyn Fn(usize) -> Place) -> Result<Value> {
        let mut child = |name: String, offset: usize, value: &DeValue| {
            route.push(name);
            self.places.insert(route.clone(), place(offset));
            let converted = self.convert(value, route, place);
            route.pop();
            converted
        };
        let converted = match value {
            DeValue::String(text) => Some(text.as_ref().into()),
            DeValue::Boolean(flag) => Some((*flag).into()),
            DeValue::Datetime(date) => Some(date.to_string().into()),
            DeValue::Integer(whole) => i64::from_str_radix(whole.as_str(), whole.radix()).ok().map(Value::from),
            DeValue::Float(real) => real.as_str().parse().ok().and_then(serde_json::Number::from_f64).map(Value::from),
            DeValue::Array(items) => {
                let items = items.iter().enumerate();
                Some(
                    items
                        .map(|(i, item)| child(i.to_string(), item.span().start, item.get_ref()))
                        .collect::<Result<_>>()?,
                )
            }
            DeValue::Table(table) => {
                let mut map = Map::new();
                for (key, item) in table {
                    let name = key.get_ref().to_string();
                    map.insert(name.clone(), child(name, key.span().start, item.get_ref())?);
                }
                Some(map.into())
            }
        };
        converted.ok_or_else(|| {
            Error::input(format!("`{}` is not a finite number", route.join(".")))
                .at(self.place(route))
                .remedy("give one")
        })
    }

    /// Where the value stands, or else the table that it would be in.
    pub fn place(&self, route: &[String]) -> Place {
        let known = (1..=route.len()).rev().find_map(|length| self.places.get(&route[..length]));
        known.cloned().unwrap_or_else(|| Place::file(&self.path))
    }

    /// Null removes the key.
    pub fn record(&self, route: &[String], value: Value) {
        let Some((last, parents)) = route.split_last() else { return };
        let mut values = lock(&self.values);
        let mut table = &mut *values;
        for name in parents {
            // An empty section would ask for its layers.
            if value.is_null() && table.is_object() && table.get(name).is_none() {
                return;
            }
            table = match name.parse::<usize>().ok().filter(|&index| table.get(index).is_some()) {
                Some(index) => &mut table[index],
                None => &mut as_table(table)[name],
            };
        }
        if let Value::Object(table) = as_table(table) {
            match value {
                Value::Null => table.shift_remove(last),
                value => table.insert(last.clone(), value),
            };
        }
    }

    pub fn values(&self) -> Value {
        lock(&self.values).clone()
    }

    /// Notes a file that the job reads.
    pub fn uses(&self, file: &Path) {
        let mut files = lock(&self.files);
        if !files.iter().any(|known| known == file) {
            files.push(file.to_owned());
        }
    }

    pub fn files(&self) -> Vec<PathBuf> {
        lock(&self.files).clone()
    }
}

/// Without what a chat or a word processor adds to text that is pasted from it. Lines keep their numbers.
fn unpasted(text: &str) -> String {
    let plain = |c: char| match c {
        '\u{a0}' | '\u{202f}' | '\u{200b}' | '\u{feff}' => ' ',
        '“' | '”' => '"',
        '−' => '-',
        other => other,
    };
    let lines = text.lines().map(|line| if line.trim_start().starts_with("```") { "" } else { line });
    lines.flat_map(|line| line.chars().map(plain).chain(['\n'])).collect()
}

fn as_table(value: &mut Value) -> &mut Value {
    if !value.is_object() {
        *value = Map::new().into();
    }
    value
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn syntax_remedy(line: &str) -> &'static str {
    let decimal_comma =
        line.as_bytes().windows(3).any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit());
    if line.contains(['“', '”', '‘', '’']) {
        "use straight quotes (\"), not a word processor's curly ones"
    } else if line.contains('\\') {
        "write paths with forward slashes, or in single quotes: 'C:\\data\\vs30.tif'"
    } else if decimal_comma {
        "write decimals with a point: 6.4, not 6,4"
    } else {
        "each line is `key = value` or `[section]`, each key once, with text in double quotes"
    }
}
