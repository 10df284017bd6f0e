//! The codes' maps on rock: risk-targeted, in the direction of strongest shaking, and capped beside faults.

use isoseis_core::internal::geo::{Vector, arc_km};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::psha::{LevelSolver, MOST_STRICT, Site};
use isoseis_core::internal::rupture::Surface;
use isoseis_core::internal::site::codes::BuildingCode;
use isoseis_core::internal::site::risk;

use super::Hazard;
use crate::grid::{Column, Sites};
use crate::input::sources::reach::circle;
use crate::job::amplification::{AmplificationSpec, DESIGN_MAPS};
use crate::loops::par_map;
use crate::messages::{Result, Tally, Text, Warnings, text};
use crate::results::{Kind, Layer, StepResults};
use crate::steps::shaking::prediction::{Prediction, SigmaParts};
use crate::steps::step::{Outcome, Step};

/// For Ss and S1: from the mean of two directions to the strongest, and the least that a cap may be, in g.
const DIRECTION: [f32; 2] = [1.1, 1.3];
const FLOOR: [f32; 2] = [1.5, 0.6];
/// USGS's maps for ASCE 7-16 take the 84th percentile as so many times the median.
const OVER_MEDIAN: f32 = 1.8;
/// No earthquake further away reaches the floor.
const CAP_REACH_KM: f64 = 250.0;

/// A centre, and a radius in km.
type Circle = (Vector, f64);

pub struct Design {
    code: BuildingCode,
    beta: f64,
    /// The places of SA(0.2) and SA(1.0) among the job's measures.
    imts: [usize; 2],
    largest: Vec<(Circle, Prediction)>,
    zones: Vec<(Circle, Surface, f64)>,
}

impl Design {
    /// None unless the job asks for it.
    pub(super) fn new(spec: &AmplificationSpec, hazard: &Hazard, warnings: &mut Warnings) -> Result<Option<Self>> {
        let Some(beta) = spec.beta else { return Ok(None) };
        let [Some(short), Some(long)] = DESIGN_MAPS.map(|(_, imt)| hazard.imts.iter().position(|own| *own == imt))
        else {
            return Err(spec
                .section
                .error("design values need both SA(0.2) and SA(1.0)")
                .remedy("write measures = [\"PGA\", \"SA(0.2)\", \"SA(1.0)\"]"));
        };
        let (mut largest, mut zones) = (Vec::new(), Vec::new());
        for source in &hazard.sources {
            let region = || hazard.regions.iter().find(|own| own.logic_tree.name == source.region);
            let Some((rupture, region)) = source.largest_rupture().and_then(|own| Some((own, region()?))) else {
                continue;
            };
            let (around, least_km) = (circle(&source.extent()), region.min_distance_km.unwrap_or(0.0));
            largest.push((
                around,
                Prediction::new(rupture, region.logic_tree.clone(), hazard.imts.clone(), least_km.into()),
            ));
            zones.extend(source.near_fault_zone().map(|(surface, km)| (around, surface, km)));
        }
        if largest.is_empty() {
            warnings.warn(text!(
                "none of the sources is a fault, so Ss and S1 have no deterministic cap, and no site is near a fault",
                "tidak ada sumber berupa sesar, sehingga Ss dan S1 tidak dibatasi secara deterministik, dan tidak ada situs dekat sesar"
            ));
        }
        Ok(Some(Self { code: spec.code, beta, imts: [short, long], largest, zones }))
    }

    /// For Ss and S1.
    fn caps(&self, sites: &Sites, is_near: impl Fn(&Circle, f64) -> bool) -> [Column; 2] {
        let mut caps =
            FLOOR.map(|floor| vec![if self.largest.is_empty() { f32::INFINITY } else { floor }; sites.len()]);
        for (_, prediction) in self.largest.iter().filter(|own| is_near(&own.0, CAP_REACH_KM)) {
            let motions = prediction.at(sites, SigmaParts::Total, &mut Tally::default());
            for ((caps, imt), direction) in caps.iter_mut().zip(self.imts).zip(DIRECTION) {
                for ((cap, mean), sigma) in caps.iter_mut().zip(&motions[imt].mean).zip(&motions[imt].sigma) {
                    let high = if self.code == BuildingCode::Asce16 { OVER_MEDIAN } else { sigma.exp() };
                    *cap = cap.max(direction * high * mean.exp());
                }
            }
        }
        caps
    }
}

/// Its sites are on rock.
impl Step for (&Hazard, &Design) {
    fn layers(&self) -> Vec<Layer> {
        let code = self.1.code.title();
        let map = |name: &str| {
            let title = text!(
                "Risk-targeted {name} by {code}, not the legal map",
                "{name} berbasis risiko menurut {code}, bukan peta resmi"
            );
            Layer::new(name.to_lowercase(), title, "g", Kind::Shaking)
        };
        let coefficient = |name: &str| {
            Layer::new(
                name.to_lowercase(),
                text!("Risk coefficient {name}", "Koefisien risiko {name}"),
                "",
                Kind::Ratio,
            )
        };
        let classes =
            vec![(0, text!("Not near a fault", "Tidak dekat sesar")), (1, text!("Near a fault", "Dekat sesar"))];
        let zone = Layer::new(
            Layer::NEAR_FAULT,
            text!("Near-fault zone of the model's faults", "Zona dekat sesar menurut sesar dalam model"),
            "",
            Kind::Categories(classes),
        );
        vec![map("Ss"), map("S1"), coefficient("CRS"), coefficient("CR1"), zone]
    }

    fn needs_site_params(&self) -> bool {
        true
    }

    fn fill(&self, sites: &Sites, _: &[Column], tally: &mut Tally) -> Result<Vec<Column>> {
        let ((hazard, design), years) = (*self, risk::return_periods());
        let all: Vec<Site> = (0..sites.len()).map(|at| Site::new(sites.places[at], &sites.params, at)).collect();
        let levels = match sites.cells.is_none() && sites.len() <= MOST_STRICT {
            true => par_map(&all, |site| LevelSolver::strict(&hazard.engine, &years).levels(site)),
            false => hazard.engine.map_loosely(&all, &[], &years, &risk::looseness()),
        };
        let (centre, radius_km) = circle(&sites.places);
        let is_near = |own: &Circle, km: f64| arc_km((own.0 - centre).norm()) - own.1 - radius_km <= km;
        let [(mut ss, crs), (mut s1, cr1)] = [0, 1].map(|at| -> (Column, Column) {
            let one = |levels: &Vec<f64>| {
                let own = &levels[design.imts[at] * risk::COUNT..][..risk::COUNT];
                let (coefficient, uniform) =
                    (risk::coefficient(own, design.beta) as f32, Imt::Sa(1.0).level(own[risk::UNIFORM]) as f32);
                (if uniform == 0.0 { 0.0 } else { DIRECTION[at] * coefficient * uniform }, coefficient)
            };
            levels.iter().map(one).unzip()
        });
        tally.add(ss.iter().filter(|own| **own == 0.0).count(), || {
            text!(
                "the hazard at 2475 years is zero, so Ss and S1 are too, and CRS and CR1 are nodata",
                "bahaya 2475 tahun bernilai nol, sehingga Ss dan S1 juga nol, sedangkan CRS dan CR1 kosong"
            )
        });
        if [&ss, &s1].iter().zip(FLOOR).any(|(all, floor)| all.iter().any(|own| *own > floor)) {
            for (all, caps) in [&mut ss, &mut s1].into_iter().zip(design.caps(sites, is_near)) {
                all.iter_mut().zip(caps).filter(|(own, cap)| **own > *cap).for_each(|(own, cap)| *own = cap);
            }
        }
        let mut near = vec![0.0; sites.len()];
        for (_, surface, km) in design.zones.iter().filter(|own| is_near(&own.0, own.2)) {
            near.iter_mut()
                .zip(surface.rjb_km(&sites.vectors))
                .filter(|own| f64::from(own.1) <= *km)
                .for_each(|own| *own.0 = 1.0);
        }
        Ok(vec![ss, s1, crs, cr1, near])
    }

    fn conclude(&self, _: &Outcome) -> Result<StepResults> {
        let (beta, [short, long], [least_ss, least_s1]) = (self.1.beta, DIRECTION, FLOOR);
        let Text { en, id } = match self.1.code {
            BuildingCode::Asce16 => text!("{OVER_MEDIAN} times the median", "{OVER_MEDIAN} kali median"),
            _ => text!("the 84th percentile", "persentil ke-84"),
        };
        let method = text!(
            "Ss and S1 are the shaking on rock for which a building collapses with a chance of 1 % in 50 years, if its fragility has a β of {beta} and a chance of 10 % at that shaking. They are multiplied by {short} and {long} for the direction of strongest shaking. They are capped at {en} of any fault's largest earthquake, but not below {least_ss} and {least_s1} g. A site is near a fault within 15 km of one that can give Mw 7, or 10 km for Mw 6, leaving out faults slower than 1 mm a year and parts deeper than 10 km.",
            "Ss dan S1 adalah guncangan di batuan dasar yang memberi peluang runtuh bangunan 1 % dalam 50 tahun, bila kerentanannya memiliki β {beta} dan peluang 10 % pada guncangan itu. Keduanya dikalikan {short} dan {long} untuk arah guncangan terkuat. Nilainya dibatasi pada {id} gempa terbesar tiap sesar, tetapi tidak di bawah {least_ss} dan {least_s1} g. Situs tergolong dekat sesar dalam jarak 15 km dari sesar yang mampu menghasilkan Mw 7, atau 10 km untuk Mw 6, tanpa sesar yang lebih lambat dari 1 mm per tahun dan bagian yang lebih dalam dari 10 km.",
        );
        Ok(StepResults { method: vec![method], ..StepResults::default() })
    }
}
