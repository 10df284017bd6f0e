//! Rasters on disk: a scratch GeoTIFF that tiles stream into, and the Cloud Optimized GeoTIFF made from it.

use std::fs::{File, OpenOptions};
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use gdal::raster::RasterCreationOptions;
use gdal::{Dataset, DriverManager, Metadata};

use crate::grid::{Column, Grid, TILE, Tile};
use crate::input::dataset::explain;
use crate::input::gdal_name;
use crate::messages::{Error, Result};
use crate::results::{Layer, Raster, Statistics};

pub const NODATA: f32 = -9999.0;
pub const TILE_BYTES: usize = 4 * TILE * TILE;

/// An uncompressed, tiled GeoTIFF. GDAL lays it out; after that each tile has a fixed place, and
/// is written there directly, so a killed run leaves the other tiles whole.
pub struct Scratch {
    path: PathBuf,
    file: Mutex<File>,
    offsets: Vec<u64>,
    tiles_across: usize,
    integer: bool,
}

impl Scratch {
    pub fn create(path: &Path, grid: &Grid, layer: &Layer) -> Result<Self> {
        let lay_out = || {
            let path = gdal_name(path);
            let driver = DriverManager::get_driver_by_name("GTiff")?;
            let sizes = [format!("BLOCKXSIZE={TILE}"), format!("BLOCKYSIZE={TILE}")];
            let options = RasterCreationOptions::from_iter(["TILED=YES", "BIGTIFF=YES", &sizes[0], &sizes[1]]);
            match layer.is_integer() {
                true => driver.create_with_band_type_with_options::<i32, _>(path, grid.columns, grid.rows, 1, &options),
                false => {
                    driver.create_with_band_type_with_options::<f32, _>(path, grid.columns, grid.rows, 1, &options)
                }
            }?
            .close()
        };
        lay_out().map_err(|cause| Error::writing(path, explain(&cause)))?;
        Self::open(path, grid, layer)
    }

    pub fn open(path: &Path, grid: &Grid, layer: &Layer) -> Result<Self> {
        let dataset = Dataset::open(gdal_name(path)).map_err(|cause| Error::writing(path, explain(&cause)))?;
        let band = dataset.rasterband(1)?;
        let offset = |tile: Tile| {
            let key = format!("BLOCK_OFFSET_{}_{}", tile.column / TILE, tile.row / TILE);
            band.metadata_item(&key, "TIFF").and_then(|offset| offset.parse().ok())
        };
        let offsets = grid.tiles().into_iter().map(offset).collect::<Option<_>>();
        let offsets = offsets.ok_or_else(|| Error::writing(path, "its tiles could not be laid out"))?;
        let file = OpenOptions::new().read(true).write(true).open(path).map_err(|cause| Error::writing(path, cause))?;
        let tiles_across = grid.columns.div_ceil(TILE);
        Ok(Self { path: path.to_owned(), file: Mutex::new(file), offsets, tiles_across, integer: layer.is_integer() })
    }

    fn at<T>(&self, tile: Tile, work: impl FnOnce(&mut File) -> std::io::Result<T>) -> Result<T> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let offset = self.offsets[tile.row / TILE * self.tiles_across + tile.column / TILE];
        file.seek(SeekFrom::Start(offset))
            .and_then(|_| work(&mut file))
            .map_err(|cause| Error::writing(&self.path, cause))
    }

    pub fn write(&self, tile: Tile, values: &[f32]) -> Result<()> {
        let mut block = vec![0u32; TILE * tile.height];
        for (stored, row) in block.chunks_mut(TILE).zip(values.chunks(tile.width)) {
            let pairs = stored.iter_mut().zip(row.iter().map(|&value| if value.is_finite() { value } else { NODATA }));
            match self.integer {
                true => pairs.for_each(|(stored, value)| *stored = value as i32 as u32),
                false => pairs.for_each(|(stored, value)| *stored = value.to_bits()),
            }
        }
        self.at(tile, |file| file.write_all(bytemuck::cast_slice(&block)))
    }

    pub fn read(&self, tile: Tile) -> Result<Column> {
        let mut block = vec![0u32; TILE * tile.height];
        self.at(tile, |file| file.read_exact(bytemuck::cast_slice_mut(&mut block)))?;
        let mut values = Column::with_capacity(tile.width * tile.height);
        for row in block.chunks(TILE) {
            match self.integer {
                true => values.extend(row[..tile.width].iter().map(|&stored| stored as i32 as f32)),
                false => values.extend(row[..tile.width].iter().map(|&stored| f32::from_bits(stored))),
            }
        }
        values.iter_mut().for_each(|value| *value = if *value == NODATA { f32::NAN } else { *value });
        Ok(values)
    }

    /// Compresses the layer into `folder`, with its overviews, on so many threads.
    pub fn finish(
        self,
        grid: &Grid,
        layer: &Layer,
        statistics: Statistics,
        folder: &Path,
        threads: usize,
    ) -> Result<Raster> {
        let path = folder.join(format!("{}.tif", layer.name));
        let described = self.described(grid, layer, &statistics)?;
        let threads = format!("NUM_THREADS={threads}");
        // Level 1 is twice as fast as the default, and on floating-point data its files are a few per cent larger.
        let mut options = vec!["COMPRESS=DEFLATE", "LEVEL=1", "PREDICTOR=YES", "BIGTIFF=IF_SAFER", &threads];
        options.push(if self.integer { "OVERVIEW_RESAMPLING=NEAREST" } else { "OVERVIEW_RESAMPLING=AVERAGE" });
        gdal::config::set_thread_local_config_option("COG_TMP_COMPRESSION", "NONE")?;
        let driver = DriverManager::get_driver_by_name("COG")?;
        let copy = described
            .create_copy(&driver, gdal_name(&path), &RasterCreationOptions::from_iter(options))
            .and_then(Dataset::close);
        copy.map_err(|cause| Error::writing(&path, explain(&cause)))?;
        Ok(Raster::new(layer.clone(), path, statistics, move |tile| self.read(tile)))
    }

    /// A view in memory with the layer's metadata, which leaves the scratch file as it is.
    fn described(&self, grid: &Grid, layer: &Layer, statistics: &Statistics) -> Result<Described> {
        let source = Dataset::open(gdal_name(&self.path))?;
        let mut view =
            source.create_copy(&DriverManager::get_driver_by_name("VRT")?, "", &RasterCreationOptions::new())?;
        view.set_geo_transform(&grid.transform())?;
        view.set_spatial_ref(&grid.crs.to_gdal()?)?;
        view.set_metadata_item("TIFFTAG_SOFTWARE", concat!("isoseis ", env!("CARGO_PKG_VERSION")), "")?;
        let mut band = view.rasterband(1)?;
        band.set_no_data_value(Some(NODATA.into()))?;
        band.set_description(&layer.title.en)?;
        let unit = std::ffi::CString::new(layer.unit.replace('\0', "")).unwrap_or_default();
        // SAFETY: the band is alive, and GDAL copies the text.
        unsafe { gdal_sys::GDALSetRasterUnitType(band.c_rasterband(), unit.as_ptr()) };
        let valid = 100.0 * statistics.count as f64 / grid.cell_count() as f64;
        let figures = [
            ("VALID_PERCENT", valid),
            ("MINIMUM", statistics.min.into()),
            ("MAXIMUM", statistics.max.into()),
            ("MEAN", statistics.mean()),
            ("STDDEV", statistics.deviation()),
        ];
        for (name, figure) in &figures[..if statistics.count > 0 { figures.len() } else { 1 }] {
            band.set_metadata_item(&format!("STATISTICS_{name}"), &figure.to_string(), "")?;
        }
        Ok(Described { view, _source: source })
    }
}

/// The view is dropped before the dataset that it reads.
struct Described {
    view: Dataset,
    _source: Dataset,
}

impl std::ops::Deref for Described {
    type Target = Dataset;

    fn deref(&self) -> &Dataset {
        &self.view
    }
}
