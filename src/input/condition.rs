//! What the models of ground failure read of the ground: its units, what it can be, and where to get it.

use std::ops::RangeInclusive;

use isoseis_core::internal::ground_failure::landslide::{COVERS, ROCKS};
use isoseis_core::internal::plausible::Unit;

use crate::messages::{Text, text};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Condition {
    Cti,
    Rain,
    Coast,
    River,
    WaterTable,
    Slope,
    Rock,
    Cover,
    Cohesion,
    Friction,
    Thickness,
    UnitWeight,
    Saturation,
}

struct Facts {
    key: &'static str,
    /// Its own comes first.
    units: &'static [Unit],
    possible: RangeInclusive<f64>,
    /// Where a whole layer's greatest value lies, unless its unit is wrong.
    usual_greatest: RangeInclusive<f64>,
}

const KM: &[Unit] = &[("km", 1.0), ("m", 0.001)];
const METRES: &[Unit] = &[("m", 1.0), ("cm", 0.01), ("ft", 0.3048)];
const NUMBER: &[Unit] = &[("", 1.0)];

impl Condition {
    #[rustfmt::skip]
    pub const ALL: [Self; 13] = [
        Self::Cti, Self::Rain, Self::Coast, Self::River, Self::WaterTable, Self::Slope, Self::Rock, Self::Cover,
        Self::Cohesion, Self::Friction, Self::Thickness, Self::UnitWeight, Self::Saturation,
    ];

    fn facts(self) -> Facts {
        let (key, units, possible, usual_greatest): (_, &[Unit], _, _) = match self {
            // HYDRO1k keeps a hundred times the index.
            Self::Cti => ("cti", &[("", 1.0), ("hundredths", 0.01)], -5.0..=40.0, 3.0..=40.0),
            Self::Rain => ("rain", &[("mm", 1.0), ("m", 1000.0), ("mm/day", 365.25)], 0.0..=15_000.0, 500.0..=15_000.0),
            Self::Coast => ("coast", KM, 0.0..=3000.0, 1.0..=700.0),
            Self::River => ("river", KM, 0.0..=1000.0, 0.5..=150.0),
            Self::WaterTable => ("water_table", METRES, 0.0..=1500.0, 0.5..=1500.0),
            // The factors of the last two give the gradient.
            Self::Slope => ("slope", &[("degrees", 1.0), ("m/m", 1.0), ("%", 0.01)], 0.0..=90.0, 1.6..=80.0),
            Self::Rock => ("rock", NUMBER, -4.0..=0.0, -4.0..=0.0),
            Self::Cover => ("cover", NUMBER, -2.0..=2.5, -2.0..=2.5),
            Self::Cohesion => ("cohesion", &[("kPa", 1.0), ("kg/cm2", 98.0665)], 0.0..=1000.0, 2.0..=1000.0),
            Self::Friction => ("friction", &[("degrees", 1.0)], 0.0..=70.0, 5.0..=70.0),
            Self::Thickness => ("thickness", METRES, 0.1..=100.0, 0.1..=100.0),
            Self::UnitWeight => ("unit_weight", &[("kN/m3", 1.0), ("g/cm3", 9.81)], 10.0..=30.0, 10.0..=30.0),
            Self::Saturation => ("saturation", &[("", 1.0), ("%", 0.01)], 0.0..=1.0, 0.0..=1.0),
        };
        Facts { key, units, possible, usual_greatest }
    }

    pub fn key(self) -> &'static str {
        self.facts().key
    }

    pub fn units(self) -> &'static [Unit] {
        self.facts().units
    }

    pub fn usual_greatest(self) -> RangeInclusive<f64> {
        self.facts().usual_greatest
    }

    /// Whether one number for a whole map is likely in another unit, as 2.500 for 2500 mm is. The others may well be small.
    pub fn is_unlikely(self, value: f64) -> bool {
        matches!(self, Self::Rain | Self::Friction) && !self.usual_greatest().contains(&value)
    }

    /// Whether its values stand for classes, and so have nothing between them.
    pub fn is_classed(self) -> bool {
        matches!(self, Self::Rock | Self::Cover)
    }

    /// The landslide model's term for a class of GLiM.
    pub fn of_class(self, typed: &str) -> Option<f64> {
        let found = ROCKS.iter().find(|(class, _)| class.eq_ignore_ascii_case(typed.trim()));
        found.filter(|_| self == Self::Rock).map(|(_, term)| *term)
    }

    /// What the models read for a number in its own unit. None if it cannot be that.
    pub fn of_number(self, typed: f64) -> Option<f64> {
        let of_code = || COVERS.iter().find(|(code, _)| self == Self::Cover && *code == typed).map(|(_, term)| *term);
        Some(typed).filter(|own| self.facts().possible.contains(own)).or_else(of_code)
    }

    /// From one of its units to its own.
    pub fn converted(self, typed: f64, (name, factor): Unit) -> f64 {
        if self == Self::Slope && name != "degrees" { (typed * factor).atan().to_degrees() } else { typed * factor }
    }

    /// Completes "it must be ...".
    pub fn possible(self) -> Text {
        let Facts { units, possible, .. } = self.facts();
        let span = format!("{} … {} {}", possible.start(), possible.end(), units[0].0).trim_end().to_owned();
        let classes = ROCKS.map(|(class, _)| class).join(", ");
        let codes = COVERS.map(|(code, _)| code.to_string()).join(", ");
        match self {
            Self::Rock => text!(
                "a class of GLiM ({classes}), or the model's own term ({span})",
                "kelas GLiM ({classes}), atau suku model itu sendiri ({span})",
            ),
            Self::Cover => text!(
                "a code of GlobCover ({codes}), or the model's own term ({span})",
                "kode GlobCover ({codes}), atau suku model itu sendiri ({span})",
            ),
            _ => text!("within {span}", "dalam rentang {span}"),
        }
    }

    /// What it is, and where to get it.
    pub fn about(self) -> Text {
        match self {
            Self::Cti => text!(
                "the topographic wetness index, from USGS's HYDRO1k, or from a DEM of about 1 km with r.topidx in QGIS",
                "indeks kebasahan topografi, dari HYDRO1k milik USGS, atau dari DEM sekitar 1 km dengan r.topidx di QGIS",
            ),
            Self::Rain => text!(
                "the rain in mm a year, from WorldClim's BIO12; 2500 suits most of Indonesia",
                "curah hujan dalam mm per tahun, dari BIO12 WorldClim; 2500 cocok untuk sebagian besar Indonesia",
            ),
            Self::Coast => text!(
                "km to the sea, or the coastline itself, from BIG's topographic maps or OpenStreetMap",
                "jarak ke laut dalam km, atau garis pantainya, dari peta RBI milik BIG atau OpenStreetMap",
            ),
            Self::River => text!(
                "km to a river, or the rivers themselves, from HydroRIVERS",
                "jarak ke sungai dalam km, atau garis sungainya, dari HydroRIVERS",
            ),
            Self::WaterTable => text!(
                "metres down to the water table, from wells, or from the global map of Fan, Li and Miguez-Macho (2013)",
                "kedalaman muka air tanah dalam meter, dari sumur, atau dari peta global Fan, Li dan Miguez-Macho (2013)",
            ),
            Self::Slope => text!(
                "the slope in degrees, from a DEM of about 250 m, such as GMTED2010, with Slope in QGIS",
                "kemiringan dalam derajat, dari DEM sekitar 250 m, misalnya GMTED2010, dengan Slope di QGIS",
            ),
            Self::Rock => text!(
                "the class of the rock, from the Global Lithological Map (GLiM), or a geological map with `lookup`",
                "kelas batuan, dari Global Lithological Map (GLiM), atau peta geologi dengan `lookup`",
            ),
            Self::Cover => text!(
                "the code of the land cover, from ESA's GlobCover 2009",
                "kode tutupan lahan, dari GlobCover 2009 milik ESA",
            ),
            Self::Cohesion => {
                text!("the soil's cohesion in kPa, from shear tests", "kohesi tanah dalam kPa, dari uji geser")
            }
            Self::Friction => text!(
                "the soil's angle of friction in degrees, from shear tests",
                "sudut geser dalam tanah dalam derajat, dari uji geser",
            ),
            Self::Thickness => text!("the metres of soil that slide", "tebal tanah yang longsor dalam meter"),
            Self::UnitWeight => text!("the soil's weight in kN/m3", "berat isi tanah dalam kN/m3"),
            Self::Saturation => text!(
                "the share of the sliding soil that is under water",
                "bagian tanah longsor yang berada di bawah air",
            ),
        }
    }
}
