//! Standard error. For JSON it is kept to ourselves, since PROJ and the libraries under GDAL print there at will.

use std::fs::File;
use std::io::{Read, Seek, Write};
use std::sync::OnceLock;

use serde_json::Value;

/// More than this of what libraries print is not worth passing on.
const MOST_STRAY_BYTES: u64 = 16 << 10;

struct Streams {
    /// What standard error was.
    own: File,
    /// What it is now: a file, which unlike a pipe needs no thread to empty it.
    strays: File,
}

static STREAMS: OnceLock<Streams> = OnceLock::new();

/// Where no temporary file can be made, standard error stays as it is.
pub fn take_over() {
    if let Ok(streams) = tempfile::tempfile().and_then(|strays| Ok(Streams { own: divert(&strays)?, strays })) {
        STREAMS.set(streams).ok();
    }
}

/// Points descriptor 2 at the file, and gives what it pointed at.
#[cfg(unix)]
fn divert(file: &File) -> std::io::Result<File> {
    use std::os::fd::{AsFd, AsRawFd};
    let own = std::io::stderr().as_fd().try_clone_to_owned()?;
    // SAFETY: both descriptors are open.
    match unsafe { libc::dup2(file.as_raw_fd(), 2) } {
        -1 => Err(std::io::Error::last_os_error()),
        _ => Ok(own.into()),
    }
}

#[cfg(windows)]
fn divert(file: &File) -> std::io::Result<File> {
    use std::os::windows::io::{AsHandle, IntoRawHandle};
    let own = std::io::stderr().as_handle().try_clone_to_owned()?;
    let handle = file.try_clone()?.into_raw_handle();
    // SAFETY: the handle is open, and from here on only the C library owns it.
    match unsafe { libc::dup2(libc::open_osfhandle(handle as libc::intptr_t, libc::O_WRONLY), 2) } {
        -1 => Err(std::io::Error::last_os_error()),
        _ => Ok(own.into()),
    }
}

/// Each different line that others have printed. Call it when they have finished.
pub fn strays() -> Vec<String> {
    let (Some(Streams { strays, .. }), mut bytes) = (STREAMS.get(), Vec::new()) else { return Vec::new() };
    let mut file = strays;
    file.rewind().and_then(|()| file.take(MOST_STRAY_BYTES).read_to_end(&mut bytes)).ok();
    let mut lines: Vec<String> = Vec::new();
    for line in String::from_utf8_lossy(&bytes).lines().map(str::trim).filter(|line| !line.is_empty()) {
        if !lines.iter().any(|known| known == line) {
            lines.push(line.into());
        }
    }
    lines
}

pub fn send(message: &Value) {
    write(format!("{message}\n").as_bytes());
}

/// Whole and at once, from any thread. It allocates nothing.
pub fn write(bytes: &[u8]) {
    let mut stderr = std::io::stderr().lock();
    // With nowhere to complain to, there is nothing more to do.
    match STREAMS.get() {
        Some(Streams { own, .. }) => (&*own).write_all(bytes).ok(),
        None => stderr.write_all(bytes).ok(),
    };
}
