//! Kriging from each site's nearest points. A block of sites factors once the points that all of them take.

use super::system::{LEAST_PIVOT, System, dot};
use super::variogram::{Lanes, Places, Variogram};
use crate::geo::Vector;
use crate::interpolation::blocks::{Block, LANES, Method, Nearby, Size};
use crate::interpolation::scatter::{Point, TIE};
use crate::simd::{Real, Vectorised, dispatch};

/// A correlation costs about as much as this many steps of elimination.
const CORRELATION_COST: usize = 25;

pub struct Nearest {
    variogram: Variogram,
    reach_km: f64,
    /// The sill over the variance of the mean, where more points than the nearest tell that mean.
    pub mean_weight: f64,
    /// Those that every site takes come first.
    points: Vec<Nearby>,
    system: System,
    /// For each of the others, the square of its distance from each site.
    squares: Vec<Lanes>,
    ranks: Vec<Lanes>,
    /// What is left to eliminate: the rows of those others, the ones, the values and the site.
    rest: Vec<Lanes>,
}

impl Nearest {
    pub fn new(variogram: Variogram, reach_km: f64) -> Self {
        let (points, system, squares, ranks, rest) = Default::default();
        Self { variogram, reach_km, mean_weight: 0.0, points, system, squares, ranks, rest }
    }

    /// A point's value, and its value from these others.
    pub fn without(&mut self, point: &Point, others: &[(&Point, f64)]) -> Option<(f64, f64)> {
        let centre = Vector::from(*point.geom());
        // As differences from its own value, which keeps the digits that f32 would lose.
        let nearby = |(other, _): &(&Point, f64)| Nearby {
            offset: (Vector::from(*other.geom()) - centre).into(),
            value: other.data - point.data,
            in_doubt: false,
        };
        let points: Vec<Nearby> = others.iter().map(nearby).collect();
        let (size, mut miss) =
            (Size { sites: 1, radius_km: 0.0, sure: points.len(), in_doubt: 0, open: 0 }, [f32::NAN]);
        self.solve(&Block { size, centre, sites: &[centre], points: &points }, [&mut miss, &mut [0.0]]);
        miss[0].is_finite().then(|| (point.data, point.data + f64::from(miss[0])))
    }

    /// The square of the distance within which each site takes a point.
    #[inline(always)]
    fn limits(&mut self, shared: usize, open: usize) -> Lanes {
        self.ranks.clear();
        self.ranks.resize(open, [f64::MAX; LANES]);
        for (point, squares) in self.points[shared..].iter().zip(&self.squares) {
            // Each lane keeps its least squares in order, and passes the larger one on.
            let mut passed = *squares;
            for rank in &mut self.ranks[..if point.in_doubt { open } else { 0 }] {
                for (held, passed) in rank.iter_mut().zip(&mut passed) {
                    (*held, *passed) = if *held < *passed { (*held, *passed) } else { (*passed, *held) };
                }
            }
        }
        let mut limits = [self.reach_km.powi(2); LANES];
        for (limit, last) in limits.iter_mut().zip(self.ranks.last().into_iter().flatten()) {
            *limit = limit.min(last * (1.0 + TIE));
        }
        limits
    }

    /// Eliminates from `rest` the points that each site takes.
    #[inline(always)]
    fn eliminate(&mut self, limits: &Lanes) {
        let side = self.squares.len() + 3;
        for (pivot, squares) in self.squares.iter().enumerate() {
            let mut inverses = self.rest[pivot * side + pivot];
            for ((own, square), limit) in inverses.iter_mut().zip(squares).zip(limits) {
                *own = if (square <= limit) & (*own > LEAST_PIVOT) { 1.0 / *own } else { 0.0 };
            }
            // Stored by column, each from its diagonal down.
            let (done, later) = self.rest.split_at_mut((pivot + 1) * side);
            let pivots = &done[pivot * side..];
            for (column, entries) in (pivot + 1..).zip(later.chunks_exact_mut(side)) {
                let mut factors = pivots[column];
                for (factor, inverse) in factors.iter_mut().zip(&inverses) {
                    *factor *= inverse;
                }
                for (entry, of_pivot) in entries[column..].iter_mut().zip(&pivots[column..]) {
                    // On copies, which the compiler knows not to overlap, and so puts in vectors.
                    let (mut own, of_pivot) = (*entry, *of_pivot);
                    for lane in 0..LANES {
                        own[lane] -= factors[lane] * of_pivot[lane];
                    }
                    *entry = own;
                }
            }
        }
    }

    /// Fills `rest`, for sites whose rows the system has just reduced. `products` are of the ones with themselves and the values.
    #[inline(always)]
    fn gather(&mut self, shared: usize, products: [f64; 2]) {
        let (count, system) = (self.points.len(), &self.system);
        let (others, side) = (count - shared, count - shared + 3);
        self.rest.resize(side * side, [0.0; LANES]);
        for column in 0..others {
            for row in column..others + 2 {
                self.rest[column * side + row] = [system.row(shared + row)[shared + column]; LANES];
            }
            self.rest[column * side + others + 2] = system.columns[shared + column];
        }
        let (mut with_ones, mut with_values, mut own) = ([0.0; LANES], [0.0; LANES], [1.0; LANES]);
        for ((entries, one), value) in system.columns[..shared].iter().zip(system.row(count)).zip(system.row(count + 1))
        {
            for lane in 0..LANES {
                with_ones[lane] -= entries[lane] * one;
                with_values[lane] -= entries[lane] * value;
                own[lane] -= entries[lane] * entries[lane];
            }
        }
        let corner = others * side + others;
        self.rest[corner..corner + 3].copy_from_slice(&[[-products[0]; LANES], [-products[1]; LANES], with_ones]);
        (self.rest[corner + side + 2], self.rest[corner + 2 * side + 2]) = (with_values, own);
    }
}

impl Method<2> for Nearest {
    fn is_worth_halving(&self, Size { sites, sure, in_doubt, open, radius_km }: Size) -> bool {
        let count = sure + in_doubt;
        // A radius puts in doubt even those points that no other would displace.
        let in_doubt = if open == 0 && radius_km < 0.2 * self.reach_km { in_doubt.min(count / 4) } else { in_doubt };
        let factoring = (count + 2).div_ceil(LANES) * count * (count / 3 + CORRELATION_COST);
        sites.div_ceil(LANES) * in_doubt.pow(3) / 5 > factoring
    }

    fn solve(&mut self, block: &Block, out: [&mut [f32]; 2]) {
        let (radius_km, is_open) = (block.size.radius_km, block.size.open > 0);
        let is_shared = |point: &Nearby| {
            !(point.in_doubt && is_open) && Vector::from(point.offset).norm() + radius_km <= self.reach_km
        };
        self.points.clear();
        self.points.extend(block.points.iter().filter(|point| is_shared(point)));
        let shared = self.points.len();
        self.points.extend(block.points.iter().filter(|point| !is_shared(point)));
        dispatch(Solving { nearest: self, block, shared, out });
    }
}

struct Solving<'a> {
    nearest: &'a mut Nearest,
    block: &'a Block<'a>,
    shared: usize,
    out: [&'a mut [f32]; 2],
}

impl Vectorised for Solving<'_> {
    type Output = ();

    #[inline(always)]
    fn run<T: Real>(self, _: T) {
        let Self { nearest, block, shared, out: [values, errors] } = self;
        let count = nearest.points.len();
        nearest.system.factor(&nearest.variogram, &nearest.points, shared);
        let ones = &nearest.system.row(count)[..shared];
        let products = [dot(ones, ones), dot(ones, nearest.system.row(count + 1))];
        let out = values.chunks_mut(LANES).zip(errors.chunks_mut(LANES));
        for (sites, (values, errors)) in block.sites.chunks(LANES).zip(out) {
            let places = Places::new(sites.iter().map(|site| (site - block.centre).into()));
            nearest.squares.clear();
            for (at, point) in nearest.points.iter().enumerate() {
                let squares = places.squares_to(&point.offset);
                nearest.system.columns[at] = nearest.variogram.correlations(&squares);
                if at >= shared {
                    nearest.squares.push(squares);
                }
            }
            nearest.system.reduce();
            nearest.gather(shared, products);
            let limits = nearest.limits(shared, block.size.open);
            nearest.eliminate(&limits);
            // The corner now holds the products of the last three rows, less what they began with.
            let (side, rest) = (count - shared + 3, &nearest.rest);
            let corner = |column: usize, row: usize| &rest[(side - 3 + column) * side + side - 3 + row];
            for (lane, (value, error)) in values.iter_mut().zip(errors).enumerate() {
                let (weights, shortfall) = (-corner(0, 0)[lane], 1.0 + corner(0, 2)[lane]);
                let mean = -corner(0, 1)[lane] / weights;
                let variance = corner(2, 2)[lane] + shortfall * shortfall / weights.max(nearest.mean_weight);
                *value = (mean * shortfall - corner(1, 2)[lane]) as f32;
                *error =
                    if weights > 0.0 { (variance.max(0.0) * nearest.variogram.sill).sqrt() as f32 } else { f32::NAN };
            }
        }
    }
}
