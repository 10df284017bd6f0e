//! The columns that give a model its parameters, as `isoseis predict` names them.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::{GEOLOGIES, ModelInput, Param};

use super::{Column, Fields, Role, Table, roles};
use crate::messages::{Result, Warnings};

pub const MEASURE: Role = Role { key: "measure", names: &["measure", "imt"] };

/// A column of numbers, and the values that it can have.
pub struct Parameter {
    pub role: Role,
    input: ModelInput,
}

const fn named(param: Param, names: &'static [&str]) -> Parameter {
    Parameter { role: Role { key: ModelInput::of(param).name, names }, input: ModelInput::of(param) }
}

pub const MAGNITUDE: Parameter = Parameter {
    role: Role { key: ModelInput::MAGNITUDE.name, names: &["mag", "mw", "magnitude", "magnitudo", "m"] },
    input: ModelInput::MAGNITUDE,
};

/// In the order of [`Param`].
pub static ALL: [Parameter; 19] = [
    named(Param::Rake, &["rake"]),
    named(Param::Dip, &["dip"]),
    named(Param::Ztor, &["ztor", "top"]),
    named(Param::Width, &["width", "lebar"]),
    named(Param::HypoDepth, &["hypo depth", "depth", "kedalaman"]),
    named(Param::Rrup, &["rrup"]),
    named(Param::Rjb, &["rjb"]),
    named(Param::Rx, &["rx"]),
    named(Param::Ry0, &["ry0"]),
    named(Param::Repi, &["repi"]),
    named(Param::Rhypo, &["rhypo", "rhyp"]),
    named(Param::Vs30, roles::VS30.names),
    named(Param::Z1pt0, roles::Z1PT0.names),
    named(Param::Z2pt5, roles::Z2PT5.names),
    named(Param::Xvf, &["xvf"]),
    named(Param::Region, &["region"]),
    named(Param::Slope, &["slope"]),
    named(Param::Geology, &["geology"]),
    named(Param::T0, &["t0"]),
];

pub fn of(param: Param) -> &'static Parameter {
    &ALL[param as usize]
}

pub fn measures(table: &Table, column: Column) -> Result<Vec<Option<Imt>>> {
    table.parse_column(column, "is not a measure such as PGA, PGV, SA(0.2) or MMI", |_, cell| cell.parse().ok())
}

impl Parameter {
    pub fn read(&self, table: &Table, column: Column, warnings: &mut Warnings) -> Result<Vec<Option<f64>>> {
        let ModelInput { name, unit, .. } = self.input;
        if name == ModelInput::of(Param::Geology).name {
            let era = |_, cell: &str| {
                GEOLOGIES.iter().position(|own| own.eq_ignore_ascii_case(cell.trim())).map(|at| at as f64)
            };
            let eras = table.parse_column(column, "is not an era", era);
            return eras.map_err(|error| error.remedy(format!("the choices are {}", GEOLOGIES.join(", "))));
        }
        let mut values = table.numbers_in(column, &[unit], warnings)?;
        if [Param::Z1pt0, Param::Z2pt5].iter().any(|own| ModelInput::of(*own).name == name) {
            // As site models write a depth that is to follow from Vs30.
            values.iter_mut().for_each(|value| *value = value.filter(|own| *own != -999.0));
        }
        let is_other = |given: &String| match unit {
            "m/m" => ["%", "deg", "degrees"].contains(&&**given),
            _ => {
                ["km", "m", "ft", "mi", "km/s", "ft/s", "cm/s"].contains(&&**given)
                    && given != unit
                    && (given != "m" || unit != "m/s")
            }
        };
        if let Some(other) = table.unit(column).filter(is_other) {
            return Err(table
                .bad_cell(0, column, &format!("is in {other}, by its header"))
                .remedy(self.input.remedy()));
        }
        match values.iter().position(|value| value.is_some_and(|value| !self.input.allows(value))) {
            Some(row) => Err(table.bad_cell(row, column, "is not possible").remedy(self.input.remedy())),
            None => Ok(values),
        }
    }
}
