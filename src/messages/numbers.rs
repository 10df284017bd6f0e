//! Numbers for people to read. Indonesian takes a decimal comma.

use super::{Language, Text, significant};

/// To so many significant digits, but with every digit before the point.
pub fn figure(value: f64, digits: usize) -> String {
    match value.abs() {
        size if size >= 10f64.powi(digits as i32) => format!("{value:.0}"),
        size if size > 0.0 && size < 1e-5 => {
            let spelt = format!("{value:.*e}", digits.max(1) - 1);
            spelt.parse::<f64>().map_or(spelt, |rounded| format!("{rounded:e}"))
        }
        _ => significant(value, digits),
    }
}

/// A [`figure`] as it is printed in a language, with a true minus sign.
pub fn printed(value: f64, digits: usize, language: Language) -> String {
    localised(&figure(value, digits), language).replace('-', "−")
}

/// A count, with its thousands set off: 1,234,567, or 1.234.567 in Indonesian.
pub fn grouped(count: f64, language: Language) -> String {
    let digits = format!("{:.0}", count.abs());
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(if language == Language::English { "," } else { "." })
}

/// The same value, rounded as [`figure`] spells it.
pub fn rounded(value: f64, digits: usize) -> f64 {
    figure(value, digits).parse().unwrap_or(value)
}

pub fn decimals(value: f64, places: i32) -> f64 {
    (value * 10f64.powi(places)).round() / 10f64.powi(places) + 0.0
}

/// The smallest of 1, 2, 5, 10, 20 and so on, and of their tenths, that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    let power = least.log10().floor();
    let step = |digit: u8| format!("{digit}e{power}").parse().unwrap_or(least);
    [1, 2, 5].map(step).into_iter().find(|&step| step >= least * (1.0 - 1e-9)).unwrap_or(step(10))
}

/// The multiples of a round `step` from `low` to `high`.
pub fn multiples(step: f64, low: f64, high: f64) -> Vec<f64> {
    let (first, last) = ((low / step - 1e-9).ceil() as i64, (high / step + 1e-9).floor() as i64);
    (first..=last).take(1000).map(|count| rounded(count as f64 * step, 12)).collect()
}

/// Our words in a language, with its decimal mark.
pub fn words(text: &Text, language: Language) -> String {
    localised(text.get(language), language)
}

/// Changes the mark of numbers that stand alone; `sa_0.2`, `1.2.3` and what is in backticks are names.
pub fn localised(words: &str, language: Language) -> String {
    const NUMBERED: [&str; 7] = ["tabel", "pasal", "bagian", "persamaan", "gambar", "versi", "shakemap"];
    if language == Language::English {
        return words.into();
    }
    let in_word = |c: char| c.is_alphanumeric() || "._\\".contains(c);
    let (mut quoted, mut before, mut result) = (false, "", String::with_capacity(words.len()));
    for piece in words.split_inclusive(|c| !in_word(c)) {
        let word = piece.trim_end_matches(|c| !in_word(c)).trim_end_matches('.');
        let is_number =
            word.starts_with(|c: char| c.is_ascii_digit()) && word.trim_end_matches('e').parse::<f64>().is_ok();
        let is_name = quoted || NUMBERED.iter().any(|noun| noun.eq_ignore_ascii_case(before));
        match is_number && !is_name && word.contains('.') {
            true => result += &piece.replacen('.', ",", 1),
            false => result += piece,
        }
        quoted ^= piece.ends_with('`');
        before = word;
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_numbers_take_the_comma() {
        let id = |words| localised(words, Language::Indonesian);
        assert_eq!(
            id("Mw 6.4, SA(0.2) -7.96° 0.1–0.2 hingga 1.5e-7. Ada 3."),
            "Mw 6,4, SA(0,2) -7,96° 0,1–0,2 hingga 1,5e-7. Ada 3."
        );
        let names = "sa_0.2_475y, 2.5.csv, 0.1.0, `cell = 0.5`, Tabel 11.4";
        assert_eq!(id(names), names);
    }

    #[test]
    fn figures_keep_whole_digits_and_steps_are_round() {
        assert_eq!([12345.6, 0.012345, 1.2e-7, 0.0].map(|v| figure(v, 3)), ["12346", "0.0123", "1.2e-7", "0"]);
        assert_eq!([0.013, 0.2, 3.0, 70.0].map(round_step), [0.02, 0.2, 5.0, 100.0]);
        assert_eq!(multiples(0.1, -0.1, 0.3), [-0.1, 0.0, 0.1, 0.2, 0.3]);
    }
}
