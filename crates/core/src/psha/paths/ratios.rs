//! Quantiles of few paths, from each path's rates over the mean's.
//!
//! A quantile jumps where two paths of unlike weight change places, so its map cannot be interpolated. These ratios
//! are smooth. They can be, and the quantile is then taken at each cell. They are kept at the ladder's own rungs, so
//! that paths which differ little or not at all stay in the order that a sum at the cell would give them.

use super::far::MOST_PATHS;
use super::solver::{FLAT, crossing, rungs};
use crate::psha::engine::HazardEngine;
use crate::psha::ladder::Window;
use crate::psha::logic_tree::{PathCurves, Paths, Statistics, quantile};
use crate::psha::refinement::Goal;

/// In ln of the level: how far below and above the means the quantiles are looked for.
const ROOM: [f64; 2] = [0.6, 0.3];
/// This share of the rarest rate is added to every rate, so that the ratios stay smooth where a curve ends.
const FLOOR: f64 = 0.1;
/// ln of a ratio is scaled by this, which makes it like ln of a level. The mean's own errors cancel, and it is scaled
/// by far less. The number of ties is only carried along.
const SCALES: [f64; 3] = [0.4, 0.04, 1e-6];

/// A site's numbers are a row for each rung: the mean rate; over it the mean statistic and each path; and the number
/// of ties among the paths, which stays whole only between nodes that agree on it.
pub struct Ratios<'a> {
    engine: &'a HazardEngine,
    pub(super) paths: &'a Paths,
    return_periods: &'a [f64],
    pub(super) window: Window,
    levels: Vec<Vec<f64>>,
    floor: f64,
}

impl<'a> Ratios<'a> {
    /// For sites whose mean rates have these levels. None where no quantile jumps by much, or the curves may be
    /// staircases.
    pub fn new(engine: &'a HazardEngine, return_periods: &'a [f64], means: &[Vec<f32>]) -> Option<Self> {
        let paths = engine.paths.as_ref().filter(|paths| paths.count() <= MOST_PATHS)?;
        let are_unlike = paths.weights.iter().any(|own| own.iter().any(|weight| (weight - own[0]).abs() > 1e-3));
        if !are_unlike || !engine.merges() || engine.statistics.quantiles.is_empty() {
            return None;
        }
        let mut goals = Vec::new();
        for target in 0..engine.imts.len() * return_periods.len() {
            let levels = || means.iter().map(|own| f64::from(own[target])).filter(|level| level.is_finite());
            let ends = [levels().reduce(f64::min)?, levels().reduce(f64::max)?];
            goals.extend(ends.map(|level| Goal { imt: target / return_periods.len(), level, slope: 0.0 }));
        }
        let window = Window::whole(&engine.imts).round(&engine.imts, &goals, ROOM[0], ROOM[1]);
        let floor = FLOOR / return_periods.iter().copied().fold(0.0, f64::max);
        Some(Self { engine, paths, return_periods, levels: rungs(&engine.imts, &window), window, floor })
    }

    fn row_length(&self) -> usize {
        3 + self.paths.count()
    }

    /// Of a site's numbers.
    pub fn count(&self) -> usize {
        self.window.places().count() * self.row_length()
    }

    /// `curves` have its window.
    pub(super) fn numbers(&self, curves: &mut PathCurves) -> Vec<f64> {
        let (mut numbers, wanted) = (Vec::new(), Statistics { quantiles: Vec::new(), ..self.engine.statistics });
        for (imt, rung) in self.levels.iter().enumerate().flat_map(|(imt, own)| (0..own.len()).map(move |at| (imt, at)))
        {
            let means = curves.at(imt, rung, &wanted);
            let of_paths = (0..self.paths.count()).map(|path| curves.of_path(path, imt, rung));
            let over = |rate: f64| SCALES[0] * ((rate + self.floor) / (means[0] + self.floor)).ln();
            numbers.push(SCALES[1] * (means[0] + self.floor).ln());
            numbers.extend([means[1]].into_iter().chain(of_paths).map(over));
            numbers.push(SCALES[2] * curves.ties(numbers.len() / self.row_length()) as f64);
        }
        numbers
    }

    /// For each measure and return period, each statistic's offset from its level in `means`, those of the mean rates.
    /// `numbers` have been multiplied by `scale`. None where a level lies beyond them, or its curve is nearly flat.
    pub fn offsets(&self, means: &[f32], mut numbers: &[f32], scale: f64) -> Option<Vec<f64>> {
        let (wanted, length) = (&self.engine.statistics, self.row_length());
        let (mut offsets, mut order) = (Vec::with_capacity(means.len() * wanted.count()), Vec::with_capacity(length));
        let mut is_sure = true;
        for ((levels, weights), means) in
            self.levels.iter().zip(&self.paths.weights).zip(means.chunks(self.return_periods.len()))
        {
            let rows = numbers.split_off(..levels.len() * length)?;
            let rate = |rung: usize, ratio: f32| {
                let ln = f64::from(rows[rung * length]) / SCALES[1] + f64::from(ratio) / SCALES[0];
                ((ln / scale).exp() - self.floor).max(0.0)
            };
            order.clear();
            order.extend((0..weights.len()).filter(|path| weights[*path] > 0.0).map(|path| (0.0, path)));
            for (&mean, &years) in means.iter().zip(self.return_periods) {
                let (mean, mut start) =
                    (f64::from(mean), levels.partition_point(|level| *level < f64::from(mean)).max(1) - 1);
                let (level, fall) = crossing(levels, &mut start, |rung| rate(rung, 0.0) * years);
                // The cell's own mean is known, and corrects what the nodes miss of a peak.
                let years = (fall > FLAT).then_some(years * (fall * (mean - level)).exp())?;
                let of_mean = |rung: usize| rate(rung, rows[rung * length + 1]) * years;
                offsets.push(crossing(levels, &mut start, of_mean).0 - mean);
                for &share in &wanted.quantiles {
                    let curve = |rung: usize| {
                        let ties = f64::from(rows[(rung + 1) * length - 1]) / (SCALES[2] * scale);
                        is_sure &= (ties - ties.round()).abs() < 1e-4;
                        order.iter_mut().for_each(|own| own.0 = rows[rung * length + 2 + own.1]);
                        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
                        let (weight, rate) = (|at: usize| weights[order[at].1], |at: usize| rate(rung, order[at].0));
                        quantile(share, order.len(), weight, rate, wanted.chances_in_years) * years
                    };
                    offsets.push(crossing(levels, &mut start, curve).0 - mean);
                }
            }
        }
        (is_sure && offsets.iter().all(|own| own.is_finite())).then_some(offsets)
    }
}
