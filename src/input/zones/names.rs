//! The names and codes of administrative units, however they are spelt.

use crate::input::fields::units::words;
use crate::input::fields::{Column, Fields};

const CITY: [&str; 5] = ["kota", "kotamadya", "kodya", "city", "municipality"];
const REGENCY: [&str; 3] = ["kabupaten", "kab", "regency"];
#[rustfmt::skip]
const OTHER_KINDS: [&str; 22] = [
    "provinsi", "propinsi", "prov", "province", "kecamatan", "kec", "distrik", "district", "desa", "kelurahan", "kel",
    "village", "administrasi", "adm", "daerah", "istimewa", "di", "dki", "special", "capital", "region", "of",
];
#[rustfmt::skip]
const INDONESIAN: [(&str, &str); 11] = [
    ("west", "barat"), ("east", "timur"), ("north", "utara"), ("south", "selatan"), ("central", "tengah"),
    ("southeast", "tenggara"), ("java", "jawa"), ("sumatra", "sumatera"), ("islands", "kepulauan"), ("kep", "kepulauan"),
    ("jogjakarta", "yogyakarta"),
];

/// A name without the words for its kind. Many a regency has a city of its name beside it.
pub struct Name {
    pub whole: String,
    /// Run together as they stand, and in alphabetical order.
    pub bare: [String; 2],
    pub is_city: Option<bool>,
}

impl Name {
    pub fn of(typed: &str) -> Self {
        let typed = typed.to_lowercase().replace("d.i.", "di ").replace("d i ", "di ");
        let kind_last = typed.strip_suffix("(kota)").or(typed.strip_suffix(", kota"));
        let mut words = words(&kind_last.map_or(typed.clone(), |name| format!("kota {name}")));
        let (whole, mut is_city) = (words.concat(), None);
        // BPS writes `3273 Bandung`. Palembang has villages such as `16 Ilir`.
        if words.len() > 1 && words[0].len() >= 4 && words[0].chars().all(|own| own.is_ascii_digit()) {
            is_city = is_citys_code(&words.remove(0));
        }
        let is_kind =
            |word: &String| [&CITY[..], &REGENCY, &OTHER_KINDS].iter().any(|own| own.contains(&word.as_str()));
        // In `Bandung Kota`, a district, the last word is part of the name.
        let is_english = |word: &String| is_kind(word) && !["kota", "desa"].contains(&word.as_str());
        while words.len() > 1 {
            let word = match () {
                _ if is_kind(&words[0]) => words.remove(0),
                _ if is_english(&words[words.len() - 1]) => words.remove(words.len() - 1),
                _ => break,
            };
            is_city = is_city.or(is_citys_word(&word));
        }
        let mut words: Vec<&str> = words
            .iter()
            .map(|word| INDONESIAN.iter().find(|own| own.0 == word).map_or(word.as_str(), |own| own.1))
            .collect();
        let in_order = words.concat();
        words.sort_unstable();
        Self { whole, bare: [in_order, words.join(" ")], is_city }
    }

    /// Whatever their kinds.
    pub fn is_like(&self, other: &Self) -> bool {
        self.whole == other.whole || self.bare[0] == other.bare[0] || self.bare[1] == other.bare[1]
    }
}

/// Whether `Kota` or `Kab.` is the word for a city. None if it is for neither kind.
pub fn is_citys_word(typed: &str) -> Option<bool> {
    let word = words(&typed.to_lowercase()).into_iter().next()?;
    CITY.contains(&word.as_str()).then_some(true).or(REGENCY.contains(&word.as_str()).then_some(false))
}

/// A province's regencies are numbered from 01 and its cities from 71, in both systems of codes.
pub fn is_citys_code(typed: &str) -> Option<bool> {
    let code = code(typed);
    code.parse::<u32>().ok().filter(|_| [2, 4].contains(&code.len())).map(|number| number % 100 > 70)
}

/// The column that holds nothing but `Kabupaten` or `Kota`.
pub fn kind_column(fields: &dyn Fields) -> Option<Column> {
    let is_kind = |cell: &&str| is_citys_word(cell).is_some() && Name::of(&format!("{cell} x")).bare[0] == "x";
    (0..fields.headers().len()).find(|column| {
        let cells = fields.sample(*column);
        !cells.is_empty() && cells.iter().all(is_kind)
    })
}

/// `32.04`, `3204` and `ID3204` are one code. A spreadsheet makes 32.1 of 32.10.
pub fn code(typed: &str) -> String {
    let typed = typed.trim().to_lowercase();
    let typed = typed.strip_suffix(".0").unwrap_or(&typed);
    let lost_zero = typed.len() == 4 && typed.find('.') == Some(2);
    let digits = typed.strip_prefix("id").filter(|rest| rest.starts_with(char::is_numeric)).unwrap_or(typed);
    words(digits).concat() + if lost_zero { "0" } else { "" }
}

/// Who numbered the units. One code may be of two places: 3171 is South Jakarta to BPS, and Central to the Ministry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum System {
    Bps,
    HomeMinistry,
}

impl System {
    pub fn of(header: &str) -> Option<Self> {
        let header = header.to_lowercase();
        let has = |parts: &[&str]| parts.iter().any(|part| header.contains(part));
        let is_bps = has(&["bps", "iddesa", "idkec", "idkab", "_pcode"]) || header.starts_with("cc_");
        is_bps.then_some(Self::Bps).or(has(&["pum", "kdpkab", "dagri"]).then_some(Self::HomeMinistry))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_alike_however_they_are_saved() {
        assert_eq!(["32.10", "32.1", "3210", "3210.0", "ID3210"].map(code), ["3210"; 5]);
    }
}
