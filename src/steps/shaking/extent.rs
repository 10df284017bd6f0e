//! Whether a rupture's surface can be that of one earthquake of its magnitude.

use isoseis_core::internal::geo::{Vector, arc_km};
use isoseis_core::internal::params::TectonicRegion;
use isoseis_core::internal::plausible::RUPTURE_AREA_RATIO;
use isoseis_core::internal::rupture::{Rupture, Scaling, Strand};

use crate::messages::{Error, Result, Warnings, significant, some_of, text};

/// Between parts of a rupture. Few have jumped the first, those of Kaikōura in 2016 were within the second, and none
/// comes near the third.
const WIDE_GAP_KM: f64 = 10.0;
const RARE_GAP_KM: f64 = 30.0;
const IMPOSSIBLE_GAP_KM: f64 = 100.0;
/// The grid of an inversion is larger than its rupture, but not by this much.
const IMPOSSIBLE_AREA_RATIO: f64 = 25.0;

/// `features` are those of the layer that it came from, if it did.
pub fn check(rupture: &Rupture, features: &[String], region: TectonicRegion, warnings: &mut Warnings) -> Result<()> {
    let Some(surface) = &rupture.surface else { return Ok(()) };
    let (area_km2, usual_km2) = (surface.area_km2(), Scaling::usual_for(region).area_km2(rupture.mag, rupture.rake));
    let (ratio, gap_km, mag) = (area_km2 / usual_km2, widest_gap_km(&surface.strands), rupture.mag);
    let [area, usual, gap] = [area_km2, usual_km2, gap_km].map(|figure| significant(figure, 2));
    let is_oversize = ratio > if gap_km > WIDE_GAP_KM { *RUPTURE_AREA_RATIO.end() } else { IMPOSSIBLE_AREA_RATIO };
    if (features.len() > 1 && is_oversize) || (!features.is_empty() && gap_km > IMPOSSIBLE_GAP_KM) {
        let apart = if gap_km > WIDE_GAP_KM { format!("lie up to {gap} km apart and ") } else { String::new() };
        return Err(Error::input(format!(
            "these faults {apart}cover {area} km², and cannot all break in one earthquake of Mw {mag}: features {}",
            some_of(features).en
        ))
        .remedy("choose the one that breaks, as in `where = { name = \"NAME\" }` under [scenario], or save it alone"));
    }
    if !RUPTURE_AREA_RATIO.contains(&ratio) {
        warnings.warn(text!(
            "the rupture covers {area} km², where an earthquake of Mw {mag} breaks about {usual} km²; check the magnitude, and the rupture's size",
            "bidang patahan seluas {area} km², padahal gempa Mw {mag} mematahkan sekitar {usual} km²; periksa magnitudo dan ukuran bidangnya",
        ));
    }
    if gap_km > RARE_GAP_KM {
        warnings.warn(text!(
            "parts of the rupture lie {gap} km apart, and break together; if they are different faults, choose one with `where`",
            "bagian-bagian bidang patahan terpisah {gap} km, dan patah bersamaan; bila itu sesar yang berbeda, pilih salah satu dengan `where`",
        ));
    }
    Ok(())
}

/// The longest jump that a rupture must make to reach all its strands, between their corners.
fn widest_gap_km(strands: &[Strand]) -> f64 {
    let corners = |strand: &Strand| strand.outline().iter().map(|place| place.unit_vector()).collect();
    let mut waiting: Vec<(f64, Vec<Vector>)> = strands.iter().map(|strand| (f64::MAX, corners(strand))).collect();
    let (mut widest, mut last) = (0.0, waiting.pop());
    while let Some((_, reached)) = last {
        for (nearest, own) in &mut waiting {
            let chords = own.iter().flat_map(|one| reached.iter().map(move |other| (one - other).norm_squared()));
            *nearest = chords.fold(*nearest, f64::min);
        }
        let next = (0..waiting.len()).min_by(|a, b| waiting[*a].0.total_cmp(&waiting[*b].0));
        last = next.map(|at| waiting.swap_remove(at));
        widest = last.as_ref().map_or(widest, |(chord, _)| chord.max(widest));
    }
    arc_km(widest.sqrt())
}
