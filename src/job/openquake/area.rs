//! A region, or the ground round the sites, as `[grid]`.

use isoseis_core::internal::geo::{KM_PER_DEGREE, LonLat};
use serde_json::{Value, json};

use super::Translation;
use crate::grid::{Bounds, Lattice};
use crate::input::openquake::ini::Setting;
use crate::messages::Result;

/// Degrees round sites that are not on a grid.
const MARGIN: f64 = 0.1;

pub fn ring(places: &[LonLat]) -> Value {
    places.iter().map(|place| json!([place.lon, place.lat])).collect()
}

/// Unless `--set` says where the map lies. Bounds are in degrees, so another system takes them as a clip.
fn cover(job: &mut Translation, Bounds { west, south, east, north }: Bounds, setting: &Setting) {
    let turn = if west < -180.0 { 360.0 } else { 0.0 };
    let [west, south, east, north] =
        [west + turn, south.max(-90.0), east + turn, north.min(90.0)].map(|degrees| (degrees * 1e9).round() / 1e9);
    if ["/grid/bounds", "/grid/clip", "/grid/like"].iter().any(|key| job.is_asked(key)) {
        return;
    }
    match job.is_asked("/grid/crs") {
        true => {
            job.put(&["grid", "clip"], json!([[west, south], [east, south], [east, north], [west, north]]), setting)
        }
        false => job.put(&["grid", "bounds"], [west, south, east, north], setting),
    }
}

pub fn outline(job: &mut Translation, region: &Setting, spacing: Option<&Setting>) -> Result<()> {
    let (mut corners, _) = region.places()?;
    (1..corners.len()).for_each(|index| corners[index] = corners[index].near(corners[index - 1].lon));
    let span =
        |of: fn(&LonLat) -> f64| corners.iter().map(of).fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(x), b.max(x)));
    let ((west, east), (south, north)) = (span(|corner| corner.lon), span(|corner| corner.lat));
    let polygon = geo::Polygon::new(corners.iter().map(|corner| (corner.lon, corner.lat)).collect(), Vec::new());
    let (area, whole) = (geo::Area::unsigned_area(&polygon), (east - west) * (north - south));
    if area < 1e-12 {
        return Err(region.error("encloses nothing").remedy("give three or more corners, in their order round it"));
    }
    // OpenQuake's sites start from the north-west corner, and so do the centres of these cells.
    let half = match spacing.filter(|_| !job.is_asked("/grid/cell") && !job.is_asked("/grid/crs")) {
        Some(spacing) => spacing.number()?.clamp(0.0, 1000.0) / KM_PER_DEGREE / 2.0,
        None => 0.0,
    };
    cover(job, Bounds { west: west - half, south, east, north: north + half }, region);
    if area < 0.9999 * whole && !job.is_asked("/grid/bounds") && !job.is_asked("/grid/like") {
        job.put(&["grid", "clip"], ring(&corners), region);
    }
    Ok(())
}

/// Whether the job or `--set` says how large the cells are.
pub fn has_cell(job: &Translation) -> bool {
    job.ini.get("region_grid_spacing").is_some() || job.is_asked("/grid/cell") || job.is_asked("/grid/like")
}

/// Lists of sites make maps where they are a grid, or where the cell is given. The longest may be one by itself, as it
/// is beside a list of stations.
pub fn around(job: &mut Translation, setting: &Setting, lists: &[&[LonLat]], is_own_soil: bool) {
    let (places, has_cell) = (&lists.concat(), has_cell(job));
    let longest = || Lattice::under(lists.iter().max_by_key(|list| list.len()).filter(|_| lists.len() > 1)?);
    let is_ours = !has_cell && !job.is_asked("/grid/crs");
    let Some(Lattice { bounds, width, height }) = Lattice::under(places).or_else(longest) else {
        let Some(Bounds { west, south, east, north }) = Bounds::around(places) else { return };
        let (west, south, east, north) = (west - MARGIN, south - MARGIN, east + MARGIN, north + MARGIN);
        cover(job, Bounds { west, south, east: east.min(west + 360.0), north }, setting);
        return job.put(&["locations", "only"], !has_cell, setting);
    };
    cover(job, bounds, setting);
    if is_ours {
        job.put(&["grid", "cell"], if width == height { json!(width) } else { json!([width, height]) }, setting);
    }
    // Cells in the gaps of a site model, such as the sea, have no Vs30.
    if is_own_soil && !job.is_asked("/site/vs30") {
        let narrowest = width * bounds.south.abs().max(bounds.north.abs()).min(89.0).to_radians().cos();
        let is_aligned = is_ours && !job.is_asked("/grid/bounds") && !job.is_asked("/grid/clip");
        let degrees = if is_aligned { 0.7 * narrowest.min(height) } else { 0.51 * width.hypot(height) };
        job.put(&["interpolation", "radius"], (degrees * KM_PER_DEGREE * 1000.0).ceil() / 1000.0, setting);
    }
}

/// Whether the bounds that were put meet Japan's, or are not known.
pub fn may_reach_japan(job: &Translation) -> bool {
    let bounds = serde_json::from_value::<[f64; 4]>(job.document.values()["grid"]["bounds"].take());
    bounds.ok().is_none_or(|[west, south, east, north]| west < 154.0 && east > 122.0 && south < 46.0 && north > 20.0)
}
