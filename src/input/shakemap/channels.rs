//! Tables with a column for each channel of a measure: ShakeMap's workbook, or headers such as `PGA_EW`.

use isoseis_core::internal::imt::Imt;

use super::imt_named;
use crate::input::fields::Header;
use crate::input::table::{Column, Fields, Table};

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

/// For each row the geometric mean of the channels that it has, which is what the models predict.
pub fn geometric_means(channels: &[Vec<Option<f64>>]) -> Vec<Option<f64>> {
    let mean = |row: usize| match channels.iter().filter_map(|channel| channel[row]).collect::<Vec<f64>>()[..] {
        [] => None,
        [only] => Some(only),
        ref several => Some((several.iter().map(|level| level.ln()).sum::<f64>() / several.len() as f64).exp()),
    };
    (0..channels.first().map_or(0, Vec::len)).map(mean).collect()
}
