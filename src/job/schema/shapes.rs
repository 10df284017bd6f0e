//! The forms that a job's values take, as JSON Schema.

use std::ops::RangeInclusive;

use serde_json::{Map, Value, json};

pub type Keys = Vec<(&'static str, Shape)>;

#[derive(Clone)]
pub struct Shape(pub Value);

impl Shape {
    fn of(kind: &str) -> Self {
        Self(json!({ "type": kind }))
    }

    pub fn with(mut self, keyword: &str, value: impl Into<Value>) -> Self {
        self.0[keyword] = value.into();
        self
    }

    pub fn about(self, description: &str) -> Self {
        self.with("description", description)
    }

    pub fn default(self, value: impl Into<Value>) -> Self {
        self.with("default", value)
    }

    pub fn requires(self, keys: &[&str]) -> Self {
        self.with("required", keys)
    }

    pub fn or(self, other: Self) -> Self {
        let forms = |Self(shape)| shape["anyOf"].as_array().cloned().unwrap_or(vec![shape]);
        Self(json!({ "anyOf": ([forms(self), forms(other)].concat()) }))
    }

    pub fn list(self) -> Self {
        Self::of("array").with("items", self.0)
    }

    /// One, or a list of them.
    pub fn several(self) -> Self {
        self.clone().or(self.list())
    }

    /// A table whose keys the user chooses.
    pub fn by_name(self) -> Self {
        Self::of("object").with("additionalProperties", self.0)
    }
}

pub fn text() -> Shape {
    Shape::of("string")
}

pub fn flag() -> Shape {
    Shape::of("boolean")
}

pub fn any_number() -> Shape {
    Shape::of("number")
}

pub fn number(range: RangeInclusive<f64>) -> Shape {
    any_number().with("minimum", *range.start()).with("maximum", *range.end())
}

pub fn count(range: RangeInclusive<usize>) -> Shape {
    Shape::of("integer").with("minimum", *range.start()).with("maximum", *range.end())
}

/// Text, or a number such as a year.
pub fn name() -> Shape {
    text().or(any_number())
}

/// Km, or text with a unit.
pub fn length(range: RangeInclusive<f64>) -> Shape {
    number(range).or(text())
}

pub fn choice(names: &[&str]) -> Shape {
    text().with("enum", names)
}

/// Names to offer, where other text is good too.
pub fn such_as(names: &[&str]) -> Shape {
    choice(names).or(text())
}

pub fn names<T>(choices: &[(&'static str, T)]) -> Vec<&'static str> {
    choices.iter().map(|(name, _)| *name).collect()
}

pub fn table(keys: Keys) -> Shape {
    let properties: Map<_, _> = keys.into_iter().map(|(name, shape)| (name.into(), shape.0)).collect();
    Shape::of("object").with("properties", properties).with("additionalProperties", false)
}

/// `[[lon, lat], ...]`.
pub fn places() -> Shape {
    any_number().list().with("minItems", 2).with("maxItems", 2).list()
}

/// The keys that choose a part of a file.
pub fn part() -> Keys {
    vec![
        ("layer", name().about("The layer of a file that has several")),
        ("where", name().or(flag()).several().by_name().about("Only the rows or features with these values")),
    ]
}

pub fn crs() -> (&'static str, Shape) {
    ("crs", name().about("A coordinate system, such as \"EPSG:32749\""))
}

/// The keys that say how to read a file, with those of [`part`].
pub fn reading() -> Keys {
    let own = vec![
        crs(),
        ("encoding", text().about("The encoding of a text file, such as \"windows-1252\"")),
        ("sheet", name().about("The sheet of a workbook, by name or number")),
        ("columns", name().by_name().about("Headers that are not recognised, as in { lon = \"X\", lat = \"Y\" }")),
        ("decimal", such_as(&["point", "comma"]).about("The decimal mark")),
        ("date_order", such_as(&["dmy", "mdy", "ymd"]).about("The order of day, month and year")),
        ("header", text().several().about("The names of the columns of a text that has none")),
    ];
    [part(), own].concat()
}

/// A path, alone or in braces with its own keys.
pub fn file_with(more: Keys) -> Shape {
    let path = ("file", text().about("A path, relative to the job"));
    text().or(table([vec![path], reading(), more].concat()).requires(&["file"]))
}

pub fn file() -> Shape {
    file_with(Vec::new())
}

/// A section that has the keys of [`reading`] beside its own.
pub fn table_of_file(keys: Keys) -> Shape {
    table([keys, reading()].concat())
}

pub fn exact() -> (&'static str, Shape) {
    ("exact", flag().default(false).about("Whether to compute every cell without shortcuts, which is slow"))
}
