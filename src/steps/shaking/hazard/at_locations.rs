//! Hazard at the user's locations: curves and uniform hazard spectra.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::psha::{HazardCurves, LevelSolver, Site};

use super::location::{LocationHazard, MOST_CHARTED, MOST_CURVES, MOST_DETAILED, Statistic, short};
use super::{Hazard, MOST_STRICT, charts, disaggregation, openquake};
use crate::grid::Sites;
use crate::loops::par_map;
use crate::messages::{Result, Text, text};
use crate::results::{Cell, StepResults, Table};
use crate::steps::step::Outcome;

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
    let spreads = hazard.spreads(&Sites { params: params.clone(), ..Sites::at(places.to_vec()) }, &[]);
    let solved = |(imt, levels): (&Imt, &Vec<f64>)| levels.iter().map(|&level| imt.on_model_scale(level)).collect();
    let ladders: Vec<Vec<f64>> = hazard.imts.iter().zip(&hazard.levels).map(solved).collect();
    let site = |index: usize| {
        let (name, place) = (locations.names[index].as_str(), places[index]);
        let solver = if places.len() <= MOST_STRICT { LevelSolver::strict } else { LevelSolver::new };
        let (site, mut solver) = (Site::new(place, &params, index), solver(&hazard.engine, &hazard.return_periods));
        let (mut curves, levels) = (HazardCurves::at(&hazard.engine, &site, &ladders), solver.levels(&site));
        let levels = hazard.statistic_levels(|target| levels[target], spreads.as_ref().map(|all| &all[index][..]));
        let targets = hazard.targets().count();
        let parts = (index < MOST_DETAILED).then(|| disaggregation::at(hazard, &mut solver, &site, &levels[..targets]));
        let statistic = |(rates, levels): (Vec<Vec<f64>>, &[f64])| Statistic {
            rates,
            levels: hazard.targets().zip(levels).map(|((imt, _), solved)| imt.level(*solved)).collect(),
        };
        let statistics =
            std::mem::take(&mut curves.statistics).into_iter().zip(levels.chunks(targets)).map(statistic).collect();
        let curves = (index < MOST_DETAILED).then_some(curves);
        (LocationHazard { number: index, name, place, statistics, curves }, parts.unwrap_or_default())
    };
    let (sites, parts): (Vec<_>, Vec<_>) =
        par_map((0..places.len()).filter(|&index| !params.vs30[index].is_nan()), site).into_iter().unzip();
    results.tables.extend(curve_tables(hazard, &sites));
    results.tables.extend(
        (!hazard.reporting.quantiles.is_empty()).then(|| quantile_tables(hazard, &sites)).into_iter().flatten(),
    );
    results.tables.extend(hazard.curves_by_model.then(|| model_table(hazard, &sites)));
    results.tables.extend(disaggregation::tables(hazard, &sites, &parts));
    for (site, parts) in sites.iter().zip(&parts).take(MOST_CHARTED) {
        results
            .charts
            .extend(charts::of(hazard, site, parts).into_iter().chain(disaggregation::charts(hazard, site, parts)));
    }
    results.charts.retain(|chart| chart.series.iter().any(|series| !series.points.is_empty()));
    results.append(openquake::results(hazard, outcome, &sites, &parts)?);
    Ok(results)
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
                site.mean()
                    .spectrum(hazard, years)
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

fn quantile_tables(hazard: &Hazard, sites: &[LocationHazard]) -> [Table; 2] {
    let (mut curves, mut spectra) = (Vec::new(), Vec::new());
    for site in sites {
        for (&quantile, own) in hazard.reporting.quantiles.iter().zip(&site.statistics[1..]) {
            for ((imt, levels), rates) in hazard.imts.iter().zip(&hazard.levels).zip(&own.rates) {
                let row = |(&level, &rate): (&f64, &f64)| {
                    site.row([quantile.into(), Cell::Name(imt.to_string()), level.into(), short(rate)])
                };
                curves.extend(levels.iter().zip(rates).map(row));
            }
            for &years in &hazard.return_periods {
                let row = |(period, g): (f64, f64)| {
                    site.row([quantile.into(), years.round().into(), period.into(), short(g)])
                };
                spectra.extend(own.spectrum(hazard, years).into_iter().map(row));
            }
        }
    }
    let head = ["name", "lon", "lat", "quantile"];
    [
        Table::file("curves_quantiles.csv", &[&head[..], &["measure", "level", "annual_rate"]].concat(), curves),
        Table::file("spectra_quantiles.csv", &[&head[..], &["return_period", "period", "sa"]].concat(), spectra),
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
