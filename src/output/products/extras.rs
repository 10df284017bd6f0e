//! The inputs that only the products need. They are read before anything is computed, so that a slip costs no time.

use image::RgbImage;

use crate::grid::Grid;
use crate::input::population::Population;
use crate::input::raster::RasterFile;
use crate::input::zones::Zone;
use crate::job::Job;
use crate::job::file::FileSpec;
use crate::job::output::{ForLayers, OutputSpec, Product};
use crate::job::site::Vs30Source;
use crate::messages::{Result, Warnings, suggest, text};
use crate::results::Layer;

#[derive(Default)]
pub struct Extras {
    pub population: Option<Population>,
    pub logo: Option<RgbImage>,
    /// For the relief.
    pub dem: Option<RasterFile>,
}

impl Extras {
    pub fn read(job: &Job, layers: &[Layer], grid: &Grid, zones: &[Zone], warnings: &mut Warnings) -> Result<Self> {
        check(&job.output, layers)?;
        let population = job.population.as_ref().map(|spec| spec.read(zones, warnings)).transpose()?;
        let Some(sheet) = &job.output.sheet else { return Ok(Self { population, ..Self::default() }) };
        if let Some((true, key)) = sheet.in_metres.as_ref().filter(|_| grid.crs.metres_per_unit() != Some(1.0)) {
            return Err(key
                .error("the map's CRS is not in metres")
                .remedy("set `crs` under [grid], as in crs = \"EPSG:32749\""));
        }
        if !job.output.wants(Product::Pictures) {
            warnings.remark(text!(
                "no sheets are made, since `pictures` is not among the products",
                "lembar peta tidak dibuat, karena `pictures` tidak termasuk produk",
            ));
        }
        let logo =
            sheet.logo.as_ref().map(|(path, key)| crate::input::logo::read(path).map_err(|error| key.blame(error)));
        let dem = match (&sheet.dem, job.site.is_given().then(|| job.site.source())) {
            (Some(tiles), _) => Some(dem(tiles, warnings)?),
            // The site model has said what there is to say of it.
            (_, Some(Vs30Source::Dem(tiles))) => Some(dem(&tiles, &mut Warnings::default())?),
            _ => None,
        };
        Ok(Self { population, logo: logo.transpose()?, dem })
    }
}

fn dem(tiles: &[FileSpec], warnings: &mut Warnings) -> Result<RasterFile> {
    let paths: Vec<_> = tiles.iter().map(|tile| tile.file.clone()).collect();
    let crs = tiles.iter().find_map(|tile| tile.options.crs.as_ref());
    let mut dem = RasterFile::open_all(&paths, crs, warnings).map_err(|error| tiles[0].blame(error))?;
    let sample = dem.drop_fills(warnings)?;
    warnings.account(dem.account("relief", "m", &sample));
    Ok(dem)
}

/// Refuses `[output]` settings that do not fit the layers.
fn check(spec: &OutputSpec, layers: &[Layer]) -> Result<()> {
    fn names_some<T>(setting: &ForLayers<T>, names: &[&str]) -> Result<()> {
        let (key, pattern) = (&setting.key, &setting.pattern);
        let unknown = || key.error(format!("the job makes no layer `{pattern}`")).remedy(suggest(pattern, names));
        names.iter().any(|name| setting.matches(name)).then_some(()).ok_or_else(unknown)
    }
    fn takes_levels<T>(setting: &ForLayers<T>, names: &[&str], layers: &[Layer]) -> Result<()> {
        names_some(setting, names)?;
        if layers.iter().filter(|layer| setting.matches(&layer.name)).all(Layer::is_integer) {
            let cause = format!("`{}` holds categories, which take no breaks or contours", setting.pattern);
            return Err(setting.key.error(cause).remedy("remove this line"));
        }
        Ok(())
    }
    let mut names: Vec<&str> = layers.iter().map(|layer| layer.name.as_str()).collect();
    spec.classes.iter().try_for_each(|setting| takes_levels(setting, &names, layers))?;
    spec.contours.iter().try_for_each(|setting| takes_levels(setting, &names, layers))?;
    names.extend([Layer::PEOPLE_BY_ZONE, Layer::DAMAGE_BY_ZONE]);
    let wanted = spec.sheet.iter().flat_map(|sheet| sheet.layers.iter().flatten());
    wanted.into_iter().try_for_each(|setting| names_some(setting, &names))
}
