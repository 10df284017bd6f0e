//! The value of a model's argument, whether a job, a logic tree, a flag or Python gave it.

use std::fmt;

use crate::error::{Error, Result};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Flag(bool),
    Number(f64),
    Word(String),
    /// In the order given.
    Table(Vec<(String, Value)>),
}

/// The most tables that an argument may lie within.
pub const DEEPEST: usize = 8;

impl Value {
    /// As it is typed after `=`, with or without quotes.
    pub fn typed(text: &str) -> Self {
        let text = text.trim().trim_matches(['"', '\'']);
        match (text.to_lowercase().as_str(), text.parse()) {
            ("true", _) => Self::Flag(true),
            ("false", _) => Self::Flag(false),
            ("{}", _) => Self::Table(Vec::new()),
            (_, Ok(number)) => Self::Number(number),
            _ => Self::Word(text.into()),
        }
    }

    /// From `region=JPN` and `set_scale_median_vector.scaling_factor.SA(0.2)=1.1`: a dot goes into a table.
    pub fn assignments<'a>(all: impl IntoIterator<Item = &'a str>) -> Result<Vec<(String, Self)>> {
        let mut root = Vec::new();
        for assignment in all {
            let bad = || Error::invalid(format!("`{assignment}` is not an argument"), "write it as KEY=VALUE");
            let (key, value) = assignment.split_once('=').ok_or_else(bad)?;
            let mut in_brackets = false;
            let route = key.split(|letter| {
                in_brackets = letter == '(' || in_brackets && letter != ')';
                letter == '.' && !in_brackets
            });
            let route: Vec<&str> = route.map(|name| name.trim().trim_matches(['"', '\''])).collect();
            if route.len() > DEEPEST || route.contains(&"") {
                return Err(bad());
            }
            put(&mut root, &route, Self::typed(value));
        }
        Ok(root)
    }

    /// A list is kept as it was typed: `[0.8, 1.2]`.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        let Self::Word(list) = self else { return None };
        list.strip_prefix('[')?.strip_suffix(']')?.split(',').map(|own| own.trim().parse().ok()).collect()
    }

    /// `a=1, b={c=2}`.
    pub fn listed(entries: &[(String, Self)]) -> String {
        entries.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(", ")
    }
}

/// What is given twice stands twice, for its owner to refuse.
fn put(entries: &mut Vec<(String, Value)>, route: &[&str], value: Value) {
    let [name, rest @ ..] = route else { return };
    let known = entries.iter_mut().find_map(|(own, value)| match value {
        Value::Table(inner) if own == name && !rest.is_empty() => Some(inner),
        _ => None,
    });
    match known {
        Some(inner) => put(inner, rest, value),
        None if rest.is_empty() => entries.push(((*name).into(), value)),
        None => {
            let mut inner = Vec::new();
            put(&mut inner, rest, value);
            entries.push(((*name).into(), Value::Table(inner)));
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Flag(flag) => write!(f, "{flag}"),
            Self::Number(number) => write!(f, "{number}"),
            Self::Word(word) => f.write_str(word),
            Self::Table(entries) => write!(f, "{{{}}}", Self::listed(entries)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dots_outside_brackets_go_into_tables() {
        let typed = ["a.b.\"SA(0.2)\"=1.5", "a.b.PGA = 2", "c='JPN'", "a.d=True", "e={}"];
        let listed = Value::listed(&Value::assignments(typed).unwrap());
        assert_eq!(listed, "a={b={SA(0.2)=1.5, PGA=2}, d=true}, c=JPN, e={}");
        assert!(["region", "=1", "a..b=1"].iter().all(|typed| Value::assignments([*typed]).is_err()));
    }
}
