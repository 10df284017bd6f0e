//! One quantity at scattered points, spread over the map as `[interpolation]` says.

mod charts;
mod extent;
mod report;

use std::ops::RangeInclusive;
use std::sync::Arc;

use extent::Extent;
use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::interpolation::{Idw, IdwSettings, Kriging, KrigingSettings, Scatter, Variogram};
use isoseis_core::internal::plausible::VS30;
pub use report::idw_sentence;

use crate::grid::{Column, Sites};
use crate::job::interpolation::{InterpolationSpec, Method};
use crate::messages::{Error, Result, Tally, Text, Warnings, significant, text};
use crate::results::{Kind, Layer};

/// A sill that is so many times off the points' variance is in another unit, or of another layer.
const ODD_SILL: f64 = 30.0;

pub struct Interpolated {
    pub layer: Layer,
    spec: InterpolationSpec,
    /// Kept beside kriging too, to tell which serves better.
    idw: Idw,
    /// Set unless the job asks for IDW, or the points are too few.
    kriging: Option<Kriging>,
    is_kriged: bool,
    /// Kriging can swing beyond the points, to values that the quantity cannot have.
    limits: RangeInclusive<f32>,
    extent: Extent,
}

impl Interpolated {
    pub fn new(
        points: &[(LonLat, f64)],
        layer: Layer,
        spec: &InterpolationSpec,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut own = Self::by_idw(points, layer, spec.clone());
        let (scatter, name) = (own.scatter().clone(), &own.layer.name);
        let count = scatter.values().len();
        if spec.kriging.neighbours == Some(usize::MAX) && count > Kriging::MOST_TOGETHER {
            let most = Kriging::MOST_TOGETHER;
            let error = Error::input(format!("kriging takes at most {most} points together, and `{name}` has {count}"));
            return Err(spec.section.blame("neighbours", error).remedy("give a number of neighbours, such as 32"));
        }
        own.kriging = (spec.method != Method::Idw).then(|| Kriging::new(scatter, &spec.kriging)).flatten();
        own.is_kriged = match (&own.kriging, spec.method) {
            (None, Method::Kriging) => {
                let fewest = Kriging::FEWEST_POINTS;
                let error = Error::input(format!("the points of `{name}` are too few to show a variogram: {count}"));
                return Err(spec.section.blame("method", error).remedy(format!(
                    "it takes {fewest} or more; give the `variogram` yourself, or use method = \"idw\""
                )));
            }
            (Some(kriging), Method::Auto) => {
                let errors = kriging.leave_one_out().zip(own.idw.leave_one_out());
                errors.is_some_and(|(kriged, weighted)| kriged.rmse < weighted.rmse)
            }
            (kriging, _) => kriging.is_some(),
        };
        own.review(warnings);
        Ok(own)
    }

    /// Other values at the same places, with the same weights.
    pub fn alike(&self, points: &[(LonLat, f64)], layer: Layer) -> Self {
        let idw = IdwSettings { power: Some(self.idw.power()), ..self.spec.idw };
        let own = Self::by_idw(points, layer, InterpolationSpec { idw, ..self.spec.clone() });
        let settings = |kriging: &Kriging| KrigingSettings { variogram: Some(kriging.variogram), ..self.spec.kriging };
        let kriging = self.kriged().and_then(|kriging| Kriging::new(own.scatter().clone(), &settings(kriging)));
        Self { is_kriged: kriging.is_some(), kriging, ..own }
    }

    fn by_idw(points: &[(LonLat, f64)], layer: Layer, spec: InterpolationSpec) -> Self {
        let half_least = points.iter().map(|point| point.1 as f32).fold(f32::MAX, f32::min) / 2.0;
        let limits = match layer.kind {
            Kind::Intensity => 1.0..=12.0,
            Kind::Vs30 => half_least.max(VS30.least() as f32)..=VS30.most() as f32,
            Kind::Shaking | Kind::Ground => half_least..=f32::MAX,
            _ => f32::MIN..=f32::MAX,
        };
        let extent = Extent::around(&points.iter().map(|point| point.0).collect::<Vec<_>>());
        let idw = Idw::new(points.iter().copied(), &spec.idw);
        Self { layer, spec, idw, kriging: None, is_kriged: false, limits, extent }
    }

    fn review(&self, warnings: &mut Warnings) {
        let Some(&Kriging { variogram: Variogram { sill, nugget, .. }, .. }) = self.kriged() else { return };
        let (name, values) = (&self.layer.name, self.scatter().values());
        let mean = values.clone().sum::<f64>() / values.len() as f64;
        let variance = values.clone().map(|own| (own - mean).powi(2)).sum::<f64>() / values.len() as f64;
        if self.spec.kriging.variogram.is_some() && !(variance / ODD_SILL..=variance * ODD_SILL).contains(&sill) {
            let variance = significant(variance, 2);
            warnings.warn(text!(
                "the sill is {sill}, but the variance of `{name}` is {variance}, so `{name}_error` may be far off; the sill is in the square of the map's unit",
                "sill sebesar {sill}, padahal ragam `{name}` adalah {variance}, sehingga `{name}_error` bisa jauh meleset; satuan sill adalah kuadrat satuan peta",
            ));
        }
        if nugget > 0.9 * sill {
            warnings.warn(text!(
                "near points of `{name}` are hardly more alike than far ones, so its map shows little but their mean",
                "titik `{name}` yang berdekatan hampir tidak lebih mirip daripada yang berjauhan, sehingga petanya hampir hanya berisi rata-ratanya",
            ));
        }
    }

    pub fn scatter(&self) -> &Arc<Scatter> {
        &self.idw.scatter
    }

    pub fn radius_km(&self) -> Option<f64> {
        self.spec.idw.radius_km
    }

    /// IDW's, where it is used and the job leaves it to be found.
    pub fn chosen_power(&self) -> Option<f64> {
        (!self.is_kriged && self.spec.idw.power.is_none()).then(|| self.idw.power())
    }

    fn kriged(&self) -> Option<&Kriging> {
        self.kriging.as_ref().filter(|_| self.is_kriged)
    }

    /// Completes "interpolated ...".
    pub fn by(&self) -> Text {
        if self.is_kriged {
            text!("by kriging", "dengan kriging")
        } else {
            text!("by inverse distance", "dengan jarak terbalik")
        }
    }

    /// The map of its error, if it is kriged.
    pub fn error_layer(&self) -> Option<Layer> {
        let Layer { name, title, unit, .. } = &self.layer;
        let title = Text::join([title, &text!("error of kriging", "galat kriging")], ": ");
        self.is_kriged.then(|| Layer::new(format!("{name}_error"), title, unit, Kind::Sigma))
    }

    /// NaN where no point is within the radius.
    pub fn values(&self, sites: &Sites, tally: &mut Tally) -> Column {
        match self.kriged() {
            Some(kriging) => self.held(kriging.at(&sites.vectors, &sites.neighbourly_order()), tally),
            None => sites.interpolated(&self.idw),
        }
    }

    /// With the column of [`Self::error_layer`].
    pub fn with_errors(&self, sites: &Sites, tally: &mut Tally) -> (Column, Option<Column>) {
        let Some(kriging) = self.kriged() else { return (self.values(sites, tally), None) };
        let [values, errors] = kriging.with_errors(&sites.vectors, &sites.neighbourly_order());
        (self.held(values, tally), Some(errors))
    }

    fn held(&self, mut values: Column, tally: &mut Tally) -> Column {
        let (least, most, name) = (*self.limits.start(), *self.limits.end(), &self.layer.name);
        tally.add(values.iter().filter(|own| **own < least || **own > most).count(), || {
            text!(
                "kriging swings far beyond the points of `{name}`, and is held within what it can be",
                "kriging berayun jauh melampaui titik-titik `{name}`, dan ditahan dalam rentang yang mungkin",
            )
        });
        values.iter_mut().for_each(|own| *own = own.clamp(least, most));
        values
    }

    /// Counts the sites that the radius leaves without a value.
    pub fn count_empty(&self, values: &[f32], tally: &mut Tally) {
        let km = self.radius_km().unwrap_or_default();
        tally.add(values.iter().filter(|value| value.is_nan()).count(), || {
            text!(
                "no point is within {km} km, so the result is nodata",
                "tidak ada titik dalam jarak {km} km, sehingga hasilnya kosong"
            )
        });
    }

    /// Counts the sites that have a value, though they lie well outside the points. `name` is the quantity's.
    pub fn count_beyond(&self, name: &str, sites: &Sites, values: &[f32], tally: &mut Tally) {
        self.extent.count_beyond(name, sites, values, tally);
    }
}
