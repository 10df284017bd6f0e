//! Which row is the header and which rows are data, among titles, units, totals and footnotes.

use std::path::Path;

use super::cells::Cells;
use super::heading::{Heading, is_value, numbers_columns};
use super::roles::{self, DATE, DEPTH, INTENSITY, LAT, LON, MAGNITUDE, NAME, VALUE, VS30};
use super::{Origin, Table, TableOptions, angle, is_missing};
use crate::input::fields::{Fields, Ledger};
use crate::messages::{Error, Place, Result, Text, Warnings, text};

/// A comma comes last, since it also stands inside numbers and names.
pub const SEPARATORS: [u8; 4] = [b'\t', b';', b'|', b','];
/// ISC-GEM's licence, the longest preamble met, has about a hundred lines.
const HEADER_WITHIN_ROWS: usize = 300;
const SUMMARIES: [&str; 10] =
    ["total", "totals", "grandtotal", "subtotal", "sum", "average", "mean", "jumlah", "ratarata", "rerata"];

/// A title or a footnote, rather than a whole row that was pasted in with another separator.
fn is_prose(cell: &str, width: usize) -> bool {
    let parts = |separator: &u8| cell.split(char::from(*separator));
    let is_row = |mark: &u8| parts(mark).count() == width && parts(mark).filter_map(angle::parse).count() > 1;
    !is_value(cell) && !SEPARATORS.iter().any(is_row)
}

pub fn names_coordinates(cells: &Cells, row: usize) -> bool {
    // `LS` and `BT` head columns, but also follow the numbers in a row of data.
    let follows_number = |column: &usize| {
        is_value(cells.get(row, column - 1)) && angle::Hemisphere::parse(cells.get(row, *column)).is_some()
    };
    [&LON, &LAT].iter().all(|role| cells.filled(row).any(|cell| roles::heads(cell, &[role])))
        && (1..cells.width(row)).filter(follows_number).count() < 2
}

/// Of the rows of words above the data, the one with the most known headers, and then the fullest.
pub fn find_header(cells: &Cells) -> Option<usize> {
    let rows = || 0..cells.len().min(HEADER_WITHIN_ROWS);
    let filled = |row: usize| cells.filled(row).count();
    let is_data = |row: usize| cells.filled(row).any(is_value) && !names_coordinates(cells, row);
    let is_comment = |row: usize| cells.get(row, 0).starts_with('#');
    let data = rows().filter(|row| is_data(*row) && !is_comment(*row) && !numbers_columns(cells, *row));
    let fullest = data.rev().max_by_key(|row| filled(*row));
    let known = |row: usize| {
        let usual = [&LON, &LAT, &NAME, &DATE, &DEPTH, &MAGNITUDE, &INTENSITY, &VS30, &VALUE];
        cells.filled(row).filter(|cell| roles::heads(cell, &usual)).count()
    };
    let wide_enough =
        |row: usize| filled(row) > 1 || (filled(row) == 1 && fullest.is_none_or(|data| filled(data) == 1));
    let above = rows().take(fullest.unwrap_or(usize::MAX)).filter(|row| !is_data(*row) && wide_enough(*row));
    let as_wide = |row: usize| fullest.is_none_or(|data| 2 * filled(row) > filled(data));
    let best = above.rev().max_by_key(|row| (names_coordinates(cells, *row), as_wide(*row), known(*row), filled(*row)));
    // Some headers are numbers, such as periods. A word above a number still gives the row away.
    best.or_else(|| {
        let first = rows().find(|row| filled(*row) > 1 && row + 1 < cells.len())?;
        let heads = |(above, below): (&str, &str)| !is_missing(above) && !is_value(above) && is_value(below);
        cells.row(first).zip(cells.row(first + 1)).any(heads).then_some(first)
    })
}

pub fn arrange(
    cells: Cells,
    header: Option<usize>,
    source: Origin,
    path: &Path,
    options: &TableOptions,
    warnings: &mut Warnings,
) -> Result<Table> {
    let Some(header) = header else {
        let error = match (0..cells.len()).all(|row| cells.filled(row).next().is_none()) {
            true => Error::input("the file is empty"),
            false => Error::input("the table has no header").remedy(
                "put a row of names on top, or give one with `header = \"lon,lat,value\"` (for a command, --header)",
            ),
        };
        return Err(error.at(Place::file(path)));
    };
    let rows = (header as u32 + 1..cells.len() as u32).filter(|row| cells.filled(*row as usize).next().is_some());
    let mut rows: Vec<u32> = rows.collect();
    let Heading { names, spellings, below: mut left_out } =
        Heading::new(&cells, header, &rows, names_coordinates(&cells, header));
    rows.drain(..left_out.len());
    let mut table = Table::new(path, options, source, names, Ledger::new(spellings), cells, rows);
    left_out.extend(table.drop_other_rows(header, &left_out));
    if !left_out.is_empty() {
        left_out.sort_unstable();
        let (file, Text { en, id }) =
            (table.file_name(), table.list_lines(left_out.iter().map(|row| table.cells.line(*row as usize))));
        warnings.remark(text!(
            "{file}: headings, units, totals or notes are not read as data ({en})",
            "{file}: judul, satuan, jumlah atau catatan tidak dibaca sebagai data ({id})",
        ));
    }
    while table.headers.last().is_some_and(String::is_empty)
        && (0..table.len()).all(|row| table.cell(row, table.headers.len() - 1).is_empty())
    {
        table.headers.pop();
    }
    table.check_is_alone(header)?;
    table.check_widths(warnings)?;
    Ok(table)
}

impl Table {
    /// Comments, the header again where files were joined, and totals and footnotes at the end.
    fn drop_other_rows(&mut self, header: usize, below: &[u32]) -> Vec<u32> {
        let (cells, width) = (&self.cells, self.cells.filled(header).count());
        let is_note = |row: usize| {
            let first = cells.get(row, 0);
            let comment = first.starts_with('#') && !is_missing(first) && 2 * cells.filled(row).count() <= width;
            let rule = first.starts_with("--") && cells.filled(row).all(|cell| cell.bytes().all(|byte| byte == b'-'));
            // NOAA writes the search that gave a table into its first row.
            let query = first.starts_with("[\"") && cells.filled(row).count() == 1;
            comment || rule || query || (width > 1 && cells.width(row) == 1 && is_prose(first, width))
        };
        let above = (header.saturating_sub(1)..header).filter(|row| !cells.row(*row).any(is_value));
        let heading: Vec<usize> = above.chain([header]).chain(below.iter().map(|row| *row as usize)).collect();
        let repeats = |row: usize| heading.iter().any(|own| cells.row(row).eq(cells.row(*own)));
        let (mut left_out, mut kept): (Vec<u32>, Vec<u32>) =
            self.rows.iter().partition(|row| is_note(**row as usize) || repeats(**row as usize));
        let is_foot = |row: usize| {
            let first = cells.filled(row).next().unwrap_or_default();
            let lone = width > 1 && cells.filled(row).count() == 1 && is_prose(first, width);
            lone || SUMMARIES.contains(&roles::stem(first).as_str())
        };
        while let Some(foot) = kept.pop_if(|row| is_foot(*row as usize)) {
            left_out.push(foot);
        }
        self.rows = kept;
        left_out
    }

    /// Rows above the header are passed over as titles, so they must not be a table of their own.
    fn check_is_alone(&self, header: usize) -> Result<()> {
        let cells = &self.cells;
        let is_data =
            |row: usize| !cells.get(row, 0).starts_with('#') && cells.filled(row).filter_map(angle::parse).count() > 1;
        match (1..header).find(|row| names_coordinates(cells, row - 1) && is_data(*row)) {
            Some(row) => Err(Error::input("the file has two tables with different headers, one below the other")
                .at(self.place_in_cells(row - 1))
                .at(self.place_in_cells(header))
                .remedy("join them under one header, or keep one")),
            None => Ok(()),
        }
    }

    /// A separator too many or too few puts values under the wrong headers.
    fn check_widths(&self, warnings: &mut Warnings) -> Result<()> {
        let Origin::Text { separator } = self.source else { return Ok(()) };
        let (width, mut short, mut long) = (self.headers.len(), Vec::new(), Vec::new());
        for row in self.rows.iter().map(|row| *row as usize).filter(|row| self.cells.width(*row) != width) {
            let found = self.cells.width(row);
            // A last column of names, such as `Java, Indonesia`, may run on without harm.
            let runs_on = width > 1
                && is_value(self.cells.get(row, width - 2))
                && !self.cells.row(row).skip(width - 1).any(is_value);
            let spills = self.cells.row(row).skip(width).any(|cell| !cell.is_empty());
            if (spills && !runs_on) || (found < width && separator == b' ') {
                let remedy = match separator {
                    b',' => "put quotes round a name or a number that has a comma in it, or separate with semicolons",
                    b' ' => "separate the cells with commas, semicolons or tabs",
                    _ => "give every column a header, and put quotes round a cell that holds the separator",
                };
                return Err(Error::input(format!("this row has {found} cells, but the header has {width}"))
                    .at(self.place_in_cells(row))
                    .remedy(remedy));
            }
            if found < width {
                short.push(self.cells.line(row));
            } else if spills {
                long.push(self.cells.line(row));
            }
        }
        if !long.is_empty() {
            let (file, Text { en, id }) = (self.file_name(), self.list_lines(long.into_iter()));
            warnings.remark(text!(
                "{file}: words beyond the last column are not read ({en})",
                "{file}: kata-kata setelah kolom terakhir tidak dibaca ({id})",
            ));
        }
        if !short.is_empty() {
            let (file, Text { en, id }) = (self.file_name(), self.list_lines(short.into_iter()));
            warnings.warn(text!(
                "{file} has rows with fewer cells than the header; their last columns are taken as empty ({en})",
                "{file} memiliki baris dengan sel lebih sedikit daripada kepala tabel; kolom terakhirnya dianggap kosong ({id})",
            ));
        }
        Ok(())
    }
}
