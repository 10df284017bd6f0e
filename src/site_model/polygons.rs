//! Vs30 from polygons that carry a number, a site class, or a unit that the job looks up.

use std::collections::BTreeMap;

use isoseis_core::internal::plausible::VS30;

use super::lookup::Lookup;
use crate::grid::{Column, Finder, Sites};
use crate::input::document::{Key, Section};
use crate::input::table::{Fields, Role, roles};
use crate::input::vector::VectorLayer;
use crate::input::{attribute, file_name, site_class};
use crate::messages::{Error, Place, Result, Values, Warnings, suggest, text};

const BARE_CLASS: [&str; 2] = ["class", "kelas"];

pub struct Polygons {
    finder: Finder,
    values: Column,
}

impl Polygons {
    pub fn new(layer: &VectorLayer, section: &Section, warnings: &mut Warnings) -> Result<Self> {
        let field = section.optional("field", Key::text)?;
        let lookup = section.optional("lookup", |key| {
            Lookup::read(key, section, layer, field.as_deref().map(|name| layer.named(name)).transpose()?, warnings)
        })?;
        let of_role = |role: &Role| {
            role.names.iter().find_map(|name| layer.field_in(name, Some(&VS30))).or_else(|| layer.by_parts(role))
        };
        let usual = || {
            of_role(&roles::VS30)
                .or_else(|| of_role(&roles::SITE_CLASS))
                .or_else(|| BARE_CLASS.iter().find_map(|name| layer.field(name)))
        };
        let found = field.as_deref().map_or_else(usual, |name| layer.field_in(name, Some(&VS30)));
        let Some(column) = lookup.as_ref().map(|own| own.field).or(found) else {
            let (name, fields) =
                (field.as_deref().unwrap_or("vs30"), layer.fields.iter().map(String::as_str).collect::<Vec<_>>());
            return Err(Error::input(format!("the layer has no attribute `{name}`"))
                .at(Place::file(&layer.path))
                .remedy(format!(
                    "name the one that holds Vs30 or the site class with `field`, or give its units values with `lookup`; {}",
                    suggest(name, &fields)
                )));
        };
        let (unit, factor) = layer.unit_of(layer.cast(column, roles::VS30.key), &VS30).unwrap_or(VS30.units[0]);
        let mut unlisted = BTreeMap::<&str, usize>::new();
        let (mut shapes, mut values, mut skipped, mut blank, mut classed) = (Vec::new(), Vec::new(), 0, 0, false);
        for (row, feature) in layer.features.iter().enumerate() {
            let polygons = feature.polygons();
            let Some(typed) = layer.text(row, column).filter(|_| !polygons.0.is_empty()) else {
                skipped += 1;
                continue;
            };
            let (class, number) = match lookup.as_ref().map(|own| own.vs30(typed)) {
                Some(None) => {
                    *unlisted.entry(typed).or_default() += 1;
                    continue;
                }
                Some(listed) => (listed, None),
                None => (site_class::vs30(typed), attribute::number(typed)),
            };
            if number.is_some_and(|number| VS30.is_blank(number, factor)) {
                blank += 1;
                continue;
            }
            let number = number.map(|number| number * factor).filter(|vs30| VS30.possible.contains(vs30));
            let vs30 = class.or(number.map(|vs30| vs30 as f32)).ok_or_else(|| {
                Error::input(format!("`{}` cannot be {typed}", layer.fields[column])).at(layer.place(feature)).remedy(
                    "give Vs30 in m/s, or a site class from SA to SF (or A to F); `lookup` gives values to other words",
                )
            })?;
            classed |= class.is_some() && lookup.is_none();
            shapes.push(polygons);
            values.push(vs30);
        }
        let file = file_name(&layer.path);
        if skipped > 0 {
            warnings.warn(text!(
                "{file}: features with no polygon or no value are skipped: {skipped}",
                "{file}: fitur tanpa poligon atau tanpa nilai dilewati: {skipped}",
            ));
        }
        let what = text!(
            "{file}: polygons whose unit is not in `lookup` are skipped",
            "{file}: poligon yang satuannya tidak ada dalam `lookup` dilewati"
        );
        warnings.warn_of(&what, &unlisted.iter().map(|(unit, count)| format!("`{unit}` {count}")).collect::<Vec<_>>());
        if blank > 0 {
            let name = &layer.fields[column];
            warnings.warn(text!(
                "{file}: polygons whose `{name}` is 0 or another mark for no value are skipped: {blank}",
                "{file}: poligon yang `{name}`-nya 0 atau penanda nilai kosong lainnya dilewati: {blank}",
            ));
        }
        match classed {
            true => site_class::tell(&layer.path, &layer.sample(column), warnings),
            false => layer.note(column, unit, Values::range(values.iter().map(|vs30| f64::from(*vs30) / factor))),
        }
        warnings.account(layer.full_account());
        Ok(Self { finder: Finder::new(&shapes), values })
    }

    pub fn vs30(&self, sites: &Sites) -> Column {
        sites.places.iter().map(|place| self.finder.topmost(*place).map_or(f32::NAN, |at| self.values[at])).collect()
    }
}
