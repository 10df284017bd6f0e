use super::megathrust::{CONTOURS_KM, stretches};
use super::*;
use crate::geo::wrap_near;
use crate::testing::assert_near;

/// Half a cone across 180 degrees, which dips towards its middle at about 17 degrees.
fn cone() -> (Slab, LonLat) {
    let (origin, middle) = (LonLat::new(174.0, -14.0), LonLat::new(180.0, -20.0));
    let depth = |node: usize| {
        let place = LonLat::new(origin.lon + 0.05 * (node % 241) as f64, origin.lat - 0.05 * (node / 241) as f64);
        let km = 5.0 + 0.3 * (500.0 - place.distance_km(middle));
        if km >= 5.0 && place.lat < middle.lat { km as f32 } else { f32::NAN }
    };
    (
        Slab {
            name: "cone".into(),
            origin,
            step: [0.05; 2],
            columns: 241,
            depths_km: (0..241 * 241).map(depth).collect(),
        },
        middle,
    )
}

#[test]
fn a_curved_megathrust_lies_on_its_slab_and_dips_to_the_right() {
    let (slab, middle) = cone();
    let [stretch] = &stretches(&slab)[..] else { panic!("it is one stretch") };
    // Up to two profiles at each end run off the slab.
    assert_near(megathrust::length_of(stretch), std::f64::consts::PI * 450.0 - 50.0, 50.0);
    for pair in stretch.windows(2) {
        pair[0]
            .iter()
            .zip(CONTOURS_KM)
            .for_each(|(place, km)| assert_near(slab.depth_km(place.near(0.0)).unwrap(), km, 0.3));
        assert_near(wrap_near(pair[0][1].azimuth_to(middle) - pair[0][1].azimuth_to(pair[1][1]), 0.0), 90.0, 15.0);
    }
    assert_near(slab.strike(middle.moved(180.0, 300.0)).unwrap(), 270.0, 1.0);
    // Overlapping segments share an earthquake, and none is lost.
    let segments = Segment::all(0, stretch, |_| true);
    assert_eq!([3, stretch.len() * 3 / 8].map(|at| Segment::holding(&segments, 0, stretch[at][2]).len()), [1, 2]);
}

#[test]
fn earthquakes_are_sorted_by_the_slabs_top() {
    let (slab, middle) = cone();
    for (top_km, depth_km, expected) in [
        (30.0, 28.0, Setting::Interface(0)),
        (30.0, 9.0, Setting::Crust),
        (30.0, 10.0, Setting::Interface(0)),
        (30.0, 60.0, Setting::Slab(0)),
        (100.0, 33.0, Setting::Crust),
        (100.0, 110.0, Setting::Slab(0)),
        (140.0, 70.0, Setting::Deep),
        (140.0, 400.0, Setting::TooDeep),
    ] {
        let place = middle.moved(170.0, 500.0 - (top_km - 5.0) / 0.3);
        assert_eq!(
            Setting::of(&Earthquake { place, depth_km, magnitude: 5.0, day: 0.0 }, std::slice::from_ref(&slab)),
            expected
        );
    }
}

#[test]
fn smoothing_keeps_every_event_and_keeps_it_at_its_depth_on_the_slab() {
    let (slab, middle) = cone();
    let event = |at: i32| Earthquake {
        place: middle.moved(120.0 + 4.0 * f64::from(at), 310.0),
        depth_km: 80.0,
        magnitude: 5.0,
        day: 0.0,
    };
    let nodes = gridded::in_slab(&(0..30).map(event).collect::<Vec<_>>(), &slab, &|_| 1.0, &|_| true).unwrap();
    assert_near(nodes.iter().map(|own| own.count).sum(), 30.0, 0.01);
    assert!(nodes.iter().all(|own| (70.0..=90.0).contains(&own.depth_km)));
}
