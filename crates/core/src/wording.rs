//! Names and numbers as messages spell them.

use std::ops::RangeInclusive;

/// The candidate that `typed` most likely means, if any is close.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    let likeness = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        strsim::jaro_winkler(&typed, &candidate) + strsim::normalized_damerau_levenshtein(&typed, &candidate)
    };
    let scored = candidates.into_iter().map(|candidate| (likeness(candidate), candidate));
    scored.filter(|(score, _)| *score > 1.15).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}

/// A remedy for a name that is not among `candidates`.
pub fn suggest(typed: &str, candidates: &[&str]) -> String {
    let all = candidates.join(", ");
    match nearest(typed, candidates.iter().copied()) {
        Some(name) => format!("did you mean `{name}`? The choices are {all}"),
        None => format!("the choices are {all}"),
    }
}

/// A number to so many significant digits, without an exponent or trailing zeros.
pub fn significant(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits.max(1) - 1).parse().unwrap_or(value);
    format!("{}", rounded + 0.0)
}

/// `1 file`, `2 files`: for nouns whose plural adds an s.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "150-1500", or "150+" where it has no end.
pub fn span(range: &RangeInclusive<f64>) -> String {
    if range.end().is_finite() { format!("{}-{}", range.start(), range.end()) } else { format!("{}+", range.start()) }
}
