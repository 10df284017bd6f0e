//! A megathrust's segments, with rates from the earthquakes on them.

use super::law::{Exposure, Law};
use super::megathrust::{Profile, area_km2, distance_km, length_of};
use crate::geo::LonLat;
use crate::rupture::Scaling;
use crate::seismicity::Earthquake;

/// A stretch is cut into equal segments no longer than this. Each overlaps half of the next: no rupture passes a
/// segment's end, so the hazard would dip where two only met, at a place that means nothing.
pub const LONGEST_KM: f64 = 700.0;
/// Few models for the interface reach lower.
pub const MMIN: f64 = 6.0;
/// An event further from every profile is not on the megathrust.
const NEAR_KM: f64 = 60.0;
/// Added to each count: a segment that has been quiet is not safe.
const UNSEEN: f64 = 0.5;

#[derive(Clone, Debug)]
pub struct Segment {
    pub slab: usize,
    pub profiles: Vec<Profile>,
    /// The share of them that the catalogue covers.
    pub covered: f64,
    /// Its share of the events in the law's fit.
    pub count: f64,
    pub largest: Option<f64>,
}

impl Segment {
    pub fn all(slab: usize, stretch: &[Profile], is_covered: impl Fn(LonLat) -> bool) -> Vec<Self> {
        let (count, gaps) = ((length_of(stretch) / LONGEST_KM).ceil() as usize, stretch.len() - 1);
        let own = |at: usize| {
            let profiles = stretch[at * gaps / (2 * count)..=(at + 2) * gaps / (2 * count)].to_vec();
            let covered = profiles.iter().flatten().filter(|place| is_covered(**place)).count();
            let covered = covered as f64 / profiles.as_flattened().len() as f64;
            Self { slab, profiles, covered, count: 0.0, largest: None }
        };
        (0..2 * count - 1).map(own).collect()
    }

    /// Which of them an earthquake on this slab's interface belongs to.
    pub fn holding(all: &[Self], slab: usize, place: LonLat) -> Vec<usize> {
        let own = all.iter().enumerate().filter(|own| own.1.slab == slab);
        let near = own.flat_map(|(at, segment)| {
            let profiles = segment.profiles.iter().filter(move |own| (own[1].lat - place.lat).abs() < 3.0);
            profiles.map(move |own| (at, distance_km(own, place)))
        });
        let near: Vec<(usize, f64)> = near.filter(|own| own.1 < NEAR_KM).collect();
        let least = near.iter().map(|own| own.1).fold(f64::MAX, f64::min);
        near.into_iter().filter(|own| own.1 == least).map(|own| own.0).collect()
    }

    pub fn add(&mut self, earthquake: &Earthquake, share: f64, exposure: &Exposure, law: &Law) {
        self.count += share * f64::from(exposure.is_complete(earthquake) && law.is_fitted(earthquake));
        self.largest = Some(self.largest.map_or(earthquake.magnitude, |own| own.max(earthquake.magnitude)));
    }

    pub fn length_km(&self) -> f64 {
        length_of(&self.profiles)
    }

    /// That of all its area by Strasser and others (2010), but no less than has been seen on it. To a tenth.
    pub fn mmax(&self) -> f64 {
        let of_area = Scaling::StrasserInterface.magnitude(area_km2(&self.profiles), 90.0).map_or(0.0, |own| own.0);
        (of_area.max(self.largest.unwrap_or(0.0)).max(MMIN + 1.0) * 10.0).round() / 10.0
    }

    /// Events a year from [`MMIN`] up.
    pub fn rate(&self, law: &Law) -> f64 {
        law.rate((self.count + UNSEEN) / self.covered, MMIN, self.mmax())
    }
}
