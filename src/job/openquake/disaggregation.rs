//! The bins and levels of a disaggregation, and the files in OpenQuake's layout.

use isoseis_core::internal::geo::KM_PER_DEGREE;
use isoseis_core::internal::imt::Imt;
use serde_json::{Map, Value, json};

use super::{Translation, distances, limits};
use crate::input::decode::read_text;
use crate::input::openquake::ini::Setting;
use crate::input::openquake::sites::missing_header;
use crate::job::hazard::disaggregation::MOST_EDGES;
use crate::job::hazard::openquake::TABLES;
use crate::messages::numbers::decimals;
use crate::messages::{Place, Result, suggest, text};

pub const SETTINGS: &str = "iml_disagg mag_bin_width distance_bin_width coordinate_bin_width num_epsilon_bins
    disagg_bin_edges epsilon_star disagg_outputs num_rlzs_disagg rlz_index";

/// OpenQuake's names for the quantities, and ours.
const QUANTITIES: [(&str, &str); 5] =
    [("mag", "magnitude"), ("dist", "distance"), ("eps", "epsilon"), ("lon", "lon"), ("lat", "lat")];
/// The edges of epsilon must differ, even where there is no scatter.
const LEAST_SIGMAS: f64 = 1e-3;

/// For every job of hazard, whatever its mode.
pub fn translate(job: &mut Translation) -> Result<()> {
    let (mode, file) = (job.require("calculation_mode", "classical")?, Place::file(&job.document.path));
    job.put_at(&["hazard", "openquake", "sort_sites"], has_bare_sites(job), &file);
    if let Some(poes) = given(job, "poes").or(given(job, "poes_disagg")) {
        job.put(&["hazard", "openquake", "poes"], poes.numbers()?, poes);
    }
    let levels = levels(job)?;
    if !mode.text.eq_ignore_ascii_case("disaggregation") {
        return Ok(());
    }
    if let Some((levels, setting)) = levels {
        job.put(&["hazard", "disaggregation", "levels"], levels, setting);
    }
    check_targets(job, mode)?;
    let tables = tables(job)?;
    bins(job, &tables, mode)?;
    job.put(&["hazard", "openquake", "disaggregation"], tables, mode);
    let is_used = |region: &String| job.regions.as_ref().is_none_or(|used| used.contains(region));
    let names = distances::region_spellings(job).into_iter().filter(|(region, _)| is_used(region));
    let names: Map<_, _> = names.map(|(region, typed)| (region, typed.into())).collect();
    job.put_at(&["hazard", "openquake", "regions"], names, &file);
    let chosen = given(job, "num_rlzs_disagg").or(job.ini.get("rlz_index"));
    if let Some(Setting { key, .. }) = chosen {
        job.warnings.warn(text!(
            "the mean hazard of the whole logic tree is disaggregated, and not the realisations that `{key}` asks for",
            "yang dideagregasi adalah bahaya rata-rata seluruh pohon logika, bukan realisasi yang diminta `{key}`",
        ));
    }
    Ok(())
}

fn given<'a>(job: &Translation<'a>, key: &str) -> Option<&'a Setting> {
    job.ini.get(key).filter(|setting| !setting.is_off())
}

/// OpenQuake sorts `sites`, and a file of them that has no header.
fn has_bare_sites(job: &Translation) -> bool {
    let file = ["sites_csv", "sites_file", "site_model_file"].iter().find_map(|key| job.ini.get(key));
    let text = || read_text(&job.file(file?).ok()?, &mut Default::default()).ok();
    job.ini.get("sites").is_some() || text().is_some_and(|text| missing_header(&text).is_some())
}

/// Those of `iml_disagg`, which are the curves' too where the job has no others.
fn levels<'a>(job: &mut Translation<'a>) -> Result<Option<(Value, &'a Setting)>> {
    let Some(setting) = given(job, "iml_disagg") else { return Ok(None) };
    let Value::Object(mut levels) = setting.literal()? else {
        return Err(setting.error("is not a dictionary").remedy("give a level for each measure, in braces"));
    };
    levels.retain(|name, _| name.parse::<Imt>().is_ok());
    if job.ini.get("intensity_measure_types_and_levels").is_none() {
        job.put(&["hazard", "levels"], levels.clone(), setting);
    }
    Ok(Some((levels.into(), setting)))
}

fn check_targets(job: &Translation, mode: &Setting) -> Result<()> {
    match (given(job, "iml_disagg"), given(job, "poes_disagg"), given(job, "poes")) {
        (Some(levels), Some(chances), _) => {
            Err(levels.error("cannot go with `poes_disagg`").at(chances.place.clone()).remedy("remove one"))
        }
        (_, Some(one), Some(other)) if one.numbers()? != other.numbers()? => {
            Err(one.error("differs from `poes`").at(other.place.clone()).remedy("remove one"))
        }
        (None, None, None) if job.ini.get("return_periods").is_none() && !job.is_asked("/hazard/return_periods") => {
            Err(mode.error("has nothing to disaggregate").remedy("add `poes_disagg` or `iml_disagg`"))
        }
        _ => Ok(()),
    }
}

fn tables(job: &Translation) -> Result<Vec<&'static str>> {
    let Some(setting) = given(job, "disagg_outputs") else { return Ok(TABLES.to_vec()) };
    let known = |typed: &str| {
        let unknown = || setting.error(&format!("cannot be {typed}")).remedy(suggest(typed, &TABLES));
        TABLES.into_iter().find(|name| *name == typed).ok_or_else(unknown)
    };
    setting.text.split(|c: char| c.is_whitespace() || c == ',').filter(|typed| !typed.is_empty()).map(known).collect()
}

/// Only what some table has a column for is told apart, besides magnitude and distance.
fn bins(job: &mut Translation, tables: &[&str], mode: &Setting) -> Result<()> {
    let has = |column: &str| tables.iter().any(|table| table.contains(column));
    let (ini, values) = (job.ini, job.document.values());
    let of_hazard = |key: &str| job.asked["hazard"].get(key).unwrap_or(&values["hazard"][key]);
    let sigmas = of_hazard("truncation").as_f64().unwrap_or(3.0).max(LEAST_SIGMAS);
    let asked = job.asked["hazard"].get("max_distance").cloned();
    let reach = asked.or_else(|| limits::distances(ini.get("maximum_distance")?).ok());
    let km = reach.as_ref().map_or(0.0, limits::greatest_km).max(1.0);
    let width = |key: &str, default: f64| match ini.get(key) {
        Some(own) if own.number()? <= 0.0 => Err(own.error("is not above zero").remedy("give the width of a bin")),
        Some(own) => Ok((own.number()?, own)),
        None => Ok((default, mode)),
    };
    let mut keys: Vec<(&str, Value, &Setting)> =
        vec![("on_edge", "below".into(), mode), ("by_region", has("TRT").into(), mode)];
    let (step, setting) = width("mag_bin_width", 1.0)?;
    keys.push(("magnitude", step.into(), setting));
    // They reach the greatest distance of any region, even of one that has no sources.
    let (step, setting) = width("distance_bin_width", km)?;
    let count = (km / step).ceil() as usize;
    let edges = || (0..=count).map(|edge| decimals(edge as f64 * step, 9)).collect();
    keys.push(("distance", if count <= MOST_EDGES { edges() } else { step.into() }, setting));
    let counted = ini.get("num_epsilon_bins").filter(|_| has("Eps"));
    let count = counted.map(Setting::number).transpose()?.unwrap_or(1.0);
    if let Some(setting) = counted.filter(|_| count.fract() != 0.0 || !(1.0..=MOST_EDGES as f64).contains(&count)) {
        return Err(setting.error(&format!("cannot be {count}")).remedy(format!("it must be from 1 to {MOST_EDGES}")));
    }
    let edges = (0..=count as usize).map(|edge| decimals(sigmas * (2.0 * edge as f64 / count - 1.0), 9) + 0.0);
    keys.push(("epsilon", edges.collect(), counted.unwrap_or(mode)));
    let star = given(job, "epsilon_star");
    keys.push(("epsilon_of", if star.is_some() { "level" } else { "shaking" }.into(), star.unwrap_or(mode)));
    keys.extend(listed_edges(job)?);
    let is_placed = keys.iter().any(|(key, ..)| ["lon", "lat"].contains(key))
        || ["lon", "lat"].iter().any(|key| job.is_asked(&format!("/hazard/disaggregation/{key}")));
    if has("Lon") && !is_placed {
        // OpenQuake counts the bins over the greatest distance, and then lays them over twice that.
        let (degrees, setting) = width("coordinate_bin_width", 100.0)?;
        keys.push(("around", json!({ "km": km, "bins": (km / KM_PER_DEGREE / degrees).ceil() as usize }), setting));
    }
    keys.into_iter().for_each(|(key, value, setting)| job.put(&["hazard", "disaggregation", key], value, setting));
    Ok(())
}

fn listed_edges<'a>(job: &Translation<'a>) -> Result<Vec<(&'static str, Value, &'a Setting)>> {
    let Some(setting) = given(job, "disagg_bin_edges") else { return Ok(Vec::new()) };
    let Value::Object(all) = setting.literal()? else {
        return Err(setting.error("is not a dictionary").remedy("give lists for mag, dist, eps, lon or lat"));
    };
    let key = |(typed, edges): (String, Value)| match QUANTITIES.iter().find(|(theirs, _)| *theirs == typed) {
        Some((_, ours)) if edges.is_array() => Ok((*ours, edges, setting)),
        _ => Err(setting
            .error(&format!("has no list of edges for a known quantity in '{typed}'"))
            .remedy("give lists for mag, dist, eps, lon or lat")),
    };
    all.into_iter().map(key).collect()
}
