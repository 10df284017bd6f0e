//! The Vs30 under any site, from whatever the job gives.

mod boreholes;
mod dem;
mod lookup;
mod microtremor;
pub mod points;
mod polygons;
mod rare;
mod rows;
mod source;

use std::path::Path;
use std::sync::Arc;

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::params::{Param, SiteParams};
use isoseis_core::internal::plausible::VS30;

use crate::grid::{Column, Grid, Sites};
use crate::input::site_class::CLASS_F;
use crate::interpolation::Interpolated;
use crate::job::Job;
use crate::job::site::EXTRAS;
use crate::messages::{Result, Tally, Text, Warnings, text};
use crate::results::{Basis, StepResults};

pub use microtremor::Microtremor;
pub use rare::stand_in;
use source::Vs30Input;

pub struct SiteModel {
    source: Vs30Input,
    fallback: Option<f64>,
    extras: [Option<f64>; EXTRAS],
    needs_xvf: bool,
    basin_by_model: bool,
    /// Set where a model reads the ground's period.
    periods: Option<Arc<Microtremor>>,
    /// Whether they read no Vs30 beside it.
    is_by_period: bool,
    is_given: bool,
    /// Completes "Vs30 is ...".
    origin: Text,
}

impl SiteModel {
    pub fn open(job: &Job, periods: Option<Arc<Microtremor>>, warnings: &mut Warnings) -> Result<Self> {
        let spec = &job.site;
        let is_by_period = periods.is_some() && job.models.reader_of(Param::Vs30).is_none();
        let (source, origin) = Vs30Input::open(job, is_by_period, warnings)?;
        rare::review(job, &|param| matches!(&source, Vs30Input::Points(points) if points.gives(param)), warnings)?;
        let needs_xvf = job.models.reader_of(Param::Xvf).is_some();
        Ok(Self {
            source,
            needs_xvf,
            periods,
            is_by_period,
            is_given: spec.is_given(),
            fallback: spec.fallback,
            extras: spec.extras,
            basin_by_model: spec.basin_by_model,
            origin,
        })
    }

    pub fn give_account(&self, grid: &Grid, warnings: &mut Warnings) -> Result<()> {
        self.source.give_account(grid, warnings)
    }

    /// Whether it is made of this file's points.
    pub fn has_points_of(&self, path: &Path) -> bool {
        matches!(&self.source, Vs30Input::Points(points) if points.paths.iter().any(|own| own == path))
    }

    /// The sites' soil: this Vs30, with whatever else the job or its points say of them.
    pub fn site_params(&self, sites: &Sites, vs30: Column) -> SiteParams {
        let mut soil = SiteParams::from_vs30(vs30);
        if self.basin_by_model {
            soil.leave_basins_to_models();
        }
        let (count, source) = (soil.vs30.len(), &self.source);
        let fill = |index: usize, column: &mut Column| match (self.extras[index], source) {
            (Some(value), _) => *column = vec![value as f32; count],
            (None, Vs30Input::Points(points)) => points.overwrite(index, sites, column),
            _ => {}
        };
        (0..)
            .zip([&mut soil.z1pt0, &mut soil.z2pt5, &mut soil.measured, &mut soil.backarc])
            .for_each(|(at, own)| fill(at, own));
        if self.needs_xvf {
            soil.place_by_arc();
        }
        (4..)
            .zip([&mut soil.xvf, &mut soil.region, &mut soil.slope, &mut soil.geology])
            .for_each(|(at, own)| fill(at, own));
        if let Some(survey) = &self.periods {
            soil.t0 = survey.f0.values(sites, &mut Tally::default()).into_iter().map(f32::recip).collect();
        }
        soil
    }

    /// Where Vs30 is between points.
    pub fn interpolated(&self) -> Option<&Interpolated> {
        let Vs30Input::Points(points) = &self.source else { return None };
        points.uniform.is_none().then_some(&points.vs30)
    }

    fn boreholes(&self) -> &[boreholes::Borehole] {
        if let Vs30Input::Points(points) = &self.source { &points.boreholes } else { &[] }
    }

    pub fn borehole_places(&self) -> Vec<LonLat> {
        self.boreholes().iter().map(|own| own.place).collect()
    }

    /// Whether two sites with the same Vs30 have the same soil.
    pub fn follows_vs30(&self) -> bool {
        !matches!(&self.source, Vs30Input::Points(points) if points.has_extras())
    }

    /// Whether the job gives numbers, and no map.
    pub fn is_uniform(&self) -> bool {
        matches!(self.source, Vs30Input::Uniform(_))
    }

    /// Those numbers.
    pub fn uniform(&self) -> Option<Column> {
        let Vs30Input::Uniform(values) = &self.source else { return None };
        Some(values.iter().map(|value| *value as f32).collect())
    }

    /// How many maps are made, to be averaged.
    pub fn soil_count(&self) -> usize {
        if let Vs30Input::Uniform(values) = &self.source { values.len() } else { 1 }
    }

    /// Whether we worked it out, so that the user has not seen it and should get it as a layer.
    pub fn is_estimated(&self) -> bool {
        matches!(self.source, Vs30Input::Points(_) | Vs30Input::Polygons(_) | Vs30Input::Slope(_))
    }

    /// One column for each soil. A site's `own` value wins where it is not NaN. NaN where there is
    /// neither a value nor a fallback.
    pub fn vs30(&self, sites: &Sites, own: Option<&[f32]>, tally: &mut Tally) -> Result<Vec<Column>> {
        let mut soils = match &self.source {
            Vs30Input::Uniform(values) => values.iter().map(|&value| vec![value as f32; sites.len()]).collect(),
            Vs30Input::Raster(raster, false) => vec![raster.sample(sites)?],
            Vs30Input::Raster(raster, true) => {
                vec![raster.blend_at(sites.coordinates(&raster.crs), &|own| VS30.possible.contains(&own.into()))?]
            }
            Vs30Input::Points(points) => vec![points.vs30(sites, tally)],
            Vs30Input::Polygons(polygons) => vec![polygons.vs30(sites)],
            Vs30Input::Slope(dem) => vec![dem.vs30(sites, tally)?],
        };
        let (low, high) = (VS30.least() as f32, VS30.most() as f32);
        let (mut missing, mut impossible, mut special) = (0, 0, 0);
        for soil in &mut soils {
            soil.iter_mut()
                .zip(own.unwrap_or_default())
                .filter(|(_, own)| !own.is_nan())
                .for_each(|(v, own)| *v = *own);
            for vs30 in soil.iter_mut().filter(|vs30| !(low..=high).contains(*vs30)) {
                if *vs30 == CLASS_F {
                    special += 1;
                    *vs30 = f32::NAN;
                    continue;
                }
                missing += 1;
                impossible += usize::from(!vs30.is_nan());
                *vs30 = self.fallback.map_or(f32::NAN, |fallback| fallback as f32);
            }
        }
        if let Some(Microtremor { f0, .. }) = self.periods.as_deref().filter(|own| own.f0.radius_km().is_some()) {
            let f0s = f0.values(sites, &mut Tally::default());
            f0.count_empty(&f0s, tally);
            for soil in &mut soils {
                soil.iter_mut().zip(&f0s).filter(|(_, f0)| f0.is_nan()).for_each(|(vs30, _)| *vs30 = f32::NAN);
            }
        }
        tally.add(special, || {
            text!(
                "site class F needs a study of the site, so the result is nodata",
                "kelas situs SF memerlukan kajian spesifik situs, sehingga hasilnya kosong",
            )
        });
        tally.add(impossible, || {
            text!(
                "Vs30 is not between {low} and {high} m/s, and is counted among the missing",
                "Vs30 tidak berada antara {low} dan {high} m/s, dan ikut dihitung sebagai tidak ada",
            )
        });
        tally.add(missing, || match self.fallback {
            Some(fallback) => text!(
                "Vs30 is missing, so the fallback of {fallback} m/s is used",
                "Vs30 tidak ada, sehingga dipakai nilai cadangan {fallback} m/s",
            ),
            None => text!(
                "Vs30 is missing and [site] has no `fallback`, so the result is nodata",
                "Vs30 tidak ada dan [site] tidak memiliki `fallback`, sehingga hasilnya kosong",
            ),
        });
        Ok(soils)
    }

    pub fn results(&self) -> StepResults {
        let Text { en, id } = &self.origin;
        let mut method = vec![text!("Vs30 is {en}.", "Vs30 {id}.")];
        if self.soil_count() > 1 {
            method.push(text!(
                "The maps are the mean of one for each value.",
                "Peta adalah rata-rata dari satu peta untuk tiap nilai."
            ));
        }
        let citations =
            if let Vs30Input::Slope(dem) = &self.source { Some(dem.relation.citation().into()) } else { None };
        let file = self.periods.as_deref().filter(|_| self.is_by_period).map(|survey| &survey.file);
        let periods = file.map(|file| text!("the periods of `{file}`", "periode dari `{file}`"));
        let mut results = StepResults {
            method: (self.is_given || !self.is_by_period).then(|| Text::join(&method, " ")).into_iter().collect(),
            basis: Basis { soil: Some(text!("Vs30 {en}", "Vs30 {id}")), periods, ..Basis::default() },
            citations: citations.into_iter().collect(),
            ..StepResults::default()
        };
        if !self.boreholes().is_empty() {
            results.append(boreholes::results(self.boreholes()));
        }
        // Its one note, of points at one place, has been given with their file.
        let spread = self.interpolated().map(|own| StepResults { warnings: Warnings::default(), ..own.results() });
        results.append(spread.unwrap_or_default());
        results
    }
}
