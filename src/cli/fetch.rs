//! `isoseis fetch`.

use std::path::{Path, PathBuf};

use isoseis_core::internal::params::TectonicRegion;
use jiff::civil::DateTime;

use super::flags::{bounds, choice, first_day, last_day, number};
use super::terminal::{Bar, say, say_how_to_run};
use crate::fetch::faults::Database;
use crate::fetch::{Client, Settings, events, faults, quake, rasters, usual_folder};
use crate::grid::Bounds;
use crate::input::ending;
use crate::messages::{Error, Result, Warnings, text};
use crate::output::bundle::Bundle;
use crate::output::sources::Target;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  isoseis fetch events --bounds 101,-12,113,-2 --from 1990 --min-magnitude 4.5 -o events.csv\n  \
    isoseis fetch quake latest -o quake\n  isoseis fetch vs30 --bounds 105,-8,109,-5.8 -o vs30.tif"
)]
pub struct Args {
    #[command(subcommand)]
    data: Data,
    #[command(flatten)]
    network: NetworkFlags,
}

// For `#[command(flatten)]`. A doc comment here would replace the command's own help.
#[derive(clap::Args)]
#[command(next_help_heading = "Downloading")]
pub struct NetworkFlags {
    /// Ask this scheme, host and port in place of each service's own [default: ISOSEIS_SERVER, if that is set]
    #[arg(long, global = true, value_name = "URL", value_parser = address)]
    server: Option<String>,
    /// The folder in which downloads are kept [default: ISOSEIS_CACHE, or else the user's own]
    #[arg(long, global = true, value_name = "DIR")]
    cache: Option<PathBuf>,
    /// Download again what has been kept
    #[arg(long, global = true)]
    refresh: bool,
    /// How often to try again when a service is busy or cuts a reply off
    #[arg(long, global = true, value_name = "N", default_value_t = 8, value_parser = clap::value_parser!(u32).range(..=100))]
    retries: u32,
}

#[derive(clap::Args)]
struct Cut {
    /// West, south, east and north, in degrees
    #[arg(long, value_name = "W,S,E,N", allow_hyphen_values = true, value_parser = bounds)]
    bounds: Bounds,
    /// The file to write
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
}

#[derive(clap::Args)]
struct Dataset {
    #[command(flatten)]
    cut: Cut,
    /// The whole address of the data, in place of the usual one
    #[arg(long, value_name = "URL", conflicts_with = "server", value_parser = address)]
    url: Option<String>,
}

#[derive(clap::Subcommand)]
enum Data {
    /// A catalogue of earthquakes from USGS's ComCat, as CSV
    Events {
        #[command(flatten)]
        cut: Cut,
        /// The first year or day
        #[arg(long, value_name = "DATE", default_value = "1900", value_parser = first_day)]
        from: DateTime,
        /// The last year or day, inclusive [default: today]
        #[arg(long, value_name = "DATE", value_parser = last_day)]
        to: Option<DateTime>,
        /// The least magnitude
        #[arg(long, value_name = "M", default_value_t = events::USUAL_LEAST, allow_negative_numbers = true, value_parser = number(-2.0, 10.0))]
        min_magnitude: f64,
    },
    /// One earthquake with its rupture and stations, and a job that maps it
    Quake {
        /// Its ID at USGS, such as usp000ej1c; or `latest` for BMKG's newest
        id: String,
        /// The folder to write into
        #[arg(long, short, value_name = "DIR")]
        output: PathBuf,
        /// crust, interface or slab [default: guessed from its depth and mechanism]
        #[arg(long, value_name = "NAME", value_parser = choice(&TectonicRegion::NAMES))]
        region: Option<TectonicRegion>,
    },
    /// The stiffness of the ground from USGS's global grid, as a GeoTIFF. The first time takes 610 MB
    Vs30(Dataset),
    /// Active faults, as .geojson, .gpkg or .shp
    Faults {
        #[command(flatten)]
        dataset: Dataset,
        /// pusgen or gem [default: pusgen in Indonesia, and gem elsewhere]
        #[arg(long, value_name = "NAME", value_parser = choice(&Database::NAMES))]
        database: Option<Database>,
    },
    /// The depth of subducting plates from Slab2, as a GeoTIFF with a band for each
    Slabs(Dataset),
    /// The people in each cell of 1 km from WorldPop, as a GeoTIFF
    Population {
        #[command(flatten)]
        dataset: Dataset,
        /// The country's code of three letters
        #[arg(long, value_name = "CODE", default_value = "IDN", value_parser = country)]
        country: String,
    },
}

fn address(typed: &str) -> Result<String, String> {
    let uri =
        typed.trim().parse::<ureq::http::Uri>().ok().filter(|own| matches!(own.scheme_str(), Some("http" | "https")));
    uri.map(|_| typed.trim().trim_end_matches('/').into())
        .ok_or_else(|| "write it as https://HOST or http://HOST:PORT".into())
}

pub fn country(typed: &str) -> Result<String, String> {
    let is_code = typed.len() == 3 && typed.chars().all(|own| own.is_ascii_alphabetic());
    is_code.then(|| typed.to_uppercase()).ok_or_else(|| "give a country's code of three letters, such as IDN".into())
}

impl NetworkFlags {
    pub fn settings(&self, proxy: Option<ureq::Proxy>) -> Result<Settings> {
        let named = std::env::var("ISOSEIS_SERVER").ok().filter(|own| !own.is_empty() && self.server.is_none());
        let named = named
            .map(|own| address(&own).map_err(|remedy| Error::input("ISOSEIS_SERVER is not an address").remedy(remedy)));
        let (cache, Self { refresh, retries, .. }) = (self.cache.clone().unwrap_or_else(usual_folder), self);
        Ok(Settings {
            server: named.transpose()?.or(self.server.clone()),
            cache,
            refresh: *refresh,
            retries: *retries,
            proxy,
        })
    }
}

pub fn run(args: &Args, proxy: Option<ureq::Proxy>, quiet: bool, warnings: &mut Warnings) -> Result<()> {
    let (mut settings, bar) = (args.network.settings(proxy)?, Bar::new(quiet));
    if let Data::Vs30(own)
    | Data::Slabs(own)
    | Data::Faults { dataset: own, .. }
    | Data::Population { dataset: own, .. } = &args.data
    {
        settings.server.take_if(|_| own.url.is_some());
    }
    let client = &Client::new(settings, &bar);
    let nothing = |cause: &str, remedy: &str| Error::input(cause).remedy(remedy);
    let (target, count) = match &args.data {
        Data::Quake { id, output, region } => {
            let bundle = Bundle::new(output, &[quake::JOB])?;
            let title = quake::fetch(client, id, *region, &bundle, warnings)?;
            bar.clear();
            bundle.finish()?;
            say(&crate::messages::Text::same(title.replace(char::is_control, " ") + "\n"))?;
            return say_how_to_run(&output.join(quake::JOB));
        }
        Data::Events { cut, from, to, min_magnitude } => {
            let search = events::Search {
                bounds: cut.bounds,
                times: [*from, to.unwrap_or_else(events::tonight)],
                min_magnitude: *min_magnitude,
            };
            if search.times[0] > search.times[1] {
                return Err(Error::input(format!(
                    "--from {} is not before --to {}",
                    from.date(),
                    search.times[1].date()
                ))
                .remedy("swap them"));
            }
            let target = target(&cut.output, &["csv"])?;
            let count = target.replace(|draft| events::fetch(client, &search, draft, warnings))?;
            (target, Some(text!("earthquakes: {count}", "gempa: {count}")))
        }
        Data::Vs30(Dataset { cut, url }) => {
            let target = target(&cut.output, &["tif", "tiff"])?;
            target.replace(|draft| rasters::vs30(client, url.as_deref(), cut.bounds, draft, warnings))?;
            (target, None)
        }
        Data::Population { dataset: Dataset { cut, url }, country } => {
            let target = target(&cut.output, &["tif", "tiff"])?;
            target.replace(|draft| {
                let is_there = rasters::population(client, url.as_deref(), country, cut.bounds, draft, warnings)?;
                is_there.then_some(()).ok_or_else(|| {
                    nothing("no part of that country is within the bounds", "check the bounds, or give --country")
                })
            })?;
            (target, None)
        }
        Data::Slabs(Dataset { cut, url }) => {
            let is_folder = cut.output.is_dir() || cut.output.extension().is_none();
            let target =
                target(&if is_folder { cut.output.join("slabs.tif") } else { cut.output.clone() }, &["tif", "tiff"])?;
            let count = target.replace(|draft| match rasters::slabs(client, url.as_deref(), cut.bounds, draft)? {
                0 => Err(nothing("Slab2 has no slab within the bounds", "check the order of the bounds")),
                count => Ok(count),
            })?;
            (target, Some(text!("slabs: {count}", "slab: {count}")))
        }
        Data::Faults { dataset: Dataset { cut, url }, database } => {
            let (target, database) =
                (Target::for_layer(&cut.output, &[])?, database.unwrap_or(Database::usual_for(cut.bounds)));
            let count = target.replace(|draft| {
                match faults::fetch(client, database, url.as_deref(), cut.bounds, draft, warnings)? {
                    0 => Err(nothing(
                        "that database has no fault within the bounds",
                        "check the bounds, or give another --database",
                    )),
                    count => Ok(count),
                }
            })?;
            (target, Some(text!("faults: {count}", "sesar: {count}")))
        }
    };
    bar.clear();
    let file = target.path.display();
    let wrote = text!("Wrote {file}", "{file} sudah ditulis");
    say(&crate::messages::Text::join([wrote].iter().chain(&count), "; "))?;
    super::terminal::print("\n")
}

fn target(path: &Path, endings: &[&str]) -> Result<Target> {
    if !endings.contains(&&*ending(path)) {
        return Err(Error::input(format!("cannot write these data as {}", path.display()))
            .remedy(format!("end its name with .{}", endings[0])));
    }
    Target::new(path, &[])
}
