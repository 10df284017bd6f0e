//! What a file is, by its content. Its ending counts only where the content cannot tell.

use std::path::Path;

use super::decode::{ascii, is_binary, start_of};
use super::{archive, ending};
use crate::messages::{Error, Place};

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

/// XML by its root element, in lower case.
const ROOTS: [(&str, Format); 16] = [
    ("quakeml", Format::Catalogue(Bulletin::QuakeMl)),
    ("seiscomp", Format::Catalogue(Bulletin::SeisComp)),
    ("infogempa", Format::Catalogue(Bulletin::BmkgFeed)),
    ("shakemap-data", Format::StationXml),
    ("stationlist", Format::StationXml),
    ("shakemap_grid", Format::ShakeMapGrid),
    ("nrml", Format::Nrml),
    ("kml", Format::Placemarks),
    ("gpx", Format::Placemarks),
    ("vrtdataset", Format::Raster),
    ("fdsnstationxml", Format::Unread("FDSN StationXML, which describes instruments", AS_PEAKS)),
    ("alert", Format::Unread("a CAP alert", "give BMKG's feed of earthquakes, such as gempaterkini.json")),
    ("qgis", Format::Unread("a QGIS project or style", FROM_GIS)),
    ("qlr", Format::Unread("a QGIS layer definition", FROM_GIS)),
    ("workbook", Format::Unread("an Excel 2003 XML workbook", "save it as .xlsx")),
    ("earthquake", Format::Unread("ShakeMap's event.xml", "type its magnitude, lon, lat and depth under [scenario]")),
];

/// Text formats by the words of one of their lines, in lower case and parted by single spaces. They may be in a web page.
/// `^` is the start of the line.
const TELLING_LINES: [(&[&str], Format); 9] = [
    (&["eventid", "date time lat lon depth depfix author type mag"], Format::Catalogue(Bulletin::IscCsv)),
    (&["date time err rms latitude longitude"], Format::Catalogue(Bulletin::Isf)),
    (&["date time lat lon dep m mt region"], Format::Catalogue(Bulletin::BmkgPage)),
    (&["^centroid:"], Format::Catalogue(Bulletin::Ndk)),
    (&["^%", "mech", "strk"], Format::FiniteFault),
    (&["^half duration:"], Format::Unread("a CMTSOLUTION file", "fetch the events as ndk")),
    (&["^stat sp iphasw d hrmm"], Format::Unread("a Nordic (SEISAN) catalogue", AS_QUAKEML)),
    (&["^#total number of fault_segments"], Format::Unread("a finite-fault .param file", "fetch the model as .fsp")),
    (&["^version https://git-lfs"], Format::Unread("a Git LFS pointer", "download the file itself")),
];

const PAGE_ROOTS: [&str; 10] = ["html", "head", "body", "pre", "table", "meta", "div", "style", "title", "center"];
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

    fn of_text(text: &str) -> Self {
        let text = text.trim_start().to_lowercase();
        let has = |key: &str| text.contains(&format!("\"{key}\""));
        if text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '/', '}'])) {
            return match () {
                _ if has("infogempa") => Self::Catalogue(Bulletin::BmkgFeed),
                _ if has("channels") || (has("station_type") && has("network")) => Self::StationJson,
                _ => Self::Json,
            };
        }
        let root = root_element(&text);
        if let Some(root) = root.filter(|root| !PAGE_ROOTS.contains(root)) {
            return ROOTS.iter().find(|(name, _)| *name == root).map_or(Self::Layer, |(_, format)| *format);
        }
        let spaced = |line: &str| {
            line.split([' ', '\t', ',', ';', '"']).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
        };
        let lines: Vec<String> = text.lines().map(|line| format!("^{}", spaced(line))).collect();
        let tells = |(words, format): &&(&[&str], Self)| {
            lines.iter().any(|line| words.iter().all(|word| line.contains(word)))
                && (*format != Self::Catalogue(Bulletin::BmkgPage) || has_bmkgs_rows(&text))
        };
        match TELLING_LINES.iter().find(tells) {
            Some((_, format)) => *format,
            None if root.is_some() => Self::Page,
            None if text.starts_with("dsaa") => Self::SurferTextGrid,
            None if text.starts_with("ncols") || text.starts_with("nrows") => Self::Raster,
            None if lines.iter().any(|line| line.replace(' ', "").starts_with("^format=")) => Self::Toml,
            None => Self::of_numbers(&text),
        }
    }

    fn of_numbers(text: &str) -> Self {
        let lines = text.lines().map(str::trim);
        let data = lines.clone().filter(|line| !line.is_empty() && !line.starts_with(['#', '%', '>']));
        // A slip in a later line is for the reader to point at.
        let rows: Vec<Option<Vec<f64>>> = data.take(5).map(numbers).collect();
        let is_event = |row: &Vec<f64>| {
            let part = |at: usize, most: f64| row[at].is_nan() || (row[at].fract() == 0.0 && row[at] <= most);
            [9, 10, 13].contains(&row.len()) && (1000.0..2200.0).contains(&row[2]) && part(3, 12.0) && part(4, 31.0)
        };
        // A comment may be the header of the numbers below it.
        let is_bare = lines.clone().all(|line| !line.starts_with('#'));
        match rows.first() {
            None | Some(None) => Self::Text,
            Some(Some(first))
                if is_bare
                    && is_event(first)
                    && rows.iter().flatten().filter(|row| row.len() == first.len()).all(is_event) =>
            {
                Self::Catalogue(Bulletin::Zmap)
            }
            _ => Self::Numbers,
        }
    }

    /// Whether [`super::table::Table`] reads it by itself, without GDAL.
    pub fn is_table(self) -> bool {
        matches!(self, Self::Text | Self::Numbers | Self::Page | Self::Workbook | Self::Toml)
    }

    pub fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::StationJson)
    }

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

/// People keep the page's header when they make a table of it. Its own rows have the hemispheres as words of their own.
fn has_bmkgs_rows(text: &str) -> bool {
    let mut rows = text.lines().map(str::trim).skip_while(|line| !line.contains("region"));
    rows.find(|line| line.starts_with(|first: char| first.is_ascii_digit())).is_none_or(|row| {
        let words: Vec<&str> = row.split(' ').filter(|word| !word.is_empty()).collect();
        matches!(words[..], [_, _, _, "n" | "s", _, "e" | "w", ..])
    })
}

/// A line's numbers, if it has nothing else. Where commas part them, they cannot be decimal marks.
pub fn numbers(line: &str) -> Option<Vec<f64>> {
    let line = super::number::plain(line).replace('"', "");
    let words: Vec<&str> = line.split([' ', '\t', ';']).filter(|word| !word.is_empty()).collect();
    let has_decimal_commas = words.len() > 1 && !line.contains('.') && !words.iter().any(|word| word.ends_with(','));
    let line = if has_decimal_commas { line.replace(',', ".") } else { line };
    line.split([' ', '\t', ';', ',']).filter(|word| !word.is_empty()).map(|word| word.parse().ok()).collect()
}

/// Without its namespace. None if the text is not markup.
fn root_element(mut text: &str) -> Option<&str> {
    if text.starts_with("<!doctype html") {
        return Some("html");
    }
    loop {
        text = text.trim_start_matches(|letter: char| letter.is_whitespace() || "]>".contains(letter));
        let tag = text.strip_prefix('<')?;
        text = match tag.chars().next()? {
            '!' if tag.starts_with("!--") => tag.split_once("-->")?.1,
            '!' | '?' => &tag[tag.find(['>', '['])? + 1..],
            'a'..='z' | '_' => return tag.split([' ', '\t', '\n', '>', '/']).next()?.rsplit(':').next(),
            _ => return None,
        };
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
