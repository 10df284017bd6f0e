//! The distances that models are given in place of a rupture's own.

use super::Translation;
use crate::messages::Result;

pub const SETTINGS: &str = "";

/// After the sources and their models.
pub fn translate(_: &mut Translation) -> Result<()> {
    Ok(())
}

/// The ids of the sources that keep their own distances.
pub fn ignored_sources(_: &Translation) -> Result<Vec<String>> {
    Ok(Vec::new())
}
