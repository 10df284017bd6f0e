//! The names, limits and units that the command's `predict` and Python's share.

use std::ops::RangeInclusive;

use super::Param;
use crate::plausible::{DEPTH, RAKE, T0, Z1PT0, Z2PT5};

/// A number that `predict` gives a model, from a table or from an array.
pub struct ModelInput {
    pub name: &'static str,
    pub possible: RangeInclusive<f64>,
    pub unit: &'static str,
}

impl ModelInput {
    pub const MAGNITUDE: Self = Self { name: "mag", possible: 0.0..=10.0, unit: "Mw" };

    /// One without a unit is the number of a class.
    pub fn allows(&self, value: f64) -> bool {
        self.possible.contains(&value) && (!self.unit.is_empty() || value.fract() == 0.0)
    }

    pub fn remedy(&self) -> String {
        let (unit, least, most) = (self.unit, self.possible.start(), self.possible.end());
        match unit {
            "" => format!("give a whole number from {least} to {most}"),
            _ => format!("give it in {unit}, from {least} to {most}"),
        }
    }

    pub const fn of(param: Param) -> Self {
        const ANTIPODE_KM: f64 = 20_100.0;
        let (name, possible, unit) = match param {
            Param::Rake => ("rake", RAKE.possible, "degrees"),
            Param::Dip => ("dip", 0.0..=90.0, "degrees"),
            Param::Ztor => ("ztor", DEPTH.possible, "km"),
            Param::Width => ("width", 0.0..=1000.0, "km"),
            Param::HypoDepth => ("hypo_depth", DEPTH.possible, "km"),
            Param::Rrup => ("rrup", 0.0..=ANTIPODE_KM, "km"),
            Param::Rjb => ("rjb", 0.0..=ANTIPODE_KM, "km"),
            Param::Rx => ("rx", -ANTIPODE_KM..=ANTIPODE_KM, "km"),
            Param::Ry0 => ("ry0", 0.0..=ANTIPODE_KM, "km"),
            Param::Repi => ("repi", 0.0..=ANTIPODE_KM, "km"),
            Param::Rhypo => ("rhypo", 0.0..=ANTIPODE_KM, "km"),
            Param::Vs30 => ("vs30", 30.0..=5000.0, "m/s"),
            Param::Z1pt0 => ("z1pt0", Z1PT0.possible, "m"),
            Param::Z2pt5 => ("z2pt5", Z2PT5.possible, "km"),
            Param::Xvf => ("xvf", -ANTIPODE_KM..=ANTIPODE_KM, "km"),
            Param::Region => ("region", 0.0..=5.0, ""),
            Param::Slope => ("slope", 0.0..=3.0, "m/m"),
            Param::Geology => ("geology", 0.0..=7.0, ""),
            Param::T0 => ("t0", T0.possible, "s"),
        };
        Self { name, possible, unit }
    }
}
