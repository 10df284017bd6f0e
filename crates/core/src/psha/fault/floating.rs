//! The ruptures of one magnitude: their size, and the places on the fault where they start.

use std::sync::OnceLock;

use super::hypocentre::{Hypocentre, Rows};
use super::surface::FaultSurface;
use crate::params::Param;
use crate::psha::envelope::Envelopes;
use crate::psha::region::{Kernels, RegionModels};
use crate::psha::settings::Settings;
use crate::source::{FaultHypocentres, FaultSource, Mfd};

/// Without sigma, a hazard curve is a count of ruptures, and its last level turns on the few nearest. A fault then has
/// about so many, and between these counts of positions each way for each magnitude and size.
const RUPTURES_WITHOUT_SIGMA: f64 = 1e6;
const POSITIONS_WITHOUT_SIGMA: (f64, f64) = (128.0, 1024.0);
/// Of the ruptures of one magnitude, where their area is uncertain: with sigma, and without.
const SIZES: [u32; 2] = [21, 201];
/// How far below its top a fault may lie where it is nearest to a site. Its ruptures then matter far less.
pub const DEEPER_KM: [f64; 8] = [0.0, 2.0, 5.0, 9.0, 14.0, 20.0, 28.0, 38.0];

/// Even positions, a power of two in number, in the middles of equal parts of a range.
#[derive(Clone, Copy)]
pub struct Positions {
    pub start: f64,
    pub step: f64,
    pub count: usize,
}

impl Positions {
    fn new(start: f64, range: f64, wanted: f64) -> Self {
        let count = (wanted.ceil().clamp(1.0, 8192.0) as usize).next_power_of_two();
        Self { start, step: range / count as f64, count }
    }

    /// The middle of `size` positions from `first`, and their standard deviation.
    pub fn run(&self, first: usize, size: usize) -> (f64, f64) {
        let size = size as f64;
        (self.start + (first as f64 + size / 2.0) * self.step, self.step * ((size * size - 1.0) / 12.0).sqrt())
    }

    /// The length of an even spread that has the deviation of so many positions.
    pub fn spread(&self, size: usize) -> f64 {
        self.run(0, size).1 * 12f64.sqrt()
    }

    /// One of `count` that stand in for them all: each pair has the mean and the spread of its run.
    pub fn stand_in(&self, index: usize, count: usize) -> f64 {
        let size = (2 * self.count / count).min(self.count);
        let (middle, deviation) = self.run(index / 2 * size, size);
        if count == 1 { middle } else { middle + [-deviation, deviation][index % 2] }
    }
}

/// Ruptures of one magnitude and size.
pub struct FloatingRuptureSet {
    pub mag: f64,
    pub rate: f64,
    pub length_km: f64,
    /// The fault's, where they lie.
    pub width_km: f64,
    /// As a share of that.
    pub height: f64,
    /// Where they start: km along, and shares of the way down.
    pub starts: Positions,
    pub rows: Positions,
    pub hypocentre: Hypocentre,
    pub max_km: f64,
    /// For 1, 2, 4 and so on rows that stand in for all, down to the rows themselves.
    pub kernels: Vec<OnceLock<Box<Kernels>>>,
    /// For each of [`DEEPER_KM`].
    pub envelopes: [Envelopes; DEEPER_KM.len()],
}

impl FloatingRuptureSet {
    /// An uneven fault is cut into at most so many stretches, each with a rupture size of its own.
    pub fn all(
        fault: &FaultSource,
        surface: &FaultSurface,
        mfd: &Mfd,
        most_stretches: usize,
        region: &RegionModels,
        settings: &Settings,
    ) -> Vec<Self> {
        let (whole_km, spacing_km) = (surface.length_km(), settings.spacing_km * (surface.top_km / 5.0).max(1.0));
        let widths = surface.widths_km();
        let mean_width = |from_km: f64, to_km: f64| {
            let [from, to] = [from_km, to_km].map(|km| ((km / whole_km * 64.0) as usize).min(63));
            widths[from..=to].iter().sum::<f64>() / (to - from + 1) as f64
        };
        let is_count = settings.truncation.sigmas == 0.0;
        let sizes = SIZES[usize::from(is_count)];
        let kinds = mfd.0.len() * area_factors(fault.area_sigma, sizes).count();
        let positions =
            (RUPTURES_WITHOUT_SIGMA / kinds as f64).sqrt().clamp(POSITIONS_WITHOUT_SIGMA.0, POSITIONS_WITHOUT_SIGMA.1);
        let least = |km: f64| if is_count && km > 1e-3 { positions } else { 1.0 };
        let wanted = |km: f64, spacing_km: f64| (km / spacing_km).max(least(km));
        let matters = [Param::HypoDepth, Param::Repi, Param::Rhypo].into_iter().any(|own| region.logic_tree.needs(own));
        let hypocentres = if matters { &fault.hypocentres } else { &FaultHypocentres::Middle };
        let (width_km, mut sets) = (mean_width(0.0, whole_km), Vec::new());
        for (&(mag, rate), (weight, factor)) in
            mfd.0.iter().flat_map(|bin| area_factors(fault.area_sigma, sizes).map(move |f| (bin, f)))
        {
            let area = factor * fault.size.scaling.area_km2(mag, fault.rake);
            let size = |start_km: f64| {
                let mut size = fault.size.within(mag, area, whole_km, width_km);
                for _ in 0..4 {
                    size = fault.size.within(mag, area, whole_km, mean_width(start_km, start_km + size.0));
                }
                (size.0, size.1, mean_width(start_km, start_km + size.0))
            };
            let free_km = (0..4).fold(whole_km / 2.0, |start_km, _| whole_km - size(start_km).0);
            let stretches = if surface.is_even() {
                1
            } else {
                ((free_km / spacing_km / 2.0).ceil() as usize).clamp(1, most_stretches)
            };
            let (stretch_km, first) = (free_km / stretches as f64, sets.len());
            for stretch in 0..stretches {
                let (length_km, own_km, local_km) = size((stretch as f64 + 0.5) * stretch_km);
                let height = (own_km / local_km).min(1.0);
                for own in Rows::all(hypocentres, height, (surface.top_km, surface.bottom_km)) {
                    let rows = Positions::new(own.first, own.range, wanted(local_km * own.range, spacing_km));
                    sets.push(Self {
                        mag,
                        // Starts are even in the fault's own coordinates, as NRML's complex faults are meant.
                        rate: own.weight * (width_km * (1.0 - height) + 2.0 * spacing_km),
                        length_km,
                        width_km: local_km,
                        height,
                        starts: Positions::new(stretch as f64 * stretch_km, stretch_km, wanted(stretch_km, spacing_km)),
                        rows,
                        hypocentre: own.hypocentre,
                        max_km: region.max_distance.at(mag),
                        kernels: (0..2 * rows.count).map(|_| OnceLock::new()).collect(),
                        envelopes: Default::default(),
                    });
                }
            }
            let room: f64 = sets[first..].iter().map(|set| set.rate).sum();
            sets[first..].iter_mut().for_each(|set| set.rate *= rate * weight / room);
        }
        sets.retain(|set| set.rate > 0.0);
        sets
    }
}

/// Weights and factors for a rupture's area, normal in log10 and cut at two standard deviations.
fn area_factors(sigma: f64, count: u32) -> impl Iterator<Item = (f64, f64)> + Clone {
    let count = if sigma > 0.0 { count } else { 1 };
    let below = move |index: f64| libm::erf((4.0 * index / f64::from(count) - 2.0) / 2f64.sqrt());
    (0..count).map(f64::from).map(move |index| {
        let weight = (below(index + 1.0) - below(index)) / (2.0 * below(count.into()));
        (weight, 10f64.powf(sigma * (4.0 * (index + 0.5) / f64::from(count) - 2.0)))
    })
}
