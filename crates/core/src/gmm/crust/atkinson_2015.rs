//! Atkinson (2015), BSSA 105(2), for small and induced earthquakes nearby. RotD50. Mw 3 to 6, Rhypo to 40 km, on
//! ground of 760 m/s.

use super::linear::{Ground, Linear, Radius};
use crate::gmm::prelude::*;

pub const MODELS: &[GmmSpec] = &[GmmSpec {
    name: "Atkinson2015",
    citation: "Atkinson, G. M. (2015). Ground-motion prediction equation for small-to-moderate events at short \
        hypocentral distances, with application to induced-seismicity hazards. BSSA 105(2).",
    component: Component::RotD50,
    region: TectonicRegion::Crust,
    needs: &[Rhypo],
    magnitudes: 3.0..=6.0,
    distances_km: 0.0..=40.0,
    table: include_str!("atkinson_2015.csv"),
    build,
    ..GmmSpec::PLAIN
}];

coefficients!(Coefficients: c0 c1 c2 c3 c4 phi tau sigma);

fn build(row: Row) -> Box<dyn Predictor> {
    let (c, unit) = (Coefficients::read(row), ln_unit_from_cgs(row.imt));
    predictor(move |&RuptureParams { mag, .. }| Linear {
        distance: Rhypo,
        radius: Radius::Hypotenuse { h_km: 10f64.powf(0.43 * mag - 1.72).max(1.0) },
        constant: (c.c0 + (c.c1 + c.c2 * mag) * mag) * LN_10 + unit,
        slope: c.c3,
        anelastic: c.c4 * LN_10,
        ground: Ground::Rock { above: 0.0, term: 0.0 },
        shift: None,
        sigmas: Sigmas::in_log10(c.sigma, c.tau, c.phi),
    })
}
