//! A strip of a fault between two depths, and the distances from a site to ruptures that slide along it.

use crate::geo::Vector;

use crate::psha::neighbours::{Neighbours, PADDING};
use crate::psha::traversal::{BATCH, Scratch};
use crate::rupture::Gc2;
use crate::simd::{Plain, Real, Vectorised, dispatch};

/// Four corners on the flat map round the site, with depth as z.
#[derive(Clone, Copy, Default)]
pub struct Quad {
    corner: Vector,
    /// Along the top edge, down the first side, and what the last side has more than the first.
    along: Vector,
    down: Vector,
    twist: Vector,
}

/// A quad as a site sees it, from somewhere on the map.
#[derive(Clone, Copy)]
pub struct Seen<'a, T> {
    quad: &'a Quad,
    corner: [T; 3],
    /// The share of the way along at which it is nearest to the site, were it endless.
    pub nearest: T,
}

impl Quad {
    /// Top first, top last, bottom first, bottom last.
    #[inline]
    pub fn new([a, b, c, d]: [Vector; 4]) -> Self {
        Self { corner: a, along: b - a, down: c - a, twist: d - b - (c - a) }
    }

    /// For one whose `nearest` is known.
    #[inline(always)]
    fn seen_again<T: Real>(&self, [east, north]: [T; 2], nearest: T) -> Seen<'_, T> {
        Seen { quad: self, corner: [-east + self.corner.x, -north + self.corner.y, east.splat(self.corner.z)], nearest }
    }

    #[inline(always)]
    pub fn seen_from<T: Real>(&self, site: [T; 2]) -> Seen<'_, T> {
        let (Self { along, down, twist, .. }, east) = (self, site[0]);
        let corner = self.seen_again(site, east).corner;
        let (mut depth, mut held, mut nearest) = (east.splat(0.5), east.splat(0.5), east);
        // A parallelogram needs one round; a twisted quadrilateral comes close in a few.
        for round in (0..if twist.norm_squared() > 0.01 { 3 } else { 1 }).rev() {
            let (along, down) = (towards(along, depth, twist), towards(down, held, twist));
            let corner = moved(corner, -held * depth, splat(east, twist));
            let inverse = east.splat(1.0) / dot(along, along).max(1e-12);
            let square = moved(down, -dot(down, along) * inverse, along);
            depth = (-dot(corner, square) / dot(square, square).max(1e-12)).clamp(0.0, 1.0);
            nearest = -dot(moved(corner, depth, down), along) * inverse;
            let before = std::mem::replace(&mut held, nearest.clamp(0.0, 1.0));
            if round == 0 || !(held - before).abs().gt(0.0).any() {
                break;
            }
        }
        Seen { quad: self, corner, nearest }
    }
}

impl<T: Real> Seen<'_, T> {
    /// The squared distance to the line down it, a share of the way along.
    #[inline(always)]
    pub fn squared(&self, share: T) -> T {
        let [point, _] = self.nearest_down(share);
        dot(point, point)
    }

    /// That line's nearest point, and its run.
    #[inline(always)]
    fn nearest_down(&self, share: T) -> [[T; 3]; 2] {
        let Quad { along, down, twist, .. } = self.quad;
        let (top, down) = (moved(self.corner, share, splat(share, along)), towards(down, share, twist));
        [moved(top, (-dot(top, down) / (dot(down, down) + 1e-9)).clamp(0.0, 1.0), down), down]
    }
}

#[inline(always)]
fn dot<T: Real>(a: [T; 3], b: [T; 3]) -> T {
    a[0].mul_add(b[0], a[1].mul_add(b[1], a[2] * b[2]))
}

#[inline(always)]
fn splat<T: Real>(like: T, vector: &Vector) -> [T; 3] {
    [like.splat(vector.x), like.splat(vector.y), like.splat(vector.z)]
}

#[inline(always)]
fn moved<T: Real>(from: [T; 3], share: T, run: [T; 3]) -> [T; 3] {
    [share.mul_add(run[0], from[0]), share.mul_add(run[1], from[1]), share.mul_add(run[2], from[2])]
}

#[inline(always)]
fn towards<T: Real>(from: &Vector, share: T, run: &Vector) -> [T; 3] {
    moved(splat(share, from), share, splat(share, run))
}

/// A band's part between two of the fault's vertices.
pub struct Piece {
    /// Km along the fault.
    pub start_km: f64,
    pub length_km: f64,
    /// As it lies in the Earth, and its shadow on the ground.
    pub solid: Quad,
    pub shadow: Quad,
    /// What lengths along the ground shrink to in the first.
    pub shrink: f64,
    /// The band's top edge, as a first point and the run to the last. None for a piece below another.
    pub top: Option<(Vector, Vector)>,
    /// The line of the band's hypocentres, as a first point and the run to the last.
    pub middle: (Vector, Vector),
}

/// Ruptures of one length. The scratch's first column of positions says where each starts, and the second over how many
/// km those lie that it stands in for.
pub struct Band<'a> {
    pub pieces: &'a [Piece],
    pub neighbours: Option<&'a Neighbours<'a>>,
    pub length_km: f64,
    /// The share of that at which their hypocentres lie.
    pub along: f64,
    /// Whether a model reads Rjb, and Rx or Ry0.
    pub needs_shadow: bool,
    pub needs_frame: bool,
    pub rate: f64,
    pub max_km: f64,
    /// The same down the dip, if the greatest distance may cut through them.
    pub row_km: Option<f64>,
}

impl Band<'_> {
    /// Fills the scratch's distances and rates for a batch. Gives how many km the nearest is out of reach at least.
    pub fn measure(&self, start: usize, scratch: &mut Scratch) -> f64 {
        dispatch(Measuring(self, start, scratch)) - self.max_km - self.row_km.unwrap_or(0.0)
    }

    /// Where a batch's ruptures come nearest to a site that has no neighbours.
    pub fn locate(&self, start: usize, Scratch { positions, closest, .. }: &mut Scratch) {
        for (at, &first_km) in positions[0].iter().skip(start).take(BATCH).enumerate() {
            let mut least = f64::MAX;
            for piece in self.pieces {
                let from = (f64::from(first_km) - piece.start_km) / piece.length_km;
                let to = from + self.length_km / piece.length_km;
                if from > 1.0 || to < 0.0 {
                    continue;
                }
                let seen = piece.solid.seen_from([Plain(0.0); 2]);
                let [point, _] = seen.nearest_down(Plain(seen.nearest.0.max(from.max(0.0)).min(to.min(1.0))));
                if dot(point, point).0 < least {
                    least = dot(point, point).0;
                    [closest[0][at], closest[1][at]] = [point[0].0, point[1].0].map(|km| (km / piece.shrink) as f32);
                }
            }
        }
    }
}

struct Measuring<'a>(&'a Band<'a>, usize, &'a mut Scratch);

impl Vectorised for Measuring<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<T: Real>(self, zero: T) -> f64 {
        let (Self(band, start, scratch), mut least) = (self, zero.splat(1e9));
        let lanes = band.neighbours.map_or(T::LANES, |all| all.lanes);
        scratch.nearest.resize(band.pieces.len(), [[0.0; PADDING]; 2]);
        for lane in (0..lanes).step_by(T::LANES) {
            let mut site = [zero; 2];
            if let Some(Neighbours { offsets_km: [east, north], .. }) = band.neighbours {
                site = [zero.load(east, lane), zero.load(north, lane)];
            }
            for (piece, [solid, shadow]) in band.pieces.iter().zip(&mut scratch.nearest) {
                piece.solid.seen_from([site[0] * piece.shrink, site[1] * piece.shrink]).nearest.store(solid, 0);
                if band.needs_shadow {
                    piece.shadow.seen_from(site).nearest.store(shadow, 0);
                }
            }
            for at in (lane..BATCH.min(scratch.shares.len() - start)).step_by(lanes) {
                least = least.min(band.measure_lanes(site, start, at, scratch));
            }
        }
        -(-least).largest_lane()
    }
}

impl Band<'_> {
    /// One vector of the batch. Gives what no rupture of each lane is nearer than.
    #[inline(always)]
    fn measure_lanes<T: Real>(&self, site: [T; 2], start: usize, at: usize, scratch: &mut Scratch) -> T {
        let (zero, far) = (site[0].splat(0.0), site[0].splat(1e9));
        let (first, start_km) =
            (zero.load(&scratch.positions[0], start + at), zero.load(&scratch.positions[1], start + at));
        let (earliest, latest) = (-(-first).largest_lane(), first.largest_lane() + self.length_km);
        let (mut rrup, mut rjb, mut frame, mut top_km) = (far, far, Gc2::new(zero, self.pieces.len()), zero);
        let (mut hypocentre, mut spread) = ([zero; 3], zero);
        for (piece, [solid, shadow]) in self.pieces.iter().zip(&scratch.nearest) {
            if piece.start_km > latest + 1e-3 || piece.start_km + piece.length_km < earliest - 1e-3 {
                continue;
            }
            let from = (first - piece.start_km) * (1.0 / piece.length_km);
            let to = from + self.length_km / piece.length_km;
            let touches = from.le(1.0).and(to.ge(0.0));

            let (low, high) = (from.max(0.0), to.min(1.0));
            let seen = piece.solid.seen_again([site[0] * piece.shrink, site[1] * piece.shrink], zero.load(solid, 0));
            let [point, down] = seen.nearest_down(seen.nearest.clamp(low, high));
            let solid = touches.select(dot(point, point), far);
            if let Some(row_km) = self.row_km {
                let run = piece.solid.along / piece.length_km;
                let along = dot(point, splat(zero, &run)) * start_km;
                // A rupture's middle may be nearest at a bend, and then it does not matter where it starts.
                let nearest = seen.nearest.clamp(0.0, 1.0);
                let along = from.gt(nearest).or(to.lt(nearest)).select(along, 0.0);
                let across = (dot(point, down) * row_km).square() / (dot(down, down) + 1e-9);
                spread = solid.lt(rrup).select(along.mul_add(along, across) / (solid + 1e-9), spread);
            }
            rrup = rrup.min(solid);
            if self.needs_shadow {
                let seen = piece.shadow.seen_again(site, zero.load(shadow, 0));
                let shadow = seen.squared(seen.nearest.clamp(low, high));
                rjb = touches.select(rjb.min(shadow), rjb);
            }
            if let Some((corner, run)) = piece.top.filter(|_| self.needs_frame) {
                let (length_km, [x, y]) = (run.xy().norm().max(1e-9), [site[0] - corner.x, site[1] - corner.y]);
                let (east, north) = (run.x / length_km, run.y / length_km);
                let (u, t) = (x.mul_add(east, y * north), x.mul_add(north, y * -east));
                let own_km = (high - low).max(0.0) * length_km;
                frame.add([low.mul_add(-length_km, u), t], own_km, top_km);
                top_km += own_km;
            }
            let (share, (corner, run)) = (from + self.along * self.length_km / piece.length_km, piece.middle);
            for axis in 0..3 {
                hypocentre[axis] = share.ge(0.0).select(share.mul_add(run[axis], corner[axis]), hypocentre[axis]);
            }
        }
        let (rrup, repi) = (rrup.sqrt(), (hypocentre[0] - site[0]).hypot(hypocentre[1] - site[1]));
        let (rx, ry0) = frame.rx_ry0(0.0, top_km);
        let distances = [rrup, rjb.sqrt(), rx, ry0, repi, repi.hypot(hypocentre[2])];
        for (column, km) in scratch.distances.iter_mut().zip(distances) {
            km.store(column, at);
        }
        // Of those that it stands in for, the share that is within reach.
        let within = ((-rrup + self.max_km) / spread.sqrt().max(1e-6) + 0.5).clamp(0.0, 1.0);
        (zero.load(&scratch.shares, start + at) * within * self.rate).store(&mut scratch.rates, at);
        rrup - start_km
    }
}
