//! The paths of a logic tree, and the statistics that are taken over them.

mod sample;
mod statistics;

pub use sample::Paths;
pub(super) use statistics::PathCurves;
pub use statistics::Statistics;
pub(super) use statistics::quantile;
