//! What became of a catalogue's rows.

use std::collections::BTreeMap;

use isoseis_core::internal::seismicity::magnitude::Scale;

use crate::messages::{Text, text};

#[derive(Clone, Debug, Default)]
pub struct Counts {
    pub rows: usize,
    // Left out, each row for one reason.
    pub incomplete: usize,
    pub not_earthquakes: usize,
    pub undated: usize,
    pub repeated: usize,
    pub merged: usize,
    pub outside_dates: usize,
    pub dropped_out_of_range: usize,
    pub too_small: usize,
    pub too_deep: usize,
    // Of the events that are kept.
    pub untyped: usize,
    pub without_depth: usize,
    pub above_ground: usize,
    /// Every scale but Mw.
    pub scales: BTreeMap<Scale, ScaleCounts>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ScaleCounts {
    pub events: usize,
    pub out_of_range: usize,
    /// Among those out of range: the magnitude given, and its Mw.
    pub most_changed: (f64, f64),
}

impl Counts {
    /// Each reason for leaving rows out that applies, with their number.
    pub fn left_out(&self) -> Vec<(Text, usize)> {
        let reasons = [
            (text!("without a place or a magnitude", "tanpa lokasi atau magnitudo"), self.incomplete),
            (
                text!("not earthquakes (blasts and the like)", "bukan gempa (ledakan dan sejenisnya)"),
                self.not_earthquakes,
            ),
            (text!("without a date", "tanpa tanggal"), self.undated),
            (text!("repeated", "berulang"), self.repeated),
            (text!("also in an earlier file", "sudah ada dalam berkas sebelumnya"), self.merged),
            (text!("outside the dates", "di luar rentang tanggal"), self.outside_dates),
            (text!("outside the conversion's range", "di luar rentang konversi"), self.dropped_out_of_range),
            (text!("below the least magnitude", "di bawah magnitudo minimum"), self.too_small),
            (text!("deeper than `max_depth`", "lebih dalam dari `max_depth`"), self.too_deep),
        ];
        reasons.into_iter().filter(|(_, count)| *count > 0).collect()
    }
}
