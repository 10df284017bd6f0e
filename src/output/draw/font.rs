//! DejaVu Sans Condensed, built in. The system's fonts are opened only for a character that it lacks.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use resvg::usvg::{self, Font, FontData, FontKey, FontResolver, FontdbResolver};
use skrifa::prelude::{FontRef, LocationRef, MetadataProvider, Size};

/// For browsers, which may lack the first.
pub const FAMILY: &str = "'DejaVu Sans Condensed', Arial, Helvetica, sans-serif";
const REGULAR: FontKey = FontKey(u64::MAX);
const BOLD: FontKey = FontKey(u64::MAX - 1);
const SPACE: f64 = 0.31;

static SYSTEM: LazyLock<FontdbResolver> = LazyLock::new(FontdbResolver::system);
static ADVANCES: LazyLock<Mutex<HashMap<(char, bool), f64>>> = LazyLock::new(Mutex::default);

struct Fonts;

impl FontResolver for Fonts {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        Some(if font.weight() > 500 { BOLD } else { REGULAR })
    }

    fn select_fallback(&self, c: char, font: &Font, used: &[FontKey]) -> Option<FontKey> {
        // It wants one of its own faces to start from, and never offers that one.
        let from = |start| [&[FontKey(start)], used.get(1..).unwrap_or_default()].concat();
        (0..2).find_map(|start| SYSTEM.select_fallback(c, font, &from(start)))
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        match key {
            REGULAR | BOLD => Some(FontData::new(built_in(key == BOLD), 0)),
            _ => SYSTEM.load(key),
        }
    }
}

fn built_in(bold: bool) -> &'static [u8] {
    if bold { dejavu::sans_condensed::bold() } else { dejavu::sans_condensed::regular() }
}

pub fn parse(svg: &str) -> Result<usvg::Tree, usvg::Error> {
    usvg::Tree::from_str(svg, &usvg::Options::default(), &usvg::Resolvers { font: &Fonts, ..Default::default() })
}

/// Of a line of text, but for kerning.
pub fn width(text: &str, size: f64, bold: bool) -> f64 {
    let mut advances = ADVANCES.lock().unwrap_or_else(PoisonError::into_inner);
    size * text.chars().map(|c| *advances.entry((c, bold)).or_insert_with(|| advance(c, bold))).sum::<f64>()
}

/// In units of the font's size.
fn advance(c: char, bold: bool) -> f64 {
    if c == ' ' { SPACE } else { built_in_advance(c, bold).unwrap_or_else(|| shaped_advance(c, bold)) }
}

/// Straight from the font's table, since shaping a character is slow.
fn built_in_advance(c: char, bold: bool) -> Option<f64> {
    let font = FontRef::new(built_in(bold)).ok()?;
    let metrics = font.glyph_metrics(Size::unscaled(), LocationRef::default());
    let units = font.metrics(Size::unscaled(), LocationRef::default()).units_per_em;
    Some(f64::from(metrics.advance_width(font.charmap().map(c)?)?) / f64::from(units))
}

fn shaped_advance(c: char, bold: bool) -> f64 {
    let weight = if bold { "bold" } else { "normal" };
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><text font-size="100" font-weight="{weight}">{}</text></svg>"#,
        super::escape::escaped(&c.to_string())
    );
    match parse(&svg).ok().as_ref().and_then(|tree| tree.root().children().first()) {
        Some(usvg::Node::Text(text)) => f64::from(text.bounding_box().width()) / 100.0,
        // A space alone is no text.
        _ => SPACE,
    }
}

/// Broken between words into at most `most` lines. What still does not fit ends in an ellipsis.
pub fn wrapped(text: &str, size: f64, bold: bool, room: f64, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace().flat_map(|word| pieces(word, size, bold, room, most > 1)) {
        let is_full = lines.len() >= most;
        match lines.last_mut() {
            Some(line) if is_full || width(&format!("{line} {word}"), size, bold) <= room => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word),
        }
    }
    lines.iter().map(|line| shortened(line, size, bold, room)).collect()
}

/// A word that is too long for a line, such as an address, is cut where it `may` be.
fn pieces(word: &str, size: f64, bold: bool, room: f64, may: bool) -> Vec<String> {
    let (mut pieces, mut left) = (vec![String::new()], room);
    for c in word.chars() {
        let own = width(c.encode_utf8(&mut [0; 4]), size, bold) + 1e-9;
        if may && own > left {
            pieces.push(String::new());
            left = room;
        }
        left -= own;
        pieces.last_mut().into_iter().for_each(|piece| piece.push(c));
    }
    pieces
}

pub fn shortened(text: &str, size: f64, bold: bool, room: f64) -> String {
    if width(text, size, bold) <= room {
        return text.into();
    }
    let mut left = room - size;
    let fits = |c: &char| {
        left -= width(c.encode_utf8(&mut [0; 4]), size, bold);
        left >= 0.0
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn the_fonts_table_gives_the_widths_that_are_drawn() {
        for (c, bold) in "Wi7.−°²éЖ&".chars().flat_map(|c| [(c, false), (c, true)]) {
            assert_near(built_in_advance(c, bold).unwrap(), shaped_advance(c, bold), 1e-6);
        }
    }
}
