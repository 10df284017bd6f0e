//! Finds the nearest points for many sites at once.
//!
//! The tree is asked once for a block of neighbouring sites. The block is then halved, and each half
//! keeps the points that can be among the nearest of one of its sites, until few are left in doubt.

use std::ops::Range;

use super::scatter::{Point, Scatter, Search, TIE};
use crate::geo::{Vector, on_ellipsoid};

const SITES_PER_QUERY: usize = 1024;
/// Halves are cut at whole vectors of this many sites.
pub const LANES: usize = 16;

#[derive(Clone, Copy)]
pub struct Nearby {
    /// Km from the block's centre.
    pub offset: [f64; 3],
    pub value: f64,
    /// Whether nearer points may take its place at some of the sites.
    pub in_doubt: bool,
}

#[derive(Clone, Copy)]
pub struct Size {
    pub sites: usize,
    pub radius_km: f64,
    /// Points that are among the nearest of every site.
    pub sure: usize,
    pub in_doubt: usize,
    /// Each site takes so many of the points in doubt, or all of them if this is zero.
    pub open: usize,
}

pub struct Block<'a> {
    pub size: Size,
    pub centre: Vector,
    pub sites: &'a [Vector],
    pub points: &'a [Nearby],
}

/// Gives each site `N` values.
pub trait Method<const N: usize> {
    fn is_worth_halving(&self, size: Size) -> bool;
    fn solve(&mut self, block: &Block, out: [&mut [f32]; N]);
}

/// NaN where no point is within reach. The sites are unit vectors, and `order` lists them so that neighbours are together.
pub fn interpolate<const N: usize>(
    scatter: &Scatter,
    search: Search,
    sites: &[Vector],
    order: &[u32],
    method: impl Method<N>,
) -> [Vec<f32>; N] {
    let places = order.iter().map(|site| on_ellipsoid(&sites[*site as usize])).collect();
    let (columns, (candidates, squares, ranked, nearby)) =
        ([(); N].map(|()| vec![f32::NAN; order.len()]), Default::default());
    let mut work = Work { scatter, search, method, places, columns, candidates, squares, ranked, nearby };
    for start in (0..order.len()).step_by(SITES_PER_QUERY) {
        work.query(start..order.len().min(start + SITES_PER_QUERY));
    }
    work.columns.map(|ordered| {
        let mut values = vec![f32::NAN; order.len()];
        order.iter().zip(ordered).for_each(|(site, value)| values[*site as usize] = value);
        values
    })
}

struct Work<'a, M, const N: usize> {
    scatter: &'a Scatter,
    search: Search,
    method: M,
    places: Vec<Vector>,
    columns: [Vec<f32>; N],
    /// A stack: each block's points lie on top of those of the block that it is half of.
    candidates: Vec<Point>,
    squares: Vec<f64>,
    ranked: Vec<u64>,
    nearby: Vec<Nearby>,
}

impl<M: Method<N>, const N: usize> Work<'_, M, N> {
    /// The centre and radius of a ball that holds these sites.
    fn ball(&self, sites: Range<usize>) -> (Vector, f64) {
        let places = &self.places[sites];
        let (low, high) = places.iter().fold((places[0], places[0]), |(low, high), at| {
            (low.zip_map(at, |a, b| if a < b { a } else { b }), high.zip_map(at, |a, b| if a > b { a } else { b }))
        });
        ((low + high) / 2.0, (high - low).norm() / 2.0)
    }

    /// How far from a ball's centre a point can be and still count, given the centre's own last neighbour.
    fn limit_km(&self, last_km: f64, radius_km: f64) -> f64 {
        ((last_km + radius_km).min(self.search.reach_km) + radius_km) * (1.0 + 2.0 * TIE) + 1e-9
    }

    fn query(&mut self, sites: Range<usize>) {
        let (centre, radius_km) = self.ball(sites.clone());
        let mut nearest = self.scatter.tree.nearest_neighbor_iter_with_distance_2(&centre.into());
        let Some((_, last)) = nearest.nth(self.search.neighbours - 1) else { return };
        let limit_km = self.limit_km(last.sqrt(), radius_km);
        self.candidates.clear();
        self.candidates.extend(self.scatter.tree.locate_within_distance(centre.into(), limit_km * limit_km));
        self.refine(sites, 0);
    }

    /// The candidates from `from` on hold every point that counts for these sites.
    fn refine(&mut self, sites: Range<usize>, from: usize) {
        let (centre, radius_km) = self.ball(sites.clone());
        let (top, wanted) = (self.candidates.len(), self.search.neighbours);
        self.squares.clear();
        self.squares.extend(self.candidates[from..].iter().map(|p| (Vector::from(*p.geom()) - centre).norm_squared()));
        let last_km = self.last_neighbour_km();
        let limit = self.limit_km(last_km, radius_km).powi(2);
        // Nearer than this, a point is among the nearest of every site.
        let certain = (last_km * (1.0 - TIE) - 2.0 * radius_km).max(0.0).powi(2);
        let sure = self.squares.iter().filter(|square| **square < certain.min(limit)).count();
        let kept = self.squares.iter().filter(|square| **square <= limit).count();
        let open = if kept > wanted { wanted - sure } else { 0 };
        let size = Size { sites: sites.len(), radius_km, sure, in_doubt: kept - sure, open };
        if kept == 0 {
            return;
        }
        if sites.len() > 1 && self.method.is_worth_halving(size) {
            for index in (0..self.squares.len()).filter(|index| self.squares[*index] <= limit) {
                self.candidates.push(self.candidates[from + index]);
            }
            let half = if sites.len() > LANES { (sites.len() / 2).next_multiple_of(LANES) } else { sites.len() / 2 };
            self.refine(sites.start..sites.start + half, top);
            self.refine(sites.start + half..sites.end, top);
            self.candidates.truncate(top);
            return;
        }
        self.nearby.clear();
        for (point, square) in self.candidates[from..].iter().zip(&self.squares).filter(|(_, square)| **square <= limit)
        {
            let offset = (Vector::from(*point.geom()) - centre).into();
            self.nearby.push(Nearby { offset, value: point.data, in_doubt: *square >= certain });
        }
        let block = Block { size, centre, sites: &self.places[sites.clone()], points: &self.nearby };
        self.method.solve(&block, self.columns.each_mut().map(|column| &mut column[sites.clone()]));
    }

    /// Infinite where the radius has left fewer points than are wanted.
    fn last_neighbour_km(&mut self) -> f64 {
        if self.squares.len() < self.search.neighbours {
            return f64::INFINITY;
        }
        // Positive floats sort as their bits do.
        self.ranked.clear();
        self.ranked.extend(self.squares.iter().map(|square| square.to_bits()));
        f64::from_bits(*self.ranked.select_nth_unstable(self.search.neighbours - 1).1).sqrt()
    }
}
