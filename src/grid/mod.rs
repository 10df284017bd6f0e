//! Cells, tiles and coordinate reference systems.

mod bilinear;
mod crs;
mod finder;
mod lattice;
mod layout;
mod patch;
mod polygons;
mod sites;
mod spread;
mod transform;

pub use bilinear::bilinear;
pub use crs::{Crs, LONGEST_EDGE_DEGREES};
pub use finder::Finder;
pub use isoseis_core::internal::geo::{Bounds, Edge, Scanlines, TILE, Tile};
pub use lattice::Lattice;
pub use layout::Grid;
pub use polygons::{densified, densified_polygon, indexed};
pub use sites::{Cells, Column, Sites};
pub use spread::{centres, spread_over};
pub use transform::has_database;
