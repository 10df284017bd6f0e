//! What each quantity can be. NaN is within no range.

use std::ops::RangeInclusive;

use crate::error::{Error, Result};
use crate::geo::{LonLat, wrap_near};
use crate::gmm::WEIGHT_TOLERANCE;
use crate::plausible::{DEPTH, DIP, Quantity, RAKE, VS30, Z1PT0, Z2PT5};

/// `unit` may be empty.
pub fn within(name: &str, value: f64, range: RangeInclusive<f64>, unit: &str) -> Result<f64> {
    if range.contains(&value) {
        return Ok(value);
    }
    let remedy = format!("it must be from {} to {} {unit}", range.start(), range.end());
    Err(Error::invalid(format!("{name} cannot be {value}"), remedy.trim_end()))
}

pub fn possible(quantity: &Quantity, value: f64) -> Result<f64> {
    within(quantity.name, value, quantity.possible.clone(), quantity.unit())
}

pub fn finite(name: &str, value: f64) -> Result<f64> {
    require(value.is_finite(), &format!("{name} cannot be {value}"), "give a finite number").map(|()| value)
}

pub fn require(holds: bool, cause: &str, remedy: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::invalid(cause, remedy)) }
}

pub fn place(place: LonLat) -> Result<LonLat> {
    within("a longitude", place.lon, -360.0..=360.0, "degrees")?;
    within("a latitude", place.lat, -90.0..=90.0, "degrees; LonLat::new takes the longitude first")?;
    Ok(place)
}

pub fn places(places: &[LonLat]) -> Result<()> {
    places.iter().try_for_each(|&own| place(own).map(drop))
}

pub fn magnitude(magnitude: f64) -> Result<f64> {
    within("a magnitude", magnitude, 0.0..=10.0, "")
}

pub fn depth(km: f64) -> Result<f64> {
    possible(&DEPTH, km)
}

pub fn depths(top_km: f64, bottom_km: f64) -> Result<()> {
    require(depth(top_km)? < depth(bottom_km)?, "the bottom is not below the top", "give km, positive downwards")
}

pub fn dip(degrees: f64) -> Result<f64> {
    possible(&DIP, degrees)
}

/// Gives it from -180 to 180.
pub fn rake(degrees: f64) -> Result<f64> {
    possible(&RAKE, degrees).map(|rake| wrap_near(rake, 0.0))
}

pub fn vs30(vs30: f64) -> Result<f64> {
    possible(&VS30, vs30)
}

pub fn z1pt0(metres: f64) -> Result<f64> {
    within("Z1.0", metres, Z1PT0.possible, "m")
}

pub fn z2pt5(km: f64) -> Result<f64> {
    within("Z2.5", km, Z2PT5.possible, "km")
}

/// Gives each item after its weight, scaled to add up to exactly one. Those of no weight are left out.
pub fn weighted<T: Clone>(what: &str, items: &[(T, f64)]) -> Result<Vec<(f64, T)>> {
    let sum = items.iter().map(|&(_, weight)| within("a weight", weight, 0.0..=1.0, "")).sum::<Result<f64>>()? + 0.0;
    let cause = format!("the weights of the {what} add up to {sum}");
    require((sum - 1.0).abs() <= WEIGHT_TOLERANCE, &cause, "they must add up to one")?;
    Ok(items.iter().filter(|(_, weight)| *weight > 0.0).map(|(item, weight)| (weight / sum, item.clone())).collect())
}
