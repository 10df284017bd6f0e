//! The points, and which of them count at a place.

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::geo::{EARTH_RADIUS_KM, LonLat, Vector, arc_km, on_ellipsoid};

/// Points within about a centimetre are at one place.
const STEPS_PER_DEGREE: f64 = 1e7;
/// Points whose squared distances differ by less than this share are equally near, and all count.
pub(super) const TIE: f64 = 2e-6;
/// A site within 5 cm of a point is at it.
pub(super) const SAME_PLACE_KM2: f64 = 5e-5 * 5e-5;

/// Earth-centred km, and the value there.
pub(super) type Point = GeomWithData<[f64; 3], f64>;

pub struct Scatter {
    /// By latitude and longitude, whatever order they came in.
    pub(super) points: Vec<Point>,
    pub(super) tree: RTree<Point>,
    merged: usize,
}

/// A site takes so many of the nearest points, as far as they are within reach.
#[derive(Clone, Copy)]
pub(super) struct Search {
    pub neighbours: usize,
    /// The radius as a straight line.
    pub reach_km: f64,
}

impl Scatter {
    /// Values must be finite. Points at one place become one, with their mean.
    pub fn new(points: impl IntoIterator<Item = (LonLat, f64)>) -> Self {
        let spot = |place: LonLat| {
            [place.lat, place.lon.rem_euclid(360.0)].map(|degrees| (degrees * STEPS_PER_DEGREE).round() as i64)
        };
        let mut given: Vec<_> = points.into_iter().map(|(place, value)| (spot(place), value)).collect();
        given.par_sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let mean = |same: &[([i64; 2], f64)]| {
            let [lat, lon] = same[0].0.map(|steps| steps as f64 / STEPS_PER_DEGREE);
            let value = same.iter().map(|(_, value)| value).sum::<f64>() / same.len() as f64;
            Point::new(on_ellipsoid(&LonLat::new(lon, lat).unit_vector()).into(), value)
        };
        let points: Vec<Point> = given.par_chunk_by(|a, b| a.0 == b.0).map(mean).collect();
        Self { tree: RTree::bulk_load(points.clone()), merged: given.len() - points.len(), points }
    }

    /// One for each place.
    pub fn values(&self) -> impl ExactSizeIterator<Item = f64> + Clone {
        self.points.iter().map(|point| point.data)
    }

    /// How many points were at the place of another.
    pub fn merged(&self) -> usize {
        self.merged
    }

    /// The km to the nearest point, and its value.
    pub fn nearest(&self, place: LonLat) -> Option<(f64, f64)> {
        let at = on_ellipsoid(&place.unit_vector());
        let point = self.tree.nearest_neighbor(&at.into())?;
        Some((arc_km((Vector::from(*point.geom()) - at).norm() / EARTH_RADIUS_KM), point.data))
    }

    pub(super) fn search(&self, neighbours: usize, radius_km: Option<f64>) -> Search {
        let chord_km = |arc_km: f64| 2.0 * EARTH_RADIUS_KM * (arc_km / EARTH_RADIUS_KM / 2.0).min(1.5).sin();
        Search {
            neighbours: neighbours.min(self.points.len()).max(1),
            reach_km: radius_km.map_or(4.0 * EARTH_RADIUS_KM, chord_km),
        }
    }

    /// Evenly chosen, where there are more.
    pub(super) fn sample(&self, most: usize) -> Vec<&Point> {
        let (all, kept) = (self.points.len(), self.points.len().min(most));
        (0..kept).map(|index| &self.points[index * all / kept]).collect()
    }

    /// Those that count at a point's place when it is left out, nearest first, each with the square of its distance.
    pub(super) fn others(&self, point: &Point, search: Search) -> Vec<(&Point, f64)> {
        let (mut found, mut limit) = (Vec::new(), search.reach_km.powi(2));
        for (other, square) in self.tree.nearest_neighbor_iter_with_distance_2(point.geom()).skip(1) {
            if square > limit {
                break;
            }
            found.push((other, square));
            if found.len() == search.neighbours {
                limit = limit.min(square * (1.0 + TIE));
            }
        }
        found
    }
}
