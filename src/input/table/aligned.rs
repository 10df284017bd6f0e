//! Columns that are lined up with spaces, where a cell may have a space of its own or be empty.

use std::ops::Range;
use std::path::Path;

use super::cells::{Cells, Stored};
use super::heading::is_value;
use crate::messages::Result;

/// No one lines up wider rows.
const WIDEST: usize = 2000;

/// From the line of the header on. None if the lines show no columns.
pub fn split(text: &str, header: usize, path: &Path) -> Result<Option<Cells>> {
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
    Ok(Some(cells))
}
