//! Weighted epicentres in a binary tree, each node of which knows four points that can stand in for it.

use std::ops::Range;

use geo::BoundingRect;

use super::refinement::Refinement;

use crate::error::{Error, Result};
use crate::geo::{Bounds, EARTH_RADIUS_KM, Edge, KM_PER_DEGREE, LonLat, Scanlines, Tile, Vector, arc_km};

/// A node of so few is never merged.
const LEAF: usize = 4;
/// An area of more is cut more coarsely: at the usual spacing this is twice Sumatra.
const MOST_EPICENTRES: f64 = 4e5;
/// Each epicentre of an area gathers this many samples squared, which finds the area's edge.
const SAMPLES: usize = 4;
/// Only a sliver of no area needs more samples along a side.
const LONGEST_SIDE: f64 = 1e6;
const OUTLINE_KM: f32 = 4.0;

pub type Unit = [f32; 3];

pub struct Node {
    centre: Unit,
    pub radius_km: f32,
    /// The side of an even square that has its spread.
    across_km: f32,
    pub share: f32,
    /// As a cluster's.
    pub lumpiness: f32,
    /// They have its centre and its covariance.
    quadrature: [Unit; 4],
    points: Range<u32>,
    /// The first node that is not below this one.
    next: u32,
}

pub struct EpicentreTree {
    /// Each is followed by those below it.
    nodes: Vec<Node>,
    points: Vec<(Unit, f32)>,
    /// How wide the area is that they fill. Zero for single points.
    pub width_km: f64,
    /// Places all along that area's edges, at most [`OUTLINE_KM`] apart. Empty for points and for pools.
    outline: Vec<Unit>,
    /// Between the area's epicentres.
    step_km: f32,
    /// Of that area, where the rest is out of reach.
    pub share: f64,
}

impl Node {
    pub fn is_leaf(&self) -> bool {
        self.points.len() <= LEAF
    }
}

pub fn unit(vector: Vector) -> Unit {
    vector.normalize().cast::<f32>().into()
}

impl EpicentreTree {
    /// Of one or more places, with positive weights in any scale.
    pub fn new(places: &[(LonLat, f64)]) -> Self {
        Self::of_vectors(places.iter().map(|(place, weight)| (place.unit_vector(), *weight)).collect())
    }

    /// Of all the epicentres of some areas, each with its weight.
    pub fn pooled(areas: &[(&Self, f64)]) -> Self {
        let own = |(area, weight): &(&Self, f64)| -> Vec<_> {
            area.points
                .iter()
                .map(|(at, share)| (Vector::from(at.map(f64::from)), weight * f64::from(*share)))
                .collect()
        };
        Self { width_km: areas[0].0.width_km, ..Self::of_vectors(areas.iter().flat_map(own).collect()) }
    }

    fn of_vectors(mut points: Vec<(Vector, f64)>) -> Self {
        let total: f64 = points.iter().map(|(_, weight)| weight).sum();
        points.iter_mut().for_each(|(_, weight)| *weight /= total);
        let mut nodes = Vec::new();
        grow(&mut points, 0, &mut nodes);
        Self {
            nodes,
            width_km: 0.0,
            outline: Vec::new(),
            step_km: 0.0,
            share: 1.0,
            points: points.into_iter().map(|(vector, share)| (unit(vector), share as f32)).collect(),
        }
    }

    /// Epicentres spread evenly over an area, about `spacing_km` apart. Only those in the circle `within` are kept:
    /// None if there are none.
    pub fn over(area: &geo::MultiPolygon, spacing_km: f64, within: Option<(Vector, f64)>) -> Result<Option<Self>> {
        use geo::{Area, CoordsIter};
        let empty = || Error::invalid("its polygon has no area", "draw it again, or make it a point");
        let places: Vec<LonLat> = area.exterior_coords_iter().map(|c| LonLat::new(c.x, c.y)).collect();
        let bounds = Bounds::around(&places).ok_or_else(empty)?;
        let narrowing = area.bounding_rect().ok_or_else(empty)?.center().y.to_radians().cos().max(0.01);
        let square_degrees = area.unsigned_area() * narrowing;
        let least = (bounds.width() * narrowing * bounds.height() / 16.0).max(square_degrees) / MOST_EPICENTRES;
        let step = (spacing_km / KM_PER_DEGREE).min(square_degrees.sqrt() / 8.0).max(least.sqrt()) / SAMPLES as f64;
        let (width, height) = (step / narrowing, step);
        let (columns, rows) = bounds.cell_counts(width, height);
        if !(columns <= LONGEST_SIDE && rows <= LONGEST_SIDE) {
            return Err(empty());
        }
        let Bounds { west, north, .. } = bounds;
        let place = |column: f64, row: f64| LonLat::new(west + column * width, north - row * height);
        let gap_km =
            |place: LonLat| within.map_or(-1.0, |(centre, km)| arc_km((place.unit_vector() - centre).norm()) - km);
        let is_near = |tile: &Tile| {
            let (across, down) = (tile.width as f64 / 2.0, tile.height as f64 / 2.0);
            let middle = place(tile.column as f64 + across, tile.row as f64 + down);
            gap_km(middle) < (across * width).hypot(down * height) * KM_PER_DEGREE
        };
        let tiles = Tile::all(columns as usize, rows as usize);
        if !tiles.iter().any(is_near) {
            return Ok(None);
        }
        let polygons = area.iter().flat_map(|polygon| bounds.copies_of(polygon)).collect();
        let edges = Edge::all(&polygons, |lon, lat| ((lon - west) / width, (north - lat) / height));
        let (scanlines, mut epicentres) = (Scanlines::new(edges, rows as usize), Vec::new());
        let mut beyond = 0.0;
        for tile in tiles {
            let mask = scanlines.mask(tile);
            if !is_near(&tile) {
                let weight = |row: usize| place(0.0, (tile.row + row) as f64 + 0.5).lat.to_radians().cos();
                let counts = mask.chunks(tile.width).map(|row| row.iter().map(|own| u32::from(*own)).sum::<u32>());
                beyond += counts.enumerate().map(|(row, count)| f64::from(count) * weight(row)).sum::<f64>();
                continue;
            }
            let across = tile.width.div_ceil(SAMPLES);
            let mut sums = vec![(0.0, 0.0, 0.0); across * tile.height.div_ceil(SAMPLES)];
            for (row, inside) in mask.chunks(tile.width).enumerate() {
                for (column, _) in inside.iter().enumerate().filter(|(_, inside)| **inside) {
                    let own = place((tile.column + column) as f64 + 0.5, (tile.row + row) as f64 + 0.5);
                    let sum = &mut sums[row / SAMPLES * across + column / SAMPLES];
                    *sum = (sum.0 + own.lon, sum.1 + own.lat, sum.2 + 1.0);
                }
            }
            let weighted = |(lon, lat, count): (f64, f64, f64)| {
                let vector = LonLat::new(lon / count, lat / count).unit_vector();
                (vector, count * (1.0 - vector.z * vector.z).sqrt())
            };
            for (vector, weight) in sums.into_iter().filter(|sum| sum.2 > 0.0).map(weighted) {
                // A chord is shorter than its arc, so this keeps a few more.
                match within.is_none_or(|(centre, km)| (vector - centre).norm() * EARTH_RADIUS_KM < km) {
                    true => epicentres.push((vector, weight)),
                    false => beyond += weight,
                }
            }
        }
        let rings = area.iter().flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors()));
        let lines: Vec<geo::Line> = rings.flat_map(geo::LineString::lines).collect();
        let edge: f64 = lines.iter().map(|line| (line.dx() * narrowing).hypot(line.dy())).sum();
        let width_km = 2.0 * square_degrees / edge * KM_PER_DEGREE;
        let along = |line: &geo::Line| {
            let (line, count) = (*line, (line.dx().hypot(line.dy()) * KM_PER_DEGREE / f64::from(OUTLINE_KM)).ceil());
            let places = (0..count as usize).map(move |step| line.start + line.delta() * (step as f64 / count));
            places.map(|own| unit(LonLat::new(own.x, own.y).unit_vector()))
        };
        let (outline, step_km) =
            (lines.iter().flat_map(along).collect(), (step * SAMPLES as f64 * KM_PER_DEGREE) as f32);
        let kept: f64 = epicentres.iter().map(|own| own.1).sum();
        match (epicentres.is_empty(), kept / (kept + beyond)) {
            (true, _) if beyond == 0.0 => Err(empty()),
            (true, _) => Ok(None),
            (false, share) => Ok(Some(Self { width_km, outline, step_km, share, ..Self::of_vectors(epicentres) })),
        }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether both cover about the same ground.
    pub fn is_like(&self, other: &Self) -> bool {
        let (own, other) = (&self.nodes[0], &other.nodes[0]);
        apart_km(own.centre, other.centre) + (own.radius_km - other.radius_km).abs() < 0.5 * own.radius_km
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.points == other.points
    }

    /// No epicentre is nearer to the site than this.
    pub fn near_km(&self, site: &Vector) -> f32 {
        (apart_km(self.nodes[0].centre, site.cast::<f32>().into()) - self.nodes[0].radius_km).max(0.0)
    }

    /// The rate is even within this of the site, or there is none.
    pub fn even_km(&self, site: &Vector, blur_km: f32) -> f32 {
        // Epicentres that lie further apart than a rupture blurs them would each make a peak.
        let outline = if self.step_km <= 0.75 * blur_km { &self.outline[..] } else { &[] };
        let up: Unit = site.cast::<f32>().into();
        let edge_km = outline.iter().map(|own| apart_km(*own, up)).reduce(f32::min);
        self.near_km(site).max(edge_km.map_or(0.0, |km| km - OUTLINE_KM / 2.0))
    }

    /// Gives `add` what stands in for the epicentres, with its share and the km across what it stands in for. `judge`
    /// is given each node and the km to its centre.
    #[inline]
    pub fn choose(&self, site: &Vector, judge: impl Fn(&Node, f32) -> Refinement, mut add: impl FnMut(Unit, f32, f32)) {
        let site: Unit = site.cast::<f32>().into();
        let mut at = 0;
        while let Some(node) = self.nodes.get(at) {
            let points = &self.points[node.points.start as usize..node.points.end as usize];
            match judge(node, apart_km(node.centre, site)) {
                Refinement::Nothing => {}
                Refinement::Centre => add(node.centre, node.share, node.across_km),
                _ if node.is_leaf() => points.iter().for_each(|&(point, share)| add(point, share, 0.0)),
                Refinement::Quadrature => {
                    node.quadrature.iter().for_each(|&point| add(point, node.share / 4.0, node.across_km / 2.0))
                }
                Refinement::Split => {
                    at += 1;
                    continue;
                }
            }
            at = node.next as usize;
        }
    }
}

#[inline]
pub fn apart_km(a: Unit, b: Unit) -> f32 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2) + (a[2] - b[2]).powi(2)).sqrt() * EARTH_RADIUS_KM as f32
}

/// `start` is where `points` begin among them all.
fn grow(points: &mut [(Vector, f64)], start: usize, nodes: &mut Vec<Node>) {
    let share: f64 = points.iter().map(|(_, share)| share).sum();
    let centre =
        points.iter().map(|(point, share)| point * *share).sum::<Vector>().try_normalize(0.0).unwrap_or(points[0].0);
    // There are as many nodes as points, so no angle is worked out.
    let east = Vector::new(-centre.y, centre.x, 0.0).try_normalize(0.0).unwrap_or(Vector::y());
    let north = centre.cross(&east);
    let (mut xx, mut xy, mut yy, mut radius) = (0.0, 0.0, 0.0, 0f64);
    let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
    for (point, weight) in &*points {
        let (x, y, weight) = (point.dot(&east), point.dot(&north), weight / share);
        (xx, xy, yy) = (xx + weight * x * x, xy + weight * x * y, yy + weight * y * y);
        (low, high) = ([low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]);
        radius = radius.max((point - centre).norm_squared());
    }
    // One standard deviation along both principal axes: for an even rectangle, Gauss's four points.
    let doubled = ((xx - yy) / ((xx - yy).powi(2) + 4.0 * xy * xy).sqrt().max(f64::MIN_POSITIVE)).clamp(-1.0, 1.0);
    let (sin, cos) = ((0.5 - 0.5 * doubled).sqrt().copysign(xy), (0.5 + 0.5 * doubled).sqrt());
    let deviation =
        |c: f64, s: f64| (east * c + north * s) * (xx * c * c + 2.0 * xy * c * s + yy * s * s).max(0.0).sqrt();
    let (major, minor) = (deviation(cos, sin), deviation(-sin, cos));
    let own = nodes.len();
    nodes.push(Node {
        centre: unit(centre),
        radius_km: (radius.sqrt() * EARTH_RADIUS_KM) as f32,
        across_km: ((6.0 * (xx + yy)).sqrt() * EARTH_RADIUS_KM) as f32,
        share: share as f32,
        lumpiness: points.iter().map(|own| (own.1 / share).powi(2)).sum::<f64>().sqrt() as f32,
        quadrature: [major + minor, major - minor, minor - major, -major - minor].map(|offset| unit(centre + offset)),
        points: start as u32..(start + points.len()) as u32,
        next: 0,
    });
    if points.len() > LEAF {
        // Cut across the longer side at its middle, which keeps a lattice's nodes rectangular.
        let side = usize::from(high[1] - low[1] > high[0] - low[0]);
        let (axis, middle) = ([east, north][side], 0.513 * low[side] + 0.487 * high[side]);
        let mut before = 0;
        for index in 0..points.len() {
            if points[index].0.dot(&axis) < middle {
                points.swap(before, index);
                before += 1;
            }
        }
        let before = if before == 0 || before == points.len() { points.len() / 2 } else { before };
        let (first, second) = points.split_at_mut(before);
        grow(first, start, nodes);
        grow(second, start + before, nodes);
    }
    nodes[own].next = nodes.len() as u32;
}
