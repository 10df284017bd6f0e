//! What a file is, by its content. Its ending counts only where the content cannot tell.

mod names;
mod text;

use std::path::Path;

use super::decode::{ascii, is_binary, start_of};
use super::{archive, ending};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Any text that is none of the others, and so is taken for a table.
    Text,
    /// Lines of bare numbers, with no header.
    Numbers,
    /// HTML.
    Page,
    Workbook,
    Toml,
    Json,
    /// KML, KMZ or GPX, whose third coordinate is a height.
    Placemarks,
    /// Any other vector layer.
    Layer,
    SurferOutline,
    Raster,
    SurferTextGrid,
    Zip,
    Folder,
    /// GDAL may know it.
    Binary,
    Catalogue(Bulletin),
    FiniteFault,
    StationJson,
    StationXml,
    ShakeMapGrid,
    Nrml,
    /// What it is, and what to do instead.
    Unread(&'static str, &'static str),
}

/// The agencies' formats for earthquakes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bulletin {
    QuakeMl,
    SeisComp,
    BmkgFeed,
    BmkgPage,
    IscCsv,
    Isf,
    Ndk,
    Zmap,
}

const UNPACK: &str = "unpack it, or pack it again as a zip";
const FROM_GIS: &str = "give the data file that it shows, or export the layer as a GeoPackage";
const AS_TABLE: &str = "copy its table into a spreadsheet, and give that";
const AS_PEAKS: &str = "give a table of the stations' peak values";
const AS_QUAKEML: &str = "export the events as QuakeML or CSV";

/// Formats by their first bytes.
const MAGIC: [(&[u8], Format); 18] = [
    (b"\xd0\xcf\x11\xe0", Format::Workbook),
    (b"II*\0", Format::Raster),
    (b"MM\0*", Format::Raster),
    (b"II+\0", Format::Raster),
    (b"EHFA_HEADER", Format::Raster),
    (b"DSBB", Format::Raster),
    (b"DSRB", Format::Raster),
    (b"\0\0\x27\x0a", Format::Layer),
    (b"fgb\x03", Format::Layer),
    (b"%PDF", Format::Unread("a PDF", AS_TABLE)),
    (b"Rar!", Format::Unread("a RAR archive", UNPACK)),
    (b"7z\xbc\xaf", Format::Unread("a 7-Zip archive", UNPACK)),
    (b"\x1f\x8b", Format::Unread("a gzip archive", UNPACK)),
    (b"PAR1", Format::Unread("a Parquet file", "save it as CSV or as a GeoPackage")),
    (b"MATLAB 5", Format::Unread("a MATLAB file", "save it as text; SRCMOD has each model as .fsp too")),
    (b"AC10", Format::Unread("an AutoCAD drawing (DWG)", "save it as DXF")),
    (b"\x89PNG", Format::Unread("a PNG picture", "give the data that it was drawn from")),
    (b"\xff\xd8\xff", Format::Unread("a JPEG picture", "give the data that it was drawn from")),
];

const LAYER_ENDINGS: [&str; 6] = ["shp", "geojsonl", "gml", "fgb", "mif", "dxf"];

impl Format {
    /// A pipe can be read only once, and so is text until its bytes are at hand.
    pub fn of(path: &Path) -> Self {
        if path.is_dir() { Self::Folder } else { Self::of_start(&start_of(path), path) }
    }

    pub fn of_start(bytes: &[u8], path: &Path) -> Self {
        let ending = ending(path);
        if bytes.starts_with(b"PK\x03\x04") {
            return Self::of_zip(path, &ending);
        }
        if let Some((_, format)) = MAGIC.iter().find(|(magic, _)| bytes.starts_with(magic)) {
            return *format;
        }
        let by_content = if is_binary(bytes) { Self::Binary } else { Self::of_text(&ascii(bytes)) };
        match (by_content, ending.as_str()) {
            (Self::Text | Self::Numbers | Self::Binary, ending) => match ending {
                "json" | "geojson" => Self::Json,
                "kml" | "kmz" | "gpx" => Self::Placemarks,
                "bln" => Self::SurferOutline,
                "zip" => Self::Zip,
                "toml" => Self::Toml,
                "gpkg" | "sqlite" => Self::Binary,
                "tif" | "tiff" | "vrt" | "img" | "grd" | "nc" | "bil" | "hgt" => Self::Raster,
                "mseed" | "miniseed" | "sac" => Self::Unread("a seismogram", AS_PEAKS),
                // MapInfo shares its ending with tab-separated text.
                "tab" if path.with_extension("map").exists() => Self::Layer,
                _ if LAYER_ENDINGS.contains(&ending) => Self::Layer,
                _ => by_content,
            },
            (Self::Workbook, "doc") => Self::Unread("a Word document", AS_TABLE),
            _ => by_content,
        }
    }

    fn of_zip(path: &Path, ending: &str) -> Self {
        let names = if path.is_file() { archive::names(path) } else { Vec::new() };
        let has = |test: &dyn Fn(&str) -> bool| names.iter().any(|name| test(name));
        match ending {
            "kmz" => Self::Placemarks,
            _ if has(&|name| name == "word/document.xml") => Self::Unread("a Word document", AS_TABLE),
            "qgz" => Self::Unread("a QGIS project", FROM_GIS),
            _ if has(&|name| name.starts_with("xl/") || name == "content.xml") => Self::Workbook,
            // One that is cut off has no list of its files.
            _ if names.is_empty() && ending != "zip" => Self::Workbook,
            _ => Self::Zip,
        }
    }

    /// Whether [`super::table::Table`] reads it by itself, without GDAL.
    pub fn is_table(self) -> bool {
        matches!(self, Self::Text | Self::Numbers | Self::Page | Self::Workbook | Self::Toml)
    }

    pub fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::StationJson)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn of(content: &str, name: &str) -> Format {
        Format::of_start(content.as_bytes(), Path::new(name))
    }

    #[test]
    fn content_wins_over_the_ending() {
        let stations = "<?xml version=\"1.0\"?>\n<!DOCTYPE stationlist [\n<!ELEMENT a (b+)>\n]>\n<stationlist>";
        for (content, name, format) in [
            ("{\"Infogempa\": {}}", "a.geojson", Format::Catalogue(Bulletin::BmkgFeed)),
            ("{ \"type\": \"FeatureCollection\"", "a.txt", Format::Json),
            ("<!-- <kml> -->\n<q:quakeml xmlns:q=\"\">", "a.kml", Format::Catalogue(Bulletin::QuakeMl)),
            (stations, "a.dat", Format::StationXml),
            ("<!DOCTYPE html><p>Not found", "a.shp", Format::Page),
            ("<<<<<<< HEAD\nlon,lat\n1,2\n", "a.csv", Format::Text),
            ("name,note\na,centroid: east\n", "a.csv", Format::Text),
            ("110 -7 2021.2 3 4 6 120 5 6 7\n", "a.csv", Format::Catalogue(Bulletin::Zmap)),
            ("# lon lat depth\n110 -7 2\n>\n", "a", Format::Numbers),
            ("Date,Time,Lat,Lon,Dep,M,MT,Region\n2021/03/04,05:06:07,-7.9,110.4,10,6,-,Java\n", "a", Format::Text),
            ("lon,lat,mech,strk,dc%\n", "a", Format::Text),
            ("ncols 3\n", "a.txt", Format::Raster),
        ] {
            assert_eq!(of(content, name), format, "{content}");
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn a_table_with_a_header_stays_a_table(rows in prop::collection::vec("[-0-9a-z.<{ ]{0,9},[0-9]{1,3}", 0..5)) {
            prop_assert_eq!(of(&format!("lon,lat\n{}", rows.join("\n")), "a.csv"), Format::Text);
        }

        #[test]
        fn any_start_can_be_refused_in_words(start in "[-<>!?\\[\\]{\"a-c0-9 \n]{0,30}") {
            prop_assert_eq!(of(&start, "a").refusal(Path::new("a"), "a table").exit_status(), 2);
        }
    }
}
