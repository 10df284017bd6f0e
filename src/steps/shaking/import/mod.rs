//! `[import]`: a ShakeMap or any rasters, on their own cells or on the job's.

mod rasters;
mod shakemap;

use crate::grid::{Column, Grid, Sites, bilinear};
use crate::job::import::{ImportSpec, Input};
use crate::messages::{Error, Result, Tally, Text, text};
use crate::results::{Layer, StepResults};
use crate::steps::setup::Setup;
use crate::steps::step::{Magnitude, Outcome, Step};

/// Some layers that share their cells.
trait ImportedLayer: Send + Sync {
    fn layers(&self) -> Vec<Layer>;
    fn grid(&self) -> &Grid;
    /// For each layer, the cell under each point of the grid's CRS; NaN where there is no value.
    fn under(&self, points: Vec<(f64, f64)>, tally: &mut Tally) -> Result<Vec<Column>>;
    fn results(&self) -> StepResults;

    fn magnitude(&self) -> Option<f64> {
        None
    }
}

struct Import {
    sheets: Vec<Box<dyn ImportedLayer>>,
    bilinear: bool,
}

pub fn build(spec: &ImportSpec, setup: &mut Setup) -> Result<Box<dyn Step>> {
    let sheets = match &spec.input {
        Input::ShakeMap { file, uncertainty } => vec![shakemap::open(spec, file, uncertainty.as_deref(), setup)?],
        Input::Rasters { rasters, crs } => rasters::open(rasters, crs.as_ref(), setup)?,
    };
    let grid = setup.grid_like(sheets[0].grid().clone())?;
    for sheet in &sheets {
        let reaches = |one: &Grid, other: &Grid| one.sketch().into_iter().any(|place| other.cell_at(place).is_some());
        if !reaches(&grid, sheet.grid()) && !reaches(sheet.grid(), &grid) {
            let sketch = sheet.grid().sketch().into_iter().step_by(61);
            let km = sketch.map(|place| grid.distance_km(place)).fold(f64::INFINITY, f64::min).round();
            let cause = format!("`{}` does not cover the map: it lies about {km} km away", sheet.layers()[0].name);
            return Err(setup
                .job
                .grid
                .section
                .blame("bounds", Error::input(cause))
                .remedy("check the bounds and the input's CRS; without [grid], the map has the input's own cells"));
        }
    }
    Ok(Box::new(Import { sheets, bilinear: spec.bilinear }))
}

/// The points are in the sheet's own CRS.
fn blended(sheet: &dyn ImportedLayer, points: Vec<(f64, f64)>, tally: &mut Tally) -> Result<Vec<Column>> {
    let grid = sheet.grid();
    let middle = grid.point(grid.columns as f64 / 2.0, 0.0).0;
    let near = |x: f64| if grid.crs.is_geographic() { isoseis_core::internal::geo::wrap_near(x, middle) } else { x };
    let positions: Vec<(f64, f64)> = points.iter().map(|&(x, y)| grid.position(near(x), y)).collect();
    let under = |centres: &[(f64, f64)]| {
        sheet.under(centres.iter().map(|&(column, row)| grid.point(column, row)).collect(), &mut Tally::default())
    };
    bilinear(&positions, sheet.under(points, tally)?, |own| !own.is_nan(), under)
}

impl Step for Import {
    fn layers(&self) -> Vec<Layer> {
        self.sheets.iter().flat_map(|sheet| sheet.layers()).collect()
    }

    fn needs_site_params(&self) -> bool {
        false
    }

    fn fill(&self, sites: &Sites, _: &[Column], tally: &mut Tally) -> Result<Vec<Column>> {
        let mut columns = Vec::new();
        for sheet in &self.sheets {
            let points = sites.coordinates(&sheet.grid().crs);
            let own = if self.bilinear { blended(&**sheet, points, tally)? } else { sheet.under(points, tally)? };
            tally.add(own[0].iter().filter(|value| value.is_nan()).count(), || {
                let name = &sheet.layers()[0].name;
                text!(
                    "the imported `{name}` has no value, so the result is nodata",
                    "`{name}` yang diimpor tidak memiliki nilai, sehingga hasilnya kosong",
                )
            });
            columns.extend(own);
        }
        Ok(columns)
    }

    fn magnitude(&self) -> Option<Magnitude> {
        self.sheets[0].magnitude().map(Magnitude::One)
    }

    fn conclude(&self, _: &Outcome) -> Result<StepResults> {
        let mut results = StepResults::default();
        self.sheets.iter().for_each(|sheet| results.append(sheet.results()));
        results.method.push(match self.bilinear {
            true => {
                text!("Each site blends the four cells around it.", "Tiap titik memadukan empat sel di sekitarnya.")
            }
            false => text!("Each site takes the cell under it.", "Tiap titik mengambil nilai sel di bawahnya."),
        });
        results.method = vec![Text::join(&results.method, " ")];
        Ok(results)
    }
}
