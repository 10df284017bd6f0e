//! The user's own rasters, each brought to its measure's unit.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::plausible::Quantity;

use super::ImportedLayer;
use crate::grid::{Column, Crs, Grid};
use crate::input::file_name;
use crate::input::raster::RasterFile;
use crate::job::import::RasterSpec;
use crate::messages::{Error, Place, Result, Tally, Warnings, significant, text};
use crate::results::{Kind, Layer, StepResults};
use crate::steps::setup::Setup;

struct Imported {
    raster: RasterFile,
    grid: Grid,
    layer: Layer,
    /// The file's, and what takes it to the layer's.
    unit: String,
    factor: f64,
}

pub fn open(specs: &[RasterSpec], crs: Option<&Crs>, setup: &mut Setup) -> Result<Vec<Box<dyn ImportedLayer>>> {
    if let Some(key) = setup.job.root.get("measures") {
        let is_absent = |imt: &Imt| specs.iter().all(|spec| spec.layer.imt != Some(*imt));
        if let Some(absent) = setup.job.imts()?.into_iter().find(is_absent) {
            return Err(key.error(format!("`rasters` has no {absent}")).remedy("add its raster, or remove `measures`"));
        }
    }
    let open = |spec: &RasterSpec| match Imported::open(spec, crs, setup.warnings) {
        Ok(sheet) => Ok(Box::new(sheet) as Box<dyn ImportedLayer>),
        Err(error) => Err(spec.key.blame(error)),
    };
    specs.iter().map(open).collect()
}

impl Imported {
    fn open(spec: &RasterSpec, crs: Option<&Crs>, warnings: &mut Warnings) -> Result<Self> {
        let mut raster = RasterFile::open(&spec.file, crs, warnings)?;
        let sample = raster.drop_fills(warnings)?;
        let grid = raster.grid().map_err(|error| error.remedy("warp the raster to north up, as gdalwarp does"))?;
        let unit = spec.unit.clone().unwrap_or_else(|| raster.unit.trim().into());
        let mut sheet = Self { raster, grid, layer: spec.layer.clone(), unit, factor: 1.0 };
        sheet.doubt_title(warnings);
        match sheet.layer.imt {
            Some(imt) => sheet.settle_unit(imt, &sample, warnings)?,
            None if sheet.layer.kind == Kind::Quantity => sheet.layer.unit = sheet.unit.clone(),
            None => {}
        }
        warnings.account(sheet.raster.account(&sheet.layer.name, &sheet.unit, &sample));
        Ok(sheet)
    }

    /// A run's rasters lie side by side, and their values do not tell one measure from another.
    fn doubt_title(&self, warnings: &mut Warnings) {
        let expected = self.layer.title.en.split(", ").next().unwrap_or_default();
        if let Some(title) = self.raster.title.as_ref().filter(|title| !title.starts_with(expected))
            && self.layer.kind != Kind::Quantity
        {
            let (file, name) = (file_name(&self.raster.path), &self.layer.name);
            warnings.warn(text!(
                "{file} says that it holds \"{title}\", but is read as `{name}`; check that it is the right raster",
                "{file} menyebutkan isinya \"{title}\", tetapi dibaca sebagai `{name}`; pastikan rasternya benar",
            ));
        }
    }

    fn settle_unit(&mut self, imt: Imt, sample: &[f32], warnings: &mut Warnings) -> Result<()> {
        let (file, ours, its_own) = (file_name(&self.raster.path), imt.unit(), self.raster.unit.trim());
        let bad = |cause: String| {
            let remedy = format!("under [import], give its true `unit` ({}), and check its nodata", imt.unit_names());
            Error::input(cause).at(Place::file(&self.raster.path)).remedy(remedy)
        };
        let assumed = self.unit.is_empty() && imt != Imt::Mmi;
        let unit = if assumed { ours } else { &self.unit };
        let factor = imt.unit_factor(unit).ok_or_else(|| bad(format!("`{unit}` is not a known unit of {imt}")))?;
        let (most, quantity) = (f64::from(sample.iter().copied().fold(f32::NAN, f32::max)), Quantity::of(imt));
        let shown = significant(most, 4);
        if most * factor > quantity.most() || most < 0.0 {
            return Err(bad(format!(
                "the raster reaches {shown}, which cannot be {imt} in {}",
                if unit.is_empty() { "degrees" } else { unit }
            )));
        }
        if assumed {
            warnings.warn(text!(
                "{file} names no unit, and is taken to be in {unit}; say so with `unit` under [import]",
                "{file} tidak menyebutkan satuan, dan dianggap dalam {unit}; nyatakan dengan `unit` pada [import]",
            ));
        }
        if imt.unit_factor(its_own).is_some_and(|own| own != factor) {
            warnings.warn(text!(
                "{file} says that it is in {its_own}, but is read in {unit} as the job asks",
                "{file} menyebutkan satuan {its_own}, tetapi dibaca dalam {unit} sesuai pekerjaan",
            ));
        }
        // Next to no shaking anywhere is what a map in g gives when it is read as gal.
        if most * factor > *quantity.usual.end() || (factor < 0.1 && most < 2.0) {
            warnings.warn(text!(
                "{file} reaches {shown} {unit}, which is unlikely for {imt}; check `unit`",
                "{file} mencapai {shown} {unit}, yang tidak lazim untuk {imt}; periksa `unit`",
            ));
        }
        (self.unit, self.factor) = (unit.into(), factor);
        Ok(())
    }
}

impl ImportedLayer for Imported {
    fn layers(&self) -> Vec<Layer> {
        vec![self.layer.clone()]
    }

    fn grid(&self) -> &Grid {
        &self.grid
    }

    fn under(&self, points: Vec<(f64, f64)>, tally: &mut Tally) -> Result<Vec<Column>> {
        let mut values = self.raster.sample_at(points)?;
        if self.layer.kind != Kind::Quantity {
            let (most, mut impossible) = (self.layer.imt.map_or(f64::MAX, |imt| Quantity::of(imt).most()), 0);
            for value in values.iter_mut().filter(|value| !value.is_nan()) {
                let level = f64::from(*value) * self.factor;
                *value = if (0.0..=most).contains(&level) { level as f32 } else { f32::NAN };
                impossible += usize::from(value.is_nan());
            }
            let zeros = values.iter().filter(|value| self.layer.imt.is_some() && **value == 0.0).count();
            tally.add(zeros, || {
                let file = file_name(&self.raster.path);
                text!(
                    "{file} is zero, and is taken as no shaking; if zero stands for no data, make it the raster's nodata value",
                    "{file} bernilai nol, dan dianggap tanpa guncangan; jika nol berarti tidak ada data, jadikan itu nilai nodata raster",
                )
            });
            tally.add(impossible, || {
                let file = file_name(&self.raster.path);
                text!(
                    "{file} is negative or impossibly large, and is taken as nodata; check its `unit`",
                    "{file} bernilai negatif atau terlalu besar, dan dianggap kosong; periksa `unit`",
                )
            });
        }
        Ok(vec![values])
    }

    fn results(&self) -> StepResults {
        let (name, file, unit) = (&self.layer.name, file_name(&self.raster.path), &self.unit);
        let method = match unit.is_empty() {
            true => text!("`{name}` is read from `{file}`.", "`{name}` dibaca dari `{file}`."),
            false => {
                text!("`{name}` is read from `{file}`, in {unit}.", "`{name}` dibaca dari `{file}`, dalam {unit}.")
            }
        };
        let mut results = StepResults { method: vec![method], ..StepResults::default() };
        results.basis.origin = Some(text!("imported from rasters", "diimpor dari raster"));
        results
    }
}
