//! A drawing under way. Text is escaped here and nowhere else.

use std::fmt::Write;

use super::escape::escaped;
use super::font;

pub const INK: &str = "#1f2933";
pub const MUTED: &str = "#5b6773";

pub type Point = (f64, f64);

pub struct Svg(String);

#[derive(Clone, Copy)]
pub struct Lettering {
    pub size: f64,
    pub colour: &'static str,
    pub bold: bool,
    /// `start`, `middle` or `end`.
    pub anchor: &'static str,
    /// A white edge, for text on a map.
    pub halo: bool,
    /// Clockwise.
    pub degrees: f64,
}

impl Lettering {
    pub const fn of(size: f64) -> Self {
        Self { size, colour: INK, bold: false, anchor: "start", halo: false, degrees: 0.0 }
    }

    pub const fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub const fn muted(self) -> Self {
        Self { colour: MUTED, ..self }
    }

    pub const fn centred(self) -> Self {
        Self { anchor: "middle", ..self }
    }

    pub const fn ending(self) -> Self {
        Self { anchor: "end", ..self }
    }

    pub const fn haloed(self) -> Self {
        Self { halo: true, ..self }
    }

    pub const fn turned(self, degrees: f64) -> Self {
        Self { degrees, ..self }
    }

    pub fn width(&self, text: &str) -> f64 {
        font::width(text, self.size, self.bold)
    }

    pub fn wrapped(&self, text: &str, room: f64, most_lines: usize) -> Vec<String> {
        font::wrapped(text, self.size, self.bold, room, most_lines)
    }
}

impl Svg {
    pub fn new(width: f64, height: f64) -> Self {
        Self(format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="{}" stroke-linejoin="round">"#,
            font::FAMILY
        ))
    }

    /// A part, to be added to a drawing whose size is not yet known.
    pub fn fragment() -> Self {
        Self(String::new())
    }

    pub fn markup(&self) -> &str {
        &self.0
    }

    /// What `draw` adds has its origin at `at`, and is so many times as large.
    pub fn placed(&mut self, at: Point, zoom: f64, draw: impl FnOnce(&mut Self)) {
        self.add(format_args!(r#"<g transform="translate({} {}) scale({zoom})">"#, at.0, at.1));
        draw(self);
        self.0 += "</g>";
    }

    /// Markup of our own.
    pub fn add(&mut self, markup: std::fmt::Arguments) {
        self.0.write_fmt(markup).expect("a string takes any text");
    }

    /// `style` is attributes of our own, such as `fill="none"`.
    pub fn rect(&mut self, (x, y): Point, (width, height): Point, style: &str) {
        self.add(format_args!(r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}" {style}/>"#));
    }

    pub fn circle(&mut self, (x, y): Point, radius: f64, style: &str) {
        self.add(format_args!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" {style}/>"#));
    }

    /// One path of many lines. A line that ends where it began is closed.
    pub fn path<L: AsRef<[Point]>>(&mut self, lines: impl IntoIterator<Item = L>, style: &str) {
        self.0 += r#"<path d=""#;
        for line in lines {
            let line = line.as_ref();
            for (index, (x, y)) in line.iter().enumerate() {
                self.add(format_args!("{}{x:.1} {y:.1}", if index == 0 { 'M' } else { ' ' }));
            }
            if line.len() > 2 && line.first() == line.last() {
                self.0 += "Z";
            }
        }
        self.add(format_args!(r#"" {style}/>"#));
    }

    /// `y` is the middle of a capital letter.
    pub fn text(&mut self, (x, y): Point, text: &str, lettering: Lettering) {
        let Lettering { size, colour, bold, anchor, halo, degrees } = lettering;
        self.add(format_args!(
            r#"<text x="{x:.1}" y="{:.1}" font-size="{size}" fill="{colour}" text-anchor="{anchor}""#,
            y + 0.36 * size
        ));
        if bold {
            self.0 += r#" font-weight="bold""#;
        }
        if halo {
            self.0 += r##" stroke="#fff" stroke-opacity=".92" stroke-width="2.6" paint-order="stroke""##;
        }
        if degrees != 0.0 {
            self.add(format_args!(r#" transform="rotate({degrees:.1} {x:.1} {y:.1})""#));
        }
        self.add(format_args!(">{}</text>", escaped(text)));
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>"
    }

    pub fn parsed(self) -> crate::messages::Result<super::Drawing> {
        super::parse(&self.finish())
    }
}
