//! One site's rates, kept apart by model and by the paths that have their source, and then dealt out to the paths.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::psha::engine::HazardEngine;
use crate::psha::ladder::{OnLadder, RUNGS, Window};
use crate::psha::logic_tree::{PathCurves, Paths};
use crate::psha::traversal::{Batch, Sink};

/// Where the rates are wanted.
enum Levels<'a> {
    Ladder(&'a Window),
    /// For each measure.
    Given(&'a [Vec<f64>]),
}

pub struct PathSums<'p, 'a> {
    engine: &'a HazardEngine,
    paths: &'p Paths,
    levels: Levels<'a>,
    /// For each measure: its places in a fork's curve, and in a row, which has no gaps.
    spans: Vec<(Range<usize>, Range<usize>)>,
    /// A curve for each fork, of the group and the bin of magnitude that came last.
    pending: Vec<f32>,
    owner: Option<(usize, usize)>,
    /// By class and region, a row for each fork.
    parts: BTreeMap<(usize, usize), Vec<f32>>,
    rates: Vec<f64>,
}

impl<'p, 'a> PathSums<'p, 'a> {
    pub fn on_ladder(engine: &'a HazardEngine, paths: &'p Paths, window: &'a Window) -> Self {
        Self::new(engine, paths, Levels::Ladder(window), window.0.clone())
    }

    pub fn at_levels(engine: &'a HazardEngine, paths: &'p Paths, levels: &'a [Vec<f64>]) -> Self {
        Self::new(engine, paths, Levels::Given(levels), in_a_row(levels.iter().map(Vec::len)))
    }

    fn new(engine: &'a HazardEngine, paths: &'p Paths, levels: Levels<'a>, places: Vec<Range<usize>>) -> Self {
        let spans = places.iter().cloned().zip(in_a_row(places.iter().map(Range::len))).collect();
        let (pending, parts, rates) = Default::default();
        Self { engine, paths, levels, spans, pending, owner: None, parts, rates }
    }

    fn curve_length(&self) -> usize {
        if let Levels::Ladder(_) = self.levels { self.spans.len() * RUNGS } else { self.row_length() }
    }

    fn row_length(&self) -> usize {
        self.spans.last().map_or(0, |span| span.1.end)
    }

    fn forks(&self, group: usize) -> usize {
        self.paths.regions[self.paths.groups[group].region].weights.len()
    }

    /// A curve for each fork, to which the mean rates of a group at this magnitude are to be added.
    pub fn curves_of(&mut self, group: usize, mag: f64) -> &mut [f32] {
        let bin = self.engine.groups[group].variants.as_ref().map_or(0, |own| own.bin(mag));
        if self.owner != Some((group, bin)) {
            self.settle();
            self.owner = Some((group, bin));
            self.pending.resize(self.forks(group) * self.curve_length(), 0.0);
        }
        &mut self.pending
    }

    /// Shares the pending curves out among their group's variants.
    fn settle(&mut self) {
        let Some((group, bin)) = self.owner.take() else { return };
        let (mut pending, variants) = (std::mem::take(&mut self.pending), &self.engine.groups[group].variants);
        for &(variant, class) in self.paths.groups[group].classes.iter() {
            let factor = variants.as_ref().map_or(1.0, |own| own.each[variant].factors[bin]);
            self.add(group, class, &pending, factor);
        }
        pending.clear();
        self.pending = pending;
    }

    /// A curve for each fork, of one of a group's variants.
    pub fn add(&mut self, group: usize, class: usize, curves: &[f32], factor: f32) {
        if factor == 0.0 {
            return;
        }
        let (forks, row, length) = (self.forks(group), self.row_length(), self.curve_length());
        let part = self.parts.entry((class, self.paths.groups[group].region)).or_insert_with(|| vec![0.0; forks * row]);
        for (row, curve) in part.chunks_mut(row).zip(curves.chunks(length)) {
            self.spans.iter().for_each(|(from, to)| add_scaled(&mut row[to.clone()], &curve[from.clone()], factor));
        }
    }

    pub fn curves(mut self) -> PathCurves<'p> {
        self.settle();
        let (paths, length) = (self.paths, self.row_length());
        let mut rates = vec![0.0; paths.count() * length];
        for ((class, region), mut part) in self.parts {
            let forks = &paths.regions[region];
            // A batch's rates came with its model's weight.
            for (row, weights) in part.chunks_mut(length).zip(&forks.weights) {
                for ((_, span), weight) in self.spans.iter().zip(weights).filter(|own| *own.1 > 0.0) {
                    row[span.clone()].iter_mut().for_each(|rate| *rate /= *weight as f32);
                }
            }
            for &(path, copies) in &paths.classes[class] {
                let row = &part[forks.taken[path as usize] as usize * length..][..length];
                add_scaled(&mut rates[path as usize * length..][..length], row, copies);
            }
        }
        PathCurves::new(paths, rates, self.spans.into_iter().map(|span| span.1).collect())
    }
}

impl Sink for PathSums<'_, '_> {
    fn take(&mut self, batch: &Batch) {
        let (engine, length) = (self.engine, self.curve_length());
        let fork = self.paths.regions[self.paths.groups[batch.source].region].of_branch[batch.branch];
        self.curves_of(batch.source, batch.mag);
        let curve = &mut self.pending[fork * length..][..length];
        match self.levels {
            Levels::Ladder(window) => OnLadder { imts: &engine.imts, window, poe: &engine.poe, curve }.take(batch),
            Levels::Given(levels) => {
                self.rates.clear();
                self.rates.resize(levels[batch.imt].len(), 0.0);
                batch.terms.add_rates(&levels[batch.imt], &engine.settings.truncation, &mut self.rates);
                let sums = curve[self.spans[batch.imt].0.clone()].iter_mut();
                sums.zip(&self.rates).for_each(|(sum, rate)| *sum += *rate as f32);
            }
        }
    }
}

fn in_a_row(lengths: impl Iterator<Item = usize>) -> Vec<Range<usize>> {
    let next = |end: &mut usize, length: usize| Some(std::mem::replace(end, *end + length)..*end);
    lengths.scan(0, next).collect()
}

#[inline]
pub fn add_scaled(sums: &mut [f32], terms: &[f32], factor: f32) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}
