//! Several files as one catalogue. An event that stands in more than one is kept once.

use std::collections::{BTreeSet, HashSet};

use isoseis_core::internal::seismicity::magnitude::Scale;
use jiff::civil::{DateTime, Time};

use super::{Entry, Repeat};
use crate::messages::{Text, Warnings, counted, text};

/// Agencies seldom put one earthquake further apart than these.
const WITHIN_SECONDS: i64 = 60;
const WITHIN_KM: f64 = 100.0;
/// A foreshock must not stand in for its mainshock.
const WITHIN_MAGNITUDE: f64 = 1.0;
/// More events than this in one window are copies of each other.
const MOST_CANDIDATES: usize = 200;
/// Indonesia's time zones, and last a shift at which only chance makes pairs.
const SHIFT_HOURS: [i64; 4] = [7, 8, 9, 11];

#[derive(Default)]
pub struct Merger {
    entries: Vec<Entry>,
    /// The milliseconds and the index of each entry that a later one can be merged with.
    times: BTreeSet<(i64, usize)>,
    merged: usize,
    improved: usize,
    unlike: usize,
    untimed: usize,
    shifted: [usize; 4],
}

impl Entry {
    fn is_whole(&self) -> bool {
        self.place.is_some() && self.magnitude.is_some() && !self.not_earthquake && self.repeats.is_none()
    }

    /// None for a date alone.
    fn milliseconds(&self) -> Option<i64> {
        let time = self.time.filter(|time| time.time() != Time::MIN && self.is_whole())?;
        Some(time.duration_since(DateTime::ZERO).as_millis() as i64)
    }
}

impl Merger {
    /// Marks those of a file's entries that an earlier file has.
    pub fn add(&mut self, mut later: Vec<Entry>) {
        // A copy within one file would find no twin, and then outlive its original.
        mark_copies(&mut later);
        for [old, new] in self.pairs(&later, 0, WITHIN_MAGNITUDE) {
            let (old, new) = (&mut self.entries[old], &mut later[new]);
            if new.scale == Some(Scale::Moment) && old.scale != Some(Scale::Moment) {
                (old.magnitude, old.scale) = (new.magnitude, new.scale);
                self.improved += 1;
            }
            (old.depth_km, new.repeats) = (old.depth_km.or(new.depth_km), Some(Repeat::OfEarlierFile));
            self.merged += 1;
        }
        self.unlike += self.pairs(&later, 0, f64::MAX).iter().filter(|pair| self.differs(&later, **pair)).count();
        for (at, hours) in SHIFT_HOURS.into_iter().enumerate() {
            self.shifted[at] +=
                [hours, -hours].map(|own| self.pairs(&later, own, WITHIN_MAGNITUDE).len()).iter().sum::<usize>();
        }
        self.untimed += later.iter().filter(|own| own.is_whole() && own.milliseconds().is_none()).count();
        self.times
            .extend(later.iter().zip(self.entries.len()..).filter_map(|(own, at)| Some((own.milliseconds()?, at))));
        self.entries.append(&mut later);
    }

    fn differs(&self, later: &[Entry], [old, new]: [usize; 2]) -> bool {
        self.entries[old].magnitude.zip(later[new].magnitude).is_some_and(|(a, b)| (a - b).abs() > WITHIN_MAGNITUDE)
    }

    /// Indices of an old and a new entry, the most alike first, with each in one pair at most.
    fn pairs(&self, later: &[Entry], shift_hours: i64, most_apart: f64) -> Vec<[usize; 2]> {
        let (mut candidates, window) = (Vec::new(), 1000 * WITHIN_SECONDS);
        for (new, own) in later.iter().enumerate().filter(|_| !self.times.is_empty()) {
            let Some(time) = own.milliseconds().map(|own| own + 3_600_000 * shift_hours) else { continue };
            for &(its_time, old) in self.times.range((time - window, 0)..(time + window + 1, 0)).take(MOST_CANDIDATES) {
                let other = &self.entries[old];
                let km = own.place.zip(other.place).map_or(f64::MAX, |(a, b)| a.distance_km(b));
                let apart = own.magnitude.zip(other.magnitude).map_or(f64::MAX, |(a, b)| (a - b).abs());
                if km <= WITHIN_KM && apart <= most_apart + 1e-9 {
                    candidates.push((
                        (its_time - time).abs() as f64 / window as f64 + km / WITHIN_KM + apart / 4.0,
                        [old, new],
                    ));
                }
            }
        }
        crate::loops::sort_by(&mut candidates, |a, b| a.0.total_cmp(&b.0));
        let (mut olds, mut news) = (HashSet::new(), HashSet::new());
        let is_free = |[old, new]: &[usize; 2]| !olds.contains(old) && news.insert(*new) && olds.insert(*old);
        candidates.into_iter().map(|(_, pair)| pair).filter(is_free).collect()
    }

    /// All the entries, in the order of their files.
    pub fn finish(self, warnings: &mut Warnings) -> Vec<Entry> {
        let about = |count: usize, Text { en, id }: Text| {
            let events = counted(count as u64, "event");
            (count > 0).then(|| text!("{en}: {events}", "{id}: {count} gempa"))
        };
        let zone = (0..3).max_by_key(|at| self.shifted[*at]).filter(|at| self.shifted[*at] > 3 * self.shifted[3]);
        let (hours, shifted) = zone.map_or((0, 0), |at| (SHIFT_HOURS[at], self.shifted[at]));
        let doubts = [
            about(
                shifted,
                text!(
                    "the catalogue's files seem to have the same events {hours} hours apart, which count twice; if one is in local time, put its zone in the header, as in `Jam (WIB)`",
                    "berkas-berkas katalog tampaknya memuat gempa yang sama dengan selisih {hours} jam, yang terhitung dua kali; bila salah satunya waktu setempat, tulis zonanya pada judul kolom, misalnya `Jam (WIB)`",
                ),
            ),
            about(
                self.unlike,
                text!(
                    "events at the time and place of an earlier file's, but more than {WITHIN_MAGNITUDE} from its magnitude, are kept beside it",
                    "gempa yang waktu dan lokasinya sama dengan berkas sebelumnya, tetapi magnitudonya berselisih lebih dari {WITHIN_MAGNITUDE}, tetap dipakai keduanya",
                ),
            ),
            about(
                self.untimed,
                text!(
                    "events with no time of day cannot be matched between the catalogue's files, and may count twice",
                    "gempa tanpa jam tidak dapat dicocokkan antarberkas katalog, dan mungkin terhitung dua kali",
                ),
            ),
        ];
        doubts.into_iter().flatten().for_each(|doubt| warnings.warn(doubt));
        let (count, events, improved) = (self.merged, counted(self.merged as u64, "event"), self.improved);
        warnings.remark(text!(
            "merged with an earlier file's, by {WITHIN_SECONDS} s and {WITHIN_KM} km: {events}, of which {improved} give it their Mw",
            "digabung dengan gempa berkas sebelumnya, dalam {WITHIN_SECONDS} detik dan {WITHIN_KM} km: {count} gempa, {improved} di antaranya memberikan Mw-nya",
        ));
        self.entries
    }
}

fn mark_copies(entries: &mut [Entry]) {
    let mut seen = HashSet::new();
    for entry in entries.iter_mut().filter(|entry| entry.is_whole()) {
        let numbers = [entry.place.map(|own| own.lon), entry.place.map(|own| own.lat), entry.depth_km, entry.magnitude];
        if !seen.insert((entry.time, numbers.map(|own| own.map(f64::to_bits)), entry.scale.map(Scale::name))) {
            entry.repeats = Some(Repeat::Exactly);
        }
    }
}
