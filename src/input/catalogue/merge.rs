//! Several files as one catalogue. An event that stands in more than one is kept once.

use isoseis_core::internal::seismicity::magnitude::Scale;
use jiff::civil::{DateTime, Time};

use super::{Entry, Repeat};
use crate::messages::{Warnings, counted, text};

/// Agencies seldom put one earthquake further apart than these.
const WITHIN_SECONDS: f64 = 60.0;
const WITHIN_KM: f64 = 100.0;
/// A foreshock must not stand in for its mainshock.
const WITHIN_MAGNITUDE: f64 = 1.0;
/// More events than this in one window are copies of each other.
const MOST_CANDIDATES: usize = 200;
/// Indonesia's time zones.
const LOCAL_HOURS: [f64; 6] = [7.0, 8.0, 9.0, -7.0, -8.0, -9.0];

/// Adds a file's entries to those of the files before it, and marks those that are already there.
pub fn append(earlier: &mut Vec<Entry>, mut later: Vec<Entry>, file: &str, warnings: &mut Warnings) {
    if earlier.is_empty() {
        *earlier = later;
        return;
    }
    // A copy within one file would find no twin, and then outlive its original.
    [&mut *earlier, &mut later].into_iter().for_each(|entries| mark_copies(entries));
    let (old, new) = (by_time(earlier), by_time(&later));
    let pairs_at = |hours: f64, most_apart: f64| pairs([earlier, &later], [&old, &new], 3600.0 * hours, most_apart);
    let (found, near) = (pairs_at(0.0, WITHIN_MAGNITUDE), pairs_at(0.0, f64::MAX).len());
    let shifted = LOCAL_HOURS.iter().map(|hours| (pairs_at(*hours, WITHIN_MAGNITUDE).len(), hours.abs()));
    let say = |count: usize| counted(count as u64, "event");
    // A swarm has some such pairs by chance, at any shift.
    let by_chance = 2 * pairs_at(5.5, WITHIN_MAGNITUDE).len();
    if let Some((count, hours)) = shifted.max_by_key(|own| own.0).filter(|own| own.0 > found.len().max(by_chance)) {
        let events = say(count);
        warnings.warn(text!(
            "{file} and an earlier file seem to have {events} {hours} hours apart, which count twice; if one is in local time, put its zone in the header, as in `Jam (WIB)`",
            "{file} dan berkas sebelumnya tampaknya memuat {count} gempa yang berselisih {hours} jam, yang terhitung dua kali; bila salah satunya waktu setempat, tulis zonanya pada judul kolom, misalnya `Jam (WIB)`",
        ));
    }
    if let count @ 1.. = near.saturating_sub(found.len()) {
        let events = say(count);
        warnings.warn(text!(
            "{file}: events at the time and place of an earlier file's, but more than {WITHIN_MAGNITUDE} from its magnitude, are kept beside it: {events}",
            "{file}: gempa yang waktu dan lokasinya sama dengan berkas sebelumnya, tetapi magnitudonya berselisih lebih dari {WITHIN_MAGNITUDE}, tetap dipakai keduanya: {count} gempa",
        ));
    }
    let is_untimed = |own: &&Entry| own.is_whole() && own.time.is_none_or(|time| time.time() == Time::MIN);
    if let count @ 1.. = earlier.iter().chain(&later).filter(is_untimed).count() {
        let events = say(count);
        warnings.warn(text!(
            "events with no time of day cannot be matched between {file} and the earlier files, and may count twice: {events}",
            "gempa tanpa jam tidak dapat dicocokkan antara {file} dan berkas sebelumnya, dan mungkin terhitung dua kali: {count} gempa",
        ));
    }
    let (count, mut improved) = (found.len(), 0);
    for [old, new] in found {
        let (old, new) = (&mut earlier[old], &mut later[new]);
        if new.scale == Some(Scale::Moment) && old.scale != Some(Scale::Moment) {
            (old.magnitude, old.scale, improved) = (new.magnitude, new.scale, improved + 1);
        }
        old.depth_km = old.depth_km.or(new.depth_km);
        new.repeats = Some(Repeat::OfEarlierFile);
    }
    let events = say(count);
    warnings.remark(text!(
        "{file}: merged with an earlier file's, by {WITHIN_SECONDS} s and {WITHIN_KM} km: {events}, of which {improved} give it their Mw",
        "{file}: digabung dengan gempa berkas sebelumnya, dalam {WITHIN_SECONDS} detik dan {WITHIN_KM} km: {count} gempa, {improved} di antaranya memberikan Mw-nya",
    ));
    earlier.append(&mut later);
}

impl Entry {
    fn is_whole(&self) -> bool {
        self.place.is_some() && self.magnitude.is_some() && !self.not_earthquake && self.repeats.is_none()
    }
}

fn mark_copies(entries: &mut [Entry]) {
    let mut seen = std::collections::HashSet::new();
    for entry in entries.iter_mut().filter(|entry| entry.is_whole()) {
        let numbers = [entry.place.map(|own| own.lon), entry.place.map(|own| own.lat), entry.depth_km, entry.magnitude];
        if !seen.insert((entry.time, numbers.map(|own| own.map(f64::to_bits)), entry.scale.map(Scale::name))) {
            entry.repeats = Some(Repeat::Exactly);
        }
    }
}

/// The seconds and the index of each entry that can be matched.
fn by_time(entries: &[Entry]) -> Vec<(f64, usize)> {
    let seconds =
        |(index, entry): (usize, &Entry)| Some((entry.time?.duration_since(DateTime::ZERO).as_secs_f64(), index));
    let mut times: Vec<(f64, usize)> =
        entries.iter().enumerate().filter(|(_, own)| own.is_whole()).filter_map(seconds).collect();
    crate::loops::sort_by(&mut times, |a, b| a.0.total_cmp(&b.0));
    times
}

/// Indices of an old and a new entry, the most alike first, with each in one pair at most.
fn pairs(
    [earlier, later]: [&[Entry]; 2],
    [old, new]: [&[(f64, usize)]; 2],
    shift_s: f64,
    most_apart: f64,
) -> Vec<[usize; 2]> {
    let mut candidates = Vec::new();
    for &(seconds, own) in new {
        let start = old.partition_point(|(other, _)| *other < seconds + shift_s - WITHIN_SECONDS);
        let window = old[start..]
            .iter()
            .take(MOST_CANDIDATES)
            .take_while(|(other, _)| *other <= seconds + shift_s + WITHIN_SECONDS);
        for &(other_seconds, other) in window {
            let (a, b) = (&earlier[other], &later[own]);
            let km = a.place.zip(b.place).map_or(f64::MAX, |(a, b)| a.distance_km(b));
            let apart = a.magnitude.zip(b.magnitude).map_or(f64::MAX, |(a, b)| (a - b).abs());
            if km <= WITHIN_KM && apart <= most_apart + 1e-9 {
                let cost = (other_seconds - seconds - shift_s).abs() / WITHIN_SECONDS + km / WITHIN_KM + apart / 4.0;
                candidates.push((cost, [other, own]));
            }
        }
    }
    crate::loops::sort_by(&mut candidates, |a, b| a.0.total_cmp(&b.0));
    let mut taken = [vec![false; earlier.len()], vec![false; later.len()]];
    let mut take = |[old, new]: &[usize; 2]| {
        let is_free = !taken[0][*old] && !taken[1][*new];
        (taken[0][*old], taken[1][*new]) = (taken[0][*old] || is_free, taken[1][*new] || is_free);
        is_free
    };
    candidates.into_iter().map(|(_, pair)| pair).filter(|pair| take(pair)).collect()
}
