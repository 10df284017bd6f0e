//! The depths to stiff rock that go with a Vs30 when none are given.

use crate::simd::{Function, Real};

/// Metres to 1.0 km/s: Chiou and Youngs (2014), for California.
pub struct Z1pt0;

/// Km to 2.5 km/s: Campbell and Bozorgnia (2014), for California.
pub struct Z2pt5;

impl Function for Z1pt0 {
    #[inline(always)]
    fn of<T: Real>(&self, vs30: T) -> T {
        let ratio = (vs30.square().square() + 571f64.powi(4)) / (1360f64.powi(4) + 571f64.powi(4));
        ratio.powf(-7.15 / 4.0)
    }
}

impl Function for Z2pt5 {
    #[inline(always)]
    fn of<T: Real>(&self, vs30: T) -> T {
        vs30.ln().mul_add(Self::POWER, Self::LN_SCALE).exp()
    }
}

impl Z2pt5 {
    const LN_SCALE: f64 = 7.089;
    const POWER: f64 = -1.144;

    /// The Vs30 for which this depth is usual.
    pub(crate) fn vs30_of(km: f64) -> f64 {
        ((km.ln() - Self::LN_SCALE) / Self::POWER).exp()
    }
}
