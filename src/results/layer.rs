//! A map layer, described once for its raster, style, picture, legend and report.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::site::codes::{BuildingCode, SiteClass};

use crate::messages::{Text, text};

#[derive(Clone, Debug)]
pub struct Layer {
    /// Safe as a file name: `pga`, `sa_0.2_2475y`.
    pub name: String,
    pub title: Text,
    /// Empty for a pure number.
    pub unit: String,
    pub kind: Kind,
    /// Set where the values are levels of this measure at the ground's surface, so that more can be derived from them.
    pub imt: Option<Imt>,
    /// What tells it from other layers of its measure: `_475y`, `_p84`.
    pub variant: Variant,
    /// The classes that such a map has by custom.
    pub scheme: Option<Scheme>,
}

#[derive(Clone, Debug)]
pub struct Scheme {
    pub breaks: Vec<f64>,
    /// One for each class, or none.
    pub names: Vec<Text>,
    /// Its colours are those of this kind of map, between these shares of the way from the lowest to the highest.
    pub ramp: (Kind, [f64; 2]),
}

impl Scheme {
    pub fn new(breaks: &[f64], names: impl IntoIterator<Item = Text>, colours: Kind, shares: [f64; 2]) -> Self {
        Self { breaks: breaks.into(), names: names.into_iter().collect(), ramp: (colours, shares) }
    }
}

/// What the values mean, and so how they are classed and coloured.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// Positive, and often spread over orders of magnitude.
    Shaking,
    /// MMI.
    Intensity,
    /// A standard deviation that goes with another layer.
    Sigma,
    /// A factor, such as Fa.
    Ratio,
    /// Either side of zero.
    Difference,
    /// From 0 to 1.
    Probability,
    /// Of each cell's area, from 0 to 1. The area and the people in it are added up.
    Share,
    Vs30,
    /// Another property of the soil, which is positive.
    Ground,
    /// Of people or buildings, in each zone.
    Count,
    /// Any other number.
    Quantity,
    /// Whole numbers, each with a name.
    Categories(Vec<(i32, Text)>),
    /// Whole numbers that point into a table, too many to name.
    Identifier,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Variant {
    pub suffix: String,
    pub words: Text,
    /// The same as a code puts it: "2 % in 50 years".
    pub chance: Option<Text>,
}

impl Variant {
    pub fn new(suffix: String, words: Text) -> Self {
        Self { suffix, words, chance: None }
    }
}

impl Layer {
    /// The layers of categories that have an order.
    pub const SITE_CLASS: &str = "site_class";
    pub const DESIGN_CATEGORY: &str = "design_category";
    pub const NEAR_FAULT: &str = "near_fault";
    /// InaRISK's.
    pub const HAZARD_INDEX: &str = "hazard_index";
    /// The maps that have no raster.
    pub const PEOPLE_BY_ZONE: &str = "zones_people";
    pub const DAMAGE_BY_ZONE: &str = "zones_damage";

    pub fn new(name: impl Into<String>, title: Text, unit: &str, kind: Kind) -> Self {
        Self { name: name.into(), title, unit: unit.into(), kind, imt: None, variant: Variant::default(), scheme: None }
    }

    pub fn vs30() -> Self {
        Self::new("vs30", Text::same("Vs30"), "m/s", Kind::Vs30)
    }

    pub fn site_class(code: BuildingCode) -> Self {
        let classes = SiteClass::ALL.map(|class| (Self::number_of(class), Text::same(code.class_name(class))));
        let code = code.title();
        let title = text!("Site class by {code}", "Kelas situs menurut {code}");
        Self::new(Self::SITE_CLASS, title, "", Kind::Categories(classes.into()))
    }

    /// What stands for a class in that layer.
    pub fn number_of(class: SiteClass) -> i32 {
        class as i32 + 1
    }

    pub fn classed(self, scheme: Scheme) -> Self {
        Self { scheme: Some(scheme), ..self }
    }

    pub fn of(imt: Imt) -> Self {
        let (title, kind) = match imt {
            Imt::Pga => (text!("Peak ground acceleration", "Percepatan tanah puncak"), Kind::Shaking),
            Imt::Pgv => (text!("Peak ground velocity", "Kecepatan tanah puncak"), Kind::Shaking),
            Imt::Sa(period) => {
                let comma = format!("{period:?}").replace('.', ",");
                (
                    text!("Spectral acceleration at {period:?} s", "Percepatan spektral pada {comma} detik"),
                    Kind::Shaking,
                )
            }
            Imt::Mmi => (text!("Modified Mercalli intensity", "Intensitas Mercalli (MMI)"), Kind::Intensity),
            other => (Text::same(other.to_string()), Kind::Shaking),
        };
        Self { imt: Some(imt), ..Self::new(imt.layer_name(), title, imt.unit(), kind) }
    }

    /// `pga_sigma`: of ln PGA, or of MMI itself.
    pub fn sigma_of(imt: Imt) -> Self {
        let of = if imt.is_logarithmic() { format!("ln {imt}") } else { imt.to_string() };
        let title = text!("Standard deviation of {of}", "Simpangan baku {of}");
        Self::new(format!("{}_sigma", imt.layer_name()), title, "", Kind::Sigma)
    }

    /// Extends the name and the title.
    pub fn with(mut self, variant: &Variant) -> Self {
        if !variant.suffix.is_empty() {
            self.name += &variant.suffix;
            self.title = Text::join([&self.title, &variant.words], ", ");
            self.variant = variant.clone();
        }
        self
    }

    /// Whether it shows the soil, and no shaking.
    pub fn is_ground(&self) -> bool {
        matches!(self.kind, Kind::Vs30 | Kind::Ground) || self.name == Self::SITE_CLASS
    }

    /// The name of the layer whose error of kriging it shows.
    pub fn error_of(&self) -> Option<&str> {
        self.name.strip_suffix("_error").filter(|_| self.kind == Kind::Sigma)
    }

    /// Whether a job maps its shaking for the sake of this.
    pub fn is_purpose(&self) -> bool {
        self.kind == Kind::Share || self.scheme.is_some() && self.name.starts_with(Self::HAZARD_INDEX)
    }

    pub fn is_on_rock(&self) -> bool {
        self.kind == Kind::Shaking && self.name.contains("_rock")
    }

    pub fn is_damage(&self) -> bool {
        matches!(self.kind, Kind::Probability | Kind::Count)
    }

    pub fn is_integer(&self) -> bool {
        matches!(self.kind, Kind::Categories(_) | Kind::Identifier)
    }
}
