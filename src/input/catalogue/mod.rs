//! Earthquake catalogues, from any table or from QuakeML, cleaned and converted to Mw.

mod counts;
mod event;
mod magnitudes;
mod quakeml;
mod report;
mod rows;
mod selection;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use counts::Counts;
pub use event::Event;
use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::seismicity::magnitude::Scale;
use jiff::civil::DateTime;
pub use rows::ROLES;
pub use selection::{OutOfRange, Selection, first_moment, last_moment};

use super::table::TableOptions;
use crate::messages::{Error, Place, Result, Warnings, rows_used, text};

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
    id: String,
    location: String,
}

/// Reads the events that `selection` asks for. All that is left out, assumed or converted goes into `warnings`.
pub fn read_catalogue(
    path: &Path,
    options: &TableOptions,
    selection: &Selection,
    warnings: &mut Warnings,
) -> Result<Catalogue> {
    let (entries, mut account) = match quakeml::is_one(path) {
        true => quakeml::read(path, warnings)?,
        false => rows::read(path, options, selection, warnings)?,
    };
    let catalogue = selection.apply(entries).map_err(|error| error.at(Place::file(path)))?;
    account.summary[0] = rows_used(catalogue.events.len(), catalogue.counts.rows, &text!("event", "gempa"));
    warnings.account(account);
    catalogue.counts.note(&super::file_name(path), selection, warnings);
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
