//! Hazard at the user's locations: curves, uniform hazard spectra and disaggregation.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::psha::{
    DISTANCE_BIN_KM, Disaggregation, EPSILON_EDGES, HazardCurves, LevelSolver, MAGNITUDE_BIN, Site,
};

use super::{Hazard, MOST_STRICT};
use crate::grid::Sites;
use crate::input::locations::Locations;
use crate::loops::{par_map, sort_by};
use crate::messages::{Result, Text, significant, text};
use crate::results::{Axis, Cell, Chart, Mark, Sampler, Series, StepResults, Table};

/// Tables grow with locations times levels times sources, so long lists get less.
const MOST_CURVES: usize = 10_000;
const MOST_DETAILED: usize = 100;
const MOST_CHARTED: usize = 4;
const CHARTED_SOURCES: usize = 6;

struct LocationHazard<'a> {
    name: &'a str,
    /// Its name, longitude and latitude, which start each of its rows.
    head: [Cell; 3],
    /// For each measure.
    totals: Vec<Vec<f64>>,
    /// For each measure, for each return period.
    levels: Vec<f64>,
    details: Option<(HazardCurves, Vec<Disaggregation>)>,
}

impl LocationHazard<'_> {
    fn row<const N: usize>(&self, rest: [Cell; N]) -> Vec<Cell> {
        self.head.iter().cloned().chain(rest).collect()
    }
}

fn short(number: f64) -> Cell {
    (number as f32).into()
}

pub fn results(hazard: &Hazard, locations: &Locations, sampler: &dyn Sampler) -> Result<StepResults> {
    let mut results = StepResults::default();
    let places = &locations.places[..locations.places.len().min(MOST_CURVES)];
    let mut soils = sampler.vs30(places, locations.vs30.as_deref())?;
    if soils.len() > 1 {
        results.warnings.warn(text!(
            "curves, spectra and disaggregation are for the first Vs30 of the list",
            "kurva, spektrum dan deagregasi dihitung untuk Vs30 pertama dalam daftar",
        ));
    }
    for (most, what) in [
        (MOST_CURVES, text!("curves and spectra", "kurva dan spektrum")),
        (MOST_DETAILED, text!("curves by source and disaggregation", "kurva per sumber dan deagregasi")),
    ] {
        if locations.places.len() > most {
            let Text { en, id } = what;
            results.warnings.remark(text!(
                "{en} are given for the first {most} locations",
                "{id} diberikan untuk {most} lokasi pertama"
            ));
        }
    }
    let params = hazard.site_model.site_params(&Sites::at(places.to_vec()), soils.swap_remove(0));
    let solved = |(imt, levels): (&Imt, &Vec<f64>)| levels.iter().map(|&level| imt.on_model_scale(level)).collect();
    let ladders: Vec<Vec<f64>> = hazard.imts.iter().zip(&hazard.levels).map(solved).collect();
    let site = |index: usize| {
        let (name, place) = (locations.names[index].as_str(), places[index]);
        let solver = if places.len() <= MOST_STRICT { LevelSolver::strict } else { LevelSolver::new };
        let (site, mut solver) = (Site::new(place, &params, index), solver(&hazard.engine, &hazard.return_periods));
        let (curves, levels) = (HazardCurves::at(&hazard.engine, &site, &ladders), solver.levels(&site));
        LocationHazard {
            name,
            head: [name.into(), place.lon.into(), place.lat.into()],
            totals: ladders.iter().enumerate().map(|(imt, ladder)| curves.total(imt, ladder.len())).collect(),
            details: (index < MOST_DETAILED).then(|| (curves, solver.disaggregate(&site, &levels, true))),
            levels: hazard.targets().zip(levels).map(|((imt, _), solved)| imt.level(solved)).collect(),
        }
    };
    let sites: Vec<LocationHazard> = par_map((0..places.len()).filter(|&index| !params.vs30[index].is_nan()), site);
    results.tables.extend(curve_tables(hazard, &sites));
    results.tables.extend(hazard.curves_by_model.then(|| model_table(hazard, &sites)));
    results.tables.extend(disaggregation_tables(hazard, &sites));
    for site in sites.iter().take(MOST_CHARTED) {
        results.charts.extend(curve_charts(hazard, site).into_iter().chain(disaggregation_charts(hazard, site)));
    }
    results.charts.retain(|chart| chart.series.iter().any(|series| !series.points.is_empty()));
    Ok(results)
}

/// PGA stands at a period of zero.
fn period(imt: Imt) -> Option<f64> {
    match imt {
        Imt::Pga => Some(0.0),
        Imt::Sa(period) => Some(period),
        _ => None,
    }
}

/// Periods, rising, with their levels.
fn spectrum(hazard: &Hazard, site: &LocationHazard, years: f64) -> Vec<(f64, f64)> {
    let own = hazard.targets().zip(&site.levels).filter(|((_, own), _)| *own == years);
    let mut points: Vec<(f64, f64)> = own.filter_map(|((imt, _), &level)| Some((period(imt)?, level))).collect();
    sort_by(&mut points, |a, b| a.0.total_cmp(&b.0));
    points
}

fn curve_tables(hazard: &Hazard, sites: &[LocationHazard]) -> [Table; 3] {
    let (mut totals, mut by_source, mut spectra, names) =
        (Vec::new(), Vec::new(), Vec::new(), hazard.engine.source_names());
    for site in sites {
        for (index, (imt, levels)) in hazard.imts.iter().zip(&hazard.levels).enumerate() {
            let imt = Cell::Name(imt.to_string());
            totals.extend(
                levels
                    .iter()
                    .zip(&site.totals[index])
                    .map(|(&level, &rate)| site.row([imt.clone(), level.into(), short(rate)])),
            );
            let sources = site.details.iter().flat_map(|(curves, _)| names.iter().zip(&curves.by_source));
            for (&name, curve) in sources.filter(|(_, curve)| curve[index][0] > 0.0) {
                let row =
                    |(&level, &rate): (&f64, &f64)| site.row([name.into(), imt.clone(), level.into(), short(rate)]);
                by_source.extend(levels.iter().zip(&curve[index]).map(row));
            }
        }
        for &years in &hazard.return_periods {
            spectra.extend(
                spectrum(hazard, site, years)
                    .into_iter()
                    .map(|(period, g)| site.row([years.round().into(), period.into(), short(g)])),
            );
        }
    }
    [
        Table::file("curves.csv", &["name", "lon", "lat", "measure", "level", "annual_rate"], totals),
        Table::file(
            "curves_by_source.csv",
            &["name", "lon", "lat", "source", "measure", "level", "annual_rate"],
            by_source,
        ),
        Table::file("spectra.csv", &["name", "lon", "lat", "return_period", "period", "sa"], spectra),
    ]
}

/// Each model's own curve, as if it had all the weight.
fn model_table(hazard: &Hazard, sites: &[LocationHazard]) -> Table {
    let mut rows = Vec::new();
    for (site, (curves, _)) in sites.iter().filter_map(|site| Some((site, site.details.as_ref()?))) {
        for tree in hazard.regions.iter().map(|region| &region.logic_tree) {
            for (at, branch) in tree.branches.iter().enumerate().filter(|(_, branch)| branch.weight > 0.0) {
                let (model, rates) =
                    (branch.model.description().name.as_str(), curves.by_model.get(&(tree.name.clone(), at)));
                for (index, (imt, levels)) in hazard.imts.iter().zip(&hazard.levels).enumerate() {
                    rows.extend(levels.iter().enumerate().map(|(at, &level)| {
                        let rate = short(rates.map_or(0.0, |rates| rates[index][at] / branch.weight));
                        let imt = Cell::Name(imt.to_string());
                        site.row([
                            tree.name.as_str().into(),
                            model.into(),
                            short(branch.weight),
                            imt,
                            level.into(),
                            rate,
                        ])
                    }));
                }
            }
        }
    }
    let columns = ["name", "lon", "lat", "region", "model", "weight", "measure", "level", "annual_rate"];
    Table::file("curves_by_model.csv", &columns, rows)
}

fn disaggregation_tables(hazard: &Hazard, sites: &[LocationHazard]) -> [Table; 3] {
    let (mut bins, mut means, mut shown, names) = (Vec::new(), Vec::new(), Vec::new(), hazard.engine.source_names());
    for (number, site) in sites.iter().enumerate() {
        let parts = site.details.iter().flat_map(|(_, parts)| parts).zip(hazard.targets()).zip(&site.levels);
        for ((part, (imt, years)), &level) in parts {
            let target = [Cell::Name(imt.to_string()), years.round().into(), short(level)];
            for (&[mag, km, epsilon], rate) in &part.bins {
                let edge = |index: usize| EPSILON_EDGES.get(index).copied();
                let mut row = site.row(target.clone());
                row.extend([mag, mag + 1].map(|bin| Cell::from(bin as f64 * MAGNITUDE_BIN)));
                row.extend([km, km + 1].map(|bin| Cell::from(bin as f64 * DISTANCE_BIN_KM)));
                row.extend([
                    edge(epsilon.wrapping_sub(1)).into(),
                    edge(epsilon).into(),
                    short(100.0 * rate / part.rate),
                ]);
                bins.push(row);
            }
            let dominant = part.dominant_source();
            let mut row = site.row(target);
            row.extend(part.means().map(short));
            row.extend([
                dominant.map(|source| names[source]).into(),
                dominant.map(|s| short(100.0 * part.by_source[s] / part.rate)).into(),
            ]);
            shown.extend((number < 3 * MOST_CHARTED).then(|| [&row[..1], &row[3..]].concat()));
            means.push(row);
        }
    }
    let head = ["name", "lon", "lat", "measure", "return_period", "level"];
    let edges =
        ["magnitude_from", "magnitude_to", "distance_from", "distance_to", "epsilon_from", "epsilon_to", "percent"];
    let summary = ["mean_magnitude", "mean_distance", "mean_epsilon", "dominant_source", "source_percent"];
    let headings = [
        text!("Location", "Lokasi"),
        text!("Measure", "Ukuran"),
        text!("Return period (years)", "Periode ulang (tahun)"),
        text!("Level", "Nilai"),
        text!("Mean Mw", "Mw rata-rata"),
        text!("Mean distance (km)", "Jarak rata-rata (km)"),
        text!("Mean epsilon", "Epsilon rata-rata"),
        text!("Dominant source", "Sumber dominan"),
        text!("Its share (%)", "Andilnya (%)"),
    ];
    let keys = head[..1].iter().chain(&head[3..]).chain(&summary).map(|key| key.to_string());
    [
        Table::file("disaggregation.csv", &[&head[..], &edges].concat(), bins),
        Table::file("disaggregation_means.csv", &[&head[..], &summary].concat(), means),
        Table {
            title: Some(text!("Disaggregation", "Deagregasi")),
            file: None,
            columns: keys.zip(headings).collect(),
            rows: shown,
        },
    ]
}

fn curve_charts(hazard: &Hazard, site: &LocationHazard) -> Vec<Chart> {
    let (name, first) = (site.name, hazard.imts[0]);
    let rarest = 0.01 / hazard.return_periods[hazard.return_periods.len() - 1];
    let curve = |label: Text, mark, colour, imt: usize, rates: &[f64]| {
        let points = hazard.levels[imt].iter().copied().zip(rates.iter().copied());
        Series { label, mark, colour, points: points.filter(|(_, rate)| *rate > rarest).collect() }
    };
    let chart = |title, label: String, series| Chart {
        title,
        x: Axis { label: Text::same(label), logarithmic: first.is_logarithmic() },
        y: Axis::logarithmic(text!("Exceedances a year", "Terlampaui per tahun")),
        series,
    };
    let alike = hazard.imts.iter().enumerate().filter(|(_, imt)| imt.unit() == first.unit());
    let totals = alike.map(|(i, imt)| curve(Text::same(imt.to_string()), Mark::Line, i, i, &site.totals[i])).collect();
    let unit = if first.is_logarithmic() { format!(" ({})", first.unit()) } else { String::new() };
    let mut charts = vec![chart(text!("{name}: hazard curves", "{name}: kurva bahaya"), first.unit().into(), totals)];
    charts[0].x.label = text!("Level{unit}", "Nilai{unit}");
    if let Some((curves, parts)) = &site.details {
        let (names, shares) = (hazard.engine.source_names(), &parts[0].by_source);
        let mut order: Vec<usize> = (0..names.len()).collect();
        sort_by(&mut order, |&a, &b| shares[b].total_cmp(&shares[a]));
        let sources = order.into_iter().take(CHARTED_SOURCES).zip(1..);
        let sources = sources.map(|(source, colour)| {
            curve(Text::same(names[source]), Mark::Dashed, colour, 0, &curves.by_source[source][0])
        });
        let all = [curve(text!("All", "Semua"), Mark::Line, 0, 0, &site.totals[0])].into_iter().chain(sources);
        let series = all.filter(|series| !series.points.is_empty()).collect();
        charts.push(chart(
            text!("{name}: {first} by source", "{name}: {first} per sumber"),
            format!("{first}{unit}"),
            series,
        ));
    }
    let spectra = hazard.return_periods.iter().enumerate().flat_map(|(colour, &years)| {
        let (points, years) = (spectrum(hazard, site, years), years.round());
        let dots = Series { label: Text::default(), mark: Mark::Points, colour, points: points.clone() };
        [Series { label: text!("{years} years", "{years} tahun"), mark: Mark::Line, colour, points }, dots]
    });
    charts.push(Chart {
        title: text!("{name}: uniform hazard spectra", "{name}: spektrum bahaya seragam"),
        x: Axis::linear(text!("Period (s)", "Periode (detik)")),
        y: Axis::linear(Text::same("SA (g)")),
        series: (spectra.filter(|series| series.points.len() > 1))
            .chain([Series::key(text!("computed period", "periode yang dihitung"), Mark::Points)])
            .collect(),
    });
    charts
}

/// For the first measure at the longest return period: by magnitude and by distance, stacked by epsilon.
fn disaggregation_charts(hazard: &Hazard, site: &LocationHazard) -> Vec<Chart> {
    let Some(part) = site.details.as_ref().map(|(_, parts)| &parts[hazard.return_periods.len() - 1]) else {
        return Vec::new();
    };
    let (name, imt, years) =
        (site.name, hazard.imts[0], significant(hazard.return_periods[hazard.return_periods.len() - 1].round(), 9));
    let stack = |axis: usize, width: f64, epsilon: usize| {
        let mut shares = std::collections::BTreeMap::<usize, f64>::new();
        for (bin, rate) in part.bins.iter().filter(|(bin, _)| bin[2] == epsilon) {
            *shares.entry(bin[axis]).or_default() += 100.0 * rate / part.rate;
        }
        let label = match (EPSILON_EDGES.get(epsilon.wrapping_sub(1)), EPSILON_EDGES.get(epsilon)) {
            (Some(from), Some(to)) => format!("{from} ≤ ε < {to}"),
            (Some(from), None) => format!("ε ≥ {from}"),
            _ => format!("ε < {}", EPSILON_EDGES[0]),
        };
        let points = shares
            .into_iter()
            .filter(|(_, share)| *share > 0.05)
            .map(|(bin, share)| ((bin as f64 + 0.5) * width, share));
        Series { label: Text::same(label), mark: Mark::Bars(0.9 * width), colour: epsilon, points: points.collect() }
    };
    let axes = [
        (MAGNITUDE_BIN, text!("Magnitude (Mw)", "Magnitudo (Mw)")),
        (DISTANCE_BIN_KM, text!("Distance (km)", "Jarak (km)")),
    ];
    let chart = |(axis, (width, label)): (usize, (f64, Text))| Chart {
        title: text!("{name}: disaggregation of {imt} at {years} years", "{name}: deagregasi {imt} pada {years} tahun"),
        x: Axis::linear(label),
        y: Axis::linear(text!("Share of the hazard (%)", "Andil terhadap bahaya (%)")),
        series: (0..=EPSILON_EDGES.len())
            .map(|epsilon| stack(axis, width, epsilon))
            .filter(|s| !s.points.is_empty())
            .collect(),
    };
    axes.into_iter().enumerate().map(chart).collect()
}
