//! `report.html`: one page that needs no other file.

use base64::Engine;
use serde_json::{Value, json};

use super::Atlas;
use super::map::{Map, grouped};
use super::palette::Rgb;
use super::vectors::File;
use crate::messages::numbers::{decimals, figure, localised, printed, words};
use crate::messages::{Language, Result, Text, Warnings, text};
use crate::output::draw::chart;
use crate::results::{Cell, Kind, Table};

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
    let map = |index: usize| describe(&atlas.maps[index], &pictures[index], language);
    let group = |(title, maps): (Text, Vec<usize>)| json!({ "title": title.get(language), "maps": maps.into_iter().filter(|&index| index != atlas.lead).map(map).collect::<Vec<_>>() });
    let renamed = |file: &File| {
        let changed: Vec<_> = file.fields.iter().filter(|(full, own)| full != own).collect();
        (!changed.is_empty()).then(|| json!({ "file": file.name, "fields": changed }))
    };
    let grid = atlas.view.grid;
    let values = json!({
        "title": publication.title,
        "headline": results.headline.as_ref().map(|headline| words(headline, language)),
        "version": env!("CARGO_PKG_VERSION"),
        "grid": super::describe_grid(grid).get(language),
        "size": [grid.columns, grid.rows],
        "area": area(atlas.maps[atlas.lead].sums.km2(), language),
        "warnings": all(&warnings.raised),
        "remarks": all(&warnings.remarks),
        "lead": map(atlas.lead),
        "layers": atlas.maps.iter().map(|map| summary(map, language)).collect::<Vec<_>>(),
        "groups": grouped(&atlas.maps, atlas.lead).into_iter().map(group).collect::<Vec<_>>(),
        "zones": (!atlas.districts.is_empty()).then(|| zones(atlas)),
        "tables": results.tables.iter().filter_map(|own| table(own, language)).collect::<Vec<_>>(),
        "charts": results.charts.iter().take(MOST_CHARTS).map(|own| chart::svg(own, language)).collect::<Vec<_>>(),
        "more_charts": results.charts.len().saturating_sub(MOST_CHARTS),
        "method": all(&results.method),
        "is_clipped": atlas.outline.is_some(),
        "citations": results.citations,
        "inputs": publication.inputs,
        "accounts": warnings.accounts.iter().map(|own| json!({ "file": own.file, "summary": own.headline(language), "lines": own.lines(language) })).collect::<Vec<_>>(),
        "renamed": files.iter().filter_map(renamed).collect::<Vec<_>>(),
        "job": toml::to_string(publication.job).unwrap_or_else(|_| format!("{:#}", publication.job)),
    });
    crate::output::save(&publication.folder.join("report.html"), atlas.templates.fill("report.html", &values)?)
}

fn area(km2: f64, language: Language) -> String {
    if km2 >= 0.05 { localised(&format!("{km2:.1}"), language) } else { printed(km2, 2, language) }
}

/// One of a layer's values, with as many decimals as its others.
fn level(map: &Map, value: Option<f32>, language: Language) -> String {
    let Some((value, (min, max))) = value.zip(map.sums.range) else { return "–".into() };
    let decimals = 2.0 - f64::from(min.abs().max(max.abs())).max(1e-3).log10().floor();
    match (decimals.max(0.0) as usize, value) {
        (decimals, value) if value != 0.0 && value.abs() < 10f32.powi(-(decimals as i32)) => {
            printed(value.into(), 2, language)
        }
        (decimals, value) => localised(&format!("{value:.decimals$}"), language).replace('-', "−"),
    }
}

fn summary(map: &Map, language: Language) -> Value {
    let (min, max) = map.sums.range.unzip();
    let figures =
        [min, map.sums.mean(), max].map(|value| level(map, value.filter(|_| !map.layer.is_integer()), language));
    json!({ "name": map.layer.name, "title": map.title(language), "figures": figures })
}

fn describe(map: &Map, picture: &[u8], language: Language) -> Value {
    let row = |label: String, detail: String, colour: Rgb, (km2, percent): (f64, f64)| {
        let share = if percent > 0.0 && percent < 0.05 { "< 0.1".into() } else { format!("{percent:.1}") };
        json!({ "label": label, "detail": detail, "colour": colour.to_string(), "area": area(km2, language), "percent": localised(&share, language) })
    };
    let (shown, rest) = map.listed();
    let class = |index: usize| {
        let class = &map.classes.all[index];
        let bounds = (class.name.is_some() && !map.layer.is_integer()).then(|| map.classes.bounds(index, language));
        let detail = class.feel.as_ref().map(|feel| feel.get(language).to_owned()).into_iter().chain(bounds);
        row(
            map.classes.label(index, language),
            detail.collect::<Vec<_>>().join(", "),
            class.colour,
            map.sums.of_class(index),
        )
    };
    let (more, sums) =
        (rest.len(), rest.iter().map(|&index| map.sums.of_class(index)).reduce(|a, b| (a.0 + b.0, a.1 + b.1)));
    let others = sums
        .map(|sums| row(text!("{more} others", "{more} lainnya").get(language).into(), String::new(), Rgb::GREY, sums));
    json!({
        "name": map.layer.name, "title": map.title(language), "unit": map.layer.unit,
        "picture": base64::engine::general_purpose::STANDARD.encode(picture),
        "classes": shown.into_iter().map(class).chain(others).collect::<Vec<_>>(),
    })
}

fn zones(atlas: &Atlas) -> Value {
    let (language, lead) = (atlas.language, &atlas.maps[atlas.lead]);
    let is_main = |index: &usize| {
        *index != atlas.lead
            && matches!(atlas.maps[*index].layer.kind, Kind::Shaking | Kind::Intensity | Kind::Probability)
    };
    let others: Vec<usize> = (0..atlas.maps.len()).filter(is_main).take(MOST_ZONE_LAYERS).collect();
    let row = |district: &super::tables::District| {
        let sums = &district.layers[atlas.lead];
        let (min, max) = sums.range.unzip();
        let share = |&index: &usize| {
            let (km2, percent) = sums.of_class(index);
            let tip = format!("{}: {} km²", lead.classes.label(index, language), area(km2, language));
            json!({ "colour": lead.classes.all[index].colour.to_string(), "percent": format!("{percent:.2}"), "tip": tip })
        };
        let of_other =
            |&index: &usize| level(&atlas.maps[index], district.layers[index].range.map(|(_, max)| max), language);
        json!({
            "name": district.zone.name, "area": area(district.km2, language), "ranked": max.is_some(),
            "partly": max.is_some() && district.is_partly_mapped(atlas.lead),
            "figures": ([min, sums.mean(), max].map(|value| level(lead, value, language))),
            "class": max.map_or(String::new(), |max| lead.classes.label(lead.classes.index(max), language)),
            "shares": sums.classes_km2.keys().map(share).collect::<Vec<_>>(),
            "others": others.iter().map(of_other).collect::<Vec<_>>(),
        })
    };
    json!({
        "rows": atlas.districts.iter().take(MOST_ZONES).map(row).collect::<Vec<_>>(),
        "more": atlas.districts.len().saturating_sub(MOST_ZONES),
        "named": lead.classes.all.iter().all(|class| class.name.is_some()),
        "others": others.iter().map(|&index| json!([atlas.maps[index].layer.name, atlas.maps[index].layer.unit])).collect::<Vec<_>>(),
    })
}

fn table(table: &Table, language: Language) -> Option<Value> {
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
