//! `isoseis run` and `isoseis merge`.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::terminal::{Bar, print};
use crate::job::Job;
use crate::job::output::PRODUCTS;
use crate::messages::{Language, Result, Warnings, counted, significant};
use crate::pipeline::part::Part;
use crate::pipeline::{Run, Summary};
use crate::results::Kind;

#[derive(clap::Args)]
pub struct JobArgs {
    /// The job file: TOML, or OpenQuake's job.ini
    job: PathBuf,
    /// Override a key of the job, as in --set grid.cell=0.005 (repeatable; no value removes the key)
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Make only these products
    #[arg(long, value_delimiter = ',', value_name = "PRODUCTS", value_parser = PRODUCTS.map(|(name, _)| name))]
    only: Vec<String>,
    #[arg(from_global)]
    language: Option<Language>,
}

#[derive(clap::Args)]
pub struct MergeArgs {
    #[command(flatten)]
    job: JobArgs,
    /// The output folder [default: out/<job name>]
    #[arg(long, short, value_name = "DIR")]
    output: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    common: MergeArgs,
    /// Compute only part I of N, counted from 1, for `isoseis merge` to finish
    #[arg(long, value_name = "I/N")]
    part: Option<Part>,
}

impl JobArgs {
    pub fn load(&self, warnings: &mut Warnings) -> Result<Job> {
        let only = (!self.only.is_empty()).then(|| format!("output.products={:?}", self.only));
        let language = self.language.map(|own| format!("output.language={}", own.code()));
        Job::load(&self.job, &self.set.iter().cloned().chain(only).chain(language).collect::<Vec<_>>(), warnings)
    }
}

pub fn run(args: &Args, quiet: bool, warnings: &mut Warnings) -> Result<()> {
    execute(&args.common, quiet, warnings, |run, out, warnings| match args.part {
        Some(_) if !run.job.makes_maps() => {
            Err(crate::messages::Error::input("a job without maps has no parts").remedy("run it whole, without --part"))
        }
        Some(part) => Ok(format!("part {part}, {},", counted(run.part(out, part)? as u64, "tile"))),
        None => Ok(describe(&run.all(out, warnings)?)),
    })
}

pub fn merge(args: &MergeArgs, quiet: bool, warnings: &mut Warnings) -> Result<()> {
    execute(args, quiet, warnings, |run, out, warnings| Ok(describe(&run.merge(out, warnings)?)))
}

fn execute(
    args: &MergeArgs,
    quiet: bool,
    warnings: &mut Warnings,
    work: impl Fn(&Run, &Path, &mut Warnings) -> Result<String>,
) -> Result<()> {
    let (start, bar) = (Instant::now(), Bar::new(quiet));
    let job = args.job.load(warnings)?;
    let out = args.output.clone().unwrap_or_else(|| Path::new("out").join(job.name()));
    let done = work(&Run::new(&job, &bar, warnings)?, &out, warnings)?;
    drop(bar);
    if quiet {
        Ok(())
    } else {
        print(format!("{done} in {} ({:.1} s)\n", out.display(), start.elapsed().as_secs_f64()))
    }
}

fn describe(summary: &Summary) -> String {
    let width = summary.layers.iter().map(|(layer, _)| layer.name.len()).max().unwrap_or(0);
    let mut text = String::new();
    for (layer, statistics) in &summary.layers {
        let digits = if layer.is_integer() { 9 } else { 3 };
        let [min, max] = [statistics.min, statistics.max].map(|value| significant(value.into(), digits));
        let range = match layer.kind {
            _ if statistics.count == 0 => "no values".into(),
            Kind::Identifier => layer.title.en.clone(),
            _ => format!("{min} to {max} {}", layer.unit),
        };
        writeln!(text, "{:width$}  {}", layer.name, range.trim_end()).ok();
    }
    text + &counted(summary.files.len() as u64, "file")
}
