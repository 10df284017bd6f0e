//! Ties a job's steps together: tiles, rasters, conclusions, products.

mod foresight;
mod listed;
mod locations;
pub mod part;
mod peaks;
pub mod plan;
mod progress;
pub mod record;
mod store;

use std::path::{Path, PathBuf};

use part::Part;
use plan::Plan;
pub use progress::{Progress, Stage};
use rayon::prelude::*;
use record::Record;
use store::Store;

use crate::input::files;
use crate::input::files::InputFile;
use crate::job::Job;
use crate::job::output::Shelf;
use crate::loops::try_par_map;
use crate::messages::{Error, Result, Tally, Text, Warnings, significant, text};
use crate::output::folder::{self, Folder};
use crate::output::lock::Lock;
use crate::output::products::{self, Extras, Publication};
use crate::output::raster::TILE_BYTES;
use crate::results::{Raster, Statistics, StepResults};
use crate::steps::step::Outcome;

/// A job that has been read and checked.
pub struct Run<'a> {
    pub job: &'a Job,
    pub plan: Plan,
    extras: Extras,
    pub progress: &'a dyn Progress,
}

pub struct Summary {
    pub layers: Vec<(crate::results::Layer, Statistics)>,
    pub files: Vec<String>,
}

impl<'a> Run<'a> {
    pub fn new(job: &'a Job, progress: &'a dyn Progress, warnings: &mut Warnings) -> Result<Self> {
        let plan = Plan::new(job, warnings)?;
        let extras = Extras::read(job, &plan.layers, &plan.grid, &plan.zones, warnings)?;
        Ok(Self { job, plan, extras, progress })
    }

    /// Bytes of scratch while it runs, and about the most that the rasters take afterwards.
    pub fn disk_use(&self) -> (u64, u64) {
        let (grid, layers) = (&self.plan.grid, self.plan.layers.len() as u64);
        ((grid.tiles().len() * TILE_BYTES) as u64 * layers, grid.cell_count() * 4 * layers)
    }

    /// Makes the maps, carrying on from any tiles that the same job left in the folder.
    pub fn all(&self, out: &Path, warnings: &mut Warnings) -> Result<Summary> {
        if !self.job.makes_maps() {
            return self.listed(out, warnings);
        }
        self.complete(out, warnings, |store, _, _| self.compute(store, (0..self.plan.grid.tiles().len()).collect()))
    }

    /// Computes one part's tiles, and leaves them for [`Self::merge`].
    pub fn part(&self, out: &Path, part: Part) -> Result<usize> {
        let fingerprint = record::fingerprint(self.job, &files::inputs(&self.job.document)?);
        let folder = Folder::open(out, &[], true)?;
        let own = part.folder(&folder.work());
        let _lock = Lock::take(&own, &own, false)?;
        let tiles = Part::deal(&self.plan, part.of).swap_remove(part.number - 1);
        let count = tiles.len();
        self.compute(&self.store(&own.join("tiles"), &fingerprint)?, tiles).map(|()| count)
    }

    /// Makes the maps from the parts in the folder.
    pub fn merge(&self, out: &Path, warnings: &mut Warnings) -> Result<Summary> {
        self.complete(out, warnings, |store, work, fingerprint| self.gather(store, work, fingerprint))
    }

    fn complete(
        &self,
        out: &Path,
        warnings: &mut Warnings,
        fill: impl Fn(&Store, &Path, &str) -> Result<()>,
    ) -> Result<Summary> {
        let inputs = files::inputs(&self.job.document)?;
        let fingerprint = record::fingerprint(self.job, &inputs);
        let paths: Vec<PathBuf> = inputs.iter().map(|input| input.path.clone()).collect();
        let folder = Folder::open(out, &paths, false)?;
        let (work, is_fresh) = (folder.work(), folder.is_fresh());
        let shelved = |file: &str| self.job.output.layout.name(Shelf::Rasters, file);
        let names: Vec<String> = self.plan.layers.iter().map(|layer| shelved(&format!("{}.tif", layer.name))).collect();
        let staged = folder.claim(names.iter().map(String::as_str).chain([folder::RECORD])).and_then(|()| {
            let stage = folder.stage()?;
            if is_fresh {
                self.check_room(out)?;
            }
            let store = self.store(&work.join("tiles"), &fingerprint)?;
            fill(&store, &work, &fingerprint)?;
            let rasters = self.compress(store, &stage.join(shelved("")), warnings)?;
            let results = self.publish(&rasters, &inputs, &stage, warnings)?;
            Ok((stage, rasters, results))
        });
        let (stage, rasters, results) = match staged {
            Err(error) if is_fresh && error.exit_status() == 2 => {
                folder.abandon();
                return Err(error);
            }
            other => other?,
        };
        if let Some(names) = Some(folder.outdated(&stage).join(", ")).filter(|names| !names.is_empty()) {
            warnings.warn(text!(
                "a GIS made these files for the earlier maps; remove them, or it may show old values: {names}",
                "berkas ini dibuat SIG untuk peta sebelumnya; hapuslah, agar nilai lama tidak ditampilkan: {names}",
            ));
        }
        let job = &self.job.document.values();
        let record =
            Record { job, grid: &self.plan.grid, inputs: &inputs, rasters: &rasters, results: &results, warnings };
        let record = record.json();
        // This closes the scratch files, which Windows would not remove while they are open.
        let layers = rasters.into_iter().map(|raster| (raster.layer, raster.statistics)).collect();
        Ok(Summary { layers, files: folder.commit(&stage, record)? })
    }

    fn check_room(&self, out: &Path) -> Result<()> {
        let ((scratch, rasters), grid) = (self.disk_use(), &self.plan.grid);
        // Rasters compress to well under their raw size, so only a run that is sure to fail is refused.
        let Some(free) = fs4::available_space(out).ok().filter(|&free| free < scratch + rasters / 4) else {
            return Ok(());
        };
        let [needed, free] = [scratch + rasters, free].map(|bytes| significant(bytes as f64 / 1e9, 3));
        let (columns, rows, layers) = (grid.columns, grid.rows, self.plan.layers.len());
        Err(Error::input(format!(
            "{layers} layers of {columns} by {rows} cells need up to {needed} GB, and the disk of {} has {free} GB of space left",
            out.display()
        ))
        .remedy("use a larger cell or fewer measures, or write to another disk with -o"))
    }

    fn store(&self, folder: &Path, fingerprint: &str) -> Result<Store> {
        Store::reopen(folder, &self.plan, fingerprint)
            .map_or_else(|| Store::create(folder, &self.plan, fingerprint), Ok)
    }

    /// `wanted` are places in the grid's list of tiles.
    fn compute(&self, store: &Store, mut wanted: Vec<usize>) -> Result<()> {
        let (tiles, kept, all) = (self.plan.grid.tiles(), store.entries(), wanted.len());
        wanted.retain(|index| !kept.contains_key(index));
        if wanted.len() < all {
            let done = all - wanted.len();
            self.progress.say(&text!(
                "carrying on: {done} of {all} tiles were already done",
                "melanjutkan: {done} dari {all} ubin sudah selesai sebelumnya",
            ));
        }
        self.progress.begin(Stage::Computing, wanted.len());
        // Handed out in order, so that neighbours share the input rasters' cached blocks.
        wanted.into_iter().par_bridge().try_for_each(|index| {
            let mut tally = Tally::default();
            let columns = self.plan.tile(tiles[index], &mut tally)?;
            store.put(index, tiles[index], &columns, tally).map(|()| self.progress.step())
        })
    }

    fn gather(&self, store: &Store, work: &Path, fingerprint: &str) -> Result<()> {
        let (found, tiles) = (Part::found(work), self.plan.grid.tiles());
        let remedy = "run each with the same job, inputs and --set, as `isoseis run JOB --part I/N`, then merge again";
        let of = match (found.first(), found.last()) {
            (Some(first), Some(last)) if first.of == last.of => first.of,
            (Some(first), Some(last)) => {
                return Err(Error::input(format!("parts {first} and {last} are of different divisions"))
                    .remedy(format!("remove the unwanted parts from {}", work.display())));
            }
            _ => return Err(Error::input(format!("there are no parts in {}", work.display())).remedy(remedy)),
        };
        self.progress.begin(Stage::Merging, of);
        let mut faults = Vec::new();
        for (part, own) in (1..=of).map(|number| Part { number, of }).zip(Part::deal(&self.plan, of)) {
            let source = Store::reopen(&part.folder(work).join("tiles"), &self.plan, fingerprint);
            match source.as_ref().map(|source| (source, source.entries())) {
                None if found.contains(&part) => {
                    faults.push(format!("part {part} is of another job, input or release"))
                }
                None => faults.push(format!("part {part} is missing")),
                Some((_, done)) if own.iter().any(|index| !done.contains_key(index)) => {
                    faults.push(format!("part {part} is unfinished ({} of {} tiles)", done.len(), own.len()));
                }
                Some((source, done)) => {
                    try_par_map(done, |(index, entry)| {
                        store.put(index, tiles[index], &source.read(tiles[index])?, entry.tally)
                    })?;
                }
            }
            self.progress.step();
        }
        if faults.is_empty() { Ok(()) } else { Err(Error::input(faults.join("; ")).remedy(remedy)) }
    }

    fn compress(&self, store: Store, stage: &Path, warnings: &mut Warnings) -> Result<Vec<Raster>> {
        let Plan { grid, layers, .. } = &self.plan;
        let (mut statistics, mut tally) = (vec![Statistics::default(); layers.len()], Tally::default());
        for entry in store.entries().into_values() {
            statistics.iter_mut().zip(entry.statistics).for_each(|(sum, more)| *sum = sum.merged(more));
            tally.merge(entry.tally);
        }
        tally.report(&text!("cell", "sel"), warnings);
        if statistics.iter().all(|layer| layer.count == 0) {
            let why = warnings.raised.last().map(|Text { en, id }| text!(" ({en})", " ({id})"));
            let Text { en, id } = why.unwrap_or_default();
            return Err(Error::input(text!(
                "no cell of the map has a value{en}",
                "tidak ada sel peta yang memiliki nilai{id}"
            ))
            .remedy("check that the inputs cover the grid's bounds"));
        }
        peaks::warn(layers, statistics.iter().map(|own| own.max), &text!("on the map", "pada peta"), warnings);
        self.progress.begin(Stage::Compressing, layers.len());
        // Layers go side by side; those left over at the end each take all the threads.
        let threads = rayon::current_num_threads();
        let mut shared: Vec<_> = store.scratches.into_iter().zip(layers).zip(statistics).collect();
        let alone = shared.split_off(layers.len() / threads * threads);
        let finish = |((scratch, layer), statistics): ((crate::output::raster::Scratch, _), _), threads| {
            scratch.finish(grid, layer, statistics, stage, threads).inspect(|_| self.progress.step())
        };
        let each = (threads / alone.len().max(1)).max(1);
        let mut rasters = try_par_map(shared, |work| finish(work, 1))?;
        rasters.extend(try_par_map(alone, |work| finish(work, each))?);
        Ok(rasters)
    }

    fn publish(
        &self,
        rasters: &[Raster],
        inputs: &[InputFile],
        folder: &Path,
        warnings: &mut Warnings,
    ) -> Result<StepResults> {
        self.progress.begin(Stage::Writing, 0);
        let (job, plan) = (self.job, &self.plan);
        let (grid, zones) = (&plan.grid, plan.zones.as_slice());
        let outcome = Outcome { grid, rasters, zones, locations: plan.locations.as_ref(), sampler: plan };
        let mut results = plan.steps[0].conclude(&outcome)?;
        results.append(plan.site_model.as_ref().map(|site_model| site_model.results()).unwrap_or_default());
        results.append(locations::conclude(&outcome, &plan.layers)?);
        for step in &plan.steps[1..] {
            results.append(step.conclude(&outcome)?);
        }
        warnings.append(results.warnings.clone());
        let publication = Publication {
            title: &job.title,
            spec: &job.output,
            grid,
            outline: plan.outline.as_ref(),
            rasters,
            zones,
            extras: &self.extras,
            results: &results,
            sampler: plan,
            inputs,
            job: &job.document.values(),
            folder,
        };
        let counted = products::publish(&publication, warnings)?;
        results.fitted.extend(counted);
        Ok(results)
    }
}
