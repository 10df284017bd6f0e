//! `[layers]`: new layers, each a formula of others.

use crate::input::document::{Key, name};
use crate::messages::{Result, Text};
use crate::results::{Kind, Layer};

/// What a run adds to a layer's name for its other files.
const ENDINGS: [&str; 3] = ["_classes", "_contours", "_sheet"];
/// Windows takes these for devices, whatever follows the dot.
const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

pub struct LayerSpec {
    pub layer: Layer,
    /// It is read once the other layers are known.
    pub formula: Key,
}

pub fn parse(key: &Key) -> Result<Vec<LayerSpec>> {
    key.entries()?.into_iter().map(|(name, key)| LayerSpec::parse(&name, key)).collect()
}

impl LayerSpec {
    fn parse(typed: &str, key: Key) -> Result<Self> {
        let own = typed.to_lowercase();
        let is_plain = own.starts_with(|first: char| first.is_ascii_alphabetic())
            && own.len() <= 40
            && own.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
        let is_taken = ENDINGS.iter().any(|ending| own.ends_with(ending))
            || DEVICES.contains(&own.trim_end_matches(char::is_numeric))
            || [Layer::PEOPLE_BY_ZONE, Layer::DAMAGE_BY_ZONE].contains(&own.as_str());
        if !is_plain || is_taken {
            return Err(key
                .error(format!("a layer cannot be named `{typed}`"))
                .remedy("use up to 40 letters, digits and _, and no name that a run's other files have"));
        }
        let (formula, title, unit) = match key.value().is_object() {
            true => {
                let section = key.table(&["formula", "title", "unit"])?;
                let formula = section.require("formula", "\"pga * 980.665\"")?;
                (formula, section.optional("title", name)?, section.optional("unit", Key::text)?)
            }
            false => (key, None, None),
        };
        formula.text()?;
        let title = Text::same(title.unwrap_or(typed.into()));
        Ok(Self { layer: Layer::new(own, title, unit.unwrap_or_default().trim(), Kind::Quantity), formula })
    }
}
