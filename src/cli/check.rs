//! `isoseis check`.

use super::run::JobArgs;
use super::terminal::{Bar, language, print};
use crate::grid::Bounds;
use crate::messages::{Result, Text, Warnings, counted, significant, text};
use crate::pipeline::Run;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    job: JobArgs,
}

pub fn run(args: &Args, warnings: &mut Warnings) -> Result<()> {
    let (job, bar) = (args.job.load(warnings)?, Bar::new(true));
    let run = Run::new(&job, &bar, warnings).map_err(|error| job.explain(error))?;
    run.foresee(warnings).map_err(|error| job.explain(error))?;
    let mut facts = Vec::new();
    if let Some(locations) = run.plan.locations.as_ref().filter(|_| !job.makes_maps()) {
        let columns = run.plan.layers.iter().map(|layer| layer.name.as_str()).collect::<Vec<_>>().join(", ");
        let count = locations.places.len();
        let places = counted(count as u64, "location");
        facts.push(text!("places  {places}, and no map", "tempat  {count} lokasi, tanpa peta"));
        facts.push(text!("layers  {columns}", "layer   {columns}"));
    } else {
        facts.extend(map_facts(&run));
    }
    let accounts: String = warnings.accounts.iter().map(|own| format!("\n{}\n", own.spelt(language()))).collect();
    print(format!("{}\n{}\n{accounts}", job.title, Text::join(&facts, "\n").get(language())))
}

/// Numbers keep their point here, as a job would have them.
fn map_facts(run: &Run) -> Vec<Text> {
    let grid = &run.plan.grid;
    let Bounds { west, south, east, north } = grid.bounds();
    let bounds = [west, south, east, north].map(|edge| significant(edge, 10)).join(", ");
    let [width, height] = [grid.cell_width, grid.cell_height].map(|side| significant(side, 6));
    let Text { en, id } =
        if width == height { Text::same(width) } else { text!("{width} by {height}", "{width} kali {height}") };
    let (columns, rows, crs, cells) = (grid.columns, grid.rows, grid.crs.label(), grid.cell_count());
    let mut facts = vec![
        text!(
            "grid    {columns} by {rows} cells of {en} in {crs} ({cells} cells)",
            "grid    {columns} kali {rows} sel berukuran {id} dalam {crs} ({cells} sel)",
        ),
        text!("bounds  {bounds}", "batas   {bounds}"),
    ];
    let column = run.plan.layers.iter().map(|layer| layer.name.len()).max().unwrap_or(0);
    for (index, layer) in run.plan.layers.iter().enumerate() {
        let unit = if layer.unit.is_empty() { String::new() } else { format!(" ({})", layer.unit) };
        let Text { en: head, id: kepala } = if index == 0 { text!("layers", "layer") } else { Text::default() };
        let (name, Text { en, id }) = (&layer.name, &layer.title);
        facts.push(text!("{head:8}{name:column$}  {en}{unit}", "{kepala:8}{name:column$}  {id}{unit}"));
    }
    let (scratch, rasters) = run.disk_use();
    let (scratch, rasters) = (size(scratch), size(rasters));
    facts.push(text!(
        "disk    up to {rasters} of rasters, and {scratch} more while it runs",
        "disk    hingga {rasters} untuk raster, dan {scratch} lagi selama berjalan",
    ));
    facts
}

fn size(bytes: u64) -> String {
    let (scale, unit) =
        [(1e9, "GB"), (1e6, "MB")].into_iter().find(|(scale, _)| bytes as f64 >= *scale).unwrap_or((1e3, "kB"));
    format!("{} {unit}", significant(bytes as f64 / scale, 2))
}
