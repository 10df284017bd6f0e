//! `microtremor` under `[site]`: the ground's period, amplitude, vulnerability, thickness and strain.

mod classes;
mod report;

use std::sync::Arc;

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::site::microtremor::{Thickness, kg, shear_strain};

use super::rock::Bedrock;
use crate::grid::{Column, Sites};
use crate::interpolation::Interpolated;
use crate::job::microtremor::{MicrotremorSpec, Sediment};
use crate::messages::{Result, Tally, text};
use crate::results::{Layer, StepResults};
use crate::site_model::Microtremor;
use crate::steps::setup::Setup;
use crate::steps::shaking::check_distance;
use crate::steps::step::{Outcome, Step};

struct Microzonation {
    survey: Arc<Microtremor>,
    /// None where the survey has velocities of its own.
    sediment: Option<Sediment>,
    bedrock_vs: f64,
    /// Of PGA. It has no layers where there is to be no strain.
    bedrock: Bedrock,
}

pub fn build(spec: &MicrotremorSpec, earlier: &[Layer], setup: &mut Setup) -> Result<Box<dyn Step>> {
    let (survey, grid) = (setup.microtremor(spec)?, setup.grid()?);
    check_distance(&survey.places(), &grid, &survey.f0, setup.warnings).map_err(|error| spec.file.blame(error))?;
    let sediment = spec.sediment.or_else(|| {
        survey.vs.is_none().then(|| {
            setup.warnings.warn(text!(
                "the sediment's thickness follows from f0 by a relation for Germany; give your own with `thickness` under [site], or a column `vs`",
                "ketebalan sedimen dihitung dari f0 dengan hubungan untuk Jerman; berikan milik Anda dengan `thickness` pada [site], atau kolom `vs`",
            ));
            Sediment::Relation(Thickness::NAMES[0].1)
        })
    });
    if sediment == Some(Sediment::Vs30) {
        setup.require_vs30("thickness").map_err(|error| setup.job.site.section.blame("thickness", error))?;
    }
    let bedrock = if survey.a0.is_some() { Bedrock::of(Imt::Pga, earlier, setup) } else { Bedrock::default() };
    let lacking = match survey.a0 {
        None => Some(text!(
            "the table has no amplitudes, so there is no Kg and no strain",
            "tabel tidak memiliki amplitudo, sehingga tidak ada Kg maupun regangan"
        )),
        Some(_) if bedrock.layers.is_empty() => Some(text!(
            "the job maps no PGA, so there is no strain",
            "pekerjaan tidak memetakan PGA, sehingga tidak ada regangan"
        )),
        Some(_) => None,
    };
    lacking.into_iter().for_each(|note| setup.warnings.remark(note));
    Ok(Box::new(Microzonation { survey, sediment, bedrock_vs: spec.bedrock_vs, bedrock }))
}

impl Microzonation {
    fn thickness(&self, f0: &[f32], sites: &Sites, tally: &mut Tally) -> Column {
        let of = |velocities: &[f32]| {
            f0.iter().zip(velocities).map(|(f0, vs)| Thickness::of_velocity((*vs).into()).metres(*f0)).collect()
        };
        match (self.sediment, &self.survey.vs) {
            (Some(Sediment::Relation(relation)), _) => f0.iter().map(|f0| relation.metres(*f0)).collect(),
            (None, Some(vs)) => of(&vs.values(sites, tally)),
            _ => of(&sites.params.vs30),
        }
    }
}

impl Step for Microzonation {
    fn layers(&self) -> Vec<Layer> {
        let Microtremor { f0, a0, .. } = &*self.survey;
        let mut layers = vec![classes::f0(&self.survey), classes::t0(), classes::thickness()];
        layers.extend(a0.iter().flat_map(|a0| [classes::a0(&a0.layer), classes::kg()]));
        layers.extend(self.bedrock.layers.iter().map(|(_, variant)| classes::shear_strain().with(variant)));
        layers.extend([f0].into_iter().chain(a0).filter_map(Interpolated::error_layer));
        layers
    }

    fn needs_site_params(&self) -> bool {
        self.sediment == Some(Sediment::Vs30)
    }

    fn fill(&self, sites: &Sites, earlier: &[Column], tally: &mut Tally) -> Result<Vec<Column>> {
        let (f0, f0_errors) = self.survey.f0.with_errors(sites, tally);
        self.survey.f0.count_empty(&f0, tally);
        self.survey.f0.count_beyond("`f0`", sites, &f0, tally);
        let mut columns =
            vec![f0.clone(), f0.iter().map(|own| own.recip()).collect(), self.thickness(&f0, sites, tally)];
        let Some((a0, a0_errors)) = self.survey.a0.as_ref().map(|own| own.with_errors(sites, tally)) else {
            return Ok(columns.into_iter().chain(f0_errors).collect());
        };
        let kgs: Column = f0.iter().zip(&a0).map(|(f0, a0)| kg(*f0, *a0)).collect();
        let strain = |pga: &Column| -> Column {
            // In Nakamura's model the surface shakes A0 times as hard as the bedrock.
            let bedrock_g =
                |site: usize| if self.bedrock.includes_soil { pga[site] / a0[site].max(1.0) } else { pga[site] };
            (0..sites.len()).map(|site| shear_strain(kgs[site], bedrock_g(site), self.bedrock_vs)).collect()
        };
        let strains: Vec<Column> = self.bedrock.layers.iter().map(|(layer, _)| strain(&earlier[*layer])).collect();
        columns.extend([a0, kgs].into_iter().chain(strains).chain(f0_errors).chain(a0_errors));
        Ok(columns)
    }

    fn conclude(&self, _: &Outcome) -> Result<StepResults> {
        Ok(report::results(self))
    }
}
