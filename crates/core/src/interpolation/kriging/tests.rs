use nalgebra::{DMatrix, DVector};
use proptest::prelude::*;

use super::*;
use crate::geo::{LonLat, on_ellipsoid, order_by_halving};
use crate::interpolation::{Idw, IdwSettings};
use crate::testing::{assert_near, seeded};

fn places(count: usize, degrees: f64, random: &mut fastrand::Rng) -> Vec<LonLat> {
    (0..count).map(|_| LonLat::new(110.2 + degrees * random.f64(), -7.9 + degrees * random.f64())).collect()
}

fn km(one: LonLat, other: LonLat) -> f64 {
    (on_ellipsoid(&one.unit_vector()) - on_ellipsoid(&other.unit_vector())).norm()
}

fn kriged(points: &[(LonLat, f64)], settings: &KrigingSettings) -> Option<Kriging> {
    Kriging::new(Arc::new(Scatter::new(points.iter().copied())), settings)
}

fn at(kriging: &Kriging, places: &[LonLat]) -> [Vec<f32>; 2] {
    let vectors: Vec<Vector> = places.iter().map(|place| place.unit_vector()).collect();
    kriging.with_errors(&vectors, &order_by_halving(&vectors))
}

fn semivariance(Variogram { shape, range_km, sill, nugget }: Variogram, km: f64) -> f64 {
    let x = km / range_km;
    let rise = match shape {
        Shape::Spherical => 1.5 * x.min(1.0) - 0.5 * x.min(1.0).powi(3),
        Shape::Exponential => 1.0 - (-3.0 * x).exp(),
        Shape::Gaussian => 1.0 - (-3.0 * x * x).exp(),
    };
    if km == 0.0 { 0.0 } else { nugget + (sill - nugget) * rise }
}

/// The value and its error, from the textbook's system of semivariances with its Lagrange multiplier. None where two
/// distances are too alike to say which point counts.
fn by_definition(points: &[(LonLat, f64)], site: LonLat, settings: &KrigingSettings) -> Option<[f64; 2]> {
    let (mut near, variogram) = (points.to_vec(), settings.variogram.unwrap());
    near.sort_by(|a, b| km(a.0, site).total_cmp(&km(b.0, site)));
    let (wanted, radius_km) = (settings.neighbours.unwrap_or(near.len()), settings.radius_km.unwrap_or(1e9));
    let tied = near.get(wanted).is_some_and(|next| km(next.0, site) / km(near[wanted - 1].0, site) < 1.0001);
    if tied || near.iter().any(|own| (km(own.0, site) / radius_km - 1.0).abs() < 1e-4) {
        return None;
    }
    near.truncate(wanted);
    near.retain(|own| km(own.0, site) <= radius_km);
    let count = near.len();
    if count == 0 {
        return Some([f64::NAN; 2]);
    }
    let with = |row: usize, place: LonLat| near.get(row).map_or(1.0, |own| semivariance(variogram, km(own.0, place)));
    let matrix = DMatrix::from_fn(count + 1, count + 1, |row, column| match near.get(column) {
        Some(own) => with(row, own.0),
        None => f64::from(row < count),
    });
    let right = DVector::from_fn(count + 1, |row, _| with(row, site));
    let weights = matrix.lu().solve(&right).unwrap();
    Some([near.iter().zip(&weights).map(|(own, weight)| own.1 * weight).sum(), weights.dot(&right).sqrt()])
}

/// Rounded as a scatter rounds them.
fn noise(count: usize, random: &mut fastrand::Rng) -> Vec<(LonLat, f64)> {
    let rounded = |own: LonLat| LonLat::new((own.lon * 1e7).round() / 1e7, (own.lat * 1e7).round() / 1e7);
    places(count, 0.3, random).into_iter().map(|place| (rounded(place), 1.0 + random.f64())).collect()
}

proptest! {
    #![proptest_config(seeded(40))]
    #[test]
    fn blocks_give_what_each_site_would_get_alone(seed: u64, count in 1..120usize, neighbours in 1..40usize, shape in 0..3usize,
        range_km in 2.0..80.0, nugget in 0.001..0.2, radius_km in proptest::option::of(1.0..20.0), degrees in 0.01..0.4) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let variogram = Some(Variogram { shape: Shape::NAMES[shape].1, range_km, sill: 0.3, nugget });
        let settings = KrigingSettings { neighbours: Some(neighbours), radius_km, variogram, shape: None };
        let (points, sites) = (noise(count, random), places(600, degrees, random));
        let found = at(&kriged(&points, &settings).unwrap(), &sites);
        for (at, site) in sites.iter().enumerate().step_by(13) {
            for (own, expected) in found.iter().zip(by_definition(&points, *site, &settings).into_iter().flatten()) {
                let own = f64::from(own[at]);
                prop_assert!((own - expected).abs() < 2e-6 || own.is_nan() && expected.is_nan(), "{own} against {expected}");
            }
        }
    }
}

/// `share` is how far each shape's errors may be from the exact ones.
fn check_all_together(count: usize, share: fn(Shape) -> f64) {
    let random = &mut fastrand::Rng::with_seed(1);
    let (points, sites) = (noise(count, random), places(25, 0.33, random));
    for (shape, range_km, nugget) in [
        (Shape::Exponential, 4.0, 0.0),
        (Shape::Exponential, 12.0, 0.03),
        (Shape::Exponential, 60.0, 0.1),
        (Shape::Spherical, 6.0, 0.15),
        (Shape::Spherical, 60.0, 0.0),
    ] {
        let variogram = Some(Variogram { shape, range_km, sill: 0.3, nugget });
        let settings = KrigingSettings { variogram, ..KrigingSettings::default() };
        let kriging = kriged(&points, &settings).unwrap();
        let [values, errors] = at(&kriging, &sites);
        for (at, site) in sites.iter().enumerate() {
            let [value, error] = by_definition(&points, *site, &settings).unwrap();
            assert_near(values[at].into(), value, 1e-6);
            assert_near(f64::from(errors[at]) / error, 1.0, share(shape));
        }
        let [values, errors] = at(&kriging, &[points[7].0]);
        assert_near(values[0].into(), points[7].1, 1e-6);
        assert_near(errors[0].into(), 0.0, 1e-6);
    }
}

#[test]
fn the_points_of_a_towns_survey_give_exact_values_and_errors() {
    check_all_together(Kriging::MOST_FOR_EXACT_ERROR, |_| 1e-5);
}

#[test]
fn more_points_give_exact_values_and_nearly_exact_errors() {
    check_all_together(Kriging::MOST_FOR_EXACT_ERROR + 1, |shape| if shape == Shape::Spherical { 1e-5 } else { 0.003 });
}

#[test]
fn leaving_a_point_out_is_kriging_without_it() {
    let points = noise(30, &mut fastrand::Rng::with_seed(2));
    let variogram = Some(Variogram { shape: Shape::Spherical, range_km: 15.0, sill: 0.3, nugget: 0.0 });
    let settings = KrigingSettings { variogram, ..KrigingSettings::default() };
    let squares = (0..points.len()).map(|at| {
        let others = [&points[..at], &points[at + 1..]].concat();
        (by_definition(&others, points[at].0, &settings).unwrap()[0] - points[at].1).powi(2)
    });
    let rmse = (squares.sum::<f64>() / 30.0).sqrt();
    assert_near(kriged(&points, &settings).unwrap().leave_one_out().unwrap().rmse, rmse, 1e-6);
}

#[test]
fn the_fit_finds_the_variogram_of_a_simulated_field_and_beats_idw() {
    let (random, count) = (&mut fastrand::Rng::with_seed(3), 900);
    let truth = Variogram { shape: Shape::Spherical, range_km: 8.0, sill: 2.0, nugget: 0.2 };
    let sites = places(count, 0.5, random);
    let covariance = DMatrix::from_fn(count, count, |a, b| truth.sill - semivariance(truth, km(sites[a], sites[b])));
    let draws = DVector::from_fn(count, |_, _| (0..12).map(|_| random.f64()).sum::<f64>() - 6.0);
    let field = covariance.cholesky().unwrap().l() * draws;
    let points: Vec<_> = sites.into_iter().zip(field.iter().copied()).collect();
    let kriging = kriged(&points, &KrigingSettings::default()).unwrap();
    // One field shows its variogram only to about a fifth.
    [1.0, 3.0, 6.0, 15.0].iter().for_each(|km| assert_near(kriging.variogram.at(*km) / truth.at(*km), 1.0, 0.2));
    let idw = Idw::new(points, &IdwSettings::default()).leave_one_out().unwrap();
    assert!(kriging.leave_one_out().unwrap().rmse < idw.rmse);
}

#[test]
fn few_points_have_no_variogram_and_equal_ones_have_no_error() {
    let mut points = noise(40, &mut fastrand::Rng::with_seed(4));
    assert!(kriged(&points[..9], &KrigingSettings::default()).is_none());
    points.iter_mut().for_each(|point| point.1 = 3.0);
    let found = at(&kriged(&points, &KrigingSettings::default()).unwrap(), &[LonLat::new(110.3, -7.8)]);
    assert_eq!(found, [[3.0], [0.0]]);
}
