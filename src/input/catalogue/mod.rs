//! Earthquake catalogues, from any table or from an agency's format, cleaned and converted to Mw.

mod counts;
mod event;
mod formats;
mod magnitudes;
mod merge;
mod report;
mod rows;
mod selection;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

pub use counts::Counts;
pub use event::{Event, day};
use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::seismicity::magnitude::Scale;
use jiff::civil::DateTime;
pub use rows::ROLES;
pub use selection::{OutOfRange, Selection, first_moment, last_moment};

use super::table::TableOptions;
use crate::messages::{Error, Place, Result, Warnings, rows_used, some_of, text};

#[derive(Debug)]
pub struct Catalogue {
    /// One or more, in order of time.
    pub events: Vec<Event>,
    pub counts: Counts,
}

/// An event as a file gives it.
#[derive(Debug, Default)]
struct Entry {
    time: Option<DateTime>,
    place: Option<LonLat>,
    depth_km: Option<f64>,
    magnitude: Option<f64>,
    scale: Option<Scale>,
    /// A blast, a landslide, or an event that was withdrawn.
    not_earthquake: bool,
    repeats: Option<Repeat>,
    id: String,
    location: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Repeat {
    Exactly,
    OfEarlierFile,
}

#[derive(Clone, Debug, Default)]
pub struct CatalogueFile {
    pub path: PathBuf,
    pub options: TableOptions,
    /// What takes its depths to km, if the user says.
    pub depth_factor: Option<f64>,
}

/// How notes name a catalogue.
pub fn name_of(files: &[CatalogueFile]) -> String {
    some_of(&files.iter().map(|file| super::file_name(&file.path)).collect::<Vec<_>>()).en
}

/// Reads the events that `selection` asks for, from one file or more. All that is left out, assumed or converted goes
/// into `warnings`.
pub fn read_catalogue(files: &[CatalogueFile], selection: &Selection, warnings: &mut Warnings) -> Result<Catalogue> {
    let (mut merger, mut entries, mut accounts, mut count) = (merge::Merger::default(), Vec::new(), Vec::new(), 0);
    // Events are merged by their times.
    let reading = Selection { needs_times: selection.needs_times || files.len() > 1, ..selection.clone() };
    for file in files {
        let Some(table) = formats::read(&file.path, &file.options, warnings)? else {
            let file = super::file_name(&file.path);
            warnings.warn(text!("{file} lists no events", "{file} tidak memuat gempa"));
            continue;
        };
        let (own, account) = rows::read(&table, file.depth_factor, &reading, warnings)?;
        count += own.len();
        accounts.push((count, table.all_rows(), account));
        if files.len() == 1 { entries = own } else { merger.add(own) }
    }
    if files.len() > 1 {
        entries = merger.finish(warnings);
    }
    let catalogue = selection.apply(entries).map_err(|error| error.at(Place::file(&files[0].path)))?;
    let mut used = vec![0; files.len()];
    catalogue.events.iter().for_each(|event| used[accounts.partition_point(|own| own.0 < event.number)] += 1);
    for ((_, all, mut account), used) in accounts.into_iter().zip(used) {
        account.summary[0] = rows_used(used, all, &text!("event", "gempa"));
        warnings.account(account);
    }
    catalogue.counts.note(&name_of(files), selection, warnings);
    Ok(catalogue)
}

/// By the names in QuakeML, ComCat and SeisComP, the ISC's codes, and Indonesian words.
fn is_not_earthquake(kind: &str) -> bool {
    const WORDS: [&str; 26] = [
        "blast",
        "explosion",
        "quarry",
        "nuclear",
        "mining",
        "burst",
        "collapse",
        "slide",
        "avalanche",
        "sonic",
        "eruption",
        "meteor",
        "not existing",
        "other event",
        "ice quake",
        "ledakan",
        "longsor",
        "crash",
        "thunder",
        "acoustic",
        "road cut",
        "atmospheric",
        "duplicate",
        "not locatable",
        "rockfall",
        "rock fall",
    ];
    const CODES: [&str; 12] = ["qb", "ex", "nt", "ls", "kh", "sh", "km", "sm", "kn", "sn", "kx", "sx"];
    let kind = kind.to_lowercase().replace(['_', '-'], " ");
    CODES.contains(&kind.as_str()) || WORDS.iter().any(|word| kind.contains(word))
}

fn no_dates(why: &str) -> Error {
    Error::input(format!("the catalogue has no dates, and {why}")).remedy(
        "head their column `date`, or name it with `columns = { date = \"HEADER\" }` (for a command, --columns)",
    )
}
