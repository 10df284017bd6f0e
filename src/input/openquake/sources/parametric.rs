//! Points, areas and faults, whose ruptures follow from a distribution of magnitudes.

use isoseis_core::internal::rupture::Scaling;
use isoseis_core::internal::source::{
    DistributedSource, FaultSource, Footprint, NodalPlane, RuptureScaling, SourceGeometry,
};

use crate::input::openquake::geometry::{self, DEPTHS, DIPS, Trace};
use crate::input::openquake::part::{Drawing, Given, Part};
use crate::input::openquake::xml::Element;
use crate::input::openquake::{Reading, Unsupported, mfd};
use crate::messages::Result;

const SPREAD: [&str; 4] = ["magScaleRel", "ruptAspectRatio", "nodalPlaneDist", "hypoDepthDist"];
const FAULT: [&str; 3] = ["magScaleRel", "ruptAspectRatio", "rake"];
/// Each kind of source, the element of its geometry, and its other elements besides the distribution.
const KINDS: [(&str, &str, &[&str]); 6] = [
    ("pointSource", "pointGeometry", &SPREAD),
    ("multiPointSource", "multiPointGeometry", &SPREAD),
    ("areaSource", "areaGeometry", &SPREAD),
    ("simpleFaultSource", "simpleFaultGeometry", &FAULT),
    ("complexFaultSource", "complexFaultGeometry", &FAULT),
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
    if kind == "characteristicFaultSource" || kind == "complexFaultSource" {
        let content = source.children().filter(|child| !mfd::KINDS.contains(&child.name())).map(Element::to_xml);
        given.drawing = Some(Drawing::Nrml { kind, content: content.collect() });
    }
    let (geometry, mut drawn) = (source.child(geometry)?, None);
    let shapes = if kind == "characteristicFaultSource" {
        let rake = geometry::rake(source)?;
        geometry::surface(geometry, &[], unsupported)?
            .map(|surface| SourceGeometry::Characteristic { surface, rake })
            .into_iter()
            .collect()
    } else if let Some(size) = size(source, unsupported)? {
        let fault = |edges| -> Result<_> {
            Ok(vec![SourceGeometry::Fault(FaultSource { edges, rake: geometry::rake(source)?, size, area_sigma: 0.0 })])
        };
        match kind {
            "simpleFaultSource" => {
                let trace = Trace::read(geometry, unsupported)?;
                given.drawing = Some(Drawing::Trace(trace.clone()));
                fault(drawn.insert(trace).edges())?
            }
            "complexFaultSource" => fault(geometry::complex_edges(geometry, unsupported)?)?,
            _ => {
                let keeps_distances = reading.unlike_others.iter().any(|id| id == given.id);
                let distributed =
                    DistributedSource { keeps_distances, ..distributed(source, geometry, size, unsupported)? };
                let footprints = footprints(geometry, unsupported)?.into_iter();
                footprints.map(|footprint| SourceGeometry::Distributed(footprint, distributed.clone())).collect()
            }
        }
    } else {
        Vec::new()
    };
    if !shapes.is_empty() {
        let distributions = mfd::read(source, shapes.len(), reading.step, unsupported)?.unwrap_or_default();
        let part = |(shape, distribution)| Part { trace: drawn.take(), ..Part::new(shape, distribution) };
        given.parts = shapes.into_iter().zip(distributions).map(part).collect();
    }
    Ok(())
}

fn size(source: Element, unsupported: &mut Unsupported) -> Result<Option<RuptureScaling>> {
    let (relation, aspect) = (source.child("magScaleRel")?, source.child("ruptAspectRatio")?);
    let typed = relation.text();
    let scaling = Scaling::NAMES.iter().find(|(name, _)| *name == typed).map(|(_, scaling)| *scaling);
    if scaling.is_none() {
        unsupported.add(format!("the scaling relation {typed}"), || relation.place());
    }
    if !aspect.only(&[], unsupported) {
        return Ok(None);
    }
    let aspect = aspect.number(0.01..=1000.0)?;
    Ok(scaling.map(|scaling| RuptureScaling { scaling, aspect }))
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
    let (planes, depths) = (source.child("nodalPlaneDist")?, source.child("hypoDepthDist")?);
    for item in depths.children() {
        for (name, _) in item.attributes().filter(|(name, _)| !["probability", "depth"].contains(name)) {
            unsupported.add(format!("`{name}` on a <hypoDepth>"), || item.place());
        }
    }
    let chance = |item: Element| item.value("probability", 0.0..=1.0);
    let nodal_plane = |plane: Element| {
        let (strike, dip) = (Some(plane.value("strike", 0.0..=360.0)?), plane.value("dip", DIPS)?);
        Ok((chance(plane)?, NodalPlane { strike, dip, rake: plane.value("rake", -180.0..=180.0)? }))
    };
    let depth = |item: Element| {
        let km = item.value("depth", DEPTHS)?;
        Ok((chance(item)?, item.within("a depth outside its source's layer, one", km, top_km..=bottom_km)?))
    };
    let mut nodal_planes = planes.weighted(planes.children().map(nodal_plane).collect::<Result<_>>()?)?;
    let mut depths = depths.weighted(depths.children().map(depth).collect::<Result<_>>()?)?;
    nodal_planes.retain(|(weight, _)| *weight > 0.0);
    depths.retain(|(weight, _)| *weight > 0.0);
    Ok(DistributedSource { nodal_planes, depths, top_km, bottom_km, size, keeps_distances: false })
}
