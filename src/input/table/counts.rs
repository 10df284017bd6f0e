//! Columns that count buildings or people.

use isoseis_core::internal::plausible::Quantity;

use super::{Column, Fields, Impossible, Table};
use crate::messages::{Result, Warnings, text};

impl Table {
    pub fn counts(&self, column: Column, quantity: &Quantity, warnings: &mut Warnings) -> Result<Vec<Option<f64>>> {
        let mut counts = self.amounts(column, quantity, None, Impossible::Refuse(""), warnings)?;
        // One count that is merged over several rows is not that many in each.
        (0..self.len()).filter(|row| self.is_merged(*row, column)).for_each(|row| counts[row] = None);
        if let Some(row) = self.thousands_in_doubt(column, &counts) {
            let (file, header) = (self.file_name(), &self.headers()[column]);
            let (cell, count) = (self.cell(row, column), counts[row].unwrap_or_default());
            warnings.warn(text!(
                "{file}: `{cell}` in `{header}` is read as {count}; if its mark sets off thousands, remove the marks",
                "{file}: `{cell}` pada `{header}` dibaca {count}; jika tandanya pemisah ribuan, hapus tanda itu",
            ));
        }
        self.screen_marks(column, &mut counts, warnings);
        Ok(counts)
    }

    /// A row whose `1.200` is more likely 1200 than the decimal that the rest of the file makes it.
    pub fn thousands_in_doubt(&self, column: Column, counts: &[Option<f64>]) -> Option<usize> {
        let given = counts.iter().enumerate().filter_map(|(row, count)| Some((row, (*count)?)));
        let mut marked =
            given.filter_map(|(row, count)| Some((row, count, self.cell(row, column).split_once(['.', ','])?.1.len())));
        let (row, ..) = marked.clone().find(|(_, count, _)| *count < 1000.0)?;
        marked.all(|(_, count, decimals)| count >= 1.0 && decimals == 3).then_some(row)
    }
}
