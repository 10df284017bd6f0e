//! The sections of every `<geometryModel>`, which multi-fault sources name by their ids.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use isoseis_core::internal::source::Section;

use crate::input::openquake::xml::Element;
use crate::input::openquake::{Unsupported, geometry};
use crate::messages::Result;

#[derive(Default)]
pub struct Sections {
    /// One may have several sheets.
    by_id: HashMap<String, Vec<Arc<Section>>>,
    files: Vec<PathBuf>,
}

impl Sections {
    /// A file that was added before is passed over.
    pub fn add(&mut self, model: Element, unsupported: &mut Unsupported) -> Result<()> {
        if self.files.iter().any(|file| file == model.path()) {
            return Ok(());
        }
        self.files.push(model.path().into());
        model.only(&["section"], unsupported);
        for section in model.all("section") {
            let (id, sheets) = (section.required("id")?, geometry::sections(section, &[], unsupported)?);
            if self.by_id.insert(id.into(), sheets.into_iter().flatten().map(Arc::new).collect()).is_some() {
                return Err(section
                    .error(&format!("has the id `{id}` of an earlier one"))
                    .remedy("ids must differ among all the files of a logic tree"));
            }
        }
        Ok(())
    }

    pub fn named(&self, id: &str, owner: Element) -> Result<&[Arc<Section>]> {
        self.by_id.get(id).map(Vec::as_slice).ok_or_else(|| {
            let shown: String = id.chars().take(40).collect();
            owner
                .error(&format!("names the section `{shown}`, which no <geometryModel> has"))
                .remedy("a logic tree must list the file of sections beside that of the source")
        })
    }
}
