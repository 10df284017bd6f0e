//! A fault's parts as NRML again, after a logic tree has changed them.

use std::fmt::Display;

use isoseis_core::internal::source::{AspectRamp, FaultHypocentres, FaultSource, HypocentreDepth};

use super::geometry::Trace;

pub fn element(name: &str, content: impl Display) -> String {
    format!("<{name}>{content}</{name}>\n")
}

fn empty(name: &str, attributes: impl IntoIterator<Item = (&'static str, f64)>) -> String {
    let attributes: String = attributes.into_iter().map(|(name, value)| format!(" {name}=\"{value}\"")).collect();
    format!("<{name}{attributes}/>\n")
}

pub fn trace(trace: &Trace) -> String {
    let numbers: Vec<String> = trace.places.iter().map(|place| format!("{} {}", place.lon, place.lat)).collect();
    let parts = [
        element("gml:LineString", element("gml:posList", numbers.join(" "))),
        element("dip", trace.dip),
        element("upperSeismoDepth", trace.top_km),
        element("lowerSeismoDepth", trace.bottom_km),
    ];
    element("simpleFaultGeometry", parts.concat())
}

/// All but its geometry and its distribution.
pub fn floating(FaultSource { rake, size, hypocentres, .. }: &FaultSource) -> String {
    let aspect = match size.ramp {
        None => element("ruptAspectRatio", size.aspect),
        Some(AspectRamp { from, to, last }) => {
            let points =
                [(from, size.aspect), (to, last)].map(|own| empty("mag_point", [("mag", own.0), ("aratio", own.1)]));
            element(
                "aspectRatioFunction",
                element("type", "linear_piecewise") + &element("mag_points", points.concat()),
            )
        }
    };
    let place = |&(weight, [along, down]): &(f64, [f64; 2])| {
        empty("hypo", [("alongStrike", along), ("downDip", down), ("weight", weight)])
    };
    let depth = |&(weight, HypocentreDepth { km, share_down }): &(f64, HypocentreDepth)| {
        let fixed = share_down.map(|share| ("fixedDipFrac", share));
        empty("hypoDepth", [("probability", weight), ("depth", km)].into_iter().chain(fixed))
    };
    let hypocentres = match hypocentres {
        FaultHypocentres::Middle => String::new(),
        FaultHypocentres::AtShares(all) => element("hypoList", all.iter().map(place).collect::<String>()),
        FaultHypocentres::AtDepths(all) => element("hypoDepthDist", all.iter().map(depth).collect::<String>()),
    };
    [element("magScaleRel", size.scaling), aspect, element("rake", rake), hypocentres].concat()
}
