//! From which magnitude up, and for which time, a catalogue holds every event.
//!
//! Maximum curvature and the stability of b, as in Woessner, J. and Wiemer, S. (2005), BSSA 95(2), 684-698.

use super::DAYS_PER_YEAR;
use super::bins::Histogram;
use super::recurrence::{GutenbergRichter, weichert};

/// A bin, and the day from which it and all above it are complete.
#[derive(Clone, Copy, Debug)]
pub struct Period {
    pub bin: i64,
    pub since_day: f64,
}

/// The day from which a bin is complete, if it ever is.
pub fn complete_since(periods: &[Period], bin: i64) -> Option<f64> {
    periods.iter().filter(|period| period.bin <= bin).map(|period| period.since_day).reduce(f64::min)
}

pub struct Estimate {
    pub bin: i64,
    /// Whether b stays the same above it.
    pub stable: bool,
}

/// Counts in steps of about a tenth, and which is the largest.
fn tenths(histogram: &Histogram) -> Option<(Vec<usize>, usize)> {
    let counts: Vec<usize> =
        histogram.counts.chunks(histogram.bins.per_tenth()).map(|bins| bins.iter().sum()).collect();
    let peak = (0..counts.len()).rev().max_by_key(|&step| counts[step])?;
    Some((counts, peak))
}

/// How many steps of about a tenth make up so many units of magnitude.
fn steps(histogram: &Histogram, units: f64) -> usize {
    (units / (histogram.bins.per_tenth() as f64 * histogram.bins.width)).round() as usize
}

/// The law from each step up. It has an upper end, since without one b drifts up near the largest magnitudes.
fn laws(histogram: &Histogram, first_step: usize) -> impl Iterator<Item = GutenbergRichter> {
    (first_step..).map_while(|step| weichert(&histogram.skipping(step * histogram.bins.per_tenth()), |_| 1.0).ok())
}

/// Whether the law of some of the events is steeper than that of them all by so many standard errors.
fn is_steeper(some: &GutenbergRichter, all: &GutenbergRichter, errors: f64) -> bool {
    some.b - all.b > errors * (some.b_error.powi(2) - all.b_error.powi(2)).sqrt()
}

/// The lowest magnitude from which b is stable, but at least 0.2 above the commonest.
pub fn estimate(histogram: &Histogram) -> Option<Estimate> {
    let (_, peak) = tenths(histogram)?;
    let laws: Vec<GutenbergRichter> = laws(histogram, peak).collect();
    let stable = laws.windows(steps(histogram, 0.5).max(2)).zip(0..).position(|(next, step)| {
        let mean_b = next.iter().map(|law| law.b).sum::<f64>() / next.len() as f64;
        // The paper's test alone passes the slow bend of a network that is dense only in places.
        let mut further = laws[step + 1..].iter().take(steps(histogram, 1.0));
        (mean_b - next[0].b).abs() <= next[0].b_error && !further.any(|law| is_steeper(law, &next[0], 2.5))
    });
    let step = peak + stable.unwrap_or(0).max(steps(histogram, 0.2));
    Some(Estimate { bin: histogram.first + (step * histogram.bins.per_tenth()) as i64, stable: stable.is_some() })
}

/// The lowest magnitude, at least 0.2 above the commonest, above which no law is clearly steeper. A b that falls with the
/// magnitude passes: that comes of mixed scales, and not of missing events.
pub fn least_complete(histogram: &Histogram) -> Option<i64> {
    let steps = tenths(histogram)?.1 + steps(histogram, 0.2)..;
    let mut rests = steps.map(|step| histogram.skipping(step * histogram.bins.per_tenth()));
    rests.find(|rest| steeper_law(rest).is_none()).map(|rest| rest.first)
}

/// A law from a higher magnitude up that is clearly steeper, as when the lowest magnitudes are not complete.
pub fn steeper_law(histogram: &Histogram) -> Option<GutenbergRichter> {
    let mut laws = laws(histogram, 0);
    let all = laws.next()?;
    let steeper = laws.take(steps(histogram, 1.0)).filter(|law| is_steeper(law, &all, 3.5) && law.b > 1.1 * all.b);
    steeper.max_by(|a, b| a.b.total_cmp(&b.b))
}

/// The commonest magnitude, if the lowest holds so many fewer events that it cannot be complete.
pub fn later_peak(histogram: &Histogram) -> Option<f64> {
    let (counts, peak) = tenths(histogram)?;
    let (lowest, most) = (counts[0] as f64, counts[peak] as f64);
    (most - lowest > 2.5 * (most + lowest).sqrt())
        .then(|| histogram.bins.centre(histogram.first + (peak * histogram.bins.per_tenth()) as i64))
}

/// Stretches with no event at all that are too long for chance: their number, and their years together.
pub fn gaps(days: impl Iterator<Item = f64>, from_day: f64, to_day: f64) -> (usize, f64) {
    let mut days: Vec<f64> = days.filter(|day| (from_day..=to_day).contains(day)).chain([from_day, to_day]).collect();
    days.sort_unstable_by(f64::total_cmp);
    let too_long = (25.0 * (to_day - from_day) / days.len() as f64).max(14.0);
    let gaps = days.windows(2).map(|pair| pair[1] - pair[0]).filter(|gap| *gap > too_long);
    gaps.fold((0, 0.0), |(count, years), gap| (count + 1, years + gap / DAYS_PER_YEAR))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seismicity::bins::Bins;
    use crate::seismicity::recurrence::aki;
    use crate::seismicity::simulate::Simulation;
    use crate::testing::assert_near;

    #[test]
    fn the_estimate_clears_a_slow_fall_in_detection() {
        for seed in 0..10 {
            let mut rng = fastrand::Rng::with_seed(100 + seed);
            let earthquakes = Simulation { count: 100_000, ..Simulation::default() }.earthquakes(seed);
            // Every event is recorded from 5.0 up, and a fifth of those at 4.0.
            let recorded =
                earthquakes.iter().map(|earthquake| earthquake.magnitude).filter(|m| rng.f64() < 1.0 + 0.8 * (m - 5.0));
            let histogram = Histogram::new(Bins::new(0.1), 38, recorded);
            let found = estimate(&histogram).unwrap();
            assert!(found.stable && (48..=54).contains(&found.bin), "{}", found.bin);
            assert_near(aki(&histogram.skipping((found.bin - 38) as usize), 1.0).unwrap().b, 1.0, 0.06);
            assert!(steeper_law(&histogram.skipping(5)).is_some() && steeper_law(&histogram.skipping(12)).is_none());
            assert!(later_peak(&histogram).is_some() && later_peak(&histogram.skipping(12)).is_none());
        }
    }

    #[test]
    fn a_missing_year_is_a_gap_and_chance_makes_none() {
        let earthquakes = Simulation { years: 10.0, ..Simulation::default() }.earthquakes(5);
        let days = || earthquakes.iter().map(|earthquake| earthquake.day);
        assert_eq!(gaps(days(), 0.0, 3652.5).0, 0);
        let (count, years) = gaps(days().filter(|day| !(1000.0..1365.0).contains(day)), 0.0, 3652.5);
        assert_eq!(count, 1);
        assert_near(years, 1.0, 0.03);
    }
}
