//! Flags that several commands have, and parsers of flags' values.

use jiff::civil::DateTime;

use crate::grid::{Bounds, Crs};
use crate::input::catalogue::{first_moment, last_moment};
use crate::input::decode::encoding_named;
use crate::input::fields::Filter;
use crate::input::table::{Role, TableOptions};
use crate::messages::{Error, Result, suggest};

/// Parses a flag's number, with a decimal point or comma.
pub fn number(low: f64, high: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |typed| {
        let number = crate::input::attribute::number(typed).filter(|number| (low..=high).contains(number));
        number.ok_or_else(|| format!("give a number from {low} to {high}"))
    }
}

/// Parses a flag's name, in any case.
pub fn choice<T: Copy>(names: &'static [(&str, T)]) -> impl Fn(&str) -> Result<T, String> + Clone {
    move |typed| {
        let found = names.iter().find(|(name, _)| name.eq_ignore_ascii_case(typed.trim())).map(|(_, value)| *value);
        found.ok_or_else(|| suggest(typed, &names.iter().map(|(name, _)| *name).collect::<Vec<_>>()))
    }
}

// For `#[command(flatten)]`. A doc comment here would replace the command's own help.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Reading the table")]
pub struct TableFlags {
    /// Columns whose headers are not recognised, such as lon=X,lat=Y
    #[arg(long, value_name = "ROLE=HEADER", value_delimiter = ',')]
    columns: Vec<String>,
    /// The system of the coordinates, such as EPSG:32749
    #[arg(long)]
    crs: Option<String>,
    /// The sheet of a workbook, by name or number
    #[arg(long)]
    sheet: Option<String>,
    /// The encoding of a text file, such as windows-1252
    #[arg(long)]
    encoding: Option<String>,
    /// The decimal mark in numbers such as 1,234: point or comma
    #[arg(long, value_name = "MARK")]
    decimal: Option<String>,
    /// The order in dates such as 02/01/2021: dmy, mdy or ymd
    #[arg(long, value_name = "ORDER")]
    date_order: Option<String>,
    /// The names of the columns of a text that has none, such as lon,lat,mag
    #[arg(long, value_name = "NAMES")]
    header: Option<String>,
    #[command(flatten)]
    choice: ChoiceFlags,
}

#[derive(Clone, Debug, Default, clap::Args)]
pub struct ChoiceFlags {
    /// The layer of a file that has several
    #[arg(long, value_name = "NAME")]
    layer: Option<String>,
    /// Read only the rows or features with this value. Repeat it for more values, or more attributes
    #[arg(long = "where", value_name = "ATTRIBUTE=VALUE", value_parser = condition)]
    conditions: Vec<(String, String)>,
}

pub fn condition(typed: &str) -> Result<(String, String), String> {
    let (name, value) = typed.split_once('=').ok_or("write it as ATTRIBUTE=VALUE")?;
    Ok((name.trim().into(), value.into()))
}

/// Values of one attribute are alternatives.
pub fn choice_of(layer: Option<&str>, conditions: &[(String, String)]) -> TableOptions {
    let mut filter = Filter::default();
    for (name, value) in conditions {
        match filter.0.iter_mut().find(|(own, _)| own.eq_ignore_ascii_case(name)) {
            Some((_, values)) => values.push(value.clone()),
            None => filter.0.push((name.clone(), vec![value.clone()])),
        }
    }
    TableOptions { layer: layer.map(String::from), filter, ..TableOptions::default() }
}

impl ChoiceFlags {
    pub fn options(&self) -> TableOptions {
        choice_of(self.layer.as_deref(), &self.conditions)
    }
}

impl TableFlags {
    /// `roles` are the columns that the command reads.
    pub fn options(&self, roles: &[&Role]) -> Result<TableOptions> {
        let mut options = TableOptions {
            crs: self.crs.as_deref().map(Crs::parse).transpose()?,
            sheet: self.sheet.clone(),
            encoding: self.encoding.as_deref().map(encoding_named).transpose()?,
            decimal: self.decimal.as_deref().map(str::parse).transpose()?,
            date_order: self.date_order.as_deref().map(str::parse).transpose()?,
            header: self.header.clone(),
            ..self.choice.options()
        };
        for pair in &self.columns {
            let (key, header) = pair.split_once('=').ok_or_else(|| {
                Error::input(format!("`--columns {pair}` names no header")).remedy("write it as --columns lon=X,lat=Y")
            })?;
            options.set_column(key.trim(), header, roles)?;
        }
        Ok(options)
    }
}

/// West, south, east and north, in degrees.
pub fn bounds(typed: &str) -> Result<Bounds, String> {
    let numbers: Option<Vec<f64>> =
        typed.trim_matches(['[', ']']).split(',').map(crate::input::attribute::number).collect();
    let Some(&[west, south, east, north]) = numbers.as_deref() else {
        return Err("write west, south, east and north in degrees, as in 105,-8,109,-5.8".into());
    };
    // A box across 180 degrees may be written either way.
    let east = if west > 90.0 && east < 0.0 { east + 360.0 } else { east };
    match west.abs() <= 360.0 && west < east && east - west <= 360.0 && -90.0 <= south && south < north && north <= 90.0
    {
        true => Ok(Bounds { west, south, east, north }),
        false => Err("the order is west, south, east, north; south of the equator, latitudes are negative".into()),
    }
}

pub fn first_day(typed: &str) -> Result<DateTime, String> {
    first_moment(typed).map_err(|error| error.to_string())
}

pub fn last_day(typed: &str) -> Result<DateTime, String> {
    last_moment(typed).map_err(|error| error.to_string())
}
