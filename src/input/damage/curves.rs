//! Fragility curves from any file that has them.

use std::path::Path;

use isoseis_core::internal::fragility::Curves;

use super::curve_table::{self, Given};
use super::{curves_toml, nrml};
use crate::input::decode::peek;
use crate::input::file_name;
use crate::input::format::Format;
use crate::input::table::{Records, Table, TableOptions};
use crate::messages::{Account, Error, Place, Result, Text, Values, Warnings, text};

pub fn read(path: &Path, options: &TableOptions, given: &Given, warnings: &mut Warnings) -> Result<Curves> {
    let (format, mut account) = (Format::of(path), Account::new(file_name(path), []));
    // TOML that lacks its line `format` is told so.
    let is_toml = format == Format::Toml || (format == Format::Text && peek(path).contains("[classes"));
    if (is_toml || format == Format::Nrml) && (given.imt.is_some() || given.unit.is_some()) {
        let error = Error::input("these curves name their own measure and unit").at(Place::file(path));
        return Err(error.remedy("remove `measure` and `unit`, which are for a table"));
    }
    let mut curves = match format {
        _ if is_toml => curves_toml::read(path, warnings)?,
        Format::Nrml => nrml::read(path, warnings)?,
        _ if format.is_table() => {
            let table = Table::read(path, options, warnings)?;
            let curves = curve_table::read(&table, given, warnings)?;
            account = table.full_account();
            curves
        }
        _ => return Err(format.refusal(path, "a file of fragility curves")),
    };
    if (is_toml || format == Format::Nrml) && !options.filter.is_empty() {
        let rows = curves
            .classes
            .iter()
            .map(|own| vec![own.name.clone(), own.imt.map_or(curves.imt.clone(), |imt| imt.to_string())]);
        let mut kept = Records::choose(path, &["class", "measure"], rows, &options.filter)?.into_iter();
        curves.classes.retain(|_| kept.next() == Some(true));
    }
    account.summary.insert(0, text!("fragility curves", "kurva kerapuhan"));
    let mut measures: Vec<(String, &str)> = Vec::new();
    for class in &curves.classes {
        let own = class.imt.map_or((curves.imt.clone(), curves.unit.as_str()), |imt| (imt.to_string(), imt.unit()));
        measures.extend((!measures.contains(&own)).then_some(own));
    }
    measures.into_iter().for_each(|(name, unit)| account.add("measure", Text::same(name), unit, Values::None));
    account.add("states", Text::same("states"), "", Values::examples(curves.states.iter().map(String::as_str)));
    account.add(
        "classes",
        Text::same("classes"),
        "",
        Values::examples(curves.classes.iter().map(|class| class.name.as_str())),
    );
    warnings.account(account);
    Ok(curves)
}
