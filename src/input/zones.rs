//! Named polygons: districts, or the zones of a seismicity study.

use std::collections::HashSet;
use std::path::Path;

use super::fields::{Column, Fields};
use super::vector::{LayerOptions, VectorLayer};
use crate::messages::{Error, Place, Result, Text, Warnings, some_of, text};

#[derive(Clone, Debug)]
pub struct Zone {
    pub name: String,
    /// Longitude as x.
    pub shape: geo::MultiPolygon,
}

/// Attributes that usually hold a name: of anything, and then from villages up to provinces, as BIG, BPS, HDX and GADM call them.
const NAME_FIELDS: [&[&str]; 5] = [
    &["name", "nama", "namobj", "shapename"],
    &["desa", "kelurahan", "village", "wadmkd", "nmdesa", "adm4_en", "name_4"],
    &["district", "kecamatan", "wadmkc", "nmkec", "adm3_en", "name_3"],
    &["regency", "kabupaten", "kabkota", "wadmkk", "nmkab", "adm2_en", "name_2"],
    &["province", "provinsi", "wadmpr", "nmprov", "adm1_en", "name_1"],
];

/// The layer's features that have polygons, with the count of the others reported.
pub fn read_polygons(path: &Path, options: &LayerOptions, warnings: &mut Warnings) -> Result<VectorLayer> {
    let mut layer = VectorLayer::read(path, options, warnings)?;
    let before = layer.features.len();
    layer.features.retain(|feature| !feature.polygons().0.is_empty());
    let (skipped, file) = (before - layer.features.len(), super::file_name(path));
    if layer.features.is_empty() {
        return Err(Error::input("the layer has no polygons").at(Place::file(path)).remedy("give a layer of areas"));
    }
    if skipped > 0 {
        warnings.warn(text!(
            "{file}: features that are not polygons are skipped: {skipped}",
            "{file}: fitur yang bukan poligon dilewati: {skipped}",
        ));
    }
    Ok(layer)
}

/// One zone for each feature of a layer from [`read_polygons`], named by the attribute `name` or a usual one.
pub fn zones(layer: &VectorLayer, name: Option<&str>, warnings: &mut Warnings) -> Result<Vec<Zone>> {
    let field = match name {
        Some(name) => Some(layer.named(name)?),
        None => usual_name(layer, warnings),
    };
    let field = field.map(|field| layer.cast(field, "name"));
    let mut unnamed = 0;
    let zones = layer.features.iter().map(|feature| {
        let name = field.map(|field| feature.values[field].trim()).filter(|name| !name.is_empty());
        unnamed += usize::from(name.is_none());
        Zone { name: name.map_or_else(|| feature.number.to_string(), String::from), shape: feature.polygons() }
    });
    let (zones, file) = (zones.collect::<Vec<_>>(), super::file_name(&layer.path));
    if unnamed > 0 {
        let fields = some_of(&layer.fields);
        let Text { en, id } = match field.is_none() && !layer.fields.is_empty() {
            true => Text::join(
                [
                    &text!("; `name` (for a command, --name-field) chooses among ", "; `name` memilih di antara "),
                    &fields,
                ],
                "",
            ),
            false => Text::default(),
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
    Ok(zones)
}

/// The finest unit's. A layer that was dissolved into larger units may keep the name of one small one in each.
fn usual_name(layer: &VectorLayer, warnings: &mut Warnings) -> Option<Column> {
    let values = |field: Column| (0..layer.len()).map(move |row| layer.text(row, field));
    let filled = |name: &&str| layer.field(name).filter(|field| values(*field).any(|value| value.is_some()));
    let found: Vec<Column> = NAME_FIELDS.iter().filter_map(|level| level.iter().find_map(filled)).collect();
    let (&chosen, coarser) = found.split_first()?;
    let distinct = |field: Column| values(field).flatten().collect::<HashSet<_>>().len();
    let tells_apart = |field: &&Column| distinct(**field) > 1 && 10 * distinct(**field) >= 9 * layer.len();
    if let Some(&other) = coarser.iter().rfind(tells_apart).filter(|other| !values(**other).eq(values(chosen))) {
        let (file, [own, other]) = (super::file_name(&layer.path), [chosen, other].map(|field| &layer.fields[field]));
        warnings.warn(text!(
            "{file}: the zones are named by `{own}`, but `{other}` also tells them apart, and is right if they are such larger units; choose with `name`",
            "{file}: zona dinamai menurut `{own}`, tetapi `{other}` juga membedakannya, dan lebih tepat bila zona adalah wilayah sebesar itu; pilih dengan `name`",
        ));
    }
    Some(chosen)
}
