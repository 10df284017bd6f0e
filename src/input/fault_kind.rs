//! The kind of a fault, from words or from PuSGeN's codes, which also give its dip and the side that it dips to.

use isoseis_core::internal::plausible::DIP;
use isoseis_core::internal::seismicity::fault_length::Kind;

use super::attribute;
use super::fields::{Column, Role};
use super::vector::{Feature, VectorLayer};

pub const FIELDS: [&str; 9] =
    ["kind", "slip_type", "fault_type", "mechanism", "mekanisme", "sense", "type", "tipe", "jenis"];

/// Words in the name of a field that might give the rake.
pub const MECHANISM: Role = Role { key: "rake", names: &["rake", "mechanism", "mekanisme", "sense", "slip type"] };

/// What one attribute says of a fault.
#[derive(Clone, Debug, PartialEq)]
pub struct Style {
    pub kind: Kind,
    /// The mean, where a code has two.
    pub dip: Option<f64>,
    /// A compass point.
    pub side: Option<String>,
}

impl Style {
    /// From the first of these fields that tells.
    pub fn of(feature: &Feature, fields: &[Column]) -> Option<(Column, Self)> {
        fields.iter().find_map(|&field| Some((field, Self::parse(&feature.values[field])?)))
    }

    pub fn fields(layer: &VectorLayer) -> Vec<Column> {
        FIELDS.iter().filter_map(|name| layer.field(name)).collect()
    }

    /// `Sesar naik`, or a code such as `R45S`, `Norm60E`, `SS-LL90` or `R13&30NW`.
    pub fn parse(typed: &str) -> Option<Self> {
        Self::coded(typed.trim()).or_else(|| Some(Self { kind: kind_named(typed)?, dip: None, side: None }))
    }

    fn coded(typed: &str) -> Option<Self> {
        let (start, end) = (typed.find(|c: char| c.is_ascii_digit())?, typed.rfind(|c: char| c.is_ascii_digit())? + 1);
        let dip = |typed: &str| attribute::number(typed).filter(|dip| *dip >= 5.0 && DIP.possible.contains(dip));
        let dips: Vec<f64> = typed[start..end].split(['&', '-', '/']).map(dip).collect::<Option<_>>()?;
        let side = typed[end..].trim_matches(|c: char| !c.is_alphabetic()).to_uppercase();
        Some(Self {
            kind: kind_named(&typed[..start])?,
            dip: Some(dips.iter().sum::<f64>() / dips.len() as f64),
            side: if side.is_empty() { None } else { Some(attribute::azimuth(&side).map(|_| side)?) },
        })
    }

    /// As the attributes of a source would be typed.
    pub fn attribute(&self, name: &str) -> Option<String> {
        match name {
            "rake" => self.kind.rake().map(|rake| rake.to_string()),
            "dip" => self.dip.map(|dip| dip.to_string()),
            "dip_dir" => self.side.clone(),
            _ => None,
        }
    }
}

/// As fault databases name them, in English or Indonesian. Two senses of slip together are oblique.
fn kind_named(typed: &str) -> Option<Kind> {
    let typed = typed.to_lowercase();
    let words: Vec<&str> = typed.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    let any = |names: &[&str]| words.iter().any(|word| names.contains(word));
    if any(&["interface", "subduction", "megathrust", "subduksi"]) {
        return Some(Kind::Interface);
    }
    let normal = any(&["normal", "turun", "n", "nf", "norm"]);
    let reverse = any(&["reverse", "thrust", "backthrust", "naik", "anjak", "r", "rr", "rev", "tf"]);
    let sideways = any(&["strike", "strikeslip", "dextral", "sinistral", "lateral", "transform", "ss", "ll", "rl"])
        || any(&["geser", "mendatar", "dekstral", "menganan", "mengiri"]);
    match (normal, reverse, sideways) {
        (true, false, false) => Some(Kind::Normal),
        (false, true, false) => Some(Kind::Reverse),
        (false, false, true) => Some(Kind::StrikeSlip),
        (false, false, false) => any(&["oblique", "oblik", "miring"]).then_some(Kind::Oblique),
        _ => Some(Kind::Oblique),
    }
}

#[cfg(test)]
mod tests {
    use super::Kind::*;
    use super::Style;

    #[test]
    fn kinds_come_from_words() {
        let words = ["Sesar naik", "Left-lateral", "SS", "Dextral_Normal", "Subduction_Thrust", "NORMAL", "fold"];
        let kinds =
            [Some(Reverse), Some(StrikeSlip), Some(StrikeSlip), Some(Oblique), Some(Interface), Some(Normal), None];
        assert_eq!(words.map(super::kind_named), kinds);
    }

    #[test]
    fn a_code_gives_kind_dip_and_side() {
        for (code, kind, dip, side) in [
            ("R45N", Reverse, 45.0, Some("N")),
            ("N60NW", Normal, 60.0, Some("NW")),
            ("Norm60S", Normal, 60.0, Some("S")),
            ("RR45S", Reverse, 45.0, Some("S")),
            ("r 31° sw", Reverse, 31.0, Some("SW")),
            ("R13&30NW", Reverse, 21.5, Some("NW")),
            ("SS-LL90", StrikeSlip, 90.0, None),
        ] {
            assert_eq!(
                Style::parse(code),
                Some(Style { kind, dip: Some(dip), side: side.map(String::from) }),
                "{code}"
            );
        }
        assert_eq!(Style::parse("Thrust 2").map(|style| style.dip), Some(None));
    }
}
