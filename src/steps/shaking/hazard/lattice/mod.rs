//! Fine maps from few sites. Hazard varies slowly over space and over Vs30, so a patch of cells with
//! like soil is interpolated from a lattice of nodes, but only where more nodes show that this is right.
//! Elsewhere the patch is split, down to cells that are computed one by one.
//!
//! What soil adds varies more slowly than the hazard itself. So only one soil is followed closely round the
//! faults, and the others are interpolated as their difference from it. Soft soil adds less where the shaking is
//! strong, so that difference is made to follow the first soil's peaks.

mod fit;
mod nodes;
mod patch;

use std::cell::RefCell;

use fit::{Fit, Misfit};
use isoseis_core::internal::geo::KM_PER_DEGREE;
use isoseis_core::internal::plausible::VS30;
use isoseis_core::internal::psha::{Ratios, Site};
use nodes::{Nodes, Solve};
use patch::{Patch, SIDE};

use super::Hazard;
use super::paths::{ratio_outputs, spread_outputs};
use crate::grid::{Cells, Sites, TILE};
use crate::job::hazard::Explanation;

/// Nodes are never further apart than this, so that no source's peak can hide between them. Those of a difference
/// between soils, in which the peaks mostly cancel, may be twice as far.
const WIDEST_SPACING_KM: f64 = 4.6;
/// The same for the spread of a logic tree, in which they mostly cancel too: with quantiles, and for the mean alone.
const SPREAD_SPACING_KM: [f64; 2] = [9.2, 37.0];
/// A block's side, in cells, below which nodes save nothing.
const SMALLEST_BLOCK: usize = 8;
/// The first division of ln Vs30. Ranges are halved from these, so that patches share their nodes.
const WIDEST_RANGE: f32 = 0.7;

/// Each site's outputs; None where the sites are not a fine map's cells, or must each be computed.
pub fn interpolated(hazard: &Hazard, sites: &Sites) -> Option<Vec<Vec<f32>>> {
    let cells = sites.cells.as_ref().filter(|_| !hazard.engine.settings.exact && hazard.site_model.follows_vs30())?;
    // What the soil adds would be made to follow the steps of the first soil's map.
    if hazard.regions.iter().any(|region| region.steps_in_distance()) {
        return None;
    }
    if hazard.maps.is_empty() && sites.params.vs30.iter().all(|own| *own == sites.params.vs30[0]) {
        return None;
    }
    let size = block_size(cells, WIDEST_SPACING_KM)?;
    let labels = hazard.maps.iter().map(|map| *map == Explanation::Source);
    let is_label = [false].into_iter().chain(labels).flat_map(|label| hazard.targets().map(move |_| label)).collect();
    let (vs30, nodes) = (&sites.params.vs30[..], Nodes::new(hazard, sites, cells, None));
    let mut lattice = Lattice { cells, vs30, size, is_label, kinks: kinks(hazard), nodes };
    let mut all: Vec<usize> = (0..sites.len()).collect();
    all.sort_by(|&a, &b| vs30[a].total_cmp(&vs30[b]));
    // Sources' numbers have no differences.
    let usual = Some(vs30[all[all.len() / 2]]).filter(|_| !hazard.maps.contains(&Explanation::Source));
    if let Some(usual) = usual {
        let bases = match hazard.maps.is_empty() {
            true => lattice.nodes.everywhere(usual),
            false => lattice.fill(&all, None, |_| (usual, usual)),
        };
        all.retain(|&site| bases[site].is_some() && vs30[site] != usual);
        lattice.nodes.set_bases(usual, bases);
    }
    let bounds = soil_bounds(hazard);
    let mut outputs = lattice.fill(&all, usual, |site| range_of(vs30[site], &bounds));
    for (site, own) in outputs.iter_mut().enumerate().filter(|(site, _)| Some(vs30[*site]) == usual) {
        *own = Some(lattice.nodes.base(site).to_vec()).filter(|base| !base.is_empty());
    }
    Some(lattice.completed(outputs))
}

/// The same for the spread of the logic tree. `means` start with each site's levels.
pub fn spreads(hazard: &Hazard, sites: &Sites, means: &[Vec<f32>]) -> Option<Vec<Vec<f32>>> {
    let cells = sites.cells.as_ref().filter(|_| !hazard.engine.settings.exact && hazard.site_model.follows_vs30())?;
    let size = block_size(cells, SPREAD_SPACING_KM[usize::from(hazard.reporting.quantiles.is_empty())])?;
    let (vs30, bounds) = (&sites.params.vs30[..], soil_bounds(hazard));
    let (mut all, mut outputs): (Vec<usize>, _) = ((0..sites.len()).collect(), vec![None; sites.len()]);
    all.sort_by(|&a, &b| vs30[a].total_cmp(&vs30[b]));
    let (range, spreader) = (|site: usize| range_of(vs30[site], &bounds), RefCell::new(hazard.spreader()));
    if let Some(ratios) = Ratios::new(&hazard.engine, &hazard.return_periods, means) {
        let solve = |sites: &[Site]| ratio_outputs(&mut spreader.borrow_mut(), sites, &ratios);
        let finish = |site: usize, own: Vec<f32>| hazard.spread_of_ratios(&ratios, &means[site], &own);
        outputs = Lattice::of(hazard, sites, cells, size, ratios.count(), &solve).finished(&all, None, range, finish);
        all.retain(|&site| outputs[site].is_none());
    }
    let solve = |sites: &[Site]| spread_outputs(&mut spreader.borrow_mut(), sites, false);
    let count = hazard.targets().count() * (1 + hazard.engine.statistics.count());
    let mut lattice = Lattice::of(hazard, sites, cells, size, count, &solve);
    let rest = lattice.fill(&all, None, range);
    Some(lattice.completed(outputs.into_iter().zip(rest).map(|(own, rest)| own.or(rest)).collect()))
}

/// None where the cells are too large for nodes that are at most so many km apart.
fn block_size(cells: &Cells, spacing_km: f64) -> Option<usize> {
    let km_per_unit = cells.grid.crs.metres_per_unit().map_or(KM_PER_DEGREE, |metres| metres / 1000.0);
    let cell_km = cells.grid.cell_width.max(cells.grid.cell_height) * km_per_unit;
    let fitting = ((SIDE - 1) as f64 * spacing_km / cell_km) as usize;
    Some(1 << fitting.clamp(1, TILE).ilog2()).filter(|&size| size >= SMALLEST_BLOCK)
}

fn kinks(hazard: &Hazard) -> Vec<f32> {
    hazard.regions.iter().flat_map(|region| region.logic_tree.vs30_kinks()).map(|own| own as f32).collect()
}

/// Where a model steps from one class of soil to the next, between the ends of all Vs30.
fn soil_bounds(hazard: &Hazard) -> Vec<f32> {
    let steps = hazard.regions.iter().flat_map(|region| region.logic_tree.vs30_steps());
    let ends = [0.9 * VS30.least(), 1.1 * VS30.most()];
    let mut bounds: Vec<f32> = steps.chain(ends).map(|vs30| vs30 as f32).collect();
    bounds.sort_by(f32::total_cmp);
    bounds
}

/// No range spans a step, and a Vs30 that is on one has a range of its own.
fn range_of(vs30: f32, bounds: &[f32]) -> (f32, f32) {
    let above = bounds.partition_point(|&bound| bound < vs30).clamp(1, bounds.len() - 1);
    let (low, high) = (bounds[above - 1] + 0.01, bounds[above] - 0.01);
    if !(low..high).contains(&vs30) {
        return (vs30, vs30);
    }
    let count = ((high / low).ln() / WIDEST_RANGE).ceil();
    let edge = |index: f32| if index < count { low * (high / low).powf(index / count) } else { high };
    let index = ((vs30 / low).ln() / (high / low).ln() * count).floor().min(count - 1.0);
    (edge(index), edge(index + 1.0))
}

struct Lattice<'a> {
    cells: &'a Cells,
    vs30: &'a [f32],
    /// Of the first blocks.
    size: usize,
    is_label: Vec<bool>,
    kinks: Vec<f32>,
    nodes: Nodes<'a>,
}

/// With its sites, in rising order of Vs30.
type Task = (Patch, Vec<usize>);

impl<'a> Lattice<'a> {
    /// Of so many outputs that `solve` gives.
    fn of(hazard: &'a Hazard, sites: &'a Sites, cells: &'a Cells, size: usize, count: usize, solve: Solve<'a>) -> Self {
        let (vs30, nodes) = (&sites.params.vs30[..], Nodes::new(hazard, sites, cells, Some(solve)));
        Self { cells, vs30, size, is_label: vec![false; count], kinks: kinks(hazard), nodes }
    }

    /// For each site of the tile, its outputs, by way of those on the soil `less`. None where it is not `wanted`, or is
    /// better computed by itself.
    fn fill(
        &mut self,
        wanted: &[usize],
        less: Option<f32>,
        range: impl Fn(usize) -> (f32, f32),
    ) -> Vec<Option<Vec<f32>>> {
        self.finished(wanted, less, range, |_, own| Some(own))
    }

    /// The same, with what `finish` makes of a site's outputs.
    fn finished(
        &mut self,
        wanted: &[usize],
        less: Option<f32>,
        range: impl Fn(usize) -> (f32, f32),
        finish: impl Fn(usize, Vec<f32>) -> Option<Vec<f32>>,
    ) -> Vec<Option<Vec<f32>>> {
        let mut outputs = vec![None; self.vs30.len()];
        let mut tasks: Vec<Task> = Vec::new();
        let size = if less.is_some() { (2 * self.size).min(TILE) } else { self.size };
        for own in wanted.chunk_by(|&a, &b| self.vs30[a] == self.vs30[b] || range(a) == range(b)) {
            tasks.extend(self.blocks(Patch { column: 0, row: 0, size, soils: range(own[0]), less }, own));
        }
        // Round by round, so that all the threads share each round's nodes, and neighbours share those between them.
        while !tasks.is_empty() {
            tasks = tasks.into_iter().flat_map(|task| self.narrowed(task)).filter(|task| self.pays(task)).collect();
            self.nodes.compute(tasks.iter().flat_map(|(patch, _)| patch.nodes(&self.kinks)).collect());
            for (patch, own) in std::mem::take(&mut tasks) {
                match Fit::new(patch, &self.nodes, &self.is_label, &self.kinks) {
                    Ok(fit) => own.iter().for_each(|&site| {
                        outputs[site] =
                            finish(site, fit.at(self.position(site), self.vs30[site], self.nodes.base(site)))
                    }),
                    Err(Misfit::Space) => tasks.extend(self.blocks(Patch { size: patch.size / 2, ..patch }, &own)),
                    Err(Misfit::Soil) if patch.soils.1 < 1.01 * patch.soils.0 => {}
                    Err(Misfit::Soil) => {
                        let ((low, high), middle) = (patch.soils, patch.parting(&self.kinks));
                        let (soft, stiff) = own.split_at(own.partition_point(|&site| self.vs30[site] < middle));
                        tasks.push((Patch { soils: (low, middle), ..patch }, soft.to_vec()));
                        tasks.push((Patch { soils: (middle, high), ..patch }, stiff.to_vec()));
                    }
                }
            }
        }
        outputs
    }

    /// With the sites that have no outputs computed one by one.
    fn completed(&mut self, outputs: Vec<Option<Vec<f32>>>) -> Vec<Vec<f32>> {
        let nodes = &mut self.nodes;
        nodes.compute(
            (0..outputs.len()).filter(|&site| outputs[site].is_none()).map(|site| nodes.of_site(site)).collect(),
        );
        let finish =
            |(site, own): (usize, Option<_>)| own.unwrap_or_else(|| nodes.outputs(nodes.of_site(site)).to_vec());
        outputs.into_iter().enumerate().map(finish).collect()
    }

    fn position(&self, site: usize) -> (usize, usize) {
        let (column, row) = self.cells.positions[site];
        (column.into(), row.into())
    }

    /// The sites, dealt into blocks of the patch's size.
    fn blocks(&self, patch: Patch, own: &[usize]) -> Vec<Task> {
        let mut blocks = std::collections::BTreeMap::<_, Vec<usize>>::new();
        for &site in own {
            let (column, row) = self.position(site);
            blocks.entry((column - column % patch.size, row - row % patch.size)).or_default().push(site);
        }
        blocks.into_iter().map(|((column, row), own)| (Patch { column, row, ..patch }, own)).collect()
    }

    /// One or two soils need no more nodes than the two ends of a range, and nothing between them.
    fn narrowed(&self, (patch, own): Task) -> Vec<Task> {
        let soils = || own.chunk_by(|&a, &b| self.vs30[a] == self.vs30[b]);
        if patch.soils.0 == patch.soils.1 || soils().nth(2).is_some() {
            return vec![(patch, own)];
        }
        soils().map(|own| (Patch { soils: (self.vs30[own[0]], self.vs30[own[0]]), ..patch }, own.to_vec())).collect()
    }

    fn pays(&self, (patch, own): &Task) -> bool {
        let missing: std::collections::HashSet<_> =
            patch.nodes(&self.kinks).into_iter().filter(|node| !self.nodes.has(node)).collect();
        // Neighbours share about half of them.
        patch.size >= SMALLEST_BLOCK && own.len() as f32 > 0.6 * missing.len() as f32
    }
}
