//! Hazard sources drawn in a GIS: lines are faults, polygons are areas, and points are points.

mod attributes;
mod contours;
mod doubts;
mod mfd;
pub mod reach;

use std::collections::BTreeMap;

pub use attributes::{ATTRIBUTES, aliases, factor, field};
use attributes::{Attributes, without_place_names};
use doubts::Doubt;
use isoseis_core::internal::geo::{LonLat, length_km, wrap_near};
use isoseis_core::internal::params::TectonicRegion;
use isoseis_core::internal::plausible::{DEPTH, DIP, RAKE};
use isoseis_core::internal::rupture::{Scaling, Strand, face};
use isoseis_core::internal::source::{
    DistributedSource, FaultSource, Footprint, Mfd, NodalPlane, RuptureScaling, SeismicSource, SourceGeometry,
};

use mfd::mfd;
use reach::{Reading, drop_far};

use super::source_parts::simplified;
use super::vector::{Part, VectorLayer};

use crate::messages::{Error, Place, Result, Text, Warnings, significant, suggest, text};

#[derive(Clone)]
pub struct SourceOptions {
    pub magnitude_step: f64,
    /// For a source that lacks an attribute: its value as typed, and where the job gives it.
    pub defaults: BTreeMap<String, (String, Place)>,
    /// The layer's own name for an attribute.
    pub renamed: BTreeMap<String, String>,
}

/// `regions` are those that have models; a source in any other is an error.
pub fn read_sources(
    mut layer: VectorLayer,
    options: &SourceOptions,
    regions: &[&str],
    reading: &mut Reading,
    warnings: &mut Warnings,
) -> Result<Vec<SeismicSource>> {
    if layer.features.is_empty() {
        return Err(Error::input("the layer has no sources")
            .at(Place::file(&layer.path))
            .remedy("draw faults as lines and areas as polygons"));
    }
    let options = &without_place_names(&layer, options, regions, warnings);
    drop_far(&mut layer, options, reading, warnings);
    if layer.features.is_empty() {
        return Ok(Vec::new());
    }
    let (mut sources, mut attributes, path) = (Vec::new(), Attributes::new(&layer, options), &layer.path);
    let (seen, mut doubts) = (&mut reading.seen, BTreeMap::<Doubt, Vec<String>>::new());
    for feature in &layer.features {
        attributes.turn_to(feature);
        let name = attributes.name();
        let read = source(&name, &attributes, options, regions, warnings)
            .map_err(|error| error.about(&format!("source `{name}`")).at(layer.place(feature)))?;
        let is_repeated = !seen.insert(attributes.fingerprint());
        for doubt in Doubt::about(&read, is_repeated, &attributes) {
            doubts.entry(doubt).or_default().push(name.clone());
        }
        sources.extend(read);
    }
    doubts.iter().for_each(|(doubt, names)| warnings.warn_of(&doubt.words(&super::file_name(path)), names));
    attributes.report(warnings);
    Ok(sources)
}

/// One for each line or point of the feature, which share its rate; or one for all its polygons.
fn source(
    name: &str,
    own: &Attributes,
    options: &SourceOptions,
    regions: &[&str],
    warnings: &mut Warnings,
) -> Result<Vec<SeismicSource>> {
    let typed = own.text_or("region", "crust");
    let Some(region) = regions.iter().find(|region| region.eq_ignore_ascii_case(&typed)) else {
        let remedy = match TectonicRegion::named(&typed).map(TectonicRegion::name) {
            Some(usual) => format!("under [models], add {usual} = \"...\"; `isoseis models` lists them"),
            None => format!(
                "{}; if the attribute means something else, add override = {{ region = \"crust\" }}",
                suggest(&typed, regions)
            ),
        };
        return Err(Error::input(format!("its `region` is {typed}, which has no model")).remedy(remedy));
    };
    let usual = TectonicRegion::named(region).unwrap_or(TectonicRegion::Crust);
    let RuptureScaling { scaling, aspect, ramp } = RuptureScaling::usual_for(usual);
    let size = RuptureScaling {
        scaling: own
            .typed("scaling")
            .and_then(Scaling::with_constant)
            .map_or_else(|| own.choice("scaling", &Scaling::NAMES, scaling.name()), Ok)?,
        ramp,
        aspect: own.number_or("aspect", 0.01..=1000.0, aspect)?,
    };
    let rake = wrap_near(
        own.number_or("rake", RAKE.possible, if usual == TectonicRegion::Interface { 90.0 } else { 0.0 })?,
        0.0,
    );
    let parts = &own.feature.parts;
    let points: Vec<LonLat> =
        parts.iter().filter_map(|part| if let Part::Point(v) = part { Some(v.place) } else { None }).collect();
    let (traces, area) = (traces(parts), own.feature.polygons());
    let (shapes, area_km2): (Vec<(f64, SourceGeometry)>, _) =
        match (traces.is_empty(), area.0.is_empty(), points.is_empty()) {
            (false, true, true) if own.typed("contours").is_some() => {
                let (area_km2, shape) = contours::fault(own, rake, size)?;
                (vec![(area_km2, shape)], Some(area_km2))
            }
            (false, true, true) => {
                let faults =
                    traces.into_iter().map(|trace| fault(trace, own, rake, size)).collect::<Result<Vec<_>>>()?;
                let area_km2 = faults.iter().map(|(area_km2, _)| area_km2).sum();
                (faults, Some(area_km2))
            }
            (true, false, true) => {
                (vec![(1.0, SourceGeometry::Distributed(Footprint::Area(area), distributed(own, rake, size)?))], None)
            }
            (true, true, false) => {
                let distributed = distributed(own, rake, size)?;
                (
                    points
                        .into_iter()
                        .map(|place| (1.0, SourceGeometry::Distributed(Footprint::Point(place), distributed.clone())))
                        .collect(),
                    None,
                )
            }
            _ => {
                return Err(Error::input("it has no geometry, or mixes several kinds")
                    .remedy("draw it as a line, a polygon or a point"));
            }
        };
    let (mfd, whole) =
        (mfd(own, area_km2, options.magnitude_step)?, shapes.iter().map(|(share, _)| share).sum::<f64>());
    let mmax = mfd.span().1;
    if let Some(km2) = area_km2.filter(|km2| size.scaling.area_km2(mmax, rake) > 10.0 * km2) {
        let km2 = significant(km2, 2);
        warnings.warn(text!(
            "source `{name}`: {km2} km² is far too small for its largest earthquakes; check `mmax`, `bottom` and the trace",
            "sumber `{name}`: {km2} km² jauh terlalu kecil untuk gempa terbesarnya; periksa `mmax`, `bottom` dan jejaknya",
        ));
    }
    let part = |(share, shape): (f64, SourceGeometry)| SeismicSource {
        name: name.into(),
        region: region.to_string(),
        mfd: Mfd(mfd.0.iter().map(|&(mag, rate)| (mag, rate * share / whole)).collect()),
        shape,
        variants: None,
    };
    Ok(shapes.into_iter().map(part).collect())
}

/// The feature's lines, with those joined that meet end to end, as a trace cut at 180 degrees does.
fn traces(parts: &[Part]) -> Vec<Vec<LonLat>> {
    let mut traces: Vec<Vec<LonLat>> = Vec::new();
    for part in parts.iter().filter(|part| matches!(part, Part::Line(_))) {
        let line: Vec<LonLat> = part.vertices().map(|vertex| vertex.place).collect();
        let meets = |end: Option<&LonLat>, start: Option<&LonLat>| {
            end.zip(start).is_some_and(|(a, b)| a.distance_km(*b) < 0.05)
        };
        match traces.last_mut() {
            Some(last) if meets(last.last(), line.first()) => last.extend(&line[1..]),
            Some(last) if meets(line.last(), last.first()) => *last = [&line[..], &last[1..]].concat(),
            _ => traces.push(line),
        }
    }
    traces
}

fn depth_range(own: &Attributes, top_km: f64, bottom_km: f64) -> Result<()> {
    match bottom_km > top_km {
        true => Ok(()),
        false => Err(own
            .fault("bottom", &format!("is not below its `top` of {top_km}"))
            .remedy("both are km, positive downwards")),
    }
}

/// With its area in km².
fn fault(trace: Vec<LonLat>, own: &Attributes, rake: f64, size: RuptureScaling) -> Result<(f64, SourceGeometry)> {
    let mut trace = simplified(&trace);
    let (dip, top_km, bottom_km) = (
        own.required("dip", DIP.possible)?,
        own.number_or("top", DEPTH.possible, 0.0)?,
        own.required("bottom", DEPTH.possible)?,
    );
    depth_range(own, top_km, bottom_km)?;
    if let Some(typed) = own.typed("dip_dir").filter(|_| dip < 90.0) {
        let direction = super::attribute::azimuth(typed);
        if !face(&mut trace, direction.ok_or_else(|| own.fault("dip_dir", "is not a compass point or an azimuth"))?) {
            return Err(own.fault("dip_dir", "points along the trace").remedy("give the side that the fault dips to"));
        }
    } else if dip < 90.0 {
        own.assume("dip_dir", text!("the right of the line", "sisi kanan garis"), ());
    }
    let length_km = length_km(&trace);
    if length_km < 0.01 {
        return Err(Error::input("its trace has no length").remedy("draw it again"));
    }
    let Strand { top, bottom } = Strand::under_trace(&trace, dip, top_km, bottom_km);
    let area_sigma = own.number("area_sigma", 0.0..=1.0)?.unwrap_or(0.0);
    let area_km2 = length_km * (bottom_km - top_km) / dip.to_radians().sin();
    Ok((
        area_km2,
        SourceGeometry::Fault(FaultSource {
            edges: vec![top, bottom],
            rake,
            size,
            area_sigma,
            hypocentres: Default::default(),
        }),
    ))
}

fn distributed(own: &Attributes, rake: f64, size: RuptureScaling) -> Result<DistributedSource> {
    let (top_km, given) = (own.number_or("top", DEPTH.possible, 0.0)?, own.numbers("depths", DEPTH.possible)?);
    let bottom_km = match given.iter().copied().reduce(f64::max) {
        Some(deepest) => own.number_or("bottom", DEPTH.possible, (deepest + 20.0).min(DEPTH.most()))?,
        None => own.required("bottom", DEPTH.possible)?,
    };
    depth_range(own, top_km, bottom_km)?;
    if given.iter().any(|depth| !(top_km..=bottom_km).contains(depth)) {
        return Err(own.fault("depths", &format!("is not between its `top` and `bottom`, {top_km} and {bottom_km}")));
    }
    let thirds = DistributedSource::thirds(top_km, bottom_km);
    let depths = if given.is_empty() {
        own.assume("depths", Text::same(thirds.map(|km| significant(km, 3)).join(" ")), thirds.into())
    } else {
        given
    };
    let plane = NodalPlane {
        strike: own.number("strike", -360.0..=360.0)?.or_else(|| own.assume("strike", text!("any", "sembarang"), None)),
        dip: own.number_or("dip", DIP.possible, 90.0)?,
        rake,
    };
    let depths = depths.iter().map(|&depth| (1.0 / depths.len() as f64, depth)).collect();
    Ok(DistributedSource {
        nodal_planes: vec![(1.0, plane)],
        depths,
        top_km,
        bottom_km,
        size,
        keeps_distances: false,
        shares_down: Vec::new(),
        shifts_hypocentres: false,
    })
}
