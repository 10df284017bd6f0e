//! Commands for the user to copy.

use std::path::Path;

use crate::messages::{Result, text};

pub fn say_how_to_run(job: &Path) -> Result<()> {
    let (shown, quoted) = (job.strip_prefix(".").unwrap_or(job).display(), shell_word(job));
    super::say(&text!(
        "Wrote {shown}. Make its maps with:\n\n    isoseis run {quoted}\n",
        "{shown} sudah ditulis. Buat petanya dengan:\n\n    isoseis run {quoted} --language id\n"
    ))
}

pub fn shell_word(path: &Path) -> String {
    quoted(&path.strip_prefix(".").unwrap_or(path).display().to_string(), cfg!(windows))
}

/// As a shell takes it. On Windows only double quotes serve both cmd and PowerShell, and no path holds one.
fn quoted(path: &str, is_windows: bool) -> String {
    let harmless = if is_windows { r"/._-\:" } else { "/._-" };
    match is_windows {
        _ if path.chars().all(|c| c.is_alphanumeric() || harmless.contains(c)) => path.into(),
        true => format!("\"{path}\""),
        false => format!("'{}'", path.replace('\'', r"'\''")),
    }
}
