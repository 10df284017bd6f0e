//! The rows that head a table, as one header for each column.

use super::cells::Cells;
use super::{angle, is_missing};
use crate::input::fields::{Header, units};

/// How many rows above the main one, and below it, may be part of the heading.
const MOST_ROWS: usize = 2;
/// Rows enough to tell whether a word is one of a column's values.
const SAMPLE_ROWS: usize = 200;

/// A number, a date or a coordinate, rather than a word.
pub fn is_value(cell: &str) -> bool {
    cell.trim_start_matches(['-', '+', '−', '.', '(']).starts_with(char::is_numeric)
        || angle::parse(cell).is_some_and(|angle| angle.axis.is_some() && angle.degrees.fract() != 0.0)
}

/// WKT of more than a single point.
pub fn is_shape(cell: &str) -> bool {
    let starts = |kind: &&str| cell.get(..kind.len()).is_some_and(|start| start.eq_ignore_ascii_case(kind));
    ["POLYGON", "MULTI", "LINESTRING", "CURVEPOLYGON", "GEOMETRYCOLLECTION"].iter().any(starts) && cell.contains('(')
}

/// Whether a row only numbers the columns, as in official tables. A spreadsheet turns `(2)` into -2.
pub fn numbers_columns(cells: &Cells, row: usize) -> bool {
    const ROMAN: [&str; 12] = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"];
    let number = |cell: &str| {
        // `5 = 3 x 4` says how its column was worked out.
        let bare = cell.split('=').next().unwrap_or(cell).trim_matches(['(', ')', '[', ']', '-', '.', ' ', '\'']);
        bare.parse::<usize>().ok().or_else(|| Some(ROMAN.iter().position(|numeral| *numeral == bare)? + 1))
    };
    let mut numbers = cells.filled(row).map(number);
    let Some(Some(first @ 0..=2)) = numbers.next() else { return false };
    let starts_well = first == 1 || (first == 2) == cells.get(row, 0).is_empty();
    starts_well && (first + 1..).zip(numbers).all(|(next, own)| own == Some(next)) && cells.filled(row).count() > 2
}

/// The unit that a cell is, if it is nothing else. `M` and `Ms` are magnitudes.
fn unit_alone(cell: &str) -> Option<String> {
    let is_bracketed = cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    let unit = units::tidied(cell);
    let is_physical =
        units::named(&units::words(&unit).concat()).is_some() && !(cell.starts_with('M') && cell.len() < 3);
    (is_physical || is_bracketed || cell == "%").then_some(unit)
}

pub struct Heading {
    pub names: Vec<String>,
    pub spellings: Vec<Vec<Header>>,
    /// The rows below the main one that are part of it.
    pub below: Vec<u32>,
}

impl Heading {
    /// `rows` are all those below `header`. `has_places` tells that a row such as 1, 2, 3 is unlikely as data.
    pub fn new(cells: &Cells, header: usize, rows: &[u32], has_places: bool) -> Self {
        let is_numbering = |row: usize| {
            let is_marked = cells.filled(row).all(|cell| !cell.starts_with(|first: char| first.is_ascii_digit()));
            numbers_columns(cells, row) && (has_places || is_marked || cells.filled(row).count() > 3)
        };
        let belongs = |at: &usize| {
            let row = rows[*at] as usize;
            at + 1 < rows.len() && (is_numbering(row) || continues(cells, row, &rows[at + 1..]))
        };
        let below: Vec<u32> = (0..rows.len().min(MOST_ROWS + 1)).take_while(belongs).map(|at| rows[at]).collect();
        let is_upper = |row: &usize| {
            let is_title = cells.filled(*row).count() < 2 && !cells.get(*row, 0).is_empty();
            !is_title && !cells.get(*row, 0).starts_with('#')
        };
        let is_wording = |row: &usize| !numbers_columns(cells, *row);
        let upper: Vec<usize> = (0..header).rev().filter(is_wording).take(MOST_ROWS).take_while(is_upper).collect();
        let lower: Vec<usize> = below.iter().map(|row| *row as usize).filter(is_wording).collect();
        let column = |column: usize| {
            let part = |row: &usize| Some(cells.get(*row, column).replace('\n', " ")).filter(|part| !part.is_empty());
            let mut own = part(&header).unwrap_or_default();
            if let Some(name) = own.strip_prefix('#').map(str::trim).filter(|name| column == 0 && !name.is_empty()) {
                own = name.into();
            }
            let below: Vec<String> = lower.iter().filter_map(part).collect();
            // In a text, a heading that spans several columns stands only over the first.
            let spanning = (0..column).rev().map(|left| cells.get(header, left)).find(|left| !left.is_empty());
            let spanned =
                spanning.zip(below.first()).filter(|_| own.is_empty()).map(|(left, word)| format!("{left} {word}"));
            let over = upper.first().filter(|row| part(row).is_none() && !own.is_empty());
            let over =
                over.and_then(|row| (0..column).rev().map(|left| cells.get(*row, left)).find(|left| !left.is_empty()));
            // Where it repeats, a header means little without that.
            let repeats = || cells.row(header).filter(|other| *other == own).count() > 1;
            let spanned = spanned.or_else(|| over.filter(|_| repeats()).map(|left| format!("{left} {own}")));
            let (name, mut spellings) = joined(own, upper.iter().filter_map(part).collect(), below);
            spellings.extend(spanned.as_deref().map(Header::new));
            (name, spellings)
        };
        let (names, spellings) = (0..cells.width(header)).map(column).unzip();
        Self { names, spellings, below }
    }
}

/// Whether a row has only words, some of them above numbers, and none of them a value of its column such as `none`.
fn continues(cells: &Cells, row: usize, rest: &[u32]) -> bool {
    let rest = || rest.iter().take(SAMPLE_ROWS).map(|row| *row as usize);
    let Some(first) = rest().find(|row| cells.row(*row).any(is_value) && !numbers_columns(cells, *row)) else {
        return false;
    };
    let is_bound = |cell: &str| cell.starts_with(['<', '>', '≤', '≥', '~', '±', '=']);
    let recurs = |(column, cell): (usize, &str)| !is_missing(cell) && rest().any(|row| cells.get(row, column) == cell);
    !cells.row(row).any(|cell| is_value(cell) || is_bound(cell) || is_shape(cell))
        && cells.row(row).zip(cells.row(first)).any(|(word, below)| is_value(below) && !is_missing(word))
        && !cells.row(row).enumerate().any(recurs)
}

/// A column's name, and its spellings. Both lists start nearest to `own`.
fn joined(mut own: String, mut above: Vec<String>, mut below: Vec<String>) -> (String, Vec<Header>) {
    let words_in = |parts: &[String]| parts.iter().position(|part| unit_alone(part).is_none());
    if own.is_empty() || unit_alone(&own).is_some() {
        let name = words_in(&above).map(|at| above.remove(at)).or_else(|| Some(below.remove(words_in(&below)?)));
        own = match (name, own.as_str()) {
            (Some(name), "") => name,
            (Some(name), unit) => format!("{name} ({})", unit.trim_matches(['(', ')', '[', ']'])),
            (None, _) => own,
        };
    }
    let mut spellings = vec![Header::new(&own)];
    spellings.extend(words_in(&below).map(|at| Header::new(&format!("{own} {}", below[at]))));
    spellings
        .extend(words_in(&above).map(|at| Header::new(&format!("{} {own}", Header::new(&above[at]).words.join(" ")))));
    // Whatever else stands below is taken for a unit, so that an unknown one is not passed over.
    let unit_below = || below.iter().find_map(|part| unit_alone(part)).or_else(|| Header::new(below.first()?).unit);
    let unit_above = || above.iter().find_map(|part| unit_alone(part).or_else(|| Header::new(part).unit));
    let word_below = || below.first().filter(|part| !is_missing(part)).map(|part| units::tidied(part));
    let unit = spellings[0].unit.clone().or_else(unit_below).or_else(unit_above).or_else(word_below);
    spellings[0].unit = unit.filter(|unit| !unit.is_empty());
    (own, spellings)
}
