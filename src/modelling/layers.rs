//! A model's sources as layers that `[hazard]` reads, and its earthquakes.

use isoseis_core::internal::geo::{Bounds, LonLat, Vector};
use isoseis_core::internal::seismicity::model::gridded::{Node, SPACING_DEGREES};
use isoseis_core::internal::seismicity::model::megathrust::CONTOURS_KM;
use isoseis_core::internal::seismicity::model::segments::{self, Segment};
use isoseis_core::internal::seismicity::model::setting::Setting;
use isoseis_core::internal::seismicity::source::MMIN;

use super::{Built, faults};
use crate::loops::par_map;
use crate::messages::numbers::{decimals, rounded};
use crate::output::sources::SourceLayer;
use crate::results::Cell;

/// Within this of a fault's shadow on the ground, the background ends at the fault's least magnitude.
pub const BESIDE_FAULT_KM: f64 = 15.0;
/// A slab's ruptures stay within so many km above and below their hypocentre.
pub const SLAB_ROOM_KM: [f64; 2] = [10.0, 40.0];
/// On a map of fewer square degrees the cells are small enough to show each point, so the points are halved in spacing.
const SMALL_MAP: f64 = 40.0;

fn named<const N: usize>(cells: [(&str, Cell); N]) -> impl Iterator<Item = (String, Cell)> {
    cells.into_iter().map(|(name, cell)| (name.into(), cell))
}

fn point(place: LonLat) -> geo::Geometry {
    geo::Point::new(decimals(place.lon, 6), decimals(place.lat, 6)).into()
}

impl Built<'_> {
    /// The middle ones of each third of the crust's earthquakes.
    pub(super) fn crust_depths_km(&self) -> [f64; 3] {
        let own = self.model.events.iter().filter(|own| own.is_used && own.setting == Setting::Crust);
        let mut all: Vec<f64> = own.map(|own| self.earthquakes[own.index].depth_km).collect();
        crate::loops::sort_by(&mut all, f64::total_cmp);
        // Old catalogues write 0 for any shallow depth.
        [1, 3, 5].map(|sixths| all.get(sixths * all.len() / 6).map_or(10.0, |km| km.round().max(5.0)))
    }

    /// Counted along its slab, as in `sum 3`.
    pub(super) fn segment_names(&self) -> impl Iterator<Item = (String, &Segment)> {
        let all = &self.model.segments;
        all.iter().enumerate().map(|(at, own)| {
            let number = all[..=at].iter().filter(|other| other.slab == own.slab).count();
            (format!("megathrust {} {number}", self.slabs[own.slab].name), own)
        })
    }
}

pub fn megathrust(built: &Built) -> SourceLayer {
    let (mut layer, law) = (SourceLayer::default(), &built.model.laws[1]);
    for (name, segment) in built.segment_names() {
        let near = segment.profiles[0][0].near(0.0).lon;
        let line = |at: usize| {
            segment
                .profiles
                .iter()
                .map(|own| own[at].near(near))
                .map(|own| (decimals(own.lon, 4), decimals(own.lat, 4)))
                .collect()
        };
        let attributes = named([
            ("name", name.as_str().into()),
            ("region", "interface".into()),
            ("mfd", "gr".into()),
            ("rate", rounded(segment.rate(law), 4).into()),
            ("b", decimals(law.b, 2).into()),
            ("mmin", segments::MMIN.into()),
            ("mmax", segment.mmax().into()),
            ("rake", 90.0.into()),
            ("scaling", "StrasserInterface".into()),
            ("aspect", 1.5.into()),
            ("contours", CONTOURS_KM.map(|km| km.to_string()).join(" ").as_str().into()),
        ]);
        layer.push(geo::MultiLineString((0..CONTOURS_KM.len()).map(line).collect()).into(), attributes);
    }
    layer
}

pub fn background(built: &Built) -> SourceLayer {
    let (mut layer, law, map) = (SourceLayer::default(), &built.model.laws[0], built.request.bounds);
    let (is_small, near) = (map.width() * map.height() < SMALL_MAP, map.widened(30.0));
    let finer = |node: &Node| match is_small && near.holds(node.place) {
        true => {
            let quarter = |[east, north]: [f64; 2]| {
                let [lon, lat] =
                    [node.place.lon + east * SPACING_DEGREES / 4.0, node.place.lat + north * SPACING_DEGREES / 4.0];
                Node { place: LonLat::new(lon, lat), count: node.count / 4.0, ..*node }
            };
            [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]].map(quarter).into()
        }
        false => vec![*node],
    };
    let depths = built.crust_depths_km();
    let listed = depths.map(|km| km.to_string()).join(" ");
    let nodes: Vec<Node> = built.model.crust.iter().flat_map(finer).collect();
    // A small fault does not stand for the earthquakes that are too large for it.
    let spans = |[low, high]: [f64; 2]| [[MMIN, low], [high.max(MMIN), faults::MMIN.min(built.request.mmax[0])]];
    let parts =
        nodes.iter().zip(taken_by_faults(built, &nodes)).flat_map(|(node, own)| spans(own).map(|span| (node, span)));
    for (node, [mmin, mmax]) in parts.filter(|(_, [mmin, mmax])| mmax - mmin > 0.01) {
        let attributes = named([
            ("name", "background".into()),
            ("region", "crust".into()),
            ("mfd", "gr".into()),
            ("rate", rounded(law.rate(node.count, mmin, mmax), 4).into()),
            ("b", decimals(law.b, 2).into()),
            ("mmin", mmin.into()),
            ("mmax", mmax.into()),
            ("dip", 90.0.into()),
            ("rake", 0.0.into()),
            ("top", 0.0.into()),
            ("bottom", (depths[2] + 10.0).into()),
            ("depths", listed.as_str().into()),
            ("scaling", "WC1994".into()),
            ("aspect", 1.5.into()),
        ]);
        layer.push(point(node.place), attributes);
    }
    layer
}

/// For each node, the least and the greatest magnitude of the faults beside it. With none, both are the crust's greatest.
fn taken_by_faults(built: &Built, nodes: &[Node]) -> Vec<[f64; 2]> {
    let beside = |fault: &faults::Fault| -> Vec<usize> {
        let mut all = Vec::new();
        for surface in &fault.surfaces {
            let corners: Vec<LonLat> = surface.quads().flatten().map(|own| own.place).collect();
            let around = Bounds::around(&corners).map(|own| own.widened(BESIDE_FAULT_KM));
            let near: Vec<usize> =
                (0..nodes.len()).filter(|at| around.is_some_and(|own| own.holds(nodes[*at].place))).collect();
            let kms = surface.rjb_km(&near.iter().map(|at| nodes[*at].place.unit_vector()).collect::<Vec<Vector>>());
            all.extend(near.into_iter().zip(kms).filter(|own| f64::from(own.1) <= BESIDE_FAULT_KM).map(|own| own.0));
        }
        all
    };
    let mut taken = vec![[built.request.mmax[0], 0.0]; nodes.len()];
    for (fault, near) in built.faults.iter().zip(par_map(&built.faults, beside)) {
        near.into_iter().for_each(|at| taken[at] = [taken[at][0].min(fault.mmin), fault.mmax.max(taken[at][1])]);
    }
    taken.into_iter().map(|[low, high]| [low, high.max(low)]).collect()
}

pub fn slab(built: &Built) -> SourceLayer {
    let (mut layer, law, mmax) = (SourceLayer::default(), &built.model.laws[2], built.request.mmax[1]);
    let names = built.slabs.iter().map(|own| format!("slab {}", own.name)).chain(["deep".into()]);
    for (at, (name, nodes)) in names.zip(&built.model.below).enumerate() {
        for node in nodes {
            // A large rupture across the slab would stick out of it, towards the land.
            let strike = built.slabs.get(at).and_then(|own| own.strike(node.place));
            let attributes = named([
                ("name", name.as_str().into()),
                ("region", "slab".into()),
                ("mfd", "gr".into()),
                ("rate", rounded(law.rate(node.count, MMIN, mmax), 4).into()),
                ("b", decimals(law.b, 2).into()),
                ("mmin", MMIN.into()),
                ("mmax", mmax.into()),
                ("strike", strike.map(|own| (own / 10.0).round() % 36.0 * 10.0).into()),
                ("dip", 45.0.into()),
                ("rake", (-90.0).into()),
                ("top", (node.depth_km - SLAB_ROOM_KM[0]).into()),
                ("bottom", (node.depth_km + SLAB_ROOM_KM[1]).into()),
                ("depths", node.depth_km.into()),
                ("scaling", "StrasserIntraslab".into()),
                ("aspect", 1.0.into()),
            ]);
            layer.push(point(node.place), attributes);
        }
    }
    layer
}

pub fn events(built: &Built) -> SourceLayer {
    let mut layer = SourceLayer::default();
    for sorted in &built.model.events {
        let event = &built.events[sorted.index];
        let setting = match sorted.setting {
            Setting::Crust => "crust",
            Setting::Interface(_) => "interface",
            Setting::Slab(_) => "slab",
            Setting::Deep => "deep",
            Setting::TooDeep => "too deep",
        };
        let attributes = named([
            ("event", event.id.as_str().into()),
            ("time", event.time.map(|time| time.to_string()).as_deref().into()),
            ("depth", event.depth_km.into()),
            ("magnitude", decimals(event.magnitude, 2).into()),
            ("setting", setting.into()),
            ("mainshock", usize::from(sorted.is_mainshock).into()),
            ("used", usize::from(sorted.is_used).into()),
        ]);
        layer.push(point(event.place), attributes);
    }
    layer
}
