//! Places to compute at, as columns.

use std::sync::Arc;

use isoseis_core::internal::geo::{LonLat, Vector, order_by_halving, z_order};
use isoseis_core::internal::interpolation::Idw;
use isoseis_core::internal::params::SiteParams;

use super::{Crs, Grid, Scanlines, Tile};

/// A layer's values at some sites. NaN is no data.
pub type Column = Vec<f32>;

#[derive(Clone, Debug, Default)]
pub struct Sites {
    pub places: Vec<LonLat>,
    /// The same places as unit vectors.
    pub vectors: Vec<Vector>,
    /// Empty unless a step needs it.
    pub params: SiteParams,
    /// Set where the sites are cells of the map.
    pub cells: Option<Cells>,
}

#[derive(Clone, Debug)]
pub struct Cells {
    pub grid: Arc<Grid>,
    pub tile: Tile,
    /// Each site's column and row within the tile, row by row. Clipped cells are absent.
    pub positions: Vec<(u16, u16)>,
}

impl Sites {
    pub fn at(places: Vec<LonLat>) -> Self {
        Self { vectors: places.iter().map(|place| place.unit_vector()).collect(), places, ..Self::default() }
    }

    /// The tile's cell centres that are inside the clip and on the Earth.
    pub fn of_tile(grid: &Arc<Grid>, tile: Tile, clip: Option<&Scanlines>) -> Self {
        let mut positions = Vec::with_capacity(tile.width * tile.height);
        for row in 0..tile.height as u16 {
            positions.extend((0..tile.width as u16).map(|column| (column, row)));
        }
        if let Some(clip) = clip {
            retain(&mut positions, &clip.mask(tile));
        }
        let cells = Cells { grid: grid.clone(), tile, positions };
        let exact = || grid.crs.to_lonlat_all(cells.centres());
        let known = if grid.crs.is_wgs84() {
            Some((exact(), cells.graticule_vectors()))
        } else {
            super::patch::places(grid, tile, &cells.positions)
        };
        let mut sites =
            known.map_or_else(|| Self::at(exact()), |(places, vectors)| Self { places, vectors, ..Self::default() });
        sites.cells = Some(cells);
        let on_earth: Vec<bool> = sites.places.iter().map(|place| place.lat.abs() <= 90.0).collect();
        sites.retain(&on_earth);
        sites
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    /// NaN for a site that the CRS cannot show.
    pub fn coordinates(&self, crs: &Crs) -> Vec<(f64, f64)> {
        match &self.cells {
            Some(cells) if cells.grid.crs == *crs => cells.centres(),
            _ => crs.project_all(&self.places),
        }
    }

    /// Their indices, in an order in which every run is compact on the ground.
    pub fn neighbourly_order(&self) -> Vec<u32> {
        self.cells
            .as_ref()
            .map_or_else(|| order_by_halving(&self.vectors), |cells| z_order(cells.tile, &cells.positions))
    }

    /// Each site's value by inverse distance weighting.
    pub fn interpolated(&self, idw: &Idw) -> Column {
        idw.at(&self.vectors, &self.neighbourly_order())
    }

    /// Drops sites. For use before their parameters are set.
    pub fn retain(&mut self, keep: &[bool]) {
        if keep.contains(&false) {
            retain(&mut self.places, keep);
            retain(&mut self.vectors, keep);
            if let Some(cells) = &mut self.cells {
                retain(&mut cells.positions, keep);
            }
        }
    }
}

impl Cells {
    fn centres(&self) -> Vec<(f64, f64)> {
        let Tile { column, row, .. } = self.tile;
        self.positions.iter().map(|&(c, r)| self.grid.centre(column + usize::from(c), row + usize::from(r))).collect()
    }

    /// In longitude and latitude, a whole column or row shares its sine and cosine.
    fn graticule_vectors(&self) -> Vec<Vector> {
        let Tile { column, row, width, height } = self.tile;
        let lons: Vec<_> = (0..width).map(|c| self.grid.centre(column + c, 0).0.to_radians().sin_cos()).collect();
        let lats: Vec<_> = (0..height).map(|r| self.grid.centre(0, row + r).1.to_radians().sin_cos()).collect();
        let vector = |&(c, r): &(u16, u16)| {
            let ((sin_lon, cos_lon), (sin_lat, cos_lat)) = (lons[usize::from(c)], lats[usize::from(r)]);
            Vector::new(cos_lat * cos_lon, cos_lat * sin_lon, sin_lat)
        };
        self.positions.iter().map(vector).collect()
    }
}

fn retain<T>(items: &mut Vec<T>, keep: &[bool]) {
    let mut keep = keep.iter();
    items.retain(|_| keep.next() == Some(&true));
}
