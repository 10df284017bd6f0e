//! Without scatter a hazard curve is a count: the rate of the ruptures whose medians lie above each level.

use super::exceedance::{HIGHEST, LOWEST, Terms};

/// In ln of the level.
const BIN: f64 = 1.0 / 4096.0;
/// A count has no slope of its own, so it is measured out to this share of the rate on each side.
const SIDE: f64 = 0.05;

/// Events a year, by their median.
pub struct Medians {
    rates: Vec<f64>,
    /// The first and the last bin that hold any.
    filled: (usize, usize),
    has_nan: bool,
}

impl Medians {
    pub fn new() -> Self {
        Self { rates: vec![0.0; ((HIGHEST - LOWEST) / BIN) as usize], filled: (usize::MAX, 0), has_nan: false }
    }

    pub fn clear(&mut self) {
        self.rates.get_mut(self.filled.0..=self.filled.1).unwrap_or_default().fill(0.0);
        (self.filled, self.has_nan) = ((usize::MAX, 0), false);
    }

    pub fn add(&mut self, Terms { rates, means, .. }: Terms, count: usize) {
        let last = self.rates.len() - 1;
        for (rate, mean) in rates[..count].iter().zip(means) {
            let bin = (((f64::from(*mean) - LOWEST) / BIN) as usize).min(last);
            self.rates[bin] += f64::from(*rate);
            self.filled = (self.filled.0.min(bin), self.filled.1.max(bin));
            self.has_nan |= mean.is_nan();
        }
    }

    /// The level that is exceeded so often, or else the rate of all.
    fn level(&self, target: f64) -> Result<f64, f64> {
        let mut sum = 0.0;
        let reached = (self.filled.0..=self.filled.1).rev().find(|bin| {
            sum += self.rates[*bin];
            sum >= target
        });
        reached.map(|bin| LOWEST + (bin as f64 + 0.5) * BIN).ok_or(sum)
    }

    /// The level, and the curve's slope on its flatter side.
    pub fn solve(&self, target: f64) -> (f64, f64) {
        match self.level(target) {
            _ if self.has_nan => (f64::NAN, target),
            Err(all) => (f64::NEG_INFINITY, (10.0 * (target - all)).min(target)),
            Ok(level) => {
                let away = |side: f64| (self.level(target * (1.0 + side)).unwrap_or(LOWEST) - level).abs();
                (level, SIDE * target / away(SIDE).max(away(-SIDE)).max(BIN))
            }
        }
    }
}
