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

    fn on(self, vs30: f32) -> Self {
        Self { vs30_bits: vs30.to_bits(), ..self }
    }

    /// Soils of a kind are within an eighth of one another.
    fn kind(&self) -> u32 {
        self.vs30_bits >> 20
    }

    /// Each is then much like the one before, which is where its solver starts.
    fn order(&self) -> (u32, u32, u32) {
        let spread = |number: usize| (0..10).map(|bit| (number as u32 >> bit & 1) << (2 * bit)).sum::<u32>();
        (self.kind(), spread(self.column) | spread(self.row) << 1, self.vs30_bits)
    }
}

/// The outputs at some sites, where those are not the levels.
pub type Solve<'a> = &'a dyn Fn(&[Site]) -> Vec<Vec<f32>>;

pub struct Nodes<'a> {
    hazard: &'a Hazard,
    other: Option<Solve<'a>>,
    sites: &'a Sites,
    cells: &'a Cells,
    known: HashMap<Node, Vec<f32>>,
    /// The Vs30 that the others are held against, and each site's outputs on it.
    usual: Option<f32>,
    bases: Vec<Option<Vec<f32>>>,
    /// The known nodes of the other soils.
    by_kind: HashMap<u32, Vec<Node>>,
}

impl<'a> Nodes<'a> {
    pub fn new(hazard: &'a Hazard, sites: &'a Sites, cells: &'a Cells, other: Option<Solve<'a>>) -> Self {
        Self {
            hazard,
            other,
            sites,
            cells,
            known: HashMap::new(),
            usual: None,
            bases: Vec::new(),
            by_kind: HashMap::new(),
        }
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

    /// Each site's outputs on this soil.
    pub fn everywhere(&self, vs30: f32) -> Vec<Option<Vec<f32>>> {
        let soil = soil_like(&self.sites.params, vs30);
        let site = |at: usize| Some(Site::new(self.sites.places[at], &soil, 0));
        self.hazard.solve_all(self.sites.len(), site, Vec::new()).into_iter().map(Some).collect()
    }

    pub fn set_bases(&mut self, usual: f32, bases: Vec<Option<Vec<f32>>>) {
        (self.usual, self.bases) = (Some(usual), bases);
    }

    /// A site's outputs on the usual soil. Empty where they are not known.
    pub fn base(&self, site: usize) -> &[f32] {
        self.bases.get(site).and_then(Option::as_deref).unwrap_or_default()
    }

    pub fn compute(&mut self, wanted: Vec<Node>) {
        let wanted = self.missing(wanted);
        let Some(usual) = self.usual.filter(|_| self.hazard.maps.is_empty()) else {
            return self.solve(wanted, Vec::new());
        };
        for node in &wanted {
            let site = self
                .cells
                .positions
                .binary_search_by_key(&(node.row, node.column), |&(column, row)| (row.into(), column.into()));
            if let Ok(base) = site.map(|site| self.base(site).to_vec()) {
                self.known.entry(node.on(usual)).or_insert(base);
            }
        }
        // Those that the others' hints are made of come first.
        let kinds = wanted.chunk_by(|a, b| a.kind() == b.kind()).map(|own| own[own.len() / 2]);
        let new_kinds: Vec<Node> = kinds.filter(|node| !self.by_kind.contains_key(&node.kind())).collect();
        let first = self.missing(wanted.iter().map(|node| node.on(usual)).chain(new_kinds.clone()).collect());
        self.solve(first, Vec::new());
        self.file(&new_kinds);
        let wanted = self.missing(wanted);
        let hints = wanted.iter().map(|node| self.hint(*node, usual)).collect();
        self.solve(wanted.clone(), hints);
        self.file(&wanted);
    }

    fn missing(&self, mut nodes: Vec<Node>) -> Vec<Node> {
        nodes.retain(|node| !self.has(node));
        nodes.sort_by_cached_key(Node::order);
        nodes.dedup();
        nodes
    }

    fn file(&mut self, nodes: &[Node]) {
        nodes.iter().for_each(|node| self.by_kind.entry(node.kind()).or_default().push(*node));
    }

    /// Its place's levels on the usual soil, and what a like soil adds at the nearest place where that is known.
    fn hint(&self, node: Node, usual: f32) -> Vec<f64> {
        let apart = |own: &&Node| own.column.abs_diff(node.column) + own.row.abs_diff(node.row);
        let like = *self.by_kind[&node.kind()].iter().min_by_key(apart).expect("a kind has a node");
        let [base, other, other_base] = [node.on(usual), like, like.on(usual)].map(|own| self.outputs(own));
        (0..base.len()).map(|at| f64::from(base[at] + other[at] - other_base[at])).collect()
    }

    fn solve(&mut self, wanted: Vec<Node>, hints: Vec<Vec<f64>>) {
        let (Cells { grid, tile, .. }, soil) = (self.cells, &self.sites.params);
        let centres = wanted.iter().map(|node| grid.centre(tile.column + node.column, tile.row + node.row));
        let places: Vec<LonLat> = grid.crs.to_lonlat_all(centres.collect());
        let site = |index: usize| {
            let soil = soil_like(soil, f32::from_bits(wanted[index].vs30_bits));
            Site::new(places[index], &soil, 0)
        };
        let outputs = match self.other {
            Some(solve) => solve(&(0..wanted.len()).map(site).collect::<Vec<_>>()),
            None => self.hazard.solve_all(
                wanted.len(),
                |index| (places[index].lat.abs() <= 90.0).then(|| site(index)),
                hints,
            ),
        };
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
    let first = |column: &Vec<f32>| column.iter().copied().take(1).collect();
    let SiteParams { vs30, ln_vs30, z1pt0, z2pt5, .. } = soil;
    SiteParams { vs30, ln_vs30, z1pt0, z2pt5, ..SiteParams::of_fields(others.fields().map(first)) }
}
