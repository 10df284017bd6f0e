//! The parameters of `predict`: the columns of `isoseis predict`, with their limits. A test holds the two together.

use std::ops::RangeInclusive;

use isoseis_core::internal::params::Param;
use isoseis_core::internal::plausible::{DEPTH, RAKE, Z1PT0, Z2PT5};

pub struct Parameter {
    pub name: &'static str,
    /// None for those that every model is given.
    pub param: Option<Param>,
    pub possible: RangeInclusive<f64>,
    /// None for a flag.
    pub unit: Option<&'static str>,
}

const fn number(name: &'static str, param: Param, possible: RangeInclusive<f64>, unit: &'static str) -> Parameter {
    Parameter { name, param: Some(param), possible, unit: Some(unit) }
}

const fn flag(name: &'static str) -> Parameter {
    Parameter { name, param: None, possible: 0.0..=1.0, unit: None }
}

const ANTIPODE_KM: f64 = 20_100.0;

/// The earthquake's come first, then the site's.
pub static PARAMETERS: [Parameter; COUNT] = [
    Parameter { name: "mag", param: None, possible: 0.0..=10.0, unit: Some("Mw") },
    number("rake", Param::Rake, RAKE.possible, "degrees"),
    number("dip", Param::Dip, 0.0..=90.0, "degrees"),
    number("ztor", Param::Ztor, DEPTH.possible, "km"),
    number("width", Param::Width, 0.0..=1000.0, "km"),
    number("hypo_depth", Param::HypoDepth, DEPTH.possible, "km"),
    number("rrup", Param::Rrup, 0.0..=ANTIPODE_KM, "km"),
    number("rjb", Param::Rjb, 0.0..=ANTIPODE_KM, "km"),
    number("rx", Param::Rx, -ANTIPODE_KM..=ANTIPODE_KM, "km"),
    number("ry0", Param::Ry0, 0.0..=ANTIPODE_KM, "km"),
    number("repi", Param::Repi, 0.0..=ANTIPODE_KM, "km"),
    number("rhypo", Param::Rhypo, 0.0..=ANTIPODE_KM, "km"),
    number("vs30", Param::Vs30, 30.0..=5000.0, "m/s"),
    number("z1pt0", Param::Z1pt0, Z1PT0.possible, "m"),
    number("z2pt5", Param::Z2pt5, Z2PT5.possible, "km"),
    flag("vs30measured"),
    flag("backarc"),
];
pub const COUNT: usize = 17;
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
            (_, None) => Some("false"),
            _ => None,
        }
    }

    /// NaN is no value, and so not an impossible one.
    pub fn refuses(&self, value: f64) -> bool {
        !value.is_nan()
            && !if self.unit.is_some() { self.possible.contains(&value) } else { value == 0.0 || value == 1.0 }
    }

    pub fn remedy(&self) -> String {
        match self.unit {
            Some(unit) => format!("give it in {unit}, from {} to {}", self.possible.start(), self.possible.end()),
            None => "give True or False, or 1 or 0".into(),
        }
    }
}
