//! Dates and times of day as people and programs spell them.

use std::str::FromStr;

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, date};

use crate::input::number;
use crate::messages::Error;

const DAY_S: f64 = 86_400.0;
/// A year of two digits below this is of this century.
const CENTURY_TURNS_AT: i64 = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

impl FromStr for DateOrder {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self, Error> {
        match typed.trim().to_lowercase().as_str() {
            "dmy" | "day-first" => Ok(Self::Dmy),
            "mdy" | "month-first" => Ok(Self::Mdy),
            "ymd" | "year-first" => Ok(Self::Ymd),
            _ => Err(Error::input(format!("`{typed}` is not an order of dates")).remedy("use dmy, mdy or ymd")),
        }
    }
}

/// A cell's date and time, before the column has shown the order of day and month.
#[derive(Clone, Copy, Debug)]
pub struct Stamp {
    pub day: Day,
    pub clock: Option<Clock>,
}

#[derive(Clone, Copy, Debug)]
pub enum Day {
    Known(Date),
    /// Three numbers, of which the first is no year of four digits.
    Unordered([i64; 3]),
    /// A spreadsheet's count of days.
    Serial(Date),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clock {
    pub seconds: f64,
    /// Ahead of UTC, where the cell says so.
    pub zone_s: Option<f64>,
}

impl Day {
    pub fn date(self, order: DateOrder) -> Option<Date> {
        match (self, order) {
            (Self::Known(date) | Self::Serial(date), _) => Some(date),
            (Self::Unordered([day, month, year]), DateOrder::Dmy)
            | (Self::Unordered([month, day, year]), DateOrder::Mdy)
            | (Self::Unordered([year, month, day]), DateOrder::Ymd) => civil(full_year(year), month, day),
        }
    }
}

fn full_year(year: i64) -> i64 {
    match year {
        ..CENTURY_TURNS_AT => year + 2000,
        CENTURY_TURNS_AT..100 => year + 1900,
        _ => year,
    }
}

pub fn civil(year: i64, month: i64, day: i64) -> Option<Date> {
    Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()
}

/// So many seconds after the start of a day, to the millisecond.
pub fn after(day: Date, seconds: f64) -> Option<DateTime> {
    DateTime::from(day).checked_add(SignedDuration::from_millis((seconds * 1000.0).round() as i64)).ok()
}

/// One date with or without its time, in UTC. None if day and month could be either way round.
pub fn parse_moment(text: &str) -> Option<DateTime> {
    let Stamp { day, clock } = parse_stamp(text)?;
    let date = match [DateOrder::Dmy, DateOrder::Mdy].map(|order| day.date(order)) {
        [Some(one), Some(other)] if one != other => return None,
        [one, other] => one.or(other)?,
    };
    after(date, clock.map_or(0.0, |clock| clock.seconds - clock.zone_s.unwrap_or(0.0)))
}

pub fn parse_stamp(cell: &str) -> Option<Stamp> {
    let cell = number::plain(cell);
    let cell = cell.trim();
    if cell.bytes().all(|byte| byte.is_ascii_digit() || matches!(byte, b'.' | b','))
        && let Some(number) = number::parse(cell)
    {
        return from_number(number.value);
    }
    let (mut numbers, mut count, mut month, mut rest) = ([(0, 0); 3], 0, None, cell);
    while count + usize::from(month.is_some()) < 3 {
        rest = rest.trim_start_matches([' ', '-', '/', '.', ',', '\'']);
        let is_number = rest.as_bytes().first()?.is_ascii_digit();
        let ends = |letter: char| if is_number { !letter.is_ascii_digit() } else { !letter.is_alphabetic() };
        let token;
        (token, rest) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
        if is_number {
            numbers[count] = (token.parse::<i64>().ok()?, token.len());
            count += 1;
        } else if let Some(named) = month_named(token).filter(|_| month.is_none()) {
            month = Some(named);
        } else if !is_filler(token) {
            return None;
        }
    }
    let day = match (month, numbers) {
        (Some(month), [(year, 4), (day, _), _]) => Day::Known(civil(year, month, day)?),
        (Some(month), [(day, _), (year, _), _]) => Day::Known(civil(full_year(year), month, day)?),
        (None, [(year, 4), (month, _), (day, _)]) => Day::Known(civil(year, month, day)?),
        (None, _) => Day::Unordered(numbers.map(|(number, _)| number)),
    };
    let rest = rest.trim_start_matches([' ', 'T', 't', ',', '_', '-']);
    Some(Stamp { day, clock: if rest.is_empty() { None } else { Some(parse_clock(rest)?) } })
}

pub fn since_1970(seconds: f64) -> Stamp {
    Stamp { day: Day::Known(date(1970, 1, 1)), clock: Some(Clock { seconds, zone_s: None }) }
}

/// A date with its hour, or with its hour and minute, as one number: `202101311730`.
pub fn parse_packed(cell: &str) -> Option<Stamp> {
    let digits =
        Some(cell).filter(|cell| [10, 12].contains(&cell.len()) && cell.bytes().all(|b| b.is_ascii_digit()))?;
    let padded = format!("{digits:0<14}");
    let is_clock = padded[8..10] < *"24" && padded[10..12] < *"60";
    from_number(padded.parse().ok()?).filter(|_| is_clock && digits[..2] >= *"19")
}

/// The sizes of these spellings do not overlap.
fn from_number(value: f64) -> Option<Stamp> {
    let (whole, clock) = (value as i64, |seconds| Some(Clock { seconds, zone_s: None }));
    let packed = |digits: i64| civil(digits / 10_000, digits / 100 % 100, digits % 100).map(Day::Known);
    Some(match whole {
        1000..2200 => {
            let start = civil(whole, 1, 1)?;
            Stamp { day: Day::Known(start), clock: clock(value.fract() * f64::from(start.days_in_year()) * DAY_S) }
        }
        2200..100_000 => {
            let day = Day::Serial(after(date(1899, 12, 30), value.trunc() * DAY_S)?.date());
            Stamp { day, clock: clock(value.fract() * DAY_S).filter(|_| value.fract() > 0.0) }
        }
        10_000_000..22_000_000 => Stamp { day: packed(whole)?, clock: None },
        100_000_000..5_000_000_000 => since_1970(value),
        5_000_000_000..5_000_000_000_000 => since_1970(value / 1000.0),
        10_000_000_000_000..22_000_000_000_000 => {
            let seconds = whole / 10_000 % 100 * 3600 + whole / 100 % 100 * 60 + whole % 100;
            Stamp { day: packed(whole / 1_000_000)?, clock: clock(seconds as f64) }
        }
        _ => return None,
    })
}

/// In English or Indonesian, whole or cut to three letters or more.
pub fn month_named(word: &str) -> Option<i64> {
    #[rustfmt::skip]
    const MONTHS: [&[&str]; 12] = [
        &["january", "januari"], &["february", "februari", "pebruari"], &["march", "maret"], &["april"], &["may", "mei"],
        &["june", "juni"], &["july", "juli"], &["august", "agustus", "agt", "ags"], &["september"],
        &["october", "oktober"], &["november", "nopember"], &["december", "desember"],
    ];
    let word = word.to_lowercase();
    let index = MONTHS.iter().position(|names| word.len() >= 3 && names.iter().any(|name| name.starts_with(&word)));
    index.map(|index| index as i64 + 1)
}

/// A weekday, or the end of an ordinal.
fn is_filler(word: &str) -> bool {
    const WORDS: [&str; 19] = [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
        "senin",
        "selasa",
        "rabu",
        "kamis",
        "jumat",
        "sabtu",
        "minggu",
        "st",
        "nd",
        "rd",
        "th",
        "of",
    ];
    let word = word.to_lowercase();
    word.len() >= 2 && WORDS.iter().any(|known| known.starts_with(&word))
}

/// `23:24:25.033`, `23.24.25 WIB`, `11:24 PM`, `23:24:25+07:00`.
pub fn parse_clock(text: &str) -> Option<Clock> {
    let end = text.find(|letter: char| !matches!(letter, '0'..='9' | ':' | '.' | ',')).unwrap_or(text.len());
    let (digits, mut rest) = (&text[..end], text[end..].trim());
    let mut parts = digits.splitn(3, if digits.contains(':') { ':' } else { '.' });
    let (mut hour, minute): (u32, u32) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
    let second = parts.next().map_or(Some(0.0), |part| Some(number::parse(part)?.value))?;
    for (suffix, added) in [("am", 0), ("pm", 12)] {
        if rest.get(..2).is_some_and(|start| start.eq_ignore_ascii_case(suffix)) && hour <= 12 {
            (hour, rest) = (hour % 12 + added, rest[2..].trim());
        }
    }
    let seconds = (f64::from(hour) * 60.0 + f64::from(minute)) * 60.0 + second;
    let zone_s = if rest.is_empty() { None } else { Some(zone_s(rest)?) };
    (minute < 60 && second < 61.0 && seconds <= DAY_S + 1.0).then_some(Clock { seconds, zone_s })
}

/// How far a zone is ahead of UTC. Indonesia has three.
pub fn zone_s(name: &str) -> Option<f64> {
    let name = name.trim_matches(['(', ')']);
    let named = [("z", 0.0), ("utc", 0.0), ("gmt", 0.0), ("wib", 7.0), ("wita", 8.0), ("wit", 9.0)];
    if let Some((_, hours)) = named.iter().find(|(known, _)| name.eq_ignore_ascii_case(known)) {
        return Some(hours * 3600.0);
    }
    let name = name.to_lowercase();
    let offset = name.trim_start_matches("utc").trim_start_matches("gmt").trim();
    let (sign, digits) = offset.strip_prefix('+').map(|d| (1.0, d)).or(offset.strip_prefix('-').map(|d| (-1.0, d)))?;
    let digits = digits.replace(':', "");
    let number: u32 = digits.parse().ok()?;
    let (hours, minutes) = if digits.len() > 2 { (number / 100, number % 100) } else { (number, 0) };
    (hours <= 14 && minutes < 60).then(|| sign * f64::from(hours * 3600 + minutes * 60))
}
