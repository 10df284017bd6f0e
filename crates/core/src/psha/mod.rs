//! Probabilistic seismic hazard (Cornell 1968): how often each level of shaking is exceeded at a site.
//!
//! Sources are cut into a fixed, fine set of ruptures. The exact path sums every one. The fast path
//! merges neighbours, as far as [`refinement`] judges that the answer cannot tell. A [`map`] of many sites also reads
//! areas and grids of points from [`tables`], and interpolates what far sources add.

mod binning;
mod block;
mod budget;
mod characteristic;
mod curves;
mod disaggregation;
mod engine;
mod envelope;
mod epicentres;
mod exceedance;
mod fault;
mod group;
mod joint;
mod ladder;
mod lanes;
mod listed;
mod logic_tree;
mod map;
mod medians;
mod neighbours;
mod paths;
mod point;
mod quick_poe;
mod refinement;
mod region;
mod settings;
mod site;
mod solve;
mod tables;
#[cfg(test)]
mod tests;
mod traversal;

pub use binning::{Bin, Binning, Edges};
pub use curves::HazardCurves;
pub use disaggregation::Disaggregation;
pub use engine::HazardEngine;
pub use exceedance::Truncation;
pub use logic_tree::Statistics;
pub use paths::{Ratios, Rings, Spread, Spreader};
pub use region::RegionModels;
pub use settings::{MaxDistance, Settings};
pub use site::Site;
pub use solve::{LevelSolver, MOST_STRICT};
pub use tables::Soils;
