//! ZMAP's columns, which have no header: lon, lat, year, month, day, magnitude, depth, hour, minute and perhaps second.

use std::path::Path;

use super::bad_line;
use crate::input::number::numbers;
use crate::input::table::Records;
use crate::messages::{Result, Warnings, text};

const HEADERS: [&str; 10] = ["lon", "lat", "year", "month", "day", "magnitude", "depth", "hour", "minute", "second"];

pub fn read<'a>(text: &str, path: &'a Path, warnings: &mut Warnings) -> Result<Records<'a>> {
    let lines = || text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty() && !line.starts_with('%'));
    let width = lines().next().and_then(|(line, _)| numbers(line)).map_or(0, |row| row.len());
    let has_fractions = lines().filter_map(|(line, _)| numbers(line)?.get(2).copied()).any(|year| year.fract() > 0.0);
    let mut records = Records::new(path, &HEADERS);
    for (line, number) in lines() {
        let Some(mut row) = numbers(line).filter(|row| row.len() == width && width >= 9) else {
            return Err(bad_line(&format!("this line is not ZMAP's {width} numbers"), path, (line, number)));
        };
        // A decimal year may have been rounded across the new year.
        row[2] = match has_fractions && row[2].fract() < 0.01 && row[3] == 12.0 {
            true => row[2].floor() - 1.0,
            false => row[2].floor(),
        };
        row.truncate(HEADERS.len());
        records.add(number, &row.iter().map(f64::to_string).collect::<Vec<_>>())?;
    }
    let (file, columns) = (crate::input::file_name(path), HEADERS[..width.min(HEADERS.len())].join(", "));
    warnings.remark(text!(
        "{file} has no header, and is read in ZMAP's order: {columns}; `header` gives another",
        "{file} tidak memiliki kepala tabel, dan dibaca dalam urutan ZMAP: {columns}; `header` memberikan urutan lain",
    ));
    Ok(records)
}
