//! Errors as users meet them: where, what, and how to mend it.

use std::fmt;
use std::path::Path;

use super::catalogue::indonesian;
use super::text::text;
use super::{Language, Text};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Where in the user's input something stands.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    /// A file's path, or the command-line argument that gave the value.
    pub source: String,
    /// Where in a file that has no lines: "feature 3".
    pub part: Option<Text>,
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

    pub fn feature(path: &Path, number: usize) -> Self {
        Self { part: Some(text!("feature {number}", "fitur {number}")), ..Self::file(path) }
    }

    pub fn spelt(&self, language: Language) -> String {
        let part = self.part.as_ref().map(|part| format!(", {}", part.get(language)));
        let line = self.line.map(|line| format!(":{line}"));
        format!("{}{}{}", self.source, part.unwrap_or_default(), line.unwrap_or_default())
    }

    /// As much of the line as a message has room for.
    pub fn shown_excerpt(&self) -> Option<String> {
        self.excerpt.as_ref().map(|excerpt| excerpt.trim().chars().take(160).collect())
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.spelt(Language::English))
    }
}

/// A cause or a remedy: a [`Text`], or English whose Indonesian is in `assets/indonesian.txt`.
#[derive(Clone, Debug)]
pub struct Words {
    en: String,
    id: Option<String>,
}

impl<T: Into<String>> From<T> for Words {
    fn from(english: T) -> Self {
        Self { en: english.into(), id: None }
    }
}

impl From<Text> for Words {
    fn from(Text { en, id }: Text) -> Self {
        Self { en, id: Some(id) }
    }
}

impl Words {
    fn get(&self, language: Language) -> String {
        match language {
            Language::English => self.en.clone(),
            Language::Indonesian => self.id.clone().unwrap_or_else(|| indonesian(&self.en)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    bad_input: bool,
    cause: Words,
    places: Vec<Place>,
    remedy: Option<Words>,
}

impl Error {
    /// Something that the user gave is wrong. Exit status 2.
    pub fn input(cause: impl Into<Words>) -> Self {
        Self(Box::new(Details { bad_input: true, cause: cause.into(), places: Vec::new(), remedy: None }))
    }

    /// Anything else, such as a full disk. Exit status 1.
    pub fn failure(cause: impl Into<Words>) -> Self {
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

    pub fn remedy(mut self, remedy: impl Into<Words>) -> Self {
        self.0.remedy = Some(remedy.into());
        self
    }

    /// Names what the error is in: "source `Opak`".
    pub fn about(mut self, subject: &str) -> Self {
        let Words { en, id } = self.0.cause;
        let id = id.map(|id| format!("{}: {id}", indonesian(subject)));
        self.0.cause = Words { en: format!("{subject}: {en}"), id };
        self
    }

    /// Calls a file or a folder by another name.
    pub fn with_path(mut self, from: &Path, to: &Path) -> Self {
        let (from, to) = (from.display().to_string(), to.display().to_string());
        let Details { cause, places, remedy, .. } = &mut *self.0;
        let words = [cause].into_iter().chain(remedy).flat_map(|Words { en, id }| [en].into_iter().chain(id));
        words.chain(places.iter_mut().map(|place| &mut place.source)).for_each(|own| *own = own.replace(&from, &to));
        self
    }

    pub fn cause(&self) -> &str {
        &self.0.cause.en
    }

    pub fn cause_in(&self, language: Language) -> String {
        self.0.cause.get(language)
    }

    pub fn remedy_in(&self, language: Language) -> Option<String> {
        self.0.remedy.as_ref().map(|remedy| remedy.get(language))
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
        let mut whole = self.cause_in(language);
        for place in &self.0.places {
            whole += &format!("\n  --> {}", place.spelt(language));
            whole.extend(place.shown_excerpt().map(|excerpt| format!("\n   |  {excerpt}")));
        }
        let label = text!("help", "saran");
        whole.extend(self.remedy_in(language).map(|remedy| format!("\n  {}: {remedy}", label.get(language))));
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
