//! How often earthquakes of each magnitude happen.

use std::f64::consts::LN_10;
use std::ops::RangeInclusive;

use crate::error::{Error, Result};
use crate::wording::significant;

/// Dyne/cm², as in the PEER tests.
const RIGIDITY: f64 = 3e11;

/// Magnitudes, rising, each with its events a year.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mfd(pub Vec<(f64, f64)>);

impl Mfd {
    pub fn rate(&self) -> f64 {
        self.0.iter().map(|(_, rate)| rate).sum()
    }

    /// The least and the greatest magnitude.
    pub fn span(&self) -> (f64, f64) {
        self.0.iter().fold((f64::MAX, f64::MIN), |(low, high), &(mag, _)| (low.min(mag), high.max(mag)))
    }

    /// The mm a year by which a fault so large slips. The smaller earthquakes, below its bins, are taken to go on as
    /// its first two do.
    pub fn slip_mm(&self, area_km2: f64) -> f64 {
        let moments: Vec<f64> = self.0.iter().map(|(mag, rate)| moment(*mag) * rate).collect();
        let below = match moments[..] {
            [first, second, _, ..] if first < 0.995 * second => first * first / (second - first),
            _ => 0.0,
        };
        (moments.iter().sum::<f64>() + below) / (RIGIDITY * area_km2 * 1e9)
    }

    pub fn is_within(&self, magnitudes: &RangeInclusive<f64>) -> bool {
        self.0.iter().all(|(mag, _)| magnitudes.contains(mag))
    }

    /// Refuses more earthquakes than the whole Earth has: about 1,500 of magnitude 5 and more in a year.
    pub fn possible(self) -> Result<Self> {
        let strong: f64 = self.0.iter().filter(|(mag, _)| *mag >= 5.0).map(|(_, rate)| rate).sum();
        if strong.is_nan() || strong > 1500.0 {
            let cause = format!("it would have {} earthquakes of magnitude 5 or more a year", significant(strong, 2));
            return Err(Error::invalid(cause, "check the a-value, the b-value and the rates, which are for one year"));
        }
        Ok(self)
    }

    /// Fewer magnitudes that give nearly the same hazard: two stand in for each run of bins, as in Gauss's rule.
    /// They depend on the bins and not on the rates, so that sources with the same bins still share them.
    /// Those that `is_kept` names stay as they are.
    pub(crate) fn condensed(&self, is_kept: impl Fn(f64) -> bool) -> Self {
        // Near the end of a truncated curve only the largest count, so they stay as they are.
        let top = self.span().1 - 0.25;
        let run = |mag: f64| (mag < top && !is_kept(mag)).then_some((mag / 0.5 + 1e-6).floor());
        let runs = self.0.chunk_by(|a, b| run(a.0).is_some() && run(a.0) == run(b.0));
        Self(runs.flat_map(|bins| pair(bins).map_or_else(|| bins.to_vec(), Vec::from)).collect())
    }
}

/// Two magnitudes with the bins' rate and mean; None where the rates are too uneven for them to have the spread too.
fn pair(bins: &[(f64, f64)]) -> Option<[(f64, f64); 2]> {
    let (count, rate) = (bins.len() as f64, bins.iter().map(|(_, rate)| rate).sum::<f64>());
    let middle = bins.iter().map(|(mag, _)| mag).sum::<f64>() / count;
    let deviation = (bins.iter().map(|(mag, _)| (mag - middle).powi(2)).sum::<f64>() / count).sqrt();
    let moment =
        |power| bins.iter().map(|(mag, own)| ((mag - middle) / deviation).powi(power) * own / rate).sum::<f64>();
    let (lean, spread) = (moment(1), moment(2));
    (bins.len() > 2 && lean.abs() < 0.5 && (spread - 1.0).abs() < 0.08)
        .then(|| [-1.0, 1.0].map(|side| (middle + side * deviation, rate * (1.0 + side * lean) / 2.0)))
}

/// The form of the distribution, up to its greatest magnitude.
#[derive(Clone, Copy, Debug)]
pub enum MfdShape {
    /// Gutenberg and Richter's, truncated.
    Exponential {
        b: f64,
    },
    /// Youngs and Coppersmith (1985), BSSA 75(4), 939-964: exponential, then level over the last half
    /// unit, at the density that the exponential has one unit before that.
    Characteristic {
        b: f64,
    },
    Normal {
        mean: f64,
        sigma: f64,
    },
    Single,
}

/// What sets the distribution's height.
#[derive(Clone, Copy, Debug)]
pub enum Activity {
    /// Events a year from mmin to mmax.
    Rate(f64),
    /// Of log10 N = a - b M, for the exponential part.
    AValue(f64),
    /// Dyne-cm a year, released by all events from magnitude zero up.
    Moment(f64),
}

impl Activity {
    pub fn of_slip(mm_a_year: f64, area_km2: f64) -> Self {
        Self::Moment(RIGIDITY * area_km2 * 1e10 * mm_a_year / 10.0)
    }
}

/// Dyne-cm, after Hanks and Kanamori (1979).
fn moment(mag: f64) -> f64 {
    10f64.powf(16.05 + 1.5 * mag)
}

impl MfdShape {
    /// Events between two magnitudes, for an a-value of zero.
    fn between(self, from: f64, to: f64, mmax: f64) -> f64 {
        let exponential = |b: f64, from: f64, to: f64| 10f64.powf(-b * from) - 10f64.powf(-b * to);
        match self {
            Self::Exponential { b } => exponential(b, from, to),
            Self::Characteristic { b } => {
                let (corner, level) = (mmax - 0.5, b * LN_10 * 10f64.powf(-b * (mmax - 1.5)));
                exponential(b, from.min(corner), to.min(corner)) + level * (to.max(corner) - from.max(corner))
            }
            Self::Normal { mean, sigma } => {
                let below = |mag: f64| libm::erfc((mean - mag) / sigma * std::f64::consts::FRAC_1_SQRT_2) / 2.0;
                below(to) - below(from)
            }
            Self::Single => 1.0,
        }
    }

    /// Bins of `step` from `mmin`, each at its middle. The last is shorter where the step does not fit.
    fn bins(self, mmin: f64, mmax: f64, step: f64) -> Vec<(f64, f64)> {
        if let Self::Single = self {
            return vec![(mmax, 1.0)];
        }
        let bin = |index: usize| {
            let from = mmin + index as f64 * step;
            let to = (from + step).min(mmax);
            // Rounded, so that sources with the same bins have the very same magnitudes.
            (((from + to) * 5e5).round() / 1e6, self.between(from, to, mmax))
        };
        (0..((mmax - mmin) / step - 1e-6).ceil().max(1.0) as usize).map(bin).collect()
    }

    pub fn mfd(self, mmin: f64, mmax: f64, step: f64, activity: Activity) -> Mfd {
        let bins = self.bins(mmin, mmax, step);
        let height = match activity {
            Activity::Rate(rate) => rate / bins.iter().map(|(_, share)| share).sum::<f64>(),
            Activity::AValue(a) => 10f64.powf(a),
            Activity::Moment(rate) => {
                rate / self.bins(0.0, mmax, 0.002).into_iter().map(|(mag, share)| share * moment(mag)).sum::<f64>()
            }
        };
        Mfd(bins.into_iter().map(|(mag, share)| (mag, share * height)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn the_three_activities_agree() {
        let form = MfdShape::Exponential { b: 1.0 };
        let by_a = form.mfd(5.0, 6.75, 0.1, Activity::AValue(4.0));
        assert_eq!((by_a.0.len(), by_a.span()), (18, (5.05, 6.725)));
        assert_near(by_a.rate(), 0.1 - 10f64.powf(-2.75), 1e-12);
        // The integral of b ln 10 10^(a - b M) 10^(16.05 + 1.5 M), from zero.
        let released = 10f64.powf(20.05) * 2.0 * (10f64.powf(0.5 * 6.75) - 1.0);
        for activity in [Activity::Rate(by_a.rate()), Activity::Moment(released)] {
            let other = form.mfd(5.0, 6.75, 0.1, activity);
            other.0.iter().zip(&by_a.0).for_each(|(got, expected)| assert_near(got.1 / expected.1, 1.0, 1e-5));
        }
    }

    #[test]
    fn condensed_bins_keep_the_rate_and_a_steep_integral() {
        let steep = |mfd: &Mfd| mfd.0.iter().map(|(mag, rate)| rate * (3.0 * mag).exp()).sum::<f64>();
        for form in [MfdShape::Exponential { b: 1.1 }, MfdShape::Characteristic { b: 0.8 }] {
            let whole = form.mfd(5.0, 7.7, 0.1, Activity::Rate(1.0));
            let fewer = whole.condensed(|_| false);
            assert!(fewer.0.len() <= 18 && fewer.span().1 == whole.span().1);
            assert_near(fewer.rate(), 1.0, 1e-12);
            assert_near(steep(&fewer) / steep(&whole), 1.0, 0.002);
        }
    }

    #[test]
    fn characteristic_events_release_94_per_cent_of_the_moment() {
        let mfd = MfdShape::Characteristic { b: 1.0 }.mfd(0.0, 7.5, 0.01, Activity::Moment(1e24));
        let large: f64 = mfd.0.iter().filter(|(mag, _)| *mag > 7.0).map(|&(mag, rate)| rate * moment(mag)).sum();
        // The integrals of both parts' moment, whose ratio is Youngs and Coppersmith's 94 %.
        let (small, level) = (2.0 * 10f64.powf(3.5), (10f64.powf(11.25) - 10f64.powf(10.5)) / 1.5e6);
        assert_near(large / 1e24, level / (small + level), 0.0005);
    }
}
