//! The rasters out to the very edge of the clip. A cell whose centre is outside has no data, though a
//! sliver of it may be inside. That sliver takes the value of the cell next to it; with none there, it is
//! part of an islet, and its values are computed where it lies.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap};

use super::breaks::Spread;
use super::publication::Publication;
use crate::grid::{Column, Grid, Scanlines, Tile};
use crate::loops::{par_map, try_par_map};
use crate::messages::{Result, Tally, Warnings, text};
use crate::output::cover::Cover;
use crate::results::{Raster, Statistics};

/// Quantiles of a larger map come from about this many cells, evenly spread.
const MOST_SAMPLES: u64 = 4_000_000;

pub struct Cells<'a> {
    pub grid: &'a Grid,
    pub clip: Option<Cover>,
    rasters: &'a [Raster],
    /// By a tile's column and row: places in the tile, and where their values come from.
    slivers: HashMap<(usize, usize), Vec<(usize, Donor)>>,
    /// For each layer.
    islets: Vec<Column>,
}

#[derive(Clone, Copy)]
enum Donor {
    Cell(Tile, usize),
    Islet(usize),
}

impl<'a> Cells<'a> {
    /// `outline` is the clip without overlaps.
    pub fn new(
        publication: &Publication<'a>,
        outline: Option<&geo::MultiPolygon>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let (grid, rasters) = (&**publication.grid, publication.rasters);
        let clip = outline.map(|outline| Cover::new(grid, outline));
        let (mut slivers, mut places) = (HashMap::<_, Vec<_>>::new(), Vec::new());
        if let (Some(cover), Some(drawn)) = (&clip, publication.outline) {
            let centres = grid.scanlines(drawn);
            let search = |tile| (tile, slivers_of(tile, grid, cover, &centres));
            for (tile, found) in par_map(cover.tiles(grid), search) {
                for Sliver { index, middle, neighbour } in found {
                    let donor = neighbour.unwrap_or(Donor::Islet(places.len()));
                    places.extend(neighbour.is_none().then(|| grid.point(middle.0, middle.1)));
                    slivers.entry((tile.column, tile.row)).or_default().push((index, donor));
                }
            }
        }
        let mut tally = Tally::default();
        let islets = publication.sampler.at(&grid.crs.to_lonlat_all(places), None, &mut tally)?;
        tally.report(&text!("islet", "pulau kecil"), warnings);
        Ok(Self { grid, clip, rasters, slivers, islets })
    }

    /// One of the grid's tiles, row by row.
    pub fn read(&self, layer: usize, tile: Tile) -> Result<Column> {
        let (raster, mut others) = (&self.rasters[layer], HashMap::<_, Column>::new());
        let mut values = raster.read(tile)?;
        for &(index, donor) in self.slivers.get(&(tile.column, tile.row)).into_iter().flatten() {
            values[index] = match donor {
                Donor::Islet(islet) => self.islets[layer][islet],
                Donor::Cell(other, index) if other == tile => values[index],
                Donor::Cell(other, index) => match others.entry((other.column, other.row)) {
                    Entry::Occupied(known) => known.get()[index],
                    Entry::Vacant(new) => new.insert(raster.read(other)?)[index],
                },
            };
        }
        Ok(values)
    }

    /// The tiles that may have values.
    pub fn tiles(&self) -> Vec<Tile> {
        self.clip.as_ref().map_or_else(|| self.grid.tiles(), |clip| clip.tiles(self.grid))
    }

    /// None for a layer without values.
    pub fn spread(&self, layer: usize) -> Option<Spread> {
        let all = self.rasters[layer].statistics.merged(Statistics::of(&self.islets[layer]));
        (all.count > 0).then(|| Spread { min: all.min.into(), mean: all.mean(), max: all.max.into() })
    }

    pub fn sample(&self, layer: usize) -> Result<Vec<f32>> {
        // Odd, so that it does not fall in step with the tiles' columns.
        let step = (self.rasters[layer].statistics.count / MOST_SAMPLES) as usize | 1;
        let some = |tile| {
            Ok(self.rasters[layer].read(tile)?.into_iter().step_by(step).filter(|v| !v.is_nan()).collect::<Column>())
        };
        Ok(try_par_map(self.tiles(), some)?.concat())
    }

    /// How many cells each value of a layer of whole numbers has.
    pub fn counts(&self, layer: usize) -> Result<BTreeMap<i32, u64>> {
        let mut counts = BTreeMap::new();
        for tile in self.tiles() {
            for run in self.read(layer, tile)?.chunk_by(|a, b| a == b).filter(|run| !run[0].is_nan()) {
                *counts.entry(run[0] as i32).or_default() += run.len() as u64;
            }
        }
        Ok(counts)
    }
}

struct Sliver {
    index: usize,
    /// Counted in the grid's cells.
    middle: (f64, f64),
    neighbour: Option<Donor>,
}

fn slivers_of(tile: Tile, grid: &Grid, cover: &Cover, centres: &Scanlines) -> Vec<Sliver> {
    let shares = cover.shares(tile);
    if shares.iter().all(|&share| share == 0.0 || share == 1.0) {
        return Vec::new();
    }
    let (middles, own, mut masks) = (cover.middles(tile), centres.mask(tile), HashMap::new());
    let sliver = |index: usize| {
        let (column, row) = (tile.column + index % tile.width, tile.row + index / tile.width);
        let middle = middles[index].unwrap_or((column as f64 + 0.5, row as f64 + 0.5));
        let around = |at: usize, count: usize| at.saturating_sub(1)..(at + 2).min(count);
        let near = around(row, grid.rows).flat_map(|row| around(column, grid.columns).map(move |column| (column, row)));
        let inside = near.filter_map(|(column, row)| {
            let other = grid.tile_at(column, row);
            let index = (row - other.row) * other.width + column - other.column;
            let mask = if other == tile {
                &own
            } else {
                masks.entry((other.column, other.row)).or_insert_with(|| centres.mask(other))
            };
            let distance = (column as f64 + 0.5 - middle.0).hypot(row as f64 + 0.5 - middle.1);
            mask[index].then_some((distance, Donor::Cell(other, index)))
        });
        Sliver { index, middle, neighbour: inside.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, donor)| donor) }
    };
    (0..shares.len()).filter(|&index| shares[index] > 0.0 && !own[index]).map(sliver).collect()
}
