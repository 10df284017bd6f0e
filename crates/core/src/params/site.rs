//! The ground under the sites.

use super::input::{GmmColumns, GmmInput};
use crate::simd::{Ln, map_in_place};

/// The ground under many sites, with all that follows from Vs30 worked out once.
#[derive(Clone, Debug, Default)]
pub struct SiteParams {
    pub vs30: Vec<f32>,
    pub ln_vs30: Vec<f32>,
    pub z1pt0: Vec<f32>,
    pub z2pt5: Vec<f32>,
    pub measured: Vec<f32>,
    pub backarc: Vec<f32>,
}

impl SiteParams {
    /// Inferred Vs30, in the fore-arc, with the basin depths that are usual for it.
    pub fn from_vs30(vs30: Vec<f32>) -> Self {
        let (mut ln_vs30, mut z1pt0, mut z2pt5) = (vs30.clone(), vs30.clone(), vs30.clone());
        map_in_place(&mut ln_vs30, &Ln);
        map_in_place(&mut z1pt0, &crate::site::basin::Z1pt0);
        map_in_place(&mut z2pt5, &crate::site::basin::Z2pt5);
        Self { vs30, ln_vs30, z1pt0, z2pt5, ..Self::default() }
    }

    /// Marks the basin depths as not given, so that a model with its own relation to Vs30 uses that.
    pub fn leave_basins_to_models(&mut self) {
        self.z1pt0.iter_mut().chain(&mut self.z2pt5).for_each(|depth| *depth = -depth.abs());
    }

    /// The sites in `range`, with no distances yet.
    pub fn columns(&self, range: std::ops::Range<usize>) -> GmmColumns<'_> {
        let [vs30, ln_vs30, z1pt0, z2pt5, measured, backarc] =
            [&self.vs30, &self.ln_vs30, &self.z1pt0, &self.z2pt5, &self.measured, &self.backarc]
                .map(|column| column.get(range.clone()).unwrap_or_default());
        GmmInput { vs30, ln_vs30, z1pt0, z2pt5, measured, backarc, ..GmmInput::default() }
    }
}
