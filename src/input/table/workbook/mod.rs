//! Excel and OpenDocument workbooks.

mod marks;

use std::collections::HashMap;
use std::io::Cursor;
use std::path::Path;

use calamine::{Data, Range, Reader, SheetType, SheetVisible};
use marks::{Marks, Spot};

use super::cells::{Cells, Stored};
use super::{Origin, Table, TableOptions, layout, options};
use crate::messages::{Error, Place, Result, Warnings, suggest, text};

pub fn read(bytes: Vec<u8>, path: &Path, options: &TableOptions, warnings: &mut Warnings) -> Result<Table> {
    let damaged = |cause: calamine::Error| {
        Error::input(format!("cannot read {} as a workbook: {cause}", path.display()))
            .remedy("check that it is whole and has no password, or save the sheet as CSV")
    };
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes.as_slice())).map_err(damaged)?;
    let names = match options.sheet.as_ref().or(options.layer.as_ref()) {
        Some(wanted) => vec![sheet_named(wanted, &book.sheet_names()).map_err(|error| error.at(Place::file(path)))?],
        None => (book.sheets_metadata().iter())
            .filter(|sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet)
            .map(|sheet| sheet.name.clone())
            .collect(),
    };
    let mut sheets = Vec::new();
    for name in names {
        let range = book.worksheet_range(&name).map_err(damaged)?;
        let cells = cells(&range, &Marks::default(), &HashMap::new(), path)?;
        // A cover or a page of notes may come before the data.
        let header = layout::find_header(&cells).filter(|header| header + 1 < cells.len());
        let rank = header.map(|row| (layout::names_coordinates(&cells, row), cells.filled(row).count() > 1));
        sheets.push((rank, name, range, cells));
    }
    let best = sheets.iter().map(|(rank, ..)| *rank).max().flatten();
    let mut equals = sheets.into_iter().filter(|(rank, ..)| *rank == best);
    let (_, name, range, mut own) = equals.next().ok_or_else(|| Error::reading(path, "it has no visible sheet"))?;
    if let Some((_, other, ..)) = equals.next().filter(|_| best.is_some()) {
        let (file, key) = (crate::input::file_name(path), options::key("sheet", &other));
        warnings.warn(text!(
            "{file} has tables on several sheets, and only `{name}` is read; choose another with {key}",
            "{file} memiliki tabel di beberapa lembar, dan hanya `{name}` yang dibaca; pilih yang lain dengan `sheet`",
        ));
    }
    let (marks, header) = (Marks::read(&mut book, &bytes, &name, &range).map_err(damaged)?, layout::find_header(&own));
    if let Some(header) = header.filter(|_| !marks.is_empty()) {
        own = cells(&range, &marks, &marks.copies(&range, header, own.filled(header).count()), path)?;
    }
    layout::arrange(own, header, Origin::Sheet { name }, path, options, warnings)
}

fn sheet_named(wanted: &str, names: &[String]) -> Result<String> {
    let by_name = names.iter().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
    let by_number = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    by_name.or_else(by_number).cloned().ok_or_else(|| {
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        Error::input(format!("the workbook has no sheet `{wanted}`")).remedy(suggest(wanted, &names))
    })
}

/// `copies` gives, for a cell that is merged into another, the place of that one.
fn cells(range: &Range<Data>, marks: &Marks, copies: &HashMap<Spot, Spot>, path: &Path) -> Result<Cells> {
    let (mut cells, (top, left)) = (Cells::new(), range.start().unwrap_or_default());
    for (row, values) in (top..).zip(range.rows()) {
        for (own, cell) in (left..).map(|column| (row, column)).zip(values) {
            let spot = copies.get(&own).copied().unwrap_or(own);
            let cell = if spot == own { cell } else { range.get_value(spot).unwrap_or(cell) };
            let typed = match () {
                _ if marks.percents.contains(&spot) => Stored::Percent,
                _ if spot != own => Stored::Merged,
                _ => Stored::Typed,
            };
            match (marks.unsaved.get(&spot), cell) {
                (Some(formula), _) => cells.push(&format!("={formula}"), Stored::Text),
                (_, Data::String(text)) => cells.push(text, Stored::Text),
                (_, Data::DateTime(moment)) => cells.push(&spell(moment), typed),
                (_, Data::DurationIso(clock)) => {
                    cells.push(&clock.replace(['P', 'T', 'S'], "").replace(['H', 'M'], ":"), typed);
                }
                (_, Data::Error(_)) => cells.push("#N/A", Stored::Text),
                (_, other) => cells.push(&other.to_string(), typed),
            }
        }
        cells.end_row(row as usize + 1, path)?;
    }
    Ok(cells)
}

/// In ISO 8601, without the parts that the cell does not have.
fn spell(moment: &calamine::ExcelDateTime) -> String {
    const DAYS_TO_YEAR_10000: f64 = 2_958_466.0;
    let days = moment.as_f64();
    if !(0.0..DAYS_TO_YEAR_10000).contains(&days) {
        return days.to_string();
    }
    let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    let fraction = if milli == 0 { String::new() } else { format!(".{milli:03}") };
    let clock = format!("{hour:02}:{minute:02}:{second:02}{fraction}");
    match days {
        ..1.0 => clock,
        _ if days.fract() == 0.0 => date,
        _ => format!("{date} {clock}"),
    }
}
