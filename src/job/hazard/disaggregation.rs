//! `[hazard.disaggregation]`: the bins, and the levels to disaggregate.

use std::ops::RangeInclusive;

use isoseis_core::internal::geo::{KM_PER_DEGREE, LonLat};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::psha::{Binning, Edges};

use super::by_name::{self, ByName};
use crate::input::document::{Key, Section};
use crate::messages::Result;

pub const MOST_EDGES: usize = 1000;
pub const AROUND_KM: RangeInclusive<f64> = 1.0..=3000.0;
const MOST_LEVELS: usize = 50;
/// Of all quantities together. Those that are cut by a width are counted over so many magnitudes and epsilons.
const MOST_BINS: f64 = 5e6;
const USUAL_SPANS: [f64; 2] = [4.0, 6.0];
/// Far less than any step of magnitude, and more than their rounding.
const NUDGE: f64 = 1e-6;

#[derive(Clone)]
pub struct DisaggregationSpec {
    /// But for the regions, and for places that go round a location.
    binning: Binning,
    pub around: Option<Around>,
    pub by_region: bool,
    levels: Option<ByName<Vec<f64>>>,
}

/// A square with a location in its middle.
#[derive(Clone, Copy)]
pub struct Around {
    /// From the middle to a side.
    pub km: f64,
    /// Along a side.
    pub bins: usize,
}

impl Around {
    /// Of longitude and of latitude.
    pub fn edges(self, LonLat { lon, lat }: LonLat) -> [Edges; 2] {
        let degrees = self.km / KM_PER_DEGREE;
        let halves = [(lon, (degrees / lat.to_radians().cos()).min(180.0)), (lat, degrees)];
        halves.map(|(middle, half)| Edges::between(middle - half, middle + half, self.bins))
    }
}

impl DisaggregationSpec {
    /// `reach_km` is the greatest distance at which a rupture counts.
    pub fn parse(key: &Key, reach_km: f64) -> Result<Self> {
        let section = key.table(&[
            "magnitude",
            "on_edge",
            "distance",
            "epsilon",
            "epsilon_of",
            "lon",
            "lat",
            "around",
            "by_region",
            "levels",
        ])?;
        let binning = Binning {
            magnitude: edges(&section.or("magnitude", 0.5), 0.01..=10.0, 0.0..=15.0)?,
            nudge: section.or("on_edge", "above").choice(&[("above", NUDGE), ("below", -NUDGE)])?,
            distance: edges(&section.or("distance", 20), 0.1..=10_000.0, 0.0..=20_000.0)?,
            epsilon: edges(&section.or("epsilon", [-2, -1, 0, 1, 2]), 0.05..=10.0, -1000.0..=1000.0)?,
            spreads_epsilon: section.or("epsilon_of", "level").choice(&[("level", false), ("shaking", true)])?,
            regions: Vec::new(),
            places: places(&section)?,
        };
        let spec = Self {
            binning,
            around: section.optional("around", around)?,
            by_region: section.or("by_region", false).flag()?,
            levels: section.optional("levels", |key| by_name::levels(key, MOST_LEVELS))?,
        };
        match spec.bin_count(reach_km).round() {
            count if count > MOST_BINS => Err(key
                .error(format!("the disaggregation would have about {count} bins, and the limit is {MOST_BINS}"))
                .remedy("make the bins wider")),
            _ => Ok(spec),
        }
    }

    fn bin_count(&self, reach_km: f64) -> f64 {
        let Binning { magnitude, distance, epsilon, places, .. } = self.binning(LonLat::default(), []);
        let count = |(edges, span): (Edges, f64)| match edges {
            Edges::Every(width) => (span / width).ceil(),
            Edges::At(edges) => (edges.len() - 1) as f64,
        };
        let places = places.into_iter().flatten().map(|edges| (edges, 2.0 * reach_km / KM_PER_DEGREE));
        let others = [(magnitude, USUAL_SPANS[0]), (epsilon, USUAL_SPANS[1]), (distance, reach_km)];
        others.into_iter().chain(places).map(count).product()
    }

    /// At a location, with the names of the regions that have sources.
    pub fn binning(&self, place: LonLat, regions: impl IntoIterator<Item = String>) -> Binning {
        Binning {
            regions: regions.into_iter().filter(|_| self.by_region).collect(),
            places: self.around.map(|own| own.edges(place)).or_else(|| self.binning.places.clone()),
            ..self.binning.clone()
        }
    }

    pub fn has_places(&self) -> bool {
        self.around.is_some() || self.binning.places.is_some()
    }

    /// None for a measure that is disaggregated at the return periods.
    pub fn levels(&self, imt: Imt) -> Option<&[f64]> {
        self.levels.as_ref()?.get(&imt.to_string()).map(Vec::as_slice)
    }
}

/// A width, or a list.
fn edges(key: &Key, widths: RangeInclusive<f64>, range: RangeInclusive<f64>) -> Result<Edges> {
    if !key.value().is_array() {
        return key.number_in(widths, "a list of edges, or the width of a bin").map(Edges::Every);
    }
    let edges = key.list(|edge| edge.number_in(range.clone(), "an edge"))?;
    match (2..=MOST_EDGES + 1).contains(&edges.len()) && edges.is_sorted_by(|a, b| a < b) {
        true => Ok(Edges::At(edges)),
        false => Err(key.wrong(&format!("the rising edges of 1 to {MOST_EDGES} bins"))),
    }
}

fn places(section: &Section) -> Result<Option<[Edges; 2]>> {
    if section.get("lon").or(section.get("lat")).is_none() {
        return Ok(None);
    }
    ["lon", "lat"].iter().try_for_each(|name| section.not_both(name, "around"))?;
    let own = |name: &str, range| edges(&section.require(name, "0.5")?, 0.001..=360.0, range);
    Ok(Some([own("lon", -360.0..=360.0)?, own("lat", -90.0..=90.0)?]))
}

fn around(key: &Key) -> Result<Around> {
    let section = key.table(&["km", "bins"])?;
    Ok(Around {
        km: section.require("km", "300")?.length_km(AROUND_KM)?,
        bins: section.require("bins", "10")?.count(1..=MOST_EDGES)?,
    })
}
