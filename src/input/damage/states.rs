//! From the labels in a survey's column to damage states, in order and perhaps merged.

use std::collections::{BTreeSet, HashMap};

use isoseis_core::internal::fragility::MOST_STATES;

use crate::input::table::{Column, Fields, Table, is_missing};
use crate::loops::{gather, sort_by};
use crate::messages::{Error, Result};

#[derive(Debug)]
pub struct States {
    /// Mildest first.
    pub names: Vec<String>,
    /// By [`folded`] label.
    labels: HashMap<String, usize>,
}

/// A label without its case, its spacing or the way its number is spelt.
pub fn folded(label: &str) -> String {
    match label.trim().replace(',', ".").parse::<f64>() {
        Ok(number) if number.is_finite() => (number + 0.0).to_string(),
        _ => label.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase(),
    }
}

/// Elsewhere `none` is an empty cell. Here it is an undamaged building, which must not drop out unseen.
fn is_blank(label: &str) -> bool {
    is_missing(label) && !["none", "nil", "tidak ada"].contains(&folded(label).as_str())
}

impl States {
    /// Each item is a label, several joined by `+`, or `name=` and either of those.
    pub fn listed(items: &[String]) -> Result<Self> {
        let mut states = Self { names: Vec::new(), labels: HashMap::new() };
        let wrong = |cause: String| {
            Error::input(cause)
                .remedy("write --states light,moderate,collapse, or merge as in --states low=0+1,high=2+3")
        };
        for (state, item) in items.iter().enumerate() {
            let (name, labels) = item.split_once('=').unwrap_or((item, item));
            for label in labels.split('+') {
                if label.trim().is_empty() || states.labels.insert(folded(label), state).is_some() {
                    return Err(wrong(format!("--states has an empty or repeated label in `{item}`")));
                }
            }
            if name.trim().is_empty() || states.names.iter().any(|other| other == name.trim()) {
                return Err(wrong(format!("--states has an empty or repeated name in `{item}`")));
            }
            states.names.push(name.trim().into());
        }
        match (2..=MOST_STATES).contains(&items.len()) {
            true => Ok(states),
            false => Err(wrong(format!("a curve needs more than one damage state, and at most {MOST_STATES}"))),
        }
    }

    /// Numbers sort themselves. Words have no order that is safe to guess.
    pub fn found(table: &Table, column: Column) -> Result<Self> {
        let cells: BTreeSet<&str> = gather((0..table.len()).map(|row| table.cell(row, column)));
        let labels: BTreeSet<String> = gather(cells.into_iter().filter(|cell| !is_blank(cell)).map(folded));
        let mut names: Vec<String> = labels.into_iter().collect();
        let number = |name: &String| name.parse::<f64>().ok().filter(|number| *number >= 0.0);
        sort_by(&mut names, |a, b| number(a).unwrap_or(f64::MAX).total_cmp(&number(b).unwrap_or(f64::MAX)));
        let (header, count) = (&table.headers()[column], names.len());
        let some = names[..count.min(MOST_STATES)].join(", ");
        let (cause, remedy) = match count {
            0 | 1 => {
                (format!("`{header}` holds only one damage state, or none: {some}"), "a curve needs two states or more")
            }
            _ if count > MOST_STATES => {
                (format!("`{header}` holds {count} different values, too many for damage states"), "check --state")
            }
            _ if names.iter().any(|name| number(name).is_none()) => (
                format!("the order of the damage states in `{header}` is not known: {some}"),
                "list them with --states, mildest first, as in --states light,moderate,collapse",
            ),
            _ => return Ok(Self { labels: names.iter().cloned().zip(0..).collect(), names }),
        };
        Err(Error::input(cause).at(crate::messages::Place::file(table.path())).remedy(remedy))
    }

    /// Each with its state, the mildest first.
    pub fn labels(&self) -> Vec<(&str, usize)> {
        let mut labels: Vec<(&str, usize)> =
            self.labels.iter().map(|(label, state)| (label.as_str(), *state)).collect();
        sort_by(&mut labels, |a, b| (a.1, a.0).cmp(&(b.1, b.0)));
        labels
    }

    /// Each row's state; None for an empty cell.
    pub fn of_rows(&self, table: &Table, column: Column) -> Result<Vec<Option<usize>>> {
        let state = |row: usize| {
            let cell = table.cell(row, column);
            match self.labels.get(cell).or_else(|| self.labels.get(&folded(cell))) {
                None if !is_blank(cell) => {
                    Err(table.bad_cell(row, column, "is not among --states").remedy("add it there, or empty the cell"))
                }
                state => Ok(state.copied()),
            }
        };
        (0..table.len()).map(state).collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn every_listed_state_has_a_name_and_a_label(items in prop::collection::vec("[a-c0-3]?[=+ ]?[a-cA0-3]", 0..5)) {
            match States::listed(&items) {
                Ok(states) => {
                    prop_assert_eq!(states.labels.values().collect::<BTreeSet<_>>().len(), states.names.len());
                    prop_assert!(states.names.iter().all(|name| !name.is_empty()));
                }
                Err(error) => prop_assert_eq!(error.exit_status(), 2),
            }
        }
    }
}
