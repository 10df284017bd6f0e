//! Ruptures that a source lists one by one. Each is made of sections, and a site measures each section once.

mod cloud;
mod section;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use section::{ReadySection, View};

use super::envelope::Envelopes;
use super::neighbours::PADDING;
use super::refinement::{Cluster, ErrorEstimator, Refinement};
use super::region::{Kernels, Nearness, RegionModels};
use super::site::Site;
use super::traversal::{BATCH, SiteTraversal};
use crate::error::{Error, Result};
use crate::geo::{EARTH_RADIUS_KM as R, Vector, arc_km};
use crate::params::{Param, RuptureParams};
use crate::rupture::{Distances, Point, alignment};
use crate::source::{ListedRupture, RuptureList, Section};

/// Each takes some hundred bytes. A model with more makes them again at each site.
const MOST_KEPT_KERNELS: usize = 500_000;
/// Of magnitude. Its ruptures share an envelope, that of the largest.
const BAND: f64 = 0.25;
/// Those of a band differ in depth and mechanism, so one may exceed so many times more often than the envelope.
const CAUTION: f32 = 4.0;
/// All the ruptures that are left out may together err as much as so many clusters.
const CLUSTERS: f32 = 300.0;

struct Entry {
    /// Its place in the list.
    index: u32,
    rate: f32,
    params: RuptureParams,
    /// A unit vector, and the km from there that hold the rupture.
    epicentre: Vector,
    radius_km: f64,
    /// Its part of the sections of all, and of their placings.
    parts: Range<usize>,
}

/// Ruptures that the models cannot tell apart but by their distances.
struct Kind {
    entries: Range<usize>,
    kernels: OnceLock<Box<Kernels>>,
}

struct Band {
    kinds: Vec<Kind>,
    largest: RuptureParams,
    kernels: OnceLock<Kernels>,
    envelopes: Envelopes,
}

pub struct ListedRuptures {
    pub list: Arc<RuptureList>,
    sections: Vec<ReadySection>,
    entries: Vec<Entry>,
    /// Every entry's sections, in the order in which a site reads them.
    parts: Vec<u32>,
    /// Likewise. Empty where no model needs Rx or Ry0.
    placings: Vec<(bool, f32)>,
    bands: Vec<Band>,
    top_km: f64,
    /// The listed ruptures of the whole model.
    among: usize,
}

impl ListedRuptures {
    /// Those to which `rate_of` gives any events a year; None if it gives none. The model lists `among` in all.
    pub fn new(
        list: &Arc<RuptureList>,
        rate_of: &dyn Fn(&ListedRupture) -> f64,
        among: usize,
        region: &RegionModels,
    ) -> Result<Option<Self>> {
        let rated = list.ruptures.iter().zip(0..).map(|(own, index)| (own, index, rate_of(own) as f32));
        let rated: Vec<_> = rated.filter(|(.., rate)| *rate > 0.0).collect();
        if rated.is_empty() {
            return Ok(None);
        }
        let needs = |param| region.logic_tree.needs(param);
        let is_placed = needs(Param::Rx) || needs(Param::Ry0);
        if (is_placed || needs(Param::Width)) && list.sections.iter().any(|own| matches!(**own, Section::Points(_))) {
            return Err(Error::invalid(
                "a gridded surface has no Rx, Ry0 or width, which a model of its region needs",
                "choose other models, or give the surface as planes or profiles",
            ));
        }
        let sections: Vec<ReadySection> = list.sections.iter().map(ReadySection::new).collect();
        let entry = |(rupture, index, rate): (&ListedRupture, u32, f32)| {
            let own: Vec<&ReadySection> = rupture.sections.iter().map(|at| &sections[*at as usize]).collect();
            let hypocentre = rupture.hypocentre.unwrap_or_else(|| middle(&own));
            let epicentre = hypocentre.place.unit_vector();
            let radii = own.iter().map(|section| (section.centre - epicentre).norm() * R + section.radius_km);
            let (params, radius_km) = (params(rupture, &own, hypocentre), radii.fold(0.0, f64::max));
            Entry { index, rate, params, epicentre, radius_km, parts: 0..0 }
        };
        let mut entries: Vec<Entry> = rated.into_iter().map(entry).collect();
        let read = [Param::Rake, Param::Dip, Param::Ztor, Param::Width, Param::HypoDepth].map(needs);
        let key = |Entry { params: own, .. }: &Entry| {
            let values = [own.rake, own.dip, own.ztor_km, own.width_km, own.hypo_depth_km];
            let thousandths = |at: usize| if read[at] { (values[at] * 1e3).round() as i32 } else { 0 };
            ((own.mag * 1e6).round() as i32, std::array::from_fn::<_, 5, _>(thousandths))
        };
        entries.sort_by_cached_key(key);
        let (mut parts, mut placings) = (Vec::new(), Vec::new());
        for entry in &mut entries {
            let own = &list.ruptures[entry.index as usize].sections;
            entry.parts = parts.len()..parts.len() + own.len();
            parts.extend_from_slice(own);
            if is_placed {
                let ends: Vec<[Vector; 2]> = own.iter().map(|at| sections[*at as usize].ends).collect();
                placings.extend(alignment(&ends).into_iter().map(|(is_turned, km)| (is_turned, km as f32)));
            }
        }
        let (mut bands, mut end) = (Vec::new(), 0);
        for band in entries.chunk_by(|a, b| (a.params.mag / BAND).floor() == (b.params.mag / BAND).floor()) {
            let kind = |alike: &[Entry]| {
                end += alike.len();
                Kind { entries: end - alike.len()..end, kernels: OnceLock::new() }
            };
            let (kinds, largest) =
                (band.chunk_by(|a, b| key(a) == key(b)).map(kind).collect(), band[band.len() - 1].params);
            bands.push(Band { kinds, largest, kernels: OnceLock::new(), envelopes: Envelopes::default() });
        }
        let top_km = sections.iter().map(|section| section.top_km).fold(f64::MAX, f64::min);
        Ok(Some(Self { list: list.clone(), sections, entries, parts, placings, bands, top_km, among }))
    }

    pub fn rupture_count(&self) -> u64 {
        self.entries.len() as u64
    }

    /// Their places in the list.
    pub fn indices(&self) -> impl Iterator<Item = u32> {
        self.entries.iter().map(|entry| entry.index)
    }

    /// None if they are further than `reach_km`.
    pub fn nearness_to(&self, site: &Site, reach_km: f32, region: &RegionModels) -> Option<Nearness> {
        let (mut km, mut apart) = (f32::INFINITY, Distances::default());
        for section in &self.sections {
            if (section.least_km(&site.up) as f32) < km.min(reach_km) {
                km = km.min(section.measure(&site.up, &mut apart)[1]);
            }
        }
        (km <= reach_km).then(|| Nearness { km, blur_km: region.blur_km(self.top_km) })
    }

    /// Tells `met` the place in the list of each rupture, in the order in which the sink gets them.
    pub fn traverse(&self, traversal: &mut SiteTraversal, met: &mut dyn FnMut(u32)) {
        let (up, region) = (traversal.site.up, traversal.region);
        // Through the round Earth, a deep rupture is a little nearer than its outline.
        let reach_km = 1.1 * region.max_distance.greatest();
        if self.sections.iter().all(|section| section.least_km(&up) > reach_km) {
            return;
        }
        let kernels_of_one: usize = region.logic_tree.branches.iter().map(|branch| branch.predictors.len()).sum();
        let keeps = self.among * kernels_of_one <= MOST_KEPT_KERNELS;
        let mut view = View::new(&self.sections, up, reach_km);
        for band in &self.bands {
            let largest = || band.kernels.get_or_init(|| Kernels::new(region, band.largest));
            let estimator = band.envelopes.estimator(traversal, 1.0, self.top_km, largest);
            for kind in &band.kinds {
                let params = self.entries[kind.entries.start].params;
                let (max_km, mut count) = (region.max_distance.at(params.mag), 0);
                let predict = |traversal: &mut SiteTraversal, count: usize| {
                    let scratch = &mut *traversal.scratch;
                    let padding = count..count.next_multiple_of(PADDING);
                    scratch.rates[padding.clone()].fill(0.0);
                    for column in &mut scratch.distances {
                        let last = column[count - 1];
                        column[padding.clone()].fill(last);
                    }
                    match keeps {
                        true => {
                            traversal.predict(kind.kernels.get_or_init(|| Kernels::new(region, params).into()), count)
                        }
                        false => traversal.predict(&Kernels::new(region, params), count),
                    }
                };
                for entry in &self.entries[kind.entries.clone()] {
                    let Some(distances) = self.distances(entry, &mut view, up, max_km, &estimator) else { continue };
                    traversal.scratch.rates[count] = entry.rate;
                    traversal.scratch.distances.iter_mut().zip(distances).for_each(|(column, km)| column[count] = km);
                    if traversal.sink.wants_places() {
                        let place = view.closest(&self.parts[entry.parts.clone()]);
                        let ((east, north), closest) = (traversal.site.locate(&place), &mut traversal.scratch.closest);
                        (closest[0][count], closest[1][count]) = (east as f32, north as f32);
                    }
                    met(entry.index);
                    count += 1;
                    if count == BATCH {
                        predict(traversal, std::mem::take(&mut count));
                    }
                }
                if count > 0 {
                    predict(traversal, count);
                }
            }
        }
    }

    /// None for a rupture that is out of reach, or that the budget lets go.
    fn distances(
        &self,
        entry: &Entry,
        view: &mut View,
        up: Vector,
        max_km: f64,
        estimator: &ErrorEstimator,
    ) -> Option<[f32; 6]> {
        let chord = (up - entry.epicentre).norm();
        if chord * R - entry.radius_km > 1.1 * max_km {
            return None;
        }
        let sections = &self.parts[entry.parts.clone()];
        let [rrup, rjb] = view.nearest(sections);
        if f64::from(rrup) > max_km || self.is_let_go(entry, rjb, estimator) {
            return None;
        }
        let placings = self.placings.get(entry.parts.clone());
        let [rx, ry0] = placings.map_or([0.0; 2], |placings| view.rx_ry0(sections, placings));
        let repi = arc_km(chord);
        Some([rrup, rjb, rx, ry0, repi as f32, repi.hypot(entry.params.hypo_depth_km) as f32])
    }

    /// Each is held to a far smaller error than a cluster, or their great number would use up the others' budget.
    fn is_let_go(&self, entry: &Entry, near_km: f32, estimator: &ErrorEstimator) -> bool {
        let own = Cluster { share: CAUTION * entry.rate, near_km, size: 0.0, lumpiness: 0.0, cut: None };
        let magnified = Cluster { share: own.share * (self.among as f32 / CLUSTERS).max(1.0), ..own };
        matches!(estimator, ErrorEstimator::Bounds(..))
            && estimator.refinement(&magnified) == Refinement::Nothing
            && estimator.settle(&own, true) == Refinement::Nothing
    }
}

/// The dip, the top and the width are the sections' means by area.
fn params(rupture: &ListedRupture, sections: &[&ReadySection], hypocentre: Point) -> RuptureParams {
    let area_km2: f64 = sections.iter().map(|own| own.area_km2).sum();
    let mean = |of: fn(&ReadySection) -> f64| sections.iter().map(|own| of(own) * own.area_km2).sum::<f64>() / area_km2;
    RuptureParams {
        dip: mean(|own| own.dip).min(90.0),
        ztor_km: mean(|own| own.top_km).max(0.0),
        width_km: mean(|own| own.width_km),
        ..RuptureParams::point(rupture.mag, rupture.rake, hypocentre.depth_km)
    }
}

/// That of the section which is nearest to the middle of the box round them all.
fn middle(sections: &[&ReadySection]) -> Point {
    let ends = || sections.iter().flat_map(|own| own.ends);
    let first = sections[0].ends[0];
    let centre = (ends().fold(first, |low, end| low.inf(&end)) + ends().fold(first, |high, end| high.sup(&end))) / 2.0;
    // In whole metres, so that rounding does not choose between two halves.
    let apart = |own: &&&ReadySection| {
        let (from, run) = (centre - own.ends[0], own.ends[1] - own.ends[0]);
        let share = (from.dot(&run) / run.norm_squared().max(1e-12)).clamp(0.0, 1.0);
        ((from - run * share).norm() * 1e3).round() as u64
    };
    sections.iter().min_by_key(apart).unwrap_or(&sections[0]).middle
}
