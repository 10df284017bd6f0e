//! What the far sources add to each of a few paths, interpolated over a block of sites.

use super::sums::add_scaled;
use crate::psha::block::{Block, NODES, misfit, quarters};
use crate::psha::engine::HazardEngine;
use crate::psha::ladder::{RUNGS, Window};
use crate::psha::logic_tree::{PathCurves, Paths};
use crate::psha::site::Site;

/// Among more paths, each weighs so little that a quantile's jumps are slight, and its own map can be interpolated.
pub const MOST_PATHS: usize = 40;
/// Fewer sites do not pay for a block's nodes.
const LEAST_SITES: usize = 2 * NODES;
const WIDEST_KM: f32 = 150.0;
/// A source is far where the block's side is at most so many times its distance: the first that leaves no doubt.
pub const SIDES: [f32; 2] = [2.5, 1.0];
/// The share by which a path's rate may be in doubt. That is about a third as much in its level.
const MOST_DOUBT: f32 = 0.03;

/// Those that one tile's sites have needed so far. Later sites mostly lie within them.
#[derive(Default)]
pub struct FarFields(pub(super) Vec<FarField>);

impl FarFields {
    /// Which of them serves a site.
    pub(super) fn at(&self, site: &Site) -> Option<usize> {
        self.0.iter().position(|FarField { block, .. }| {
            let km = block.km_to(&site.up);
            block.centre.has_soil_of(site) && (0..2).all(|axis| km[axis].abs() <= 1.01 * block.half_km[axis])
        })
    }

    /// The blocks over which a new one would pay.
    pub(super) fn lacking(&self, engine: &HazardEngine, paths: &Paths, sites: &[Site]) -> Vec<Block> {
        if paths.count() > MOST_PATHS || !engine.merges() {
            return Vec::new();
        }
        let soil = |site: &u32| sites[*site as usize].site_params;
        let mut order: Vec<u32> =
            (0..sites.len() as u32).filter(|at| self.at(&sites[*at as usize]).is_none()).collect();
        order.sort_by_key(|site| soil(site).map(f32::to_bits));
        let (mut open, mut blocks): (Vec<_>, _) = (order.chunk_by_mut(|a, b| soil(a) == soil(b)).collect(), Vec::new());
        while let Some(own) = open.pop() {
            let block = Block::around(own.iter().map(|site| &sites[*site as usize]), soil(&own[0]));
            match block.side_km() > WIDEST_KM {
                _ if own.len() < LEAST_SITES => {}
                true => open.extend(quarters(own, sites, &block)),
                false => blocks.push(block),
            }
        }
        blocks
    }
}

/// For each of the engine's groups.
pub fn are_far(engine: &HazardEngine, block: &Block, sides: f32) -> Vec<bool> {
    let (radius_km, least_km) = (block.radius_km(), block.side_km() / sides);
    let nearness = engine.groups.iter().map(|group| group.nearness_to(&block.centre, radius_km));
    nearness
        .map(|own| own.is_some_and(|own| (own.km - 0.8 * radius_km).max(0.0).hypot(own.blur_km) > least_km))
        .collect()
}

pub struct FarField {
    pub are_far: Vec<bool>,
    block: Block,
    /// For each path: its curve at each node, and what one from those may be off by.
    curves: Vec<(Vec<f32>, Vec<f32>)>,
    /// At each place of a curve: the pairs of paths that the far sources tell apart over only a part of the block. A
    /// quantile may jump at its edge, and interpolation would not show where that is.
    edges: Vec<Vec<(usize, usize)>>,
}

impl FarField {
    /// `at_nodes` have the `window`. Below it a curve is held level, and is wholly in doubt.
    pub fn new(block: Block, are_far: Vec<bool>, window: &Window, at_nodes: &[PathCurves]) -> Self {
        let length = window.0.len() * RUNGS;
        let below = || window.0.iter().map(|own| own.start - own.start % RUNGS..own.start);
        let (count, mut edges) = (at_nodes[0].path_count(), vec![Vec::new(); length]);
        for (row, at) in window.places().enumerate() {
            let is_tied = |node: &PathCurves, (a, b): (usize, usize)| node.row(a)[row] == node.row(b)[row];
            let varies = |pair: &_| at_nodes.iter().any(|node| is_tied(node, *pair) != is_tied(&at_nodes[0], *pair));
            edges[at].extend((0..count).flat_map(|a| (0..a).map(move |b| (a, b))).filter(varies));
        }
        let of_path = |path: usize| {
            let (mut curves, mut doubts) = (vec![0.0; NODES * length], vec![0.0; length]);
            for (curve, own) in curves.chunks_mut(length).zip(at_nodes) {
                window.places().zip(own.row(path)).for_each(|(at, rate)| curve[at] = *rate);
                below().for_each(|range| range.clone().for_each(|at| curve[at] = curve[range.end]));
            }
            misfit(&curves, 1.0, window, &mut doubts);
            below().for_each(|range| doubts[range].fill(f32::INFINITY));
            (curves, doubts)
        };
        Self { are_far, block, curves: (0..count).map(of_path).collect(), edges }
    }

    /// Adds to the near sources' curves. False where a rate that `matters` is in doubt.
    pub fn add(&self, site: &Site, window: &Window, matters: impl Fn(f32) -> bool, near: &mut PathCurves) -> bool {
        let (mut far, mut is_sure) = (vec![0.0; window.0.len() * RUNGS], true);
        let pairs = window.places().enumerate().flat_map(|(row, at)| self.edges[at].iter().map(move |own| (row, *own)));
        let tied: Vec<_> = pairs.filter(|&(row, (a, b))| near.row(a)[row] == near.row(b)[row]).collect();
        for (path, (curves, doubts)) in self.curves.iter().enumerate() {
            window.clear(&mut far);
            self.block.interpolate(curves, site, window, &mut far);
            let own: Vec<f32> = window.places().map(|at| far[at].max(0.0)).collect();
            add_scaled(near.row_mut(path), &own, 1.0);
            let mut rates = near.row(path).iter().zip(window.places());
            is_sure &=
                rates.all(|(&rate, at)| !doubts[at].is_nan() && (!matters(rate) || doubts[at] <= MOST_DOUBT * rate));
        }
        is_sure && !tied.iter().any(|&(row, (path, _))| matters(near.row(path)[row]))
    }
}
