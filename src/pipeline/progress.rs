//! How a run tells the user where it is.

use crate::messages::{Text, text};

pub trait Progress: Sync {
    /// A stage of so many steps begins; 0 if they are not counted.
    fn begin(&self, stage: Stage, steps: usize);
    fn step(&self);
    fn say(&self, message: &Text);
}

/// In order. A run has only one of `Computing`, `Merging` and `Locations`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    /// Only `fetch` and `init` have it, once for each download. Its steps are kB, or pages.
    Downloading,
    Reading,
    Computing,
    Merging,
    Locations,
    Compressing,
    Writing,
    Done,
}

impl Stage {
    /// Scripts rely on these.
    pub fn code(self) -> &'static str {
        match self {
            Self::Downloading => "downloading",
            Self::Reading => "reading",
            Self::Computing => "computing",
            Self::Merging => "merging",
            Self::Locations => "locations",
            Self::Compressing => "compressing",
            Self::Writing => "writing",
            Self::Done => "done",
        }
    }

    pub fn words(self) -> Text {
        match self {
            Self::Downloading => text!("downloading", "mengunduh"),
            Self::Reading => text!("reading", "membaca"),
            Self::Computing => text!("computing", "menghitung"),
            Self::Merging => text!("merging", "menggabungkan"),
            Self::Locations => text!("computing at the locations", "menghitung di tiap lokasi"),
            Self::Compressing => text!("compressing", "memampatkan"),
            Self::Writing => text!("writing tables, pictures and the report", "menulis tabel, gambar, dan laporan"),
            Self::Done => text!("done", "selesai"),
        }
    }

    /// Where it starts and ends in the whole run. The shares are fixed, so they are no forecast of time.
    pub fn share(self) -> (f64, f64) {
        match self {
            Self::Downloading => (0.0, 1.0),
            Self::Reading => (0.0, 0.05),
            Self::Computing | Self::Merging | Self::Locations => (0.05, 0.75),
            Self::Compressing => (0.75, 0.85),
            Self::Writing => (0.85, 1.0),
            Self::Done => (1.0, 1.0),
        }
    }
}
