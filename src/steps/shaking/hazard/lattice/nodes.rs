//! The places and soils of a tile where hazard has really been computed.

use std::collections::HashMap;

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::params::SiteParams;
use isoseis_core::internal::psha::Site;

use crate::grid::{Cells, Sites};
use crate::steps::shaking::hazard::Hazard;

/// A cell of the tile, or just past its edge, on some soil.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node {
    column: usize,
    row: usize,
    vs30_bits: u32,
}

impl Node {
    pub fn new((column, row): (usize, usize), vs30: f32) -> Self {
        Self { column, row, vs30_bits: vs30.to_bits() }
    }

    /// Each is then much like the one before, which is where its solver starts.
    fn order(&self) -> (u32, u32, u32) {
        let spread = |number: usize| (0..10).map(|bit| (number as u32 >> bit & 1) << (2 * bit)).sum::<u32>();
        (self.vs30_bits >> 20, spread(self.column) | spread(self.row) << 1, self.vs30_bits)
    }
}

pub struct Nodes<'a> {
    hazard: &'a Hazard,
    sites: &'a Sites,
    cells: &'a Cells,
    known: HashMap<Node, Vec<f32>>,
}

impl<'a> Nodes<'a> {
    pub fn new(hazard: &'a Hazard, sites: &'a Sites, cells: &'a Cells) -> Self {
        Self { hazard, sites, cells, known: HashMap::new() }
    }

    pub fn has(&self, node: &Node) -> bool {
        self.known.contains_key(node)
    }

    /// Of a node that has been computed.
    pub fn outputs(&self, node: Node) -> &[f32] {
        &self.known[&node]
    }

    /// The node that is this very site.
    pub fn of_site(&self, site: usize) -> Node {
        let (column, row) = self.cells.positions[site];
        Node::new((column.into(), row.into()), self.sites.params.vs30[site])
    }

    /// For each site of the tile that is `wanted`, its outputs on this soil.
    pub fn everywhere(&self, wanted: &[usize], vs30: f32) -> Vec<Option<Vec<f32>>> {
        let (soil, mut outputs) = (soil_like(&self.sites.params, vs30), vec![None; self.sites.len()]);
        let solved = self.hazard.solve_all(wanted.len(), |at| Some(Site::new(self.sites.places[wanted[at]], &soil, 0)));
        wanted.iter().zip(solved).for_each(|(site, own)| outputs[*site] = Some(own));
        outputs
    }

    pub fn compute(&mut self, mut wanted: Vec<Node>) {
        wanted.retain(|node| !self.has(node));
        wanted.sort_by_cached_key(Node::order);
        wanted.dedup();
        let (Cells { grid, tile, .. }, soil) = (self.cells, &self.sites.params);
        let centres = wanted.iter().map(|node| grid.centre(tile.column + node.column, tile.row + node.row));
        let places: Vec<LonLat> = grid.crs.to_lonlat_all(centres.collect());
        let site = |index: usize| {
            let soil = soil_like(soil, f32::from_bits(wanted[index].vs30_bits));
            (places[index].lat.abs() <= 90.0).then(|| Site::new(places[index], &soil, 0))
        };
        let outputs = self.hazard.solve_all(wanted.len(), site);
        self.known.extend(wanted.into_iter().zip(outputs));
    }
}

/// One site of this Vs30, with whatever the others have that does not follow from theirs.
fn soil_like(others: &SiteParams, vs30: f32) -> SiteParams {
    let (mut soil, ends) = (SiteParams::from_vs30(vec![vs30]), [0, others.vs30.len() - 1]);
    let usual = SiteParams::from_vs30(ends.map(|site| others.vs30[site]).into());
    for (own, theirs, usual) in
        [(&mut soil.z1pt0, &others.z1pt0, &usual.z1pt0), (&mut soil.z2pt5, &others.z2pt5, &usual.z2pt5)]
    {
        if ends.iter().zip(usual).any(|(&site, usual)| (theirs[site].abs() - usual).abs() > 1e-4 * usual) {
            own[0] = theirs[0];
        }
        own[0] = own[0].copysign(theirs[0]);
    }
    let first = |column: &[f32]| column.iter().copied().take(1).collect();
    SiteParams { measured: first(&others.measured), backarc: first(&others.backarc), ..soil }
}
