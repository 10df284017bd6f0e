//! A table of boreholes' logs: a row for each layer, with its shear-wave velocity or its blow count.

mod depths;

use std::collections::HashMap;

use depths::{BOTTOM, DEPTH, Depths, THICKNESS, TOP};
use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::plausible::{self, BLOWS};

use super::table::roles::{LAT, LON, NAME, VS, VS30};
use super::table::{Column, Fields, Impossible, Role, Table};
use super::{file_name, number};
use crate::messages::{Error, Result, Text, Warnings, text};

#[rustfmt::skip]
const HOLE: Role = Role { key: "name", names: &[
    "borehole", "bh", "hole", "hole id", "bh id", "borehole id", "bor", "lubang bor", "titik bor", "no bor", "kode bor",
] };
const N: Role = Role { key: "n", names: &["n spt", "spt n", "spt", "n value", "nilai n", "n60", "blows", "n"] };
pub const ROLES: [&Role; 9] = [&LON, &LAT, &HOLE, &TOP, &BOTTOM, &DEPTH, &THICKNESS, &VS, &N];

pub struct Logs {
    pub holes: Vec<Hole>,
    /// Whether the header says that the blow counts are corrected to 60 % of the energy.
    pub is_n60: bool,
}

pub struct Hole {
    pub name: String,
    pub place: LonLat,
    pub layers: Vec<Bed>,
}

/// It has a velocity, a blow count, or both.
pub struct Bed {
    pub top_m: f64,
    pub bottom_m: f64,
    pub vs: Option<f64>,
    pub blows: Option<f64>,
}

/// Whether a table that is given as points of Vs30 holds layers. `field` is the column that the job names.
pub fn holds_logs(table: &Table, field: Option<&str>) -> bool {
    let find = |role: &Role| table.look_for(role).ok().flatten();
    let column = field.map_or_else(|| find(&VS).or(find(&N)), |name| table.named(name).ok());
    let is_of_layers = column.is_some() && if field.is_some() { column != find(&VS30) } else { find(&VS30).is_none() };
    let shares_places = || {
        let mut places = table.places(&mut Warnings::default()).unwrap_or_default();
        places.dedup_by(|later, earlier| later.is_none() || later == earlier);
        places.len() < table.len()
    };
    is_of_layers && [&BOTTOM, &DEPTH, &THICKNESS].into_iter().any(|role| find(role).is_some()) && shares_places()
}

/// `field` names the column of velocities.
pub fn read(table: &Table, field: Option<&str>, warnings: &mut Warnings) -> Result<Logs> {
    let (places, file) = (table.places(warnings)?, file_name(table.path()));
    // `N` may be the northing.
    let n = table.look_for(&N)?.filter(|column| table.role_of(*column).is_none()).map(|own| table.cast(own, N.key));
    let vs =
        field.map_or_else(|| table.look_for(&VS), |name| table.named(name).map(Some))?.filter(|own| Some(*own) != n);
    if vs.or(n).is_none() {
        table.require(&VS).map_err(|error| error.remedy("give each layer its `vs` in m/s, or its blow count `n`"))?;
    }
    let velocities = |own: Column| {
        let unit = table.unit_of(table.cast(own, VS.key), &plausible::VS);
        table.amounts(own, &plausible::VS, unit, Impossible::Refuse(""), warnings)
    };
    let velocities = vs.map(velocities).transpose()?.unwrap_or(vec![None; table.len()]);
    let blows = n.map(|own| blows(table, own, warnings)).transpose()?.unwrap_or(vec![None; table.len()]);
    let (depths, names) = (Depths::read(table, warnings)?, table.find(&HOLE)?.or_else(|| table.find(&NAME).ok()?));
    let (mut holes, mut skipped) = (Vec::new(), Vec::new());
    for (place, rows) in by_hole(table, &places, names, &mut skipped) {
        let mut layers = Vec::new();
        for (&row, span) in rows.iter().zip(depths.spans(&rows)) {
            match span.filter(|_| velocities[row].or(blows[row]).is_some()) {
                Some((top_m, bottom_m)) if bottom_m < top_m => {
                    return Err(Error::input("the layer's bottom is above its top")
                        .at(table.place(row))
                        .remedy("give depths below the ground, not heights"));
                }
                Some((top_m, bottom_m)) if bottom_m == top_m => {}
                Some((top_m, bottom_m)) => layers.push(Bed { top_m, bottom_m, vs: velocities[row], blows: blows[row] }),
                None => skipped.push(row),
            }
        }
        let name = names.and_then(|column| rows.iter().find_map(|row| table.text(*row, column)));
        let name = name.map_or_else(|| (holes.len() + 1).to_string(), String::from);
        holes.push(Hole { name, place, layers });
    }
    skipped.sort_unstable();
    table.note_skipped(&skipped, &text!("a place, a depth or a value", "lokasi, kedalaman atau nilai"), warnings);
    if let Depths::Marks(_) = depths {
        warnings.remark(text!(
            "{file}: each depth is taken as the bottom of its layer; or as its top, in a log that begins at 0",
            "{file}: tiap kedalaman dianggap dasar lapisannya; atau atasnya, pada log yang dimulai dari 0",
        ));
    }
    table.give_account(warnings);
    Ok(Logs { holes, is_n60: n.is_some_and(|column| table.headers()[column].contains("60")) })
}

/// The rows at each place. People type a hole's place only once, so a row without one goes by its name, or with the row above.
fn by_hole(
    table: &Table,
    places: &[Option<LonLat>],
    names: Option<Column>,
    skipped: &mut Vec<usize>,
) -> Vec<(LonLat, Vec<usize>)> {
    let name = |row: usize| table.text(row, names?);
    let mut placed = HashMap::new();
    (0..table.len()).filter_map(|row| name(row).zip(places[row])).for_each(|(name, place)| {
        placed.entry(name).or_insert(place);
    });
    let (mut holes, mut numbers, mut above) = (Vec::<(LonLat, Vec<usize>)>::new(), HashMap::new(), None);
    for (row, own) in places.iter().enumerate() {
        above = own.or_else(|| name(row).map_or(above, |name| placed.get(name).copied()));
        let Some(place) = above else {
            skipped.push(row);
            continue;
        };
        let number = *numbers.entry([place.lon, place.lat].map(f64::to_bits)).or_insert(holes.len());
        holes.extend((number == holes.len()).then(|| (place, Vec::new())));
        holes[number].1.push(row);
    }
    holes
}

/// A test that was stopped is typed `>50`, `50+` or `50/10`. Its count is a lower bound, and so errs on the soft side.
fn blows(table: &Table, column: Column, warnings: &mut Warnings) -> Result<Vec<Option<f64>>> {
    fn bare(cell: &str) -> &str {
        cell.split('/').next().unwrap_or(cell).trim_matches(['>', '≥', '=', '+', ' '])
    }
    let stopped: Vec<usize> =
        (0..table.len()).filter(|row| table.text(*row, column).is_some_and(|cell| bare(cell) != cell)).collect();
    if stopped.is_empty() {
        return table.amounts(column, &BLOWS, None, Impossible::Refuse(""), warnings);
    }
    let read = |_, cell: &str| Some(number::parse(bare(cell))?.value).filter(|own| BLOWS.possible.contains(own));
    let values = table.parse_column(column, "is not a blow count", read)?;
    let (file, count, Text { en, id }) = (file_name(table.path()), stopped.len(), table.list_rows(&stopped));
    warnings.remark(text!(
        "{file}: tests that were stopped, as in `>50`, are taken at the blows that they reached: {count} ({en})",
        "{file}: uji yang dihentikan, seperti `>50`, diambil sebesar pukulan yang tercapai: {count} ({id})",
    ));
    Ok(values)
}
