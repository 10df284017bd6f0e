//! A header by its parts: a quantity, words that qualify it, and a unit.

use super::units;
use crate::input::number::plain;

/// The most that a shapefile keeps of a name.
pub const SHAPEFILE_NAME_BYTES: usize = 10;

/// What a column is for. Any module may define its own.
#[derive(Debug)]
pub struct Role {
    /// Its key in `columns`.
    pub key: &'static str,
    /// Words in lower case, with no unit. The best comes first.
    pub names: &'static [&'static str],
}

/// Words at the end of a header that give a datum, a time zone, a hemisphere or a scale.
const LABELS: [&str; 15] =
    ["deg", "degree", "degrees", "derajat", "dd", "wgs84", "sr", "utc", "gmt", "wib", "wita", "wit", "ls", "lu", "bt"];
/// Words that leave a quantity what it is.
#[rustfmt::skip]
const QUALIFIERS: [&str; 52] = [
    "value", "val", "nilai", "hasil", "mean", "avg", "average", "rata", "rerata", "final", "total", "est", "estimated",
    "estimasi", "obs", "observed", "observasi", "terukur", "event", "eq", "earthquake", "gempa", "gempabumi", "origin",
    "epi", "epicenter", "epicentre", "episenter", "hypo", "hypocenter", "hypocentre", "hiposenter", "focal", "pusat",
    "station", "sta", "stasiun", "site", "point", "titik", "coord", "coordinate", "coordinates", "koordinat", "posisi",
    "decimal", "desimal", "utm", "of", "in", "dalam", "skala",
];
/// Words that make another thing of a quantity, or that head what no role asks for.
#[rustfmt::skip]
const OTHER_THINGS: [&str; 80] = [
    "error", "err", "sigma", "std", "stddev", "sd", "unc", "uncertainty", "source", "sumber", "method", "metode",
    "fixed", "flag", "status", "id", "fid", "objectid", "no", "nomor", "index", "code", "kode", "year", "tahun", "month",
    "bulan", "day", "hari", "date", "tanggal", "time", "waktu", "x", "y", "lon", "lat", "longitude", "latitude",
    "elevation", "elev", "elevasi", "altitude", "alt", "height", "tinggi", "ketinggian", "distance", "dist", "jarak",
    "population", "pop", "penduduk", "area", "luas", "length", "leng", "panjang", "cost", "harga", "structural",
    "nonstructural", "contents", "occupants", "floors", "levels", "age", "storeys", "lantai", "strike", "dip", "rake", "azimuth", "gap",
    "nst", "rms", "dmin", "phases", "felt", "sig",
];
/// Quantities whose unit is often typed with no space: `PGAgal`, `DepthKm`.
const GLUED: [&str; 7] = ["pga", "pgv", "vs30", "depth", "kedalaman", "z1pt0", "z2pt5"];

#[derive(Clone, Debug, Default)]
pub struct Header {
    pub text: String,
    /// Without the unit.
    pub words: Vec<String>,
    /// Ours where it is a physical one.
    pub unit: Option<String>,
    /// The words run together: `Depth (km)` and `depth_km` are `depth`.
    pub stem: String,
}

impl Role {
    pub fn answers_to(&self, stem: &str) -> bool {
        self.names.iter().any(|name| is_spelt(name, stem))
    }
}

pub fn is_spelt(name: &str, stem: &str) -> bool {
    name.bytes().filter(|letter| *letter != b' ').eq(stem.bytes())
}

pub fn stem(header: &str) -> String {
    Header::new(header).stem
}

impl Header {
    pub fn new(text: &str) -> Self {
        let typed = plain(text);
        // The last bracket is a unit, unless it is the period in `SA(0.2)`.
        let is_unit = |rest: &str| !rest[1..].trim_start().starts_with(|first: char| first.is_ascii_digit());
        let opening = typed.rfind(['(', '[', '°']).filter(|at| *at > 0);
        let opening = opening.map(|at| typed[..at].strip_suffix(['(', '[']).map_or(at, str::len));
        let (words, unit) = match opening.filter(|at| typed[*at..].starts_with('°') || is_unit(&typed[*at..])) {
            Some(at) => {
                let inside = typed[at..].split_inclusive([')', ']']).next().unwrap_or_default();
                (units::words(&typed[..at]), Some(units::tidied(inside)))
            }
            None => without_unit(units::words(&typed)),
        };
        Self { text: text.into(), stem: words.concat(), words, unit: unit.filter(|unit| !unit.is_empty()) }
    }

    /// Whether it is one of the role's names, but for words that change nothing: `Nilai Vs30 rata-rata`.
    pub fn qualifies(&self, role: &Role) -> bool {
        let bare: String = self.words.iter().filter(|word| !QUALIFIERS.contains(&word.as_str())).cloned().collect();
        let without = |word: &&str| [self.stem.strip_prefix(word), self.stem.strip_suffix(word)];
        // `MeanVs30`. Shorter pieces would match by chance.
        let mut unglued = QUALIFIERS.iter().filter(|word| word.len() > 2).flat_map(without).flatten();
        role.answers_to(&bare) || unglued.any(|rest| rest.len() > 2 && role.answers_to(rest))
    }

    /// Whether it is one of the role's names cut short, well into its last word: `Keda`, `jumlah_ban`.
    pub fn abridges(&self, role: &Role) -> bool {
        let is_full = self.text.len() == SHAPEFILE_NAME_BYTES;
        role.names.iter().any(|name| {
            let (whole, last) = (name.replace(' ', ""), name.rsplit(' ').next().unwrap_or(name));
            let lost = whole.len().saturating_sub(self.stem.len());
            // `building` is no count of `buildings`.
            let is_clear = if is_full { lost < last.len() } else { lost > 1 && lost + 4 <= last.len() };
            whole.starts_with(&self.stem) && is_clear
        })
    }

    /// Whether a name of the role stands anywhere in it, even in part.
    pub fn recalls(&self, role: &Role) -> bool {
        let shares = |name: &&str| {
            let start = if name.contains(' ') { name } else { &name[..name.len().min(4)] };
            let has_word = self.words.iter().any(|word| word == name || (start.len() == 4 && word.starts_with(start)));
            has_word || (name.len() > 3 && self.stem.contains(&name.replace(' ', "")))
        };
        role.names.iter().filter(|name| name.len() > 1).any(shares)
    }

    /// Whether it plainly holds something else than the role's own quantity: `depth_error`, `elevation`.
    pub fn is_other_than(&self, role: &Role) -> bool {
        let is_own = |word: &str| role.names.iter().any(|name| name.split(' ').any(|own| own == word));
        let is_other = |word: &str| OTHER_THINGS.contains(&word) && !is_own(word);
        let ends_in = |word: &&str| word.len() > 2 && self.stem.ends_with(word) && is_other(word);
        let mut unnumbered = self.words.iter().map(|word| word.trim_end_matches(char::is_numeric));
        unnumbered.any(is_other) || OTHER_THINGS.iter().any(ends_in)
    }

    /// Whether it has words that say nothing to us, any of which might be a unit.
    pub fn has_strange_words(&self, role: &Role) -> bool {
        let is_known = |word: &String| {
            word.starts_with(char::is_numeric)
                || QUALIFIERS.contains(&word.as_str())
                || role.names.iter().any(|name| name.split(' ').any(|own| own == word))
        };
        self.words.iter().any(|word| role.names.contains(&word.as_str())) && !self.words.iter().all(is_known)
    }
}

fn without_unit(mut words: Vec<String>) -> (Vec<String>, Option<String>) {
    let count = words.len();
    // The last and longest run of words wins: `m s 2` over `m`.
    let mut runs = (2..=count).rev().flat_map(|end| (end.saturating_sub(4).max(1)..end).map(move |start| start..end));
    let found = runs.find_map(|run| {
        let unit = units::named(&words[run.clone()].concat())?;
        // Within a header these are more likely initials.
        (run.end == count || !["m", "mi"].contains(&unit.as_str())).then_some((run, unit))
    });
    let glued = (0..count).find_map(|at| {
        let end = |quantity: &&str| Some(words[at].find(quantity)? + quantity.len());
        let end = GLUED.iter().find_map(end).filter(|end| *end < words[at].len())?;
        Some((at, words[at][..end].to_owned(), units::named(&words[at..].concat()[end..])?))
    });
    let unit = match (glued, found) {
        (Some((at, quantity, unit)), _) => {
            words.splice(at.., [quantity]);
            Some(unit)
        }
        (None, Some((run, unit))) => {
            words.drain(run);
            Some(unit)
        }
        (None, None) => words.pop_if(|last| count > 1 && LABELS.contains(&last.as_str())),
    };
    (words, unit)
}
