//! A file that a job names, with the keys that say how to read it.

use std::path::PathBuf;

use crate::input::decode::encoding_named;
use crate::input::document::{Key, Section, name};
use crate::input::fields::Filter;
use crate::input::layers::read_layer;
use crate::input::table::{Role, Table, TableOptions};
use crate::input::vector::VectorLayer;
use crate::messages::{Error, Result, Warnings};

#[derive(Clone, Debug)]
pub struct FileSpec {
    pub file: PathBuf,
    pub options: TableOptions,
    /// Where its keys are looked for: in its own braces, if it has any, and then in its section.
    scopes: Vec<(Section, Vec<&'static str>)>,
    key: Key,
}

/// Which keys a file takes, and where.
#[derive(Clone, Copy, Default)]
pub struct Takes<'a> {
    /// The keys of its section that are this file's.
    pub beside: &'a [&'static str],
    /// What it takes in braces, beyond [`FileSpec::KEYS`].
    pub more: &'a [&'static str],
    /// The columns that are read, and so the keys that `columns` may have.
    pub roles: &'a [&'a Role],
}

impl FileSpec {
    /// Add these to the section's own: `key.table(&[&FileSpec::KEYS[..], &["value"]].concat())`.
    pub const KEYS: [&str; 10] =
        ["file", "layer", "where", "crs", "encoding", "sheet", "columns", "decimal", "date_order", "header"];
    /// Those that choose a part of the file.
    pub const CHOICE: [&str; 2] = ["layer", "where"];

    /// For a section that is about one file.
    pub fn parse(section: &Section, roles: &[&Role]) -> Result<Self> {
        Self::with_file(&section.require("file", "\"table.csv\"")?, section, roles)
    }

    /// As [`Self::parse`], where a key other than `file` names it.
    pub fn with_file(key: &Key, section: &Section, roles: &[&Role]) -> Result<Self> {
        Self::of(key, section, Takes { beside: &Self::KEYS[1..], roles, ..Takes::default() })
    }

    /// `key` is a path, or `{ file = "…", … }`.
    pub fn of(key: &Key, section: &Section, takes: Takes) -> Result<Self> {
        Ok(Self::each(key, section, takes, |key| Ok(vec![key.file()?]))?.swap_remove(0))
    }

    /// As [`Self::of`], for a list, in which a path may be a pattern.
    pub fn list(key: &Key, section: &Section, takes: Takes) -> Result<Vec<Self>> {
        Ok(key.list(|item| Self::each(item, section, takes, Key::files))?.concat())
    }

    fn each(key: &Key, section: &Section, takes: Takes, find: fn(&Key) -> Result<Vec<PathBuf>>) -> Result<Vec<Self>> {
        let (mut scopes, mut file) = (vec![(section.clone(), takes.beside.to_vec())], key.clone());
        if key.value().is_object() {
            let keys = [&Self::KEYS[..], takes.more].concat();
            let own = key.table(&keys)?;
            file = own.require("file", "\"layer.gpkg\"")?;
            for name in Self::CHOICE.iter().filter(|name| own.get(name).is_some() && takes.beside.contains(name)) {
                if let Some(beside) = section.get(name) {
                    return Err(beside
                        .error(format!("`{}` has a `{name}` of its own", key.name()))
                        .remedy("remove one"));
                }
            }
            scopes.insert(0, (own, keys));
        }
        let mut spec = Self { file: PathBuf::new(), options: TableOptions::default(), scopes, key: key.clone() };
        spec.options = spec.parse_options(takes.roles)?;
        Ok(find(&file)?.into_iter().map(|file| Self { file, ..spec.clone() }).collect())
    }

    /// Its own value for a key, or else its section's.
    pub fn get(&self, name: &str) -> Option<Key> {
        self.scopes.iter().filter(|(_, keys)| keys.contains(&name)).find_map(|(section, _)| section.get(name))
    }

    pub fn optional<T>(&self, name: &str, read: impl FnOnce(&Key) -> Result<T>) -> Result<Option<T>> {
        self.get(name).as_ref().map(read).transpose()
    }

    fn parse_options(&self, roles: &[&Role]) -> Result<TableOptions> {
        let mut options = TableOptions {
            layer: self.optional("layer", name)?,
            filter: self.optional("where", filter)?.unwrap_or_default(),
            crs: self.optional("crs", super::crs::parse)?,
            sheet: self.optional("sheet", name)?,
            encoding: self.optional("encoding", |key| key.parsed(encoding_named))?,
            decimal: self.optional("decimal", |key| key.parsed(str::parse))?,
            date_order: self.optional("date_order", |key| key.parsed(str::parse))?,
            header: self.optional("header", |key| Ok(key.list(Key::text)?.join(",")))?,
            ..TableOptions::default()
        };
        for (role, header) in self.optional("columns", Key::entries)?.unwrap_or_default() {
            options.set_column(&role, &name(&header)?, roles).map_err(|error| header.blame(error))?;
        }
        Ok(options)
    }

    pub fn read(&self, warnings: &mut Warnings) -> Result<Table> {
        Table::read(&self.file, &self.options, warnings).map_err(|error| self.blame(error))
    }

    pub fn read_layer(&self, warnings: &mut Warnings) -> Result<VectorLayer> {
        read_layer(&self.file, &self.options, warnings).map_err(|error| self.blame(error))
    }

    /// Adds the job's line that names the file to an error about it.
    pub fn blame(&self, error: Error) -> Error {
        self.key.blame(error)
    }
}

fn filter(key: &Key) -> Result<Filter> {
    let entries = key.entries().map_err(|_| key.wrong("a table such as { name = \"Lembang\" }, and never SQL"))?;
    let value = |key: &Key| key.value().as_bool().map_or_else(|| name(key), |flag| Ok(flag.to_string()));
    entries.into_iter().map(|(attribute, key)| Ok((attribute, key.list(value)?))).collect::<Result<_>>().map(Filter)
}

/// Refuses the first of these keys that the section has, unless it has the key that they go with.
pub fn only_with(section: &Section, keys: &[&str], needed: &str) -> Result<()> {
    match keys.iter().find_map(|name| section.get(name)).filter(|_| section.get(needed).is_none()) {
        Some(key) => {
            Err(key.error(format!("`{}` goes with `{needed}`", key.name())).remedy("add that, or remove this"))
        }
        None => Ok(()),
    }
}
