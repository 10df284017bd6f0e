//! Web pages: the cells of their tables, or their words line for line.

use std::path::Path;

use html5gum::{DefaultEmitter, Token, Tokenizer};

use super::cells::{Cells, Stored};
use crate::messages::Result;

/// A cell that spans more is a title.
const WIDEST_SPAN: usize = 100;

/// What a reader sees, with the line on which each part starts. Scripts and styles are left out.
fn tokens(html: &str) -> impl Iterator<Item = (Token<usize>, usize)> {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    emitter.naively_switch_states(true);
    let (mut is_code, mut at, mut line) = (false, 0, 1);
    Tokenizer::new_with_emitter(html, emitter).flatten().filter_map(move |token| {
        let start = match &token {
            Token::StartTag(tag) => {
                is_code = matches!(tag.name.as_slice(), b"script" | b"style");
                tag.span.start
            }
            Token::EndTag(tag) => {
                is_code = false;
                tag.span.start
            }
            Token::String(words) if !is_code => words.span.start,
            _ => return None,
        };
        let start = start.clamp(at, html.len());
        line += html.as_bytes()[std::mem::replace(&mut at, start)..start].iter().filter(|byte| **byte == b'\n').count();
        Some((token, line))
    })
}

/// Without the markup, and each on the line that it had. Text that is no page keeps its words.
pub fn words(text: String) -> String {
    if !text.trim_start().starts_with('<') {
        return text.replace('\u{a0}', " ");
    }
    let (mut words, mut lines) = (String::new(), 1);
    for (token, line) in tokens(&text) {
        let own = match &token {
            Token::String(own) => String::from_utf8_lossy(own).replace('\u{a0}', " "),
            // Where the page breaks a line that its file does not, later lines cannot keep their numbers.
            Token::StartTag(tag) if tag.name.as_slice() == b"br" && !words.ends_with('\n') => "\n".into(),
            _ => continue,
        };
        words.extend((lines..line).map(|_| '\n'));
        lines = lines.max(line) + own.matches('\n').count();
        words += &own;
    }
    words
}

/// Each table of the page. A cell that spans columns stands in each.
pub fn tables(html: &str, path: &Path) -> Result<Vec<Cells>> {
    let (mut tables, mut row, mut row_line) = (vec![Cells::new()], Vec::<(String, usize)>::new(), 0);
    // For each column, the words of a cell from above and the rows that it still spans.
    let (mut hanging, mut heights, mut is_open) = (Vec::<(String, usize)>::new(), Vec::new(), false);
    let end = (Token::Error(html5gum::Error::EofInTag.into()), 0);
    for (token, line) in tokens(html).chain([end]) {
        let span = |name: &str| {
            let Token::StartTag(tag) = &token else { return 1 };
            let typed = tag.attributes.get(name.as_bytes()).map(|own| String::from_utf8_lossy(own).trim().parse());
            typed.and_then(Result::ok).unwrap_or(1).max(1)
        };
        let (name, opens): (&[u8], _) = match &token {
            Token::StartTag(tag) => (&tag.name, true),
            Token::EndTag(tag) => (&tag.name, false),
            Token::String(words) => {
                row.last_mut().filter(|_| is_open).into_iter().for_each(|own| own.0 += &String::from_utf8_lossy(words));
                continue;
            }
            _ => (b"table", false),
        };
        match (name, opens) {
            (b"td" | b"th", true) => {
                row_line = if row.is_empty() { line } else { row_line };
                row.push((String::new(), span("colspan").min(WIDEST_SPAN)));
                heights.push(span("rowspan"));
                is_open = true;
            }
            (b"td" | b"th", false) => is_open = false,
            (b"br" | b"p" | b"div", _) => row.last_mut().into_iter().for_each(|own| own.0.push(' ')),
            (b"tr" | b"table", _) => {
                let last = tables.len() - 1;
                end_row(&mut tables[last], row.drain(..).zip(heights.drain(..)), &mut hanging, row_line, path)?;
                if name == b"table" && tables[last].len() > 0 {
                    hanging.clear();
                    tables.push(Cells::new());
                }
            }
            _ => {}
        }
    }
    tables.pop();
    Ok(tables)
}

fn end_row(
    cells: &mut Cells,
    row: impl ExactSizeIterator<Item = ((String, usize), usize)>,
    hanging: &mut Vec<(String, usize)>,
    line: usize,
    path: &Path,
) -> Result<()> {
    if row.len() == 0 {
        return Ok(());
    }
    let mut own = row.flat_map(|((words, width), height)| {
        // A title across the table is one cell.
        let words = words.split_whitespace().collect::<Vec<_>>().join(" ");
        (0..width).map(move |at| (if at > 0 && width > 5 { String::new() } else { words.clone() }, height))
    });
    for column in 0.. {
        match hanging.get_mut(column).filter(|(_, rows)| *rows > 0) {
            Some((words, rows)) => {
                cells.push(words, Stored::Merged);
                *rows -= 1;
            }
            None => {
                let Some((words, height)) = own.next() else { break };
                cells.push(&words, Stored::Text);
                hanging.resize(hanging.len().max(column + 1), Default::default());
                hanging[column] = (words, height - 1);
            }
        }
    }
    cells.end_row(line, path)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn words_keep_their_lines() {
        let page = "<html><script>\nif (a<b) {}\n</script><pre\n>a &amp; <a href=x>b</a>\nc</pre>";
        assert_eq!(words(page.into()).lines().collect::<Vec<_>>(), ["", "", "", "a & b", "c"]);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(128))]
        #[test]
        fn cells_survive_any_markup(rows in prop::collection::vec(["[a-z0-9<&]{1,4}"; 2], 1..5), close in "|</td>", wrap in "|<b>") {
            let cell = |cell: &String| format!("<TD class=a>{wrap}{}{close}", quick_xml::escape::escape(cell));
            let body: String = rows.iter().map(|row| format!("\n<tr>{}", row.each_ref().map(cell).concat())).collect();
            let cells = tables(&format!("<table>{body}"), Path::new("a")).unwrap().remove(0);
            for (at, row) in rows.iter().enumerate() {
                prop_assert_eq!((cells.row(at).collect::<Vec<_>>(), cells.line(at)), (vec![&*row[0], &*row[1]], at + 2));
            }
        }
    }
}
