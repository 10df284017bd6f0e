//! A table, for a CSV file or the report.

use crate::messages::Text;

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Empty,
    Integer(i64),
    Number(f64),
    /// A user's own text, or a name.
    Name(String),
    /// Our words: English in files, the job's language in the report.
    Words(Text),
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        if number.is_finite() { Self::Number(number) } else { Self::Empty }
    }
}

impl From<f32> for Cell {
    /// By way of its shortest decimal, so that 0.1 does not become 0.10000000149.
    fn from(number: f32) -> Self {
        number.to_string().parse::<f64>().map_or(Self::Empty, Self::from)
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Integer(count as i64)
    }
}

impl From<&str> for Cell {
    fn from(name: &str) -> Self {
        Self::Name(name.into())
    }
}

impl From<Text> for Cell {
    fn from(words: Text) -> Self {
        Self::Words(words)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// How many there are of something in each of the job's zones.
#[derive(Clone, Debug)]
pub struct ZoneCounts {
    pub header: String,
    /// With the name and the title of its map, if it is to have one.
    pub map: Option<(&'static str, Text)>,
    /// In the zones' order. NaN where it is not known.
    pub counts: Vec<f64>,
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    /// Its heading in the report; None keeps it out of there.
    pub title: Option<Text>,
    /// `curves.csv`; None for a table that is only in the report.
    pub file: Option<String>,
    /// Each column's header in the file, and its heading in the report.
    pub columns: Vec<(String, Text)>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    /// One that the report does not show.
    pub fn plain(headers: impl IntoIterator<Item = impl ToString>, rows: Vec<Vec<Cell>>) -> Self {
        let columns = headers.into_iter().map(|header| (header.to_string(), Text::default())).collect();
        Self { title: None, file: None, columns, rows }
    }

    /// One that is only a file.
    pub fn file(name: &str, headers: &[&str], rows: Vec<Vec<Cell>>) -> Self {
        Self { file: Some(name.into()), ..Self::plain(headers, rows) }
    }
}
