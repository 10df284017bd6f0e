//! The keys that settle what a table alone cannot show.

use std::collections::BTreeMap;
use std::path::Path;

use encoding_rs::Encoding;

use super::{DateOrder, Decimal, Role};
use crate::grid::Crs;
use crate::input::fields::Filter;
use crate::input::vector::LayerOptions;
use crate::messages::{Error, Place, Result, Warnings, suggest, text};

#[derive(Clone, Debug, Default)]
pub struct TableOptions {
    /// From a role's key to the header of its column, or to nothing where it has none.
    pub columns: BTreeMap<String, String>,
    pub crs: Option<Crs>,
    /// A sheet's name, or its number from one.
    pub sheet: Option<String>,
    pub encoding: Option<&'static Encoding>,
    pub decimal: Option<Decimal>,
    pub date_order: Option<DateOrder>,
    pub layer: Option<String>,
    pub filter: Filter,
    /// For a text that has none.
    pub header: Option<String>,
    /// Whether a layer's third coordinate is asked for, as the column `z`.
    pub wants_z: bool,
}

impl TableOptions {
    pub fn for_layer(&self) -> LayerOptions {
        let layer = self.layer.clone();
        LayerOptions { layer, filter: self.filter.clone(), crs: self.crs.clone(), encoding: self.encoding }
    }

    /// Notes a column that the user names.
    pub fn ask_for(&mut self, header: &str) {
        self.wants_z |= header.trim().eq_ignore_ascii_case("z");
    }

    /// `takes` are the keys that the file's reader heeds.
    pub fn warn_of_idle(&self, path: &Path, takes: &[&str], warnings: &mut Warnings) {
        let given = [
            ("sheet", self.sheet.is_some()),
            ("layer", self.layer.is_some()),
            ("header", self.header.is_some()),
            ("columns", !self.columns.is_empty()),
            ("crs", self.crs.is_some()),
            ("decimal", self.decimal.is_some()),
            ("date_order", self.date_order.is_some()),
        ];
        for (key, _) in given.into_iter().filter(|(key, is_given)| *is_given && !takes.contains(key)) {
            warn_of_idle_key(path, key, warnings);
        }
    }

    /// For a file that is `what`, and so has neither layers nor rows: "a raster".
    pub fn refuse_choice(&self, path: &Path, what: &str) -> Result<()> {
        let key = match (&self.layer, self.filter.is_empty()) {
            (_, false) => "where",
            (Some(_), _) => "layer",
            _ => return Ok(()),
        };
        let error = Error::input(format!("{what} has nothing for `{key}` to choose among")).at(Place::file(path));
        Err(error.remedy(format!("remove `{key}`")))
    }

    /// Names the column for one of `roles`.
    pub fn set_column(&mut self, key: &str, header: &str, roles: &[&Role]) -> Result<()> {
        let keys: Vec<&str> = roles.iter().map(|role| role.key).collect();
        let spelled = super::roles::stem(key);
        let role = roles.iter().find(|role| role.key == key);
        let role = role.or_else(|| roles.iter().find(|role| role.answers_to(&spelled)));
        let role = role.ok_or_else(|| {
            Error::input(format!("`{key}` is not a column that is read here")).remedy(suggest(key, &keys))
        })?;
        self.ask_for(header);
        self.columns.insert(role.key.into(), header.into());
        Ok(())
    }
}

pub fn warn_of_idle_key(path: &Path, key: &str, warnings: &mut Warnings) {
    let file = crate::input::file_name(path);
    warnings.warn(text!(
        "{file} is not of a kind that takes `{key}`, so that key has no effect",
        "{file} bukan jenis berkas yang memakai `{key}`, sehingga kunci itu tidak berpengaruh",
    ));
}

/// How a remedy spells an option, for a job and for a command.
pub(super) fn key(name: &str, value: &str) -> String {
    format!("`{name} = \"{value}\"` (for a command, --{} {value})", name.replace('_', "-"))
}

pub(super) fn column_key(role: &str) -> String {
    format!("`columns = {{ {role} = \"HEADER\" }}` (for a command, --columns {role}=HEADER)")
}
