//! A north-up grid of cells, cut into tiles.

use geo::MapCoords;
use isoseis_core::internal::geo::{Bounds, Edge, KM_PER_DEGREE, LonLat, Scanlines, Tile};

use super::crs::{Crs, LONGEST_EDGE_DEGREES};
use super::polygons::densified_polygon;
use crate::messages::{Error, Result, significant};

/// All Indonesia at 30 m is a little under this.
const MOST_CELLS: f64 = 1.2e10;
const LONGEST_SIDE: f64 = 1e6;

#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub crs: Crs,
    pub west: f64,
    pub north: f64,
    /// Both positive. They differ only in a grid taken from a raster.
    pub cell_width: f64,
    pub cell_height: f64,
    pub columns: usize,
    pub rows: usize,
}

impl Grid {
    /// Cells of exactly this size; east and south grow to a whole number of them.
    pub fn new(crs: Crs, bounds: Bounds, cell_width: f64, cell_height: f64) -> Result<Self> {
        let (columns, rows) = bounds.cell_counts(cell_width, cell_height);
        if !(columns * rows <= MOST_CELLS && columns.max(rows) <= LONGEST_SIDE) {
            let gigabytes = significant(columns * rows * 4e-9, 3);
            return Err(Error::input(format!(
                "the grid is too large: {columns} by {rows} cells, which is {gigabytes} GB for each layer"
            ))
            .remedy(
                "use a larger cell or smaller bounds; the limits are 12 billion cells, and a million along a side",
            ));
        }
        let Bounds { west, north, .. } = bounds;
        Ok(Self { crs, west, north, cell_width, cell_height, columns: columns as usize, rows: rows as usize })
    }

    pub fn cell_count(&self) -> u64 {
        self.columns as u64 * self.rows as u64
    }

    /// From north to south, roughly.
    pub fn cell_km(&self) -> f64 {
        self.cell_height * self.crs.metres_per_unit().map_or(KM_PER_DEGREE, |metres| metres / 1000.0)
    }

    pub fn bounds(&self) -> Bounds {
        let (east, south) = self.point(self.columns as f64, self.rows as f64);
        Bounds { west: self.west, south, east, north: self.north }
    }

    /// GDAL's six numbers.
    pub fn transform(&self) -> [f64; 6] {
        [self.west, self.cell_width, 0.0, self.north, 0.0, -self.cell_height]
    }

    /// From a position counted in cells from the north-west corner, to the CRS.
    pub fn point(&self, column: f64, row: f64) -> (f64, f64) {
        (self.west + column * self.cell_width, self.north - row * self.cell_height)
    }

    pub fn centre(&self, column: usize, row: usize) -> (f64, f64) {
        self.point(column as f64 + 0.5, row as f64 + 0.5)
    }

    /// From the CRS to a position counted in cells.
    pub fn position(&self, x: f64, y: f64) -> (f64, f64) {
        ((x - self.west) / self.cell_width, (self.north - y) / self.cell_height)
    }

    /// A place in the CRS, on the map's side of 180 degrees.
    pub fn project(&self, place: LonLat) -> Option<(f64, f64)> {
        let turn = |x| if self.crs.is_geographic() { self.bounds().turn(x) } else { 0.0 };
        self.crs.project(place).map(|(x, y)| (x + turn(x), y))
    }

    /// The column and row of the cell that holds a place.
    pub fn cell_at(&self, place: LonLat) -> Option<(usize, usize)> {
        let (column, row) = self.project(place).map(|(x, y)| self.position(x, y))?;
        let inside = (0.0..self.columns as f64).contains(&column) && (0.0..self.rows as f64).contains(&row);
        inside.then_some((column as usize, row as usize))
    }

    /// Polygons with longitude as x, in the CRS. Those that it cannot show are left out.
    pub fn project_polygons(&self, polygons: &geo::MultiPolygon) -> geo::MultiPolygon {
        let project = |polygon: &geo::Polygon| {
            let curved = (!self.crs.is_geographic()).then(|| densified_polygon(polygon, LONGEST_EDGE_DEGREES));
            curved
                .as_ref()
                .unwrap_or(polygon)
                .try_map_coords(|c| self.crs.project(LonLat::new(c.x, c.y)).map(Into::into).ok_or(()))
                .ok()
        };
        let (map, projected) = (self.bounds(), polygons.iter().filter_map(project));
        match self.crs.is_geographic() {
            true => projected.flat_map(|polygon| map.copies_of(&polygon)).collect(),
            false => projected.collect(),
        }
    }

    /// Of polygons with longitude as x: the cells that have their centre inside any. They may touch or overlap.
    pub fn scanlines(&self, polygons: &geo::MultiPolygon) -> Scanlines {
        Scanlines::new(self.edges(&self.project_polygons(polygons)), self.rows)
    }

    /// Of polygons in the CRS.
    pub fn edges(&self, polygons: &geo::MultiPolygon) -> Vec<Edge> {
        Edge::all(polygons, |x, y| self.position(x, y))
    }

    /// Cell centres spread over the whole map, its edges included: enough to tell how far something is from it.
    pub fn sketch(&self) -> Vec<LonLat> {
        let spread = |count: usize| {
            let steps = count.min(65);
            (0..steps).map(move |step| step * (count - 1) / (steps - 1).max(1))
        };
        let centres =
            spread(self.rows).flat_map(|row| spread(self.columns).map(move |column| self.centre(column, row)));
        self.crs.to_lonlat_all(centres.collect()).into_iter().filter(|place| place.lat.abs() <= 90.0).collect()
    }

    /// Km from a place to the map; zero inside it. Good to a 64th of the map's size.
    pub fn distance_km(&self, place: LonLat) -> f64 {
        if self.cell_at(place).is_some() {
            return 0.0;
        }
        self.sketch().into_iter().map(|centre| centre.distance_km(place)).fold(f64::INFINITY, f64::min)
    }

    /// The tile that holds a cell.
    pub fn tile_at(&self, column: usize, row: usize) -> Tile {
        Tile::holding((column, row), (self.columns, self.rows))
    }

    /// Row by row from the north-west.
    pub fn tiles(&self) -> Vec<Tile> {
        Tile::all(self.columns, self.rows)
    }
}
