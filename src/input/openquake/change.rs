//! What one branch of a logic tree does to a source.

use std::ops::RangeInclusive;
use std::sync::Arc;

use isoseis_core::internal::rupture::{Point, Scaling, Surface};
use isoseis_core::internal::source::{Footprint, RuptureScaling, SourceGeometry};

use super::geometry::{self, DEPTHS, DIPS, Trace};
use super::mfd::{RateChange, Slip, fault_area_km2};
use super::part::Part;
use super::size::{self, ASPECTS};
use super::xml::Element;
use super::{Reading, Unsupported};
use crate::messages::{Error, Result, significant, text};

pub struct Change(Kind);

enum Kind {
    Rates(RateChange),
    /// The a-value follows from the fault's area, as the changes before have left it.
    Slip(Slip),
    /// So does the greatest magnitude, so many standard deviations above its median.
    Mmax(f64),
    Scaling(Scaling),
    Aspect(Number),
    Dip(Number),
    Top(Number),
    Bottom(Number),
    Trace(Trace, Vec<Vec<Point>>),
    /// These two with their elements, written out again.
    Edges(Vec<Vec<Point>>, Arc<str>),
    Surface(Surface, Arc<str>),
    Outline(geo::MultiPolygon),
    /// What it would change to is not supported, and has been named so.
    Refused,
}

#[derive(Clone, Copy)]
enum Number {
    Absolute(f64),
    Relative(f64),
}

impl Number {
    fn changed(self, what: &str, own: f64, range: RangeInclusive<f64>) -> Result<f64> {
        let new = match self {
            Self::Absolute(new) => new,
            Self::Relative(rise) => own + rise,
        };
        range.contains(&new).then_some(new).ok_or_else(|| {
            Error::input(format!("the logic tree gives it {what} of {}", significant(new, 6))).remedy(format!(
                "it must be from {} to {}",
                range.start(),
                range.end()
            ))
        })
    }
}

impl Change {
    /// None for a kind of uncertainty that is not supported.
    pub fn read(kind: &str, model: Element, _: &Reading, unsupported: &mut Unsupported) -> Result<Option<Self>> {
        let number = |range: RangeInclusive<f64>| match kind.ends_with("Relative") {
            true => model.number(-range.end()..=*range.end()).map(Number::Relative),
            false => model.number(range).map(Number::Absolute),
        };
        Ok(Some(Self(match kind {
            "truncatedGRFromSlipAbsolute" => {
                note_area(unsupported);
                Kind::Slip(Slip::of_branch(model)?)
            }
            "recomputeMmax" => {
                note_area(unsupported);
                Kind::Mmax(model.number(-10.0..=10.0)?)
            }
            "setMSRAbsolute" => size::scaling(model, unsupported).map_or(Kind::Refused, Kind::Scaling),
            "setAspectRatioAbsolute" | "setAspectRatioRelative" => Kind::Aspect(number(ASPECTS)?),
            "simpleFaultDipAbsolute" | "simpleFaultDipRelative" => Kind::Dip(number(DIPS)?),
            "setUpperSeismDepthAbsolute" | "setUpperSeismDepthRelative" => Kind::Top(number(DEPTHS)?),
            "setLowerSeismDepthAbsolute" | "setLowerSeismDepthRelative" => Kind::Bottom(number(DEPTHS)?),
            "simpleFaultGeometryAbsolute" => {
                let trace = Trace::read(model.all("simpleFaultGeometry").next().unwrap_or(model), unsupported)?;
                let edges = trace.edges();
                Kind::Trace(trace, edges)
            }
            "complexFaultGeometryAbsolute" => {
                let given = model.all("complexFaultGeometry").next().unwrap_or(model);
                let edges: String = given.children().map(Element::to_xml).collect();
                let written = format!("<complexFaultGeometry>\n{edges}</complexFaultGeometry>\n");
                Kind::Edges(geometry::complex_edges(given, unsupported)?, written.into())
            }
            "characteristicFaultGeometryAbsolute" => {
                let given = model.child("surface")?;
                let surface = geometry::surface(given, &[], unsupported)?;
                surface.map_or(Kind::Refused, |surface| Kind::Surface(surface, given.to_xml().into()))
            }
            "areaSourceGeometryAbsolute" => {
                unsupported.differences.remark(text!(
                    "areaSourceGeometryAbsolute changes an area's outline and not its depths, as in OpenQuake",
                    "areaSourceGeometryAbsolute mengubah batas area dan bukan kedalamannya, seperti pada OpenQuake",
                ));
                Kind::Outline(geometry::area(model.child("areaGeometry")?, unsupported)?)
            }
            _ => return Ok(RateChange::read(kind, model)?.map(Kind::Rates).map(Self)),
        })))
    }

    /// Whether it changes anything but the distribution of magnitudes.
    pub fn moves_ruptures(&self) -> bool {
        !matches!(self.0, Kind::Rates(_) | Kind::Slip(_) | Kind::Mmax(_))
    }

    /// Gives what is not supported, where the change is for another kind of source.
    pub fn apply(&self, part: &mut Part) -> Result<Option<&'static str>> {
        let (is_done, unsuited) = match &self.0 {
            Kind::Rates(change @ (RateChange::SetZone { .. } | RateChange::ShiftZone { .. })) => {
                (part.distribution.change(change), "a change of a characteristic zone to a source that has none")
            }
            Kind::Rates(change) => {
                (part.distribution.change(change), "a change of a, b or mmax to a source that is not Gutenberg-Richter")
            }
            Kind::Slip(slip) => (
                fault_area_km2(&part.shape).map_or(Ok(false), |km2| part.distribution.release(*slip, km2))?,
                "a slip rate for a source that is not a Gutenberg-Richter fault",
            ),
            Kind::Mmax(sigmas) => (
                greatest_magnitude(&part.shape, *sigmas)
                    .is_some_and(|mmax| part.distribution.change(&RateChange::greatest(mmax))),
                "recomputeMmax without a Gutenberg-Richter fault whose scaling relation gives magnitudes",
            ),
            Kind::Scaling(scaling) => (
                size_of(&mut part.shape).map(|size| size.scaling = *scaling).is_some(),
                "a change of scaling relation to a source that has none",
            ),
            Kind::Aspect(number) => match size_of(&mut part.shape) {
                Some(RuptureScaling { aspect: own, ramp: None, .. }) => {
                    *own = number.changed("an aspect ratio", *own, ASPECTS)?;
                    return Ok(None);
                }
                _ => (false, "a change of aspect ratio to a source that has no <ruptAspectRatio>"),
            },
            _ => (self.reshape(part)?, "a change of dip, depths or geometry that is for another kind of source"),
        };
        Ok((!is_done).then_some(unsuited))
    }

    /// False where the change is for another kind of source.
    fn reshape(&self, part: &mut Part) -> Result<bool> {
        let is_complex = part.is_complex();
        match (&self.0, &mut part.shape, &mut part.trace) {
            (Kind::Refused, ..) => {}
            (Kind::Trace(trace, edges), SourceGeometry::Fault(fault), Some(own)) => {
                (*own, fault.edges) = (trace.clone(), edges.clone())
            }
            (Kind::Edges(edges, written), SourceGeometry::Fault(fault), None) if is_complex => {
                (fault.edges, part.written) = (edges.clone(), Some(written.clone()))
            }
            (Kind::Surface(new, written), SourceGeometry::Characteristic { surface, .. }, _) => {
                (*surface, part.written) = (new.clone(), Some(written.clone()))
            }
            (Kind::Outline(new), SourceGeometry::Distributed(Footprint::Area(area), _), _) => area.clone_from(new),
            (Kind::Dip(number), SourceGeometry::Fault(fault), Some(trace)) => {
                trace.dip = number.changed("a dip", trace.dip, DIPS)?;
                fault.edges = trace.edges();
            }
            (Kind::Top(_) | Kind::Bottom(_), SourceGeometry::Fault(fault), Some(trace)) => {
                self.move_layer(&mut trace.top_km, &mut trace.bottom_km)?;
                fault.edges = trace.edges();
            }
            (Kind::Top(_) | Kind::Bottom(_), SourceGeometry::Distributed(_, own), _) => {
                self.move_layer(&mut own.top_km, &mut own.bottom_km)?;
                if let Some((_, km)) = own.depths.iter().find(|(_, km)| !(own.top_km..=own.bottom_km).contains(km)) {
                    return Err(Error::input(format!(
                        "the logic tree leaves its hypocentre at {km} km outside its layer"
                    ))
                    .remedy("check the tree's depths against its <hypoDepthDist>"));
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn move_layer(&self, top_km: &mut f64, bottom_km: &mut f64) -> Result<()> {
        match self.0 {
            Kind::Top(number) => *top_km = number.changed("a depth", *top_km, DEPTHS)?,
            Kind::Bottom(number) => *bottom_km = number.changed("a depth", *bottom_km, DEPTHS)?,
            _ => {}
        }
        if top_km >= bottom_km {
            return Err(Error::input(format!(
                "the logic tree puts its top at {top_km} km and its bottom at {bottom_km} km"
            ))
            .remedy("both are km, positive downwards"));
        }
        Ok(())
    }
}

/// For a rate or a magnitude that follows from a fault's area.
pub fn note_area(unsupported: &mut Unsupported) {
    unsupported.differences.remark(text!(
        "rates and magnitudes that follow from a fault's area take its true area; OpenQuake rounds its length and width to a mesh",
        "laju dan magnitudo yang diturunkan dari luas sesar memakai luas sebenarnya; OpenQuake membulatkan panjang dan lebarnya ke jaring titik",
    ));
}

fn size_of(shape: &mut SourceGeometry) -> Option<&mut RuptureScaling> {
    match shape {
        SourceGeometry::Fault(fault) => Some(&mut fault.size),
        SourceGeometry::Distributed(_, own) => Some(&mut own.size),
        _ => None,
    }
}

fn greatest_magnitude(shape: &SourceGeometry, sigmas: f64) -> Option<f64> {
    let SourceGeometry::Fault(fault) = shape else { return None };
    let (median, sigma) = fault.size.scaling.magnitude(fault_area_km2(shape)?, fault.rake)?;
    Some(median + sigmas * sigma)
}
