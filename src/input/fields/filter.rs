//! A job's `where`: the rows or features whose attributes have certain values.

use std::collections::BTreeSet;

use super::{Column, Fields};
use crate::input::number::{self, is_missing};
use crate::messages::{Error, Place, Result, nearest};

/// As many values as a province has regencies.
const MOST_LISTED: usize = 40;

/// Each attribute with the values that it may have. A row must meet them all.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Filter(pub Vec<(String, Vec<String>)>);

#[derive(PartialEq)]
enum Value {
    Missing,
    Number(f64),
    Words(String),
}

impl Value {
    fn of(typed: &str) -> Self {
        let words = typed.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
        // A longer code would be rounded, and then equal its neighbours.
        let number = number::parse(&words).filter(|_| words.len() <= 15);
        match (words.as_str(), number) {
            (_, Some(number)) => Self::Number(number.value),
            ("true", _) => Self::Number(1.0),
            ("false", _) => Self::Number(0.0),
            // It is also a damage state.
            ("none", _) => Self::Words(words),
            (words, _) if is_missing(words) => Self::Missing,
            _ => Self::Words(words),
        }
    }
}

/// A filter whose attributes have been found among a file's columns.
pub struct Test<'a>(Vec<(Column, &'a str, &'a [String], Vec<Value>)>);

impl Filter {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `named` finds the column that the user means.
    pub fn among(&self, named: impl Fn(&str) -> Result<Column>) -> Result<Test<'_>> {
        let mut tests = Vec::new();
        for (name, wanted) in &self.0 {
            tests.push((named(name)?, name.as_str(), &wanted[..], wanted.iter().map(|own| Value::of(own)).collect()));
        }
        Ok(Test(tests))
    }
}

impl Test<'_> {
    pub fn admits(&self, row: &[String]) -> bool {
        self.0.iter().all(|(column, .., values)| values.contains(&Value::of(&row[*column])))
    }

    /// The rows that meet it. A value that no row has is most likely mistyped, and so is an error.
    pub fn rows(&self, fields: &impl Fields, noun: &str) -> Result<Vec<usize>> {
        let mut rows: Vec<usize> = (0..fields.len()).collect();
        for (at, (column, name, typed, values)) in self.0.iter().enumerate() {
            let found: Vec<Option<usize>> = (rows.iter().map(|row| Value::of(fields.cell(*row, *column))))
                .map(|own| values.iter().position(|value| *value == own))
                .collect();
            let is_met = |value: &Value| found.iter().flatten().any(|own| values[*own] == *value);
            if let Some(absent) = values.iter().position(|value| !is_met(value)) {
                let there = rows.iter().filter_map(|row| fields.text(*row, *column)).collect();
                let others: Vec<&str> = self.0[..at].iter().map(|(_, name, ..)| *name).collect();
                let among = if at == 0 { String::new() } else { format!(" with that `{}`", others.join("` and `")) };
                return Err(Error::input(format!("no {noun}{among} has `{}` as its `{name}`", typed[absent]))
                    .at(Place::file(fields.path()))
                    .remedy(listed(&typed[absent], &there)));
            }
            rows = rows.into_iter().zip(found).filter_map(|(row, found)| found.map(|_| row)).collect();
        }
        Ok(rows)
    }

    pub fn columns(&self) -> impl Iterator<Item = Column> {
        self.0.iter().map(|(column, ..)| *column)
    }
}

fn listed(wanted: &str, there: &BTreeSet<&str>) -> String {
    let short = |value: &&str| value.replace(char::is_control, " ").chars().take(40).collect::<String>();
    let mut list = there.iter().take(MOST_LISTED).map(short).collect::<Vec<_>>().join(", ");
    if there.len() > MOST_LISTED {
        list += &format!(" and {} more", there.len() - MOST_LISTED);
    }
    let holds = |value: &&str| !wanted.is_empty() && value.to_lowercase().contains(&wanted.to_lowercase());
    match nearest(wanted, there.iter().copied()).or_else(|| there.iter().copied().find(holds)) {
        _ if there.is_empty() => "that attribute is empty throughout".into(),
        Some(near) => format!("did you mean `{near}`? There are {list}"),
        None => format!("there are {list}"),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn admits(wanted: &str, own: &str) -> bool {
        Filter(vec![("a".into(), vec![wanted.into()])]).among(|_| Ok(0)).unwrap().admits(&[own.into()])
    }

    #[test]
    fn values_are_compared_as_values() {
        for (wanted, own) in
            [("32.1", "32.10"), ("7.5", "7,5"), ("true", "1"), ("", "NULL"), ("jawa barat", "JAWA  BARAT ")]
        {
            assert!(admits(wanted, own), "{wanted}");
        }
        for (wanted, own) in
            [("a' OR '1'='1", "a"), ("%", "a"), ("3204310000000000001", "3204310000000000002"), ("none", "")]
        {
            assert!(!admits(wanted, own), "{wanted}");
        }
    }

    proptest! {
            #![proptest_config(crate::testing::seeded(256))]
            #[test]
            fn any_value_finds_itself(value in "\\PC{0,12}") {
                let padded = format!(" {value}");
    prop_assert!(admits(&value, &padded));
            }
        }
}
