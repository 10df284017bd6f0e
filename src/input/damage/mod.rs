//! Damage surveys, files of fragility curves, and buildings at risk.

pub mod curve_table;
pub mod curves;
pub mod curves_toml;
pub mod exposure;
mod nrml;
mod published;
mod slug;
pub mod states;
pub mod survey;

pub use slug::{slug, slugs};
