//! The bins and levels of a disaggregation, and the files in OpenQuake's layout.

use super::Translation;
use crate::messages::Result;

pub const SETTINGS: &str = "";

/// For every job of hazard, whatever its mode.
pub fn translate(_: &mut Translation) -> Result<()> {
    Ok(())
}
