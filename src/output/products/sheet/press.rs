//! A sheet's two files. They are made strip by strip, so that a poster takes no more memory than a page.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::ops::Range;
use std::path::Path;

use image::RgbImage;
use resvg::tiny_skia::{FilterQuality, Pixmap, PixmapPaint, Transform};

use crate::messages::{Error, Result};
use crate::output::draw::pdf::{self, About, Pixels};
use crate::output::draw::{Drawing, Placement, clear, paste};
use crate::output::products::page::{Area, Page};
use crate::output::products::relief::Relief;
use crate::output::products::scene::{Backdrop, Marks, Scene};
use crate::output::save;

const PIXELS_IN_STRIP: usize = 2_200_000;
/// The scene is kept in pixels from one sheet to the next if it has no more than this, as on A3 at 300 dpi.
const MOST_KEPT: usize = 12_000_000;

pub struct Press<'a> {
    page: &'a Page<'a>,
    pub scene: Scene<'a>,
    relief: Option<&'a Relief>,
    dpi: f64,
    /// Pixels for each unit.
    scale: f64,
    size: (usize, usize),
    /// The map's pixels.
    columns: Range<usize>,
    rows: Range<usize>,
    /// For each strip; or none, if they are too large to keep.
    backdrops: Vec<Option<Backdrop>>,
}

/// All that is one sheet's own.
pub struct Proof<'a> {
    pub marks: Marks<'a>,
    /// The map's border, and the panel.
    pub furniture: Drawing,
    pub logo: Option<(&'a RgbImage, Area)>,
    pub about: About<'a>,
}

impl<'a> Press<'a> {
    pub fn new(page: &'a Page<'a>, scene: Scene<'a>, relief: Option<&'a Relief>, dpi: f64) -> Result<Self> {
        let (scale, ((x, y), (width, height))) = (dpi / 25.4 * page.unit_mm, page.map);
        let pixel = |units: f64| (units * scale).round() as usize;
        let size = (pixel(page.mm.0 / page.unit_mm), pixel(page.mm.1 / page.unit_mm));
        let (columns, rows) = (pixel(x)..pixel(x + width), pixel(y)..pixel(y + height));
        let mut press = Self { page, scene, relief, dpi, scale, size, columns, rows, backdrops: Vec::new() };
        if press.columns.len() * press.rows.len() <= MOST_KEPT {
            press.backdrops = crate::loops::try_par_map(press.strips(), |strip| press.backdrop(&strip))?;
        }
        Ok(press)
    }

    fn strips(&self) -> impl Iterator<Item = Range<usize>> {
        let (step, end) = (PIXELS_IN_STRIP / self.size.0, self.size.1);
        (0..end).step_by(step).map(move |top| top..end.min(top + step))
    }

    /// None for a strip that misses the map.
    fn backdrop(&self, strip: &Range<usize>) -> Result<Option<Backdrop>> {
        let rows = strip.start.max(self.rows.start)..strip.end.min(self.rows.end);
        let corner = Placement { scale: self.scale, offset: (-(self.columns.start as f64), -(rows.start as f64)) };
        let made =
            || self.scene.backdrop(corner.shifted(self.page.map.0), self.columns.len() as u32, rows.len() as u32);
        (!rows.is_empty()).then(made).transpose()
    }

    /// Returns the characters that no font has.
    pub fn print(&self, proof: Proof, png: &Path, pdf: &Path) -> Result<BTreeSet<String>> {
        let failed = |cause: &dyn std::fmt::Display| Error::writing(png, cause);
        let mut file = BufWriter::new(File::create(png).map_err(|cause| failed(&cause))?);
        let (mut encoder, per_metre) =
            (png::Encoder::new(&mut file, self.size.0 as u32, self.size.1 as u32), (self.dpi / 0.0254).round() as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_deflate_compression(png::DeflateCompression::Level(2));
        encoder.set_filter(png::Filter::Up);
        encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }));
        let mut writer = encoder.write_header().map_err(|cause| failed(&cause))?;
        let mut stream = writer.stream_writer_with_size(1 << 16).map_err(|cause| failed(&cause))?;
        let mut colours = Pixels::new(self.columns.len());
        for (number, strip) in self.strips().enumerate() {
            let page = self.strip(number, &strip, &proof, &mut colours)?;
            each_row(&page, |row| stream.write_all(row).map_err(|cause| failed(&cause)))?;
        }
        stream.finish().map_err(|cause| failed(&cause))?;
        writer.finish().map_err(|cause| failed(&cause))?;
        file.flush().map_err(|cause| failed(&cause))?;
        let (bytes, lacking) = self.document(proof, colours)?;
        save(pdf, bytes).map(|()| lacking)
    }

    /// The map's colours also go to the PDF, before any line is drawn over them.
    fn strip(&self, number: usize, strip: &Range<usize>, proof: &Proof, colours: &mut Pixels) -> Result<Pixmap> {
        let mut page = clear(self.size.0 as u32, strip.len() as u32)?;
        page.data_mut().fill(255);
        let fresh = if self.backdrops.is_empty() { self.backdrop(strip)? } else { None };
        if let Some(backdrop) = self.backdrops.get(number).unwrap_or(&fresh) {
            let mut map = backdrop.coloured(&self.scene.frame, &proof.marks, self.relief);
            each_row(&map, |row| colours.push(row))?;
            backdrop.finish(&mut map, &proof.marks);
            paste(&mut page, &map, (self.columns.start, self.rows.start.saturating_sub(strip.start)));
        }
        let placement = Placement { scale: self.scale, offset: (0.0, -(strip.start as f64)) };
        placement.render(&proof.furniture, &mut page);
        if let Some((logo, (corner, size))) = proof.logo {
            let ((x, y), scale) = (placement.pixel(corner), (size.0 * self.scale / f64::from(logo.width())) as f32);
            if y < strip.len() as f64 && y + size.1 * self.scale > 0.0 {
                let mut pixmap = clear(logo.width(), logo.height())?;
                let pixels = pixmap.data_mut().as_chunks_mut().0.iter_mut().zip(logo.as_raw().as_chunks().0);
                pixels.for_each(|(to, &[red, green, blue])| *to = [red, green, blue, 255]);
                let paint = PixmapPaint { quality: FilterQuality::Bicubic, ..PixmapPaint::default() };
                page.draw_pixmap(
                    0,
                    0,
                    pixmap.as_ref(),
                    &paint,
                    Transform::from_row(scale, 0.0, 0.0, scale, x as f32, y as f32),
                    None,
                );
            }
        }
        Ok(page)
    }

    fn document(&self, proof: Proof, colours: Pixels) -> Result<(Vec<u8>, BTreeSet<String>)> {
        let (mut page, units) =
            (pdf::Page::new(self.page.mm, self.page.unit_mm), |pixels: usize| pixels as f64 / self.scale);
        page.image(
            colours,
            (units(self.columns.start), units(self.rows.start)),
            (units(self.columns.len()), units(self.rows.len())),
        );
        page.within(self.page.map.0, self.page.map.1, |page| {
            [&proof.marks.lines, &self.scene.over, &proof.marks.words].into_iter().for_each(|own| page.draw(own));
        });
        if let Some((logo, (corner, size))) = proof.logo {
            let mut pixels = Pixels::new(logo.width() as usize);
            logo.as_raw().chunks(3 * logo.width() as usize).try_for_each(|row| pixels.push(row))?;
            page.image(pixels, corner, size);
        }
        page.draw(&proof.furniture);
        page.finish(proof.about)
    }
}

/// As red, green and blue.
fn each_row(pixmap: &Pixmap, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    let width = pixmap.width() as usize;
    // Whole pixels are copied, each over the alpha of the one before, which is much the quicker.
    let mut row = vec![0; 3 * width + 1];
    pixmap.data().as_chunks::<4>().0.chunks(width).try_for_each(|pixels| {
        pixels.iter().enumerate().for_each(|(at, pixel)| row[3 * at..3 * at + 4].copy_from_slice(pixel));
        take(&row[..3 * width])
    })
}
