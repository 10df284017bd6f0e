//! A job's `where`: the features whose attributes have certain values.

use super::VectorLayer;
use crate::input::attribute;
use crate::input::fields::Fields;
use crate::messages::{Error, Place, Result, some_of};

/// Each attribute with the values that it may have. A feature must meet them all.
#[derive(Clone, Debug, Default)]
pub struct Filter(pub Vec<(String, Vec<String>)>);

/// As numbers where both are, and otherwise in any case.
fn are_equal(own: &str, wanted: &str) -> bool {
    let numbers = attribute::number(own).zip(attribute::number(wanted));
    numbers.map_or_else(|| own.trim().to_lowercase() == wanted.trim().to_lowercase(), |(own, wanted)| own == wanted)
}

impl VectorLayer {
    pub fn keep(&mut self, filter: &Filter) -> Result<()> {
        for (name, wanted) in &filter.0 {
            let field = self.cast(self.named(name)?, "where");
            let has = |value: &str| (0..self.len()).any(|row| are_equal(self.cell(row, field), value));
            if let Some(absent) = wanted.iter().find(|value| !has(value)) {
                let mut there = self.sample(field);
                there.sort_unstable();
                there.dedup();
                let remedy = match crate::messages::nearest(absent, there.iter().copied()) {
                    Some(near) => format!("did you mean `{near}`? There are {}", some_of(&there).en),
                    None => format!("there are {}", some_of(&there).en),
                };
                return Err(Error::input(format!("no feature has `{absent}` as its `{name}`"))
                    .at(Place::file(&self.path))
                    .remedy(remedy));
            }
            self.features.retain(|feature| wanted.iter().any(|value| are_equal(&feature.values[field], value)));
        }
        Ok(())
    }
}
