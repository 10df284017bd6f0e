//! An image in a PDF, compressed row by row so that a poster's need not fit in memory.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::{Filter, Name, Pdf, Ref};

use crate::messages::Result;
use crate::output::draw::failure;

/// PNG's filter that takes each byte less the one above it, and the number by which PDF knows such filters.
const UP: u8 = 2;
const PNG_FILTERS: i32 = 12;

pub struct Pixels {
    encoder: ZlibEncoder<Vec<u8>>,
    above: Vec<u8>,
    filtered: Vec<u8>,
    rows: usize,
}

impl Pixels {
    pub fn new(width: usize) -> Self {
        let encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
        Self { encoder, above: vec![0; 3 * width], filtered: vec![UP; 3 * width + 1], rows: 0 }
    }

    /// A row of red, green and blue.
    pub fn push(&mut self, row: &[u8]) -> Result<()> {
        for ((filtered, above), own) in self.filtered[1..].iter_mut().zip(&mut self.above).zip(row) {
            (*filtered, *above) = (own.wrapping_sub(*above), *own);
        }
        self.rows += 1;
        self.encoder.write_all(&self.filtered).map_err(failure)
    }

    pub(super) fn embed(self, pdf: &mut Pdf, id: Ref) -> Result<Ref> {
        let (bytes, width) = (self.encoder.finish().map_err(failure)?, self.above.len() as i32 / 3);
        let mut image = pdf.image_xobject(id, &bytes);
        image.width(width).height(self.rows as i32).bits_per_component(8).color_space_name(Name(b"DeviceRGB"));
        image.filter(Filter::FlateDecode);
        let mut parameters = image.insert(Name(b"DecodeParms")).dict();
        parameters.pair(Name(b"Predictor"), PNG_FILTERS).pair(Name(b"Colors"), 3).pair(Name(b"Columns"), width);
        Ok(id)
    }
}
