//! A job with its inputs read and checked, ready to give values anywhere.

use std::sync::Arc;

use isoseis_core::internal::geo::LonLat;

use crate::grid::{Column, Grid, Scanlines, Sites, Tile};
use crate::input::fields::Fields;
use crate::input::locations::Locations;
use crate::input::zones::Zone;
use crate::job::Job;
use crate::loops::try_par_map;
use crate::messages::{Error, Result, Tally, Warnings, text};
use crate::results::{Layer, Sampler};
use crate::site_model::SiteModel;
use crate::steps::setup::Setup;
use crate::steps::step::Step;

pub struct Plan {
    pub grid: Arc<Grid>,
    pub layers: Vec<Layer>,
    /// The source of the shaking, then what is derived from it.
    pub steps: Vec<Box<dyn Step>>,
    /// None where no step needs Vs30.
    pub site_model: Option<Arc<SiteModel>>,
    /// The clip, with longitude as x.
    pub outline: Option<geo::MultiPolygon>,
    pub zones: Vec<Zone>,
    pub locations: Option<Locations>,
    clip: Option<Scanlines>,
}

impl Plan {
    pub fn new(job: &Job, warnings: &mut Warnings) -> Result<Self> {
        let mut setup = Setup::new(job, warnings)?;
        let mut steps = vec![crate::steps::shaking::build(&mut setup)?];
        crate::steps::derived::append(&mut steps, &mut setup)?;
        let site_model = steps.iter().any(|step| step.needs_site_params()).then(|| setup.site_model()).transpose()?;
        let (grid, outline) = (setup.grid()?, setup.clip.take());
        if site_model.is_none() && job.site.is_given() {
            warnings.warn(match job.site.microtremor {
                Some(_) => text!(
                    "the Vs30 of [site] has no effect on this job",
                    "Vs30 pada [site] tidak berpengaruh pada pekerjaan ini"
                ),
                None => text!("[site] has no effect on this job", "[site] tidak berpengaruh pada pekerjaan ini"),
            });
        }
        let layers = crate::steps::derived::layers(&steps);
        site_model.iter().try_for_each(|site_model| site_model.give_account(&grid, warnings))?;
        let zones = job.zones.as_ref().map(|spec| spec.read(warnings)).transpose()?.unwrap_or_default();
        let locations = job.locations.as_ref().map(|spec| spec.read(site_model.is_some(), warnings)).transpose()?;
        if let Some((locations, site_model)) = locations.as_ref().zip(site_model.as_ref())
            && !site_model.has_points_of(locations.table.path())
        {
            locations.warn_of_site_extras(warnings);
        }
        let plan = Self {
            zones,
            locations,
            clip: outline.as_ref().map(|outline| grid.scanlines(outline)),
            grid,
            layers,
            steps,
            site_model,
            outline,
        };
        plan.review(job)?;
        Ok(plan)
    }

    /// Refuses at once what would only give an empty map, or two files of one name.
    fn review(&self, job: &Job) -> Result<()> {
        for (index, layer) in self.layers.iter().enumerate() {
            if self.layers[..index].iter().any(|other| other.name.eq_ignore_ascii_case(&layer.name)) {
                return Err(job.root.error(format!("two layers would be named `{}`", layer.name)).remedy("rename one"));
            }
        }
        if let Some(clip) = self.clip.as_ref().filter(|clip| !clip.covers_any(self.grid.tiles())) {
            let remedy = if clip.is_empty() {
                "check the bounds, and the clip's CRS"
            } else {
                "check the bounds, or use a smaller cell"
            };
            return Err(job
                .grid
                .section
                .blame("clip", Error::input("no cell's centre is inside the clip"))
                .remedy(remedy));
        }
        Ok(())
    }

    /// How many of a tile's cells are inside the clip.
    pub fn cells_in(&self, tile: Tile) -> usize {
        let inside = |clip: &Scanlines| clip.mask(tile).into_iter().filter(|&inside| inside).count();
        self.clip.as_ref().map_or(tile.width * tile.height, inside)
    }

    /// Every layer's values in a tile, row by row.
    pub fn tile(&self, tile: Tile, tally: &mut Tally) -> Result<Vec<Column>> {
        let mut sites = Sites::of_tile(&self.grid, tile, self.clip.as_ref());
        let (columns, _) = self.evaluate(&mut sites, None, tally)?;
        let positions = sites.cells.iter().flat_map(|cells| &cells.positions);
        let slots = positions.map(|&(column, row)| usize::from(row) * tile.width + usize::from(column));
        Ok(spread(columns, slots, tile.width * tile.height))
    }

    /// Drops the sites that have no Vs30, and says which were kept.
    fn evaluate(&self, sites: &mut Sites, own: Option<&[f32]>, tally: &mut Tally) -> Result<(Vec<Column>, Vec<bool>)> {
        let mut soils = self
            .site_model
            .as_ref()
            .map(|site_model| site_model.vs30(sites, own, tally))
            .transpose()?
            .unwrap_or_default();
        let kept: Vec<bool> =
            soils.first().map_or(vec![true; sites.len()], |soil| soil.iter().map(|v| !v.is_nan()).collect());
        if kept.contains(&false) {
            sites.retain(&kept);
            soils.iter_mut().for_each(|soil| soil.retain(|vs30| !vs30.is_nan()));
        }
        if sites.is_empty() {
            return Ok((vec![Column::new(); self.layers.len()], kept));
        }
        let mut columns = self.shaking(sites, soils, tally)?;
        for step in &self.steps[1..] {
            columns.extend(step.fill(sites, &columns, tally)?);
        }
        Ok((columns, kept))
    }

    /// The mean of one map for each soil. Whole numbers, which have no mean, are those of the first.
    fn shaking(&self, sites: &mut Sites, soils: Vec<Column>, tally: &mut Tally) -> Result<Vec<Column>> {
        let (count, mut soils) = (soils.len() as f32, soils.into_iter());
        let mut counted = Tally::default();
        let mut on = |vs30: Column| {
            let mut own = Tally::default();
            sites.params =
                self.site_model.as_ref().map(|site_model| site_model.site_params(sites, vs30)).unwrap_or_default();
            let columns = self.steps[0].fill(sites, &[], &mut own);
            counted.overlay(own);
            columns
        };
        let mut sums = on(soils.next().unwrap_or_default())?;
        for vs30 in soils {
            for ((sum, more), _) in sums.iter_mut().zip(on(vs30)?).zip(&self.layers).filter(|(_, l)| !l.is_integer()) {
                sum.iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
            }
        }
        for (sum, _) in sums.iter_mut().zip(&self.layers).filter(|(_, layer)| count > 1.0 && !layer.is_integer()) {
            sum.iter_mut().for_each(|sum| *sum /= count);
        }
        tally.merge(counted);
        Ok(sums)
    }
}

impl Sampler for Plan {
    fn at(&self, places: &[LonLat], vs30: Option<&[f32]>, tally: &mut Tally) -> Result<Vec<Column>> {
        const BATCH: usize = 16_384;
        let batch = |(index, places): (usize, &[LonLat])| {
            let (own, mut tally) = (vs30.map(|vs30| &vs30[index * BATCH..][..places.len()]), Tally::default());
            let (columns, kept) = self.evaluate(&mut Sites::at(places.to_vec()), own, &mut tally)?;
            Ok((spread(columns, (0..kept.len()).filter(|&site| kept[site]), kept.len()), tally))
        };
        let mut columns = vec![Column::new(); self.layers.len()];
        for (part, counted) in try_par_map(places.chunks(BATCH).enumerate(), batch)? {
            columns.iter_mut().zip(part).for_each(|(column, part)| column.extend(part));
            tally.merge(counted);
        }
        Ok(columns)
    }

    fn vs30(&self, places: &[LonLat], vs30: Option<&[f32]>) -> Result<Vec<Column>> {
        let sites = Sites::at(places.to_vec());
        self.site_model
            .as_ref()
            .map_or(Ok(Vec::new()), |site_model| site_model.vs30(&sites, vs30, &mut Tally::default()))
    }
}

/// Puts each value in its slot of a longer column, with NaN in the rest.
fn spread(columns: Vec<Column>, slots: impl Iterator<Item = usize> + Clone, length: usize) -> Vec<Column> {
    let one = |column: Column| {
        if column.len() == length {
            return column;
        }
        let mut whole = vec![f32::NAN; length];
        slots.clone().zip(column).for_each(|(slot, value)| whole[slot] = value);
        whole
    };
    columns.into_iter().map(one).collect()
}
