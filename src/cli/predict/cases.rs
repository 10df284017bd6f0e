//! The earthquakes and sites of a table's rows.

use std::ops::Range;

use isoseis_core::internal::gmm::Description;
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::{GmmColumns, GmmInput, Param, RuptureParams, SiteParams, far_from_front};

use crate::input::table::parameters::{ALL as INPUTS, MAGNITUDE, MEASURE, Parameter};
use crate::input::table::roles::BACKARC;
use crate::input::table::{Column, Fields, Role, Table};
use crate::messages::{Error, Place, Result, Tally, Text, Warnings, text};
use crate::site_model::stand_in;

const MEASURED: Role = Role { key: "vs30measured", names: &["vs30 measured", "measured"] };

pub fn roles() -> Vec<&'static Role> {
    [&MAGNITUDE.role, &MEASURE, &MEASURED, &BACKARC].into_iter().chain(INPUTS.iter().map(|input| &input.role)).collect()
}

/// Empty if it is not read.
#[derive(Default)]
struct Numbers {
    column: Option<Column>,
    values: Vec<Option<f64>>,
}

impl Numbers {
    fn read(table: &Table, column: Column, parameter: &Parameter, warnings: &mut Warnings) -> Result<Self> {
        Ok(Self { column: Some(column), values: parameter.read(table, column, warnings)? })
    }

    fn get(&self, row: usize) -> Option<f64> {
        *self.values.get(row)?
    }
}

pub struct Cases {
    magnitudes: Numbers,
    inputs: [Numbers; INPUTS.len()],
    /// Rrup to Rhypo, as the models read them.
    distances: [Vec<f32>; 6],
    site_params: SiteParams,
    whole: Vec<bool>,
}

impl Cases {
    /// Reads only what the model needs. Basin depths that are not given follow from Vs30.
    pub fn read(table: &Table, about: &Description, imts: &[Option<Imt>], warnings: &mut Warnings) -> Result<Self> {
        require_all(table, about)?;
        let mut whole: Vec<bool> = imts.iter().map(Option::is_some).collect();
        let mut lacking = |values: &[Option<f64>], key: &str, warnings: &mut Warnings| {
            let rows: Vec<usize> = (0..values.len()).filter(|&row| values[row].is_none()).collect();
            rows.iter().for_each(|&row| whole[row] = false);
            table.note_skipped(&rows, &Text::same(key), warnings);
        };
        lacking(&imts.iter().map(|imt| imt.map(|_| 0.0)).collect::<Vec<_>>(), MEASURE.key, warnings);
        let magnitudes = Numbers::read(table, table.require(&MAGNITUDE.role)?, &MAGNITUDE, warnings)?;
        lacking(&magnitudes.values, MAGNITUDE.role.key, warnings);

        let mut inputs: [Numbers; INPUTS.len()] = Default::default();
        for &input in &about.needs {
            let (quantity, numbers) = (&INPUTS[input as usize], &mut inputs[input as usize]);
            if let Some(stand_in) = stand_in(input) {
                if let Some(column) = table.find(&quantity.role)? {
                    *numbers = Numbers::read(table, column, quantity, warnings)?;
                }
                let key = quantity.role.key;
                if (0..table.len()).any(|row| numbers.get(row).is_none()) {
                    let Text { en, id } = stand_in;
                    warnings
                        .remark(text!("where the table gives no {key}, {en}", "bila tabel tidak memberi {key}, {id}"));
                }
            } else {
                *numbers = Numbers::read(table, table.require(&quantity.role)?, quantity, warnings)?;
                lacking(&numbers.values, quantity.role.key, warnings);
            }
        }

        let column = |input: Param, otherwise: &dyn Fn(usize) -> f32| -> Vec<f32> {
            let given = |row| inputs[input as usize].get(row).map_or_else(|| otherwise(row), |value| value as f32);
            (0..table.len()).map(given).collect()
        };
        let flags = |role: &Role| match table.find(role)? {
            Some(column) => Ok(table.flags(column)?.into_iter().map(|flag| flag.unwrap_or_default() as f32).collect()),
            None => Result::<_>::Ok(Vec::new()),
        };
        let (mut usual, backarc): (_, Vec<f32>) =
            (SiteParams::from_vs30(column(Param::Vs30, &|_| 760.0)), flags(&BACKARC)?);
        if about.has_own_basin {
            usual.leave_basins_to_models();
        }
        let [region, slope, geology, t0] =
            [Param::Region, Param::Slope, Param::Geology, Param::T0].map(|input| column(input, &|_| 0.0));
        let site_params = SiteParams {
            z1pt0: column(Param::Z1pt0, &|row| usual.z1pt0[row]),
            z2pt5: column(Param::Z2pt5, &|row| usual.z2pt5[row]),
            measured: flags(&MEASURED)?,
            xvf: column(Param::Xvf, &|row| far_from_front(backarc.get(row) == Some(&1.0))),
            backarc,
            region,
            slope,
            geology,
            t0,
            ..usual
        };
        let distances = [Param::Rrup, Param::Rjb, Param::Rx, Param::Ry0, Param::Repi, Param::Rhypo];
        let distances = distances.map(|input| column(input, &|_| 0.0));
        Ok(Self { magnitudes, inputs, distances, site_params, whole })
    }

    /// Whether the row has all that the model needs.
    pub fn is_whole(&self, row: usize) -> bool {
        self.whole[row]
    }

    pub fn rupture_params(&self, row: usize) -> RuptureParams {
        let [rake, dip, ztor_km, width_km, hypo_depth_km] =
            [Param::Rake, Param::Dip, Param::Ztor, Param::Width, Param::HypoDepth]
                .map(|input| self.inputs[input as usize].get(row).unwrap_or_default());
        let rake = if rake > 180.0 { rake - 360.0 } else { rake };
        RuptureParams { mag: self.magnitudes.get(row).unwrap_or_default(), rake, dip, ztor_km, width_km, hypo_depth_km }
    }

    pub fn sites(&self, rows: Range<usize>) -> GmmColumns<'_> {
        let [rrup, rjb, rx, ry0, repi, rhypo] = self.distances.each_ref().map(|column| &column[rows.clone()]);
        GmmInput { rrup, rjb, rx, ry0, repi, rhypo, ..self.site_params.columns(rows) }
    }

    /// The number that was read from a cell, if the cell spells it otherwise than CSV does: `6,4`, `10 km`.
    pub fn respelled(&self, row: usize, column: Column, cell: &str) -> Option<f64> {
        let numbers = self.inputs[..Param::Geology as usize]
            .iter()
            .chain([&self.inputs[Param::T0 as usize], &self.magnitudes])
            .find(|numbers| numbers.column == Some(column))?;
        numbers.get(row).filter(|&value| cell.parse() != Ok(value))
    }

    pub fn count_contradictions(&self, tally: &mut Tally) {
        let [rjb, rrup] = [Param::Rjb, Param::Rrup].map(|input| &self.inputs[input as usize]);
        // A kilometre and a hundredth allow for rounding, and for the curve of the Earth.
        let apart = (0..self.whole.len()).filter_map(|row| rjb.get(row).zip(rrup.get(row)));
        tally.add(apart.filter(|(rjb, rrup)| *rjb > 1.01 * rrup + 1.0).count(), || {
            text!("rjb is greater than rrup, which cannot be", "rjb lebih besar daripada rrup, padahal mustahil")
        });
        // So little soil over rock would give a Vs30 far above 500 m/s.
        let [z1pt0, vs30] = [Param::Z1pt0, Param::Vs30].map(|input| &self.inputs[input as usize]);
        let site_model = (0..self.whole.len()).filter_map(|row| z1pt0.get(row).zip(vs30.get(row)));
        tally.add(site_model.filter(|&(metres, vs30)| metres > 0.0 && metres < 3.0 && vs30 < 500.0).count(), || {
            text!(
                "z1pt0 is under 3 m on soil; it is read in metres, not in km",
                "z1pt0 kurang dari 3 m pada tanah; satuannya meter, bukan km"
            )
        });
    }
}

/// Names every missing column at once.
fn require_all(table: &Table, about: &Description) -> Result<()> {
    let needed = about.needs.iter().filter(|&&input| stand_in(input).is_none());
    let mut missing = Vec::new();
    for role in [&MAGNITUDE.role].into_iter().chain(needed.map(|&input| &INPUTS[input as usize].role)) {
        if table.find(role)?.is_none() {
            missing.push(role.key);
        }
    }
    let Some(first) = missing.first() else { return Ok(()) };
    let (name, all, headers) = (&about.name, missing.join("`, `"), table.headers().join(", "));
    Err(Error::input(format!("the table has no column for `{all}`, which {name} needs; its columns are {headers}"))
        .at(Place::file(table.path()))
        .remedy(format!("add what is missing, or name a column with --columns {first}=HEADER")))
}
