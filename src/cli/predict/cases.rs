//! The earthquakes and sites of a table's rows.

use std::ops::{Range, RangeInclusive};

use isoseis_core::internal::gmm::Description;
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::{GmmColumns, GmmInput, ModelInput, Param, RuptureParams, SiteParams};

use crate::input::table::roles::BACKARC;
use crate::input::table::{Column, Fields, Role, Table, roles};
use crate::messages::{Error, Place, Result, Tally, Text, Warnings, text};

pub const MEASURE: Role = Role { key: "measure", names: &["measure", "imt"] };
const MEASURED: Role = Role { key: "vs30measured", names: &["vs30 measured", "measured"] };

/// A column of numbers, and the values that it can have.
struct Quantity {
    role: Role,
    range: RangeInclusive<f64>,
    unit: &'static str,
}

const fn quantity(input: ModelInput, names: &'static [&str]) -> Quantity {
    Quantity { role: Role { key: input.name, names }, range: input.possible, unit: input.unit }
}

const MAGNITUDE: Quantity = quantity(ModelInput::MAGNITUDE, &["mag", "mw", "magnitude", "magnitudo", "m"]);

/// In the order of [`Param`].
static INPUTS: [Quantity; 14] = [
    quantity(ModelInput::of(Param::Rake), &["rake"]),
    quantity(ModelInput::of(Param::Dip), &["dip"]),
    quantity(ModelInput::of(Param::Ztor), &["ztor", "top"]),
    quantity(ModelInput::of(Param::Width), &["width", "lebar"]),
    quantity(ModelInput::of(Param::HypoDepth), &["hypo depth", "depth", "kedalaman"]),
    quantity(ModelInput::of(Param::Rrup), &["rrup"]),
    quantity(ModelInput::of(Param::Rjb), &["rjb"]),
    quantity(ModelInput::of(Param::Rx), &["rx"]),
    quantity(ModelInput::of(Param::Ry0), &["ry0"]),
    quantity(ModelInput::of(Param::Repi), &["repi"]),
    quantity(ModelInput::of(Param::Rhypo), &["rhypo", "rhyp"]),
    quantity(ModelInput::of(Param::Vs30), roles::VS30.names),
    quantity(ModelInput::of(Param::Z1pt0), roles::Z1PT0.names),
    quantity(ModelInput::of(Param::Z2pt5), roles::Z2PT5.names),
];

pub fn column_of(input: Param) -> &'static str {
    INPUTS[input as usize].role.key
}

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
    fn read(
        table: &Table,
        column: Column,
        Quantity { range, unit, .. }: &Quantity,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let values = table.numbers_in(column, &[unit], warnings)?;
        let remedy = format!("give it in {unit}, from {} to {}", range.start(), range.end());
        if let Some(other) = table.unit(column).filter(|given| {
            ["km", "m", "ft", "mi", "km/s", "ft/s", "cm/s"].contains(&&**given)
                && given != unit
                && (given != "m" || *unit != "m/s")
        }) {
            let cause = format!("is in {other}, by its header");
            return Err(table.bad_cell(0, column, &cause).remedy(remedy));
        }
        match values.iter().position(|value| value.is_some_and(|value| !range.contains(&value))) {
            Some(row) => Err(table.bad_cell(row, column, "is not possible").remedy(remedy)),
            None => Ok(Self { column: Some(column), values }),
        }
    }

    fn get(&self, row: usize) -> Option<f64> {
        *self.values.get(row)?
    }
}

pub struct Cases {
    magnitudes: Numbers,
    inputs: [Numbers; 14],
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

        let mut inputs: [Numbers; 14] = Default::default();
        for &input in &about.needs {
            let (quantity, numbers) = (&INPUTS[input as usize], &mut inputs[input as usize]);
            if follows_from_vs30(input) {
                if let Some(column) = table.find(&quantity.role)? {
                    *numbers = Numbers::read(table, column, quantity, warnings)?;
                }
                let key = quantity.role.key;
                if (0..table.len()).any(|row| numbers.get(row).is_none()) {
                    warnings.remark(text!(
                        "where the table gives no {key}, it is the usual one for the Vs30",
                        "bila tabel tidak memberi {key}, dipakai nilai yang lazim untuk Vs30-nya",
                    ));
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
        let usual = SiteParams::from_vs30(column(Param::Vs30, &|_| 760.0));
        let site_params = SiteParams {
            z1pt0: column(Param::Z1pt0, &|row| usual.z1pt0[row]),
            z2pt5: column(Param::Z2pt5, &|row| usual.z2pt5[row]),
            measured: flags(&MEASURED)?,
            backarc: flags(&BACKARC)?,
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
        let numbers = self.inputs.iter().chain([&self.magnitudes]).find(|numbers| numbers.column == Some(column))?;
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

fn follows_from_vs30(input: Param) -> bool {
    matches!(input, Param::Z1pt0 | Param::Z2pt5)
}

/// Names every missing column at once.
fn require_all(table: &Table, about: &Description) -> Result<()> {
    let needed = about.needs.iter().filter(|&&input| !follows_from_vs30(input));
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
