//! `[hazard]`: maps at return periods, and what lies behind them.

mod at_locations;
mod charts;
mod check;
mod describe;
mod design;
mod disaggregation;
mod lattice;
mod location;
mod openquake;
mod paths;
mod regions;
mod sources;

use std::sync::Arc;

use isoseis_core::ErrorKind;
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::psha::{
    HazardEngine, LevelSolver, MOST_STRICT, RegionModels, Rings, Settings, Site, Soils,
};
use isoseis_core::internal::source::SeismicSource;
pub use sources::read_all;

use super::ranges;
use crate::grid::{Column, Sites};
use crate::job::hazard::{Explanation, HazardSpec, Reporting};
use crate::loops::par_map;
use crate::messages::{Error, Result, Tally, Text, text};
use crate::results::{Kind, Layer, StepResults, Variant};
use crate::site_model::SiteModel;
use crate::steps::setup::Setup;
use crate::steps::step::{Outcome, Step};

/// More names than this make no legend.
const MOST_NAMED_SOURCES: usize = 40;
/// In the outputs, magnitudes and ln distances are scaled by this, since they may be less exact than levels.
const LOOSENESS: f64 = 0.2;

struct Hazard {
    engine: HazardEngine,
    rings: Rings,
    regions: Vec<Arc<RegionModels>>,
    imts: Vec<Imt>,
    return_periods: Vec<f64>,
    /// Of the curves, for each measure.
    levels: Vec<Vec<f64>>,
    maps: Vec<Explanation>,
    curves_by_model: bool,
    reporting: Reporting,
    /// Whether its source model has branches.
    has_source_branches: bool,
    site_model: Arc<SiteModel>,
    sources: Vec<SeismicSource>,
    design: Option<design::Design>,
}

pub fn build(spec: &HazardSpec, setup: &mut Setup) -> Result<Box<dyn Step>> {
    let (job, imts) = (setup.job, setup.job.imts()?);
    let reach = describe::reach(spec, setup)?;
    // Buildings may stand off the map. Its sketch leaves gaps, and nodes lie a little past its edge.
    let sites = reach.as_ref().filter(|_| job.damage.is_none()).map(|own| (own.circle.0, 1.05 * own.circle.1 + 10.0));
    let mut sources = read_all(spec, job, reach, setup.warnings)?.sources;
    let mut regions = regions::of(spec, &sources, &imts, setup)?;
    let grid = setup.grid_around(&sources.iter().flat_map(SeismicSource::extent).collect::<Vec<_>>(), 50.0)?;
    describe::keep_within_reach(&mut sources, &regions, &grid, setup)
        .map_err(|error| spec.section.blame("sources", error))?;
    let (statistics, all_regions) = (paths::wanted(&spec.reporting), regions.clone());
    let has_source_branches = sources.iter().any(|source| source.variants.is_some());
    if statistics.is_none() {
        // Points on different paths can then be summed together.
        sources.iter_mut().for_each(|source| source.variants = None);
    }
    regions.retain(|region| sources.iter().any(|source| source.region == region.logic_tree.name));
    describe::warn_of_ranges(&sources, &regions, setup.warnings);
    let mut engine = HazardEngine::new(&sources, &regions, &imts, Settings { sites, ..spec.settings })
        .map_err(|error| spec.section.blame("sources", refusal(error)))?;
    statistics.into_iter().for_each(|statistics| engine.follow_paths(&all_regions, statistics));
    if spec.curves_by_model && job.locations.is_none() {
        let error = Error::input("curves are given at locations, and the job has none").remedy("add [locations]");
        return Err(spec.section.blame("curves_by_model", error));
    }
    let site_model = setup.site_model()?;
    let mut rings = Rings::default();
    if site_model.follows_vs30() && spec.maps.is_empty() {
        let params = &|vs30| site_model.site_params(&Sites::at(Vec::new()), vs30);
        let soils = Soils { usual: site_model.uniform().unwrap_or_default(), params };
        let terms = engine.expect(grid.columns.saturating_mul(grid.rows), soils, &sources);
        rings = Rings::new(&engine, &terms);
    }
    let mut hazard = Hazard {
        levels: imts.iter().map(|&imt| spec.levels(imt)).collect(),
        return_periods: spec.return_periods.clone(),
        maps: spec.maps.clone(),
        curves_by_model: spec.curves_by_model,
        reporting: spec.reporting.clone(),
        has_source_branches,
        site_model,
        rings,
        engine,
        regions,
        imts,
        sources,
        design: None,
    };
    if let Some(spec) = &job.amplification {
        hazard.design = design::Design::new(spec, &hazard, setup.warnings)?;
    }
    paths::review(&hazard, setup.warnings);
    Ok(Box::new(hazard))
}

fn refusal(error: isoseis_core::Error) -> Error {
    match error.kind() {
        ErrorKind::TooLarge => Error::from(error)
            .remedy("use a larger `magnitude_step`, fewer depths or mechanisms, or only the sources near the map"),
        _ => error.into(),
    }
}

fn variant(years: f64) -> Variant {
    let years = years.round();
    let percent = crate::messages::significant(-100.0 * (-50.0 / years).exp_m1(), 2);
    Variant {
        suffix: format!("_{years}y"),
        words: text!("{years}-year return period", "periode ulang {years} tahun"),
        chance: (years >= 25.0).then(|| text!("{percent} % in 50 years", "{percent} % dalam 50 tahun")),
    }
}

impl Hazard {
    /// Each measure with each return period, in the order of the solver's levels.
    fn targets(&self) -> impl Iterator<Item = (Imt, f64)> + '_ {
        self.imts.iter().flat_map(|&imt| self.return_periods.iter().map(move |&years| (imt, years)))
    }

    /// The outputs at so many sites. `site` is None for one that is not on the Earth.
    /// `hints` are the levels that each is expected to have, or none at all.
    fn solve_all(
        &self,
        count: usize,
        site: impl Fn(usize) -> Option<Site> + Sync,
        hints: Vec<Vec<f64>>,
    ) -> Vec<Vec<f32>> {
        let nowhere = || vec![f32::NAN; self.targets().count() * (1 + self.maps.len())];
        if self.maps.is_empty() {
            let sites: Vec<Option<Site>> = (0..count).map(site).collect();
            let own: Vec<Site> = sites.iter().flatten().cloned().collect();
            let hints: Vec<_> = hints.into_iter().zip(&sites).filter(|own| own.1.is_some()).map(|own| own.0).collect();
            let mut levels = self.engine.map(&own, &hints, &self.return_periods).into_iter();
            let outputs = |site: &Option<Site>| {
                Some(site.as_ref().and_then(|_| levels.next())?.iter().map(|own| *own as f32).collect())
            };
            return sites.iter().map(outputs).map(|own| own.unwrap_or_else(nowhere)).collect();
        }
        self.engine.at_each_site(count, &self.return_periods, |solver, index| {
            site(index).map_or_else(nowhere, |site| self.outputs(solver, &site))
        })
    }

    /// One number for each layer, in a form that varies smoothly from site to site.
    fn outputs(&self, solver: &mut LevelSolver, site: &Site) -> Vec<f32> {
        let levels = solver.levels(site);
        let parts = if self.maps.is_empty() { Vec::new() } else { solver.disaggregate(site, &levels, false) };
        let explain = |map: &Explanation, part: &isoseis_core::internal::psha::Disaggregation| match map {
            Explanation::Magnitude => part.means()[0] * LOOSENESS,
            Explanation::Distance => part.means()[1].ln_1p() * LOOSENESS,
            Explanation::Source => part.dominant_source().map_or(f64::NAN, |source| source as f64 + 1.0),
        };
        let explained = self.maps.iter().flat_map(|map| parts.iter().map(move |part| explain(map, part)));
        levels.iter().copied().chain(explained).map(|value| value as f32).collect()
    }

    /// As [`paths::spread_outputs`]. None where there is no spread. A map's cells need their `means`.
    fn spreads(&self, sites: &Sites, means: &[Vec<f32>]) -> Option<Vec<Vec<f32>>> {
        let each = || {
            let all: Vec<Site> = (0..sites.len()).map(|at| Site::new(sites.places[at], &sites.params, at)).collect();
            paths::spread_outputs(&mut self.spreader(), &all, sites.cells.is_none() && sites.len() <= MOST_STRICT)
        };
        self.has_spread().then(|| lattice::spreads(self, sites, means).unwrap_or_else(each))
    }

    fn count_warnings(&self, sites: &Sites, outputs: &[Vec<f32>], tally: &mut Tally) {
        let mut once = Tally::default();
        for branch in self.regions.iter().flat_map(|region| &region.logic_tree.branches) {
            let mut own = Tally::default();
            ranges::count_vs30(branch.model.description(), &sites.params.vs30, &mut own);
            once.overlay(own);
        }
        tally.merge(once);
        for (index, years) in self.return_periods.iter().map(|years| years.round()).enumerate() {
            tally.add(outputs.iter().filter(|own| own[index] == f32::NEG_INFINITY).count(), || {
                text!(
                    "earthquakes within `max_distance` come less often than once in {years} years, so the hazard at that return period is zero",
                    "gempa dalam `max_distance` lebih jarang daripada sekali dalam {years} tahun, sehingga bahaya pada periode ulang itu nol",
                )
            });
        }
        for ((index, imt), levels) in self.imts.iter().enumerate().zip(&self.levels) {
            let (count, range) = (self.return_periods.len(), levels[0]..=levels[levels.len() - 1]);
            let is_beyond = |&solved: &f32| solved.is_finite() && !range.contains(&imt.level(solved.into()));
            tally.add(outputs.iter().filter(|own| own[index * count..][..count].iter().any(is_beyond)).count(), || {
                text!(
                    "{imt} at a return period lies beyond the curves' `levels`; the map has its true value, but a curve would end before it",
                    "{imt} pada suatu periode ulang berada di luar `levels` kurva; peta memuat nilai sebenarnya, tetapi kurva berakhir sebelumnya",
                )
            });
        }
        tally.add(
            outputs.iter().filter(|own| own[..self.targets().count()].iter().any(|v| v.is_nan())).count(),
            ranges::no_number,
        );
    }
}

impl Step for Hazard {
    fn layers(&self) -> Vec<Layer> {
        let names = self.engine.source_names();
        let sources = match names.len() <= MOST_NAMED_SOURCES {
            true => Kind::Categories((1..).zip(names.into_iter().map(Text::same)).collect()),
            false => Kind::Identifier,
        };
        let mut layers: Vec<Layer> = self.targets().map(|(imt, years)| Layer::of(imt).with(&variant(years))).collect();
        for (map, (imt, years)) in self.maps.iter().flat_map(|map| self.targets().map(move |target| (map, target))) {
            let (word, title, unit, kind) = match map {
                Explanation::Magnitude => (
                    "magnitude",
                    text!("Mean magnitude behind {imt}", "Magnitudo rata-rata penyebab {imt}"),
                    "Mw",
                    Kind::Quantity,
                ),
                Explanation::Distance => (
                    "distance",
                    text!("Mean distance behind {imt}", "Jarak rata-rata penyebab {imt}"),
                    "km",
                    Kind::Quantity,
                ),
                Explanation::Source => {
                    ("source", text!("Dominant source of {imt}", "Sumber dominan {imt}"), "", sources.clone())
                }
            };
            layers.push(Layer::new(format!("{}_{word}", imt.layer_name()), title, unit, kind).with(&variant(years)));
        }
        for &quantile in &self.reporting.quantiles {
            layers.extend(
                self.targets().map(|(imt, years)| Layer::of(imt).with(&paths::variant(variant(years), quantile))),
            );
        }
        layers
    }

    fn needs_site_params(&self) -> bool {
        true
    }

    fn fill(&self, sites: &Sites, _: &[Column], tally: &mut Tally) -> Result<Vec<Column>> {
        let site = |index: usize| Some(Site::new(sites.places[index], &sites.params, index));
        let strictly = |index: usize| {
            self.outputs(
                &mut LevelSolver::strict(&self.engine, &self.return_periods),
                &Site::new(sites.places[index], &sites.params, index),
            )
        };
        let mut outputs = match sites.cells.is_none() && sites.len() <= MOST_STRICT {
            true => par_map(0..sites.len(), strictly),
            false => {
                lattice::interpolated(self, sites).unwrap_or_else(|| self.solve_all(sites.len(), site, Vec::new()))
            }
        };
        let (spreads, targets) = (self.spreads(sites, &outputs), self.targets().count());
        for (at, own) in outputs.iter_mut().enumerate().filter(|_| self.engine.paths.is_some()) {
            let levels = self.statistic_levels(|target| own[target].into(), spreads.as_ref().map(|all| &all[at][..]));
            own.iter_mut().zip(&levels[..targets]).for_each(|(own, level)| *own = *level as f32);
            own.extend(levels[targets..].iter().map(|level| *level as f32));
        }
        self.count_warnings(sites, &outputs, tally);
        let column = |index: usize, finish: &dyn Fn(f64) -> f64| {
            outputs.iter().map(|own| finish(own[index].into()) as f32).collect()
        };
        let mut columns: Vec<Column> =
            self.targets().enumerate().map(|(i, (imt, _))| column(i, &|v| imt.level(v))).collect();
        for (map, _) in self.maps.iter().flat_map(|map| self.targets().map(move |target| (map, target))) {
            columns.push(column(columns.len(), &|value| match map {
                Explanation::Magnitude => value / LOOSENESS,
                Explanation::Distance => (value / LOOSENESS).exp_m1(),
                Explanation::Source => value.round(),
            }));
        }
        for (imt, _) in self.reporting.quantiles.iter().flat_map(|_| self.targets()) {
            columns.push(column(columns.len(), &|value| imt.level(value)));
        }
        Ok(columns)
    }

    fn design_maps(&self) -> Option<Box<dyn Step + '_>> {
        Some(Box::new((self, self.design.as_ref()?)))
    }

    fn conclude(&self, outcome: &Outcome) -> Result<StepResults> {
        let mut results = describe::results(self);
        results.append(paths::results(self));
        if !self.engine.settings.exact {
            results.append(check::results(self, outcome)?);
        }
        results.append(at_locations::results(self, outcome)?);
        Ok(results)
    }
}
