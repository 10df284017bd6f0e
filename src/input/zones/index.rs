//! The zones that answer to a name or a code.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::Zone;
use super::names::{Name, System, code};

const CODE: u8 = 3;

pub struct Index<'a> {
    pub zones: &'a [Arc<Zone>],
    names: Vec<Name>,
    /// By what kind of key it is, and the key.
    keys: HashMap<(u8, String), Vec<usize>>,
    marks_cities: bool,
}

impl<'a> Index<'a> {
    pub fn of(zones: &'a [Arc<Zone>]) -> Self {
        let (names, mut keys) =
            (zones.iter().map(|zone| Name::of(&zone.name)).collect::<Vec<_>>(), HashMap::<_, Vec<_>>::new());
        for (at, (zone, name)) in zones.iter().zip(&names).enumerate() {
            // The zones may be named by their codes.
            let codes = zone.unit.codes.iter().map(|own| &own.1).chain([&zone.name]).map(|own| (CODE, code(own)));
            let own: BTreeSet<_> = [(0, &name.whole), (1, &name.bare[0]), (2, &name.bare[1])]
                .map(|(kind, key)| (kind, key.clone()))
                .into_iter()
                .chain(codes)
                .collect();
            own.into_iter().filter(|(_, key)| !key.is_empty()).for_each(|key| keys.entry(key).or_default().push(at));
        }
        Self { zones, marks_cities: names.iter().any(|name| name.is_city == Some(true)), names, keys }
    }

    fn get(&self, kind: u8, key: &str) -> impl Iterator<Item = usize> + use<'_> {
        self.keys.get(&(kind, key.into())).into_iter().flatten().copied()
    }

    /// In a list that marks its cities, a name with no mark is not one.
    pub fn is_city(&self, at: usize) -> Option<bool> {
        self.names[at].is_city.or(self.zones[at].unit.is_city).or(self.marks_cities.then_some(false))
    }

    /// Those of the code's own system, where the zones have it.
    pub fn coded(&self, typed: &str, system: Option<System>) -> Vec<usize> {
        let wanted = code(typed);
        let suits = |at: &usize| {
            let mut own =
                self.zones[*at].unit.codes.iter().filter(|own| system.is_some() && own.0 == system).peekable();
            own.peek().is_none() || own.any(|own| code(&own.1) == wanted)
        };
        self.get(CODE, &wanted).filter(suits).collect()
    }

    /// The likest among those that `may_be`. `is_city` is for a name that does not say.
    pub fn named(&self, typed: &str, is_city: Option<bool>, may_be: &dyn Fn(&usize) -> bool) -> Vec<usize> {
        let name = Name::of(typed);
        // Jakarta's cities have no regencies beside them, and often go without their mark.
        let wanted = name.is_city.or(is_city).filter(|_| !name.bare[0].starts_with("jakarta"));
        let suits = |at: &usize| self.is_city(*at).zip(wanted).is_none_or(|(own, wanted)| own == wanted);
        let loose = |kind: u8| self.get(kind, &name.bare[usize::from(kind) - 1]).filter(suits).filter(may_be).collect();
        let is_twin = |at: &usize| !suits(at) && (is_city == Some(true) || self.zones[*at].unit.is_city.is_some());
        let mut whole: Vec<usize> = self.get(0, &name.whole).filter(may_be).filter(|at| !is_twin(at)).collect();
        if whole.iter().any(|at| self.zones[*at].name.eq_ignore_ascii_case(typed)) {
            whole.retain(|at| self.zones[*at].name.eq_ignore_ascii_case(typed));
        }
        [whole, loose(1), loose(2), self.get(CODE, &code(typed)).filter(may_be).collect()]
            .into_iter()
            .find(|found| !found.is_empty())
            .unwrap_or_default()
    }

    /// Whether the city of a regency's name is among the zones, or the regency of a city's.
    pub fn has_twin(&self, at: usize) -> bool {
        self.get(1, &self.names[at].bare[0]).any(|other| self.is_city(other) != self.is_city(at))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn zones(names: &[&str]) -> Vec<Arc<Zone>> {
        names.iter().map(|name| Zone::new(name.to_string(), geo::MultiPolygon::empty()).into()).collect()
    }

    #[test]
    fn a_city_is_never_taken_for_its_regency() {
        let zones = zones(&[
            "Bandung",
            "Kota Bandung",
            "Bogor",
            "Kotabaru",
            "Jawa Barat",
            "Daerah Istimewa Yogyakarta",
            "Kota Adm. Jakarta Barat",
        ]);
        #[rustfmt::skip]
        let cases: [(&str, &[usize]); 10] = [
            ("KAB. BANDUNG", &[0]), ("Bandung City", &[1]), ("Bandung (Kota)", &[1]), ("3273 Bandung", &[1]),
            ("3204 Bandung", &[0]), ("Kota Bogor", &[]), ("Kota Baru", &[3]), ("West Java Province", &[4]),
            ("D.I. Yogyakarta", &[5]), ("Jakarta Barat", &[6]),
        ];
        for (name, found) in cases {
            assert_eq!(Index::of(&zones).named(name, Some(false), &|_| true), found, "{name}");
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn a_name_finds_its_zone_with_any_word_for_its_kind(name in "X[a-z]{3,8}( X[a-z]{3})?", before in "|Kabupaten |KAB\\. |Kec\\.|Provinsi ", after in "| Regency| Province") {
            let zones = zones(&["Lain", &name]);
            let typed = format!("{before}{}{after}", name.to_uppercase());
            prop_assert_eq!(Index::of(&zones).named(&typed, None, &|_| true), [1]);
        }
    }
}
