//! Gives any source of shaking its layers on rock, for the steps that put the soil in by a method of their own.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::{Param, SiteParams};

use crate::grid::{Column, Sites};
use crate::job::amplification::AmplificationSpec;
use crate::job::import::Input;
use crate::job::site::DEFAULT_VS30;
use crate::job::{Job, ShakingSpec};
use crate::messages::{Error, Result, Tally, Text, text};
use crate::results::{Layer, StepResults, Variant};
use crate::steps::setup::Setup;
use crate::steps::step::{Outcome, Step};

struct WithRock {
    source: Box<dyn Step>,
    /// None where the source's own maps are of rock.
    rock_vs30: Option<f64>,
    /// Whether a model of the job has its own basin depth for the rock.
    has_own_basins: bool,
}

/// A source that reads Vs30 runs a second time, on rock. Maps that the user brings are taken to be of rock.
pub fn with_rock(source: Box<dyn Step>, setup: &mut Setup) -> Result<Box<dyn Step>> {
    let job = setup.job;
    let has_pga = source.layers().iter().any(|layer| layer.imt == Some(Imt::Pga));
    let survey = job.site.microtremor.as_ref().map(|spec| setup.microtremor(spec)).transpose()?;
    let is_wanted = job.inarisk.is_some() || has_pga && survey.is_some_and(|own| own.a0.is_some());
    let vs30 = match &job.amplification {
        Some(spec) => check(&*source, spec, job).map(|()| spec.rock_vs30)?,
        None if is_wanted && source.needs_site_params() && job.models.reader_of(Param::T0).is_none() => DEFAULT_VS30,
        None => return Ok(source),
    };
    let has_own_basins = job.site.basin_by_model && job.models.all().any(|about| about.has_own_basin);
    Ok(Box::new(WithRock { has_own_basins, rock_vs30: source.needs_site_params().then_some(vs30), source }))
}

fn check(source: &dyn Step, spec: &AmplificationSpec, job: &Job) -> Result<()> {
    if let Some(name) = job.models.reader_of(Param::T0) {
        return Err(spec
            .section
            .error(format!("{name} gives only shaking that the soil has already amplified"))
            .remedy("remove [amplification]"));
    }
    if matches!(job.source, ShakingSpec::Survey(_)) {
        return Err(spec
            .section
            .error("a survey shows shaking that the soil has already amplified")
            .remedy("remove [amplification]"));
    }
    if spec.beta.is_some() && source.design_maps().is_none() {
        let error = Error::input("risk-targeted values need hazard curves, which only [hazard] gives");
        return Err(spec
            .section
            .blame("risk_targeted", error)
            .remedy("remove `risk_targeted`; the code's own maps of Ss and S1 are so already"));
    }
    Ok(())
}

/// The layers of a measure that come nearest to the shaking of the bedrock.
#[derive(Default)]
pub struct Bedrock {
    /// Each one's place among the earlier layers.
    pub layers: Vec<(usize, Variant)>,
    /// Whether they are of the surface after all, since the source has no others.
    pub includes_soil: bool,
}

impl Bedrock {
    pub fn of(imt: Imt, earlier: &[Layer], setup: &mut Setup) -> Self {
        let all = |is_meant: &dyn Fn(&Layer) -> bool| -> Vec<_> {
            earlier
                .iter()
                .enumerate()
                .filter(|own| is_meant(own.1))
                .map(|(at, own)| (at, own.variant.clone()))
                .collect()
        };
        let layers = all(&|own| own.name == rock_name(imt, &own.variant));
        if !layers.is_empty() {
            return Self { layers, includes_soil: false };
        }
        let includes_soil = match &setup.job.source {
            ShakingSpec::Import(spec) => matches!(spec.input, Input::ShakeMap { .. }),
            source => !matches!(source, ShakingSpec::Points(_)),
        };
        let layers = all(&|own| own.imt == Some(imt));
        if !includes_soil && !layers.is_empty() {
            setup.warnings.remark(taken_as_rock());
        }
        Self { layers, includes_soil }
    }
}

fn taken_as_rock() -> Text {
    text!("the input is taken as shaking on rock", "masukan dianggap guncangan di batuan dasar")
}

/// The name of a measure's layer on rock.
pub fn rock_name(imt: Imt, variant: &Variant) -> String {
    format!("{}_rock{}", imt.layer_name(), variant.suffix)
}

/// None for a layer that is no level of ground motion.
fn on_rock(layer: &Layer) -> Option<Layer> {
    let imt = layer.imt.filter(|imt| imt.is_logarithmic())?;
    let base = Layer::of(imt);
    let title = Text::join([&base.title, &text!("on rock", "di batuan dasar")], " ");
    Some(Layer { name: rock_name(imt, &Variant::default()), title, imt: None, ..base }.with(&layer.variant))
}

impl Step for WithRock {
    fn layers(&self) -> Vec<Layer> {
        let (own, of_design) =
            (self.source.layers(), self.source.design_maps().into_iter().flat_map(|own| own.layers()));
        match self.rock_vs30 {
            Some(_) => own.iter().cloned().chain(own.iter().filter_map(on_rock)).chain(of_design).collect(),
            None => own.into_iter().map(|layer| on_rock(&layer).unwrap_or(layer)).collect(),
        }
    }

    fn needs_site_params(&self) -> bool {
        self.rock_vs30.is_some()
    }

    fn fill(&self, sites: &Sites, earlier: &[Column], tally: &mut Tally) -> Result<Vec<Column>> {
        let (mut own, mut more) = (Tally::default(), Tally::default());
        let mut columns = self.source.fill(sites, earlier, &mut own)?;
        if let Some(vs30) = self.rock_vs30 {
            // Rock has no basin over it, but is still on the site's side of the arc.
            let SiteParams { backarc, xvf, region, slope, geology, .. } = sites.params.clone();
            let mut params = SiteParams {
                backarc,
                xvf,
                region,
                slope,
                geology,
                ..SiteParams::from_vs30(vec![vs30 as f32; sites.len()])
            };
            if self.has_own_basins {
                params.leave_basins_to_models();
            }
            let sites = Sites { params, ..sites.clone() };
            let rock = self.source.fill(&sites, earlier, &mut more)?;
            columns.extend(
                rock.into_iter()
                    .zip(self.source.layers())
                    .filter(|(_, layer)| on_rock(layer).is_some())
                    .map(|pair| pair.0),
            );
            if let Some(design) = self.source.design_maps() {
                columns.extend(design.fill(&sites, earlier, &mut more)?);
            }
        }
        own.overlay(more);
        tally.merge(own);
        Ok(columns)
    }

    fn conclude(&self, outcome: &Outcome) -> Result<StepResults> {
        let mut results = self.source.conclude(outcome)?;
        if let Some(design) = self.source.design_maps() {
            results.append(design.conclude(outcome)?);
        }
        match self.rock_vs30 {
            Some(vs30) => {
                results.method.push(text!("Rock has a Vs30 of {vs30} m/s.", "Batuan dasar memiliki Vs30 {vs30} m/s."));
                results.basis.rock = Some(text!("rock, Vs30 {vs30} m/s", "batuan dasar, Vs30 {vs30} m/s"));
            }
            None => results.warnings.remark(taken_as_rock()),
        }
        Ok(results)
    }
}
