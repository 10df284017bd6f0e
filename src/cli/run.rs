//! `isoseis run` and `isoseis merge`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::terminal::{Bar, report_so_far, say};
use crate::job::Job;
use crate::job::output::PRODUCTS;
use crate::messages::numbers::{localised, words};
use crate::messages::{Language, Result, Text, Warnings, counted, significant, text};
use crate::pipeline::part::Part;
use crate::pipeline::{Progress, Run, Stage, Summary};
use crate::results::Kind;

#[derive(clap::Args)]
pub struct JobArgs {
    /// The job file: TOML, OpenQuake's job.ini, or a zip that holds one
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
        Some(part) => {
            let count = run.part(out, part)?;
            let tiles = counted(count as u64, "tile");
            Ok(text!("part {part}, {tiles},", "bagian {part}, {count} ubin,"))
        }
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
    work: impl Fn(&Run, &Path, &mut Warnings) -> Result<Text>,
) -> Result<()> {
    let (start, bar) = (Instant::now(), Bar::new(quiet));
    let job = args.job.load(warnings)?;
    let out = args.output.clone().unwrap_or_else(|| Path::new("out").join(job.name()));
    let run = Run::new(&job, &bar, warnings).map_err(|error| job.explain(error))?;
    report_so_far(warnings, quiet);
    let Text { en, id } = work(&run, &out, warnings).map_err(|error| job.explain(error))?;
    bar.begin(Stage::Done, 0);
    drop(run);
    drop(bar);
    let (out, seconds) = (out.display(), format!("{:.1}", start.elapsed().as_secs_f64()));
    let detik = localised(&seconds, Language::Indonesian);
    if quiet { Ok(()) } else { say(&text!("{en} in {out} ({seconds} s)\n", "{id} di {out} ({detik} detik)\n")) }
}

fn describe(summary: &Summary) -> Text {
    let width = summary.layers.iter().map(|(layer, _)| layer.name.len()).max().unwrap_or(0);
    let mut lines = Vec::new();
    for (layer, statistics) in &summary.layers {
        let digits = if layer.is_integer() { 9 } else { 3 };
        let [min, max] = [statistics.min, statistics.max].map(|value| significant(value.into(), digits));
        let (name, unit) = (&layer.name, &layer.unit);
        let range = match layer.kind {
            _ if statistics.count == 0 => text!("no values", "tanpa nilai"),
            Kind::Identifier => layer.title.clone(),
            _ => text!("{min} to {max} {unit}", "{min} sampai {max} {unit}"),
        };
        let id = words(&range, Language::Indonesian);
        let (en, id) = (range.en.trim_end(), id.trim_end());
        lines.push(text!("{name:width$}  {en}", "{name:width$}  {id}"));
    }
    let (count, files) = (summary.files.len(), counted(summary.files.len() as u64, "file"));
    lines.push(text!("{files}", "{count} berkas"));
    Text::join(&lines, "\n")
}
