//! The user's own points.

use std::path::Path;

use isoseis_core::internal::geo::LonLat;

use super::table::{Fields, Impossible, Records, Table, TableOptions, roles, vs30};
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

    /// Those of one table or more, in one table that has the columns of all.
    pub fn joined(mut parts: Vec<Self>) -> Result<Self> {
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        let mut headers: Vec<String> = Vec::new();
        let mut column_of = |taken: &[usize], header: &String| {
            let known = (0..headers.len()).find(|at| headers[*at].eq_ignore_ascii_case(header) && !taken.contains(at));
            known.unwrap_or_else(|| {
                headers.push(header.clone());
                headers.len() - 1
            })
        };
        let mut columns = vec![Vec::new(); parts.len()];
        for (part, own) in parts.iter().zip(&mut columns) {
            part.table.headers().iter().for_each(|header| own.push(column_of(own, header)));
        }
        let path = parts.first().map_or(Path::new(""), |part| part.table.path());
        let (mut records, mut rows, mut names, mut before) = (Records::new(path, &headers), Vec::new(), Vec::new(), 0);
        for (part, columns) in parts.iter().zip(&columns) {
            for row in 0..part.table.len() {
                let mut cells = vec![""; headers.len()];
                part.table.row(row).zip(columns).for_each(|(cell, at)| cells[*at] = cell);
                records.add(part.table.line(row), &cells)?;
            }
            let own = part.rows.iter().map(|row| before + row);
            match part.table.is_filled(roles::NAME.key) {
                true => names.extend(part.names.iter().cloned()),
                false => names.extend(own.clone().map(|row| (row + 1).to_string())),
            }
            rows.extend(own);
            before += part.table.len();
        }
        let vs30 = |part: &Self| part.vs30.clone().unwrap_or_else(|| vec![f32::NAN; part.places.len()]);
        Ok(Self {
            table: records.into_table("", &TableOptions::default())?,
            places: parts.iter().flat_map(|part| part.places.iter().copied()).collect(),
            vs30: parts.iter().any(|part| part.vs30.is_some()).then(|| parts.iter().flat_map(vs30).collect()),
            rows,
            names,
        })
    }

    /// Each that has no Vs30 of its own once for each of these, which then ends its name and stands in a last column.
    pub fn on_soils(&self, vs30s: &[f64]) -> Result<Self> {
        let headers = [self.table.headers(), &["location_vs30".into()]].concat();
        let mut records = Records::new(self.table.path(), &headers);
        let (mut names, mut places, mut all) = (Vec::new(), Vec::new(), Vec::new());
        for (index, &row) in self.rows.iter().enumerate() {
            let own = self.vs30.as_ref().map(|own| own[index]).filter(|own| !own.is_nan());
            for vs30 in own.map_or_else(|| vs30s.iter().map(|vs30| *vs30 as f32).collect(), |own| vec![own]) {
                let (name, typed) =
                    (&self.names[index], if vs30.is_finite() { vs30.to_string() } else { String::new() });
                records.add(self.table.line(row), &self.table.row(row).chain([typed.as_str()]).collect::<Vec<_>>())?;
                names.push(if own.is_none() && vs30s.len() > 1 { format!("{name}:{vs30}") } else { name.clone() });
                places.push(self.places[index]);
                all.push(vs30);
            }
        }
        let table = records.into_table("", &TableOptions::default())?;
        Ok(Self { table, rows: (0..places.len()).collect(), names, places, vs30: Some(all) })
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
