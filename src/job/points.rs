//! `[points]`: values at scattered places, to be interpolated.

use super::file::FileSpec;
use crate::input::document::{Key, Section, name};
use crate::input::table::roles::{LAT, LON, NAME, VALUE};
use crate::messages::Result;

pub struct PointsSpec {
    pub section: Section,
    pub table: FileSpec,
    /// One for each layer.
    pub fields: Vec<Field>,
}

/// What the job says of one column of values. The table's headers may tell the rest.
pub struct Field {
    pub column: Option<String>,
    pub imt: Option<String>,
    pub unit: Option<String>,
}

impl PointsSpec {
    pub fn parse(key: &Key) -> Result<Self> {
        const LISTS: [&str; 3] = ["value", "measure", "unit"];
        let section = key.table(&[&FileSpec::KEYS[..], &LISTS].concat())?;
        let lists =
            LISTS.iter().map(|list| section.optional(list, |key| key.list(name))).collect::<Result<Vec<_>>>()?;
        let count = lists.iter().flatten().map(Vec::len).max().unwrap_or(1);
        if let Some(short) = lists.iter().position(|list| list.as_ref().is_some_and(|list| list.len() < count)) {
            let error =
                crate::messages::Error::input(format!("`{}` needs {count} items, one for each layer", LISTS[short]));
            return Err(section.blame(LISTS[short], error).remedy("write \"\" for one that the table's header tells"));
        }
        let field = |index: usize| {
            let item = |list: usize| {
                lists[list].as_ref().map(|list| list[index].trim().to_owned()).filter(|item| !item.is_empty())
            };
            Field { column: item(0), imt: item(1), unit: item(2) }
        };
        let mut table = FileSpec::parse(&section, &[&LON, &LAT, &NAME, &VALUE])?;
        lists[0].iter().flatten().for_each(|header| table.options.ask_for(header));
        Ok(Self { table, fields: (0..count).map(field).collect(), section })
    }
}
