//! A maker's logo.

use std::path::Path;

use image::{DynamicImage, ImageDecoder, ImageReader, Limits, RgbImage};

use crate::messages::{Error, Result};

const LONGEST_SIDE: u32 = 10_000;
/// Enough for 300 dpi on A0.
const LONGEST_KEPT: u32 = 800;

/// On white, and turned as a camera meant it.
pub fn read(path: &Path) -> Result<RgbImage> {
    let decoded = || -> image::ImageResult<DynamicImage> {
        let (mut reader, mut limits) = (ImageReader::open(path)?.with_guessed_format()?, Limits::default());
        (limits.max_image_width, limits.max_image_height) = (Some(LONGEST_SIDE), Some(LONGEST_SIDE));
        reader.limits(limits);
        let mut decoder = reader.into_decoder()?;
        let (orientation, mut picture) = (decoder.orientation()?, DynamicImage::from_decoder(decoder)?);
        picture.apply_orientation(orientation);
        Ok(picture)
    };
    let picture = decoded().map_err(|cause| {
        Error::reading(path, cause)
            .remedy(format!("save the logo as PNG or JPEG, at most {LONGEST_SIDE} pixels wide and high"))
    })?;
    let picture = picture.into_rgba8();
    let step = picture.width().max(picture.height()).div_ceil(LONGEST_KEPT);
    let mean = |column: u32, row: u32| {
        let block = (0..step * step)
            .filter_map(|at| picture.get_pixel_checked(column * step + at % step, row * step + at / step));
        let (mut ink, mut count) = ([0; 3], 0);
        for &image::Rgba([red, green, blue, alpha]) in block {
            ink.iter_mut()
                .zip([red, green, blue])
                .for_each(|(sum, own)| *sum += u32::from(255 - own) * u32::from(alpha));
            count += 255;
        }
        image::Rgb(ink.map(|sum| 255 - (sum / count) as u8))
    };
    Ok(RgbImage::from_fn(picture.width().div_ceil(step), picture.height().div_ceil(step), mean))
}
