//! A source's mean rates over the ways in which it is changed, and each way's rates over those.

use std::collections::HashMap;
use std::sync::Arc;

use isoseis_core::internal::source::{BranchSet, Mfd, Variant, Variants};

use super::ways::{Way, Ways};

/// Factors that round to the same part of their logarithm are the same.
const PARTS: f32 = 1000.0;
/// Points that vary unlike each other cannot be summed together, so beyond so many patterns each way is a point.
const MOST_OF_POINTS: usize = 32;

/// One way, and the magnitudes and rates that it gives.
pub type Changed<'a> = (&'a Way, Vec<(f64, f64)>);

fn millionths(mag: f64) -> i64 {
    (mag * 1e6).round() as i64
}

pub fn mean(changed: &[Changed]) -> Mfd {
    let mut rates = Vec::<(i64, f64)>::new();
    for (Way { weight, .. }, bins) in changed {
        for (mag, rate) in bins.iter().filter(|(_, rate)| *rate > 0.0).map(|&(mag, rate)| (millionths(mag), rate)) {
            let is_last = rates.last().is_none_or(|last| last.0 < mag);
            match if is_last { Err(rates.len()) } else { rates.binary_search_by_key(&mag, |own| own.0) } {
                Ok(at) => rates[at].1 += weight * rate,
                Err(at) => rates.insert(at, (mag, weight * rate)),
            }
        }
    }
    Mfd(rates.into_iter().map(|(mag, rate)| (mag as f64 / 1e6, rate)).collect())
}

/// How the sources vary that the same ways change.
#[derive(Default)]
pub struct Patterns(HashMap<Vec<i64>, Arc<Variants>>);

impl Patterns {
    /// With how many factors are new. None for a point that would make one pattern too many.
    pub fn of(
        &mut self,
        (tree, ways): (&Arc<[BranchSet]>, &Ways),
        changed: &[Changed],
        mean: &Mfd,
        is_point: bool,
    ) -> Option<(Arc<Variants>, usize)> {
        let factors = |(way, bins): &Changed| {
            if changed.len() == 1 {
                return vec![(1.0 / way.weight) as f32];
            }
            let mut factors = vec![0.0; mean.0.len().max(1)];
            for &(mag, rate) in bins.iter().filter(|(_, rate)| *rate > 0.0) {
                let at = mean.0.partition_point(|own| millionths(own.0) < millionths(mag));
                factors[at] += (rate / mean.0[at].1) as f32;
            }
            factors
        };
        let mut all: Vec<Vec<f32>> = changed.iter().map(factors).collect();
        let is_even = all.iter().all(|own| own.iter().all(|factor| (factor - own[0]).abs() <= own[0] / PARTS));
        let magnitudes: Vec<f64> = mean.0.iter().map(|own| own.0).filter(|_| !is_even).collect();
        all.iter_mut().for_each(|own| own.truncate(magnitudes.len().max(1)));
        let rounded = all.iter().flatten().map(|factor| (factor.ln() * PARTS).round() as i64);
        let first = changed[0].0.turns.iter().map(|&(set, branch)| (set << 24 | branch) as i64);
        let key = [changed.len() as i64].into_iter().chain(first).chain(magnitudes.iter().map(|mag| millionths(*mag)));
        let key: Vec<i64> = key.chain(rounded).collect();
        if let Some(known) = self.0.get(&key) {
            return Some((known.clone(), 0));
        }
        if is_point && changed.len() > 1 && self.0.len() >= MOST_OF_POINTS {
            return None;
        }
        let each = changed.iter().zip(all).map(|((way, _), factors)| Variant { turns: way.turns.clone(), factors });
        let (brought_by, changed_by, count) = (ways.brought_by.clone(), ways.changed_by.clone(), key.len());
        let variants = Variants { tree: tree.clone(), brought_by, changed_by, magnitudes, each: each.collect() };
        Some((self.0.entry(key).or_insert(Arc::new(variants)).clone(), count))
    }
}
