//! Whether a feature may come near the map, told before any of its attributes is checked.

use std::collections::HashSet;

use isoseis_core::internal::geo::{LonLat, Vector, arc_km};

use super::SourceOptions;
use super::attributes::Attributes;

use crate::input::fields::Fields;
use crate::input::file_name;
use crate::input::vector::{Part, VectorLayer};
use crate::messages::{Warnings, text};

/// A rupture reaches up to this far beyond its source's outline.
pub const OVERHANG_KM: f64 = 300.0;
/// How far a fault is taken to reach from its trace where it lacks a dip or a bottom.
const USUAL_SPILL_KM: f64 = 100.0;

/// A circle round some places: its centre, and its radius in km.
pub fn circle(places: &[LonLat]) -> (Vector, f64) {
    let vectors: Vec<Vector> = places.iter().map(|place| place.unit_vector()).collect();
    let centre = vectors.iter().sum::<Vector>().try_normalize(0.0).unwrap_or_default();
    (centre, arc_km(vectors.iter().map(|vector| (vector - centre).norm()).fold(0.0, f64::max)))
}

pub struct Reach {
    /// The map's places and the job's locations, in groups with a circle round each.
    groups: Vec<((Vector, f64), Vec<Vector>)>,
    km: f64,
    /// Round them all.
    pub circle: (Vector, f64),
}

impl Reach {
    /// `km` is the greatest `max_distance`, with the gaps between the places.
    pub fn new(places: &[LonLat], km: f64) -> Self {
        let group = |own: &[LonLat]| (circle(own), own.iter().map(|place| place.unit_vector()).collect());
        Self { groups: places.chunks(1000).map(group).collect(), km, circle: circle(places) }
    }

    /// For a feature that is out of reach, about how far it lies.
    fn km_if_beyond(&self, own: &Attributes) -> Option<f64> {
        let places: Vec<LonLat> =
            own.feature.parts.iter().flat_map(Part::vertices).map(|vertex| vertex.place).collect();
        let number = |name| own.number(name, f64::MIN..=f64::MAX).ok().flatten();
        let spill_km = match (
            own.feature.parts.iter().all(|part| matches!(part, Part::Line(_))),
            number("dip").zip(number("bottom")),
        ) {
            (true, Some((dip, bottom))) => (bottom / dip.max(1.0).to_radians().tan()).abs(),
            (true, None) => USUAL_SPILL_KM,
            (false, _) => OVERHANG_KM,
        };
        let ((centre, radius), limit) = (circle(&places), self.km + spill_km);
        let km = |point: &Vector| arc_km((point - centre).norm()) - radius;
        // Most features are in reach, which the first few places then tell.
        if self.groups.iter().any(|(_, points)| points.iter().step_by(97).any(|point| km(point) <= limit)) {
            return None;
        }
        let of_group = |((middle, size), points): &((Vector, f64), Vec<Vector>)| match km(middle) - size {
            gap if gap > limit => gap,
            _ => points.iter().map(km).fold(f64::MAX, f64::min),
        };
        Some(self.groups.iter().map(of_group).fold(f64::MAX, f64::min)).filter(|km| *km > limit && !places.is_empty())
    }
}

/// What holds across all of a job's layers.
#[derive(Default)]
pub struct Reading {
    /// None where the sources themselves say where the map lies.
    pub reach: Option<Reach>,
    /// Of those out of reach, the nearest one's km and name.
    pub nearest: Option<(f64, String)>,
    pub(super) seen: HashSet<u64>,
}

impl Reading {
    pub fn within(reach: Option<Reach>) -> Self {
        Self { reach, ..Self::default() }
    }
}

pub(super) fn drop_far(
    layer: &mut VectorLayer,
    options: &SourceOptions,
    reading: &mut Reading,
    warnings: &mut Warnings,
) {
    let Some(reach) = &reading.reach else { return };
    let (mut attributes, mut is_near) = (Attributes::new(layer, options), Vec::new());
    for feature in &layer.features {
        attributes.turn_to(feature);
        let km = reach.km_if_beyond(&attributes);
        if let Some(km) = km.filter(|km| reading.nearest.as_ref().is_none_or(|own| *km < own.0)) {
            reading.nearest = Some((km, attributes.name()));
        }
        is_near.push(km.is_none());
    }
    let (mut kept, file) = (is_near.iter(), file_name(&layer.path));
    layer.features.retain(|_| kept.next() == Some(&true));
    match is_near.len() - layer.len() {
        0 => {}
        _ if layer.features.is_empty() => warnings.warn(text!(
            "{file}: every source is too far from the map, and is left out; check the layer's CRS",
            "{file}: semua sumber terlalu jauh dari peta, dan diabaikan; periksa sistem koordinat layer",
        )),
        far => warnings.remark(text!(
            "{file}: sources too far from the map are left out: {far}",
            "{file}: sumber yang terlalu jauh dari peta diabaikan: {far}"
        )),
    }
}
