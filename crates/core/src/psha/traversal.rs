//! One site's pass over the ruptures: distances go in by batches, and predictions come out to a sink.

use super::exceedance::{Terms, Truncation};
use super::neighbours::{Neighbours, PADDING};
use super::refinement::Detail;
use super::region::{Kernels, RegionModels};
use super::site::{Site, Soil};
use crate::geo::Vector;
use crate::gmm::GroundMotion;
use crate::params::{GmmColumns, OF_GROUND};
use crate::simd::{Real, Vectorised, dispatch};

/// The most ruptures in a batch.
pub const BATCH: usize = 512;
/// Ruptures of one source and magnitude, as one model sees them for one measure.
pub struct Batch<'a> {
    pub source: usize,
    pub imt: usize,
    /// The model's place among its region's.
    pub branch: usize,
    pub mag: f64,
    pub rrup: &'a [f32],
    /// Km east and north from the site to each one's nearest point. Only for a sink that wants places.
    pub closest: &'a [[f32; BATCH]; 2],
    /// Their rates include the model's weight.
    pub terms: Terms<'a>,
    /// How many come before the padding.
    pub count: usize,
}

pub trait Sink {
    fn take(&mut self, batch: &Batch);

    /// Whether it reads [`Batch::closest`]. Every kind of source must then fill [`Scratch::closest`] before it predicts.
    fn wants_places(&self) -> bool {
        false
    }

    /// Whether every term must be a rupture. A source that is no sum of its ruptures then gives only their mean rates.
    fn tells_ruptures_apart(&self) -> bool {
        false
    }
}

/// Columns that are used again for every batch.
pub struct Scratch {
    pub rates: [f32; BATCH],
    /// Rrup, Rjb, Rx, Ry0, Repi and Rhypo.
    pub distances: [[f32; BATCH]; 6],
    /// Sums of both, for ruptures that are predicted as one.
    pub pooled: [[f32; BATCH]; 7],
    /// Where the ruptures of a set lie, and their shares of its rate: of any length.
    pub positions: [Vec<f32>; 4],
    pub shares: Vec<f32>,
    /// As a batch's, on the site's flat map.
    pub closest: [[f32; BATCH]; 2],
    /// The sine and cosine of each position's strike, where places are wanted.
    pub strikes: Vec<[f32; 2]>,
    /// For each piece of a fault and its shadow, where each lane's site is nearest to it.
    pub nearest: Vec<[[f32; PADDING]; 2]>,
    site_params: [[f32; BATCH]; OF_GROUND],
    /// Whether those differ from lane to lane.
    is_mixed: bool,
    out: [[f32; BATCH]; 3],
}

impl Scratch {
    pub fn new() -> Box<Self> {
        let column = [1.0; BATCH];
        let (positions, shares, strikes, nearest) = Default::default();
        Box::new(Self {
            rates: column,
            distances: [column; 6],
            pooled: [column; 7],
            positions,
            shares,
            closest: [column; 2],
            strikes,
            nearest,
            site_params: [column; OF_GROUND],
            is_mixed: false,
            out: [column; 3],
        })
    }

    pub fn set_site_params(&mut self, site_params: &Soil) {
        let is_mixed = std::mem::take(&mut self.is_mixed);
        let columns = self.site_params.iter_mut().zip(site_params);
        columns.filter(|(column, own)| is_mixed || column[0] != **own).for_each(|(column, own)| column.fill(*own));
    }

    pub fn set_neighbours(&mut self, Neighbours { sites, lanes, .. }: &Neighbours) {
        if sites.iter().all(|site| site.has_soil_of(&sites[0])) {
            return self.set_site_params(&sites[0].site_params);
        }
        self.is_mixed = true;
        for (param, column) in self.site_params.iter_mut().enumerate() {
            (0..*lanes).for_each(|lane| column[lane] = sites[lane.min(sites.len() - 1)].site_params[param]);
            (*lanes..BATCH).step_by(*lanes).for_each(|at| column.copy_within(..*lanes, at));
        }
    }

    /// Starts a new set of ruptures.
    pub fn clear(&mut self) {
        self.positions.iter_mut().for_each(Vec::clear);
        self.shares.clear();
        self.strikes.clear();
    }

    /// Repeats the last position with no share, and gives the count before that.
    pub fn pad(&mut self) -> usize {
        let count = self.shares.len();
        for column in &mut self.positions {
            if let Some(&last) = column.last() {
                column.resize(count.next_multiple_of(PADDING), last);
            }
        }
        self.shares.resize(count.next_multiple_of(PADDING), 0.0);
        count
    }
}

pub struct SiteTraversal<'a> {
    pub site: &'a Site,
    /// Those whose centre the site is. Each rupture then comes once for each of their lanes. Only faults take them.
    pub neighbours: Option<&'a Neighbours<'a>>,
    pub detail: Detail<'a>,
    pub region: &'a RegionModels,
    pub truncation: &'a Truncation,
    pub source: usize,
    pub scratch: &'a mut Scratch,
    pub sink: &'a mut dyn Sink,
}

impl SiteTraversal<'_> {
    /// Says where the next batches' ruptures all come nearest to the site. It is asked only if the sink wants places.
    pub fn locate_all(&mut self, nearest: impl FnOnce(&Site) -> Vector) {
        if self.sink.wants_places() {
            let (east, north) = self.site.locate(&nearest(self.site).normalize());
            self.scratch.closest = [[east as f32; BATCH], [north as f32; BATCH]];
        }
    }

    /// Predicts for the first `count` ruptures of the scratch columns. The padding after them must have no rate.
    pub fn predict(&mut self, kernels: &Kernels, count: usize) {
        if count == 0 {
            return;
        }
        let padded = count.next_multiple_of(PADDING);
        let Scratch { rates, distances, closest, site_params, out: [means, sigmas, weighted], .. } = &mut *self.scratch;
        if let Some(least) = self.region.min_distance_km {
            distances.iter_mut().flat_map(|column| &mut column[..padded]).for_each(|km| *km = km.max(least));
        }
        let distances = distances.each_ref().map(|column| &column[..padded]);
        let sites = GmmColumns::of(distances, site_params.each_ref().map(|column| &column[..padded]));
        let (means, sigmas, weighted) = (&mut means[..padded], &mut sigmas[..padded], &mut weighted[..padded]);
        for (imt, branches) in kernels.by_imt().enumerate() {
            for (at, (kernel, branch)) in branches.iter().zip(&self.region.logic_tree.branches).enumerate() {
                let weight = branch.weights[imt];
                if weight == 0.0 {
                    continue;
                }
                kernel.evaluate(&sites, GroundMotion { mean: means, sigma: sigmas, tau: &mut [], phi: &mut [] });
                dispatch(Weighing { rates, weight, weighted, sigmas, truncation: self.truncation });
                let terms = Terms { rates: weighted, means, inv_sigma: sigmas };
                self.sink.take(&Batch {
                    source: self.source,
                    imt,
                    branch: at,
                    mag: kernels.rupture_params.mag,
                    rrup: sites.rrup,
                    closest,
                    terms,
                    count,
                });
            }
        }
    }
}

/// Turns sigmas into their inverses, and rates into this model's part of them.
struct Weighing<'a> {
    rates: &'a [f32],
    weight: f64,
    weighted: &'a mut [f32],
    sigmas: &'a mut [f32],
    truncation: &'a Truncation,
}

impl Vectorised for Weighing<'_> {
    type Output = ();

    #[inline(always)]
    fn run<T: Real>(self, zero: T) {
        for at in (0..self.weighted.len()).step_by(T::LANES) {
            (zero.load(self.rates, at) * self.weight).store(self.weighted, at);
            self.truncation.inv_sigma(zero.load(self.sigmas, at)).store(self.sigmas, at);
        }
    }
}
