//! Which of a catalogue's events are used, and with what magnitude.

use isoseis_core::internal::seismicity::magnitude::{Conversion, Scale};
use jiff::civil::{DateTime, Time};
use rayon::prelude::*;

use super::counts::Counts;
use super::{Catalogue, Entry, Event, Repeat, no_dates};
use crate::input::table::parse_moment;
use crate::messages::{Error, Result, significant};

/// What agencies fix a shallow depth at when they cannot resolve it.
pub const ASSUMED_DEPTH_KM: f64 = 10.0;

#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// Both inclusive, in UTC: see [`first_moment`] and [`last_moment`].
    pub from: Option<DateTime>,
    pub to: Option<DateTime>,
    /// After conversion.
    pub min_magnitude: Option<f64>,
    pub max_depth_km: Option<f64>,
    pub conversion: Conversion,
    /// For magnitudes whose scale the catalogue does not give.
    pub default_type: Option<Scale>,
    pub out_of_range: OutOfRange,
    /// Whether the result depends on each event's time. If so, every event returned has one.
    pub needs_times: bool,
}

/// What becomes of a magnitude outside the range of its relation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OutOfRange {
    #[default]
    Convert,
    Keep,
    Drop,
}

impl OutOfRange {
    pub const NAMES: [(&str, Self); 3] = [("convert", Self::Convert), ("keep", Self::Keep), ("drop", Self::Drop)];
}

/// The start of a year or a day, or a moment.
pub fn first_moment(typed: &str) -> Result<DateTime> {
    parse_moment(typed).ok_or_else(|| {
        Error::input(format!("`{typed}` is not a date, or could be two")).remedy("write the year first: 2018-12-31")
    })
}

/// The end of a year or a day, or a moment.
pub fn last_moment(typed: &str) -> Result<DateTime> {
    let first = first_moment(typed)?;
    Ok(match typed.trim().len() {
        4 => first.date().last_of_year().to_datetime(Time::MAX),
        _ if typed.contains(':') || first.time() != Time::MIN => first,
        _ => first.date().to_datetime(Time::MAX),
    })
}

impl Selection {
    pub(super) fn spans(&self, time: DateTime) -> bool {
        self.from.is_none_or(|from| from <= time) && self.to.is_none_or(|to| time <= to)
    }

    pub(super) fn apply(&self, entries: Vec<Entry>) -> Result<Catalogue> {
        if entries.is_empty() {
            return Err(
                Error::input("the catalogue has no events").remedy("search again, over a wider area or a longer time")
            );
        }
        let dated = self.needs_times || self.from.is_some() || self.to.is_some();
        if dated && entries.iter().all(|entry| entry.time.is_none()) {
            return Err(no_dates(if self.needs_times { "they are needed" } else { "`from` and `to` need them" }));
        }
        let mut counts = Counts { rows: entries.len(), ..Counts::default() };
        let mut events = Vec::with_capacity(entries.len());
        for (index, entry) in entries.into_iter().enumerate() {
            let Entry { time, depth_km, scale, id, location, .. } = entry;
            match (entry.place, entry.magnitude) {
                (None, _) | (_, None) => counts.incomplete += 1,
                _ if entry.not_earthquake => counts.not_earthquakes += 1,
                _ if entry.repeats == Some(Repeat::OfEarlierFile) => counts.merged += 1,
                _ if entry.repeats.is_some() => counts.repeated += 1,
                _ if dated && time.is_none() => counts.undated += 1,
                (Some(place), Some(magnitude)) => {
                    let (number, depth_km, given_magnitude) = (index + 1, depth_km.unwrap_or(f64::NAN), magnitude);
                    events.push(Event {
                        number,
                        time,
                        place,
                        depth_km,
                        magnitude,
                        given_magnitude,
                        scale,
                        id,
                        location,
                    });
                }
            }
        }
        let key = |event: &Event| {
            (
                event.time,
                [event.place.lon, event.place.lat, event.depth_km, event.magnitude].map(f64::to_bits),
                event.scale,
            )
        };
        events
            .par_sort_unstable_by(|a, b| a.time.cmp(&b.time).then_with(|| (key(a), a.number).cmp(&(key(b), b.number))));
        let all = events.len();
        events.dedup_by_key(|event| key(event));
        counts.repeated += all - events.len();
        let all = events.len();
        let mut times = events.iter().filter_map(|event| event.time);
        let span = times.next().map(|first| (first.date(), times.next_back().unwrap_or(first).date()));
        events.retain(|event| event.time.is_none_or(|time| self.spans(time)));
        counts.outside_dates = all - events.len();
        let within_dates = events.len();
        events.retain(|event| self.max_depth_km.is_none_or(|km| event.depth_km <= km || event.depth_km.is_nan()));
        counts.too_deep = within_dates - events.len();
        let mut largest = f64::MIN;
        events.retain_mut(|event| {
            let kept = self.convert(event, &mut counts);
            largest = largest.max(event.magnitude);
            kept
        });
        for event in events.iter_mut().filter(|event| event.depth_km.is_nan() || event.depth_km < 0.0) {
            match event.depth_km.is_nan() {
                true => (event.depth_km, counts.without_depth) = (ASSUMED_DEPTH_KM, counts.without_depth + 1),
                false => (event.depth_km, counts.above_ground) = (0.0, counts.above_ground + 1),
            }
        }
        if events.is_empty() {
            let why = match span {
                _ if counts.too_small > 0 => format!("the largest magnitude is {}", significant(largest, 3)),
                _ if counts.too_deep > 0 => "the rest are deeper than `max_depth`".into(),
                Some((first, last)) if counts.outside_dates > 0 => format!("the catalogue runs from {first} to {last}"),
                _ if counts.not_earthquakes == counts.rows => "all are blasts or the like, by their type".into(),
                _ => "none is an earthquake with a place and a usable magnitude".into(),
            };
            return Err(Error::input(format!("none of the catalogue's {} events is left: {why}", counts.rows))
                .remedy("check the dates, the depth and the least magnitude that are asked for"));
        }
        Ok(Catalogue { events, counts })
    }

    /// Sets the event's Mw, and tells whether it stays.
    fn convert(&self, event: &mut Event, counts: &mut Counts) -> bool {
        let (given, scale) = (event.given_magnitude, event.scale.or(self.default_type));
        let relation = scale.and_then(|scale| self.conversion.to_mw(scale, given));
        let outside = relation.as_ref().is_some_and(|(_, range)| !range.contains(&given));
        if outside && self.out_of_range == OutOfRange::Drop {
            counts.dropped_out_of_range += 1;
            return false;
        }
        let converted = relation.filter(|_| !outside || self.out_of_range == OutOfRange::Convert).map(|(mw, _)| mw);
        event.magnitude = converted.unwrap_or(given);
        if self.min_magnitude.is_some_and(|least| event.magnitude < least - 1e-9) {
            counts.too_small += 1;
            return false;
        }
        counts.untyped += usize::from(event.scale.is_none());
        event.scale = scale;
        if let Some(scale) = scale.filter(|scale| *scale != Scale::Moment) {
            let of_scale = counts.scales.entry(scale).or_default();
            of_scale.events += 1;
            if outside {
                of_scale.out_of_range += 1;
                let (was, became) = of_scale.most_changed;
                if (event.magnitude - given).abs() >= (became - was).abs() {
                    of_scale.most_changed = (given, event.magnitude);
                }
            }
        }
        true
    }
}
