//! Ordinary kriging (Matheron 1963): the weights that make the expected error least, given a variogram.

mod compact;
mod fit;
mod nearest;
mod system;
#[cfg(test)]
mod tests;
mod variogram;
mod whole;

use std::sync::{Arc, OnceLock};

pub use fit::Lag;
pub use variogram::{Shape, Variogram};

use super::blocks;
use super::scatter::{Scatter, Search};
use super::validation::{LeaveOneOut, MOST_TESTED};
use crate::geo::Vector;
use crate::tasks::par_map;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct KrigingSettings {
    /// None takes all the points, unless they are many or there is a radius.
    pub neighbours: Option<usize>,
    pub radius_km: Option<f64>,
    /// Of the variogram that is fitted. None takes the one with the least leave-one-out error.
    pub shape: Option<Shape>,
    /// In place of a fitted one.
    pub variogram: Option<Variogram>,
}

pub struct Kriging {
    scatter: Arc<Scatter>,
    pub variogram: Variogram,
    /// What the points themselves show.
    pub lags: Vec<Lag>,
    search: Search,
    /// Set where the values come from more points than `search` takes: all of them. Solved when it is first needed.
    whole: Option<OnceLock<whole::Weights>>,
    validation: OnceLock<Option<LeaveOneOut>>,
}

impl Kriging {
    /// Fewer points show no variogram.
    pub const FEWEST_POINTS: usize = 10;
    /// The most that are used together when the settings do not say, and how many of more points are used.
    const USUALLY_ALL: usize = 2000;
    const USUAL_NEIGHBOURS: usize = 32;
    /// Their system takes 200 MB.
    pub const MOST_TOGETHER: usize = 5000;
    /// An exact error costs the square of the points at every site, where a value costs only their number.
    const MOST_FOR_EXACT_ERROR: usize = 300;
    /// Where more than those all give the values, so many give the errors, with the mean as all of them tell it, unless
    /// [`compact`] serves.
    const NEIGHBOURS_OF_ERROR: usize = 64;

    /// None if a variogram is to be fitted, and the points are too few for that.
    pub fn new(scatter: Arc<Scatter>, settings: &KrigingSettings) -> Option<Self> {
        let (count, lags) = (scatter.points.len(), fit::lags(&scatter));
        let is_unbounded = settings.radius_km.is_none();
        let usual = if is_unbounded && count <= Self::USUALLY_ALL { count } else { Self::USUAL_NEIGHBOURS };
        let neighbours = settings.neighbours.unwrap_or(usual);
        let is_whole = is_unbounded && neighbours >= count && count > Self::MOST_FOR_EXACT_ERROR;
        let search = scatter.search(if is_whole { Self::NEIGHBOURS_OF_ERROR } else { neighbours }, settings.radius_km);
        let with = |variogram: Variogram| Self {
            scatter: scatter.clone(),
            variogram,
            lags: lags.clone(),
            search,
            whole: is_whole.then(OnceLock::new),
            validation: OnceLock::new(),
        };
        if let Some(variogram) = settings.variogram {
            return Some(with(variogram));
        }
        // A Gaussian variogram swings far beyond the points in the gaps between them, which leaving one out does not show.
        let shapes = settings.shape.map_or(vec![Shape::Spherical, Shape::Exponential], |shape| vec![shape]);
        let fitted = shapes.into_iter().filter(|_| count >= Self::FEWEST_POINTS).filter_map(|own| fit::to(&lags, own));
        let error = |own: &Self| own.leave_one_out().map_or(0.0, |errors| errors.rmse);
        fitted.map(with).min_by(|a, b| error(a).total_cmp(&error(b)))
    }

    /// How many points give a site its value. None for all of them.
    pub fn neighbours(&self) -> Option<usize> {
        Some(self.search.neighbours).filter(|count| self.whole.is_none() && *count < self.scatter.points.len())
    }

    /// A value for each site; NaN where no point is within the radius.
    /// The sites are unit vectors, and `order` lists them so that neighbours are together.
    pub fn at(&self, sites: &[Vector], order: &[u32]) -> Vec<f32> {
        match self.whole() {
            Some(whole) => whole.at(sites),
            None => {
                let [values, _] = self.of_nearest(sites, order);
                values
            }
        }
    }

    /// As [`Self::at`], and then the standard deviation of each value's error.
    pub fn with_errors(&self, sites: &[Vector], order: &[u32]) -> [Vec<f32>; 2] {
        if let Some(inverse) = self.whole().and_then(|whole| whole.inverse.as_ref()) {
            return [self.at(sites, order), inverse.errors(sites, order)];
        }
        let [values, errors] = self.of_nearest(sites, order);
        [if self.whole.is_some() { self.at(sites, order) } else { values }, errors]
    }

    fn whole(&self) -> Option<&whole::Weights> {
        Some(self.whole.as_ref()?.get_or_init(|| whole::Weights::new(&self.scatter, &self.variogram)))
    }

    fn of_nearest(&self, sites: &[Vector], order: &[u32]) -> [Vec<f32>; 2] {
        let mut method = nearest::Nearest::new(self.variogram, self.search.reach_km);
        method.mean_weight = self.whole().map_or(0.0, |whole| whole.mean_weight);
        blocks::interpolate(&self.scatter, self.search, sites, order, method)
    }

    /// `None` if no point has another within the radius.
    pub fn leave_one_out(&self) -> Option<&LeaveOneOut> {
        if self.validation.get().is_none() {
            let some = |points: &[_]| {
                let mut method = nearest::Nearest::new(self.variogram, self.search.reach_km);
                let trial = |point: &&_| method.without(point, &self.scatter.others(point, self.search));
                points.iter().filter_map(trial).collect::<Vec<_>>()
            };
            let pairs = par_map(self.scatter.sample(MOST_TESTED).chunks(64), some).concat();
            _ = self.validation.set(LeaveOneOut::of(pairs));
        }
        self.validation.get()?.as_ref()
    }
}
