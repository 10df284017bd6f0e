//! Areas and grids of points without calling a model, as in `tables`. These curves are kept apart by model, so their
//! nodes are far fewer: each is a mean over its sector of a ring, which is close enough for a difference of levels.

use std::collections::{BTreeMap, BTreeSet};
use std::f32::consts::TAU;
use std::sync::Arc;

use super::sheet::{INNER_KM, SECTORS, Sheet, km_of, ring_of};
use super::sums::PathSums;
use crate::geo::{LonLat, Vector};
use crate::psha::engine::HazardEngine;
use crate::psha::epicentres::{EpicentreTree, Node};
use crate::psha::ladder::{RUNGS, Window};
use crate::psha::logic_tree::Paths;
use crate::psha::refinement::Refinement;
use crate::psha::site::{Compass, Site};
use crate::psha::tables::Point;
use crate::tasks::par_map;

/// Four points stand in for epicentres whose radius is at most this share of their distance.
const MERGED: f32 = 0.4;
/// What does not fit is summed without a table.
const MOST_BYTES: usize = 400_000_000;

#[derive(Default)]
pub struct Rings {
    /// The groups that the pieces stand for, rising.
    pub(super) groups: Vec<usize>,
    sheets: Vec<Sheet>,
    pieces: Vec<Piece>,
}

/// Epicentres of one kind and strike, on the same paths.
struct Piece {
    sheet: usize,
    group: usize,
    epicentres: Arc<EpicentreTree>,
    rate: f32,
    turns: f32,
}

impl Rings {
    /// `terms` are what [`HazardEngine::expect`] gave.
    pub fn new(engine: &HazardEngine, terms: &[(usize, Point)]) -> Self {
        let Some(paths) = &engine.paths else { return Self::default() };
        let (tables, mut rings, mut bytes) = (&engine.tables, Self::default(), 0);
        let (mut numbers, mut points) = (BTreeMap::new(), BTreeMap::<_, (usize, f32, Vec<_>)>::new());
        let mut firsts = BTreeMap::new();
        for terms in terms.chunk_by(|a, b| a.0 == b.0) {
            let (group, own) = (terms[0].0, &engine.groups[terms[0].0]);
            let variants = own.variants.as_ref().map(|own| Arc::as_ptr(own) as usize);
            let varies = own.variants.as_ref().is_some_and(|own| !own.magnitudes.is_empty());
            let key = |point: &Point| {
                let table = point.table as usize;
                (table, variants.filter(|_| varies && tables.tables[table].only_magnitude().is_none()))
            };
            let new: BTreeSet<_> =
                terms.iter().map(|own| key(&own.1)).filter(|key| !numbers.contains_key(key)).collect();
            let sheet = |key: &(usize, Option<usize>)| Sheet::new(engine, key.0, group, key.1.is_some());
            let sheets: Vec<Sheet> = new.iter().map(sheet).collect();
            let floats: usize = sheets.iter().map(|own| own.variants(paths) * own.length(engine, paths)).sum();
            let more = floats * size_of::<f32>() * tables.soils.usual_count;
            if bytes + more > MOST_BYTES {
                continue;
            }
            bytes += more;
            numbers.extend(new.into_iter().zip(rings.sheets.len()..));
            rings.sheets.extend(sheets);
            rings.groups.push(group);
            // Numbered by their first group, since an address would differ from run to run.
            let first = *firsts.entry(variants).or_insert(group);
            for (_, point) in terms {
                let (sheet, Point { rate, turns, .. }) = (numbers[&key(point)], *point);
                match own.epicentres().filter(|own| own.width_km > 0.0) {
                    Some(area) => rings.pieces.push(Piece { sheet, group, epicentres: area.clone(), rate, turns }),
                    None => {
                        let sector = (turns * (2 * rings.sheets[sheet].sectors - 2) as f32).round() as u32;
                        let place = LonLat::from_vector(Vector::from(point.place.map(f64::from)));
                        let pool = points.entry((first, sheet, sector)).or_insert((group, turns, Vec::new()));
                        pool.2.push((place, f64::from(rate)));
                    }
                }
            }
        }
        rings.pieces.extend(par_map(points, |((_, sheet, _), (group, turns, places))| {
            let rate = places.iter().map(|own| own.1).sum::<f64>() as f32;
            Piece { sheet, group, epicentres: Arc::new(EpicentreTree::new(&places)), rate, turns }
        }));
        rings
    }

    fn reaches(&self, engine: &HazardEngine, piece: &Piece, site: &Site) -> bool {
        piece.epicentres.near_km(&site.up) < engine.tables.tables[self.sheets[piece.sheet].table].cut_km.end
    }

    /// Makes, on every thread, the curves that these sites are likely to read.
    pub(super) fn prepare(&self, engine: &HazardEngine, paths: &Paths, sites: &[Site]) {
        let mut wanted = BTreeSet::new();
        for site in sites.iter().step_by(sites.len().div_ceil(16).max(1)) {
            let near = self.pieces.iter().filter(|piece| self.reaches(engine, piece, site));
            wanted.extend(near.flat_map(|piece| soils(engine, site).map(|soil| (piece.sheet, soil.0))));
        }
        wanted.retain(|(sheet, soil)| !self.sheets[*sheet].has(*soil));
        par_map(wanted, |(sheet, soil)| _ = self.sheets[sheet].curves(engine, paths, soil));
    }

    pub(super) fn read(&self, engine: &HazardEngine, paths: &Paths, site: &Site, window: &Window, sums: &mut PathSums) {
        let (length, mut weights, mut own) = (engine.imts.len() * RUNGS, Vec::new(), Vec::new());
        let near: Vec<&Piece> = self.pieces.iter().filter(|piece| self.reaches(engine, piece, site)).collect();
        for alike in near.chunk_by(|a, b| Arc::ptr_eq(&a.epicentres, &b.epicentres) && a.turns == b.turns) {
            let rings = alike.iter().map(|piece| self.sheets[piece.sheet].rings).max().unwrap_or(0);
            let shares = shares(alike[0], site, rings);
            for piece in alike {
                let sheet = &self.sheets[piece.sheet];
                let stride = sheet.forks(paths) * length;
                for (soil, share) in soils(engine, site) {
                    let nodes = shares[..sheet.rings * SECTORS].chunks(SECTORS / sheet.sectors);
                    let nodes = nodes.map(|own| own.iter().sum::<f32>() * piece.rate * share);
                    weights.clear();
                    weights.extend((0..).step_by(stride).zip(nodes).filter(|own: &(usize, f32)| own.1 > 0.0));
                    if weights.is_empty() {
                        continue;
                    }
                    let add = |sums: &mut [f32], curves: &[f32]| {
                        let each = sums.chunks_mut(length).enumerate();
                        each.for_each(|(fork, sum)| window.add(sum, &curves[fork * length..], &weights));
                    };
                    let curves = sheet.curves(engine, paths, soil);
                    if !sheet.is_by_variant {
                        let mag = engine.tables.tables[sheet.table].only_magnitude().unwrap_or(0.0);
                        add(sums.curves_of(piece.group, mag), curves);
                        continue;
                    }
                    let variants = curves.chunks(sheet.length(engine, paths));
                    for (curves, (_, class)) in variants.zip(paths.groups[piece.group].classes.iter()) {
                        own.clear();
                        own.resize(stride, 0.0);
                        add(&mut own, curves);
                        sums.add(piece.group, *class, &own, 1.0);
                    }
                }
            }
        }
    }
}

/// The tables' soils on either side of a site's, with their shares.
fn soils(engine: &HazardEngine, site: &Site) -> impl Iterator<Item = (usize, f32)> {
    let around = engine.tables.soils.around(&site.site_params);
    around.into_iter().flat_map(|(below, share)| [(below, 1.0 - share), (below + 1, share)]).filter(|own| own.1 > 0.0)
}

/// Of a piece's rate, for each sector of so many rings.
fn shares(piece: &Piece, site: &Site, rings: usize) -> Vec<f32> {
    let (compass, mut shares) = (Compass::at(site), vec![0.0; rings * SECTORS]);
    let last_km = km_of(rings - 1);
    let judge = |node: &Node, km: f32| match node.radius_km {
        radius_km if km - radius_km > last_km => Refinement::Nothing,
        radius_km if radius_km > MERGED * km.hypot(INNER_KM) => Refinement::Split,
        _ => Refinement::Quadrature,
    };
    piece.epicentres.choose(&site.up, judge, |epicentre, share, _| {
        let [east, north, km] = compass.site_from(epicentre);
        let (ring, sector) = (ring_of(km), (east.atan2(north) / TAU - piece.turns + 2.0) * SECTORS as f32);
        let round = |at: f32| [(at as usize, 1.0 - at.fract()), (at as usize + 1, at.fract())];
        for (ring, of_ring) in round(ring).into_iter().filter(|own| own.0 < rings) {
            round(sector).iter().for_each(|(at, own)| shares[ring * SECTORS + at % SECTORS] += share * of_ring * own);
        }
    });
    shares
}
