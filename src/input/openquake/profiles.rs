//! A `<kiteSurface>`: lines down the dip, one beside the other.

use isoseis_core::internal::rupture::{Point, Strand};

use super::Unsupported;
use super::lines::{self, MOST_VERTICES};
use super::xml::Element;
use crate::messages::{Result, text};

/// Profiles are often sampled finely. A point this near to the line between its neighbours is no bend.
const STRAIGHT_KM: f64 = 0.02;
/// Of one profile.
const MOST_POINTS: usize = 2000;
/// Profiles with more bends among them are sampled evenly.
const MOST_EDGES: usize = 25;
/// Of the longer of two neighbours. A smaller difference is within the step of any mesh.
const UNEVEN: f64 = 0.1;

/// From the top down, with a point on each profile. It dips to their right.
pub fn edges(surface: Element, unsupported: &mut Unsupported) -> Result<Vec<Vec<Point>>> {
    surface.only(&["profile"], unsupported);
    let profiles: Vec<Vec<Point>> = surface.all("profile").map(profile).collect::<Result<_>>()?;
    if profiles.len() < 2 {
        return Err(surface.error("has fewer than two profiles").remedy("give one at each end"));
    }
    let marks: Vec<Vec<f64>> = profiles.iter().map(|profile| lines::kilometres(profile)).collect();
    let whole: Vec<f64> = marks.iter().map(|kms| kms[kms.len() - 1]).collect();
    if whole.windows(2).any(|pair| (pair[0] - pair[1]).abs() > UNEVEN * pair[0].max(pair[1])) {
        unsupported.differences.warn(text!(
            "a <kiteSurface> has profiles of unlike lengths; as in OpenQuake, none reaches further down than its longer neighbour, but the bottom edge between them is straight, where OpenQuake's has steps",
            "sebuah <kiteSurface> memiliki profil yang panjangnya tidak sama; seperti pada OpenQuake, tidak ada yang menjangkau lebih jauh daripada tetangganya yang lebih panjang, tetapi tepi bawah di antaranya lurus, sedangkan pada OpenQuake bertangga",
        ));
    }
    // The surface has only the rows that two neighbours share.
    let used = |at: usize| {
        let neighbours = [at.wrapping_sub(1), at + 1].into_iter().filter_map(|other| whole.get(other).copied());
        whole[at].min(neighbours.fold(0.0, f64::max))
    };
    let lengths: Vec<f64> = (0..profiles.len()).map(used).collect();
    let bends = marks.iter().zip(&lengths).flat_map(|(kms, length)| kms.iter().map(move |km| km / length));
    let mut shares: Vec<f64> = bends.filter(|share| *share < 0.999).chain([1.0]).collect();
    shares.sort_by(f64::total_cmp);
    shares.dedup_by(|a, b| *a - *b < 1e-3);
    if shares.len() > MOST_EDGES {
        shares = (0..MOST_EDGES).map(|index| index as f64 / (MOST_EDGES - 1) as f64).collect();
    }
    if shares.len() * profiles.len() > MOST_VERTICES {
        return Err(surface.error(&format!("makes more than {MOST_VERTICES} vertices")).remedy("give fewer profiles"));
    }
    let edge =
        |share: &f64| (0..profiles.len()).map(|at| lines::at(&profiles[at], &marks[at], share * lengths[at])).collect();
    let mut edges: Vec<Vec<Point>> = shares.iter().map(edge).collect();
    if (Strand { top: edges[0].clone(), bottom: edges[edges.len() - 1].clone() }).dips_left() {
        edges.iter_mut().for_each(|edge| edge.reverse());
    }
    Ok(edges)
}

/// Its ends and its bends.
fn profile(profile: Element) -> Result<Vec<Point>> {
    let list = profile.child("LineString/posList")?;
    let mut points = lines::points(list, 3)?;
    points.dedup_by(|a, b| (a.vector() - b.vector()).norm() < 1e-3);
    if points.len() > MOST_POINTS || points[points.len() - 1].depth_km <= points[0].depth_km {
        return Err(list
            .error("is no profile")
            .remedy(format!("give from 2 to {MOST_POINTS} points, from the top down")));
    }
    let kms = lines::kilometres(&points);
    let (mut kept, mut spans) = (vec![points[0]], vec![(0, points.len() - 1)]);
    while let Some((from, to)) = spans.pop() {
        let off = |at: usize| {
            let straight = points[from].towards(points[to], (kms[at] - kms[from]) / (kms[to] - kms[from]));
            ((straight.vector() - points[at].vector()).norm(), at)
        };
        match (from + 1..to).map(off).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((km, bend)) if km > STRAIGHT_KM => spans.extend([(bend, to), (from, bend)]),
            _ => kept.push(points[to]),
        }
    }
    Ok(kept)
}
