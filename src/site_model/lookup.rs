//! From a map's own units, such as geological formations, to Vs30.

use std::collections::HashMap;

use isoseis_core::internal::plausible::VS30;

use crate::input::document::{Key, Section, name};
use crate::input::table::roles::{SITE_CLASS, VS30 as VS30_ROLE};
use crate::input::table::vs30::own_vs30s;
use crate::input::table::{Column, Fields, Impossible, Role};
use crate::input::vector::VectorLayer;
use crate::input::{attribute, site_class};
use crate::job::file::{FileSpec, Takes};
use crate::messages::{Error, Place, Result, Warnings, some_of};

const UNIT: Role = Role { key: "unit", names: &[] };

pub struct Lookup {
    /// The layer's attribute that holds the units.
    pub field: Column,
    exact: HashMap<String, f32>,
    /// None where two units differ only in case, as `QTv` and `Qtv` may.
    in_any_case: HashMap<String, Option<f32>>,
}

fn spaced(unit: &str) -> String {
    unit.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Lookup {
    /// `key` is the units with their values, or a table of them. Without a `field`, it is the one with most such units.
    pub fn read(
        key: &Key,
        section: &Section,
        layer: &VectorLayer,
        field: Option<Column>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let fields: Vec<Column> = field.map_or_else(|| (0..layer.fields.len()).collect(), |field| vec![field]);
        let lookup = match key.value().is_object() && key.value().get("file").is_none() {
            true => Self::best(&typed(key)?, layer, &fields)?.1,
            false => {
                let spec =
                    FileSpec::of(key, section, Takes { roles: &[&UNIT, &VS30_ROLE, &SITE_CLASS], ..Takes::default() })?;
                Self::of_table(&spec, layer, &fields, warnings).map_err(|error| spec.blame(error))?
            }
        };
        if lookup.hits(layer) == 0 {
            let (units, fields) = (
                some_of(
                    &lookup.exact.keys().collect::<std::collections::BTreeSet<_>>().into_iter().collect::<Vec<_>>(),
                )
                .en,
                layer.fields.join(", "),
            );
            let error = Error::input(format!("no polygon has any of the units {units}")).at(Place::file(&layer.path));
            return Err(key.blame(error).remedy(format!("check them, and `field`; the layer has {fields}")));
        }
        Ok(lookup)
    }

    fn of_table(spec: &FileSpec, layer: &VectorLayer, fields: &[Column], warnings: &mut Warnings) -> Result<Self> {
        let table = spec.read(warnings)?;
        let values = own_vs30s(&table, Impossible::Refuse(""), warnings)?
            .map_or_else(|| table.require(&VS30_ROLE).map(|_| Vec::new()), Ok)?;
        let of = |column: Column| {
            let pair = |row: usize| Some((table.text(row, column)?.to_owned(), values[row]? as f32, table.place(row)));
            Self::best(&(0..table.len()).filter_map(pair).collect::<Vec<_>>(), layer, fields)
                .map(|(hits, own)| (hits, column, own))
        };
        let columns = table.look_for(&UNIT)?.map_or_else(|| table.unused(), |column| vec![column]);
        let (found, faults): (Vec<_>, Vec<_>) = columns.into_iter().rev().map(of).partition(Result::is_ok);
        match (found.into_iter().flatten().max_by_key(|own| own.0), faults.into_iter().find_map(Result::err)) {
            (Some((0, ..)) | None, Some(error)) => Err(error),
            (Some((_, column, lookup)), _) => {
                table.cast(column, UNIT.key);
                table.give_account(warnings);
                Ok(lookup)
            }
            (None, None) => Err(Error::input("the table has no column of units").remedy("add one beside the Vs30")),
        }
    }

    /// With the number of features that it gives a value.
    fn best(pairs: &[(String, f32, Place)], layer: &VectorLayer, fields: &[Column]) -> Result<(usize, Self)> {
        let mut lookup = Self { field: 0, exact: HashMap::new(), in_any_case: HashMap::new() };
        for (unit, vs30, place) in pairs {
            if lookup.exact.insert(spaced(unit), *vs30).is_some_and(|other| other != *vs30) {
                return Err(Error::input(format!("the unit `{unit}` has two values"))
                    .at(place.clone())
                    .remedy("keep one"));
            }
            let own = lookup.in_any_case.entry(spaced(unit).to_lowercase()).or_insert(Some(*vs30));
            *own = own.filter(|other| other == vs30);
        }
        let mut hits = |field: &Column| {
            lookup.field = *field;
            (lookup.hits(layer), *field)
        };
        let (hits, field) = fields.iter().rev().map(&mut hits).max_by_key(|own| own.0).ok_or_else(|| {
            Error::input("the layer has no attributes")
                .at(Place::file(&layer.path))
                .remedy("bring a shapefile's .dbf along")
        })?;
        // `Qtv` is another unit than `QTv` where the layer has both.
        for unit in
            (0..layer.len()).map(|row| spaced(layer.cell(row, field))).filter(|own| lookup.exact.contains_key(own))
        {
            lookup.in_any_case.insert(unit.to_lowercase(), None);
        }
        Ok((hits, Self { field, ..lookup }))
    }

    fn hits(&self, layer: &VectorLayer) -> usize {
        (0..layer.len()).filter(|row| self.vs30(layer.cell(*row, self.field)).is_some()).count()
    }

    pub fn vs30(&self, unit: &str) -> Option<f32> {
        let unit = spaced(unit);
        self.exact.get(&unit).copied().or_else(|| *self.in_any_case.get(&unit.to_lowercase())?)
    }
}

fn typed(key: &Key) -> Result<Vec<(String, f32, Place)>> {
    let pair = |(unit, key): (String, Key)| {
        let typed = name(&key)?;
        let number = attribute::number(&typed).filter(|own| VS30.possible.contains(own)).map(|own| own as f32);
        let vs30 = number
            .or_else(|| site_class::vs30(&typed))
            .ok_or_else(|| key.wrong("a Vs30 in m/s, or a site class from SA to SF"))?;
        Ok((unit, vs30, key.place()))
    };
    key.entries()?.into_iter().map(pair).collect()
}
