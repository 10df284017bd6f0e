//! Gutenberg and Richter's distribution: truncated, tapered, or as high as a fault's slip needs.

use std::f64::consts::LN_10;

use super::{B_VALUES, Bins, MAGNITUDES};
use crate::input::openquake::xml::Element;
use crate::messages::{Error, Result};

/// The d of log10 moment = 1.5 M + d, in newton-metres: Hanks and Kanamori's (1979), and IASPEI's.
pub const HANKS_KANAMORI: f64 = 9.05;
const IASPEI: f64 = 9.1;
/// As the USGS tapers its grids: from this magnitude on, and against a distribution with this corner.
const TAPER_START: f64 = 4.0;
const FAR_CORNER: f64 = 9.05;

#[derive(Clone, Copy, Debug)]
pub struct Exponential {
    pub(super) a: f64,
    pub(super) b: f64,
    pub(super) mmin: f64,
    pub(super) mmax: f64,
    pub(super) step: f64,
}

/// The moment that a km² of a fault gathers in a year, over that of magnitude zero.
#[derive(Clone, Copy, Debug)]
pub struct Slip(f64);

impl Slip {
    /// From `slipRate` in mm a year and `rigidity` in GPa.
    pub(super) fn read(element: Element) -> Result<Self> {
        let (mm, gigapascals) = (element.value("slipRate", 1e-9..=1000.0)?, element.value("rigidity", 0.1..=1000.0)?);
        Ok(Self(mm * 1e-3 * gigapascals * 1e9 * 1e6 / 10f64.powf(IASPEI)))
    }

    /// A branch may also have a d of its own.
    pub fn of_branch(model: Element) -> Result<Self> {
        let data = model.child("faultActivityData")?;
        let own = data.attribute("constant_term").map(|_| data.value("constant_term", 8.0..=10.0)).transpose()?;
        Ok(Self(Self::read(data)?.0 * 10f64.powf(IASPEI - own.unwrap_or(IASPEI))))
    }
}

/// The middles of the bins between two magnitudes, which move to whole numbers of bins as they do in OpenQuake.
pub fn middles(mmin: f64, mmax: f64, step: f64) -> impl Iterator<Item = f64> {
    ((mmin / step).round() as i64..(mmax / step).round() as i64).map(move |bin| (bin as f64 + 0.5) * step)
}

pub fn is_off_bins(limits: [f64; 2], step: f64) -> bool {
    limits.iter().any(|mag| (mag - (mag / step).round() * step).abs() > 1e-4)
}

/// Events a year between two magnitudes.
pub fn between(a: f64, b: f64, from: f64, to: f64) -> f64 {
    10f64.powf(a - b * from) - 10f64.powf(a - b * to)
}

impl Exponential {
    pub(super) fn times(self, factor: f64) -> Self {
        Self { a: self.a + factor.log10(), ..self }
    }

    /// That it releases in a year, over the moment of magnitude zero.
    pub(super) fn moment(&self) -> f64 {
        let (rise, span) = ((1.5 - self.b) * LN_10, self.mmax - self.mmin);
        let integral = if rise.abs() < 1e-9 { span } else { (rise * span).exp_m1() / rise };
        self.b * LN_10 * (self.a * LN_10 + rise * self.mmin).exp() * integral
    }

    /// The same, were there no least magnitude. It has no end unless b is below 1.5.
    pub(super) fn whole_moment(&self) -> f64 {
        self.b / (1.5 - self.b) * 10f64.powf(self.a + (1.5 - self.b) * self.mmax)
    }

    /// For one km². Its a-value is Youngs and Coppersmith's (1985) rate of the exponential model from magnitude zero.
    pub(super) fn releasing(self, slip: Slip) -> Result<Self> {
        if self.b >= 1.5 {
            let b = self.b;
            return Err(Error::input(format!("at a b of {b}, small earthquakes release a moment without end"))
                .remedy("a slip rate needs a b below 1.5"));
        }
        let unit = Self { a: 0.0, ..self };
        Ok(unit.times(slip.0 / unit.whole_moment() * between(0.0, self.b, 0.0, self.mmax)))
    }

    pub(super) fn bins(&self) -> Result<Bins> {
        let &Self { a, b, mmin, mmax, step } = self;
        let is_sound = a.is_finite() && B_VALUES.contains(&b) && MAGNITUDES.contains(&mmax);
        let middles = middles(mmin, mmax.min(*MAGNITUDES.end()), step).filter(|_| is_sound);
        // A national grid has millions of bins, and each follows from the one before.
        let (fall, mut last) = (10f64.powf(-b * step), None);
        let bin = |mag: f64| {
            let first = || between(a, b, mag - step / 2.0, mag + step / 2.0);
            let rate = last.map_or_else(first, |rate: f64| rate * fall);
            (mag, *last.insert(rate))
        };
        let bins: Bins = middles.map(bin).collect();
        if bins.is_empty() {
            return Err(Error::input(format!("a b of {b} from magnitude {mmin} to {mmax} makes no bin of {step}"))
                .remedy("check its distribution, and the logic tree's changes to it"));
        }
        Ok(bins)
    }

    /// Kagan (2002), GJI 148(3), 520-541: the share of events above a moment falls as a power of it, times an
    /// exponential of it over the corner's.
    pub(super) fn tapered(&self, corner: f64) -> Result<Bins> {
        let in_bin = |middle: f64, corner: f64| {
            let over_corner = |mag: f64| 10f64.powf(1.5 * (mag - corner));
            let above = |mag: f64| (over_corner(TAPER_START) - over_corner(mag) - self.b * LN_10 * mag).exp();
            above(middle - self.step / 2.0) - above(middle + self.step / 2.0)
        };
        let bin = |(mag, rate)| (mag, rate * in_bin(mag, corner) / in_bin(mag, FAR_CORNER).max(f64::MIN_POSITIVE));
        Ok(self.bins()?.into_iter().map(bin).collect())
    }
}
