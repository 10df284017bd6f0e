//! Fragility curves: the chance of a damage state, or a worse one, at a level of shaking.

mod bootstrap;
mod class;
mod curve;
mod fit;
mod lookup;
mod matrix;
mod optimise;
mod presets;
mod refusal;
#[cfg(test)]
mod tests;

pub use bootstrap::interval;
pub use class::{Class, Discrete};
pub use curve::{Curve, Form};
pub use fit::{Fit, Method};
pub use lookup::Lookup;
pub use matrix::{Bins, Matrix};
pub use presets::{KHALFAN, PRESETS, preset};
pub use refusal::FitError;

use crate::imt::Imt;

/// More are hardly damage states, and each is two maps.
pub const MOST_STATES: usize = 12;
/// The class of curves that were fitted to all buildings together.
pub const ALL: &str = "all";

/// What `curves.toml` or a preset holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Curves {
    /// A measure, or the name of any other layer.
    pub imt: String,
    pub unit: String,
    /// Mildest first. Every building reaches the first, so that has no curve.
    pub states: Vec<String>,
    pub classes: Vec<Class>,
}

impl Curves {
    pub fn known_imt(&self) -> Option<Imt> {
        self.imt.parse().ok()
    }

    pub fn imt_of(&self, class: &Class) -> Option<Imt> {
        class.imt.or_else(|| self.known_imt())
    }
}
