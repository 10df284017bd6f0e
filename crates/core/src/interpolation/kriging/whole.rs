//! Kriging from all the points. One solution serves every site: its value is the mean, and a share from each point.

use super::compact::Inverse;
use super::system::{System, dot};
use super::variogram::{Places, Variogram};
use crate::geo::{Vector, on_ellipsoid};
use crate::interpolation::blocks::{LANES, Nearby};
use crate::interpolation::scatter::Scatter;
use crate::simd::{Real, Vectorised, dispatch};

pub struct Weights {
    variogram: Variogram,
    mean: f64,
    /// The sill over the variance of that mean.
    pub mean_weight: f64,
    /// Each point's place, and what its correlation with a site is multiplied by.
    shares: Vec<([f64; 3], f64)>,
    /// Where exact errors are cheap.
    pub inverse: Option<Inverse>,
}

impl Weights {
    pub fn new(scatter: &Scatter, variogram: &Variogram) -> Self {
        let points: Vec<Nearby> =
            scatter.points.iter().map(|own| Nearby { offset: *own.geom(), value: own.data, in_doubt: false }).collect();
        let system = dispatch(Factoring { variogram, points: &points });
        let (ones, values) = (system.row(points.len()), system.row(points.len() + 1));
        let mean_weight = dot(ones, ones);
        let mean = dot(ones, values) / mean_weight;
        let shares = system.back_substituted(values.iter().zip(ones).map(|(value, one)| value - mean * one).collect());
        Self {
            variogram: *variogram,
            mean,
            mean_weight,
            shares: points.iter().map(|point| point.offset).zip(shares).collect(),
            inverse: Inverse::new(scatter, variogram, &system),
        }
    }

    /// The sites are unit vectors.
    pub fn at(&self, sites: &[Vector]) -> Vec<f32> {
        dispatch(Summing { weights: self, sites })
    }
}

struct Factoring<'a> {
    variogram: &'a Variogram,
    points: &'a [Nearby],
}

impl Vectorised for Factoring<'_> {
    type Output = System;

    #[inline(always)]
    fn run<T: Real>(self, _: T) -> System {
        let mut system = System::default();
        system.factor(self.variogram, self.points, self.points.len());
        system
    }
}

struct Summing<'a> {
    weights: &'a Weights,
    sites: &'a [Vector],
}

impl Vectorised for Summing<'_> {
    type Output = Vec<f32>;

    #[inline(always)]
    fn run<T: Real>(self, _: T) -> Vec<f32> {
        let (Weights { variogram, mean, shares, .. }, mut values) =
            (self.weights, Vec::with_capacity(self.sites.len()));
        for sites in self.sites.chunks(LANES) {
            let (places, mut sums) = (Places::new(sites.iter().map(|site| on_ellipsoid(site).into())), [*mean; LANES]);
            for (place, share) in shares {
                let correlations = variogram.correlations(&places.squares_to(place));
                for (sum, correlation) in sums.iter_mut().zip(&correlations) {
                    *sum += share * correlation;
                }
            }
            values.extend(sums[..sites.len()].iter().map(|sum| *sum as f32));
        }
        values
    }
}
