//! `[catalogue]`: the largest median shaking of any past earthquake, and which one it was.

mod coarse;
mod cut;
mod loops;
mod report;
mod search;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use coarse::Coarse;
use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::interpolation::Scatter;
use isoseis_core::internal::params::{RuptureParams, TectonicRegion};
use search::{PreparedEvent, Sources};

use super::misplaced::likely_cause;
use crate::grid::{Column, Grid, Sites};
use crate::input::catalogue::{Counts, Event, Selection, read_catalogue};
use crate::job::catalogue::CatalogueSpec;
use crate::messages::{Error, Result, Tally, counted, text};
use crate::results::{Kind, Layer, StepResults};
use crate::steps::setup::Setup;
use crate::steps::step::{Magnitude, Outcome, Step};

/// Where the plates' interface gives way to the slab, as Indonesia's national maps take it.
const USUAL_SLAB_DEPTH_KM: f64 = 50.0;

struct Strongest {
    /// Those within reach of the map, which come first in `sources`.
    events: Vec<Event>,
    sources: Sources,
    coarse: Option<Coarse>,
    file: String,
    selection: Selection,
    counts: Counts,
    out_of_reach: usize,
    slab_depth_km: Option<f64>,
}

pub fn build(spec: &CatalogueSpec, setup: &mut Setup) -> Result<Box<dyn Step>> {
    let job = setup.job;
    let catalogue = read_catalogue(&spec.files, &spec.selection, setup.warnings);
    let catalogue = catalogue.map_err(|error| spec.section.blame("file", error))?;
    let places: Vec<LonLat> = catalogue.events.iter().map(|event| event.place).collect();
    let grid = setup.grid_around(&places, 25.0)?;
    let mut near = within_reach(&places, &grid, spec)?.into_iter();
    let (mut events, far): (Vec<Event>, Vec<Event>) =
        catalogue.events.into_iter().partition(|_| near.next() == Some(true));
    let on_map = events.len();
    // A location may lie off the map, within reach of other events.
    events.extend(far.into_iter().filter(|_| job.locations.is_some()));
    let (shallow, slab_depth_km) = regions(spec, &events, setup);
    let source = |event: &Event| PreparedEvent {
        number: event.number,
        day: event.time.map(|time| time.date()),
        epicentre: event.place.at_depth(0.0),
        rupture_params: RuptureParams::point(event.magnitude, spec.rake, event.depth_km),
        region: if slab_depth_km.is_some_and(|km| event.depth_km > km) { TectonicRegion::Slab } else { shallow },
    };
    let (list, imts): (Vec<PreparedEvent>, _) = (events.iter().map(source).collect(), job.imts()?);
    let mut logic_trees = BTreeMap::new();
    for region in [shallow, TectonicRegion::Slab].into_iter().filter(|region| list.iter().any(|s| s.region == *region))
    {
        logic_trees.insert(region, job.models.logic_tree(region, &imts, setup.warnings)?);
    }
    let sources = Sources { list, logic_trees, imts, reach_km: spec.max_distance_km, exact: spec.exact };
    let coarse = spec.section.optional("compute_cell", |key| Coarse::new(key, &sources, setup))?;
    events.truncate(on_map);
    Ok(Box::new(Strongest {
        out_of_reach: places.len() - events.len(),
        events,
        sources,
        coarse,
        file: crate::input::catalogue::name_of(&spec.files),
        selection: spec.selection.clone(),
        counts: catalogue.counts,
        slab_depth_km,
    }))
}

/// Errs on the side of keeping an event.
fn within_reach(places: &[LonLat], grid: &Grid, spec: &CatalogueSpec) -> Result<Vec<bool>> {
    let sketch = grid.sketch();
    let cell_km =
        grid.cell_width.max(grid.cell_height) * grid.crs.metres_per_unit().map_or(112.0, |metres| metres / 1e3);
    let gap_km = cell_km * grid.columns.max(grid.rows).div_ceil(64) as f64;
    let map = Scatter::new(sketch.into_iter().map(|place| (place, 0.0)));
    let distances: Vec<f64> = places.iter().map(|place| map.nearest(*place).map_or(f64::MAX, |(km, _)| km)).collect();
    let near: Vec<bool> = distances.iter().map(|km| *km <= spec.max_distance_km * 1.01 + gap_km).collect();
    if near.contains(&true) {
        return Ok(near);
    }
    let (km, reach) = (distances.into_iter().fold(f64::MAX, f64::min), spec.max_distance_km);
    let cause = format!("the nearest event is {km:.0} km from the map, and `max_distance` is {reach} km");
    Err(spec.section.blame("file", Error::input(cause)).remedy(likely_cause(places, grid, super::points::FAR_KM)))
}

/// The region of shallow events, and the depth below which events are in the slab.
fn regions(spec: &CatalogueSpec, events: &[Event], setup: &mut Setup) -> (TectonicRegion, Option<f64>) {
    let models = &setup.job.models;
    let only_interface = models.has(TectonicRegion::Interface) && !models.has(TectonicRegion::Crust);
    let shallow =
        spec.shallow.unwrap_or(if only_interface { TectonicRegion::Interface } else { TectonicRegion::Crust });
    let slab_depth_km = spec.slab_depth_km.or(models.has(TectonicRegion::Slab).then_some(USUAL_SLAB_DEPTH_KM));
    let name = shallow.name();
    spec.section.record("shallow", name);
    if spec.shallow.is_none() && models.has(TectonicRegion::Interface) && !only_interface {
        setup.warnings.warn(text!(
            "all shallow events are taken as crustal, so the interface model is not used; `shallow` in [catalogue] chooses",
            "semua gempa dangkal dianggap gempa kerak, sehingga model interface tidak dipakai; pilih dengan `shallow` di [catalogue]",
        ));
    }
    let deep = events.iter().filter(|event| event.depth_km > USUAL_SLAB_DEPTH_KM).count();
    match slab_depth_km {
        Some(km) => spec.section.record("slab_depth", km),
        None if deep > 0 => {
            let events = counted(deep as u64, "event");
            setup.warnings.warn(text!(
                "[models] has no slab model, so the {name} model is used for {events} deeper than {USUAL_SLAB_DEPTH_KM} km",
                "[models] tidak memiliki model slab, sehingga model {name} dipakai untuk {deep} gempa yang lebih dalam dari {USUAL_SLAB_DEPTH_KM} km",
            ));
        }
        None => {}
    }
    (shallow, slab_depth_km)
}

impl Step for Strongest {
    /// For each measure, its level and then its event.
    fn layers(&self) -> Vec<Layer> {
        let both = |imt: &isoseis_core::internal::imt::Imt| {
            let title = text!("Earthquake behind the largest {imt}", "Gempa penyebab {imt} terbesar");
            [Layer::of(*imt), Layer::new(format!("{}_event", imt.layer_name()), title, "", Kind::Identifier)]
        };
        self.sources.imts.iter().flat_map(both).collect()
    }

    fn needs_site_params(&self) -> bool {
        true
    }

    fn fill(&self, sites: &Sites, _: &[Column], tally: &mut Tally) -> Result<Vec<Column>> {
        let columns = match (&self.coarse, &sites.cells) {
            (Some(coarse), Some(cells)) => coarse.fill(&self.sources, sites, cells)?,
            _ => self.sources.strongest(sites, tally),
        };
        let reach = self.sources.reach_km;
        tally.add(columns[0].iter().filter(|value| value.is_nan()).count(), || {
            text!(
                "no event within {reach} km gives a value, so the result is nodata",
                "tidak ada gempa dalam jarak {reach} km yang memberi nilai, sehingga hasilnya kosong",
            )
        });
        Ok(columns)
    }

    fn magnitude(&self) -> Option<Magnitude> {
        Some(Magnitude::ByEvent(
            self.sources.list.iter().map(|event| (event.number, event.rupture_params.mag)).collect(),
        ))
    }

    fn conclude(&self, outcome: &Outcome) -> Result<StepResults> {
        let mut results = report::results(self, outcome)?;
        cut::warn_of_steps(&self.sources, outcome, &mut results.warnings)?;
        Ok(results)
    }
}
