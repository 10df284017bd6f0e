//! Puts new files in the place of old ones: all of them, or none.

use std::ffi::c_int;
use std::path::Path;
use std::sync::atomic::{AtomicI32, Ordering};
use std::{fs, io};

use super::patient;
use crate::messages::{Error, Result};

pub struct Swap<'a> {
    pub folder: &'a Path,
    /// Where the new files are.
    pub stage: &'a Path,
    /// An empty folder on the same disk, for the old ones until all is done.
    pub aside: &'a Path,
}

impl Swap<'_> {
    /// `old` are all the files that go, and `new` come in their order. The first of `old` goes before anything comes.
    /// A file that stays by name is never missing, on Unix and where the disk has hard links.
    pub fn run(&self, old: &[String], new: &[String]) -> Result<()> {
        let _calm = Uninterrupted::new();
        let leaving = old.iter().enumerate().filter(|(at, name)| *at == 0 || !new.contains(name));
        let steps = leaving.map(|(_, name)| (name, false)).chain(new.iter().map(|name| (name, true)));
        let mut touched = Vec::new();
        for (name, comes) in steps {
            if let Err(cause) = self.step(name, comes, &mut touched) {
                let earlier = match touched.into_iter().rev().filter(|name| self.undo(name).is_err()).count() {
                    0 => "The earlier files are as they were".into(),
                    _ => {
                        format!("Some of the earlier files could not be put back, and are in {}", self.aside.display())
                    }
                };
                return Err(Error::failure(format!("cannot replace {}: {cause}", self.folder.join(name).display()))
                    .remedy(format!("close it in QGIS, Excel or whatever has it open, and run again. {earlier}")));
            }
        }
        Ok(())
    }

    /// Adds the name to `touched` once the folder has changed.
    fn step<'n>(&self, name: &'n str, comes: bool, touched: &mut Vec<&'n str>) -> io::Result<()> {
        let (own, kept) = (self.folder.join(name), self.aside.join(name));
        let found = own.symlink_metadata().ok();
        if found.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        // On Windows a link to a file that is held open could not be removed again.
        let is_linked = cfg!(unix) && found.is_some() && comes && fs::hard_link(&own, &kept).is_ok();
        if found.is_some() && !is_linked {
            patient::rename(&own, &kept)?;
            touched.push(name);
        }
        if comes {
            patient::rename(&self.stage.join(name), &own)
                .inspect_err(|_| drop(is_linked.then(|| fs::remove_file(&kept))))?;
            touched.retain(|other| *other != name);
            touched.push(name);
        }
        Ok(())
    }

    fn undo(&self, name: &str) -> io::Result<()> {
        let (own, kept) = (self.folder.join(name), self.aside.join(name));
        if kept.symlink_metadata().is_ok() { patient::rename(&kept, &own) } else { patient::remove_file(&own) }
    }
}

/// Holds back Ctrl-C and a request to end until it is dropped.
struct Uninterrupted(Vec<(c_int, libc::sighandler_t)>);

static HELD: AtomicI32 = AtomicI32::new(0);

extern "C" fn hold(signal: c_int) {
    HELD.store(signal, Ordering::SeqCst);
    // SAFETY: a handler may call this. Windows forgets a handler each time that it is used.
    unsafe { libc::signal(signal, hold as *const () as libc::sighandler_t) };
}

impl Uninterrupted {
    fn new() -> Self {
        #[cfg(unix)]
        let signals = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];
        #[cfg(not(unix))]
        let signals = [libc::SIGINT, libc::SIGTERM];
        // SAFETY: the handler only stores a number.
        Self(
            signals
                .map(|signal| (signal, unsafe { libc::signal(signal, hold as *const () as libc::sighandler_t) }))
                .into(),
        )
    }
}

impl Drop for Uninterrupted {
    fn drop(&mut self) {
        // SAFETY: these are the handlers that were there before.
        unsafe {
            for &(signal, handler) in &self.0 {
                libc::signal(signal, handler);
            }
            if let signal @ 1.. = HELD.swap(0, Ordering::SeqCst) {
                libc::raise(signal);
            }
        }
    }
}
