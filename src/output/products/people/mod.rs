//! The people in each class of each layer, on the whole map and in each zone.
//!
//! Every count is first spread over points, and each point is then counted once, so none is lost between grids.

mod pixels;

use std::collections::BTreeMap;

use isoseis_core::internal::geo::LonLat;

use super::cells::Cells;
use super::classes::Classes;
use super::publication::Publication;
use crate::grid::{Finder, TILE, spread_over};
use crate::input::population::{Dwellings, Home, Population};
use crate::loops::try_par_map;
use crate::messages::{Result, Warnings, text};

/// Batches are added up in order, so many at a time, which gives the same sums on any number of threads.
const AT_A_TIME: usize = 64;
const POINTS_IN_BATCH: usize = 65_536;
const AREAS_IN_BATCH: usize = 16;
/// A smaller share of the people is not worth a warning.
const NOTABLE: f64 = 0.005;

/// By class. `None` is where the layer has no value.
pub type Counts = BTreeMap<Option<usize>, f64>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Region {
    Map,
    /// Its place among the job's zones.
    Zone(usize),
    /// On the map, but in none of them.
    NoZone,
}

/// Some people at one place.
struct Dwellers {
    place: LonLat,
    people: f64,
    /// Where the input says which.
    zone: Option<usize>,
}

#[derive(Default)]
pub struct Headcount {
    /// For each layer.
    regions: BTreeMap<Region, Vec<Counts>>,
    /// By region and layer: the people, each times the value where they live.
    weighted: BTreeMap<(Region, usize), f64>,
    off_the_map: f64,
    /// Whether some of a raster was never read.
    is_partial: bool,
    /// Pixels that hold no count.
    impossible: usize,
}

struct Counter<'a> {
    cells: &'a Cells<'a>,
    classes: &'a [&'a Classes],
    clip: Option<Finder>,
    zones: Option<Finder>,
}

impl Headcount {
    pub fn of(
        population: &Population,
        publication: &Publication,
        cells: &Cells,
        classes: &[&Classes],
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let (zones, cell_km) = (publication.zones, cells.grid.cell_km());
        let counter = Counter {
            cells,
            classes,
            clip: publication.outline.map(|outline| Finder::new([outline])),
            zones: (!zones.is_empty()).then(|| Finder::new(zones.iter().map(|zone| &zone.shape))),
        };
        let all = match &population.dwellings {
            Dwellings::Raster(raster) => pixels::count(raster, &counter, warnings)?,
            Dwellings::Rows(rows) => {
                let dwellers = |(home, people): &(Home, f64)| {
                    let (shares, zone) = match home {
                        Home::Point(place) => (vec![(*place, 1.0)], None),
                        Home::Area(shape) => (spread_over(shape, cell_km), None),
                        Home::Zone(zone) => (spread_over(&zones[*zone].shape, cell_km), Some(*zone)),
                    };
                    shares
                        .into_iter()
                        .map(|(place, share)| Dwellers { place, people: share * people, zone })
                        .collect::<Vec<_>>()
                };
                let size = if matches!(rows[0].0, Home::Point(_)) { POINTS_IN_BATCH } else { AREAS_IN_BATCH };
                let batch = |rows: &&[_]| counter.count(&rows.iter().flat_map(dwellers).collect::<Vec<_>>());
                Self::sum(&rows.chunks(size).collect::<Vec<_>>(), batch)?
            }
        };
        all.report(population, warnings);
        Ok(all)
    }

    fn sum<T: Sync>(batches: &[T], count: impl Fn(&T) -> Result<Self> + Sync) -> Result<Self> {
        let mut all = Self::default();
        for some in batches.chunks(AT_A_TIME) {
            try_par_map(some, &count)?.into_iter().for_each(|more| all.add(more));
        }
        Ok(all)
    }

    fn add(&mut self, more: Self) {
        for (region, layers) in more.regions {
            let own = self.regions.entry(region).or_insert_with(|| vec![Counts::new(); layers.len()]);
            for (own, counts) in own.iter_mut().zip(layers) {
                counts.into_iter().for_each(|(class, people)| *own.entry(class).or_default() += people);
            }
        }
        more.weighted.into_iter().for_each(|(key, people)| *self.weighted.entry(key).or_default() += people);
        self.off_the_map += more.off_the_map;
        self.impossible += more.impossible;
        self.is_partial |= more.is_partial;
    }

    /// In whole people, rounded so that each layer's add up to the same.
    pub fn counts(&self, region: Region, layer: usize) -> Counts {
        let (mut running, mut given) = (0.0, 0.0);
        let whole = |(class, people): (&Option<usize>, &f64)| {
            running += people;
            let own = f64::round(running) - given;
            given += own;
            (*class, own)
        };
        let counts = self.regions.get(&region).into_iter().flat_map(|layers| &layers[layer]);
        crate::loops::gather(counts.map(whole).filter(|(_, people)| *people > 0.0))
    }

    pub fn weighted(&self, region: Region, layer: usize) -> f64 {
        self.weighted.get(&(region, layer)).copied().unwrap_or_default()
    }

    fn total(&self, region: Region) -> f64 {
        self.regions.get(&region).map_or(0.0, |layers| layers[0].values().sum::<f64>().round())
    }

    /// For `run.json`.
    pub fn record(&self) -> serde_json::Value {
        let outside = (!self.is_partial).then(|| self.off_the_map.round());
        serde_json::json!({ "on_the_map": self.total(Region::Map), "outside": outside })
    }

    fn report(&self, Population { file, dwellings }: &Population, warnings: &mut Warnings) {
        let mapped = self.total(Region::Map);
        let (on, off) = (mapped, self.off_the_map.round());
        let outside = text!(
            "{file}: {on} people are on the map, and {off} outside it are not counted",
            "{file}: {on} jiwa berada di peta, dan {off} jiwa di luarnya tidak dihitung",
        );
        match dwellings {
            _ if mapped == 0.0 => warnings.warn(text!(
                "{file}: none of its people is on the map; check its place and its CRS",
                "{file}: tidak ada penduduknya yang berada di peta; periksa letak dan CRS-nya",
            )),
            _ if self.is_partial => warnings.remark(text!(
                "{file}: {on} people are on the map; those outside it are not counted",
                "{file}: {on} jiwa berada di peta; yang di luarnya tidak dihitung",
            )),
            // A zone's own total then falls short of the table's.
            Dwellings::Rows(_) if self.off_the_map > NOTABLE * mapped => warnings.warn(outside),
            _ if self.off_the_map >= 0.5 => warnings.remark(outside),
            _ => {}
        }
        let unvalued = self.regions.get(&Region::Map).into_iter().flatten().filter_map(|counts| counts.get(&None));
        if let Some(people) = unvalued.copied().reduce(f64::max).map(f64::round).filter(|own| *own > 0.0) {
            let words = text!(
                "up to {people} people live where a layer has no value, and are in none of its classes",
                "hingga {people} jiwa tinggal di tempat suatu layer tidak memiliki nilai, dan tidak masuk kelas mana pun",
            );
            if people > NOTABLE * mapped { warnings.warn(words) } else { warnings.remark(words) }
        }
        if let count @ 1.. = self.impossible {
            warnings.warn(text!(
                "{file}: pixels with a negative count, or a fill value such as 65535, are taken as empty; if they mark no data, make that the raster's nodata value: {count}",
                "{file}: piksel dengan jumlah negatif, atau nilai pengisi seperti 65535, dianggap kosong; bila itu penanda data kosong, jadikan nilai nodata raster: {count}",
            ));
        }
    }
}

impl Counter<'_> {
    /// What the job says is land, if anything.
    fn land(&self) -> Option<&Finder> {
        self.clip.as_ref().or(self.zones.as_ref())
    }

    fn count(&self, batch: &[Dwellers]) -> Result<Headcount> {
        let (grid, mut counted) = (self.cells.grid, Headcount::default());
        let (bounds, places) = (grid.bounds(), batch.iter().map(|own| own.place).collect::<Vec<_>>());
        // By tile and region: places in the tile, with their people.
        let mut found = BTreeMap::<(usize, usize), BTreeMap<Region, Vec<(usize, f64)>>>::new();
        for (own, (x, y)) in batch.iter().zip(grid.crs.project_all(&places)) {
            let (column, row) = grid.position(x + if grid.crs.is_geographic() { bounds.turn(x) } else { 0.0 }, y);
            let is_within = (0.0..grid.columns as f64).contains(&column) && (0.0..grid.rows as f64).contains(&row);
            if !is_within || self.clip.as_ref().is_some_and(|clip| !clip.holds(own.place)) {
                counted.off_the_map += own.people;
                continue;
            }
            let (column, row) = (column as usize, row as usize);
            let cell = row % TILE * grid.tile_at(column, row).width + column % TILE;
            let regions = found.entry((column / TILE, row / TILE)).or_default();
            let mut add = |region: Region| match regions.entry(region).or_default() {
                list if list.last().is_some_and(|last| last.0 == cell) => {
                    list.last_mut().into_iter().for_each(|last| last.1 += own.people)
                }
                list => list.push((cell, own.people)),
            };
            add(Region::Map);
            match own.zone.map(|zone| vec![zone]).or_else(|| Some(self.zones.as_ref()?.around(own.place))) {
                Some(zones) if zones.is_empty() => add(Region::NoZone),
                zones => zones.into_iter().flatten().for_each(|zone| add(Region::Zone(zone))),
            }
        }
        for ((column, row), regions) in found {
            for (layer, classes) in self.classes.iter().enumerate() {
                let values = self.cells.read(layer, grid.tile_at(column * TILE, row * TILE))?;
                for (region, cells) in &regions {
                    // The last is for no value.
                    let mut sums = vec![0.0; classes.cuts.len() + 2];
                    let none = sums.len() - 1;
                    for &(cell, people) in cells {
                        sums[if values[cell].is_finite() { classes.index(values[cell]) } else { none }] += people;
                    }
                    let valued = cells.iter().filter(|(cell, _)| values[*cell].is_finite());
                    *counted.weighted.entry((*region, layer)).or_default() +=
                        valued.map(|(cell, people)| f64::from(values[*cell]) * people).sum::<f64>();
                    let layers =
                        counted.regions.entry(*region).or_insert_with(|| vec![Counts::new(); self.classes.len()]);
                    for (class, people) in sums.into_iter().enumerate().filter(|(_, people)| *people > 0.0) {
                        *layers[layer].entry((class < none).then_some(class)).or_default() += people;
                    }
                }
            }
        }
        Ok(counted)
    }
}
