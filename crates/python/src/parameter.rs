//! The parameters of `predict`: the columns of `isoseis predict`, in the order in which a block holds them.

use std::ops::RangeInclusive;

use isoseis_core::internal::params::{ModelInput, Param};

pub struct Parameter {
    pub name: &'static str,
    /// None for those that every model is given.
    pub param: Option<Param>,
    pub possible: RangeInclusive<f64>,
    /// None for a flag, and empty for the number of a class.
    pub unit: Option<&'static str>,
}

const fn number(ModelInput { name, possible, unit }: ModelInput, param: Option<Param>) -> Parameter {
    Parameter { name, param, possible, unit: Some(unit) }
}

const fn input(param: Param) -> Parameter {
    number(ModelInput::of(param), Some(param))
}

const fn flag(name: &'static str) -> Parameter {
    Parameter { name, param: None, possible: 0.0..=1.0, unit: None }
}

/// The earthquake's come first, then the site's.
pub static PARAMETERS: [Parameter; COUNT] = [
    number(ModelInput::MAGNITUDE, None),
    input(Param::Rake),
    input(Param::Dip),
    input(Param::Ztor),
    input(Param::Width),
    input(Param::HypoDepth),
    input(Param::Rrup),
    input(Param::Rjb),
    input(Param::Rx),
    input(Param::Ry0),
    input(Param::Repi),
    input(Param::Rhypo),
    input(Param::Vs30),
    input(Param::Z1pt0),
    input(Param::Z2pt5),
    input(Param::Xvf),
    input(Param::Region),
    input(Param::Slope),
    input(Param::Geology),
    input(Param::T0),
    flag("vs30measured"),
    flag("backarc"),
];
pub const COUNT: usize = 22;
pub const OF_EARTHQUAKE: usize = 6;
pub const MEASURED: usize = COUNT - 2;
pub const BACKARC: usize = COUNT - 1;

/// Where it stands in [`PARAMETERS`], which follows [`Param`] after the magnitude.
pub const fn slot(param: Param) -> usize {
    param as usize + 1
}

impl Parameter {
    pub fn is_read(&self, needs: &[Param]) -> bool {
        self.param.is_none_or(|param| needs.contains(&param))
    }

    /// In words, for those that may be left out.
    pub fn default(&self) -> Option<&'static str> {
        match (self.param, self.unit) {
            (Some(Param::Z1pt0 | Param::Z2pt5), _) => Some("the usual one for the Vs30"),
            (Some(Param::Xvf), _) => Some("far in front of the volcanic arc, or with backarc far behind it"),
            (Some(Param::Region | Param::Geology), _) => Some("0"),
            (_, None) => Some("false"),
            _ => None,
        }
    }

    /// NaN is no value, and so not an impossible one.
    pub fn refuses(&self, value: f64) -> bool {
        let is_class = self.unit.is_none_or(str::is_empty);
        !value.is_nan() && (!self.possible.contains(&value) || is_class && value.fract() != 0.0)
    }

    pub fn remedy(&self) -> String {
        match self.unit {
            Some(unit) => ModelInput { name: self.name, possible: self.possible.clone(), unit }.remedy(),
            None => "give True or False, or 1 or 0".into(),
        }
    }
}
