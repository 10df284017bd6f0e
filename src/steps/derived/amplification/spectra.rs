//! The design spectrum at the job's locations, and the values that it is drawn from.

use isoseis_core::internal::site::codes::{BuildingCode, design_spectrum};

use crate::grid::Column;
use crate::messages::{Result, Tally, Text, text};
use crate::results::{Axis, Cell, Chart, Kind, Layer, Mark, Series, StepResults, Table};
use crate::steps::step::Outcome;

const MOST_CHARTED: usize = 8;

pub fn spectra(code: BuildingCode, outcome: &Outcome, results: &mut StepResults) -> Result<()> {
    let index = |name: &str| outcome.rasters.iter().position(|raster| raster.layer.name == name);
    let (Some(locations), Some(sds), Some(sd1)) = (outcome.locations, index("sds"), index("sd1")) else {
        return Ok(());
    };
    let values = outcome.sampler.at(&locations.places, locations.vs30.as_deref(), &mut Tally::default())?;
    let (mut rows, mut series) = (Vec::new(), Vec::new());
    for (at, (name, place)) in locations.names.iter().zip(&locations.places).enumerate() {
        let (sds, sd1) = (f64::from(values[sds][at]), f64::from(values[sd1][at]));
        if sds > 0.0 && sd1 > 0.0 {
            let falling = (1..=40).map(|tenths| f64::from(tenths) / 10.0).filter(|&period| period > sd1 / sds);
            let periods = [0.0, 0.2 * sd1 / sds, sd1 / sds].into_iter().chain(falling);
            let points: Vec<_> = periods.map(|period| (period, design_spectrum(sds, sd1, period))).collect();
            let row = |&(period, g): &(f64, f64)| {
                vec![
                    name.as_str().into(),
                    place.lon.into(),
                    place.lat.into(),
                    (period as f32).into(),
                    (g as f32).into(),
                ]
            };
            rows.extend(points.iter().map(row));
            series.extend((at < MOST_CHARTED).then(|| Series {
                label: Text::same(name),
                mark: Mark::Line,
                colour: at,
                points,
            }));
        }
    }
    results.tables.extend(design_values(code, outcome, &values));
    results.tables.push(Table::file("design_spectra.csv", &["name", "lon", "lat", "period", "sa"], rows));
    let code = code.title();
    results.charts.extend((!series.is_empty()).then(|| Chart {
        title: text!("Design spectrum by {code}", "Spektrum desain menurut {code}"),
        x: Axis::linear(text!("Period (s)", "Periode (detik)")),
        y: Axis::linear(Text::same("SA (g)")),
        series,
    }));
    Ok(())
}

/// None unless they are risk-targeted.
fn design_values(code: BuildingCode, outcome: &Outcome, values: &[Column]) -> Option<Table> {
    let layers = [
        Layer::SITE_CLASS,
        "ss",
        "s1",
        "crs",
        "cr1",
        "fa",
        "fv",
        "sds",
        "sd1",
        Layer::DESIGN_CATEGORY,
        Layer::NEAR_FAULT,
    ];
    let index = |name: &str| outcome.rasters.iter().position(|raster| raster.layer.name == name);
    let (indices, locations) = (layers.into_iter().map(index).collect::<Option<Vec<usize>>>()?, outcome.locations?);
    let row = |(at, name): (usize, &String)| {
        let cell = |index: &usize| match (&outcome.rasters[*index].layer.kind, values[*index][at]) {
            (Kind::Categories(all), value) => {
                all.iter().find(|own| own.0 as f32 == value).map(|own| own.1.clone()).into()
            }
            (_, value) => Cell::from(value),
        };
        let [sds, sd1] = [7, 8].map(|own| values[indices[own]][at]);
        let mut row: Vec<Cell> = [name.as_str().into()].into_iter().chain(indices.iter().map(cell)).collect();
        row.splice(10..10, [0.2 * sd1 / sds, sd1 / sds].map(Cell::from));
        row
    };
    let symbols = ["Ss", "S1", "CRS", "CR1", "Fa", "Fv", "SDS", "SD1", "T0", "Ts"]
        .map(|own| (own.to_lowercase(), Text::same(own)));
    let first =
        [("name".into(), text!("Place", "Tempat")), (Layer::SITE_CLASS.into(), text!("Site class", "Kelas situs"))];
    let last = [
        (layers[9].into(), text!("Design category", "Kategori desain")),
        (layers[10].into(), text!("Near a fault", "Dekat sesar")),
    ];
    let code = code.title();
    Some(Table {
        title: Some(text!(
            "Design values by {code}, not the legal ones",
            "Nilai desain menurut {code}, bukan nilai resmi"
        )),
        file: Some("design_values.csv".into()),
        columns: first.into_iter().chain(symbols).chain(last).collect(),
        rows: locations.names.iter().enumerate().map(row).collect(),
    })
}
