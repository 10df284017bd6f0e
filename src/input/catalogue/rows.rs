//! The events of a table: ComCat's, FDSN text, ISC-GEM's, people's own, or one that a format has been read into.

use isoseis_core::internal::plausible::{FOCAL_DEPTH, Unit};
use jiff::civil::DateTime;

use super::magnitudes::{self, EVENT_TYPE, MAGNITUDE_TYPE};
use super::selection::ASSUMED_DEPTH_KM;
use super::{Entry, Selection, is_not_earthquake};
use crate::input::fields::could_be;
use crate::input::format::Format;
use crate::input::table::roles::{DATE, DAY, DEPTH, HOUR, LAT, LON, MAGNITUDE, MINUTE, MONTH, SECOND, TIME, YEAR};
use crate::input::table::{Column, Fields, Impossible, Role, Table, Times};
use crate::input::{file_name, number};
use crate::messages::{Account, Error, Result, Text, Values, Warnings, text};

const ID: Role = Role { key: "id", names: &["event id", "id", "evid", "id gempa", "code"] };
const LOCATION: Role = Role {
    key: "location",
    names: &[
        "event location name",
        "place",
        "location",
        "remark",
        "location name",
        "region",
        "wilayah",
        "wilayah1",
        "area",
        "lokasi",
        "keterangan",
        "name",
    ],
};
/// The keys of `columns`.
pub const ROLES: [&Role; 16] = [
    &LON,
    &LAT,
    &DEPTH,
    &MAGNITUDE,
    &MAGNITUDE_TYPE,
    &EVENT_TYPE,
    &DATE,
    &TIME,
    &YEAR,
    &MONTH,
    &DAY,
    &HOUR,
    &MINUTE,
    &SECOND,
    &ID,
    &LOCATION,
];

pub fn read(
    table: &Table,
    depth_factor: Option<f64>,
    selection: &Selection,
    warnings: &mut Warnings,
) -> Result<(Vec<Entry>, Account)> {
    let (places, magnitudes) = (table.places(warnings)?, magnitudes::read(table, warnings)?);
    let (depths, times) = (depths(table, depth_factor, warnings)?, times(table, selection, warnings)?);
    let lacking = |row: &usize| places[*row].is_none() || magnitudes[*row].is_none();
    let skipped: Vec<usize> = (0..table.len()).filter(lacking).collect();
    table.note_skipped(&skipped, &text!("a place or a magnitude", "lokasi atau magnitudo"), warnings);
    let (kind, id, location) = (table.find(&EVENT_TYPE)?, table.find(&ID)?, table.find(&LOCATION)?);
    let has_depths = depths.iter().any(Option::is_some);
    if !has_depths {
        let outcome = text!("{ASSUMED_DEPTH_KM} km is assumed", "dianggap {ASSUMED_DEPTH_KM} km");
        let fits = |cells: &[&str]| {
            could_be(&FOCAL_DEPTH, 0.5..=750.0, cells)
                || cells.iter().all(|cell| number::parse(cell).is_some_and(|m| (1e3..7e5).contains(&m.value.abs())))
        };
        table.warn_if_unfilled(&DEPTH, outcome, &fits, warnings);
    }
    magnitudes::warn_if_unread(table, &magnitudes, selection, warnings);
    if times.iter().flatten().next().is_some() && times.iter().flatten().all(|time| time.time() == Default::default()) {
        table.warn_if_untimed(warnings);
    }
    let mut account = table.full_account();
    if has_depths && !table.is_filled(DEPTH.key) {
        account.add(DEPTH.key, Text::same("z"), "km", Values::range(depths.iter().flatten().copied()));
    }
    let words = |row: usize, column: Option<Column>| column.and_then(|column| table.text(row, column));
    let entry = |row: usize| Entry {
        time: times[row],
        place: places[row],
        depth_km: depths[row],
        magnitude: magnitudes[row].map(|(magnitude, _)| magnitude),
        scale: magnitudes[row].and_then(|(_, scale)| scale),
        not_earthquake: words(row, kind).is_some_and(|kind| kind != "earthquake" && is_not_earthquake(kind)),
        repeats: None,
        id: words(row, id).unwrap_or_default().into(),
        location: words(row, location).unwrap_or_default().into(),
    };
    Ok(((0..table.len()).map(entry).collect(), account))
}

fn depths(table: &Table, given: Option<f64>, warnings: &mut Warnings) -> Result<Vec<Option<f64>>> {
    let file = file_name(table.path());
    let Some(column) = table.find(&DEPTH)? else { return heights(table, given.unwrap_or(1.0), warnings) };
    let given = FOCAL_DEPTH.units.iter().copied().find(|(_, factor)| Some(*factor) == given);
    let headed = table.unit_of(column, &FOCAL_DEPTH).filter(|_| given.is_none());
    if let Some((unit, _)) = headed.filter(|(_, factor)| *factor != 1.0) {
        warnings.remark(text!(
            "{file}: depths are in {unit}, as the header says",
            "{file}: kedalaman dalam {unit}, sesuai judul kolom"
        ));
    }
    let (unit, mut factor) = given.or(headed).unwrap_or_else(|| unit_by_size(table, column, warnings));
    let typed = |row| Some(number::parse(number::without_unit(table.cell(row, column), &[unit]))?.value);
    if are_heights(
        (0..table.len()).filter_map(typed).filter(|own| *own > -999.0 || factor < 1.0).map(|own| own * factor),
        &file,
        warnings,
    ) {
        factor = -factor;
    }
    table.amounts(column, &FOCAL_DEPTH, Some((unit, factor)), Impossible::Refuse("set `depth_unit`"), warnings)
}

/// Km, unless most depths are too large for that.
fn unit_by_size(table: &Table, column: Column, warnings: &mut Warnings) -> Unit {
    let sizes = table.sample(column).into_iter().filter_map(number::parse).map(|own| own.value);
    let sizes: Vec<f64> = sizes.filter(|own| *own != 0.0 && !FOCAL_DEPTH.is_blank(*own, 1.0)).collect();
    if 2 * sizes.iter().filter(|own| own.abs() >= 1000.0).count() <= sizes.len() {
        return FOCAL_DEPTH.units[0];
    }
    let file = file_name(table.path());
    warnings.warn(text!(
        "{file}: most depths are in the thousands, so they are read as metres; `depth_unit = \"m\"` confirms it",
        "{file}: sebagian besar kedalaman bernilai ribuan, sehingga dibaca sebagai meter; `depth_unit = \"m\"` memastikannya",
    ));
    ("m", 0.001)
}

fn are_heights(mut depths_km: impl Iterator<Item = f64> + Clone, file: &str, warnings: &mut Warnings) -> bool {
    // No mountain is ten km high.
    let are_heights = depths_km.clone().all(|km| km <= 0.0) && depths_km.any(|km| km <= -10.0);
    if are_heights {
        warnings.warn(text!(
            "{file}: all depths are negative, and are taken as heights below sea level",
            "{file}: semua kedalaman negatif, dan dianggap ketinggian di bawah muka laut",
        ));
    }
    are_heights
}

/// The depths in a layer's third coordinate, as in ComCat's GeoJSON.
fn heights(table: &Table, factor: f64, warnings: &mut Warnings) -> Result<Vec<Option<f64>>> {
    let format = Format::of(table.path());
    let is_aloft = |zs: &Vec<Option<f64>>| format == Format::Placemarks && zs.iter().flatten().any(|z| *z > 0.0);
    let Some(mut depths) = table.heights().filter(|zs| !is_aloft(zs)) else { return Ok(vec![None; table.len()]) };
    let file = file_name(table.path());
    depths
        .iter_mut()
        .for_each(|km| *km = km.filter(|km| *km > -999.0 || !FOCAL_DEPTH.is_blank(*km, 1.0)).map(|z| z * factor));
    if are_heights(depths.iter().flatten().copied(), &file, warnings) {
        depths.iter_mut().flatten().for_each(|km| *km = -*km);
    } else if !format.is_json() {
        warnings.warn(text!(
            "{file}: the points' z is taken as their depth in km; if it is a height, name the depths' column with `columns`",
            "{file}: z titik dianggap kedalamannya dalam km; bila itu ketinggian, sebutkan kolom kedalaman dengan `columns`",
        ));
    }
    match depths.iter().position(|km| km.is_some_and(|km| !FOCAL_DEPTH.possible.contains(&km))) {
        Some(row) => Err(Error::input(format!("no earthquake is {} km deep", depths[row].unwrap_or(0.0)))
            .at(table.place(row))
            .remedy("if they are metres, set `depth_unit = \"m\"` (for a command, --depth-unit m)")),
        None => Ok(depths),
    }
}

fn times(table: &Table, selection: &Selection, warnings: &mut Warnings) -> Result<Vec<Option<DateTime>>> {
    let Some(Times { values, doubt }) = table.times(warnings)? else { return Ok(vec![None; table.len()]) };
    if let Some((other, error)) = doubt {
        let chosen = |time: &Option<DateTime>| time.is_some_and(|time| selection.spans(time));
        if selection.needs_times || !values.iter().map(chosen).eq(other.iter().map(chosen)) {
            return Err(error);
        }
        let file = file_name(table.path());
        warnings.warn(text!(
            "{file} does not show whether the day or the month is first; the same events are used either way, and their dates are shown as if the day were; `date_order` settles it",
            "{file} tidak menunjukkan apakah tanggal atau bulan yang di depan; gempa yang dipakai tetap sama, dan tanggal dianggap di depan; `date_order` memastikannya",
        ));
    }
    Ok(values)
}
