//! Lists of points, which every shape in NRML is made of.

use std::ops::RangeInclusive;

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::plausible::DEPTH;
use isoseis_core::internal::rupture::Point;

use super::xml::Element;
use crate::messages::Result;

pub const DEPTHS: RangeInclusive<f64> = DEPTH.possible;
/// Every site is measured against each vertex of a fault.
pub const MOST_VERTICES: usize = 20_000;

/// Longitudes and latitudes, each with a depth where `width` is three.
pub fn points(list: Element, width: usize) -> Result<Vec<Point>> {
    let numbers = list.numbers()?;
    if numbers.is_empty() || numbers.len() % width != 0 {
        let form = if width == 2 { "a longitude and a latitude" } else { "a longitude, a latitude and a depth" };
        return Err(list.error(&format!("has {} numbers", numbers.len())).remedy(format!("each point takes {form}")));
    }
    numbers.chunks(width).map(|numbers| point(list, numbers)).collect()
}

/// From a longitude, a latitude and perhaps a depth, which `owner` gives.
pub fn point(owner: Element, numbers: &[f64]) -> Result<Point> {
    let lon = owner.within("a longitude", numbers[0], -180.0..=360.0)?;
    let place = LonLat::new(lon, owner.within("a latitude", numbers[1], -90.0..=90.0)?);
    Ok(Point::new(place, owner.within("a depth", numbers.get(2).copied().unwrap_or(0.0), DEPTHS)?))
}

/// How far along the line each point lies.
pub fn kilometres(line: &[Point]) -> Vec<f64> {
    let mut kms = vec![0.0];
    for pair in line.windows(2) {
        kms.push(
            kms[kms.len() - 1] + pair[0].place.distance_km(pair[1].place).hypot(pair[0].depth_km - pair[1].depth_km),
        );
    }
    kms
}

/// The point so far along a line, whose own lie at `kms`.
pub fn at(line: &[Point], kms: &[f64], km: f64) -> Point {
    let next = kms.partition_point(|&mark| mark <= km).clamp(1, kms.len() - 1);
    line[next - 1].towards(line[next], (km - kms[next - 1]) / (kms[next] - kms[next - 1]))
}
