//! The rows that the reader of some other format has found, on their way to becoming a table.

use std::path::Path;

use super::cells::{Cells, Stored};
use super::{Origin, Table, TableOptions};
use crate::input::fields::{Filter, Ledger};
use crate::messages::Result;

pub struct Records<'a> {
    path: &'a Path,
    headers: Vec<String>,
    cells: Cells,
}

impl<'a> Records<'a> {
    pub fn new(path: &'a Path, headers: &[impl AsRef<str>]) -> Self {
        Self { path, headers: headers.iter().map(|header| header.as_ref().into()).collect(), cells: Cells::new() }
    }

    /// `line` is where the record starts in the file.
    pub fn add(&mut self, line: usize, cells: &[impl AsRef<str>]) -> Result<()> {
        cells.iter().for_each(|cell| self.cells.push(cell.as_ref(), Stored::of(cell.as_ref())));
        self.cells.end_row(line, self.path)
    }

    pub fn is_empty(&self) -> bool {
        self.cells.len() == 0
    }

    /// For things that are no table, but have attributes: whether `where` keeps each.
    pub fn choose(
        path: &Path,
        headers: &[impl AsRef<str>],
        rows: impl Iterator<Item = Vec<String>>,
        filter: &Filter,
    ) -> Result<Vec<bool>> {
        let mut records = Records::new(path, headers);
        rows.enumerate().try_for_each(|(index, row)| records.add(index, &row))?;
        let mut kept = vec![false; records.cells.len()];
        let table = records.into_table("", &TableOptions { filter: filter.clone(), ..TableOptions::default() })?;
        table.rows.iter().for_each(|row| kept[*row as usize] = true);
        Ok(kept)
    }

    /// The rows that `options` asks for. `format` names them in the account.
    pub fn into_table(self, format: &'static str, options: &TableOptions) -> Result<Table> {
        let (rows, ledger) = ((0..self.cells.len() as u32).collect(), Ledger::of(&self.headers));
        Table::new(self.path, options, Origin::Records { format }, self.headers, ledger, self.cells, rows).chosen()
    }
}
