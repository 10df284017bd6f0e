//! The points' correlations, factored by Cholesky's method as far as every site shares them.
//!
//! Two more rows go along: ones, and the values. A site is one more such row, and all that kriging gives is made of the
//! products of those three. Stopping part of the way leaves a small system for the points that only some sites take.

use super::variogram::{Lanes, Places, Variogram};
use crate::interpolation::blocks::{LANES, Nearby};

/// A point that the others predict so well is passed over, since it would only add rounding.
pub const LEAST_PIVOT: f64 = 1e-11;

#[derive(Default)]
pub struct System {
    /// The points, and how many of them are factored.
    count: usize,
    shared: usize,
    /// The lower triangle, with an entry of each row for each point. After the points' rows come the ones and the values.
    lower: Vec<f64>,
    /// Of the factored diagonal.
    inverses: Vec<f64>,
    /// The rows that are being worked on, by column.
    pub columns: Vec<Lanes>,
}

impl System {
    #[inline(always)]
    pub fn factor(&mut self, variogram: &Variogram, points: &[Nearby], shared: usize) {
        let count = points.len();
        (self.count, self.shared) = (count, shared);
        self.lower.resize((count + 2) * count, 0.0);
        self.inverses.resize(shared, 0.0);
        self.columns.resize(count, [0.0; LANES]);
        for first in (0..count + 2).step_by(LANES) {
            let rows = first..(count + 2).min(first + LANES);
            let places = Places::new(points.iter().skip(first).map(|point| point.offset));
            for (column, point) in points.iter().enumerate().take(rows.end) {
                let mut lanes = variogram.correlations(&places.squares_to(&point.offset));
                for (row, value) in [(count, 1.0), (count + 1, point.value)] {
                    if rows.contains(&row) {
                        lanes[row - first] = value;
                    }
                }
                lanes = self.less_earlier(column, lanes);
                if (first..shared).contains(&column) {
                    let pivot = lanes[column - first];
                    self.inverses[column] = if pivot > LEAST_PIVOT { 1.0 / pivot.sqrt() } else { 0.0 };
                }
                self.settle(column, lanes);
                for row in rows.clone() {
                    self.lower[row * count + column] = self.columns[column][row - first];
                }
            }
        }
    }

    /// Takes the sites' rows through the same steps. `columns` holds their correlations with the points.
    #[inline(always)]
    pub fn reduce(&mut self) {
        for column in 0..self.count {
            let lanes = self.less_earlier(column, self.columns[column]);
            self.settle(column, lanes);
        }
    }

    /// The ones follow the points, and then the values.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.lower[row * self.count..][..self.count]
    }

    /// The solution for a row that has been through a whole factoring.
    pub fn back_substituted(&self, mut row: Vec<f64>) -> Vec<f64> {
        for at in (0..self.count).rev() {
            let own = row[at] * self.inverses[at];
            row[at] = own;
            row[..at].iter_mut().zip(self.row(at)).for_each(|(earlier, entry)| *earlier -= own * entry);
        }
        row
    }

    /// The lower triangle of the correlations' inverse, in square rows, after a whole factoring.
    #[inline(always)]
    pub fn inverse(&self) -> Vec<f64> {
        let (count, mut inverse) = (self.count, vec![0.0; self.count * self.count]);
        for first in (0..count).step_by(LANES) {
            // Some columns of the identity, from their diagonal down, are solved forwards and then backwards.
            let mut solved: Vec<Lanes> = Vec::with_capacity(count - first);
            for row in first..count {
                let mut lanes: Lanes = std::array::from_fn(|lane| f64::from(first + lane == row));
                for (entry, earlier) in self.row(row)[first..].iter().zip(&solved) {
                    lanes.iter_mut().zip(earlier).for_each(|(own, earlier)| *own -= entry * earlier);
                }
                solved.push(lanes.map(|own| own * self.inverses[row]));
            }
            for row in (first..count).rev() {
                let (lanes, width) =
                    (solved[row - first].map(|own| own * self.inverses[row]), LANES.min(count - first));
                for (entry, earlier) in self.row(row)[first..row].iter().zip(&mut solved) {
                    earlier.iter_mut().zip(&lanes).for_each(|(earlier, own)| *earlier -= entry * own);
                }
                inverse[row * count + first..][..width].copy_from_slice(&lanes[..width]);
            }
        }
        inverse
    }

    #[inline(always)]
    fn less_earlier(&self, column: usize, mut lanes: Lanes) -> Lanes {
        for (entry, earlier) in self.row(column)[..column.min(self.shared)].iter().zip(&self.columns) {
            for (own, earlier) in lanes.iter_mut().zip(earlier) {
                *own -= entry * earlier;
            }
        }
        lanes
    }

    #[inline(always)]
    fn settle(&mut self, column: usize, mut lanes: Lanes) {
        let inverse = if column < self.shared { self.inverses[column] } else { 1.0 };
        for own in &mut lanes {
            *own *= inverse;
        }
        self.columns[column] = lanes;
    }
}

pub fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}
