//! Bindi and others (2011), Bulletin of Earthquake Engineering 9(6), 1899-1920, for Italy. Geometric mean.
//! Mw 4 to 6.9, Rjb to 200 km, Eurocode 8's site classes.

use super::linear::{Ground, Linear, Radius};
use crate::gmm::prelude::*;

pub const MODELS: &[GmmSpec] = &[GmmSpec {
    name: "BindiEtAl2011",
    citation: "Bindi, D., Pacor, F., Luzi, L., Puglia, R., Massa, M., Ameri, G. and Paolucci, R. (2011). Ground motion \
        prediction equations derived from the Italian strong motion database. Bulletin of Earthquake Engineering \
        9(6), 1899-1920.",
    component: Component::GeometricMean,
    region: TectonicRegion::Crust,
    needs: &[Rjb, Rake, Vs30],
    magnitudes: 4.0..=6.9,
    distances_km: 0.0..=200.0,
    vs30_steps: &Ground::EUROCODE_STEPS,
    table: include_str!("bindi_2011.csv"),
    build,
    ..GmmSpec::PLAIN
}];

coefficients!(Coefficients: e1 c1 c2 h c3 b1 b2 s_b s_c s_d f1 f2 f3 tau phi sigma);

/// With Mref 5, Mh 6.75 and Rref 1 km. Above Mh the magnitude acts only through the spreading.
fn build(row: Row) -> Box<dyn Predictor> {
    let (c, unit) = (Coefficients::read(row), ln_unit_from_cgs(row.imt));
    predictor(move |&RuptureParams { mag, rake, .. }| {
        let (is_normal, is_reverse) = (inside(rake, -150.0, -30.0), inside(rake, 30.0, 150.0));
        let faulting = c.f1 * flag(is_normal) + c.f2 * flag(is_reverse) + c.f3 * flag(!is_normal && !is_reverse);
        let under = (mag - 6.75).min(0.0);
        Linear {
            distance: Rjb,
            radius: Radius::Hypotenuse { h_km: c.h },
            constant: (c.e1 + (c.b1 + c.b2 * under) * under + faulting + c.c3) * LN_10 + unit,
            slope: c.c1 + c.c2 * (mag - 5.0),
            anelastic: -c.c3 * LN_10,
            ground: Ground::Eurocode([c.s_b, c.s_c, c.s_d].map(|term| term * LN_10)),
            shift: None,
            sigmas: Sigmas::in_log10(c.sigma, c.tau, c.phi),
        }
    })
}
