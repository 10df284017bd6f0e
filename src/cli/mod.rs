//! Arguments, progress and messages.

mod check;
mod convert;
mod documents;
mod fetch;
mod fit;
mod flags;
mod init;
mod mmax;
mod model;
mod models;
mod predict;
mod recurrence;
mod run;
mod sources;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
pub use terminal::out_of_memory;

use crate::messages::{Language, Result, Warnings};

/// The flags of every command follow its own in the help.
const LAST: usize = 900;

/// Earthquake hazard maps from one short job file.
#[derive(Parser)]
#[command(
    name = "isoseis",
    version,
    after_help = "Start with:  isoseis init scenario demo && isoseis run demo/scenario.toml"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Use this many threads [default: one for each core]
    #[arg(long, global = true, display_order = LAST, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print only results, warnings and errors
    #[arg(long, short, global = true, display_order = LAST)]
    quiet: bool,
    /// The language of messages, charts, maps and the report: en or id [default: en; for maps, the job's]
    #[arg(long, global = true, display_order = LAST, value_name = "CODE", value_parser = flags::choice(&Language::NAMES))]
    language: Option<Language>,
    /// The form of progress, notes, warnings and errors: text, or json for one object a line [default: text]
    #[arg(long, global = true, display_order = LAST, value_name = "FORMAT", value_parser = flags::choice(&terminal::Format::NAMES))]
    messages: Option<terminal::Format>,
    /// Trust the input files: let them reach the network and databases, as a VRT can
    #[arg(long, global = true, display_order = LAST)]
    allow_network: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Make the maps of a job
    Run(run::Args),
    /// Read and check a job and its inputs, and show what it would make
    Check(check::Args),
    /// Write a commented job that runs as it is
    Init(init::Args),
    /// Download open data: earthquakes, Vs30, faults, slabs or population
    Fetch(fetch::Args),
    /// Build a source model and its job from a catalogue, faults and slabs
    Sources(sources::Args),
    /// Turn an OpenQuake job into a TOML job and a source layer
    Convert(convert::Args),
    /// List the ground-motion models, or draw some
    Models(models::Args),
    /// Add a model's predictions to a table
    Predict(predict::Args),
    /// Fit fragility curves to a damage survey
    Fit(fit::Args),
    /// Estimate the largest magnitude of faults from their length
    Mmax(mmax::Args),
    /// Estimate recurrence and the largest magnitude from a catalogue
    Recurrence(recurrence::Args),
    /// Make the maps from the parts of `run --part`
    Merge(run::MergeArgs),
    /// Print the JSON Schema of a job, with which editors complete and check it
    Schema,
    /// Print the script that completes isoseis commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Write the manual pages into a folder, for packagers
    #[command(hide = true)]
    Manual { folder: std::path::PathBuf },
}

/// Runs the `isoseis` command with this process's arguments.
pub fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().collect();
    terminal::open(&arguments);
    let cli = match Cli::try_parse_from(&arguments) {
        Ok(cli) => cli,
        Err(error) => return terminal::refuse(&error, Cli::command, &arguments).into(),
    };
    let (mut warnings, quiet) = (Warnings::default(), cli.quiet);
    let outcome = terminal::catch_panics(|| execute(cli, &mut warnings));
    // Warnings come last, where they are seen.
    terminal::report(&warnings, quiet);
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::complain(&error);
            error.exit_status().into()
        }
    }
}

fn execute(cli: Cli, warnings: &mut Warnings) -> Result<()> {
    crate::input::dataset::configure_gdal(warnings)?;
    let downloads = match &cli.command {
        Command::Fetch(_) => true,
        Command::Init(args) => args.is_for_a_place(),
        _ => false,
    };
    // Before the guard replaces it.
    let proxy = downloads.then(ureq::Proxy::try_from_env).flatten();
    if !cli.allow_network {
        crate::input::guard::confine(downloads)?;
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(cli.threads.map_or(0, usize::from)).use_current_thread();
    pool.build_global().map_err(|cause| crate::messages::Error::failure(format!("cannot start threads: {cause}")))?;
    let language = cli.language.unwrap_or_default();
    match cli.command {
        Command::Run(args) => run::run(&args, cli.quiet, warnings),
        Command::Merge(args) => run::merge(&args, cli.quiet, warnings),
        Command::Check(args) => check::run(&args, warnings),
        Command::Completions { shell } => documents::completions(shell),
        Command::Schema => documents::schema(),
        Command::Manual { folder } => documents::manual(&folder),
        Command::Init(args) => init::run(&args, proxy, cli.quiet, warnings),
        Command::Fetch(args) => fetch::run(&args, proxy, cli.quiet, warnings),
        Command::Sources(args) => sources::run(&args, language, warnings),
        Command::Convert(args) => convert::run(&args, warnings),
        Command::Models(args) => models::run(&args, language, warnings),
        Command::Predict(args) => predict::run(&args, warnings),
        Command::Fit(args) => fit::run(&args, language, warnings),
        Command::Mmax(args) => mmax::run(&args, warnings),
        Command::Recurrence(args) => recurrence::run(&args, language, warnings),
    }
}
