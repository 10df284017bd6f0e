//! The form and the language of this process's messages.

use std::ffi::OsString;
use std::sync::OnceLock;

use crate::cli::flags::choice;
use crate::messages::Language;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Format {
    #[default]
    Text,
    Json,
}

impl Format {
    pub const NAMES: [(&str, Self); 2] = [("text", Self::Text), ("json", Self::Json)];
}

static VOICE: OnceLock<(Format, Language)> = OnceLock::new();

pub fn choose(arguments: &[OsString]) {
    VOICE.get_or_init(|| {
        (given(arguments, "--messages", &Format::NAMES), given(arguments, "--language", &Language::NAMES))
    });
}

pub fn language() -> Language {
    VOICE.get().map_or(Language::English, |(_, language)| *language)
}

pub fn is_json() -> bool {
    VOICE.get().is_some_and(|(format, _)| *format == Format::Json)
}

/// A flag's last good value. clap takes no other flag's value to begin with `--`, so it finds the same.
fn given<T: Copy + Default>(arguments: &[OsString], flag: &str, names: &'static [(&str, T)]) -> T {
    let words: Vec<_> = arguments.iter().take_while(|word| *word != "--").map(|word| word.to_string_lossy()).collect();
    let value = |at: usize| match words[at].strip_prefix(flag)? {
        "" => choice(names)(words.get(at + 1)?).ok(),
        joined => choice(names)(joined.strip_prefix('=')?).ok(),
    };
    (0..words.len()).rev().find_map(value).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_flag_is_found_as_clap_finds_it() {
        let format =
            |line: &str| given(&line.split(' ').map(OsString::from).collect::<Vec<_>>(), "--messages", &Format::NAMES);
        for line in ["--messages json run", "run a --messages=JSON", "--messages text run --messages json"] {
            assert_eq!(format(line), Format::Json, "{line}");
        }
        for line in ["run json", "run --messages", "run -- --messages json", "--messagesjson", "--messages xml"] {
            assert_eq!(format(line), Format::Text, "{line}");
        }
    }
}
