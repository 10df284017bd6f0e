//! A model or a layer of the user's own, written as formulas.

mod layer;
mod parse;
mod program;
#[cfg(test)]
mod tests;
mod words;

use std::f64::consts::LN_10;

pub use layer::LayerFormula;
pub use parse::Expression;
use program::{Binary, Program, Step, Unary};

use super::kernel::Equation;
use super::spec::{UNLIMITED, predictor};
use super::{Description, Gmm, GroundMotion, Predictor};
use crate::error::{Error, ErrorKind, Result};
use crate::imt::Imt;
use crate::params::{GmmInput, Param, TectonicRegion};
use crate::simd::Real;

/// What an expression gives: the median, or a logarithm of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    Linear,
    Ln,
    Log10,
}

/// In log10 units if the median is, and otherwise in the units of [`GroundMotion`].
#[derive(Clone, Debug)]
pub enum Deviations {
    Total(Expression),
    TauAndPhi(Expression, Expression),
}

/// The formulas for one measure.
#[derive(Clone, Debug)]
pub struct Relation {
    pub imt: Imt,
    pub median: Expression,
    pub scale: Scale,
    /// Takes the median to the measure's own unit.
    pub unit_factor: f64,
    pub deviations: Deviations,
}

impl Relation {
    fn expressions(&self) -> Vec<&Expression> {
        match &self.deviations {
            Deviations::Total(sigma) => vec![&self.median, sigma],
            Deviations::TauAndPhi(tau, phi) => vec![&self.median, tau, phi],
        }
    }
}

pub struct Formula {
    pub description: Description,
    relations: Vec<Relation>,
}

impl Formula {
    /// For every region and with no limits, until the description is told otherwise.
    pub fn new(name: &str, relations: Vec<Relation>) -> Result<Self> {
        let (mut needs, mut vs30_steps) = (Vec::new(), Vec::new());
        for expression in relations.iter().flat_map(Relation::expressions) {
            vs30_steps.extend(&expression.vs30_steps);
            for step in &expression.program.0 {
                match step {
                    Step::Read(input) if !needs.contains(input) => needs.push(*input),
                    _ => {}
                }
            }
        }
        // Basin depths follow from Vs30 where they are not given.
        if !needs.contains(&Param::Vs30) && needs.iter().any(|input| matches!(input, Param::Z1pt0 | Param::Z2pt5)) {
            needs.push(Param::Vs30);
        }
        vs30_steps.sort_by(f64::total_cmp);
        vs30_steps.dedup();
        let distances = [Param::Rrup, Param::Rjb, Param::Repi, Param::Rhypo];
        let distance = needs.iter().copied().find(|input| distances.contains(input)).ok_or_else(|| {
            Error::invalid(format!("the formula {name} has no distance"), "use Rrup, Rjb, Repi or Rhypo in it")
        })?;
        let description = Description {
            steps_in_magnitude: true,
            steps_in_depth: needs.iter().any(|input| matches!(input, Param::Ztor | Param::HypoDepth)),
            distance_steps_km: Vec::new(),
            distance_step: None,
            has_own_basin: false,
            cautions: Vec::new(),
            component: super::Component::UNSTATED,
            name: name.into(),
            citation: "A formula given in the job.".into(),
            regions: TectonicRegion::NAMES.map(|(_, region)| region).to_vec(),
            needs,
            distance,
            magnitudes: UNLIMITED,
            distances_km: UNLIMITED,
            vs30s: UNLIMITED,
            vs30_steps,
        };
        Ok(Self { description, relations })
    }

    /// Whether formulas already give a meaning to this name.
    pub fn reserves(name: &str) -> bool {
        words::is_reserved(name)
    }
}

impl Gmm for Formula {
    fn description(&self) -> &Description {
        &self.description
    }

    fn imts(&self) -> Vec<Imt> {
        self.relations.iter().map(|relation| relation.imt).collect()
    }

    fn predictor(&self, imt: Imt) -> Result<Box<dyn Predictor>> {
        let Some(relation) = self.relations.iter().find(|relation| relation.imt == imt) else {
            let name = &self.description.name;
            let given: Vec<String> = self.relations.iter().map(|relation| relation.imt.to_string()).collect();
            return Err(Error::new(
                ErrorKind::UnsupportedImt,
                format!("the formula {name} does not predict {imt}"),
                format!("it predicts {}; add others under [formulas.{name}.measures]", given.join(", ")),
            ));
        };
        let to_ln = |expression: &Expression| {
            let mut program = expression.program.clone();
            if relation.scale == Scale::Log10 {
                program.0.extend([Step::Number(LN_10), Step::Binary(Binary::Multiply)]);
            }
            program
        };
        let mut mean = to_ln(&relation.median);
        if relation.scale == Scale::Linear && imt.is_logarithmic() {
            mean.0.push(Step::Unary(Unary::Ln));
        }
        mean.0.extend([Step::Number(relation.unit_factor.ln()), Step::Binary(Binary::Add)]);
        let (within, between) = match &relation.deviations {
            Deviations::Total(sigma) => (to_ln(sigma), None),
            Deviations::TauAndPhi(tau, phi) => (to_ln(phi), Some(to_ln(tau))),
        };
        Ok(predictor(move |rupture| Prepared {
            mean: mean.prepare(rupture),
            sigma_or_phi: within.prepare(rupture),
            tau: between.as_ref().map(|tau| tau.prepare(rupture)),
        }))
    }
}

struct Prepared {
    mean: Program,
    sigma_or_phi: Program,
    tau: Option<Program>,
}

impl Equation for Prepared {
    /// All four are NaN where any is not finite, or a deviation is negative.
    #[inline(always)]
    fn motion<T: Real>(&self, site: &GmmInput<T>) -> GroundMotion<T> {
        let (mean, spread) = (self.mean.run(site), self.sigma_or_phi.run(site));
        let GroundMotion { mean, sigma, tau, phi } = match &self.tau {
            Some(tau) => GroundMotion::of_parts(mean, tau.run(site), spread.square()),
            None => GroundMotion::total(mean, spread),
        };
        // Beyond e^88 the median itself is infinite in a raster.
        let sound = mean.lt(88.0).and(mean.gt(f64::NEG_INFINITY)).and(sigma.lt(f64::INFINITY));
        let spoil = sound.and(spread.ge(0.0)).and(tau.ge(0.0)).select(0.0, f64::NAN);
        GroundMotion { mean: mean + spoil, sigma: sigma + spoil, tau: tau + spoil, phi: phi + spoil }
    }
}
