//! What a job and its source model must agree on.

use std::ops::RangeInclusive;

/// The widths that a bin of magnitude may have.
pub const MAGNITUDE_STEPS: RangeInclusive<f64> = 0.0001..=3.0;
