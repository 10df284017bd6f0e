//! Tells what was left out of a catalogue, assumed or converted.

use isoseis_core::internal::seismicity::magnitude::Scale;

use super::counts::Counts;
use super::selection::{ASSUMED_DEPTH_KM, OutOfRange, Selection};
use crate::messages::{Text, Warnings, counted, text};

impl Counts {
    pub(super) fn note(&self, file: &str, selection: &Selection, warnings: &mut Warnings) {
        let say = |count: usize, Text { en, id }: Text| {
            let events = counted(count as u64, "event");
            (count > 0).then(|| text!("{file}: {en}: {events}", "{file}: {id}: {count} gempa"))
        };
        let (mut doubts, mut remarks) = (Vec::new(), Vec::new());
        for (Text { en, id }, count) in (Self { incomplete: 0, undated: 0, merged: 0, ..self.clone() }).left_out() {
            remarks.push(say(count, text!("left out as {en}", "tidak dipakai karena {id}")));
        }
        doubts.push(say(self.undated, text!("left out for lack of a date", "tidak dipakai karena tanpa tanggal")));
        doubts.push(say(
            self.without_depth,
            text!(
                "no depth is given, so {ASSUMED_DEPTH_KM} km is assumed (`columns` names a column of depths)",
                "tanpa kedalaman, dianggap {ASSUMED_DEPTH_KM} km (`columns` menyebutkan kolom kedalaman)"
            ),
        ));
        doubts
            .push(say(self.above_ground, text!("a negative depth is taken as zero", "kedalaman negatif dianggap nol")));
        let (conversion, converts) = (selection.conversion.name(), selection.conversion.citation().is_some());
        match selection.default_type.map(Scale::name) {
            Some(scale) => remarks.push(say(
                self.untyped,
                text!(
                    "no known type of magnitude is given, so {scale} is assumed",
                    "jenis magnitudo tidak diketahui, dianggap {scale}"
                ),
            )),
            None => if converts { &mut doubts } else { &mut remarks }.push(say(
                self.untyped,
                text!(
                    "no known type of magnitude is given, so Mw is assumed (`default_type` names another)",
                    "jenis magnitudo tidak diketahui, dianggap Mw (`default_type` untuk jenis lain)",
                ),
            )),
        }
        for (scale, counts) in &self.scales {
            let name = scale.name();
            let Some((_, range)) = selection.conversion.to_mw(*scale, counts.most_changed.0) else {
                let unconverted = text!("{name} is taken as Mw, unconverted", "{name} dianggap Mw, tanpa konversi");
                if converts { &mut doubts } else { &mut remarks }.push(say(counts.events, unconverted));
                continue;
            };
            if selection.conversion.is_unchecked(*scale) {
                let unchecked = text!(
                    "the coefficients of {conversion} for {name} have not been checked against the original report",
                    "koefisien {conversion} untuk {name} belum dicocokkan dengan laporan aslinya",
                );
                doubts.push(say(counts.events, unchecked));
            }
            let kept = selection.out_of_range == OutOfRange::Keep;
            remarks.push(say(
                counts.events - if kept { counts.out_of_range } else { 0 },
                text!("{name} is converted to Mw by {conversion}", "{name} dikonversi ke Mw dengan {conversion}"),
            ));
            let ((low, high), (was, became)) = (range.into_inner(), counts.most_changed);
            let Text { en, id } = match kept {
                true => text!("is taken as Mw", "dianggap Mw"),
                false => text!(
                    "is converted all the same, {was} becoming Mw {became:.1} (see `out_of_range`)",
                    "tetap dikonversi, {was} menjadi Mw {became:.1} (lihat `out_of_range`)",
                ),
            };
            doubts.push(say(
                counts.out_of_range,
                text!(
                    "{name} is outside the range of {conversion}, {low} to {high}, and {en}",
                    "{name} di luar rentang {conversion}, {low} sampai {high}, dan {id}",
                ),
            ));
        }
        doubts.into_iter().flatten().for_each(|text| warnings.warn(text));
        remarks.into_iter().flatten().for_each(|text| warnings.remark(text));
    }
}
