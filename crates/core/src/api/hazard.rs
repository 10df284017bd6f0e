//! Probabilistic hazard at sites.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::check;
use super::gmm::Gmm;
use super::site::{self, Site};
use super::source::Source;
use crate::error::{Error, Result};

use crate::gmm::{self, GmmBranch, GmmLogicTree};
use crate::imt::Imt;
use crate::params::SiteParams;
use crate::psha::{self, HazardEngine, MaxDistance, RegionModels, Settings, Soils, Truncation};
use crate::source::SeismicSource;
use crate::tasks::par_map;

/// Sources and their ground-motion models, from which come hazard curves and maps (Cornell 1968).
///
/// Earthquakes come at random, and the rates of weighted models are averaged. Unless told otherwise, residuals are
/// truncated at 3 standard deviations, and ruptures beyond 300 km are left out. The work runs on rayon's threads, and
/// gives the same numbers with any count of them.
///
/// Ruptures that look alike from a site are merged, and what changes slowly is interpolated, within a budget of 1 % for
/// a map's levels. The errors are estimated, not proven; [`HazardModel::with_exact_sum`] gives the plain sum.
#[derive(Clone, Debug)]
pub struct HazardModel {
    sources: Vec<SeismicSource>,
    regions: BTreeSet<String>,
    gmms: BTreeMap<String, Vec<(f64, Gmm)>>,
    truncation: f64,
    max_distance_km: f64,
    exact: bool,
}

impl HazardModel {
    /// A model of these sources. Each of their regions then needs [`HazardModel::with_gmms`].
    pub fn new(sources: impl IntoIterator<Item = Source>) -> Self {
        let sources: Vec<SeismicSource> = sources.into_iter().map(|source| source.0).collect();
        let regions = sources.iter().map(|source| source.region.clone()).collect();
        Self { sources, regions, gmms: BTreeMap::new(), truncation: 3.0, max_distance_km: 300.0, exact: false }
    }

    /// Sets a region's ground-motion models, each with a weight. The weights add up to one.
    pub fn with_gmms(mut self, region: &str, gmms: &[(Gmm, f64)]) -> Result<Self> {
        self.gmms.insert(region.into(), check::weighted(&format!("models of `{region}`"), gmms)?);
        Ok(self)
    }

    /// Truncates residuals at so many standard deviations on both sides. Zero takes the median alone. Below one,
    /// no ruptures are merged, which is slower.
    pub fn with_truncation(self, sigmas: f64) -> Result<Self> {
        Ok(Self { truncation: check::within("a truncation", sigmas, 0.0..=1000.0, "standard deviations")?, ..self })
    }

    /// Leaves out the ruptures whose Rrup from a site is more than so many km.
    pub fn with_max_distance_km(self, km: f64) -> Result<Self> {
        Ok(Self { max_distance_km: check::within("the greatest distance", km, 1.0..=3000.0, "km")?, ..self })
    }

    /// Says whether to sum every rupture, with none merged. That may take hundreds of times as long.
    #[must_use]
    pub fn with_exact_sum(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    /// A hazard curve for each site, at up to 1000 rising `levels` in the [unit](Imt::unit) of the intensity measure.
    ///
    /// ```
    /// use isoseis_core::*;
    ///
    /// // One earthquake, once in 500 years.
    /// let surface = FaultSurface::under_trace(&[LonLat::new(107.5, -6.8), LonLat::new(107.76, -6.83)], 90.0, 3.0, 18.0)?;
    /// let source = Source::characteristic_fault("a fault", "crust", &surface, 0.0, Mfd::incremental(&[(6.8, 0.002)])?)?;
    /// let (gmm, site) = (Gmm::named("BooreEtAl2014")?, Site::new(LonLat::new(107.61, -6.92), 300.0)?);
    /// let median = gmm.predict(Imt::Pga, &Rupture::on_surface(6.8, 0.0, &surface)?, &[site])?[0].median();
    ///
    /// let model = HazardModel::new([source]).with_gmms("crust", &[(gmm, 1.0)])?;
    /// let curve = &model.curves(Imt::Pga, &[site], &[median])?[0];
    /// // Half of them exceed their median, which has a probability of 4.9 % in 50 years.
    /// assert!((curve.annual_rates()[0] - 0.001).abs() < 1e-6);
    /// assert!((curve.poes(50.0)[0] - 0.0488).abs() < 1e-4);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn curves(&self, imt: Imt, sites: &[Site], levels: &[f64]) -> Result<Vec<HazardCurve>> {
        levels.iter().try_for_each(|&level| check::within("a level", level, 1e-9..=1e4, imt.unit()).map(drop))?;
        let rises = (1..=1000).contains(&levels.len()) && levels.is_sorted();
        check::require(rises, "the levels do not rise, or are none or too many", "give 1 to 1000, the least first")?;
        let (engine, params, of_sources) = (self.engine(imt)?, self.params(sites), self.source_warnings());
        let on_model_scale = [levels.iter().map(|&level| imt.on_model_scale(level)).collect()];
        let curve = |(at, site): (usize, &Site)| {
            let curves = psha::HazardCurves::at(&engine, &psha::Site::new(site.place(), &params, at), &on_model_scale);
            let warnings = [&of_sources[..], &self.site_warnings(&[*site])].concat();
            HazardCurve { levels: levels.into(), rates: curves.total(0, levels.len()), warnings }
        };
        Ok(par_map(sites.iter().enumerate(), curve))
    }

    /// At each site, the level that is exceeded once in a return period on average. 475 years is 10 % in 50 years, and
    /// 2475 years is 2 %. The level is solved for, not interpolated between those of a curve.
    ///
    /// ```
    /// use isoseis_core::*;
    ///
    /// let centre = LonLat::new(110.4, -7.8);
    /// let mfd = Mfd::gutenberg_richter(Activity::Rate(0.05), 1.0, 5.0..=6.5, 0.1)?;
    /// let source = Source::point("a cluster", "crust", centre, &SeismogenicLayer::new(0.0, 20.0, 90.0, 0.0)?, mfd)?;
    /// let gmms = [(Gmm::named("BooreEtAl2014")?, 0.5), (Gmm::named("ChiouYoungs2014")?, 0.5)];
    /// let model = HazardModel::new([source]).with_gmms("crust", &gmms)?;
    ///
    /// let sites = [10.0, 30.0, 90.0].map(|km| Site::new(centre.moved(90.0, km), 760.0).unwrap());
    /// let map = model.map(Imt::Sa(0.2), &sites, 2475.0)?;
    /// assert!(map.levels().is_sorted_by(|near, far| near > far) && map.warnings().is_empty());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn map(&self, imt: Imt, sites: &[Site], return_period_years: f64) -> Result<HazardMap> {
        let years = check::within("a return period", return_period_years, 1.0..=1e7, "years")?;
        let (mut engine, params) = (self.engine(imt)?, self.params(sites));
        let own: Vec<_> =
            sites.iter().enumerate().map(|(at, site)| psha::Site::new(site.place(), &params, at)).collect();
        if own.len() > psha::MOST_STRICT && own.iter().all(|site| site.has_soil_of(&own[0])) {
            // Only the one Vs30 is met, so the others may have its basin.
            let like = |vs30s: Vec<f32>| {
                let own = SiteParams::from_vs30(vs30s);
                SiteParams {
                    vs30: own.vs30.clone(),
                    ln_vs30: own.ln_vs30,
                    ..self.params(&vec![sites[0]; own.vs30.len()])
                }
            };
            engine.expect(own.len(), Soils { usual: vec![params.vs30[0]], params: &like }, &self.sources);
        }
        let solved = match own.len() <= psha::MOST_STRICT {
            true => {
                crate::tasks::par_map(&own, |site| psha::LevelSolver::strict(&engine, &[years]).levels(site)).concat()
            }
            false => engine.map(&own, &[], &[years]).concat(),
        };
        let levels = solved.iter().map(|level| imt.level(*level)).collect();
        let mut warnings = [self.source_warnings(), self.site_warnings(sites)].concat();
        if let count @ 1.. = solved.iter().filter(|level| **level == f64::NEG_INFINITY).count() {
            warnings.push(format!("sites with no earthquake within reach as often as once in {years} years: {count}"));
        }
        Ok(HazardMap { levels, warnings })
    }

    fn params(&self, sites: &[Site]) -> SiteParams {
        site::params(
            sites,
            &self.used_gmms().flat_map(|(_, gmms)| gmms).map(|(_, gmm)| gmm.about()).collect::<Vec<_>>(),
        )
    }

    fn engine(&self, imt: Imt) -> Result<HazardEngine> {
        check::require(!self.sources.is_empty(), "the model has no sources", "give it one or more")?;
        if let Some(SeismicSource { name, region, .. }) =
            self.sources.iter().find(|s| !self.gmms.contains_key(&s.region))
        {
            let cause = format!("source `{name}`: its region `{region}` has no ground-motion model");
            return Err(Error::invalid(cause, format!("add .with_gmms({region:?}, ...)")));
        }
        let region = |(name, gmms): (&String, &Vec<(f64, Gmm)>)| {
            let mut branches = Vec::new();
            for (weight, gmm) in gmms {
                site::serve(gmm.about())?;
                for (model, share) in gmm::parts(gmm.0.clone())? {
                    branches.push(GmmBranch {
                        predictors: vec![model.predictor(imt)?.into()],
                        model,
                        weights: vec![weight * share],
                        continues_mixture: false,
                    });
                }
            }
            let logic_tree = GmmLogicTree { name: name.clone(), branches };
            Ok(Arc::new(RegionModels {
                logic_tree,
                min_distance_km: None,
                max_distance: MaxDistance(vec![(0.0, self.max_distance_km)]),
            }))
        };
        let regions = self.used_gmms().map(region).collect::<Result<Vec<_>>>()?;
        let exact = self.exact;
        let settings =
            Settings { truncation: Truncation::new(self.truncation, true), spacing_km: 1.0, exact, sites: None };
        HazardEngine::new(&self.sources, &regions, &[imt], settings)
    }

    /// Of the regions that have sources.
    fn used_gmms(&self) -> impl Iterator<Item = (&String, &Vec<(f64, Gmm)>)> {
        self.gmms.iter().filter(|(region, _)| self.regions.contains(*region))
    }

    fn source_warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for (region, (_, gmm)) in self.used_gmms().flat_map(|(region, gmms)| gmms.iter().map(move |own| (region, own)))
        {
            let (name, magnitudes, reach_km) = (gmm.name(), gmm.magnitude_range(), *gmm.distance_range_km().end());
            let is_outside = |source: &&SeismicSource| source.region == *region && !source.mfd.is_within(&magnitudes);
            if let count @ 1.. = self.sources.iter().filter(is_outside).count() {
                warnings.push(format!("sources with magnitudes outside {name}'s range of {magnitudes:?}: {count}"));
            }
            if self.max_distance_km > reach_km {
                warnings.push(format!("{name} is used out to {} km, beyond its {reach_km} km", self.max_distance_km));
            }
        }
        warnings
    }

    fn site_warnings(&self, sites: &[Site]) -> Vec<String> {
        let warning = |(_, gmm): &(f64, Gmm)| {
            let count = sites.iter().filter(|site| !gmm.about().suits_vs30(site.vs30())).count();
            (count > 0).then(|| format!("sites outside {}'s Vs30 of {:?} m/s: {count}", gmm.name(), gmm.vs30_range()))
        };
        self.used_gmms().flat_map(|(_, gmms)| gmms).filter_map(warning).collect()
    }
}

/// How often each of some levels of shaking is exceeded at one site. [`HazardModel::curves`] gives it.
#[derive(Clone, Debug, PartialEq)]
pub struct HazardCurve {
    levels: Vec<f64>,
    rates: Vec<f64>,
    warnings: Vec<String>,
}

impl HazardCurve {
    /// In the [unit](Imt::unit) of the intensity measure, rising.
    pub fn levels(&self) -> &[f64] {
        &self.levels
    }

    /// How many times a year each level is exceeded.
    pub fn annual_rates(&self) -> &[f64] {
        &self.rates
    }

    /// The probability, from 0 to 1, that each level is exceeded within so many years.
    pub fn poes(&self, years: f64) -> Vec<f64> {
        self.rates.iter().map(|rate| -(-rate * years).exp_m1()).collect()
    }

    /// Where a model was used outside its range, in English.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// The shaking of one return period at some sites. [`HazardModel::map`] gives it.
#[derive(Clone, Debug, PartialEq)]
pub struct HazardMap {
    levels: Vec<f64>,
    warnings: Vec<String>,
}

impl HazardMap {
    /// One for each site, in the [unit](Imt::unit) of the intensity measure. It is zero, or MMI 1, where all the
    /// earthquakes within reach are together rarer than the return period.
    pub fn levels(&self) -> &[f64] {
        &self.levels
    }

    /// Where a model was used outside its range, and how many sites have no hazard, in English.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
