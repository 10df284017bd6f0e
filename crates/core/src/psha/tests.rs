//! The engine against sums that do not use it, and its shortcuts against its own plain sum.

use fastrand::Rng;

use crate::testing::assert_near;
use crate::{
    Activity, FaultSurface, Gmm, HazardModel, Imt, LonLat, Mfd, NodalPlane, Rupture, ScalingRelation, SeismogenicLayer,
    Site, Source,
};

const CENTRE: LonLat = LonLat { lon: 110.4, lat: -7.8 };
const LEVELS: [f64; 4] = [0.02, 0.05, 0.15, 0.4];

fn gmm() -> Gmm {
    Gmm::named("ChiouYoungs2014").unwrap()
}

fn untruncated(source: Source) -> HazardModel {
    HazardModel::new([source]).with_gmms("crust", &[(gmm(), 1.0)]).unwrap().with_truncation(99.0).unwrap()
}

fn sites(around: LonLat) -> [Site; 3] {
    [(100.0, 6.0, 250.0), (280.0, 15.0, 760.0), (20.0, 50.0, 400.0)]
        .map(|(azimuth, km, vs30)| Site::new(around.moved(azimuth, km), vs30).unwrap())
}

/// Holds both paths' curves against the scenarios of `ruptures`, each with its rate.
#[track_caller]
fn assert_sums(source: Source, ruptures: &[(Rupture, f64)], sites: &[Site], tolerance: f64) {
    let mut expected = vec![[0.0; LEVELS.len()]; sites.len()];
    for (rupture, rate) in ruptures {
        for (sums, motion) in expected.iter_mut().zip(gmm().predict(Imt::Pga, rupture, sites).unwrap()) {
            sums.iter_mut().zip(LEVELS).for_each(|(sum, level)| *sum += rate * motion.poe(level));
        }
    }
    for exact in [true, false] {
        let curves = untruncated(source.clone()).with_exact_sum(exact).curves(Imt::Pga, sites, &LEVELS).unwrap();
        for (got, expected) in curves.iter().flat_map(|curve| curve.annual_rates()).zip(expected.as_flattened()) {
            assert_near(got / expected, 1.0, tolerance);
        }
    }
}

fn peer() -> ScalingRelation {
    ScalingRelation::named("PeerMSR").unwrap()
}

#[test]
fn a_point_source_is_the_sum_of_its_planes() {
    let (plane, bins) = (NodalPlane::new(10.0, 40.0, 90.0).unwrap(), [(5.5, 0.02), (6.0, 0.005), (6.4, 0.001)]);
    let layer = SeismogenicLayer::new(0.0, 30.0, 40.0, 90.0).unwrap().with_nodal_planes(&[(plane, 1.0)]).unwrap();
    let layer = layer.with_hypocentre_depths(&[(12.0, 1.0)]).unwrap();
    let source = Source::point("", "crust", CENTRE, &layer, Mfd::incremental(&bins).unwrap()).unwrap();
    let ruptures = bins.map(|(magnitude, rate)| {
        let size_km = peer().length_width_km(magnitude, 90.0).unwrap();
        (Rupture::planar(magnitude, CENTRE, 12.0, plane, size_km).unwrap(), rate)
    });
    assert_sums(source.with_scaling(peer(), 1.0).unwrap(), &ruptures, &sites(CENTRE), 0.01);
}

#[test]
fn a_fault_is_the_sum_of_ruptures_that_float_along_it() {
    // 100 km² on a fault 5 km wide: 20 km long, with 30 km to float along.
    let surface = |from_km: f64, to_km: f64| {
        FaultSurface::under_trace(&[from_km, to_km].map(|km| CENTRE.moved(0.0, km)), 90.0, 2.0, 7.0).unwrap()
    };
    let source = Source::fault("", "crust", &surface(0.0, 50.0), 0.0, Mfd::incremental(&[(6.0, 0.01)]).unwrap());
    let starts_km = (0..300).map(|step| 0.1 * (f64::from(step) + 0.5));
    let ruptures: Vec<_> =
        starts_km.map(|km| (Rupture::on_surface(6.0, 0.0, &surface(km, km + 20.0)).unwrap(), 0.01 / 300.0)).collect();
    assert_sums(source.unwrap().with_scaling(peer(), 1.0).unwrap(), &ruptures, &sites(CENTRE), 0.01);
}

#[test]
fn an_area_is_the_sum_of_its_points_on_either_side_of_180_degrees() {
    for west in [110.0, 179.8] {
        let at = |east: f64, north: f64| LonLat::new(west + 0.4 * east, 0.4 * north - 0.2).near(0.0);
        let layer = SeismogenicLayer::new(0.0, 20.0, 90.0, 0.0).unwrap().with_hypocentre_depths(&[(10.0, 1.0)]);
        let (corners, mfd) =
            ([at(0.0, 0.0), at(1.0, 0.0), at(1.0, 1.0), at(0.0, 1.0)], Mfd::incremental(&[(6.0, 0.1)]));
        let source = Source::area("", "crust", &corners, &layer.unwrap(), mfd.unwrap()).unwrap();
        let point = |cell: i32| at((f64::from(cell % 50) + 0.5) / 50.0, (f64::from(cell / 50) + 0.5) / 50.0);
        let ruptures: Vec<_> =
            (0..2500).map(|cell| (Rupture::point(6.0, 0.0, point(cell), 10.0).unwrap(), 0.1 / 2500.0)).collect();
        let source = source.with_scaling(ScalingRelation::named("PointMSR").unwrap(), 1.0).unwrap();
        assert_sums(source, &ruptures, &sites(at(0.5, 0.5))[..2], 0.01);
    }
}

fn random_model(random: &mut Rng) -> HazardModel {
    let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
    let start = CENTRE.moved(between(0.0, 360.0), between(0.0, 30.0));
    let trace = [start, start.moved(between(0.0, 360.0), between(20.0, 60.0))];
    let surface = FaultSurface::under_trace(&trace, between(30.0, 90.0), 0.0, 16.0).unwrap();
    let corners = [45.0, 135.0, 225.0, 315.0].map(|azimuth| CENTRE.moved(azimuth, between(20.0, 45.0)));
    let layer = SeismogenicLayer::new(0.0, 20.0, between(45.0, 90.0), -90.0).unwrap();
    let mut mfd = |mmax| Mfd::gutenberg_richter(Activity::Rate(between(0.02, 0.3)), 1.0, 5.0..=mmax, 0.1).unwrap();
    let fault = Source::fault("fault", "crust", &surface, 90.0, mfd(7.2)).unwrap();
    let area = Source::area("area", "crust", &corners, &layer, mfd(6.5)).unwrap();
    let gmms = [(gmm(), 0.6), (Gmm::named("BooreEtAl2014").unwrap(), 0.4)];
    HazardModel::new([fault, area]).with_gmms("crust", &gmms).unwrap()
}

#[test]
fn merged_ruptures_give_maps_within_one_per_cent_and_on_their_curves() {
    let (mut random, sites) = (Rng::with_seed(2006), sites(CENTRE));
    for imt in [Imt::Pga, Imt::Sa(0.2), Imt::Sa(1.0)] {
        let model = random_model(&mut random);
        let exact = model.clone().with_exact_sum(true);
        let [fast, plain] = [&model, &exact].map(|model| model.map(imt, &sites, 2475.0).unwrap());
        for ((fast, &plain), site) in fast.levels().iter().zip(plain.levels()).zip(sites) {
            assert_near(fast / plain, 1.0, 0.01);
            assert_near(exact.curves(imt, &[site], &[plain]).unwrap()[0].annual_rates()[0] * 2475.0, 1.0, 0.001);
        }
    }
}

#[test]
fn tables_hold_with_and_without_a_mirror() {
    let sites: Vec<Site> = (0..400)
        .map(|at| Site::new(CENTRE.moved(f64::from(at % 20) * 18.0, f64::from(at / 20) * 1.5), 400.0).unwrap())
        .collect();
    for strikes in [[30.0, 210.0], [30.0, 80.0]] {
        let planes = strikes.map(|strike| (NodalPlane::new(strike, 35.0, 90.0).unwrap(), 0.5));
        let layer = SeismogenicLayer::new(0.0, 20.0, 35.0, 90.0).unwrap().with_nodal_planes(&planes).unwrap();
        let corners = [45.0, 135.0, 225.0, 315.0].map(|azimuth| CENTRE.moved(azimuth, 12.0));
        let mfd = Mfd::incremental(&[(6.0, 0.05), (6.8, 0.01)]).unwrap();
        let model = untruncated(Source::area("", "crust", &corners, &layer, mfd).unwrap());
        let (map, some) = (model.map(Imt::Pga, &sites, 475.0).unwrap(), sites.iter().step_by(7).copied());
        let exact = model.with_exact_sum(true).map(Imt::Pga, &some.collect::<Vec<_>>(), 475.0).unwrap();
        for (fast, exact) in map.levels().iter().step_by(7).zip(exact.levels()) {
            assert_near(fast / exact, 1.0, 0.01);
        }
    }
}

#[test]
fn any_number_of_threads_gives_the_same_numbers() {
    let model = random_model(&mut Rng::with_seed(1));
    let sites: Vec<Site> =
        (0..1500).map(|at| Site::new(CENTRE.moved((at % 50).into(), (at / 50).into()), 400.0).unwrap()).collect();
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| model.map(Imt::Pga, &sites, 475.0).unwrap())
    });
    assert_eq!(one, three);
}

#[test]
fn sites_on_both_sides_of_the_earth_each_get_their_own_hazard() {
    let model = random_model(&mut Rng::with_seed(2));
    let both = [CENTRE, LonLat::new(CENTRE.lon - 180.0, -CENTRE.lat)].map(|place| Site::new(place, 400.0).unwrap());
    let alone = model.map(Imt::Pga, &both[..1], 475.0).unwrap().levels()[0];
    let together = model.map(Imt::Pga, &[[both[0]; 1].as_slice(), &[both[1]; 70]].concat(), 475.0).unwrap();
    assert_near(together.levels()[0] / alone, 1.0, 0.01);
    assert_eq!(together.levels()[1], 0.0);
}
