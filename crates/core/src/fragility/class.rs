//! The curves of one class of building.

use super::Curve;
use crate::imt::Imt;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Class {
    pub name: String,
    /// All of one form. None if the class is `discrete`.
    pub curves: Vec<Curve>,
    pub discrete: Option<Discrete>,
    /// The least and the most shaking of the buildings that they were fitted to.
    pub range: Option<(f64, f64)>,
    /// Where it is not that of the other classes.
    pub imt: Option<Imt>,
    /// Weaker shaking does no damage.
    pub no_damage_below: f64,
    /// Beyond these levels the chances stay as they are.
    pub held_within: Option<(f64, f64)>,
}

/// Chances at some levels, with straight lines between them. They fall to zero below the first.
#[derive(Clone, Debug, PartialEq)]
pub struct Discrete {
    /// Rising.
    pub levels: Vec<f64>,
    /// For each state, one at each level.
    pub chances: Vec<Vec<f64>>,
}

impl Class {
    pub fn new(name: impl Into<String>, curves: Vec<Curve>) -> Self {
        Self { name: name.into(), curves, ..Self::default() }
    }

    /// One for each state but the first.
    pub fn curve_count(&self) -> usize {
        self.discrete.as_ref().map_or(self.curves.len(), |own| own.chances.len())
    }

    pub fn form_name(&self) -> &'static str {
        self.curves.first().map_or("discrete", |curve| curve.form().name())
    }

    /// The chance of a curve's state or a worse one.
    pub fn exceedance(&self, curve: usize, shaking: f64) -> f64 {
        if shaking < self.no_damage_below {
            return 0.0;
        }
        let Some(Discrete { levels, chances }) = &self.discrete else {
            return self.curves[curve]
                .exceedance(self.held_within.map_or(shaking, |(least, most)| shaking.clamp(least, most)));
        };
        let point = |at: usize| (levels[at], chances[curve][at]);
        let ((x0, y0), (x1, y1)) = match levels.partition_point(|level| *level <= shaking) {
            0 => ((self.no_damage_below, 0.0), point(0)),
            after if after == levels.len() => return point(after - 1).1,
            after => (point(after - 1), point(after)),
        };
        y0 + (y1 - y0) * (shaking - x0) / (x1 - x0)
    }
}
