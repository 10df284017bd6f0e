//! What a spreadsheet shows but does not store in its cells: merges, per cent, and formulas that were never worked out.

use std::collections::{HashMap, HashSet};
use std::io::{BufReader, Cursor};

use calamine::{Data, Dimensions, Range, Reader, Sheets};
use quick_xml::events::{BytesStart, Event};

/// A row and a column of the sheet, from zero.
pub type Spot = (u32, u32);

#[derive(Default)]
pub struct Marks {
    merges: Vec<Dimensions>,
    pub percents: HashSet<Spot>,
    pub unsaved: HashMap<Spot, String>,
}

impl Marks {
    pub fn read(
        book: &mut Sheets<Cursor<&[u8]>>,
        bytes: &[u8],
        sheet: &str,
        range: &Range<Data>,
    ) -> Result<Self, calamine::Error> {
        let mut marks = Self::default();
        match book {
            Sheets::Xlsx(book) => {
                marks.merges = book.merge_cells_by_sheet_name(sheet)?;
                let mut cells = book.worksheet_cells_reader(sheet)?;
                let is_percent =
                    |style: &calamine::Style| style.number_format.as_ref().is_some_and(|own| scales(&own.format_code));
                let percents: Vec<bool> = cells.styles().iter().map(is_percent).collect();
                if percents.contains(&true) {
                    while let Some((row, column, style)) = cells.next_style_id()? {
                        marks.percents.extend((percents.get(style) == Some(&true)).then_some((row, column)));
                    }
                }
                drop(cells);
                marks.unsaved = unsaved(&book.worksheet_formula(sheet)?, range);
            }
            Sheets::Xls(book) => marks.merges = book.merge_cells_by_sheet_name(sheet)?,
            Sheets::Xlsb(book) => marks.merges = book.merge_cells_by_sheet_name(sheet)?,
            Sheets::Ods(_) => {
                let damaged = |_| calamine::Error::Msg("its content cannot be read");
                marks.read_open_document(bytes, sheet, range.end().unwrap_or_default()).map_err(damaged)?;
            }
        }
        Ok(marks)
    }

    pub fn is_empty(&self) -> bool {
        self.merges.is_empty() && self.percents.is_empty() && self.unsaved.is_empty()
    }

    /// For each cell that shows another's value, that one: down among the data, and across above the header.
    pub fn copies(&self, range: &Range<Data>, header: usize, width: usize) -> HashMap<Spot, Spot> {
        let (header, last) = (range.start().unwrap_or_default().0 + header as u32, range.end().unwrap_or_default());
        let (mut copies, most) = (HashMap::new(), range.width() * range.height());
        for &Dimensions { start, end } in &self.merges {
            let (rows, columns) = (start.0 + 1..=end.0.min(last.0), start.1 + 1..=end.1.min(last.1));
            // One over the whole table is its title.
            if end.0 < header && columns.clone().count() + 1 < width {
                copies.extend(columns.map(|column| ((start.0, column), start)));
            } else if start.0 > header {
                copies.extend(rows.map(|row| ((row, start.1), start)));
            }
            if copies.len() > most {
                break;
            }
        }
        copies
    }

    /// calamine tells neither of these for such a file.
    fn read_open_document(&mut self, bytes: &[u8], sheet: &str, last: Spot) -> Result<(), Box<dyn std::error::Error>> {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml")?));
        let (mut buffer, mut is_ours, mut rows, mut column) = (Vec::new(), false, 0..0u32, 0u32);
        loop {
            buffer.clear();
            let element = match reader.read_event_into(&mut buffer)? {
                Event::Start(element) | Event::Empty(element) => element,
                Event::Eof => return Ok(()),
                _ => continue,
            };
            let count = |name| attribute(&element, name).and_then(|count| count.parse().ok()).unwrap_or(1u32).max(1);
            match element.local_name().into_inner() {
                "table" => is_ours = attribute(&element, "name").is_some_and(|name| name == sheet),
                "table-row" if is_ours => {
                    (rows, column) = (rows.end..rows.end.saturating_add(count("number-rows-repeated")), 0)
                }
                "table-cell" | "covered-table-cell" if is_ours => {
                    let (start, down, across) =
                        ((rows.start, column), count("number-rows-spanned"), count("number-columns-spanned"));
                    let end = (start.0.saturating_add(down - 1), start.1.saturating_add(across - 1));
                    self.merges.extend((start != end).then_some(Dimensions { start, end }));
                    column = column.saturating_add(count("number-columns-repeated"));
                    if attribute(&element, "value-type").is_some_and(|kind| kind == "percentage") {
                        for row in rows.start..rows.end.min(last.0 + 1) {
                            self.percents.extend((start.1..column.min(last.1 + 1)).map(|column| (row, column)));
                        }
                    }
                }
                _ => {}
            }
        }
    }
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element.attributes().flatten().find(|attribute| attribute.key.local_name().into_inner() == name)?;
    Some(found.normalized_value(quick_xml::XmlVersion::Implicit1_0).ok()?.into_owned())
}

/// Whether a number format multiplies by a hundred. A `%` in quotes or after a backslash is only shown.
fn scales(format: &str) -> bool {
    format.replace("\\%", "").split('"').step_by(2).any(|bare| bare.contains('%'))
}

/// Scripts that write a workbook store nothing for a formula's result, or else zero for every one.
fn unsaved(formulas: &Range<String>, range: &Range<Data>) -> HashMap<Spot, String> {
    let (top, left) = formulas.start().unwrap_or_default();
    let all = || formulas.used_cells().map(|(row, column, text)| ((top + row as u32, left + column as u32), text));
    let is_blank = |spot: Spot| match range.get_value(spot) {
        None | Some(Data::Empty | Data::Int(0)) => true,
        Some(Data::Float(number)) => *number == 0.0,
        _ => false,
    };
    match all().all(|(spot, _)| is_blank(spot)) {
        true => all().map(|(spot, text)| (spot, text.clone())).collect(),
        false => HashMap::new(),
    }
}
