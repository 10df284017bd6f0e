//! A scenario conditioned on recordings and on felt intensities.

mod evidence;
mod report;

use evidence::Evidence;
use isoseis_core::internal::conditioning::{ASSUMED_TAU_SHARE, complete_sigmas};
use isoseis_core::internal::gmice::Gmice;
use isoseis_core::internal::rupture::{DistanceCalculator, Distances};

use super::prediction::{Prediction, SigmaParts, Weighted, mixture};
use super::scenario::Scenario;
use crate::grid::{Column, Sites};
use crate::input::shakemap::observations::{self};
use crate::input::shakemap::stations::Station;
use crate::job::observations::ObservationsSpec;
use crate::messages::{Error, Result, Tally, Text, Warnings, text};
use crate::results::{Layer, StepResults};
use crate::steps::setup::Setup;
use crate::steps::step::{Magnitude, Outcome, Step};

/// If no observation is nearer to the epicentre, they are of somewhere else.
const TOO_FAR_KM: f64 = 1500.0;

struct Conditioned {
    scenario: Scenario,
    /// Each with the Vs30 that was used for it.
    stations: Vec<Station>,
    /// For each measure; None where nothing was observed of it.
    evidence: Vec<Option<Evidence>>,
    relation: Gmice,
    with_sigma: bool,
    is_plain: bool,
    vs30_clustering: bool,
}

pub fn build(scenario: Scenario, spec: &ObservationsSpec, setup: &mut Setup) -> Result<Box<dyn Step>> {
    let (prediction, blame) = (&scenario.prediction, |error| spec.table.blame(error));
    let mut stations =
        observations::read(&spec.table.file, &spec.table.options, spec.unit, setup.warnings).map_err(blame)?;
    check_distance(&stations, prediction).map_err(blame)?;
    if let Some(km) = spec.max_distance_km {
        keep_within(km, &mut stations, prediction, setup.warnings);
        if stations.is_empty() {
            return Ok(Box::new(scenario));
        }
    }
    if !spec.is_plain {
        stations = within_reach(stations, prediction, setup.warnings).map_err(blame)?;
    }
    let mut tally = Tally::default();
    let (stations, sites) = on_ground(stations, setup, &mut tally).map_err(blame)?;
    let [mut are_beyond, are_remote] = [1.0, 0.5].map(|share| prediction.are_beyond_range(&sites, share));
    if spec.is_plain {
        are_beyond.fill(false);
    }
    let relation = setup.job.intensity.as_ref().map_or(Gmice::Worden2012, |intensity| intensity.relation);
    let mut evidence = Vec::new();
    for (&imt, mut each) in prediction.imts.iter().zip(priors(prediction, spec.is_plain, &sites, &mut tally)) {
        let assumed = each.iter_mut().fold(false, |assumed, (_, motion)| complete_sigmas(motion) | assumed);
        let own =
            Evidence::gather(imt, (&stations, &are_beyond), &each, relation, spec, setup.warnings).map_err(blame)?;
        if assumed && own.is_some() {
            setup.warnings.warn(text!(
                "a model gives only a total sigma for {imt}; to condition it, tau is taken as {ASSUMED_TAU_SHARE} of that",
                "sebuah model hanya memberikan sigma total untuk {imt}; untuk pengondisian, tau dianggap {ASSUMED_TAU_SHARE} darinya",
            ));
        }
        own.iter().for_each(|own| own.warn_if_remote(&are_remote, setup.warnings));
        evidence.push(own);
    }
    if evidence.iter().all(Option::is_none) {
        let imts = prediction.imts.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
        return Err(blame(Error::input(format!("no observation is of {imts}, or can be converted to it")))
            .remedy("add what was observed to `measures`; intensities convert to PGA and PGV"));
    }
    for (imt, _) in prediction.imts.iter().zip(&evidence).filter(|(_, own)| own.is_none()) {
        setup.warnings.warn(text!(
            "nothing was observed of {imt}, so its map is the models' alone",
            "tidak ada pengamatan {imt}, sehingga petanya hanya dari model",
        ));
    }
    tally.report(&text!("observation", "pengamatan"), setup.warnings);
    let with_sigma = scenario.layers().len() > prediction.imts.len();
    let ObservationsSpec { is_plain, vs30_clustering, .. } = *spec;
    Ok(Box::new(Conditioned { scenario, stations, evidence, relation, with_sigma, is_plain, vs30_clustering }))
}

/// For each measure, what is conditioned: each model, or their one mixture.
fn priors(prediction: &Prediction, is_plain: bool, sites: &Sites, tally: &mut Tally) -> Vec<Weighted> {
    match is_plain {
        true => prediction.of_each(sites, tally),
        false => prediction.at(sites, SigmaParts::Parts, tally).into_iter().map(|own| vec![(1.0, own)]).collect(),
    }
}

fn keep_within(km: f64, stations: &mut Vec<Station>, prediction: &Prediction, warnings: &mut Warnings) {
    let (places, mut distances): (Vec<_>, _) =
        (stations.iter().map(|station| station.place.unit_vector()).collect(), Distances::default());
    DistanceCalculator::new(&prediction.rupture, |_| true).measure(&places, &mut distances);
    let (all, mut rrup) = (stations.len(), distances.rrup.into_iter());
    stations.retain(|_| rrup.next().is_some_and(|own| f64::from(own) <= km));
    match all - stations.len() {
        0 => {}
        _ if stations.is_empty() => warnings.warn(text!(
            "no observation is within {km} km of the rupture, so the maps are the models' alone",
            "tidak ada pengamatan dalam {km} km dari bidang patahan, sehingga petanya hanya dari model",
        )),
        count => warnings.remark(text!(
            "observations more than {km} km from the rupture are left out: {count} of {all}",
            "pengamatan yang lebih dari {km} km dari bidang patahan tidak dipakai: {count} dari {all}",
        )),
    }
}

fn check_distance(stations: &[Station], prediction: &Prediction) -> Result<()> {
    let epicentre = prediction.rupture.hypocentre.place;
    match stations.iter().map(|station| station.place.distance_km(epicentre).round()).reduce(f64::min) {
        None => Err(Error::input("the file holds no usable observation").remedy("each needs coordinates and a value")),
        Some(km) if km > TOO_FAR_KM => {
            Err(Error::input(format!("the nearest observation is {km} km from the epicentre"))
                .remedy("check that longitude and latitude are not swapped, and the sign of the latitude"))
        }
        _ => Ok(()),
    }
}

/// So far beyond their range, the models say nothing that an observation could be weighed against.
fn within_reach(mut stations: Vec<Station>, prediction: &Prediction, warnings: &mut Warnings) -> Result<Vec<Station>> {
    let are_lost = prediction.are_beyond_range(&Sites::at(stations.iter().map(|station| station.place).collect()), 2.0);
    if !are_lost.contains(&false) {
        return Err(Error::input("every observation is more than twice as far away as the models reach")
            .remedy("check their coordinates and the epicentre, or choose models that reach further"));
    }
    let what = text!(
        "observations more than twice as far away as the models reach are left out",
        "pengamatan yang lebih dari dua kali sejauh jangkauan model tidak dipakai",
    );
    let lost = stations.iter().zip(&are_lost).filter(|(_, is_lost)| **is_lost);
    warnings.warn_of(&what, &lost.map(|(station, _)| station.name.clone()).collect::<Vec<_>>());
    let mut are_lost = are_lost.into_iter();
    stations.retain(|_| are_lost.next() == Some(false));
    Ok(stations)
}

/// The stations that have a Vs30, their own or the job's. Of several in the job, they take the geometric mean.
pub fn on_ground(mut stations: Vec<Station>, setup: &mut Setup, tally: &mut Tally) -> Result<(Vec<Station>, Sites)> {
    let sites = |stations: &[Station]| Sites::at(stations.iter().map(|station| station.place).collect());
    let column =
        |stations: &[Station]| -> Column { stations.iter().map(|s| s.vs30.unwrap_or(f64::NAN) as f32).collect() };
    let soils = setup.site_model()?.vs30(&sites(&stations), Some(&column(&stations)), tally)?;
    for (at, station) in stations.iter_mut().enumerate() {
        let product: f64 = soils.iter().map(|site_params| f64::from(site_params[at])).product();
        station.vs30 = station.vs30.or(Some(product.powf(1.0 / soils.len() as f64)).filter(|vs30| !vs30.is_nan()));
    }
    stations.retain(|station| station.vs30.is_some());
    if stations.is_empty() {
        return Err(
            Error::input("no observation has a Vs30").remedy("add a column `vs30`, or a `fallback` under [site]")
        );
    }
    let mut sites = sites(&stations);
    sites.params = setup.site_model()?.site_params(&sites, column(&stations));
    Ok((stations, sites))
}

impl Step for Conditioned {
    fn layers(&self) -> Vec<Layer> {
        self.scenario.layers()
    }

    fn needs_site_params(&self) -> bool {
        true
    }

    fn fill(&self, sites: &Sites, _: &[Column], tally: &mut Tally) -> Result<Vec<Column>> {
        let (mut motions, order) = (Vec::new(), sites.neighbourly_order());
        let priors = priors(&self.scenario.prediction, self.is_plain, sites, tally);
        for (mut each, evidence) in priors.into_iter().zip(&self.evidence) {
            for ((_, motion), (_, field)) in each.iter_mut().zip(evidence.iter().flat_map(|own| &own.fields)) {
                complete_sigmas(motion);
                field.condition(&sites.vectors, &order, motion, self.with_sigma);
            }
            motions.push(if each.len() == 1 { each.remove(0).1 } else { mixture(&each, SigmaParts::Total) });
        }
        Ok(self.scenario.columns(motions))
    }

    fn magnitude(&self) -> Option<Magnitude> {
        self.scenario.magnitude()
    }

    fn conclude(&self, outcome: &Outcome) -> Result<StepResults> {
        let mut results = self.scenario.conclude(outcome)?;
        let evidence: Vec<&Evidence> = self.evidence.iter().flatten().collect();
        let epicentre = self.scenario.prediction.rupture.hypocentre.place;
        results.append(report::results(&self.stations, &evidence, (self.relation, self.vs30_clustering), epicentre));
        let count = evidence.iter().map(|own| own.used().count()).max().unwrap_or_default();
        let observations = crate::messages::counted(count as u64, "observation");
        let conditioned = text!("conditioned on {observations}", "dikondisikan pada {count} pengamatan");
        results.headline = Some(Text::join(results.headline.iter().chain([&conditioned]), ", "));
        Ok(results)
    }
}
