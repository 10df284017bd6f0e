//! The tables of class areas, of zones and of people.

use super::areas::Sums;
use super::atlas::Atlas;
use super::districts::District;
use super::map::Map;
use super::people::{Counts, Headcount, Region};
use crate::loops::sort_by;
use crate::messages::numbers::{decimals, rounded};
use crate::messages::{Text, text};
use crate::results::{Cell, Kind, Table};

pub const CLASS_COLUMNS: [&str; 5] = ["class", "from", "to", "area_km2", "percent"];
/// Of a zone's figures. The models and the outlines are good to fewer.
const DIGITS: usize = 4;

/// In the order of [`CLASS_COLUMNS`].
pub fn class_row(map: &Map, sums: &Sums, index: usize) -> Vec<Cell> {
    let (class, (km2, percent)) = (&map.classes.all[index], sums.of_class(index));
    vec![
        map.classes.cell(index),
        class.from.into(),
        class.to.into(),
        rounded(km2, 7).into(),
        rounded(percent, 6).into(),
    ]
}

pub fn class_areas(map: &Map) -> Table {
    Table::plain(CLASS_COLUMNS, (0..map.classes.all.len()).map(|index| class_row(map, &map.sums, index)).collect())
}

/// With more digits only where fewer would put it in another class.
fn figure(map: &Map, value: Option<f32>) -> Cell {
    let short = |value: f32| {
        let least = if map.layer.kind == Kind::Intensity { DIGITS - 1 } else { DIGITS };
        let mut spelt = (least..9).map(|digits| rounded(value.into(), digits));
        spelt.find(|own| map.classes.index(*own as f32) == map.classes.index(value)).unwrap_or(value.into())
    };
    value.map(short).into()
}

/// A row for each district, in their order.
pub fn zones(Atlas { districts, maps, lead, by_zone, headcount, .. }: &Atlas) -> Table {
    let maps = || maps.iter().filter(|map| map.by_zone.is_none());
    let figures = |map: &Map, sums: &Sums| -> Vec<(&str, Cell)> {
        let (min, max) = sums.range.unzip();
        let mut figures =
            vec![("min", figure(map, min)), ("mean", figure(map, sums.mean())), ("max", figure(map, max))];
        if map.layer.is_integer() {
            figures = vec![("main", sums.largest().first().map_or(Cell::Empty, |&main| map.classes.cell(main)))];
        } else if map.layer.kind == Kind::Intensity {
            figures.push(("class", max.map_or(Cell::Empty, |max| map.classes.cell(map.classes.index(max)))));
        } else if map.layer.kind == Kind::Share {
            let [km2, people] = affected(sums);
            figures.extend([("km2", km2)].into_iter().chain(headcount.is_some().then_some(("people", people))));
        }
        figures
    };
    let of_layer = |map: &Map| {
        let figures = figures(map, &Sums::default());
        figures.into_iter().map(|(figure, _)| format!("{}_{figure}", map.layer.name)).collect::<Vec<_>>()
    };
    let own = |headers: [&str; 2]| headers.map(String::from).into_iter();
    let headers = own(["name", "area_km2"]).chain(maps().flat_map(of_layer)).chain(own(["mapped_km2", "rank"]));
    let row = |(index, district): (usize, &District)| {
        let first = [district.zone.name.as_str().into(), rounded(district.km2, DIGITS).into()];
        let values = maps().zip(&district.layers).flat_map(|(map, sums)| figures(map, sums)).map(|(_, cell)| cell);
        let sums = &district.layers[*lead];
        let last = [rounded(sums.km2().min(district.km2), DIGITS).into(), sums.range.map(|_| index + 1).into()];
        let counts = by_zone.iter().map(|own| count(own.counts[district.number]));
        first.into_iter().chain(values).chain(last).chain(counts).collect()
    };
    let headers = headers.chain(by_zone.iter().map(|own| own.header.clone()));
    let mut table = Table::plain(headers, districts.iter().enumerate().map(row).collect());
    add_attributes(&mut table, districts);
    table
}

/// The km² and the people that a share of each cell amounts to.
fn affected(sums: &Sums) -> [Cell; 2] {
    let people = sums.range.filter(|_| !sums.people.is_empty()).map(|_| count(sums.weighted_people));
    [sums.range.map(|_| rounded(sums.weighted_km2, DIGITS)).into(), people.into()]
}

/// What liquefies or slides on the whole map, and then in each district, the worst first. None if the run maps neither.
pub fn ground_failure(Atlas { districts, maps, .. }: &Atlas) -> Option<Table> {
    let mut rows = Vec::new();
    for (layer, map) in maps.iter().enumerate().filter(|(_, map)| map.layer.kind == Kind::Share) {
        let mut zones: Vec<_> = districts.iter().map(|own| (Cell::from(&*own.zone.name), &own.layers[layer])).collect();
        sort_by(&mut zones, |a, b| b.1.weighted_km2.total_cmp(&a.1.weighted_km2));
        for (zone, sums) in [(text!("(whole map)", "(seluruh peta)").into(), &map.sums)].into_iter().chain(zones) {
            let ([km2, people], percent) =
                (affected(sums), sums.mean().map(|own| rounded(100.0 * f64::from(own), DIGITS)));
            rows.push(vec![zone, map.layer.name.as_str().into(), km2, percent.into(), people]);
        }
    }
    let columns = [
        ("zone", text!("Zone", "Wilayah")),
        ("layer", Text::same("Layer")),
        ("area_km2", text!("Area (km²)", "Luas (km²)")),
        ("percent", text!("Of the mapped area (%)", "Dari luas terpetakan (%)")),
        ("people", text!("People", "Penduduk")),
    ];
    (!rows.is_empty()).then(|| Table {
        title: Some(text!("The ground that is expected to fail", "Tanah yang diperkirakan terdampak")),
        file: Some("ground_failure.csv".into()),
        columns: columns.map(|(header, heading)| (header.into(), heading)).into(),
        rows,
    })
}

/// An expected number may be a fraction, which matters only where it is small.
fn count(count: f64) -> Cell {
    match decimals(count, if count < 100.0 { 1 } else { 0 }) {
        own if own.fract() == 0.0 => Cell::Integer(own as i64),
        own => own.into(),
    }
}

/// Those of the zones' input. One that has a header of ours gets `_input` added to it.
fn add_attributes(table: &mut Table, districts: &[District]) {
    for (at, (field, _)) in districts.iter().take(1).flat_map(|first| first.zone.attributes.iter().enumerate()) {
        let values = || districts.iter().map(|district| district.zone.attributes[at].1.as_str());
        if field.name.eq_ignore_ascii_case("name") && values().eq(districts.iter().map(|own| own.zone.name.as_str())) {
            continue;
        }
        let cell = |value: &str| match (value.parse().map(Cell::Integer), value.parse::<f64>()) {
            _ if value.is_empty() => Cell::Empty,
            (whole, Ok(number)) if field.is_numeric => whole.unwrap_or(number.into()),
            _ => value.into(),
        };
        let is_taken = table.columns.iter().any(|(header, _)| header.eq_ignore_ascii_case(&field.name));
        table.columns.push((field.name.clone() + if is_taken { "_input" } else { "" }, Default::default()));
        table.rows.iter_mut().zip(values()).for_each(|(row, value)| row.push(cell(value)));
    }
}

/// A row for each class that a district has of each layer.
pub fn zone_classes(districts: &[District], maps: &[Map]) -> Table {
    let mut rows = Vec::new();
    for (layer, map) in maps.iter().enumerate().filter(|(_, map)| map.by_zone.is_none()) {
        for District { zone, layers, .. } in districts {
            for &index in layers[layer].classes_km2.keys() {
                let (class, (km2, percent)) = (&map.classes.all[index], layers[layer].of_class(index));
                let names = [zone.name.as_str().into(), map.layer.name.as_str().into(), map.classes.cell(index)];
                let figures = [class.from, class.to, rounded(km2, DIGITS), rounded(percent, DIGITS)].map(Cell::from);
                rows.push(names.into_iter().chain(figures).collect());
            }
        }
    }
    Table::plain(["name", "layer"].into_iter().chain(CLASS_COLUMNS), rows)
}

/// Each layer's rows add up to all the people on the map, unless zones overlap.
pub fn people(Atlas { districts, maps, .. }: &Atlas, headcount: &Headcount) -> Table {
    let mut rows = Vec::new();
    for (layer, map) in maps.iter().enumerate().filter(|(_, map)| map.by_zone.is_none()) {
        let mut add = |zone: Cell, counts: &Counts| {
            for (class, people) in counts {
                let class =
                    class.map_or_else(|| text!("(no value)", "(tanpa nilai)").into(), |own| map.classes.cell(own));
                rows.push(vec![zone.clone(), map.layer.name.as_str().into(), class, count(*people)]);
            }
        };
        districts.iter().for_each(|district| add(district.zone.name.as_str().into(), &district.layers[layer].people));
        match districts.is_empty() {
            true => add(Cell::Empty, &map.sums.people),
            false => add(text!("(in no zone)", "(di luar zona)").into(), &headcount.counts(Region::NoZone, layer)),
        }
    }
    Table::plain(["zone", "layer", "class", "people"], rows)
}
