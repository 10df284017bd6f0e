//! What pictures, sheets and layouts say of a map besides its legend.

use isoseis_core::internal::geo::KM_PER_DEGREE;

use super::atlas::Atlas;
use super::basemap;
use super::map::Map;
use crate::grid::{Crs, Grid};
use crate::input::credit::Credit;
use crate::input::{ending, file_name};
use crate::messages::numbers::{figure, localised, rounded, words};
use crate::messages::{Language, Text, some_of, text};
use crate::results::Layer;

pub const PROGRAM: &str = concat!("isoseis ", env!("CARGO_PKG_VERSION"));

/// Without the marks that set names off in a message.
pub fn plain(text: &Text, language: Language) -> String {
    words(text, language).replace('`', "")
}

/// The line under a map's title.
pub fn headline(atlas: &Atlas, map: &Map) -> String {
    // No earthquake has a part in these.
    let is_timeless = map.layer.name == Layer::PEOPLE_BY_ZONE || atlas.publication.results.basis.is_of_site(&map.layer);
    let own = atlas.publication.results.headline.iter().filter(|_| !is_timeless);
    plain(&Text::join(own.chain(&map.layer.variant.chance), ", "), atlas.language)
}

/// Its models and its soil, a line for each.
pub fn method(atlas: &Atlas, map: &Map) -> Vec<String> {
    let lines = match atlas.publication.extras.population.as_ref().map(|population| &population.file) {
        Some(file) if map.layer.name == Layer::PEOPLE_BY_ZONE => vec![text!("People: `{file}`", "Penduduk: `{file}`")],
        _ => atlas.publication.results.basis.of(&map.layer),
    };
    lines.iter().map(|line| plain(line, atlas.language)).collect()
}

/// `250 m`, or `0.01° (≈ 1110 m)`.
pub fn cell(grid: &Grid) -> Text {
    let metres = grid.crs.metres_per_unit();
    let mut sides = [grid.cell_width, grid.cell_height].map(|side| figure(side * metres.unwrap_or(1.0), 4)).to_vec();
    sides.dedup();
    let north_south = || format!("° (≈ {} m)", rounded(rounded(grid.cell_height * KM_PER_DEGREE, 3) * 1e3, 3));
    let en = sides.join(" × ") + &metres.map_or_else(north_south, |_| " m".into());
    Text { id: localised(&en, Language::Indonesian), en }
}

/// `EPSG:32749, cells of 250 m`.
pub fn grid(grid: &Grid) -> Text {
    let (crs, Text { en, id }) = (grid.crs.label(), cell(grid));
    text!("{crs}, cells of {en}", "{crs}, sel {id}")
}

pub fn paler_at_sea() -> Text {
    text!("Colours are paler at sea", "Warna lebih pucat di laut")
}

/// A sheet's scale holds only on the paper that it was made for.
pub fn scale(denominator: &str, paper: &str, language: Language) -> String {
    text!("Scale 1 : {denominator} on {paper}", "Skala 1 : {denominator} pada {paper}").get(language).into()
}

/// The projection and the datum.
pub fn coordinates(crs: &Crs) -> [Text; 2] {
    let reference = crs.to_gdal().ok();
    let node = |name: &str| reference.as_ref().and_then(|own| own.get_attr_value(name, 0).ok().flatten());
    let spelt = |name: &str| node(name).unwrap_or_default().replace('_', " ");
    let (name, method, label) = (spelt("PROJCS"), spelt("PROJECTION"), crs.label());
    let Text { en, id } = match (name.split_once("UTM zone "), name.split_once(" / ")) {
        _ if crs.is_geographic() => text!("geographic (longitude and latitude)", "geografis (bujur dan lintang)"),
        (Some((_, zone)), _) => {
            text!("Universal Transverse Mercator, zone {zone}", "Universal Transverse Mercator, zona {zone}")
        }
        (_, Some((_, own))) => Text::same(format!("{own} ({method})")),
        _ => Text::same(method),
    };
    let datum = Some(spelt("DATUM")).filter(|own| own != "WGS 1984").unwrap_or("World Geodetic System 1984".into());
    let code = if label.contains(':') { format!(" ({label})") } else { String::new() };
    [text!("Projection: {en}", "Proyeksi: {id}"), Text::same(format!("Datum: {datum}{code}"))]
}

/// The job's own list, or else the credits of its input files, and the names of those that have none.
pub fn sources(atlas: &Atlas) -> Vec<String> {
    const MOST_CREDITS: usize = 10;
    let (publication, language) = (atlas.publication, atlas.language);
    let sheet = publication.spec.sheet.as_ref();
    let logo = sheet.and_then(|sheet| sheet.logo.as_ref()).map(|(path, _)| path);
    let is_data = |path: &&std::path::PathBuf| {
        Some(*path) != logo && !["shx", "dbf", "prj", "cpg", "tfw", "hdr", "wld"].contains(&&*ending(path))
    };
    let (mut lines, mut names) = (Vec::new(), Vec::new());
    for path in publication.inputs.iter().skip(1).map(|own| &own.path).filter(is_data) {
        let credits = Credit::beside(path);
        names.extend(credits.is_empty().then(|| file_name(path)));
        for line in credits.iter().map(Credit::line) {
            lines.extend((!lines.contains(&line) && lines.len() < MOST_CREDITS).then_some(line));
        }
    }
    lines.extend((!names.is_empty()).then(|| some_of(&names).get(language).replace('`', "")));
    let own = sheet.and_then(|sheet| sheet.sources.clone()).unwrap_or(lines);
    own.into_iter().chain([basemap::credit().get(language).into()]).collect()
}
