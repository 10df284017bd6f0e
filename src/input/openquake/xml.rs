//! What all NRML files share.

use std::path::{Path, PathBuf};

use super::Unsupported;
use crate::input::decode::read_text;
use crate::input::format::Format;
pub use crate::input::xml::Element;
use crate::messages::{Error, Place, Result, Warnings};

/// The largest files of national models are some tens of MB.
const MOST_BYTES: u64 = 500_000_000;
const MOST_ELEMENTS: usize = 20_000_000;
/// Weights are typed to a few digits.
const WEIGHT_TOLERANCE: f64 = 0.0015;

pub fn is_nrml(path: &Path) -> bool {
    Format::of(path) == Format::Nrml
}

/// Hands `read` the one element under `<nrml>`.
pub fn open<T>(path: &Path, warnings: &mut Warnings, read: impl FnOnce(Element) -> Result<T>) -> Result<T> {
    if std::fs::metadata(path).is_ok_and(|file| file.len() > MOST_BYTES) {
        return Err(Error::input("an NRML file is at most 500 MB")
            .at(Place::file(path))
            .remedy("split its sources among several files"));
    }
    let text = crate::input::xml::packed(&read_text(path, warnings)?);
    parse(path, &text, read)
}

pub fn parse<T>(path: &Path, text: &str, read: impl FnOnce(Element) -> Result<T>) -> Result<T> {
    crate::input::xml::parse(path, text, MOST_ELEMENTS, |root| {
        match (root.name(), root.children().collect::<Vec<_>>().as_slice()) {
            ("nrml", &[content]) => read(content),
            _ => Err(root.error("is not <nrml> round one element").remedy("give an OpenQuake file of NRML 0.4 or 0.5")),
        }
    })
}

impl Element<'_> {
    /// Whether it holds nothing else, which might change the result.
    pub fn only(self, names: &[&str], unsupported: &mut Unsupported) -> bool {
        let others = self.children().filter(|child| !names.contains(&child.name()));
        others
            .map(|child| unsupported.add(format!("<{}> in <{}>", child.name(), self.name()), || child.place()))
            .count()
            == 0
    }

    /// Its children's weights must add up to one, and are made to do so exactly.
    pub fn weighted<T>(self, mut items: Vec<(f64, T)>) -> Result<Vec<(f64, T)>> {
        let sum = items.iter().fold(0.0, |sum, (weight, _)| sum + weight);
        if (sum - 1.0).abs() > WEIGHT_TOLERANCE {
            let sum = crate::messages::significant(sum, 4);
            return Err(self.error(&format!("has weights that add up to {sum}, not to 1")).remedy("mend them"));
        }
        items.iter_mut().for_each(|(weight, _)| *weight /= sum);
        Ok(items)
    }

    /// A file that it names, relative to its own.
    pub fn file(self, typed: &str) -> Result<PathBuf> {
        let path = self.path().parent().unwrap_or(Path::new("")).join(typed.replace('\\', "/"));
        match path.is_file() {
            true => Ok(path),
            false => Err(Error::input(format!("there is no file {}", path.display()))
                .at(self.place())
                .remedy("check the name; a path is relative to the logic tree")),
        }
    }
}
