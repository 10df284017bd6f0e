//! Text files as people save them, into plain UTF-8 with `\n` at the end of each line.

use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::messages::{Error, Place, Result, Warnings, text};

/// Ten times a catalogue of a million events.
const MOST_BYTES: u64 = 2_000_000_000;
/// How much of a file is looked at to tell its format, and its encoding.
const START_BYTES: usize = 1 << 16;
const SAMPLE_BYTES: usize = 4096;

pub fn read_text(path: &Path, warnings: &mut Warnings) -> Result<String> {
    decode(read_bytes(path)?, None, path, warnings)
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let file = std::fs::File::open(path).map_err(|cause| Error::reading(path, cause))?;
    let size = file.metadata().map_err(|cause| Error::reading(path, cause))?.len();
    read_within_limit(file, size, path)
}

/// `size` is zero where it is not known, as for a pipe.
pub fn read_within_limit(file: impl Read, size: u64, path: &Path) -> Result<Vec<u8>> {
    let too_large = || Error::reading(path, "it is larger than 2 GB").remedy("keep only the part that the map needs");
    if size > MOST_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(MOST_BYTES + 1).read_to_end(&mut bytes).map_err(|cause| Error::reading(path, cause))?;
    if bytes.len() as u64 > MOST_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// Empty for a pipe, which can be read only once.
pub fn start_of(path: &Path) -> Vec<u8> {
    let mut start = Vec::new();
    if path.is_file() {
        // Whoever reads the file next reports what is wrong with it.
        std::fs::File::open(path).and_then(|file| file.take(START_BYTES as u64).read_to_end(&mut start)).ok();
    }
    start
}

/// The ASCII at the start of some bytes, in whatever encoding.
pub fn ascii(bytes: &[u8]) -> String {
    // Text that is pasted from a web page has no-break spaces.
    let letters = bytes.iter().take(START_BYTES).map(|byte| if *byte == 0xa0 { b' ' } else { *byte });
    tidy(letters.filter(|byte| byte.is_ascii() && *byte != 0).map(char::from).collect())
}

pub fn peek(path: &Path) -> String {
    ascii(&start_of(path))
}

/// From a name such as `utf-8`, `cp1252` or `shift_jis`.
pub fn encoding_named(name: &str) -> Result<&'static Encoding> {
    let name = name.trim().to_lowercase();
    let label = match name.as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" | "ansi" => "latin1",
        other => other,
    };
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        Error::input(format!("`{name}` is not a known encoding"))
            .remedy("use a name such as utf-8, utf-16, windows-1252, gbk or shift_jis")
    })
}

/// Whether these bytes are no text in any encoding.
pub fn is_binary(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    // NULs say nothing: they pad fixed-width exports, and are half of UTF-16.
    let controls = sample.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25 | 28..=31)).count();
    Encoding::for_bom(bytes).is_none() && controls * 50 > sample.len()
}

/// A byte-order mark wins over `given`, and that over any guess.
pub fn decode(
    bytes: Vec<u8>,
    given: Option<&'static Encoding>,
    path: &Path,
    warnings: &mut Warnings,
) -> Result<String> {
    if is_binary(&bytes) {
        return Err(Error::reading(path, "it is not a text file").remedy("save it as text, in UTF-8"));
    }
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let text = match marked.or(given).or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) if encoding != UTF_8 => {
            let (text, damaged) = encoding.decode_without_bom_handling(&bytes);
            if damaged {
                let line = text.split('\u{fffd}').next().unwrap_or_default().matches('\n').count() + 1;
                return Err(Error::input(format!("the text is not valid {}", encoding.name()))
                    .at(Place::line(path, line))
                    .remedy("check that the file is whole, and save it as UTF-8"));
            }
            text.into_owned()
        }
        known => {
            String::from_utf8(bytes).unwrap_or_else(|error| legacy(error.as_bytes(), known.is_some(), path, warnings))
        }
    };
    Ok(tidy(text))
}

/// Latin letters and digits in UTF-16 have a zero in every second byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(SAMPLE_BYTES);
    let mostly =
        |zero: usize| pairs().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count() * 2 > pairs().len();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|(zero, _)| mostly(*zero)).map(|(_, encoding)| encoding)
}

/// Bytes that are not UTF-8 throughout.
fn legacy(bytes: &[u8], meant_as_utf8: bool, path: &Path, warnings: &mut Warnings) -> String {
    let file = super::file_name(path);
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    if meant_as_utf8 || sound >= stray {
        warnings.warn(text!(
            "{file} is UTF-8 but for {stray} of its bytes, which are read as windows-1252; check its names",
            "{file} berupa UTF-8 kecuali {stray} bita, yang dibaca sebagai windows-1252; periksa nama-namanya",
        ));
        let mended = bytes
            .utf8_chunks()
            .flat_map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
        return mended.collect();
    }
    let encoding = guess(bytes);
    let name = encoding.name();
    warnings.warn(text!(
        "{file} is not UTF-8, and is read as {name}; if its names look wrong, save it as UTF-8 or give its `encoding`",
        "{file} bukan UTF-8, dan dibaca sebagai {name}; bila namanya tampak salah, simpan sebagai UTF-8 atau isi `encoding`",
    ));
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // Degree signs, curly quotes and dashes among digits give a detector of languages nothing to go by.
    let is_sign = |byte: &u8| matches!(byte, 0x91..=0x97 | 0xa0 | 0xb0..=0xb5 | 0xba);
    if bytes.iter().all(|byte| byte.is_ascii() || is_sign(byte)) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in bytes.split_inclusive(|byte| *byte == b'\n').filter(|line| !line.is_ascii()).take(2000) {
        detector.feed(line, false);
    }
    detector.guess(None, Utf8Detection::Deny)
}

/// Byte-order marks also turn up inside files that were joined, and Ctrl-Z ends those from DOS.
fn tidy(mut text: String) -> String {
    for (from, to) in [("\u{feff}", ""), ("\0", ""), ("\u{1a}", ""), ("\r\n", "\n"), ("\r", "\n")] {
        if text.contains(from) {
            text = text.replace(from, to);
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn decoded(bytes: &[u8]) -> (String, usize) {
        let mut warnings = Warnings::default();
        (decode(bytes.to_vec(), None, Path::new("a.csv"), &mut warnings).unwrap(), warnings.raised.len())
    }

    #[test]
    fn code_pages_are_read_with_a_warning() {
        assert_eq!(decoded(b"7\xb057'S\r\n"), ("7°57'S\n".into(), 1));
        assert_eq!(decoded(b"Ng\xc3\xa4wi caf\xe9\r"), ("Ngäwi café\n".into(), 1));
        let russian = "место,широта\nПетропавловск-Камчатский,53\n";
        assert_eq!(decoded(&encoding_rs::WINDOWS_1251.encode(russian).0), (russian.into(), 1));
    }

    #[test]
    fn a_given_encoding_needs_no_warning() {
        let (mut warnings, given) = (Warnings::default(), encoding_named("CP932").ok());
        assert_eq!(decode(b"\x93\x8c".to_vec(), given, Path::new("a.csv"), &mut warnings).unwrap(), "東");
        assert!(warnings.raised.is_empty());
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn every_unicode_form_reads_alike(lines in prop::collection::vec("[a-z0-9,]{8}[ä東°]?", 1..6), end in "\r|\n|\r\n") {
            for mark in ["", "\u{feff}"] {
                let saved = format!("{mark}{}", lines.join(&end));
                let little: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
                let big: Vec<u8> = saved.encode_utf16().flat_map(u16::to_be_bytes).collect();
                for bytes in [saved.as_bytes(), &little, &big] {
                    prop_assert_eq!(decoded(bytes), (lines.join("\n"), 0));
                }
            }
        }

        #[test]
        fn any_bytes_give_clean_text_or_an_error(bytes in prop::collection::vec(any::<u8>(), 0..40)) {
            match decode(bytes, None, Path::new("a.csv"), &mut Warnings::default()) {
                Ok(text) => prop_assert!(!text.contains(['\r', '\0'])),
                Err(error) => prop_assert_eq!(error.exit_status(), 2),
            }
        }
    }
}
