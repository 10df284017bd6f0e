//! The small map that shows where the large one lies.

use geo::{BoundingRect, Coord, Rect};

use crate::output::draw::svg::{INK, Lettering, Point, Svg};
use crate::output::products::basemap;
use crate::output::products::palette::{FAULT, SEA};
use crate::output::products::scene::Labels;
use crate::output::products::scene::frame::thinned;
use crate::output::products::view::View;

const MOST_TOWNS: usize = 4;
/// Degrees from north to south, which is enough to know an island by.
const LEAST_HEIGHT: f64 = 4.0;

/// In longitude and latitude, for an inset whose height is so many times its width.
pub fn inset_box(view: View, aspect: f64) -> Rect {
    let map = view.lonlat_box();
    let (times, aspect) = ((45.0 / map.width()).clamp(1.5, 4.0), aspect * map.center().y.to_radians().cos().max(0.3));
    let height = (times * map.height().max(map.width() * aspect)).clamp(LEAST_HEIGHT, 170.0).min(360.0 * aspect);
    let middle = Coord { x: map.center().x, y: map.center().y.clamp(height / 2.0 - 90.0, 90.0 - height / 2.0) };
    let half = Coord { x: height / aspect, y: height } / 2.0;
    Rect::new(middle - half, middle + half)
}

pub fn draw(svg: &mut Svg, view: View, size: Point) {
    let within = inset_box(view, size.1 / size.0);
    let place = |c: &Coord| {
        let (x, y) = ((c.x - within.min().x) / within.width(), (within.max().y - c.y) / within.height());
        (x.clamp(0.0, 1.0) * size.0, y.clamp(0.0, 1.0) * size.1)
    };
    let (land, edge, mut labels) = (basemap::land(within), view.edge(), Labels::new(size));
    let rings = land.iter().flat_map(|polygon| polygon.interiors().iter().chain([polygon.exterior()]));
    let rings = rings.map(|ring| thinned(ring.coords().map(place))).filter(|ring| ring.len() > 3);
    svg.rect((0.0, 0.0), size, &format!(r#"fill="{SEA}""#));
    svg.path(rings, r##"fill="#fbfaf5" fill-rule="evenodd" stroke="#7f96a8" stroke-width=".4""##);
    if let Some([low, high]) = edge.bounding_rect().map(|own| [place(&own.min()), place(&own.max())]) {
        let (middle, wide) = (((low.0 + high.0) / 2.0, (low.1 + high.1) / 2.0), (high.0 - low.0).max(low.1 - high.1));
        let style = format!(r#"fill="{FAULT}" fill-opacity=".15" stroke="{FAULT}" stroke-width="1.2""#);
        match wide < 5.0 {
            true => svg.circle(middle, 4.0, &style),
            false => svg.path([edge.exterior().coords().map(place).collect::<Vec<_>>()], &style),
        }
        labels.reserve(middle, ((high.0 - low.0).max(8.0), (low.1 - high.1).max(8.0)));
    }
    let mut name = |(town, name): &(isoseis_core::internal::geo::LonLat, &str)| {
        let ((x, y), lettering) = (place(&Coord { x: town.lon, y: town.lat }), Lettering::of(7.5));
        let is_put =
            labels.is_free((x, y), (40.0, 14.0)) && labels.put(svg, (x, y - 7.0), &[name.to_string()], lettering);
        is_put.then(|| svg.circle((x, y), 1.3, &format!(r#"fill="{INK}""#))).is_some()
    };
    basemap::towns(within).take(40).filter(|town| name(town)).take(MOST_TOWNS).count();
    svg.rect((0.0, 0.0), size, &format!(r#"fill="none" stroke="{INK}" stroke-width=".6""#));
}
