//! From every path's curve to their mean and their quantiles.

use std::ops::Range;

use super::sample::Paths;

/// What is wanted of the paths. A list of statistics has the mean first, and then each quantile.
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    /// Rising.
    pub quantiles: Vec<f64>,
    /// Where chances are averaged and not rates: the years in which they are counted.
    pub chances_in_years: Option<f64>,
}

impl Statistics {
    pub fn count(&self) -> usize {
        1 + self.quantiles.len()
    }
}

pub struct PathCurves<'a> {
    paths: &'a Paths,
    /// A row for each path, with these places for each measure: events a year.
    rates: Vec<f32>,
    spans: Vec<Range<usize>>,
    /// The bits of each path's rate, and under them its number.
    order: Vec<u64>,
}

impl<'a> PathCurves<'a> {
    pub(in crate::psha) fn new(paths: &'a Paths, rates: Vec<f32>, spans: Vec<Range<usize>>) -> Self {
        Self { paths, rates, spans, order: Vec::new() }
    }

    /// At one level of a measure, in events a year: the mean rate, and then the statistics.
    pub fn at(&mut self, imt: usize, level: usize, wanted: &Statistics) -> Vec<f64> {
        let (weights, length) = (&self.paths.weights[imt], self.rates.len() / self.paths.count());
        let column = self.rates[self.spans[imt].start + level..].iter().step_by(length);
        let column = column.zip(weights).zip(0..).filter(|((_, weight), _)| **weight > 0.0);
        let mean: f64 = column.clone().map(|((rate, weight), _)| f64::from(*rate) * weight).sum();
        if mean.is_nan() || mean <= 0.0 {
            return vec![if mean.is_nan() { mean } else { 0.0 }; 1 + wanted.count()];
        }
        self.order.clear();
        self.order.extend(column.map(|((rate, _), path)| u64::from(rate.max(0.0).abs().to_bits()) << 32 | path));
        let path = |key: &u64| (f64::from(f32::from_bits((key >> 32) as u32)), weights[*key as u32 as usize]);
        let years = wanted.chances_in_years;
        let mut all = vec![mean, years.map_or(mean, |_| average(self.order.iter().map(path), years))];
        if !wanted.quantiles.is_empty() {
            self.order.sort_unstable();
        }
        let rising = |at: usize| path(&self.order[at]);
        let own = |&share: &f64| quantile(share, self.order.len(), |at| rising(at).1, |at| rising(at).0, years);
        all.extend(wanted.quantiles.iter().map(own));
        all
    }

    pub(in crate::psha) fn path_count(&self) -> usize {
        self.paths.count()
    }

    /// One path's events a year, measure after measure.
    pub(in crate::psha) fn row(&self, path: usize) -> &[f32] {
        &self.rates[self.places_of(path)]
    }

    pub(in crate::psha) fn row_mut(&mut self, path: usize) -> &mut [f32] {
        let places = self.places_of(path);
        &mut self.rates[places]
    }

    fn places_of(&self, path: usize) -> Range<usize> {
        let length = self.rates.len() / self.paths.count();
        path * length..(path + 1) * length
    }

    /// How many paths have the very rate of another, which is not zero. Their order changes at a stroke where a source
    /// that tells them apart begins to reach the level.
    pub(in crate::psha) fn ties(&self, place: usize) -> usize {
        let rate = |path: usize| self.row(path)[place];
        (0..self.paths.count()).filter(|&path| rate(path) > 0.0 && (0..path).any(|own| rate(own) == rate(path))).count()
    }

    pub(in crate::psha) fn of_path(&self, path: usize, imt: usize, level: usize) -> f64 {
        self.row(path)[self.spans[imt].start + level].into()
    }
}

/// Straight between the rising rates of so many paths, each of which stands at the sum of the weights up to its own.
pub(in crate::psha) fn quantile(
    share: f64,
    count: usize,
    weight: impl Fn(usize) -> f64,
    rate: impl Fn(usize) -> f64,
    years: Option<f64>,
) -> f64 {
    let (mut at, mut sum) = (0, weight(0));
    while sum < share && at + 1 < count {
        at += 1;
        sum += weight(at);
    }
    let lack = ((sum - share) / weight(at)).clamp(0.0, 1.0);
    average([(rate(at.saturating_sub(1)), lack), (rate(at), 1.0 - lack)].into_iter(), years)
}

/// Of weighted rates. With `years`, it is the rate whose chance is the mean of theirs.
fn average(rates: impl Iterator<Item = (f64, f64)> + Clone, years: Option<f64>) -> f64 {
    let Some(years) = years else { return rates.map(|(rate, weight)| rate * weight).sum() };
    // Counted from the least, neither a small chance nor one near certainty is rounded away.
    let rates = rates.filter(|(_, weight)| *weight > 0.0);
    let least = rates.clone().map(|(rate, _)| rate).fold(f64::MAX, f64::min);
    let lost: f64 = rates.map(|(rate, weight)| weight * ((least - rate) * years).exp_m1()).sum();
    least - lost.max(f64::EPSILON - 1.0).ln_1p() / years
}
