//! Fault traces, with their length and kind.

use std::collections::BTreeMap;
use std::path::Path;

use geo::{Distance, Geodesic, Point};
use isoseis_core::internal::seismicity::fault_length::Kind;

use super::attribute;
use super::fault_kind::{self, Style};
use super::fields::Fields;
use super::layers::read_layer;
use super::table::TableOptions;
use super::vector::{Feature, Part, VectorLayer, Vertex};
use crate::messages::{Error, Place, Result, Text, Warnings, text};

const NAME_FIELDS: [&str; 8] = ["name", "nama", "fault_name", "fault", "sesar", "segment", "segmen", "namobj"];
const RAKE_FIELDS: [&str; 2] = ["rake", "average_rake"];

#[derive(Clone, Debug)]
pub struct Fault {
    pub name: String,
    /// On the ellipsoid, of all its lines together.
    pub length_km: f64,
    /// None where neither the layer nor the user tells.
    pub kind: Option<Kind>,
    pub rake: Option<f64>,
    /// What its attribute for the kind says.
    pub style: Option<Style>,
}

#[derive(Clone, Copy, Debug)]
pub struct Options<'a> {
    pub name_field: Option<&'a str>,
    pub kind_field: Option<&'a str>,
    /// For faults whose attributes do not tell.
    pub kind: Option<Kind>,
}

/// The layer, and for each of its features the fault that it is, if it is a line.
pub fn read_faults(
    path: &Path,
    reading: &TableOptions,
    options: Options,
    warnings: &mut Warnings,
) -> Result<(VectorLayer, Vec<Option<Fault>>)> {
    let layer = read_layer(path, reading, warnings)?;
    let (name_fields, kind_fields) =
        (fields(&layer, options.name_field, &NAME_FIELDS)?, fields(&layer, options.kind_field, &fault_kind::FIELDS)?);
    let (rake_fields, region_fields) = (fields(&layer, None, &RAKE_FIELDS)?, fields(&layer, None, &["region"])?);
    let (mut faults, mut doubts) = (Vec::new(), BTreeMap::<Text, Vec<String>>::new());
    for feature in &layer.features {
        let given = |fields: &[usize]| -> Vec<&str> {
            fields
                .iter()
                .map(|&field| feature.values[field].trim())
                .filter(|value| !super::table::is_missing(value))
                .collect()
        };
        let name = given(&name_fields).first().map_or_else(|| feature.number.to_string(), |name| name.to_string());
        let lengths_km = lengths_km(feature);
        let mut doubt = |applies: bool, what: Text| {
            if applies {
                doubts.entry(what).or_default().push(name.clone());
            }
        };
        doubt(
            lengths_km.is_empty(),
            text!("features that are not lines get no magnitude", "fitur yang bukan garis tidak diberi magnitudo"),
        );
        if lengths_km.is_empty() {
            faults.push(None);
            continue;
        }
        let rake = given(&rake_fields).first().map(|typed| rake(typed)).transpose();
        let rake = rake.map_err(|error| error.at(layer.place(feature)))?;
        let style = Style::of(feature, &kind_fields).map(|(_, style)| style);
        let (worded, by_rake) = (style.as_ref().map(|style| style.kind), rake.map(Kind::from_rake));
        let interface =
            Style::of(feature, &region_fields).map(|(_, own)| own.kind).filter(|kind| *kind == Kind::Interface);
        let kind = interface.or(worded).or(by_rake).or(options.kind);
        doubt(
            lengths_km.len() > 1,
            text!(
                "a fault drawn as several lines has the sum of their lengths",
                "panjang sesar yang terdiri atas beberapa garis dijumlahkan"
            ),
        );
        doubt(
            kind.is_none(),
            text!(
                "no attribute gives the kind of fault or its rake, so relations for all kinds are used (see --kind and --kind-field)",
                "jenis sesar dan rake tidak diketahui, jadi dipakai hubungan untuk semua jenis (lihat --kind dan --kind-field)",
            ),
        );
        doubt(
            worded.and_then(Kind::rake).zip(by_rake.and_then(Kind::rake)).is_some_and(|(a, b)| a != b),
            text!(
                "the kind of fault and its rake disagree, and the kind is used",
                "jenis sesar dan rake bertentangan; yang dipakai jenisnya"
            ),
        );
        doubt(
            worded.or(interface).is_none() && kind.is_some() && !given(&kind_fields).is_empty(),
            text!(
                "the attribute for the kind of fault names none that is known, so the rake or --kind is used",
                "atribut jenis sesar tidak menyebutkan jenis yang dikenal, jadi dipakai rake atau --kind"
            ),
        );
        faults.push(Some(Fault { name, length_km: lengths_km.iter().sum(), kind, rake, style }));
    }
    if faults.iter().all(Option::is_none) {
        return Err(Error::input("the layer has no lines")
            .at(Place::file(path))
            .remedy("give a layer of fault traces"));
    }
    doubts.iter().for_each(|(what, names)| warnings.warn_of(what, names));
    for (role, fields) in
        [("name", name_fields), ("kind", kind_fields), ("rake", rake_fields), ("region", region_fields)]
    {
        fields.into_iter().for_each(|field| _ = layer.cast(field, role));
    }
    warnings.account(layer.full_account());
    Ok((layer, faults))
}

/// The attribute that the user names, or else those of the usual ones that the layer has.
fn fields(layer: &VectorLayer, named: Option<&str>, usual: &[&str]) -> Result<Vec<usize>> {
    let Some(name) = named else { return Ok(usual.iter().filter_map(|name| layer.field(name)).collect()) };
    Ok(vec![layer.named(name)?])
}

fn rake(typed: &str) -> Result<f64> {
    attribute::number(typed).filter(|rake| rake.abs() <= 360.0).ok_or_else(|| {
        Error::input(format!("the rake `{typed}` is not an angle"))
            .remedy("give degrees: 0 strike-slip, 90 reverse, -90 normal")
    })
}

fn lengths_km(feature: &Feature) -> Vec<f64> {
    let point = |vertex: &Vertex| Point::new(vertex.place.lon, vertex.place.lat);
    let length_km = |part: &Part| match part {
        Part::Line(line) => {
            line.windows(2).map(|ends| Geodesic.distance(point(&ends[0]), point(&ends[1])) / 1000.0).sum()
        }
        _ => 0.0,
    };
    feature.parts.iter().map(length_km).filter(|km| *km > 0.0).collect()
}
