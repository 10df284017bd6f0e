//! A source's attributes: its own, under any of their names; else the job's defaults; else ours, counted.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::RangeInclusive;

use isoseis_core::internal::plausible::{DEPTH, Quantity, SLIP_RATE};
use isoseis_core::internal::seismicity::fault_length::Kind;

use super::SourceOptions;
use crate::input::fault_kind::{MECHANISM, Style};
use crate::input::fields::{Column, Fallback, Fields, Role};
use crate::input::vector::{Feature, Part, VectorLayer};
use crate::input::{attribute, file_name};
use crate::messages::{Error, Result, Text, Values, Warnings, counted, suggest, text};

/// Each attribute, and what fault databases call it.
pub const ATTRIBUTES: [&[&str]; 24] = [
    &["name", "nama"],
    &["region"],
    &["mfd"],
    &["b", "b_value"],
    &["mmin", "min_mag"],
    &["mmax", "max_mag"],
    &["rate"],
    &["a", "a_value"],
    &["slip_rate", "sliprate", "net_slip_rate"],
    &["dip", "average_dip"],
    &["dip_dir", "dip_direction"],
    &["rake", "average_rake"],
    &["top", "upper_seis_depth"],
    &["bottom", "lower_seis_depth"],
    &["strike"],
    &["depths"],
    &["scaling"],
    &["aspect"],
    &["mchar"],
    &["msigma"],
    &["area_sigma"],
    &["magnitudes"],
    &["rates"],
    &["contours"],
];

/// Attributes whose default changes the hazard, with words in the name of a field that might have been meant.
#[rustfmt::skip]
const TELLING: [Role; 9] = [
    Role { key: "region", names: &["region", "trt", "tectonic", "tektonik", "regime"] },
    MECHANISM,
    Role { key: "dip", names: &["dip", "kemiringan"] },
    Role { key: "dip_dir", names: &["dip dir", "direction", "arah", "side", "dip az", "vergence"] },
    Role { key: "top", names: &["top", "ztor", "upper", "usd", "atas", "min depth", "depth min"] },
    Role { key: "bottom", names: &["bottom", "lower", "lsd", "bawah", "max depth", "depth max"] },
    Role { key: "mmin", names: &["mmin", "min mag", "mag min", "minimum"] },
    Role { key: "depths", names: &["depth", "kedalaman", "hypo"] },
    Role { key: "strike", names: &["strike", "jurus", "azimuth"] },
];

/// Of the attributes that may come in other units.
pub fn quantity(name: &str) -> Option<&'static Quantity> {
    match name {
        "top" | "bottom" | "depths" | "contours" => Some(&DEPTH),
        "slip_rate" => Some(&SLIP_RATE),
        _ => None,
    }
}

/// An attribute, and the other names that it is read by.
pub fn aliases(name: &str) -> &'static [&'static str] {
    ATTRIBUTES.into_iter().find(|names| names[0] == name).unwrap_or_default()
}

/// The field that an attribute is read from, under any of its names.
pub fn field(layer: &VectorLayer, name: &str) -> Option<Column> {
    aliases(name).iter().find_map(|alias| layer.field_in(alias, quantity(name)))
}

/// What takes the field's values to the attribute's own unit.
pub fn factor(layer: &VectorLayer, field: Column, name: &str) -> f64 {
    quantity(name).and_then(|quantity| layer.unit_of(field, quantity)).map_or(1.0, |(_, factor)| factor)
}

/// An attribute `Region` may name islands. Where it names no tectonic region at all, the job's default takes its place.
pub fn without_place_names(
    layer: &VectorLayer,
    options: &SourceOptions,
    regions: &[&str],
    warnings: &mut Warnings,
) -> SourceOptions {
    let (mut options, file) = (options.clone(), file_name(&layer.path));
    let is_tectonic = |typed: &str| {
        const WORDS: [&str; 8] = ["crust", "subduc", "slab", "interface", "thrust", "stable", "kerak", "benioff"];
        regions.iter().any(|own| own.eq_ignore_ascii_case(typed))
            || WORDS.iter().any(|word| typed.to_lowercase().contains(word))
    };
    let own = field(layer, "region").filter(|_| !options.renamed.contains_key("region"));
    if let (Some(own), Some((default, _))) = (own, options.defaults.get("region"))
        && !layer.sample(own).is_empty()
        && !(0..layer.len()).any(|row| is_tectonic(layer.cell(row, own)))
    {
        let (name, values) = (&layer.fields[own], Values::examples(layer.sample(own)).spelt(Default::default()));
        warnings.warn(text!(
            "{file}: `{name}` holds no tectonic regions ({values}), so every source is {default}; confirm it with `override = {{ region = \"{default}\" }}`",
            "{file}: `{name}` tidak berisi wilayah tektonik ({values}), sehingga semua sumber dianggap {default}; pastikan dengan `override = {{ region = \"{default}\" }}`",
        ));
        options.renamed.insert("region".into(), String::new());
    }
    options
}

pub struct Attributes<'a> {
    pub feature: &'a Feature,
    layer: &'a VectorLayer,
    options: &'a SourceOptions,
    fields: BTreeMap<&'static str, usize>,
    /// The fields that may give the kind of fault, and what that implies for this feature.
    kinds: Vec<Column>,
    implied: Vec<(&'static str, String)>,
    pub kind: Option<Kind>,
    /// How many sources took each value for want of one.
    assumed: RefCell<BTreeMap<(String, Text), u64>>,
}

impl<'a> Attributes<'a> {
    /// Starts at the layer's first feature, which must exist.
    pub fn new(layer: &'a VectorLayer, options: &'a SourceOptions) -> Self {
        let field = |names: &&[&'static str]| {
            let found = match options.renamed.get(names[0]).map(String::as_str) {
                Some("") => None,
                renamed => renamed.and_then(|name| layer.field(name)).or_else(|| field(layer, names[0])),
            };
            Some((names[0], layer.cast(found?, names[0])))
        };
        Self {
            feature: &layer.features[0],
            layer,
            options,
            fields: ATTRIBUTES.iter().filter_map(field).collect(),
            kinds: Style::fields(layer),
            implied: Vec::new(),
            kind: None,
            assumed: RefCell::default(),
        }
    }

    /// A code such as `R45S` is the fault's own, and so comes before the job's defaults. A word such as `reverse` does not.
    pub fn turn_to(&mut self, feature: &'a Feature) {
        let is_fault = feature.parts.iter().any(|part| matches!(part, Part::Line(_)));
        let found = Style::of(feature, &self.kinds);
        (self.feature, self.implied, self.kind) = (feature, Vec::new(), found.as_ref().map(|(_, style)| style.kind));
        let Some((field, style)) = found.filter(|_| is_fault) else { return };
        for name in ["rake", "dip", "dip_dir"] {
            let is_free = self.own(name).is_none()
                && self.options.renamed.get(name).is_none_or(|renamed| !renamed.is_empty())
                && (style.dip.is_some() || !self.options.defaults.contains_key(name));
            if let Some(value) = style.attribute(name).filter(|_| is_free) {
                self.layer.cast(field, name);
                self.implied.push((name, value));
            }
        }
    }

    pub fn name(&self) -> String {
        self.typed("name")
            .map_or_else(|| format!("{} {}", file_name(&self.layer.path), self.feature.number), String::from)
    }

    /// Whether the layer gives this attribute to any feature.
    pub fn has_field(&self, name: &str) -> bool {
        self.layer.is_filled(name)
    }

    pub fn is_implied(&self, name: &str) -> bool {
        self.implied.iter().any(|(own, _)| *own == name)
    }

    fn own(&self, name: &str) -> Option<&'a str> {
        let typed = self.feature.values[*self.fields.get(name)?].trim();
        Some(typed).filter(|typed| !crate::input::table::is_missing(typed))
    }

    /// The same for two features with one geometry and one set of attributes.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        for vertex in self.feature.parts.iter().flat_map(Part::vertices) {
            [vertex.place.lon, vertex.place.lat].map(f64::to_bits).hash(&mut hasher);
        }
        self.fields.keys().for_each(|name| self.own(name).hash(&mut hasher));
        hasher.finish()
    }

    pub fn typed(&self, name: &str) -> Option<&str> {
        let implied = || self.implied.iter().find(|(own, _)| *own == name).map(|(_, value)| value.as_str());
        self.own(name).or_else(implied).or_else(|| self.options.defaults.get(name).map(|(typed, _)| typed.as_str()))
    }

    /// `fault` follows the attribute and its value: "is not a number".
    pub fn fault(&self, name: &str, fault: &str) -> Error {
        let error = Error::input(format!("its `{name}` of {} {fault}", self.typed(name).unwrap_or("the default")));
        match self.options.defaults.get(name).filter(|_| self.own(name).is_none()) {
            Some((_, place)) => error.at(place.clone()),
            None => error,
        }
    }

    fn within(&self, name: &str, typed: &str, range: &RangeInclusive<f64>) -> Result<f64> {
        let factor = self.own(name).and(self.fields.get(name)).map_or(1.0, |field| factor(self.layer, *field, name));
        attribute::number(typed).map(|number| number * factor).filter(|number| range.contains(number)).ok_or_else(
            || {
                let unit = quantity(name).map(|quantity| format!(" {}", quantity.unit())).unwrap_or_default();
                self.fault(name, "is impossible").remedy(format!(
                    "it must be a number from {} to {}{unit}",
                    range.start(),
                    range.end()
                ))
            },
        )
    }

    pub fn number(&self, name: &str, range: RangeInclusive<f64>) -> Result<Option<f64>> {
        self.typed(name).map(|typed| self.within(name, typed, &range)).transpose()
    }

    pub fn numbers(&self, name: &str, range: RangeInclusive<f64>) -> Result<Vec<f64>> {
        let items = attribute::list(self.typed(name).unwrap_or_default())
            .ok_or_else(|| self.fault(name, "could be one number or two").remedy(attribute::LIST_REMEDY))?;
        items.iter().map(|item| self.within(name, item, &range)).collect()
    }

    pub fn required(&self, name: &str, range: RangeInclusive<f64>) -> Result<f64> {
        self.number(name, range)?.ok_or_else(|| self.missing(&format!("`{name}`"), name))
    }

    fn missing(&self, what: &str, name: &str) -> Error {
        Error::input(format!("it has no {what}")).remedy(format!(
            "fill it in; or under [hazard] give defaults = {{ {name} = ... }}, or attributes = {{ {name} = \"...\" }} with one of {}",
            self.layer.fields.join(", ")
        ))
    }

    pub fn assume<T>(&self, name: &str, shown: Text, value: T) -> T {
        *self.assumed.borrow_mut().entry((name.into(), shown)).or_default() += 1;
        value
    }

    pub fn number_or(&self, name: &str, range: RangeInclusive<f64>, default: f64) -> Result<f64> {
        Ok(self.number(name, range)?.unwrap_or_else(|| self.assume(name, Text::same(default.to_string()), default)))
    }

    pub fn text_or(&self, name: &str, default: &str) -> String {
        self.typed(name).unwrap_or_else(|| self.assume(name, Text::same(default), default)).into()
    }

    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)], default: &str) -> Result<T> {
        let typed = self.text_or(name, default);
        let found = choices.iter().find(|(choice, _)| choice.eq_ignore_ascii_case(&typed)).map(|(_, value)| *value);
        found.ok_or_else(|| {
            self.fault(name, "is not known").remedy(suggest(&typed, &choices.iter().map(|c| c.0).collect::<Vec<_>>()))
        })
    }

    /// Which of these the source has. Its own comes before the job's default, and a zero is often
    /// only a shapefile's empty cell.
    pub fn one_of<'n>(&self, names: &[&'n str]) -> Result<&'n str> {
        let own: Vec<&str> = names.iter().copied().filter(|name| self.own(name).is_some()).collect();
        let nonzero: Vec<&str> =
            own.iter().copied().filter(|name| self.own(name).and_then(attribute::number) != Some(0.0)).collect();
        let defaults: Vec<&str> = names.iter().copied().filter(|name| self.typed(name).is_some()).collect();
        let list = |names: &[&str], word: &str| format!("`{}`", names.join(&format!("` {word} `")));
        match [nonzero, own, defaults].into_iter().find(|given| !given.is_empty()).as_deref() {
            Some(&[name]) => Ok(name),
            Some(several) => {
                Err(Error::input(format!("it has both {}", list(several, "and")))
                    .remedy("keep one, and empty the rest"))
            }
            None => Err(self.missing(&list(names, "or"), names[0])),
        }
    }

    pub fn report(self, warnings: &mut Warnings) {
        let file = file_name(&self.layer.path);
        for (name, renamed) in self
            .options
            .renamed
            .iter()
            .filter(|(_, renamed)| !renamed.is_empty() && self.layer.field(renamed).is_none())
        {
            warnings.warn(text!(
                "{file} has no attribute `{renamed}`, which the job names for `{name}`",
                "{file} tidak memiliki atribut `{renamed}`, yang disebut pekerjaan untuk `{name}`",
            ));
        }
        for (name, field) in &self.fields {
            if let Some(quantity) = quantity(name) {
                self.layer.note(
                    *field,
                    self.layer.unit_of(*field, quantity).unwrap_or(quantity.units[0]).0,
                    Values::None,
                );
            }
        }
        let mut unfilled: Vec<&Role> = TELLING
            .iter()
            .filter(|role| !self.layer.is_filled(role.key) && !self.options.renamed.contains_key(role.key))
            .collect();
        for ((name, Text { en: value, id: nilai }), count) in self.assumed.into_inner() {
            if let Some(at) = unfilled.iter().position(|role| role.key == name) {
                let outcome = text!("it is taken as {value}", "dianggap {nilai}");
                self.layer.warn_of_default(
                    Fallback { role: unfilled.remove(at), outcome, key: "attributes", fits: &|_| false },
                    warnings,
                );
            }
            let sources = counted(count, "source");
            warnings.remark(text!(
                "{file}: `{name}` is missing and taken as {value} for {sources}",
                "{file}: `{name}` tidak ada dan dianggap {nilai} untuk {count} sumber",
            ));
        }
        warnings.account(self.layer.full_account());
    }
}
