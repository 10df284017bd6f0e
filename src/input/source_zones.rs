//! What the attributes of a seismicity zone settle: its depths, and values of the source that it becomes.

use std::ops::RangeInclusive;

use isoseis_core::internal::params::TectonicRegion;
use isoseis_core::internal::plausible::{DIP, RAKE};
use isoseis_core::internal::seismicity::area::Depths;
use isoseis_core::internal::seismicity::source::Given;
use isoseis_core::internal::seismicity::study::LARGEST_MAGNITUDE;

use super::attribute;
use super::fields::Fields;
pub use super::sources::field;
use super::table::is_missing;
use super::vector::{Feature, VectorLayer};
use crate::messages::{Error, Result, suggest};

const DEPTHS_KM: RangeInclusive<f64> = 0.0..=1000.0;

/// What takes a field's values to the attribute's own unit.
pub fn factor(layer: &VectorLayer, name: &str) -> f64 {
    field(layer, name).map_or(1.0, |field| super::sources::factor(layer, field, name))
}

pub fn typed<'a>(layer: &VectorLayer, feature: &'a Feature, name: &str) -> Option<&'a str> {
    field(layer, name).map(|field| feature.values[layer.cast(field, name)].trim()).filter(|value| !is_missing(value))
}

fn within(layer: &VectorLayer, name: &str, typed: &str, range: &RangeInclusive<f64>) -> Result<f64> {
    attribute::number(typed)
        .map(|number| number * factor(layer, name))
        .filter(|number| range.contains(number))
        .ok_or_else(|| {
            Error::input(format!("`{name}` is `{typed}`")).remedy(format!(
                "give a number from {} to {}, or leave it empty",
                range.start(),
                range.end()
            ))
        })
}

fn number(layer: &VectorLayer, feature: &Feature, name: &str, range: RangeInclusive<f64>) -> Result<Option<f64>> {
    let number = typed(layer, feature, name).map(|typed| within(layer, name, typed, &range)).transpose();
    number.map_err(|error| error.at(layer.place(feature)))
}

pub fn depths(layer: &VectorLayer, feature: &Feature) -> Result<Depths> {
    let top_km = number(layer, feature, "top", DEPTHS_KM)?.unwrap_or(0.0);
    let bottom_km = number(layer, feature, "bottom", DEPTHS_KM)?.unwrap_or(f64::INFINITY);
    if bottom_km <= top_km {
        let error = Error::input(format!("`bottom` ({bottom_km}) is not below `top` ({top_km})"));
        return Err(error.at(layer.place(feature)).remedy("give both as depths in km, counted downwards"));
    }
    Ok(Depths { top_km, bottom_km })
}

pub fn given(layer: &VectorLayer, feature: &Feature) -> Result<Given> {
    let region = |typed: &str| {
        TectonicRegion::named(typed).ok_or_else(|| {
            let error = Error::input(format!("`{typed}` is not a region")).at(layer.place(feature));
            error.remedy(suggest(typed, &TectonicRegion::NAMES.map(|(name, _)| name)))
        })
    };
    let hypocentres = attribute::list(typed(layer, feature, "depths").unwrap_or_default()).ok_or_else(|| {
        Error::input("`depths` could be one number or two").at(layer.place(feature)).remedy(attribute::LIST_REMEDY)
    })?;
    let hypocentres_km: Result<Vec<f64>> =
        hypocentres.iter().map(|word| within(layer, "depths", word, &DEPTHS_KM)).collect();
    Ok(Given {
        region: typed(layer, feature, "region").map(region).transpose()?,
        mmin: number(layer, feature, "mmin", 0.0..=LARGEST_MAGNITUDE)?,
        mmax: number(layer, feature, "mmax", 0.0..=LARGEST_MAGNITUDE)?,
        dip: number(layer, feature, "dip", DIP.possible)?,
        rake: number(layer, feature, "rake", RAKE.possible)?,
        hypocentres_km: hypocentres_km.map_err(|error| error.at(layer.place(feature)))?,
    })
}
