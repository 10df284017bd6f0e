//! The agencies' formats, each read into a table with a row for each event.

mod bmkg;
mod isc;
mod ndk;
mod quakeml;
#[cfg(test)]
mod tests;
mod zmap;

use std::path::Path;

use isoseis_core::internal::seismicity::magnitude::Scale;

use crate::input::decode::{decode, read_bytes};
use crate::input::format::{Bulletin, Format};
use crate::input::table::{Records, Table, TableOptions, page};
use crate::messages::{Error, Place, Result, Warnings};

/// None for a search that found no events. Any other file is an ordinary table.
pub fn read(path: &Path, options: &TableOptions, warnings: &mut Warnings) -> Result<Option<Table>> {
    let (Format::Catalogue(format), None) = (Format::of(path), &options.header) else {
        return Table::read(path, options, warnings).map(Some);
    };
    if options.layer.is_some() {
        return Err(Error::input(format!("{} has no layers", format.name()))
            .at(Place::file(path))
            .remedy("remove `layer`"));
    }
    let text = decode(read_bytes(path)?, options.encoding, path, warnings)?;
    let records = match format {
        Bulletin::QuakeMl | Bulletin::SeisComp => quakeml::read(&text, path, warnings),
        Bulletin::BmkgFeed => bmkg::feed(&text, path),
        Bulletin::BmkgPage => bmkg::page(&page::words(text), path),
        Bulletin::IscCsv => isc::csv(&page::words(text), path, warnings),
        Bulletin::Isf => isc::isf(&page::words(text), path, warnings),
        Bulletin::Ndk => ndk::read(&page::words(text), path),
        Bulletin::Zmap => zmap::read(&text, path, warnings),
    };
    Some(records?).filter(|own| !own.is_empty()).map(|own| own.into_table(format.name(), options)).transpose()
}

/// An event in a file's own words, which the table then judges.
#[derive(Default)]
struct Row<'a> {
    id: &'a str,
    time: &'a str,
    lon: &'a str,
    lat: &'a str,
    depth_km: &'a str,
    magnitude: &'a str,
    scale: &'a str,
    kind: &'a str,
    agency: &'a str,
    location: &'a str,
}

const HEADERS: [&str; 10] =
    ["id", "time", "lon", "lat", "depth", "magnitude", "magnitude_type", "event_type", "agency", "location"];

impl<'a> Row<'a> {
    fn cells(&self) -> [&'a str; 10] {
        let Self { id, time, lon, lat, depth_km, magnitude, scale, kind, agency, location } = *self;
        [id, time, lon, lat, depth_km, magnitude, scale, kind, agency, location]
    }

    fn add_to(&self, records: &mut Records, line: usize) -> Result<()> {
        records.add(line, &self.cells())
    }
}

/// Lower for a scale that says more of an earthquake's size.
fn rank(label: &str) -> usize {
    let order = [Scale::Moment, Scale::Surface, Scale::Body, Scale::Local, Scale::Duration];
    order.iter().position(|own| Some(*own) == Scale::from_label(label)).unwrap_or(order.len())
}

/// `2021/03/04` or `2021-03-04`.
fn is_date(word: &str) -> bool {
    let fits =
        |(letter, shape): (u8, u8)| if shape == b'0' { letter.is_ascii_digit() } else { b"/-".contains(&letter) };
    word.len() == 10 && word.bytes().zip(*b"0000/00/00").all(fits)
}

fn bad_line(cause: &str, path: &Path, (line, number): (&str, usize)) -> Error {
    Error::input(cause)
        .at(Place { excerpt: Some(line.into()), ..Place::line(path, number) })
        .remedy("the file is cut off or has been edited; fetch it again, or delete that event")
}
