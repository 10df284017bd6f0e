//! A whole source model from a catalogue and slabs: the crust's background, the megathrust, and the slabs.

pub mod gridded;
pub mod history;
pub mod law;
pub mod megathrust;
pub mod segments;
pub mod setting;
pub mod slab;
#[cfg(test)]
mod tests;

use gridded::Node;
use law::{Exposure, Law};
use segments::Segment;
use setting::Setting;
use slab::Slab;

use super::Earthquake;
use super::bins::Bins;
use super::decluster::mainshocks;
use super::recurrence::FEWEST_EVENTS;
use crate::error::{Error, Result};
use crate::geo::{Bounds, LonLat};

/// How far from a map earthquakes count: those on an interface, and the others.
pub const INTERFACE_REACH_KM: f64 = 500.0;
pub const REACH_KM: f64 = 300.0;
/// Events are read this much further, since smoothing carries them in.
const SMOOTHED_IN_KM: f64 = 100.0;
/// A segment's rate is not guessed from a smaller share of it.
const LEAST_COVERED: f64 = 0.2;

/// In a slab's shares by depth, all its events together weigh as much as so many of the fitted ones.
const SMALL_EVENTS_SAY: f64 = 5.0;

/// What became of an earthquake.
#[derive(Clone, Copy, Debug)]
pub struct Sorted {
    /// Its place in the catalogue.
    pub index: usize,
    pub setting: Setting,
    pub is_mainshock: bool,
    /// A mainshock from a time when its magnitude was complete.
    pub is_used: bool,
}

pub struct Model {
    /// Those near the map.
    pub events: Vec<Sorted>,
    /// Round all the catalogue.
    pub covered: Bounds,
    pub exposure: Exposure,
    /// Of the crust, the interface and the slab.
    pub laws: [Law; 3],
    pub segments: Vec<Segment>,
    /// Those within reach that the catalogue hardly covers.
    pub unseen_segments: Vec<Segment>,
    /// Their counts are of their law's fitted events.
    pub crust: Vec<Node>,
    /// For each slab, and then for the deep events of none.
    pub below: Vec<Vec<Node>>,
}

impl Setting {
    /// Its law's place among a model's.
    pub fn law(self) -> Option<usize> {
        match self {
            Self::Crust => Some(0),
            Self::Interface(_) => Some(1),
            Self::Slab(_) | Self::Deep => Some(2),
            Self::TooDeep => None,
        }
    }
}

impl Model {
    /// `earthquakes` are one or more, from the time between `days`.
    pub fn new(earthquakes: &[Earthquake], days: [f64; 2], slabs: &[Slab], map: Bounds) -> Result<Self> {
        let places: Vec<LonLat> = earthquakes.iter().map(|own| own.place).collect();
        let covered = Bounds::around(&places).unwrap_or(map).widened(15.0);
        let is_covered = |place: LonLat| covered.holds(place);
        let (mut segments, felt) = (Vec::new(), map.widened(INTERFACE_REACH_KM));
        for (at, slab) in slabs.iter().enumerate() {
            segments.extend(megathrust::stretches(slab).iter().flat_map(|own| Segment::all(at, own, is_covered)));
        }
        let is_felt = |own: &Segment| own.profiles.iter().flatten().any(|own| felt.holds(*own));

        let (area, are_main) = (map.widened(REACH_KM + SMOOTHED_IN_KM), mainshocks(earthquakes, 1.0));
        let (mut events, mut on_segments) = (Vec::new(), Vec::new());
        let wide = map.widened(INTERFACE_REACH_KM + segments::LONGEST_KM);
        for (index, own) in earthquakes.iter().enumerate().filter(|own| wide.holds(own.1.place)) {
            let (mut setting, is_mainshock) = (Setting::of(own, slabs), are_main[index]);
            let mut is_near = area.holds(own.place);
            if let Setting::Interface(slab) = setting {
                let holding = Segment::holding(&segments, slab, own.place);
                is_near |= holding.iter().any(|at| is_felt(&segments[*at]));
                let share = 1.0 / holding.len() as f64;
                on_segments.extend(holding.iter().filter(|_| is_mainshock).map(|at| (*at, own, share)));
                if holding.is_empty() {
                    setting = Setting::off_slab(own.depth_km);
                }
            }
            events.extend(is_near.then_some(Sorted { index, setting, is_mainshock, is_used: false }));
        }

        let main: Vec<Earthquake> =
            events.iter().filter(|own| own.is_mainshock).map(|own| earthquakes[own.index]).collect();
        if main.len() < FEWEST_EVENTS {
            return Err(Error::invalid(
                format!("the catalogue has {} mainshocks near the map, and a model needs {FEWEST_EVENTS}", main.len()),
                "check the order of the bounds, or give a longer catalogue with smaller earthquakes",
            ));
        }
        let bins = Bins::of(main.iter().map(|own| own.magnitude), Some(0.1));
        let exposure = Exposure { bins, periods: history::periods(&main, bins, days), to_day: days[1] };
        events.iter_mut().for_each(|own| {
            own.is_used =
                own.is_mainshock && own.setting.law().is_some() && exposure.is_complete(&earthquakes[own.index])
        });

        let used = |is_own: &dyn Fn(Setting) -> bool| -> Vec<Earthquake> {
            events.iter().filter(|own| own.is_used && is_own(own.setting)).map(|own| earthquakes[own.index]).collect()
        };
        let of_laws = [0, 1, 2].map(|law| used(&|setting| setting.law() == Some(law)));
        let laws = of_laws.each_ref().map(|own| Law::new(own, &exposure));
        on_segments
            .into_iter()
            .for_each(|(segment, own, share)| segments[segment].add(own, share, &exposure, &laws[1]));
        segments.retain(is_felt);
        let unseen_segments = segments.extract_if(.., |own| own.covered < LEAST_COVERED).collect();

        // All the complete events say where, and the larger ones how often.
        let weight = |law: usize| (laws[law].count as f64).max(0.5) / of_laws[law].len().max(1) as f64;
        // Small events under a megathrust are often its own, put too deep. So the larger also say at what depth.
        let of_depth = |own: &[&Earthquake]| {
            let (law, share) = (&laws[2], own.len() as f64 / of_laws[2].len().max(1) as f64);
            let fitted = own.iter().filter(|own| law.is_fitted(own)).count() as f64;
            weight(2) * (fitted / share + SMALL_EVENTS_SAY) / (law.count as f64 + SMALL_EVENTS_SAY)
        };
        let (is_seen, reach) = (|place: LonLat| is_covered(place) && area.holds(place), map.widened(REACH_KM));
        let epicentres: Vec<LonLat> = of_laws[0].iter().map(|own| own.place).collect();
        let crust = gridded::crust(&epicentres, weight(0), reach, &is_seen)?;
        let in_slab =
            |(at, slab)| gridded::in_slab(&used(&|setting| setting == Setting::Slab(at)), slab, &of_depth, &is_seen);
        let deep = gridded::deep(&used(&|setting| setting == Setting::Deep), &of_depth, &is_seen);
        let mut below: Vec<Vec<Node>> = slabs.iter().enumerate().map(in_slab).chain([deep]).collect::<Result<_>>()?;
        below.iter_mut().for_each(|nodes| nodes.retain(|node| reach.holds(node.place)));
        Ok(Self { events, covered, exposure, laws, segments, unseen_segments, crust, below })
    }
}
