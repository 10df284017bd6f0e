//! The probability that a rupture's shaking exceeds a level, summed over many ruptures.

use crate::simd::{Plain, Real, Vectorised, dispatch};

/// Logarithms below and above any shaking, and any MMI.
pub(super) const LOWEST: f64 = -25.0;
pub(super) const HIGHEST: f64 = 25.0;
/// Stands in for a sigma of zero.
const LEAST_SIGMA: f64 = 1e-6;

/// Where the normal distribution of residuals is cut off. What is left is scaled to add up to one.
#[derive(Clone, Copy, Debug)]
pub struct Truncation {
    /// Zero takes the median alone.
    pub sigmas: f64,
    lower: f64,
    tail: f64,
    scale: f64,
}

impl Truncation {
    pub fn new(sigmas: f64, both_sides: bool) -> Self {
        let tail = if sigmas > 0.0 { Plain(sigmas).normal_tail().0 } else { 0.0 };
        let (lower, cut) = if both_sides { (-sigmas, 2.0 * tail) } else { (f64::NEG_INFINITY, tail) };
        Self { sigmas, lower, tail, scale: 1.0 / (1.0 - cut) }
    }

    #[inline(always)]
    pub fn inv_sigma<T: Real>(&self, sigma: T) -> T {
        if self.sigmas > 0.0 { sigma.splat(1.0) / sigma.max(LEAST_SIGMA) } else { sigma.splat(1.0 / LEAST_SIGMA) }
    }

    /// The residuals that all ruptures exceed, and that none do, as far as a map can tell.
    pub(super) fn span(&self) -> (f64, f64) {
        (self.lower.max(-3.6), self.sigmas.min(6.0))
    }

    /// Of a residual above `epsilon`. A model's NaN stays NaN.
    #[inline(always)]
    pub fn poe<T: Real>(&self, epsilon: T) -> T {
        let poe = ((epsilon.normal_tail() - self.tail) * self.scale).clamp(0.0, 1.0);
        let poe = if self.sigmas > 0.0 { epsilon.ge(self.sigmas).select(0.0, poe) } else { poe };
        // Far out, the tail's last bits would be slow denormals.
        epsilon.mul_add(0.0, epsilon.gt(9.0).select(0.0, poe))
    }

    #[inline(always)]
    fn density<T: Real>(&self, epsilon: T) -> T {
        let normal = (epsilon.square() * -0.5).exp();
        let inside = epsilon.lt(self.sigmas.min(9.0)).and(epsilon.gt(self.lower.max(-9.0)));
        inside.select(normal, 0.0) * (self.scale / (2.0 * std::f64::consts::PI).sqrt())
    }
}

/// Ruptures as the integral sees them.
#[derive(Clone, Copy)]
pub struct Terms<'a> {
    pub rates: &'a [f32],
    pub means: &'a [f32],
    pub inv_sigma: &'a [f32],
}

impl Terms<'_> {
    /// How often a year the level is exceeded, and how fast that falls as the level rises.
    pub fn rate_and_slope(self, level: f64, truncation: &Truncation) -> (f64, f64) {
        struct Summing<'a>(Terms<'a>, f64, &'a Truncation);

        impl Vectorised for Summing<'_> {
            type Output = (f64, f64);

            #[inline(always)]
            fn run<T: Real>(self, zero: T) -> (f64, f64) {
                let Self(terms, level, truncation) = self;
                let (mut rate, mut slope) = (zero, zero);
                for at in (0..terms.rates.len()).step_by(T::LANES) {
                    let (weight, inv_sigma) = (zero.load(terms.rates, at), zero.load(terms.inv_sigma, at));
                    let epsilon = (-zero.load(terms.means, at) + level) * inv_sigma;
                    rate = truncation.poe(epsilon).mul_add(weight, rate);
                    slope = truncation.density(epsilon).mul_add(weight * inv_sigma, slope);
                }
                (rate.lane_sum(), slope.lane_sum())
            }
        }

        dispatch(Summing(self, level, truncation))
    }

    /// Adds how often each level is exceeded.
    pub fn add_rates(self, levels: &[f64], truncation: &Truncation, sums: &mut [f64]) {
        struct Adding<'a>(Terms<'a>, &'a [f64], &'a Truncation, &'a mut [f64]);

        impl Vectorised for Adding<'_> {
            type Output = ();

            #[inline(always)]
            fn run<T: Real>(self, zero: T) {
                let Self(terms, levels, truncation, sums) = self;
                let (mut highest, mut fault) = (zero.splat(f32::MIN.into()), zero);
                for at in (0..terms.rates.len()).step_by(T::LANES) {
                    let (mean, inv_sigma) = (zero.load(terms.means, at), zero.load(terms.inv_sigma, at));
                    highest = highest.max(mean + zero.splat(truncation.sigmas.min(9.0)) / inv_sigma);
                    fault = (mean * inv_sigma).mul_add(0.0, fault);
                }
                // No rupture of the batch exceeds this.
                let highest = highest.largest_lane() + 1e-4 + fault.lane_sum();
                for (&level, sum) in levels.iter().zip(sums).filter(|(level, _)| **level <= highest || highest.is_nan())
                {
                    let mut rate = zero;
                    for at in (0..terms.rates.len()).step_by(T::LANES) {
                        let epsilon = (-zero.load(terms.means, at) + level) * zero.load(terms.inv_sigma, at);
                        rate = truncation.poe(epsilon).mul_add(zero.load(terms.rates, at), rate);
                    }
                    *sum += rate.lane_sum();
                }
            }
        }

        dispatch(Adding(self, levels, truncation, sums));
    }

    /// How often each rupture exceeds the level.
    pub fn each_rate(self, level: f64, truncation: &Truncation, out: &mut Vec<f32>) {
        struct Each<'a>(Terms<'a>, f64, &'a Truncation, &'a mut [f32]);

        impl Vectorised for Each<'_> {
            type Output = ();

            #[inline(always)]
            fn run<T: Real>(self, zero: T) {
                let Self(terms, level, truncation, out) = self;
                for at in (0..out.len()).step_by(T::LANES) {
                    let epsilon = (-zero.load(terms.means, at) + level) * zero.load(terms.inv_sigma, at);
                    (truncation.poe(epsilon) * zero.load(terms.rates, at)).store(out, at);
                }
            }
        }

        out.resize(self.rates.len(), 0.0);
        dispatch(Each(self, level, truncation, out));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn truncation_renormalises() {
        let poe = |sigmas, both, epsilon| Truncation::new(sigmas, both).poe(Plain(epsilon)).0;
        assert_near(poe(2.0, true, 1.0), (0.158_655_3 - 0.022_750_1) / 0.954_499_7, 1e-6);
        assert_near(poe(2.0, false, 1.0), (0.158_655_3 - 0.022_750_1) / 0.977_249_9, 1e-6);
        assert_eq!(
            [poe(2.0, true, 2.0), poe(2.0, true, -2.1), poe(0.0, true, 1e5), poe(0.0, true, -1e5)],
            [0.0, 1.0, 0.0, 1.0]
        );
        assert!(poe(2.0, false, -2.1) < 1.0);
    }
}
