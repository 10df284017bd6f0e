//! Whose a file's data are, and on what terms. `FILE.source.txt` says so, in a paragraph for each source.

use std::io::Read;
use std::path::{Path, PathBuf};

const MOST_BYTES: u64 = 1 << 16;
/// Of a credit on a sheet.
const MOST_CHARACTERS: usize = 150;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Credit {
    pub source: String,
    pub licence: String,
    pub address: String,
    /// The day.
    pub fetched: String,
}

impl Credit {
    pub fn path(of: &Path) -> PathBuf {
        of.with_file_name(super::file_name(of) + ".source.txt")
    }

    /// None at all where the file has no such companion.
    pub fn beside(file: &Path) -> Vec<Self> {
        let (mut bytes, mut all) = (Vec::new(), Vec::<Self>::new());
        std::fs::File::open(Self::path(file)).and_then(|own| own.take(MOST_BYTES).read_to_end(&mut bytes)).ok();
        let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
        for (key, value) in text.lines().filter_map(|line| line.split_once(':')) {
            let value: String = value.trim().replace(char::is_control, " ");
            match (key.trim().to_lowercase().as_str(), all.last_mut()) {
                ("source", _) => all.push(Self { source: value, ..Self::default() }),
                ("licence" | "license", Some(last)) => last.licence = value,
                ("address", Some(last)) => last.address = value,
                ("fetched", Some(last)) => last.fetched = value,
                _ => {}
            }
        }
        all
    }

    pub fn text(all: &[Self]) -> String {
        let paragraph = |own: &Self| {
            let lines = [
                ("source", &own.source),
                ("licence", &own.licence),
                ("address", &own.address),
                ("fetched", &own.fetched),
            ];
            lines.iter().filter(|own| !own.1.is_empty()).map(|(key, value)| format!("{key}: {value}\n")).collect()
        };
        all.iter().map(paragraph).collect::<Vec<String>>().join("\n")
    }

    pub fn line(&self) -> String {
        let whole =
            if self.licence.is_empty() { self.source.clone() } else { format!("{}; {}", self.source, self.licence) };
        whole.chars().take(MOST_CHARACTERS).collect()
    }
}
