use proptest::prelude::*;

use super::*;
use crate::geo::LonLat;
use crate::testing::assert_near;

fn distances(surface: Option<Surface>, hypocentre: Point, site: LonLat) -> [f64; 6] {
    let mut out = Distances::default();
    DistanceCalculator::new(&Rupture { mag: 6.0, rake: 0.0, hypocentre, surface }, |_| true)
        .measure(&[site.unit_vector()], &mut out);
    [out.rrup, out.rjb, out.rx, out.ry0, out.repi, out.rhypo].map(|column| column[0].into())
}

fn thrust() -> Plane {
    let hypocentre = Point::new(LonLat::new(179.99, -10.0), 7.0);
    Plane { hypocentre, strike: 0.0, dip: 45.0, length_km: 20.0, width_km: 200f64.sqrt(), top_km: 2.0 }
}

#[test]
fn a_plane_dips_to_the_right_of_its_strike() {
    let plane = thrust();
    let at =
        |azimuth, km| distances(Some(plane.surface()), plane.hypocentre, plane.hypocentre.place.moved(azimuth, km));
    let root = f64::sqrt;
    for (got, expected) in [
        (at(0.0, 0.0), [7.0 / root(2.0), 0.0, 5.0, 0.0, 0.0, 7.0]),
        (at(90.0, 9.0), [16.0 / root(2.0), 4.0, 14.0, 0.0, 9.0, root(130.0)]),
        (at(270.0, 9.0), [root(20.0), 4.0, -4.0, 0.0, 9.0, root(130.0)]),
        (at(180.0, 13.0), [root(9.0 + 24.5), 3.0, 5.0, 3.0, 13.0, root(218.0)]),
    ] {
        got.into_iter().zip(expected).for_each(|(got, expected)| assert_near(got, expected, 0.02));
    }
}

#[test]
fn the_antipode_is_half_way_round() {
    let plane = thrust();
    for surface in [None, Some(plane.surface())] {
        let far = distances(surface, plane.hypocentre, LonLat::new(-0.01, 10.0));
        assert!(far.iter().all(|km| km.is_finite()) && far[0] > 12_000.0);
        assert_near(far[1], 20_010.0, 15.0);
    }
}

#[test]
fn a_sheet_drawn_backwards_is_the_same_sheet() {
    let plane = thrust();
    let mut strand = plane.surface().strands.remove(0);
    strand.reverse();
    let surface = Surface::new(&[strand]).unwrap();
    assert_near(surface.dip, 45.0, 0.05);
    assert_near(surface.width_km, plane.width_km, 0.02);
    let site = plane.hypocentre.place.moved(70.0, 30.0);
    let (got, expected) =
        (distances(Some(surface), plane.hypocentre, site), distances(Some(plane.surface()), plane.hypocentre, site));
    got.into_iter().zip(expected).for_each(|(got, expected)| assert_near(got, expected, 1e-3));
}

proptest! {
    #![proptest_config(crate::testing::seeded(48))]
    #[test]
    fn distances_to_a_bent_fault_match_a_search_of_its_surface(
        lon in -180.0..180.0, lat in -70.0..70.0, strike in 0.0..360.0, bend in -60.0..60.0,
        dip in prop_oneof![Just(90.0), 15.0..90.0], azimuth in 0.0..360.0, km in 0.0..60.0,
    ) {
        let corner = LonLat::new(lon, lat);
        let trace = [corner.moved(strike + 180.0, 12.0), corner, corner.moved(strike + bend, 9.0)];
        let surface = Surface::new(&[Strand::under_trace(&trace, dip, 1.0, 6.0)]).unwrap();
        let site = corner.moved(azimuth, km);
        let (mut rrup, mut rjb) = (f64::MAX, f64::MAX);
        for [a, b, c, d] in surface.quads() {
            for (i, j) in (0..=60).flat_map(|i| (0..=60).map(move |j| (f64::from(i) / 60.0, f64::from(j) / 60.0))) {
                let point = a.towards(b, i).towards(d.towards(c, i), j);
                rrup = rrup.min((point.vector() - site.at_depth(0.0)).norm());
                rjb = rjb.min(point.place.distance_km(site));
            }
        }
        let got = distances(Some(surface), Point::new(corner, 3.0), site);
        prop_assert!((got[0] - rrup).abs() < 0.02, "rrup {} against {rrup}", got[0]);
        prop_assert!(got[1] < rjb + 0.01 && got[1] > rjb - 0.2, "rjb {} against {rjb}", got[1]);
    }
}

#[test]
fn the_middle_of_a_trace_does_not_follow_its_number_of_corners() {
    let start = LonLat::new(107.5, -6.8);
    for pieces in 1..=4 {
        let trace: Vec<_> =
            (0..=pieces).map(|at| start.moved(100.0, 30.0 * f64::from(at) / f64::from(pieces))).collect();
        let middle = Surface::new(&[Strand::under_trace(&trace, 90.0, 3.0, 18.0)]).unwrap().middle();
        let expected = Point::new(start.moved(100.0, 15.0), 10.5);
        assert!((middle.vector() - expected.vector()).norm() < 0.05, "{pieces}: {middle:?}");
    }
}
