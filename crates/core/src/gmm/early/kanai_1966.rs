//! Kanai (1966), as Indonesian studies give it: PGA = 5 / √T0 × 10^(0.61 M - (1.66 + 3.6/R) log10 R + 0.167 - 1.83/R) in
//! gal, with the hypocentral distance. Its ranges were chosen for isoseis.

use crate::gmm::prelude::*;

pub const MODELS: &[GmmSpec] = &[MODEL];

const MODEL: GmmSpec = GmmSpec {
    name: "Kanai1966",
    citation: "Kanai, K. (1966). Improved empirical formula for characteristics of strong earthquake motions. \
        Proceedings of the Japan Earthquake Engineering Symposium, 1-4.",
    component: Component::Other("horizontal"),
    region: TectonicRegion::Crust,
    needs: &[Rhypo, T0],
    magnitudes: 4.0..=8.0,
    distances_km: 4.0..=300.0,
    table: include_str!("kanai_1966.csv"),
    build,
    caution: "This relation of 1966 rests on early Japanese records, and is given without scatter. Its coefficients \
        are from secondary sources, its magnitude is older than Mw, and its ranges were chosen for isoseis.",
    ..GmmSpec::PLAIN
};

/// Nearer than this, the terms in 1/R run away.
const NEAREST_KM: f64 = 1.0;

coefficients!(Coefficients: factor b p p_near q q_near);

struct Kanai {
    constant: f64,
    p: f64,
    p_near: f64,
    q_near: f64,
}

fn build(row: Row) -> Box<dyn Predictor> {
    let Coefficients { factor, b, p, p_near, q, q_near } = Coefficients::read(row);
    let ln_factor = factor.ln() + ln_unit_from_cgs(row.imt);
    predictor(move |&RuptureParams { mag, .. }| Kanai {
        constant: ln_factor + (b * mag + q) * LN_10,
        p,
        p_near,
        q_near,
    })
}

impl Equation for Kanai {
    #[inline(always)]
    fn motion<T: Real>(&self, site: &GmmInput<T>) -> GroundMotion<T> {
        let r = site.rhypo.max(NEAREST_KM);
        let path = r.ln().mul_add(self.p, r.ln().mul_add(self.p_near, self.q_near * LN_10) / r);
        Sigmas::total(0.0).around(site.t0.ln().mul_add(-0.5, self.constant) - path)
    }
}
