//! Named polygons: districts, or the zones of a seismicity study.

mod index;
pub mod join;
mod levels;
mod names;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use geo::Orient;
use geo::orient::Direction;
use levels::{Levels, Unit};

use super::fields::{Column, Fields};
use super::vector::VectorLayer;
use crate::loops::par_map;
use crate::messages::{Error, Place, Result, Text, Warnings, counted, some_of, text};

#[derive(Clone, Debug)]
pub struct Zone {
    pub name: String,
    /// Longitude as x.
    pub shape: geo::MultiPolygon,
    /// Of its features, where they all agree. Every zone of a layer has the same fields.
    pub attributes: Vec<(Arc<Attribute>, String)>,
    unit: Unit,
}

#[derive(Debug)]
pub struct Attribute {
    pub name: String,
    pub is_numeric: bool,
}

impl Zone {
    pub fn new(name: String, shape: geo::MultiPolygon) -> Self {
        Self { name, shape, attributes: Vec::new(), unit: Unit::default() }
    }
}

#[derive(Clone, Debug, Default)]
pub struct ZoneOptions {
    /// The attributes that name a zone, and that hold its code.
    pub name: Option<String>,
    pub code: Option<String>,
    pub merge: Merge,
}

/// Whether features with one name are one zone.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Merge {
    /// Where the user names an attribute of larger units than the features are.
    #[default]
    IfLarger,
    Never,
    Always,
    /// Those with one value of this attribute.
    By(String),
}

/// The layer's features that have polygons, with the count of the others reported.
pub fn only_polygons(mut layer: VectorLayer, warnings: &mut Warnings) -> Result<VectorLayer> {
    let before = layer.features.len();
    layer.features.retain(|feature| !feature.polygons().0.is_empty());
    let (skipped, file) = (before - layer.features.len(), super::file_name(&layer.path));
    if layer.features.is_empty() {
        let error = Error::input("the layer has no polygons").at(Place::file(&layer.path));
        return Err(
            error.remedy("give a layer of areas, whose outlines end where they start; `layer` chooses among a file's")
        );
    }
    if skipped > 0 {
        warnings.warn(text!(
            "{file}: features that are not polygons are skipped: {skipped}",
            "{file}: fitur yang bukan poligon dilewati: {skipped}",
        ));
    }
    Ok(layer)
}

/// Of a layer from [`only_polygons`], in the order of their first features.
pub fn zones(layer: &VectorLayer, options: &ZoneOptions, warnings: &mut Warnings) -> Result<Vec<Zone>> {
    let named = |name: &Option<String>| name.as_deref().map(|name| layer.named(name)).transpose();
    let by = if let Merge::By(name) = &options.merge { Some(layer.cast(layer.named(name)?, "merge")) } else { None };
    let levels = Levels::of(layer);
    let chosen = named(&options.name)?.or(by.map(|by| levels.name_for(by)));
    let field = chosen.or_else(|| levels.usual_name(warnings)).map(|field| layer.cast(field, "name"));
    let codes = match named(&options.code)? {
        Some(code) => vec![layer.cast(code, "code")],
        None => by.or(field).map(|field| levels.codes_for(field)).unwrap_or_default(),
    };
    let is_larger = |field: Column| levels.has_finer(field) || 2 * levels.distinct(field) <= layer.len();
    let key = match options.merge {
        Merge::IfLarger => chosen.filter(|field| is_larger(*field)),
        Merge::Never => None,
        Merge::Always | Merge::By(_) => by.or(field),
    };
    // Two regencies may each have a district of one name.
    let keys: Vec<Column> = key.iter().flat_map(|key| [*key].into_iter().chain(levels.tells_apart(*key))).collect();
    let (groups, level) = (groups(layer, &keys), by.or(field).map_or(0, |field| levels.level_of(field)));
    if let Some((by, field)) = by.zip(field) {
        refuse_finer_name(layer, &groups, by, field)?;
    }
    let kept = kept_attributes(layer, &groups);
    let zone = |rows: &Vec<usize>| {
        let shapes: Vec<geo::MultiPolygon> = rows.iter().map(|row| layer.features[*row].polygons()).collect();
        let shape = match &shapes[..] {
            [only] => only.clone(),
            _ => geo::unary_union(&shapes.iter().map(|shape| shape.orient(Direction::Default)).collect::<Vec<_>>()),
        };
        let name = field.map(|field| layer.cell(rows[0], field)).filter(|name| !name.is_empty());
        let name = name.map_or_else(|| layer.features[rows[0]].number.to_string(), String::from);
        let value = |field| rows.iter().map(|row| layer.cell(*row, field)).find(|cell| !cell.is_empty());
        let attributes =
            kept.iter().map(|(field, own)| (own.clone(), value(*field).unwrap_or_default().into())).collect();
        Zone { name, shape, attributes, unit: levels.unit(rows, level, &codes) }
    };
    let (zones, file) = (par_map(&groups, zone), super::file_name(&layer.path));
    if let Some(key) = key.filter(|_| zones.len() < layer.len()) {
        let (key, features, count, how_many) =
            (&layer.fields[key], layer.len(), zones.len(), counted(zones.len() as u64, "zone"));
        warnings.remark(text!(
            "{file}: {features} features are merged by `{key}` into {how_many}; `merge = false` keeps them apart",
            "{file}: {features} fitur digabung menurut `{key}` menjadi {count} zona; `merge = false` memisahkannya",
        ));
    }
    let unnamed = groups.iter().filter(|rows| field.is_none_or(|field| layer.cell(rows[0], field).is_empty())).count();
    warn_of_names(layer, &zones, unnamed, field.is_some(), warnings);
    Ok(zones)
}

/// Those that hold for the whole of each zone. A village's name or area is not its district's.
fn kept_attributes(layer: &VectorLayer, groups: &[Vec<usize>]) -> Vec<(Column, Arc<Attribute>)> {
    let agree = |field: Column, rows: &[usize]| {
        let mut cells = rows.iter().map(|row| layer.cell(*row, field)).filter(|cell| !cell.is_empty());
        cells.next().is_none_or(|first| cells.all(|cell| cell.eq_ignore_ascii_case(first)))
    };
    let kept = layer.fields.iter().enumerate().filter(|(field, _)| groups.iter().all(|rows| agree(*field, rows)));
    kept.map(|(field, name)| {
        (field, Arc::new(Attribute { name: name.clone(), is_numeric: layer.numeric.contains(name) }))
    })
    .collect()
}

/// A district must not go by the name of one of its villages.
fn refuse_finer_name(layer: &VectorLayer, groups: &[Vec<usize>], by: Column, name: Column) -> Result<()> {
    let names = |rows: &[usize]| {
        rows.iter().filter_map(|row| Some(names::Name::of(layer.text(*row, name)?).whole)).collect::<HashSet<_>>().len()
    };
    let merged: Vec<_> = groups.iter().filter(|rows| rows.len() > 1).collect();
    if 2 * merged.iter().filter(|rows| names(rows) > 1).count() <= merged.len() {
        return Ok(());
    }
    let (by, name) = (&layer.fields[by], &layer.fields[name]);
    Err(Error::input(format!("the features that are merged by `{by}` differ in `{name}`, which is to name them"))
        .at(Place::file(&layer.path))
        .remedy("leave `name` out, or give the attribute that names the merged units"))
}

/// Rows with the same values of `keys`. A row that lacks the first stands alone.
fn groups(layer: &VectorLayer, keys: &[Column]) -> Vec<Vec<usize>> {
    let (mut groups, mut known) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for row in 0..layer.len() {
        let spelt =
            |key: &Column| layer.cell(row, *key).split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
        let values =
            keys.first().and_then(|first| layer.text(row, *first)).map(|_| keys.iter().map(spelt).collect::<Vec<_>>());
        let at = values.map_or(groups.len(), |values| *known.entry(values).or_insert(groups.len()));
        groups.resize(groups.len().max(at + 1), Vec::new());
        groups[at].push(row);
    }
    groups
}

fn warn_of_names(layer: &VectorLayer, zones: &[Zone], unnamed: usize, has_field: bool, warnings: &mut Warnings) {
    let file = super::file_name(&layer.path);
    if unnamed > 0 {
        let choice = text!("; `name` (for a command, --name-field) chooses among ", "; `name` memilih di antara ");
        let Text { en, id } = match has_field || layer.fields.is_empty() {
            true => Text::default(),
            false => Text::join([&choice, &some_of(&layer.fields)], ""),
        };
        warnings.warn(text!(
            "{file}: zones without a name go by their number in the file: {unnamed}{en}",
            "{file}: zona tanpa nama memakai nomor urutnya dalam berkas: {unnamed}{id}",
        ));
    }
    let mut seen = HashSet::new();
    let repeats: Vec<&Zone> = zones.iter().filter(|zone| !seen.insert(zone.name.as_str())).collect();
    if let Some(first) = repeats.first() {
        let (count, name) = (repeats.len(), first.name.replace(char::is_control, " "));
        warnings.warn(text!(
            "{file}: zones that repeat a name, such as `{name}`, are kept apart, each with its own figures: {count}",
            "{file}: zona yang namanya berulang, seperti `{name}`, tetap dipisah, masing-masing dengan angkanya sendiri: {count}",
        ));
    }
}
