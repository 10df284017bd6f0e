//! `locations.csv`: the user's rows, with every layer's value at that very point.

use super::peaks;
use crate::grid::{Column, Grid};
use crate::input::locations::Locations;
use crate::input::table::{Fields, roles};
use crate::messages::{Result, Tally, Text, Warnings, text};
use crate::results::{Cell, Layer, Overlay, Role, Sampler, StepResults, Table};
use crate::steps::step::Outcome;

/// More would bury the report, and hide the map under dots.
const MOST_LISTED: usize = 50;
const MOST_DRAWN: usize = 2000;

pub fn conclude(outcome: &Outcome, layers: &[Layer]) -> Result<StepResults> {
    let mut results = StepResults::default();
    let Some(locations) = outcome.locations else { return Ok(results) };
    let Locations { names, places, vs30, .. } = locations;
    let map = (!outcome.rasters.is_empty()).then_some(&**outcome.grid);
    let values = evaluate(locations, places.len(), map, layers, outcome.sampler, &mut results.warnings)?;
    if vs30.is_some() && !outcome.sampler.vs30(&[], None)?.is_empty() {
        results
            .warnings
            .remark(text!("locations with a Vs30 of their own use it", "lokasi yang memiliki Vs30 sendiri memakainya"));
    }
    results.tables.push(whole_table(layers, locations, &values));
    if places.len() <= MOST_LISTED {
        // A page has room for the first layers; the file has them all.
        let heading = |layer: &Layer| match layer.unit.as_str() {
            "" => layer.name.clone(),
            unit => format!("{} ({unit})", layer.name),
        };
        let shown = outcome
            .rasters
            .iter()
            .take(8)
            .map(|raster| (raster.layer.name.clone(), Text::same(heading(&raster.layer))));
        let row = |(index, name): (usize, &String)| {
            [name.as_str().into()].into_iter().chain(values.iter().take(8).map(|column| column[index].into())).collect()
        };
        results.tables.push(Table {
            title: Some(text!("Values at the locations", "Nilai di tiap lokasi")),
            file: None,
            columns: [("name".into(), text!("Location", "Lokasi"))].into_iter().chain(shown).collect(),
            rows: names.iter().enumerate().map(row).collect(),
        });
    }
    if (1..=MOST_DRAWN).contains(&places.len()) {
        let feature = |(place, name): (&isoseis_core::internal::geo::LonLat, &String)| {
            (geo::Point::new(place.lon, place.lat).into(), vec![name.as_str().into()])
        };
        results.overlays.push(Overlay {
            name: "location_points".into(),
            title: text!("Locations", "Lokasi"),
            role: Role::Points,
            fields: vec!["name".into()],
            features: places.iter().zip(names).map(feature).collect(),
        });
    }
    results.at_locations = layers.iter().map(|layer| layer.name.clone()).zip(values).collect();
    Ok(results)
}

/// Every layer at the first `count` of them, with the warnings that go with that.
pub fn evaluate(
    locations: &Locations,
    count: usize,
    map: Option<&Grid>,
    layers: &[Layer],
    sampler: &dyn Sampler,
    warnings: &mut Warnings,
) -> Result<Vec<Column>> {
    let (Locations { places, vs30, .. }, mut tally) = (locations, Tally::default());
    let values = sampler.at(&places[..count], vs30.as_ref().map(|vs30| &vs30[..count]), &mut tally)?;
    let is_outside = |place: &&_| map.is_some_and(|grid| grid.cell_at(**place).is_none());
    tally.add(places.iter().filter(is_outside).count(), || {
        text!("the place is outside the map", "tempat berada di luar peta")
    });
    tally.report(&text!("location", "lokasi"), warnings);
    peaks::warn(
        layers,
        values.iter().map(|column| peaks::largest(column)),
        &text!("at the locations", "di lokasi"),
        warnings,
    );
    Ok(values)
}

fn whole_table(layers: &[Layer], locations: &Locations, values: &[Column]) -> Table {
    let table = &locations.table;
    let has_place = [&roles::LON, &roles::LAT].iter().all(|role| matches!(table.look_for(role), Ok(Some(_))));
    let place = if has_place { &[][..] } else { &["lon", "lat"] };
    let ours: Vec<&str> = place.iter().copied().chain(layers.iter().map(|layer| layer.name.as_str())).collect();
    let own = |header: &String| match ours.iter().any(|name| name.eq_ignore_ascii_case(header)) {
        true => format!("{header}_input"),
        false => header.clone(),
    };
    let headers = table.headers().iter().map(own).chain(ours.iter().map(|name| name.to_string()));
    let row = |row: usize| {
        let mut cells: Vec<Cell> = table.row(row).map(Cell::from).collect();
        if let Ok(index) = locations.rows.binary_search(&row) {
            let isoseis_core::internal::geo::LonLat { lon, lat } = locations.places[index];
            cells.extend([lon, lat].into_iter().take(place.len()).map(Cell::from));
            cells.extend(values.iter().map(|column| Cell::from(column[index])));
        }
        cells.resize(table.headers().len() + ours.len(), Cell::Empty);
        cells
    };
    Table {
        title: None,
        file: Some("locations.csv".into()),
        columns: headers.map(|header| (header, Text::default())).collect(),
        rows: (0..table.len()).map(row).collect(),
    }
}
