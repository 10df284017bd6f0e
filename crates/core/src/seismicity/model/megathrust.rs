//! The locked part of a slab's top, as a row of profiles from the trench down.

use super::setting::LOCKED_KM;
use super::slab::Slab;
use crate::geo::{LonLat, length_km};
use crate::rupture::{Point, Surface, resampled};

/// The depths of a profile's points.
pub const CONTOURS_KM: [f64; 4] = [10.0, 20.0, 35.0, LOCKED_KM];
/// Profiles are drawn across the contour of this depth, so far apart.
const GUIDE_KM: f64 = 25.0;
const APART_KM: f64 = 25.0;
/// A slab's grid may end so far short of a contour's depth.
const SHORT_KM: f64 = 8.0;
/// A longer gap between profiles ends a stretch, and a shorter stretch is left out.
const GAP_KM: f64 = 90.0;
const WIDEST_KM: usize = 300;

pub type Profile = [LonLat; CONTOURS_KM.len()];

/// Each unbroken stretch. It dips to the right.
pub fn stretches(slab: &Slab) -> Vec<Vec<Profile>> {
    let mut all: Vec<Vec<Profile>> = Vec::new();
    for line in slab.contours(GUIDE_KM) {
        let count = (length_km(&line) / APART_KM).round().max(1.0) as usize;
        let line: Vec<Point> = line.into_iter().map(|place| Point::new(place, 0.0)).collect();
        let marks = resampled(&line, &(0..=count).map(|at| at as f64 / count as f64).collect::<Vec<_>>());
        all.push(Vec::new());
        for at in 0..=count {
            // Over several profiles, so that a wiggle of the contour does not make them cross.
            let strike = marks[at.saturating_sub(3)].place.azimuth_to(marks[(at + 3).min(count)].place);
            let Some(own) = profile(slab, marks[at].place, strike + 90.0) else { continue };
            let last = all.last().and_then(|stretch| stretch.last()).copied();
            let advances = |(from, to): (&LonLat, &LonLat)| {
                from.distance_km(*to) * (from.azimuth_to(*to) - strike).to_radians().cos() > APART_KM / 5.0
            };
            match last {
                Some(last) if last[1].distance_km(own[1]) > GAP_KM => all.push(vec![own]),
                Some(last) if !last.iter().zip(&own).all(advances) => {}
                _ => all.last_mut().into_iter().for_each(|stretch| stretch.push(own)),
            }
        }
    }
    all.retain(|stretch| length_of(stretch) > GAP_KM);
    all
}

fn profile(slab: &Slab, guide: LonLat, down_dip: f64) -> Option<Profile> {
    let point = |wanted_km: f64| {
        let side = (wanted_km - GUIDE_KM).signum();
        let walk = (0..2 * WIDEST_KM).map(|step| guide.moved(down_dip + 90.0 * (1.0 - side), step as f64 / 2.0));
        let mut best: Option<(LonLat, f64)> = None;
        for (place, lack_km) in walk.map_while(|place| Some((place, side * (wanted_km - slab.depth_km(place)?)))) {
            best = best.filter(|own| own.1 < lack_km).or(Some((place, lack_km)));
            if lack_km <= 0.0 {
                break;
            }
        }
        best.filter(|own| own.1 < SHORT_KM).map(|own| own.0)
    };
    CONTOURS_KM.into_iter().map(point).collect::<Option<Vec<_>>>()?.try_into().ok()
}

pub fn length_of(profiles: &[Profile]) -> f64 {
    length_km(&profiles.iter().map(|own| own[1]).collect::<Vec<_>>())
}

pub fn area_km2(profiles: &[Profile]) -> f64 {
    let edge = |at: usize| profiles.iter().map(|own| Point::new(own[at], CONTOURS_KM[at])).collect();
    Surface::of_sheets(&[(0..CONTOURS_KM.len()).map(edge).collect()]).map_or(0.0, |surface| surface.area_km2())
}

/// Along the ground, to the nearest of some points down a profile.
pub fn distance_km(profile: &Profile, place: LonLat) -> f64 {
    let points = profile
        .windows(2)
        .flat_map(|ends| [0.0, 0.5, 1.0].map(|share| ends[0].unit_vector().lerp(&ends[1].unit_vector(), share)));
    let up = place.unit_vector();
    crate::geo::arc_km(points.map(|own| (own - up).norm()).fold(f64::MAX, f64::min))
}
