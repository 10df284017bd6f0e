//! One kind of source's hazard curves, at nodes on rings round its epicentre.

use std::f32::consts::{PI, TAU};
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use super::kinds::Kind;
use super::shares::Shares;
use crate::geo::LonLat;
use crate::imt::Imt;
use crate::psha::exceedance::Truncation;
use crate::psha::ladder::{RUNGS, Window};
use crate::psha::lanes::{ByLane, MOST_LANES};
use crate::psha::point::PointRuptureSet;
use crate::psha::quick_poe::QuickPoe;
use crate::psha::refinement::Detail;
use crate::psha::region::RegionModels;
use crate::psha::site::{Site, Soil};
use crate::psha::traversal::{Scratch, SiteTraversal};
use crate::source::Mfd;

/// Nodes lie apart by this share of the distance from the epicentre, and this share of that from a rupture.
const FAR_STEP: f32 = 0.1;
const NEAR_STEP: f32 = 0.2;
/// Rare shaking falls ever more steeply with distance, so rings lie at most so many km and this share of it apart.
const STEEP_STEP: (f32, f32) = (1.5, 0.05);
/// And by this share of the greatest distance, where that cuts ruptures off.
const CUT_STEP: f32 = 0.008;
/// In a half turn, for a source that has every strike. One node stands for all directions, so their errors do not
/// cancel.
const LEAST_STRIKES: f32 = 16.0;
/// Nodes on a ring where the direction matters most: near and far.
const FINENESS: (f32, f32) = (40.0, 70.0);
const FINENESS_PER_KM: f32 = 0.7;
/// Rings are looked up by so many parts of a km.
const MARKS_PER_KM: f32 = 4.0;
/// Adding this leaves a small number rounded, in the lowest bits. That is quicker than a cast.
const ROUNDER: f32 = 12_582_912.0;

struct Ring {
    km: f32,
    /// Clockwise from the direction of the dip. A mirrored table has those of half a turn, with both its ends.
    nodes: Range<usize>,
    /// The steps from node to node in a whole turn.
    steps: usize,
    /// The node before the first, and the one after the last.
    beyond: [usize; 2],
    /// Of the parabola through it and its two neighbours.
    inverse_spans: [f32; 3],
}

impl Ring {
    /// With the part of a step by which the place lies past it.
    #[inline]
    fn nearest(&self, turns: f32) -> (usize, f32) {
        let place = turns * self.steps as i32 as f32;
        let rounded = place + ROUNDER;
        let node = self.nodes.start + (rounded.to_bits() & 0x3F_FFFF) as usize;
        (if node >= self.nodes.end { self.nodes.start } else { node }, place - (rounded - ROUNDER))
    }

    /// Along the parabola through the three nodes that are nearest.
    #[inline(always)]
    fn spread(&self, turns: f32, rate: f32, shares: &mut Shares) {
        if self.steps == 1 {
            return shares.add(self.nodes.start, rate);
        }
        let (node, x) = self.nearest(turns);
        let (odd, even) = (0.5 * rate * x, 0.5 * rate * x * x);
        let rates = [even - odd, rate - 2.0 * even, even + odd];
        if node > self.nodes.start && node + 1 < self.nodes.end {
            return shares.add_three(node - 1, rates);
        }
        shares.add(if node == self.nodes.start { self.beyond[0] } else { node - 1 }, rates[0]);
        shares.add(node, rates[1]);
        shares.add(if node + 1 == self.nodes.end { self.beyond[1] } else { node + 1 }, rates[2]);
    }
}

/// The rings at the greatest distance are about half of all, and many maps have no source so far away.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Zone {
    Whole,
    /// From the last ring that the greatest distance leaves whole.
    Cut,
}

type Peaks = OnceLock<Box<[f32]>>;

pub struct Table {
    region: Arc<RegionModels>,
    pub sets: Vec<PointRuptureSet>,
    /// The same with fewer magnitudes. Empty where that is not safe.
    condensed: Vec<PointRuptureSet>,
    /// As a set's, of them all.
    pub extent_km: f32,
    pub blur_km: f32,
    pub cut_km: Range<f32>,
    pub cut_step_km: f32,
    /// Whether its shaking is the same towards either end of the strike.
    is_mirrored: bool,
    rings: Vec<Ring>,
    /// The first node of [`Zone::Cut`].
    first_cut: usize,
    /// The nearest ring that has two neighbours.
    ring_at: Vec<u16>,
    /// For each soil and each zone: a curve for each node, and whether a thread has set about them.
    curves: Vec<[(OnceLock<Vec<f32>>, AtomicBool); 2]>,
    /// For each soil and each ring: the highest of its nodes' curves.
    peaks: Vec<OnceLock<Vec<Peaks>>>,
}

impl Table {
    /// `coarseness` is one for points.
    pub fn new(kind: &Kind, soils: usize, coarseness: f32, condenses: bool) -> Self {
        let (near_step, far_step) = (NEAR_STEP * coarseness, FAR_STEP * coarseness.sqrt());
        let all = |mfd: &Mfd| -> Vec<PointRuptureSet> {
            mfd.0.iter().flat_map(|bin| PointRuptureSet::all(&kind.layer, *bin, 0.0, &kind.region)).collect()
        };
        let (sets, condensed) =
            (all(&kind.mfd), if condenses { all(&kind.mfd.condensed(|_| false)) } else { Vec::new() });
        let most = |of: &dyn Fn(&PointRuptureSet) -> f32| sets.iter().map(of).fold(f32::MIN, f32::max);
        let (extent_km, blur_km) = (most(&|set| set.extent_km), -most(&|set| -set.blur_km));
        let (first_km, last_km) = (-most(&|set| -set.cut_km.start), most(&|set| set.cut_km.end));
        let cut_step_km = (CUT_STEP * last_km).max(0.5);
        let cut_km = (first_km - 0.5 * cut_step_km).max(0.0)..last_km + cut_step_km;
        let is_round = sets.iter().all(PointRuptureSet::is_round);
        let is_mirrored = sets.iter().all(PointRuptureSet::is_mirrored);
        let (mut rings, mut km) = (Vec::<Ring>::new(), 0f32);
        while rings.len() < 3 || rings[rings.len() - 2].km < cut_km.end {
            let (scale, swing) = (blur_km.hypot((km - extent_km).max(0.0)), km.min(extent_km));
            // A parabola's error goes with the cube of its step, times how much the direction matters.
            // From afar, all of an area lies one way, so its errors no longer cancel.
            let fineness = (FINENESS.0 / coarseness).max(km * FINENESS_PER_KM).min(FINENESS.1);
            let fineness = if km < 0.97 * cut_km.start { fineness } else { FINENESS.1 };
            let count = (TAU * swing / (near_step * scale)).max(fineness * (swing / scale).cbrt());
            let first = rings.last().map_or(0, |ring| ring.nodes.end);
            let steps = if is_round { 1 } else { (count as usize).max(8).next_multiple_of(4) };
            let end = first + if is_mirrored { steps / 2 + 1 } else { steps };
            let beyond = if is_mirrored && !is_round { [first + 1, end - 2] } else { [end - 1, first] };
            rings.push(Ring { km, nodes: first..end, steps, beyond, inverse_spans: [0.0; 3] });
            let by_cut = cut_step_km + 0.25 * (cut_km.start - km).max(0.0);
            km += (far_step * km.hypot(1.5 * blur_km))
                .min(near_step * scale)
                .min(by_cut)
                .min(STEEP_STEP.0 + STEEP_STEP.1 * km.hypot(2.0 * blur_km));
        }
        for at in 1..rings.len() - 1 {
            let [a, b, c] = [at - 1, at, at + 1].map(|own| rings[own].km);
            rings[at].inverse_spans = [(a - b) * (a - c), (b - a) * (b - c), (c - a) * (c - b)].map(f32::recip);
        }
        let nearest = |mark: usize| {
            let km = (mark as f32 + 0.5) / MARKS_PER_KM;
            let next = rings.partition_point(|ring| ring.km < km).clamp(1, rings.len() - 1);
            (next - usize::from(km - rings[next - 1].km < rings[next].km - km)).clamp(1, rings.len() - 2) as u16
        };
        let ring_at = (0..=(cut_km.end * MARKS_PER_KM) as usize).map(nearest).collect();
        let (region, curves) = (kind.region.clone(), (0..soils).map(|_| Default::default()).collect());
        let first_cut = rings[rings.partition_point(|ring| ring.km < cut_km.start).max(1) - 1].nodes.start;
        Self {
            region,
            sets,
            condensed,
            extent_km,
            blur_km,
            cut_km,
            cut_step_km,
            is_mirrored,
            rings,
            first_cut,
            ring_at,
            curves,
            peaks: vec![OnceLock::new(); soils],
        }
    }

    /// Whether its shaking is the same in every direction.
    pub fn is_round(&self) -> bool {
        self.node_count() == self.rings.len()
    }

    pub fn fewest_sets(&self) -> &[PointRuptureSet] {
        if self.condensed.is_empty() { &self.sets } else { &self.condensed }
    }

    pub fn only_magnitude(&self) -> Option<f64> {
        Some(self.sets[0].mag()).filter(|mag| *mag == self.sets[self.sets.len() - 1].mag())
    }

    pub fn node_count(&self) -> usize {
        self.rings[self.rings.len() - 1].nodes.end
    }

    /// The number of the last ring that is nearer than so many km, and its own km.
    pub fn ring_before(&self, km: f32) -> (usize, f32) {
        let ring = self.rings.partition_point(|ring| ring.km < km).max(1) - 1;
        (ring, self.rings[ring].km)
    }

    /// The highest rate on a ring at each rung, for the soil that has this number. `curves` gives that soil's.
    pub fn peaks<'a>(&self, number: usize, ring: usize, curves: impl FnOnce(Zone) -> &'a [f32]) -> &[f32] {
        self.peaks[number].get_or_init(|| vec![OnceLock::new(); self.rings.len()])[ring].get_or_init(|| {
            let nodes = &self.rings[ring].nodes;
            let zone = self.zone_of(nodes.start);
            let (all, curves) = (self.nodes(zone), curves(zone));
            let mut most = vec![0f32; curves.len() / all.len()];
            for curve in curves.chunks(most.len()).skip(nodes.start - all.start).take(nodes.len()) {
                most.iter_mut().zip(curve).for_each(|(most, rate)| *most = most.max(*rate));
            }
            most.into()
        })
    }

    pub fn nodes(&self, zone: Zone) -> Range<usize> {
        match zone {
            Zone::Whole => 0..self.first_cut,
            Zone::Cut => self.first_cut..self.node_count(),
        }
    }

    fn zone_of(&self, node: usize) -> Zone {
        if node < self.first_cut { Zone::Whole } else { Zone::Cut }
    }

    /// The node of the next ring that lies the same way. Of the last ring, the node itself.
    pub fn outside(&self, ring: usize, node: usize) -> usize {
        let (own, next) = (&self.rings[ring], &self.rings[(ring + 1).min(self.rings.len() - 1)]);
        next.nodes.start + ((node - own.nodes.start) * next.steps + own.steps / 2) / own.steps % next.steps
    }

    /// With its first node that is not the ring's.
    pub fn ring_of(&self, node: usize) -> (usize, usize) {
        let ring = self.rings.partition_point(|ring| ring.nodes.end <= node);
        (ring, self.rings[ring].nodes.end)
    }

    /// Where among the nodes a site lies: the three rings round it, and its share of a turn along them.
    #[inline]
    fn locate(&self, km: f32, turns: f32) -> Option<(&[Ring; 3], f32)> {
        let middle = usize::from(*self.ring_at.get((km * MARKS_PER_KM) as i32 as usize)?);
        Some((self.rings[middle - 1..].first_chunk()?, if self.is_mirrored { turns.min(1.0 - turns) } else { turns }))
    }

    /// Shares out a rate among the nodes round a site, which lies `turns` clockwise of the direction of the dip.
    #[inline]
    pub fn spread(&self, km: f32, turns: f32, rate: f32, shares: &mut Shares) {
        let Some(([inner, middle, outer], turns)) = self.locate(km, turns) else { return };
        let ([a, b, c], inverse) = ([km - inner.km, km - middle.km, km - outer.km], &middle.inverse_spans);
        inner.spread(turns, rate * b * c * inverse[0], shares);
        middle.spread(turns, rate * a * c * inverse[1], shares);
        outer.spread(turns, rate * a * b * inverse[2], shares);
    }

    /// The one node that will do for a first guess.
    #[inline]
    pub fn nearest(&self, km: f32, turns: f32) -> Option<usize> {
        self.locate(km, turns).map(|(rings, turns)| rings[1].nearest(turns).0)
    }

    /// Whether this thread is the first to ask to make a soil's curves.
    pub fn claim(&self, number: usize, zone: Zone) -> bool {
        !self.curves[number][zone as usize].1.swap(true, Ordering::Relaxed)
    }

    /// Those of a zone's nodes, one after another, for the soil that has this number. They are made when first needed.
    pub fn curves(&self, number: usize, zone: Zone, soil: &Soil, imts: &[Imt], truncation: &Truncation) -> &[f32] {
        self.curves[number][zone as usize].0.get_or_init(|| {
            let places = self.rings.iter().filter(|ring| self.zone_of(ring.nodes.start) == zone).flat_map(|ring| {
                let turn = |node: usize| (TAU * (0.25 + node as f32 / ring.steps as f32)).sin_cos();
                (0..ring.nodes.len()).map(turn).map(|(sin, cos)| [ring.km * sin, ring.km * cos, ring.km])
            });
            let (site, mut scratch) = (Site::on(LonLat::default(), *soil), Scratch::new());
            scratch.set_site_params(soil);
            let (mut sink, window) = (ByLane::new(imts, QuickPoe::new(truncation)), Window::whole(imts));
            let mut curves = vec![0.0; self.nodes(zone).len() * imts.len() * RUNGS];
            let mut unfilled = curves.chunks_mut(imts.len() * RUNGS);
            // Rings alone span many distances, and the far ones need fewer strikes.
            let lanes = if self.is_round() { 16 } else { MOST_LANES };
            for places in places.collect::<Vec<_>>().chunks(lanes) {
                sink.start(places.len(), |_| &window);
                let (detail, region, scratch) = (Detail::All, &*self.region, &mut *scratch);
                let mut traversal = SiteTraversal {
                    site: &site,
                    neighbours: None,
                    detail,
                    region,
                    truncation,
                    source: 0,
                    scratch,
                    sink: &mut sink,
                };
                self.fewest_sets().iter().for_each(|set| Self::predict(set, places, self.cut_step_km, &mut traversal));
                (0..places.len()).zip(&mut unfilled).for_each(|(lane, curve)| sink.add_to(curve, lane, &window));
            }
            curves
        })
    }

    /// Each of the sink's lanes gets one of the places. The cut is blurred over a step, so that an area loses what it
    /// should.
    pub fn predict(set: &PointRuptureSet, places: &[[f32; 3]], cut_step_km: f32, traversal: &mut SiteTraversal) {
        let (near_km, far_km) = (places[0][2], places[places.len() - 1][2]);
        let scale = set.blur_km.hypot((near_km - set.extent_km).max(0.0));
        let by_cut = if far_km > set.cut_km.start { set.extent_km / cut_step_km } else { 0.0 };
        let wanted = (PI * set.extent_km.min(far_km) / (0.6 * scale)).max(by_cut).max(LEAST_STRIKES);
        for strike in set.strikes(wanted as usize, 0).filter(|_| near_km <= set.cut_km.end + cut_step_km) {
            places.iter().for_each(|place| PointRuptureSet::add(traversal.scratch, *place, strike, 1.0, cut_step_km));
            set.predict(traversal);
        }
    }
}
