//! `[scenario]`: the median shaking of one earthquake, its sigma and its percentiles.

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::gmm::GroundMotion;
use isoseis_core::internal::params::Param;
use isoseis_core::internal::rupture::{Rupture, Strand};
use statrs::distribution::{ContinuousCDF, Normal};

use super::method::models_sentence;
use super::misplaced::likely_cause;
use super::prediction::{Prediction, SigmaParts, levels};
use crate::grid::{Column, Grid, Sites};
use crate::job::scenario::ScenarioSpec;
use crate::messages::{Result, Tally, Text, Warnings, significant, text};
use crate::results::{Layer, Overlay, Role, StepResults, Variant};
use crate::steps::setup::Setup;
use crate::steps::step::{Magnitude, Outcome, Step};

/// Beyond this an event is worth a warning; beyond the second, no model has anything to say.
const FAR_KM: f64 = 300.0;
const TOO_FAR_KM: f64 = 1500.0;

pub struct Scenario {
    pub prediction: Prediction,
    sigma: bool,
    percentiles: Vec<f64>,
}

pub fn build(spec: &ScenarioSpec, setup: &mut Setup) -> Result<Scenario> {
    let rupture = super::event::rupture(spec, setup.warnings)?;
    let imts = setup.job.imts()?;
    let logic_tree = setup.job.models.logic_tree(spec.region, &imts, setup.warnings)?;
    let mut extent: Vec<LonLat> = strands(&rupture).iter().flat_map(Strand::outline).collect();
    extent.push(rupture.hypocentre.place);
    // About as far as such an earthquake does damage.
    let reach_km = (50.0 * 2f64.powf(rupture.mag - 6.0)).clamp(25.0, 300.0);
    let grid = setup.grid_around(&extent, reach_km)?;
    check_distance(spec, &extent, &grid, setup.warnings)?;
    if spec.min_distance_km > 0.0 && logic_tree.needs(Param::Rx) {
        setup.warnings.warn(text!(
            "`min_distance` raises Rx too, as in OpenQuake, so every site is taken as on the hanging wall",
            "`min_distance` juga menaikkan Rx, seperti pada OpenQuake, sehingga semua titik dianggap berada di hanging wall",
        ));
    }
    let prediction = Prediction::new(rupture, logic_tree, imts, spec.min_distance_km);
    Ok(Scenario { prediction, sigma: spec.sigma, percentiles: spec.percentiles.clone() })
}

fn strands(rupture: &Rupture) -> &[Strand] {
    rupture.surface.as_ref().map_or(&[], |surface| &surface.strands)
}

/// The epicentre is the last of `extent`.
fn check_distance(spec: &ScenarioSpec, extent: &[LonLat], grid: &Grid, warnings: &mut Warnings) -> Result<()> {
    let sample = extent.iter().rev().step_by(extent.len().div_ceil(32));
    let km = sample.map(|&place| grid.distance_km(place)).fold(f64::INFINITY, f64::min).round();
    if km <= FAR_KM {
        return Ok(());
    }
    let cause = likely_cause(&extent[extent.len() - 1..], grid, FAR_KM / 2.0);
    let far = text!("the earthquake is {km} km from the nearest cell", "gempa berjarak {km} km dari sel terdekat");
    if km > TOO_FAR_KM {
        return Err(spec.section.blame("lon", crate::messages::Error::input(far)).remedy(cause));
    }
    warnings.warn(Text::join([&far, &cause], "; "));
    Ok(())
}

impl Scenario {
    /// The layers' values from each measure's mean and sigma.
    pub fn columns(&self, motions: Vec<GroundMotion<Column>>) -> Vec<Column> {
        let (mut medians, mut percentiles, mut sigmas) = (Vec::new(), Vec::new(), Vec::new());
        for (imt, GroundMotion { mean, sigma, .. }) in self.prediction.imts.iter().zip(motions) {
            let level = |means| levels(*imt, means);
            for percentile in &self.percentiles {
                let epsilon = Normal::standard().inverse_cdf(percentile / 100.0) as f32;
                percentiles.push(level(mean.iter().zip(&sigma).map(|(mean, sigma)| mean + epsilon * sigma).collect()));
            }
            medians.push(level(mean));
            sigmas.extend(self.sigma.then_some(sigma));
        }
        medians.into_iter().chain(percentiles).chain(sigmas).collect()
    }

    fn overlays(&self) -> Vec<Overlay> {
        let rupture = &self.prediction.rupture;
        let epicentre = Overlay::epicentre(rupture.hypocentre.place, rupture.mag, rupture.hypocentre.depth_km);
        let ring =
            |strand: &Strand| strand.outline().iter().map(|place| (place.lon, place.lat)).collect::<geo::LineString>();
        let outline = Overlay {
            name: "rupture".into(),
            title: text!("Rupture", "Bidang patahan"),
            role: Role::Rupture,
            fields: vec!["segment".into()],
            features: strands(rupture)
                .iter()
                .enumerate()
                .map(|(i, s)| (ring(s).into(), vec![(i + 1).into()]))
                .collect(),
        };
        [outline, epicentre].into_iter().filter(|overlay| !overlay.features.is_empty()).collect()
    }
}

impl Step for Scenario {
    fn layers(&self) -> Vec<Layer> {
        let imts = || self.prediction.imts.iter().copied();
        let variant = |p: &f64| Variant::new(format!("_p{p}"), text!("percentile {p}", "persentil ke-{p}"));
        let percentiles = imts().flat_map(|m| self.percentiles.iter().map(move |p| Layer::of(m).with(&variant(p))));
        imts().map(Layer::of).chain(percentiles).chain(imts().filter(|_| self.sigma).map(Layer::sigma_of)).collect()
    }

    fn needs_site_params(&self) -> bool {
        true
    }

    fn fill(&self, sites: &Sites, _: &[Column], tally: &mut Tally) -> Result<Vec<Column>> {
        let sigma_parts = if self.sigma || !self.percentiles.is_empty() { SigmaParts::Total } else { SigmaParts::None };
        let motions = self.prediction.at(sites, sigma_parts, tally);
        if !self.percentiles.is_empty() {
            let certain = |motion: &GroundMotion<Column>| motion.sigma.iter().filter(|sigma| **sigma == 0.0).count();
            tally.add(motions.iter().map(certain).max().unwrap_or(0), || {
                text!(
                    "the model gives no scatter, so its percentiles are only its median",
                    "model tidak memiliki sebaran, sehingga persentilnya sama dengan median",
                )
            });
        }
        Ok(self.columns(motions))
    }

    fn magnitude(&self) -> Option<Magnitude> {
        Some(Magnitude::One(self.prediction.rupture.mag))
    }

    fn conclude(&self, _: &Outcome) -> Result<StepResults> {
        let Prediction { rupture, logic_tree, .. } = &self.prediction;
        let (rupture_params, place) = (rupture.params(), rupture.hypocentre.place);
        let [mag, depth, rake, dip, top, width] = [
            rupture_params.mag,
            rupture_params.hypo_depth_km,
            rupture_params.rake,
            rupture_params.dip,
            rupture_params.ztor_km,
            rupture_params.width_km,
        ]
        .map(|v| significant(v, 3));
        let (lon, lat) = (significant(place.lon, 6), significant(place.lat, 5));
        let event = text!(
            "The maps show the median shaking of an earthquake of Mw {mag} at longitude {lon}, latitude {lat}, {depth} km deep, with a rake of {rake}°.",
            "Peta menunjukkan median guncangan gempa Mw {mag} pada bujur {lon}, lintang {lat}, kedalaman {depth} km, dengan rake {rake}°.",
        );
        let shape = match rupture.surface {
            Some(_) => text!(
                "Its rupture dips {dip}°, is {width} km wide, and reaches up to {top} km below the ground.",
                "Bidang patahannya berkemiringan {dip}°, selebar {width} km, dengan tepi atas {top} km di bawah permukaan.",
            ),
            None => text!("It is taken as a point.", "Sumbernya dianggap sebagai titik."),
        };
        let mixing = text!(
            "The logarithms of the models' medians are averaged. Sigma includes their disagreement.",
            "Logaritma median tiap model dirata-ratakan. Sigma mencakup perbedaan antarmodel.",
        );
        let km = self.prediction.min_distance_km;
        let raised = text!(
            "Distances of less than {km} km are raised to that.",
            "Jarak yang kurang dari {km} km dinaikkan menjadi sebesar itu.",
        );
        let models = [models_sentence(logic_tree)].into_iter().chain((logic_tree.branches.len() > 1).then_some(mixing));
        let models = models.chain((km > 0.0).then_some(raised));
        Ok(StepResults {
            headline: Some(text!("Mw {mag}, {depth} km deep", "Mw {mag}, kedalaman {depth} km")),
            method: vec![Text::join([&event, &shape], " "), Text::join(&models.collect::<Vec<_>>(), " ")],
            basis: super::method::basis([logic_tree]),
            citations: logic_tree.citations(),
            overlays: self.overlays(),
            ..StepResults::default()
        })
    }
}
