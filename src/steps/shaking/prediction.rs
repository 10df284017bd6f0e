//! One earthquake's shaking by a region's weighted models.

use std::ops::Range;

use isoseis_core::internal::gmm::{GmmLogicTree, GroundMotion, GroundMotionColumns, Kernel};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::GmmColumns;
use isoseis_core::internal::rupture::{DistanceCalculator, Distances, Rupture};
use isoseis_core::internal::simd::{Exp, Real, Vectorised, dispatch, map_in_place};

use super::ranges;
use crate::grid::{Column, Sites};
use crate::messages::Tally;

/// Sites at a time: all the columns of so many stay in the processor's nearest caches.
const CHUNK: usize = 1024;

/// Of a model that states none. Few published ones reach further.
const UNSTATED_REACH_KM: f64 = 300.0;

/// Which standard deviations to work out.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum SigmaParts {
    None,
    Total,
    /// Also between and within events.
    Parts,
}

/// The motions that some models give, each after its weight.
pub type Weighted = Vec<(f64, GroundMotion<Column>)>;

pub struct Prediction {
    pub rupture: Rupture,
    pub logic_tree: GmmLogicTree,
    pub imts: Vec<Imt>,
    /// Shorter distances are raised to this: Rx too, as in hazard and in OpenQuake.
    pub min_distance_km: f32,
    calculator: DistanceCalculator,
    /// For each measure, one for each branch.
    kernels: Vec<Vec<Box<dyn Kernel>>>,
}

impl Prediction {
    pub fn new(rupture: Rupture, logic_tree: GmmLogicTree, imts: Vec<Imt>, min_distance_km: f64) -> Self {
        let rupture_params = rupture.params();
        let kernels =
            |imt: usize| logic_tree.branches.iter().map(|m| m.predictors[imt].prepare(&rupture_params)).collect();
        let ranged = |input| logic_tree.branches.iter().any(|branch| branch.model.description().distance == input);
        let calculator = DistanceCalculator::new(&rupture, |input| logic_tree.needs(input) || ranged(input));
        let (kernels, min_distance_km) = ((0..imts.len()).map(kernels).collect(), min_distance_km as f32);
        Self { kernels, rupture, logic_tree, imts, min_distance_km, calculator }
    }

    /// For each site, whether it is more than so many times as far away as half the models reach, by weight.
    pub fn are_beyond_range(&self, sites: &Sites, times: f64) -> Vec<bool> {
        let (mut distances, mut weights) = (Distances::default(), vec![0.0; sites.len()]);
        self.calculator.measure(&sites.vectors, &mut distances);
        for branch in &self.logic_tree.branches {
            let about = branch.model.description();
            let reach_km = Some(*about.distances_km.end()).filter(|km| km.is_finite()).unwrap_or(UNSTATED_REACH_KM);
            for (weight, km) in weights.iter_mut().zip(about.own_distances(&distances.with(GmmColumns::default()))) {
                *weight += if f64::from(*km) > times * reach_km { branch.weight() } else { 0.0 };
            }
        }
        weights.into_iter().map(|weight| weight > 0.499).collect()
    }

    /// For each measure, the mean and sigma of the weighted mixture of the models. Their disagreement
    /// adds to sigma and to tau. Columns beyond `sigma_parts` are empty.
    pub fn at(&self, sites: &Sites, sigma_parts: SigmaParts, tally: &mut Tally) -> Vec<GroundMotion<Column>> {
        let mut motions: Vec<_> = self.imts.iter().map(|_| columns(sites.len(), sigma_parts)).collect();
        let mut branches: Vec<_> =
            self.logic_tree.branches.iter().map(|m| (m.weight(), columns(CHUNK, sigma_parts))).collect();
        let mut distances = Distances::default();
        for start in (0..sites.len()).step_by(CHUNK) {
            let chunk = start..sites.len().min(start + CHUNK);
            let inputs = self.inputs(sites, chunk.clone(), &mut distances, tally);
            for (imt, (kernels, motion)) in self.kernels.iter().zip(&mut motions).enumerate() {
                if let [only] = kernels.as_slice() {
                    only.evaluate(&inputs, part(motion, chunk.clone()));
                    continue;
                }
                for ((kernel, branch), (weight, own)) in
                    kernels.iter().zip(&self.logic_tree.branches).zip(&mut branches)
                {
                    *weight = branch.weights[imt];
                    kernel.evaluate(&inputs, part(own, 0..chunk.len()));
                }
                dispatch(Mixing { branches: &branches, out: part(motion, chunk.clone()) });
            }
        }
        count_undefined(motions.iter(), tally);
        motions
    }

    /// For each measure, each model that has a weight for it, with all its sigmas.
    pub fn of_each(&self, sites: &Sites, tally: &mut Tally) -> Vec<Weighted> {
        let weighted = |imt: usize| {
            let all = self.logic_tree.branches.iter().zip(&self.kernels[imt]);
            all.map(move |(branch, kernel)| (branch.weights[imt], kernel)).filter(|(weight, _)| *weight > 0.0)
        };
        let empty = |imt| weighted(imt).map(|(weight, _)| (weight, columns(sites.len(), SigmaParts::Parts))).collect();
        let (mut all, mut distances): (Vec<Weighted>, _) =
            ((0..self.imts.len()).map(empty).collect(), Distances::default());
        for start in (0..sites.len()).step_by(CHUNK) {
            let chunk = start..sites.len().min(start + CHUNK);
            let inputs = self.inputs(sites, chunk.clone(), &mut distances, tally);
            for (imt, each) in all.iter_mut().enumerate() {
                for ((_, kernel), (_, own)) in weighted(imt).zip(each) {
                    kernel.evaluate(&inputs, part(own, chunk.clone()));
                }
            }
        }
        count_undefined(all.iter().flatten().map(|(_, own)| own), tally);
        all
    }

    /// What the models read of some of the sites. Those outside their ranges are counted.
    fn inputs<'a>(
        &self,
        sites: &'a Sites,
        chunk: Range<usize>,
        distances: &'a mut Distances,
        tally: &mut Tally,
    ) -> GmmColumns<'a> {
        self.calculator.measure(&sites.vectors[chunk.clone()], distances);
        if self.min_distance_km > 0.0 {
            let Distances { rrup, rjb, rx, ry0, repi, rhypo, .. } = distances;
            [rrup, rjb, rx, ry0, repi, rhypo].into_iter().flatten().for_each(|km| *km = km.max(self.min_distance_km));
        }
        let inputs = distances.with(sites.params.columns(chunk));
        for branch in &self.logic_tree.branches {
            ranges::count(branch.model.description(), self.rupture.mag, &inputs, tally);
        }
        inputs
    }
}

fn count_undefined<'a>(motions: impl Iterator<Item = &'a GroundMotion<Column>>, tally: &mut Tally) {
    let undefined =
        |motion: &GroundMotion<Column>| motion.mean.iter().map(|mean| u32::from(mean.is_nan())).sum::<u32>();
    tally.add(motions.map(undefined).max().unwrap_or(0) as usize, ranges::no_number);
}

/// As [`Prediction::at`] mixes them.
pub fn mixture(branches: &Weighted, sigma_parts: SigmaParts) -> GroundMotion<Column> {
    let length = branches.first().map_or(0, |(_, own)| own.mean.len());
    let mut motion = columns(length, sigma_parts);
    dispatch(Mixing { branches, out: part(&mut motion, 0..length) });
    motion
}

/// From models' means to the measure's own unit.
pub fn levels(imt: Imt, mut means: Column) -> Column {
    match imt.is_logarithmic() {
        true => map_in_place(&mut means, &Exp),
        false => means.iter_mut().for_each(|mmi| *mmi = mmi.clamp(1.0, 12.0)),
    }
    means
}

fn columns(length: usize, sigma_parts: SigmaParts) -> GroundMotion<Column> {
    let column = |from: SigmaParts| vec![0.0; if sigma_parts >= from { length } else { 0 }];
    GroundMotion {
        mean: column(SigmaParts::None),
        sigma: column(SigmaParts::Total),
        tau: column(SigmaParts::Parts),
        phi: column(SigmaParts::Parts),
    }
}

fn part(motion: &mut GroundMotion<Column>, range: Range<usize>) -> GroundMotionColumns<'_> {
    let [mean, sigma, tau, phi] = [&mut motion.mean, &mut motion.sigma, &mut motion.tau, &mut motion.phi]
        .map(|column| column.get_mut(range.clone()).unwrap_or_default());
    GroundMotion { mean, sigma, tau, phi }
}

struct Mixing<'a> {
    branches: &'a [(f64, GroundMotion<Column>)],
    out: GroundMotionColumns<'a>,
}

impl Vectorised for Mixing<'_> {
    type Output = ();

    #[inline(always)]
    fn run<T: Real>(self, zero: T) {
        let Self { branches, out } = self;
        for at in (0..out.mean.len()).step_by(T::LANES) {
            let mut mean = zero;
            for (weight, branch) in branches {
                mean = zero.load(&branch.mean, at).mul_add(*weight, mean);
            }
            mean.store(out.mean, at);
            if out.sigma.is_empty() {
                continue;
            }
            let (mut total, mut between, mut within) = (zero, zero, zero);
            for (weight, branch) in branches {
                let spread = (zero.load(&branch.mean, at) - mean).square();
                total += (zero.load(&branch.sigma, at).square() + spread) * *weight;
                if !out.tau.is_empty() {
                    between += (zero.load(&branch.tau, at).square() + spread) * *weight;
                    within += zero.load(&branch.phi, at).square() * *weight;
                }
            }
            total.sqrt().store(out.sigma, at);
            between.sqrt().store(out.tau, at);
            within.sqrt().store(out.phi, at);
        }
    }
}
