//! What one branch of a logic tree does to a source.

use super::Reading;
use super::Unsupported;
use super::mfd::RateChange;
use super::part::Part;
use super::xml::Element;
use crate::messages::Result;

pub struct Change(RateChange);

impl Change {
    /// None for a kind of uncertainty that is not supported.
    pub fn read(kind: &str, model: Element, _: &Reading, _: &mut Unsupported) -> Result<Option<Self>> {
        Ok(RateChange::read(kind, model)?.map(Self))
    }

    /// Whether it changes anything but the distribution of magnitudes.
    pub fn moves_ruptures(&self) -> bool {
        false
    }

    /// Gives what is not supported, where the change is for another kind of source.
    pub fn apply(&self, part: &mut Part) -> Result<Option<&'static str>> {
        let unsuited = "a change of a, b or mmax to a source that is not Gutenberg-Richter";
        Ok((!part.distribution.change(&self.0)).then_some(unsuited))
    }
}
