//! The leave-one-out error, and the power that makes it least.

use super::Idw;
use super::weights::along_ground;
use crate::interpolation::scatter::Point;
use crate::interpolation::validation::{LeaveOneOut, MOST_TESTED};
use crate::simd::Plain;
use crate::tasks::par_map;

/// The powers tried, in tenths.
const POWERS: std::ops::RangeInclusive<u32> = 5..=80;

/// A point's value, and for each neighbour the log of its distance over the nearest one's, and its value.
struct Trial(f64, Vec<(f64, f64)>);

impl Idw {
    /// `None` if no point has another within the radius.
    pub fn leave_one_out(&self) -> Option<LeaveOneOut> {
        errors(&self.trials(), self.power)
    }

    pub(super) fn best_power(&self) -> Option<f64> {
        let trials = self.trials();
        let score = |tenths: u32| Some((errors(&trials, f64::from(tenths) / 10.0)?.rmse, f64::from(tenths) / 10.0));
        let scores: Vec<(f64, f64)> = par_map(POWERS, score).into_iter().flatten().collect();
        let least = scores.iter().map(|(rmse, _)| *rmse).fold(f64::INFINITY, f64::min);
        // Where the points do not tell powers apart, keep to the usual one.
        let best = scores.iter().filter(|(rmse, _)| *rmse <= least * (1.0 + 1e-12) + 1e-300).map(|(_, power)| *power);
        best.min_by(|a, b| (a - 2.0).abs().total_cmp(&(b - 2.0).abs()))
    }

    fn trials(&self) -> Vec<Trial> {
        par_map(self.scatter.sample(MOST_TESTED), |point| self.trial(point)).into_iter().flatten().collect()
    }

    fn trial(&self, point: &Point) -> Option<Trial> {
        let others = self.scatter.others(point, self.search);
        let ln_km = |square: f64| along_ground(Plain(square.max(1e-12))).0.ln() / 2.0;
        let nearest = ln_km(others.first()?.1);
        Some(Trial(point.data, others.iter().map(|(other, square)| (ln_km(*square) - nearest, other.data)).collect()))
    }
}

fn errors(trials: &[Trial], power: f64) -> Option<LeaveOneOut> {
    let predict = |Trial(own, others): &Trial| {
        let weighted = others.iter().map(|(ln_distance, value)| ((-power * ln_distance).exp(), value - own));
        let (weights, sum) =
            weighted.fold((0.0, 0.0), |(all, sum), (weight, miss)| (all + weight, sum + weight * miss));
        (*own, own + sum / weights)
    };
    LeaveOneOut::of(trials.iter().map(predict).collect())
}
