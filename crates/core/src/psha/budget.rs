//! One account for all the errors of merging at a site.

use std::cell::Cell;

/// The most of a budget that one cluster may take. A few large errors are less sure to cancel than many small ones.
const LARGEST_SHARE: f32 = 0.006;
/// Where the greatest distance cuts a cluster: the share of its contribution bound that errs one way, and the square of
/// twice the deviation of the share that errs either way.
const CUT_BIAS: f32 = 0.008;
const CUT_VARIANCE: f32 = 0.3;

/// The error that one site may have, in ln of its levels.
pub struct Budget {
    limit: f32,
    /// For each cluster. It is carried from one site to the next.
    tolerance: Cell<f32>,
    spent: Cell<f32>,
    is_trial: Cell<bool>,
}

impl Budget {
    pub fn new(limit: f32) -> Self {
        Self { limit, tolerance: Cell::new(LARGEST_SHARE * limit), spent: Cell::new(0.0), is_trial: Cell::new(false) }
    }

    /// Repeats a pass over the ruptures, each time more finely, until its errors are within the limit. Gives their sum.
    pub fn keep(&self, mut pass: impl FnMut()) -> f32 {
        loop {
            self.spent.set(0.0);
            pass();
            let (spent, tolerance) = (self.spent.get(), self.tolerance.get());
            let change = (0.7 * self.limit / spent.max(1e-12)).powf(1.3).clamp(0.01, 4.0);
            self.tolerance.set((tolerance * change).clamp(1e-15, LARGEST_SHARE * self.limit));
            if spent <= self.limit || spent.is_nan() || tolerance <= 1e-15 {
                return spent;
            }
        }
    }

    /// The same for passes that cost far more than choosing their ruptures does. Only the last is not a trial.
    pub fn keep_by_trials(&self, mut pass: impl FnMut()) -> f32 {
        let mut tried = 0.0;
        self.is_trial.set(true);
        self.tolerance.set(LARGEST_SHARE * self.limit);
        self.keep(|| {
            tried = self.tolerance.get();
            pass();
        });
        self.is_trial.set(false);
        self.tolerance.set(tried);
        self.spent.set(0.0);
        pass();
        self.spent.get()
    }

    /// What a part of a pass spends.
    pub fn spent_on(&self, part: impl FnOnce()) -> f32 {
        let before = self.spent.get();
        part();
        self.spent.get() - before
    }

    /// Whether ruptures need only be chosen.
    pub fn is_trial(&self) -> bool {
        self.is_trial.get()
    }

    pub fn limit(&self) -> f32 {
        self.limit
    }

    #[inline]
    pub fn tolerance(&self) -> f32 {
        self.tolerance.get()
    }

    /// What a cluster that the greatest distance cuts takes of it. Such errors fall both ways, so it is mostly their
    /// squares that add up.
    #[inline]
    pub fn of_cut(&self, contribution_bound: f32) -> f32 {
        contribution_bound * (CUT_BIAS + CUT_VARIANCE * contribution_bound / self.limit)
    }

    /// Whether one cluster may have this error. If so, it is spent.
    #[inline]
    pub fn allows(&self, error: f32) -> bool {
        let is_allowed = error < self.tolerance.get();
        self.spent.set(self.spent.get() + if is_allowed { error } else { 0.0 });
        is_allowed
    }
}
