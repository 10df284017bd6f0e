//! Errors as users meet them: where, what, and how to mend it.

use std::fmt;
use std::path::Path;

use super::text::text;
use super::{Language, Text};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Where in the user's input something stands.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    /// A file's path, or the command-line argument that gave the value.
    pub source: String,
    /// Counted from one.
    pub line: Option<usize>,
    /// The text of that line.
    pub excerpt: Option<String>,
}

impl Place {
    pub fn file(path: &Path) -> Self {
        Self { source: path.display().to_string(), ..Self::default() }
    }

    pub fn line(path: &Path, line: usize) -> Self {
        Self { line: Some(line), ..Self::file(path) }
    }

    /// As much of the line as a message has room for.
    pub fn shown_excerpt(&self) -> Option<String> {
        self.excerpt.as_ref().map(|excerpt| excerpt.trim().chars().take(160).collect())
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}", self.source),
            None => f.write_str(&self.source),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    bad_input: bool,
    cause: String,
    places: Vec<Place>,
    remedy: Option<String>,
}

impl Error {
    /// Something that the user gave is wrong. Exit status 2.
    pub fn input(cause: impl Into<String>) -> Self {
        Self(Box::new(Details { bad_input: true, cause: cause.into(), places: Vec::new(), remedy: None }))
    }

    /// Anything else, such as a full disk. Exit status 1.
    pub fn failure(cause: impl Into<String>) -> Self {
        let mut error = Self::input(cause);
        error.0.bad_input = false;
        error
    }

    pub fn reading(path: &Path, cause: impl fmt::Display) -> Self {
        Self::input(format!("cannot read {}: {cause}", path.display()))
    }

    pub fn writing(path: &Path, cause: impl fmt::Display) -> Self {
        Self::failure(format!("cannot write {}: {cause}", path.display()))
            .remedy("check that the disk has room and that the folder may be written to")
    }

    /// Adds a place. A data file's row comes first, then the job's line that names the file.
    pub fn at(mut self, place: Place) -> Self {
        if !self.0.places.contains(&place) {
            self.0.places.push(place);
        }
        self
    }

    pub fn remedy(mut self, remedy: impl Into<String>) -> Self {
        self.0.remedy = Some(remedy.into());
        self
    }

    /// Names what the error is in: "source `Opak`".
    pub fn about(mut self, subject: &str) -> Self {
        self.0.cause = format!("{subject}: {}", self.0.cause);
        self
    }

    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    pub fn advice(&self) -> Option<&str> {
        self.0.remedy.as_deref()
    }

    pub fn places(&self) -> &[Place] {
        &self.0.places
    }

    /// What stands before an error in the terminal.
    pub fn label() -> Text {
        text!("error", "galat")
    }

    /// The cause, the places and the remedy, on lines of their own.
    pub fn spelt(&self, language: Language) -> String {
        let mut whole = self.0.cause.clone();
        for place in &self.0.places {
            whole += &format!("\n  --> {place}");
            whole.extend(place.shown_excerpt().map(|excerpt| format!("\n   |  {excerpt}")));
        }
        let label = text!("help", "saran");
        whole.extend(self.advice().map(|remedy| format!("\n  {}: {remedy}", label.get(language))));
        whole
    }

    pub fn exit_status(&self) -> u8 {
        if self.0.bad_input { 2 } else { 1 }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.spelt(Language::English))
    }
}

impl std::error::Error for Error {}

impl From<isoseis_core::Error> for Error {
    fn from(error: isoseis_core::Error) -> Self {
        Self::input(error.cause()).remedy(error.remedy())
    }
}

impl From<gdal::errors::GdalError> for Error {
    fn from(error: gdal::errors::GdalError) -> Self {
        Self::failure(format!("GDAL: {error}"))
    }
}
