//! Recordings and felt intensities, from a table or from a station list.

use std::path::Path;

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::plausible::Quantity;

use super::stations::{Reading, Station};
use super::{channels, imt_named, stations};
use crate::input::decode::read_text;
use crate::input::fields::Header;
use crate::input::file_name;
use crate::input::format::Format;
use crate::input::table::roles::{INTENSITY, LAT, LON, NAME, PGA, PGV, SITE_CLASS, VS30};
use crate::input::table::vs30::{own_vs30s, warn_if_unread};
use crate::input::table::{Column, Fields, Impossible, Role, Table, TableOptions, warn_of_idle_key};
use crate::messages::{Error, Place, Result, Text, Warnings, text};

const FLAG: Role = Role { key: "flag", names: &["flag", "flags"] };
pub const ROLES: [&Role; 10] =
    [&LON, &LAT, &NAME, &VS30, &SITE_CLASS, &PGA, &PGV, &INTENSITY, &FLAG, &channels::CHANNEL];
/// Besides the units of acceleration, `unit` may say that the table holds logarithms.
pub const LN_G: &str = "ln(g)";
const SIGMA_ENDINGS: [&str; 6] = ["_ln_sigma", "_lnsigma", "_sigma", "_stddev", "_std", "_sd"];

/// `unit` is that of a table's accelerations, where their headers name none.
pub fn read(path: &Path, options: &TableOptions, unit: Option<&str>, warnings: &mut Warnings) -> Result<Vec<Station>> {
    if matches!(Format::of(path), Format::StationJson | Format::StationXml) {
        options.warn_of_idle(path, &[], warnings);
        if unit.is_some() {
            warn_of_idle_key(path, "unit", warnings);
        }
        return stations::parse(&read_text(path, warnings)?, path, &options.filter, warnings);
    }
    from_table(&Table::read(path, options, warnings)?, unit, warnings)
}

fn from_table(table: &Table, unit: Option<&str>, warnings: &mut Warnings) -> Result<Vec<Station>> {
    let places = table.places(warnings)?;
    let vs30s = own_vs30s(table, Impossible::Drop, warnings)?;
    let name_column = table.find(&NAME)?;
    let (mut columns, mut rejected) = (Vec::new(), Vec::new());
    let found = imt_columns(table, warnings)?;
    let unit = unit.or_else(|| shakemaps_unit(table, &found, warnings));
    for (imt, own) in found {
        let each = own.iter().map(|column| levels(table, *column, imt, unit, warnings));
        let mut values = channels::geometric_means(&each.collect::<Result<Vec<_>>>()?);
        for (row, _) in flagged(table, imt)?.into_iter().enumerate().filter(|(_, is_flagged)| *is_flagged) {
            rejected.extend(values[row].take().map(|_| row));
        }
        columns.push((imt, values, sigmas(table, imt, warnings)?));
    }
    rejected.sort_unstable();
    rejected.dedup();
    let (mut stations, mut skipped) = (Vec::new(), Vec::new());
    for rows in channels::rows_by_station(table, &places, warnings)? {
        let row = rows[0];
        let readings = columns.iter().filter_map(|(imt, values, sigmas)| {
            Some(Reading { imt: *imt, value: channels::mean_of(&rows, values)?, sigma: sigmas[row] })
        });
        let readings: Vec<Reading> = readings.collect();
        let Some(place) = places[row].filter(|_| !readings.is_empty()) else {
            if rejected.binary_search(&row).is_ok() {
                table.leave_out(&rows)
            } else {
                skipped.extend(rows)
            }
            continue;
        };
        let name = name_column.and_then(|column| table.text(row, column));
        let name = name.map_or_else(|| (row + 1).to_string(), String::from);
        stations.push(Station {
            name,
            place,
            vs30: vs30s.as_ref().and_then(|vs30s| vs30s[row]).filter(|vs30| vs30.is_finite()),
            readings,
        });
    }
    skipped.sort_unstable();
    table.note_skipped(&skipped, &text!("coordinates or a value", "koordinat atau nilai"), warnings);
    if !rejected.is_empty() {
        let (file, count, Text { en, id }) = (file_name(table.path()), rejected.len(), table.list_rows(&rejected));
        warnings.warn(text!(
            "{file}: values whose flag is not 0 are left out, as ShakeMap leaves them out; rows with such a flag: {count} ({en})",
            "{file}: nilai yang flag-nya bukan 0 tidak dipakai, seperti pada ShakeMap; baris dengan flag itu: {count} ({id})",
        ));
    }
    warn_if_unread(table, warnings);
    for role in [&PGA, &PGV, &INTENSITY] {
        table.warn_if_unfilled(role, text!("none is used", "tidak ada yang dipakai"), &|_| false, warnings);
    }
    table.give_account(warnings);
    Ok(stations)
}

/// The measure that a header names: `PGA (gal)`, `SA(0.3)_VALUE`, `sa_1.0`, `psa03`, `SA 0,2 s`, `SA_0_2`.
pub fn imt_of(table: &Table, column: Column) -> Option<Imt> {
    let named = |header: &Header| {
        let mut words = header.words.clone();
        words.retain(|word| !["value", "t", "s", "sec", "detik"].contains(&word.as_str()));
        let typed = words.join(".");
        let period =
            typed.strip_prefix("psa").or(typed.strip_prefix("sa")).map(|rest| rest.trim_matches(['.', 's', 't']));
        match period.map(|period| period.replace('p', ".")) {
            // `sa10` could be one second or ten.
            Some(period) if period.contains('.') || period.len() == 1 || typed.starts_with("sa.") => {
                format!("SA({period})").parse().ok()
            }
            Some(period) if period.starts_with('0') => imt_named(&format!("psa{period}")),
            _ => imt_named(&typed),
        }
    };
    table.spellings(column).iter().find_map(named)
}

/// Its amplitude workbook is in %g and cm/s and does not say so. Without channels, the table may be anyone's.
fn shakemaps_unit(table: &Table, found: &[(Imt, Vec<Column>)], warnings: &mut Warnings) -> Option<&'static str> {
    let mut accelerations =
        found.iter().filter(|own| own.0.unit_factor("g").is_some()).flat_map(|own| &own.1).peekable();
    let is_bare = accelerations.peek().is_some() && accelerations.all(|own| own_unit(table, *own).is_none());
    if !is_bare || ["station", "netid"].iter().any(|name| table.named(name).is_err()) {
        return None;
    }
    let has_channels = !channels::find(table).is_empty();
    if !has_channels {
        let file = file_name(table.path());
        warnings.warn(text!(
            "{file} has ShakeMap's columns and names no unit; it is read in g, while ShakeMap's own are in %g; say which with `unit`",
            "{file} memiliki kolom ShakeMap tanpa satuan; nilainya dibaca dalam g, padahal ShakeMap memakai %g; tentukan dengan `unit`",
        ));
    }
    has_channels.then_some("%g")
}

/// Below a channel's name stands its measure, which is no unit.
fn own_unit(table: &Table, column: Column) -> Option<String> {
    table.spellings(column).iter().filter_map(|header| header.unit.clone()).find(|unit| imt_named(unit).is_none())
}

/// For each measure its one column, or else those of its horizontal channels.
fn imt_columns(table: &Table, warnings: &mut Warnings) -> Result<Vec<(Imt, Vec<Column>)>> {
    let (mut found, channels) = (Vec::new(), channels::find(table));
    let is_channel = |column: &Column| channels.iter().any(|own| own.0 == *column);
    for (imt, role) in [(Imt::Pga, &PGA), (Imt::Pgv, &PGV), (Imt::Mmi, &INTENSITY)] {
        let column = match table.is_named(role) || channels.iter().all(|own| own.1 != imt) {
            true => table.look_for(role)?,
            false => table.look_for(role).ok().flatten().filter(|column| !is_channel(column)),
        };
        found.extend(column.map(|column| (imt, vec![table.cast(column, role.key)])));
    }
    for column in (0..table.headers().len()).filter(|column| !is_channel(column)) {
        let Some(imt @ Imt::Sa(_)) = imt_of(table, column) else { continue };
        if found.iter().any(|(other, _)| *other == imt) {
            let error = Error::input(format!("the table has two columns of {imt}"));
            return Err(error.at(Place::file(table.path())).remedy("rename one"));
        }
        found.push((imt, vec![table.cast(column, &imt.layer_name())]));
    }
    let is_denied =
        |imt: Imt| [(Imt::Pga, &PGA), (Imt::Pgv, &PGV)].iter().any(|own| own.0 == imt && table.is_named(own.1));
    for &(_, imt, _) in channels.iter().filter(|own| own.2 && !is_denied(own.1)) {
        if found.iter().all(|(other, _)| *other != imt) {
            let own = channels.iter().filter(|own| own.1 == imt && own.2);
            found.push((imt, own.map(|own| table.cast(own.0, &imt.layer_name())).collect()));
            channels::tell_of_means(table, warnings);
        }
    }
    if found.is_empty() {
        let headers = table.headers().join(", ");
        return Err(Error::input(format!("the table has no column of shaking; its columns are {headers}"))
            .at(Place::file(table.path()))
            .remedy("head one pga, pgv, sa_0.3 or mmi, or name it with `columns = { pga = \"HEADER\" }`"));
    }
    Ok(found)
}

/// A column in the measure's own unit, with zeros left out. `given` is the unit that the user has named.
pub fn levels(
    table: &Table,
    column: Column,
    imt: Imt,
    given: Option<&str>,
    warnings: &mut Warnings,
) -> Result<Vec<Option<f64>>> {
    if imt == Imt::Mmi {
        return table.intensities(column, warnings);
    }
    let header = &table.headers()[column];
    let given = given.filter(|unit| imt.unit_factor(unit).is_some() || (*unit == LN_G && imt != Imt::Pgv));
    let own = own_unit(table, column).filter(|_| given != Some(LN_G));
    let bad = |cause: String| Error::input(cause).at(Place::file(table.path()));
    let name_it = format!("name the unit with `unit` (for a command, --unit): {}", imt.unit_names());
    let unit = match [own.as_deref(), given].map(|unit| imt.unit_named(unit?)) {
        [Some(own), Some(given)] if own.1 != given.1 => {
            return Err(bad(format!("the column `{header}` names another unit than `unit` does")).remedy("mend one"));
        }
        [None, None] if own.is_some() => {
            return Err(bad(format!("the column `{header}` is in no known unit of {imt}")).remedy(name_it));
        }
        [own, given] => own.or(given),
    };
    if given == Some(LN_G) {
        return table.logarithms(column, &Quantity::of(imt), &name_it, warnings);
    }
    table.levels(column, imt, &Quantity::of(imt), unit, &name_it, warnings)
}

/// Whether ShakeMap would reject each row's values of a measure, by a column `FLAG`, `PGA_FLAG` or the like.
fn flagged(table: &Table, imt: Imt) -> Result<Vec<bool>> {
    let own = table.headed(&|header| imt_before(&header.text, &["_flag"]) == Some(imt));
    let columns: Vec<Column> =
        table.look_for(&FLAG)?.into_iter().chain(own).map(|column| table.cast(column, FLAG.key)).collect();
    let is_flagged = |row: usize| columns.iter().filter_map(|column| table.text(row, *column)).any(stations::is_flag);
    Ok((0..table.len()).map(is_flagged).collect())
}

/// The measure that a header names before one of these endings.
fn imt_before(header: &str, endings: &[&str]) -> Option<Imt> {
    let header = header.to_lowercase().replace([' ', '-'], "_");
    let name = endings.iter().find_map(|ending| header.strip_suffix(ending))?;
    imt_named(name).or(INTENSITY.answers_to(name).then_some(Imt::Mmi))
}

/// From `pga_sigma`, `PGA_LN_SIGMA`, `MMI_STDDEV` and the like.
fn sigmas(table: &Table, imt: Imt, warnings: &mut Warnings) -> Result<Vec<Option<f64>>> {
    let own = table.headed(&|header| imt_before(&header.text, &SIGMA_ENDINGS) == Some(imt));
    let Some(&column) = own.first() else { return Ok(vec![None; table.len()]) };
    table.cast(column, &format!("{}_sigma", imt.layer_name()));
    let sigmas = table.numbers(column, warnings)?;
    match sigmas.iter().position(|sigma| sigma.is_some_and(|sigma| !(0.0..=5.0).contains(&sigma))) {
        Some(row) => Err(table.bad_cell(row, column, "is not a sigma from 0 to 5").remedy("give it in ln units")),
        None => Ok(sigmas),
    }
}
