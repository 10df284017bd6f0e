//! Finds where `max_distance` cuts an event off, and leaves a step in the map that nature does not have.

use std::collections::HashMap;

use isoseis_core::internal::geo::{EARTH_RADIUS_KM, arc_km};

use super::search::Sources;
use crate::loops::try_par_map;
use crate::messages::{Advice, Result, Tally, Warnings, text};
use crate::steps::step::Outcome;

/// Between neighbouring cells. A smaller step is lost among the colours.
const VISIBLE_RATIO: f32 = 1.1;

/// For the first measure.
pub fn warn_of_steps(sources: &Sources, outcome: &Outcome, warnings: &mut Warnings) -> Result<()> {
    let (grid, reach) = (outcome.grid, sources.reach_km);
    let events: HashMap<usize, _> = sources.list.iter().map(|event| (event.number, event)).collect();
    let in_tile = |tile: crate::grid::Tile| {
        let (levels, numbers) = (outcome.rasters[0].read(tile)?, outcome.rasters[1].read(tile)?);
        let (mut cut, width) = (Vec::new(), tile.width);
        for step in [1, width] {
            let differ = numbers
                .iter()
                .zip(&numbers[step.min(numbers.len())..])
                .enumerate()
                .filter(|(_, (a, b))| a != b && !a.is_nan() && !b.is_nan());
            for (at, _) in differ.filter(|(at, _)| step == width || (at + 1) % width > 0) {
                let (strong, weak) = if levels[at] > levels[at + step] { (at, at + step) } else { (at + step, at) };
                let (x, y) = grid.centre(tile.column + weak % width, tile.row + weak / width);
                let is_visible = levels[strong] > VISIBLE_RATIO * levels[weak];
                let place = is_visible.then(|| grid.crs.to_lonlat(x, y)).flatten();
                if let Some((place, event)) = place.zip(events.get(&(numbers[strong] as usize)))
                    && arc_km((place.unit_vector() - event.epicentre / EARTH_RADIUS_KM).norm()) > reach
                {
                    cut.push(event.number);
                }
            }
        }
        Ok::<_, crate::messages::Error>(cut)
    };
    let (mut cut, mut tally) = (try_par_map(grid.tiles(), in_tile)?.concat(), Tally::default());
    cut.sort_unstable();
    for own in cut.chunk_by(|a, b| a == b) {
        tally.blame(&events[&own[0]].label(), own.len(), || Advice {
            clause: text!(
                "the map has a false step where `max_distance` cuts an event off at {reach} km",
                "peta memiliki lompatan semu di tempat `max_distance` memotong gempa pada {reach} km",
            ),
            remedy: Some(text!(
                "raise `max_distance`, or leave a deep event out with `max_depth`",
                "naikkan `max_distance`, atau keluarkan gempa dalam dengan `max_depth`",
            )),
        });
    }
    tally.report(&text!("cell", "sel"), warnings);
    Ok(())
}
