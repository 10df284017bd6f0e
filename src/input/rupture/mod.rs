//! A rupture file: ShakeMap's, a finite-fault model, a table of meshes, polygons with depths, or traces with a dip.

mod attributes;
mod fault_text;
mod fsp;
pub mod mesh_table;

use std::path::Path;

use attributes::{attribute_in, style, typed, warn_of_rake};
use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::plausible::{DEPTH, DIP};
use isoseis_core::internal::rupture::{Point, Rupture, Strand, Surface, face};

use super::decode::read_text;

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
            options.warn_of_idle(path, if format == Format::Numbers { &["header"] } else { &[] }, warnings);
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
        if format == Format::Text && mesh_table::is_one(path) {
            return without_trace().and_then(|()| Ok(mesh_table::read(path, options, warnings)?.0.into()));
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
