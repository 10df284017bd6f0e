//! Areas and grids of points without calling a model. All the magnitudes, depths, planes and models of a kind of
//! source are summed once, into a table of curves. A site shares out the rates round it among the table's nodes.

mod areas;
mod kinds;
mod shares;
mod soils;
mod table;

use std::collections::HashMap;
use std::sync::Arc;

pub use areas::Area;
use kinds::Kinds;
pub use shares::Shares;
use soils::SoilNodes;
pub use soils::Soils;
pub use table::{Table, Zone};

use super::epicentres::{Unit, apart_km, unit};
use super::group::Group;
use super::ladder::RUNGS;
use super::settings::{CONDENSED_WIDTH_KM, Settings};
use super::site::{Site, Soil};
use crate::source::{Footprint, SeismicSource, SourceGeometry};

/// So many nodes of a table take as long to make as one site takes without tables: for all, for each source, and
/// for each area besides.
const NODES_PER_SITE: [usize; 3] = [150, 3, 150];
/// Fewer points are as quick to sum.
const LEAST_POINTS: usize = 13;
/// A table's errors cancel among neighbours, so points need so many on average within a square of so many degrees.
const LEAST_CROWD: f64 = 3.0;
const CROWD_DEGREES: f64 = 0.3;
/// They cancel over an area too. One that is wider than this has a coarser table, up to so many times.
const FINE_WIDTH_KM: f32 = 10.0;
const COARSEST: f32 = 2.5;
/// The kinds that do not fit are summed without a table.
const MOST_BYTES: usize = 500_000_000;

/// A point source, or its share of a kind.
#[derive(Clone, Copy)]
pub struct Point {
    pub place: Unit,
    pub table: u32,
    pub rate: f32,
    /// The direction of its dip, as a share of a turn.
    pub turns: f32,
}

impl Point {
    #[inline]
    pub fn km_to(&self, site: &Site) -> f32 {
        apart_km(self.place, site.up.cast::<f32>().into())
    }
}

#[derive(Default)]
pub struct Tables {
    pub tables: Vec<Table>,
    pub points: Vec<Point>,
    pub areas: Vec<Area>,
    /// The groups that those stand for, rising.
    pub groups: Vec<usize>,
    pub soils: SoilNodes,
}

/// For each group of points, how many of its region's share a square with each. Infinite for other groups.
fn crowds(groups: &[Group], sources: &[SeismicSource]) -> Vec<f64> {
    let squares = |group: &Group| -> Vec<_> {
        let square = |source: &usize| match &sources[*source].shape {
            SourceGeometry::Distributed(Footprint::Point(place), _) => Some((
                Arc::as_ptr(&group.region),
                [place.lon, place.lat].map(|own| (own / CROWD_DEGREES).floor() as i32),
            )),
            _ => None,
        };
        group.members.iter().filter_map(square).collect()
    };
    let (all, mut counts): (Vec<_>, _) = (groups.iter().map(squares).collect(), HashMap::<_, f64>::new());
    all.iter().flatten().for_each(|square| *counts.entry(square).or_default() += 1.0);
    let mean = |own: &Vec<_>| own.iter().map(|square| counts[square]).sum::<f64>() / own.len() as f64;
    all.iter().map(|own| if own.is_empty() { f64::INFINITY } else { mean(own) }).collect()
}

impl Tables {
    /// `found` is told each point and each area that is read from a table, after its group.
    pub fn new(
        groups: &[Group],
        sources: &[SeismicSource],
        soils: Soils,
        (sites, imts): (usize, usize),
        settings: &Settings,
        mut found: impl FnMut(usize, Point),
    ) -> Self {
        let spread = groups.iter().filter(|group| group.epicentres().is_some());
        let mut regions: Vec<_> = spread.map(|group| &*group.region).collect();
        regions.sort_by_key(|region| &region.logic_tree.name);
        regions.dedup_by_key(|region| &region.logic_tree.name);
        if regions.is_empty() {
            return Self::default();
        }
        let mut tables = Self { soils: SoilNodes::new(soils, &regions), ..Self::default() };
        let areas = groups.iter().filter(|group| group.epicentres().is_some_and(|own| own.width_km > 0.0)).count();
        let worthwhile =
            sites.saturating_mul(NODES_PER_SITE[0] + NODES_PER_SITE[1] * groups.len() + NODES_PER_SITE[2] * areas);
        let most_nodes = worthwhile.min(MOST_BYTES / (imts * RUNGS * size_of::<f32>()));
        let place = |source: usize| match &sources[source].shape {
            SourceGeometry::Distributed(Footprint::Point(place), _) => Some(unit(place.unit_vector())),
            _ => None,
        };
        let kinds = Kinds::of(groups, sources);
        // What each kind would save, and how far its nodes may lie apart.
        let (mut counts, mut coarseness) = (vec![0; kinds.all.len()], vec![COARSEST; kinds.all.len()]);
        for (group, terms) in groups.iter().zip(&kinds.terms) {
            let width_km = group.epicentres().map_or(0.0, |own| own.width_km as f32);
            for term in terms {
                counts[term.kind] += if width_km > 0.0 { 50 * LEAST_POINTS } else { 1 };
                coarseness[term.kind] = coarseness[term.kind].min((width_km / FINE_WIDTH_KM).max(1.0));
            }
        }
        let crowds = crowds(groups, sources);
        let worth = |terms: &[kinds::Term]| terms.iter().map(|term| counts[term.kind]).max().unwrap_or(0);
        let mut order: Vec<(usize, usize)> = kinds.terms.iter().map(|terms| worth(terms)).zip(0..).collect();
        order.retain(|&(_, group)| crowds[group] >= LEAST_CROWD && !groups[group].region.steps_in_distance());
        order.sort_by_key(|&(worth, group)| (std::cmp::Reverse(worth), group));
        let (mut numbers, mut nodes) = (vec![None; kinds.all.len()], 0);
        for (_, group) in order.into_iter().take_while(|own| own.0 >= LEAST_POINTS) {
            for term in &kinds.terms[group] {
                if numbers[term.kind].is_none() && nodes <= most_nodes {
                    let (kind, coarseness) = (&kinds.all[term.kind], coarseness[term.kind]);
                    let condenses =
                        f64::from(coarseness * FINE_WIDTH_KM) > CONDENSED_WIDTH_KM && kind.region.condenses(settings);
                    let table = Table::new(kind, tables.soils.soils.len(), coarseness, condenses);
                    nodes += table.node_count() * tables.soils.usual_count;
                    numbers[term.kind] = (nodes <= most_nodes).then_some(tables.tables.len() as u32);
                    tables.tables.push(table);
                }
            }
            if kinds.terms[group].iter().all(|term| numbers[term.kind].is_some()) {
                tables.groups.push(group);
            }
        }
        tables.groups.sort_unstable();
        for &group in &tables.groups {
            for (term, table) in kinds.terms[group].iter().filter_map(|term| Some((term, numbers[term.kind]?))) {
                let turns = (term.strike / 360.0 + 0.25).rem_euclid(1.0) as f32;
                let rate = (term.rate * groups[group].epicentres().map_or(1.0, |own| own.share)) as f32;
                let whole = Point { place: Unit::default(), table, rate, turns };
                found(group, Point { place: place(term.source).unwrap_or_default(), ..whole });
                match (place(term.source), groups[group].epicentres()) {
                    (Some(place), _) => tables.points.push(Point { place, ..whole }),
                    (None, epicentres) => {
                        tables.areas.extend(epicentres.map(|own| Area { epicentres: own.clone(), whole }))
                    }
                }
            }
        }
        // A table is then read in one go, while it is in the cache.
        tables.points.sort_by_key(|point| point.table);
        Self { areas: areas::pooled(tables.areas), ..tables }
    }

    pub fn serves(&self, soil: &Soil) -> bool {
        self.soils.around(soil).is_some()
    }
}
