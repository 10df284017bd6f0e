//! The expected buildings in each state, from the shaking at each building's own place.

use isoseis_core::internal::geo::LonLat;

use super::spread::{Point, in_batches};
use super::{Damage, states};
use crate::grid::{Column, Finder};
use crate::input::damage::exposure::Exposure;
use crate::input::zones::Zone;
use crate::messages::{Result, Tally};
use crate::steps::step::Outcome;

#[derive(Clone)]
pub struct Sum {
    pub buildings: f64,
    /// Off the map, or where it has no value.
    pub outside: f64,
    pub states: Vec<f64>,
}

/// For one map of the shaking.
#[derive(Clone)]
pub struct Sums {
    pub all: Sum,
    pub classes: Vec<Sum>,
    /// One for each district, and last for the buildings in none.
    pub districts: Vec<Sum>,
}

pub struct Counts {
    pub districts: Vec<String>,
    /// One for each of the step's inputs.
    pub sums: Vec<Sums>,
    pub impossible_pixels: usize,
}

pub fn count(damage: &Damage, exposure: &Exposure, outcome: &Outcome) -> Result<Counts> {
    let (names, of_area) = districts(exposure, outcome.zones);
    let zones = Finder::new(outcome.zones.iter().map(|zone| &zone.shape));
    let none = Sum { buildings: 0.0, outside: 0.0, states: vec![0.0; damage.curves.states.len()] };
    let empty = Sums {
        classes: vec![none.clone(); damage.lookups.len()],
        districts: vec![none.clone(); names.len() + 1],
        all: none,
    };
    let mut sums = vec![empty; damage.inputs.len()];
    let impossible_pixels = in_batches(exposure, outcome.grid, |batch| {
        let districts = |(buildings, area): &Point| match area.and_then(|area| of_area.get(area)) {
            Some(&own) => vec![own],
            None => Some(zones.around(buildings.place)).filter(|found| !found.is_empty()).unwrap_or(vec![names.len()]),
        };
        let districts: Vec<Vec<usize>> = batch.iter().map(districts).collect();
        for (sums, poes) in sums.iter_mut().zip(poes(damage, batch, outcome)?) {
            for (at, ((buildings, _), districts)) in batch.iter().zip(&districts).enumerate() {
                let add = |sum: &mut Sum| {
                    sum.buildings += buildings.count;
                    if poes[0][at].is_nan() {
                        sum.outside += buildings.count;
                    } else {
                        sum.states
                            .iter_mut()
                            .zip(&poes)
                            .for_each(|(sum, own)| *sum += buildings.count * f64::from(own[at]));
                    }
                };
                add(&mut sums.all);
                add(&mut sums.classes[buildings.class]);
                districts.iter().for_each(|&district| add(&mut sums.districts[district]));
            }
        }
        Ok(())
    })?;
    Ok(Counts { districts: names, sums, impossible_pixels })
}

/// The job's zones; or else the exposure's own areas, with the district of each.
fn districts(exposure: &Exposure, zones: &[Zone]) -> (Vec<String>, Vec<usize>) {
    let (Exposure::Areas(areas), []) = (exposure, zones) else {
        return (zones.iter().map(|zone| zone.name.clone()).collect(), Vec::new());
    };
    // An area comes once for each class of its buildings.
    let (mut names, mut known) = (Vec::new(), std::collections::HashMap::new());
    let own = areas.iter().map(|area| {
        let centre = [area.buildings.place.lon, area.buildings.place.lat].map(f64::to_bits);
        *known.entry((&area.zone.name, centre)).or_insert_with(|| {
            names.push(area.zone.name.clone());
            names.len() - 1
        })
    });
    let own = own.collect();
    (names, own)
}

/// For each input and each state, its chance at each point; NaN outside the map.
fn poes(damage: &Damage, batch: &[Point], outcome: &Outcome) -> Result<Vec<Vec<Column>>> {
    let is_mapped = |place: LonLat| {
        outcome.grid.cell_at(place).is_some() && damage.clip.as_ref().is_none_or(|clip| clip.holds(place))
    };
    let inside: Vec<usize> = (0..batch.len()).filter(|&at| is_mapped(batch[at].0.place)).collect();
    let (places, vs30s): (Vec<_>, Vec<_>) = inside.iter().map(|&at| (batch[at].0.place, batch[at].0.vs30)).unzip();
    // The cells around these points have had their warnings.
    let layers = outcome.sampler.at(&places, Some(&vs30s), &mut Tally::default())?;
    let mut members = vec![Vec::new(); damage.lookups.len()];
    inside.iter().enumerate().for_each(|(site, &at)| members[batch[at].0.class].push(site));
    let of_input = |input: &super::Input| {
        let mut poes = vec![vec![f32::NAN; batch.len()]; damage.curves.states.len()];
        for (class, sites) in members.iter().enumerate().filter(|(_, sites)| !sites.is_empty()) {
            let (shaking, sigma) = input.layers[class];
            let pick = |layer: usize| -> Column { sites.iter().map(|&site| layers[layer][site]).collect() };
            let (exceedances, _) = damage.lookup(class).exceedances(&pick(shaking), sigma.map(pick).as_deref());
            for (poes, own) in poes.iter_mut().zip(states(&exceedances)) {
                sites.iter().zip(own).for_each(|(&site, poe)| poes[inside[site]] = poe);
            }
        }
        poes
    };
    Ok(damage.inputs.iter().map(of_input).collect())
}
