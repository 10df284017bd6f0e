//! `isoseis models`.

use std::ops::RangeInclusive;

use isoseis_core::internal::gmm::{self, Gmm, PublishedGmm};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::Param;

use super::predict::column_of;
use super::terminal;
use crate::messages::{Language, Result, Warnings, catalogue};

#[derive(clap::Args)]
pub struct Args {
    /// Show all about this model: its paper, what it needs, its periods
    model: Option<String>,
}

const HEADS: [&str; 9] =
    ["Model", "Region", "Measures", "Magnitude", "Distance, km", "Vs30, m/s", "Also needs", "Scatter", "Component"];
/// As many as fit a terminal.
const LISTED: usize = 6;

pub fn run(args: &Args, _warnings: &mut Warnings) -> Result<()> {
    let Some(name) = &args.model else { return terminal::print(list()?) };
    let found = gmm::find(name)?;
    let named = gmm::published().iter().filter(|model| model.description().name == found.description().name);
    named.map(|model| details(model)).try_for_each(|text| terminal::print(text?))
}

/// One cell for each of [`HEADS`].
fn cells(model: &PublishedGmm) -> Result<[String; 9]> {
    let about = model.description();
    let span = |range: &RangeInclusive<f64>| format!("{}-{}", range.start(), range.end());
    let vs30 = match (about.needs.contains(&Param::Vs30), about.vs30s.end().is_finite()) {
        (true, true) => span(&about.vs30s),
        (true, false) => "any".into(),
        (false, _) => "not used".into(),
    };
    let others = about.needs.iter().filter(|&&input| input != about.distance && input != Param::Vs30);
    let others: Vec<&str> = others.map(|&input| column_of(input)).collect();
    Ok([
        about.name.clone(),
        about.regions.iter().map(|region| region.name()).collect(),
        model.imts_in_brief(),
        span(&about.magnitudes),
        format!("{:?} {}", about.distance, span(&about.distances_km)),
        vs30,
        if others.is_empty() { "nothing".into() } else { others.join(", ") },
        model.sigmas_in_brief()?.into(),
        model.component().into(),
    ])
}

/// A heading or a cell, in the terminal's language.
fn shown(english: String) -> String {
    if terminal::language() == Language::English { english } else { catalogue::indonesian(&english) }
}

fn list() -> Result<String> {
    let mut rows = vec![HEADS.map(String::from).map(shown)];
    for model in gmm::published() {
        rows.push(cells(model)?.map(shown));
    }
    let widths: [usize; LISTED] = std::array::from_fn(|at| rows.iter().map(|row| row[at].len()).max().unwrap_or(0));
    let line = |row: &[String; 9]| {
        let padded: Vec<String> = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        format!("{}\n", padded.join("  ").trim_end())
    };
    Ok(rows.iter().map(line).collect())
}

fn details(model: &PublishedGmm) -> Result<String> {
    let about = model.description();
    let joined = |numbers: &[f64]| numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(", ");
    let period = |imt| if let Imt::Sa(period) = imt { Some(period) } else { None };
    let periods: Vec<f64> = model.imts().into_iter().filter_map(period).collect();
    let more = [
        ("Vs30 steps", joined(&about.vs30_steps)),
        ("Periods, s", joined(&periods)),
        ("Paper", about.citation.clone()),
    ];
    let facts = HEADS.into_iter().zip(cells(model)?.map(shown)).chain(more).filter(|(_, fact)| !fact.is_empty());
    Ok(facts.map(|(head, fact)| format!("{:14}{fact}\n", shown(head.into()))).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_the_models_as_they_are() {
        let line = |cells: &[String]| format!("| {} |\n", cells.join(" | "));
        let rows: String = gmm::published().iter().map(|model| line(&cells(model).unwrap())).collect();
        let table = format!("{}{}|\n{rows}\n", line(&HEADS.map(String::from)), "|---".repeat(HEADS.len()));
        assert!(include_str!("../../docs/models.md").contains(&table), "docs/models.md should have:\n{table}");
    }
}
