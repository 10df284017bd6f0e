//! What one map adds to a scene besides its cells' colours: contours, coloured points and labels.

use geo::MultiLineString;

use super::frame::{Frame, thinned};
use super::labels::{Labels, distance};
use super::paint::value_at;
use super::{Scene, Valued};
use crate::loops::sort_by;
use crate::messages::numbers::printed;
use crate::messages::{Language, Result};
use crate::output::draw::Drawing;
use crate::output::draw::svg::{Lettering, Point, Svg};
use crate::output::products::atlas::Atlas;
use crate::output::products::field::Field;
use crate::output::products::map::Map;
use crate::output::products::palette::Rgb;
use crate::results::{Cell, Kind};

/// Contours longer than so many times the frame's width would be a thicket; the colours then speak alone.
const MOST_CONTOUR_WIDTHS: f64 = 45.0;
/// A label is this far from its class's edge, if that can be had.
const ROOMY: f64 = 10.0;

#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub map: &'a Map,
    /// None for a map by zone.
    pub field: Option<&'a Field>,
    /// The contours of the map's levels, in the grid's cells.
    pub lines: &'a [MultiLineString],
}

pub struct Marks<'a> {
    pub subject: Subject<'a>,
    /// Of a map by zone.
    pub(super) fills: Option<Drawing>,
    /// These go under the scene's lines and names, and the words over them.
    pub lines: Drawing,
    pub words: Drawing,
}

impl<'a> Marks<'a> {
    pub fn new(atlas: &Atlas, scene: &Scene, subject: Subject<'a>) -> Result<Self> {
        let (frame, map) = (&scene.frame, subject.map);
        let [mut fills, mut lines, mut words] = [(); 3].map(|()| Svg::new(frame.width, frame.height));
        let counts = map.by_zone.iter().flat_map(|(_, counts)| counts);
        for (district, count) in atlas.districts.iter().zip(counts).filter(|(_, count)| !count.is_nan()) {
            let colour = map.classes.all[map.classes.index(*count as f32)].colour;
            fills.path(frame.rings(&district.shape), &format!(r#"fill="{colour}" fill-rule="evenodd""#));
        }
        let contours = on_page(if map.is_smooth() { subject.lines } else { &[] }, frame);
        lines.path(
            contours.iter().flatten(),
            r##"fill="none" stroke="#2b2118" stroke-opacity=".42" stroke-width=".5""##,
        );
        scene.valued.iter().for_each(|own| points(&mut lines, own, map));
        let mut labeller =
            Labeller { svg: &mut words, labels: scene.labels.clone(), scene, map, language: atlas.language };
        let names_classes = map.names_its_classes() || contours.is_empty();
        subject.field.iter().filter(|_| names_classes).for_each(|field| labeller.classes(field));
        for (level, lines) in map.levels.iter().zip(&contours) {
            if !(names_classes && map.classes.cuts.contains(&(*level as f32))) {
                labeller.level(*level, lines);
            }
        }
        let fills = map.by_zone.is_some().then(|| fills.parsed()).transpose()?;
        Ok(Self { subject, fills, lines: lines.parsed()?, words: words.parsed()? })
    }
}

/// Each in the colour that its own value has in the legend.
fn points(svg: &mut Svg, Valued { overlay, symbol, points }: &Valued, map: &Map) {
    let field = overlay.fields.iter().position(|field| *field == map.layer.name);
    for (point, cells) in points {
        let colour = match field.and_then(|field| cells.get(field)) {
            // It may lie beyond the map's own range.
            Some(Cell::Number(value))
                if map.layer.kind == Kind::Intensity && map.classes.all.iter().all(|own| own.feel.is_some()) =>
            {
                Some(Rgb::of_intensity((value + 0.5).floor()))
            }
            Some(Cell::Number(value)) => {
                map.classes.all.get(map.classes.index(*value as f32)).map(|class| class.colour)
            }
            _ => None,
        };
        symbol.filled(svg, *point, colour.unwrap_or(Rgb([255; 3])));
    }
}

fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

/// For each level, the lines that are long enough to be seen as lines, the longest first.
fn on_page(levels: &[MultiLineString], frame: &Frame) -> Vec<Vec<Vec<Point>>> {
    let mut total = 0.0;
    let of_level = |lines: &MultiLineString| {
        let placed =
            lines.iter().map(|line| thinned(line.coords().map(|c| frame.place(frame.view.grid.point(c.x, c.y)))));
        let mut long: Vec<_> = placed.map(|line| (length(&line), line)).filter(|(length, _)| *length > 12.0).collect();
        sort_by(&mut long, |a, b| b.0.total_cmp(&a.0));
        total += long.iter().map(|(length, _)| length).sum::<f64>();
        long.into_iter().map(|(_, line)| line).collect()
    };
    let lines = levels.iter().map(of_level).collect();
    if total > MOST_CONTOUR_WIDTHS * frame.width { Vec::new() } else { lines }
}

/// Writes on land where it can, since that is what a reader looks at.
struct Labeller<'a> {
    svg: &'a mut Svg,
    labels: Labels,
    scene: &'a Scene<'a>,
    map: &'a Map,
    language: Language,
}

impl Labeller<'_> {
    fn classes(&mut self, field: &Field) {
        let (scene, map, frame) = (self.scene, self.map, &self.scene.frame);
        // The strongest class often lies along the rupture, and then its label has to cross that.
        let heedless = self.labels.with_nothing_shunned();
        let tries = [(&self.labels, true), (&self.labels, false), (&heedless, false)];
        let [on_land, anywhere, over_lines] = tries.map(|(labels, needs_land)| {
            labels.deepest(map.classes.all.len(), |point| {
                is_shown(scene, point, needs_land).then_some(())?;
                value_at(field, frame.view.grid, frame.position(point)).map(|value| map.classes.index(value))
            })
        });
        let is_numeral = map.layer.kind == Kind::Intensity && map.classes.are_named();
        let letterings = if is_numeral {
            [16.0, 12.0, 9.5].map(|size| Lettering::of(size).bold())
        } else {
            [10.0, 9.0, 8.0].map(|size| Lettering::of(size).bold())
        };
        for index in map.listed().0 {
            let name = [map.mark(index, self.language)];
            let roomy = |own: &(Point, f64)| own.1 >= ROOMY;
            for (point, depth) in
                [on_land[index].filter(roomy), anywhere[index].filter(roomy), on_land[index], over_lines[index]]
                    .into_iter()
                    .flatten()
            {
                // A label much larger than its ground would seem to be a neighbour's.
                let mut fitting =
                    letterings.into_iter().filter(|own| own.width(&name[0]).max(own.size) < 2.6 * depth - 4.0);
                if fitting.any(|lettering| self.labels.put(self.svg, point, &name, lettering)) {
                    break;
                }
            }
        }
    }

    /// `lines` are the level's, the longest first.
    fn level(&mut self, level: f64, lines: &[Vec<Point>]) {
        let (label, scene) = (printed(level, 7, self.language), self.scene);
        for needs_land in [true, false] {
            let is_put = |line: &&Vec<Point>| {
                self.labels.on_line(self.svg, line, &label, &|point| is_shown(scene, point, needs_land))
            };
            if lines.iter().take(4).filter(is_put).take(2).count() > 0 {
                break;
            }
        }
    }
}

fn is_shown(scene: &Scene, (x, y): Point, needs_land: bool) -> bool {
    scene.sketch.pixel(x as u32, y as u32).is_some_and(|ground| ground.red() > 0 && (ground.green() > 0 || !needs_land))
}
