//! Open data from the network. Nothing else in the program reaches it.
//!
//! Each kind is written at the path that it is given, with its credit beside it. The caller makes that a draft.

mod cache;
mod client;
pub mod events;
pub mod faults;
pub mod quake;
pub mod rasters;

use std::path::Path;

pub use cache::usual_folder;
pub use client::{Client, Settings};
use geo::Contains;
use isoseis_core::internal::geo::LonLat;

use crate::grid::Bounds;
use crate::input::credit::Credit;
use crate::messages::Result;

/// Whose data they are, and on what terms.
type Terms = [&'static str; 2];

impl Client<'_> {
    fn credit(&self, file: &Path, [source, licence]: Terms, url: &str) -> Result<()> {
        let (address, fetched) = (self.address(url), jiff::Timestamp::now().strftime("%F").to_string());
        crate::output::bundle::save_credits(
            file,
            &[Credit { source: source.into(), licence: licence.into(), address, fetched }],
        )
    }
}

/// Whether the middle of a map lies in Indonesia or its seas, by a sketched outline. It only chooses defaults.
pub fn is_indonesian(bounds: Bounds) -> bool {
    #[rustfmt::skip]
    const OUTLINE: [(f64, f64); 22] = [
        (93.5, 6.3), (98.0, 6.3), (101.0, 2.5), (103.5, 1.2), (104.5, 1.3), (105.5, 4.0), (108.5, 5.2), (109.6, 1.9),
        (110.5, 0.9), (112.2, 1.5), (114.5, 1.4), (115.8, 4.3), (118.0, 4.2), (127.5, 5.3), (133.0, 2.0), (141.0, -1.0),
        (141.0, -9.4), (127.0, -8.4), (125.0, -8.3), (125.0, -11.5), (105.0, -11.0), (93.5, 1.0),
    ];
    let middle = LonLat::new(bounds.west + bounds.width() / 2.0, bounds.south + bounds.height() / 2.0).near(0.0);
    geo::Polygon::new(OUTLINE.to_vec().into(), Vec::new()).contains(&geo::Point::new(middle.lon, middle.lat))
}
