//! The ground under the sites.

use super::input::{GmmColumns, GmmInput, OF_GROUND};
use crate::simd::{Ln, map_in_place};

/// The eras of ESHM20's map of geology, as OpenQuake spells them.
pub const GEOLOGIES: [&str; 8] =
    ["UNKNOWN", "PRECAMBRIAN", "PALEOZOIC", "JURASSIC-TRIASSIC", "CRETACEOUS", "CENOZOIC", "PLEISTOCENE", "HOLOCENE"];

/// An `xvf` beyond the reach of any model's taper.
pub fn far_from_front(is_backarc: bool) -> f32 {
    if is_backarc { -5000.0 } else { 5000.0 }
}

/// The ground under many sites, with all that follows from Vs30 worked out once.
#[derive(Clone, Debug, Default)]
pub struct SiteParams {
    pub vs30: Vec<f32>,
    pub ln_vs30: Vec<f32>,
    pub z1pt0: Vec<f32>,
    pub z2pt5: Vec<f32>,
    pub measured: Vec<f32>,
    pub backarc: Vec<f32>,
    pub xvf: Vec<f32>,
    pub region: Vec<f32>,
    pub slope: Vec<f32>,
    pub geology: Vec<f32>,
    pub t0: Vec<f32>,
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

    /// Puts each site far to its own side of the volcanic front, for want of its distance.
    pub fn place_by_arc(&mut self) {
        self.xvf = (0..self.vs30.len()).map(|at| far_from_front(self.backarc.get(at) == Some(&1.0))).collect();
    }

    /// In the order of [`GmmInput::ground`].
    pub fn fields(&self) -> [&Vec<f32>; OF_GROUND] {
        let Self { vs30, ln_vs30, z1pt0, z2pt5, measured, backarc, xvf, region, slope, geology, t0 } = self;
        [vs30, ln_vs30, z1pt0, z2pt5, measured, backarc, xvf, region, slope, geology, t0]
    }

    pub fn of_fields(fields: [Vec<f32>; OF_GROUND]) -> Self {
        let [vs30, ln_vs30, z1pt0, z2pt5, measured, backarc, xvf, region, slope, geology, t0] = fields;
        Self { vs30, ln_vs30, z1pt0, z2pt5, measured, backarc, xvf, region, slope, geology, t0 }
    }

    /// The sites in `range`, with no distances yet.
    pub fn columns(&self, range: std::ops::Range<usize>) -> GmmColumns<'_> {
        GmmInput::of([&[][..]; 6], self.fields().map(|column| column.get(range.clone()).unwrap_or_default()))
    }
}
