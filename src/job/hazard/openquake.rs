//! `[hazard.openquake]`: the results in the layout of OpenQuake's CSV files.

use std::ops::RangeInclusive;

use super::disaggregation::DisaggregationSpec;
use crate::input::document::Key;
use crate::messages::Result;

pub const CHANCES: RangeInclusive<f64> = 0.0..=1.0;
/// OpenQuake's tables of disaggregation. Each is named by its columns.
pub const TABLES: [&str; 11] = [
    "Mag",
    "Dist",
    "Mag_Dist",
    "Mag_Dist_Eps",
    "Lon_Lat",
    "Mag_Lon_Lat",
    "TRT",
    "TRT_Mag",
    "TRT_Lon_Lat",
    "TRT_Mag_Dist",
    "TRT_Mag_Dist_Eps",
];

#[derive(Clone)]
pub struct ExportSpec {
    /// As the job spells and orders the chances of its return periods.
    pub poes: Vec<f64>,
    pub sorts_sites: bool,
    /// Some of [`TABLES`].
    pub tables: Vec<&'static str>,
    /// Each region's name here, and in OpenQuake.
    pub regions: Vec<(String, String)>,
}

impl ExportSpec {
    pub fn parse(key: &Key, bins: Option<&DisaggregationSpec>) -> Result<Self> {
        let section = key.table(&["poes", "sort_sites", "disaggregation", "regions"])?;
        let table = |key: &Key| {
            let name = key.choice(&TABLES.map(|name| (name, name)))?;
            let lacking = match bins {
                _ if name.contains("Lon") && !bins.is_some_and(DisaggregationSpec::has_places) => {
                    "lon = 0.5, lat = 0.5"
                }
                _ if name.contains("TRT") && !bins.is_some_and(|own| own.by_region) => "by_region = true",
                _ => return Ok(name),
            };
            Err(key
                .error(format!("the disaggregation has no bins for the table {name}"))
                .remedy(format!("under [hazard.disaggregation], set {lacking}")))
        };
        let regions = |key: &Key| key.entries()?.into_iter().map(|(name, key)| Ok((name, key.text()?))).collect();
        let mut tables = section.optional("disaggregation", |key| key.list(table))?.unwrap_or_default();
        tables.sort_unstable();
        tables.dedup();
        let poes = section.optional("poes", |key| key.list(|item| item.number_in(CHANCES, "a chance")))?;
        Ok(Self {
            poes: poes.unwrap_or_default(),
            sorts_sites: section.or("sort_sites", false).flag()?,
            tables,
            regions: section.optional("regions", regions)?.unwrap_or_default(),
        })
    }
}
