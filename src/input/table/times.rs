//! Whole columns as moments in UTC.

use std::ops::RangeInclusive;

use jiff::civil::DateTime;

use super::calendar::{self, Clock, DateOrder, Day, Stamp};
use super::roles::{DATE, DAY, HOUR, MINUTE, MONTH, SECOND, TIME, YEAR, ZONE};
use super::{Column, Fields, Role, Table, options};
use crate::input::number;
use crate::messages::{Error, Result, Text, Values, Warnings, text};

const HOURS: RangeInclusive<f64> = 0.0..=24.0;

#[derive(Debug)]
pub struct Times {
    /// Day first, if the column cannot show the order.
    pub values: Vec<Option<DateTime>>,
    /// In that case: the same month first, and the error to give if the difference matters.
    pub doubt: Option<(Vec<Option<DateTime>>, Error)>,
}

impl Table {
    /// From one column, from a date and a time, or from year, month, day and so on. `None` if the table has no dates.
    pub fn times(&self, warnings: &mut Warnings) -> Result<Option<Times>> {
        let (date, year) = (self.look_for(&DATE)?, self.look_for(&YEAR)?);
        // `Tanggal` is a whole date or a day of the month, and `time` a whole date or a time of day.
        let is_dated = |column: &Column| {
            let first = (0..self.len()).find_map(|row| self.text(row, *column));
            first.and_then(calendar::parse_stamp).is_some()
                || self.epoch_unit_s(*column).is_some()
                || (year.is_none() && first.and_then(calendar::parse_clock).is_none())
        };
        let (column, mut stamps) = match (date.filter(is_dated), year) {
            (Some(date), _) => (self.cast(date, DATE.key), self.stamps(date)?),
            (None, Some(year)) => (self.cast(year, YEAR.key), self.stamps_from_parts(year)?),
            (None, None) => return Ok(None),
        };
        let time = self.look_for(&TIME)?.filter(|time| *time != column);
        let hour = self.hour_column(time)?;
        if let Some(hour) = hour {
            self.add_hours(self.cast(hour, HOUR.key), &mut stamps)?;
        }
        if let Some(time) = time.filter(|time| Some(*time) != hour) {
            self.add_clocks(self.cast(time, TIME.key), &mut stamps, warnings);
        }
        self.note_spellings(column, &stamps, warnings);
        let zone_s = self.add_zones([time, hour, Some(column)], &mut stamps, warnings);
        let moment = |stamp: &Stamp, order: DateOrder| {
            let seconds = stamp.clock.map_or(0.0, |clock| clock.seconds - clock.zone_s.unwrap_or(zone_s));
            calendar::after(stamp.day.date(order)?, seconds)
        };
        // The error is the first row that cannot be in this order.
        let read = |order: DateOrder| -> Result<Vec<Option<DateTime>>, usize> {
            let rows = stamps.iter().enumerate();
            rows.map(|(row, stamp)| stamp.as_ref().map(|stamp| moment(stamp, order).ok_or(row)).transpose()).collect()
        };
        let is_unordered = |stamp: &Stamp| matches!(stamp.day, Day::Unordered(_));
        let open = self.options.date_order.is_none() && stamps.iter().flatten().any(is_unordered);
        let first = read(self.options.date_order.unwrap_or(DateOrder::Dmy));
        let times = match (first, open.then(|| read(DateOrder::Mdy))) {
            (Ok(values), Some(Ok(other))) => {
                let differs = (0..self.len()).find(|row| values[*row] != other[*row]);
                Ok(Times { values, doubt: differs.map(|row| (other, self.unordered(row, column))) })
            }
            (Ok(values), _) | (_, Some(Ok(values))) => Ok(Times { values, doubt: None }),
            (Err(row), Some(Err(other))) if row != other => Err(self
                .bad_cell(row.max(other), column, "is not a date in the order that the rows above show")
                .remedy("write all dates in one order, best as 2021-01-31")),
            (Err(row), _) => {
                Err(self.bad_cell(row, column, "is not a date").remedy("correct the cell, or `date_order`"))
            }
        }?;
        let given = || times.values.iter().flatten();
        if let (Some(first), Some(last)) = (given().min(), given().max()) {
            self.note(column, "", Values::Dates(first.date().to_string(), last.date().to_string()));
        }
        Ok(Some(times))
    }

    /// For a table whose times of day went unread, once its other columns have been found.
    pub fn warn_if_untimed(&self, warnings: &mut Warnings) {
        let outcome = || text!("the events are taken to be at midnight", "gempa dianggap terjadi pada tengah malam");
        let are_clocks =
            |cells: &[&str]| cells.iter().all(|cell| cell.contains(':') && calendar::parse_clock(cell).is_some());
        self.warn_if_unfilled(&TIME, outcome(), &are_clocks, warnings);
        if self.is_filled(DAY.key) {
            let is_hour = |cell: &&str| cell.parse::<u8>().is_ok_and(|hour| hour <= 24);
            self.warn_if_unfilled(&HOUR, outcome(), &|cells| cells.iter().all(is_hour), warnings);
        }
    }

    fn stamps(&self, column: Column) -> Result<Vec<Option<Stamp>>> {
        let is_packed = |cell: &&str| calendar::parse_packed(cell).is_some();
        match self.epoch_unit_s(column) {
            Some(_) if self.sample(column).iter().all(is_packed) => {
                self.parse_column(column, "is not a date", |_, cell| calendar::parse_packed(cell))
            }
            Some(unit_s) => self.parse_column(column, "is not a date", |_, cell| {
                Some(calendar::since_1970(number::parse(cell)?.value * unit_s))
            }),
            None => self.parse_column(column, "is not a date", |_, cell| calendar::parse_stamp(cell)),
        }
    }

    /// A second or a millisecond, if the column counts them from 1970. Near that year, no one cell can show which.
    fn epoch_unit_s(&self, column: Column) -> Option<f64> {
        let largest = |column: Column| {
            let mut cells = (0..self.len()).filter_map(|row| self.text(row, column));
            // From 1e13 up, a number is a date and a time written as one.
            let size = |cell: &str| {
                Some(number::parse(cell)?.value).filter(|count| (-1e14..1e13).contains(count)).map(f64::abs)
            };
            cells.try_fold(0.0, |largest: f64, cell| Some(largest.max(size(cell)?)))
        };
        let own = largest(column)?;
        // ComCat's GeoJSON has its times of update in the same unit, and they are never so early.
        let updated = self.named("updated").ok().and_then(largest).filter(|_| self.headers[column] == "time");
        match own.max(updated.unwrap_or(0.0)) {
            5e9.. => Some(0.001),
            1e8.. => Some(1.0),
            _ => None,
        }
    }

    fn unordered(&self, row: usize, column: Column) -> Error {
        self.bad_cell(row, column, "may have its day or its month first, and no other row shows which")
            .remedy(format!("say which with {}, or with \"mdy\"", options::key("date_order", "dmy")))
    }

    /// The numbers in the column for a part of a date, if there is one.
    fn part(&self, role: &Role) -> Result<Option<Vec<Option<f64>>>> {
        let read = |_, cell: &str| {
            number::parse(cell).map(|number| number.value).or_else(|| Some(calendar::month_named(cell)? as f64))
        };
        let column = self.look_for(role)?.filter(|column| !self.has_colons(*column));
        column.map(|column| self.parse_column(self.cast(column, role.key), "is not part of a date", read)).transpose()
    }

    fn has_colons(&self, column: Column) -> bool {
        (0..self.len()).any(|row| self.cell(row, column).contains(':'))
    }

    /// Old catalogues leave the later parts empty, or zero.
    fn stamps_from_parts(&self, year: Column) -> Result<Vec<Option<Stamp>>> {
        let parts = [self.part(&MONTH)?, self.part(&DAY)?];
        self.parse_column(year, "does not make a date with the rest of its row", |row, cell| {
            if parts[0].is_none() {
                return calendar::parse_stamp(cell);
            }
            let [month, day] = parts.each_ref().map(|part| part_at(part, row).unwrap_or(1.0).max(1.0) as i64);
            let day = Day::Known(calendar::civil(number::parse(cell)?.value as i64, month, day)?);
            Some(Stamp { day, clock: None })
        })
    }

    /// The column of hours alone. `Jam` may be that, or a whole time of day such as `17.30`.
    fn hour_column(&self, time: Option<Column>) -> Result<Option<Column>> {
        let Some(hour) = self.look_for(&HOUR)?.filter(|hour| !self.has_colons(*hour)) else { return Ok(None) };
        // A whole time of day says more than its hour.
        if time.is_some_and(|time| time != hour) && self.look_for(&MINUTE)?.is_none() {
            return Ok(None);
        }
        let is_hour = |cell: &str| {
            number::parse(cell).is_some_and(|number| number.value.fract() == 0.0 && HOURS.contains(&number.value))
        };
        let is_hours = Some(hour) != time || (0..self.len()).filter_map(|row| self.text(row, hour)).all(is_hour);
        Ok(is_hours.then_some(hour))
    }

    /// An hour such as 99 or -1 marks an unknown time of day.
    fn add_hours(&self, hour: Column, stamps: &mut [Option<Stamp>]) -> Result<()> {
        let hours = self.parse_column(hour, "is not an hour", |_, cell| Some(number::parse(cell)?.value))?;
        let parts = [self.part(&MINUTE)?, self.part(&SECOND)?];
        for (row, (stamp, hour)) in stamps.iter_mut().zip(hours).enumerate() {
            let (Some(stamp), Some(hour)) = (stamp, hour.filter(|hour| HOURS.contains(hour))) else { continue };
            if stamp.clock.is_none_or(|clock| clock.seconds <= 0.0) {
                let [minute, second] = parts.each_ref().map(|part| part_at(part, row).unwrap_or(0.0));
                let zone_s = stamp.clock.and_then(|clock| clock.zone_s);
                stamp.clock = Some(Clock { seconds: (hour * 60.0 + minute) * 60.0 + second, zone_s });
            }
        }
        Ok(())
    }

    /// Gives each time the zone in its row, and returns that of the headers, for the times that still have none.
    fn add_zones(&self, columns: [Option<Column>; 3], stamps: &mut [Option<Stamp>], warnings: &mut Warnings) -> f64 {
        // A column `zone` may as well hold source zones.
        let zones = self.look_for(&ZONE).ok().flatten().and_then(|column| {
            let zones = self.parse_column(column, "is not a time zone", |_, cell| calendar::zone_s(cell)).ok()?;
            self.cast(column, ZONE.key);
            Some(zones)
        });
        for (stamp, zone_s) in stamps.iter_mut().zip(zones.unwrap_or_default()) {
            if let Some(Stamp { clock: Some(clock), .. }) = stamp {
                clock.zone_s = clock.zone_s.or(zone_s);
            }
        }
        let columns = columns.into_iter().flatten();
        if let Some(zone_s) = columns.clone().find_map(|column| calendar::zone_s(&self.unit(column)?)) {
            return zone_s;
        }
        let is_local =
            |header: &&String| ["local", "lokal", "setempat"].iter().any(|word| header.to_lowercase().contains(word));
        if let Some(header) = columns.map(|column| &self.headers[column]).find(is_local)
            && stamps.iter().flatten().any(|stamp| stamp.clock.is_some_and(|clock| clock.zone_s.is_none()))
        {
            let file = self.file_name();
            warnings.warn(text!(
                "{file}: column `{header}` does not name its time zone, and is taken as UTC; head it as in `time (WIB)` or `time (UTC+7)`",
                "{file}: kolom `{header}` tidak menyebutkan zona waktunya, dan dianggap UTC; beri judul seperti `waktu (WIB)` atau `waktu (UTC+7)`",
            ));
        }
        0.0
    }

    /// Spreadsheets cut times to `24:25.0` on saving; the dates are still good.
    fn add_clocks(&self, column: Column, stamps: &mut [Option<Stamp>], warnings: &mut Warnings) {
        let mut unread = Vec::new();
        for (row, stamp) in stamps.iter_mut().enumerate() {
            let (Some(stamp), Some(cell)) = (stamp, self.text(row, column)) else { continue };
            if stamp.clock.is_some_and(|clock| clock.seconds > 0.0) {
                continue;
            }
            let part_of_day = cell.starts_with('0') && (cell.len() > 5 || self.is_typed(row, column));
            let part_of_day = part_of_day.then(|| number::parse(cell)).flatten().filter(|number| number.value < 1.0);
            stamp.clock = (part_of_day.map(|number| Clock { seconds: number.value * 86_400.0, zone_s: None }))
                .or_else(|| calendar::parse_clock(cell))
                .or_else(|| calendar::parse_stamp(cell)?.clock);
            if stamp.clock.is_none() {
                unread.push(self.line(row));
            }
        }
        if !unread.is_empty() {
            let (file, header, count) = (self.file_name(), &self.headers[column], unread.len());
            let Text { en, id } = self.list_lines(unread.into_iter());
            warnings.warn(text!(
                "{file}: column `{header}` is no time of day in {count} of the rows, so their date alone is used ({en})",
                "{file}: kolom `{header}` bukan jam pada {count} baris, sehingga hanya tanggalnya yang dipakai ({id})",
            ));
        }
    }

    fn note_spellings(&self, column: Column, stamps: &[Option<Stamp>], warnings: &mut Warnings) {
        let (file, header) = (self.file_name(), &self.headers[column]);
        let any = |test: fn(Day) -> bool| stamps.iter().flatten().any(|stamp| test(stamp.day));
        if any(|day| matches!(day, Day::Serial(_))) {
            warnings.remark(text!(
                "{file}: the numbers in column `{header}` are read as a spreadsheet's days since 1900",
                "{file}: angka pada kolom `{header}` dibaca sebagai hitungan hari lembar kerja sejak 1900",
            ));
        }
        if self.options.date_order.is_none() && any(|day| matches!(day, Day::Unordered([_, _, ..100]))) {
            warnings.warn(text!(
                "{file}: the last two digits in column `{header}` are taken as a year from 1950 to 2049; if the year comes first, set `date_order = \"ymd\"`",
                "{file}: dua angka terakhir pada kolom `{header}` dianggap tahun 1950 sampai 2049; bila tahun di depan, isi `date_order = \"ymd\"`",
            ));
        }
        if any(|day| matches!(day, Day::Unordered(_))) && (0..self.len()).any(|row| self.is_typed(row, column)) {
            warnings.warn(text!(
                "{file}: column `{header}` mixes dates with text; the spreadsheet may have swapped day and month in those that it took as dates",
                "{file}: kolom `{header}` mencampur tanggal dan teks; lembar kerja mungkin menukar hari dan bulan pada sel yang dianggapnya tanggal",
            ));
        }
    }
}

fn part_at(part: &Option<Vec<Option<f64>>>, row: usize) -> Option<f64> {
    part.as_ref()?[row]
}
