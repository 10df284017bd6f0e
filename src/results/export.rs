//! A table for a file in the layout of OpenQuake's CSV exports.

use std::collections::BTreeMap;
use std::sync::Arc;

use isoseis_core::internal::geo::LonLat;
use serde_json::Value;

use super::table::Cell;

#[derive(Debug)]
pub struct Export {
    /// Of our own words and of numbers, so that it is safe on any system.
    pub file: String,
    /// For its first line: texts, numbers, and lists of them.
    pub facts: Vec<(&'static str, Value)>,
    pub body: Body,
}

/// One of the job's locations.
#[derive(Clone, Debug)]
pub struct Listed {
    /// Its place in the user's list.
    pub number: usize,
    /// All have one, or none.
    pub id: Option<String>,
    pub place: LonLat,
}

#[derive(Debug)]
pub enum Body {
    /// Each location's chance of exceeding each of the headers' levels.
    Curves { headers: Vec<String>, rows: Vec<(Listed, Vec<f64>)> },
    /// Headers and the names of their layers, at these locations or else at every cell.
    Layers { columns: Vec<(String, String)>, sites: Option<Arc<[Listed]>> },
    /// In each block, a row for every choice of one label from each axis. `header` is that of the chances.
    Bins { axes: Vec<(&'static str, Vec<Cell>)>, header: &'static str, blocks: Vec<Block> },
}

/// The disaggregation of one level.
#[derive(Debug)]
pub struct Block {
    pub imt: String,
    pub level: f64,
    pub poe: f64,
    /// By the number of the row in the block, where they are not zero.
    pub chances: BTreeMap<usize, f64>,
}

impl Export {
    pub fn is_of_cells(&self) -> bool {
        matches!(self.body, Body::Layers { sites: None, .. })
    }
}

/// A number as Python prints it, and so as OpenQuake's headers have it: `50.0`, `0.002105`, `1e-05`.
pub fn python(number: f64) -> String {
    let spelt = format!("{number:?}");
    match spelt.split_once('e').and_then(|(digits, power)| Some((digits, power.parse::<i32>().ok()?))) {
        Some((digits, power)) => format!("{digits}e{power:+03}"),
        None => spelt,
    }
}
