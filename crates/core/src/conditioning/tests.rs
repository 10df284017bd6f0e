use proptest::prelude::*;

use super::*;
use crate::geo::LonLat;
use crate::testing::assert_near;

const TAU: f64 = 0.35;
const PHI: f64 = 0.5;

fn exact(place: LonLat, value: f64) -> Residual {
    Residual { place: place.unit_vector(), value, tau: TAU, phi: PHI, own_sigma: 0.0 }
}

fn conditioned(field: &Field, places: &[LonLat]) -> Vec<(f64, f64)> {
    let sites: Vec<Vector> = places.iter().map(|place| place.unit_vector()).collect();
    let all = |value: f64| vec![value as f32; places.len()];
    let mut motion = GroundMotion { mean: all(0.0), sigma: all(0.0), tau: all(TAU), phi: all(PHI) };
    field.condition(&sites, &crate::geo::order_by_halving(&sites), &mut motion, true);
    motion.mean.into_iter().zip(motion.sigma).map(|(mean, sigma)| (mean.into(), sigma.into())).collect()
}

/// The textbook formulas, in f64, with every observation and along the ground.
fn plain(residuals: &[Residual], b: f64) -> impl Fn(Vector) -> (f64, f64) {
    let with = move |place: Vector, tau: f64, phi: f64, other: &Residual| {
        tau * other.tau + phi * other.phi * (-3.0 * crate::geo::arc_km((place - other.place).norm()) / b).exp()
    };
    let count = residuals.len();
    let among = DMatrix::from_fn(count, count, |i, j| {
        let own = &residuals[i];
        with(own.place, own.tau, own.phi, &residuals[j]) + if i == j { own.own_sigma.powi(2) } else { 0.0 }
    });
    let (lu, values) = (among.lu(), DVector::from_fn(count, |i, _| residuals[i].value));
    move |place| {
        let k = DVector::from_fn(count, |i, _| with(place, TAU, PHI, &residuals[i]));
        let gain = lu.solve(&k).unwrap();
        (gain.dot(&values), (TAU * TAU + PHI * PHI - gain.dot(&k)).sqrt())
    }
}

#[test]
fn the_range_follows_jayaram_and_baker() {
    for (imt, km) in [(Imt::Pga, 8.5), (Imt::Sa(0.5), 17.1), (Imt::Sa(1.0), 25.7), (Imt::Sa(3.0), 33.1)] {
        assert_near(correlation_km(imt, false), km, 1e-9);
    }
}

#[test]
fn an_exact_observation_is_met_and_leaves_its_bias_far_away() {
    let (here, far) = (LonLat::new(110.0, -8.0), LonLat::new(112.0, -8.0));
    let field = Field::new(vec![exact(here, 0.6)], 8.5).unwrap();
    let (values, share) = (conditioned(&field, &[here, far]), TAU * TAU / (TAU * TAU + PHI * PHI));
    assert_near(values[0].0, 0.6, 1e-5);
    assert_near(values[0].1, 0.0, 2e-3);
    assert_near(values[1].0, 0.6 * share, 1e-5);
    assert_near(values[1].1, (PHI * PHI + TAU * TAU * (1.0 - share)).sqrt(), 1e-5);
    assert_near(field.bias().0, 0.6 * share, 1e-9);
}

#[test]
fn two_observations_at_one_place_give_their_mean() {
    let here = LonLat::new(110.0, -8.0);
    let field = Field::new(vec![exact(here, 0.2), exact(here, 1.0)], 8.5).unwrap();
    assert_near(conditioned(&field, &[here])[0].0, 0.6, 2e-3);
}

#[test]
fn a_total_sigma_is_shared_out_and_kept() {
    let mut motion = GroundMotion { mean: vec![], sigma: vec![0.5, 0.8], tau: vec![0.3, 0.0], phi: vec![0.4, 0.0] };
    assert!(complete_sigmas(&mut motion));
    for (got, expected) in motion.tau.into_iter().chain(motion.phi).zip([0.3, 0.4, 0.4, 0.48f64.sqrt()]) {
        assert_near(got.into(), expected, 1e-6);
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(12))]
    #[test]
    fn blocks_agree_with_the_plain_formulas(seed: u64, count in 2..220usize, degrees in 0.1..3.0, b in 8.5..35.0) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut place = || LonLat::new(179.9 + degrees * random.f64(), -8.0 + degrees * random.f64());
        let sites: Vec<LonLat> = (0..2500).map(|_| place()).collect();
        let residual = |i: usize| {
            let wave = (i as f64).sin();
            Residual { tau: TAU + 0.05 * wave, phi: PHI - 0.1 * wave, own_sigma: 0.4 * (i % 2) as f64, ..exact(place(), wave + 0.3) }
        };
        let residuals: Vec<Residual> = (0..count).map(residual).collect();
        let (field, expected) = (Field::new(residuals.clone(), b).unwrap(), plain(&residuals, b));
        for (site, (mean, sigma)) in sites.iter().zip(conditioned(&field, &sites)).step_by(7) {
            let expected = expected(site.unit_vector());
            prop_assert!((mean - expected.0).abs() < 2e-4 && (sigma - expected.1).abs() < 2e-4);
        }
        let first = Residual { tau: TAU, phi: PHI, ..residuals[0] };
        let others = plain(&residuals[1..], b)(first.place).0;
        prop_assert!((field.left_out_errors()[0] - (first.value - others)).abs() < 1e-4);
    }
}
