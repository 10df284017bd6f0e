//! `isoseis init`: the jobs of `configs/`, with the fixtures that they read; or a job for a real place.

mod place;
mod real;

use std::path::{Path, PathBuf};

use super::fetch::{NetworkFlags, country};
use super::flags::number;
use super::terminal::{Bar, language, say, say_how_to_run};
use crate::fetch::Client;
use crate::messages::{Error, Result, Warnings, suggest, text};
use crate::output::bundle::Bundle;

/// The files of `configs/` and `fixtures/` that jobs use, by their path in the repository. See `build.rs`.
static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));
const FIXTURES: &str = "../fixtures/";
/// Its job needs commands to be run first, so it is a folder of `fixtures/` and not a job of `configs/`.
const TUTORIAL: &str = "tutorial";
const PAGE: &str = "docs/own-zones.md";

#[derive(clap::Args)]
pub struct Args {
    #[arg(help = format!("The kind of job: {}", kinds().join(", ")))]
    kind: String,
    /// The folder to write into
    #[arg(default_value = ".")]
    dir: PathBuf,
    /// Download real data for this town, or for LON,LAT: for the kinds hazard, scenario and catalogue
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    place: Option<String>,
    /// How far the map reaches from that place
    #[arg(long, value_name = "KM", default_value_t = 50.0, requires = "place", value_parser = number(5.0, 1000.0))]
    radius: f64,
    /// Whose population to fetch, as a code of three letters [default: IDN in Indonesia, and none elsewhere]
    #[arg(long, value_name = "CODE", requires = "place", value_parser = country)]
    country: Option<String>,
    #[command(flatten)]
    network: NetworkFlags,
}

impl Args {
    pub fn is_for_a_place(&self) -> bool {
        self.place.is_some()
    }
}

fn kinds() -> Vec<&'static str> {
    FILES
        .iter()
        .filter_map(|(path, _)| path.strip_prefix("configs/")?.strip_suffix(".toml"))
        .chain([TUTORIAL])
        .collect()
}

pub fn run(args: &Args, proxy: Option<ureq::Proxy>, quiet: bool, warnings: &mut Warnings) -> Result<()> {
    let kind = args.kind.to_lowercase();
    let Some(typed) = &args.place else { return example(args, &kind) };
    if !real::KINDS.contains(&kind.as_str()) {
        return Err(Error::input(format!("open data are not enough for a job of the kind `{kind}`"))
            .remedy("with --place, the kinds are hazard, scenario and catalogue"));
    }
    let (place, job, bar) = (place::Place::named(typed)?, format!("{kind}.toml"), Bar::new(quiet));
    let client = &Client::new(args.network.settings(proxy)?, &bar);
    let bundle = Bundle::new(&args.dir, &[&real::FILES[..], &crate::modelling::FILES, &[&job]].concat())?;
    let (radius_km, country) = (args.radius, args.country.as_deref());
    let study = real::Study { place, radius_km, country, language: language(), client, bundle: &bundle };
    bundle.save(&job, study.make(&kind, warnings).map_err(|error| bundle.explain(error))?)?;
    bundle.finish()?;
    bar.clear();
    say_how_to_run(&args.dir.join(job))
}

fn example(args: &Args, kind: &str) -> Result<()> {
    if kind == TUTORIAL {
        let text =
            FILES.iter().find(|(path, _)| *path == PAGE).map(|(_, bytes)| unlinked(&String::from_utf8_lossy(bytes)));
        let own = |(path, bytes): &(&str, &'static [u8])| match *path {
            PAGE => Some((args.dir.join("tutorial.md"), text.as_ref()?.as_bytes())),
            _ => Some((args.dir.join(path.strip_prefix("fixtures/tutorial/").or(path.strip_prefix("docs/"))?), *bytes)),
        };
        write(&FILES.iter().filter_map(own).collect::<Vec<_>>())?;
        let page = args.dir.join("tutorial.md").display().to_string();
        return say(&text!(
            "Wrote the tutorial's files. Follow {page}.\n",
            "Berkas tutorial sudah ditulis. Ikuti {page}.\n"
        ));
    }
    let Some((_, job)) = FILES.iter().find(|(path, _)| *path == format!("configs/{kind}.toml")) else {
        return Err(Error::input(format!("there is no kind of job named `{kind}`")).remedy(suggest(kind, &kinds())));
    };
    let job = String::from_utf8_lossy(job);
    let job_path = args.dir.join(format!("{kind}.toml"));
    let moved = job.replace(FIXTURES, "data/");
    let mut files = vec![(job_path.clone(), moved.as_bytes())];
    for (path, bytes) in FILES.iter().filter_map(|(path, bytes)| Some((path.strip_prefix("fixtures/")?, *bytes))) {
        // A folder's README, with its credits, goes along with any file from it.
        if job.contains(&format!("{FIXTURES}{}", path.strip_suffix("README.md").unwrap_or(path))) {
            files.push((args.dir.join("data").join(path), bytes));
        }
    }
    write(&files)?;
    say_how_to_run(&job_path)
}

/// Links to the manual's other pages would lead nowhere, so they keep only their words.
fn unlinked(page: &str) -> String {
    let (mut plain, mut opened, mut rest) = (String::new(), Vec::new(), page);
    while let Some(own) = rest.chars().next() {
        rest = &rest[own.len_utf8()..];
        // A link's words may have brackets of their own.
        let start = if own == ']' { opened.pop() } else { None };
        let link = rest.strip_prefix('(').and_then(|rest| rest.split_once(')')).filter(|own| own.0.contains(".md"));
        if let Some((start, (_, after))) = start.zip(link) {
            plain.remove(start);
            rest = after;
            continue;
        }
        opened.extend((own == '[').then_some(plain.len()));
        plain.push(own);
    }
    plain
}

/// All or none: a file that the user has changed is never replaced.
fn write(files: &[(PathBuf, &[u8])]) -> Result<()> {
    let differs = |path: &Path, bytes: &[u8]| path.exists() && std::fs::read(path).ok().as_deref() != Some(bytes);
    if let Some((path, _)) = files.iter().find(|(path, bytes)| differs(path, bytes)) {
        return Err(Error::input(format!("{} already exists", path.display())).remedy("name another folder"));
    }
    for (path, bytes) in files {
        let folder = path.parent().map_or(Ok(()), std::fs::create_dir_all);
        folder.and_then(|()| std::fs::write(path, bytes)).map_err(|cause| Error::writing(path, cause))?;
    }
    Ok(())
}
