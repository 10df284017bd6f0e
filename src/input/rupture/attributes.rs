//! What a rupture's layer says beside its geometry.

use std::ops::RangeInclusive;

use isoseis_core::internal::plausible::{DEPTH, FOCAL_DEPTH, MAGNITUDE, RAKE};
use serde_json::Value;

use super::RuptureFile;
use crate::input::decode::read_text;
use crate::input::fault_kind::{MECHANISM, Style};
use crate::input::fields::{Column, Fields};
use crate::input::format::Format;
use crate::input::vector::{Feature, VectorLayer};
use crate::input::{attribute, file_name, number, sources};
use crate::messages::{Error, Place, Result, Warnings, text};

impl RuptureFile {
    /// What ShakeMap's metadata, or else the first feature's attributes, say of the event.
    pub(super) fn event(layer: &VectorLayer, warnings: &mut Warnings) -> Result<Self> {
        let text = if Format::of(&layer.path).is_json() { read_text(&layer.path, warnings)? } else { String::new() };
        let metadata = match serde_json::from_str::<Value>(&text) {
            Ok(json) => json["metadata"].clone(),
            // GDAL takes comments, NaN and a comma too many, and the event must not be lost with them.
            Err(cause) if text.contains("\"metadata\"") => {
                return Err(Error::input(format!("the file is not valid JSON: {cause}"))
                    .at(Place::line(&layer.path, cause.line()))
                    .remedy("remove any comment or comma too many, and write null for NaN"));
            }
            Err(_) => Value::Null,
        };
        let entry = |name: &str| {
            let mut entries = metadata.as_object()?.iter();
            entries
                .find(|(key, value)| key.trim().eq_ignore_ascii_case(name) && !value.is_null())
                .map(|(_, value)| value)
        };
        let value = |names: &[&str], range: RangeInclusive<f64>| {
            let own = names.iter().find_map(|name| entry(name));
            let Some(own) = own else {
                return layer.features.first().map_or(Ok(None), |first| attribute_in(layer, first, names, range));
            };
            let number =
                own.as_f64().or_else(|| attribute::number(own.as_str()?)).filter(|number| range.contains(number));
            number
                .map(Some)
                .ok_or_else(|| out_of_range(names[0], &own.to_string(), &range).at(Place::file(&layer.path)))
        };
        // ShakeMap writes a rake of zero beside a mechanism when it knows only the mechanism.
        let mechanism = entry("mech").and_then(Value::as_str).map(|typed| typed.trim().to_uppercase());
        let rake = match (value(&["rake", "average_rake"], RAKE.possible)?, mechanism.as_deref()) {
            (None | Some(0.0), Some("RS")) => Some(90.0),
            (None | Some(0.0), Some("NM")) => Some(-90.0),
            (rake, _) => rake.map(|rake| isoseis_core::internal::geo::wrap_near(rake, 0.0)),
        };
        let rake = rake.or_else(|| style(layer, layer.features.first()?, "rake")?.parse().ok());
        let depth_km = value(&["depth"], *FOCAL_DEPTH.usual.start()..=DEPTH.most())?;
        if let Some(km) = depth_km.filter(|km| *km < 0.0) {
            let file = file_name(&layer.path);
            warnings.warn(text!(
                "{file}: the depth of {km} km is above sea level, and is taken as zero",
                "{file}: kedalaman {km} km berada di atas muka laut, dan dianggap nol"
            ));
        }
        Ok(Self {
            mag: value(&["magnitude", "mag", "mw"], MAGNITUDE.possible)?,
            lon: value(&["lon"], -180.0..=360.0)?,
            lat: value(&["lat"], -90.0..=90.0)?,
            depth_km: depth_km.map(|km| km.max(0.0)),
            rake,
            ..Self::default()
        })
    }
}

fn out_of_range(name: &str, typed: &str, range: &RangeInclusive<f64>) -> Error {
    Error::input(format!("`{name}` cannot be {typed}")).remedy(format!(
        "it must be a number from {} to {}; depths are in km",
        range.start(),
        range.end()
    ))
}

/// The first of the fields that has a value, which is then noted as playing the role.
pub fn typed<'a>(
    layer: &VectorLayer,
    feature: &'a Feature,
    role: &str,
    mut fields: impl Iterator<Item = Column>,
) -> Option<(Column, &'a str)> {
    let field = fields.find(|field| !number::is_missing(feature.values[*field].trim()))?;
    Some((layer.cast(field, role), feature.values[field].trim()))
}

/// What the kind of fault, or its code, says of an attribute.
pub fn style(layer: &VectorLayer, feature: &Feature, name: &str) -> Option<String> {
    let (field, style) = Style::of(feature, &Style::fields(layer))?;
    style.attribute(name).inspect(|_| {
        layer.cast(field, name);
    })
}

/// The first of `names` is also the role.
pub fn attribute_in(
    layer: &VectorLayer,
    feature: &Feature,
    names: &[&str],
    range: RangeInclusive<f64>,
) -> Result<Option<f64>> {
    let read = |(field, typed)| {
        let number = attribute::number(typed).map(|number| number * sources::factor(layer, field, names[0]));
        number
            .filter(|number| range.contains(number))
            .ok_or_else(|| out_of_range(names[0], typed, &range).at(layer.place(feature)))
    };
    let fields = sources::field(layer, names[0]).into_iter().chain(names.iter().filter_map(|name| layer.field(name)));
    typed(layer, feature, names[0], fields).map(read).transpose()
}

pub fn warn_of_rake(layer: &VectorLayer, warnings: &mut Warnings) {
    if let Some(&field) = layer.meant_for(&MECHANISM, &|_| false).first() {
        let (file, field) = (file_name(&layer.path), &layer.fields[field]);
        warnings.warn(text!(
            "{file}: no `rake` is found, so the fault is taken as strike-slip, but it may be in `{field}`; give `rake` in the job",
            "{file}: `rake` tidak ditemukan, sehingga sesar dianggap geser, padahal mungkin ada pada `{field}`; isi `rake` dalam pekerjaan",
        ));
    }
}
