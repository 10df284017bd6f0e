//! The few facts that the report opens with.

use serde_json::{Value, json};

use super::atlas::Atlas;
use super::map::Map;
use super::wording::plain;
use crate::messages::numbers::{grouped, printed, rounded};
use crate::messages::{Language, Text, text};
use crate::results::Kind;

/// From this intensity on, ordinary buildings are damaged.
const DAMAGING: f64 = 6.5;
/// Of any other map, the highest classes that have at least this share of the area are singled out.
const LEAST_SHARE: f64 = 0.1;
const MOST_ZONES: usize = 3;

/// Each is a figure, and what it is of.
pub fn facts(atlas: &Atlas) -> Vec<Value> {
    let (lead, language, mut facts) = (&atlas.maps[atlas.lead], atlas.language, Vec::new());
    // Ground failure has facts of its own, beside those of the shaking.
    let shaking = || atlas.maps.iter().filter(|own| own.layer.imt.is_some()).min_by_key(|own| own.layer.name != "mmi");
    let map = shaking().filter(|_| lead.layer.kind == Kind::Share).unwrap_or(lead);
    let mut add = |figure: String, what: Text| facts.push(json!({ "figure": figure, "what": plain(&what, language) }));
    // No estimate of people or buildings is good to more digits.
    let about = |count: f64| {
        grouped(if count < 1000.0 { count } else { format!("{count:.2e}").parse().unwrap_or(count) }, language)
    };
    let Some((_, max)) = map.sums.range.filter(|_| !map.layer.is_integer()) else { return Vec::new() };
    let (highest, first) = (map.classes.index(max), singled_out(map));
    let (Text { en, id }, bound) = (&map.layer.title, lower_bound(map, first, language));
    let above = match map.layer.kind {
        Kind::Intensity => text!("intensity {bound} or more", "intensitas {bound} atau lebih"),
        _ => text!("`{bound}` or more", "`{bound}` atau lebih"),
    };
    let (Text { en: reach, id: capai }, sum) =
        (above, |of: &dyn Fn(usize) -> f64| (first..=highest).map(of).sum::<f64>());
    if atlas.headcount.is_some() {
        let all = about(map.sums.all_people());
        let what = text!(
            "people are exposed to {reach}, of `{all}` on the map",
            "jiwa terpapar {capai}, dari `{all}` jiwa di peta"
        );
        add(about(sum(&|class| map.sums.people_in(class))), what);
    }
    atlas.publication.results.highlights.iter().for_each(|(count, what)| add(about(*count), what.clone()));
    let km2_of = |km2: f64| format!("{} km²", if km2 < 10.0 { printed(km2, 2, language) } else { about(km2) });
    for Map { layer, sums, .. } in atlas.maps.iter().filter(|own| own.layer.kind == Kind::Share).take(2) {
        let what = match layer.name.starts_with("liquefaction") {
            true => text!("is expected to liquefy", "diperkirakan terlikuefaksi"),
            false => text!("is expected to slide", "diperkirakan longsor"),
        };
        let people = about(sums.weighted_people);
        let homes = atlas.headcount.as_ref().map(|_| text!("where `{people}` people live", "dihuni `{people}` jiwa"));
        let variant = Some(&layer.variant.words).filter(|words| !words.en.is_empty());
        add(km2_of(sums.weighted_km2), Text::join([&what].into_iter().chain(&homes).chain(variant), ", "));
    }
    let peak = match &map.classes.all[highest].feel {
        Some(feel) => format!("{}, {}", map.classes.label(highest, language), feel.get(language).to_lowercase()),
        None => format!("{} {}", map.level(Some(max), language), map.layer.unit),
    };
    add(peak, text!("{en}, at its highest", "{id}, nilai tertinggi"));
    let (km2, percent) =
        (sum(&|class| map.sums.of_class(class).0), rounded(sum(&|class| map.sums.of_class(class).1), 2));
    add(
        km2_of(km2),
        text!("has {reach}, which is {percent} % of the map", "mengalami {capai}, yaitu {percent} % dari peta"),
    );
    let zones: Vec<&str> = atlas
        .districts
        .iter()
        .take_while(|own| own.layers[atlas.lead].range.is_some())
        .map(|own| &*own.zone.name)
        .collect();
    if zones.len() > MOST_ZONES {
        let count = zones.len();
        facts.push(json!({
            "figure": zones[..MOST_ZONES].join(", "), "is_long": true,
            "what": text!("rank highest of the {count} zones", "berperingkat tertinggi dari {count} wilayah").get(language),
        }));
    }
    facts
}

/// The lowest of the classes that matter most.
fn singled_out(map: &Map) -> usize {
    let mut share = 0.0;
    let damaging = map
        .classes
        .all
        .iter()
        .position(|class| class.from >= DAMAGING)
        .filter(|own| map.sums.classes_km2.range(*own..).next().is_some());
    damaging.filter(|_| map.layer.kind == Kind::Intensity).unwrap_or_else(|| {
        let enough = |class: &usize| {
            share += map.sums.of_class(*class).1 / 100.0;
            share >= LEAST_SHARE
        };
        (1..map.classes.all.len()).rev().find(enough).unwrap_or(usize::from(map.classes.all.len() > 1))
    })
}

fn lower_bound(map: &Map, class: usize, language: Language) -> String {
    match &map.classes.all[class] {
        own if own.feel.is_some() => map.classes.label(class, language),
        own => format!("{} {}", map.classes.spelt(own.from, 4, language), map.layer.unit).trim_end().into(),
    }
}
