//! The files that list a job's sites: site models, bare coordinates, and the assets of an exposure model.

use std::collections::BTreeSet;
use std::path::Path;

use isoseis_core::internal::geo::LonLat;
use serde_json::{Map, Value, json};

use super::{Translation, files};
use crate::input::decode::read_text;
use crate::input::openquake::ini::Setting;
use crate::input::openquake::sites::missing_header;
use crate::input::openquake::{is_nrml, risk};
use crate::input::table::roles::VS30;
use crate::input::table::{Fields, Role, Table, TableOptions};
use crate::messages::{Error, Place, Result};

pub struct Listed {
    /// With this file's name alone.
    pub setting: Setting,
    options: TableOptions,
    pub table: Table,
    pub places: Vec<LonLat>,
}

impl Listed {
    fn read(job: &mut Translation, setting: Setting, columns: &[(String, String)]) -> Result<Self> {
        let (path, blame) = (job.file(&setting)?, |error: Error| error.at(setting.place.clone()));
        let text = read_text(&path, &mut Default::default()).unwrap_or_default();
        let (header, columns) = (missing_header(&text).map(String::from), columns.iter().cloned().collect());
        let options = TableOptions { header, columns, ..TableOptions::default() };
        let table = Table::read(&path, &options, job.warnings).map_err(blame)?;
        let places: Vec<LonLat> = table.places(job.warnings).map_err(blame)?.into_iter().flatten().collect();
        if places.is_empty() {
            return Err(setting.error("has no site").remedy("give each row a longitude and a latitude"));
        }
        Ok(Self { setting, options, table, places })
    }

    pub fn has(&self, role: &Role) -> bool {
        !matches!(self.table.look_for(role), Ok(None))
    }

    /// Of each site that has one, in km, with its line.
    pub fn depths(&self, job: &mut Translation) -> Result<Vec<(f64, Place)>> {
        let Ok(column) = self.table.named("depth") else { return Ok(Vec::new()) };
        let depths = self.table.numbers(column, job.warnings).map_err(|error| error.at(self.setting.place.clone()))?;
        let own = |(row, km): (usize, Option<f64>)| Some((km.filter(|km| *km != 0.0)?, self.table.place(row)));
        Ok(depths.into_iter().enumerate().filter_map(own).collect())
    }

    /// As a job names it, so that its columns for these roles are not read.
    fn entry(&self, unread: &[&Role], lacks_vs30: bool) -> Value {
        let named = self.options.columns.iter().map(|(role, header)| (role.clone(), header.as_str().into()));
        let denied = unread.iter().filter(|role| self.has(role)).chain(lacks_vs30.then_some(&&VS30));
        let denied = denied.map(|role| (role.key.into(), "".into()));
        let (columns, name) = (named.chain(denied).collect::<Map<_, _>>(), self.setting.text.as_str());
        match (&self.options.header, columns.is_empty()) {
            (Some(header), _) => json!({ "file": name, "header": header }),
            (None, true) => name.into(),
            (None, false) => json!({ "file": name, "columns": columns }),
        }
    }
}

/// One file, or a list of them, without the columns for these roles.
pub fn entries(files: &[Listed], unread: &[&Role]) -> Value {
    one_or_all(files.iter().map(|file| file.entry(unread, false)).collect())
}

/// As [`entries`], for site models that are to give everything but Vs30.
pub fn without_vs30(files: &[Listed], unread: &[&Role]) -> Value {
    one_or_all(files.iter().map(|file| file.entry(unread, true)).collect())
}

fn one_or_all(mut entries: Vec<Value>) -> Value {
    if entries.len() == 1 { entries.remove(0) } else { entries.into() }
}

/// The files of the first of these settings that the job has.
pub fn read(job: &mut Translation, keys: [&str; 2]) -> Result<Vec<Listed>> {
    let Some(setting) = keys.iter().find_map(|key| job.ini.get(key)) else { return Ok(Vec::new()) };
    let names = files::each(&job.document, setting).into_iter();
    let files = names.map(|own| Listed::read(job, own, &[])).collect::<Result<Vec<_>>>()?;
    let columns = |file: &Listed| -> BTreeSet<String> {
        let named = file.table.headers().iter().map(|header| header.to_lowercase());
        named.filter(|header| !header.is_empty() && header != "site_id").collect()
    };
    // NRML may leave out what has a default.
    let tables: Vec<&Listed> = files.iter().filter(|file| !is_nrml(file.table.path())).collect();
    for pair in tables.windows(2) {
        if let Some(column) = columns(pair[0]).symmetric_difference(&columns(pair[1])).next() {
            let (one, other) = (&pair[0].setting.text, &pair[1].setting.text);
            return Err(setting
                .error(&format!("names {one} and {other}, of which only one has the column `{column}`"))
                .remedy("give all site models the same columns"));
        }
    }
    Ok(files)
}

/// The tables of the job's assets, and the places of those that are in no table.
pub fn assets(job: &mut Translation, setting: &Setting) -> Result<(Vec<Listed>, Vec<LonLat>)> {
    let (mut tables, mut places) = (Vec::new(), Vec::new());
    for own in files::each(&job.document, setting) {
        let path = job.file(&own)?;
        if !is_nrml(&path) {
            tables.push(Listed::read(job, own, &[])?);
            continue;
        }
        let assets = risk::assets(&path, job.warnings).map_err(|error| error.at(own.place.clone()))?;
        for name in &assets.tables {
            let text = Path::new(&own.text.replace('\\', "/")).with_file_name(name).display().to_string();
            tables.push(Listed::read(job, Setting { text, ..own.clone() }, &assets.headers)?);
        }
        places.extend(assets.places);
    }
    Ok((tables, places))
}
