//! A run for its locations alone: tables, and no maps.

use std::path::{Path, PathBuf};

use super::record::Record;
use super::{Run, Stage, Summary, locations};
use crate::input::files;
use crate::job::output::Shelf;
use crate::messages::{Result, Warnings};
use crate::output::folder::Folder;
use crate::output::{csv, openquake};
use crate::steps::step::Outcome;

impl Run<'_> {
    pub(super) fn listed(&self, out: &Path, warnings: &mut Warnings) -> Result<Summary> {
        let (plan, inputs) = (&self.plan, files::inputs(&self.job.document)?);
        let paths: Vec<PathBuf> = inputs.iter().map(|input| input.path.clone()).collect();
        self.progress.begin(Stage::Locations, 0);
        let (grid, locations) = (&plan.grid, plan.locations.as_ref());
        let outcome = Outcome { grid, rasters: &[], zones: &[], locations, sampler: plan };
        let mut results = plan.steps[0].conclude(&outcome)?;
        results.append(locations::conclude(&outcome, &plan.layers)?);
        warnings.append(results.warnings.clone());
        let folder = Folder::open(out, &paths, false)?;
        let stage = folder.stage()?;
        csv::write_all(&stage.join(self.job.output.layout.name(Shelf::Tables, "")), &results.tables)?;
        openquake::write_all(&stage.join(self.job.output.layout.name(Shelf::OpenQuake, "")), &results, None)?;
        let job = &self.job.document.values();
        let record = Record { job, grid, inputs: &inputs, rasters: &[], results: &results, warnings };
        Ok(Summary { layers: Vec::new(), files: folder.commit(&stage, record.json())? })
    }
}
