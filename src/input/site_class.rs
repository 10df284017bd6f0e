//! Site classes as people write them, and the Vs30 that stands for each.

use std::path::Path;

use super::fields::units::words;
use crate::messages::{Warnings, text};

/// Marks ground that no Vs30 and no fallback can stand for.
pub const CLASS_F: f32 = f32::NEG_INFINITY;
/// Each with its names in SNI 1726 and ASCE 7, and a value that lies well inside it in both.
const CLASSES: [(&str, &[&str], f32); 6] = [
    ("a", &["batuan keras", "hard rock"], 1600.0),
    ("b", &["batuan", "rock"], 1125.0),
    ("c", &["tanah keras", "batuan lunak", "very dense soil and soft rock", "soft rock", "hard soil"], 550.0),
    ("d", &["tanah sedang", "stiff soil", "medium soil"], 260.0),
    ("e", &["tanah lunak", "soft clay soil", "soft soil"], 150.0),
    ("f", &["tanah khusus"], CLASS_F),
];

/// Of `SD`, `Kelas D`, `Tanah sedang` or `SD (Tanah Sedang)`, in either order.
pub fn vs30(typed: &str) -> Option<f32> {
    let mut words = words(typed);
    words.retain(|word| !["kelas", "situs", "site", "class"].contains(&word.as_str()));
    let ends = [words.split_first()?, words.split_last()?];
    let fits = |(letter, names, _): &&(&str, &[&str], f32)| {
        let is_named = |words: &[String]| {
            let spelt = words.join(" ");
            names.contains(&spelt.as_str()) || (*letter == "c" && spelt.starts_with(names[0]))
        };
        let is_lettered = |(end, rest): &(&String, &[String])| {
            end.strip_prefix('s').unwrap_or(end) == *letter && (rest.is_empty() || is_named(rest))
        };
        is_named(&words) || ends.iter().any(is_lettered)
    };
    CLASSES.iter().find(fits).map(|class| class.2)
}

/// Says what a file's classes were taken as. Eurocode 8 has the bare letters too, for softer ground.
pub fn tell(path: &Path, typed: &[&str], warnings: &mut Warnings) {
    let each = |(letter, _, vs30): &(&str, &[&str], f32)| format!("S{} {vs30}", letter.to_uppercase());
    let (file, list) = (super::file_name(path), CLASSES[..5].iter().map(each).collect::<Vec<_>>().join(", "));
    warnings.remark(text!("{file}: site classes are taken as {list} m/s", "{file}: kelas situs dianggap {list} m/s"));
    if typed.iter().any(|cell| cell.len() == 1 && vs30(cell).is_some()) {
        warnings.remark(text!(
            "{file}: the letters are read as SNI's and ASCE's classes; those of Eurocode 8 are softer, and need a Vs30",
            "{file}: huruf dibaca sebagai kelas SNI dan ASCE; kelas Eurocode 8 lebih lunak, dan memerlukan Vs30",
        ));
    }
}
