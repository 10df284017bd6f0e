//! OpenQuake lacks these relations, so they are held to values worked out from their equations as printed.

use crate::gmm::find;
use crate::gmm::prelude::*;
use crate::gmm::tests::{evaluate, site_at};
use crate::testing::assert_near;

/// A magnitude, and a distance in km. The depth is 10 km, and the ground's period 0.5 s.
const CASES: [(f64, f32); 3] = [(5.3, 15.0), (6.5, 40.0), (7.6, 120.0)];

/// The median in g for each case, and sigma.
const EXPECTED: [(&str, [f64; 3], f64); 8] = [
    ("Campbell1981", [0.069996, 0.069505, 0.056695], 0.0),
    ("Crouse1991", [0.13124, 0.12044, 0.086434], 0.773),
    ("Donovan1973", [0.11969, 0.1149, 0.069058], 0.71),
    ("Esteva1970", [0.054409, 0.053813, 0.026071], 0.0),
    ("EstevaVillaverde1973", [0.13102, 0.16174, 0.097485], 0.64),
    ("JoynerBoore1981", [0.10837, 0.076849, 0.030609], 0.59867),
    ("Kanai1966", [0.079688, 0.13823, 0.13549], 0.0),
    ("McGuire1974", [0.11798, 0.13524, 0.096285], 0.0),
];

#[test]
fn each_relation_gives_the_values_of_its_equation() {
    for spec in super::PAPERS.iter().copied().flatten() {
        let (_, medians, sigma) = EXPECTED.iter().find(|own| own.0 == spec.name).expect(spec.name);
        let predictor = find(spec.name).unwrap().predictor(Imt::Pga).unwrap();
        for ((mag, km), median) in CASES.into_iter().zip(medians) {
            let motion = evaluate(&*predictor.prepare(&RuptureParams::point(mag, 0.0, 10.0)), &[site_at(km, 400.0)])[0];
            assert_near(motion[0].exp() / median, 1.0, 1e-4);
            assert_near(motion[1], *sigma, 1e-4);
        }
        assert!(!spec.caution.is_empty(), "{}", spec.name);
    }
}

#[test]
fn kanai_gives_the_worked_values() {
    let kernel = find("Kanai1966").unwrap().predictor(Imt::Pga).unwrap().prepare(&RuptureParams::point(6.3, 0.0, 5.0));
    let motions = evaluate(&*kernel, &[10.0, 20.0, 50.0].map(|km| site_at(km, 400.0)));
    motions.iter().zip([453.4, 236.6, 75.9]).for_each(|(own, gal)| assert_near(980.665 * own[0].exp(), gal, 0.05));
}
