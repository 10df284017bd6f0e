//! `isoseis convert`: an OpenQuake job as a TOML job, with its sources as a layer.

use std::path::{Path, PathBuf};

use isoseis_core::internal::source::{SeismicSource, SourceGeometry};
use serde_json::Value;

use super::terminal::say;
use crate::input::file_name;
use crate::input::unpacked::is_zip;
use crate::job::openquake::is_one;
use crate::job::{Job, ShakingSpec};
use crate::messages::{Error, Place, Result, Warnings, text};
use crate::output::sources::{Converted, Target};
use crate::steps::shaking::hazard::read_all;

const JOB: &str = "job.toml";
const LAYER: &str = "sources.geojson";
const FAULTS: &str = "faults.xml";
const MOST_NAMED: usize = 10;

#[derive(clap::Args)]
pub struct Args {
    /// OpenQuake's job.ini, or a zip that holds one
    job: PathBuf,
    /// The folder to write into
    #[arg(long, short, value_name = "DIR")]
    output: PathBuf,
    /// Override a key, as for `isoseis run` (repeatable)
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

pub fn run(args: &Args, warnings: &mut Warnings) -> Result<()> {
    let other = || Error::input("this is not an OpenQuake job").at(Place::file(&args.job)).remedy("give its job.ini");
    if !is_one(&args.job) && !is_zip(&args.job) {
        return Err(other());
    }
    let job = Job::load(&args.job, &args.set, warnings)?;
    if is_one(&job.document.path) {
        write(&job, args, warnings).map_err(|error| job.explain(error))
    } else {
        Err(other())
    }
}

fn write(job: &Job, args: &Args, warnings: &mut Warnings) -> Result<()> {
    let (mut values, mut converted) = (job.document.values(), Converted::default());
    let mut files: Vec<(String, Vec<u8>)> = Vec::new();
    if let ShakingSpec::Hazard(spec) = &job.source {
        if let Some((own, _)) = spec.sources.iter().find(|(own, _)| !crate::input::openquake::is_nrml(&own.file)) {
            return Err(own
                .blame(Error::input("only NRML sources are converted"))
                .remedy("add the layer to the new job afterwards"));
        }
        let model = read_all(spec, job, None, warnings)?;
        let is_odd =
            |own: &&SeismicSource| matches!(&own.shape, SourceGeometry::Distributed(_, own) if !own.is_plain());
        if let Some(SeismicSource { name, .. }) = model.sources.iter().find(is_odd) {
            return Err(Error::input(format!(
                "source `{name}` has <aspectRatioFunction>, `fixedDipFrac` or shift_hypo, which a layer of points and areas cannot hold"
            ))
            .at(Place::file(&args.job))
            .remedy("run job.ini as it is, and change it with --set"));
        }
        let is_joint = |own: &&SeismicSource| matches!(own.shape, SourceGeometry::Listed(_) | SourceGeometry::Group(_));
        if let Some(SeismicSource { name, .. }) = model.sources.iter().find(is_joint) {
            return Err(Error::input(format!(
                "source `{name}` is a list of ruptures, or a group of sources that depend on each other, which no layer can hold"
            ))
            .at(Place::file(&args.job))
            .remedy("run job.ini as it is, or list its source model in the `sources` of a TOML job"));
        }
        converted = Converted::new(&model, spec.magnitude_step);
        values["hazard"]["sources"] = Value::Array(Vec::new());
        // The sources are written as it has left them.
        values["hazard"].as_object_mut().and_then(|keys| keys.remove("point_ruptures"));
        files.extend((!converted.others.is_empty()).then(|| (FAULTS.into(), converted.nrml().into())));
    }
    for (_, section) in values.as_object_mut().into_iter().flatten().filter(|(_, value)| value.is_object()) {
        bring_along(section, job, &mut files)?;
    }
    let has_layer = converted.layer.count() > 0;
    if let Some(hazard) = values.get_mut("hazard") {
        let sources = [has_layer.then_some(LAYER), (!converted.others.is_empty()).then_some(FAULTS)];
        hazard["sources"] = sources.into_iter().flatten().collect();
    }
    let toml = toml::to_string(&values).map_err(|cause| Error::failure(format!("cannot write the job: {cause}")))?;
    files.push((JOB.into(), toml.into()));
    files.retain(|(name, bytes)| std::fs::read(args.output.join(name)).ok().as_ref() != Some(bytes));
    let names = files.iter().map(|(name, _)| name.as_str()).chain(has_layer.then_some(LAYER));
    if let Some(path) = names.map(|name| args.output.join(name)).find(|path| path.symlink_metadata().is_ok()) {
        return Err(Error::input(format!("{} already exists", path.display())).remedy("name another folder"));
    }
    describe(&converted, warnings);
    if has_layer {
        Target::for_layer(&args.output.join(LAYER), &[])?.save_layer(converted.layer, warnings)?;
    }
    files.iter().try_for_each(|(name, bytes)| Target::new(&args.output.join(name), &[])?.save(bytes))?;
    let job = args.output.join(JOB).display().to_string();
    say(&text!(
        "Wrote {job}. Make its maps with `isoseis run`.\n",
        "{job} sudah ditulis. Buat petanya dengan `isoseis run`.\n"
    ))
}

/// Sites, ruptures and whatever came in a zip are copied beside the new job. Any other file stays, under its whole path.
fn bring_along(value: &mut Value, job: &Job, files: &mut Vec<(String, Vec<u8>)>) -> Result<()> {
    let typed = match value {
        Value::Object(table) => return table.values_mut().try_for_each(|value| bring_along(value, job, files)),
        Value::Array(items) => return items.iter_mut().try_for_each(|value| bring_along(value, job, files)),
        Value::String(typed) => typed,
        _ => return Ok(()),
    };
    let home = job.document.path.parent().unwrap_or(Path::new(""));
    let mut candidates = vec![home.join(&*typed), home.join(typed.replace('\\', "/")), PathBuf::from(&*typed)];
    candidates.extend(job.document.folders.iter().map(|folder| folder.join(&*typed)));
    let Some(path) = job.document.files().into_iter().find(|path| candidates.contains(path)) else { return Ok(()) };
    let (name, ending) = (file_name(&path), path.extension().unwrap_or_default().to_ascii_lowercase());
    let is_unpacked = job.has_unpacked(&path);
    if is_unpacked || ending == "csv" || ending == "xml" {
        let bytes = crate::input::decode::read_bytes(&path)?;
        let is_free = |name: &String| {
            ![FAULTS, LAYER, JOB].contains(&name.as_str()) && files.iter().all(|own| own.0 != *name || own.1 == bytes)
        };
        let numbered = (2..).map(|number| format!("{number}-{name}")).take(if is_unpacked { usize::MAX } else { 0 });
        if let Some(name) = [name.clone()].into_iter().chain(numbered).find(is_free) {
            if files.iter().all(|(known, _)| *known != name) {
                files.push((name.clone(), bytes));
            }
            *typed = name;
            return Ok(());
        }
    }
    *typed = std::path::absolute(&path).unwrap_or(path).display().to_string();
    Ok(())
}

fn describe(converted: &Converted, warnings: &mut Warnings) {
    if let count @ 1.. = converted.split {
        warnings.remark(text!(
            "sources that became one feature for each mechanism and weight of depth: {count}",
            "sumber yang menjadi satu fitur untuk tiap mekanisme dan bobot kedalaman: {count}",
        ));
    }
    if let count @ 1.. = converted.others.len() {
        let names = converted.others.iter().take(MOST_NAMED).map(|(name, _)| name.as_str());
        let names = names.chain((count > MOST_NAMED).then_some("…")).collect::<Vec<_>>().join(", ");
        warnings.warn(text!(
            "complex and characteristic faults do not fit a layer, and stay as NRML in {FAULTS}: {count} ({names})",
            "sesar kompleks dan karakteristik tidak muat dalam layer, dan tetap berupa NRML di {FAULTS}: {count} ({names})",
        ));
    }
}
