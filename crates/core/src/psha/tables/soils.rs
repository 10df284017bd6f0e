//! The soils for which tables are made. A site on another reads those on either side of its own.

use crate::gmm::{GmmBranch, GroundMotion, Kernel};
use crate::params::{GmmColumns, RuptureParams, SiteParams};
use crate::plausible::VS30;
use crate::psha::region::{Kernels, RegionModels};
use crate::psha::site::{Site, Soil};

/// In ln Vs30.
const WIDEST_GAP: f32 = 0.16;
const NARROWEST_GAP: f32 = 0.002;
/// How far the models may be, on average, from the line between two soils, at two sigmas from their medians.
const TOLERANCE: f32 = 0.002;
/// A site's Vs30 may round to either side of a step, so soils stand this many m/s off it too.
const BESIDE_STEP: f32 = 0.01;

/// What a map's sites stand on.
pub struct Soils<'a> {
    /// The Vs30 of them all, or the few that they have. Empty where it varies.
    pub usual: Vec<f32>,
    /// From any Vs30, the rest of the soil.
    pub params: &'a dyn Fn(Vec<f32>) -> SiteParams,
}

#[derive(Default)]
pub struct SoilNodes {
    /// By rising Vs30.
    pub soils: Vec<Soil>,
    /// How many of them a map is likely to use.
    pub usual_count: usize,
}

impl SoilNodes {
    pub fn new(Soils { usual, params }: Soils, regions: &[&RegionModels]) -> Self {
        let mut all = [vs30s(params, regions), usual.clone()].concat();
        all.sort_by(f32::total_cmp);
        all.dedup();
        let is_common = |vs30: &&f32| (150.0..=1000.0).contains(*vs30);
        let usual_count = if usual.is_empty() { all.iter().filter(is_common).count() } else { usual.len() };
        let params = params(all);
        Self { soils: (0..params.vs30.len()).map(|at| Site::soil(&params, at)).collect(), usual_count }
    }

    /// The soil at or below this one, and the share of the way to the next. None if it has another basin, say.
    pub fn around(&self, soil: &Soil) -> Option<(usize, f32)> {
        let below = self.soils.partition_point(|own| own[0] <= soil[0]).checked_sub(1)?;
        let (low, is_own) = (&self.soils[below], self.soils[below][0] == soil[0]);
        let high = if is_own { low } else { self.soils.get(below + 1)? };
        let is_between = |at: usize| (soil[at] - low[at]) * (soil[at] - high[at]) <= 1e-8 * soil[at].powi(2);
        let share = if is_own { 0.0 } else { (soil[0] / low[0]).ln() / (high[0] / low[0]).ln() };
        (2..soil.len()).all(is_between).then_some((below, share))
    }
}

/// The models' steps and kinks, and as many between them as it takes.
fn vs30s(params: &dyn Fn(Vec<f32>) -> SiteParams, regions: &[&RegionModels]) -> Vec<f32> {
    let (least, most) = (VS30.least() as f32, VS30.most() as f32);
    let steps = regions.iter().flat_map(|region| region.logic_tree.vs30_steps());
    let steps = steps.flat_map(|step| [-BESIDE_STEP, 0.0, BESIDE_STEP].map(|off| step as f32 + off));
    let kinks = regions.iter().flat_map(|region| region.logic_tree.vs30_kinks()).map(|kink| kink as f32);
    let mut fixed: Vec<f32> =
        steps.chain(kinks).filter(|own| (least..most).contains(own)).chain([least, most]).collect();
    fixed.sort_by(f32::total_cmp);
    fixed.dedup();
    let probes: Vec<Probe> = regions.iter().flat_map(|region| Probe::all(region)).collect();
    let (mut all, mut gaps) = (fixed.clone(), fixed.windows(2).map(|pair| (pair[0], pair[1])).collect::<Vec<_>>());
    while let Some((low, high)) = gaps.pop() {
        let (width, at) = ((high / low).ln(), |share: f32| low * (high / low).powf(share));
        let is_straight = || {
            let soils = params([0.0, 0.25, 0.5, 0.75, 1.0].map(at).into());
            probes.iter().all(|probe| probe.bend(&soils) < TOLERANCE)
        };
        if width > WIDEST_GAP || width > NARROWEST_GAP && !is_straight() {
            let parts = (width / WIDEST_GAP).ceil().max(2.0);
            let middle = at((parts / 2.0).floor() / parts);
            all.push(middle);
            gaps.extend([(low, middle), (middle, high)]);
        }
    }
    all
}

/// One earthquake at one distance, by which a formula's kinks, and a basin's, are found.
struct Probe<'a> {
    region: &'a RegionModels,
    kernels: Kernels,
    km: f32,
}

impl<'a> Probe<'a> {
    fn all(region: &'a RegionModels) -> [Self; 2] {
        [(7.0, 12.0), (6.0, 60.0)].map(|(mag, km)| Self {
            region,
            kernels: Kernels::new(region, RuptureParams::point(mag, 0.0, 10.0)),
            km,
        })
    }

    /// How far the three inner soils of five lie off the line between the outer two, for the worst measure.
    fn bend(&self, soils: &SiteParams) -> f32 {
        let km = &[self.km; 5][..];
        let sites = GmmColumns { rrup: km, rjb: km, repi: km, rhypo: km, ..soils.columns(0..5) };
        let of_measure = |kernels: &[Box<dyn Kernel>]| {
            let of_model = |kernel: &dyn Kernel, branch: &GmmBranch| {
                let (mut mean, mut sigma) = ([0.0; 5], [0.0; 5]);
                kernel
                    .evaluate(&sites, GroundMotion { mean: &mut mean, sigma: &mut sigma, tau: &mut [], phi: &mut [] });
                let off = |own: [f32; 5], at: usize| (own[at] - own[0] - (own[4] - own[0]) * at as f32 / 4.0).abs();
                (1..4).map(|at| off(mean, at) + 2.0 * off(sigma, at)).fold(0.0, f32::max) * branch.weight() as f32
            };
            kernels
                .iter()
                .zip(&self.region.logic_tree.branches)
                .map(|(kernel, branch)| of_model(&**kernel, branch))
                .sum()
        };
        self.kernels.by_imt().map(of_measure).fold(0.0, f32::max)
    }
}
