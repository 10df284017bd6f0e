//! NRML's distributions of magnitude, and the changes that a logic tree makes to them.

mod exponential;
mod numbers;
#[cfg(test)]
mod tests;
mod zoned;

use std::ops::RangeInclusive;

use isoseis_core::internal::rupture::Surface;
use isoseis_core::internal::source::{Mfd, SourceGeometry};

pub use exponential::Slip;
use exponential::{Exponential, is_off_bins};
pub use numbers::{KINDS, read};
use zoned::Zoned;

use super::xml::Element;
use crate::messages::{Error, Result};

pub const MAGNITUDES: RangeInclusive<f64> = 0.0..=11.0;
const A_VALUES: RangeInclusive<f64> = -50.0..=20.0;
const B_VALUES: RangeInclusive<f64> = 0.001..=5.0;
const SHIFTS: RangeInclusive<f64> = -5.0..=5.0;

/// Magnitudes with their events a year.
type Bins = Vec<(f64, f64)>;

#[derive(Clone, Debug)]
pub enum Distribution {
    Exponential(Exponential),
    /// Of one km² of a fault that slips, until [`Distribution::on`] gives it the fault.
    Slipping(Exponential),
    Zoned(Zoned),
    Bins {
        bins: Bins,
        is_rounded: bool,
    },
}

#[derive(Clone, Debug)]
pub enum RateChange {
    Set {
        a: Option<f64>,
        b: Option<f64>,
        mmax: Option<f64>,
    },
    Shift {
        b: f64,
        mmax: f64,
        keeps_moment: bool,
    },
    /// The b-value of a characteristic zone.
    SetZone {
        b: f64,
    },
    ShiftZone {
        b: f64,
        mmax: f64,
        width: f64,
        keeps_moment: bool,
    },
    Replace(Distribution),
}

/// None for a source that is no fault.
pub fn fault_area_km2(shape: &SourceGeometry) -> Option<f64> {
    match shape {
        SourceGeometry::Fault(fault) => Some(Surface::of_sheets(std::slice::from_ref(&fault.edges))?.area_km2()),
        SourceGeometry::Characteristic { surface, .. } => Some(surface.area_km2()),
        _ => None,
    }
}

impl RateChange {
    /// None for a kind of uncertainty that is not one of these.
    pub fn read(kind: &str, model: Element) -> Result<Option<Self>> {
        let numbers = |ranges: &[RangeInclusive<f64>]| match model.numbers()? {
            numbers if numbers.len() == ranges.len() => {
                numbers.into_iter().zip(ranges).map(|(n, range)| model.within("a value", n, range.clone())).collect()
            }
            _ => Err(model.error(&format!("does not suit {kind}")).remedy(format!("give {} numbers", ranges.len()))),
        };
        let set = |own: Vec<f64>| Self::Set { a: Some(own[0]), b: Some(own[1]), mmax: own.get(2).copied() };
        let shift = || model.number(SHIFTS);
        let keeps_moment = !kind.ends_with("NoMoBalance");
        Ok(Some(match kind {
            "abGRAbsolute" => set(numbers(&[A_VALUES, B_VALUES])?),
            "abMaxMagAbsolute" => set(numbers(&[A_VALUES, B_VALUES, MAGNITUDES])?),
            "bGRAbsolute" => Self::Set { a: None, b: Some(model.number(B_VALUES)?), mmax: None },
            "maxMagGRAbsolute" => Self::greatest(model.number(MAGNITUDES)?),
            "bGRRelative" => Self::Shift { b: shift()?, mmax: 0.0, keeps_moment },
            "maxMagGRRelative" | "maxMagGRRelativeNoMoBalance" => Self::Shift { b: 0.0, mmax: shift()?, keeps_moment },
            "bACAbsolute" => Self::SetZone { b: model.number(B_VALUES)? },
            "bACRelative" => Self::ShiftZone { b: shift()?, mmax: 0.0, width: 0.0, keeps_moment },
            "maxMagAndDeltaMagACRelative" | "maxMagAndDeltaMagACRelativeNoMoBalance" => {
                let own: Vec<f64> = numbers(&[SHIFTS, SHIFTS])?;
                Self::ShiftZone { b: 0.0, mmax: own[0], width: own[1], keeps_moment }
            }
            "incrementalMFDAbsolute" => Self::Replace(numbers::incremental(model)?),
            _ => return Ok(None),
        }))
    }

    pub fn greatest(mmax: f64) -> Self {
        Self::Set { a: None, b: None, mmax: Some(mmax) }
    }
}

impl Distribution {
    /// With the area of this source, if its rates follow from a slip rate.
    pub fn on(self, shape: &SourceGeometry) -> Self {
        let Self::Slipping(own) = self else { return self };
        fault_area_km2(shape).map_or(self, |km2| Self::Exponential(own.times(km2)))
    }

    /// False where the change is for another kind of distribution.
    pub fn change(&mut self, change: &RateChange) -> bool {
        match (self, change) {
            (own, RateChange::Replace(other)) => *own = other.clone(),
            (Self::Exponential(own), &RateChange::Set { a, b, mmax }) => {
                *own =
                    Exponential { a: a.unwrap_or(own.a), b: b.unwrap_or(own.b), mmax: mmax.unwrap_or(own.mmax), ..*own }
            }
            (Self::Exponential(own), &RateChange::Shift { b, mmax, keeps_moment }) => {
                let new = Exponential { b: own.b + b, mmax: own.mmax + mmax, ..*own };
                *own = if keeps_moment { new.times(own.moment() / new.moment()) } else { new };
            }
            (Self::Zoned(own), change) => return own.changed(change).map(|new| *own = new).is_some(),
            _ => return false,
        }
        true
    }

    /// Takes the a-value at which it releases the slip of so large a fault. False where it has none.
    pub fn release(&mut self, slip: Slip, area_km2: f64) -> Result<bool> {
        let Self::Exponential(own) = self else { return Ok(false) };
        *own = own.releasing(slip)?.times(area_km2);
        Ok(true)
    }

    /// Whether its limits are not on the edges of its bins, and were moved there.
    pub fn is_rounded(&self) -> bool {
        match self {
            Self::Exponential(own) | Self::Slipping(own) => is_off_bins([own.mmin, own.mmax], own.step),
            Self::Zoned(own) => is_off_bins([own.mmin, own.mmax], own.step),
            Self::Bins { is_rounded, .. } => *is_rounded,
        }
    }

    pub fn bins(&self) -> Result<Bins> {
        let bins = match self {
            Self::Bins { bins, .. } => bins.clone(),
            Self::Exponential(own) => own.bins()?,
            Self::Zoned(own) => own.bins()?,
            Self::Slipping(_) => {
                return Err(Error::input("it has a `slipRate`, and no fault's area to slip")
                    .remedy("give an `aValue` in its place"));
            }
        };
        if let Some((mag, _)) = bins.iter().find(|(mag, rate)| *rate > 0.0 && !MAGNITUDES.contains(mag)) {
            return Err(Error::input(format!("it has earthquakes of magnitude {mag}")).remedy("check its bins"));
        }
        crate::input::source_parts::possible(Mfd(bins)).map(|mfd| mfd.0)
    }
}
