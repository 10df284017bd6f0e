//! Whole columns as amounts of a quantity, judged by what that can be.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::plausible::{Quantity, Unit, fills_among};

use super::roles::{PGA, PGV};
use super::{Column, Fields, Table};
use crate::input::fields::SHAPEFILE_NAME_BYTES;
use crate::messages::{Error, Result, Text, Values, Warnings, significant, text};

/// No instrument records less.
const LEAST_LOGARITHM: f64 = -50.0;

/// What becomes of a value that its quantity cannot be.
pub enum Impossible<'a> {
    /// With how else the column's unit can be given, if there is a way.
    Refuse(&'a str),
    /// Where something else can take its place.
    Drop,
    /// Refused too, in a column where a mark for no value is the custom and needs no warning.
    RefuseUnmarked,
}

impl Table {
    /// In the quantity's own unit, and without the marks for no value. `unit` is the column's, where that is known.
    pub fn amounts(
        &self,
        column: Column,
        quantity: &Quantity,
        unit: Option<Unit>,
        impossible: Impossible,
        warnings: &mut Warnings,
    ) -> Result<Vec<Option<f64>>> {
        let (name, factor) = unit.unwrap_or(quantity.units[0]);
        let mut values = self.numbers_in(column, &[name], warnings)?;
        let (file, header, ours) = (self.file_name(), &self.headers[column], quantity.unit());
        let mut unheard = Warnings::default();
        let heard = if matches!(impossible, Impossible::RefuseUnmarked) { &mut unheard } else { &mut *warnings };
        self.drop_marks(column, &mut values, &|typed| quantity.is_blank(typed, factor), heard);
        let is_wrong = |typed: f64| !quantity.possible.contains(&(typed * factor));
        let wrong: Vec<usize> = (0..self.len()).filter(|row| values[*row].is_some_and(is_wrong)).collect();
        match (wrong.first(), impossible) {
            (None, _) => {}
            (Some(&row), Impossible::Refuse(how)) => {
                return Err(self.impossible(row, column, quantity, &values, factor, how));
            }
            (Some(&row), Impossible::RefuseUnmarked) => {
                return Err(self.impossible(row, column, quantity, &values, factor, ""));
            }
            (Some(_), Impossible::Drop) => {
                let (what, least, most, count) = (quantity.name, quantity.least(), quantity.most(), wrong.len());
                let (Text { en, id }, apa) = (self.list_rows(&wrong), Text::looked_up(what).id);
                warnings.warn(text!(
                    "{file}: values of {what} in `{header}` outside {least} to {most} {ours} are taken as missing: {count} ({en})",
                    "{file}: nilai {apa} pada `{header}` di luar {least} sampai {most} {ours} dianggap kosong: {count} ({id})",
                ));
                wrong.into_iter().for_each(|row| values[row] = None);
            }
        }
        self.note(column, name, Values::range(values.iter().flatten().copied()));
        let largest = values.iter().flatten().copied().reduce(f64::max);
        values.iter_mut().flatten().for_each(|value| *value *= factor);
        let rare = *quantity.usual.end();
        if values.iter().flatten().any(|value| *value > rare) {
            warnings.warn(text!(
                "{file}: `{header}` is above {rare} {ours}, which is very rare; check its unit",
                "{file}: `{header}` melebihi {rare} {ours}, yang sangat jarang terjadi; periksa satuannya",
            ));
        }
        // Next to no shaking anywhere is what values in g give when they are read in a small unit.
        if let Some(largest) = largest.filter(|largest| ours == "g" && factor < 0.1 && *largest < 1.0) {
            let largest = significant(largest, 3);
            warnings.warn(text!(
                "{file}: `{header}` reaches only {largest} {name}; check that it is not in g",
                "{file}: `{header}` hanya mencapai {largest} {name}; periksa apakah satuannya bukan g",
            ));
        }
        Ok(values)
    }

    /// Amounts of shaking. `how` says how else their unit can be given.
    pub fn levels(
        &self,
        column: Column,
        imt: Imt,
        quantity: &Quantity,
        unit: Option<Unit>,
        how: &str,
        warnings: &mut Warnings,
    ) -> Result<Vec<Option<f64>>> {
        let values = self.amounts(column, quantity, unit, Impossible::Refuse(how), warnings)?;
        let (file, header, ours) = (self.file_name(), &self.headers[column], imt.unit());
        let assumed = text!(
            "{file}: `{header}` names no unit, and is taken to be in {ours}",
            "{file}: `{header}` tidak menyebutkan satuan, dan dianggap dalam {ours}"
        );
        let may_hide_a_unit = header.len() == SHAPEFILE_NAME_BYTES
            || self.spellings(column)[0].has_strange_words(if imt == Imt::Pgv { &PGV } else { &PGA });
        match unit {
            Some(_) => {}
            None if may_hide_a_unit => {
                warnings.warn(Text::join([&assumed, &text!("say so with `unit`", "nyatakan dengan `unit`")], "; "));
            }
            None => warnings.remark(assumed),
        }
        Ok(values)
    }

    /// Amounts from a column of their natural logarithms.
    pub fn logarithms(
        &self,
        column: Column,
        quantity: &Quantity,
        how: &str,
        warnings: &mut Warnings,
    ) -> Result<Vec<Option<f64>>> {
        let mut values = self.numbers_in(column, &[&format!("ln({})", quantity.unit())], warnings)?;
        self.drop_marks(column, &mut values, &|ln| ln < LEAST_LOGARITHM, warnings);
        values.iter_mut().flatten().for_each(|value| *value = value.exp());
        match values.iter().position(|value| value.is_some_and(|value| value > quantity.most())) {
            Some(row) => Err(self
                .bad_cell(
                    row,
                    column,
                    &format!("would be {} above {} {}", quantity.name, quantity.most(), quantity.unit()),
                )
                .remedy(how)),
            None => Ok(values),
        }
    }

    /// For numbers of any size. Empties the marks for no value that stand apart, and only reports the small ones among them.
    pub fn screen_marks(&self, column: Column, values: &mut [Option<f64>], warnings: &mut Warnings) {
        let marks = fills_among(values.iter().flatten().copied());
        let is_sure = |value: f64| value == -9999.0 || (marks.contains(&value) && !(-99.0..=999.0).contains(&value));
        self.drop_marks(column, values, &is_sure, warnings);
        self.note(column, &self.unit(column).unwrap_or_default(), Values::range(values.iter().flatten().copied()));
        if let Some(mark) = marks.iter().find(|mark| !is_sure(**mark)) {
            let (file, header) = (self.file_name(), &self.headers[column]);
            warnings.warn(text!(
                "{file}: {mark} in `{header}` stands far from the rest, but is used; if it marks no value, empty its cells",
                "{file}: {mark} pada `{header}` jauh dari yang lain, tetapi dipakai; bila itu penanda nilai kosong, kosongkan selnya",
            ));
        }
    }

    /// Empties the values that only stand for none, and says so.
    pub fn drop_marks(
        &self,
        column: Column,
        values: &mut [Option<f64>],
        is_mark: &dyn Fn(f64) -> bool,
        warnings: &mut Warnings,
    ) {
        let rows: Vec<usize> = (0..values.len()).filter(|row| values[*row].is_some_and(is_mark)).collect();
        if rows.is_empty() {
            return;
        }
        let marks = Values::examples(rows.iter().map(|row| self.cell(*row, column))).spelt(Default::default());
        let what = match rows.iter().all(|row| values[*row] == Some(0.0)) {
            true => text!("zeros", "nilai nol"),
            false => text!("marks for no value ({marks})", "penanda nilai kosong ({marks})"),
        };
        let (file, header, count, lines) = (self.file_name(), &self.headers[column], rows.len(), self.list_rows(&rows));
        let (Text { en, id }, Text { en: lines, id: baris }) = (what, lines);
        warnings.warn(text!(
            "{file}: {en} in `{header}` are taken as missing: {count} ({lines})",
            "{file}: {id} pada `{header}` dianggap kosong: {count} ({baris})",
        ));
        rows.into_iter().for_each(|row| values[row] = None);
    }

    fn impossible(
        &self,
        row: usize,
        column: Column,
        quantity: &Quantity,
        typed: &[Option<f64>],
        factor: f64,
        how: &str,
    ) -> Error {
        let (what, ours, value) = (quantity.name, quantity.unit(), typed[row].unwrap_or_default() * factor);
        if value < 0.0 && quantity.least() >= 0.0 {
            return self
                .bad_cell(row, column, &format!("is negative, which {what} cannot be"))
                .remedy("give its size, not its sign or its logarithm; or empty the cell");
        }
        let range = format!("{} to {} {ours}", quantity.least(), quantity.most());
        let suits =
            |(_, factor): &&Unit| typed.iter().flatten().all(|typed| quantity.possible.contains(&(typed * factor)));
        let name = self.spellings(column)[0].words.join(" ");
        let unit = quantity
            .units
            .iter()
            .find(suits)
            .map(|(unit, _)| format!("if the column is in {unit}, head it `{name} ({unit})`"));
        let remedies = [unit.unwrap_or("correct the cell, or empty it".into()), how.into()];
        self.bad_cell(
            row,
            column,
            &format!("would be {what} of {} {ours}, outside {}", significant(value, 4), range.trim_end()),
        )
        .remedy(remedies.join("; ").trim_end_matches("; "))
    }
}
