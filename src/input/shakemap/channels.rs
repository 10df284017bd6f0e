//! Tables with a column for each channel, as ShakeMap's workbook or headers such as `PGA_EW`, or with a row for each.

use std::collections::HashMap;

use isoseis_core::internal::geo::LonLat;

use isoseis_core::internal::imt::Imt;

use super::imt_named;
use crate::input::fields::{Header, units};
use crate::input::table::{Column, Fields, Role, Table};
use crate::messages::{Result, Text, Warnings, text};

pub const CHANNEL: Role =
    Role { key: "channel", names: &["channel", "chan", "cha", "comp", "component", "komponen", "kanal"] };

/// Each word for a channel, and whether that is horizontal.
fn direction(word: &str) -> Option<bool> {
    // SEED's codes: a band, an instrument and a direction.
    let is_seed =
        word.len() == 3 && word.starts_with(['h', 'b', 'e', 's']) && word[1..].starts_with(['n', 'h', 'l', 'g']);
    match if is_seed { &word[2..] } else { word } {
        "e" | "n" | "ew" | "ns" | "h1" | "h2" | "unk" => Some(true),
        "1" | "2" if is_seed => Some(true),
        "z" | "ud" | "v" | "vertical" | "vertikal" => Some(false),
        _ => None,
    }
}

/// The channel's word stands before the measure or after it.
fn channel_of(header: &Header) -> Option<(Imt, bool)> {
    let words = header.words.join(" ").replace("e w", "ew").replace("n s", "ns").replace("u d", "ud");
    let (first, rest) = words.split_once(' ')?;
    let (start, last) = words.rsplit_once(' ')?;
    let pair = |(channel, measure): (&str, &str)| {
        let measure = measure.replace(' ', ".");
        let imt = imt_named(&measure).or_else(|| format!("SA({})", measure.strip_prefix("sa.")?).parse().ok());
        imt.filter(|imt| imt.is_logarithmic()).zip(direction(channel))
    };
    pair((first, rest)).or_else(|| pair((last, start)))
}

/// Every column that holds one channel, with its measure, and whether it is horizontal.
pub fn find(table: &Table) -> Vec<(Column, Imt, bool)> {
    let of = |column: Column| {
        table.spellings(column).iter().find_map(channel_of).map(|(imt, is_level)| (column, imt, is_level))
    };
    (0..table.headers().len()).filter_map(of).collect()
}

/// Which is what the models predict.
fn geometric_mean(levels: impl Iterator<Item = f64>) -> Option<f64> {
    match levels.collect::<Vec<f64>>()[..] {
        [] => None,
        [only] => Some(only),
        ref several => Some((several.iter().map(|level| level.ln()).sum::<f64>() / several.len() as f64).exp()),
    }
}

/// For each row, that of the channels that it has.
pub fn geometric_means(channels: &[Vec<Option<f64>>]) -> Vec<Option<f64>> {
    let mean = |row: usize| geometric_mean(channels.iter().filter_map(|channel| channel[row]));
    (0..channels.first().map_or(0, Vec::len)).map(mean).collect()
}

pub fn tell_of_means(table: &Table, warnings: &mut Warnings) {
    let file = crate::input::file_name(table.path());
    warnings.remark(text!(
        "{file}: a station's value is the geometric mean of its horizontal channels",
        "{file}: nilai suatu stasiun adalah rata-rata geometrik kanal horizontalnya",
    ));
}

/// The rows of each station: its horizontal channels where a column names them, and else its one row.
pub fn rows_by_station(table: &Table, places: &[Option<LonLat>], warnings: &mut Warnings) -> Result<Vec<Vec<usize>>> {
    let of = |typed: &str| direction(&units::words(&typed.to_lowercase()).concat());
    let has_channels =
        |column: &Column| table.is_named(&CHANNEL) || table.sample(*column).iter().any(|own| of(own).is_some());
    let Some(column) = table.look_for(&CHANNEL)?.filter(has_channels).map(|own| table.cast(own, CHANNEL.key)) else {
        return Ok((0..table.len()).map(|row| vec![row]).collect());
    };
    let (mut stations, mut known, mut unknown) = (Vec::<Vec<usize>>::new(), HashMap::new(), Vec::new());
    for (row, place) in places.iter().enumerate() {
        match (table.text(row, column).map(of), place) {
            (None, _) | (_, None) => stations.push(vec![row]),
            (Some(Some(true)), Some(place)) => {
                let at = *known.entry([place.lon, place.lat].map(f64::to_bits)).or_insert(stations.len());
                stations.resize(stations.len().max(at + 1), Vec::new());
                stations[at].push(row);
            }
            (Some(is_level), _) => {
                table.leave_out(&[row]);
                unknown.extend(is_level.is_none().then_some(row));
            }
        }
    }
    tell_of_means(table, warnings);
    if !unknown.is_empty() {
        let (file, Text { en, id }) = (crate::input::file_name(table.path()), table.list_rows(&unknown));
        warnings.warn(text!(
            "{file}: channels whose direction cannot be told are left out; call them as in HNE, NS or H1 ({en})",
            "{file}: kanal yang arahnya tidak dikenali tidak dipakai; namai seperti HNE, NS atau H1 ({id})",
        ));
    }
    Ok(stations)
}

/// Of one station's rows.
pub fn mean_of(rows: &[usize], levels: &[Option<f64>]) -> Option<f64> {
    geometric_mean(rows.iter().filter_map(|row| levels[*row]))
}
