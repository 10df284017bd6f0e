//! A tectonic region's ground-motion models, made ready for its ruptures.

use super::settings::{LEAST_CONDENSED_SIGMAS, MaxDistance, Settings};
use crate::gmm::{GmmLogicTree, Kernel};
use crate::params::{Param, RuptureParams};

/// In ln units. A model need not declare a smaller jump either.
const SLIGHT_STEP: f64 = 0.02;

pub struct RegionModels {
    pub logic_tree: GmmLogicTree,
    pub max_distance: MaxDistance,
    /// No model is given a smaller distance of any kind, not even a negative Rx.
    pub min_distance_km: Option<f32>,
}

/// How a source lies to a site.
#[derive(Clone, Copy)]
pub(super) struct Nearness {
    /// No rupture is nearer, along the ground.
    pub km: f32,
    /// As [`RegionModels::blur_km`], where it is nearest.
    pub blur_km: f32,
}

impl RegionModels {
    /// The distances within reach at which one of its models jumps, unless the mean of them all hardly does.
    pub fn distance_steps_km(&self) -> impl Iterator<Item = f32> {
        let models = self
            .logic_tree
            .branches
            .iter()
            .map(|branch| (branch.weights.iter().copied().fold(0.0, f64::max), branch.model.description()));
        let stepping = models.filter(|(_, about)| !about.distance_steps_km.is_empty());
        let is_slight = stepping
            .clone()
            .map(|(weight, about)| Some(weight * about.distance_step?))
            .sum::<Option<f64>>()
            .is_some_and(|mean| mean <= SLIGHT_STEP);
        let all = stepping.filter(move |_| !is_slight).flat_map(|(_, about)| &about.distance_steps_km);
        all.filter(|km| **km < self.max_distance.greatest()).map(|km| *km as f32)
    }

    /// Whether fewer magnitudes may stand in for a source's own.
    pub(super) fn condenses(&self, settings: &Settings) -> bool {
        !settings.exact
            && settings.truncation.sigmas >= LEAST_CONDENSED_SIGMAS
            && self.max_distance.0.len() == 1
            && !self.logic_tree.branches.iter().any(|branch| branch.model.description().steps_in_magnitude)
    }

    pub fn steps_in_distance(&self) -> bool {
        self.distance_steps_km().next().is_some()
    }

    /// Whether ruptures at two near depths may shake quite differently.
    pub(super) fn steps_in_depth(&self) -> bool {
        self.logic_tree.branches.iter().any(|branch| branch.model.description().steps_in_depth)
    }

    /// The least length over which shaking changes much, right above a rupture this deep.
    pub(super) fn blur_km(&self, depth_km: f64) -> f32 {
        let by_ground = self.logic_tree.needs(Param::Rjb) || self.logic_tree.needs(Param::Repi);
        (if by_ground { 4.0 } else { depth_km.hypot(4.0) }) as f32
    }
}

/// A region's models for one kind of earthquake.
pub(super) struct Kernels {
    pub rupture_params: RuptureParams,
    branches: usize,
    all: Vec<Box<dyn Kernel>>,
}

impl Kernels {
    pub fn new(region: &RegionModels, rupture_params: RuptureParams) -> Self {
        let branches = &region.logic_tree.branches;
        let imts = 0..branches.first().map_or(0, |branch| branch.predictors.len());
        let all =
            imts.flat_map(|imt| branches.iter().map(move |branch| branch.predictors[imt].prepare(&rupture_params)));
        Self { rupture_params, branches: branches.len(), all: all.collect() }
    }

    /// For each measure, one for each model.
    pub fn by_imt(&self) -> impl Iterator<Item = &[Box<dyn Kernel>]> {
        self.all.chunks(self.branches)
    }
}
