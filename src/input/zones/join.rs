//! The zone that each row of a table names, by its code or by its name however that is spelt.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use super::Zone;
use super::index::Index;
use super::levels::LEVELS;
use super::names::{Name, System, code, is_citys_word, kind_column};
use crate::input::fields::units::words;
use crate::input::file_name;
use crate::input::table::{Column, Fields, Role, Table};
use crate::messages::{Error, Place, Result, Text, Warnings, nearest, some_of, text};

#[rustfmt::skip]
pub const NAME: Role = Role { key: "name", names: &[
    "name", "nama", "namobj", "zone", "desa", "district", "kecamatan", "regency", "kabupaten", "province", "provinsi",
] };
pub const CODE: Role = Role { key: "code", names: &[] };

/// The table's columns of names (0) or of codes (1) of one of [`LEVELS`].
fn of_level(table: &Table, level: usize, kind: usize) -> impl Iterator<Item = Column> {
    LEVELS[level][kind].iter().filter_map(|name| table.named(name).ok())
}

fn level_of(table: &Table, column: Column) -> usize {
    (1..LEVELS.len()).find(|level| of_level(table, *level, 0).any(|own| own == column)).unwrap_or(0)
}

/// The table's columns that may hold names and codes, each from the finest unit up.
fn candidates(table: &Table) -> Result<[Vec<Column>; 2]> {
    let usual = |kind: usize| (0..LEVELS.len()).flat_map(move |level| of_level(table, level, kind));
    let coded = table.headed(&|header| header.words.iter().any(|word| ["kode", "code", "pcode"].contains(&&word[..])));
    let (name, codes) = (table.look_for(&NAME)?.into_iter(), usual(1).chain(coded).collect());
    Ok(match (table.is_named(&NAME), table.is_named(&CODE)) {
        (false, false) => [name.chain(usual(0)).collect(), codes],
        (true, false) => [name.collect(), codes],
        (is_named, true) => [name.filter(|_| is_named).collect(), table.look_for(&CODE)?.into_iter().collect()],
    })
}

pub fn names_zones(table: &Table) -> Result<bool> {
    Ok(candidates(table)?.iter().any(|columns| !columns.is_empty()))
}

/// A table's rows, and the columns that say which zone each is in.
struct Join<'a> {
    table: &'a Table,
    index: Index<'a>,
    aliases: HashMap<String, &'a str>,
    name: Option<Column>,
    code: Option<Column>,
    /// `Kabupaten` or `Kota`.
    kind: Option<Column>,
    marks_cities: bool,
    /// The names of larger units, each with its level.
    within: Vec<(usize, Column)>,
}

impl<'a> Join<'a> {
    fn of(
        table: &'a Table,
        zones: &'a [Arc<Zone>],
        aliases: &'a BTreeMap<String, String>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let aliases = aliases.iter().map(|(from, to)| (words(from).concat(), to.as_str())).collect();
        let (index, kind) = (Index::of(zones), kind_column(table));
        let mut join =
            Self { table, index, aliases, name: None, code: None, kind, marks_cities: false, within: Vec::new() };
        let ([names, codes], level, file) = (candidates(table)?, zones[0].unit.level, file_name(table.path()));
        let hits = |is_hit: &dyn Fn(usize) -> bool| (0..table.len()).filter(|row| is_hit(*row)).count();
        // A district may have the name of another regency than its own.
        let worth = |column: &Column| {
            let hits = hits(&|row| !join.index.named(join.typed(row, *column), None, &|_| true).is_empty());
            (hits > 0 && level > 0 && level_of(table, *column) == level, hits)
        };
        let name = names.into_iter().rev().max_by_key(worth);
        let codes = codes.into_iter().rev().map(|column| (column, hits(&|row| !join.coded(row, column).is_empty())));
        let code = codes.max_by_key(|own| own.1).filter(|own| name.is_none() || table.is_named(&CODE) || own.1 > 0);
        join.name = name.map(|column| table.cast(column, NAME.key));
        join.code = code.map(|own| table.cast(own.0, CODE.key));
        let Some(name) = name else { return Ok(join) };
        join.marks_cities = hits(&|row| Name::of(table.cell(row, name)).is_city == Some(true)) > 0;
        join.kind = kind.map(|column| table.cast(column, "kind"));
        for larger in level + 1..LEVELS.len() {
            let known: BTreeSet<&String> = zones.iter().filter_map(|zone| zone.unit.within[larger].as_ref()).collect();
            let column = of_level(table, larger, 0).find(|column| *column != name && !known.is_empty());
            let Some(column) = column else { continue };
            let known: BTreeSet<String> = known.into_iter().flat_map(|own| Name::of(own).bare).collect();
            if hits(&|row| Name::of(join.typed(row, column)).bare.iter().any(|own| known.contains(own))) > 0 {
                join.within.push((larger, table.cast(column, "within")));
                continue;
            }
            let header = &table.headers()[column];
            warnings.warn(text!(
                "{file}: none of the zones lies in a unit of `{header}`, so the rows are joined without it; they may be of other places with the same names",
                "{file}: tidak ada zona yang berada di wilayah pada `{header}`, sehingga baris dihubungkan tanpanya; mungkin itu tempat lain yang bernama sama",
            ));
        }
        Ok(join)
    }

    fn typed(&self, row: usize, column: Column) -> &'a str {
        let cell = self.table.cell(row, column);
        self.aliases.get(&words(cell).concat()).copied().unwrap_or(cell)
    }

    fn coded(&self, row: usize, column: Column) -> Vec<usize> {
        self.index.coded(self.table.cell(row, column), System::of(&self.table.headers()[column]))
    }

    fn kind(&self, row: usize) -> Option<bool> {
        is_citys_word(self.table.cell(row, self.kind?))
    }

    /// Whether a zone is in the larger units that a row names; `strictly`, both or neither are called cities.
    fn lies_within(&self, row: usize, at: usize, strictly: bool) -> bool {
        self.within.iter().filter(|(_, column)| self.table.text(row, *column).is_some()).all(|(level, column)| {
            let Some(own) = self.index.zones[at].unit.within[*level].as_deref().map(Name::of) else { return true };
            let wanted = Name::of(self.typed(row, *column));
            let kinds = [own.is_city, wanted.is_city].map(|kind| kind.or(strictly.then_some(false)));
            own.is_like(&wanted) && kinds[0].zip(kinds[1]).is_none_or(|(own, wanted)| own == wanted)
        })
    }

    /// The zones that a row may be in, and why the one may be the wrong one.
    fn zones_of(&self, row: usize) -> (Vec<usize>, Option<Doubt>) {
        let coded = self.code.map(|column| self.coded(row, column)).unwrap_or_default();
        let (typed, kind) = (self.name.map_or("", |column| self.typed(row, column)), self.kind(row));
        let both = self.index.named(typed, kind, &|at| coded.contains(at));
        if !both.is_empty() {
            return (both, None);
        }
        let is_city = kind.or(self.marks_cities.then_some(false));
        let named = [true, false]
            .into_iter()
            .map(|strictly| self.index.named(typed, is_city, &|at| self.lies_within(row, *at, strictly)));
        match named.into_iter().find(|found| !found.is_empty()) {
            Some(_) if self.table.is_named(&CODE) && !coded.is_empty() => (coded, Some(Doubt::OtherName)),
            Some(named) => {
                let doubt = self.doubt_of_name(row, named[0], &Name::of(typed), !coded.is_empty());
                (named, doubt)
            }
            None => {
                let doubt = coded.first().and_then(|at| self.doubt_of_code(*at));
                (coded, doubt)
            }
        }
    }

    fn doubt_of_name(&self, row: usize, at: usize, name: &Name, has_other_zone: bool) -> Option<Doubt> {
        let (zone, is_city) = (&self.index.zones[at], name.is_city.or(self.kind(row)));
        let own_code = self.code.and_then(|column| self.table.text(row, column)).map(code);
        let is_rival = |other: &String| zone.unit.codes.iter().any(|own| code(&own.1).len() == other.len());
        let levels = [self.name.map_or(0, |column| level_of(self.table, column)), zone.unit.level];
        match () {
            _ if has_other_zone || own_code.as_ref().is_some_and(is_rival) => Some(Doubt::OtherCode),
            _ if levels[0] != levels[1] && !levels.contains(&0) && !self.table.is_named(&NAME) => Some(Doubt::Level),
            _ if is_city.is_none() && !self.marks_cities && self.index.has_twin(at) => Some(Doubt::Kind),
            _ if is_city == Some(true) && self.index.is_city(at).is_none() => {
                (Name::of(&zone.name).whole != name.whole).then_some(Doubt::Kind)
            }
            _ => None,
        }
    }

    fn doubt_of_code(&self, at: usize) -> Option<Doubt> {
        let (system, codes) = (System::of(&self.table.headers()[self.code?])?, &self.index.zones[at].unit.codes);
        let is_other = |own: &(Option<System>, String)| own.0.is_some_and(|own| own != system);
        (!codes.is_empty() && codes.iter().all(is_other)).then_some(Doubt::System)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Doubt {
    OtherName,
    OtherCode,
    System,
    Level,
    Kind,
}

impl Doubt {
    fn text(self) -> Text {
        match self {
            Self::OtherName => text!(
                "the name and the code are of different zones, and the `code` is followed; BPS's codes and the Home Ministry's differ",
                "nama dan kode menunjuk zona yang berbeda, dan `code` yang diikuti; kode BPS dan Kemendagri tidak sama",
            ),
            Self::OtherCode => text!(
                "the name and the code are of different zones, and the `name` is followed; BPS's codes and the Home Ministry's differ",
                "nama dan kode menunjuk zona yang berbeda, dan `name` yang diikuti; kode BPS dan Kemendagri tidak sama",
            ),
            Self::System => text!(
                "BPS's codes are joined to the Home Ministry's, and the two differ for some units; add a column of names",
                "kode BPS dihubungkan ke kode Kemendagri, padahal untuk sebagian wilayah keduanya berbeda; tambahkan kolom nama",
            ),
            Self::Level => text!(
                "by its header, the column of names is of larger or smaller units than the zones; confirm it with `columns = {{ name = \"HEADER\" }}`",
                "menurut judulnya, kolom nama berisi wilayah yang lebih besar atau kecil daripada zona; pastikan dengan `columns = {{ name = \"HEADER\" }}`",
            ),
            Self::Kind => text!(
                "a city may be taken for the regency of its name; write Kota or Kabupaten before the names here and in the zones, or add codes",
                "kota mungkin tertukar dengan kabupaten yang senama; tulis Kota atau Kabupaten di depan nama di sini dan pada zona, atau tambahkan kode",
            ),
        }
    }
}

/// For each row that names a zone, its index. `aliases` gives the zones' names for some of the table's.
pub fn join(
    table: &Table,
    zones: &[Arc<Zone>],
    aliases: &BTreeMap<String, String>,
    warnings: &mut Warnings,
) -> Result<Vec<Option<usize>>> {
    if zones.is_empty() {
        let error = Error::input("the table has no coordinates").at(Place::file(table.path()));
        return Err(error.remedy("add lon and lat, or add [zones] with the districts that it names"));
    }
    let (join, file) = (Join::of(table, zones, aliases, warnings)?, file_name(table.path()));
    let column = (join.name.or(join.code))
        .ok_or_else(|| table.require(&NAME).err().unwrap_or(Error::input("the table names no zones")))?;
    let (found, doubts): (Vec<_>, Vec<_>) = (0..table.len()).map(|row| join.zones_of(row)).unzip();
    check(&join, column, &found)?;
    for doubt in doubts.iter().flatten().collect::<BTreeSet<_>>() {
        let rows = table.list_rows(&(0..table.len()).filter(|row| doubts[*row] == Some(*doubt)).collect::<Vec<_>>());
        let (Text { en, id }, Text { en: rows, id: baris }) = (doubt.text(), rows);
        warnings.warn(text!("{file}: {en} ({rows})", "{file}: {id} ({baris})"));
    }
    let found: Vec<_> = found.iter().map(|own| own.first().copied()).collect();
    let pairs = (0..table.len()).filter_map(|row| Some((table.cell(row, column), zones[found[row]?].name.as_str())));
    let pairs: BTreeSet<String> = pairs
        .filter(|(own, zone)| !own.eq_ignore_ascii_case(zone))
        .map(|(own, zone)| format!("{own} = {zone}"))
        .collect();
    if !pairs.is_empty() {
        let what = text!(
            "{file}: its rows are joined to the zones so",
            "{file}: barisnya dihubungkan ke zona sebagai berikut"
        );
        warnings.remark(Text::join([&what, &some_of(&pairs.iter().collect::<Vec<_>>())], ": "));
    }
    Ok(found)
}

/// Each row must have one zone, and a city's buildings must not go to its regency.
fn check(join: &Join, column: Column, found: &[Vec<usize>]) -> Result<()> {
    let Join { table, index, .. } = join;
    let by_code = "join by code, with `code` under [zones] and `columns = { code = \"HEADER\" }` here";
    let is_lost = |row: &usize| found[*row].is_empty() && table.text(*row, column).is_some();
    if let Some(row) = (0..table.len()).find(is_lost) {
        let lost: BTreeSet<&str> = (0..table.len()).filter(is_lost).map(|row| table.cell(row, column)).collect();
        let others = if lost.len() > 1 {
            format!("; nor are the others of {}", some_of(&lost.iter().collect::<Vec<_>>()).en)
        } else {
            String::new()
        };
        let (typed, names) = (&table.cell(row, column).replace(char::is_control, " "), || {
            index.zones.iter().map(|zone| zone.name.as_str())
        });
        let near = nearest(typed, names());
        let within: String = join
            .within
            .iter()
            .map(|own| format!(" in `{}`", table.cell(row, own.1).replace(char::is_control, " ")))
            .collect();
        let hint = near.map_or_else(
            || format!("the zones are {}.", some_of(&names().collect::<Vec<_>>()).en),
            |name| format!("did you mean `{name}`?"),
        );
        return Err(table
            .bad_cell(row, column, &format!("is not the name of a zone{within}, nor its code{others}"))
            .remedy(format!(
                "{hint} Give `aliases = {{ \"{typed}\" = \"{}\" }}`, leave such rows out with `where`, or {by_code}",
                near.unwrap_or("ZONE")
            )));
    }
    if let Some(row) = found.iter().position(|own| own.len() > 1) {
        return Err(table.bad_cell(row, column, "is the name of several zones").remedy(by_code));
    }
    let mut kinds = HashMap::new();
    for (row, own) in found.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
        let name = Name::of(table.cell(row, column));
        let is_city = name.is_city.or(join.kind(row)) == Some(true);
        let (first, bare, was_city) = kinds.entry(own[0]).or_insert((row, name.bare.clone(), is_city));
        if *bare == name.bare && *was_city != is_city {
            let fault =
                format!("and `{}` would both be the zone `{}`", table.cell(*first, column), index.zones[own[0]].name);
            return Err(table
                .bad_cell(row, column, &fault)
                .remedy(format!("leave one out with `where`, or {by_code}")));
        }
    }
    Ok(())
}
