//! The one place that writes CSV: UTF-8, commas, decimal points, and no cell that a spreadsheet would run.

use std::borrow::Cow;
use std::path::Path;

use crate::messages::Result;
use crate::results::{Cell, Table};

/// The header and the rows.
pub fn text(table: &Table) -> String {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    let mut line = |cells: &mut dyn Iterator<Item = Cow<str>>| {
        writer.write_record(cells.map(|cell| cell.into_owned())).expect("memory takes any record");
    };
    line(&mut table.columns.iter().map(|(header, _)| inert(header)));
    for row in &table.rows {
        line(&mut row.iter().map(spelt));
    }
    String::from_utf8_lossy(&writer.into_inner().expect("memory needs no flushing")).into_owned()
}

pub fn write(path: &Path, table: &Table) -> Result<()> {
    super::save(path, text(table))
}

/// Those that have a file.
pub fn write_all(folder: &Path, tables: &[Table]) -> Result<()> {
    tables.iter().try_for_each(|table| table.file.iter().try_for_each(|file| write(&folder.join(file), table)))
}

fn spelt(cell: &Cell) -> Cow<'_, str> {
    match cell {
        Cell::Integer(number) => number.to_string().into(),
        Cell::Number(number) if *number != 0.0 && number.abs() < 1e-9 => format!("{number:e}").into(),
        Cell::Number(number) if number.is_finite() => (number + 0.0).to_string().into(),
        Cell::Empty | Cell::Number(_) => "".into(),
        Cell::Name(name) => inert(name),
        Cell::Words(words) => inert(&words.en),
    }
}

/// Puts an apostrophe before what a spreadsheet would take for a formula.
pub fn inert(typed: &str) -> Cow<'_, str> {
    let trimmed = typed.trim();
    // With digits and the marks of coordinates alone, a sign can call no function and name no cell.
    let is_number = |rest: &str| {
        rest.chars().all(|c| c.is_ascii_digit() || ".,°'\"′″ ".contains(c))
            || (rest.starts_with(|c: char| c.is_ascii_digit()) && rest.replace(',', ".").parse::<f64>().is_ok())
    };
    let runs = match trimmed.strip_prefix(['+', '-']) {
        Some(rest) => !is_number(rest),
        None => trimmed.starts_with(['=', '@']),
    };
    if runs { format!("'{typed}").into() } else { typed.into() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::messages::Text;

    #[test]
    fn formulas_are_made_inert_and_numbers_are_not() {
        for formula in ["=1+1", "+1+1", "-A1", "@SUM(A1)", "\t=1", "-2+cmd|' /C calc'!A0", "-inf"] {
            assert_eq!(inert(formula), format!("'{formula}"));
        }
        for plain in ["-7.9", "-7,9", "+3", "-1e-5", "-7°57'36\"", "-", "a=b", "Ngäwi 東", ""] {
            assert_eq!(inert(plain), plain);
        }
    }

    #[test]
    fn cells_are_quoted_where_they_must_be() {
        let table = Table {
            columns: ["name", "=x", "n", "rate"].map(|header| (header.into(), Text::default())).into(),
            rows: vec![vec!["a'b\"c, d".into(), Cell::Empty, 3usize.into(), 2.5e-12.into()]],
            ..Table::default()
        };
        assert_eq!(text(&table), "name,'=x,n,rate\n\"a'b\"\"c, d\",,3,2.5e-12\n");
    }
}
