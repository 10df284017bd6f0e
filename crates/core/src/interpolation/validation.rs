//! How well each point is predicted from the others.

/// Of more points, an even sample of this size is tested. That gives the error within about 1 %.
pub(super) const MOST_TESTED: usize = 10_000;

#[derive(Clone, Debug)]
pub struct LeaveOneOut {
    /// Each tested point's own value, and its value from the others.
    pub pairs: Vec<(f64, f64)>,
    pub rmse: f64,
    pub mean_absolute: f64,
    /// Predicted less observed.
    pub bias: f64,
}

impl LeaveOneOut {
    pub(super) fn of(pairs: Vec<(f64, f64)>) -> Option<Self> {
        let mean = |of: fn(f64) -> f64| pairs.iter().map(|(own, got)| of(got - own)).sum::<f64>() / pairs.len() as f64;
        let (rmse, mean_absolute, bias) = (mean(|miss| miss * miss).sqrt(), mean(f64::abs), mean(|miss| miss));
        (!pairs.is_empty()).then_some(Self { pairs, rmse, mean_absolute, bias })
    }
}
