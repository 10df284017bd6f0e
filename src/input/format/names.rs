//! What each format is called, and where it belongs.

use std::path::Path;

use super::{Bulletin, Format};
use crate::messages::{Error, Place};

impl Format {
    /// What it is, and where it belongs. None where that would say nothing.
    fn described(self) -> Option<(&'static str, &'static str)> {
        Some(match self {
            Self::Text | Self::Numbers | Self::Binary | Self::Zip | Self::Folder => return None,
            Self::Page => ("a web page", "if a download gave this, fetch the file again; or copy its table"),
            Self::Workbook => ("a workbook", "it goes where a table does"),
            Self::Toml => ("TOML", "it is a job, or goes under [damage] as `curves`"),
            Self::Json => ("JSON", "GeoJSON goes where a layer or a table does"),
            Self::Placemarks | Self::Layer => ("a vector layer", "it goes where points, lines or polygons do"),
            Self::SurferOutline => ("a Surfer outline", "it goes under [grid] as `clip`, or under [zones]"),
            Self::Raster | Self::SurferTextGrid => ("a raster", "it goes under [site], or under [import] in `rasters`"),
            Self::Catalogue(bulletin) => (bulletin.name(), "it goes under [catalogue], or to `isoseis recurrence`"),
            Self::FiniteFault => ("a finite-fault model", "it goes under [scenario] as `rupture`"),
            Self::StationJson | Self::StationXml => {
                ("ShakeMap's list of stations", "it goes under [scenario] as `observations`")
            }
            Self::ShakeMapGrid => ("a ShakeMap's grid", "it goes under [import] as `file`"),
            Self::Nrml => ("OpenQuake's NRML", "it goes in `sources`, `rupture`, `vs30` or `curves`"),
            Self::Unread(name, remedy) => (name, remedy),
        })
    }

    /// Says what the file is, where it is not `wanted`: "a table".
    pub fn refusal(self, path: &Path, wanted: &str) -> Error {
        let (cause, remedy) = match (self, self.described()) {
            (Self::Unread(name, remedy), _) => (format!("the file is {name}, which isoseis does not read"), remedy),
            (_, Some((name, remedy))) => (format!("the file is {name}, not {wanted}"), remedy),
            (_, None) => (format!("the file is not {wanted}"), "docs/formats.md lists what is read"),
        };
        Error::input(cause).at(Place::file(path)).remedy(remedy)
    }
}

impl Bulletin {
    pub fn name(self) -> &'static str {
        match self {
            Self::QuakeMl => "QuakeML",
            Self::SeisComp => "SeisComP XML",
            Self::BmkgFeed => "BMKG's feed",
            Self::BmkgPage => "BMKG's result page",
            Self::IscCsv => "the ISC's CSV",
            Self::Isf => "an ISF bulletin",
            Self::Ndk => "GCMT's ndk",
            Self::Zmap => "a ZMAP catalogue",
        }
    }
}
