//! Points, areas and faults, whose ruptures follow from a distribution of magnitudes.

use isoseis_core::internal::source::{
    DistributedSource, FaultHypocentres, FaultSource, Footprint, NodalPlane, RuptureScaling, SourceGeometry,
};

use super::hypocentres;
use crate::input::openquake::geometry::{self, DIPS, Trace};
use crate::input::openquake::mfd::{self, Distribution};
use crate::input::openquake::part::{Given, Part};
use crate::input::openquake::xml::Element;
use crate::input::openquake::{Reading, Unsupported, change, size};
use crate::messages::Result;

const SPREAD: [&str; 5] = ["magScaleRel", "ruptAspectRatio", "aspectRatioFunction", "nodalPlaneDist", "hypoDepthDist"];
const COMPLEX: [&str; 4] = ["magScaleRel", "ruptAspectRatio", "aspectRatioFunction", "rake"];
const SIMPLE: [&str; 7] =
    ["magScaleRel", "ruptAspectRatio", "aspectRatioFunction", "rake", "hypoDepthDist", "hypoList", "slipList"];
/// Each kind of source, the element of its geometry, and its other elements besides the distribution.
const KINDS: [(&str, &str, &[&str]); 6] = [
    ("pointSource", "pointGeometry", &SPREAD),
    ("multiPointSource", "multiPointGeometry", &SPREAD),
    ("areaSource", "areaGeometry", &SPREAD),
    ("simpleFaultSource", "simpleFaultGeometry", &SIMPLE),
    ("complexFaultSource", "complexFaultGeometry", &COMPLEX),
    ("characteristicFaultSource", "surface", &["rake"]),
];

pub fn fill(given: &mut Given, reading: &Reading, unsupported: &mut Unsupported) -> Result<()> {
    let source = given.element;
    let Some(&(kind, geometry, others)) = KINDS.iter().find(|(kind, ..)| *kind == source.name()) else {
        unsupported.add(format!("the source type <{}>", source.name()), || source.place());
        return Ok(());
    };
    if let Some(tom) = source.attribute("tom").filter(|tom| *tom != "PoissonTOM") {
        unsupported.add(format!("a source with `tom` = {tom}"), || source.place());
    }
    if !source.only(&[&[geometry], others, &mfd::KINDS].concat(), unsupported) {
        return Ok(());
    }
    let (geometry, mut drawn) = (source.child(geometry)?, None);
    let is_written = kind == "characteristicFaultSource" || kind == "complexFaultSource";
    let mut written = is_written.then(|| geometry.to_xml().into());
    let shapes = if kind == "characteristicFaultSource" {
        let rake = geometry::rake(source)?;
        geometry::surface(geometry, &[], unsupported)?
            .map(|surface| SourceGeometry::Characteristic { surface, rake })
            .into_iter()
            .collect()
    } else if let Some(size) = size::read(source, unsupported)? {
        let fault = |edges, hypocentres| -> Result<_> {
            let rake = geometry::rake(source)?;
            Ok(vec![SourceGeometry::Fault(FaultSource { edges, rake, size, area_sigma: 0.0, hypocentres })])
        };
        match kind {
            "simpleFaultSource" => {
                let trace = drawn.insert(Trace::read(geometry, unsupported)?);
                fault(trace.edges(), hypocentres::on_fault(source, (trace.top_km, trace.bottom_km), unsupported)?)?
            }
            "complexFaultSource" => fault(geometry::complex_edges(geometry, unsupported)?, FaultHypocentres::Middle)?,
            _ => {
                let distributed = DistributedSource {
                    keeps_distances: reading.unlike_others.iter().any(|id| id == given.id),
                    shifts_hypocentres: reading.shifts_hypocentres,
                    ..distributed(source, geometry, size, unsupported)?
                };
                let footprints = footprints(geometry, unsupported)?.into_iter();
                footprints.map(|footprint| SourceGeometry::Distributed(footprint, distributed.clone())).collect()
            }
        }
    } else {
        Vec::new()
    };
    if !shapes.is_empty() {
        let distributions = mfd::read(source, shapes.len(), reading.step, unsupported)?.unwrap_or_default();
        if matches!(distributions[..], [Distribution::Slipping(_)]) {
            change::note_area(unsupported);
        }
        let part = |(shape, distribution)| Part {
            trace: drawn.take(),
            written: written.take(),
            ..Part::new(shape, distribution)
        };
        given.parts = shapes.into_iter().zip(distributions).map(part).collect();
        given.drawing = given.parts.first().and_then(Part::drawing);
    }
    Ok(())
}

fn footprints(geometry: Element, unsupported: &mut Unsupported) -> Result<Vec<Footprint>> {
    let (outline, route) = match geometry.name() {
        "areaGeometry" => ("Polygon", ""),
        "pointGeometry" => ("Point", "Point/pos"),
        _ => ("posList", "posList"),
    };
    geometry.only(&[outline, "upperSeismoDepth", "lowerSeismoDepth"], unsupported);
    if outline == "Polygon" {
        return Ok(vec![Footprint::Area(geometry::area(geometry, unsupported)?)]);
    }
    let points = geometry::points(geometry.child(route)?, 2)?;
    if outline == "Point" && points.len() > 1 {
        return Err(geometry.error("has several points").remedy("give one, or make it a <multiPointSource>"));
    }
    Ok(points.into_iter().map(|point| Footprint::Point(point.place)).collect())
}

fn distributed(
    source: Element,
    geometry: Element,
    size: RuptureScaling,
    unsupported: &mut Unsupported,
) -> Result<DistributedSource> {
    let (top_km, bottom_km) = geometry::layer(geometry)?;
    let planes = source.child("nodalPlaneDist")?;
    let depths = hypocentres::depths(source.child("hypoDepthDist")?, (top_km, bottom_km), unsupported)?;
    let chance = |item: Element| item.value("probability", 0.0..=1.0);
    let nodal_plane = |plane: Element| {
        let (strike, dip) = (Some(plane.value("strike", 0.0..=360.0)?), plane.value("dip", DIPS)?);
        Ok((chance(plane)?, NodalPlane { strike, dip, rake: plane.value("rake", -180.0..=180.0)? }))
    };
    let mut nodal_planes = planes.weighted(planes.children().map(nodal_plane).collect::<Result<_>>()?)?;
    nodal_planes.retain(|(weight, _)| *weight > 0.0);
    let shares_down = depths.iter().map(|(_, own)| own.share_down.unwrap_or(0.5));
    Ok(DistributedSource {
        nodal_planes,
        depths: depths.iter().map(|(weight, own)| (*weight, own.km)).collect(),
        shares_down: if shares_down.clone().all(|share| share == 0.5) { Vec::new() } else { shares_down.collect() },
        shifts_hypocentres: false,
        top_km,
        bottom_km,
        size,
        keeps_distances: false,
    })
}
