//! How large a source's ruptures are, and of what shape.

use std::ops::RangeInclusive;

use isoseis_core::internal::rupture::Scaling;
use isoseis_core::internal::source::{AspectRamp, RuptureScaling};

use super::Unsupported;
use super::mfd::MAGNITUDES;
use super::xml::Element;
use crate::messages::Result;

pub const ASPECTS: RangeInclusive<f64> = 0.01..=1000.0;

/// None where it is not supported.
pub fn read(source: Element, unsupported: &mut Unsupported) -> Result<Option<RuptureScaling>> {
    let scaling = scaling(source.child("magScaleRel")?, unsupported);
    let size = |aspect, ramp| scaling.map(|scaling| RuptureScaling { scaling, aspect, ramp });
    let Some(function) = source.all("aspectRatioFunction").next() else {
        let ratio = source.child("ruptAspectRatio")?;
        return Ok(if ratio.only(&[], unsupported) { size(ratio.number(ASPECTS)?, None) } else { None });
    };
    if source.all("ruptAspectRatio").next().is_some() {
        return Err(function.error("stands beside a <ruptAspectRatio>").remedy("give one of the two"));
    }
    let kind = function.child("type")?.text();
    if kind != "linear_piecewise" {
        unsupported.add(format!("an <aspectRatioFunction> of type {kind}"), || function.place());
        return Ok(None);
    }
    let list = function.child("mag_points")?;
    let point = |point: Element| Ok((point.value("mag", MAGNITUDES)?, point.value("aratio", ASPECTS)?));
    match list.children().map(point).collect::<Result<Vec<_>>>()?[..] {
        [(from, first), (to, last)] if from < to => Ok(size(first, Some(AspectRamp { from, to, last }))),
        _ => Err(list.error("is not two points of rising magnitude").remedy("give the smaller `mag` first")),
    }
}

pub fn scaling(relation: Element, unsupported: &mut Unsupported) -> Option<Scaling> {
    let typed = relation.text();
    let named = Scaling::NAMES.iter().find(|(name, _)| *name == typed).map(|(_, scaling)| *scaling);
    let scaling = named.or_else(|| Scaling::with_constant(&typed));
    if scaling.is_none() {
        unsupported.add(format!("the scaling relation {typed}"), || relation.place());
    }
    scaling
}
