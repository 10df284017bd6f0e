//! `compute_cell`: shaking at the centres of a coarser grid, and IDW between them, as the paper does.

use std::ops::Range;
use std::sync::Arc;

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::interpolation::{Idw, IdwSettings, Scatter};

use super::search::Sources;
use crate::grid::{Cells, Column, Grid, Sites};
use crate::input::document::Key;
use crate::messages::{Result, Tally, text};
use crate::site_model::SiteModel;
use crate::steps::setup::Setup;

/// `power = "auto"` is chosen on the nodes this near the map's middle.
const TRIAL_REACH: usize = 50;

pub struct Coarse {
    pub grid: Grid,
    /// With its power settled, so that all tiles share it.
    pub settings: IdwSettings,
    site_model: Arc<SiteModel>,
}

/// The nodes that have a Vs30, and each layer's values at them.
type Nodes = (Vec<LonLat>, Vec<Column>);

impl Coarse {
    pub fn new(key: &Key, sources: &Sources, setup: &mut Setup) -> Result<Self> {
        let map = setup.grid()?;
        let cell = crate::job::grid::cell_size(key, &map.crs)?;
        if cell < map.cell_width.min(map.cell_height) * (1.0 - 1e-9) {
            return Err(key
                .error("`compute_cell` is finer than the map's cell")
                .remedy("make it larger, or remove it"));
        }
        // The nodes take the job's Vs30, so the map on rock would be the one at the surface.
        if setup.job.amplification.is_some() {
            return Err(key
                .error("[amplification] needs each cell's own shaking, which `compute_cell` does not give")
                .remedy("remove `compute_cell`"));
        }
        if !setup.site_model()?.is_uniform() {
            setup.warnings.warn(text!(
                "with `compute_cell`, Vs30 counts only at the computed points, so soft ground between them is missed",
                "dengan `compute_cell`, Vs30 hanya diperhitungkan di titik hitung, sehingga tanah lunak di antaranya terlewat",
            ));
        }
        let grid = Grid::new(map.crs.clone(), map.bounds(), cell, cell)?;
        let mut coarse = Self { grid, settings: setup.job.interpolation.idw, site_model: setup.site_model()? };
        if coarse.settings.power.is_none() {
            let middle = [coarse.grid.columns / 2, coarse.grid.rows / 2];
            let (places, columns) =
                coarse.nodes(sources, coarse.window(middle, middle, TRIAL_REACH), None, &mut Tally::default())?;
            coarse.settings.power = Some(columns.first().map_or(2.0, |levels| coarse.idw(&places, levels).power()));
        }
        Ok(coarse)
    }

    /// A cell's event is that of the nearest node.
    pub fn fill(&self, sources: &Sources, sites: &Sites, cells: &Cells) -> Result<Vec<Column>> {
        let node_of = |column: usize, row: usize| {
            let (x, y) = cells.grid.centre(column, row);
            <[f64; 2]>::from(self.grid.position(x, y)).map(|at| at as usize)
        };
        let tile = cells.tile;
        let corners =
            [node_of(tile.column, tile.row), node_of(tile.column + tile.width - 1, tile.row + tile.height - 1)];
        // Room for the neighbours of a corner cell, also where cells are narrow.
        let margin = 2 * self.settings.neighbours.isqrt() + 4;
        // Of a list of Vs30 values, the cells tell which one is being mapped.
        let uniform = (self.site_model.soil_count() > 1).then(|| sites.params.vs30[0]);
        let (places, at_nodes) =
            self.nodes(sources, self.window(corners[0], corners[1], margin), uniform, &mut Tally::default())?;
        let mut columns = Vec::new();
        for pair in at_nodes.chunks_exact(2) {
            let numbers = pair[1].iter().map(|number| if number.is_nan() { 0.0 } else { f64::from(*number) });
            let events = Scatter::new(places.iter().copied().zip(numbers));
            let mut levels = sites.interpolated(&self.idw(&places, &pair[0]));
            let event = |(place, level): (&LonLat, &mut f32)| {
                let number =
                    events.nearest(*place).map(|(_, number)| number as f32).filter(|n| *n > 0.0 && !level.is_nan());
                *level = number.map_or(f32::NAN, |_| *level);
                number.unwrap_or(f32::NAN)
            };
            let numbers = sites.places.iter().zip(&mut levels).map(event).collect();
            columns.extend([levels, numbers]);
        }
        columns.resize(2 * sources.imts.len(), vec![f32::NAN; sites.len()]);
        Ok(columns)
    }

    /// Counts the nodes at which a model is outside its range. Tiles share nodes, so they cannot.
    pub fn count_ranges(&self, sources: &Sources) -> Result<Tally> {
        let mut tally = Tally::default();
        for tile in self.grid.tiles() {
            let window = [tile.column..tile.column + tile.width, tile.row..tile.row + tile.height];
            self.nodes(sources, window, None, &mut tally)?;
        }
        Ok(tally)
    }

    fn window(&self, first: [usize; 2], last: [usize; 2], margin: usize) -> [Range<usize>; 2] {
        let counts = [self.grid.columns, self.grid.rows];
        [0, 1].map(|axis| first[axis].saturating_sub(margin)..counts[axis].min(last[axis] + margin + 1))
    }

    fn nodes(
        &self,
        sources: &Sources,
        [columns, rows]: [Range<usize>; 2],
        vs30: Option<f32>,
        tally: &mut Tally,
    ) -> Result<Nodes> {
        let centres = rows.flat_map(|row| columns.clone().map(move |column| self.grid.centre(column, row)));
        let mut places = self.grid.crs.to_lonlat_all(centres.collect());
        places.retain(|place| place.lat.abs() <= 90.0);
        let mut nodes = Sites::at(places);
        let own = vs30.map(|vs30| vec![vs30; nodes.len()]);
        let mut vs30 = self.site_model.vs30(&nodes, own.as_deref(), &mut Tally::default())?.swap_remove(0);
        nodes.retain(&vs30.iter().map(|vs30| !vs30.is_nan()).collect::<Vec<_>>());
        vs30.retain(|vs30| !vs30.is_nan());
        nodes.params = self.site_model.site_params(&nodes, vs30);
        let columns = if nodes.is_empty() { Vec::new() } else { sources.strongest(&nodes, tally) };
        Ok((nodes.places, columns))
    }

    fn idw(&self, places: &[LonLat], levels: &[f32]) -> Idw {
        let points = places.iter().zip(levels).filter(|(_, level)| !level.is_nan());
        Idw::new(points.map(|(place, level)| (*place, f64::from(*level))), &self.settings)
    }
}
