//! Keeps two runs out of one folder. It locks a file, since Windows cannot lock a folder.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::patient;
use crate::messages::{Error, Result};

pub const LOCK: &str = "lock";

/// The system lets go of it however the process ends, so the file that a killed run leaves stops nothing.
pub struct Lock {
    file: File,
    path: PathBuf,
}

impl Lock {
    /// Makes the folder `within` if need be. `shown` is the folder as the user knows it. Where the file system has no
    /// locks, this always succeeds.
    pub fn take(within: &Path, shown: &Path, shared: bool) -> Result<Self> {
        let path = within.join(LOCK);
        // A run that is just ending takes the file and its folder away. Windows is slow to free a killed one's locks.
        let may_pass = |error: &io::Error| match error.kind() {
            ErrorKind::NotFound => true,
            ErrorKind::WouldBlock => cfg!(windows),
            _ => patient::is_held(error),
        };
        match patient::retry(may_pass, || fs::create_dir_all(within).and_then(|()| locked(&path, shared))) {
            Ok(file) => Ok(Self { file, path }),
            Err(cause) if cause.kind() == ErrorKind::WouldBlock => {
                Err(Error::failure(format!("another run is writing into {}", shown.display()))
                    .remedy("wait for it to end, or choose another folder with -o"))
            }
            Err(cause) => Err(Error::writing(shown, cause)),
        }
    }

    /// Takes the file away, unless another run has come to use it. For a lock that is not shared.
    pub fn remove(self) {
        // On Unix it goes while it is ours. On Windows it cannot go while any run has it open.
        if cfg!(unix) {
            fs::remove_file(&self.path).ok();
        }
        drop(self.file);
        if !cfg!(unix) {
            fs::remove_file(&self.path).ok();
        }
    }
}

fn locked(path: &Path, shared: bool) -> io::Result<File> {
    // A folder from someone else may hold a link, which could lead anywhere.
    if path.is_symlink() {
        fs::remove_file(path)?;
    }
    let mut options = OpenOptions::new();
    // Others may read and write it, but not delete it.
    #[cfg(windows)]
    std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, 0b011);
    let file = options.read(true).write(true).create(true).truncate(false).open(path)?;
    if let Err(TryLockError::WouldBlock) = if shared { file.try_lock_shared() } else { file.try_lock() } {
        return Err(ErrorKind::WouldBlock.into());
    }
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        // Its last holder may have removed it since it was opened here.
        if file.metadata()?.ino() != fs::metadata(path)?.ino() {
            return Err(ErrorKind::NotFound.into());
        }
    }
    Ok(file)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_share_a_folder_and_a_file_left_behind_stops_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let take = |shared| Lock::take(folder.path(), folder.path(), shared);
        let parts = [take(true).unwrap(), take(true).unwrap()];
        assert!(take(false).is_err_and(|error| error.cause().contains("another run")));
        drop(parts);
        assert!(folder.path().join(LOCK).exists());
        let whole = take(false).unwrap();
        assert!(take(true).is_err());
        whole.remove();
        assert!(!folder.path().join(LOCK).exists());
    }
}
