//! Typed access to a job's values. Every error shows the line that it is about.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::{Map, Value};

use super::{Document, Route};
use crate::messages::{Error, Place, Result, suggest};

/// One value of the job. Keep it to point at its line when a later step fails.
#[derive(Clone, Debug)]
pub struct Key {
    document: Arc<Document>,
    route: Route,
    value: Value,
}

/// A table whose keys are all known.
#[derive(Clone, Debug)]
pub struct Section(Key);

impl Section {
    pub fn root(document: Arc<Document>, keys: &[&str]) -> Result<Self> {
        Key { value: document.values(), document, route: Route::new() }.table(keys)
    }

    pub fn get(&self, name: &str) -> Option<Key> {
        self.0.value.get(name).map(|value| self.0.child(name, value.clone()))
    }

    /// `example` completes the remedy "add a line such as `name = ...`".
    pub fn require(&self, name: &str, example: &str) -> Result<Key> {
        self.get(name).ok_or_else(|| {
            self.error(format!("[{}] has no `{name}`", self.0.name()))
                .remedy(format!("add a line such as {name} = {example}"))
        })
    }

    /// The user's value, or else the default, which `run.json` then shows.
    pub fn or(&self, name: &str, default: impl Into<Value>) -> Key {
        self.get(name).unwrap_or_else(|| {
            let key = self.0.child(name, default.into());
            key.document.record(&key.route, key.value.clone());
            key
        })
    }

    /// Reads a key that may be absent: `section.optional("dip", Key::number)?`.
    pub fn optional<T>(&self, name: &str, read: impl FnOnce(&Key) -> Result<T>) -> Result<Option<T>> {
        self.get(name).as_ref().map(read).transpose()
    }

    /// A table that stands empty when the job has none.
    pub fn or_empty(&self, name: &str) -> Key {
        self.get(name).unwrap_or_else(|| self.0.child(name, Map::new().into()))
    }

    /// Shows in `run.json` a default that was worked out from the inputs.
    pub fn record(&self, name: &str, value: impl Into<Value>) {
        self.or(name, value);
    }

    /// An error about the table as a whole.
    pub fn error(&self, cause: impl Into<String>) -> Error {
        self.0.error(cause)
    }

    /// Points an error at the key, or at the table where the job leaves the key out.
    pub fn blame(&self, name: &str, error: Error) -> Error {
        self.0.child(name, Value::Null).blame(error)
    }

    /// Refuses two keys that exclude each other.
    pub fn not_both(&self, one: &str, other: &str) -> Result<()> {
        match (self.get(one), self.get(other)) {
            (Some(first), Some(second)) => Err(second
                .blame(first.error(format!("`{}` and `{}` cannot both be given", first.name(), second.name())))
                .remedy("remove one of them")),
            _ => Ok(()),
        }
    }
}

impl Key {
    fn child(&self, name: &str, value: Value) -> Self {
        let route = self.route.iter().cloned().chain([name.to_owned()]).collect();
        Self { document: self.document.clone(), route, value }
    }

    /// `grid.cell`. An item of a list goes by the list's name.
    pub fn name(&self) -> String {
        self.route.iter().filter(|part| part.parse::<usize>().is_err()).cloned().collect::<Vec<_>>().join(".")
    }

    pub fn place(&self) -> Place {
        self.document.place(&self.route)
    }

    /// For a key that takes several forms.
    pub fn value(&self) -> &Value {
        &self.value
    }

    pub fn error(&self, cause: impl Into<String>) -> Error {
        self.blame(Error::input(cause))
    }

    /// Adds this key's line to an error that it led to.
    pub fn blame(&self, error: impl Into<Error>) -> Error {
        error.into().at(self.place())
    }

    /// `wanted` completes "it must be ...".
    pub fn wrong(&self, wanted: &str) -> Error {
        self.error(format!("`{}` cannot be {}", self.name(), self.value)).remedy(format!("it must be {wanted}"))
    }

    /// It may stand in quotes.
    pub fn number(&self) -> Result<f64> {
        let quoted = || self.value.as_str()?.trim().parse().ok().filter(|number: &f64| number.is_finite());
        self.value.as_f64().or_else(quoted).ok_or_else(|| self.wrong("a number, such as 6.4"))
    }

    /// `what` names the quantity and its unit: "a depth in km".
    pub fn number_in(&self, range: RangeInclusive<f64>, what: &str) -> Result<f64> {
        let wrong = || self.wrong(&format!("{what}, from {} to {}", range.start(), range.end()));
        Some(self.number()?).filter(|number| range.contains(number)).ok_or_else(wrong)
    }

    pub fn count(&self, range: RangeInclusive<usize>) -> Result<usize> {
        let whole = self.number().ok().filter(|number| number.fract() == 0.0 && *number >= 0.0);
        let wrong = || self.wrong(&format!("a whole number from {} to {}", range.start(), range.end()));
        whole.map(|number| number as usize).filter(|count| range.contains(count)).ok_or_else(wrong)
    }

    pub fn flag(&self) -> Result<bool> {
        self.value.as_bool().ok_or_else(|| self.wrong("true or false"))
    }

    /// A TOML date reads as its ISO text.
    pub fn text(&self) -> Result<String> {
        self.value.as_str().map(String::from).ok_or_else(|| self.wrong("text in double quotes"))
    }

    /// Text that `parse` makes sense of; its error gets this key's line.
    pub fn parsed<T, E: Into<Error>>(&self, parse: impl FnOnce(&str) -> Result<T, E>) -> Result<T> {
        parse(&self.text()?).map_err(|error| self.blame(error))
    }

    /// One of some names, in any case.
    pub fn choice<T: Clone>(&self, choices: &[(&str, T)]) -> Result<T> {
        let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
        let typed = self.value.as_str().unwrap_or_default().trim();
        let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(typed));
        found.map(|(_, choice)| choice.clone()).ok_or_else(|| self.wrong("").remedy(suggest(typed, &names)))
    }

    /// A number of km, or text such as "50 km" or "500 m".
    pub fn length_km(&self, range: RangeInclusive<f64>) -> Result<f64> {
        let km = match self.quantity() {
            Some((number, unit)) if unit.is_empty() || unit == "km" => Some(number),
            Some((number, unit)) if unit == "m" => Some(number / 1000.0),
            _ => None,
        };
        let wrong = || self.wrong(&format!("a length from {} to {} km", range.start(), range.end()));
        km.filter(|km| range.contains(km)).ok_or_else(wrong)
    }

    /// A number and its unit in lower case, which is empty for a bare number.
    pub fn quantity(&self) -> Option<(f64, String)> {
        if let Some(number) = self.value.as_f64() {
            return Some((number, String::new()));
        }
        let typed = self.value.as_str()?.trim();
        let (number, unit) =
            typed.split_at(typed.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(typed.len()));
        Some((number.parse().ok()?, unit.trim().to_lowercase()))
    }

    /// A file that exists, relative to the job. It joins the inputs that `run.json` lists.
    pub fn file(&self) -> Result<PathBuf> {
        find_file(&self.document, &self.text()?, &self.place())
    }

    /// As [`Self::file`], for a name that stands somewhere within this value.
    pub fn file_named(&self, typed: &str) -> Result<PathBuf> {
        find_file(&self.document, typed, &self.place())
    }

    /// As [`Self::file`], or those that a pattern such as `dem/*.tif` finds, in order of their names.
    pub fn files(&self) -> Result<Vec<PathBuf>> {
        let (typed, file) = (self.text()?, self.file());
        if file.is_ok() || !typed.contains(['*', '?']) {
            return Ok(vec![file?]);
        }
        let folder = self.document.path.parent().unwrap_or(Path::new(""));
        // Brackets are common in names, and seldom meant as a pattern.
        let own = typed.replace('\\', "/").replace('[', "[[]");
        let pattern = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(own);
        let options =
            glob::MatchOptions { case_sensitive: false, require_literal_leading_dot: true, ..Default::default() };
        let found = glob::glob_with(&pattern.to_string_lossy(), options)
            .map_err(|cause| self.error(cause.msg).remedy("use * and ?"))?;
        let files: Vec<PathBuf> = found.flatten().filter(|path| path.is_file() && !is_companion(path)).collect();
        files.iter().for_each(|file| self.document.uses(file));
        Some(files).filter(|files| !files.is_empty()).ok_or_else(|| {
            self.error(format!("no file matches {typed}"))
                .remedy("check the pattern; a path is relative to the job file")
        })
    }

    /// A list's items. Any other value is a list of one.
    pub fn items(&self) -> Vec<Key> {
        match &self.value {
            Value::Array(items) => {
                items.iter().enumerate().map(|(i, item)| self.child(&i.to_string(), item.clone())).collect()
            }
            _ => vec![self.clone()],
        }
    }

    /// One or more items, each read by `read`.
    pub fn list<T>(&self, read: impl FnMut(&Key) -> Result<T>) -> Result<Vec<T>> {
        match self.items() {
            items if items.is_empty() => Err(self.wrong("a list of one item or more")),
            items => items.iter().map(read).collect(),
        }
    }

    /// A table whose keys the user chooses.
    pub fn entries(&self) -> Result<Vec<(String, Key)>> {
        let table = self.value.as_object().ok_or_else(|| self.wrong(&format!("a table: write [{}]", self.name())))?;
        Ok(table.iter().map(|(name, value)| (name.clone(), self.child(name, value.clone()))).collect())
    }

    /// A table that may hold these keys and no others.
    pub fn table(&self, keys: &[&str]) -> Result<Section> {
        match self.entries()?.into_iter().find(|(name, _)| !keys.contains(&name.as_str())) {
            Some((name, key)) => {
                let remedy = match ["title", "measures"].contains(&name.as_str()) && self.route.len() == 1 {
                    true if !keys.contains(&"measure") => {
                        "move it to the top of the job, above the first [section]".into()
                    }
                    _ => suggest(&name, keys),
                };
                Err(key.error(format!("unknown key `{}`", key.route.join("."))).remedy(remedy))
            }
            None => Ok(Section(self.clone())),
        }
    }
}

/// What GIS programs leave beside a file.
fn is_companion(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    [".aux.xml", ".ovr", ".prj", ".tfw", ".hdr", ".shx", ".dbf", ".cpg", ".qml", ".qmd"]
        .iter()
        .any(|end| name.ends_with(end))
}

pub fn find_file(document: &Document, typed: &str, place: &Place) -> Result<PathBuf> {
    let folder = document.path.parent().unwrap_or(Path::new(""));
    let mut candidates = vec![folder.join(typed), folder.join(typed.replace('\\', "/"))];
    // In double quotes, the `\t` of `data\titik.csv` has become a tab.
    let escapes = [('\t', "/t"), ('\n', "/n"), ('\r', "/r"), ('\u{8}', "/b"), ('\u{c}', "/f"), ('\u{1b}', "/e")];
    if typed.contains(char::is_control) {
        let meant =
            escapes.iter().fold(typed.replace('\\', "/"), |path, (control, spelt)| path.replace(*control, spelt));
        candidates.insert(0, folder.join(meant));
    }
    candidates.extend(document.folders.iter().map(|folder| folder.join(typed)));
    if place.line.is_none() {
        // On the command line, people complete paths from where they stand.
        candidates.push(typed.into());
    }
    let Some(path) = candidates.iter().find(|path| !typed.is_empty() && path.exists()) else {
        return Err(Error::input(format!("there is no file {}", candidates[0].display()))
            .at(place.clone())
            .remedy(missing(&candidates[0])));
    };
    document.uses(path);
    Ok(path.clone())
}

/// Text, or a number such as a year that was typed without quotes.
pub fn name(key: &Key) -> Result<String> {
    if key.value().is_number() { Ok(key.value().to_string()) } else { key.text() }
}

fn missing(path: &Path) -> String {
    let folder = path.parent().filter(|folder| folder != &Path::new("")).unwrap_or(Path::new("."));
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten().take(10_000);
    let names: Vec<String> = entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    let typed = path.file_name().unwrap_or_default().to_string_lossy();
    match crate::messages::nearest(&typed, names.iter().map(String::as_str)) {
        Some(name) => format!("did you mean `{name}`? A path is relative to the job file"),
        None => "check the name; a path is relative to the job file".into(),
    }
}
