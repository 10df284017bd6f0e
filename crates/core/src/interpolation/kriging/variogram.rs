//! How much two values differ, by the distance between them.

use crate::interpolation::blocks::LANES;
use crate::interpolation::scatter::SAME_PLACE_KM2;

/// A number for each of several places. Kriging needs f64: its systems lose more digits than f32 has.
pub(super) type Lanes = [f64; LANES];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Spherical,
    Exponential,
    Gaussian,
}

impl Shape {
    pub const NAMES: [(&str, Self); 3] =
        [("spherical", Self::Spherical), ("exponential", Self::Exponential), ("gaussian", Self::Gaussian)];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    /// At so many ranges apart. At one range it is zero, or 5 % for the shapes that never reach zero.
    #[inline(always)]
    pub(super) fn correlation(self, ranges: f64) -> f64 {
        match self {
            Self::Spherical => {
                let x = if ranges < 1.0 { ranges } else { 1.0 };
                1.0 - x * (1.5 - 0.5 * x * x)
            }
            Self::Exponential => decay(3.0 * ranges),
            Self::Gaussian => decay(3.0 * ranges * ranges),
        }
    }
}

/// e^-x for positive x, within 1e-12, in steps that the compiler can put in vectors.
#[inline(always)]
fn decay(x: f64) -> f64 {
    let y = if x < 40.0 { x } else { 40.0 } * (-1.0 / 64.0);
    let square = y * y;
    let even = 1.0 + square * (0.5 + square * (1.0 / 24.0 + square * (1.0 / 720.0 + square * (1.0 / 40_320.0))));
    let odd = 1.0 + square * (1.0 / 6.0 + square * (1.0 / 120.0 + square * (1.0 / 5040.0)));
    let mut power = even + y * odd;
    for _ in 0..6 {
        power *= power;
    }
    power
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variogram {
    pub shape: Shape,
    pub range_km: f64,
    /// The variance of values far apart. It includes the nugget.
    pub sill: f64,
    /// What remains of it between the closest neighbours.
    pub nugget: f64,
}

impl Variogram {
    /// Half the expected square of the difference of two values.
    pub fn at(&self, km: f64) -> f64 {
        self.sill - (self.sill - self.nugget) * self.shape.correlation(km / self.range_km)
    }

    /// Of the values at two places, from the squares of their distances.
    #[inline(always)]
    pub(super) fn correlations(&self, squares: &Lanes) -> Lanes {
        match self.shape {
            Shape::Spherical => self.correlations_of(Shape::Spherical, squares),
            Shape::Exponential => self.correlations_of(Shape::Exponential, squares),
            Shape::Gaussian => self.correlations_of(Shape::Gaussian, squares),
        }
    }

    /// With the shape as a constant, the loop has no branch.
    #[inline(always)]
    fn correlations_of(&self, shape: Shape, squares: &Lanes) -> Lanes {
        let share = if self.sill > 0.0 { 1.0 - self.nugget / self.sill } else { 1.0 };
        let (per_km, mut all) = (1.0 / self.range_km, *squares);
        for own in &mut all {
            let apart = share * shape.correlation(own.sqrt() * per_km);
            *own = if *own > SAME_PLACE_KM2 { apart } else { 1.0 };
        }
        all
    }
}

/// Some places, as a column for each axis.
#[derive(Default)]
pub(super) struct Places([Lanes; 3]);

impl Places {
    /// Lanes beyond the last are at the origin.
    #[inline(always)]
    pub fn new(places: impl Iterator<Item = [f64; 3]>) -> Self {
        let mut own = Self::default();
        for (lane, place) in (0..LANES).zip(places) {
            [own.0[0][lane], own.0[1][lane], own.0[2][lane]] = place;
        }
        own
    }

    /// Of the straight distances, on which every shape is a valid variogram.
    #[inline(always)]
    pub fn squares_to(&self, place: &[f64; 3]) -> Lanes {
        let mut squares = [0.0; LANES];
        for (column, at) in self.0.iter().zip(place) {
            for (square, own) in squares.iter_mut().zip(column) {
                *square += (own - at) * (own - at);
            }
        }
        squares
    }
}
