//! Since when a catalogue has been complete at each magnitude, from the rates of its own events.

use crate::seismicity::bins::{Bins, Histogram};
use crate::seismicity::completeness::{self, Period};
use crate::seismicity::{DAYS_PER_YEAR, Earthquake};

/// The completeness magnitude is that of so many last years.
pub const RECENT_YEARS: f64 = 10.0;
/// Fewer events show no change of rate.
const FEWEST: usize = 20;
/// A rise counts where the earlier rate is under this share of the later, with this much ln of likelihood for it.
pub const MOST_EARLIER: f64 = 0.75;
const LEAST_EVIDENCE: f64 = 4.0;

/// From the lowest complete magnitude up, half a unit at a time, and only where the date changes.
pub fn periods(earthquakes: &[Earthquake], bins: Bins, [from_day, to_day]: [f64; 2]) -> Vec<Period> {
    let recent = || earthquakes.iter().filter(|own| own.day > to_day - RECENT_YEARS * DAYS_PER_YEAR);
    let judged: Vec<f64> = match recent().count() >= 5 * FEWEST {
        true => recent().map(|own| own.magnitude).collect(),
        false => earthquakes.iter().map(|own| own.magnitude).collect(),
    };
    let lowest = judged.iter().map(|own| bins.index(*own)).min().unwrap_or(0);
    let mut bin = completeness::least_complete(&Histogram::new(bins, lowest, judged.into_iter())).unwrap_or(lowest);
    let mut periods: Vec<Period> = Vec::new();
    loop {
        let end = bins.first_from(((bins.centre(bin) + 0.25) * 2.0).ceil() / 2.0).max(bin + 1);
        let days = |bins_of: std::ops::Range<i64>| -> Vec<f64> {
            earthquakes.iter().filter(|own| bins_of.contains(&bins.index(own.magnitude))).map(|own| own.day).collect()
        };
        // Too few to be judged by themselves go with these.
        let is_last = days(end..i64::MAX).len() < FEWEST;
        let since_day = steady_since(days(bin..if is_last { i64::MAX } else { end }), from_day, to_day);
        if periods.last().is_none_or(|last| since_day < last.since_day) {
            periods.push(Period { bin, since_day });
        }
        if is_last {
            return periods;
        }
        bin = end;
    }
}

/// The last day, a whole number of years from the first, at which the rate clearly rose. Or else the first.
fn steady_since(mut days: Vec<f64>, mut from_day: f64, to_day: f64) -> f64 {
    days.sort_unstable_by(f64::total_cmp);
    loop {
        let count = |from: f64| (days.len() - days.partition_point(|day| *day < from)) as f64;
        let likelihood = |count: f64, days: f64| if count > 0.0 { count * (count / days).ln() } else { 0.0 };
        let rise = |day: f64| {
            let (earlier, later) = ((count(from_day) - count(day), day - from_day), (count(day), to_day - day));
            let evidence = likelihood(earlier.0, earlier.1) + likelihood(later.0, later.1)
                - likelihood(count(from_day), to_day - from_day);
            (earlier.0 / earlier.1 < MOST_EARLIER * later.0 / later.1 && evidence > LEAST_EVIDENCE)
                .then_some((evidence, day))
        };
        // A busy year or two at the end is no new network.
        let days = (1..).map(|years| from_day + f64::from(years) * DAYS_PER_YEAR);
        let candidates = days.take_while(|day| *day < to_day - 5.0 * DAYS_PER_YEAR);
        match candidates.filter_map(rise).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, day)) => from_day = day,
            None => return from_day,
        }
    }
}
