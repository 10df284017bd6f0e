//! A fault's surface, with coordinates on it: km along, and a share of the way down.

use super::band::{Piece, Quad};
use crate::geo::{EARTH_RADIUS_KM, Vector};
use crate::psha::site::{Site, shrinking};
use crate::rupture::Point;

/// Over a longer piece the flat map round a site would bend a straight edge.
const LONGEST_PIECE_KM: f64 = 60.0;

pub struct FaultSurface {
    /// For each edge from the top down, each vertex's unit vector and depth.
    edges: Vec<Vec<(Vector, f64)>>,
    /// For each vertex, each edge's share of the way down there.
    downs: Vec<Vec<f64>>,
    alongs_km: Vec<f64>,
    pub centre: Vector,
    pub radius_km: f64,
    pub top_km: f64,
    pub bottom_km: f64,
}

fn solid((unit, depth_km): (Vector, f64)) -> Vector {
    unit * (EARTH_RADIUS_KM - depth_km)
}

/// The index of the span of `marks` that holds a value, and the share of the way through it.
#[inline(always)]
fn span(marks: &[f64], value: f64) -> (usize, f64) {
    let inner = &marks[1..marks.len() - 1];
    let is_before = |mark: &f64| *mark <= value;
    let index = if inner.len() < 3 {
        inner.iter().filter(|mark| is_before(mark)).count()
    } else {
        inner.partition_point(is_before)
    };
    (index, (value - marks[index]) / (marks[index + 1] - marks[index]))
}

impl FaultSurface {
    /// None where it has no length or no width.
    pub fn new(given: &[Vec<Point>]) -> Option<Self> {
        let mut edges: Vec<Vec<Point>> =
            given.iter().map(|edge| edge.first().map(|&first| vec![first])).collect::<Option<_>>()?;
        let mut alongs_km = vec![0.0];
        for index in 1..given.iter().map(Vec::len).min()? {
            let km = given.iter().map(|edge| edge[index - 1].place.distance_km(edge[index].place)).sum::<f64>()
                / given.len() as f64;
            let pieces = if km < 1e-3 { 0.0 } else { (km / LONGEST_PIECE_KM).ceil() };
            for piece in 1..=pieces as usize {
                edges
                    .iter_mut()
                    .zip(given)
                    .for_each(|(edge, own)| edge.push(own[index - 1].towards(own[index], piece as f64 / pieces)));
                alongs_km.push(alongs_km[alongs_km.len() - 1] + km / pieces);
            }
        }
        let apart_km =
            |pair: &[Vec<Point>], vertex: usize| (pair[0][vertex].vector() - pair[1][vertex].vector()).norm();
        let is_flat = |pair: &[Vec<Point>]| (0..alongs_km.len()).all(|vertex| apart_km(pair, vertex) < 1e-3);
        if edges.len() < 2 || alongs_km.len() < 2 || edges.windows(2).any(is_flat) {
            return None;
        }
        let downs = |vertex: usize| {
            let mut kms = vec![0.0];
            // Edges may meet at a vertex, where they must still be told apart.
            edges.windows(2).for_each(|pair| kms.push(kms[kms.len() - 1] + apart_km(pair, vertex).max(1e-6)));
            kms.iter().map(|km| km / kms[kms.len() - 1]).collect()
        };
        let points = || edges.iter().flatten();
        let centre = points().map(|point| point.place.unit_vector()).sum::<Vector>().try_normalize(0.0)?;
        Some(Self {
            downs: (0..alongs_km.len()).map(downs).collect(),
            alongs_km,
            centre,
            radius_km: points().map(|p| (p.place.unit_vector() - centre).norm() * EARTH_RADIUS_KM).fold(0.0, f64::max),
            top_km: points().map(|point| point.depth_km).fold(f64::MAX, f64::min),
            bottom_km: points().map(|point| point.depth_km).fold(0.0, f64::max),
            edges: edges
                .iter()
                .map(|edge| edge.iter().map(|p| (p.place.unit_vector(), p.depth_km)).collect())
                .collect(),
        })
    }

    pub fn length_km(&self) -> f64 {
        self.alongs_km[self.alongs_km.len() - 1]
    }

    /// The unit vector and the depth of a point on it.
    fn at(&self, along_km: f64, down: f64) -> (Vector, f64) {
        let (vertex, s) = span(&self.alongs_km, along_km);
        let side = |vertex: usize, weight: f64| {
            let (edge, t) = span(&self.downs[vertex], down);
            [(self.edges[edge][vertex], weight * (1.0 - t)), (self.edges[edge + 1][vertex], weight * t)]
        };
        let corners = side(vertex, 1.0 - s).into_iter().chain(side(vertex + 1, s));
        let (unit, depth) = corners.fold((Vector::zeros(), 0.0), |sum, ((unit, depth), weight)| {
            (sum.0 + unit * weight, sum.1 + depth * weight)
        });
        (unit.normalize(), depth)
    }

    pub fn depth_km(&self, along_km: f64, down: f64) -> f64 {
        self.at(along_km, down).1
    }

    /// Km down the dip between two shares of the way down, as on a flat Earth.
    pub fn width_km(&self, along_km: f64, from: f64, to: f64) -> f64 {
        let (vertex, s) = span(&self.alongs_km, along_km);
        let kinks = self.downs[vertex].iter().zip(&self.downs[vertex + 1]).map(|(one, next)| one + s * (next - one));
        let inner = kinks.filter(|&down| from < down && down < to);
        let points: Vec<_> = [from].into_iter().chain(inner).chain([to]).map(|down| self.at(along_km, down)).collect();
        points.windows(2).map(|p| ((p[0].0 - p[1].0).norm() * EARTH_RADIUS_KM).hypot(p[0].1 - p[1].1)).sum()
    }

    /// Its whole width, in the middle of each of some even parts of its length.
    pub fn widths_km(&self) -> [f64; 64] {
        std::array::from_fn(|part| self.width_km(self.length_km() * (part as f64 + 0.5) / 64.0, 0.0, 1.0))
    }

    /// The dip in degrees and the width in km, both square to the strike there.
    pub fn section(&self, along_km: f64, from: f64, to: f64) -> (f64, f64) {
        let (top, bottom) = (self.at(along_km, from), self.at(along_km, to));
        let ahead = self.at(along_km + 0.01, from).0 - top.0;
        let right = ahead.cross(&top.0).try_normalize(0.0).unwrap_or_default();
        let (run, drop_km) = ((bottom.0 - top.0) * EARTH_RADIUS_KM, bottom.1 - top.1);
        let (across_km, width_km) = (run.dot(&right).abs(), self.width_km(along_km, from, to));
        let squared_up = across_km.hypot(drop_km) / run.norm().hypot(drop_km).max(1e-9);
        (drop_km.atan2(across_km).to_degrees().clamp(1.0, 90.0), (width_km * squared_up).max(1e-9))
    }

    /// Whether it is as deep and as wide all along, as a plane under a trace is.
    pub fn is_even(&self) -> bool {
        let side =
            |vertex: usize| (solid(self.edges[0][vertex]) - solid(self.edges[self.edges.len() - 1][vertex])).norm();
        let level = |edge: &Vec<(Vector, f64)>| edge.iter().all(|(_, depth)| (depth - edge[0].1).abs() < 0.01);
        self.edges.iter().all(level)
            && (0..self.alongs_km.len()).all(|vertex| (side(vertex) / side(0) - 1.0).abs() < 0.01)
    }

    pub fn seen_from(&self, site: &Site) -> View<'_> {
        let flat = |(unit, depth): &(Vector, f64)| {
            let (x, y) = site.locate(unit);
            Vector::new(x, y, *depth)
        };
        let edges: Vec<Vec<Vector>> = self.edges.iter().map(|edge| edge.iter().map(flat).collect()).collect();
        View { surface: self, edges }
    }
}

#[inline(always)]
fn scaled([a, b, c, d]: &[Vector; 4], by: Vector) -> Quad {
    let own = |corner: &Vector| Vector::new(corner.x * by.x, corner.y * by.y, corner.z * by.z);
    Quad::new([own(a), own(b), own(c), own(d)])
}

/// The surface on the flat map round a site.
pub struct View<'a> {
    surface: &'a FaultSurface,
    edges: Vec<Vec<Vector>>,
}

impl View<'_> {
    /// The band between two shares of the way down, as far as it meets a stretch of km along. Hypocentres lie at
    /// the share in the middle.
    pub fn pieces(
        &self,
        [from, middle, to]: [f64; 3],
        (first_km, last_km): (f64, f64),
        shadows: bool,
        pieces: &mut Vec<Piece>,
    ) {
        let FaultSurface { downs, alongs_km, .. } = self.surface;
        let point = |vertex: usize, down: f64| {
            let (edge, share) = span(&downs[vertex], down);
            let (above, below) = (&self.edges[edge][vertex], &self.edges[edge + 1][vertex]);
            above + (below - above) * share
        };
        let station = |vertex: usize| [point(vertex, from), point(vertex, middle), point(vertex, to)];
        let first = span(alongs_km, first_km).0;
        let mut here = station(first);
        pieces.clear();
        for vertex in first..=span(alongs_km, last_km).0 {
            let next = station(vertex + 1);
            let (mut upper, mut top) = ([here[0], next[0]], Some((here[0], next[0] - here[0])));
            // Each edge that crosses the band parts it.
            for (&one, &other) in downs[vertex].iter().zip(&downs[vertex + 1]).skip(1) {
                let is_last = one.min(other) >= to - 1e-9;
                let lower = match is_last {
                    true => [here[2], next[2]],
                    false if one.max(other) <= from => continue,
                    false => [point(vertex, one.clamp(from, to)), point(vertex + 1, other.clamp(from, to))],
                };
                let corners = [upper[0], upper[1], lower[0], lower[1]];
                let shrink = shrinking((corners[0].z + corners[3].z) / 2.0);
                pieces.push(Piece {
                    start_km: alongs_km[vertex],
                    length_km: alongs_km[vertex + 1] - alongs_km[vertex],
                    solid: scaled(&corners, Vector::new(shrink, shrink, 1.0)),
                    shadow: if shadows { scaled(&corners, Vector::new(1.0, 1.0, 0.0)) } else { Quad::default() },
                    shrink,
                    top: top.take(),
                    middle: (here[1], next[1] - here[1]),
                });
                if is_last {
                    break;
                }
                upper = lower;
            }
            here = next;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geo::LonLat;
    use crate::testing::assert_near;

    #[test]
    fn shares_of_the_way_down_are_even_wherever_a_middle_edge_runs() {
        let edge = |[west, east]: [f64; 2]| {
            vec![Point::new(LonLat::new(110.0, 0.0), west), Point::new(LonLat::new(110.3, 0.0), east)]
        };
        let surface = FaultSurface::new(&[[0.0, 0.0], [2.0, 30.0], [20.0, 40.0]].map(edge)).unwrap();
        for (along_km, bottom_km) in [(0.0, 20.0), (surface.length_km(), 40.0)] {
            assert_near(surface.depth_km(along_km, 0.5), bottom_km / 2.0, 1e-6);
            assert_near(surface.width_km(along_km, 0.05, 0.3), bottom_km / 4.0, 1e-6);
        }
    }
}
