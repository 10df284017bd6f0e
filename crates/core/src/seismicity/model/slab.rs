//! The top of a subducting plate, as a grid of depths such as Slab2's (Hayes and others 2018).

use std::collections::{BTreeMap, BTreeSet};

use crate::geo::LonLat;

#[derive(Clone, Debug)]
pub struct Slab {
    pub name: String,
    /// The north-western node.
    pub origin: LonLat,
    /// Degrees between nodes, to the east and to the south.
    pub step: [f64; 2],
    pub columns: usize,
    /// Row by row, positive downwards. NaN where there is no slab.
    pub depths_km: Vec<f32>,
}

/// Two neighbouring nodes, the lower number first.
type Side = (usize, usize);

impl Slab {
    pub fn rows(&self) -> usize {
        self.depths_km.len() / self.columns
    }

    /// Bilinear between those of the four nodes round the place that have a depth, if they have half the weight.
    pub fn depth_km(&self, place: LonLat) -> Option<f64> {
        let middle = self.origin.lon + self.step[0] * self.columns as f64 / 2.0;
        let (x, y) =
            ((place.near(middle).lon - self.origin.lon) / self.step[0], (self.origin.lat - place.lat) / self.step[1]);
        if x < 0.0 || y < 0.0 || x >= (self.columns - 1) as f64 || y >= (self.rows() - 1) as f64 {
            return None;
        }
        let (corner, x, y) = (y as usize * self.columns + x as usize, x.fract(), y.fract());
        let nodes =
            [(0, (1.0 - x) * (1.0 - y)), (1, x * (1.0 - y)), (self.columns, (1.0 - x) * y), (self.columns + 1, x * y)];
        let known = nodes.map(|(by, weight)| (f64::from(self.depths_km[corner + by]), weight));
        let (sum, weight) = known
            .iter()
            .filter(|own| !own.0.is_nan())
            .fold((0.0, 0.0), |sums, own| (sums.0 + own.0 * own.1, sums.1 + own.1));
        (weight >= 0.5).then(|| sum / weight)
    }

    /// It dips to the right of that. None where it ends within a few km on both sides.
    pub fn strike(&self, place: LonLat) -> Option<f64> {
        let slope = |azimuth: f64| {
            let depths = [-15.0, 0.0, 15.0].map(|km| self.depth_km(place.moved(azimuth, km)).map(|own| (km, own)));
            let (first, last) = (depths.iter().flatten().next()?, depths.iter().flatten().next_back()?);
            (last.0 > first.0).then(|| (last.1 - first.1) / (last.0 - first.0))
        };
        Some((slope(90.0)?.atan2(slope(0.0)?).to_degrees() - 90.0).rem_euclid(360.0))
    }

    /// Nodes on the grid's rim that are no deeper than this: the slab was cut off there.
    pub fn cut_ends(&self, depth_km: f64) -> Vec<LonLat> {
        let is_on_rim = |node: usize| {
            [0, self.columns - 1].contains(&(node % self.columns))
                || [0, self.rows() - 1].contains(&(node / self.columns))
        };
        let is_cut = |node: &usize| is_on_rim(*node) && f64::from(self.depths_km[*node]) <= depth_km;
        (0..self.depths_km.len()).filter(is_cut).map(|node| self.between((node, node), 0.0)).collect()
    }

    /// The lines along which it has this depth, by marching squares. It dips to their right.
    pub fn contours(&self, depth_km: f64) -> Vec<Vec<LonLat>> {
        let depth = |node: usize| f64::from(self.depths_km[node]);
        let mut next: BTreeMap<Side, Side> = BTreeMap::new();
        for corner in (0..self.depths_km.len() - self.columns).filter(|node| (node + 1) % self.columns != 0) {
            let ring = [0, 1, self.columns + 1, self.columns].map(|by| corner + by);
            if ring.iter().any(|node| depth(*node).is_nan()) {
                continue;
            }
            // Clockwise, a line enters where the sides pass from deep to shallow, and leaves where they pass back.
            let sides = |from_deep: bool| {
                let all = (0..4).map(|at| (ring[at], ring[(at + 1) % 4]));
                let crossed =
                    all.filter(move |(a, b)| [*a, *b].map(|own| depth(own) >= depth_km) == [from_deep, !from_deep]);
                crossed.map(|(a, b)| (a.min(b), a.max(b)))
            };
            next.extend(sides(true).zip(sides(false)));
        }
        let reached: BTreeSet<Side> = next.values().copied().collect();
        let mut starts: Vec<Side> = next.keys().copied().collect();
        // Open lines first, so that only rings are entered midway.
        starts.sort_by_key(|side| reached.contains(side));
        let place = |(a, b): Side| self.between((a, b), (depth_km - depth(a)) / (depth(b) - depth(a)));
        let line = |start: Side| std::iter::successors(Some(start), |side| next.remove(side)).map(place).collect();
        starts.into_iter().map(line).filter(|line: &Vec<LonLat>| line.len() > 1).collect()
    }

    fn between(&self, (a, b): Side, share: f64) -> LonLat {
        let along = |a: usize, b: usize| a as f64 + share * (b as f64 - a as f64);
        let (x, y) = (along(a % self.columns, b % self.columns), along(a / self.columns, b / self.columns));
        LonLat::new(self.origin.lon + x * self.step[0], self.origin.lat - y * self.step[1])
    }
}
