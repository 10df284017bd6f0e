//! What `[damage]` has to show: its curves, and the expected buildings.

use std::collections::BTreeSet;

use isoseis_core::internal::fragility::{Class, KHALFAN};
use serde_json::{Map, json};

use super::Damage;
use super::chart::chart;
use super::count::{Counts, Sum};
use crate::input::damage::exposure::Exposure;
use crate::input::damage::slugs;
use crate::messages::numbers::{decimals, figure, grouped};
use crate::messages::{Language, Text, text};
use crate::results::{Basis, Cell, Layer, StepResults, Table, Variant, ZoneCounts};
use crate::steps::step::Outcome;

/// Of a published model with more classes, only those that have buildings are listed.
const MOST_EMPTY_ROWS: usize = 30;

pub fn curves(damage: &Damage, outcome: &Outcome) -> StepResults {
    let curves = &damage.curves;
    let measure = |class: &Class| class.imt.map_or(curves.imt.clone(), |imt| imt.to_string());
    let imt = curves.classes.iter().map(measure).collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>().join(", ");
    let mut method = vec![match &damage.origin {
        Some(file) => text!(
            "Damage follows from {imt} by the fragility curves of `{file}`.",
            "Kerusakan dihitung dari {imt} dengan kurva kerapuhan dalam `{file}`.",
        ),
        None => text!(
            "Damage follows from {imt} by the curves of Khalfan et al. for unreinforced masonry houses in Bantul. Their state light includes no damage, and collapse includes heavy damage.",
            "Kerusakan dihitung dari {imt} dengan kurva Khalfan dkk. untuk rumah tembok tanpa tulangan di Bantul. Tingkat light mencakup tidak rusak, dan collapse mencakup rusak berat.",
        ),
    }];
    if damage.inputs.iter().flat_map(|input| &input.layers).any(|(_, sigma)| sigma.is_some()) {
        method.push(text!(
            "The chances are averaged over the shaking's sigma.",
            "Peluangnya dirata-ratakan terhadap sigma guncangan."
        ));
    }
    let most = |class: usize| {
        damage.inputs.iter().map(|input| outcome.rasters[input.layers[class].0].statistics.max).fold(0.0, f32::max)
    };
    let drawn = damage.mapped.iter().filter(|class| most(**class) > 0.0);
    let fragility = damage.origin.as_ref().map_or(text!("Khalfan et al.", "Khalfan dkk."), Text::same);
    StepResults {
        method: vec![Text::join(&method, " ")],
        basis: Basis { fragility: Some(fragility), ..Basis::default() },
        citations: damage.origin.is_none().then(|| KHALFAN.into()).into_iter().collect(),
        charts: drawn.map(|&class| chart(curves, &curves.classes[class], most(class).into(), None, &[])).collect(),
        ..StepResults::default()
    }
}

pub fn buildings(damage: &Damage, exposure: &Exposure, counts: &Counts) -> StepResults {
    let mut results = StepResults::default();
    results.method.push(match exposure {
        Exposure::Points(_) => text!(
            "The expected buildings in a state are the sum of its chance at each building's own place.",
            "Perkiraan jumlah bangunan pada suatu tingkat adalah jumlah peluangnya di lokasi tiap bangunan.",
        ),
        _ => text!(
            "The buildings of each area or cell of the exposure are taken as spread evenly over it.",
            "Bangunan pada tiap wilayah atau sel keterpaparan dianggap tersebar merata.",
        ),
    });
    let total = text!("Total", "Jumlah");
    for (input, sums) in damage.inputs.iter().zip(&counts.sums) {
        let classes = damage.curves.classes.iter().map(|class| class.name.as_str().into()).zip(&sums.classes);
        let mut rows: Vec<(Cell, &Sum)> = classes.filter(|_| sums.classes.len() > 1).collect();
        if rows.len() > MOST_EMPTY_ROWS {
            rows.retain(|(_, sum)| sum.buildings > 0.0);
        }
        rows.push((total.clone().into(), &sums.all));
        let title =
            text!("Expected buildings in each damage state", "Perkiraan jumlah bangunan pada tiap tingkat kerusakan");
        results.tables.push(table(
            damage,
            ("damage_total", title),
            ("class", text!("Class", "Kelas")),
            &input.variant,
            rows,
        ));
        if let Some((elsewhere, named)) = sums.districts.split_last().filter(|(_, named)| !named.is_empty()) {
            let mut rows: Vec<(Cell, &Sum)> =
                counts.districts.iter().map(|name| name.as_str().into()).zip(named).collect();
            rows.extend(
                (elsewhere.buildings > 0.0).then(|| (text!("(in no zone)", "(di luar zona)").into(), elsewhere)),
            );
            let title = text!("Expected buildings by district", "Perkiraan jumlah bangunan menurut wilayah");
            results.tables.push(table(
                damage,
                ("damage", title),
                ("name", text!("Name", "Nama")),
                &input.variant,
                rows,
            ));
        }
        let Sum { buildings, outside, states } = &sums.all;
        if let Some((state, count)) =
            damage.curves.states.last().zip(states.last()).filter(|_| results.highlights.is_empty())
        {
            let [all, semua] = [Language::English, Language::Indonesian].map(|own| grouped(buildings - outside, own));
            let what = text!(
                "of `{all}` buildings are expected in damage state {state}",
                "dari `{semua}` bangunan diperkirakan pada tingkat kerusakan {state}",
            );
            results.highlights.push((*count, with_variant(&what, &input.variant)));
        }
        let states: Map<_, _> = damage.curves.states.iter().cloned().zip(states.iter().map(|sum| json!(sum))).collect();
        let fitted = json!({ "buildings": buildings, "outside": outside, "states": states });
        results.fitted.insert(format!("damage{}", input.variant.suffix), fitted);
        if *outside > 0.0 || *buildings == 0.0 {
            let (outside, buildings) = (figure(*outside, 3), figure(*buildings, 3));
            results.warnings.warn(text!(
                "buildings outside the map, or where it has no value, get no damage state: {outside} of {buildings}",
                "bangunan di luar peta, atau di tempat tanpa nilai, tidak diberi tingkat kerusakan: {outside} dari {buildings}",
            ));
        }
    }
    if let count @ 1.. = counts.impossible_pixels {
        results.warnings.warn(text!(
            "cells of the exposure with a negative count, 65535 or more than a billion are taken as empty: {count}",
            "sel keterpaparan dengan jumlah negatif, 65535 atau lebih dari semiliar dianggap kosong: {count}",
        ));
    }
    results
}

/// The worst state of the first shaking has a map.
pub fn by_zone(damage: &Damage, counts: &Counts) -> Vec<ZoneCounts> {
    let (states, mut columns) = (&damage.curves.states, Vec::new());
    for (input, sums) in damage.inputs.iter().zip(&counts.sums) {
        let (zones, is_first) = (&sums.districts[..counts.districts.len()], columns.is_empty());
        if is_first {
            let counts = zones.iter().map(|zone| zone.buildings).collect();
            columns.push(ZoneCounts { header: "buildings".into(), map: None, counts });
        }
        for (at, (slug, state)) in slugs(states).into_iter().zip(states).enumerate() {
            let title =
                text!("Expected buildings in damage state {state}", "Perkiraan jumlah bangunan pada tingkat {state}");
            let title = with_variant(&title, &input.variant);
            let count = |zone: &Sum| {
                if zone.outside > 0.0 && zone.outside == zone.buildings { f64::NAN } else { zone.states[at] }
            };
            columns.push(ZoneCounts {
                header: format!("state_{slug}{}", input.variant.suffix),
                map: (is_first && at + 1 == states.len()).then_some((Layer::DAMAGE_BY_ZONE, title)),
                counts: zones.iter().map(count).collect(),
            });
        }
    }
    columns
}

fn with_variant(words: &Text, variant: &Variant) -> Text {
    Text::join([words].into_iter().chain((!variant.suffix.is_empty()).then_some(&variant.words)), ", ")
}

fn table(
    damage: &Damage,
    (file, title): (&str, Text),
    first: (&str, Text),
    variant: &Variant,
    rows: Vec<(Cell, &Sum)>,
) -> Table {
    let states = &damage.curves.states;
    let counts = [("buildings", text!("Buildings", "Bangunan")), ("outside", text!("Outside the map", "Di luar peta"))];
    let by_state =
        slugs(states).into_iter().zip(states).map(|(slug, name)| (format!("state_{slug}"), Text::same(name)));
    let row = |(name, sum): (Cell, &Sum)| {
        let numbers = [sum.buildings, sum.outside].into_iter().chain(sum.states.iter().copied());
        [name].into_iter().chain(numbers.map(|count| decimals(count, 2).into())).collect()
    };
    Table {
        title: Some(with_variant(&title, variant)),
        file: Some(format!("{file}{}.csv", variant.suffix)),
        columns: [first]
            .into_iter()
            .chain(counts)
            .map(|(name, heading)| (name.into(), heading))
            .chain(by_state)
            .collect(),
        rows: rows.into_iter().map(row).collect(),
    }
}
