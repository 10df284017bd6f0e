//! The sources of NRML files, before a logic tree changes them.

mod hypocentres;
mod parametric;

use std::path::PathBuf;

use super::part::Given;
use super::xml::Element;
use super::{Reading, Unsupported, region_name};
use crate::messages::{Result, Warnings};

pub struct SourceReader<'r> {
    reading: &'r Reading,
}

impl<'r> SourceReader<'r> {
    /// For these files, each of which is then given to `read` in turn.
    pub fn new(reading: &'r Reading, _: &[PathBuf], _: &mut Unsupported, _: &mut Warnings) -> Result<Self> {
        Ok(Self { reading })
    }

    pub fn read<'a>(
        &mut self,
        model: Element<'a>,
        unsupported: &mut Unsupported,
        take: &mut dyn FnMut(Given<'a>, &mut Unsupported) -> Result<()>,
    ) -> Result<()> {
        match model.name() {
            "sourceModel" => {}
            "geometryModel" => {
                unsupported.add("the sections of a <geometryModel>", || model.place());
                return Ok(());
            }
            _ => return Err(model.error("is not a source model").remedy("give a file with a <sourceModel>")),
        }
        for child in model.children() {
            let is_group = child.name() == "sourceGroup";
            if is_group {
                review_group(child, unsupported);
            }
            for element in if is_group { child.children().collect() } else { vec![child] } {
                let id = element.attribute("id").unwrap_or_default();
                let name = element.attribute("name").unwrap_or(id);
                let region = element.attribute("tectonicRegion").map_or_else(|| child.required("tectonicRegion"), Ok);
                let mut given = Given { element, id, name, region: String::new(), parts: Vec::new(), drawing: None };
                let read = parametric::fill(&mut given, self.reading, unsupported).and(region).and_then(|region| {
                    given.region = region_name(region);
                    take(given, unsupported)
                });
                read.map_err(|error| error.about(&format!("source `{name}`")))?;
            }
        }
        Ok(())
    }
}

/// Only sources that break independently and at random add up as rates.
fn review_group(group: Element, unsupported: &mut Unsupported) {
    for (name, typed) in group.attributes().filter(|(_, typed)| !typed.is_empty()) {
        let is_plain = match name {
            // Weights of sources count only where they exclude each other.
            "name" | "id" | "tectonicRegion" | "srcs_weights" => true,
            "rup_interdep" | "src_interdep" => typed == "indep",
            "cluster" => typed.eq_ignore_ascii_case("false"),
            "grp_probability" => typed.parse() == Ok(1.0),
            "tom" => typed == "PoissonTOM",
            _ => false,
        };
        if !is_plain {
            let value = if typed.parse::<f64>().is_ok() { String::new() } else { format!(" = {typed}") };
            unsupported.add(format!("a <sourceGroup> with `{name}`{value}"), || group.place());
        }
    }
}
