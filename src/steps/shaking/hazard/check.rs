//! The error that a map really has, at a seeded sample of its cells.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Hazard, MOST_STRICT};
use crate::grid::Column;
use crate::messages::{Result, Tally, text};
use crate::results::{Raster, StepResults};
use crate::steps::step::Outcome;

const SEED: u64 = 1968;
const LEAST_CELLS: usize = 2;
/// A strict sum takes about as long for each source as the map does for a cell. It may have this part of the time.
const PARTS_OF_TIME: u64 = 5;
/// What the manual promises.
const MOST_PERCENT: f64 = 1.0;
const MOST_OF_QUANTILES: f64 = 4.0;

/// A cell's centre, in the grid's CRS, and its value in each raster.
type Cell = ((f64, f64), Vec<f32>);

/// Of the cells that have a value. Their number grows more slowly than the map, so their share of the time falls.
fn sample(outcome: &Outcome, rasters: &[Raster], sources: usize) -> Result<Vec<Cell>> {
    let (cells, mut random) = (rasters[0].statistics.count, fastrand::Rng::with_seed(SEED));
    let count = ((cells.isqrt() / 25).max(4).min(cells / PARTS_OF_TIME / sources as u64) as usize)
        .clamp(LEAST_CELLS, MOST_STRICT);
    let ranks: BTreeSet<u64> = (0..count).filter(|_| cells > 0).map(|_| random.u64(..cells)).collect();
    let (mut sample, mut rank) = (Vec::new(), 0);
    for tile in outcome.grid.tiles() {
        let filled: Vec<usize> =
            rasters[0].read(tile)?.into_iter().enumerate().filter(|own| !own.1.is_nan()).map(|own| own.0).collect();
        for own in ranks.range(rank..rank + filled.len() as u64) {
            let at = filled[(own - rank) as usize];
            let values = rasters.iter().map(|raster| Ok(raster.read(tile)?[at])).collect::<Result<_>>()?;
            sample.push((outcome.grid.centre(tile.column + at % tile.width, tile.row + at / tile.width), values));
        }
        rank += filled.len() as u64;
    }
    Ok(sample)
}

/// The median and the greatest per cent by which these layers differ.
fn errors(layers: Range<usize>, values: &[Vec<f32>], strict: &[Column]) -> Option<[f64; 2]> {
    let mut percents = Vec::new();
    for layer in layers {
        let pairs = values.iter().zip(&strict[layer]).map(|(own, strict)| [own[layer], *strict].map(f64::from));
        let off = |[own, strict]: [f64; 2]| if own == strict { 0.0 } else { 100.0 * (own / strict - 1.0).abs() };
        percents.extend(pairs.map(off).filter(|own| !own.is_nan()));
    }
    percents.sort_by(f64::total_cmp);
    let worst = percents.last()?.min(100.0);
    Some([percents[percents.len() / 2], worst].map(|own| (own * 100.0).round() / 100.0))
}

pub fn results(hazard: &Hazard, outcome: &Outcome) -> Result<StepResults> {
    let (mut results, targets) = (StepResults::default(), hazard.targets().count());
    let first = targets * (1 + hazard.maps.len());
    let quantiles = first..first + targets * hazard.reporting.quantiles.len();
    let Some(rasters) = outcome.rasters.get(..quantiles.end) else { return Ok(results) };
    let (centres, values): (Vec<_>, Vec<_>) =
        sample(outcome, rasters, hazard.engine.source_names().len().max(1))?.into_iter().unzip();
    let strict = outcome.sampler.at(&outcome.grid.crs.to_lonlat_all(centres), None, &mut Tally::default())?;
    let (cells, comma) = (values.len(), |own: f64| own.to_string().replace('.', ","));
    let record = |[median, worst]: [f64; 2]| serde_json::json!({ "cells": cells, "median_percent": median, "worst_percent": worst });
    let Some([median, worst]) = errors(0..targets, &values, &strict) else { return Ok(results) };
    results.fitted.insert("hazard_error".into(), record([median, worst]));
    let (tengah, terbesar) = (comma(median), comma(worst));
    results.method.push(text!(
        "As a check, {cells} cells were drawn at random and summed again, far more finely and with no tables or interpolation. The maps differ from those sums by {median} % in the median, and by {worst} % at most.",
        "Sebagai pemeriksaan, {cells} sel dipilih acak dan dijumlahkan ulang, jauh lebih halus dan tanpa tabel maupun interpolasi. Selisih peta terhadap hasil itu {tengah} % pada median, dan paling besar {terbesar} %.",
    ));
    if worst > MOST_PERCENT {
        results.warnings.warn(text!(
            "a checked cell of the hazard map is {worst} % from a much finer sum; `exact = true` under [hazard] takes no shortcuts",
            "satu sel peta bahaya yang diperiksa berselisih {terbesar} % dari penjumlahan yang jauh lebih halus; `exact = true` pada [hazard] tidak memakai jalan pintas",
        ));
    }
    let Some([median, worst]) = errors(quantiles, &values, &strict) else { return Ok(results) };
    results.fitted.insert("quantile_error".into(), record([median, worst]));
    let (tengah, terbesar) = (comma(median), comma(worst));
    results.method.push(text!(
        "The maps of quantiles differ from them by {median} % in the median, and by {worst} % at most.",
        "Selisih peta kuantil terhadapnya {tengah} % pada median, dan paling besar {terbesar} %.",
    ));
    if worst > MOST_OF_QUANTILES {
        results.warnings.warn(text!(
            "a checked cell of a quantile's map is {worst} % from a much finer sum; `exact = true` under [hazard] takes no shortcuts",
            "satu sel peta kuantil yang diperiksa berselisih {terbesar} % dari penjumlahan yang jauh lebih halus; `exact = true` pada [hazard] tidak memakai jalan pintas",
        ));
    }
    Ok(results)
}
