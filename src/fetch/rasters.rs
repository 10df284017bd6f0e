//! Vs30, population and slabs. Each comes whole, and is cut to the bounds with its cells as they are.

use std::path::Path;

use gdal::raster::{Buffer, RasterCreationOptions};
use gdal::{DriverManager, Metadata};
use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::seismicity::model::slab::Slab;

use super::cache::DAY;
use super::client::Client;
use crate::grid::Bounds;
use crate::input::gdal_name;
use crate::input::raster::RasterFile;
use crate::input::slabs::read_slabs;
use crate::messages::{Error, Result, Warnings, text};
use crate::output::raster::NODATA;

const VS30: &str = "https://apps.usgs.gov/shakemap_geodata/vs30/global_vs30.grd";
const SLABS: &str = "https://apps.usgs.gov/shakemap_geodata/slabs/slab2.zip";
const WORLDPOP: &str = "https://data.worldpop.org/GIS/Population/Global_2000_2020_1km_UNadj/2020";
const MOST_MB: u64 = 2000;
/// Of a cut. All Indonesia has 13 million.
const MOST_CELLS: usize = 200_000_000;

/// Some cells of a grid of degrees, which may lie beyond its edges.
struct Window {
    /// The north-western corner, and a cell's width and height.
    corner: LonLat,
    cell: [f64; 2],
    size: (usize, usize),
}

impl Window {
    /// `corner` is that of any cell.
    fn over(bounds: Bounds, corner: LonLat, cell: [f64; 2]) -> Result<Self> {
        let west = corner.lon + ((bounds.west - corner.lon) / cell[0] + 1e-6).floor() * cell[0];
        let north = corner.lat - ((corner.lat - bounds.north) / cell[1] + 1e-6).floor() * cell[1];
        let [columns, rows] =
            [(bounds.east - west) / cell[0], (north - bounds.south) / cell[1]].map(|own| (own - 1e-6).ceil().max(1.0));
        if columns * rows > MOST_CELLS as f64 {
            return Err(Error::input("the bounds hold more than 200 million cells").remedy("give smaller bounds"));
        }
        Ok(Self { corner: LonLat::new(west, north), cell, size: (columns as usize, rows as usize) })
    }

    fn centres(&self, rows: std::ops::Range<usize>) -> impl Iterator<Item = LonLat> {
        let place = |column: usize, row: usize| {
            LonLat::new(
                self.corner.lon + (column as f64 + 0.5) * self.cell[0],
                self.corner.lat - (row as f64 + 0.5) * self.cell[1],
            )
        };
        rows.flat_map(move |row| (0..self.size.0).map(move |column| place(column, row)))
    }

    /// Each band has a name, and NaN for no data.
    fn write(&self, path: &Path, bands: Vec<(String, Vec<f32>)>) -> Result<()> {
        let options = RasterCreationOptions::from_iter(["COMPRESS=DEFLATE", "TILED=YES", "INTERLEAVE=BAND"]);
        let written = || {
            let (driver, (columns, rows)) = (DriverManager::get_driver_by_name("GTiff")?, self.size);
            let mut dataset = driver.create_with_band_type_with_options::<f32, _>(
                gdal_name(path),
                columns,
                rows,
                bands.len(),
                &options,
            )?;
            dataset.set_geo_transform(&[self.corner.lon, self.cell[0], 0.0, self.corner.lat, 0.0, -self.cell[1]])?;
            dataset.set_spatial_ref(&gdal::spatial_ref::SpatialRef::from_epsg(4326)?)?;
            for (number, (name, mut values)) in (1..).zip(bands) {
                values.iter_mut().filter(|own| own.is_nan()).for_each(|own| *own = NODATA);
                let mut band = dataset.rasterband(number)?;
                band.set_no_data_value(Some(NODATA.into()))?;
                band.set_description(&name)?;
                band.write((0, 0), self.size, &mut Buffer::new(self.size, values))?;
            }
            dataset.close()
        };
        written().map_err(|cause| Error::writing(path, cause))
    }
}

/// False, with nothing written, where it has no value within the bounds.
fn cut(client: &Client, url: &str, bounds: Bounds, name: &str, path: &Path) -> Result<bool> {
    // Only the last pixels show that a file has been cut off.
    let open = |file: &Path| {
        let raster = RasterFile::open(file, None, &mut Warnings::default())?;
        for row in [0, raster.size().1 - 1] {
            raster.read((0, row), (raster.size().0, 1))?;
        }
        raster.grid().map(|grid| (grid, raster))
    };
    let (grid, raster) = client.download(url, MOST_MB, 365 * DAY, open)?;
    if !grid.crs.is_geographic() {
        return Err(Error::input(format!("{} is not in degrees", client.address(url))).remedy("check the address"));
    }
    let window = Window::over(
        bounds,
        LonLat::new(grid.bounds().west, grid.bounds().north),
        [grid.cell_width, grid.cell_height],
    )?;
    let mut values = Vec::new();
    for row in (0..window.size.1).step_by(256) {
        let centres = window.centres(row..window.size.1.min(row + 256));
        values.extend(raster.sample_at(centres.map(|own| (own.lon, own.lat)).collect())?);
    }
    let has_values = values.iter().any(|own| !own.is_nan());
    if has_values {
        window.write(path, vec![(name.into(), values)])?;
    }
    Ok(has_values)
}

pub fn vs30(client: &Client, url: Option<&str>, bounds: Bounds, path: &Path, warnings: &mut Warnings) -> Result<()> {
    let url = url.unwrap_or(VS30);
    if !cut(client, url, bounds, "Vs30 (m/s)", path)? {
        return Err(
            Error::input("the grid of Vs30 has no value within the bounds").remedy("check the order of the bounds")
        );
    }
    warnings.remark(text!(
        "USGS's Vs30 is mostly inferred from the slope of the ground, in cells of about 1 km, and is 600 m/s on water",
        "Vs30 USGS sebagian besar diperkirakan dari kemiringan lereng, dalam sel sekitar 1 km, dan bernilai 600 m/s di perairan"
    ));
    client.credit(path, ["Vs30: USGS global mosaic (Heath and others 2020)", "public domain"], url)
}

/// `country` is a code of three letters. False, with nothing written, where none of it is within the bounds.
pub fn population(
    client: &Client,
    url: Option<&str>,
    country: &str,
    bounds: Bounds,
    path: &Path,
    warnings: &mut Warnings,
) -> Result<bool> {
    let usual = format!("{WORLDPOP}/{country}/{}_ppp_2020_1km_Aggregated_UNadj.tif", country.to_lowercase());
    let is_there = cut(client, url.unwrap_or(&usual), bounds, "People", path)?;
    if is_there {
        warnings.remark(text!(
            "the population is that of {country} in 2020, without any neighbouring country's",
            "jumlah penduduk adalah untuk {country} pada 2020, tanpa negara tetangga"
        ));
        client.credit(path, ["Population: WorldPop 2020", "CC BY 4.0"], url.unwrap_or(&usual))?;
    }
    Ok(is_there)
}

/// A band of depths in km for each slab. Gives their number, and writes nothing if there is none.
pub fn slabs(client: &Client, url: Option<&str>, bounds: Bounds, path: &Path) -> Result<usize> {
    let url = url.unwrap_or(SLABS);
    let (slabs, _) = client.download(url, MOST_MB, 365 * DAY, |file| read_slabs(file, &mut Warnings::default()))?;
    let Slab { origin, step, .. } = slabs[0];
    let window = Window::over(bounds, LonLat::new(origin.lon - step[0] / 2.0, origin.lat + step[1] / 2.0), step)?;
    let band = |slab: &Slab| {
        let depths: Vec<f32> =
            window.centres(0..window.size.1).map(|own| slab.depth_km(own).map_or(f32::NAN, |km| km as f32)).collect();
        depths.iter().any(|km| !km.is_nan()).then(|| (slab.name.clone(), depths))
    };
    let bands: Vec<_> = slabs.iter().filter_map(band).collect();
    let count = bands.len();
    if count > 0 {
        window.write(path, bands)?;
        client.credit(path, ["Slabs: USGS Slab2 (Hayes and others 2018)", "public domain"], url)?;
    }
    Ok(count)
}
