//! Values between scattered points.
//!
//! Distances are on the WGS 84 ellipsoid, so that the nearest points are those that a GIS finds in UTM.

mod blocks;
mod idw;
mod kriging;
mod scatter;
mod validation;

pub use idw::{Idw, IdwSettings, along_ground};
pub use kriging::{Kriging, KrigingSettings, Lag, Shape, Variogram};
pub use scatter::Scatter;
pub use validation::LeaveOneOut;
