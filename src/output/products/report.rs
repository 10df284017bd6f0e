//! `report.html`: one page that needs no other file.

use base64::Engine;
use serde_json::{Value, json};

use super::atlas::Atlas;
use super::districts::District;
use super::map::{Entry, Map, grouped};
use super::vectors::File;
use super::{summary, tables, wording};
use crate::job::output::Shelf;
use crate::messages::numbers::{decimals, figure, grouped as in_thousands, localised, printed, words};
use crate::messages::{Language, Result, Text, Warnings, text};
use crate::output::draw::chart;
use crate::results::{Cell, Kind, Layer, Table};

/// Of a table whose file holds the rest.
const MOST_ROWS: usize = 60;
const MOST_ZONES: usize = 600;
const MOST_CHARTS: usize = 60;
/// Layers beside the first in the table of zones.
const MOST_ZONE_LAYERS: usize = 3;

/// `pictures` are a PNG for each map.
pub fn write(atlas: &Atlas, pictures: &[Vec<u8>], files: &[File], warnings: &Warnings) -> Result<()> {
    let (publication, language) = (atlas.publication, atlas.language);
    let results = publication.results;
    let all = |texts: &[Text]| texts.iter().map(|text| words(text, language)).collect::<Vec<_>>();
    let map = |index: usize| describe(atlas, &atlas.maps[index], &pictures[index]);
    let group = |(title, maps): (Text, Vec<usize>)| json!({ "title": title.get(language), "maps": maps.into_iter().filter(|&index| index != atlas.lead).map(map).collect::<Vec<_>>() });
    let renamed = |file: &File| {
        let changed: Vec<_> = file.fields.iter().filter(|(full, own)| full != own).collect();
        (!changed.is_empty()).then(|| json!({ "file": file.name, "fields": changed }))
    };
    let grid = atlas.view.grid;
    let values = json!({
        "title": publication.title,
        "headline": wording::headline(atlas, &atlas.maps[atlas.lead]),
        "facts": summary::facts(atlas),
        "has_people": atlas.headcount.is_some(),
        "tables_folder": publication.spec.layout.name(Shelf::Tables, ""),
        "version": env!("CARGO_PKG_VERSION"),
        "grid": wording::grid(grid).get(language),
        "size": [grid.columns, grid.rows],
        "area": area(atlas.maps[atlas.lead].sums.km2(), language),
        "warnings": all(&warnings.raised),
        "remarks": all(&warnings.remarks),
        "lead": map(atlas.lead),
        "layers": atlas.maps.iter().map(|map| figures(map, language)).collect::<Vec<_>>(),
        "groups": grouped(&atlas.maps, atlas.lead).into_iter().map(group).collect::<Vec<_>>(),
        "zones": (!atlas.districts.is_empty()).then(|| zones(atlas)),
        "tables": tables::ground_failure(atlas).iter().chain(&results.tables).filter_map(|own| table(own, language)).collect::<Vec<_>>(),
        "charts": results.charts.iter().take(MOST_CHARTS).map(|own| chart::svg(own, language)).collect::<Vec<_>>(),
        "more_charts": results.charts.len().saturating_sub(MOST_CHARTS),
        "method": all(&results.method),
        "is_clipped": atlas.outline.is_some(),
        "citations": results.citations,
        "inputs": publication.inputs,
        "accounts": accounts(warnings, language),
        "renamed": files.iter().filter_map(renamed).collect::<Vec<_>>(),
        "job": toml::to_string(publication.job).unwrap_or_else(|_| format!("{:#}", publication.job)),
    });
    crate::output::save(&publication.folder.join("report.html"), atlas.templates.fill("report.html", &values)?)
}

pub fn accounts(warnings: &Warnings, language: Language) -> Vec<Value> {
    warnings
        .accounts
        .iter()
        .map(|own| json!({ "file": own.file, "summary": own.headline(language), "lines": own.lines(language) }))
        .collect()
}

fn area(km2: f64, language: Language) -> String {
    if km2 >= 1000.0 {
        in_thousands(km2, language)
    } else if km2 >= 0.05 {
        localised(&format!("{km2:.1}"), language)
    } else {
        printed(km2, 2, language)
    }
}

fn figures(map: &Map, language: Language) -> Value {
    let (min, max) = map.sums.range.unzip();
    let figures =
        [min, map.sums.mean(), max].map(|value| map.level(value.filter(|_| !map.layer.is_integer()), language));
    json!({ "name": map.layer.name, "title": map.title(language), "figures": figures })
}

fn describe(atlas: &Atlas, map: &Map, picture: &[u8]) -> Value {
    let (language, has_people) = (atlas.language, atlas.headcount.is_some() && map.by_zone.is_none());
    let row = |Entry { colour, label, classes }| {
        let (first, sum) =
            (classes[0], |of: &dyn Fn(usize) -> f64| classes.iter().map(|class| of(*class)).sum::<f64>());
        let (class, percent) = (&map.classes.all[first], sum(&|class| map.sums.of_class(class).1));
        let bounds = (class.name.is_some() && !map.layer.is_integer()).then(|| map.classes.bounds(first, language));
        let detail: Vec<String> =
            class.feel.as_ref().map(|feel| feel.get(language).to_owned()).into_iter().chain(bounds).collect();
        let share = if percent > 0.0 && percent < 0.05 { "< 0.1".into() } else { format!("{percent:.1}") };
        json!({
            "label": if map.layer.is_integer() { label } else { map.classes.label(first, language) },
            "detail": detail.join(", "), "colour": colour.to_string(), "percent": localised(&share, language),
            "area": area(sum(&|class| map.sums.of_class(class).0), language),
            "people": in_thousands(sum(&|class| map.sums.people_in(class)), language),
        })
    };
    json!({
        "name": map.layer.name, "title": map.title(language), "has_people": has_people,
        "unvalued": map.sums.people.get(&None).map(|people| in_thousands(*people, language)),
        "picture": base64::engine::general_purpose::STANDARD.encode(picture),
        "classes": map.entries(language).into_iter().map(row).collect::<Vec<_>>(),
    })
}

fn zones(atlas: &Atlas) -> Value {
    let (language, lead) = (atlas.language, &atlas.maps[atlas.lead]);
    let is_main = |index: &usize| {
        *index != atlas.lead
            && matches!(atlas.maps[*index].layer.kind, Kind::Shaking | Kind::Intensity | Kind::Probability)
    };
    let others: Vec<usize> = (0..atlas.maps.len()).filter(is_main).take(MOST_ZONE_LAYERS).collect();
    let counts = || atlas.by_zone.iter().filter(|own| own.map.is_some());
    let row = |district: &District| {
        let sums = &district.layers[atlas.lead];
        let (min, max) = sums.range.unzip();
        let share = |&index: &usize| {
            let (km2, percent) = sums.of_class(index);
            let tip = format!("{}: {} km²", lead.classes.label(index, language), area(km2, language));
            json!({ "colour": lead.classes.all[index].colour.to_string(), "percent": format!("{percent:.2}"), "tip": tip })
        };
        let of_other =
            |&index: &usize| atlas.maps[index].level(district.layers[index].range.map(|(_, max)| max), language);
        json!({
            "name": district.zone.name, "area": area(district.km2, language), "ranked": max.is_some(),
            "partly": max.is_some() && district.is_partly_mapped(atlas.lead),
            "figures": ([min, sums.mean(), max].map(|value| lead.level(value, language))),
            "class": max.map_or(String::new(), |max| lead.classes.label(lead.classes.index(max), language)),
            "counts": counts().map(|own| own.counts[district.number]).map(|own| if own.is_nan() { "–".into() } else { in_thousands(own, language) }).collect::<Vec<_>>(),
            "shares": sums.classes_km2.keys().map(share).collect::<Vec<_>>(),
            "others": others.iter().map(of_other).collect::<Vec<_>>(),
        })
    };
    json!({
        "rows": atlas.districts.iter().take(MOST_ZONES).map(row).collect::<Vec<_>>(),
        "more": atlas.districts.len().saturating_sub(MOST_ZONES),
        "counts": counts().filter_map(|own| own.map.as_ref()).map(|(name, title)| if *name == Layer::PEOPLE_BY_ZONE { text!("People", "Penduduk") } else { title.clone() }).map(|own| words(&own, language)).collect::<Vec<_>>(),
        "named": lead.classes.all.iter().all(|class| class.name.is_some()),
        "others": others.iter().map(|&index| json!([atlas.maps[index].layer.name, atlas.maps[index].layer.unit])).collect::<Vec<_>>(),
    })
}

pub fn table(table: &Table, language: Language) -> Option<Value> {
    let shown = if table.file.is_some() { MOST_ROWS.min(table.rows.len()) } else { table.rows.len() };
    let cells = |index: usize| table.rows[..shown].iter().filter_map(move |row| row.get(index));
    let is_blank = |cell: &Cell| *cell == Cell::Empty || *cell == "".into();
    let filled: Vec<usize> = (0..table.columns.len()).filter(|&index| !cells(index).all(is_blank)).collect();
    let column = |&index: &usize| {
        let has_text = cells(index).any(|cell| matches!(cell, Cell::Name(_) | Cell::Words(_)));
        json!({ "heading": words(&table.columns[index].1, language), "numeric": !has_text })
    };
    // A column of short numbers was typed or rounded by someone, and stays as it is.
    let is_long = |cell: &Cell| matches!(cell, Cell::Number(value) if figure(*value, 4) != figure(*value, 9));
    let digits: Vec<usize> = filled.iter().map(|&index| if cells(index).any(is_long) { 3 } else { 4 }).collect();
    let spelt = |row: &[Cell], index: usize, digits: usize| match row.get(index) {
        None | Some(Cell::Empty) => String::new(),
        Some(Cell::Integer(count)) => count.to_string(),
        Some(Cell::Number(degrees)) if ["lon", "lat"].contains(&table.columns[index].0.as_str()) => {
            printed(decimals(*degrees, 4), 7, language)
        }
        Some(Cell::Number(value)) => printed(*value, digits, language),
        Some(Cell::Name(name)) => name.clone(),
        Some(Cell::Words(text)) => words(text, language),
    };
    let row = |row: &Vec<Cell>| {
        filled.iter().zip(&digits).map(|(&index, &digits)| spelt(row, index, digits)).collect::<Vec<_>>()
    };
    Some(json!({
        "title": words(table.title.as_ref()?, language), "file": table.file, "more": table.rows.len() - shown,
        "columns": filled.iter().map(column).collect::<Vec<_>>(),
        "rows": table.rows[..shown].iter().map(row).collect::<Vec<_>>(),
    }))
}
