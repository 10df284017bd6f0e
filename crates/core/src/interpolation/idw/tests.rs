use geo::{Distance, Geodesic};
use proptest::prelude::*;

use super::*;
use crate::geo::{Tile, order_by_halving, z_order};
use crate::testing::{assert_near, seeded};

fn scatter(count: usize, lon: f64, seed: u64) -> Vec<(LonLat, f64)> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| (LonLat::new(lon + random.f64(), 60.0 + random.f64()), random.f64())).collect()
}

fn vectors(places: &[LonLat]) -> Vec<Vector> {
    places.iter().map(|place| place.unit_vector()).collect()
}

fn at(idw: &Idw, places: &[LonLat]) -> Vec<f32> {
    idw.at(&vectors(places), &order_by_halving(&vectors(places)))
}

/// By geodesics to every point. None where two distances are too alike to say which point counts.
fn by_definition(points: &[(LonLat, f64)], place: LonLat, settings: &IdwSettings) -> Option<f64> {
    let km =
        |to: LonLat| Geodesic.distance(geo::Point::new(place.lon, place.lat), geo::Point::new(to.lon, to.lat)) / 1e3;
    let mut near: Vec<(f64, f64)> = points.iter().map(|(to, value)| (km(*to), *value)).collect();
    near.sort_by(|a, b| a.0.total_cmp(&b.0));
    let radius_km = settings.radius_km.unwrap_or(1e9);
    let tied = near.get(settings.neighbours).is_some_and(|next| next.0 / near[settings.neighbours - 1].0 < 1.0001);
    if tied || near.iter().any(|(km, _)| (km / radius_km - 1.0).abs() < 1e-4) {
        return None;
    }
    near.truncate(settings.neighbours);
    near.retain(|(km, _)| *km <= radius_km);
    let weight = |km: f64| km.powf(-settings.power.unwrap());
    Some(
        near.iter().map(|(km, value)| weight(*km) * value).sum::<f64>() / near.iter().map(|p| weight(p.0)).sum::<f64>(),
    )
}

proptest! {
    #![proptest_config(seeded(40))]
    #[test]
    fn cells_and_loose_sites_follow_the_definition(
        count in 1..250usize,
        neighbours in 1..30usize,
        power in prop_oneof![Just(2.0), 0.5..6.0],
        radius_km in prop::option::of(2.0..40.0),
        lon in prop_oneof![Just(179.5), Just(-0.5)],
        seed: u64,
    ) {
        let (points, settings) = (scatter(count, lon, seed), IdwSettings { power: Some(power), neighbours, radius_km });
        let tile = Tile { column: 0, row: 0, width: 130, height: 120 };
        let cells: Vec<(u16, u16)> = (0..120).flat_map(|row| (0..130).map(move |column| (column, row))).collect();
        let centre = |&(c, r): &(u16, u16)| LonLat::new(lon - 0.195 + 0.01 * f64::from(c), 61.095 - 0.01 * f64::from(r));
        let (idw, centres) = (Idw::new(points.clone(), &settings), cells.iter().map(centre).collect::<Vec<_>>());
        let loose: Vec<LonLat> = centres.iter().copied().step_by(149).collect();
        let tiled = idw.at(&vectors(&centres), &z_order(tile, &cells));
        for ((place, alone), in_tile) in loose.iter().zip(at(&idw, &loose)).zip(tiled.into_iter().step_by(149)) {
            let Some(expected) = by_definition(&points, *place, &settings) else { continue };
            for got in [alone, in_tile].map(f64::from) {
                prop_assert!((got - expected).abs() < 1e-4 || (got.is_nan() && expected.is_nan()), "{} {}", got, expected);
            }
        }
    }
}

#[test]
fn it_is_exact_at_the_points_and_blind_to_their_order() {
    let mut points = scatter(500, 110.0, 1);
    let settings = IdwSettings { power: Some(0.5), ..IdwSettings::default() };
    let (own, values): (Vec<LonLat>, Vec<f32>) = points.iter().map(|(place, value)| (*place, *value as f32)).unzip();
    let (idw, elsewhere) = (Idw::new(points.clone(), &settings), scatter(500, 110.0, 2).into_iter().map(|p| p.0));
    assert_eq!(at(&idw, &own), values);
    let elsewhere: Vec<LonLat> = elsewhere.collect();
    points.reverse();
    assert_eq!(at(&Idw::new(points, &settings), &elsewhere), at(&idw, &elsewhere));
}

#[test]
fn two_points_at_one_place_give_their_mean() {
    let points = [(180.0, 4.0), (-180.0, 8.0), (179.0, 1.0)].map(|(lon, value)| (LonLat::new(lon, -17.0), value));
    let idw = Idw::new(points, &IdwSettings::default());
    let values = at(&idw, &[LonLat::new(180.0, -17.0), LonLat::new(179.5, -17.0)]);
    assert_eq!((values[0], idw.scatter.merged()), (6.0, 1));
    assert_near(values[1].into(), 3.5, 1e-5);
}

#[test]
fn leaving_one_out_is_interpolating_without_it() {
    let (points, settings) = (scatter(40, 110.0, 3), IdwSettings::default());
    let miss = |index: usize| {
        let mut others = points.clone();
        let (place, own) = others.remove(index);
        (f64::from(at(&Idw::new(others, &settings), &[place])[0]) - own).powi(2)
    };
    let expected = ((0..40).map(miss).sum::<f64>() / 40.0).sqrt();
    assert_near(Idw::new(points.clone(), &settings).leave_one_out().unwrap().rmse, expected, 1e-6);
    assert!(Idw::new(points[..1].to_vec(), &settings).leave_one_out().is_none());
}

#[test]
fn the_chosen_power_is_high_for_a_smooth_field_and_low_for_noise() {
    let noise = scatter(300, 110.0, 4);
    let smooth: Vec<_> = noise.iter().map(|(place, _)| (*place, (place.lon * 20.0).sin())).collect();
    let with =
        |points: &[(LonLat, f64)], power| Idw::new(points.to_vec(), &IdwSettings { power, ..Default::default() });
    assert!(with(&noise, None).power() < 1.0 && with(&smooth, None).power() > 2.5);
    let rmse = |power| with(&smooth, power).leave_one_out().unwrap().rmse;
    assert!([1.0, 2.0, 3.0, 4.0, 6.0].into_iter().all(|power| rmse(None) <= rmse(Some(power))));
}
