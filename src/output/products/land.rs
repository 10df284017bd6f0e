//! The land under a map: the built-in coast, giving way to the user's own outlines where those are finer.

use geo::orient::Direction;
use geo::{Area, BooleanOps, BoundingRect, Buffer, CoordsIter, LineString, MultiPolygon, Orient, Polygon, Simplify};
use isoseis_core::internal::geo::{KM_PER_DEGREE, LonLat};

use super::basemap;
use super::view::View;
use crate::grid::Finder;

/// On a smaller map the built-in coast and towns, which may be some km off, would mislead.
pub const LEAST_KM_FOR_COAST: f64 = 20.0;
/// How far off that coast may be: in degrees, or as a share of a large map's width, whose outlines are coarse too.
const ERROR: (f64, f64) = (3.0 / KM_PER_DEGREE, 1.0 / 500.0);
/// An outline with fewer corners, or with more of its area at sea, is a box or a sketch, and no coast.
const FEWEST_CORNERS: usize = 40;
const MOST_AT_SEA: f64 = 0.06;

/// As far as `around` shows, with longitude as x. `outlines` are the clip, or else the zones.
pub fn under(view: View, around: View, outlines: Vec<&MultiPolygon>) -> MultiPolygon {
    if view.width_km() < LEAST_KM_FOR_COAST {
        return MultiPolygon::empty();
    }
    let width = view.lonlat_box().width();
    let rounded =
        |ring: &LineString| if width < 8.0 { cut_corners(&cut_corners(ring, width), width) } else { ring.clone() };
    let rounded = |own: &Polygon| Polygon::new(rounded(own.exterior()), own.interiors().iter().map(rounded).collect());
    let base: MultiPolygon = basemap::land(around.lonlat_box()).iter().map(rounded).collect();
    let error = ERROR.0.max(ERROR.1 * width);
    let oriented: Vec<MultiPolygon> = outlines.into_iter().map(|own| own.orient(Direction::Default)).collect();
    // Gaps between zones are no lakes.
    let filled = |own: Polygon| {
        let (exterior, mut holes) = own.into_inner();
        holes.retain(|hole| Polygon::new(hole.clone(), Vec::new()).unsigned_area() > error * error);
        Polygon::new(exterior, holes)
    };
    let own: MultiPolygon = geo::unary_union(&oriented).into_iter().map(filled).collect();
    let coarse = own.simplify(error / 5.0);
    let Some(frame) = coarse.bounding_rect().filter(|_| own.coords_count() >= FEWEST_CORNERS) else { return base };
    let near = base.intersection(&frame.buffer(4.0 * error)).simplify(error / 5.0);
    if coarse.difference(&near.buffer(error)).unsigned_area() > MOST_AT_SEA * coarse.unsigned_area() {
        return base;
    }
    // What is left of the built-in land beside the outlines is real where it is broad, or lies inland.
    let (rest, inland) = (near.difference(&coarse), near.buffer(-error / 4.0));
    let slivers = rest.intersection(&coarse.buffer(2.0 * error)).difference(&rest.buffer(-error).buffer(1.3 * error));
    let (inland, beside) = (Finder::new([&inland]), Finder::new([&coarse.buffer(error / 20.0)]));
    let is_ghost = |own: &Polygon| {
        let places = || own.exterior().coords().map(|c| LonLat::new(c.x, c.y));
        places().any(|place| !inland.holds(place)) && places().any(|place| beside.holds(place))
    };
    let ghosts: MultiPolygon = slivers.into_iter().filter(is_ghost).collect();
    base.difference(&ghosts.buffer(error / 3.0)).union(&own)
}

/// After Chaikin (1974), since a coast seen from near has no corners so sharp. `width` is the map's.
fn cut_corners(ring: &LineString, width: f64) -> LineString {
    let ends = |side: geo::Line| {
        let share = (width / 50.0 / side.dx().hypot(side.dy())).min(0.25);
        [share, 1.0 - share].map(|share| side.start + side.delta() * share)
    };
    ring.lines().flat_map(ends).collect()
}
