//! A rupture file: ShakeMap's, a finite-fault model, polygons with depths, or traces with a dip.

mod fault_text;
mod fsp;

use std::ops::RangeInclusive;
use std::path::Path;

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::plausible::{DEPTH, DIP, FOCAL_DEPTH, MAGNITUDE, RAKE};
use isoseis_core::internal::rupture::{Point, Rupture, Strand, Surface, face};
use serde_json::Value;

use super::decode::read_text;
use super::fault_kind::{MECHANISM, Style};
use super::fields::{Column, Fields};
use super::format::Format;
use super::layers::read_layer;
use super::table::TableOptions;
use super::vector::{Feature, Part, VectorLayer, Vertex};
use super::{attribute, openquake, sources};
use crate::messages::{Account, Error, Place, Result, Text, Values, Warnings, text};

/// Far more than any published rupture has; every cell is measured against each.
const MOST_CORNERS: usize = 5000;

#[derive(Debug, Default)]
pub struct RuptureFile {
    pub mag: Option<f64>,
    pub lon: Option<f64>,
    pub lat: Option<f64>,
    pub depth_km: Option<f64>,
    pub rake: Option<f64>,
    /// None where the file holds only a point.
    pub surface: Option<Surface>,
    /// Of the features that make the surface: each one's number, and its name if it has one.
    pub features: Vec<String>,
}

impl From<Rupture> for RuptureFile {
    fn from(Rupture { mag, rake, hypocentre, surface }: Rupture) -> Self {
        let (lon, lat) = (Some(hypocentre.place.lon), Some(hypocentre.place.lat));
        Self {
            mag: Some(mag),
            lon,
            lat,
            depth_km: Some(hypocentre.depth_km),
            rake: Some(rake),
            surface,
            features: Vec::new(),
        }
    }
}

/// The job's values, which win over the file's.
#[derive(Default)]
pub struct JobValues {
    pub epicentre: Option<LonLat>,
    pub trim: bool,
    pub has_depth: bool,
    pub has_rake: bool,
    pub dip: Option<f64>,
    pub top_km: Option<f64>,
    pub bottom_km: Option<f64>,
    pub dip_direction: Option<f64>,
}

impl RuptureFile {
    pub fn read(path: &Path, options: &TableOptions, job: &JobValues, warnings: &mut Warnings) -> Result<Self> {
        let bad = |cause: &str, remedy: &str| Error::input(cause).at(Place::file(path)).remedy(remedy);
        let without_trace = || match [job.dip, job.top_km, job.bottom_km, job.dip_direction] {
            [None, None, None, None] => Ok(()),
            _ => Err(bad(
                "the rupture is not a trace, so it has its own dip and depths",
                "remove dip, dip_dir, top and bottom from the job",
            )),
        };
        let format = Format::of(path);
        if matches!(format, Format::FiniteFault | Format::Nrml | Format::Numbers) {
            options.refuse_choice(path, "this kind of rupture")?;
        }
        if format == Format::FiniteFault {
            return without_trace().and_then(|()| fsp::parse(&read_text(path, warnings)?, path, job.trim, warnings));
        }
        if job.trim {
            return Err(bad("only a finite-fault model has slip to trim by", "remove `trim`"));
        }
        if format == Format::Nrml {
            let mut unsupported = openquake::Unsupported::default();
            let file = without_trace().and_then(|()| openquake::rupture::read(path, &mut unsupported, warnings));
            let file: Self = unsupported.or(file)?.map(Self::from).unwrap_or_default();
            let mut account = Account::new(super::file_name(path), [text!("an NRML rupture", "bidang patahan NRML")]);
            file.tell(&mut account, &Text::same("NRML"));
            warnings.account(account);
            return Ok(file);
        }
        let layer = match format {
            Format::Numbers => fault_text::parse(
                &read_text(path, warnings)?,
                path,
                options.header.as_deref(),
                job.epicentre,
                warnings,
            )?,
            _ => read_layer(path, options, warnings)?,
        };
        let parts = || layer.features.iter().flat_map(|feature| feature.parts.iter().map(move |part| (feature, part)));
        if parts().map(|(_, part)| part.vertices().count()).sum::<usize>() > MOST_CORNERS {
            return Err(bad(
                &format!("the rupture has more than {MOST_CORNERS} vertices"),
                "give one fault, simplified; `where` picks one from a layer",
            ));
        }
        let mut file = Self::event(&layer, warnings)?;
        let (mut strands, mut corners) = (Vec::new(), Vec::new());
        for (feature, part) in parts() {
            let blame = |error: Error| error.at(layer.place(feature));
            match part {
                Part::Point(vertex) => corners.push(*vertex),
                Part::Line(line) => strands.push(under_trace(&layer, feature, line, job, warnings).map_err(blame)?),
                // ShakeMap keeps several segments as the rings of one polygon.
                Part::Polygon(rings) => {
                    for ring in rings {
                        strands.push(sheet(ring, path, warnings).map_err(blame)?);
                    }
                }
            }
        }
        if !parts().any(|(_, part)| matches!(part, Part::Line(_))) {
            without_trace()?;
        }
        match corners.as_slice() {
            [] if strands.is_empty() => {
                return Err(bad("the file holds no geometry", "draw the rupture as a line or a polygon"));
            }
            [] => {}
            [point] => {
                (file.lon, file.lat) = (file.lon.or(Some(point.place.lon)), file.lat.or(Some(point.place.lat)));
                if file.depth_km.is_none() && !job.has_depth {
                    file.depth_km = depth_of(point, path, warnings);
                }
            }
            _ => strands.push(sheet(&corners, path, warnings).map_err(|error| error.at(Place::file(path)))?),
        }
        if !strands.is_empty() {
            file.surface =
                Some(Surface::new(&strands).ok_or_else(|| bad("the rupture has no area", "check its vertices"))?);
        }
        let name = ["name", "nama", "fault_name", "segment"].into_iter().find_map(|name| layer.field(name));
        let label =
            |feature: &Feature| match name.map(|field| feature.values[field].trim()).filter(|name| !name.is_empty()) {
                Some(name) => format!("{} `{name}`", feature.number),
                None => feature.number.to_string(),
            };
        let has_extent = |feature: &&Feature| feature.parts.iter().any(|part| !matches!(part, Part::Point(_)));
        file.features = layer.features.iter().filter(has_extent).map(label).collect();
        if file.rake.is_none() && !job.has_rake {
            warn_of_rake(&layer, warnings);
        }
        let mut account = layer.full_account();
        file.tell(&mut account, &text!("metadata", "metadata"));
        warnings.account(account);
        Ok(file)
    }

    /// Adds what is known of the event, unless an attribute gave it.
    fn tell(&self, account: &mut Account, source: &Text) {
        for (role, unit, value) in
            [("magnitude", "", self.mag), ("depth", "km", self.depth_km), ("rake", "", self.rake)]
        {
            if value.is_some() && account.uses.iter().all(|own| own.role != role) {
                account.add(role, source.clone(), unit, Values::range(value));
            }
        }
    }

    /// What ShakeMap's metadata, or else the first feature's attributes, say of the event.
    fn event(layer: &VectorLayer, warnings: &mut Warnings) -> Result<Self> {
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
            let file = super::file_name(&layer.path);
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
fn typed<'a>(
    layer: &VectorLayer,
    feature: &'a Feature,
    role: &str,
    mut fields: impl Iterator<Item = Column>,
) -> Option<(Column, &'a str)> {
    let field = fields.find(|field| !super::table::is_missing(feature.values[*field].trim()))?;
    Some((layer.cast(field, role), feature.values[field].trim()))
}

/// What the kind of fault, or its code, says of an attribute.
fn style(layer: &VectorLayer, feature: &Feature, name: &str) -> Option<String> {
    let (field, style) = Style::of(feature, &Style::fields(layer))?;
    style.attribute(name).inspect(|_| {
        layer.cast(field, name);
    })
}

/// The first of `names` is also the role.
fn attribute_in(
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

/// A point's z, where that may be a depth in km, as it is in ShakeMap's and ComCat's JSON.
fn depth_of(point: &Vertex, path: &Path, warnings: &mut Warnings) -> Option<f64> {
    let km = Some(point.z).filter(|z| (0.001..=DEPTH.most()).contains(z) && Format::of(path) != Format::Placemarks)?;
    let file = super::file_name(path);
    warnings.warn(text!(
        "{file}: the point's z is taken as a depth of {km} km; if it is a height, give `depth`",
        "{file}: z titik dianggap kedalaman {km} km; bila itu ketinggian, isi `depth`",
    ));
    Some(km)
}

fn warn_of_rake(layer: &VectorLayer, warnings: &mut Warnings) {
    if let Some(&field) = layer.meant_for(&MECHANISM, &|_| false).first() {
        let (file, field) = (super::file_name(&layer.path), &layer.fields[field]);
        warnings.warn(text!(
            "{file}: no `rake` is found, so the fault is taken as strike-slip, but it may be in `{field}`; give `rake` in the job",
            "{file}: `rake` tidak ditemukan, sehingga sesar dianggap geser, padahal mungkin ada pada `{field}`; isi `rake` dalam pekerjaan",
        ));
    }
}

fn under_trace(
    layer: &VectorLayer,
    feature: &Feature,
    line: &[Vertex],
    job: &JobValues,
    warnings: &mut Warnings,
) -> Result<Strand> {
    let value = |given: Option<f64>, name: &str, range| {
        given.map_or_else(|| attribute_in(layer, feature, &[name], range), |v| Ok(Some(v)))
    };
    let values = [
        ("dip", value(job.dip, "dip", DIP.possible)?.or_else(|| style(layer, feature, "dip")?.parse().ok())),
        ("top", value(job.top_km, "top", DEPTH.possible)?),
        ("bottom", value(job.bottom_km, "bottom", DEPTH.possible)?),
    ];
    let [(_, Some(dip)), (_, Some(top_km)), (_, Some(bottom_km))] = values else {
        let missing: Vec<&str> = values.iter().filter(|(_, value)| value.is_none()).map(|(name, _)| *name).collect();
        return Err(Error::input(format!("the trace has no `{}`", missing.join("`, `")))
            .remedy("give dip (degrees), top and bottom (km), as its attributes or as keys of [scenario]"));
    };
    if bottom_km <= top_km {
        return Err(Error::input("`bottom` is not below `top`").remedy("both are depths in km, positive downwards"));
    }
    let unreadable =
        |typed| Error::input(format!("`dip_dir` cannot be {typed}")).remedy("give a compass point or an azimuth");
    let own = typed(layer, feature, "dip_dir", sources::field(layer, "dip_dir").into_iter())
        .map(|(_, typed)| typed.to_owned());
    let own = own
        .or_else(|| style(layer, feature, "dip_dir"))
        .map(|typed| attribute::azimuth(&typed).ok_or_else(|| unreadable(typed)));
    if own.is_none() && job.dip_direction.is_none() && dip < 90.0 {
        let file = super::file_name(&layer.path);
        warnings.warn(text!(
            "{file}: with no `dip_dir`, the fault dips to the right of its line; give the side that it dips to",
            "{file}: tanpa `dip_dir`, sesar miring ke kanan garisnya; berikan sisi arah kemiringannya",
        ));
    }
    let mut trace: Vec<_> = line.iter().map(|vertex| vertex.place).collect();
    if let Some(direction) = job.dip_direction.map(Ok).or(own).transpose()?
        && !face(&mut trace, direction)
        && dip < 90.0
    {
        return Err(Error::input("`dip_dir` points along the trace").remedy("give the side that the fault dips to"));
    }
    Ok(Strand::under_trace(&trace, dip, top_km, bottom_km))
}

/// Depths may be km or metres, and positive or negative, as long as they all agree.
fn sheet(ring: &[Vertex], path: &Path, warnings: &mut Warnings) -> Result<Strand> {
    let (least, most) = ring.iter().fold((f64::MAX, f64::MIN), |(a, b), vertex| (a.min(vertex.z), b.max(vertex.z)));
    let sign = if most + least < 0.0 { -1.0 } else { 1.0 };
    let km = if least.abs().max(most.abs()) > DEPTH.most() { 0.001 } else { 1.0 };
    if sign < 0.0 {
        warnings.remark(text!(
            "the rupture's z is negative, and is read as height",
            "z bidang patahan negatif, dan dibaca sebagai ketinggian"
        ));
    }
    if sign > 0.0 && most > 0.0 && Format::of(path) == Format::Placemarks {
        warnings.warn(text!(
            "the rupture's altitudes are read as depths; if they are heights of the ground, draw its trace as a line, and give dip, top and bottom",
            "ketinggian bidang patahan dibaca sebagai kedalaman; bila itu tinggi muka tanah, gambarlah jejaknya sebagai garis, lalu berikan dip, top dan bottom",
        ));
    }
    if km < 1.0 {
        warnings.warn(text!(
            "the rupture's z is beyond 800, and is read as metres",
            "z bidang patahan melebihi 800, dan dibaca sebagai meter"
        ));
    }
    let points: Vec<Point> =
        ring.iter().map(|vertex| Point::new(vertex.place, (vertex.z * sign * km).max(0.0))).collect();
    Strand::from_ring(&points).filter(|_| points.iter().all(|point| point.depth_km <= DEPTH.most())).ok_or_else(|| {
        Error::input("the rupture's corners have no depths that make a top and a bottom edge").remedy(
            "give each vertex its depth in km as z; or draw the fault's trace as a line, with dip, top and bottom",
        )
    })
}
