//! One condition of the ground under any site: from a number, a raster, polygons, points, or the distance to lines.

use std::collections::BTreeMap;

use isoseis_core::internal::geo::{EARTH_RADIUS_KM, LonLat};
use isoseis_core::internal::plausible::Unit;
use rstar::PointDistance;

use super::reader::{Reader, Source};
use crate::grid::{Column, Sites};
use crate::input::condition::Condition;
use crate::input::file_name;
use crate::job::ground_failure::Given;
use crate::messages::{Result, Tally, Text, text};
use crate::steps::setup::Setup;

/// The models were fitted on pixels of about 230 m for the slope, and of 1 km for the wetness.
const FINEST_KM: [(Condition, f64); 2] = [(Condition::Slope, 0.1), (Condition::Cti, 0.3)];

pub struct Field {
    pub condition: Condition,
    /// The number, or the file's name.
    pub origin: String,
    source: Source,
    /// What the source's values are in.
    unit: Unit,
}

impl Field {
    pub fn open(condition: Condition, given: &Given, setup: &mut Setup) -> Result<Self> {
        let spec = match given {
            Given::File(spec) => spec,
            Given::Everywhere(value) => {
                let unit = condition.units()[0];
                let origin = format!("{value} {}", unit.0).trim_end().to_owned();
                if condition.is_unlikely(*value) {
                    let key = condition.key();
                    setup.warnings.warn(text!(
                        "`{key}` is `{origin}`, which is unlikely; check its unit, and write no separator of thousands",
                        "`{key}` bernilai `{origin}`, yang tidak lazim; periksa satuannya, dan jangan tulis pemisah ribuan",
                    ));
                }
                return Ok(Self { condition, origin, source: Source::Everywhere(*value as f32), unit });
            }
        };
        let reader = Reader { condition, spec, file: file_name(&spec.file) };
        let (source, unit) = reader.read(setup).map_err(|error| spec.blame(error))?;
        Ok(Self { condition, origin: format!("`{}`", reader.file), source, unit })
    }

    /// Whether its pixels are far finer than those that the statistical models were fitted on.
    pub fn is_too_fine(&self) -> bool {
        let Source::Raster(raster) = &self.source else { return false };
        FINEST_KM.iter().any(|(condition, km)| *condition == self.condition && raster.pixel_km() < *km)
    }

    fn read(&self, value: f32) -> Option<f64> {
        self.condition.of_number(self.condition.converted(value.into(), self.unit))
    }

    /// As the models read it. NaN where there is none.
    pub fn at(&self, sites: &Sites, tally: &mut Tally) -> Result<Column> {
        let each =
            |of: &dyn Fn(LonLat) -> Option<f32>| sites.places.iter().map(|own| of(*own).unwrap_or(f32::NAN)).collect();
        let mut values: Column = match &self.source {
            Source::Everywhere(value) => return Ok(vec![*value; sites.len()]),
            Source::Raster(raster) if self.condition.is_classed() => raster.sample(sites)?,
            Source::Raster(raster) => {
                raster.blend_at(sites.coordinates(&raster.crs), &|own| self.read(own).is_some())?
            }
            Source::Polygons(finder, values) => each(&|place| Some(values[finder.topmost(place)?])),
            Source::Points(points) => points.values(sites, tally),
            Source::Lines(lines) => each(&|place| {
                let at = (place.unit_vector() * EARTH_RADIUS_KM).into();
                Some(lines.nearest_neighbor(&at)?.distance_2(&at).sqrt() as f32)
            }),
        };
        let (key, missing) = (self.condition.key(), values.iter().filter(|own| own.is_nan()).count());
        tally.add(missing, || {
            text!(
                "`{key}` has no value, so what reads it is nodata",
                "`{key}` tidak memiliki nilai, sehingga hasil yang memakainya kosong"
            )
        });
        let mut unknown = BTreeMap::<i64, usize>::new();
        for value in values.iter_mut().filter(|own| !own.is_nan()) {
            let read = self.read(*value);
            if read.is_none() {
                *unknown.entry(if self.condition.is_classed() { *value as i64 } else { 0 }).or_default() += 1;
            }
            *value = read.map_or(f32::NAN, |own| own as f32);
        }
        for (code, count) in unknown {
            let (Text { en, id }, code) =
                (self.condition.possible(), self.condition.is_classed().then(|| code.to_string()));
            tally.blame(&code.unwrap_or_default(), count, || {
                text!(
                    "`{key}` is not {en}, so what reads it is nodata",
                    "`{key}` tidak {id}, sehingga hasil yang memakainya kosong"
                )
            });
        }
        Ok(values)
    }
}
