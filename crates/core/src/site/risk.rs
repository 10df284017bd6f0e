//! Risk-targeted ground motion (Luco and others 2007): the level whose buildings collapse with a chance of 1 % in 50 years.
//!
//! The rate of collapse is the integral of the fragility over the hazard curve's rates. In ln of the rate that
//! integrand is a smooth bell, so the trapezoid rule needs the curve's level at only a few rates.

/// The codes' uniform hazard: 2 % in 50 years.
pub const UNIFORM_YEARS: f64 = 2474.9159;
/// 1 % in 50 years.
const TARGET_RATE: f64 = 2.010_067e-4;
/// The standard normal deviate of the chance of collapse at the targeted level, which is 10 %.
const DEVIATE: f64 = 1.281_552;
/// Between return periods, and the place of the uniform hazard among them.
const FACTOR: f64 = 2.0;
pub const UNIFORM: usize = 7;
pub const COUNT: usize = 12;
/// So many more are extrapolated beyond each end.
const TAIL: usize = 8;

/// At which a curve's levels are needed, rising: from 19 to 40,000 years.
pub fn return_periods() -> [f64; COUNT] {
    std::array::from_fn(|at| UNIFORM_YEARS * FACTOR.powi(at as i32 - UNIFORM as i32))
}

/// How many times less exact than the uniform hazard each of those levels may be. Each has a small part in the integral.
pub fn looseness() -> [f32; COUNT] {
    std::array::from_fn(|at| 1.0 + 2.0 * at.abs_diff(UNIFORM) as f32)
}

/// The risk coefficient, from ln of the levels at [`return_periods`]. One that the curve never reaches is minus
/// infinity. NaN where the uniform hazard is such a one.
pub fn coefficient(levels: &[f64], beta: f64) -> f64 {
    let rise = |at: usize| Some(levels[at + 1] - levels[at]).filter(|own| !own.is_nan()).unwrap_or(f64::INFINITY);
    let all: [f64; COUNT + 2 * TAIL] = std::array::from_fn(|at| match at.checked_sub(TAIL) {
        None => levels[0] - (TAIL - at) as f64 * rise(0),
        Some(at @ COUNT..) => levels[COUNT - 1] + (at + 1 - COUNT) as f64 * rise(COUNT - 2),
        Some(at) => levels[at],
    });
    let mut ln = 0.0;
    for _ in 0..20 {
        let (mut risk, mut fall) = (0.0, 0.0);
        let mut weight = FACTOR.ln() * FACTOR.powi((TAIL + UNIFORM) as i32) / UNIFORM_YEARS;
        for level in all {
            let z = (level - levels[UNIFORM] - ln) / beta - DEVIATE;
            if z > -6.0 || z.is_nan() {
                risk += weight * libm::erfc(-z * std::f64::consts::FRAC_1_SQRT_2) / 2.0;
                fall += weight * (-z * z / 2.0).exp() / (beta * std::f64::consts::TAU.sqrt());
            }
            weight /= FACTOR;
        }
        let step = ((risk / TARGET_RATE).ln() * risk / fall).clamp(-0.5, 0.5);
        ln += step;
        if step.abs() < 1e-3 || step.is_nan() {
            break;
        }
    }
    ln.exp()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn a_power_law_has_its_closed_form() {
        for (k, beta) in [(1.5, 0.6), (2.0, 0.8), (3.0, 0.6), (3.0, 0.65), (4.0, 0.65), (1.2, 0.4)] {
            let expected = 2.0101f64.powf(1.0 / k) * (k * beta * beta / 2.0 - 1.28155 * beta).exp();
            assert_near(coefficient(&return_periods().map(|years| years.ln() / k), beta) / expected, 1.0, 0.001);
        }
    }

    /// One fault, whose shaking is lognormal: collapse is then lognormal too. The rule cannot see where between two rates
    /// the curve ends.
    #[test]
    fn a_curve_that_ends_at_its_faults_rate_has_its_closed_form() {
        use statrs::distribution::{ContinuousCDF, Normal};
        let (normal, sigma, beta) = (Normal::standard(), 0.6, 0.65f64);
        for recurrence in [30.0, 110.0, 300.0, 700.0, 1300.0] {
            let level = |years: f64| sigma * normal.inverse_cdf((1.0 - recurrence / years).max(0.0));
            let median = beta.hypot(sigma) * normal.inverse_cdf(1.0 - recurrence * TARGET_RATE);
            let expected = (median - DEVIATE * beta - level(UNIFORM_YEARS)).exp();
            assert_near(coefficient(&return_periods().map(level), beta) / expected, 1.0, 0.015);
        }
        assert!(coefficient(&[f64::NEG_INFINITY; COUNT], beta).is_nan());
    }
}
