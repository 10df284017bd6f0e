//! Hazard at the user's locations: curves and uniform hazard spectra.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::psha::{Disaggregation, HazardCurves, LevelSolver, Site};

use super::location::{LocationHazard, MOST_CHARTED, MOST_CURVES, MOST_DETAILED, Statistic, short};
use super::{Hazard, MOST_STRICT, disaggregation, openquake};
use crate::grid::Sites;
use crate::loops::{par_map, sort_by};
use crate::messages::{Result, Text, text};
use crate::results::{Axis, Cell, Chart, Mark, Series, StepResults, Table};
use crate::steps::step::Outcome;

const CHARTED_SOURCES: usize = 6;

pub fn results(hazard: &Hazard, outcome: &Outcome) -> Result<StepResults> {
    let Some(locations) = outcome.locations else { return openquake::results(hazard, outcome, &[], &[]) };
    let mut results = StepResults::default();
    let places = &locations.places[..locations.places.len().min(MOST_CURVES)];
    let mut soils = outcome.sampler.vs30(places, locations.vs30.as_deref())?;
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
        let parts = (index < MOST_DETAILED).then(|| disaggregation::at(hazard, &mut solver, &site, &levels));
        let mean = Statistic {
            rates: ladders.iter().enumerate().map(|(imt, ladder)| curves.total(imt, ladder.len())).collect(),
            levels: hazard.targets().zip(levels).map(|((imt, _), solved)| imt.level(solved)).collect(),
        };
        let curves = (index < MOST_DETAILED).then_some(curves);
        (LocationHazard { number: index, name, place, site, statistics: vec![mean], curves }, parts.unwrap_or_default())
    };
    let (sites, parts): (Vec<_>, Vec<_>) =
        par_map((0..places.len()).filter(|&index| !params.vs30[index].is_nan()), site).into_iter().unzip();
    results.tables.extend(curve_tables(hazard, &sites));
    results.tables.extend(hazard.curves_by_model.then(|| model_table(hazard, &sites)));
    results.tables.extend(disaggregation::tables(hazard, &sites, &parts));
    for (site, parts) in sites.iter().zip(&parts).take(MOST_CHARTED) {
        results
            .charts
            .extend(curve_charts(hazard, site, parts).into_iter().chain(disaggregation::charts(hazard, site, parts)));
    }
    results.charts.retain(|chart| chart.series.iter().any(|series| !series.points.is_empty()));
    results.append(openquake::results(hazard, outcome, &sites, &parts)?);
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
    let own = hazard.targets().zip(&site.mean().levels).filter(|((_, own), _)| *own == years);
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
                    .zip(&site.mean().rates[index])
                    .map(|(&level, &rate)| site.row([imt.clone(), level.into(), short(rate)])),
            );
            let sources = site.curves.iter().flat_map(|curves| names.iter().zip(&curves.by_source));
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
    for (site, curves) in sites.iter().filter_map(|site| Some((site, site.curves.as_ref()?))) {
        for tree in hazard.regions.iter().map(|region| &region.logic_tree) {
            for (at, branch) in tree.branches.iter().enumerate() {
                let (model, rates) =
                    (branch.model.description().name.as_str(), curves.by_model.get(&(tree.name.clone(), at)));
                for (index, (imt, levels)) in hazard.imts.iter().zip(&hazard.levels).enumerate() {
                    let weight = branch.weights[index];
                    rows.extend(levels.iter().enumerate().filter(|_| weight > 0.0).map(|(at, &level)| {
                        let rate = short(rates.map_or(0.0, |rates| rates[index][at] / weight));
                        let imt = Cell::Name(imt.to_string());
                        site.row([tree.name.as_str().into(), model.into(), short(weight), imt, level.into(), rate])
                    }));
                }
            }
        }
    }
    let columns = ["name", "lon", "lat", "region", "model", "weight", "measure", "level", "annual_rate"];
    Table::file("curves_by_model.csv", &columns, rows)
}

fn curve_charts(hazard: &Hazard, site: &LocationHazard, parts: &[Disaggregation]) -> Vec<Chart> {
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
    let totals =
        alike.map(|(i, imt)| curve(Text::same(imt.to_string()), Mark::Line, i, i, &site.mean().rates[i])).collect();
    let unit = if first.is_logarithmic() { format!(" ({})", first.unit()) } else { String::new() };
    let mut charts = vec![chart(text!("{name}: hazard curves", "{name}: kurva bahaya"), first.unit().into(), totals)];
    charts[0].x.label = text!("Level{unit}", "Nilai{unit}");
    if let Some((curves, part)) = site.curves.as_ref().zip(parts.first()) {
        let (names, shares) = (hazard.engine.source_names(), &part.by_source);
        let mut order: Vec<usize> = (0..names.len()).collect();
        sort_by(&mut order, |&a, &b| shares[b].total_cmp(&shares[a]));
        let sources = order.into_iter().take(CHARTED_SOURCES).zip(1..);
        let sources = sources.map(|(source, colour)| {
            curve(Text::same(names[source]), Mark::Dashed, colour, 0, &curves.by_source[source][0])
        });
        let all = [curve(text!("All", "Semua"), Mark::Line, 0, 0, &site.mean().rates[0])].into_iter().chain(sources);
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
