//! `calculation_mode = classical` as `[hazard]`.

use serde_json::{Map, Value};

use super::{Translation, models};
use crate::input::openquake::ini::Setting;
use crate::input::openquake::{read_source_model, region_name};
use crate::messages::{Result, text};

/// Above this chance, the mean of the branches' chances is clearly below the chance of their mean rate.
const LARGE_CHANCE: f64 = 0.15;

pub fn translate(job: &mut Translation) -> Result<()> {
    let levels = job.imts()?;
    if let Some(setting) = job.ini.get("intensity_measure_types_and_levels") {
        job.put(&["hazard", "levels"], Map::from_iter(levels), setting);
    }
    sources(job)?;
    let has_branches = models::of_regions(job)? || job.sources.as_ref().is_some_and(|(_, model)| model.has_branches);
    let truncation = job.require("truncation_level", "3")?;
    job.put(&["hazard", "truncation"], truncation.number()?, truncation);
    job.require("maximum_distance", "300")?;
    by_region(job, "maximum_distance", "max_distance")?;
    by_region(job, "minimum_magnitude", "min_magnitude")?;
    let greatest = return_periods(job)?;
    if has_branches && job.ini.get("use_rates").is_none_or(|setting| setting.is_off()) {
        let note = text!(
            "the branches' rates are averaged, as with `use_rates = true`; OpenQuake's mean of chances is lower, the more so the larger the chance",
            "laju tiap cabang dirata-ratakan, seperti pada `use_rates = true`; rata-rata peluang OpenQuake lebih rendah, makin jauh bila peluangnya makin besar",
        );
        if greatest > LARGE_CHANCE { job.warnings.warn(note) } else { job.warnings.remark(note) }
    }
    Ok(())
}

/// They are read now, since they say which regions need models, and may hold what is not supported.
fn sources(job: &mut Translation) -> Result<()> {
    let mut step = 0.1;
    if let Some(width) = job.ini.get("width_of_mfd_bin") {
        step = width.number()?;
        if !(0.001..=1.0).contains(&step) {
            return Err(width.error(&format!("cannot be {step}")).remedy("it must be from 0.001 to 1"));
        }
    }
    let key = "source_model_logic_tree_file";
    let tree = job.ini.get(key).or(job.ini.get("source_model_file"));
    let tree = tree.map_or_else(|| job.require(key, "source_model_logic_tree.xml"), Ok)?;
    job.put(&["hazard", "magnitude_step"], step, tree);
    job.put(&["hazard", "sources"], vec![tree.text.as_str()], tree);
    if !job.is_asked("/hazard/sources") {
        let asked = job.asked["hazard"]["magnitude_step"].as_f64().filter(|step| (0.001..=1.0).contains(step));
        let path = job.file(tree)?;
        let model = read_source_model(&path, asked.unwrap_or(step), &mut job.unsupported, job.warnings);
        let model = model.map_err(|error| error.at(tree.place.clone()))?;
        job.regions = Some(model.regions.iter().cloned().collect());
        job.sources = Some((path, model));
    }
    Ok(())
}

/// One value for all, or a dictionary of them that covers every region.
fn by_region(job: &mut Translation, theirs: &str, ours: &str) -> Result<()> {
    let Some(setting) = job.ini.get(theirs) else { return Ok(()) };
    let value = match setting.literal()? {
        Value::Object(given) => {
            let mut named: Map<_, _> = given.into_iter().map(|(region, value)| (region_name(&region), value)).collect();
            let with_models = models::named(&job.document.values()).into_iter().map(|(region, ..)| region);
            let regions = job.regions.clone().unwrap_or_else(|| with_models.collect());
            let is_used = |name: &String| name == "default" || regions.contains(name);
            let unused = named.keys().filter(|name| !is_used(name)).cloned().collect::<Vec<_>>().join(", ");
            let least = named.values().filter_map(Value::as_f64).reduce(f64::min);
            named.retain(|name, _| is_used(name));
            let is_left_out = |region: &&String| !named.contains_key(*region) && !named.contains_key("default");
            if let Some(region) = regions.iter().find(is_left_out).filter(|_| ours == "max_distance") {
                return Err(setting.error(&format!("has nothing for `{region}`")).remedy("add it, or a \"default\""));
            }
            if let Some((region, least)) = regions.iter().find(is_left_out).zip(least) {
                job.warnings.remark(text!(
                    "`{theirs}` does not name the region {region}, which takes its least value, {least}, as in OpenQuake",
                    "`{theirs}` tidak menyebut wilayah {region}, yang memakai nilai terkecilnya, {least}, seperti pada OpenQuake",
                ));
                named.insert("default".into(), least.into());
            }
            if let Some(region) = regions.iter().find(|region| !unused.is_empty() && !named.contains_key(*region)) {
                job.warnings.warn(text!(
                    "`{theirs}` does not name the region {region}, but names some with no sources; check their spelling: {unused}",
                    "`{theirs}` tidak menyebut wilayah {region}, tetapi menyebut wilayah tanpa sumber; periksa ejaannya: {unused}",
                ));
            }
            named.into()
        }
        value => value,
    };
    job.put(&["hazard", ours], value, setting);
    Ok(())
}

/// Gives the greatest chance.
fn return_periods(job: &mut Translation) -> Result<f64> {
    let Some(poes) = job.ini.get("poes").or(job.ini.get("poes_disagg")) else {
        if let Some(periods) = job.ini.get("return_periods").filter(|setting| !setting.is_off()) {
            let (years, time) =
                (periods.numbers()?, job.ini.get("investigation_time").map(Setting::number).transpose()?);
            let greatest = years.iter().map(|years| -(-time.unwrap_or(0.0) / years).exp_m1()).fold(0.0, f64::max);
            job.put(&["hazard", "return_periods"], years, periods);
            return Ok(greatest);
        }
        if !job.is_asked("/hazard/return_periods") {
            job.warnings.remark(text!(
                "the job has no `poes`, so the return periods are 475 and 2475 years",
                "pekerjaan tidak memiliki `poes`, sehingga periode ulangnya 475 dan 2475 tahun",
            ));
        }
        return Ok(0.0);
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
    Ok(chances.into_iter().fold(0.0, f64::max))
}
