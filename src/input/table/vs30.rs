//! Columns that tell a row's own ground.

use isoseis_core::internal::plausible;

use super::roles::{SITE_CLASS, VS30};
use super::{Column, Fields, Impossible, Table};
use crate::input::fields::could_be;
use crate::input::site_class;
use crate::messages::{Result, Warnings, text};

pub fn read_vs30(
    table: &Table,
    column: Column,
    impossible: Impossible,
    warnings: &mut Warnings,
) -> Result<Vec<Option<f64>>> {
    table.amounts(column, &plausible::VS30, table.unit_of(column, &plausible::VS30), impossible, warnings)
}

/// Each row's Vs30, or else that of its site class. None if the table has neither column.
pub fn own_vs30s(table: &Table, impossible: Impossible, warnings: &mut Warnings) -> Result<Option<Vec<Option<f64>>>> {
    let mut vs30s = table.find(&VS30)?.map(|column| read_vs30(table, column, impossible, warnings)).transpose()?;
    let is_whole = vs30s.as_ref().is_some_and(|vs30s| vs30s.iter().all(Option::is_some));
    let holds_classes = |column: &Column| table.is_named(&SITE_CLASS) || are_classes(&table.sample(*column));
    let Some(column) = table.look_for(&SITE_CLASS)?.filter(|column| !is_whole && holds_classes(column)) else {
        return Ok(vs30s);
    };
    let by_class = class_vs30s(table, column, warnings)?;
    let own = vs30s.get_or_insert_with(|| vec![None; table.len()]);
    own.iter_mut().zip(by_class).for_each(|(own, by_class)| *own = own.or(by_class));
    Ok(vs30s)
}

pub fn class_vs30s(table: &Table, column: Column, warnings: &mut Warnings) -> Result<Vec<Option<f64>>> {
    let read = |_, cell: &str| site_class::vs30(cell).map(f64::from);
    let vs30s = table.parse_column(table.cast(column, SITE_CLASS.key), "is not a site class from SA to SF", read)?;
    site_class::tell(table.path(), &table.sample(column), warnings);
    Ok(vs30s)
}

fn are_classes(cells: &[&str]) -> bool {
    !cells.is_empty() && cells.iter().all(|cell| site_class::vs30(cell).is_some())
}

/// For a table whose rows take the job's ground unless they have their own.
pub fn warn_if_unread(table: &Table, warnings: &mut Warnings) {
    if table.is_named(&VS30) || table.is_filled(VS30.key) || table.is_filled(SITE_CLASS.key) {
        return;
    }
    let outcome = || text!("the job's Vs30 is used", "dipakai Vs30 pekerjaan");
    table.warn_if_unfilled(&VS30, outcome(), &|cells| could_be(&plausible::VS30, 100.0..=1500.0, cells), warnings);
    // Bare letters may be anything.
    let fits = |cells: &[&str]| are_classes(cells) && cells.iter().all(|cell| cell.len() > 1);
    table.warn_if_unfilled(&SITE_CLASS, outcome(), &fits, warnings);
}
