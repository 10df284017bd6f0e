//! Opens what the job gives for Vs30: numbers, a raster, points, polygons or a DEM.

use isoseis_core::internal::plausible::VS30;
use isoseis_core::internal::site::slope::SlopeRelation;

use super::{dem, points, polygons};
use crate::grid::Grid;
use crate::input::archive::only_table;
use crate::input::document::Key;
use crate::input::file_name;
use crate::input::format::Format;
use crate::input::raster::{RasterFile, is_raster};
use crate::input::table::Table;
use crate::input::vector::{Feature, Part};
use crate::job::Job;
use crate::job::file::FileSpec;
use crate::job::site::Vs30Source;
use crate::messages::{Error, Result, Text, Warnings, some_of, text};

/// About how many pixels of a raster are looked at for its account.
const PROBES: usize = 250;

pub(super) enum Vs30Input {
    Uniform(Vec<f64>),
    /// With whether its pixels are blended.
    Raster(RasterFile, bool),
    Points(Box<points::Points>),
    Polygons(polygons::Polygons),
    Slope(dem::Dem),
}

impl Vs30Input {
    /// With the words that complete "Vs30 is ...". `is_by_period` says that no model reads Vs30.
    pub fn open(job: &Job, is_by_period: bool, warnings: &mut Warnings) -> Result<(Self, Text)> {
        let spec = &job.site;
        let (source, origin) = match spec.source() {
            Vs30Source::Uniform(values) => {
                let list = values.iter().map(f64::to_string).collect::<Vec<_>>().join(", ");
                // [amplification] has a warning of its own.
                if !spec.is_given() && job.amplification.is_none() && !is_by_period {
                    warnings.remark(text!(
                        "[site] gives no Vs30, so the ground is taken as rock of {list} m/s; soft soil shakes more",
                        "[site] tidak memberikan Vs30, sehingga tanah dianggap batuan {list} m/s; tanah lunak berguncang lebih kuat",
                    ));
                }
                (Self::Uniform(values), text!("{list} m/s everywhere", "{list} m/s di semua tempat"))
            }
            Vs30Source::File(file) => Self::read(*file, job, warnings).map_err(|e| spec.section.blame("vs30", e))?,
            Vs30Source::Tables(files) => {
                Self::of_tables(files, job, warnings).map_err(|e| spec.section.blame("vs30", e))?
            }
            Vs30Source::Boreholes(files) => {
                Self::of_tables(files, job, warnings).map_err(|e| spec.section.blame("boreholes", e))?
            }
            Vs30Source::Dem(tiles) => {
                tiles
                    .iter()
                    .try_for_each(|tile| tile.options.refuse_choice(&tile.file, "a DEM").map_err(|e| tile.blame(e)))?;
                let paths: Vec<_> = tiles.iter().map(|tile| tile.file.clone()).collect();
                let Text { en: file, id: berkas } =
                    some_of(&paths.iter().map(|path| file_name(path)).collect::<Vec<_>>());
                let crs = tiles.iter().find_map(|tile| tile.options.crs.as_ref());
                let dem = RasterFile::open_all(&paths, crs, warnings)
                    .and_then(|raster| dem::Dem::new(raster, spec.relation, warnings));
                let Text { en, id } = match spec.relation {
                    SlopeRelation::Wald2007 => {
                        text!("Wald and Allen (2007) for active regions", "Wald dan Allen (2007) untuk wilayah aktif")
                    }
                    SlopeRelation::Allen2009 => {
                        text!("Allen and Wald (2009) for active regions", "Allen dan Wald (2009) untuk wilayah aktif")
                    }
                    SlopeRelation::Stable => {
                        text!("Wald and Allen (2007) for stable regions", "Wald dan Allen (2007) untuk wilayah stabil")
                    }
                };
                let origin = text!(
                    "estimated from the slope of {file} at 30 arcseconds, after {en}",
                    "diperkirakan dari kemiringan {berkas} pada 30 detik busur, menurut {id}",
                );
                (Self::Slope(dem.map_err(|error| spec.section.blame("dem", error))?), origin)
            }
        };
        if let Some(key) = spec.section.get("resample").filter(|_| !matches!(source, Self::Raster(..))) {
            return Err(key.error("`resample` is for a raster of Vs30").remedy("remove it"));
        }
        Ok((source, origin))
    }

    fn read(mut spec: FileSpec, job: &Job, warnings: &mut Warnings) -> Result<(Self, Text)> {
        let (section, file) = (&job.site.section, file_name(&spec.file));
        let without_lookup = |what: &str| match section.get("lookup") {
            Some(key) => Err(key.error(format!("`lookup` is for polygons, and {file} is {what}")).remedy("remove it")),
            None => Ok(()),
        };
        if is_raster(&spec.file) {
            without_lookup("a raster").and_then(|()| spec.options.refuse_choice(&spec.file, "a raster"))?;
            let raster = RasterFile::open(&spec.file, spec.options.crs.as_ref(), warnings)?;
            let origin = match job.site.bilinear {
                true => text!("blended between the pixels of {file}", "dipadukan di antara piksel {file}"),
                false => text!("read from {file}", "dibaca dari {file}"),
            };
            return Ok((Self::Raster(raster, job.site.bilinear), origin));
        }
        section.optional("field", Key::text)?.inspect(|field| spec.options.ask_for(field));
        let (mut table, mut layer) = (None, None);
        match Format::of(&spec.file) {
            format if format.is_table() || format == Format::Nrml || only_table(&spec.file).is_some() => {
                table = Some(spec.read(warnings)?)
            }
            _ => layer = Some(spec.read_layer(warnings)?),
        }
        if let Some(own) = table.take_if(|table| table.has_shapes()) {
            layer = Some(own.into_layer(warnings)?);
        }
        let is_area = |feature: &Feature| feature.parts.iter().any(|part| matches!(part, Part::Polygon(_)));
        if let Some(layer) = layer.filter(|layer| layer.features.iter().any(is_area)) {
            let polygons = polygons::Polygons::new(&layer, section, warnings)?;
            let origin = text!("taken from the polygons of {file}", "diambil dari poligon {file}");
            return Ok((Self::Polygons(polygons), origin));
        }
        without_lookup("of points")?;
        Self::of_points(&[table.map_or_else(|| spec.read(warnings), Ok)?], job, warnings)
    }

    fn of_tables(specs: Vec<FileSpec>, job: &Job, warnings: &mut Warnings) -> Result<(Self, Text)> {
        let (field, mut tables) = (job.site.section.optional("field", Key::text)?, Vec::new());
        for mut spec in specs {
            field.iter().for_each(|field| spec.options.ask_for(field));
            let table = (!is_raster(&spec.file)).then(|| spec.read(warnings)).transpose()?;
            tables.push(table.filter(|table| !table.has_shapes()).ok_or_else(|| {
                Error::input(format!("{} is not of points, and so must be the only file", file_name(&spec.file)))
                    .remedy("join rasters or polygons into one file")
            })?);
        }
        Self::of_points(&tables, job, warnings)
    }

    fn of_points(tables: &[Table], job: &Job, warnings: &mut Warnings) -> Result<(Self, Text)> {
        let points = points::Points::new(tables, job, warnings)?;
        let file = points.paths.iter().map(|path| file_name(path)).collect::<Vec<_>>().join(", ");
        let Text { en, id } = points.vs30.by();
        let origin = match points.boreholes.is_empty() {
            true => text!(
                "interpolated {en} between the points of {file}",
                "diinterpolasi {id} di antara titik-titik {file}"
            ),
            false => text!(
                "interpolated {en} between the boreholes of {file}",
                "diinterpolasi {id} di antara lubang bor {file}"
            ),
        };
        let uniform = points.uniform.map(|vs30| text!("{vs30} m/s everywhere", "{vs30} m/s di semua tempat"));
        Ok((Self::Points(points.into()), uniform.unwrap_or(origin)))
    }

    /// Of a raster, whose values under the map can be told once the grid is known. Other inputs have given theirs.
    pub fn give_account(&self, grid: &Grid, warnings: &mut Warnings) -> Result<()> {
        let (raster, role, unit) = match self {
            Self::Raster(raster, _) => (raster, "vs30", VS30.unit()),
            Self::Slope(dem) => (dem.raster(), "dem", "m"),
            _ => return Ok(()),
        };
        let sketch = grid.sketch();
        // An odd stride, so that the places do not line up in a few columns.
        let sample = raster.probe(&sketch.iter().copied().step_by((sketch.len() / PROBES) | 1).collect::<Vec<_>>())?;
        warnings.account(raster.account(role, unit, &sample));
        let most = sample.iter().copied().fold(f32::NAN, f32::max);
        if role == "vs30" && [255.0, 999.0].contains(&most) && sample.iter().any(|vs30| *vs30 < most) {
            let file = file_name(&raster.path);
            warnings.warn(text!(
                "{file}: the highest Vs30 is {most}, which often marks no data; if it does, make it the raster's nodata value",
                "{file}: Vs30 tertinggi adalah {most}, yang sering menandai data kosong; bila demikian, jadikan itu nilai nodata raster",
            ));
        }
        Ok(())
    }
}
