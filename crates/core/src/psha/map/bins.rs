//! One site's rates, shared out among the tables' nodes, and the curve that they make.

use std::f64::consts::TAU;
use std::ops::Range;

use crate::geo::EARTH_RADIUS_KM;
use crate::psha::engine::HazardEngine;
use crate::psha::epicentres::Node;
use crate::psha::ladder::{RUNGS, STEP, Window, lowest_level};
use crate::psha::point::scale_km;
use crate::psha::refinement::{Detail, Goal, Refinement};
use crate::psha::site::{Compass, Site, Soil};
use crate::psha::tables::{Area, Point, Shares, Zone};
use crate::simd::{Real, Vectorised, dispatch};

/// Four points stand in for a part of an area whose radius is at most this share of its distance.
const MERGED: f32 = 0.35;
const ROUGHLY_MERGED: f32 = 0.8;
/// Or this over the power of the distance by which its rates fall, if it could move a level by so much.
const STEEPLY_MERGED: f32 = 1.2;
const LEAST_MERGED: f32 = 0.09;
const LEAST_STEEP_BOUND: f32 = 0.02;
/// The share in doubt of what the greatest distance cuts off between two rings.
/// The errors of points partly cancel, and those of an area's parts do not.
const OF_POINTS_LOSS: f32 = 0.4;
const OF_AREAS_LOSS: f32 = 0.8;
/// Points that are placed together.
const CHUNK: usize = 64;

pub struct Bins<'a> {
    engine: &'a HazardEngine,
    /// For each table.
    shares: Vec<Shares>,
    /// The tables that may have any.
    used: Vec<usize>,
    has_areas: bool,
    points: Vec<Point>,
    /// What was last gathered: where each node's curve starts in its zone, rising, with its rate, and the part of that
    /// list for each table and zone.
    weights: Vec<(usize, f32)>,
    gathered: Vec<(usize, Zone, Range<usize>)>,
    losses: Vec<(usize, f32)>,
    /// On the two soils, of one ring, and the most of any ring.
    curves: [Vec<f32>; 4],
}

impl<'a> Bins<'a> {
    pub fn new(engine: &'a HazardEngine) -> Self {
        let shares = vec![Shares::default(); engine.tables.tables.len()];
        let curves = std::array::from_fn(|_| vec![0.0; engine.imts.len() * RUNGS]);
        Self {
            engine,
            shares,
            used: Vec::new(),
            has_areas: false,
            points: Vec::new(),
            weights: Vec::new(),
            gathered: Vec::new(),
            losses: Vec::new(),
            curves,
        }
    }

    /// Forgets what was gathered.
    pub fn clear(&mut self) {
        self.weights.clear();
        self.gathered.clear();
        self.has_areas = false;
    }

    pub fn add_points(&mut self, site: &Site, points: &[Point], detail: Detail) {
        let (compass, mut columns) = (Compass::at(site), [[0.0; CHUNK]; 4]);
        for points in points.chunks(CHUNK) {
            for (at, Point { place, turns, .. }) in points.iter().enumerate() {
                columns
                    .iter_mut()
                    .zip([place[0], place[1], place[2], *turns])
                    .for_each(|(column, own)| column[at] = own);
            }
            dispatch(Placing(&compass, &mut columns, points.len()));
            let mut places = columns[0].iter().zip(&columns[1]);
            for points in points.chunk_by(|a, b| a.table == b.table) {
                let number = points[0].table as usize;
                let (table, shares) = (&self.engine.tables.tables[number], &mut self.shares[number]);
                shares.make_room(table.node_count());
                if self.used.last() != Some(&number) {
                    self.used.push(number);
                }
                for (point, (&km, &turns)) in points.iter().zip(&mut places).filter(|own| *own.1.0 <= table.cut_km.end)
                {
                    match detail {
                        Detail::Rough => table.nearest(km, turns).into_iter().for_each(|at| shares.add(at, point.rate)),
                        _ => table.spread(km, turns, point.rate, shares),
                    }
                }
            }
        }
    }

    pub fn add_area(&mut self, site: &Site, Area { epicentres, whole }: &Area, detail: Detail) {
        let (table, mut points) = (&self.engine.tables.tables[whole.table as usize], std::mem::take(&mut self.points));
        let bound = |km: f32| whole.rate * self.bound(site, whole.table as usize, km, detail);
        let at_cut = std::cell::LazyCell::new(|| bound(table.cut_km.start));
        let mut merged = if matches!(detail, Detail::Rough) { ROUGHLY_MERGED } else { MERGED };
        let near_km = epicentres.near_km(&site.up).max(2.0 * table.blur_km).min(0.7 * table.cut_km.start);
        let at_near = bound(near_km);
        if at_near > LEAST_STEEP_BOUND {
            let [near, far] = [near_km, 1.4 * near_km];
            let power = (at_near / bound(far)).ln() / (table.ring_before(far).1 / table.ring_before(near).1).ln();
            merged = if power.is_nan() { merged } else { (STEEPLY_MERGED / power.abs()).clamp(LEAST_MERGED, MERGED) };
        }

        let judge = |node: &Node, km: f32| {
            let scale = scale_km(km, node.radius_km + table.extent_km, table.blur_km);
            let cut = || node.share * *at_cut;
            let is_cut = km + node.radius_km > table.cut_km.start && node.radius_km > 0.5 * table.cut_step_km;
            match detail {
                _ if km - node.radius_km > table.cut_km.end => Refinement::Nothing,
                _ if node.radius_km > merged * scale => Refinement::Split,
                Detail::For(_, budget) if is_cut && !budget.allows(budget.of_cut(cut())) => Refinement::Split,
                _ => Refinement::Quadrature,
            }
        };
        points.clear();
        epicentres.choose(&site.up, judge, |place, share, _| {
            points.push(Point { place, rate: whole.rate * share, ..*whole })
        });
        self.add_points(site, &points, detail);
        self.has_areas |= !points.is_empty();
        self.points = points;
    }

    /// How far a rate of one, a little nearer than so many km, could move the goals' levels.
    fn bound(&self, site: &Site, table: usize, km: f32, detail: Detail) -> f32 {
        let HazardEngine { tables, imts, .. } = self.engine;
        let (Detail::For(goals, _), Some((soil, _))) = (detail, tables.soils.around(&site.site_params)) else {
            return 0.0;
        };
        let own = &tables.tables[table];
        let peaks = own.peaks(soil, own.ring_before(km).0, |zone| self.engine.table_curves(table, soil, zone));
        let of_goal = |goal: &Goal| {
            let rung = (((goal.level - lowest_level(imts[goal.imt])) / STEP) as usize).min(RUNGS - 1);
            peaks[goal.imt * RUNGS + rung] / goal.slope as f32
        };
        goals.iter().map(of_goal).fold(0.0, f32::max)
    }

    /// Ends the adding. The rates can then be read on any soil.
    pub fn gather(&mut self) {
        let length = self.engine.imts.len() * RUNGS;
        self.used.sort_unstable();
        self.used.dedup();
        for number in self.used.drain(..) {
            let first = self.weights.len();
            self.shares[number].drain(|node, rate| self.weights.push((node * length, rate)));
            let cut = self.engine.tables.tables[number].nodes(Zone::Cut).start * length;
            let middle = first + self.weights[first..].partition_point(|weight| weight.0 < cut);
            self.weights[middle..].iter_mut().for_each(|weight| weight.0 -= cut);
            let zones = [(number, Zone::Whole, first..middle), (number, Zone::Cut, middle..self.weights.len())];
            self.gathered.extend(zones.into_iter().filter(|own| !own.2.is_empty()));
        }
    }

    /// Adds what was gathered to a curve, and to what it may be off by.
    pub fn read(&mut self, soil: &Soil, window: &Window, curve: &mut [f32], doubts: Option<&mut [f32]>) {
        let Some((below, share)) = self.engine.tables.soils.around(soil).filter(|_| !self.gathered.is_empty()) else {
            return;
        };
        let (length, has_areas) = (curve.len(), self.has_areas);
        self.curves.iter_mut().for_each(|own| window.clear(own));
        let [soft, stiff, ring, most] = &mut self.curves;
        let share_in_doubt = if has_areas { OF_AREAS_LOSS } else { OF_POINTS_LOSS };
        for (number, zone, own) in &self.gathered {
            let (table, weights) = (&self.engine.tables.tables[*number], &self.weights[own.clone()]);
            if share > 0.0 {
                window.add(stiff, self.engine.table_curves(*number, below + 1, *zone), weights);
            }
            let own = self.engine.table_curves(*number, below, *zone);
            window.add(soft, own, weights);
            if doubts.is_none() || *zone == Zone::Whole {
                continue;
            }
            // The cut falls anywhere between two rings, so a part of what is lost from one to the next is in doubt.
            let (mut first, cut) = (0, table.nodes(Zone::Cut).start);
            while let Some(weight) = weights.get(first) {
                let (at, end) = table.ring_of(cut + weight.0 / length);
                let weights = &weights[first..];
                let weights = &weights[..weights.partition_point(|weight| weight.0 < (end - cut) * length)];
                let outside = |own: usize| (table.outside(at, cut + own / length) - cut) * length;
                let lost = |&(own, rate): &(usize, f32)| [(own, rate), (outside(own), -rate)];
                first += weights.len();
                // A point is spread over three rings, and its loss over two.
                if at % 2 == 1 && !has_areas {
                    continue;
                }
                self.losses.clear();
                self.losses.extend(weights.iter().flat_map(lost));
                window.clear(ring);
                window.add(ring, own, &self.losses);
                for range in &window.0 {
                    let each = most[range.clone()].iter_mut().zip(&ring[range.clone()]);
                    each.for_each(|(most, lost)| *most = most.max(share_in_doubt * lost.abs()));
                }
            }
        }
        dispatch(Blending { window, soft, stiff, share, curve, doubts: most });
        if let Some(doubts) = doubts {
            window.add(doubts, most, &[(0, 1.0)]);
        }
    }
}

/// From the three coordinates of epicentres and the directions of their dips, to the site's km and its turns from each.
struct Placing<'a>(&'a Compass, &'a mut [[f32; CHUNK]; 4], usize);

impl Vectorised for Placing<'_> {
    type Output = ();

    #[inline(always)]
    fn run<T: Real>(self, zero: T) {
        let Self(Compass { up, east, north }, columns, count) = self;
        let [up, east, north] = [up.map(f64::from), east.map(f64::from), north.map(f64::from)];
        for at in (0..count).step_by(T::LANES) {
            let x = -zero.load(&columns[0], at) + up[0];
            let (y, z) = (-zero.load(&columns[1], at) + up[1], -zero.load(&columns[2], at) + up[2]);
            let eastwards = x.mul_add(east[0], y.mul_add(east[1], z * east[2]));
            let northwards = x.mul_add(north[0], y.mul_add(north[1], z * north[2]));
            let turns = eastwards.atan2(northwards).mul_add(1.0 / TAU, -zero.load(&columns[3], at));
            let turns = turns.lt(0.0).select(turns + 1.0, turns);
            ((x.square() + y.square() + z.square()).sqrt() * EARTH_RADIUS_KM).store(&mut columns[0], at);
            turns.lt(0.0).select(turns + 1.0, turns).store(&mut columns[1], at);
        }
    }
}

/// Adds the curve that lies a share of the way between two soils'.
struct Blending<'a> {
    window: &'a Window,
    soft: &'a [f32],
    stiff: &'a [f32],
    share: f32,
    curve: &'a mut [f32],
    doubts: &'a mut [f32],
}

impl Vectorised for Blending<'_> {
    type Output = ();

    #[inline(always)]
    fn run<T: Real>(self, zero: T) {
        let share = f64::from(self.share);
        for range in self.window.runs() {
            for at in range.step_by(T::LANES) {
                let (mut own, stiff) = (zero.load(self.soft, at), zero.load(self.stiff, at));
                if share > 0.0 {
                    let (straight, rise) = ((stiff - own).mul_add(share, own), (stiff / own).ln());
                    // Soil mostly shifts a curve along the rungs, so it bends between soils as it does between rungs.
                    let up = ((zero.load(self.soft, at + 1) + 1e-30) / own).ln();
                    let down = if at > 0 { ((zero.load(self.soft, at - 1) + 1e-30) / own).ln() } else { -up };
                    let bend = ((up + down).abs() / (up * down).abs().max(1e-6)).min(1.0);
                    let is_curved = own.gt(1e-20).and(stiff.gt(1e-20));
                    own = is_curved.select(own * (rise * share).exp(), straight);
                    let doubt = is_curved.select(rise.square() * bend * (0.5 * share * (1.0 - share)), 1.0) * own.abs();
                    (zero.load(self.doubts, at) + doubt).store(self.doubts, at);
                }
                (zero.load(self.curve, at) + own).store(self.curve, at);
            }
        }
    }
}
