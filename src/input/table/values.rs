//! Whole columns as numbers.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::plausible::Quantity;

use super::cells::Stored;
use super::roles::{self, LAT, LON};
use super::{Column, Fields, Origin, Table, options};
use crate::grid::Crs;
use crate::input::number::{self, Decimal, Mark, Number};
use crate::loops::par_map;
use crate::messages::{Result, Values, Warnings, text};

/// Rows enough to show a file's decimal mark.
const SAMPLE_ROWS: usize = 2000;
const ROWS_PER_TASK: usize = 4096;

impl Table {
    /// Finite numbers, with either decimal mark.
    pub fn numbers(&self, column: Column, warnings: &mut Warnings) -> Result<Vec<Option<f64>>> {
        self.numbers_in(column, &[], warnings)
    }

    /// As [`Self::numbers`], where a cell may end in one of these spellings of its unit: `10 km`.
    pub fn numbers_in(&self, column: Column, units: &[&str], warnings: &mut Warnings) -> Result<Vec<Option<f64>>> {
        // What shows as 20 % is 20 in a column of per cent, and 0.2 in any other.
        let in_percent = units.iter().any(|unit| unit.starts_with('%') || *unit == "pctg");
        let numbers = self.parse_column(column, "is not a number", |row, cell| {
            let cell = number::without_unit(cell, units);
            let (cell, factor) = match (cell.strip_suffix('%'), in_percent) {
                (Some(shown), _) => (shown, if in_percent { 1.0 } else { 0.01 }),
                (None, true) if self.stored(row, column) == Stored::Percent => (cell, 100.0),
                _ => (cell, 1.0),
            };
            let number = self.number(row, column, cell)?;
            Some(if factor == 1.0 { number } else { Number { value: number.value * factor, mark: Mark::None } })
        })?;
        let mut decimal = self.options.decimal;
        for mark in [Decimal::Point, Decimal::Comma] {
            let doubtful = numbers.iter().position(|number| number.is_some_and(|n| n.mark == Mark::Doubtful(mark)));
            if let (None, Some(row)) = (self.options.decimal, doubtful) {
                let settled = self.settle(mark, row, column, &numbers, warnings)?;
                if decimal.replace(settled).is_some_and(|other| other != settled) {
                    return Err(self.doubt(row, column));
                }
            }
        }
        let value = |number: Number| match number.mark {
            Mark::Doubtful(mark) if Some(mark) != decimal => (number.value * 1000.0).round(),
            _ => number.value,
        };
        let values: Vec<Option<f64>> = numbers.into_iter().map(|number| number.map(value)).collect();
        self.note(column, units.first().unwrap_or(&""), Values::range(values.iter().flatten().copied()));
        Ok(values)
    }

    /// Degrees from 1 to 12, typed as numbers, Roman numerals or spans such as `VI-VII`.
    pub fn intensities(&self, column: Column, warnings: &mut Warnings) -> Result<Vec<Option<f64>>> {
        let quantity = Quantity::of(Imt::Mmi);
        let is_mark = |value: f64| quantity.is_blank(value, 1.0);
        let mut values = self.parse_column(column, "is not an intensity from I to XII", |_, cell| {
            number::parse_intensity(cell).or_else(|| Some(number::parse(cell)?.value).filter(|value| is_mark(*value)))
        })?;
        self.drop_marks(column, &mut values, &is_mark, warnings);
        self.note(column, "", Values::range(values.iter().flatten().copied()));
        Ok(values)
    }

    /// One for yes and zero for no.
    pub fn flags(&self, column: Column) -> Result<Vec<Option<f64>>> {
        self.parse_column(column, "is neither true nor false, 1 nor 0", |_, cell| match cell.to_lowercase().as_str() {
            "1" | "1.0" | "true" | "yes" | "ya" | "measured" => Some(1.0),
            "0" | "0.0" | "false" | "no" | "tidak" | "inferred" => Some(0.0),
            _ => None,
        })
    }

    /// `read` gets each row and its cell, unless that is missing. The first that it refuses is the error.
    pub fn parse_column<T: Send>(
        &self,
        column: Column,
        fault: &str,
        read: impl Fn(usize, &str) -> Option<T> + Sync,
    ) -> Result<Vec<Option<T>>> {
        let mut values: Vec<Option<T>> = (0..self.len()).map(|_| None).collect();
        par_map(values.chunks_mut(ROWS_PER_TASK).zip((0..).step_by(ROWS_PER_TASK)), |(values, first)| {
            for (value, row) in values.iter_mut().zip(first..) {
                *value = self.text(row, column).and_then(|cell| read(row, cell));
            }
        });
        match (0..self.len()).find(|row| values[*row].is_none() && self.text(*row, column).is_some()) {
            Some(row) if self.cell(row, column).starts_with('=') => Err(self
                .bad_cell(row, column, "is a formula whose result is not in the file")
                .remedy("open the workbook in a spreadsheet and save it, which stores the results of its formulas")),
            Some(row) => Err(self.bad_cell(row, column, fault).remedy("correct the cell, or empty it")),
            None => Ok(values),
        }
    }

    fn stored(&self, row: usize, column: Column) -> Stored {
        self.cells.stored(self.rows[row] as usize, column)
    }

    pub(super) fn is_typed(&self, row: usize, column: Column) -> bool {
        self.stored(row, column) != Stored::Text
    }

    /// Whether a number only shows in this row, because its cell is merged with the one above.
    pub fn is_merged(&self, row: usize, column: Column) -> bool {
        self.stored(row, column) == Stored::Merged
    }

    pub(super) fn has_decimal_commas(&self) -> bool {
        self.options.decimal.map_or_else(|| self.shows_anywhere(Decimal::Comma), |mark| mark == Decimal::Comma)
    }

    fn number(&self, row: usize, column: Column, cell: &str) -> Option<Number> {
        let number = number::parse(cell)?;
        Some(if self.is_typed(row, column) { Number { mark: Mark::None, ..number } } else { number })
    }

    /// The decimal mark of a column in which `row` has `mark` before three digits.
    fn settle(
        &self,
        mark: Decimal,
        row: usize,
        column: Column,
        numbers: &[Option<Number>],
        warnings: &mut Warnings,
    ) -> Result<Decimal> {
        let other = if mark == Decimal::Point { Decimal::Comma } else { Decimal::Point };
        let own = [mark, other].map(|shown| numbers.iter().flatten().any(|number| number.mark == Mark::Certain(shown)));
        if own == [true, false] {
            return Ok(mark);
        }
        let elsewhere = [mark, other].map(|shown| self.shows_anywhere(shown));
        let commas_separate = matches!(self.source, Origin::Text { separator: b',' });
        // As in 760, 950, 1.200.
        let among_hundreds = || {
            let size = |number: &Number| number.value.abs();
            let (doubtful, whole): (Vec<&Number>, Vec<_>) =
                numbers.iter().flatten().partition(|n| n.mark != Mark::None);
            !whole.is_empty()
                && whole.into_iter().map(size).all(|size| (100.0..1000.0).contains(&size))
                && doubtful.into_iter().map(size).all(|size| size < 10.0)
        };
        let (decimal, sure) = match (own, elsewhere) {
            ([false, true], _) => (other, false),
            ([false, false], _) if among_hundreds() => return Err(self.doubt(row, column)),
            ([false, false], [true, false]) => (mark, true),
            ([false, false], [true, true]) => (mark, false),
            ([false, false], [false, false]) if mark == Decimal::Point => (mark, commas_separate),
            _ => return Err(self.doubt(row, column)),
        };
        if !sure {
            let value =
                numbers[row].map_or(0.0, |n| if decimal == mark { n.value } else { (n.value * 1000.0).round() });
            let (file, cell, header) = (self.file_name(), self.cell(row, column), &self.headers[column]);
            warnings.warn(text!(
                "{file}: `{cell}` in column `{header}` is read as {value}; if that is wrong, set `decimal`",
                "{file}: `{cell}` pada kolom `{header}` dibaca {value}; bila keliru, isi `decimal`",
            ));
        }
        Ok(decimal)
    }

    /// Degrees have no thousands, so a mark in them is the decimal one.
    fn shows_anywhere(&self, decimal: Decimal) -> bool {
        let in_degrees = self.options.crs.as_ref().is_none_or(Crs::is_geographic);
        (0..self.headers.len()).any(|column| {
            let header = &self.headers[column];
            let named = [LON.key, LAT.key].iter().any(|key| self.options.columns.get(*key) == Some(header));
            let degrees = in_degrees && (named || roles::heads(header, &[&LON, &LAT]));
            let mut numbers =
                (0..self.len().min(SAMPLE_ROWS)).filter_map(|row| self.number(row, column, self.cell(row, column)));
            numbers.any(|n| n.mark == Mark::Certain(decimal) || (degrees && n.mark == Mark::Doubtful(decimal)))
        })
    }

    fn doubt(&self, row: usize, column: Column) -> crate::messages::Error {
        self.bad_cell(row, column, "is ambiguous: its mark may be the decimal one, or may set off thousands")
            .remedy(format!("say which mark is decimal with {}, or with \"point\"", options::key("decimal", "comma")))
    }
}
