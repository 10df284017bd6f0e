//! The key `crs`, which many sections have.

use crate::grid::Crs;
use crate::input::document::Key;
use crate::messages::Result;

/// `"EPSG:32749"` or `32749`.
pub fn parse(key: &Key) -> Result<Crs> {
    match key.value().as_u64() {
        Some(code) => Crs::parse(&code.to_string()).map_err(|error| key.blame(error)),
        None => key.parsed(Crs::parse),
    }
}
