//! Rows of text cells in one allocation.

use std::path::Path;

use crate::messages::{Error, Place, Result};

/// Far above the largest catalogues and surveys, and few enough for a raster to number the rows exactly.
const MOST_ROWS: usize = 16_000_000;
const MOST_CELLS: usize = 500_000_000;

/// What a cell is beyond its text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stored {
    Text,
    /// As a number or a date, so that no locale bears on it.
    Typed,
    /// As a fraction, which a spreadsheet shows in per cent.
    Percent,
    /// Not at all: it is merged with the cell above, and shows that one's value.
    Merged,
}

impl Stored {
    /// Of a cell that a program wrote.
    pub fn of(cell: &str) -> Self {
        if cell.trim().parse::<f64>().is_ok() { Self::Typed } else { Self::Text }
    }
}

#[derive(Debug)]
pub struct Cells {
    text: String,
    /// Cell `i` is `text[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<u32>,
    stored: Vec<Stored>,
    /// Row `i` is the cells from `starts[i]` up to `starts[i + 1]`.
    starts: Vec<u32>,
    lines: Vec<u32>,
}

impl Cells {
    pub fn new() -> Self {
        Self { text: String::new(), bounds: vec![0], stored: Vec::new(), starts: vec![0], lines: Vec::new() }
    }

    pub fn push(&mut self, cell: &str, stored: Stored) {
        self.text.push_str(cell.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{200b}'));
        self.bounds.push(self.text.len() as u32);
        self.stored.push(stored);
    }

    /// Closes the row of the cells pushed since the last one.
    pub fn end_row(&mut self, line: usize, path: &Path) -> Result<()> {
        if self.len() >= MOST_ROWS || self.stored.len() > MOST_CELLS || self.text.len() > u32::MAX as usize {
            return Err(Error::input(format!("the table has more than {MOST_ROWS} rows or {MOST_CELLS} cells"))
                .at(Place::file(path))
                .remedy("keep only the rows and columns that the map needs"));
        }
        self.starts.push(self.stored.len() as u32);
        self.lines.push(line as u32);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn line(&self, row: usize) -> usize {
        self.lines[row] as usize
    }

    pub fn one_line_up(&mut self) {
        self.lines.iter_mut().for_each(|line| *line = line.saturating_sub(1));
    }

    pub fn width(&self, row: usize) -> usize {
        (self.starts[row + 1] - self.starts[row]) as usize
    }

    /// Empty past the row's end.
    pub fn get(&self, row: usize, column: usize) -> &str {
        self.index(row, column).map_or("", |at| &self.text[self.bounds[at] as usize..self.bounds[at + 1] as usize])
    }

    pub fn stored(&self, row: usize, column: usize) -> Stored {
        self.index(row, column).map_or(Stored::Text, |at| self.stored[at])
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> {
        (0..self.width(row)).map(move |column| self.get(row, column))
    }

    /// The row's cells that are not empty.
    pub fn filled(&self, row: usize) -> impl Iterator<Item = &str> {
        self.row(row).filter(|cell| !cell.is_empty())
    }

    fn index(&self, row: usize, column: usize) -> Option<usize> {
        (column < self.width(row)).then(|| self.starts[row] as usize + column)
    }
}
