//! What a step may ask for while it is being built: the job, the grid and the ground.

use std::sync::Arc;

use gdal::vector::ToGdal;
use geo::BooleanOps;
use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::params::Param;

use crate::grid::{Bounds, Crs, Grid};
use crate::input::raster::RasterFile;
use crate::input::zones::only_polygons;
use crate::job::file::FileSpec;
use crate::job::microtremor::MicrotremorSpec;
use crate::job::{Job, ShakingSpec};
use crate::messages::{Error, Result, Warnings, significant, text};
use crate::site_model::{Microtremor, SiteModel};

const SURVEY_MARGIN_KM: f64 = 1.0;

pub struct Setup<'a> {
    pub job: &'a Job,
    pub warnings: &'a mut Warnings,
    /// The polygons of `[grid] clip`, with longitude as x.
    pub clip: Option<geo::MultiPolygon>,
    grid: Option<Arc<Grid>>,
    site_model: Option<Arc<SiteModel>>,
    microtremor: Option<Arc<Microtremor>>,
}

impl<'a> Setup<'a> {
    pub fn new(job: &'a Job, warnings: &'a mut Warnings) -> Result<Self> {
        let read = |spec: &FileSpec| {
            let layer = only_polygons(spec.read_layer(warnings)?, warnings).map_err(|error| spec.blame(error))?;
            let mut account = layer.full_account();
            account.summary.insert(0, text!("the clip", "pemotong"));
            account.unused.clear();
            warnings.account(account);
            Ok::<_, Error>(layer.features.iter().flat_map(|feature| feature.polygons()).collect())
        };
        let drawn = |corners: &Vec<LonLat>| {
            let ring = corners.iter().map(|corner| (corner.near(corners[0].lon).lon, corner.lat));
            geo::Polygon::new(ring.collect(), Vec::new()).into()
        };
        let clip = job.grid.clip.as_ref().map(read).transpose()?.or(job.grid.corners.as_ref().map(drawn));
        let clip = clip.map(|clip| untangled(clip, warnings));
        Ok(Self { job, warnings, clip, grid: None, site_model: None, microtremor: None })
    }

    /// The job's Vs30.
    pub fn site_model(&mut self) -> Result<Arc<SiteModel>> {
        if let Some(site_model) = &self.site_model {
            return Ok(site_model.clone());
        }
        let job = self.job;
        let periods = match (job.models.reader_of(Param::T0), &job.site.microtremor, &job.source) {
            (Some(name), _, ShakingSpec::Hazard(_)) => {
                let error = Error::input(format!("{name} reads the ground's period, which hazard does not take"));
                return Err(job.root.blame("models", error).remedy("use it in a scenario or a catalogue"));
            }
            (Some(_), Some(spec), _) => Some(self.microtremor(spec)?),
            (Some(name), None, _) => {
                let error = Error::input(format!("{name} needs T0, the ground's dominant period"));
                return Err(job
                    .root
                    .blame("models", error)
                    .remedy("under [site], give `microtremor` a table of points with f0 or T0"));
            }
            (None, ..) => None,
        };
        Ok(self.site_model.insert(Arc::new(SiteModel::open(job, periods, self.warnings)?)).clone())
    }

    /// For what means nothing on the rock that stands in for a Vs30, or on the mean of several. `reader` names it.
    pub fn require_vs30(&mut self, reader: &str) -> Result<()> {
        if !self.job.site.is_given() || self.site_model()?.soil_count() > 1 {
            return Err(Error::input(format!("`{reader}` needs one Vs30 for each site"))
                .remedy("under [site], give `vs30` as one number or a map, `boreholes`, or a `dem`"));
        }
        Ok(())
    }

    pub fn microtremor(&mut self, spec: &MicrotremorSpec) -> Result<Arc<Microtremor>> {
        match &self.microtremor {
            Some(survey) => Ok(survey.clone()),
            None => Ok(self.microtremor.insert(Arc::new(Microtremor::read(spec, self.job, self.warnings)?)).clone()),
        }
    }

    /// The grid, once the source of the shaking has settled it with one of the calls below.
    pub fn grid(&mut self) -> Result<Arc<Grid>> {
        self.grid.clone().map_or_else(|| self.grid_around(&[], 0.0), Ok)
    }

    /// Where the job gives neither bounds nor a clip, the map covers these places and a margin.
    pub fn grid_around(&mut self, places: &[LonLat], margin_km: f64) -> Result<Arc<Grid>> {
        let widen = |&place: &LonLat| [0.0, 90.0, 180.0, 270.0].map(|azimuth| place.moved(azimuth, margin_km));
        self.settle(None, &|| places.iter().flat_map(widen).collect())
    }

    /// A map of microtremors or boreholes covers those, whatever shakes them.
    pub fn grid_around_survey(&mut self) -> Result<()> {
        let (site, mut places) = (&self.job.site, Vec::new());
        if let Some(spec) = &site.microtremor {
            places.extend(self.microtremor(spec)?.places());
        }
        if site.has_boreholes() {
            places.extend(self.site_model()?.borehole_places());
        }
        if !places.is_empty() {
            self.grid_around(&places, SURVEY_MARGIN_KM)?;
        }
        Ok(())
    }

    /// Whatever the job does not say of its grid is as in this one.
    pub fn grid_like(&mut self, input: Grid) -> Result<Arc<Grid>> {
        self.settle(Some(input.clone()), &|| input.sketch())
    }

    fn settle(&mut self, input: Option<Grid>, extent: &dyn Fn() -> Vec<LonLat>) -> Result<Arc<Grid>> {
        if let Some(grid) = &self.grid {
            return Ok(grid.clone());
        }
        let spec = &self.job.grid;
        let section = &spec.section;
        let like = spec.like.as_ref().map(|path| RasterFile::grid_of(path, self.warnings));
        let model = like.transpose().map_err(|error| section.blame("like", error))?.or(input);
        let crs = spec.crs.clone().or(model.as_ref().map(|grid| grid.crs.clone())).unwrap_or_else(Crs::wgs84);
        let model = model.filter(|grid| grid.crs == crs);
        let clipped = self.clip.as_ref().filter(|_| spec.like.is_none()).and_then(|clip| crs.bounds_of(clip));
        let cell = spec.cell(&crs)?;
        let bounds = match (spec.bounds(&crs)?, clipped, &model) {
            (Some(bounds), _, _) => bounds,
            (None, Some(bounds), Some(model)) if cell.is_none() => snapped(bounds, model),
            (None, Some(bounds), _) => bounds,
            (None, None, Some(model)) => model.bounds(),
            (None, None, None) => crs.bounds_around(&extent()).ok_or_else(|| {
                section
                    .error("the job does not say where the map lies")
                    .remedy("under [grid], give bounds, clip or like")
            })?,
        };
        let (width, height) = match (cell, &model) {
            (Some(cell), _) => cell,
            (None, Some(model)) => (model.cell_width, model.cell_height),
            (None, None) if !self.job.makes_maps() => (usual_cell(bounds, &crs), usual_cell(bounds, &crs)),
            (None, None) => {
                let (cell, unit) = (usual_cell(bounds, &crs), if crs.is_geographic() { "°" } else { "" });
                self.warnings.remark(text!(
                    "[grid] gives no cell, so it is {cell}{unit}",
                    "[grid] tidak menyebutkan ukuran sel, sehingga dipakai {cell}{unit}",
                ));
                (cell, cell)
            }
        };
        let grid = Grid::new(crs, bounds, width, height).map_err(|error| section.blame("cell", error))?;
        self.review(&grid)?;
        if spec.like.is_none() && width == height {
            let Bounds { west, south, east, north } = grid.bounds();
            section.record("bounds", [west, south, east, north]);
            section.record("cell", width);
            section.record("crs", grid.crs.label());
        }
        Ok(self.grid.insert(Arc::new(grid)).clone())
    }

    fn review(&mut self, grid: &Grid) -> Result<()> {
        let (sketch, label) = (grid.sketch(), grid.crs.label());
        let Some(middle) = sketch.get(sketch.len() / 2) else {
            let error = Error::input(format!("the grid is not on the Earth in {label}"));
            return Err(self.job.grid.section.blame("bounds", error).remedy("give the bounds in the units of the CRS"));
        };
        let Some(area) = grid.crs.to_gdal()?.area_of_use().filter(|_| !grid.crs.is_geographic()) else { return Ok(()) };
        let half = (area.east_lon_degree - area.west_lon_degree).rem_euclid(360.000_001) / 2.0;
        let centre = area.west_lon_degree + half;
        let slack = 6.0;
        if (middle.near(centre).lon - centre).abs() > half + slack
            || !(area.south_lat_degree - slack..=area.north_lat_degree + slack).contains(&middle.lat)
        {
            let (lon, lat) = (significant(middle.lon, 4), significant(middle.lat, 3));
            self.warnings.warn(text!(
                "the map lies about longitude {lon}, latitude {lat}, far from where {label} is meant to be used",
                "peta terletak di sekitar bujur {lon}, lintang {lat}, jauh dari wilayah pemakaian {label}",
            ));
        }
        Ok(())
    }
}

/// A loop that winds backwards would cancel any other polygon over it.
fn untangled(clip: geo::MultiPolygon, warnings: &mut Warnings) -> geo::MultiPolygon {
    let (mut polygons, mut tangled) = (Vec::new(), 0);
    for polygon in clip {
        if polygon.to_gdal().is_ok_and(|geometry| geometry.is_valid()) {
            polygons.push(polygon);
        } else {
            polygons.extend(polygon.union(&geo::MultiPolygon::empty()));
            tangled += 1;
        }
    }
    if tangled > 0 {
        warnings.warn(text!(
            "polygons of the clip that cross or touch themselves are taken as the ground that they enclose; check the order of their corners: {tangled}",
            "poligon pemotong yang memotong atau menyentuh dirinya sendiri dianggap sebagai wilayah yang dilingkupinya; periksa urutan sudutnya: {tangled}",
        ));
    }
    geo::MultiPolygon(polygons)
}

/// Grown to the lines of another grid, so that the two share their cells.
fn snapped(bounds: Bounds, model: &Grid) -> Bounds {
    let turn = match model.crs.is_geographic() {
        true => {
            isoseis_core::internal::geo::wrap_near(bounds.west, model.west + model.bounds().width() / 2.0) - bounds.west
        }
        false => 0.0,
    };
    let (column, row) = model.position(bounds.west + turn, bounds.north);
    let (west, north) = model.point(column.floor(), row.floor());
    Bounds { west, north, east: bounds.east + turn, ..bounds }
}

/// A round size that gives some hundreds of cells along the longer side.
fn usual_cell(bounds: Bounds, crs: &Crs) -> f64 {
    let least = if crs.is_geographic() { 1e-4 } else { 10.0 };
    let wanted = (bounds.width().max(bounds.height()) / 400.0).max(least);
    let power = wanted.log10().floor();
    let digit = [5, 2, 1].into_iter().find(|&digit| f64::from(digit) * 10f64.powf(power) <= wanted).unwrap_or(1);
    format!("{digit}e{power}").parse().unwrap_or(wanted)
}
