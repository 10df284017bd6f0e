//! Renames and removes files that a virus scanner or an indexer may hold for a moment, as they do on Windows.

use std::path::Path;
use std::time::Duration;
use std::{fs, io};

/// Some three seconds in all.
const PAUSES_MS: [u64; 8] = [10, 20, 50, 100, 200, 400, 800, 1600];

pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    retry(is_held, || fs::rename(from, to))
}

pub fn remove_file(path: &Path) -> io::Result<()> {
    retry(is_held, || fs::remove_file(path))
}

pub fn remove_dir_all(path: &Path) -> io::Result<()> {
    retry(is_held, || fs::remove_dir_all(path))
}

/// Whether the error may mean that another program has a file open. Elsewhere that stands in nobody's way.
pub fn is_held(error: &io::Error) -> bool {
    // Access denied, sharing violation, lock violation, a folder with a file still to go, and delete pending.
    cfg!(windows) && matches!(error.raw_os_error(), Some(5 | 32 | 33 | 145 | 303))
}

pub fn retry<T>(may_pass: impl Fn(&io::Error) -> bool, mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    for pause in PAUSES_MS {
        match attempt() {
            Err(error) if may_pass(&error) => std::thread::sleep(Duration::from_millis(pause)),
            outcome => return outcome,
        }
    }
    attempt()
}

#[cfg(test)]
mod tests {
    use std::io::ErrorKind::{NotFound, ResourceBusy};

    #[test]
    fn only_an_error_that_may_pass_is_tried_again() {
        for (kind, attempts) in [(ResourceBusy, 3), (NotFound, 1)] {
            let mut made = 0;
            let attempt = || {
                made += 1;
                if made < 3 { Err(kind.into()) } else { Ok(()) }
            };
            assert_eq!(super::retry(|error| error.kind() == ResourceBusy, attempt).is_ok(), kind == ResourceBusy);
            assert_eq!(made, attempts);
        }
    }
}
