//! OpenQuake's files: `job.ini`, and the NRML of sources, logic trees, ruptures and site models.

mod change;
mod fold;
mod geometry;
pub mod gsim;
pub mod ini;
pub mod limits;
mod lines;
pub mod literal;
mod loader;
mod mfd;
pub mod model_tree;
mod part;
mod profiles;
mod reading;
pub mod risk;
pub mod rupture;
pub mod sites;
mod size;
mod sources;
#[cfg(test)]
mod tests;
mod tree;
mod writing;
mod xml;

pub use fold::{SourceModel, read_source_model};
pub use loader::SourceLoader;
pub use part::Drawing;
pub use reading::Reading;
pub use xml::{is_nrml, open as open_nrml};

use crate::messages::{Error, Place, Result, Warnings};

/// What would change the result and cannot be done, gathered so that one message names it all.
#[derive(Default)]
pub struct Unsupported {
    /// Each thing, where it first stands, and how often.
    things: Vec<(String, Place, usize)>,
    remedies: Vec<String>,
    /// What is supported, but read otherwise than a user might think. Whoever reads a whole file passes these on.
    differences: Warnings,
}

impl Unsupported {
    /// A message with more would scroll its remedies off the screen.
    const MOST_NAMED: usize = 200;

    /// The place is asked for only once, since finding a line means counting them.
    pub fn add(&mut self, what: impl Into<String>, place: impl FnOnce() -> Place) {
        let (what, is_full) = (what.into(), self.things.len() >= Self::MOST_NAMED);
        match self.things.iter_mut().find(|(known, ..)| *known == what) {
            Some((.., count)) => *count += 1,
            None if is_full => {}
            None => self.things.push((what, place(), 1)),
        }
    }

    pub fn remedy(&mut self, remedy: impl Into<String>) {
        let remedy = remedy.into();
        if !self.remedies.contains(&remedy) {
            self.remedies.push(remedy);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.things.is_empty()
    }

    /// Refuses what was gathered. Otherwise gives the outcome, whose error may only follow from those things.
    pub fn or<T>(self, outcome: Result<T>) -> Result<T> {
        if self.is_empty() {
            return outcome;
        }
        let mut lines =
            vec!["the job needs what isoseis does not support, and the result would differ without it:".into()];
        for (what, place, count) in &self.things {
            let times = if *count > 1 { format!("{count} times, first at ") } else { String::new() };
            lines.push(format!("  - {what} ({times}{place})"));
        }
        if self.things.len() >= Self::MOST_NAMED {
            lines.push("  - and perhaps more".into());
        }
        if let Err(error) = outcome {
            let place = error.places().first().map(|place| format!(" ({place})")).unwrap_or_default();
            lines.push(format!("  reading also stopped at an error: {}", error.cause().to_owned() + &place));
        }
        let remedies = self.remedies.into_iter().chain(["docs/openquake.md lists what is supported".into()]);
        Err(Error::input(lines.join("\n")).remedy(remedies.collect::<Vec<_>>().join("\n        ")))
    }
}

/// What a job calls a tectonic region type: `crust` for Active Shallow Crust, `stable_shallow_crust` for that.
pub fn region_name(typed: &str) -> String {
    let typed = typed.to_lowercase();
    let words: Vec<&str> = typed.split(|c: char| c.is_whitespace() || "._=".contains(c)).collect();
    match words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_").as_str() {
        "active_shallow_crust" => "crust".into(),
        "subduction_interface" => "interface".into(),
        "subduction_intraslab" => "slab".into(),
        other => other.into(),
    }
}
