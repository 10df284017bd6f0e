//! The zone that each row of a table names, by its code or by its name however that is spelt.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use super::Zone;
use super::levels::LEVELS;
use crate::input::fields::units::words;
use crate::input::file_name;
use crate::input::table::{Column, Fields, Role, Table};
use crate::messages::{Error, Place, Result, Warnings, nearest, some_of, text};

#[rustfmt::skip]
pub const NAME: Role = Role { key: "name", names: &[
    "name", "nama", "namobj", "zone", "desa", "district", "kecamatan", "regency", "kabupaten", "province", "provinsi",
] };
pub const CODE: Role = Role { key: "code", names: &[] };

const CITY: [&str; 5] = ["kota", "kotamadya", "kodya", "city", "municipality"];
const REGENCY: [&str; 3] = ["kabupaten", "kab", "regency"];
#[rustfmt::skip]
const OTHER_KINDS: [&str; 22] = [
    "provinsi", "propinsi", "prov", "province", "kecamatan", "kec", "distrik", "district", "desa", "kelurahan", "kel",
    "village", "administrasi", "adm", "daerah", "istimewa", "di", "dki", "special", "capital", "region", "of",
];
#[rustfmt::skip]
const INDONESIAN: [(&str, &str); 11] = [
    ("west", "barat"), ("east", "timur"), ("north", "utara"), ("south", "selatan"), ("central", "tengah"),
    ("southeast", "tenggara"), ("java", "jawa"), ("sumatra", "sumatera"), ("islands", "kepulauan"), ("kep", "kepulauan"),
    ("jogjakarta", "yogyakarta"),
];

/// A name without the words for its kind. Many a regency has a city of its name beside it.
struct Name {
    whole: String,
    /// Run together as they stand, and in alphabetical order.
    bare: [String; 2],
    is_city: Option<bool>,
}

impl Name {
    fn of(typed: &str) -> Self {
        let mut words = words(&typed.to_lowercase().replace("d.i.", "di ").replace("d i ", "di "));
        let (whole, mut is_city) = (words.concat(), None);
        let is_kind =
            |word: &String| [&CITY[..], &REGENCY, &OTHER_KINDS].iter().any(|own| own.contains(&word.as_str()));
        // In `Bandung Kota`, a district, the last word is part of the name.
        let is_english = |word: &String| is_kind(word) && !["kota", "desa"].contains(&word.as_str());
        while words.len() > 1 {
            let word = match () {
                _ if is_kind(&words[0]) => words.remove(0),
                _ if is_english(&words[words.len() - 1]) => words.remove(words.len() - 1),
                _ => break,
            };
            is_city = is_city
                .or(CITY.contains(&word.as_str()).then_some(true))
                .or(REGENCY.contains(&word.as_str()).then_some(false));
        }
        let mut words: Vec<&str> = words
            .iter()
            .map(|word| INDONESIAN.iter().find(|own| own.0 == word).map_or(word.as_str(), |own| own.1))
            .collect();
        let in_order = words.concat();
        words.sort_unstable();
        Self { whole, bare: [in_order, words.join(" ")], is_city }
    }
}

/// `32.04`, `3204` and `ID3204` are one code. A spreadsheet makes 32.1 of 32.10.
fn code(typed: &str) -> String {
    let typed = typed.trim().to_lowercase();
    let typed = typed.strip_suffix(".0").unwrap_or(&typed);
    let lost_zero = typed.len() == 4 && typed.find('.') == Some(2);
    let digits = typed.strip_prefix("id").filter(|rest| rest.starts_with(char::is_numeric)).unwrap_or(typed);
    words(digits).concat() + if lost_zero { "0" } else { "" }
}

struct Index<'a> {
    zones: &'a [Arc<Zone>],
    names: Vec<Name>,
    /// By what kind of key it is, and the key.
    keys: HashMap<(u8, String), Vec<usize>>,
    marks_cities: bool,
}

impl<'a> Index<'a> {
    fn of(zones: &'a [Arc<Zone>]) -> Self {
        let (names, mut keys) =
            (zones.iter().map(|zone| Name::of(&zone.name)).collect::<Vec<_>>(), HashMap::<_, Vec<_>>::new());
        for (at, (zone, name)) in zones.iter().zip(&names).enumerate() {
            // The zones may be named by their codes.
            let codes = zone.codes.iter().chain([&zone.name]).map(|own| (3, code(own)));
            let own: BTreeSet<_> = [(0, &name.whole), (1, &name.bare[0]), (2, &name.bare[1])]
                .map(|(kind, key)| (kind, key.clone()))
                .into_iter()
                .chain(codes)
                .collect();
            own.into_iter().filter(|(_, key)| !key.is_empty()).for_each(|key| keys.entry(key).or_default().push(at));
        }
        Self { zones, marks_cities: names.iter().any(|name| name.is_city == Some(true)), names, keys }
    }

    fn get(&self, kind: u8, key: &str) -> Vec<usize> {
        self.keys.get(&(kind, key.into())).cloned().unwrap_or_default()
    }

    /// In a list that marks its cities, a name with no mark is not one.
    fn named(&self, typed: &str, table_marks_cities: bool) -> Vec<usize> {
        let name = Name::of(typed);
        let is_city = name.is_city.or(table_marks_cities.then_some(false));
        let suits = |at: &usize| {
            let own = self.names[*at].is_city.or(self.marks_cities.then_some(false));
            own.zip(is_city).is_none_or(|(own, wanted)| own == wanted)
        };
        let loose =
            |kind: u8| self.get(kind, &name.bare[usize::from(kind) - 1]).into_iter().filter(suits).collect::<Vec<_>>();
        let mut whole = self.get(0, &name.whole);
        if whole.iter().any(|at| self.zones[*at].name.eq_ignore_ascii_case(typed)) {
            whole.retain(|at| self.zones[*at].name.eq_ignore_ascii_case(typed));
        }
        [whole, loose(1), loose(2), self.get(3, &code(typed))]
            .into_iter()
            .find(|found| !found.is_empty())
            .unwrap_or_default()
    }
}

/// The table's columns that may hold names and codes, each from the finest unit up.
fn candidates(table: &Table) -> Result<[Vec<Column>; 2]> {
    let usual =
        |kind: usize| LEVELS.iter().flat_map(move |level| level[kind]).filter_map(|name| table.named(name).ok());
    Ok(match (table.is_named(&NAME), table.is_named(&CODE)) {
        (false, false) => [table.look_for(&NAME)?.into_iter().chain(usual(0)).collect(), usual(1).collect()],
        (true, false) => [table.look_for(&NAME)?.into_iter().collect(), usual(1).collect()],
        (is_named, true) => [
            table.look_for(&NAME)?.into_iter().filter(|_| is_named).collect(),
            table.look_for(&CODE)?.into_iter().collect(),
        ],
    })
}

pub fn names_zones(table: &Table) -> Result<bool> {
    Ok(candidates(table)?.iter().any(|columns| !columns.is_empty()))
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
    let (index, rows, [names, codes]) = (Index::of(zones), 0..table.len(), candidates(table)?);
    let aliases: HashMap<String, &str> = aliases.iter().map(|(from, to)| (words(from).concat(), to.as_str())).collect();
    let by_name = |column: Column| {
        let marks_cities = rows.clone().any(|row| Name::of(table.cell(row, column)).is_city == Some(true));
        let typed =
            |row| aliases.get(&words(table.cell(row, column)).concat()).copied().unwrap_or(table.cell(row, column));
        (column, rows.clone().map(|row| index.named(typed(row), marks_cities)).collect::<Vec<_>>())
    };
    let by_code = |column: Column| {
        (column, rows.clone().map(|row| index.get(3, &code(table.cell(row, column)))).collect::<Vec<_>>())
    };
    let hits = |own: &(Column, Vec<Vec<usize>>)| own.1.iter().filter(|found| !found.is_empty()).count();
    let named = names.into_iter().rev().map(by_name).max_by_key(hits);
    let coded = codes
        .into_iter()
        .rev()
        .map(by_code)
        .max_by_key(hits)
        .filter(|own| named.is_none() || table.is_named(&CODE) || hits(own) > 0);
    let (mut disputed, mut found) = (Vec::new(), Vec::new());
    for row in rows.clone() {
        let [name, code] = [&named, &coded].map(|own| own.as_ref().map_or(&[][..], |(_, found)| &found[row]));
        let both: Vec<usize> = name.iter().copied().filter(|at| code.contains(at)).collect();
        disputed.extend((both.is_empty() && !name.is_empty() && !code.is_empty()).then_some(row));
        let order = if table.is_named(&CODE) { [&both[..], code, name] } else { [&both[..], name, code] };
        found.push(order.into_iter().find(|own| !own.is_empty()).unwrap_or_default().to_vec());
    }
    let columns =
        [(&named, NAME.key), (&coded, CODE.key)].map(|(own, role)| own.as_ref().map(|own| table.cast(own.0, role)));
    let column = columns[0]
        .or(columns[1])
        .ok_or_else(|| table.require(&NAME).err().unwrap_or(Error::input("the table names no zones")))?;
    check(table, column, &found, &index)?;
    let (file, found) = (file_name(table.path()), found.iter().map(|own| own.first().copied()).collect::<Vec<_>>());
    if !disputed.is_empty() {
        let (rows, winner) = (table.list_rows(&disputed), if table.is_named(&CODE) { "code" } else { "name" });
        let (en, id) = (rows.en, rows.id);
        warnings.warn(text!(
            "{file}: the name and the code are of different zones, and the `{winner}` is followed; BPS's codes and the Home Ministry's differ ({en})",
            "{file}: nama dan kode menunjuk zona yang berbeda, dan `{winner}` yang diikuti; kode BPS dan Kemendagri tidak sama ({id})",
        ));
    }
    let pairs = rows.filter_map(|row| Some((table.cell(row, column), zones[found[row]?].name.as_str())));
    let pairs: BTreeSet<String> = pairs
        .filter(|(own, zone)| !own.eq_ignore_ascii_case(zone))
        .map(|(own, zone)| format!("{own} = {zone}"))
        .collect();
    if !pairs.is_empty() {
        let what = text!(
            "{file}: its rows are joined to the zones so",
            "{file}: barisnya dihubungkan ke zona sebagai berikut"
        );
        warnings.remark(crate::messages::Text::join([&what, &some_of(&pairs.iter().collect::<Vec<_>>())], ": "));
    }
    Ok(found)
}

/// Each row must have one zone, and a city's buildings must not go to its regency.
fn check(table: &Table, column: Column, found: &[Vec<usize>], index: &Index) -> Result<()> {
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
        let hint = near.map_or_else(
            || format!("the zones are {}.", some_of(&names().collect::<Vec<_>>()).en),
            |name| format!("did you mean `{name}`?"),
        );
        return Err(table.bad_cell(row, column, &format!("is not the name of a zone, nor its code{others}")).remedy(
            format!(
                "{hint} Give `aliases = {{ \"{typed}\" = \"{}\" }}`, leave such rows out with `where`, or {by_code}",
                near.unwrap_or("ZONE")
            ),
        ));
    }
    if let Some(row) = found.iter().position(|own| own.len() > 1) {
        return Err(table.bad_cell(row, column, "is the name of several zones").remedy(by_code));
    }
    let mut kinds = HashMap::new();
    for (row, own) in found.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
        let name = Name::of(table.cell(row, column));
        let (first, other) = kinds.entry(own[0]).or_insert((row, Name::of(table.cell(row, column))));
        if other.bare == name.bare && (other.is_city == Some(true)) != (name.is_city == Some(true)) {
            let fault =
                format!("and `{}` would both be the zone `{}`", table.cell(*first, column), index.zones[own[0]].name);
            return Err(table
                .bad_cell(row, column, &fault)
                .remedy(format!("leave one out with `where`, or {by_code}")));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn zones(names: &[&str]) -> Vec<Arc<Zone>> {
        names
            .iter()
            .map(|name| Zone { name: name.to_string(), codes: Vec::new(), shape: geo::MultiPolygon::empty() }.into())
            .collect()
    }

    #[test]
    fn a_city_is_never_taken_for_its_regency() {
        let zones =
            zones(&["Bandung", "Kota Bandung", "Bogor", "Kotabaru", "Jawa Barat", "Daerah Istimewa Yogyakarta"]);
        let names =
            ["KAB. BANDUNG", "Bandung City", "Kota Bogor", "Kota Baru", "West Java Province", "D.I. Yogyakarta"];
        assert_eq!(names.map(|name| Index::of(&zones).named(name, true)), [&[0][..], &[1], &[], &[3], &[4], &[5]]);
    }

    #[test]
    fn codes_are_alike_however_they_are_saved() {
        assert_eq!(["32.10", "32.1", "3210", "3210.0", "ID3210"].map(code), ["3210"; 5]);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn a_name_finds_its_zone_with_any_word_for_its_kind(name in "X[a-z]{3,8}( X[a-z]{3})?", before in "|Kabupaten |KAB\\. |Kec\\.|Provinsi ", after in "| Regency| Province") {
            let zones = zones(&["Lain", &name]);
            prop_assert_eq!(Index::of(&zones).named(&format!("{before}{}{after}", name.to_uppercase()), false), [1]);
        }
    }
}
