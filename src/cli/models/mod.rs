//! `isoseis models`.

mod plot;

use std::ops::RangeInclusive;
use std::sync::Arc;

use isoseis_core::internal::gmm::{
    self, AVERAGE, Argument, Description, Gmm, MODIFIABLE, MODIFICATIONS, PublishedGmm, TABLE, WRAPPERS,
};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::{ModelInput, Param, TectonicRegion};

use super::{flags, terminal};
use crate::messages::{Language, Result, Warnings, catalogue, text};

#[derive(clap::Args)]
#[command(args_conflicts_with_subcommands = true)]
pub struct Args {
    #[command(subcommand)]
    command: Option<Command>,
    /// Show all about this model: its paper, what it needs, its periods and its arguments
    #[arg(conflicts_with_all = ["region", "imt", "all"])]
    model: Option<String>,
    /// List only the models for this region: crust, interface or slab
    #[arg(long, value_name = "REGION", value_parser = flags::choice(&TectonicRegion::NAMES))]
    region: Option<TectonicRegion>,
    /// List only the models that predict this measure, such as PGV or SA(3.0)
    #[arg(long = "measure", value_name = "MEASURE")]
    imt: Option<String>,
    /// Also list OpenQuake's further names for the regions and branches of some models
    #[arg(long)]
    all: bool,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Draw models against distance, magnitude or period, with a job's recordings
    Plot(plot::Args),
}

#[derive(Clone, Copy)]
struct Filter {
    region: Option<TectonicRegion>,
    imt: Option<Imt>,
    with_shorthands: bool,
}

impl Filter {
    fn models(self) -> impl Iterator<Item = &'static Arc<PublishedGmm>> {
        gmm::published().iter().filter(move |model| {
            self.region.is_none_or(|region| model.description().regions.contains(&region))
                && (self.with_shorthands || !model.is_shorthand())
                && self.imt.is_none_or(|imt| model.predicts(imt))
        })
    }
}

const HEADS: [&str; 9] =
    ["Model", "Region", "Measures", "Magnitude", "Distance, km", "Vs30, m/s", "Also needs", "Scatter", "Component"];
/// As many as fit a terminal.
const LISTED: usize = 6;

pub fn run(args: &Args, language: Language, warnings: &mut Warnings) -> Result<()> {
    match (&args.command, &args.model) {
        (Some(Command::Plot(args)), _) => plot::run(args, language, warnings),
        (None, Some(name)) => terminal::print(wrapper(name).map_or_else(|| details(gmm::find_published(name)?), Ok)?),
        (None, None) => {
            let filter = Filter {
                with_shorthands: args.all,
                region: args.region,
                imt: args.imt.as_deref().map(str::parse).transpose()?,
            };
            if filter.models().next().is_none() {
                warnings.warn(text!("no built-in model fits", "tidak ada model bawaan yang cocok"));
            }
            terminal::print(list(filter)?)
        }
    }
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
    let others: Vec<&str> = others.map(|&input| ModelInput::of(input).name).collect();
    Ok([
        about.name.clone(),
        about.regions.iter().map(|region| region.name()).collect(),
        gmm::in_brief(&model.imts()),
        span(&about.magnitudes),
        format!("{:?} {}", about.distance, span(&about.distances_km)),
        vs30,
        if others.is_empty() { "nothing".into() } else { others.join(", ") },
        model.sigmas_in_brief()?.into(),
        about.component.name().into(),
    ])
}

/// A heading or a cell, in the terminal's language.
fn shown(english: String) -> String {
    if terminal::language() == Language::English { english } else { catalogue::indonesian(&english) }
}

fn list(filter: Filter) -> Result<String> {
    let mut rows = vec![HEADS.map(String::from).map(shown)];
    for model in filter.models() {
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
    let periods: Vec<f64> = model.imts().into_iter().filter_map(Imt::period).collect();
    let is_kin = |other: &&Description| other.citation == about.citation && other.regions == about.regions;
    let shorthands = gmm::published().iter().filter(|own| own.is_shorthand()).map(|own| own.description());
    let variants: Vec<&str> =
        shorthands.filter(is_kin).map(|own| own.name.as_str()).filter(|own| *own != about.name).collect();
    let more = [
        ("Stands for", model.preset().join(", ")),
        ("Variants", variants.join(", ")),
        ("Vs30 steps", joined(&about.vs30_steps)),
        ("Periods, s", joined(&periods)),
        ("Paper", about.citation.clone()),
        ("Caution", about.cautions.iter().map(|own| shown((*own).into())).collect()),
    ];
    let facts = HEADS.into_iter().zip(cells(model)?.map(shown)).chain(more).filter(|(_, fact)| !fact.is_empty());
    let arguments = model.arguments().map(|own| format!("  {}\n      {}\n", assignment(own), shown(own.about.into())));
    let arguments: String = arguments.collect();
    let head = if arguments.is_empty() { String::new() } else { shown("Arguments".into()) + "\n" };
    Ok(facts.map(|(head, fact)| format!("{:14}{fact}\n", shown(head.into()))).chain([head, arguments]).collect())
}

/// `region = GLO, JPN [GLO]`: what it takes, and its default.
fn assignment(argument: &Argument) -> String {
    let default = argument.default().map(|own| format!(" [{own}]")).unwrap_or_default();
    format!("{} = {}{default}", argument.name, argument.takes())
}

/// The arguments of a name that is no model without them.
fn wrapper(typed: &str) -> Option<String> {
    let name = gmm::wrapper_names().find(|own| own.eq_ignore_ascii_case(typed))?;
    let line = |head: String, about: &str| format!("  {head}\n      {}\n", shown(about.into()));
    let lines: String = match name {
        TABLE => line("gmpe_table = FILE".into(), "The medians and sigmas, in OpenQuake's HDF5 or in a CSV"),
        AVERAGE => line("b1.NAME.weight = 0-1".into(), "In hazard, one of the models whose chances are averaged"),
        MODIFIABLE => {
            let each = MODIFICATIONS.iter().map(|own| {
                let rest = own.arguments.first().map_or(" = true".into(), |own| format!(".{}", assignment(own)));
                line(format!("{}{rest}", own.name), own.about)
            });
            [line("gmpe = NAME".into(), "The model that is changed")].into_iter().chain(each).collect()
        }
        _ => {
            let (_, own, _) = WRAPPERS.iter().find(|own| own.0 == name)?;
            let about = MODIFICATIONS.iter().find(|other| other.name == *own)?.about;
            format!("  {}\n{}", shown(about.into()), line("gmpe_name = NAME".into(), "The model that is changed"))
        }
    };
    Some(format!("{name}\n{lines}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The test of the whole catalogue takes long sentences for citations.
    #[test]
    fn cautions_and_arguments_are_also_in_indonesian() {
        for model in gmm::published() {
            for english in model.arguments().map(|own| own.about).chain(model.description().cautions.clone()) {
                assert_ne!(catalogue::indonesian(english), english);
            }
        }
    }

    /// `UPDATE_DOCS=1` writes the table anew. Variants that differ in none of its cells share a row.
    #[test]
    fn the_manual_lists_the_models_as_they_are() {
        let mut rows: Vec<(&str, [String; 9])> = Vec::new();
        for model in (Filter { region: None, imt: None, with_shorthands: false }).models() {
            let (paper, own) = (model.description().citation.as_str(), cells(model).unwrap());
            match rows.iter_mut().find(|(other, row)| *other == paper && row[1..] == own[1..]) {
                Some((_, row)) => row[0] += &format!(", {}", own[0]),
                None => rows.push((paper, own)),
            }
        }
        let line = |cells: &[String]| format!("| {} |\n", cells.join(" | "));
        let (head, rows) = (line(&HEADS.map(String::from)), rows.iter().map(|(_, row)| line(row)).collect::<String>());
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/model-list.md");
        let manual = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        let (before, rest) = manual.split_once(&head).unwrap();
        let right =
            format!("{before}{head}{}|\n{rows}\n{}", "|---".repeat(HEADS.len()), rest.split_once("\n\n").unwrap().1);
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, &right).unwrap();
        }
        assert!(manual == right, "docs/model-list.md was out of date; run this test with UPDATE_DOCS=1");
    }
}
