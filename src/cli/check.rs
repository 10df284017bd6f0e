//! `isoseis check`.

use super::run::JobArgs;
use super::terminal::{Bar, print};
use crate::grid::Bounds;
use crate::messages::{Account, Language, Result, Warnings, significant};
use crate::pipeline::Run;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    job: JobArgs,
}

pub fn run(args: &Args, warnings: &mut Warnings) -> Result<()> {
    let (job, bar) = (args.job.load(warnings)?, Bar::new(true));
    let run = Run::new(&job, &bar, warnings)?;
    run.foresee(warnings)?;
    let accounts: String = warnings.accounts.iter().map(spelt).collect();
    if let Some(locations) = run.plan.locations.as_ref().filter(|_| !job.makes_maps()) {
        let columns = run.plan.layers.iter().map(|layer| layer.name.as_str()).collect::<Vec<_>>().join(", ");
        let count = crate::messages::counted(locations.places.len() as u64, "location");
        return print(format!("{}\nplaces  {count}, and no map\nlayers  {columns}\n{accounts}", job.title));
    }
    let grid = &run.plan.grid;
    let Bounds { west, south, east, north } = grid.bounds();
    let bounds = [west, south, east, north].map(|edge| significant(edge, 10)).join(", ");
    let [width, height] = [grid.cell_width, grid.cell_height].map(|side| significant(side, 6));
    let cell = if width == height { width } else { format!("{width} by {height}") };
    let (scratch, rasters) = run.disk_use();
    let mut lines = vec![
        job.title.clone(),
        format!(
            "grid    {} by {} cells of {cell} in {} ({} cells)",
            grid.columns,
            grid.rows,
            grid.crs.label(),
            grid.cell_count()
        ),
        format!("bounds  {bounds}"),
    ];
    let column = run.plan.layers.iter().map(|layer| layer.name.len()).max().unwrap_or(0);
    for (index, layer) in run.plan.layers.iter().enumerate() {
        let unit = if layer.unit.is_empty() { String::new() } else { format!(" ({})", layer.unit) };
        lines.push(format!(
            "{:8}{:column$}  {}{unit}",
            if index == 0 { "layers" } else { "" },
            layer.name,
            layer.title.en
        ));
    }
    lines.push(format!("disk    up to {} of rasters, and {} more while it runs\n", size(rasters), size(scratch)));
    print(lines.join("\n") + &accounts)
}

/// After an empty line, in columns.
fn spelt(account: &Account) -> String {
    let lines = account.lines(Language::English);
    let width = |column: usize| {
        lines.iter().filter(|line| !line[2].is_empty() || column == 0).map(|line| line[column].chars().count()).max()
    };
    let (roles, sources) = (width(0).unwrap_or(0), width(1).unwrap_or(0));
    let line = |[role, source, values]: &[String; 3]| {
        format!("  {role:roles$}  {source:sources$}  {values}").trim_end().to_owned()
    };
    let all = [format!("{}  {}", account.file, account.headline(Language::English))]
        .into_iter()
        .chain(lines.iter().map(line));
    // These are a user's own words, which must not steer the terminal.
    all.fold("\n".into(), |text, line| text + &line.replace(char::is_control, "\u{fffd}") + "\n")
}

fn size(bytes: u64) -> String {
    let (scale, unit) =
        [(1e9, "GB"), (1e6, "MB")].into_iter().find(|(scale, _)| bytes as f64 >= *scale).unwrap_or((1e3, "kB"));
    format!("{} {unit}", significant(bytes as f64 / scale, 2))
}
