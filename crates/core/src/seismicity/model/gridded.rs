//! Earthquakes away from known faults, smoothed onto points: in the crust, along each slab, and at depth elsewhere.

use std::collections::BTreeMap;

use rstar::RTree;

use super::setting::{DEEPEST_KM, LOCKED_KM};
use super::slab::Slab;
use crate::error::Result;
use crate::geo::{Bounds, KM_PER_DEGREE, LonLat};
use crate::seismicity::Earthquake;
use crate::seismicity::smoothing::Smoothing;

pub const SPACING_DEGREES: f64 = 0.1;
/// An event is smoothed over the first of these within which it has so many neighbours. Where few have been seen, one
/// says little of where the next will be.
pub const CORRELATIONS_KM: [f64; 3] = [50.0, 100.0, 200.0];
pub const NEIGHBOURS: usize = 5;
/// No crust is taken as quieter than half an event within this distance, in all the catalogue's time.
pub const QUIET_KM: f64 = 300.0;
/// Events are smoothed only within their own range of depth, so that shallow ones do not slide down a slab.
const BANDS_KM: [f64; 7] = [0.0, LOCKED_KM, 75.0, 100.0, 150.0, 200.0, f64::INFINITY];
/// A point below the crust with less than this share of one event is left out.
const SLIGHT: f64 = 2e-5;

/// A point, and how many events it stands for.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub place: LonLat,
    pub count: f64,
    /// Below the crust: that of its hypocentres.
    pub depth_km: f64,
}

/// How many times each of the events in one range of depth counts.
pub type Weigh<'a> = &'a dyn Fn(&[&Earthquake]) -> f64;

/// Events a cell, by its row and column.
type Counts = BTreeMap<(i64, i64), f64>;

fn cell(place: LonLat) -> (i64, i64) {
    let [row, column] = [place.lat, place.near(0.0).lon].map(|degrees| (degrees / SPACING_DEGREES).floor() as i64);
    (row, column)
}

fn centre((row, column): (i64, i64)) -> LonLat {
    let [lon, lat] = [column, row].map(|own| ((own as f64 + 0.5) * SPACING_DEGREES * 1e6).round() / 1e6);
    LonLat::new(lon, lat)
}

fn smoothed(places: &[LonLat], spacing_degrees: f64, inside: &dyn Fn(LonLat) -> bool) -> Result<Vec<(LonLat, f64)>> {
    let tree = RTree::bulk_load(places.iter().map(|place| <[f64; 3]>::from(place.at_depth(0.0))).collect());
    let mut groups = CORRELATIONS_KM.map(|_| Vec::new());
    for place in places {
        let last = tree.nearest_neighbor_iter_with_distance_2(&place.at_depth(0.0).into()).nth(NEIGHBOURS);
        let km = last.map_or(f64::MAX, |own| own.1.sqrt());
        groups[CORRELATIONS_KM.partition_point(|own| *own < km).min(groups.len() - 1)].push(*place);
    }
    let mut all = Vec::new();
    for (own, correlation_km) in groups.iter().zip(CORRELATIONS_KM) {
        let shares = Smoothing { correlation_km, spacing_degrees }.shares(own, inside)?;
        all.extend(shares.into_iter().map(|(place, share)| (place, share * own.len() as f64)));
    }
    Ok(all)
}

fn gathered(all: Vec<(LonLat, f64)>) -> Counts {
    let mut counts = Counts::new();
    all.into_iter().for_each(|(place, count)| *counts.entry(cell(place)).or_default() += count);
    counts
}

/// A point in every cell of `area`. Each event counts `weight` times, and is spread only over what `is_covered`.
pub fn crust(places: &[LonLat], weight: f64, area: Bounds, is_covered: &dyn Fn(LonLat) -> bool) -> Result<Vec<Node>> {
    let counts = gathered(smoothed(places, SPACING_DEGREES, is_covered)?);
    let cells = |from: f64, to: f64| (from / SPACING_DEGREES).floor() as i64..(to / SPACING_DEGREES).ceil() as i64;
    let node = |at: (i64, i64)| {
        let place = centre(at).near(0.0);
        let km2 = (SPACING_DEGREES * KM_PER_DEGREE).powi(2) * place.lat.to_radians().cos();
        let least = 0.5 * km2 / (std::f64::consts::PI * QUIET_KM * QUIET_KM);
        Node { place, count: counts.get(&cell(place)).map_or(0.0, |own| own * weight).max(least), depth_km: 0.0 }
    };
    let rows = cells(area.south, area.north);
    Ok(rows.flat_map(|row| cells(area.west, area.east).map(move |column| (row, column))).map(node).collect())
}

fn band(depth_km: f64) -> usize {
    BANDS_KM.partition_point(|own| *own <= depth_km).max(1) - 1
}

/// Few depths make few kinds of source, and those are quick to sum.
fn rounded(depth_km: f64) -> f64 {
    let step = if depth_km < 120.0 { 10.0 } else { 20.0 };
    ((depth_km / step).round() * step).clamp(20.0, DEEPEST_KM)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_unstable_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}

/// How far below its top a slab's events lie, in the median.
pub fn below_top_km(earthquakes: &[Earthquake], slab: &Slab) -> f64 {
    median(earthquakes.iter().filter_map(|own| Some(own.depth_km - slab.depth_km(own.place)?)).collect())
        .clamp(10.0, 30.0)
}

/// Under the top of the slab that the events are in.
pub fn in_slab(
    earthquakes: &[Earthquake],
    slab: &Slab,
    weigh: Weigh,
    is_covered: &dyn Fn(LonLat) -> bool,
) -> Result<Vec<Node>> {
    let (below_km, mut nodes) = (below_top_km(earthquakes, slab), Vec::new());
    let top_km = |place: LonLat| slab.depth_km(place).filter(|km| *km <= DEEPEST_KM);
    for at in 0..BANDS_KM.len() - 1 {
        let is_own = |place: LonLat| slab.depth_km(place).is_some_and(|km| band(km) == at);
        let own: Vec<&Earthquake> = earthquakes.iter().filter(|own| is_own(own.place)).collect();
        let (places, usual_km): (Vec<_>, _) =
            (own.iter().map(|own| own.place).collect(), median(own.iter().map(|own| own.depth_km).collect()));
        let weight = weigh(&own);
        let inside = |place: LonLat| is_own(place) && top_km(place).is_some() && is_covered(place);
        for (cell, count) in gathered(smoothed(&places, SPACING_DEGREES, &inside)?) {
            let depth_km = rounded(top_km(centre(cell)).map_or(usual_km, |km| km + below_km));
            nodes.extend((count > SLIGHT).then_some(Node { place: centre(cell), count: weight * count, depth_km }));
        }
    }
    Ok(nodes)
}

/// Level sheets at the events' own depths. Being deep, their points can be further apart.
pub fn deep(earthquakes: &[Earthquake], weigh: Weigh, is_covered: &dyn Fn(LonLat) -> bool) -> Result<Vec<Node>> {
    let mut nodes = Vec::new();
    for at in 0..BANDS_KM.len() - 1 {
        let own = || earthquakes.iter().filter(move |own| band(own.depth_km) == at);
        let depth_km = rounded(median(own().map(|own| own.depth_km).collect()));
        let all = smoothed(&own().map(|own| own.place).collect::<Vec<_>>(), 3.0 * SPACING_DEGREES, is_covered)?;
        let weight = weigh(&own().collect::<Vec<_>>());
        let counts = gathered(all).into_iter().filter(|own| own.1 > 9.0 * SLIGHT);
        nodes.extend(counts.map(|(cell, count)| Node { place: centre(cell), count: weight * count, depth_km }));
    }
    Ok(nodes)
}
