//! Where a source's earthquakes begin.

use isoseis_core::internal::source::{FaultHypocentres, HypocentreDepth};

use crate::input::openquake::Unsupported;
use crate::input::openquake::geometry::DEPTHS;
use crate::input::openquake::xml::Element;
use crate::messages::{Result, text};

/// Each is a set of ruptures for every magnitude of a fault.
const MOST_ON_FAULT: usize = 50;

/// A `<hypoDepthDist>` in the layer between two depths, without what has no weight.
pub fn depths(
    list: Element,
    (top_km, bottom_km): (f64, f64),
    unsupported: &mut Unsupported,
) -> Result<Vec<(f64, HypocentreDepth)>> {
    let depth = |item: Element| {
        for (name, _) in item.attributes().filter(|(name, _)| !["probability", "depth", "fixedDipFrac"].contains(name))
        {
            unsupported.add(format!("`{name}` on a <hypoDepth>"), || item.place());
        }
        let km = item.value("depth", DEPTHS)?;
        let km = item.within("a depth outside its source's layer, one", km, top_km..=bottom_km)?;
        let share_down = item.attribute("fixedDipFrac").map(|_| item.value("fixedDipFrac", 0.0..=1.0)).transpose()?;
        Ok((item.value("probability", 0.0..=1.0)?, HypocentreDepth { km, share_down }))
    };
    let mut depths = list.weighted(list.children().map(depth).collect::<Result<_>>()?)?;
    depths.retain(|(weight, _)| *weight > 0.0);
    Ok(depths)
}

/// Those of a simple fault between two depths.
pub fn on_fault(source: Element, layer: (f64, f64), unsupported: &mut Unsupported) -> Result<FaultHypocentres> {
    if source.all("slipList").next().is_some() {
        unsupported.differences.remark(text!(
            "a <slipList> is passed over, since no built-in model depends on the direction in which a rupture runs",
            "<slipList> dilewati, karena tidak ada model bawaan yang bergantung pada arah rambatan patahan",
        ));
    }
    let mut lists = source.children().filter(|child| ["hypoList", "hypoDepthDist"].contains(&child.name()));
    let Some(list) = lists.next() else { return Ok(FaultHypocentres::Middle) };
    if let Some(other) = lists.next() {
        return Err(other.error("is a second list of hypocentres").remedy("give one of the two"));
    }
    if list.children().count() > MOST_ON_FAULT {
        return Err(list.error(&format!("has more than {MOST_ON_FAULT} hypocentres")).remedy("give fewer"));
    }
    if list.name() == "hypoDepthDist" {
        unsupported.differences.remark(text!(
            "a rupture that reaches none of the depths in its fault's <hypoDepthDist> begins where it is nearest to one; OpenQuake refuses such a fault",
            "patahan yang tidak mencapai satu pun kedalaman dalam <hypoDepthDist> sesarnya bermula di titik yang terdekat dengan salah satunya; OpenQuake menolak sesar seperti itu",
        ));
        return depths(list, layer, unsupported).map(FaultHypocentres::AtDepths);
    }
    let place = |item: Element| {
        let share = |name| item.value(name, 0.0..=1.0);
        Ok((share("weight")?, [share("alongStrike")?, share("downDip")?]))
    };
    list.weighted(list.children().map(place).collect::<Result<_>>()?).map(FaultHypocentres::AtShares)
}
