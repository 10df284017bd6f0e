//! A source's magnitudes and their rates, from its attributes.

use isoseis_core::internal::plausible::SLIP_RATE;
use isoseis_core::internal::source::{Activity, Mfd, MfdShape};

use super::attributes::Attributes;
use crate::input::source_parts::possible;
use crate::messages::{Error, Result};

pub fn mfd(own: &Attributes, area_km2: Option<f64>, step: f64) -> Result<Mfd> {
    const MAGNITUDES: std::ops::RangeInclusive<f64> = 0.0..=10.0;
    let b = || {
        own.required("b", 0.2..=2.5).map_err(|error| match own.number("a", 0.2..=2.5) {
            Ok(Some(_)) if own.typed("b").is_some() => {
                error.remedy("`a` and `b` seem to be swapped: b is the slope, near 1")
            }
            _ => error,
        })
    };
    let form =
        own.choice("mfd", &["gr", "characteristic", "single", "normal", "table"].map(|name| (name, name)), "gr")?;
    let recurrence = match form {
        "table" => return table(own),
        "gr" => MfdShape::Exponential { b: b()? },
        "characteristic" => MfdShape::Characteristic { b: b()? },
        "normal" => {
            MfdShape::Normal { mean: own.required("mchar", MAGNITUDES)?, sigma: own.required("msigma", 0.01..=2.0)? }
        }
        _ => MfdShape::Single,
    };
    let (mmin, mmax) = match form {
        "single" => own
            .number("mmax", MAGNITUDES)?
            .or(own.number("mmin", MAGNITUDES)?)
            .map_or_else(|| own.required("mmax", MAGNITUDES), Ok)
            .map(|m| (m, m))?,
        _ => (own.number_or("mmin", MAGNITUDES, 5.0)?, own.required("mmax", MAGNITUDES)?),
    };
    if mmax <= mmin && form != "single" {
        return Err(own
            .fault("mmax", &format!("is not above its `mmin` of {mmin}"))
            .remedy("for one magnitude, set `mfd` to single"));
    }
    if let Some(least) = own.number("mmin", MAGNITUDES)?.filter(|least| mmax < *least) {
        return Err(own
            .fault("mmax", &format!("is under its `mmin` of {least}"))
            .remedy("give the one magnitude as both"));
    }
    let activity = match (own.one_of(&["rate", "a", "slip_rate"])?, area_km2) {
        ("rate", _) => Activity::Rate(own.required("rate", 0.0..=1e4)?),
        ("a", _) if ["gr", "characteristic"].contains(&form) => Activity::AValue(own.required("a", -10.0..=15.0)?),
        ("slip_rate", Some(area_km2)) => Activity::of_slip(own.required("slip_rate", SLIP_RATE.possible)?, area_km2),
        (name, _) => {
            return Err(own.fault(name, "does not suit this kind of source").remedy("give `rate`, in events a year"));
        }
    };
    possible(recurrence.mfd(mmin, mmax, step, activity))
}

/// Each of `magnitudes` has its own of `rates`, in events a year.
fn table(own: &Attributes) -> Result<Mfd> {
    let (mags, rates) = (own.numbers("magnitudes", 0.0..=11.0)?, own.numbers("rates", 0.0..=1e8)?);
    if mags.is_empty() || mags.len() != rates.len() || !mags.is_sorted() {
        return Err(Error::input(format!("it has {} `magnitudes` and {} `rates`", mags.len(), rates.len()))
            .remedy("for a table, list the magnitudes rising, and the events a year of each"));
    }
    possible(Mfd(mags.into_iter().zip(rates).collect()))
}
