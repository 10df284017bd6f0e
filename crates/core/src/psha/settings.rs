//! How the sum over ruptures is cut off, and how finely it is taken.

use super::exceedance::Truncation;
use crate::geo::Vector;
use crate::gmm::GmmBranch;

/// With less sigma than this a curve is a staircase, which merged ruptures would misplace.
pub const LEAST_MERGED_SIGMAS: f64 = 1.0;
/// A sooner truncation leaves a kink in each magnitude's probability of exceedance.
pub const LEAST_CONDENSED_SIGMAS: f64 = 2.5;
/// As its magnitude grows, a rupture's tip sweeps past a site. Floating hides that, and so does an area this wide.
pub const CONDENSED_WIDTH_KM: f64 = 10.0;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub truncation: Truncation,
    /// Between ruptures near the surface; deep ones lie further apart.
    pub spacing_km: f64,
    /// Whether every rupture is summed, with none merged.
    pub exact: bool,
    /// A circle that holds every site, where that is known: its centre and its radius in km.
    pub sites: Option<(Vector, f64)>,
}

impl Settings {
    /// A model without scatter makes a staircase too. Where all lack it, that is the same as cutting the scatter off.
    pub(super) fn suited_to<'a>(self, mut branches: impl Iterator<Item = &'a GmmBranch> + Clone) -> Self {
        let has_none = |branch: &GmmBranch| branch.predictors.iter().all(|own| own.sample(6.0, 760.0).sigma == 0.0);
        match branches.clone().any(GmmBranch::lacks_scatter) && self.truncation.sigmas >= LEAST_MERGED_SIGMAS {
            false => self,
            true if branches.all(has_none) => Self { truncation: Truncation::new(0.0, true), ..self },
            true => Self { exact: true, ..self },
        }
    }
}

/// Ruptures further than this from a site are left out. Magnitudes, rising, with their km.
#[derive(Clone, Debug, PartialEq)]
pub struct MaxDistance(pub Vec<(f64, f64)>);

impl MaxDistance {
    /// Linear between magnitudes. A list of several leaves out the magnitudes beyond its ends.
    pub fn at(&self, mag: f64) -> f64 {
        let between = self.0.windows(2).find(|pair| (pair[0].0..=pair[1].0).contains(&mag));
        match (self.0.as_slice(), between) {
            ([(_, km)], _) => *km,
            (_, Some(&[(m0, km0), (m1, km1)])) => km0 + (km1 - km0) * (mag - m0) / (m1 - m0).max(1e-9),
            _ => 0.0,
        }
    }

    pub fn greatest(&self) -> f64 {
        self.0.iter().map(|(_, km)| *km).fold(0.0, f64::max)
    }
}

/// Maps do with fewer; the far ends of curves, and bins of magnitude, need every one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Magnitudes {
    Every,
    Fewer,
}
