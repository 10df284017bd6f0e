//! The user's own points.

use std::path::Path;

use isoseis_core::internal::geo::LonLat;

use super::table::{Fields, Impossible, Table, TableOptions, roles, vs30};
use crate::messages::{Result, Warnings, text};

/// The rows that have a place.
pub struct Locations {
    pub table: Table,
    pub rows: Vec<usize>,
    /// Its number in the table, where a row has no name.
    pub names: Vec<String>,
    pub places: Vec<LonLat>,
    /// Where the table has such a column; NaN for an empty cell.
    pub vs30: Option<Vec<f32>>,
}

impl Locations {
    /// Unless the table is the job's site model too, nothing takes these from it.
    pub fn warn_of_site_extras(&self, warnings: &mut Warnings) {
        let table = &self.table;
        let columns = roles::SITE_EXTRAS.iter().filter_map(|role| table.look_for(role).ok().flatten());
        let file = super::file_name(table.path());
        let what = text!(
            "{file}: locations take only Vs30 from their own table; set these under [site], or give the table as its `vs30`",
            "{file}: lokasi hanya mengambil Vs30 dari tabelnya sendiri; isi kolom ini pada [site], atau berikan tabelnya sebagai `vs30`",
        );
        warnings.warn_of(&what, &columns.map(|column| format!("`{}`", table.headers()[column])).collect::<Vec<_>>());
    }

    pub fn at(places: &[LonLat], warnings: &mut Warnings) -> Result<Self> {
        let rows: String = places.iter().map(|LonLat { lon, lat }| format!("{lon},{lat}\n")).collect();
        let (text, path) = (format!("lon,lat\n{rows}"), Path::new("[locations]"));
        Self::of(Table::of_text(&text, path, &TableOptions::default(), warnings)?, false, warnings)
    }

    /// Their own Vs30 is read only if the job `needs_vs30`.
    pub fn of(table: Table, needs_vs30: bool, warnings: &mut Warnings) -> Result<Self> {
        let places = table.places(warnings)?;
        let (rows, skipped): (Vec<usize>, Vec<usize>) = (0..table.len()).partition(|&row| places[row].is_some());
        table.note_skipped(&skipped, &text!("coordinates", "koordinat"), warnings);
        let name = table.find(&roles::NAME)?;
        let named = |&row: &usize| {
            name.and_then(|name| table.text(row, name)).map_or_else(|| (row + 1).to_string(), String::from)
        };
        let vs30 = if needs_vs30 { vs30::own_vs30s(&table, Impossible::Refuse(""), warnings)? } else { None };
        if needs_vs30 {
            vs30::warn_if_unread(&table, warnings);
        }
        Ok(Self {
            names: rows.iter().map(named).collect(),
            places: places.into_iter().flatten().collect(),
            vs30: vs30.map(|vs30| rows.iter().map(|&row| vs30[row].map_or(f32::NAN, |vs30| vs30 as f32)).collect()),
            rows,
            table,
        })
    }
}
