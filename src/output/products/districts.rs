//! The job's zones, with their figures and in the order of their rank.

use super::areas::{Region, Sums};
use crate::input::zones::Zone;
use crate::loops::sort_by;
use crate::messages::{Warnings, text};

/// A zone that has values in less than this share of its area is reported.
const NEARLY_ALL: f64 = 0.99;

/// A zone with its figures.
pub struct District<'a> {
    pub zone: &'a Zone,
    /// Its place among the job's zones.
    pub number: usize,
    /// Valid, with longitude as x.
    pub shape: geo::MultiPolygon,
    pub km2: f64,
    pub layers: Vec<Sums>,
}

impl District<'_> {
    pub fn is_partly_mapped(&self, layer: usize) -> bool {
        self.layers[layer].km2() < NEARLY_ALL * self.km2
    }
}

/// Highest first by the largest value of the layer `lead`, then by its mean. Those without values come last.
pub fn ranked<'a>(
    zones: &'a [Zone],
    shapes: Vec<geo::MultiPolygon>,
    regions: Vec<Region>,
    lead: usize,
    warnings: &mut Warnings,
) -> Vec<District<'a>> {
    let district = |(((number, zone), shape), region): ((_, geo::MultiPolygon), Region)| District {
        zone,
        number,
        km2: crate::output::area::area_km2(&shape),
        shape,
        layers: region,
    };
    let mut districts: Vec<District> = zones.iter().enumerate().zip(shapes).zip(regions).map(district).collect();
    let key = |district: &District| (district.layers[lead].range.map(|(_, max)| max), district.layers[lead].mean());
    sort_by(&mut districts, |a, b| key(b).partial_cmp(&key(a)).unwrap_or(std::cmp::Ordering::Equal));
    let (partly, wholly): (Vec<_>, Vec<_>) = districts
        .iter()
        .filter(|district| district.is_partly_mapped(lead) || district.layers[lead].range.is_none())
        .partition(|district| district.layers[lead].range.is_some());
    if let Some(names) = listed(&wholly) {
        warnings.warn(text!(
            "zones that lie off the map, or where it has no values, have empty figures: {names}",
            "zona yang berada di luar peta, atau di tempat tanpa nilai, angkanya dikosongkan: {names}",
        ));
    }
    if let Some(names) = listed(&partly) {
        warnings.warn(text!(
            "zones that have values only in part are summed up over that part (`mapped_km2`): {names}",
            "zona yang hanya sebagian memiliki nilai diringkas atas bagian itu saja (`mapped_km2`): {names}",
        ));
    }
    districts
}

/// `7 (a, b, c, …)`.
fn listed(districts: &[&District]) -> Option<String> {
    let names = districts.iter().take(5).map(|district| district.zone.name.replace(char::is_control, " "));
    let names: Vec<String> = names.chain((districts.len() > 5).then(|| "…".into())).collect();
    (!names.is_empty()).then(|| format!("{} ({})", districts.len(), names.join(", ")))
}
