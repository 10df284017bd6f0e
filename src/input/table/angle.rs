//! Longitudes and latitudes as people type them: `-7.96`, `7,96 LS`, `7°57'36"S`, `E 110 27.6`.

use crate::input::number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Lon,
    Lat,
}

/// A side of the equator or of Greenwich.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hemisphere {
    pub axis: Axis,
    pub sign: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Angle {
    pub degrees: f64,
    /// Known only from a hemisphere's letters.
    pub axis: Option<Axis>,
}

impl Hemisphere {
    /// Lintang Utara and Selatan, Bujur Timur and Barat.
    pub fn parse(word: &str) -> Option<Self> {
        let (axis, sign) = match word.trim_matches(['°', '.', ' ']).to_lowercase().as_str() {
            "n" | "north" | "lu" | "u" | "utara" | "lintangutara" => (Axis::Lat, 1.0),
            "s" | "south" | "ls" | "selatan" | "lintangselatan" => (Axis::Lat, -1.0),
            "e" | "east" | "bt" | "t" | "timur" | "bujurtimur" => (Axis::Lon, 1.0),
            "w" | "west" | "bb" | "barat" | "bujurbarat" => (Axis::Lon, -1.0),
            _ => return None,
        };
        Some(Self { axis, sign })
    }
}

/// Any size is let through, so that the caller can tell metres from degrees.
pub fn parse(cell: &str) -> Option<Angle> {
    let cell = number::plain(cell);
    let cell = cell.trim();
    if let Some(degrees) = number::parse(cell).filter(|_| !cell.contains([' ', '\''])) {
        return Some(Angle { degrees: degrees.value, axis: None });
    }
    let is_letter = |letter: char| letter.is_ascii_alphabetic();
    let (rest, start) = (cell.trim_start_matches(is_letter), cell.trim_end_matches(is_letter));
    let (body, word) = match rest.len() < cell.len() {
        true => (rest, &cell[..cell.len() - rest.len()]),
        false => (start, &cell[start.len()..]),
    };
    let hemisphere = if word.is_empty() { None } else { Some(Hemisphere::parse(word)?) };
    let body = body.trim().trim_start_matches('\'');
    let (negative, body) = body.strip_prefix('-').map_or((false, body.trim_start_matches('+')), |body| (true, body));
    let Some(size) = sexagesimal(body) else {
        return number::parse(cell).map(|number| Angle { degrees: number.value, axis: None });
    };
    let sign = match (hemisphere, negative) {
        // `-7.96 LS` says south twice, but `-7.96 LU` contradicts itself.
        (Some(hemisphere), true) if hemisphere.sign > 0.0 => return None,
        (Some(hemisphere), _) => hemisphere.sign,
        (None, true) => -1.0,
        (None, false) => 1.0,
    };
    Some(Angle { degrees: sign * size + 0.0, axis: hemisphere.map(|hemisphere| hemisphere.axis) })
}

/// Two coordinates in one cell, in the order typed. Well-known text has the longitude first.
pub fn parse_pair(cell: &str) -> Option<[Angle; 2]> {
    if let Some(rest) = cell.to_uppercase().strip_prefix("POINT") {
        let mut numbers = rest.split_once('(')?.1.trim_end_matches(')').split_whitespace();
        let mut next = |axis| Some(Angle { degrees: number::parse(numbers.next()?)?.value, axis: Some(axis) });
        return Some([next(Axis::Lon)?, next(Axis::Lat)?]);
    }
    let halves = |separator: &str| {
        let (one, other) = cell.split_once(separator).filter(|(_, other)| !other.contains(separator))?;
        Some([parse(one)?, parse(other)?])
    };
    [";", ", ", " - ", " "].into_iter().find_map(halves).or_else(|| halves(",").filter(|_| cell.contains('.')))
}

/// Degrees, then perhaps minutes and seconds. Only the last of them may have a fraction.
fn sexagesimal(body: &str) -> Option<f64> {
    let parts: Vec<&str> = body.split(['°', '\'', '"', ':', ' ']).filter(|part| !part.is_empty()).collect();
    // In `7°36"` the minutes are missing, and the seconds must not stand in for them.
    if !(1..=3).contains(&parts.len()) || (parts.len() < 3 && body.ends_with('"')) {
        return None;
    }
    let mut degrees = 0.0;
    for (index, part) in parts.iter().enumerate() {
        let fits = |byte: u8| byte.is_ascii_digit() || (index + 1 == parts.len() && matches!(byte, b'.' | b','));
        let value: f64 = part.replace(',', ".").parse().ok().filter(|_| part.bytes().all(fits))?;
        if index > 0 && value > 60.0 {
            return None;
        }
        degrees += value / 60f64.powi(index as i32);
    }
    degrees.is_finite().then_some(degrees)
}
