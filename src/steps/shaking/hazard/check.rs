//! The error that a map really has, at a seeded sample of its cells.

use std::collections::BTreeSet;

use super::{Hazard, MOST_STRICT};
use crate::messages::{Result, Tally, text};
use crate::results::{Raster, StepResults};
use crate::steps::step::Outcome;

const SEED: u64 = 1968;
const LEAST_CELLS: usize = 2;
/// A strict sum takes about as long for each source as the map does for a cell. It may have this part of the time.
const PARTS_OF_TIME: u64 = 5;
/// What the manual promises.
const MOST_PERCENT: f64 = 1.0;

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

pub fn results(hazard: &Hazard, outcome: &Outcome) -> Result<StepResults> {
    let mut results = StepResults::default();
    let Some(rasters) = outcome.rasters.get(..hazard.targets().count()) else { return Ok(results) };
    let (centres, values): (Vec<_>, Vec<_>) =
        sample(outcome, rasters, hazard.engine.source_names().len().max(1))?.into_iter().unzip();
    let strict = outcome.sampler.at(&outcome.grid.crs.to_lonlat_all(centres), None, &mut Tally::default())?;
    let mut percents = Vec::new();
    for (layer, strict) in strict.iter().take(rasters.len()).enumerate() {
        let pairs = values.iter().zip(strict).map(|(own, strict)| [own[layer], *strict].map(f64::from));
        let off = |[own, strict]: [f64; 2]| if own == strict { 0.0 } else { 100.0 * (own / strict - 1.0).abs() };
        percents.extend(pairs.map(off).filter(|own| !own.is_nan()));
    }
    percents.sort_by(f64::total_cmp);
    let Some(&worst) = percents.last() else { return Ok(results) };
    let ([median, worst], cells) =
        ([percents[percents.len() / 2], worst.min(100.0)].map(|own| (own * 100.0).round() / 100.0), values.len());
    let error = serde_json::json!({ "cells": cells, "median_percent": median, "worst_percent": worst });
    results.fitted.insert("hazard_error".into(), error);
    let [tengah, terbesar] = [median, worst].map(|own| own.to_string().replace('.', ","));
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
    Ok(results)
}
