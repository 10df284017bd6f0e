//! A map layer, described once for its raster, style, picture, legend and report.

use isoseis_core::internal::imt::Imt;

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
    Vs30,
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
    /// The maps that have no raster.
    pub const PEOPLE_BY_ZONE: &str = "zones_people";
    pub const DAMAGE_BY_ZONE: &str = "zones_damage";

    pub fn new(name: impl Into<String>, title: Text, unit: &str, kind: Kind) -> Self {
        Self { name: name.into(), title, unit: unit.into(), kind, imt: None, variant: Variant::default() }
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
        self.kind == Kind::Vs30 || self.name == Self::SITE_CLASS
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
