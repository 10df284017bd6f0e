//! `calculation_mode = classical` as `[hazard]`.

use serde_json::{Map, Value};

use super::{Translation, disaggregation, distances, limits, models, shortcuts};
use crate::input::openquake::ini::Setting;
use crate::input::openquake::limits::MAGNITUDE_STEPS;
use crate::input::openquake::{Reading, SourceLoader, read_source_model, region_name};
use crate::messages::{Result, text};

/// Its own, and those of the files that it calls on.
pub const SETTINGS: [&str; 4] = [OWN, distances::SETTINGS, disaggregation::SETTINGS, shortcuts::SETTINGS];
const OWN: &str = "quantiles quantile_hazard_curves source_id discard_trts shift_hypo";

pub fn translate(job: &mut Translation) -> Result<()> {
    let levels = job.imts()?;
    shortcuts::of_levels(job, &levels);
    shortcuts::of_paths(job);
    if let Some(setting) = job.ini.get("intensity_measure_types_and_levels") {
        job.put(&["hazard", "levels"], Map::from_iter(levels), setting);
    }
    match sources(job) {
        // Which regions need models is then unknown, and those of no source would crowd out the error.
        Err(error) if job.unsupported.is_empty() => return Err(error),
        read => read.and(models::of_regions(job))?,
    }
    let truncation = job.require("truncation_level", "3")?;
    job.put(&["hazard", "truncation"], truncation.number()?, truncation);
    limits::translate(job)?;
    distances::translate(job)?;
    disaggregation::translate(job)?;
    return_periods(job)?;
    statistics(job)
}

/// The quantiles, and what the mean is of.
fn statistics(job: &mut Translation) -> Result<()> {
    if let Some(setting) =
        job.ini.get("quantiles").or(job.ini.get("quantile_hazard_curves")).filter(|own| !own.is_off())
    {
        job.put(&["hazard", "quantiles"], setting.numbers()?, setting);
    }
    if let Some(time) = job.ini.get("investigation_time") {
        job.put(&["hazard", "investigation_time"], time.number()?, time);
        let uses_rates = job.ini.get("use_rates").is_some_and(|setting| !setting.is_off());
        job.put(&["hazard", "mean"], if uses_rates { "rates" } else { "chances" }, time);
    }
    Ok(())
}

/// They are read now, since they say which regions need models, and may hold what is not supported.
fn sources(job: &mut Translation) -> Result<()> {
    let step = limits::magnitude_step(job)?;
    let key = "source_model_logic_tree_file";
    let tree = job.ini.get(key).or(job.ini.get("source_model_file"));
    let tree = tree.map_or_else(|| job.require(key, "source_model_logic_tree.xml"), Ok)?;
    job.put(&["hazard", "magnitude_step"], step, tree);
    job.put(&["hazard", "sources"], vec![tree.text.as_str()], tree);
    let asked = job.asked["hazard"]["magnitude_step"].as_f64().filter(|step| MAGNITUDE_STEPS.contains(step));
    let listed = |key: &str, marks: [char; 3]| {
        let items = job.ini.get(key).map_or("", |setting| &setting.text).split(marks);
        items.map(|item| item.trim_matches([' ', '[', ']', '"', '\'']).to_owned()).filter(|item| !item.is_empty())
    };
    let reading = Reading {
        years: job.ini.get("investigation_time").map(Setting::number).transpose()?,
        shifts_hypocentres: job.ini.get("shift_hypo").is_some_and(|setting| !setting.is_off()),
        infers_rates: job.ini.get("infer_occur_rates").is_some_and(|setting| !setting.is_off()),
        unlike_others: distances::ignored_sources(job)?,
        only: listed("source_id", [' ', ',', '\n']).collect(),
        discarded: listed("discard_trts", [',', ',', '\n']).map(|name| region_name(&name)).collect(),
        ..Reading::in_steps_of(asked.unwrap_or(step))
    };
    job.loader = SourceLoader::new(reading.clone());
    if !job.is_asked("/hazard/sources") {
        let path = job.file(tree)?;
        let model = read_source_model(&path, &reading, &mut job.unsupported, job.warnings);
        let model = model.map_err(|error| error.at(tree.place.clone()))?;
        job.regions = Some(model.regions.iter().cloned().collect());
        shortcuts::of_sources(job, &model.sources);
        job.loader.hold(path, model);
    }
    Ok(())
}

fn return_periods(job: &mut Translation) -> Result<()> {
    let Some(poes) = job.ini.get("poes").or(job.ini.get("poes_disagg")) else {
        if let Some(periods) = job.ini.get("return_periods").filter(|setting| !setting.is_off()) {
            job.put(&["hazard", "return_periods"], periods.numbers()?, periods);
            return Ok(());
        }
        if !job.is_asked("/hazard/return_periods") {
            job.warnings.remark(text!(
                "the job has no `poes`, so the return periods are 475 and 2475 years",
                "pekerjaan tidak memiliki `poes`, sehingga periode ulangnya 475 dan 2475 tahun",
            ));
        }
        return Ok(());
    };
    let (time, chances) = (job.require("investigation_time", "50")?, poes.numbers()?);
    let years = time.number()?;
    if years <= 0.0 {
        return Err(time.error("is not above zero").remedy("give it in years"));
    }
    if let Some(chance) = chances.iter().find(|chance| **chance <= 0.0 || **chance >= 1.0) {
        return Err(poes.error(&format!("holds {chance}")).remedy("a chance lies between 0 and 1: write 10 % as 0.1"));
    }
    let period = |chance: &f64| (-years / (-chance).ln_1p() * 1e6).round() / 1e6;
    job.put(&["hazard", "return_periods"], chances.iter().map(period).collect::<Value>(), poes);
    Ok(())
}
