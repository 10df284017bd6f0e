//! Any raster that GDAL reads, sampled by windows so that its size does not matter.

mod recognise;
mod sample;
mod tiles;

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use gdal::raster::{ColorInterpretation, GdalDataType, RasterBand};
use gdal::{Dataset, GeoTransform, GeoTransformEx, Metadata};
use isoseis_core::internal::geo::{KM_PER_DEGREE, LonLat};
use isoseis_core::internal::plausible::fills_among;

pub use recognise::is_raster;
use tiles::Tile;
pub use tiles::{has_rasters, is_feet};

use super::dataset::{explain, open_raster_as};
use crate::grid::{Bounds, Column, Crs, Grid};
use crate::messages::{Account, Error, Place, Result, Text, Values, Warnings, text};

/// Of a raster of counts. All Indonesia at 100 m is half of this.
const MOST_COUNTED: usize = 2_000_000_000;
const SAMPLE_ROWS: usize = 64;

pub struct RasterFile {
    pub path: PathBuf,
    /// What GDAL opens it by.
    name: PathBuf,
    tiles: usize,
    pub crs: Crs,
    /// What the file says its unit is; often nothing.
    pub unit: String,
    /// The title of its layer, if isoseis wrote it.
    pub title: Option<String>,
    transform: GeoTransform,
    inverse: GeoTransform,
    size: (usize, usize),
    bands: usize,
    /// Values that stand for no data, though the file does not say so.
    fills: Vec<f32>,
    /// A dataset serves one thread at a time.
    idle: Mutex<Vec<Dataset>>,
}

impl RasterFile {
    /// Opens the first band. `crs` stands in for one that the file lacks or has wrong.
    pub fn open(path: &Path, crs: Option<&Crs>, warnings: &mut Warnings) -> Result<Self> {
        Self::open_all(&[path.to_owned()], crs, warnings)
    }

    /// As one raster. Each path is a tile, or a zip or a folder of tiles.
    pub fn open_all(paths: &[PathBuf], crs: Option<&Crs>, warnings: &mut Warnings) -> Result<Self> {
        match &tiles::find(paths)?[..] {
            [only] => Self::of_values(only, crs, warnings),
            several => tiles::join(several, paths, crs, warnings),
        }
    }

    /// With some of its values. Gives its account under `role`.
    pub fn of_counts(path: &Path, crs: Option<&Crs>, role: &str, warnings: &mut Warnings) -> Result<(Self, Column)> {
        let mut raster = Self::open(path, crs, warnings)?;
        if raster.size.0 * raster.size.1 > MOST_COUNTED {
            let error = Error::input("a raster of counts may have at most 2 billion cells").at(Place::file(path));
            return Err(error.remedy("cut it to the area of the map"));
        }
        let sample = raster.drop_fills(warnings)?;
        warnings.account(raster.account(role, "", &sample));
        Ok((raster, sample))
    }

    fn of_values(tile: &Tile, crs: Option<&Crs>, warnings: &mut Warnings) -> Result<Self> {
        let (path, dataset) = (&tile.path, open_raster_as(&tile.path, &tile.name)?);
        let is_picture = dataset.raster_count() >= 3
            && dataset.rasterband(1).is_ok_and(|band| {
                band.band_type() == GdalDataType::UInt8 && band.color_interpretation() == ColorInterpretation::RedBand
            });
        if is_picture {
            return Err(Error::input("the raster is a picture: it holds colours, not values")
                .at(Place::file(path))
                .remedy("give the raster that it was drawn from (in QGIS, export Raw data, not Rendered image)"));
        }
        Self::of_dataset(dataset, tile, crs, warnings)
    }

    fn of_tile(tile: &Tile, crs: Option<&Crs>, warnings: &mut Warnings) -> Result<Self> {
        Self::of_dataset(open_raster_as(&tile.path, &tile.name)?, tile, crs, warnings)
    }

    /// The cells of any raster, a picture too.
    pub fn grid_of(path: &Path, warnings: &mut Warnings) -> Result<Grid> {
        let raster = match &tiles::find(&[path.to_owned()])?[..] {
            [only] => Self::of_tile(only, None, warnings)?,
            several => tiles::join(several, &[path.to_owned()], None, warnings)?,
        };
        let summary = raster.account("", "", &[]).summary;
        warnings.account(Account::new(
            super::file_name(path),
            [text!("only its grid", "hanya gridnya")].into_iter().chain(summary),
        ));
        raster.grid()
    }

    fn of_dataset(
        dataset: Dataset,
        Tile { path, name }: &Tile,
        crs: Option<&Crs>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let bad = |cause: &str, remedy: &str| Error::input(cause).at(Place::file(path)).remedy(remedy);
        let (bands, file) = (dataset.raster_count(), super::file_name(path));
        if bands == 0 {
            let parts = dataset.metadata_domain("SUBDATASETS").unwrap_or_default().len() / 2;
            return Err(bad(&format!("the file holds {parts} rasters, not one"), "save the one you mean as a GeoTIFF"));
        }
        if bands > 1 {
            warnings.warn(text!(
                "{file} has {bands} bands; only the first is read",
                "{file} memiliki {bands} band; hanya yang pertama yang dibaca",
            ));
        }
        let unplaced =
            |_| bad("the raster does not say where it lies", "georeference it, or bring its world file along");
        let transform = dataset.geo_transform().map_err(unplaced)?;
        let inverse = transform.invert().map_err(unplaced)?;
        let size = dataset.raster_size();
        let crs = match (crs, dataset.spatial_ref().ok().filter(|reference| !reference.is_local())) {
            (Some(crs), _) => crs.clone(),
            (None, Some(reference)) => Crs::from_gdal(&reference).map_err(|error| error.at(Place::file(path)))?,
            (None, None) => {
                let corners = [transform.apply(0.0, 0.0), transform.apply(size.0 as f64, size.1 as f64)];
                if corners.iter().any(|(x, y)| x.abs() > 361.0 || y.abs() > 91.0) {
                    return Err(bad(
                        "the raster has no coordinate reference system (CRS), and its coordinates are not degrees",
                        "name its system beside it in the job, as in crs = \"EPSG:32749\"",
                    ));
                }
                warnings.warn(super::assumed_wgs84(path));
                Crs::wgs84()
            }
        };
        let band = dataset.rasterband(1)?;
        let is_ours = dataset.metadata_item("TIFFTAG_SOFTWARE", "").is_some_and(|maker| maker.starts_with("isoseis"));
        let (unit, title) = (band.unit(), band.description().ok().filter(|title| is_ours && !title.is_empty()));
        Ok(Self {
            path: path.clone(),
            name: name.clone(),
            tiles: 1,
            crs,
            unit,
            title,
            transform,
            inverse,
            size,
            bands,
            fills: Vec::new(),
            idle: Mutex::new(vec![dataset]),
        })
    }

    /// The raster's own cells, north up.
    pub fn grid(&self) -> Result<Grid> {
        let [_, width, skew_x, _, skew_y, height] = self.transform;
        if skew_x != 0.0 || skew_y != 0.0 {
            return Err(Error::input("the raster is rotated, so a map cannot take its cells")
                .at(Place::file(&self.path))
                .remedy("give `bounds` and `cell` under [grid], or warp the raster to north up"));
        }
        Grid::new(self.crs.clone(), self.bounds(), width.abs(), height.abs())
    }

    pub fn bounds(&self) -> Bounds {
        let (columns, rows) = (self.size.0 as f64, self.size.1 as f64);
        let corners =
            [(0.0, 0.0), (columns, 0.0), (0.0, rows), (columns, rows)].map(|(c, r)| self.transform.apply(c, r));
        let (xs, ys) = (corners.map(|corner| corner.0), corners.map(|corner| corner.1));
        let (least, most) = (
            |v: [f64; 4]| v.into_iter().fold(f64::MAX, f64::min),
            |v: [f64; 4]| v.into_iter().fold(f64::MIN, f64::max),
        );
        Bounds { west: least(xs), south: least(ys), east: most(xs), north: most(ys) }
    }

    /// The side of a square with a pixel's area, roughly.
    pub fn pixel_km(&self) -> f64 {
        let [_, width, skew_x, _, skew_y, height] = self.transform;
        (width * height - skew_x * skew_y).abs().sqrt()
            * self.crs.metres_per_unit().map_or(KM_PER_DEGREE, |own| own / 1e3)
    }

    /// From a position that is counted in pixels, to the raster's CRS.
    pub fn point(&self, column: f64, row: f64) -> (f64, f64) {
        self.transform.apply(column, row)
    }

    /// A window of pixels as the file stores them, row by row, scaled, with NaN for no data.
    pub fn read(&self, corner: (usize, usize), size: (usize, usize)) -> Result<Column> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let dataset = spare.map_or_else(|| open_raster_as(&self.path, &self.name), Ok)?;
        let read = |band: RasterBand| read_band(&band, (corner.0 as isize, corner.1 as isize), size);
        let values = dataset.rasterband(1).and_then(read).map_err(|cause| {
            let usual = "the file is damaged or cut off; save or fetch it again";
            Error::reading(&self.path, explain(&cause)).remedy(super::guard::remedy(&self.path).unwrap_or(usual))
        });
        idle().push(dataset);
        let mut values = values?;
        for fill in &self.fills {
            values.iter_mut().filter(|value| *value == fill).for_each(|value| *value = f32::NAN);
        }
        Ok(values)
    }

    /// Finds marks for no data that the file does not declare, in some rows from all over it. Gives the rest of those rows.
    pub fn drop_fills(&mut self, warnings: &mut Warnings) -> Result<Column> {
        let ((columns, rows), mut sample) = (self.size, Vec::new());
        for row in (0..rows).step_by(rows.div_ceil(SAMPLE_ROWS)) {
            sample.extend(self.read((0, row), (columns, 1))?);
        }
        self.fills =
            fills_among(sample.iter().map(|value| f64::from(*value))).into_iter().map(|fill| fill as f32).collect();
        for fill in &self.fills {
            let (file, fill) =
                (super::file_name(&self.path), if fill.abs() < 1e10 { fill.to_string() } else { format!("{fill:e}") });
            warnings.warn(text!(
                "{file}: {fill} stands far from the other values, and is taken as nodata; make it the raster's nodata value",
                "{file}: {fill} jauh dari nilai lainnya, dan dianggap kosong; jadikan itu nilai nodata raster",
            ));
        }
        sample.retain(|value| !value.is_nan() && !self.fills.contains(value));
        Ok(sample)
    }

    /// The pixels under a few places, read one by one so that those between them need not be.
    pub fn probe(&self, places: &[LonLat]) -> Result<Column> {
        self.crs.project_all(places).into_iter().map(|point| Ok(self.sample_at(vec![point])?[0])).collect()
    }

    /// `sample` is some of its values, in `unit`.
    pub fn account(&self, role: &str, unit: &str, sample: &[f32]) -> Account {
        let (columns, rows) = self.size;
        let summary = [text!("{columns} by {rows} cells", "{columns} kali {rows} sel"), Text::same(self.crs.label())];
        let tiles = self.tiles;
        let joined = (tiles > 1).then(|| text!("{tiles} tiles in all", "seluruhnya {tiles} lembar"));
        let mut account = Account::new(super::file_name(&self.path), joined.into_iter().chain(summary));
        account.add(
            role,
            text!("a sample of band 1", "contoh dari band 1"),
            unit,
            Values::range(sample.iter().map(|value| f64::from(*value))),
        );
        account.unused = (2..=self.bands).map(|band| format!("band {band}")).collect();
        account
    }

    /// Columns and rows.
    pub fn size(&self) -> (usize, usize) {
        self.size
    }

    /// The centre of a pixel, in the raster's CRS.
    pub fn centre(&self, column: usize, row: usize) -> (f64, f64) {
        self.point(column as f64 + 0.5, row as f64 + 0.5)
    }
}

/// Scaled, with NaN for no data.
pub fn read_band(band: &RasterBand, corner: (isize, isize), size: (usize, usize)) -> gdal::errors::Result<Column> {
    let (_, mut values) = band.read_as::<f32>(corner, size, size, None)?.into_shape_and_vec();
    let (scale, offset) = (band.scale().unwrap_or(1.0), band.offset().unwrap_or(0.0));
    if (scale, offset) != (1.0, 0.0) {
        values.iter_mut().for_each(|value| *value = (f64::from(*value) * scale + offset) as f32);
    }
    if !band.mask_flags()?.is_all_valid() {
        let mask = band.open_mask_band()?.read_as::<u8>(corner, size, size, None)?;
        values.iter_mut().zip(mask.data()).filter(|(_, valid)| **valid == 0).for_each(|(value, _)| *value = f32::NAN);
    }
    Ok(values)
}
