//! Vs30 between measured points, with the basin depths and flags that a site model may add.

use std::path::PathBuf;

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::interpolation::{Idw, IdwSettings};
use isoseis_core::internal::params::{Param, SiteParams};

use super::boreholes::Borehole;
use super::rows::Rows;
use crate::grid::{Column, Sites};
use crate::input::table::roles::SITE_EXTRAS;
use crate::input::table::{Fields, Table};
use crate::interpolation::Interpolated;
use crate::job::Job;
use crate::job::site::{EXTRAS, RARE};
use crate::messages::{Error, Result, Tally, Warnings, text};
use crate::results::Layer;

pub struct Points {
    pub paths: Vec<PathBuf>,
    /// The Vs30 everywhere, where the tables give only the rest.
    pub uniform: Option<f64>,
    pub vs30: Interpolated,
    pub boreholes: Vec<Borehole>,
    /// As [`SITE_EXTRAS`] and then [`RARE`]; None where the tables say nothing but what would be assumed.
    extras: [Option<Idw>; EXTRAS],
}

impl Points {
    pub fn new(tables: &[Table], job: &Job, warnings: &mut Warnings) -> Result<Self> {
        let parts = tables.iter().map(|table| Rows::read(table, job, warnings)).collect::<Result<Vec<_>>>()?;
        let places: Vec<LonLat> = parts.iter().flat_map(|part| part.places.iter().copied()).collect();
        let vs30: Vec<f64> = parts.iter().flat_map(|part| part.vs30.iter().copied()).collect();
        let file = parts.iter().map(|part| part.file.as_str()).collect::<Vec<_>>().join(", ");
        let column = |index: usize| {
            let (name, _) = parts.iter().find_map(|part| part.extras[index].as_ref())?;
            let own = |part: &Rows| part.extras[index].clone().map_or_else(|| vec![None; part.vs30.len()], |own| own.1);
            Some((name, parts.iter().flat_map(own).collect::<Vec<_>>()))
        };
        let settings = job.interpolation.idw;
        let spread = |values: &[f64], has_means: bool| {
            let settings = if has_means { settings } else { IdwSettings { neighbours: 1, ..settings } };
            Some(Idw::new(places.iter().copied().zip(values.iter().copied()), &settings))
        };
        let mut assumed = SiteParams::from_vs30(vs30.iter().map(|&vs30| vs30 as f32).collect());
        if job.site.basin_by_model {
            assumed.leave_basins_to_models();
        }
        let mut extras: [Option<Idw>; EXTRAS] = Default::default();
        for (index, assumed) in [assumed.z1pt0, assumed.z2pt5, assumed.measured, assumed.backarc].iter().enumerate() {
            let Some((name, given)) = column(index) else { continue };
            let assumed = |point: usize| assumed.get(point).map_or(0.0, |&value| f64::from(value));
            let values: Vec<f64> = (0..given.len()).map(|point| given[point].unwrap_or(assumed(point))).collect();
            if (0..).zip(&values).any(|(point, own)| (own - assumed(point)).abs() > 0.01 * assumed(point).abs() + 0.006)
            {
                // Neither a flag nor the mark of a depth that is left to the models has a mean.
                extras[index] = spread(&values, index < 2 && values.iter().all(|value| *value >= 0.0));
                warnings
                    .remark(text!("{file}: its column `{name}` is used too", "{file}: kolom `{name}` juga dipakai"));
            }
        }
        for (index, param) in (SITE_EXTRAS.len()..).zip(RARE) {
            let Some((name, given)) = column(index) else { continue };
            let lacking = || Error::input(format!("only some of {file} have the column `{name}`"));
            let values: Option<Vec<f64>> = given.into_iter().collect();
            let values = values.ok_or_else(|| lacking().remedy("give every point one"))?;
            extras[index] = spread(&values, matches!(param, Param::Xvf | Param::Slope));
        }
        let depths = [0, 1].map(|index| column(index).map(|own| own.1).unwrap_or_default());
        review(&file, &vs30, [&depths[0], &depths[1]], warnings);
        let uniform = job.site.fallback.filter(|_| parts.iter().all(|part| part.is_fallback));
        let points: Vec<_> = places.into_iter().zip(vs30).collect();
        let vs30 = Interpolated::new(&points, Layer::vs30(), &job.interpolation, warnings)?;
        if let merged @ 1.. = vs30.scatter().merged() {
            warnings.remark(text!(
                "{file}: points at one place are replaced by their mean, which leaves {merged} fewer",
                "{file}: titik di tempat yang sama diganti rata-ratanya, sehingga berkurang {merged} titik",
            ));
        }
        if let Some(power) = vs30.chosen_power() {
            warnings.remark(text!(
                "{file}: Vs30 is interpolated with the power {power}, which gives the least error",
                "{file}: Vs30 diinterpolasi dengan pangkat {power}, yang memberi galat terkecil",
            ));
        }
        let paths = tables.iter().map(|table| table.path().to_owned()).collect();
        Ok(Self {
            paths,
            uniform,
            vs30,
            extras,
            boreholes: parts.into_iter().flat_map(|part| part.boreholes).collect(),
        })
    }

    pub fn vs30(&self, sites: &Sites, tally: &mut Tally) -> Column {
        if let Some(vs30) = self.uniform {
            return vec![vs30 as f32; sites.len()];
        }
        let values = self.vs30.values(sites, tally);
        self.vs30.count_beyond("Vs30", sites, &values, tally);
        values
    }

    pub fn gives(&self, param: Param) -> bool {
        RARE.iter().zip(&self.extras[SITE_EXTRAS.len()..]).any(|(own, idw)| *own == param && idw.is_some())
    }

    pub fn has_extras(&self) -> bool {
        self.extras.iter().any(Option::is_some)
    }

    /// Puts the table's values of one of its `extras` in place of the assumed ones.
    pub fn overwrite(&self, extra: usize, sites: &Sites, column: &mut Column) {
        if let Some(idw) = &self.extras[extra] {
            column.resize(sites.len(), 0.0);
            column
                .iter_mut()
                .zip(sites.interpolated(idw))
                .filter(|(_, given)| !given.is_nan())
                .for_each(|(own, given)| *own = given);
        }
    }
}

/// The two depths have different units, which invites a slip.
fn review(file: &str, vs30: &[f64], [z1pt0, z2pt5]: [&[Option<f64>]; 2], warnings: &mut Warnings) {
    let count =
        |applies: &dyn Fn(usize) -> Option<bool>| (0..vs30.len()).filter(|point| applies(*point) == Some(true)).count();
    // So little soil over rock would give a Vs30 far above 500 m/s.
    if let count @ 1.. = count(&|point| Some((*z1pt0.get(point)?)? < 3.0 && vs30[point] < 500.0)) {
        warnings.warn(text!(
            "{file}: z1pt0 is under 3 m on soil; it is read in metres, and -999 stands for none; points: {count}",
            "{file}: z1pt0 kurang dari 3 m pada tanah; satuannya meter, dan -999 berarti kosong; jumlah titik: {count}",
        ));
    }
    if let count @ 1.. = count(&|point| Some(1000.0 * (*z2pt5.get(point)?)? < (*z1pt0.get(point)?)?)) {
        warnings.warn(text!(
            "{file}: z2pt5, in km, is shallower than z1pt0, in metres, which cannot be; points: {count}",
            "{file}: z2pt5, dalam km, lebih dangkal daripada z1pt0, dalam meter, padahal mustahil; jumlah titik: {count}",
        ));
    }
}
