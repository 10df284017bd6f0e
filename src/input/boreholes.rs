//! A table of boreholes' logs: a row for each layer, with its shear-wave velocity or its blow count.

use std::collections::HashMap;

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::plausible::{self, BLOWS, LOG_DEPTH};
use isoseis_core::internal::site::borehole::DEPTH_M;

use super::table::roles::{LAT, LON, NAME, VS, VS30};
use super::table::{Column, Fields, Impossible, Role, Table};
use super::{file_name, number};
use crate::messages::{Error, Result, Text, Warnings, text};

#[rustfmt::skip]
const HOLE: Role = Role { key: "name", names: &[
    "borehole", "bh", "hole", "hole id", "bh id", "borehole id", "bor", "lubang bor", "titik bor", "no bor", "kode bor",
] };
#[rustfmt::skip]
const TOP: Role = Role { key: "top", names: &[
    "top", "top depth", "depth top", "z top", "depth from", "from", "atas", "batas atas", "kedalaman atas", "kedalaman awal",
    "dari",
] };
#[rustfmt::skip]
const BOTTOM: Role = Role { key: "bottom", names: &[
    "bottom", "bottom depth", "depth bottom", "z bottom", "base", "depth to", "to", "bawah", "batas bawah", "kedalaman bawah",
    "kedalaman akhir", "sampai", "hingga",
] };
const DEPTH: Role = Role { key: "depth", names: &["depth", "kedalaman"] };
const THICKNESS: Role = Role { key: "thickness", names: &["thickness", "tebal", "ketebalan", "tebal lapisan"] };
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

/// In metres, for each row of the table.
enum Depths {
    Spans(Vec<(Option<f64>, Option<f64>)>),
    Thicknesses(Vec<Option<f64>>),
    /// One depth for each layer.
    Marks(Vec<Option<f64>>),
}

impl Depths {
    fn read(table: &Table, warnings: &mut Warnings) -> Result<Self> {
        let mut metres = |column: Column| {
            let unit = table.unit_of(column, &LOG_DEPTH);
            let mut values = table.amounts(column, &LOG_DEPTH, unit, Impossible::Refuse(""), warnings)?;
            // Some logs count downwards from zero.
            let sign = if values.iter().flatten().any(|own| *own > 0.0) { 1.0 } else { -1.0 };
            values.iter_mut().flatten().for_each(|own| *own = *own * sign + 0.0);
            match values.iter().position(|own| own.is_some_and(|own| own < 0.0)) {
                Some(row) => Err(table
                    .bad_cell(row, column, "is above the ground")
                    .remedy("give depths below the ground, not heights")),
                None => Ok(values),
            }
        };
        let (top, bottom) = (table.find(&TOP)?, table.find(&BOTTOM)?);
        let bottom = bottom.map_or_else(|| table.find(&DEPTH), |own| Ok(Some(own)))?.filter(|own| Some(*own) != top);
        let thickness = if bottom.is_none() { table.find(&THICKNESS)? } else { None };
        Ok(match (top, bottom, thickness) {
            (Some(top), Some(bottom), _) => Self::Spans(metres(top)?.into_iter().zip(metres(bottom)?).collect()),
            (Some(top), _, Some(thickness)) => {
                let both = metres(top)?.into_iter().zip(metres(thickness)?);
                Self::Spans(both.map(|(top, own)| (top, top.zip(own).map(|(top, own)| top + own))).collect())
            }
            (None, Some(column), _) if table.sample(column).iter().any(|cell| span(cell).is_some()) => {
                let factor = table.unit_of(column, &LOG_DEPTH).map_or(1.0, |unit| unit.1);
                let spans = table.parse_column(column, "is not a span of depths, such as 2-4", |_, cell| span(cell))?;
                Self::Spans(
                    spans.into_iter().map(|own| own.map(|own| (own.0 * factor, own.1 * factor)).unzip()).collect(),
                )
            }
            (None, Some(column), _) => Self::Marks(metres(column)?),
            (None, None, Some(column)) => Self::Thicknesses(metres(column)?),
            _ => Self::Marks(metres(table.require(&BOTTOM)?)?),
        })
    }

    /// The top and bottom of each of one hole's rows.
    fn spans(&self, rows: &[usize]) -> Vec<Option<(f64, f64)>> {
        // A half-space has no bottom.
        let open = |at: usize, top: f64| (at + 1 == rows.len()).then_some(top.max(DEPTH_M));
        let each = rows.iter().copied().enumerate();
        match self {
            Self::Spans(spans) => each
                .map(|(at, row)| spans[row].0.and_then(|top| Some((top, spans[row].1.or(open(at, top))?))))
                .collect(),
            Self::Thicknesses(metres) => {
                let mut reached = Some(0.0);
                let span = |(at, row): (usize, usize)| {
                    let top = reached?;
                    reached = metres[row].filter(|own| *own > 0.0).map(|own| top + own).or(open(at, top));
                    Some((top, reached?))
                };
                each.map(span).collect()
            }
            Self::Marks(depths) => {
                let mut order: Vec<(f64, usize)> = each.filter_map(|(at, row)| Some((depths[row]?, at))).collect();
                crate::loops::sort_by(&mut order, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
                let mut spans = vec![None; rows.len()];
                for (rank, &(depth, at)) in order.iter().enumerate() {
                    spans[at] = Some(match order[0].0 == 0.0 {
                        // Nothing says how far the last one goes, so it is thin, and the log is reported as shallow.
                        true => (depth, order.get(rank + 1).map_or(depth + 0.01, |next| next.0)),
                        false => (rank.checked_sub(1).map_or(0.0, |above| order[above].0), depth),
                    });
                }
                spans
            }
        }
    }
}

/// `2-4`, `2,00 – 4,00` or `2 s/d 4`.
fn span(cell: &str) -> Option<(f64, f64)> {
    let (top, bottom) = ["-", "–", "s/d", "to"].iter().find_map(|dash| cell.split_once(dash))?;
    let depth = |typed: &str| Some(number::parse(number::without_unit(typed.trim(), &["m"]))?.value);
    depth(top).zip(depth(bottom)).filter(|(top, _)| *top >= 0.0)
}
