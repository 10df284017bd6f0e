//! `isoseis sources`.

use std::path::PathBuf;

use isoseis_core::internal::plausible::FOCAL_DEPTH;
use isoseis_core::internal::seismicity::magnitude::{Conversion, Scale};
use jiff::civil::DateTime;

use super::flags::{TableFlags, bounds, choice, choice_of, condition, first_day, last_day, number};
use super::terminal::{say, shell_word};
use crate::grid::Bounds;
use crate::input::catalogue::{CatalogueFile, ROLES, Selection};
use crate::messages::{Language, Result, Warnings, text};
use crate::modelling::{self, REPORT, Request, USUAL_MMAX};
use crate::output::bundle::Bundle;
use crate::output::new_job::NO_SOIL;

const JOB: &str = "job.toml";

#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    isoseis sources --catalogue events.csv --faults faults.geojson --slabs slabs.tif --bounds 105,-8,109,-5.8 -o model")]
pub struct Args {
    /// Files of earthquakes that reach 500 km beyond the map. Of an event that is in several, the first file's is kept
    #[arg(long, value_name = "FILE", required = true, num_args = 1..)]
    catalogue: Vec<PathBuf>,
    /// Fault traces, each with a slip rate or a rate
    #[arg(long, value_name = "FILE")]
    faults: Option<PathBuf>,
    /// The layer of that file
    #[arg(long, value_name = "NAME", requires = "faults")]
    faults_layer: Option<String>,
    /// Only the faults with this value
    #[arg(long, value_name = "ATTRIBUTE=VALUE", requires = "faults", value_parser = condition)]
    faults_where: Vec<(String, String)>,
    /// Slab2's grids of depth: a folder, a zip, or the file of `isoseis fetch slabs`
    #[arg(long, value_name = "DIR")]
    slabs: Option<PathBuf>,
    /// The map's west, south, east and north, in degrees
    #[arg(long, value_name = "W,S,E,N", allow_hyphen_values = true, value_parser = bounds)]
    bounds: Bounds,
    /// The folder to write into
    #[arg(long, short, value_name = "DIR")]
    output: PathBuf,
    /// The first year or day [default: the first event]
    #[arg(long, value_name = "DATE", value_parser = first_day)]
    from: Option<DateTime>,
    /// The last year or day, inclusive [default: the last event]
    #[arg(long, value_name = "DATE", value_parser = last_day)]
    to: Option<DateTime>,
    /// The largest magnitude in the crust, away from known faults
    #[arg(long, value_name = "M", default_value_t = USUAL_MMAX[0], value_parser = number(5.5, 9.0))]
    crust_mmax: f64,
    /// The largest magnitude in a slab
    #[arg(long, value_name = "M", default_value_t = USUAL_MMAX[1], value_parser = number(5.5, 9.0))]
    slab_mmax: f64,
    /// pusgen2017, irsyam2010 or none
    #[arg(long, value_name = "NAME", default_value = Conversion::default().name(), value_parser = choice(&Conversion::NAMES))]
    conversion: Conversion,
    /// The scale of magnitudes that name none, such as mb [default: Mw]
    #[arg(long, value_name = "SCALE", value_parser = choice(&Scale::NAMES))]
    default_type: Option<Scale>,
    /// The unit of the depths, where the file does not say: km, m or ft
    #[arg(long, value_name = "UNIT", value_parser = choice(FOCAL_DEPTH.units))]
    depth_unit: Option<f64>,
    #[command(flatten)]
    table: TableFlags,
}

pub fn run(args: &Args, language: Language, warnings: &mut Warnings) -> Result<()> {
    let (Args { from, to, conversion, default_type, bounds, .. }, options) = (args, args.table.options(&ROLES)?);
    let file =
        |path: &PathBuf| CatalogueFile { path: path.clone(), options: options.clone(), depth_factor: args.depth_unit };
    let request = Request {
        catalogue: args.catalogue.iter().map(file).collect(),
        selection: Selection {
            from: *from,
            to: *to,
            conversion: *conversion,
            default_type: *default_type,
            ..Selection::default()
        },
        faults: args.faults.clone().map(|path| (path, choice_of(args.faults_layer.as_deref(), &args.faults_where))),
        slabs: args.slabs.clone(),
        bounds: *bounds,
        mmax: [args.crust_mmax, args.slab_mmax],
        title: text!("Earthquake hazard", "Bahaya gempa").get(language).into(),
        language,
    };
    let bundle = Bundle::new(&args.output, &[&modelling::FILES[..], &[JOB]].concat())?;
    let job = modelling::build(&request, &bundle, warnings).map_err(|error| bundle.explain(error))?;
    bundle.save(JOB, format!("{job}\n{NO_SOIL}"))?;
    bundle.finish()?;
    let (report, job) = (args.output.join(REPORT).display().to_string(), shell_word(&args.output.join(JOB)));
    say(&text!(
        "Wrote the source model. Read {report}, and then make its maps with:\n\n    isoseis run {job}\n",
        "Model sumber sudah ditulis. Bacalah {report}, lalu buat petanya dengan:\n\n    isoseis run {job} --language id\n"
    ))
}
