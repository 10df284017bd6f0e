//! The layers' styles. Each is the same text in a layer's `.qml` and in the project.

use serde_json::{Value, json};

use crate::job::output::Shelf;
use crate::messages::numbers::words;
use crate::messages::{Language, Result, text};
use crate::output::products::atlas::Atlas;
use crate::output::products::classes::Class;
use crate::output::products::map::Map;
use crate::output::products::palette::{FAULT, LAND};
use crate::output::products::vectors::File;
use crate::output::save;
use crate::results::{Overlay, Role};

/// QGIS runs what stands between `[%` and `%]` in a layout's labels and legend. A word joiner, unseen, stops that.
pub fn inert(words: &str) -> String {
    words.replace("[%", "[\u{2060}%")
}

/// As a text in an expression.
pub fn quoted(words: &str) -> String {
    format!("'{}'", words.replace('\\', "\\\\").replace('\'', "''"))
}

/// As an attribute in an expression, by its name in the file.
pub fn attribute(file: &File, wanted: &str) -> Option<String> {
    file.fields.iter().find(|(full, _)| full == wanted).map(|(_, own)| format!("\"{}\"", own.replace('"', "\"\"")))
}

/// An expression for where a class is labelled: on land, if that place is in sight.
fn on_land(File { label_places, .. }: &File) -> Option<String> {
    let circle = |(class, ((x, y), radius)): &(usize, ((f64, f64), f64))| {
        format!("WHEN \"class_no\" = {} THEN buffer(make_point({x:.5}, {y:.5}), {radius:.5})", class + 1)
    };
    let circles = label_places.iter().map(circle).collect::<Vec<_>>().join(" ");
    let choice = "if(intersects(@land, @map_extent), @land, $geometry)";
    (!circles.is_empty()).then(|| format!("with_variable('land', CASE {circles} ELSE $geometry END, {choice})"))
}

fn by_class(map: &Map, kind: &str, language: Language) -> Value {
    let class = |(index, class): (usize, &Class)| {
        let label = match (&class.name, &class.feel) {
            (Some(name), Some(feel)) => format!("{}  {}", name.get(language), feel.get(language)),
            (Some(name), None) if map.layer.scheme.is_some() => {
                format!("{} ({})", name.get(language), map.classes.bounds(index, language))
            }
            (Some(_), None) => map.classes.label(index, language),
            (None, _) => format!("{} {}", map.classes.bounds(index, language), map.layer.unit).trim_end().into(),
        };
        // QGIS's classes include their upper bound, so each ends at the last number below the next.
        let (from, below) = map.classes.limits(index);
        let top = if index < map.classes.cuts.len() { f64::from(below.next_down()).to_string() } else { "inf".into() };
        let value = if map.layer.is_integer() { class.from.to_string() } else { top };
        let range = [from, below].map(|own| format!("{:e}", f64::from(own.next_down().max(f32::MIN))));
        json!({ "label": inert(&label), "colour": class.colour.to_string(), "value": value, "range": range })
    };
    let all = &map.classes.all;
    let (min, max) = (all.first().map_or(0.0, |class| class.from), all.last().map_or(1.0, |class| class.to));
    json!({ "kind": kind, "classes": all.iter().enumerate().map(class).collect::<Vec<_>>(), "min": min, "max": max })
}

pub fn of_raster(map: &Map, language: Language) -> Value {
    by_class(map, if map.layer.is_integer() { "paletted" } else { "raster" }, language)
}

/// Features in a map's colours, by the attribute of this name. `shape` is a marker's, or `fill`.
pub fn graduated(map: &Map, file: &File, name: &str, shape: &str, language: Language) -> Option<Value> {
    let mut style = by_class(map, "graduated", language);
    (style["by"], style["shape"]) = (format!("to_real({})", attribute(file, name)?).into(), shape.into());
    Some(style)
}

/// What a vector file is.
pub enum Origin<'a> {
    /// Of the map with this number.
    Contours(usize),
    Classes(usize),
    Input(&'a Overlay),
    Zones,
    Land,
    Towns,
    Inset,
}

impl<'a> Origin<'a> {
    pub fn of(atlas: &Atlas<'a>, file: &File) -> Self {
        let of_map = |(index, map): (usize, &Map)| match file.stem.strip_prefix(&map.layer.name)? {
            "_contours" => Some(Self::Contours(index)),
            "_classes" => Some(Self::Classes(index)),
            _ => None,
        };
        let is = |name: &str| atlas.stem(name) == file.stem;
        let input = || atlas.publication.results.overlays.iter().find(|overlay| is(&overlay.name)).map(Self::Input);
        let own = [("zones", Self::Zones), ("land", Self::Land), ("base_towns", Self::Towns)];
        let other = own.into_iter().find(|(name, _)| is(name)).map_or(Self::Inset, |(_, origin)| origin);
        atlas.maps.iter().enumerate().find_map(of_map).or_else(input).unwrap_or(other)
    }
}

/// A vector file's title and style. Points that have values of `map` take its colours.
pub fn of_vector(atlas: &Atlas, file: &File, map: &Map) -> (String, Value) {
    let language = atlas.language;
    let plain = |kind: &str| json!({ "kind": kind, "land": LAND.to_string(), "fault": FAULT });
    let (title, style) = match Origin::of(atlas, file) {
        Origin::Contours(index) => {
            let own = &atlas.maps[index];
            let repeats_classes =
                own.names_its_classes() && own.levels.iter().all(|level| own.classes.cuts.contains(&(*level as f32)));
            let level =
                if language == Language::Indonesian { "replace(to_string(\"level\"), '.', ',')" } else { "\"level\"" };
            (text!("Contours", "Kontur"), json!({ "kind": "contours", "labels": (!repeats_classes).then_some(level) }))
        }
        Origin::Classes(index) => {
            let (own, mut style) = (&atlas.maps[index], by_class(&atlas.maps[index], "classes", language));
            if own.names_its_classes() {
                let listed = own.listed().0.into_iter().map(|class| {
                    format!("WHEN \"class_no\" = {} THEN {}", class + 1, quoted(&own.mark(class, language)))
                });
                style["labels"] = Some(listed.collect::<Vec<_>>().join(" "))
                    .filter(|all| !all.is_empty())
                    .map(|all| format!("CASE {all} END"))
                    .into();
                style["labelled"] = on_land(file).into();
            }
            (text!("Class polygons", "Poligon kelas"), style)
        }
        Origin::Zones => (text!("Zones", "Wilayah"), json!({ "kind": "zones", "labels": "\"name\"" })),
        Origin::Land => (text!("Land", "Daratan"), plain("land")),
        Origin::Towns => (text!("Towns", "Kota"), json!({ "kind": "towns", "labels": "\"name\"" })),
        Origin::Inset => (text!("Location inset", "Petunjuk lokasi"), plain("inset")),
        Origin::Input(overlay) => {
            let kind = match (overlay.role, file.dimensions) {
                (_, Some(2)) => "areas",
                (Role::Rupture, Some(1)) => "rupture",
                (_, Some(1)) => "faults",
                (Role::Epicentre, _) => "epicentre",
                (Role::Events, _) if attribute(file, "magnitude").is_some() => "events",
                (Role::Stations, _) if overlay.features.len() <= 300 => "stations",
                _ if overlay.features.len() <= 600 => "points",
                _ => "specks",
            };
            let shape = if kind == "stations" { "equilateral_triangle" } else { "circle" };
            let coloured = graduated(map, file, &map.layer.name, shape, language).filter(|_| atlas.has_values(overlay));
            (overlay.title.clone(), coloured.unwrap_or_else(|| plain(kind)))
        }
    };
    (words(&title, language), style)
}

/// A `.qml` beside each raster that is kept, and each of the vector files.
pub fn write(atlas: &Atlas, files: &[File]) -> Result<()> {
    let maps = atlas.maps.iter().filter(|map| atlas.publication.keeps_rasters() && map.by_zone.is_none());
    let of_rasters = maps.map(|map| (Shelf::Rasters, &map.layer.name, of_raster(map, atlas.language)));
    let of_vectors =
        files.iter().map(|file| (Shelf::Vectors, &file.stem, of_vector(atlas, file, &atlas.maps[atlas.lead]).1));
    of_rasters.chain(of_vectors).try_for_each(|(shelf, stem, style)| save_style(atlas, shelf, stem, &style))
}

pub fn save_style(atlas: &Atlas, shelf: Shelf, stem: &str, style: &Value) -> Result<()> {
    save(&atlas.path(shelf, &format!("{stem}.qml")), atlas.templates.fill("qml.xml", &json!({ "style": style }))?)
}
