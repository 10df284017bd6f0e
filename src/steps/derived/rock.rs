//! Gives any source of shaking its layers on rock, for `[amplification]`.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::SiteParams;

use crate::grid::{Column, Sites};
use crate::job::amplification::AmplificationSpec;
use crate::job::{Job, ShakingSpec};
use crate::messages::{Error, Result, Tally, Text, text};
use crate::results::{Layer, StepResults, Variant};
use crate::steps::step::{Outcome, Step};

struct WithRock {
    source: Box<dyn Step>,
    /// None where the source's own maps are of rock.
    rock_vs30: Option<f64>,
    /// Whether a model of the job has its own basin depth for the rock.
    has_own_basins: bool,
}

/// A source that reads Vs30 runs a second time, on rock. Maps that the user brings are taken to be of rock.
pub fn with_rock(source: Box<dyn Step>, spec: &AmplificationSpec, job: &Job) -> Result<Box<dyn Step>> {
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
    let has_own_basins = job.site.basin_by_model && job.models.all().any(|about| about.has_own_basin);
    Ok(Box::new(WithRock { has_own_basins, rock_vs30: source.needs_site_params().then_some(spec.rock_vs30), source }))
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
            None => results
                .warnings
                .remark(text!("the input is taken as shaking on rock", "masukan dianggap guncangan di batuan dasar")),
        }
        Ok(results)
    }
}
