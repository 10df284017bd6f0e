//! Which of a table's columns is meant.

use super::{Column, Fields, Role, Table, options};
use crate::input::fields::{Fallback, is_spelt, stem};
use crate::messages::{Error, Place, Result, Text, Warnings, suggest};

impl Table {
    /// The column that the user's `columns` names for this role, or else the one whose header says so. It is noted as used.
    pub fn find(&self, role: &Role) -> Result<Option<Column>> {
        Ok(self.look_for(role)?.map(|column| self.cast(column, role.key)))
    }

    /// As [`Self::find`], for a column that may not be used after all.
    pub fn look_for(&self, role: &Role) -> Result<Option<Column>> {
        if let Some(name) = self.options.columns.get(role.key) {
            return if name.is_empty() { Ok(None) } else { self.named(name).map(Some) };
        }
        let is_free =
            |column: &Column| self.options.columns.values().all(|name| self.named(name).ok() != Some(*column));
        let remedy = || format!("name the right one with {}", options::column_key(role.key));
        // A column's own header counts for more than the rows above and below it.
        for spellings in [0..1, 1..usize::MAX] {
            for name in role.names {
                let answers = |column: &Column| {
                    let mut own = self.spellings(*column).iter().take(spellings.end).skip(spellings.start);
                    own.any(|header| is_spelt(name, &header.stem))
                };
                let matches = (0..self.headers.len()).filter(answers).filter(is_free);
                if let Some(column) = self.only(matches).map_err(|error| error.remedy(remedy()))? {
                    return Ok(Some(column));
                }
            }
        }
        Ok(self.by_parts(role).filter(is_free))
    }

    /// Whether the user's `columns` names this role's column, or says that there is none.
    pub fn is_named(&self, role: &Role) -> bool {
        self.options.columns.contains_key(role.key)
    }

    /// As [`Self::find`], for a column that must be there.
    pub fn require(&self, role: &Role) -> Result<Column> {
        self.find(role)?.ok_or_else(|| self.lacks(role))
    }

    pub(super) fn lacks(&self, role: &Role) -> Error {
        let (key, headers) = (role.key, self.headers.join(", "));
        Error::input(format!("the table has no column for `{key}`; its columns are {headers}"))
            .at(Place::file(&self.path))
            .remedy(format!("head the column `{key}`, or name it with {}", options::column_key(key)))
    }

    /// For a role that changes the result. Call it when all other columns have been found.
    pub fn warn_if_unfilled(
        &self,
        role: &Role,
        outcome: Text,
        fits: &dyn Fn(&[&str]) -> bool,
        warnings: &mut Warnings,
    ) {
        if !self.is_named(role) && !self.is_filled(role.key) {
            self.warn_of_default(Fallback { role, outcome, key: "columns", fits }, warnings);
        }
    }

    /// The column that the user calls `name`: in any case, and with or without its unit.
    pub fn named(&self, name: &str) -> Result<Column> {
        let spellings: [fn(&str) -> String; 3] = [str::to_owned, str::to_lowercase, stem];
        for spell in spellings {
            let wanted = spell(name.trim());
            let matches =
                (0..self.headers.len()).filter(|at| !wanted.is_empty() && spell(&self.headers[*at]) == wanted);
            if let Some(column) = self.only(matches).map_err(|error| error.remedy("give each a name of its own"))? {
                return Ok(column);
            }
        }
        if let [column] = self.headed(&|header| !header.stem.is_empty() && header.stem == stem(name))[..] {
            return Ok(column);
        }
        let headers: Vec<&str> = self.headers.iter().map(String::as_str).collect();
        Err(Error::input(format!("the table has no column `{name}`"))
            .at(Place::file(&self.path))
            .remedy(suggest(name, &headers)))
    }

    /// Two columns that answer to one name must hold the same.
    fn only(&self, mut matches: impl Iterator<Item = Column>) -> Result<Option<Column>> {
        let Some(first) = matches.next() else { return Ok(None) };
        match matches.find(|other| (0..self.len()).any(|row| self.cell(row, first) != self.cell(row, *other))) {
            None => Ok(Some(first)),
            Some(other) => {
                let (first, other) = (&self.headers[first], &self.headers[other]);
                Err(Error::input(format!("either of the columns `{first}` and `{other}` could be meant"))
                    .at(Place::file(&self.path)))
            }
        }
    }
}
