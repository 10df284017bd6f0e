//! The weighted mean for a few sites and the few points near them, a vector of sites at a time.

use super::Idw;
use crate::geo::EARTH_RADIUS_KM;
use crate::interpolation::blocks::{Block, LANES, Method, Size};
use crate::interpolation::scatter::{SAME_PLACE_KM2, TIE};
use crate::simd::{Real, Vectorised, dispatch};

const FAR_KM2: f64 = 1e30;
/// Halving a block costs about as much as this many vector comparisons.
const WORTH_HALVING: usize = 1500;
/// Within this of its centre, f32 places a site to a centimetre.
const WIDEST_BLOCK_KM: f64 = 150.0;

pub struct Weights {
    /// Km from the block's centre, as three columns.
    sites: [Vec<f32>; 3],
    power: f64,
    reach_km2: f64,
    squares: Vec<f32>,
    least: Vec<f32>,
}

impl Weights {
    pub fn new(idw: &Idw) -> Self {
        let (sites, squares, least) = Default::default();
        Self { sites, power: idw.power, reach_km2: idw.search.reach_km.powi(2), squares, least }
    }
}

impl Method<1> for Weights {
    fn is_worth_halving(&self, size: Size) -> bool {
        size.in_doubt * (size.open + 6) * size.sites.div_ceil(LANES) > WORTH_HALVING || size.radius_km > WIDEST_BLOCK_KM
    }

    fn solve(&mut self, block: &Block, [out]: [&mut [f32]; 1]) {
        for (axis, column) in self.sites.iter_mut().enumerate() {
            column.clear();
            column.extend(block.sites.iter().map(|at| (at[axis] - block.centre[axis]) as f32));
        }
        dispatch(Weigh { weights: self, block, out });
    }
}

/// The square of the distance along the ground, from that of the chord: the series of the arcsine.
#[inline(always)]
pub fn along_ground<T: Real>(chord_km2: T) -> T {
    let share = chord_km2 * EARTH_RADIUS_KM.powi(-2);
    chord_km2 * share.mul_add(1.0 / 560.0, 1.0 / 90.0).mul_add(share, 1.0 / 12.0).mul_add(share, 1.0)
}

struct Weigh<'a> {
    weights: &'a mut Weights,
    block: &'a Block<'a>,
    out: &'a mut [f32],
}

impl Vectorised for Weigh<'_> {
    type Output = ();

    #[inline(always)]
    fn run<T: Real>(self, zero: T) {
        let Weights { sites: [xs, ys, zs], power, reach_km2, squares, least } = self.weights;
        let (points, open) = (self.block.points, self.block.size.open);
        squares.resize(points.len() * T::LANES, 0.0);
        for at in (0..self.out.len()).step_by(T::LANES) {
            let (x, y, z) = (zero.load(xs, at), zero.load(ys, at), zero.load(zs, at));
            least.clear();
            least.resize(open * T::LANES, FAR_KM2 as f32);
            let (mut nearest, mut nearest_value) = (zero.splat(FAR_KM2), zero);
            for (point, slot) in points.iter().zip(squares.chunks_exact_mut(T::LANES)) {
                let (dx, dy, dz) = (x - point.offset[0], y - point.offset[1], z - point.offset[2]);
                let square = dx.mul_add(dx, dy.mul_add(dy, dz.square()));
                square.store(slot, 0);
                nearest_value = square.lt(nearest).select(point.value, nearest_value);
                nearest = nearest.min(square);
                if point.in_doubt {
                    // Each lane keeps its least squares in order, and passes the larger one on.
                    let mut passed = square;
                    for rank in least.chunks_exact_mut(T::LANES) {
                        let held = zero.load(rank, 0);
                        held.min(passed).store(rank, 0);
                        passed = held.max(passed);
                    }
                }
            }
            let last = if open == 0 { zero.splat(FAR_KM2) } else { zero.load(least, least.len() - T::LANES) };
            let limit = nearest.le(SAME_PLACE_KM2).select(nearest, (last * (1.0 + TIE)).min(*reach_km2));
            // Weights relative to the nearest point's cannot overflow, and differences from its value
            // leave that value exact.
            let unit = along_ground(nearest.max(SAME_PLACE_KM2));
            let (mut weights, mut sum) = (zero, zero);
            for (point, slot) in points.iter().zip(squares.chunks_exact(T::LANES)) {
                let square = zero.load(slot, 0);
                let ratio = unit / along_ground(square.max(SAME_PLACE_KM2));
                let weight = square.le(limit).select(if *power == 2.0 { ratio } else { ratio.powf(*power / 2.0) }, 0.0);
                weights += weight;
                sum = weight.mul_add(nearest_value - point.value, sum);
            }
            weights.gt(0.0).select(nearest_value - sum / weights, f64::NAN).store(self.out, at);
        }
    }
}
