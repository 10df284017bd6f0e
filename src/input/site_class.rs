//! Site classes as people write them, and the Vs30 that stands for each.

use std::path::Path;

use super::fields::units::words;
use crate::messages::{Warnings, text};

/// Marks ground that no Vs30 and no fallback can stand for.
pub const CLASS_F: f32 = f32::NEG_INFINITY;
/// Each with its name in SNI 1726, and a value that lies well inside it in the Indonesian and the American codes.
const CLASSES: [(&str, &str, f32); 6] = [
    ("a", "batuan keras", 1600.0),
    ("b", "batuan", 1125.0),
    ("c", "tanah keras", 550.0),
    ("d", "tanah sedang", 260.0),
    ("e", "tanah lunak", 150.0),
    ("f", "tanah khusus", CLASS_F),
];

/// Of `SD`, `D`, `Tanah sedang` or `SD (Tanah Sedang)`.
pub fn vs30(typed: &str) -> Option<f32> {
    let words = words(typed);
    let (first, rest) = words.split_first()?;
    let is_named = |words: &[String], name: &str| {
        let spelt = words.join(" ");
        spelt == name || (name == "tanah keras" && spelt.starts_with(name))
    };
    let fits = |(letter, name, _): &&(&str, &str, f32)| {
        let is_lettered = first.strip_prefix('s').unwrap_or(first) == *letter;
        is_named(&words, name) || (is_lettered && (rest.is_empty() || is_named(rest, name)))
    };
    CLASSES.iter().find(fits).map(|class| class.2)
}

/// Says what a file's classes were taken as. Eurocode 8 has the bare letters too, for softer ground.
pub fn tell(path: &Path, typed: &[&str], warnings: &mut Warnings) {
    let each = |(letter, _, vs30): &(&str, &str, f32)| format!("S{} {vs30}", letter.to_uppercase());
    let (file, list) = (super::file_name(path), CLASSES[..5].iter().map(each).collect::<Vec<_>>().join(", "));
    warnings.remark(text!("{file}: site classes are taken as {list} m/s", "{file}: kelas situs dianggap {list} m/s"));
    if typed.iter().any(|cell| cell.len() == 1 && vs30(cell).is_some()) {
        warnings.remark(text!(
            "{file}: the letters are read as SNI's and ASCE's classes; those of Eurocode 8 are softer, and need a Vs30",
            "{file}: huruf dibaca sebagai kelas SNI dan ASCE; kelas Eurocode 8 lebih lunak, dan memerlukan Vs30",
        ));
    }
}
