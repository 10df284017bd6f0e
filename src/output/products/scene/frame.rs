//! Where the map lies on the page, and what tells the reader so: graticule, scale bar and north arrow.

use geo::{Coord, LineString};

use crate::grid::{Bounds, LONGEST_EDGE_DEGREES, densified};
use crate::messages::numbers::{multiples, printed, rounded};
use crate::messages::{Language, text};
use crate::output::draw::svg::{INK, Lettering, Point, Svg};
use crate::output::products::graticule::Graticule;
use crate::output::products::page::Page;
use crate::output::products::view::View;

/// Lengths are counted from its top left corner.
pub struct Frame<'a> {
    pub view: View<'a>,
    pub width: f64,
    pub height: f64,
    pub graticule: Graticule,
}

impl<'a> Frame<'a> {
    pub fn of(page: &Page<'a>) -> Self {
        Self { view: page.view, width: page.map.1.0, height: page.map.1.1, graticule: page.graticule }
    }

    /// From the CRS.
    pub fn place(&self, (x, y): Point) -> Point {
        let bounds = self.view.bounds;
        ((x - bounds.west) / bounds.width() * self.width, (bounds.north - y) / bounds.height() * self.height)
    }

    /// To the CRS.
    pub fn point(&self, (x, y): Point) -> Point {
        let bounds = self.view.bounds;
        (bounds.west + x / self.width * bounds.width(), bounds.north - y / self.height * bounds.height())
    }

    /// To the grid's cells.
    pub fn position(&self, at: Point) -> Point {
        let (x, y) = self.point(at);
        self.view.grid.position(x, y)
    }

    pub fn lonlat(&self, c: Coord) -> Point {
        self.place(self.view.project(c).x_y())
    }

    pub fn holds(&self, (x, y): Point) -> bool {
        (0.0..=self.width).contains(&x) && (0.0..=self.height).contains(&y)
    }

    /// From longitude and latitude. Empty if it lies wholly to one side.
    pub fn line(&self, line: &LineString) -> Vec<Point> {
        let curved = (!self.view.grid.crs.is_geographic()).then(|| densified(line, LONGEST_EDGE_DEGREES));
        let points = thinned(curved.as_ref().unwrap_or(line).coords().map(|&c| self.lonlat(c)));
        let any = |test: &dyn Fn(&Point) -> bool| points.iter().any(test);
        let across = any(&|p| p.0 >= 0.0) && any(&|p| p.0 <= self.width);
        if across && any(&|p| p.1 >= 0.0) && any(&|p| p.1 <= self.height) { points } else { Vec::new() }
    }

    pub fn rings(&self, polygons: &geo::MultiPolygon) -> Vec<Vec<Point>> {
        let rings = polygons.iter().flat_map(|polygon| polygon.interiors().iter().chain([polygon.exterior()]));
        rings.map(|ring| self.line(ring)).filter(|ring| !ring.is_empty()).collect()
    }

    /// Those of equal x, then those of equal y, each with its degrees or metres.
    pub fn grid_lines(&self) -> [Vec<(f64, Vec<Point>)>; 2] {
        let (around, in_metres) = (self.view.widened(0.02), matches!(self.graticule, Graticule::Metres(_)));
        let Bounds { west, south, east, north } = around.bounds;
        let within = if in_metres { geo::Rect::new((west, south), (east, north)) } else { around.lonlat_box() };
        let (low, size) = (within.min(), within.max() - within.min());
        let place = |c: Coord| if in_metres { self.place(c.x_y()) } else { self.lonlat(c) };
        let line = |at: &dyn Fn(f64) -> Coord| thinned((0..=32).map(|i| place(at(f64::from(i) / 32.0))));
        let upright = |x: f64| (x, line(&|share| Coord { x, y: low.y + share * size.y }));
        let level = |y: f64| (y, line(&|share| Coord { x: low.x + share * size.x, y }));
        [
            multiples(self.graticule.step(), low.x, low.x + size.x).into_iter().map(upright).collect(),
            multiples(self.graticule.step(), low.y, low.y + size.y).into_iter().map(level).collect(),
        ]
    }

    /// The frame's line, with the graticule's labels below it and to its left, or all round it.
    pub fn border(&self, svg: &mut Svg, lettering: Lettering, all_round: bool, language: Language) {
        let (stroke, lines) = (format!(r#"fill="none" stroke="{INK}" stroke-width=".9""#), self.grid_lines());
        // Each side's axis, where it lies on the other axis, and which way is out.
        let sides = [(0, self.height, 1.0), (1, 0.0, -1.0), (0, 0.0, -1.0), (1, self.width, 1.0)];
        for (axis, edge, out) in sides.into_iter().take(if all_round { 4 } else { 2 }) {
            let flip = |(along, across): Point| if axis == 0 { (along, across) } else { (across, along) };
            let length = flip((self.width, self.height)).0;
            for (value, line) in &lines[axis] {
                let crossing =
                    crossing(line.iter().map(|point| flip(*point)).map(|(along, across)| (across - edge, along)));
                let Some(at) = crossing.filter(|at| (-1e-6..=length + 1e-6).contains(at)) else { continue };
                let label = self.graticule.label(*value, axis, language);
                let half = (lettering.width(&label) / 2.0 - 10.0).clamp(0.0, length / 2.0);
                svg.path([[flip((at, edge)), flip((at, edge + 4.0 * out))]], &stroke);
                let lettering = lettering.centred().turned(-90.0 * axis as f64);
                svg.text(flip((at.clamp(half, length - half), edge + 11.5 * out)), &label, lettering);
            }
        }
        svg.rect((0.0, 0.0), (self.width, self.height), &stroke);
    }

    /// The km of a round scale bar that is no longer than `room`, and its length.
    pub fn bar_within(&self, room: f64) -> (f64, f64) {
        let per_km = self.width / self.view.width_km();
        let power = 10f64.powf((room / per_km).log10().floor());
        let km = rounded(
            [8.0, 5.0, 4.0, 2.0].into_iter().find(|own| own * power * per_km <= room).unwrap_or(1.0) * power,
            3,
        );
        (km, km * per_km)
    }

    /// Degrees clockwise from the top of the page to true north.
    pub fn north(&self) -> f64 {
        let middle = self.view.middle();
        let [from, to] = [-0.01, 0.01].map(|step| self.lonlat(Coord { x: middle.lon, y: middle.lat + step }));
        Some((to.0 - from.0).atan2(from.1 - to.1).to_degrees()).filter(|turn| turn.is_finite()).unwrap_or(0.0)
    }
}

/// From its left end. Its numbers stand above it, and its unit after it.
pub fn scale_bar(svg: &mut Svg, (x, y): Point, (km, length): (f64, f64), lettering: Lettering, language: Language) {
    let (count, unit) = if km < 1.0 { (1000.0 * km, "m") } else { (km, "km") };
    let parts = if printed(count, 1, language).starts_with(['1', '5']) { 5 } else { 4 };
    let has_room = length / f64::from(parts) > lettering.width(&printed(count, 6, language)) + 8.0;
    for part in 0..=parts {
        let share = f64::from(part) / f64::from(parts);
        if part < parts {
            let style = format!(r#"fill="{}" stroke="{INK}" stroke-width=".8""#, [INK, "#fff"][part as usize % 2]);
            svg.rect((x + share * length, y), (length / f64::from(parts), 4.5), &style);
        }
        if part % parts == 0 || has_room || (part, parts) == (2, 4) {
            svg.text((x + share * length, y - 8.0), &printed(share * count, 6, language), lettering.centred());
        }
    }
    svg.text((x + length + 6.0, y + 2.0), unit, lettering);
}

/// About its middle, 20 wide and 44 high.
pub fn north_arrow(svg: &mut Svg, (x, y): Point, degrees: f64, language: Language) {
    svg.add(format_args!(r#"<g transform="translate({x} {y}) rotate({degrees:.1})">"#));
    arrowhead(svg);
    svg.text((0.0, -16.0), text!("N", "U").get(language), Lettering::of(12.0).bold().centred());
    svg.add(format_args!("</g>"));
}

pub fn arrowhead(svg: &mut Svg) {
    for (side, fill) in [(-8.0, INK), (8.0, "#fff")] {
        svg.path(
            [[(0.0, -8.0), (side, 17.0), (0.0, 11.0), (0.0, -8.0)]],
            &format!(r#"fill="{fill}" stroke="{INK}" stroke-width=".9""#),
        );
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
            kept.last().is_some_and(|last| (last.0 - point.0).abs() + (last.1 - point.1).abs() < 0.7).then_some(point);
        kept.extend(skipped.is_none().then_some(point));
    }
    kept.extend(skipped);
    kept
}
