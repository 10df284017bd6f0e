//! The attributes of administrative units, as BIG, BPS, HDX and GADM call them.

use std::collections::HashSet;

use super::names::{System, is_citys_code, is_citys_word, kind_column};
use crate::input::fields::{Column, Fields};
use crate::input::vector::VectorLayer;
use crate::messages::{Warnings, text};

/// Those of a name, and those of a code: of anything, and then from villages up to provinces.
#[rustfmt::skip]
pub const LEVELS: [[&[&str]; 2]; 5] = [
    [&["name", "nama", "namobj", "shapename"], &["code", "kode", "kode_wilayah", "pcode"]],
    [
        &["desa", "kelurahan", "village", "wadmkd", "nmdesa", "nama_desa", "desa_kelur", "adm4_en", "name_4"],
        &["kdepum", "kdebps", "iddesa", "id_desa", "kode_desa", "adm4_pcode", "cc_4", "id_4"],
    ],
    [
        &["district", "kecamatan", "wadmkc", "nmkec", "nama_kec", "adm3_en", "name_3"],
        &["kdcpum", "kdcbps", "idkec", "id_kec", "kode_kec", "adm3_pcode", "cc_3", "id_3"],
    ],
    [
        &["regency", "kabupaten", "kabkota", "kab_kota", "kabkot", "kabupaten_kota", "wadmkk", "nmkab", "nama_kab", "adm2_en", "name_2"],
        &["kdpkab", "kdbbps", "idkab", "id_kab", "kode_kab", "kode_kk", "adm2_pcode", "cc_2", "id_2"],
    ],
    [
        &["province", "provinsi", "propinsi", "wadmpr", "nmprov", "nama_prov", "adm1_en", "name_1"],
        &["kdppum", "kdpbps", "idprov", "kdprov", "kode_prov", "adm1_pcode", "cc_1", "id_1"],
    ],
];
/// BPS's codes that count only within the next larger unit.
const OWN_PARTS: [&[&str]; 5] = [&[], &["kddesa", "desano"], &["kdkec", "kecno"], &["kdkab", "kabkotno"], &["provno"]];
/// So many features are never all in different larger units by chance.
const ENOUGH_TO_TELL: usize = 5;

const REGENCIES: usize = 3;

/// What tells a zone from others of its name.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    /// Its place among [`LEVELS`].
    pub level: usize,
    pub codes: Vec<(Option<System>, String)>,
    /// The names of the larger units that it lies in.
    pub within: [Option<String>; 5],
    pub is_city: Option<bool>,
}

pub struct Levels<'a> {
    layer: &'a VectorLayer,
    /// For each of [`LEVELS`], the layer's fields that have a value.
    found: [[Vec<Column>; 2]; 5],
    kind: Option<Column>,
}

impl<'a> Levels<'a> {
    pub fn of(layer: &'a VectorLayer) -> Self {
        let filled = |name: &&str| {
            layer.field(name).filter(|field| (0..layer.len()).any(|row| layer.text(row, *field).is_some()))
        };
        Self {
            layer,
            kind: kind_column(layer),
            found: LEVELS.map(|level| level.map(|names| names.iter().filter_map(filled).collect())),
        }
    }

    fn level(&self, field: Column) -> Option<usize> {
        self.found.iter().position(|level| level.iter().any(|fields| fields.contains(&field)))
    }

    fn values(&self, field: Column) -> impl Iterator<Item = Option<&str>> {
        (0..self.layer.len()).map(move |row| self.layer.text(row, field))
    }

    pub fn distinct(&self, field: Column) -> usize {
        self.values(field).flatten().collect::<HashSet<_>>().len()
    }

    /// The name that goes with a code.
    pub fn name_for(&self, field: Column) -> Column {
        let level = self.level(field).map(|level| &self.found[level]).filter(|[_, codes]| codes.contains(&field));
        level.and_then(|[names, _]| names.first().copied()).unwrap_or(field)
    }

    /// As [`Self::level`], where BIG's `NAMOBJ` repeats the name of one of the levels.
    pub fn level_of(&self, field: Column) -> usize {
        let is_twin = |level: &usize| self.found[*level][0].iter().any(|own| self.values(*own).eq(self.values(field)));
        (1..LEVELS.len()).find(is_twin).or(self.level(field)).unwrap_or(0)
    }

    /// Of the zone that these features make.
    pub fn unit(&self, rows: &[usize], level: usize, codes: &[Column]) -> Unit {
        let text = |field: Column| rows.iter().find_map(|row| self.layer.text(*row, field));
        let code = |field: &Column| Some((System::of(&self.layer.fields[*field]), text(*field)?.to_string()));
        let within =
            |larger: usize| self.found[larger][0].iter().find_map(|field| text(*field)).filter(|_| larger > level);
        let parts = OWN_PARTS[REGENCIES].iter().filter_map(|name| self.layer.field(name));
        let by_code = codes
            .iter()
            .copied()
            .chain(parts)
            .filter(|_| level == REGENCIES)
            .find_map(|field| is_citys_code(text(field)?));
        let by_word = self.kind.filter(|_| [0, REGENCIES].contains(&level)).and_then(text).and_then(is_citys_word);
        Unit {
            level,
            codes: codes.iter().filter_map(code).collect(),
            within: std::array::from_fn(|larger| within(larger).map(String::from)),
            is_city: by_word.or(by_code),
        }
    }

    pub fn codes_for(&self, field: Column) -> Vec<Column> {
        let level = Some(self.level_of(field)).filter(|level| *level > 0).or(self.level(field));
        let unique = self.found[0][1].iter().filter(|_| !self.has_finer(field));
        level.iter().flat_map(|level| &self.found[*level][1]).chain(unique).copied().collect()
    }

    /// Whether the features have names or codes of smaller units than this field's.
    pub fn has_finer(&self, field: Column) -> bool {
        let finer = self.level(field).filter(|level| *level > 1).map(|level| &self.found[..level]).unwrap_or_default();
        finer.iter().flatten().flatten().any(|own| self.distinct(*own) > self.distinct(field))
    }

    /// What tells two units of one name apart: their own code, and the units that they lie in. BIG leaves some empty.
    pub fn tells_apart(&self, field: Column) -> Vec<Column> {
        let Some(level) = self.level(field).filter(|level| *level > 0 && self.found[*level][0].contains(&field)) else {
            return Vec::new();
        };
        let is_whole = |own: &Column| self.values(*own).all(|value| value.is_some());
        let parts = OWN_PARTS[level].iter().filter_map(|name| self.layer.field(name));
        let code = self.found[level][1].iter().copied().chain(parts).find(is_whole);
        let larger = self.found[level + 1..].iter().filter_map(|[names, _]| names.iter().copied().find(is_whole));
        code.into_iter().chain(larger).collect()
    }

    /// The finest unit's. But a layer that was dissolved into larger units may keep the name of one small one in each.
    pub fn usual_name(&self, warnings: &mut Warnings) -> Option<Column> {
        let names: Vec<Column> = self.found.iter().filter_map(|[names, _]| names.first().copied()).collect();
        let ((&finest, coarser), layer) = (names.split_first()?, self.layer);
        let tells_apart =
            |field: &&Column| self.distinct(**field) > 1 && 10 * self.distinct(**field) >= 9 * layer.len();
        let Some(&other) =
            coarser.iter().rfind(tells_apart).filter(|other| !self.values(**other).eq(self.values(finest)))
        else {
            return Some(finest);
        };
        let (file, [small, large]) =
            (crate::input::file_name(&layer.path), [finest, other].map(|field| &layer.fields[field]));
        if layer.len() >= ENOUGH_TO_TELL
            && self.level(finest).is_some_and(|level| level > 0 || !self.found[1][0].is_empty())
        {
            warnings.warn(text!(
                "{file}: the zones are named by `{large}`, since each lies in another such unit, and not by `{small}`; confirm it with `name`",
                "{file}: zona dinamai menurut `{large}`, karena masing-masing berada di wilayah yang berbeda, bukan menurut `{small}`; pastikan dengan `name`",
            ));
            return Some(other);
        }
        warnings.warn(text!(
            "{file}: the zones are named by `{small}`, but `{large}` also tells them apart, and is right if they are such larger units; choose with `name`",
            "{file}: zona dinamai menurut `{small}`, tetapi `{large}` juga membedakannya, dan lebih tepat bila zona adalah wilayah sebesar itu; pilih dengan `name`",
        ));
        Some(finest)
    }
}
