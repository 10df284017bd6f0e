//! The name under which GDAL finds a file on disk.

use std::path::{Path, PathBuf};

/// Windows allows a plain path 259 characters, and GDAL adds to ours: for a side file, or a file in a geodatabase.
const LONGEST_PLAIN: usize = 200;

/// Absolute, so that GDAL takes it for none of its virtual files.
pub fn gdal_name(path: &Path) -> PathBuf {
    let whole = std::path::absolute(path).unwrap_or_else(|_| path.into());
    match whole.to_str() {
        Some(text) if cfg!(windows) => on_windows(text).into(),
        _ => whole,
    }
}

/// Rust marks a long path with `\\?\` unasked, but GDAL does so only for some calls. A short path is left plain,
/// since behind that mark Windows no longer follows the `/` and `..` in a VRT.
fn on_windows(whole: &str) -> String {
    let plain = unmarked(whole);
    match plain.strip_prefix(r"\\") {
        _ if plain.encode_utf16().count() <= LONGEST_PLAIN => plain,
        Some(device) if device.starts_with(['?', '.']) => plain,
        Some(share) => format!(r"\\?\UNC\{share}"),
        None => format!(r"\\?\{plain}"),
    }
}

/// Without Windows's mark of a long path.
pub fn unmarked(path: &str) -> String {
    let has_drive = |path: &&str| path.get(1..3) == Some(r":\");
    match (path.strip_prefix(r"\\?\UNC\"), path.strip_prefix(r"\\?\").filter(has_drive)) {
        (Some(share), _) => format!(r"\\{share}"),
        (None, on_drive) => on_drive.unwrap_or(path).into(),
    }
}

#[cfg(test)]
mod tests {
    use super::on_windows;

    #[test]
    fn only_a_long_path_is_marked() {
        let long = "é".repeat(250);
        for (plain, marked) in [(r"C:\peta\", r"\\?\C:\peta\"), (r"\\server\peta\", r"\\?\UNC\server\peta\")] {
            for given in [plain, marked] {
                assert_eq!(on_windows(&format!("{given}a.tif")), format!("{plain}a.tif"));
                assert_eq!(on_windows(&format!("{given}{long}")), format!("{marked}{long}"));
            }
        }
        for volume in [r"\\?\Volume{1}\a.tif".into(), format!(r"\\?\Volume{{1}}\{long}")] {
            assert_eq!(on_windows(&volume), volume);
        }
    }
}
