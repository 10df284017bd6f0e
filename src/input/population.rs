//! Where people live: a raster of counts, or counts by zone, by polygon or at points.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use geo::MultiPolygon;
use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::plausible::PEOPLE;

use super::fields::units::words;
use super::file_name;
use super::raster::{RasterFile, has_rasters};
use super::table::roles::{LAT, LON};
use super::table::{Column, Fields, Role, Table, TableOptions};
use super::vector::polygons;
use super::zones::{Zone, join};
use crate::messages::{Error, Place, Result, Warnings, some_of, text};

#[rustfmt::skip]
const COUNT: Role = Role { key: "people", names: &[
    "people", "population", "penduduk", "jumlah penduduk", "jml penduduk", "jum penduduk", "jmlpdd", "jml pddk",
    "pop", "populasi", "inhabitants", "residents", "jiwa", "jumlah jiwa", "t tl", "count", "jumlah", "total",
] };
pub const ROLES: [&Role; 5] = [&LON, &LAT, &COUNT, &join::NAME, &join::CODE];

/// Several times the densest square km on Earth.
const MOST_PER_KM2: f64 = 500_000.0;
/// Words in a header that make it no count.
const RATES: [&str; 8] = ["per", "km", "km2", "sqkm", "ha", "pct", "persen", "percent"];
/// As statistical offices head their columns.
const MULTIPLES: [(&str, f64); 7] = [
    ("ribu", 1e3),
    ("ribuan", 1e3),
    ("thousand", 1e3),
    ("thousands", 1e3),
    ("juta", 1e6),
    ("million", 1e6),
    ("millions", 1e6),
];

pub struct Population {
    pub file: String,
    pub dwellings: Dwellings,
}

pub enum Dwellings {
    Raster(Box<RasterFile>),
    Rows(Vec<(Home, f64)>),
}

/// Where the people of one row live.
pub enum Home {
    Point(LonLat),
    /// With longitude as x.
    Area(MultiPolygon),
    /// Its place among the job's zones.
    Zone(usize),
}

pub fn read(
    path: &Path,
    options: &TableOptions,
    zones: &[Zone],
    aliases: &BTreeMap<String, String>,
    warnings: &mut Warnings,
) -> Result<Population> {
    let dwellings = match has_rasters(path) {
        true => Dwellings::Raster(raster(path, options, warnings)?.into()),
        false => Dwellings::Rows(rows(path, options, zones, aliases, warnings)?),
    };
    Ok(Population { file: file_name(path), dwellings })
}

fn raster(path: &Path, options: &TableOptions, warnings: &mut Warnings) -> Result<RasterFile> {
    options.refuse_choice(path, "a raster")?;
    let ((raster, sample), file) =
        (RasterFile::of_counts(path, options.crs.as_ref(), COUNT.key, warnings)?, file_name(path));
    let is_density = |word: &String| word == "pd" || word.starts_with("dens") || word == "kepadatan";
    // Finer pixels may each hold a whole tower.
    let most = MOST_PER_KM2 * raster.pixel_km().max(0.1).powi(2);
    if words(&file).iter().any(is_density)
        || raster.unit.contains("km")
        || 100 * sample.iter().filter(|own| f64::from(**own) > most).count() > sample.len()
    {
        warnings.warn(text!(
            "{file} seems to hold people per km², but is read as the people in each pixel; give a raster of counts",
            "{file} tampaknya berisi jiwa per km², tetapi dibaca sebagai jumlah jiwa tiap piksel; berikan raster jumlah",
        ));
    }
    Ok(raster)
}

fn rows(
    path: &Path,
    options: &TableOptions,
    zones: &[Zone],
    aliases: &BTreeMap<String, String>,
    warnings: &mut Warnings,
) -> Result<Vec<(Home, f64)>> {
    let table = Table::read(path, options, warnings)?;
    let column = count_column(&table)?;
    let header = &table.headers()[column];
    if !table.is_named(&COUNT) && words(header).iter().any(|word| RATES.contains(&word.as_str())) {
        let error = Error::input(format!("`{header}` holds a density or a share, not numbers of people"));
        return Err(error
            .at(Place::file(path))
            .remedy("name the column of counts with `columns = { people = \"HEADER\" }`"));
    }
    let (counts, factor) = (table.counts(column, &PEOPLE, warnings)?, multiple(&table, column, warnings));
    if let Some(row) = table.thousands_in_doubt(column, &counts).filter(|_| factor == 1.0 && options.decimal.is_none())
    {
        let [fraction, thousands] =
            if table.cell(row, column).contains('.') { ["point", "comma"] } else { ["comma", "point"] };
        return Err(table.bad_cell(row, column, "may be thousands of people, or a number with three decimals").remedy(
            format!("write `decimal = \"{thousands}\"` if it is thousands, or else `decimal = \"{fraction}\"`"),
        ));
    }
    let shapes = table.shapes()?.map(|parts| parts.iter().map(|parts| polygons(parts)).collect::<Vec<_>>());
    let homes: Vec<Option<Home>> = match shapes.filter(|all| all.iter().any(|shape| !shape.0.is_empty())) {
        Some(shapes) => shapes.into_iter().map(|shape| (!shape.0.is_empty()).then_some(Home::Area(shape))).collect(),
        None if table.look_for(&LON)?.is_some() || table.has_shapes() || !join::names_zones(&table)? => {
            table.places(warnings)?.into_iter().map(|place| place.map(Home::Point)).collect()
        }
        None => {
            let found =
                join::join(&table, &zones.iter().cloned().map(Arc::new).collect::<Vec<_>>(), aliases, warnings)?;
            review_join(
                &table,
                zones,
                found.iter().zip(&counts).filter_map(|(zone, count)| count.and(*zone)),
                warnings,
            );
            found.into_iter().map(|zone| zone.map(Home::Zone)).collect()
        }
    };
    let skipped: Vec<usize> = (0..table.len()).filter(|&row| homes[row].is_none() || counts[row].is_none()).collect();
    if skipped.len() == table.len() {
        let error = Error::input("no row has both a place and a number of people").at(Place::file(path));
        return Err(error.remedy("name the column of counts with `columns = { people = \"HEADER\" }`"));
    }
    table.note_skipped(&skipped, &text!("a place or a count", "lokasi atau jumlah"), warnings);
    table.give_account(warnings);
    Ok(homes.into_iter().zip(counts).filter_map(|(home, count)| Some((home?, count? * factor))).collect())
}

/// A table often has one for each year, and then the user must choose.
fn count_column(table: &Table) -> Result<Column> {
    if let Some(column) = table.find(&COUNT)? {
        return Ok(column);
    }
    let is_dated = |header: &str| {
        let stem: String = words(header).concat().chars().filter(|letter| !letter.is_ascii_digit()).collect();
        COUNT.answers_to(&stem)
    };
    match table.headed(&|header| is_dated(&header.stem))[..] {
        [only] if !table.is_named(&COUNT) => Ok(table.cast(only, COUNT.key)),
        _ => table.require(&COUNT),
    }
}

/// Of a column that counts thousands or millions.
fn multiple(table: &Table, column: Column, warnings: &mut Warnings) -> f64 {
    let spelt: Vec<String> = table.spellings(column).iter().flat_map(|header| words(&header.text)).collect();
    let named = MULTIPLES.into_iter().find(|(word, _)| spelt.iter().any(|own| own == word)).map(|(_, factor)| factor);
    let Some(factor) = named.or(spelt.iter().any(|word| ["000", "1000"].contains(&word.as_str())).then_some(1e3))
    else {
        return 1.0;
    };
    let (file, header) = (file_name(table.path()), &table.headers()[column]);
    warnings.remark(text!(
        "{file}: `{header}` is multiplied by {factor}, as its header says",
        "{file}: `{header}` dikalikan {factor}, sesuai judul kolomnya",
    ));
    factor
}

/// `counted` has the zone of each row that has a count.
fn review_join(table: &Table, zones: &[Zone], counted: impl Iterator<Item = usize>, warnings: &mut Warnings) {
    let (mut rows, file) = (vec![0; zones.len()], file_name(table.path()));
    counted.for_each(|zone| rows[zone] += 1);
    let names = |test: fn(usize) -> bool| {
        let names: Vec<&str> =
            zones.iter().zip(&rows).filter(|own| test(*own.1)).map(|own| own.0.name.as_str()).collect();
        (!names.is_empty()).then(|| some_of(&names))
    };
    if let Some(crate::messages::Text { en, id }) = names(|rows| rows == 0) {
        warnings.warn(text!(
            "{file} has no count for some zones, so their people are missing from every total: {en}",
            "{file} tidak memuat jumlah untuk beberapa zona, sehingga penduduknya tidak ikut dijumlahkan: {id}",
        ));
    }
    if let Some(crate::messages::Text { en, id }) = names(|rows| rows > 1) {
        warnings.warn(text!(
            "{file}: the rows of one zone are added up; if they are years or subtotals, choose with `where`: {en}",
            "{file}: baris dari zona yang sama dijumlahkan; bila itu tahun atau subtotal, pilih dengan `where`: {id}",
        ));
    }
}
