//! How strongly a set of ruptures shakes at each of some distances, and so how much a part of it can matter.

use std::sync::OnceLock;

use super::refinement::{Detail, ErrorEstimator, Goal, MARGIN, RUNGS, RUNGS_KM, SLACK, Steepening, of_steps};
use super::region::{Kernels, RegionModels};
use super::settings::LEAST_MERGED_SIGMAS;
use super::site::{Site, Soil, VS30S, soil_class};
use super::traversal::SiteTraversal;
use crate::gmm::{GroundMotion, Kernel};
use crate::params::{GmmColumns, RuptureParams, SiteParams};
use crate::simd::{Real, Vectorised, dispatch};

/// Models are weighed where rates are decided: so many sigmas up, where a rate grows so fast with the ln of the
/// shaking.
const SIGMAS: f32 = 2.0;
const GROWTH: f32 = 4.0;
/// For each measure, a median and one over its sigma at each rung.
type Envelope = Vec<([f32; RUNGS], [f32; RUNGS])>;

/// A kind of earthquake's envelopes, each made when a site with that soil first needs it.
#[derive(Default)]
pub struct Envelopes(OnceLock<Box<[OnceLock<Envelope>; VS30S.len()]>>);

impl Envelopes {
    /// `rate` is the events a year of the whole set, whose clusters are then given as shares of it. None of its
    /// ruptures is nearer than a point at the depth `top_km` under its nearest edge.
    pub fn estimator<'a, 'k>(
        &self,
        traversal: &SiteTraversal<'a>,
        rate: f64,
        top_km: f64,
        kernels: impl FnOnce() -> &'k Kernels,
    ) -> ErrorEstimator<'a> {
        let (site, sigmas, region) = (traversal.site, traversal.truncation.sigmas, traversal.region);
        match traversal.detail {
            Detail::All => ErrorEstimator::All,
            Detail::Rough => ErrorEstimator::Rough,
            Detail::For(goals, budget) if sigmas < LEAST_MERGED_SIGMAS => {
                let (kernels, mut beyond) = (kernels(), 0);
                for (imt, kernel) in
                    kernels.by_imt().enumerate().flat_map(|(imt, own)| own.iter().map(move |own| (imt, own)))
                {
                    let [mean, sigma] = at_rungs(&**kernel, &kernels.rupture_params, top_km, site.site_params);
                    let least =
                        goals.iter().filter(|goal| goal.imt == imt).map(|goal| goal.level).fold(f64::MAX, f64::min);
                    let is_weak = |rung: &usize| {
                        f64::from(mean[*rung]) + sigmas * f64::from(sigma[*rung]) < least - SLACK - MARGIN
                    };
                    beyond = beyond.max((0..RUNGS).rfind(|rung| !is_weak(rung)).map_or(0, |rung| rung + 1));
                }
                let slope = goals.iter().map(|goal| goal.slope).fold(f64::MAX, f64::min);
                ErrorEstimator::Counted {
                    within_km: RUNGS_KM.get(beyond).copied().unwrap_or(f32::MAX),
                    largest: (2.0 * budget.limit()).powi(2) * (slope / rate) as f32,
                }
            }
            Detail::For(goals, budget) => {
                let (mut bounds, kernels) = ([0.0; RUNGS], std::cell::LazyCell::new(kernels));
                let mut raise = |class: usize, goals: &[Goal]| {
                    let envelope = self.0.get_or_init(Box::default)[class]
                        .get_or_init(|| envelope(*kernels, region, top_km, VS30S[class]));
                    dispatch(Bounding { envelope, goals, rate, bounds: &mut bounds });
                };
                match traversal.neighbours {
                    Some(all) => all.goals.iter().for_each(|(class, goals)| raise(*class, goals)),
                    None => raise(soil_class(site), goals),
                }
                ErrorEstimator::Bounds(
                    [bounds, dispatch(Steepening(&bounds)), of_steps(&bounds, region.distance_steps_km())],
                    budget,
                )
            }
        }
    }
}

/// Means and sigmas on the hanging wall, where shaking is strongest.
fn at_rungs(kernel: &dyn Kernel, rupture: &RuptureParams, top_km: f64, soil: Soil) -> [[f32; RUNGS]; 2] {
    let RuptureParams { dip, width_km, hypo_depth_km, .. } = *rupture;
    let rrup = &RUNGS_KM.map(|km| km.hypot(top_km as f32));
    let rhypo = &RUNGS_KM.map(|km| km.hypot(hypo_depth_km as f32));
    let rx = &RUNGS_KM.map(|km| km + (width_km * dip.to_radians().cos()) as f32);
    let ground = soil.map(|value| [value; RUNGS]);
    let (rjb, repi, [mut mean, mut sigma]) = (&RUNGS_KM[..], &RUNGS_KM[..], [[0.0; RUNGS]; 2]);
    let sites = GmmColumns::of([rrup, rjb, rx, &[], repi, rhypo], ground.each_ref().map(|column| &column[..]));
    kernel.evaluate(&sites, GroundMotion { mean: &mut mean, sigma: &mut sigma, tau: &mut [], phi: &mut [] });
    [mean, sigma]
}

/// One model that exceeds about as often as the region's together.
fn envelope(kernels: &Kernels, region: &RegionModels, top_km: f64, vs30: f32) -> Envelope {
    let soil = Site::soil(&SiteParams::from_vs30(vec![vs30]), 0);
    let together = |(imt, branches): (usize, &[Box<dyn Kernel>])| {
        let (mut rates, mut sigmas) = ([0f64; RUNGS], [0f32; RUNGS]);
        for (kernel, branch) in branches.iter().zip(&region.logic_tree.branches) {
            let [mean, sigma] = at_rungs(&**kernel, &kernels.rupture_params, top_km, soil);
            for rung in 0..RUNGS {
                rates[rung] += branch.weights[imt] * f64::from(GROWTH * (mean[rung] + SIGMAS * sigma[rung])).exp();
                sigmas[rung] += branch.weights[imt] as f32 * sigma[rung].max(0.3);
            }
        }
        let mut means: [f32; RUNGS] =
            std::array::from_fn(|rung| rates[rung].ln() as f32 / GROWTH - SIGMAS * sigmas[rung]);
        // Shaking need not fall steadily with distance, so each rung answers for all beyond it.
        (1..RUNGS).rev().for_each(|rung| means[rung - 1] = means[rung - 1].max(means[rung]));
        (means, sigmas.map(f32::recip))
    };
    kernels.by_imt().enumerate().map(together).collect()
}

struct Bounding<'a> {
    envelope: &'a Envelope,
    goals: &'a [Goal],
    rate: f64,
    bounds: &'a mut [f32; RUNGS],
}

impl Vectorised for Bounding<'_> {
    type Output = ();

    #[inline(always)]
    fn run<T: Real>(self, zero: T) {
        for at in (0..RUNGS).step_by(T::LANES) {
            let mut contribution_bound = zero.load(self.bounds, at);
            for goal in self.goals {
                let (means, inv_sigma) = &self.envelope[goal.imt];
                let epsilon = (-zero.load(means, at) + goal.level) * zero.load(inv_sigma, at);
                // Not truncated, so that a site which shakes more than the envelope is still served.
                contribution_bound = contribution_bound.max(epsilon.min(8.0).normal_tail() * (self.rate / goal.slope));
            }
            contribution_bound.store(self.bounds, at);
        }
    }
}
