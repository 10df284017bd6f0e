//! `isoseis init`: the jobs of `configs/`, with the fixtures that they read.

use std::path::{Path, PathBuf};

use super::terminal::say;
use crate::messages::{Error, Result, suggest, text};

/// The files of `configs/` and `fixtures/` that jobs use, by their path in the repository. See `build.rs`.
static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));
const FIXTURES: &str = "../fixtures/";
/// Its job needs commands to be run first, so it is a folder of `fixtures/` and not a job of `configs/`.
const TUTORIAL: &str = "tutorial";

#[derive(clap::Args)]
pub struct Args {
    #[arg(help = format!("The kind of job: {}", kinds().join(", ")))]
    kind: String,
    /// The folder to write into
    #[arg(default_value = ".")]
    dir: PathBuf,
}

fn kinds() -> Vec<&'static str> {
    FILES
        .iter()
        .filter_map(|(path, _)| path.strip_prefix("configs/")?.strip_suffix(".toml"))
        .chain([TUTORIAL])
        .collect()
}

pub fn run(args: &Args) -> Result<()> {
    let kind = args.kind.to_lowercase();
    if kind == TUTORIAL {
        let own = |(path, bytes): &(&str, &'static [u8])| {
            let name = path.strip_prefix("fixtures/tutorial/").or(path.strip_prefix("docs/"))?;
            Some((args.dir.join(name), *bytes))
        };
        write(&FILES.iter().filter_map(own).collect::<Vec<_>>())?;
        let page = args.dir.join("tutorial.md").display().to_string();
        return say(&text!(
            "Wrote the tutorial's files. Follow {page}.\n",
            "Berkas tutorial sudah ditulis. Ikuti {page}.\n"
        ));
    }
    let Some((_, job)) = FILES.iter().find(|(path, _)| *path == format!("configs/{kind}.toml")) else {
        return Err(Error::input(format!("there is no kind of job named `{kind}`")).remedy(suggest(&kind, &kinds())));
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
    let shown = job_path.strip_prefix(".").unwrap_or(&job_path).display().to_string();
    let quoted = quoted(&shown, cfg!(windows));
    say(&text!(
        "Wrote {shown}. Make its maps with:\n\n    isoseis run {quoted}\n",
        "{shown} sudah ditulis. Buat petanya dengan:\n\n    isoseis run {quoted} --language id\n"
    ))
}

/// As a shell takes it. On Windows only double quotes serve both cmd and PowerShell, and no path holds one.
fn quoted(path: &str, is_windows: bool) -> String {
    let harmless = if is_windows { r"/._-\:" } else { "/._-" };
    match is_windows {
        _ if path.chars().all(|c| c.is_alphanumeric() || harmless.contains(c)) => path.into(),
        true => format!("\"{path}\""),
        false => format!("'{}'", path.replace('\'', r"'\''")),
    }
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
