//! Files as their makers publish them, read with no detour through another program.

mod catalogues;
mod choice;
mod damage;
mod ground;
mod real;
mod ruptures;
mod sources;
mod tables;
mod zones;

use std::io::Write;

use super::Case;
use crate::support::Ran;

impl Case {
    /// The account of each input.
    #[track_caller]
    fn checked(&self) -> String {
        self.isoseis(&["check", "job.toml"]).succeeded().stdout
    }

    /// Makes the rasters and tables with keys of the job changed.
    pub(super) fn map_with(&self, changes: &[&str]) -> Ran {
        let changes = changes.iter().flat_map(|change| ["--set", change]);
        self.isoseis(
            &["run", "job.toml", "-o", "out", "--only", "rasters"].into_iter().chain(changes).collect::<Vec<_>>(),
        )
    }

    /// Each of `files` is its name in the zip, and in the case.
    fn zip(&self, name: &str, files: &[(&str, &str)]) -> &Self {
        let mut zip = zip::ZipWriter::new(std::fs::File::create(self.path(name)).unwrap());
        for (inside, own) in files {
            zip.start_file(*inside, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(&std::fs::read(self.path(own)).unwrap()).unwrap();
        }
        zip.finish().unwrap();
        self
    }
}
