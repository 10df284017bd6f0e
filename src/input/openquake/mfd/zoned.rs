//! BC Hydro's alternative characteristic distribution: two exponentials that meet, and share the moment in a set ratio.

use super::exponential::{Exponential, between, middles};
use super::{B_VALUES, Bins, MAGNITUDES, RateChange};
use crate::messages::{Error, Result};

#[derive(Clone, Copy, Debug)]
pub struct Zoned {
    pub(super) mmin: f64,
    pub(super) mmax: f64,
    pub(super) step: f64,
    /// Below the characteristic zone, and in it.
    pub(super) b: [f64; 2],
    /// Of that zone, which ends at `mmax`.
    pub(super) width: f64,
    /// Its share of the moment, were there no least magnitude.
    pub(super) share: f64,
    /// Events a year in both.
    pub(super) rate: f64,
}

/// Events a year in a zone, from a magnitude on.
fn rate_from(zone: &Exponential, mag: f64) -> f64 {
    between(zone.a, zone.b, mag, zone.mmax)
}

impl Zoned {
    /// The lower and the upper, at a-values of zero.
    fn unit_zones(&self) -> [Exponential; 2] {
        let (zone, corner) =
            (|b, mmin, mmax| Exponential { a: 0.0, b, mmin, mmax, step: self.step }, self.mmax - self.width);
        [zone(self.b[0], self.mmin, corner), zone(self.b[1], corner, self.mmax)]
    }

    fn zones(&self) -> [Exponential; 2] {
        let [lower, upper] = self.unit_zones();
        let zones = [lower.times((1.0 - self.share) / lower.whole_moment()), upper.times(self.share / upper.moment())];
        let rate: f64 = zones.iter().map(|zone| rate_from(zone, zone.mmin)).sum();
        zones.map(|zone| zone.times(self.rate / rate))
    }

    /// With the share and the rate at which each zone has so many events a year from a magnitude to its own end.
    pub(super) fn through(self, references: [(f64, f64); 2]) -> Self {
        let zones = self.unit_zones();
        let [lower, upper] =
            [0, 1].map(|at| zones[at].times(references[at].1 / rate_from(&zones[at], references[at].0)));
        Self {
            share: upper.moment() / (upper.moment() + lower.whole_moment()),
            rate: rate_from(&lower, lower.mmin) + rate_from(&upper, upper.mmin),
            ..self
        }
    }

    /// None where the change is for another kind of distribution.
    pub(super) fn changed(self, change: &RateChange) -> Option<Self> {
        let [lower, upper] = self.b;
        let (new, keeps_moment) = match *change {
            RateChange::Set { a: None, b, mmax } => {
                (Self { b: [b.unwrap_or(lower), upper], mmax: mmax.unwrap_or(self.mmax), ..self }, false)
            }
            RateChange::Shift { b, mmax: 0.0, keeps_moment } => (Self { b: [lower + b, upper], ..self }, keeps_moment),
            RateChange::SetZone { b } => (Self { b: [lower, b], ..self }, false),
            RateChange::ShiftZone { b, mmax, width, keeps_moment } => (
                Self { b: [lower, upper + b], mmax: self.mmax + mmax, width: self.width + width, ..self },
                keeps_moment,
            ),
            _ => return None,
        };
        let moment = |own: Self| own.zones().iter().map(Exponential::moment).sum::<f64>();
        Some(if keeps_moment { Self { rate: new.rate * moment(self) / moment(new), ..new } } else { new })
    }

    pub(super) fn bins(&self) -> Result<Bins> {
        let (&Self { mmin, mmax, step, b: [b, own_b], width, .. }, [lower, upper]) = (self, self.zones());
        let is_sound = self.b.iter().all(|b| B_VALUES.contains(b))
            && MAGNITUDES.contains(&mmax)
            && [lower, upper].iter().all(|zone| zone.a.is_finite() && zone.mmin < zone.mmax);
        let corner = upper.mmin;
        let bin = |mag: f64| {
            let (from, to) = (mag - step / 2.0, mag + step / 2.0);
            let below = between(lower.a, b, from.min(corner), to.min(corner));
            (mag, below + between(upper.a, own_b, from.max(corner), to.max(corner)))
        };
        let bins: Bins = if is_sound { middles(mmin, mmax, step).map(bin).collect() } else { Vec::new() };
        if bins.is_empty() {
            return Err(Error::input(format!(
                "b-values of {b} and {own_b}, with a characteristic zone of {width}, make no distribution from magnitude {mmin} to {mmax}"
            ))
            .remedy("`bGR` must stay below 1.5, and `deltaMagAC` between zero and the span of the magnitudes"));
        }
        Ok(bins)
    }
}
