//! The inputs, drawn over the map.

use std::collections::HashSet;

use geo::{CoordsIter, Geometry, HasDimensions};

use super::frame::Frame;
use super::labels::{Labels, part_way};
use crate::loops::sort_by;
use crate::messages::numbers::words;
use crate::messages::{Language, Text};
use crate::output::draw::svg::{Point, Svg};
use crate::output::products::palette::{FAULT, Rgb};
use crate::output::products::view::turned;
use crate::results::{Cell, Overlay, Role};

/// More would hide the map, so only the largest are drawn.
const MOST_EVENTS: usize = 400;

/// How a feature is drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    Star,
    Rupture,
    Fault,
    Area,
    /// Of this radius.
    Ring(f64),
    Triangle,
    /// Of this radius.
    Dot(f64),
    /// Of this radius, in the colour of its own value.
    Disc(f64),
    Boundary,
    /// Only words, which head the entries after them.
    Heading,
}

impl Symbol {
    /// For points that are too many for labels to keep clear of.
    pub const SMALL_DISC: Self = Self::Disc(1.8);

    /// At a point, or as a legend's sample of a line.
    pub fn mark(self, svg: &mut Svg, at: Point) {
        self.filled(svg, at, Rgb([255; 3]));
    }

    /// `fill` is of those that show a value.
    pub fn filled(self, svg: &mut Svg, (x, y): Point, fill: Rgb) {
        let valued = |width: f64| format!(r##"fill="{fill}" stroke="#111" stroke-width="{width}""##);
        let figure = |radii: &[f64], corners: usize| {
            let corner = |index: usize| {
                let (sin, cos) = (std::f64::consts::TAU * (index % corners) as f64 / corners as f64).sin_cos();
                (x + radii[index % radii.len()] * sin, y - radii[index % radii.len()] * cos)
            };
            [(0..=corners).map(corner).collect::<Vec<_>>()]
        };
        match self {
            Self::Heading => {}
            Self::Star => svg
                .path(figure(&[10.0, 4.1], 10), r##"fill="#111" stroke="#fff" stroke-width="2" paint-order="stroke""##),
            Self::Triangle => svg.path(figure(&[5.0], 3), &valued(0.9)),
            Self::Disc(radius) => svg.circle((x, y), radius, &valued(radius / 4.0)),
            Self::Ring(radius) => svg.circle(
                (x, y),
                radius,
                r##"fill="#fff" fill-opacity=".25" stroke="#222" stroke-opacity=".75" stroke-width=".6""##,
            ),
            Self::Dot(radius) => svg.circle(
                (x, y),
                radius,
                &format!(r##"fill="#222" stroke="#fff" stroke-width="{:.1}""##, (radius - 0.9).min(0.6)),
            ),
            Self::Fault | Self::Boundary => self.trace(svg, &[vec![(x - 9.0, y), (x + 9.0, y)]]),
            Self::Rupture | Self::Area => self.trace(
                svg,
                &[[(-8.0, -4.0), (8.0, -4.0), (8.0, 4.0), (-8.0, 4.0), (-8.0, -4.0)]
                    .map(|(dx, dy)| (x + dx, y + dy))
                    .into()],
            ),
        }
    }

    pub fn trace(self, svg: &mut Svg, lines: &[Vec<Point>]) {
        let (colour, width, dashes) = match self {
            Self::Rupture => ("#111", 1.5, "none"),
            Self::Area => (FAULT, 0.8, "1.5 2.5"),
            Self::Boundary => ("#3c4650", if lines.len() > 600 { 0.25 } else { 0.55 }, "none"),
            _ => (FAULT, if lines.len() > 150 { 1.0 } else { 1.7 }, "none"),
        };
        if ![Self::Boundary, Self::Area].contains(&self) {
            svg.path(
                lines,
                &format!(r##"fill="none" stroke="#fff" stroke-opacity=".8" stroke-width="{}""##, width + 1.4),
            );
        }
        svg.path(
            lines,
            &format!(r#"fill="none" stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}""#),
        );
    }
}

/// Points that have values of the layers, and so are drawn anew on each map.
pub struct Valued<'a> {
    pub overlay: &'a Overlay,
    pub symbol: Symbol,
    pub points: Vec<(Point, &'a [Cell])>,
}

impl<'a> Valued<'a> {
    pub fn new(overlay: &'a Overlay, frame: &Frame) -> Self {
        let middle = frame.view.middle().lon;
        let placed = overlay.features.iter().filter_map(|(geometry, cells)| {
            Some((frame.lonlat(turned(geometry, middle).coords_iter().next()?), &cells[..]))
        });
        let points: Vec<_> = placed.filter(|(point, _)| frame.holds(*point)).collect();
        let symbol = match (overlay.role, points.len()) {
            (Role::Stations, ..=300) => Symbol::Triangle,
            (_, ..=600) => Symbol::Disc(3.0),
            _ => Symbol::SMALL_DISC,
        };
        Self { overlay, symbol, points }
    }
}

/// Returns the legend's entries for what can be seen of it.
pub fn draw(
    svg: &mut Svg,
    overlay: &Overlay,
    frame: &Frame,
    labels: &mut Labels,
    language: Language,
) -> Vec<(Symbol, String)> {
    let (middle, title) = (frame.view.middle().lon, words(&overlay.title, language));
    let magnitude = overlay.fields.iter().position(|field| field == "magnitude");
    let (mut lines, mut points, mut are_areas) = (Vec::new(), Vec::new(), false);
    for (geometry, cells) in &overlay.features {
        are_areas |= geometry.dimensions() == geo::dimensions::Dimensions::TwoDimensional;
        match turned(geometry, middle) {
            Geometry::LineString(line) => lines.push(frame.line(&line)),
            Geometry::MultiLineString(many) => lines.extend(many.iter().map(|line| frame.line(line))),
            Geometry::Polygon(polygon) => lines.extend(frame.rings(&polygon.into())),
            Geometry::MultiPolygon(polygons) => lines.extend(frame.rings(&polygons)),
            other => {
                let size = if let Some(Cell::Number(size)) = magnitude.and_then(|field| cells.get(field)) {
                    *size
                } else {
                    5.0
                };
                points.extend(
                    other.coords_iter().map(|c| (frame.lonlat(c), size)).filter(|(point, _)| frame.holds(*point)),
                );
            }
        }
    }
    let crosses = |pair: &[Point]| (0..=16).any(|i| frame.holds(part_way(pair[0], pair[1], f64::from(i) / 16.0)));
    lines.retain(|line| line.windows(2).any(crosses));
    if !lines.is_empty() {
        let symbol = if overlay.role == Role::Rupture {
            Symbol::Rupture
        } else if are_areas {
            Symbol::Area
        } else {
            Symbol::Fault
        };
        symbol.trace(svg, &lines);
        if symbol == Symbol::Rupture {
            lines.iter().for_each(|line| labels.shun(line));
        }
        return vec![(symbol, title)];
    }
    if overlay.role == Role::Events {
        return events(svg, points, title, language);
    }
    let (symbol, gap) = match (overlay.role, points.len()) {
        (_, 0) => return Vec::new(),
        (Role::Epicentre, _) => (Symbol::Star, 1.0),
        (Role::Stations, ..=300) => (Symbol::Triangle, 1.0),
        (_, ..=600) => (Symbol::Dot(2.2), 1.0),
        _ => (Symbol::Dot(0.9), 4.0),
    };
    let mut seen = HashSet::new();
    for &(point, _) in points.iter().filter(|((x, y), _)| seen.insert(((x / gap) as i32, (y / gap) as i32))) {
        symbol.mark(svg, point);
        if symbol == Symbol::Star {
            labels.reserve(point, (19.0, 19.0));
        }
    }
    vec![(symbol, title)]
}

fn events(svg: &mut Svg, mut events: Vec<(Point, f64)>, title: String, language: Language) -> Vec<(Symbol, String)> {
    sort_by(&mut events, |a, b| b.1.total_cmp(&a.1));
    let note = if events.len() > MOST_EVENTS {
        crate::messages::text!(" (the {MOST_EVENTS} largest)", " ({MOST_EVENTS} terbesar)")
    } else {
        Text::default()
    };
    events.truncate(MOST_EVENTS);
    let (Some(largest), Some(smallest)) = (events.first(), events.last()) else { return Vec::new() };
    // The largest has the same size on any map, unless it is a small earthquake.
    let ring = |magnitude: f64| Symbol::Ring((7.5 * 1.55f64.powf(magnitude - largest.1.round().max(7.0))).max(1.0));
    events.iter().for_each(|&(point, magnitude)| ring(magnitude).mark(svg, point));
    let magnitudes = (smallest.1.round() as i32).max(largest.1.round() as i32 - 4)..=largest.1.round() as i32;
    let entries = magnitudes.map(|magnitude| (ring(magnitude.into()), format!("M {magnitude}")));
    [(Symbol::Heading, format!("{title}{}:", note.get(language)))].into_iter().chain(entries).collect()
}
