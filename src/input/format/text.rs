//! The marks by which formats of text are known.

use super::{AS_PEAKS, AS_QUAKEML, Bulletin, FROM_GIS, Format};
use crate::input::number::numbers;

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

impl Format {
    pub(super) fn of_text(text: &str) -> Self {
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
}

/// People keep the page's header when they make a table of it. Its own rows have the hemispheres as words of their own.
fn has_bmkgs_rows(text: &str) -> bool {
    let mut rows = text.lines().map(str::trim).skip_while(|line| !line.contains("region"));
    rows.find(|line| line.starts_with(|first: char| first.is_ascii_digit())).is_none_or(|row| {
        let words: Vec<&str> = row.split(' ').filter(|word| !word.is_empty()).collect();
        matches!(words[..], [_, _, _, "n" | "s", _, "e" | "w", ..])
    })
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
