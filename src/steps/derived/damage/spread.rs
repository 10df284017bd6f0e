//! Any exposure as batches of points, so that memory does not follow its size.

use geo::{Area as _, BoundingRect, Contains, InteriorPoint};
use isoseis_core::internal::geo::{KM_PER_DEGREE, LonLat};
use isoseis_core::internal::plausible::BUILDINGS;

use crate::grid::{Grid, indexed};
use crate::input::damage::exposure::{Area, Buildings, Exposure};
use crate::input::raster::RasterFile;
use crate::messages::Result;

const BATCH: usize = 65_536;
/// Points along each side of a polygon's box: about one for each cell of the map, within these.
const ACROSS_POLYGON: (f64, f64) = (12.0, 200.0);
/// The same for a pixel of counts.
const ACROSS_PIXEL: (f64, f64) = (1.0, 8.0);

/// Buildings, and the area that they were spread over, if any.
pub type Point = (Buildings, Option<usize>);

/// Also gives the number of pixels that held no count: a negative number, or the largest that their type has.
pub fn in_batches(exposure: &Exposure, grid: &Grid, mut take: impl FnMut(&[Point]) -> Result<()>) -> Result<usize> {
    let cell_km = grid.cell_height * grid.crs.metres_per_unit().map_or(KM_PER_DEGREE, |metres| metres / 1000.0);
    let (mut batch, mut impossible) = (Vec::new(), 0);
    let mut add = |point: Point| {
        batch.push(point);
        if batch.len() == BATCH { take(&batch).map(|()| batch.clear()) } else { Ok(()) }
    };
    match exposure {
        Exposure::Points(points) => points.iter().try_for_each(|buildings| add((*buildings, None)))?,
        Exposure::Areas(areas) => {
            for (index, area) in areas.iter().enumerate() {
                over_area(area, cell_km).into_iter().try_for_each(|buildings| add((buildings, Some(index))))?;
            }
        }
        Exposure::Raster(raster, class) => {
            for row in 0..raster.size().1 {
                let mut counts = raster.read((0, row), (raster.size().0, 1))?;
                for count in counts
                    .iter_mut()
                    .filter(|count| **count < 0.0 || **count == 65_535.0 || f64::from(**count) > BUILDINGS.most())
                {
                    (*count, impossible) = (0.0, impossible + 1);
                }
                let buildings = |(place, count)| Buildings { place, count, class: *class, vs30: f32::NAN };
                over_row(raster, row, &counts, cell_km).try_for_each(|point| add((buildings(point), None)))?;
            }
        }
    }
    take(&batch).map(|()| impossible)
}

/// Evenly over the ground.
fn over_area(area: &Area, cell_km: f64) -> Vec<Buildings> {
    let mut points: Vec<(geo::Coord, f64)> = Vec::new();
    for polygon in &area.zone.shape {
        let Some(frame) = polygon.bounding_rect() else { continue };
        let across = |side: f64| (side * KM_PER_DEGREE / cell_km).ceil().clamp(ACROSS_POLYGON.0, ACROSS_POLYGON.1);
        let (shape, mut inside) = (indexed(&polygon.clone().into()), Vec::new());
        for y in centres(across(frame.height())) {
            let at = |x: f64| frame.min() + geo::coord! { x: x * frame.width(), y: y * frame.height() };
            inside.extend(centres(across(frame.width())).map(at).filter(|point| shape.contains(point)));
        }
        if inside.is_empty() {
            inside.extend(polygon.interior_point().map(geo::Coord::from));
        }
        let each = polygon.unsigned_area() / inside.len() as f64;
        points.extend(inside.into_iter().map(|point| (point, each * point.y.to_radians().cos())));
    }
    let (whole, total) = (area.buildings, points.iter().map(|(_, weight)| weight).sum::<f64>());
    let share = |(point, weight): (geo::Coord, f64)| Buildings {
        place: LonLat::new(point.x, point.y),
        count: whole.count * weight / total,
        ..whole
    };
    if total > 0.0 { points.into_iter().map(share).collect() } else { vec![whole] }
}

fn over_row(raster: &RasterFile, row: usize, counts: &[f32], cell_km: f64) -> impl Iterator<Item = (LonLat, f64)> {
    let [first, next, below] =
        [(0, 0), (1, 0), (0, 1)].map(|(column, row)| geo::Coord::from(raster.centre(column, row)));
    let (right, down) = (next - first, below - first);
    let pixel_km = down.x.hypot(down.y) * raster.crs.metres_per_unit().map_or(KM_PER_DEGREE, |metres| metres / 1000.0);
    let across = (pixel_km / cell_km).round().clamp(ACROSS_PIXEL.0, ACROSS_PIXEL.1);
    let (mut points, mut shares) = (Vec::new(), Vec::new());
    for (column, &count) in counts.iter().enumerate().filter(|(_, count)| count.is_finite() && **count > 0.0) {
        let centre = geo::Coord::from(raster.centre(column, row));
        for y in centres(across) {
            points.extend(centres(across).map(|x| (centre + right * (x - 0.5) + down * (y - 0.5)).x_y()));
        }
        shares.resize(points.len(), f64::from(count) / (across * across));
    }
    raster.crs.to_lonlat_all(points).into_iter().zip(shares)
}

/// The middles of so many equal parts of 0 to 1.
fn centres(parts: f64) -> impl Iterator<Item = f64> {
    (0..parts as usize).map(move |part| (part as f64 + 0.5) / parts)
}
