//! Hills, shaded as if lit from the north-west.

use std::path::Path;

use gdal::DriverManager;
use gdal::raster::{Buffer, RasterCreationOptions};
use isoseis_core::internal::plausible::LAND_HEIGHT;

use super::view::View;
use crate::grid::Grid;
use crate::input::file_name;
use crate::input::raster::RasterFile;
use crate::loops::try_par_map;
use crate::messages::{Error, Result, Warnings, text};

/// Along the longer side.
const MOST_NODES: f64 = 1400.0;
const ROWS_AT_A_TIME: usize = 64;
/// The most that a shadow takes of a colour. More would make it another class's.
const DARKEST: f32 = 0.24;
/// Gentler ground than this, in m for each km, is not exaggerated further.
const LEAST_RUGGED: f32 = 15.0;

pub struct Relief {
    pub grid: Grid,
    /// What is left of a colour, out of 255. Level ground keeps all.
    pub shades: Vec<u8>,
}

impl Relief {
    pub fn new(dem: &RasterFile, view: View, warnings: &mut Warnings) -> Result<Self> {
        let (bounds, km_per_unit) = (view.bounds, view.width_km() / view.bounds.width());
        let side = (bounds.width().max(bounds.height()) / MOST_NODES).max(dem.pixel_km() / km_per_unit / 2.0);
        let grid = Grid::new(view.grid.crs.clone(), bounds, side, side)?;
        let (columns, rows, km) = (grid.columns, grid.rows, side * km_per_unit);
        let band = |first: usize| {
            let centres =
                (first..rows.min(first + ROWS_AT_A_TIME)).flat_map(|row| (0..columns).map(move |column| (column, row)));
            let places = grid.crs.to_lonlat_all(centres.map(|(column, row)| grid.centre(column, row)).collect());
            let points = dem.crs.project_all(&places);
            if dem.pixel_km() < km / 4.0 { dem.sample_at(points) } else { dem.blend_at(points, &f32::is_finite) }
        };
        let mut heights = try_par_map((0..rows).step_by(ROWS_AT_A_TIME), band)?.concat();
        if heights.iter().all(|height| height.is_nan()) {
            let file = file_name(&dem.path);
            warnings.warn(text!(
                "{file} has no heights on the map, so there is no relief",
                "{file} tidak memuat ketinggian di peta, sehingga tidak ada relief"
            ));
        }
        // The sea is level, however deep.
        let shown = |height: f32| if f64::from(height) <= LAND_HEIGHT.most() { height.max(0.0) } else { f32::NAN };
        heights.iter_mut().for_each(|height| *height = shown(*height));
        let slope = |at: usize| {
            let (column, row) = (at % columns, at / columns);
            let is_inner = column > 0 && row > 0 && column + 1 < columns && row + 1 < rows;
            let rise = |step: usize| {
                if is_inner { (heights[at + step] - heights[at - step]) / (2.0 * km) as f32 } else { f32::NAN }
            };
            // To the east, and to the south.
            (rise(1), rise(columns))
        };
        let steepness = (0..heights.len()).step_by(37).map(slope).map(|(east, south)| east.hypot(south));
        let mut steepness: Vec<f32> = steepness.filter(|own| *own > 0.0).collect();
        steepness.sort_unstable_by(f32::total_cmp);
        let rugged = steepness.get(steepness.len() * 9 / 10).map_or(LEAST_RUGGED, |own| own.max(LEAST_RUGGED));
        let shade = |(east, south): (f32, f32)| {
            // Lit slopes are a little dark too, since nothing can be lighter than the plain.
            let shadow = ((0.35 * east.hypot(south) - 0.4 * (east + south)) / rugged).max(0.0);
            (255.0 * (1.0 - DARKEST * shadow / (1.0 + shadow * shadow).sqrt())).round() as u8
        };
        Ok(Self { shades: (0..heights.len()).map(slope).map(shade).collect(), grid })
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let (size, options) =
            ((self.grid.columns, self.grid.rows), RasterCreationOptions::from_iter(["COMPRESS=DEFLATE", "ZLEVEL=1"]));
        let (driver, crs) = (DriverManager::get_driver_by_name("GTiff")?, self.grid.crs.to_gdal()?);
        let name = crate::input::gdal_name(path);
        let written = driver.create_with_band_type_with_options::<u8, _>(name, size.0, size.1, 1, &options).and_then(
            |mut dataset| {
                dataset.set_geo_transform(&self.grid.transform())?;
                dataset.set_spatial_ref(&crs)?;
                dataset.rasterband(1)?.write((0, 0), size, &mut Buffer::new(size, self.shades.clone()))?;
                dataset.close()
            },
        );
        written.map_err(|cause| Error::writing(path, crate::input::dataset::explain(&cause)))
    }
}
