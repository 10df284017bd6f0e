//! Whatever a caller gives, the answer is a number or an error.

use proptest::prelude::*;

use crate::testing::{assert_near, seeded};
use crate::*;

const HERE: LonLat = LonLat { lon: 110.4, lat: -7.8 };

/// Mostly within a usual range, and sometimes anything.
fn near(low: f64, high: f64) -> impl Strategy<Value = f64> {
    let odd = prop::sample::select(vec![0.0, -1.0, 1e-300, 1e300, f64::NAN, f64::INFINITY, f64::NEG_INFINITY]);
    prop_oneof![24 => low..high, 2 => Just(low), 2 => Just(high), 1 => odd]
}

fn place() -> impl Strategy<Value = LonLat> {
    prop_oneof![9 => (near(110.0, 110.5), near(-8.0, -7.5)), 1 => (near(-180.0, 180.0), near(-90.0, 90.0))]
        .prop_map(|(lon, lat)| LonLat::new(lon, lat))
}

fn is_sound(motion: &GroundMotion) -> bool {
    motion.median().is_finite() && motion.sigma() >= 0.0 && (0.0..=1.0).contains(&motion.poe(0.1))
}

proptest! {
    #![proptest_config(seeded(300))]
    #[test]
    fn a_scenario_gives_numbers_or_an_error(
        (magnitude, depth_km, dip, rake) in (near(0.0, 10.0), near(0.0, 800.0), near(1.0, 90.0), near(-180.0, 360.0)),
        size_km in (near(0.01, 2000.0), near(0.01, 500.0)),
        trace in prop::collection::vec(place(), 0..4),
        (epicentre, vs30, pick) in (place(), near(50.0, 3500.0), any::<usize>()),
    ) {
        let gmm = &Gmm::all()[pick % Gmm::all().len()];
        let ruptures = [
            Rupture::point(magnitude, rake, epicentre, depth_km),
            NodalPlane::new(30.0, dip, rake).and_then(|own| Rupture::planar(magnitude, epicentre, depth_km, own, size_km)),
            FaultSurface::under_trace(&trace, dip, 0.0, depth_km).and_then(|own| Rupture::on_surface(magnitude, rake, &own)),
        ];
        for (rupture, site) in ruptures.into_iter().flatten().zip(Site::new(HERE, vs30).into_iter().cycle()) {
            match gmm.predict(gmm.imts()[0], &rupture, &[site]) {
                Ok(motions) => prop_assert!(is_sound(&motions[0]), "{gmm:?}: {motions:?}"),
                Err(error) => prop_assert!(error.cause().ends_with("needs the slope of the ground"), "{error}"),
            }
        }
    }

    #[test]
    fn hazard_gives_numbers_or_an_error(
        (rate, b, mmax, years) in (near(0.0, 1.0), near(0.2, 2.5), near(5.0, 8.0), near(1.0, 1e7)),
        (dip, bottom_km, kind) in (near(1.0, 90.0), near(0.0, 40.0), 0..4),
        corners in prop::collection::vec((near(110.0, 110.2), near(-8.0, -7.8)), 0..5),
    ) {
        let corners: Vec<LonLat> = corners.into_iter().map(|(lon, lat)| LonLat::new(lon, lat)).collect();
        let map = || {
            let mfd = Mfd::gutenberg_richter(Activity::Rate(rate), b, 5.0..=mmax, 0.5)?;
            let layer = || SeismogenicLayer::new(0.0, bottom_km, dip, 0.0);
            let surface = || FaultSurface::under_trace(&corners, dip, 0.0, bottom_km);
            let source = match kind {
                0 => Source::point("", "crust", *corners.first().unwrap_or(&HERE), &layer()?, mfd),
                1 => Source::area("", "crust", &corners, &layer()?, mfd),
                2 => Source::fault("", "crust", &surface()?, 0.0, mfd),
                _ => Source::characteristic_fault("", "crust", &surface()?, 0.0, mfd),
            };
            let model = HazardModel::new([source?]).with_gmms("crust", &[(Gmm::named("BooreEtAl2014")?, 1.0)])?;
            model.map(Imt::Pga, &[Site::new(HERE, 400.0)?], years)
        };
        match map() {
            Ok(map) => prop_assert!((0.0..30.0).contains(&map.levels()[0]), "{map:?}"),
            Err(error) => prop_assert!(!error.remedy().is_empty()),
        }
    }

    #[test]
    fn fits_give_numbers_or_an_error(
        rows in prop::collection::vec((0.0..1f64, 0.0..1f64), 0..80),
        (first, mc) in (near(0.01, 9.0), prop::option::of(near(-3.0, 9.9))),
    ) {
        let buildings = rows.iter().map(|&(shaking, luck)| (shaking, (2.0 * shaking + luck) as usize));
        if let Ok(model) = FragilityModel::fit(&buildings.chain([(first, 0)]).collect::<Vec<_>>()) {
            assert_near(model.state_probabilities(0.3).unwrap().iter().sum(), 1.0, 1e-12);
        }
        let mut catalogue = Catalogue::new(2000.0, 2001.0).unwrap();
        rows.iter().for_each(|&(time, luck)| catalogue.add(2000.0 + time, HERE, 4.0 - luck.max(1e-5).log10()).unwrap());
        for law in [catalogue.fit(mc), catalogue.declustered().fit(mc), catalogue.fit_by_periods(&[(first, 2000.0)])] {
            prop_assert!(law.iter().all(|law| law.a().is_finite() && law.b() > 0.0));
        }
    }
}

#[test]
fn given_distances_predict_what_a_rupture_does() {
    let plane = NodalPlane::new(0.0, 30.0, 90.0).unwrap();
    let rupture = Rupture::planar(7.0, HERE, 12.0, plane, (40.0, 20.0)).unwrap();
    let site =
        Site::new(HERE.moved(60.0, 25.0), 300.0).unwrap().with_z2pt5_km(4.0).unwrap().with_z1pt0_m(700.0).unwrap();
    let (site, km) = (site.with_measured_vs30(true).with_backarc(true), rupture.distances(&[site.place()]).unwrap()[0]);
    let values = {
        use Param::*;
        let of_rupture = [(Rake, 90.0), (Dip, 30.0), (Ztor, 7.0), (Width, 20.0), (HypoDepth, 12.0)];
        let near = [(Rrup, km.rrup_km), (Rjb, km.rjb_km), (Rx, km.rx_km), (Ry0, km.ry0_km), (Repi, km.repi_km)];
        [&of_rupture[..], &near, &[(Rhypo, km.rhypo_km), (Vs30, 300.0), (Z1pt0, 700.0), (Z2pt5, 4.0)]].concat()
    };
    let start = GmmInput::new(7.0).with_measured_vs30(true).with_backarc(true);
    let input = values.into_iter().fold(start, |input, (param, value)| input.with(param, value));
    for gmm in Gmm::all() {
        let imt = gmm.imts()[0];
        if gmm.needs().contains(&Param::Slope) {
            assert!(gmm.predict(imt, &rupture, &[site]).is_err() && gmm.evaluate(imt, &[input]).is_err());
            let [flat, steep] =
                [0.001, 0.2].map(|slope| gmm.evaluate(imt, &[input.with(Param::Slope, slope)]).unwrap()[0]);
            assert!(flat.median() > 1.1 * steep.median());
            continue;
        }
        if gmm.needs().contains(&Param::T0) {
            assert!(gmm.predict(imt, &rupture, &[site]).is_err() && gmm.evaluate(imt, &[input]).is_err());
            let [short, long] = [0.1, 0.4].map(|t0| gmm.evaluate(imt, &[input.with(Param::T0, t0)]).unwrap()[0]);
            assert_near(short.median() / long.median(), 2.0, 1e-5);
            continue;
        }
        let (given, measured) =
            (gmm.evaluate(imt, &[input]).unwrap()[0], gmm.predict(imt, &rupture, &[site]).unwrap()[0]);
        assert_near(given.median() / measured.median(), 1.0, 1e-5);
        assert_near(given.sigma(), measured.sigma(), 1e-5);
    }
}

#[test]
fn hazard_leaves_nothing_out_in_silence() {
    let (layer, mfd) =
        (SeismogenicLayer::new(0.0, 20.0, 90.0, 0.0).unwrap(), Mfd::incremental(&[(8.5, 0.01)]).unwrap());
    let model = HazardModel::new([Source::point("here", "crust", HERE, &layer, mfd).unwrap()]);
    let (akkar, sites) = (Gmm::named("AkkarEtAlRjb2014").unwrap(), [HERE, HERE.moved(0.0, 900.0)]);
    let sites = sites.map(|place| Site::new(place, 2000.0).unwrap());
    let misspelt = model.clone().with_gmms("Crust", &[(akkar.clone(), 1.0)]).unwrap();
    assert!(misspelt.map(Imt::Pga, &sites, 475.0).unwrap_err().cause().contains("`crust` has no ground-motion model"));
    assert!(model.clone().with_gmms("crust", &[(akkar.clone(), 0.9)]).is_err());

    let model = model.with_gmms("crust", &[(akkar, 1.0)]).unwrap();
    assert_eq!(model.map(Imt::Sa(f64::NAN), &sites, 475.0).unwrap_err().kind(), ErrorKind::UnsupportedImt);
    let map = model.map(Imt::Pga, &sites, 475.0).unwrap();
    assert!(map.levels()[0] > 0.1 && map.levels()[1] == 0.0 && map.warnings().len() == 4);
    for (warning, words) in
        map.warnings().iter().zip(["magnitudes outside", "beyond its 200 km", "Vs30", "no earthquake"])
    {
        assert!(warning.contains(words), "{warning}");
    }
    assert_eq!(model.curves(Imt::Pga, &sites, &[0.1]).unwrap()[0].warnings().len(), 3);
}
