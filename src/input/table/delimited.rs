//! Text into cells, with whichever separator it uses.

use std::borrow::Cow;
use std::path::Path;

use super::cells::{Cells, Stored};
use super::layout::SEPARATORS;
use super::{Origin, Table, TableOptions, aligned, layout};
use crate::input::fields::Fields;
use crate::input::number::numbers;
use crate::input::{ending, file_name, number};
use crate::messages::{Error, Place, Result, Warnings, text};

const WHITE_SPACE: u8 = b' ';
const SAMPLE_LINES: usize = 400;

pub fn read(text: &str, path: &Path, options: &TableOptions, warnings: &mut Warnings) -> Result<Table> {
    let given = options.header.clone().or_else(|| surfers_header(text, path, warnings));
    let headed = given.as_ref().map(|header| format!("{}\n{text}", parted_alike(header, text)));
    let text = headed.as_deref().unwrap_or(text);
    let separator = separator(text, path);
    let mut cells = split(text, separator, path)?;
    let mut header = layout::find_header(&cells);
    if let Some(own) = header.filter(|_| separator == WHITE_SPACE)
        && let Some((aligned, at)) = aligned::split(text, own, path)?
        && aligned::is_better(&aligned, at, &cells, own)
    {
        (cells, header) = (aligned, Some(at));
    }
    if given.is_some() {
        cells.one_line_up();
    }
    let table = layout::arrange(cells, header, Origin::Text { separator }, path, options, warnings)?;
    let short = |row: usize| table.cells.width(table.rows[row] as usize) < table.headers.len();
    match table.len().checked_sub(1) {
        Some(last) if last > 0 && short(last) && !short(last - 1) && !text.ends_with('\n') => {
            Err(Error::input("the file ends in the middle of a row")
                .at(table.place(last))
                .remedy("it seems to be cut off; fetch it again, or complete or delete that row"))
        }
        _ => Ok(table),
    }
}

/// Surfer's data files often have no header, since their first three columns are x, y and z.
fn surfers_header(text: &str, path: &Path, warnings: &mut Warnings) -> Option<String> {
    let first = text.lines().find(|line| !line.trim().is_empty())?;
    let is_xyz = numbers(first).is_some_and(|row| row.len() == 3) && ["dat", "xyz"].contains(&ending(path).as_str());
    is_xyz.then(|| {
        let file = file_name(path);
        warnings.warn(text!(
            "{file} has no header, so its columns are taken as x, y and z, as in Surfer; `header` names them",
            "{file} tidak memiliki kepala tabel, sehingga kolomnya dianggap x, y dan z, seperti pada Surfer; `header` menamainya",
        ));
        "x,y,z".into()
    })
}

/// A header that the user has typed, with the separator of the text's first row.
fn parted_alike(header: &str, text: &str) -> String {
    let mut names: Vec<&str> = header.split(SEPARATORS.map(char::from)).map(str::trim).collect();
    if names.len() == 1 {
        names = header.split_whitespace().collect();
    }
    let first = text.lines().find(|line| !line.trim().is_empty() && !line.starts_with('#')).unwrap_or_default();
    match SEPARATORS.map(char::from).into_iter().find(|mark| first.split(*mark).count() == names.len()) {
        Some(mark) => names.join(&mark.to_string()),
        None if words(first).count() == names.len() => format!("\"{}\"", names.join("\" \"")),
        None => header.into(),
    }
}

/// What white space parts, but for that between quotation marks.
fn words(mut line: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        line = line.trim_start();
        let quoted = line.strip_prefix('"').and_then(|rest| rest.split_once('"'));
        let (word, rest) = quoted.or_else(|| line.split_once(char::is_whitespace)).unwrap_or((line, ""));
        (!std::mem::replace(&mut line, rest).is_empty()).then_some(word)
    })
}

/// The separator that lays bare the most numbers.
fn separator(text: &str, path: &Path) -> u8 {
    let sample = &text[..text.split_inclusive('\n').take(SAMPLE_LINES).map(str::len).sum()];
    let (quoted, sample) = (sample, sample.replace('"', ""));
    let score = |separator: u8| {
        let cells = split(if separator == WHITE_SPACE { quoted } else { &sample }, separator, path).ok()?;
        let header = layout::find_header(&cells).filter(|header| cells.width(*header) > 1)?;
        let numbers = (header + 1..cells.len()).flat_map(|row| cells.row(row)).filter_map(number::parse);
        Some((layout::names_coordinates(&cells, header), numbers.count()))
    };
    // The last of equals wins.
    let best = SEPARATORS.into_iter().rev().filter_map(|separator| Some((score(separator)?, separator)));
    match (best.max_by_key(|(score, _)| *score), score(WHITE_SPACE)) {
        (Some(((false, _), _)), Some((true, _))) | (None, Some(_)) => WHITE_SPACE,
        (Some((_, separator)), _) => separator,
        (None, None) => SEPARATORS.into_iter().find(|mark| sample.as_bytes().contains(mark)).unwrap_or(b','),
    }
}

fn split(text: &str, separator: u8, path: &Path) -> Result<Cells> {
    let mut cells = Cells::new();
    if separator == WHITE_SPACE {
        for (index, line) in text.lines().enumerate() {
            words(line.trim_start().trim_start_matches('#')).for_each(|cell| cells.push(cell, Stored::Text));
            cells.end_row(index + 1, path)?;
        }
        return Ok(cells);
    }
    let text = close_up_quotes(text, separator);
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    loop {
        let start = reader.position().clone();
        if !reader.read_record(&mut record).map_err(|cause| Error::reading(path, cause))? {
            return Ok(cells);
        }
        // The reader passes over empty lines as part of the next record.
        let line = start.line() as usize
            + text.as_bytes()[start.byte() as usize..].iter().take_while(|b| **b == b'\n').count();
        if reader.position().line() as usize > line + 1 && swallows_rows(&record, separator, &cells) {
            return Err(Error::input("a quotation mark opens here, and takes in the rows below")
                .at(Place::line(path, line))
                .remedy("close it or remove it"));
        }
        record.iter().for_each(|cell| cells.push(cell, Stored::Text));
        cells.end_row(line, path)?;
    }
}

/// A quote after `, ` would not count as one.
fn close_up_quotes(text: &str, separator: u8) -> Cow<'_, str> {
    let separator = char::from(separator);
    let loose = format!("{separator} \"");
    match text.match_indices(&loose).any(|(at, _)| !text[at + loose.len()..].starts_with('"')) {
        true => text.replace(&loose, &format!("{separator}\"")).into(),
        false => text.into(),
    }
}

/// Whether a cell of several lines holds what looks like whole rows.
fn swallows_rows(record: &csv::StringRecord, separator: u8, before: &Cells) -> bool {
    let width = before.len().checked_sub(1).map_or(record.len(), |last| before.width(last));
    let separators = |cell: &str| cell.bytes().filter(|byte| *byte == separator).count();
    let has_number = |cell: &str| cell.split([char::from(separator), '\n']).any(|part| number::parse(part).is_some());
    record.iter().any(|cell| cell.contains('\n') && separators(cell) + 1 >= width.max(2) && has_number(cell))
}
