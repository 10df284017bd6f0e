//! A layer in memory, reduced where the map is large, for contours, class polygons and pictures.

use super::cells::Cells;
use crate::grid::{Grid, TILE};
use crate::messages::Result;

const MOST_NODES: usize = 2_000_000;
const LONGEST_SIDE: usize = 8192;
/// Nodes round the map: one ring that carries its values on, and one that stays empty so that contours close.
const RIM: usize = 2;

pub struct Field {
    pub columns: usize,
    pub rows: usize,
    /// Where the first node is, and how far apart they are, in the grid's cells.
    pub origin: f64,
    pub step: f64,
    /// Carried one node beyond the known ones, so that interpolation holds out to their cells' edges.
    pub values: Vec<f32>,
    pub known: Vec<bool>,
}

/// How many cells along each side make one node: a power of two, so that it divides a tile.
pub fn reduction(grid: &Grid) -> usize {
    let fits = |step: &usize| {
        let (columns, rows) = (grid.columns.div_ceil(*step), grid.rows.div_ceil(*step));
        columns * rows <= MOST_NODES && columns.max(rows) <= LONGEST_SIDE
    };
    (0..TILE.ilog2()).map(|power| 1 << power).find(fits).unwrap_or(TILE)
}

impl Field {
    /// A node is the mean of its cells, or one of them where values are not to be `mixed`.
    pub fn read(cells: &Cells, layer: usize, mixed: bool) -> Result<Self> {
        let (grid, step) = (cells.grid, reduction(cells.grid));
        let (columns, rows) = (grid.columns.div_ceil(step) + 2 * RIM, grid.rows.div_ceil(step) + 2 * RIM);
        let mut values = vec![f32::NAN; columns * rows];
        for tile in cells.tiles() {
            for (row, band) in cells.read(layer, tile)?.chunks(tile.width * step).enumerate() {
                let start = (tile.row / step + row + RIM) * columns + tile.column / step + RIM;
                reduce(band, tile.width, step, mixed, &mut values[start..][..tile.width.div_ceil(step)]);
            }
        }
        let known: Vec<bool> = values.iter().map(|value| !value.is_nan()).collect();
        for at in (1..rows - 1).flat_map(|row| row * columns + 1..(row + 1) * columns - 1).filter(|&at| !known[at]) {
            let around = [
                at - 1,
                at + 1,
                at - columns,
                at + columns,
                at - columns - 1,
                at - columns + 1,
                at + columns - 1,
                at + columns + 1,
            ];
            values[at] = around.into_iter().find(|&near| known[near]).map_or(f32::NAN, |near| values[near]);
        }
        Ok(Self { columns, rows, origin: (0.5 - RIM as f64) * step as f64, step: step as f64, values, known })
    }

    /// From the grid's cells to nodes, along either side.
    pub fn node(&self, position: f64) -> f64 {
        (position - self.origin) / self.step
    }

    /// Between the four nodes from `at`, so far across and down.
    pub fn between(&self, at: usize, across: f32, down: f32) -> f32 {
        let along = |at: usize| self.values[at] + (self.values[at + 1] - self.values[at]) * across;
        along(at) + (along(at + self.columns) - along(at)) * down
    }

    /// The rings that run between the nodes that reach a level and those that do not, in the grid's cells.
    pub fn outlines(&self, level: f32) -> Vec<geo::LineString> {
        let inside: Vec<bool> = self.values.iter().map(|value| *value >= level).collect();
        // East, south, west and north. A walk keeps the inside on its right, and the rim keeps it within the field.
        let (columns, mut rings) = (self.columns, Vec::new());
        let ahead = [1, columns as isize, -1, -(columns as isize)];
        let mut has_left = vec![false; inside.len()];
        for start in (columns..inside.len()).filter(|&at| inside[at] && !inside[at - columns]) {
            let (mut at, mut heading, mut ring) = (start, 0, Vec::new());
            while heading != 0 || !std::mem::replace(&mut has_left[at], true) {
                let next = at.wrapping_add_signed(ahead[heading]);
                let beside = next.wrapping_add_signed(ahead[(heading + 3) % 4]);
                if inside[next] && !inside[beside] {
                    at = next;
                    continue;
                }
                let (across, down) = [(0.5, -0.5), (0.5, 0.5), (-0.5, 0.5), (-0.5, -0.5)][heading];
                let corner = [(at % columns) as f64 + across, (at / columns) as f64 + down];
                ring.push(corner.map(|node| self.origin + node * self.step));
                (at, heading) = if inside[next] { (beside, (heading + 3) % 4) } else { (at, (heading + 1) % 4) };
            }
            if let Some(&first) = ring.first() {
                rings.push(ring.into_iter().chain([first]).collect());
            }
        }
        rings
    }

    /// With more nodes if it is coarse, so that straight contours between them follow its curves.
    pub fn refined(&self) -> Option<Self> {
        let times = Some((300 / self.columns.max(self.rows)).min(8)).filter(|&times| times > 1)?;
        let (columns, rows) = ((self.columns - 1) * times, (self.rows - 1) * times);
        let part = |index: usize| (index % times) as f32 / times as f32;
        let value = |at: usize| {
            let (column, row) = (at % columns, at / columns);
            self.between(row / times * self.columns + column / times, part(column), part(row))
        };
        let values = (0..columns * rows).map(value).collect();
        Some(Self { columns, rows, origin: self.origin, step: self.step / times as f64, values, known: Vec::new() })
    }
}

/// One row of nodes from rows of cells that are `width` long.
fn reduce(band: &[f32], width: usize, step: usize, mixed: bool, nodes: &mut [f32]) {
    if step == 1 {
        nodes.copy_from_slice(band);
    } else if mixed {
        let (mut sums, mut counts) = ([0f32; TILE], [0f32; TILE]);
        for row in band.chunks(width) {
            for ((sum, count), value) in sums.iter_mut().zip(&mut counts).zip(row) {
                *sum += if value.is_nan() { 0.0 } else { *value };
                *count += if value.is_nan() { 0.0 } else { 1.0 };
            }
        }
        for (node, (sums, counts)) in nodes.iter_mut().zip(sums.chunks(step).zip(counts.chunks(step))) {
            *node = sums.iter().sum::<f32>() / counts.iter().sum::<f32>();
        }
    } else {
        for (index, node) in nodes.iter_mut().enumerate() {
            let mut block = band.chunks(width).flat_map(|row| row[index * step..].iter().take(step));
            let middle = band
                .get(step / 2 * width..)
                .and_then(|rest| rest[..width.min(rest.len())].get(index * step + step / 2));
            *node = *middle
                .filter(|value| !value.is_nan())
                .or_else(|| block.find(|value| !value.is_nan()))
                .unwrap_or(&f32::NAN);
        }
    }
}
