//! Where a field holds the whole model, the levels are solved at a block's nodes and not at each of its sites.

use super::field::{CAUTION, Field};
use super::sites::LEAST_MERGING;
use super::{BUDGET, Mapper};
use crate::psha::block::{self, Block, NODES};
use crate::psha::ladder::Crossing;
use crate::psha::site::Site;

pub struct SmoothLevels<'a> {
    block: &'a Block,
    /// For each goal.
    at_nodes: Vec<[f32; NODES]>,
}

impl Mapper<'_> {
    /// None if that would take any site over its budget.
    pub(super) fn smooth_levels<'a>(&mut self, block: &'a Block, field: &Field) -> Option<SmoothLevels<'a>> {
        let mut crossings: Vec<Vec<Crossing>> = Vec::new();
        for node in block.nodes() {
            self.start(&node, Some(field), &field.window);
            crossings.push(Some(self.crossings(&field.window)).filter(|own| own.iter().all(|own| own.doubt < BUDGET))?);
        }
        let of_goal = |goal: usize| {
            let levels: [f32; NODES] = std::array::from_fn(|node| crossings[node][goal].goal.level as f32);
            let term = |line: [(usize, f32); 5]| line.iter().map(|(node, own)| own * levels[*node]).sum::<f32>().abs();
            let misfit = CAUTION * block::last_terms().map(term).fold(0.0, f32::max);
            crossings.iter().all(|own| own[goal].doubt + LEAST_MERGING + misfit <= BUDGET).then_some(levels)
        };
        Some(SmoothLevels { block, at_nodes: (0..crossings[0].len()).map(of_goal).collect::<Option<_>>()? })
    }
}

impl SmoothLevels<'_> {
    pub fn at(&self, site: &Site) -> Vec<f64> {
        let weights = self.block.weights(site);
        let level = |own: &[f32; NODES]| own.iter().zip(weights).map(|(own, weight)| own * weight).sum::<f32>().into();
        self.at_nodes.iter().map(level).collect()
    }
}
