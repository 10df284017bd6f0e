//! Pieces of the jobs that commands write.

use isoseis_core::internal::params::TectonicRegion;

use crate::grid::Bounds;
use crate::messages::numbers::{decimals, round_step};

/// Three NGA-West2 models, and the four for subduction of GEM's model of Indonesia.
const MODELS: [(TectonicRegion, &[&str]); 3] = [
    (TectonicRegion::Crust, &["BooreEtAl2014", "CampbellBozorgnia2014", "ChiouYoungs2014"]),
    (
        TectonicRegion::Interface,
        &["AbrahamsonEtAl2015SInter", "KuehnEtAl2020SInter", "ParkerEtAl2020SInter", "ZhaoEtAl2006SInter"],
    ),
    (
        TectonicRegion::Slab,
        &["AbrahamsonEtAl2015SSlab", "KuehnEtAl2020SSlab", "ParkerEtAl2020SSlab", "ZhaoEtAl2006SSlab"],
    ),
];

/// Along a map's longer side.
const MOST_CELLS: f64 = 500.0;

/// As a value of TOML, whatever it holds.
pub fn quoted(text: &str) -> String {
    toml::Value::from(text.replace(char::is_control, " ")).to_string()
}

pub fn models() -> String {
    let line = |(region, names): (TectonicRegion, &[&str])| format!("{} = {names:?}\n", region.name());
    format!("[models] # of equal weight; `isoseis models` lists others\n{}", MODELS.map(line).concat())
}

/// With round cells.
pub fn grid(bounds: Bounds) -> String {
    let edges = [bounds.west, bounds.south, bounds.east, bounds.north].map(|own| decimals(own, 6));
    let cell = decimals(round_step(bounds.width().max(bounds.height()) / MOST_CELLS), 9);
    format!("[grid]\nbounds = {edges:?} # west, south, east, north\ncell = {cell:?} # degrees; or \"1 km\"\n")
}

/// Rock, until the user has better.
pub const NO_SOIL: &str =
    "[site]\nvs30 = 760 # rock; for the soil, give a raster such as `isoseis fetch vs30` writes\n";
