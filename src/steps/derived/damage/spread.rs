//! Any exposure as batches of points, so that memory does not follow its size.

use isoseis_core::internal::geo::{KM_PER_DEGREE, LonLat};
use isoseis_core::internal::plausible::BUILDINGS;

use crate::grid::{Grid, centres, spread_over};
use crate::input::damage::exposure::{Buildings, Exposure};
use crate::input::raster::RasterFile;
use crate::messages::Result;

const BATCH: usize = 65_536;
/// Points along each side of a pixel of counts: about one for each cell of the map, within these.
const ACROSS_PIXEL: (f64, f64) = (1.0, 8.0);

/// Buildings, and the area that they were spread over, if any.
pub type Point = (Buildings, Option<usize>);

/// Also gives the number of pixels that held no count: a negative number, or the largest that their type has.
pub fn in_batches(exposure: &Exposure, grid: &Grid, mut take: impl FnMut(&[Point]) -> Result<()>) -> Result<usize> {
    let cell_km = grid.cell_km();
    let (mut batch, mut impossible) = (Vec::new(), 0);
    let mut add = |point: Point| {
        batch.push(point);
        if batch.len() == BATCH { take(&batch).map(|()| batch.clear()) } else { Ok(()) }
    };
    match exposure {
        Exposure::Points(points) => points.iter().try_for_each(|buildings| add((*buildings, None)))?,
        Exposure::Areas(areas) => {
            for (index, area) in areas.iter().enumerate() {
                for (place, share) in spread_over(&area.zone.shape, cell_km) {
                    add((Buildings { place, count: share * area.buildings.count, ..area.buildings }, Some(index)))?;
                }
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
