//! The job's models, each calibrated to each bound of the control stations.

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::gmm::{GmmBranch, GmmLogicTree};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::{GmmInput, Param};
use isoseis_core::internal::survey::{Bound, Calibration, Control, Event, Exponential};

use super::Point;
use crate::job::survey::{CalibrationSpec, Position, StationSpec, SurveySpec};
use crate::messages::{Error, Result, Tally, Warnings, significant, text};
use crate::steps::setup::Setup;
use crate::steps::shaking::ranges;

const FEWEST_POINTS: usize = 5;
/// An attenuation that explains less of the survey is worth a warning.
const POOR_R2: f64 = 0.25;
/// So is a model that must be shifted by more than a factor of three, or that then misses a station by as much.
const LARGE_SHIFT: f64 = 1.1;
const TOO_FAR_KM: f64 = 1500.0;

pub struct Calibrated {
    pub controls: Vec<Control>,
    /// Where the job gives them.
    pub places: Vec<Option<LonLat>>,
    pub logic_tree: GmmLogicTree,
    pub magnitude: f64,
    /// For each bound that some station has, one for each model.
    pub bounds: Vec<(Bound, Vec<Calibration>)>,
}

impl Calibrated {
    pub fn new(
        spec: &CalibrationSpec,
        survey: &SurveySpec,
        points: &[Point],
        (centre, attenuation): (LonLat, Option<(Exponential, Option<f64>)>),
        setup: &mut Setup,
    ) -> Result<Self> {
        let attenuation = usable(attenuation, points, setup.warnings).map_err(|error| survey.table.blame(error))?;
        let place = |station: &StationSpec| match station.position {
            Position::Place(place) => (Some(place), place.distance_km(centre)),
            Position::DistanceKm(km) => (None, km),
        };
        let control = |own: &StationSpec| Control {
            name: own.name.clone(),
            distance_km: place(own).1,
            vs30: own.vs30,
            pga: own.pga,
        };
        let controls: Vec<Control> = spec.stations.iter().map(control).collect();
        if let Some(Control { name, distance_km, .. }) = controls.iter().find(|own| own.distance_km > TOO_FAR_KM) {
            let error = Error::input(format!("the station {name} is {distance_km:.0} km from the centre"));
            return Err(survey.section.blame("stations", error).remedy("check its coordinates, and the centre's"));
        }
        let logic_tree = setup.job.models.logic_tree(spec.region, &[Imt::Pga], setup.warnings)?;
        if logic_tree.needs(Param::Slope) {
            let error = survey.section.error("a survey's stations have no slope for a model to read");
            return Err(error.remedy("choose a model that reads Vs30"));
        }
        let mut bounds = Vec::new();
        for bound in
            Bound::ALL.into_iter().filter(|&bound| controls.iter().any(|own| own.pga[bound as usize].is_some()))
        {
            let one = |branch: &GmmBranch| {
                let own = Calibration::new(
                    &Event { has_own_basin: branch.model.description().has_own_basin, ..spec.event },
                    &*branch.predictors[0],
                    (&controls, bound),
                    attenuation,
                    &spec.distances_km,
                );
                own.filter(|own| own.g1.0.rate > 0.0).ok_or_else(|| {
                    let name = &branch.model.description().name;
                    let error =
                        Error::input(format!("{name} does not stay above 1 gal and fall along the `distances`"));
                    survey
                        .section
                        .blame("distances", error)
                        .remedy("give shorter distances, and check the stations' PGA")
                })
            };
            bounds.push((bound, logic_tree.branches.iter().map(one).collect::<Result<_>>()?));
        }
        let places = spec.stations.iter().map(|station| place(station).0).collect();
        let calibrated = Self { controls, places, logic_tree, magnitude: spec.event.rupture_params.mag, bounds };
        calibrated.review(spec, points, attenuation, setup.warnings);
        Ok(calibrated)
    }

    /// The relations that the maps use: the models' G-1, averaged in the logarithm.
    pub fn g1s(&self) -> impl Iterator<Item = (Bound, Exponential)> {
        let weights = || self.logic_tree.branches.iter().map(|branch| branch.weight());
        self.bounds
            .iter()
            .map(move |(bound, all)| (*bound, Exponential::mean(all.iter().map(|own| own.g1.0).zip(weights()))))
    }

    fn review(&self, spec: &CalibrationSpec, points: &[Point], attenuation: Exponential, warnings: &mut Warnings) {
        let (km, vs30): (Vec<f32>, Vec<f32>) =
            self.controls.iter().map(|own| (own.distance_km as f32, own.vs30 as f32)).unzip();
        let (sites, mut tally) = (
            GmmInput { rjb: &km[..], repi: &km, rrup: &km, rhypo: &km, vs30: &vs30, ..GmmInput::default() },
            Tally::default(),
        );
        let mut too_far = Tally::default();
        for (branch, own) in self.logic_tree.branches.iter().zip(&self.bounds[0].1) {
            let about = branch.model.description();
            let beyond = spec.distances_km.iter().filter(|km| *km > about.distances_km.end()).count();
            too_far.add(beyond, || ranges::distance_warning(about));
            ranges::count(about, self.magnitude, &sites, &mut tally);
            let misses =
                self.controls.iter().zip(&own.initial).filter_map(|(control, pga)| Some((control.pga[0]? / pga).ln()));
            let worst = misses.chain([own.shift]).fold(0.0, |worst: f64, miss| worst.max(miss.abs()));
            if worst > LARGE_SHIFT {
                let (name, factor) = (&about.name, significant(worst.exp(), 2));
                warnings.warn(text!(
                    "{name} misses the control stations by a factor of {factor}; check their PGA, or choose another model",
                    "{name} meleset {factor} kali dari stasiun kontrol; periksa PGA-nya, atau pilih model lain",
                ));
            }
        }
        tally.report(&text!("control station", "stasiun kontrol"), warnings);
        too_far.report(&text!("distance", "jarak"), warnings);
        let [high, low] = [0, spec.distances_km.len() - 1].map(|end| attenuation.at(spec.distances_km[end]));
        let beyond = points.iter().filter(|point| !(low - 1.0..=high + 1.0).contains(&point.mmi)).count();
        if beyond > 0 {
            warnings.warn(text!(
                "G-1 is fitted to intensities of {low:.1} to {high:.1}; points more than a degree beyond: {beyond}",
                "G-1 dicocokkan pada intensitas {low:.1} sampai {high:.1}; titik yang lebih dari satu derajat di luarnya: {beyond}",
            ));
        }
    }
}

fn usable(
    attenuation: Option<(Exponential, Option<f64>)>,
    points: &[Point],
    warnings: &mut Warnings,
) -> Result<Exponential> {
    let count = points.len();
    let cause = match attenuation {
        Some((given, None)) => return Ok(given),
        _ if count < FEWEST_POINTS => {
            format!("too few points to fit the attenuation: {count}, where {FEWEST_POINTS} are the least")
        }
        None => "the intensity does not fall with the distance from the centre".into(),
        Some((fitted, Some(r2))) => {
            if r2 < POOR_R2 {
                warnings.warn(text!(
                    "the attenuation fits the survey poorly (R² {r2:.2}), and so may the PGA; check the centre, `lon` and `lat`",
                    "atenuasi kurang cocok dengan survei (R² {r2:.2}), begitu pula PGA-nya; periksa pusatnya, `lon` dan `lat`",
                ));
            }
            return Ok(fitted);
        }
    };
    Err(Error::input(cause)
        .remedy("check the survey and its centre (`lon`, `lat`), or give attenuation = { a = 8.889, b = 0.0088 }"))
}
