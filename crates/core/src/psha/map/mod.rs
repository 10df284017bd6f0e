//! The levels at many sites.
//!
//! Rates add up, and what a far source adds changes slowly. So the sites are halved into ever smaller blocks, and each
//! part of the model is summed at the nodes of the largest block over which it proves smooth. Only the nearest are
//! summed at every site. Each shortcut adds its error to the site's one account, and a site that ends over its budget
//! is summed again without them.

mod bins;
mod field;
mod parts;
mod sites;
mod smooth;
mod together;

use field::Field;
use parts::{Part, Summer};

use super::block::{Block, NODES, quarters};
use super::budget::Budget;
use super::engine::HazardEngine;
use super::ladder::{self, Crossing, RUNGS, Window};
use super::neighbours::MOST_NEIGHBOURS;
use super::refinement::{Detail, Goal};
use super::site::Site;
use super::solve::LevelSolver;
use crate::tasks::par_map;

/// In ln of the level: all that a site may be off by, the part of it that interpolation may use, and that for merging
/// ruptures at a node and at a site.
const BUDGET: f32 = 0.009;
const INTERPOLATION: f32 = 0.005;
const AT_NODE: f32 = 0.002;
const AT_SITE: f32 = 0.003;
/// Fewer sites do not pay for a block's nodes.
const LEAST_SITES: usize = 4 * NODES;
/// Fewer fill too little of a vector.
const FEWEST_NEIGHBOURS: usize = 5;
/// Wider blocks are too far from flat, and nothing is smooth over them.
const WIDEST_KM: f32 = 200.0;
/// A block of more sites shares its quarters among the threads, and so does one with more on mixed soils.
const SHARED: usize = 200;
const SHARED_MIXED: usize = 32;

impl HazardEngine {
    /// For each site, as [`LevelSolver::levels`]. The work is shared among the threads.
    ///
    /// `hints` are the levels that each site is expected to have, or none at all. Good ones save a rough pass.
    pub fn map(&self, sites: &[Site], hints: &[Vec<f64>], return_periods: &[f64]) -> Vec<Vec<f64>> {
        self.map_loosely(sites, hints, return_periods, &[])
    }

    /// The same, where the first return periods' levels may be off by so many times as much as usual. For those above one,
    /// it is the curve's rate that is held, so a level may be anywhere along a flat stretch, or at an end of the ladder.
    pub fn map_loosely(
        &self,
        sites: &[Site],
        hints: &[Vec<f64>],
        return_periods: &[f64],
        looseness: &[f32],
    ) -> Vec<Vec<f64>> {
        if !self.merges() {
            return self.at_each_site(sites.len(), return_periods, |solver, at| solver.levels(&sites[at]));
        }
        let (mut order, mut levels): (Vec<u32>, _) = ((0..sites.len() as u32).collect(), vec![Vec::new(); sites.len()]);
        if let Some(first) = sites.first() {
            let all =
                parts::sorted(self, &Part::all(self, sites), &Block::around(sites.iter(), first.site_params)).concat();
            parts::make_tables(self, &all, sites);
            let mut mapper = Mapper { looseness, ..Mapper::new(self, sites, hints, return_periods, &all) };
            for (site, own) in mapper.block(&mut order, &all, None) {
                levels[site as usize] = own;
            }
        }
        levels
    }
}

struct Mapper<'a> {
    engine: &'a HazardEngine,
    sites: &'a [Site],
    hints: &'a [Vec<f64>],
    return_periods: &'a [f64],
    looseness: &'a [f32],
    all: &'a [Part],
    summer: Summer<'a>,
    solver: Option<LevelSolver<'a>>,
    /// For what is summed at each by itself, and for the faults that they share.
    at_nodes: [Budget; 2],
    at_sites: [Budget; 2],
    /// For the tables' rates, which the soils at one place share.
    at_places: Budget,
    /// The last site's, and the last rough guess.
    goals: Vec<Goal>,
    guessed: Vec<Goal>,
    curve: Vec<f32>,
    doubts: Vec<f32>,
}

impl<'a> Mapper<'a> {
    fn new(
        engine: &'a HazardEngine,
        sites: &'a [Site],
        hints: &'a [Vec<f64>],
        return_periods: &'a [f64],
        all: &'a [Part],
    ) -> Self {
        let (curve, [at_nodes, at_sites]) =
            (vec![0.0; engine.imts.len() * RUNGS], [AT_NODE, AT_SITE].map(|limit| [limit; 2].map(Budget::new)));
        let (summer, doubts) = (Summer::new(engine), curve.clone());
        Self {
            engine,
            sites,
            hints,
            return_periods,
            looseness: &[],
            all,
            summer,
            solver: None,
            at_nodes,
            at_sites,
            at_places: Budget::new(AT_SITE),
            goals: Vec::new(),
            guessed: Vec::new(),
            curve,
            doubts,
        }
    }

    fn block(&mut self, own: &mut [u32], parts: &[Part], outer: Option<&Field>) -> Vec<(u32, Vec<f64>)> {
        let (sites, soil) = (self.sites, self.sites[own[0] as usize].site_params);
        let block = Block::around(own.iter().map(|site| &sites[*site as usize]), soil);
        let is_alike = outer.is_some() || own.iter().all(|site| sites[*site as usize].site_params == soil);

        let [far, mut near] = parts::sorted(self.engine, parts, &block);
        let mut quarters = quarters(own, sites, &block);
        let count: usize = quarters.iter().map(|own| own.len()).sum();
        let field = match is_alike && count >= LEAST_SITES && block.side_km() < WIDEST_KM && !far.is_empty() {
            true => Some(self.field(block.clone(), far, &mut near, outer)),
            false => {
                near.extend(far);
                None
            }
        };
        let field = field.as_ref().or(outer);
        let numbers = || quarters.iter().flat_map(|own| own.iter().copied());
        if near.is_empty()
            && count >= 2 * NODES
            && let Some(smooth) = field.and_then(|field| self.smooth_levels(&block, field))
        {
            return numbers().map(|site| (site, smooth.at(&sites[site as usize]))).collect();
        }
        if count > if is_alike { SHARED } else { SHARED_MIXED } {
            let Self { engine, hints, return_periods, looseness, all, .. } = *self;
            let each = |own: &mut [u32]| {
                Mapper { looseness, ..Mapper::new(engine, sites, hints, return_periods, all) }.block(own, &near, field)
            };
            return par_map(quarters, each).into_iter().flatten().collect();
        }
        let has_faults = || near.iter().any(|part| part.fault(self.engine).is_some());
        if count >= LEAST_SITES && !near.is_empty() || count > MOST_NEIGHBOURS && has_faults() {
            return quarters.iter_mut().flat_map(|own| self.block(own, &near, field)).collect();
        }
        // Each starts from the one before, which is nearest on a like soil.
        let soil = |site: &u32| sites[*site as usize].site_params[0];
        quarters.iter_mut().for_each(|own| own.sort_by(|a, b| soil(a).total_cmp(&soil(b))));
        let own: Vec<u32> = quarters.concat();
        let shares = count >= FEWEST_NEIGHBOURS && near.iter().any(Part::is_shared);
        let levels = match shares || !self.hints.is_empty() && count <= MOST_NEIGHBOURS {
            true => self.together(&own, &near, field),
            false => own.iter().map(|site| self.levels(&sites[*site as usize], &near, field)).collect(),
        };
        own.into_iter().zip(levels).collect()
    }

    /// Starts this site's curve with the field's.
    fn start(&mut self, site: &Site, field: Option<&Field>, window: &Window) {
        window.clear(&mut self.curve);
        window.clear(&mut self.doubts);
        if let Some(field) = field {
            field.block.interpolate(&field.curves, site, window, &mut self.curve);
            window.add(&mut self.doubts, &field.doubts, &[(0, 1.0)]);
        }
    }

    fn crossings(&self, window: &Window) -> Vec<Crossing> {
        let imts = self.engine.imts.iter().map(|imt| ladder::lowest_level(*imt)).enumerate();
        let own = |imt: (usize, f64)| {
            self.return_periods.iter().enumerate().map(move |(at, years)| {
                let crossing = ladder::crossing(&self.curve, &self.doubts, imt, window, 1.0 / years);
                let looseness = self.looseness.get(at).filter(|own| **own > 1.0);
                looseness.map_or(crossing, |own| crossing.loosened(*own, 1.0 / years, imt.1))
            })
        };
        imts.flat_map(own).collect()
    }

    fn guess(&mut self, site: &Site, parts: &[&[Part]], field: Option<&Field>) -> Vec<Goal> {
        let imts = &self.engine.imts;
        let widest = field.map_or(Window::whole(imts), |field| field.window.clone());
        // The last guess is most likely near, and a narrow window is quicker.
        let narrow = (!self.guessed.is_empty()).then(|| widest.round(imts, &self.guessed, 0.5, 0.5));
        for window in narrow.into_iter().chain([widest]) {
            self.start(site, field, &window);
            for parts in parts {
                self.summer.add(parts, site, Detail::Rough, &window, [&mut self.curve, &mut self.doubts]);
            }
            let crossings = self.crossings(&window);
            self.guessed = crossings.iter().map(|own| own.goal).collect();
            if crossings.iter().all(|own| own.is_found) {
                break;
            }
        }
        self.guessed.clone()
    }
}
