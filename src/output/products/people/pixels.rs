//! A raster of people, as points.

use geo::{BoundingRect, Intersects, Rect};
use isoseis_core::internal::geo::{KM_PER_DEGREE, LonLat};

use super::{Counter, Dwellers, Headcount, POINTS_IN_BATCH};
use crate::grid::{Tile, centres};
use crate::input::file_name;
use crate::input::raster::RasterFile;
use crate::messages::{Result, Warnings, text};
use crate::output::products::view::View;

const BLOCK: usize = 256;
/// Pixels are cut finer until the map has about so many points, each at most so many times along a side.
const POINTS: f64 = 1e6;
const MOST_ACROSS: f64 = 256.0;
/// A larger raster is read only where the map is.
const MOST_READ: usize = 30_000_000;
/// No pixel holds so many, and the first is the largest of 16 bits.
const FILLS: (f32, f32) = (65_535.0, 1e9);

pub(super) fn count(raster: &RasterFile, counter: &Counter, warnings: &mut Warnings) -> Result<Headcount> {
    let (grid, (columns, rows)) = (counter.cells.grid, raster.size());
    let map = View { grid, bounds: grid.bounds() }.lonlat_box();
    let pixels_on_map = map.width() * map.height() * (KM_PER_DEGREE / raster.pixel_km()).powi(2);
    let needed = (2.0 * raster.pixel_km() / grid.cell_km()).clamp(8.0, MOST_ACROSS);
    let pixels = Pixels { raster, counter, map, across: (POINTS / pixels_on_map).sqrt().clamp(1.0, needed).round() };
    let starts = (0..rows).step_by(BLOCK).flat_map(|row| (0..columns).step_by(BLOCK).map(move |column| (column, row)));
    let block = |(column, row)| Tile { column, row, width: BLOCK.min(columns - column), height: BLOCK.min(rows - row) };
    pixels.warn_of_gaps(warnings);
    Headcount::sum(&starts.map(block).collect::<Vec<_>>(), |block| pixels.count(*block))
}

struct Pixels<'a> {
    raster: &'a RasterFile,
    counter: &'a Counter<'a>,
    /// In longitude and latitude.
    map: Rect,
    /// Points along a pixel's side.
    across: f64,
}

impl Pixels<'_> {
    fn warn_of_gaps(&self, warnings: &mut Warnings) {
        let mut places = self.counter.cells.grid.sketch();
        places.retain(|place| self.counter.land().is_none_or(|land| land.holds(*place)));
        let percent = 100 * places.iter().filter(|place| !self.raster.covers(**place)).count() / places.len().max(1);
        if percent >= 2 {
            let file = file_name(&self.raster.path);
            warnings.warn(text!(
                "{file} ends short of about {percent} % of the map, where nobody is counted",
                "{file} tidak mencakup sekitar {percent} % peta, sehingga tidak ada penduduk yang dihitung di sana",
            ));
        }
    }

    /// From positions that are counted in pixels.
    fn places(&self, positions: impl Iterator<Item = (f64, f64)>) -> Vec<LonLat> {
        self.raster.crs.to_lonlat_all(positions.map(|(column, row)| self.raster.point(column, row)).collect())
    }

    /// Whether it may reach the map.
    fn is_near(&self, block: Tile) -> bool {
        let along =
            |start: usize, size: usize| (0..=8).map(move |part| start as f64 + size as f64 * f64::from(part) / 8.0);
        let lattice =
            along(block.row, block.height).flat_map(|y| along(block.column, block.width).map(move |x| (x, y)));
        let places =
            self.places(lattice).into_iter().filter(|own| own.lon.is_finite()).map(|own| own.near(self.map.center().x));
        places.map(|own| (own.lon, own.lat)).collect::<geo::LineString>().bounding_rect().is_some_and(|own| {
            let margin = (own.max() - own.min()) * 0.25 + (self.map.max() - self.map.min()) * 0.02;
            Rect::new(own.min() - margin, own.max() + margin).intersects(&self.map)
        })
    }

    fn count(&self, block: Tile) -> Result<Headcount> {
        let (is_near, (columns, rows)) = (self.is_near(block), self.raster.size());
        let mut all = Headcount { is_partial: !is_near && columns * rows > MOST_READ, ..Headcount::default() };
        if all.is_partial {
            return Ok(all);
        }
        // With a rim, to see each pixel's neighbours.
        let (left, top) = (block.column.saturating_sub(1), block.row.saturating_sub(1));
        let (right, bottom) = ((block.column + block.width + 1).min(columns), (block.row + block.height + 1).min(rows));
        let mut counts = self.raster.read((left, top), (right - left, bottom - top))?;
        let mut peopled = Vec::new();
        for (at, count) in counts.iter_mut().enumerate() {
            let (column, row) = (left + at % (right - left), top + at / (right - left));
            let is_own = (block.column..block.column + block.width).contains(&column)
                && (block.row..block.row + block.height).contains(&row);
            if *count < 0.0 || *count == FILLS.0 || *count > FILLS.1 {
                (*count, all.impossible) = (f32::NAN, all.impossible + usize::from(is_own));
            }
            peopled.extend((is_own && *count > 0.0).then_some((column, row, f64::from(*count))));
        }
        if !is_near {
            all.off_the_map = peopled.iter().map(|own| own.2).sum();
            return Ok(all);
        }
        let has_no_data =
            |(column, row): &(usize, usize)| counts[(row - top) * (right - left) + column - left].is_nan();
        let (each, mut batch) = ((self.across * self.across) as usize, Vec::new());
        for (column, row, people) in peopled {
            if each > 64 && !self.is_near(Tile { column, row, width: 1, height: 1 }) {
                all.off_the_map += people;
                continue;
            }
            let around = |at: usize, end: usize| at.saturating_sub(1)..(at + 2).min(end);
            let neighbours = around(row, bottom).flat_map(|row| around(column, right).map(move |column| (column, row)));
            let blanks = || self.places(neighbours.filter(has_no_data).map(|(x, y)| (x as f64 + 0.5, y as f64 + 0.5)));
            let shore = self.counter.land().filter(|land| blanks().into_iter().any(|place| !land.holds(place)));
            // Where the raster ends with the land, a pixel's people live on its land, and not in the sea.
            let across = if shore.is_some() { self.across.max(8.0) } else { self.across };
            let mut places = self.places(
                centres(across).flat_map(|y| centres(across).map(move |x| (column as f64 + x, row as f64 + y))),
            );
            if let Some(land) = shore.filter(|land| places.iter().any(|place| land.holds(*place))) {
                places.retain(|place| land.holds(*place));
            }
            let people = people / places.len() as f64;
            batch.extend(places.into_iter().map(|place| Dwellers { place, people, zone: None }));
            if batch.len() >= POINTS_IN_BATCH {
                all.add(self.counter.count(&std::mem::take(&mut batch))?);
            }
        }
        all.add(self.counter.count(&batch)?);
        Ok(all)
    }
}
