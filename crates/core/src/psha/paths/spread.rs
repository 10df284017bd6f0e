//! How far each statistic's level lies from that of the mean rates, at a map's sites.

use super::far::{self, FarField, FarFields};
use super::ratios::Ratios;
use super::rings::Rings;
use super::solver::{Solver, Sources, Spread};
use crate::psha::block::Block;
use crate::psha::budget::Budget;
use crate::psha::engine::HazardEngine;
use crate::psha::logic_tree::Paths;
use crate::psha::site::Site;
use crate::psha::traversal::Scratch;
use crate::tasks::par_map;

/// Sites that one solver takes in a row, each starting from the one before.
const RUN: usize = 32;
/// In ln of the level, for errors that mostly cancel: with quantiles, for the mean alone, and for a site that others
/// are judged by.
const BUDGET: f32 = 0.03;
const BUDGET_OF_MEAN: f32 = 0.15;
const STRICT_BUDGET: f32 = 0.003;

/// Finds the spread at one tile's sites, batch after batch.
pub struct Spreader<'a> {
    engine: &'a HazardEngine,
    rings: &'a Rings,
    return_periods: &'a [f64],
    fields: FarFields,
}

impl<'a> Spreader<'a> {
    pub fn new(engine: &'a HazardEngine, rings: &'a Rings, return_periods: &'a [f64]) -> Self {
        Self { engine, rings, return_periods, fields: FarFields::default() }
    }

    /// For each site, for each measure, for each return period. Neighbours in the list should be near each other.
    /// `is_strict` does without tables and interpolation, and merges far less.
    pub fn spreads(&mut self, sites: &[Site], is_strict: bool) -> Vec<Vec<Spread>> {
        let Some(paths) = self.engine.paths.as_ref().filter(|paths| paths.count() > 1) else {
            let none = Spread { offsets: vec![0.0; self.engine.statistics.count()], origin: f64::NAN };
            return vec![vec![none; self.engine.imts.len() * self.return_periods.len()]; sites.len()];
        };
        match is_strict {
            true => par_map(sites, |site| self.solver(paths, true, Sources::All).spreads(site)),
            false => self.solved(paths, sites, |solver, site| solver.spreads(site)),
        }
    }

    /// For each site, the numbers that `ratios` reads.
    pub fn ratios(&mut self, sites: &[Site], ratios: &Ratios) -> Vec<Vec<f64>> {
        self.solved(ratios.paths, sites, |solver, site| ratios.numbers(&mut solver.curves_in(site, &ratios.window)))
    }

    fn solver<'s>(&self, paths: &'s Paths, is_strict: bool, sources: Sources<'s>) -> Solver<'s>
    where
        'a: 's,
    {
        let Self { engine, rings, return_periods, .. } = *self;
        let usual = if engine.statistics.quantiles.is_empty() { BUDGET_OF_MEAN } else { BUDGET };
        let (budget, scratch) = (Budget::new(if is_strict { STRICT_BUDGET } else { usual }), Scratch::new());
        let (has_doubted, guesses) = (false, Vec::new());
        Solver { engine, paths, rings, return_periods, is_strict, has_doubted, sources, budget, scratch, guesses }
    }

    fn far_field(&self, paths: &Paths, block: &Block, sides: f32) -> FarField {
        let are_far = far::are_far(self.engine, block, sides);
        let window = self.solver(paths, false, Sources::Far(&are_far)).upper_window(&block.centre);
        let row = |nodes: &[Site]| {
            let mut solver = self.solver(paths, false, Sources::Far(&are_far));
            nodes.iter().map(|node| solver.curves_in(node, &window)).collect::<Vec<_>>()
        };
        let at_nodes: Vec<_> = par_map(block.nodes().chunks(5), row).into_iter().flatten().collect();
        FarField::new(block.clone(), are_far.clone(), &window, &at_nodes)
    }

    fn solved<T: Send>(
        &mut self,
        paths: &Paths,
        sites: &[Site],
        solve: impl Fn(&mut Solver, &Site) -> T + Sync,
    ) -> Vec<T> {
        self.rings.prepare(self.engine, paths, sites);
        for block in self.fields.lacking(self.engine, paths, sites) {
            let mut tries = far::SIDES.iter().map(|sides| self.far_field(paths, &block, *sides));
            let is_sure = |own: &FarField| self.solver(paths, false, Sources::Near(own)).is_sure(&block.centre);
            let field = tries.next().filter(is_sure).or_else(|| tries.next());
            self.fields.0.extend(field);
        }
        let run = |sites: &[Site]| {
            let mut solver = self.solver(paths, false, Sources::All);
            let own = |site: &Site| {
                solver.sources = self.fields.at(site).map_or(Sources::All, |at| Sources::Near(&self.fields.0[at]));
                solve(&mut solver, site)
            };
            sites.iter().map(own).collect::<Vec<_>>()
        };
        par_map(sites.chunks(if self.engine.settings.exact { 1 } else { RUN }), run).into_iter().flatten().collect()
    }
}
