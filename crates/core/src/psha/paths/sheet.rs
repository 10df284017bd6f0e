//! One kind of source's curves by model, on rings round its epicentre.

use std::f32::consts::TAU;
use std::sync::OnceLock;

use super::sums::add_scaled;
use crate::geo::LonLat;
use crate::psha::engine::HazardEngine;
use crate::psha::ladder::{RUNGS, Window};
use crate::psha::lanes::{ByLane, MOST_LANES};
use crate::psha::logic_tree::Paths;
use crate::psha::refinement::Detail;
use crate::psha::site::Site;
use crate::psha::tables::Table;
use crate::psha::traversal::{Batch, Scratch, Sink, SiteTraversal};

/// Rings lie this far apart in asinh(km / `INNER_KM`).
const RING_STEP: f32 = 0.11;
pub const INNER_KM: f32 = 8.0;
pub const SECTORS: usize = 12;
/// Ruptures that reach no further from their epicentre need no sectors. Those that reach beyond the second length need
/// more than one place in each.
const ROUND_KM: f32 = 20.0;
const LONG_KM: f32 = 80.0;
/// One table's curves.
pub struct Sheet {
    pub table: usize,
    /// One of the groups that read it.
    group: usize,
    /// Whether it has curves for each of that group's variants, which differ by magnitude.
    pub is_by_variant: bool,
    pub rings: usize,
    pub sectors: usize,
    /// For each soil: for each variant, for each node, for each fork, a curve.
    curves: Vec<OnceLock<Vec<f32>>>,
}

pub fn ring_of(km: f32) -> f32 {
    (km / INNER_KM).asinh() / RING_STEP
}

pub fn km_of(ring: usize) -> f32 {
    INNER_KM * (RING_STEP * ring as f32).sinh()
}

impl Sheet {
    pub fn new(engine: &HazardEngine, table: usize, group: usize, is_by_variant: bool) -> Self {
        let own: &Table = &engine.tables.tables[table];
        let sectors = if own.is_round() || own.extent_km < ROUND_KM { 1 } else { SECTORS };
        let curves = engine.tables.soils.soils.iter().map(|_| OnceLock::new()).collect();
        Self { table, group, is_by_variant, rings: ring_of(own.cut_km.end) as usize + 2, sectors, curves }
    }

    pub fn forks(&self, paths: &Paths) -> usize {
        paths.regions[paths.groups[self.group].region].weights.len()
    }

    pub fn variants(&self, paths: &Paths) -> usize {
        if self.is_by_variant { paths.groups[self.group].classes.len() } else { 1 }
    }

    /// Of one variant's curves.
    pub fn length(&self, engine: &HazardEngine, paths: &Paths) -> usize {
        self.rings * self.sectors * self.forks(paths) * engine.imts.len() * RUNGS
    }

    pub fn has(&self, soil: usize) -> bool {
        self.curves[soil].get().is_some()
    }

    pub fn curves(&self, engine: &HazardEngine, paths: &Paths, soil: usize) -> &[f32] {
        self.curves[soil].get_or_init(|| self.made(engine, paths, soil))
    }

    fn made(&self, engine: &HazardEngine, paths: &Paths, soil: usize) -> Vec<f32> {
        let (table, group) = (&engine.tables.tables[self.table], &engine.groups[self.group]);
        let (member, whole) = (&paths.groups[self.group], self.length(engine, paths));
        let variants = group.variants.as_deref().filter(|_| self.is_by_variant);
        let each = match self.sectors {
            _ if table.is_round() => 1,
            1 => 4,
            _ => 1 + usize::from(table.extent_km > LONG_KM),
        };
        let place = |at: usize| {
            let (ring, count) = (at / (self.sectors * each), self.sectors * each);
            // Where one node stands for a whole ring, each ring starts elsewhere, so that their errors cancel.
            let start = if self.sectors == 1 { (0.382 * ring as f32).fract() } else { (1.0 - each as f32) / 2.0 };
            let (sin, cos) = (TAU * (0.25 + ((at % count) as f32 + start) / count as f32)).sin_cos();
            let km = km_of(ring);
            [km * sin, km * cos, km]
        };
        let places: Vec<[f32; 3]> = (0..self.rings * self.sectors * each).map(place).collect();
        let (site, mut scratch) = (Site::on(LonLat::default(), engine.tables.soils.soils[soil]), Scratch::new());
        scratch.set_site_params(&site.site_params);
        let (length, window) = (engine.imts.len() * RUNGS, Window::whole(&engine.imts));
        let lanes = (0..self.forks(paths)).map(|_| ByLane::new(&engine.imts, engine.poe)).collect();
        let mut sink = ByFork { of_branch: &paths.regions[member.region].of_branch, lanes };
        let (mut curves, stride) = (vec![0.0; self.variants(paths) * whole], self.forks(paths) * length);
        let (bin, mut found) = (|mag: f64| variants.map_or(0, |own| own.bin(mag)), Vec::new());
        for (first, places) in (0..).step_by(MOST_LANES / each).zip(places.chunks(MOST_LANES)) {
            let sets = if self.is_by_variant { &table.sets } else { table.fewest_sets() };
            let in_reach = sets.iter().filter(|set| places[0][2] < (1.0 + RING_STEP) * set.cut_km.end);
            for sets in in_reach.collect::<Vec<_>>().chunk_by(|a, b| bin(a.mag()) == bin(b.mag())) {
                sink.lanes.iter_mut().for_each(|own| own.start(places.len(), |_| &window));
                let (region, truncation, scratch) = (&*group.region, &engine.settings.truncation, &mut *scratch);
                let (site, detail, sink) = (&site, Detail::All, &mut sink);
                let mut traversal =
                    SiteTraversal { site, neighbours: None, detail, region, truncation, source: 0, scratch, sink };
                sets.iter().for_each(|set| Table::predict(set, places, RING_STEP * set.cut_km.end, &mut traversal));
                found.clear();
                found.resize(places.len().div_ceil(each) * stride, 0.0);
                for (lane, (fork, own)) in
                    (0..places.len()).flat_map(|lane| sink.lanes.iter().enumerate().map(move |own| (lane, own)))
                {
                    own.add_to(&mut found[lane / each * stride + fork * length..][..length], lane, &window);
                }
                for (curves, (variant, _)) in curves.chunks_mut(whole).zip(member.classes.iter()) {
                    let factor = variants.map_or(1.0, |own| own.each[*variant].factors[bin(sets[0].mag())]);
                    add_scaled(&mut curves[first * stride..], &found, factor / each as f32);
                }
            }
        }
        curves
    }
}

struct ByFork<'a> {
    of_branch: &'a [usize],
    lanes: Vec<ByLane<'a>>,
}

impl Sink for ByFork<'_> {
    fn take(&mut self, batch: &Batch) {
        self.lanes[self.of_branch[batch.branch]].take(batch);
    }
}
