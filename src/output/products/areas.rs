//! Every cell, weighed by its area inside the clip and inside each zone.

use std::collections::{BTreeMap, HashMap};

use super::cells::Cells;
use super::classes::Classes;
use crate::grid::Tile;
use crate::loops::{gather, par_map, sort_by, try_par_map};
use crate::messages::Result;
use crate::output::area::CellAreas;
use crate::output::cover::Cover;

/// Tiles are added up in order, so many at a time, which gives the same sums on any number of threads.
const BATCH: usize = 256;

/// Of one layer in one region, over the part that has values.
#[derive(Clone, Debug, Default)]
pub struct Sums {
    /// By class; absent where it is none.
    pub classes_km2: BTreeMap<usize, f64>,
    pub range: Option<(f32, f32)>,
    /// Where the job has any. `None` is where the layer has no value.
    pub people: BTreeMap<Option<usize>, f64>,
    /// Those people, each times the value where they live.
    pub weighted_people: f64,
    /// Each cell's km² times its value.
    pub weighted_km2: f64,
}

impl Sums {
    pub fn km2(&self) -> f64 {
        self.classes_km2.values().fold(0.0, |sum, km2| sum + km2)
    }

    pub fn mean(&self) -> Option<f32> {
        self.range.map(|(min, max)| ((self.weighted_km2 / self.km2()) as f32).clamp(min, max))
    }

    /// Km² and per cent.
    pub fn of_class(&self, index: usize) -> (f64, f64) {
        self.classes_km2.get(&index).map_or((0.0, 0.0), |&km2| (km2, 100.0 * km2 / self.km2()))
    }

    pub fn people_in(&self, class: usize) -> f64 {
        self.people.get(&Some(class)).copied().unwrap_or_default()
    }

    pub fn all_people(&self) -> f64 {
        self.people.values().fold(0.0, |sum, people| sum + people)
    }

    /// The classes that have any area, the largest first.
    pub fn largest(&self) -> Vec<usize> {
        let mut classes: Vec<usize> = self.classes_km2.keys().copied().collect();
        sort_by(&mut classes, |a, b| self.classes_km2[b].total_cmp(&self.classes_km2[a]));
        classes
    }

    fn of<'a>(rows: impl Iterator<Item = (&'a [f32], &'a [f32])>, classes: &Classes) -> Self {
        let (mut areas, mut weighted) = (vec![0.0; classes.cuts.len() + 1], 0.0);
        let (mut min, mut max) = (f32::MAX, f32::MIN);
        // Neighbours are mostly of one class, so it is looked up only when it changes.
        let (mut class, (mut from, mut below), mut run) = (0, classes.limits(0), 0.0);
        for (values, weights) in rows {
            for (&value, &km2) in values.iter().zip(weights).filter(|(value, km2)| **km2 > 0.0 && value.is_finite()) {
                if value < from || value >= below {
                    areas[class] += std::mem::take(&mut run);
                    class = classes.index(value);
                    (from, below) = classes.limits(class);
                }
                run += f64::from(km2);
                weighted += f64::from(km2) * f64::from(value);
                (min, max) = (if value < min { value } else { min }, if value > max { value } else { max });
            }
        }
        areas[class] += run;
        let classes_km2 = gather(areas.into_iter().enumerate().filter(|(_, km2)| *km2 > 0.0));
        Self { classes_km2, range: (min <= max).then_some((min, max)), weighted_km2: weighted, ..Self::default() }
    }

    fn add(&mut self, more: Self) {
        more.classes_km2.into_iter().for_each(|(class, km2)| *self.classes_km2.entry(class).or_default() += km2);
        self.range = self.range.into_iter().chain(more.range).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        self.weighted_km2 += more.weighted_km2;
    }
}

/// The whole map or a zone, layer by layer.
pub type Region = Vec<Sums>;

/// The whole map, and then each zone. Zones have longitude as x; they may overlap one another.
pub fn measure(cells: &Cells, classes: &[&Classes], zones: &[geo::MultiPolygon]) -> Result<Vec<Region>> {
    let covers: Vec<Cover> = par_map(zones, |zone| Cover::new(cells.grid, zone));
    let mut touching = HashMap::<_, Vec<_>>::new();
    for (zone, cover) in covers.iter().enumerate() {
        for tile in cover.tiles(cells.grid) {
            touching.entry((tile.column, tile.row)).or_default().push((zone + 1, cover));
        }
    }
    let mut regions = vec![vec![Sums::default(); classes.len()]; zones.len() + 1];
    for batch in cells.tiles().chunks(BATCH) {
        let one = |tile: &Tile| {
            in_tile(*tile, cells, classes, touching.get(&(tile.column, tile.row)).map_or(&[], |zones| zones))
        };
        for (index, part) in try_par_map(batch, one)?.into_iter().flatten() {
            regions[index].iter_mut().zip(part).for_each(|(sums, more)| sums.add(more));
        }
    }
    Ok(regions)
}

/// The tile's part of each region that it touches.
fn in_tile(tile: Tile, cells: &Cells, classes: &[&Classes], zones: &[(usize, &Cover)]) -> Result<Vec<(usize, Region)>> {
    let inside = cells.clip.as_ref().map_or_else(|| vec![1.0; tile.width * tile.height], |clip| clip.shares(tile));
    if inside.iter().all(|&share| share == 0.0) {
        return Ok(Vec::new());
    }
    let areas = CellAreas::new(cells.grid, tile);
    let weigh = |region: usize, window: Tile, mut shares: Vec<f32>| {
        let (left, top) = (window.column - tile.column, window.row - tile.row);
        for (row, shares) in (top..).zip(shares.chunks_mut(window.width)) {
            for (column, share) in (left..).zip(shares) {
                *share = share.min(inside[row * tile.width + column]) * areas.km2(column, row) as f32;
            }
        }
        shares.iter().any(|&km2| km2 > 0.0).then_some((
            top * tile.width + left,
            window.width,
            shares,
            (region, Region::new()),
        ))
    };
    let of_zones = zones.iter().filter_map(|(region, cover)| {
        cover.window(tile).and_then(|window| weigh(*region, window, cover.shares(window)))
    });
    let mut parts: Vec<_> = weigh(0, tile, inside.clone()).into_iter().chain(of_zones).collect();
    for (layer, classes) in classes.iter().enumerate() {
        let values = cells.read(layer, tile)?;
        for (start, width, weights, (_, region)) in &mut parts {
            region.push(Sums::of(values[*start..].chunks(tile.width).zip(weights.chunks(*width)), classes));
        }
    }
    Ok(parts.into_iter().map(|(.., part)| part).collect())
}
