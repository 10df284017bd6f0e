//! Source models, each read once. A `job.ini` must be read with its sources, and the run needs them again.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::{Reading, SourceModel, Unsupported, read_source_model};
use crate::messages::{Result, Warnings};

#[derive(Default)]
pub struct SourceLoader {
    reading: Reading,
    held: Mutex<Vec<(PathBuf, SourceModel)>>,
}

impl SourceLoader {
    pub fn new(reading: Reading) -> Self {
        Self { reading, held: Mutex::default() }
    }

    /// A file that has been read, with the step of magnitude that `load` will be given.
    pub fn hold(&mut self, path: PathBuf, model: SourceModel) {
        self.held.get_mut().unwrap_or_else(PoisonError::into_inner).push((path, model));
    }

    pub fn load(
        &self,
        path: &Path,
        step: f64,
        unsupported: &mut Unsupported,
        warnings: &mut Warnings,
    ) -> Result<SourceModel> {
        let mut held = self.held.lock().unwrap_or_else(PoisonError::into_inner);
        match held.iter().position(|(own, _)| own == path) {
            Some(at) => Ok(held.remove(at).1),
            None => read_source_model(path, &Reading { step, ..self.reading.clone() }, unsupported, warnings),
        }
    }
}
