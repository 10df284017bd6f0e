//! Lists of ruptures, and groups of sources that exclude each other or come in clusters.
//!
//! Sinks add up rates. To the first order, these sources' curves are such sums too, of each rupture's mean annual
//! number. Where that is not enough, the exact curve is worked out for each model at many levels, and the sink also gets
//! what the sum lacks, as narrow [`steps`].

mod members;
mod odds;
mod steps;
mod tally;

pub use members::Poissonian;
use members::{Member, Ruptures, Scaling};
use steps::Steps;
use tally::{Met, Tally};

use super::listed::ListedRuptures;
use super::region::{Nearness, RegionModels};
use super::settings::{LEAST_MERGED_SIGMAS, Magnitudes, Settings};
use super::site::Site;
use super::traversal::SiteTraversal;
use crate::error::Result;
use crate::source::{Dependence, ListedRupture, Mfd, Occurrence, SeismicSource, SourceGeometry, Timing};

/// A curve that is within this share of its first order is taken as that.
const LINEAR: f64 = 0.001;
/// Where the first order can be so many times the curve, too much would cancel, and the steps make the whole curve.
const SATURATED: f64 = 4.0;

/// Makes ordinary sources ready.
pub type Gather<'a> = &'a dyn Fn(&[SeismicSource]) -> Result<Vec<Box<dyn Poissonian>>>;

pub struct JointRuptures {
    /// Those of a list that a rate describes well enough.
    plain: Option<ListedRuptures>,
    members: Vec<Member>,
    dependence: Dependence,
    /// Of the paths of the logic tree that have the source.
    weight: f64,
    form: Form,
    steps: Steps,
    /// The greatest, which the steps go under.
    mag: f64,
}

/// What a sink gets of the members.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Sum,
    SumAndSteps,
    Steps,
}

impl JointRuptures {
    /// Of a list or a group. The whole model lists `among` ruptures.
    pub fn new(
        source: &SeismicSource,
        among: usize,
        region: &RegionModels,
        settings: &Settings,
        gather: Gather,
    ) -> Result<Self> {
        let (mut plain, mut members) = (None, Vec::new());
        let (dependence, scaling) = match &source.shape {
            SourceGeometry::Listed(list) => {
                let scaling = Scaling::new(&list.mfd(), &source.mfd)?;
                let part = |is_plain: bool| {
                    let is_own =
                        |own: &ListedRupture| (!list.is_exclusive && is_poissonian(&own.occurrence)) == is_plain;
                    let factor = |own: &ListedRupture| if is_own(own) { scaling.at(own.mag) } else { 0.0 };
                    ListedRuptures::new(list, &|own| factor(own) * own.occurrence.mean() / list.years, among, region)
                };
                plain = part(true)?;
                members.extend(part(false)?.map(|own| Member {
                    weight: 1.0,
                    factor: 1.0,
                    ruptures: Ruptures::Listed(own),
                }));
                (Dependence { is_exclusive: false, probability: 1.0, timing: Timing::Span(list.years) }, scaling)
            }
            SourceGeometry::Group(group) => {
                let scaling = Scaling::new(&group.mfd(), &source.mfd)?;
                for (weight, parts) in &group.members {
                    let factor = group.dependence.factor(*weight);
                    let scaled = |mag: f64, rate: f64| rate * factor * scaling.at(mag);
                    let ruptures = match parts.as_slice() {
                        [(SourceGeometry::Listed(list), _)] => {
                            let rate_of = |own: &ListedRupture| scaled(own.mag, own.occurrence.mean() / list.years);
                            ListedRuptures::new(list, &rate_of, among, region)?.map(Ruptures::Listed)
                        }
                        _ => {
                            let own = |(shape, mfd): &(SourceGeometry, Mfd)| {
                                let mfd = Mfd::gathered(mfd.0.iter().map(|&(mag, rate)| (mag, scaled(mag, rate))));
                                SeismicSource { shape: shape.clone(), mfd, ..source.clone() }
                            };
                            let sources: Vec<SeismicSource> = parts.iter().map(own).collect();
                            let rate: f64 = sources.iter().map(|own| own.mfd.rate()).sum();
                            if rate > 0.0 { Some(Ruptures::Poissonian(gather(&sources)?, rate)) } else { None }
                        }
                    };
                    members.extend(ruptures.map(|ruptures| Member { weight: *weight, factor, ruptures }));
                }
                (group.dependence, scaling)
            }
            _ => unreachable!("only lists and groups are joint"),
        };
        let weight = if members.is_empty() { 1.0 } else { scaling.weight()? };
        members.iter_mut().for_each(|member| member.factor *= weight);
        let (steps, mag) = (Steps::new(settings.truncation), source.mfd.span().1);
        let mut joint = Self { plain, members, dependence, weight, form: Form::Sum, steps, mag };
        let ratios = [0.5, 1.0].map(|poe| joint.first_order_over_exact(poe));
        if ratios.iter().any(|ratio| (ratio - 1.0).abs() > LINEAR) {
            // Without scatter a step that takes away would have to lie just where its rupture does.
            let is_staircase = settings.truncation.sigmas < LEAST_MERGED_SIGMAS
                || region.logic_tree.branches.iter().any(|branch| branch.lacks_scatter());
            joint.form = if ratios[1] > SATURATED || is_staircase { Form::Steps } else { Form::SumAndSteps };
        }
        Ok(joint)
    }

    /// If every rupture that happens exceeds with this probability.
    fn first_order_over_exact(&self, poe: f64) -> f64 {
        let mut first_order = 0.0;
        let ln_spared = |member: &Member| match &member.ruptures {
            Ruptures::Listed(own) => {
                let each = || own.indices().map(|index| &own.list.ruptures[index as usize].occurrence);
                first_order += each().map(Occurrence::mean).sum::<f64>() * poe * member.factor / own.list.years;
                (member.weight, odds::ln_spared(each().map(|occurrence| (occurrence, poe)), own.list.is_exclusive))
            }
            Ruptures::Poissonian(_, rate) => {
                first_order += rate * poe;
                (member.weight, -rate * poe * self.dependence.years() / member.factor)
            }
        };
        let exact = self.weight * odds::rate(&self.dependence, self.members.iter().map(ln_spared));
        if exact > 0.0 { first_order / exact } else { 1.0 }
    }

    pub fn rupture_count(&self) -> u64 {
        let count = |member: &Member| match &member.ruptures {
            Ruptures::Listed(own) => own.rupture_count(),
            Ruptures::Poissonian(own, _) => own.iter().map(|own| own.rupture_count()).sum(),
        };
        self.plain.iter().map(ListedRuptures::rupture_count).chain(self.members.iter().map(count)).sum()
    }

    /// None if all are further than `reach_km`, which includes `radius_km`.
    pub fn nearness_to(&self, site: &Site, radius_km: f32, reach_km: f32, region: &RegionModels) -> Option<Nearness> {
        let mut each: Vec<_> = self.plain.iter().map(|own| own.nearness_to(site, reach_km, region)).collect();
        for member in &self.members {
            match &member.ruptures {
                Ruptures::Listed(own) => each.push(own.nearness_to(site, reach_km, region)),
                Ruptures::Poissonian(own, _) => each.extend(own.iter().map(|own| own.nearness_to(site, radius_km))),
            }
        }
        each.into_iter().flatten().reduce(|a, b| Nearness { km: a.km.min(b.km), blur_km: a.blur_km.min(b.blur_km) })
    }

    pub fn traverse(&self, magnitudes: Magnitudes, traversal: &mut SiteTraversal) {
        self.plain.iter().for_each(|own| own.traverse(traversal, &mut |_| {}));
        let visit = |member: &Member, traversal: &mut SiteTraversal, met: &mut dyn FnMut(u32)| match &member.ruptures {
            Ruptures::Listed(own) => own.traverse(traversal, met),
            Ruptures::Poissonian(own, _) => own.iter().for_each(|own| own.traverse(magnitudes, traversal)),
        };
        if self.form == Form::Sum || traversal.sink.tells_ruptures_apart() || traversal.sink.wants_places() {
            return self.members.iter().for_each(|member| visit(member, traversal, &mut |_| {}));
        }
        let mut all = Vec::new();
        for member in &self.members {
            let outer = (self.form == Form::SumAndSteps).then_some(&mut *traversal.sink);
            let (mut tally, mut order) = (Tally::new(outer, traversal.region), Vec::new());
            let mut inner = SiteTraversal { sink: &mut tally, scratch: &mut *traversal.scratch, ..*traversal };
            visit(member, &mut inner, &mut |index| order.push(index));
            all.extend(Met::new(member, order, tally));
        }
        for (branch, own) in traversal.region.logic_tree.branches.iter().enumerate() {
            for (imt, weight) in own.weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0) {
                self.add_steps(&all, (imt, branch), *weight, traversal);
            }
        }
    }

    /// For one measure and model, which has this weight.
    fn add_steps(&self, all: &[Met], of: (usize, usize), weight: f64, traversal: &mut SiteTraversal) {
        let Some(levels) = self.steps.levels(all.iter().map(|met| met.terms(of))) else { return };
        let (truncation, years, mut room) = (traversal.truncation, self.dependence.years(), Vec::new());
        let at = |level: f64| {
            let mut first_order = 0.0;
            let ln_spared = |met: &Met| {
                let (sum, ln_spared) = met.at(of, level, truncation, years / weight, &mut room);
                first_order += sum;
                (met.member.weight, ln_spared)
            };
            let exact = weight * self.weight * odds::rate(&self.dependence, all.iter().map(ln_spared));
            // Times zero, so that a model's NaN still reaches the curve.
            (exact - first_order * if self.form == Form::Steps { 0.0 } else { 1.0 }, exact)
        };
        let (curve, whole): (Vec<f64>, Vec<f64>) = levels.each().map(at).unzip();
        tally::hand_over(self.steps.of(&levels, &curve, &whole), of, self.mag, traversal);
    }
}

fn is_poissonian(occurrence: &Occurrence) -> bool {
    let is_linear = |poe: f64| (-(-occurrence.chance(poe)).ln_1p() / (occurrence.mean() * poe) - 1.0).abs() <= LINEAR;
    matches!(occurrence, Occurrence::Poisson(_)) || is_linear(0.5) && is_linear(1.0)
}
