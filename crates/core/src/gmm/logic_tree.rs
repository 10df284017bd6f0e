//! Several models with weights.

use std::sync::Arc;

use super::{Gmm, Predictor};
use crate::params::{Param, RuptureParams};

/// Thirds are typed 0.333, and still add up.
pub const WEIGHT_TOLERANCE: f64 = 0.0015;

/// A region's models, ready for some measures. The weights add up to one.
#[derive(Clone)]
pub struct GmmLogicTree {
    /// The region's.
    pub name: String,
    pub branches: Vec<GmmBranch>,
}

#[derive(Clone)]
pub struct GmmBranch {
    pub model: Arc<dyn Gmm>,
    /// One for each measure, in their order.
    pub weights: Vec<f64>,
    /// As many. Where its weight is zero, that of another measure may stand in.
    pub predictors: Vec<Arc<dyn Predictor>>,
    /// Whether it and the branch before it are parts of one model, which a path takes whole.
    pub continues_mixture: bool,
}

impl GmmBranch {
    /// The mean over its measures.
    pub fn weight(&self) -> f64 {
        self.weights.iter().sum::<f64>() / self.weights.len() as f64
    }

    /// For any of its measures.
    pub fn lacks_scatter(&self) -> bool {
        self.predictors.iter().any(|predictor| predictor.sample(6.0, 760.0).sigma == 0.0)
    }
}

impl GmmLogicTree {
    pub fn needs(&self, input: Param) -> bool {
        self.branches.iter().any(|branch| branch.model.description().needs.contains(&input))
    }

    pub fn vs30_steps(&self) -> impl Iterator<Item = f64> + '_ {
        self.branches.iter().flat_map(|branch| branch.model.description().vs30_steps.iter().copied())
    }

    /// Of any model, for any of the measures.
    pub fn vs30_kinks(&self) -> impl Iterator<Item = f64> + '_ {
        let predictors = self.branches.iter().flat_map(|branch| &branch.predictors);
        let kinks =
            predictors.flat_map(|predictor| predictor.prepare(&RuptureParams::point(6.5, 0.0, 10.0)).vs30_kinks());
        kinks.filter(|vs30| vs30.is_finite())
    }

    pub fn citations(&self) -> Vec<String> {
        self.branches.iter().map(|branch| branch.model.description().citation.clone()).collect()
    }
}

/// The branches that a model makes in hazard: those of its mixture, or else itself.
pub fn parts(model: Arc<dyn Gmm>) -> crate::error::Result<Vec<(Arc<dyn Gmm>, f64)>> {
    Ok(Some(model.mixture()?).filter(|parts| !parts.is_empty()).unwrap_or(vec![(model, 1.0)]))
}
