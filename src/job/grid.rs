//! `[grid]`: where the map lies, and how fine it is.

use std::path::PathBuf;

use isoseis_core::internal::geo::{KM_PER_DEGREE, LonLat};

use super::file::{FileSpec, Takes, only_with};
use crate::grid::{Bounds, Crs};
use crate::input::document::{Key, Section};
use crate::messages::Result;

pub struct GridSpec {
    pub section: Section,
    pub crs: Option<Crs>,
    pub clip: Option<FileSpec>,
    /// The corners of a clip that is written in the job.
    pub corners: Option<Vec<LonLat>>,
    pub like: Option<PathBuf>,
}

impl GridSpec {
    pub fn parse(key: &Key) -> Result<Self> {
        let section = key.table(&["bounds", "cell", "crs", "clip", "layer", "where", "like"])?;
        only_with(&section, &FileSpec::CHOICE, "clip")?;
        let file = |key: &Key| FileSpec::of(key, &section, Takes { beside: &FileSpec::CHOICE, ..Takes::default() });
        section.not_both("like", "crs")?;
        let is_inline = section.get("clip").is_some_and(|key| key.value().is_array());
        FileSpec::CHOICE.iter().filter(|_| is_inline).try_for_each(|name| section.not_both("clip", name))?;
        Ok(Self {
            crs: section.optional("crs", super::crs::parse)?,
            clip: if is_inline { None } else { section.optional("clip", file)? },
            corners: if is_inline { section.optional("clip", places)? } else { None },
            like: section.optional("like", Key::file)?,
            section,
        })
    }

    /// Whether the job says where the map lies, and does not leave that to its input.
    pub fn has_extent(&self) -> bool {
        ["bounds", "clip", "like"].iter().any(|name| self.section.get(name).is_some())
    }

    /// The cell's width and height in the units of `crs`, which may come from a raster and so is not known sooner.
    pub fn cell(&self, crs: &Crs) -> Result<Option<(f64, f64)>> {
        self.section.optional("cell", |key| match key.list(|side| cell_size(side, crs))?[..] {
            [side] => Ok((side, side)),
            [width, height] => Ok((width, height)),
            _ => Err(key.wrong("one size, or [width, height]")),
        })
    }

    pub fn bounds(&self, crs: &Crs) -> Result<Option<Bounds>> {
        self.section.optional("bounds", |key| bounds(key, crs))
    }
}

/// `[[lon, lat], ...]`.
pub fn places(key: &Key) -> Result<Vec<LonLat>> {
    key.list(|place| match place.items().as_slice() {
        [lon, lat] => {
            let lon = lon.number_in(-360.0..=360.0, "a longitude in degrees")?;
            Ok(LonLat::new(lon, latitude(lat, Some(lon))?))
        }
        _ => Err(place.wrong("a list of [longitude, latitude]")),
    })
}

/// A bare number is in the units of `crs`. In degrees, a length is measured along the meridian.
pub fn cell_size(key: &Key, crs: &Crs) -> Result<f64> {
    let metres_per_degree = 1000.0 * KM_PER_DEGREE;
    let metres_per_unit = crs.metres_per_unit().unwrap_or(metres_per_degree);
    let degree = metres_per_degree / metres_per_unit;
    let forms =
        "a positive number in the units of the CRS, or text such as \"250 m\", \"1 km\", \"3 arcmin\", \"30 arcsec\"";
    let (number, unit) = key.quantity().filter(|(number, _)| *number > 0.0).ok_or_else(|| key.wrong(forms))?;
    let size = match unit.as_str() {
        "" => number,
        "m" => number / metres_per_unit,
        "km" => number * 1000.0 / metres_per_unit,
        "deg" | "degree" | "degrees" | "°" => number * degree,
        "arcmin" | "'" => number * degree / 60.0,
        "arcsec" | "\"" => number * degree / 3600.0,
        _ => return Err(key.wrong(forms)),
    };
    if size > 5.0 * degree {
        let shown = if unit.is_empty() && crs.is_geographic() { "degrees" } else { &unit };
        return Err(key
            .error(format!("a cell of {number} {shown} is wider than a province"))
            .remedy(format!("for metres, write the unit: \"{number} m\"")));
    }
    if unit.is_empty() && !crs.is_geographic() && size * metres_per_unit < 0.5 {
        return Err(key
            .error(format!("{} counts in lengths, so a cell of {number} is under half a metre", crs.label()))
            .remedy("write the unit, as in \"250 m\""));
    }
    Ok(size)
}

fn bounds(key: &Key, crs: &Crs) -> Result<Bounds> {
    let numbers = key.list(Key::number)?;
    let &[west, south, mut east, north] = numbers.as_slice() else {
        return Err(key.wrong("four numbers: [west, south, east, north]"));
    };
    let order = "the order is [west, south, east, north]; south of the equator, latitudes are negative";
    if crs.is_geographic() {
        if south.abs().max(north.abs()) > 90.0 || west.abs().max(east.abs()) > 360.0 {
            let remedy = if west.abs().max(east.abs()) <= 90.0 && south.abs().max(north.abs()) <= 180.0 {
                format!("longitude comes first: did you mean [{south}, {west}, {north}, {east}]?")
            } else if numbers.iter().any(|number| number.abs() > 360.0) {
                "for coordinates in metres, name their system, as in crs = \"EPSG:32749\"".into()
            } else {
                order.into()
            };
            return Err(key.error("the bounds are not longitudes and latitudes").remedy(remedy));
        }
        if east < west {
            east += 360.0;
            if east - west > 180.0 {
                return Err(key
                    .error("east is less than west, so the map would go most of the way round the Earth")
                    .remedy(order));
            }
        }
        if east - west > 360.0 {
            return Err(key.error("the bounds go more than once round the Earth").remedy(order));
        }
    } else if numbers.iter().all(|number| number.abs() <= 180.0) {
        let corners = [LonLat::new(west, south), LonLat::new(east, north)].map(|corner| crs.project(corner));
        let remedy = match corners {
            [Some((x0, y0)), Some((x1, y1))] => {
                format!("write them in its units: [{x0:.0}, {y0:.0}, {x1:.0}, {y1:.0}]")
            }
            _ => "write them in its units".into(),
        };
        return Err(key.error(format!("the bounds look like degrees, but the CRS is {}", crs.label())).remedy(remedy));
    }
    if south >= north || west >= east {
        return Err(key.error("the bounds enclose nothing").remedy(order));
    }
    Ok(Bounds { west, south, east, north })
}

/// Knows the commonest slip: the two coordinates in each other's place.
pub fn latitude(key: &Key, lon: Option<f64>) -> Result<f64> {
    let lat = key.number()?;
    key.number_in(-90.0..=90.0, "a latitude in degrees").map_err(|error| match lon {
        Some(lon) if lon.abs() <= 90.0 && lat.abs() <= 180.0 => {
            error.remedy(format!("longitude and latitude seem to be swapped: write lon = {lat} and lat = {lon}"))
        }
        _ => error,
    })
}
