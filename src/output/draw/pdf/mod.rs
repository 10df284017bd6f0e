//! One page of PDF from drawings and pixels. Lines stay lines, and text stays text.

mod fonts;
mod pixels;

use std::collections::BTreeSet;
use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use fonts::Fonts;
use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, TextStr};
pub use pixels::Pixels;
use resvg::tiny_skia::{PathSegment, Transform};
use resvg::usvg::{Fill, FillRule, Group, Node, Paint, Path, Stroke};

use super::Drawing;
use super::svg::Point;
use crate::messages::{Language, Result};

const POINTS_PER_MM: f64 = 72.0 / 25.4;

pub struct Page {
    points: [f32; 2],
    content: Content,
    fonts: Fonts,
    images: Vec<Pixels>,
    /// In per cent.
    opacities: BTreeSet<u8>,
}

/// What a viewer shows as the document's properties.
pub struct About<'a> {
    pub title: &'a str,
    pub author: &'a str,
    pub language: Language,
}

impl Page {
    /// Lengths are then in units of so many mm, from the top left corner.
    pub fn new(mm: Point, unit_mm: f64) -> Self {
        let (points, scale) = ([mm.0, mm.1].map(|own| (own * POINTS_PER_MM) as f32), (unit_mm * POINTS_PER_MM) as f32);
        let mut content = Content::new();
        content.transform([scale, 0.0, 0.0, -scale, 0.0, points[1]]).set_line_join(LineJoinStyle::RoundJoin);
        Self { points, content, fonts: Fonts::default(), images: Vec::new(), opacities: BTreeSet::new() }
    }

    pub fn image(&mut self, pixels: Pixels, (x, y): Point, (width, height): Point) {
        self.content.save_state().transform([width, 0.0, 0.0, -height, x, y + height].map(|own| own as f32));
        self.content.x_object(Name(format!("I{}", self.images.len()).as_bytes())).restore_state();
        self.images.push(pixels);
    }

    /// What `draw` adds is cut off at the rectangle, and has its origin at that one's corner.
    pub fn within(&mut self, corner: Point, size: Point, draw: impl FnOnce(&mut Self)) {
        let [x, y, width, height] = [corner.0, corner.1, size.0, size.1].map(|own| own as f32);
        self.content.save_state().rect(x, y, width, height).clip_nonzero().end_path();
        self.content.transform([1.0, 0.0, 0.0, 1.0, x, y]);
        draw(self);
        self.content.restore_state();
    }

    /// Of plain colours, as all ours are.
    pub fn draw(&mut self, drawing: &Drawing) {
        self.group(drawing, drawing.root(), false);
    }

    fn group(&mut self, drawing: &Drawing, group: &Group, only_edges: bool) {
        self.content.save_state().transform(matrix(group.transform()));
        for node in group.children() {
            match node {
                Node::Group(inner) => self.group(drawing, inner, only_edges),
                Node::Path(path) => self.path(path, only_edges),
                Node::Text(text) => {
                    // A halo is drawn as lines, so that a search finds the words once.
                    self.group(drawing, text.flattened(), true);
                    for span in text.layouted() {
                        span.fill.iter().for_each(|fill| self.set_fill(fill));
                        self.fonts.show(drawing, &span.positioned_glyphs, &mut self.content);
                    }
                }
                Node::Image(_) => {}
            }
        }
        self.content.restore_state();
    }

    fn path(&mut self, path: &Path, only_edges: bool) {
        let is_edge_first = path.paint_order() == resvg::usvg::PaintOrder::StrokeAndFill;
        for is_edge in [is_edge_first, !is_edge_first] {
            match (is_edge, path.stroke(), path.fill().filter(|_| !only_edges)) {
                (true, Some(stroke), _) => {
                    self.set_stroke(stroke);
                    self.trace(path).stroke();
                }
                (false, _, Some(fill)) => {
                    self.set_fill(fill);
                    let content = self.trace(path);
                    if fill.rule() == FillRule::EvenOdd {
                        content.fill_even_odd()
                    } else {
                        content.fill_nonzero()
                    };
                }
                _ => {}
            }
        }
    }

    fn trace(&mut self, path: &Path) -> &mut Content {
        let (content, mut pen) = (&mut self.content, resvg::tiny_skia::Point::zero());
        for segment in path.data().segments() {
            pen = match segment {
                PathSegment::MoveTo(to) => (content.move_to(to.x, to.y), to).1,
                PathSegment::LineTo(to) => (content.line_to(to.x, to.y), to).1,
                PathSegment::QuadTo(by, to) => {
                    let [a, b] = [pen, to].map(|end| ((end.x + 2.0 * by.x) / 3.0, (end.y + 2.0 * by.y) / 3.0));
                    (content.cubic_to(a.0, a.1, b.0, b.1, to.x, to.y), to).1
                }
                PathSegment::CubicTo(a, b, to) => (content.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y), to).1,
                PathSegment::Close => (content.close_path(), pen).1,
            };
        }
        content
    }

    fn set_opacity(&mut self, opacity: f32) {
        let percent = (100.0 * opacity).round() as u8;
        self.opacities.insert(percent);
        self.content.set_parameters(Name(format!("O{percent}").as_bytes()));
    }

    fn set_fill(&mut self, fill: &Fill) {
        let [red, green, blue] = colour(fill.paint());
        self.content.set_fill_rgb(red, green, blue);
        self.set_opacity(fill.opacity().get());
    }

    fn set_stroke(&mut self, stroke: &Stroke) {
        let [red, green, blue] = colour(stroke.paint());
        self.content.set_stroke_rgb(red, green, blue).set_line_width(stroke.width().get());
        self.content.set_dash_pattern(stroke.dasharray().unwrap_or_default().iter().copied(), 0.0);
        self.set_opacity(stroke.opacity().get());
    }

    /// With the characters that no font has.
    pub fn finish(self, about: About) -> Result<(Vec<u8>, BTreeSet<String>)> {
        let (mut pdf, mut last) = (Pdf::new(), Ref::new(1));
        let [catalog, pages, page, content, info] = [(); 5].map(|()| last.bump());
        pdf.catalog(catalog).pages(pages).lang(TextStr(about.language.code()));
        pdf.pages(pages).kids([page]).count(1);
        let maker = TextStr(concat!("isoseis ", env!("CARGO_PKG_VERSION")));
        pdf.document_info(info).title(TextStr(about.title)).author(TextStr(about.author)).creator(maker);
        pdf.stream(content, &deflated(&self.content.finish())?).filter(Filter::FlateDecode);
        let (fonts, lacking) = self.fonts.embed(&mut pdf, &mut last)?;
        let images = self.images.into_iter().map(|own| own.embed(&mut pdf, last.bump())).collect::<Result<Vec<_>>>()?;
        let mut page = pdf.page(page);
        page.parent(pages).media_box(Rect::new(0.0, 0.0, self.points[0], self.points[1])).contents(content);
        let mut resources = page.resources();
        for (key, letter, objects) in [(&b"Font"[..], 'F', fonts), (b"XObject", 'I', images)] {
            let mut named = resources.insert(Name(key)).dict();
            objects
                .into_iter()
                .enumerate()
                .for_each(|(at, own)| _ = named.pair(Name(format!("{letter}{at}").as_bytes()), own));
        }
        let mut states = resources.ext_g_states();
        for percent in self.opacities {
            let (mut state, share) =
                (states.insert(Name(format!("O{percent}").as_bytes())).dict(), f32::from(percent) / 100.0);
            state.pair(Name(b"CA"), share).pair(Name(b"ca"), share);
        }
        drop(states);
        drop(resources);
        drop(page);
        Ok((pdf.finish(), lacking))
    }
}

fn matrix(Transform { sx, kx, ky, sy, tx, ty }: Transform) -> [f32; 6] {
    [sx, ky, kx, sy, tx, ty]
}

fn colour(paint: &Paint) -> [f32; 3] {
    let Paint::Color(own) = paint else { return [0.0; 3] };
    [own.red, own.green, own.blue].map(|part| f32::from(part) / 255.0)
}

fn deflated(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(3));
    encoder.write_all(bytes).and_then(|()| encoder.finish()).map_err(super::failure)
}
