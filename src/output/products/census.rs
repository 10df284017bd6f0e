//! What a layer's cells hold, as far as its classes need to know.

use super::breaks::MOST_CLASSES;
use super::cells::Cells;
use crate::grid::Column;
use crate::loops::try_par_map;
use crate::messages::Result;

const MOST_TILES: usize = 24;
const MOST_VALUES: usize = 30_000;
/// A jump is so many times the change on either side of it.
const ABRUPT: f32 = 4.0;
/// A layer jumps if so much of its classes' borders does.
const LEAST_SHARE: f64 = 0.1;

/// Some tiles from all over the map, each with its width.
pub struct Census(Vec<(usize, Column)>);

impl Census {
    pub fn of(cells: &Cells, layer: usize) -> Result<Self> {
        let tiles = cells.tiles();
        // Odd, so that it does not fall in step with the columns.
        let step = (tiles.len() / MOST_TILES) | 1;
        try_par_map(tiles.into_iter().step_by(step), |tile| Ok((tile.width, cells.read(layer, tile)?))).map(Self)
    }

    /// Rising.
    pub fn sample(&self) -> Vec<f32> {
        let step = (self.0.iter().map(|(_, values)| values.len()).sum::<usize>() / MOST_VALUES) | 1;
        let some = self.0.iter().flat_map(|(_, values)| values.iter().step_by(step)).filter(|own| own.is_finite());
        let mut sample: Vec<f32> = some.copied().collect();
        sample.sort_unstable_by(f32::total_cmp);
        sample
    }

    /// Whether cells next to each other often skip a class, with flat ground on both sides.
    pub fn jumps(&self, cuts: &[f32]) -> bool {
        let (class, mut borders, mut jumps) = (|value: f32| cuts.partition_point(|cut| *cut <= value), 0, 0);
        let mut judge = |line: Vec<f32>| {
            for own in line.windows(4).filter(|own| own[1] != own[2] && own.iter().all(|value| value.is_finite())) {
                let (skipped, beside) =
                    (class(own[1]).abs_diff(class(own[2])), (own[1] - own[0]).abs().max((own[3] - own[2]).abs()));
                borders += usize::from(skipped > 0);
                jumps += usize::from(skipped > 1 && (own[2] - own[1]).abs() > ABRUPT * beside);
            }
        };
        for (width, values) in &self.0 {
            values.chunks(*width).step_by(1 + values.len() / width / 12).for_each(|row| judge(row.to_vec()));
            (0..*width)
                .step_by(1 + width / 12)
                .for_each(|column| judge(values[column..].iter().step_by(*width).copied().collect()));
        }
        jumps as f64 > LEAST_SHARE * borders as f64
    }
}

/// For each class, whether any cell of the map is in it.
pub fn occupied(cells: &Cells, layer: usize, cuts: &[f32], sample: &[f32]) -> Result<Vec<bool>> {
    let mut found = vec![false; cuts.len() + 1];
    sample.iter().for_each(|value| found[cuts.partition_point(|cut| cut <= value)] = true);
    let unseen: Vec<usize> = (1..cuts.len()).filter(|class| !found[*class]).collect();
    // The ends hold the least and the greatest value.
    (found[0], found[cuts.len()]) = (true, true);
    let search = |tile| {
        let values = cells.read(layer, tile)?;
        let has = |class: &usize| {
            values.iter().fold(false, |has, own| has | ((*own >= cuts[class - 1]) & (*own < cuts[*class])))
        };
        Ok(unseen.iter().copied().filter(has).collect::<Vec<_>>())
    };
    let tiles = if unseen.is_empty() { Vec::new() } else { cells.tiles() };
    try_par_map(tiles, search)?.into_iter().flatten().for_each(|class| found[class] = true);
    Ok(found)
}

/// All the layer's values, rising, if there are no more than a legend has classes.
pub fn few_values(cells: &Cells, layer: usize) -> Result<Option<Vec<f32>>> {
    let mut values = Vec::new();
    for tile in cells.tiles() {
        for run in cells.read(layer, tile)?.chunk_by(|a, b| a == b).filter(|run| run[0].is_finite()) {
            values.extend((!values.contains(&run[0])).then_some(run[0]));
            if values.len() > MOST_CLASSES {
                return Ok(None);
            }
        }
    }
    values.sort_by(f32::total_cmp);
    Ok(Some(values))
}
