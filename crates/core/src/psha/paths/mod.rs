//! The spread of a logic tree: quantiles of its paths' curves, and the mean of their chances.
//!
//! A path's rates are a sum over the sources that it has, each by the model that it takes for their region. So one pass
//! over the ruptures keeps those parts apart, and no path calls a model of its own. A map needs only how far each
//! statistic lies from the mean rates' level. Most errors cancel in that difference, so the pass can be a rough one.

mod far;
mod ratios;
mod rings;
mod sheet;
mod solver;
mod spread;
mod sums;

pub use ratios::Ratios;
pub use rings::Rings;
pub use solver::Spread;
pub use spread::Spreader;
pub(super) use sums::PathSums;
