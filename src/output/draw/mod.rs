//! Pictures, drawn as SVG with a font of our own.

pub mod chart;
pub mod escape;
pub mod font;
pub mod pdf;
pub mod svg;

use image::ImageEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use resvg::tiny_skia::{Pixmap, Transform};
pub use resvg::usvg::Tree as Drawing;

use crate::messages::{Error, Result};

/// Pixels for each unit of a drawing.
pub const SCALE: f32 = 2.0;

pub fn blank(width: f64, height: f64) -> Result<Pixmap> {
    let [width, height] = [width, height].map(|length| (length as f32 * SCALE).round() as u32);
    clear(width, height)
}

/// Of so many pixels.
pub fn clear(width: u32, height: u32) -> Result<Pixmap> {
    Pixmap::new(width, height).ok_or_else(|| failure("it has no size"))
}

/// Where a drawing goes on a pixmap.
#[derive(Clone, Copy)]
pub struct Placement {
    /// Pixels for each unit.
    pub scale: f64,
    /// Of the drawing's origin, in pixels.
    pub offset: (f64, f64),
}

impl Placement {
    pub const PICTURE: Self = Self { scale: SCALE as f64, offset: (0.0, 0.0) };

    /// From pixels to the drawing's units.
    pub fn unit(&self, (x, y): (f64, f64)) -> (f64, f64) {
        ((x - self.offset.0) / self.scale, (y - self.offset.1) / self.scale)
    }

    pub fn pixel(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (x * self.scale + self.offset.0, y * self.scale + self.offset.1)
    }

    /// With the origin moved by so many units.
    pub fn shifted(&self, by: (f64, f64)) -> Self {
        Self { offset: self.pixel(by), ..*self }
    }

    /// Draws over what the pixmap holds.
    pub fn render(&self, drawing: &Drawing, pixmap: &mut Pixmap) {
        let [scale, x, y] = [self.scale, self.offset.0, self.offset.1].map(|own| own as f32);
        resvg::render(drawing, Transform::from_row(scale, 0.0, 0.0, scale, x, y), &mut pixmap.as_mut());
    }
}

pub fn parse(svg: &str) -> Result<Drawing> {
    font::parse(svg).map_err(failure)
}

/// Puts all of `part` on the page, with its top left corner at this pixel.
pub fn paste(page: &mut Pixmap, part: &Pixmap, (x, y): (usize, usize)) {
    let (stride, width) = (4 * page.width() as usize, 4 * part.width() as usize);
    for (to, from) in page.data_mut().chunks_mut(stride).skip(y).zip(part.data().chunks(width)) {
        to[4 * x..][..width].copy_from_slice(from);
    }
}

/// Of an opaque pixmap.
pub fn png(pixmap: &Pixmap) -> Result<Vec<u8>> {
    let rgb: Vec<[u8; 3]> = pixmap.data().as_chunks::<4>().0.iter().map(|&[r, g, b, _]| [r, g, b]).collect();
    encoded(&rgb, pixmap.width())
}

/// At half the width and height, which are even.
pub fn half_png(pixmap: &Pixmap) -> Result<Vec<u8>> {
    let (width, mut rgb) = (pixmap.width() as usize, Vec::new());
    for (upper, lower) in pixmap.data().as_chunks::<8>().0.chunks_exact(width).map(|rows| rows.split_at(width / 2)) {
        let mean = |(a, b): (&[u8; 8], &[u8; 8])| {
            [0, 1, 2].map(|i| ([a[i], a[i + 4], b[i], b[i + 4]].map(u16::from).iter().sum::<u16>() / 4) as u8)
        };
        rgb.extend(upper.iter().zip(lower).map(mean));
    }
    encoded(&rgb, pixmap.width() / 2)
}

pub fn encoded(rgb: &[[u8; 3]], width: u32) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    PngEncoder::new_with_quality(&mut bytes, CompressionType::Level(2), FilterType::Up)
        .write_image(rgb.as_flattened(), width, rgb.len() as u32 / width, image::ExtendedColorType::Rgb8)
        .map_err(failure)?;
    Ok(bytes)
}

pub fn failure(cause: impl std::fmt::Display) -> Error {
    Error::failure(format!("cannot draw a picture: {cause}"))
}
