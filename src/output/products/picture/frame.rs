//! Where the map lies on the page, and what tells the reader so: graticule, scale bar and north arrow.

use geo::{Coord, LineString};

use super::labels::Labels;
use crate::grid::{LONGEST_EDGE_DEGREES, densified};
use crate::messages::numbers::{multiples, printed, round_step};
use crate::messages::{Language, text};
use crate::output::draw::svg::{INK, Lettering, Point, Svg};
use crate::output::products::view::View;

pub const LEFT: f64 = 30.0;
pub const TOP: f64 = 2.0;
const BELOW: f64 = 22.0;

pub struct Frame<'a> {
    pub view: View<'a>,
    pub width: f64,
    pub height: f64,
}

impl<'a> Frame<'a> {
    pub fn new(view: View<'a>) -> Self {
        // A degree of longitude is shorter than one of latitude.
        let squeeze = if view.grid.crs.is_geographic() { view.middle().lat.to_radians().cos().max(0.1) } else { 1.0 };
        let aspect = view.bounds.height() / (view.bounds.width() * squeeze);
        let width = (640.0 / aspect.sqrt()).clamp(600.0, 920.0).round();
        let height = (width * aspect).clamp(280.0, 800.0).round();
        Self { view: view.shaped(height / width * squeeze), width, height }
    }

    /// With the margins that hold the graticule's labels.
    pub fn size(&self) -> Point {
        (self.width + 2.0 * LEFT, TOP + self.height + BELOW)
    }

    /// From the CRS.
    pub fn place(&self, (x, y): Point) -> Point {
        let bounds = self.view.bounds;
        (
            LEFT + (x - bounds.west) / bounds.width() * self.width,
            TOP + (bounds.north - y) / bounds.height() * self.height,
        )
    }

    /// To the grid's cells.
    pub fn position(&self, (x, y): Point) -> Point {
        let bounds = self.view.bounds;
        let (east, south) = ((x - LEFT) / self.width * bounds.width(), (y - TOP) / self.height * bounds.height());
        self.view.grid.position(bounds.west + east, bounds.north - south)
    }

    pub fn lonlat(&self, c: Coord) -> Point {
        self.place(self.view.project(c).x_y())
    }

    pub fn holds(&self, (x, y): Point) -> bool {
        (LEFT..=LEFT + self.width).contains(&x) && (TOP..=TOP + self.height).contains(&y)
    }

    /// From longitude and latitude. Empty if it lies wholly to one side.
    pub fn line(&self, line: &LineString) -> Vec<Point> {
        let curved = (!self.view.grid.crs.is_geographic()).then(|| densified(line, LONGEST_EDGE_DEGREES));
        let points = thinned(curved.as_ref().unwrap_or(line).coords().map(|&c| self.lonlat(c)));
        let any = |test: &dyn Fn(&Point) -> bool| points.iter().any(test);
        let across = any(&|p| p.0 >= LEFT) && any(&|p| p.0 <= LEFT + self.width);
        if across && any(&|p| p.1 >= TOP) && any(&|p| p.1 <= TOP + self.height) { points } else { Vec::new() }
    }

    pub fn rings(&self, polygons: &geo::MultiPolygon) -> Vec<Vec<Point>> {
        let rings = polygons.iter().flat_map(|polygon| polygon.interiors().iter().chain([polygon.exterior()]));
        rings.map(|ring| self.line(ring)).filter(|ring| !ring.is_empty()).collect()
    }

    /// What `draw` adds is cut off at the frame.
    pub fn within(&self, svg: &mut Svg, draw: impl FnOnce(&mut Svg)) {
        let Self { width, height, .. } = self;
        svg.add(format_args!(
            r#"<svg x="{LEFT}" y="{TOP}" width="{width}" height="{height}" viewBox="{LEFT} {TOP} {width} {height}">"#
        ));
        draw(svg);
        svg.add(format_args!("</svg>"));
    }

    /// Meridians, then parallels, each with its degrees.
    pub fn graticule(&self) -> [Vec<(f64, Vec<Point>)>; 2] {
        let (within, step) = (self.view.widened(0.02).lonlat_box(), self.view.graticule_step());
        let (low, size) = (within.min(), within.max() - within.min());
        let line = |at: &dyn Fn(f64) -> Coord| thinned((0..=32).map(|i| self.lonlat(at(f64::from(i) / 32.0))));
        let meridian = |x: f64| (x, line(&|share| Coord { x, y: low.y + share * size.y }));
        let parallel = |y: f64| (y, line(&|share| Coord { x: low.x + share * size.x, y }));
        [
            multiples(step, low.x, low.x + size.x).into_iter().map(meridian).collect(),
            multiples(step, low.y, low.y + size.y).into_iter().map(parallel).collect(),
        ]
    }

    /// The frame's line, with the graticule's labels below it and to its left.
    pub fn border(&self, svg: &mut Svg, language: Language) {
        let ([meridians, parallels], bottom) = (self.graticule(), TOP + self.height);
        let (lettering, stroke) =
            (Lettering::of(10.5).muted().centred(), format!(r#"fill="none" stroke="{INK}" stroke-width=".9""#));
        let degrees = |value: f64, positive: crate::messages::Text, negative: crate::messages::Text| {
            let side = if value.abs() % 180.0 == 0.0 {
                ""
            } else if value > 0.0 {
                positive.get(language)
            } else {
                negative.get(language)
            };
            format!("{}°{side}", printed(value.abs(), 9, language))
        };
        for (lon, line) in meridians {
            let crossing = crossing(line.iter().map(|&(x, y)| (y - bottom, x)));
            if let Some(x) = crossing.filter(|&x| self.holds((x, TOP))) {
                svg.path([[(x, bottom), (x, bottom + 4.0)]], &stroke);
                svg.text(
                    (x, bottom + 12.0),
                    &degrees(isoseis_core::internal::geo::wrap_near(lon, 0.0), text!("E", " BT"), text!("W", " BB")),
                    lettering,
                );
            }
        }
        for (lat, line) in parallels {
            let crossing = crossing(line.iter().map(|&(x, y)| (x - LEFT, y)));
            if let Some(y) = crossing.filter(|&y| self.holds((LEFT, y))) {
                svg.path([[(LEFT, y), (LEFT - 4.0, y)]], &stroke);
                let middle = y.clamp(TOP + 16.0, bottom - 8.0);
                svg.text(
                    (LEFT - 12.0, middle),
                    &degrees(lat, text!("N", " LU"), text!("S", " LS")),
                    lettering.turned(-90.0),
                );
            }
        }
        svg.rect((LEFT, TOP), (self.width, self.height), &stroke);
    }

    pub fn scale_bar(&self, svg: &mut Svg, labels: &mut Labels, language: Language) {
        let km = round_step(self.view.width_km() / 11.0);
        let (length, x, y) = (km / self.view.width_km() * self.width, LEFT + 20.0, TOP + self.height - 18.0);
        let spelt = |share: f64| printed(share * if km < 1.0 { 1000.0 * km } else { km }, 6, language);
        let (lettering, unit) = (Lettering::of(10.0).centred(), if km < 1.0 { "m" } else { "km" });
        let (corner, size) = ((x - 12.0, y - 18.0), (length + 42.0, 29.0));
        svg.rect(corner, size, r##"rx="3" fill="#fff" fill-opacity=".85""##);
        labels.reserve((corner.0 + size.0 / 2.0, corner.1 + size.1 / 2.0), size);
        for (part, fill) in [(0.0, INK), (0.5, "#fff")] {
            svg.rect(
                (x + part * length, y),
                (length / 2.0, 4.5),
                &format!(r#"fill="{fill}" stroke="{INK}" stroke-width=".8""#),
            );
        }
        for share in [0.0, 0.5, 1.0] {
            svg.text((x + share * length, y - 8.0), &spelt(share), lettering);
        }
        svg.text((x + length + 15.0, y + 2.0), unit, lettering);
    }

    pub fn north_arrow(&self, svg: &mut Svg, labels: &mut Labels, language: Language) {
        let (middle, (x, y)) = (self.view.middle(), (LEFT + self.width - 26.0, TOP + 32.0));
        let [from, to] = [-0.01, 0.01].map(|step| self.lonlat(Coord { x: middle.lon, y: middle.lat + step }));
        let degrees =
            Some((to.0 - from.0).atan2(from.1 - to.1).to_degrees()).filter(|turn| turn.is_finite()).unwrap_or(0.0);
        labels.reserve((x, y), (34.0, 50.0));
        svg.add(format_args!(r#"<g transform="translate({x} {y}) rotate({degrees:.1})">"#));
        svg.path(
            [[(0.0, -8.0), (8.0, 17.0), (0.0, 11.0), (-8.0, 17.0), (0.0, -8.0)]],
            r##"fill="#fff" stroke="#fff" stroke-width="3" stroke-opacity=".8""##,
        );
        for (side, fill) in [(-8.0, INK), (8.0, "#fff")] {
            svg.path(
                [[(0.0, -8.0), (side, 17.0), (0.0, 11.0), (0.0, -8.0)]],
                &format!(r#"fill="{fill}" stroke="{INK}" stroke-width=".9""#),
            );
        }
        svg.text((0.0, -16.0), text!("N", "U").get(language), Lettering::of(12.0).bold().centred().haloed());
        svg.add(format_args!("</g>"));
    }
}

/// The second number where the first passes through zero.
fn crossing(points: impl Iterator<Item = Point> + Clone) -> Option<f64> {
    let (a, b) = points.clone().zip(points.skip(1)).find(|(a, b)| (a.0 < 0.0) != (b.0 < 0.0))?;
    Some(a.1 + (b.1 - a.1) * a.0 / (a.0 - b.0))
}

/// Without the points that are too near the one before to be seen, or that have no place.
pub fn thinned(points: impl Iterator<Item = Point>) -> Vec<Point> {
    let (mut kept, mut skipped) = (Vec::<Point>::new(), None);
    for point in points.filter(|(x, y)| x.is_finite() && y.is_finite()) {
        skipped =
            kept.last().is_some_and(|last| (last.0 - point.0).abs() + (last.1 - point.1).abs() < 1.0).then_some(point);
        kept.extend(skipped.is_none().then_some(point));
    }
    kept.extend(skipped);
    kept
}
