//! Columns that are lined up with spaces, where a cell may have a space of its own or be empty.

use std::ops::Range;
use std::path::Path;

use super::cells::{Cells, Stored};
use super::heading::is_value;
use crate::messages::Result;

/// No one lines up wider rows.
const WIDEST: usize = 2000;

/// Whether parting the lines at every space has made rows of the wrong length, or slid cells into a gap.
pub fn is_better(aligned: &Cells, header: usize, plain: &Cells, plain_header: usize) -> bool {
    let width = plain.width(plain_header);
    let has_gap = |row: usize| aligned.width(row) == width && aligned.filled(row).count() < width;
    (plain_header + 1..plain.len()).any(|row| ![0, width].contains(&plain.width(row)))
        || (header + 1..aligned.len()).any(has_gap)
}

/// The cells from just above the header, where units may stand, and its row among them. None if the lines show no columns.
pub fn split(text: &str, header: usize, path: &Path) -> Result<Option<(Cells, usize)>> {
    let is_row = |(line, _): &(&str, usize)| {
        line.split_whitespace().nth(1).is_some() && line.contains(char::is_alphanumeric) && !line.starts_with('#')
    };
    let lines = text.lines().zip(1..).skip(header);
    let rows: Vec<(&str, usize)> = lines.clone().take(1).chain(lines.skip(1).filter(is_row)).collect();
    let mut is_inked = Vec::new();
    for (line, _) in &rows {
        if line.len() > WIDEST || line.contains('\t') {
            return Ok(None);
        }
        is_inked.resize(is_inked.len().max(line.chars().count()), false);
        line.chars().zip(&mut is_inked).for_each(|(letter, inked)| *inked |= !letter.is_whitespace());
    }
    let (mut spans, mut start) = (Vec::<Range<usize>>::new(), 0);
    for run in is_inked.chunk_by(|a, b| a == b) {
        spans.extend(run[0].then_some(start..start + run.len()));
        start += run.len();
    }
    let cell = |line: &str, span: &Range<usize>| line.chars().take(span.end).skip(span.start).collect::<String>();
    let is_headed = |span: &Range<usize>| !cell(rows[0].0, span).trim().is_empty();
    let has_data = |span: &Range<usize>| rows[1..].iter().any(|(line, _)| !cell(line, span).trim().is_empty());
    let is_spaced = spans.windows(2).any(|pair| pair[1].start > pair[0].end + 1);
    // A space within a header or a name may happen to have only spaces above and below it.
    spans.dedup_by(|next, own| {
        let belongs = next.start == own.end + 1 && !(is_headed(own) && is_headed(next) && has_data(next));
        own.end = if belongs { next.end } else { own.end };
        belongs
    });
    if !is_spaced || spans.len() < 2 || !spans.iter().all(is_headed) {
        return Ok(None);
    }
    let (mut cells, mut rows) = (Cells::new(), rows.iter().peekable());
    let above = header.min(2);
    for (line, number) in text.lines().zip(1..).skip(header - above).take(above) {
        let is_title =
            line.starts_with('#') || spans.iter().any(|span| cell(line, &(span.end..span.end + 1)).trim() != "");
        spans.iter().filter(|_| !is_title).for_each(|span| cells.push(&cell(line, span), Stored::Text));
        cells.end_row(number, path)?;
    }
    for (line, number) in text.lines().zip(1..).skip(header) {
        if rows.next_if(|(_, own)| *own == number).is_none() {
            cells.push(line, Stored::Text);
        } else {
            for own in spans.iter().map(|span| cell(line, span)) {
                // Two bare numbers in one cell are two columns that run into each other.
                if own.split_whitespace().filter(|word| is_value(word)).count() > 1
                    && !own.contains([':', '°'])
                    && !own.contains(char::is_alphabetic)
                {
                    return Ok(None);
                }
                cells.push(&own, Stored::Text);
            }
        }
        cells.end_row(number, path)?;
    }
    Ok(Some((cells, above)))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::input::table::{Fields, Table};

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn cells_stay_under_their_headers(rows in prop::collection::vec(("X[a-z]{1,4}( [a-z]{1,4}){0,2}", 95..141u8, prop::option::of(100..999u16)), 1..6)) {
            let vs30 = |own: &Option<u16>| own.map(|own| own.to_string()).unwrap_or_default();
            let line = |(name, lon, own): &(String, u8, _)| format!("{name:18}{lon:5}.5  -7.5  {:>4}  1.5\n", vs30(own));
            let text = format!("{:18}    lon   lat  vs30   f0\n{}", "name", rows.iter().map(line).collect::<String>());
            let table = Table::of_text(&text, "a".as_ref(), &Default::default(), &mut Default::default()).unwrap();
            for (row, (name, _, own)) in rows.iter().enumerate() {
                prop_assert_eq!([0, 3, 4].map(|column| table.cell(row, column)), [name, &vs30(own), "1.5"]);
            }
        }
    }
}
