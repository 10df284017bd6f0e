//! One region's Gutenberg-Richter law, where completeness changes with time and events may be few.

use crate::seismicity::bins::{Bins, Histogram};
use crate::seismicity::completeness::{Period, complete_since};
use crate::seismicity::recurrence::{FEWEST_EVENTS, weichert};
use crate::seismicity::{DAYS_PER_YEAR, Earthquake};

/// What b is expected to be before the events are seen, and the standard deviation of that.
pub const USUAL_B: [f64; 2] = [1.0, 0.1];
/// A law is fitted from the first of these if it has so many events, or else from the second. Below the first, most
/// magnitudes are converted from mb, and are too many for the law of the larger ones.
pub const FITTED_FROM: [f64; 2] = [5.5, 5.0];
pub const ENOUGH: usize = FEWEST_EVENTS;

/// What the catalogue can have seen.
#[derive(Clone, Debug)]
pub struct Exposure {
    pub bins: Bins,
    /// Rising. One or more.
    pub periods: Vec<Period>,
    pub to_day: f64,
}

impl Exposure {
    pub fn is_complete(&self, earthquake: &Earthquake) -> bool {
        complete_since(&self.periods, self.bins.index(earthquake.magnitude)).is_some_and(|day| earthquake.day >= day)
    }

    fn years(&self, bin: i64) -> f64 {
        complete_since(&self.periods, bin).map_or(0.0, |day| (self.to_day - day) / DAYS_PER_YEAR)
    }
}

#[derive(Clone, Debug)]
pub struct Law {
    pub b: f64,
    /// Of the events alone, with its standard error, where they are enough.
    pub fitted_b: Option<[f64; 2]>,
    /// The events in the fit, and the lower edge of their magnitudes.
    pub count: usize,
    pub edge: f64,
    /// The years in which that many would have come, had all been watched as long.
    pub years: f64,
    pub largest: Option<f64>,
    /// The lower edge of each bin that holds a complete event, and the events a year above it.
    pub cumulative: Vec<(f64, f64)>,
}

impl Law {
    /// Of complete events.
    pub fn new(earthquakes: &[Earthquake], exposure: &Exposure) -> Self {
        let magnitudes = || earthquakes.iter().map(|own| own.magnitude);
        let from = |bin: i64| Histogram::new(exposure.bins, bin.max(exposure.periods[0].bin), magnitudes());
        let (all, [high, low]) = (from(i64::MIN), FITTED_FROM.map(|own| from(exposure.bins.first_from(own))));
        let fitted = if high.total() >= ENOUGH { high } else { low };
        let fitted_b = weichert(&fitted, |bin| exposure.years(bin)).ok().map(|law| [law.b, law.b_error]);
        let weighed = fitted_b.into_iter().chain([USUAL_B]).map(|[b, error]| (b, error.powi(-2)));
        let b = weighed.clone().map(|own| own.0 * own.1).sum::<f64>() / weighed.map(|own| own.1).sum::<f64>();
        let fall = 10f64.powf(-b * exposure.bins.width);
        let bins = 0..(5.0 / exposure.bins.width) as i32;
        let years = bins.map(|at| exposure.years(fitted.first + i64::from(at)) * fall.powi(at) * (1.0 - fall)).sum();
        let mut rate = 0.0;
        let point = |(offset, count): (usize, &usize)| {
            rate += *count as f64 / exposure.years(all.first + offset as i64);
            (all.lower_edge(offset), rate)
        };
        let cumulative = all.counts.iter().enumerate().rev().filter(|own| *own.1 > 0).map(point).collect();
        let largest = magnitudes().reduce(f64::max);
        Self { b, fitted_b, count: fitted.total(), edge: fitted.lower_edge(0), years, largest, cumulative }
    }

    /// Of a complete event.
    pub fn is_fitted(&self, earthquake: &Earthquake) -> bool {
        earthquake.magnitude >= self.edge - 1e-7
    }

    /// Events a year between two magnitudes, where so many of the fitted events happened.
    pub fn rate(&self, count: f64, mmin: f64, mmax: f64) -> f64 {
        let above = |magnitude: f64| 10f64.powf(-self.b * (magnitude - self.edge));
        count / self.years * (above(mmin) - above(mmax))
    }
}
