//! Rasters, and everything that is made from them.

mod area;
pub mod bundle;
mod cover;
pub mod csv;
mod drafts;
pub mod draw;
pub mod folder;
pub mod lock;
pub mod new_job;
pub mod openquake;
mod patient;
pub mod products;
pub mod raster;
pub mod sources;
mod swap;
pub mod vector;

use std::path::Path;

use crate::messages::{Error, Result};

/// Writes a whole file.
pub fn save(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    std::fs::write(path, content).map_err(|cause| Error::writing(path, cause))
}
