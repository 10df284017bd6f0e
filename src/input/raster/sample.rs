//! A raster's values at points.

use gdal::GeoTransformEx;
use isoseis_core::internal::geo::LonLat;

use super::RasterFile;
use crate::grid::{Column, Sites, bilinear};
use crate::messages::Result;

/// The most pixels that one read may take.
const LARGEST_WINDOW: usize = 1 << 20;

/// A pixel, and which site asked for it.
type Request = ([usize; 2], usize);

impl RasterFile {
    /// The pixel under each site, never a blend of several; NaN outside the raster and where it has no data.
    pub fn sample(&self, sites: &Sites) -> Result<Column> {
        self.sample_at(sites.coordinates(&self.crs))
    }

    /// As [`Self::sample`], for points in the raster's own CRS.
    pub fn sample_at(&self, points: Vec<(f64, f64)>) -> Result<Column> {
        let mut values = vec![f32::NAN; points.len()];
        let mut requests: Vec<Request> = Vec::with_capacity(points.len());
        let turns: &[f64] = if self.crs.is_geographic() { &[0.0, 360.0, -360.0] } else { &[0.0] };
        for (site, (x, y)) in points.into_iter().enumerate() {
            requests.extend(turns.iter().find_map(|turn| self.pixel(x + turn, y)).map(|pixel| (pixel, site)));
        }
        self.fetch(&mut requests, &mut values)?;
        Ok(values)
    }

    /// As [`Self::sample_at`], but [`bilinear`] between the pixels that are `valid`.
    pub fn blend_at(&self, mut points: Vec<(f64, f64)>, valid: &dyn Fn(f32) -> bool) -> Result<Column> {
        let (bounds, own) = (self.bounds(), self.sample_at(points.clone())?);
        for point in &mut points {
            let turn = if self.crs.is_geographic() { bounds.turn(point.0) } else { 0.0 };
            *point = self.inverse.apply(point.0 + turn, point.1);
        }
        let under = |centres: &[(f64, f64)]| {
            Ok(vec![self.sample_at(centres.iter().map(|&(x, y)| self.transform.apply(x, y)).collect())?])
        };
        Ok(bilinear(&points, vec![own], valid, under)?.remove(0))
    }

    /// Whether a place is within its edges.
    pub fn covers(&self, place: LonLat) -> bool {
        let turn = |x: f64| if self.crs.is_geographic() { self.bounds().turn(x) } else { 0.0 };
        self.crs.project(place).is_some_and(|(x, y)| self.pixel(x + turn(x), y).is_some())
    }

    #[inline]
    fn pixel(&self, x: f64, y: f64) -> Option<[usize; 2]> {
        // A point on the line between two pixels belongs to the later one, however it was rounded.
        const NUDGE: f64 = 1e-7;
        let t = &self.inverse;
        let (column, row) = (t[0] + NUDGE + x * t[1] + y * t[2], t[3] + NUDGE + x * t[4] + y * t[5]);
        let inside = column >= 0.0 && row >= 0.0 && column < self.size.0 as f64 && row < self.size.1 as f64;
        inside.then_some([column as u32 as usize, row as u32 as usize])
    }

    fn fetch(&self, requests: &mut [Request], values: &mut [f32]) -> Result<()> {
        let Some(&(first, _)) = requests.first() else { return Ok(()) };
        let (low, high) = requests.iter().fold((first, first), |(low, high), ([column, row], _)| {
            ([low[0].min(*column), low[1].min(*row)], [high[0].max(*column), high[1].max(*row)])
        });
        let (width, height) = (high[0] - low[0] + 1, high[1] - low[1] + 1);
        if width * height > LARGEST_WINDOW {
            let (axis, middle) = (usize::from(height > width), requests.len() / 2);
            requests.select_nth_unstable_by_key(middle, |(pixel, _)| pixel[axis]);
            let (before, after) = requests.split_at_mut(middle);
            return self.fetch(before, values).and_then(|()| self.fetch(after, values));
        }
        let window = self.read((low[0], low[1]), (width, height))?;
        for &([column, row], site) in &*requests {
            values[site] = window[(row - low[1]) * width + column - low[0]];
        }
        Ok(())
    }
}
