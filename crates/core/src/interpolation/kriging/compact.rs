//! Exact errors from all the points, under a spherical variogram. A site is correlated with no point beyond the range,
//! so it needs only that part of the system's inverse.

use super::system::{System, dot};
use super::variogram::{Lanes, Places, Shape, Variogram};
use crate::geo::{Vector, on_ellipsoid};
use crate::interpolation::blocks::LANES;
use crate::interpolation::scatter::Scatter;
use crate::simd::{Real, Vectorised, dispatch};

/// The inverse of so many points takes 32 MB.
const MOST_POINTS: usize = 2000;
/// A site costs the square of the points within the range. With more than these, the nearest ones screen the rest well.
const MOST_IN_RANGE: usize = 600;
/// So many sites share the gathering of their part of the inverse.
const SITES_TOGETHER: usize = 256;

pub struct Inverse {
    variogram: Variogram,
    places: Vec<[f64; 3]>,
    /// The lower triangle, in square rows.
    entries: Vec<f64>,
    /// The sum of each whole row.
    sums: Vec<f64>,
    mean_weight: f64,
}

impl Inverse {
    /// None where it would take too long.
    pub fn new(scatter: &Scatter, variogram: &Variogram, system: &System) -> Option<Self> {
        let places: Vec<[f64; 3]> = scatter.points.iter().map(|own| *own.geom()).collect();
        let count = places.len();
        let in_range = |one: &[f64; 3]| within(&places, Vector::from(*one), variogram.range_km).len();
        if variogram.shape != Shape::Spherical
            || count > MOST_POINTS
            || places.iter().map(in_range).sum::<usize>() > MOST_IN_RANGE * count
        {
            return None;
        }
        let (ones, entries) = (system.row(count), dispatch(Inverting(system)));
        let (sums, mean_weight) = (system.back_substituted(ones.to_vec()), dot(ones, ones));
        Some(Self { variogram: *variogram, places, entries, sums, mean_weight })
    }

    /// The sites are unit vectors, and `order` lists them so that neighbours are together.
    pub fn errors(&self, sites: &[Vector], order: &[u32]) -> Vec<f32> {
        let mut errors = vec![f32::NAN; sites.len()];
        for together in order.chunks(SITES_TOGETHER) {
            let sites: Vec<Vector> = together.iter().map(|at| on_ellipsoid(&sites[*at as usize])).collect();
            let found = dispatch(Weighing { inverse: self, sites: &sites });
            together.iter().zip(found).for_each(|(at, own)| errors[*at as usize] = own);
        }
        errors
    }
}

fn within(places: &[[f64; 3]], centre: Vector, km: f64) -> Vec<usize> {
    (0..places.len()).filter(|at| (Vector::from(places[*at]) - centre).norm_squared() <= km * km).collect()
}

struct Inverting<'a>(&'a System);

impl Vectorised for Inverting<'_> {
    type Output = Vec<f64>;

    #[inline(always)]
    fn run<T: Real>(self, _: T) -> Vec<f64> {
        self.0.inverse()
    }
}

struct Weighing<'a> {
    inverse: &'a Inverse,
    /// On the ellipsoid.
    sites: &'a [Vector],
}

impl Vectorised for Weighing<'_> {
    type Output = Vec<f32>;

    #[inline(always)]
    fn run<T: Real>(self, _: T) -> Vec<f32> {
        let Self { inverse: Inverse { variogram, places, entries, sums, mean_weight }, sites } = self;
        let centre = sites.iter().sum::<Vector>() / sites.len() as f64;
        let radius_km = sites.iter().map(|site| (site - centre).norm()).fold(0.0, f64::max);
        let near = within(places, centre, variogram.range_km + radius_km);
        let mut part = Vec::with_capacity(near.len() * (near.len() + 1) / 2);
        for (rank, row) in near.iter().enumerate() {
            part.extend(near[..=rank].iter().map(|column| entries[row * places.len() + column]));
        }
        let (mut errors, mut earlier) = (Vec::with_capacity(sites.len()), Vec::<Lanes>::with_capacity(near.len()));
        for sites in sites.chunks(LANES) {
            let lanes = Places::new(sites.iter().map(|site| (*site).into()));
            let (mut variance, mut shortfall, mut rows) = ([1.0; LANES], [1.0; LANES], &part[..]);
            earlier.clear();
            for point in &near {
                let (row, later) = rows.split_at(earlier.len() + 1);
                let (own, mut crossed) = (variogram.correlations(&lanes.squares_to(&places[*point])), [0.0; LANES]);
                for (entry, other) in row.iter().zip(&earlier) {
                    for (sum, other) in crossed.iter_mut().zip(other) {
                        *sum += entry * other;
                    }
                }
                for lane in 0..LANES {
                    variance[lane] -= own[lane] * (2.0 * crossed[lane] + own[lane] * row[earlier.len()]);
                    shortfall[lane] -= own[lane] * sums[*point];
                }
                earlier.push(own);
                rows = later;
            }
            let whole = |lane: usize| (variance[lane] + shortfall[lane].powi(2) / mean_weight).max(0.0);
            errors.extend((0..sites.len()).map(|lane| (whole(lane) * variogram.sill).sqrt() as f32));
        }
        errors
    }
}
