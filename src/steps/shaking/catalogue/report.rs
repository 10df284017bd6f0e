//! What a catalogue's map says of its events.

use std::collections::HashMap;

use isoseis_core::internal::seismicity::magnitude::Scale;
use jiff::civil::DateTime;

use super::Strongest;
use crate::input::catalogue::Event;
use crate::interpolation::idw_sentence;
use crate::loops::sort_by;
use crate::messages::{Result, Text, counted, significant, text};
use crate::results::{Axis, Cell, Chart, Mark, Overlay, Role, Series, StepResults, Table};
use crate::steps::shaking::method::{basis, models_sentence};
use crate::steps::step::Outcome;

const EVENTS_NAMED: usize = 15;
/// The largest of the other events stand for them in the chart.
const EVENTS_CHARTED: usize = 1500;
const METHOD: &str = "Hariyanto, T., Bioresita, F. and Safitri, C. N. Perhitungan intensitas gempa bumi berdasarkan nilai \
    PGA (Peak Ground Acceleration) menggunakan data gempa bumi multi-event (studi kasus: Kabupaten Pandeglang, Banten).";

/// Where an event is the strongest: the per cent of the map's cells, and its largest level there.
#[derive(Clone, Copy, Default)]
struct Reign {
    percent: f64,
    peak: f32,
}

pub fn results(step: &Strongest, outcome: &Outcome) -> Result<StepResults> {
    let reigns = reigns(outcome)?;
    let mut ranked: Vec<(&Event, Reign)> =
        step.events.iter().filter_map(|e| Some((e, *reigns.get(&e.number)?))).collect();
    sort_by(&mut ranked, |a, b| b.1.percent.total_cmp(&a.1.percent));
    let (count, events) = (step.events.len(), counted(step.events.len() as u64, "earthquake"));
    let mut years = step.events.iter().filter_map(|event| event.time).map(DateTime::year);
    let years = match (years.next(), years.next_back()) {
        (Some(first), Some(last)) if first != last => format!(", {first}–{last}"),
        (Some(year), _) => format!(", {year}"),
        _ => String::new(),
    };
    let logic_trees = || step.sources.logic_trees.values();
    let mut results = StepResults {
        headline: Some(text!("The largest of {events}{years}", "Terbesar dari {count} gempa{years}")),
        method: method(step),
        basis: basis(logic_trees()),
        citations: vec![METHOD.into()],
        overlays: vec![overlay(step, &reigns)],
        tables: vec![most_important(step, &ranked), rows(step)],
        charts: chart(step, &reigns).into_iter().collect(),
        ..StepResults::default()
    };
    let is_shown = |event: &&Event| step.sources.imts.len() > 1 || reigns.contains_key(&event.number);
    results.identified.extend(step.events.iter().filter(is_shown).map(|event| (event.number as i32, caption(event))));
    results.citations.extend(logic_trees().flat_map(|logic_tree| logic_tree.citations()));
    results
        .citations
        .extend(step.selection.conversion.citation().filter(|_| !step.counts.scales.is_empty()).map(String::from));
    results.fitted.insert("events_used".into(), count.into());
    results.fitted.insert("events_behind_the_map".into(), ranked.len().into());
    if let Some(coarse) = &step.coarse {
        coarse.count_ranges(&step.sources)?.report(&text!("computed point", "titik hitung"), &mut results.warnings);
        results.fitted.insert("idw_power".into(), coarse.settings.power.into());
    }
    Ok(results)
}

fn caption(event: &Event) -> Text {
    let day = event.time.map_or_else(|| format!("#{}", event.number), |time| time.date().to_string());
    let (magnitude, km) = (event.magnitude, event.depth_km.round() + 0.0);
    Text::same(format!("{day}, Mw {magnitude:.1}, {km} km"))
}

/// By each event's number, for the first measure.
fn reigns(outcome: &Outcome) -> Result<HashMap<usize, Reign>> {
    let (mut reigns, share) = (HashMap::<usize, Reign>::new(), 100.0 / outcome.rasters[1].statistics.count as f64);
    for tile in outcome.grid.tiles() {
        let (levels, numbers) = (outcome.rasters[0].read(tile)?, outcome.rasters[1].read(tile)?);
        let mut at = 0;
        for run in numbers.chunk_by(|a, b| a.to_bits() == b.to_bits()) {
            if !run[0].is_nan() {
                let reign = reigns.entry(run[0] as usize).or_default();
                reign.percent += share * run.len() as f64;
                reign.peak = levels[at..at + run.len()].iter().copied().fold(reign.peak, f32::max);
            }
            at += run.len();
        }
    }
    Ok(reigns)
}

fn method(step: &Strongest) -> Vec<Text> {
    let (file, reach) = (&step.file, step.sources.reach_km);
    let mut events = vec![text!(
        "Each cell shows the largest median shaking that any earthquake of {file} within {reach} km would have caused there. Earthquakes are taken as points, which understates the shaking near a large one. This is a map of the past, not of the hazard.",
        "Tiap sel menunjukkan median guncangan terbesar akibat gempa mana pun pada {file} dalam jarak {reach} km. Gempa dianggap sebagai titik, sehingga guncangan di dekat gempa besar terlalu rendah. Ini peta masa lalu, bukan peta bahaya.",
    )];
    events.extend(
        step.selection
            .from
            .map(DateTime::date)
            .map(|day| text!("The first day is {day}.", "Hari pertama adalah {day}.")),
    );
    events.extend(
        step.selection.to.map(DateTime::date).map(|day| text!("The last day is {day}.", "Hari terakhir adalah {day}.")),
    );
    events.extend(
        step.selection
            .min_magnitude
            .map(|m| text!("The least magnitude is Mw {m}.", "Magnitudo minimum adalah Mw {m}.")),
    );
    events.extend(
        step.selection
            .max_depth_km
            .map(|km| text!("The greatest depth is {km} km.", "Kedalaman maksimum adalah {km} km.")),
    );
    events.extend(step.slab_depth_km.map(|km| {
        text!(
            "Earthquakes deeper than {km} km are in the slab.",
            "Gempa yang lebih dalam dari {km} km dianggap gempa slab."
        )
    }));
    let models: Vec<Text> = step.sources.logic_trees.values().map(models_sentence).collect();
    let mut method = vec![Text::join(&events, " "), Text::join(&models, " ")];
    if let Some(coarse) = &step.coarse {
        let cell = significant(coarse.grid.cell_width, 4) + if coarse.grid.crs.is_geographic() { "°" } else { "" };
        let computed = text!(
            "Shaking is computed at points {cell} apart.",
            "Guncangan dihitung pada titik-titik berjarak {cell}."
        );
        method.push(Text::join(
            [&computed, &idw_sentence(&coarse.settings, coarse.settings.power.unwrap_or_default())],
            " ",
        ));
    }
    method
}

fn rounded(value: f64, places: i32) -> Cell {
    crate::messages::numbers::decimals(value, places).into()
}

fn time(event: &Event) -> Cell {
    event.time.map(|time| time.strftime("%Y-%m-%d %H:%M:%S").to_string()).as_deref().into()
}

fn overlay(step: &Strongest, reigns: &HashMap<usize, Reign>) -> Overlay {
    let feature = |(event, source): (&Event, &super::PreparedEvent)| {
        let cells = vec![
            event.number.into(),
            event.id.as_str().into(),
            time(event),
            rounded(event.magnitude, 3),
            event.given_magnitude.into(),
            event.scale.map(Scale::name).into(),
            event.depth_km.into(),
            source.region.name().into(),
            event.location.as_str().into(),
            rounded(reigns.get(&event.number).map_or(0.0, |reign| reign.percent), 6),
        ];
        (geo::Point::new(event.place.lon, event.place.lat).into(), cells)
    };
    let fields =
        ["event", "id", "time_utc", "magnitude", "mag_given", "mag_type", "depth_km", "region", "location", "percent"];
    Overlay {
        name: "events".into(),
        title: text!("Earthquakes", "Gempa"),
        role: Role::Events,
        fields: fields.map(String::from).into(),
        features: step.events.iter().zip(&step.sources.list).map(feature).collect(),
    }
}

fn most_important(step: &Strongest, ranked: &[(&Event, Reign)]) -> Table {
    let imt = step.sources.imts[0];
    let unit = if imt.unit().is_empty() { String::new() } else { format!(" ({})", imt.unit()) };
    let columns = [
        ("event", text!("Event", "Gempa")),
        ("time_utc", text!("Time (UTC)", "Waktu (UTC)")),
        ("magnitude", Text::same("Mw")),
        ("depth_km", text!("Depth (km)", "Kedalaman (km)")),
        ("place", text!("Longitude, latitude", "Bujur, lintang")),
        ("location", text!("Location", "Lokasi")),
        ("percent", text!("Share of cells (%)", "Bagian sel (%)")),
        ("largest", text!("Largest {imt}{unit}", "{imt} terbesar{unit}")),
    ];
    let row = |(event, reign): &(&Event, Reign)| {
        let place = Cell::Name(format!("{:.2}, {:.2}", event.place.lon, event.place.lat));
        let (magnitude, location) = (rounded(event.magnitude, 2), event.location.as_str().into());
        vec![
            event.number.into(),
            time(event),
            magnitude,
            event.depth_km.into(),
            place,
            location,
            rounded(reign.percent, 2),
            reign.peak.into(),
        ]
    };
    Table {
        title: Some(text!("The earthquakes that matter most", "Gempa yang paling menentukan")),
        file: None,
        columns: columns.map(|(name, heading)| (name.into(), heading)).into(),
        rows: ranked.iter().take(EVENTS_NAMED).map(row).collect(),
    }
}

fn rows(step: &Strongest) -> Table {
    let mut counts = vec![(text!("in the file", "dalam berkas"), step.counts.rows)];
    counts.extend(step.counts.left_out());
    counts.extend(
        (step.out_of_reach > 0).then(|| (text!("too far from the map", "terlalu jauh dari peta"), step.out_of_reach)),
    );
    counts.push((text!("used", "dipakai"), step.events.len()));
    Table {
        title: Some(text!("What became of the catalogue's rows", "Rincian baris katalog")),
        file: None,
        columns: vec![("rows".into(), text!("Rows", "Baris")), ("count".into(), text!("Count", "Jumlah"))],
        rows: counts.into_iter().map(|(words, count)| vec![words.into(), count.into()]).collect(),
    }
}

fn chart(step: &Strongest, reigns: &HashMap<usize, Reign>) -> Option<Chart> {
    let point = |event: &Event| {
        let time = event.time?;
        Some((
            f64::from(time.year()) + f64::from(time.day_of_year() - 1) / f64::from(time.days_in_year()),
            event.magnitude,
        ))
    };
    let series = |behind: bool, label: Text| {
        let events = step.events.iter().filter(|event| reigns.contains_key(&event.number) == behind);
        let mut points: Vec<(f64, f64)> = events.filter_map(point).collect();
        sort_by(&mut points, |a, b| b.1.total_cmp(&a.1));
        points.truncate(EVENTS_CHARTED);
        Series { label, mark: Mark::Points, colour: usize::from(behind), points }
    };
    let mut series = vec![
        series(false, text!("The largest others", "Gempa besar lainnya")),
        series(true, text!("Strongest somewhere on the map", "Terkuat di suatu tempat pada peta")),
    ];
    series.retain(|series| !series.points.is_empty());
    (!series.is_empty()).then(|| Chart {
        title: text!("The earthquakes over time", "Gempa menurut waktu"),
        x: Axis::linear(text!("Year", "Tahun")),
        y: Axis::linear(Text::same("Mw")),
        series,
    })
}
