//! Layers that follow from the shaking and the ground, cell by cell.

mod amplification;
pub mod damage;
mod ground;
mod ground_failure;
mod inarisk;
mod intensity;
mod layers;
mod microzonation;
mod rock;

use super::setup::Setup;
use super::step::Step;
use crate::messages::Result;
use crate::results::Layer;

/// Adds the job's derived steps after the source of its shaking.
pub fn append(steps: &mut Vec<Box<dyn Step>>, setup: &mut Setup) -> Result<()> {
    let (job, source) = (setup.job, steps.remove(0));
    let magnitude = source.magnitude();
    steps.push(rock::with_rock(source, setup)?);
    if let Some(spec) = &job.amplification {
        steps.push(amplification::build(spec, &layers(steps), setup)?);
    }
    if let Some(spec) = &job.intensity {
        steps.push(intensity::build(spec, &layers(steps))?);
    }
    if let Some(spec) = &job.damage {
        steps.push(damage::build(spec, &layers(steps), setup)?);
    }
    if let Some(spec) = &job.site.microtremor {
        steps.push(microzonation::build(spec, &layers(steps), setup)?);
    }
    if let Some(spec) = &job.inarisk {
        steps.push(inarisk::build(spec, &layers(steps), setup)?);
    }
    if let Some(spec) = &job.ground_failure {
        steps.push(ground_failure::build(spec, &layers(steps), magnitude, setup)?);
    }
    let is_read =
        job.site.is_given() && layers::mention_vs30(&job.layers) && layers(steps).iter().all(|own| own.name != "vs30");
    if is_read || job.site.has_boreholes() || steps.iter().any(|step| step.needs_site_params()) {
        steps.extend(ground::build(setup)?);
    }
    if !job.layers.is_empty() {
        steps.push(layers::build(&job.layers, &layers(steps), setup)?);
    }
    Ok(())
}

pub fn layers(steps: &[Box<dyn Step>]) -> Vec<Layer> {
    steps.iter().flat_map(|step| step.layers()).collect()
}
