//! Units as headers spell them, in English and Indonesian, and as shapefiles mangle them.

const PLAIN: [(&str, &[&str]); 10] = [
    ("km", &["km", "kilometer", "kilometers", "kilometre", "kilometres"]),
    ("m", &["m", "meter", "meters", "metre", "metres"]),
    ("ft", &["ft", "feet", "foot"]),
    ("mi", &["mi", "mil", "mile", "miles"]),
    ("Hz", &["hz", "hertz"]),
    ("g", &["g"]),
    ("gal", &["gal", "gals"]),
    ("mg", &["mg"]),
    ("%g", &["pctg", "percentg", "perseng", "pcg"]),
    ("%", &["pct", "percent", "persen"]),
];
const LENGTHS: [(&str, &str); 8] =
    [("km", "km"), ("cm", "cm"), ("mm", "mm"), ("meter", "m"), ("metre", "m"), ("m", "m"), ("ft", "ft"), ("f", "ft")];
const SECONDS: [&str; 8] = ["s", "sec", "second", "seconds", "dt", "dtk", "det", "detik"];
const YEARS: [&str; 6] = ["y", "yr", "year", "th", "thn", "tahun"];

/// A header's words, with `%` as the word `pct`.
pub fn words(text: &str) -> Vec<String> {
    let text = text.to_lowercase().replace('²', "2").replace('%', " pct ");
    text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).map(String::from).collect()
}

/// Our spelling of a physical unit, from its words run together: `m/s` for `mps`, `mdet` or `ms`.
pub fn named(bare: &str) -> Option<String> {
    let per_time = |(spelt, length): &(&str, &str)| {
        let rest = bare.strip_prefix(spelt)?;
        let time = rest.strip_prefix("per").or(rest.strip_prefix('p')).unwrap_or(rest);
        let is_second = |word: Option<&str>| word.is_some_and(|word| SECONDS.contains(&word));
        let per = match time {
            _ if is_second(Some(time)) || is_second(time.strip_suffix('1')) => "s",
            _ if is_second(time.strip_suffix('2')) || time == "ss" => "s2",
            _ if YEARS.contains(&time) => "yr",
            _ => return None,
        };
        Some(format!("{length}/{per}"))
    };
    let plain = PLAIN.iter().find(|(_, spellings)| spellings.contains(&bare));
    plain.map(|(unit, _)| unit.to_string()).or_else(|| LENGTHS.iter().find_map(per_time))
}

/// What stands in a header's brackets or in a row of units. If it is no physical unit, it is kept in lower case.
pub fn tidied(typed: &str) -> String {
    const ASIDES: [&str; 11] = ["in", "dalam", "dlm", "unit", "satuan", "bsl", "dpl", "below", "sea", "level", "msl"];
    let bare: String = words(typed).into_iter().filter(|word| !ASIDES.contains(&word.as_str())).collect();
    named(&bare).unwrap_or_else(|| typed.to_lowercase().replace('²', "2").replace(['(', ')', '[', ']', '^', ' '], ""))
}
