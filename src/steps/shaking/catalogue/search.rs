//! The strongest event at each site, without evaluating most events.
//!
//! A model is run on the ranges of distance and soil in a block of sites, which bounds its values
//! there whatever its shape. An event whose upper bound is below another's lower bound is dropped,
//! and the block is cut in four. Those that are left are evaluated exactly as they are without pruning.

use std::collections::BTreeMap;
use std::ops::Range;

use isoseis_core::internal::geo::{EARTH_RADIUS_KM, Vector};
use isoseis_core::internal::gmm::{GmmLogicTree, GroundMotion, Kernel};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::interpolation::along_ground;
use isoseis_core::internal::params::{
    GmmColumns, GmmInput, OF_GROUND, Param, RuptureParams, SiteParams, TectonicRegion,
};
use isoseis_core::internal::plausible::DEEPEST_MODELLED_KM;
use isoseis_core::internal::simd::{Interval, Plain, Real, dispatch};

use super::loops::{Comparing, Measuring};
use crate::grid::{Column, Sites};
use crate::loops::sort_by_key;
use crate::messages::{Advice, Tally, text};
use crate::steps::shaking::{prediction, ranges};

/// Sites in the smallest block.
const LEAF: usize = 256;
/// What f32 may add to a mean, in its units, and to a distance. Both are far more than it does.
const MEAN_MARGIN: f64 = 2e-3;
const DISTANCE_MARGIN_KM: f64 = 0.02;

pub struct PreparedEvent {
    pub number: usize,
    /// Earth-centred km.
    pub epicentre: Vector,
    pub rupture_params: RuptureParams,
    pub region: TectonicRegion,
    pub day: Option<jiff::civil::Date>,
}

impl PreparedEvent {
    /// Its number in the catalogue, and enough to know it by.
    pub fn label(&self) -> String {
        let (RuptureParams { mag, hypo_depth_km, .. }, day) =
            (self.rupture_params, self.day.map(|day| format!("{day}, ")));
        format!("#{} ({}Mw {mag:.1}, {hypo_depth_km:.0} km)", self.number, day.unwrap_or_default())
    }
}

pub struct Sources {
    /// Of two equally strong events, the earlier in this list is named.
    pub list: Vec<PreparedEvent>,
    pub logic_trees: BTreeMap<TectonicRegion, GmmLogicTree>,
    pub imts: Vec<Imt>,
    pub reach_km: f64,
    pub exact: bool,
}

/// An event near the sites, ready for one measure.
struct Candidate {
    index: usize,
    /// From the sites' origin.
    offset_km: [f64; 3],
    depth_km: f64,
    kernels: Vec<(f64, Box<dyn Kernel>)>,
}

/// The ranges in a block of x, y, z and each column of the soil.
type Extent = [Interval; 3 + OF_GROUND];

/// The sites in neighbourly order, as columns.
struct OrderedSites {
    offsets_km: [Vec<f32>; 3],
    site_params: SiteParams,
    leaves: Vec<Extent>,
}

/// At each site: the largest mean so far, the index of its event, and that event's epicentral distance.
struct Best {
    mean: Vec<f32>,
    event: Vec<f32>,
    repi: Vec<f32>,
    /// Where a formula gave no number for some event. Such an event has no bound, so it is never pruned.
    spoiled: Vec<bool>,
}

impl Sources {
    /// For each measure, its largest level and the number of the event behind that.
    pub fn strongest(&self, sites: &Sites, tally: &mut Tally) -> Vec<Column> {
        let order = sites.neighbourly_order();
        let origin = sites.vectors[order[order.len() / 2] as usize] * EARTH_RADIUS_KM;
        let ordered = OrderedSites::new(sites, &order, origin);
        let (mut columns, mut counted) = (Vec::new(), Tally::default());
        for (index, imt) in self.imts.iter().enumerate() {
            let candidates = self.candidates(index, origin, &merged(&ordered.leaves));
            let [mean, event, repi] = [f32::NEG_INFINITY, f32::NAN, 0.0].map(|start| vec![start; order.len()]);
            let mut search = Search {
                sources: self,
                ordered: &ordered,
                best: Best { mean, event, repi, spoiled: vec![false; order.len()] },
            };
            search.block(
                0..ordered.leaves.len(),
                &candidates.iter().map(|event| (f64::INFINITY, event)).collect::<Vec<_>>(),
            );
            let Best { mean, event, repi, spoiled } = search.best;
            let mut own = self.count_ranges(&event, &repi, &ordered.site_params.vs30);
            own.add(spoiled.into_iter().filter(|spoiled| *spoiled).count(), || {
                text!(
                    "a model gives no number for some event, which is passed over there",
                    "sebuah model tidak memberi nilai untuk suatu gempa, yang dilewati di sana",
                )
            });
            counted.overlay(own);
            let mean = prediction::levels(*imt, mean);
            let (mut levels, mut numbers) = (vec![f32::NAN; order.len()], vec![f32::NAN; order.len()]);
            for ((site, level), event) in order.iter().zip(mean).zip(event).filter(|(_, event)| !event.is_nan()) {
                (levels[*site as usize], numbers[*site as usize]) = (level, self.list[event as usize].number as f32);
            }
            columns.extend([levels, numbers]);
        }
        tally.merge(counted);
        columns
    }

    fn candidates(&self, imt: usize, origin: Vector, extent: &Extent) -> Vec<Candidate> {
        let near = |(index, source): (usize, &PreparedEvent)| {
            let offset_km = (source.epicentre - origin).into();
            (epicentral(extent, offset_km).low <= self.reach_km).then(|| {
                let branches = self.logic_trees[&source.region].branches.iter();
                let kernels = branches
                    .map(|branch| (branch.weights[imt], branch.predictors[imt].prepare(&source.rupture_params)));
                Candidate {
                    index,
                    offset_km,
                    depth_km: source.rupture_params.hypo_depth_km,
                    kernels: kernels.collect(),
                }
            })
        };
        self.list.iter().enumerate().filter_map(near).collect()
    }

    /// Only the event that sets a site's value can make it wrong.
    fn count_ranges(&self, events: &[f32], repi: &[f32], vs30: &[f32]) -> Tally {
        let mut tally = Tally::default();
        // Runs of sites that one event has won.
        let (mut runs, mut start) = (Vec::new(), 0);
        for run in events.chunk_by(|a, b| a.to_bits() == b.to_bits()) {
            runs.extend((!run[0].is_nan()).then(|| (run[0] as usize, start..start + run.len())));
            start += run.len();
        }
        sort_by_key(&mut runs, |(event, _)| *event);
        for (region, logic_tree) in &self.logic_trees {
            let won = || runs.chunk_by(|a, b| a.0 == b.0).filter(|own| self.list[own[0].0].region == *region);
            let vs30: Vec<f32> = won().flatten().flat_map(|(_, sites)| &vs30[sites.clone()]).copied().collect();
            let blame =
                |applies: &dyn Fn(usize, &PreparedEvent) -> bool, advice: &dyn Fn() -> Advice, tally: &mut Tally| {
                    for own in won() {
                        let event = &self.list[own[0].0];
                        if let count @ 1.. =
                            own.iter().flat_map(|(_, sites)| sites.clone()).filter(|at| applies(*at, event)).count()
                        {
                            tally.blame(&event.label(), count, advice);
                        }
                    }
                };
            let is_deep = |_, event: &PreparedEvent| event.rupture_params.hypo_depth_km > DEEPEST_MODELLED_KM;
            blame(&is_deep, &|| ranges::or_limit(ranges::too_deep(), &["max_depth"]), &mut tally);
            for about in logic_tree.branches.iter().map(|branch| branch.model.description()) {
                let below = f64::from(u8::from(!matches!(about.distance, Param::Rjb | Param::Repi)));
                let is_far = |at: usize, event: &PreparedEvent| {
                    let km = (f64::from(repi[at]).powi(2) + below * event.rupture_params.hypo_depth_km.powi(2)).sqrt();
                    !about.distances_km.contains(&km)
                };
                blame(
                    &|_, event| !about.magnitudes.contains(&event.rupture_params.mag),
                    &|| ranges::magnitude_warning(about),
                    &mut tally,
                );
                blame(
                    &is_far,
                    &|| ranges::or_limit(ranges::distance_warning(about), &["max_distance", "max_depth"]),
                    &mut tally,
                );
                ranges::count_vs30(about, &vs30, &mut tally);
            }
        }
        tally
    }
}

impl OrderedSites {
    fn new(sites: &Sites, order: &[u32], origin: Vector) -> Self {
        let offset =
            |axis: usize, site: &u32| (sites.vectors[*site as usize][axis] * EARTH_RADIUS_KM - origin[axis]) as f32;
        let offsets_km = [0, 1, 2].map(|axis| order.iter().map(|site| offset(axis, site)).collect::<Vec<_>>());
        let own = &sites.params;
        let sorted = |column: &Vec<f32>| order.iter().filter_map(|site| column.get(*site as usize)).copied().collect();
        let site_params: [Vec<f32>; OF_GROUND] = own.fields().map(sorted);
        let columns: Vec<&Vec<f32>> = offsets_km.iter().chain(&site_params).collect();
        let extent = |start: usize| {
            let sites = start..order.len().min(start + LEAF);
            std::array::from_fn(|index| Interval::around(columns[index].get(sites.clone()).unwrap_or_default()))
        };
        let leaves = (0..order.len()).step_by(LEAF).map(extent).collect();
        Self { offsets_km, site_params: SiteParams::of_fields(site_params), leaves }
    }
}

fn merged(extents: &[Extent]) -> Extent {
    let over = |index: usize| {
        let ranges = extents.iter().map(|extent| extent[index]);
        ranges.fold(extents[0][index], |all, one| Interval::new(all.low.min(one.low), all.high.max(one.high)))
    };
    std::array::from_fn(over)
}

fn epicentral(extent: &Extent, offset_km: [f64; 3]) -> Interval {
    let (mut nearest, mut farthest) = (0.0, 0.0);
    for (range, at) in extent.iter().zip(offset_km) {
        nearest += (range.low - at).max(at - range.high).max(0.0).powi(2);
        farthest += (at - range.low).max(range.high - at).powi(2);
    }
    let [low, high] = [nearest, farthest].map(|chord_km2| along_ground(Plain(chord_km2)).0.sqrt());
    Interval::new((low - DISTANCE_MARGIN_KM).max(0.0), high + DISTANCE_MARGIN_KM)
}

impl Candidate {
    /// For a point, as for a scenario, every site is on the footwall.
    fn bound(&self, extent: &Extent, repi: Interval) -> Interval {
        let ([_, _, _, ground @ ..], rhypo) = (*extent, repi.hypot(self.depth_km));
        let sites = GmmInput::of([rhypo, repi, -repi, Interval::default(), repi, rhypo], ground);
        let sum =
            self.kernels.iter().fold(Interval::default(), |sum, (weight, kernel)| sum + kernel.bound(&sites) * *weight);
        Interval::new(sum.low - MEAN_MARGIN, sum.high + MEAN_MARGIN)
    }
}

struct Search<'a> {
    sources: &'a Sources,
    ordered: &'a OrderedSites,
    best: Best,
}

impl Search<'_> {
    /// Each event comes with an upper bound that holds in the whole block.
    fn block(&mut self, leaves: Range<usize>, events: &[(f64, &Candidate)]) {
        let (extent, Sources { reach_km, exact, .. }) = (merged(&self.ordered.leaves[leaves.clone()]), self.sources);
        let (mut floor, mut kept) = (f64::NEG_INFINITY, Vec::new());
        for &(ceiling, event) in events {
            // The events come strongest first.
            if ceiling < floor {
                break;
            }
            let repi = epicentral(&extent, event.offset_km);
            if repi.low <= *reach_km {
                let bound = if *exact { Interval::ANY } else { event.bound(&extent, repi) };
                floor = if repi.high <= *reach_km { floor.max(bound.low) } else { floor };
                kept.push((bound.high.min(ceiling), event));
            }
        }
        kept.retain(|(ceiling, _)| *ceiling >= floor);
        kept.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        if leaves.len() == 1 {
            return self.leaf(leaves.start * LEAF..self.best.mean.len().min(leaves.end * LEAF), &kept);
        }
        let quarter = leaves.len().next_power_of_two().div_ceil(4);
        for start in leaves.clone().step_by(quarter) {
            self.block(start..leaves.end.min(start + quarter), &kept);
        }
    }

    fn leaf(&mut self, sites: Range<usize>, events: &[(f64, &Candidate)]) {
        let mut buffers = [[0.0; LEAF]; 5];
        let [repi, rhypo, rx, own, mean] = buffers.each_mut().map(|buffer| &mut buffer[..sites.len()]);
        let offsets_km = self.ordered.offsets_km.each_ref().map(|column| &column[sites.clone()]);
        let (site_params, mut floor) = (self.ordered.site_params.columns(sites.clone()), f64::NEG_INFINITY);
        for (ceiling, event) in events {
            if *ceiling < floor {
                break;
            }
            dispatch(Measuring {
                offsets_km,
                event_km: event.offset_km,
                depth_km: event.depth_km,
                out: [repi, rhypo, rx],
            });
            let inputs = GmmColumns { rrup: rhypo, rjb: repi, rx, repi, rhypo, ..site_params };
            mean.fill(0.0);
            for (weight, kernel) in &event.kernels {
                kernel.evaluate(&inputs, GroundMotion { mean: own, ..GroundMotion::default() });
                mean.iter_mut().zip(&*own).for_each(|(sum, own)| *sum += own * *weight as f32);
            }
            let Best { mean: best, event: winner, repi: distance, spoiled } = &mut self.best;
            if *ceiling == f64::INFINITY && mean.iter().fold(false, |any, mean| any | mean.is_nan()) {
                for ((spoiled, mean), km) in spoiled[sites.clone()].iter_mut().zip(&*mean).zip(&*repi) {
                    *spoiled |= mean.is_nan() && f64::from(*km) <= self.sources.reach_km;
                }
            }
            let best = [best, winner, distance].map(|column| &mut column[sites.clone()]);
            floor =
                dispatch(Comparing { mean, repi, index: event.index as f64, reach_km: self.sources.reach_km, best });
        }
    }
}
