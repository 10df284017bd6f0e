//! Any hazard curve as terms that a sink can add up: a narrow step between each two of many close levels.

use crate::psha::exceedance::{HIGHEST, LOWEST, Terms, Truncation};
use crate::simd::Plain;

/// Between two levels, in ln: at most, at least, and as a share of how far a rupture's scatter reaches.
const WIDEST: f64 = 0.04;
const NARROWEST: f64 = 0.002;
const OF_SCATTER: f64 = 1.0 / 24.0;
/// Steps with this sigma, in gaps between levels, join up without a ripple. If they are truncated so soon that their
/// standard deviation would fall below the second number, they are wider.
const SIGMA: f64 = 0.56;
const LEAST_DEVIATION: f64 = 0.3;
/// A step that is a smaller share of the whole curve joins the next.
const SLIGHT: f64 = 2e-4;

/// The form that truncation gives a step, in gaps between levels.
pub struct Steps {
    truncation: Truncation,
    sigma: f64,
    /// How far its mean lies above its median before truncation.
    lean: f64,
    /// With that of the gap itself.
    variance: f64,
}

/// Even levels.
pub struct Levels {
    first: f64,
    gap: f64,
    count: usize,
}

impl Levels {
    pub fn each(&self) -> impl Iterator<Item = f64> {
        (0..self.count).map(|at| self.first + self.gap * at as f64)
    }
}

impl Steps {
    pub fn new(truncation: Truncation) -> Self {
        if truncation.sigmas == 0.0 {
            return Self { truncation, sigma: 0.0, lean: 0.0, variance: 0.0 };
        }
        let (low, high) = truncation.span();
        let (width, poe) = ((high - low) / 400.0, |epsilon: f64| truncation.poe(Plain(epsilon)).0);
        let slices = (0..400).map(|at| low + width * f64::from(at));
        let slices = slices.map(|from| (from + width / 2.0, poe(from) - poe(from + width)));
        let [mean, square] = [1, 2].map(|power| slices.clone().map(|(at, share)| at.powi(power) * share).sum::<f64>());
        let deviation = (square - mean * mean).max(1e-12).sqrt();
        let sigma = SIGMA.max(LEAST_DEVIATION / deviation);
        Self { truncation, sigma, lean: mean * sigma, variance: (deviation * sigma).powi(2) + 1.0 / 12.0 }
    }

    /// From where these ruptures all but surely exceed to where they never do. None if there are none.
    pub fn levels<'a>(&self, all: impl Iterator<Item = Terms<'a>>) -> Option<Levels> {
        let (always, never) = self.truncation.span();
        let (mut low, mut high, mut least_sigma) = (HIGHEST, LOWEST, f64::MAX);
        for (mean, inv_sigma) in all.flat_map(|terms| terms.means.iter().zip(terms.inv_sigma)) {
            let (mean, sigma) = (f64::from(*mean), f64::from(inv_sigma.recip()));
            // A rupture that is certain adds ever more as the level falls, so it is followed further than a map's are.
            (low, high) = (low.min(mean + 1.3 * always * sigma), high.max(mean + never * sigma));
            least_sigma = least_sigma.min(sigma);
        }
        let gap = (least_sigma * never.min(3.0) * never.min(1.0) * OF_SCATTER).clamp(NARROWEST, WIDEST);
        let (first, last) = ((low.max(LOWEST) / gap).floor() - 1.0, (high.min(HIGHEST) / gap).ceil() + 1.0);
        (low <= high).then(|| Levels { first: first * gap, gap, count: (last - first).max(0.0) as usize + 1 })
    }

    /// Rates, means and inverse sigmas that add up to `curve`, which is a part of `whole`.
    pub fn of(&self, levels: &Levels, curve: &[f64], whole: &[f64]) -> [Vec<f32>; 3] {
        let inv_sigma = self.truncation.inv_sigma(Plain(self.sigma * levels.gap)).0 as f32;
        let (mut terms, mut above) = (<[Vec<f32>; 3]>::default(), 0.0);
        for at in (0..curve.len()).rev() {
            // The steps' own width blurs the curve. That is taken out beforehand, as far as it makes no new turn.
            let (before, after) =
                (curve[at.saturating_sub(1)] - curve[at], curve[at] - curve.get(at + 1).unwrap_or(&0.0));
            let room = 0.4 * before.abs().min(after.abs());
            let here = curve[at] - (self.variance / 2.0 * (before - after)).max(-room).min(room);
            let rate = here - above;
            if rate.abs() > if at == 0 { 0.0 } else { SLIGHT * whole[at] } || rate.is_nan() {
                let mean = levels.first + levels.gap * (at as f64 + 0.5 - self.lean);
                terms.iter_mut().zip([rate as f32, mean as f32, inv_sigma]).for_each(|(column, own)| column.push(own));
                above = here;
            }
        }
        terms
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_give_back_the_curve_of_a_likely_rupture_at_any_truncation() {
        for (sigmas, both_sides) in [(0.5, true), (1.0, true), (2.0, true), (2.0, false), (3.0, true), (99.0, true)] {
            for sigma in [0.3, 0.7] {
                let truncation = Truncation::new(sigmas, both_sides);
                let rupture = Terms { rates: &[0.9], means: &[-1.234], inv_sigma: &[1.0 / sigma] };
                let first_order = |level: f64| rupture.rate_and_slope(level, &truncation).0;
                let exact = |level: f64| -(-first_order(level)).ln_1p();
                let steps = Steps::new(truncation);
                let levels = steps.levels([rupture].into_iter()).unwrap();
                let (whole, excess): (Vec<f64>, Vec<f64>) =
                    levels.each().map(|level| (exact(level), exact(level) - first_order(level))).unzip();
                let [rates, means, inv_sigma] = &steps.of(&levels, &excess, &whole);
                for level in (-1500..1000).map(|step| f64::from(step) * 0.0037) {
                    let added = Terms { rates, means, inv_sigma }.rate_and_slope(level, &truncation).0;
                    // As probabilities, since a rate means little where the level is all but sure to be exceeded.
                    let [got, right] = [first_order(level) + added, exact(level)].map(|rate| -(-rate).exp_m1());
                    assert!((got - right).abs() <= 0.005 * right + 1e-5, "{sigmas} {sigma} {level}: {got} {right}");
                }
            }
        }
    }
}
