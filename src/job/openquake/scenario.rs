//! `calculation_mode = scenario` as `[scenario]`.

use isoseis_core::internal::gmm::Shelf;
use isoseis_core::internal::params::TectonicRegion;
use isoseis_core::internal::rupture::Scaling;
use serde_json::Value;

use super::{Translation, differences, models, stations};
use crate::input::fields::Filter;
use crate::input::openquake::ini::Setting;
use crate::input::openquake::{is_nrml, region_name, rupture};
use crate::input::rupture::mesh_table;
use crate::input::table::TableOptions;
use crate::messages::{Error, Place, Result, significant, text};

/// Those that only a scenario reads, or reads in its own way.
pub const SETTINGS: &str = "station_data_file minimum_distance keep_trt discard_trts";

/// Length over width, where `rupture_dict` has a scaling relation and gives none.
const USUAL_ASPECT: f64 = 2.0;

pub fn translate(job: &mut Translation) -> Result<()> {
    let dictionary = job.ini.get("rupture_dict").filter(|setting| !setting.is_off());
    let (event, of_file) = match (dictionary, job.ini.get("rupture_model_file")) {
        (Some(one), Some(file)) => {
            return Err(one.error("cannot go with a rupture file").at(file.place.clone()).remedy("remove one"));
        }
        (Some(setting), None) => (setting.literal()?, Ok(None)),
        (None, Some(setting)) => (Value::Null, rupture_file(job, setting)),
        (None, None) => {
            return Err(Error::input("the job has no earthquake")
                .at(Place::file(&job.document.path))
                .remedy("give `rupture_model_file` or `rupture_dict`"));
        }
    };
    let conditioned = job.imts().and_then(|_| stations::translate(job));
    let region = region(job, event["trt"].as_str().or(of_file.as_ref().ok().and_then(Option::as_deref)));
    let region = of_file.and(conditioned).and(region)?;
    if job.ini.get("maximum_distance").is_some() {
        job.warnings.remark(text!(
            "the median is given everywhere, even beyond `maximum_distance`",
            "median diberikan di semua tempat, juga di luar `maximum_distance`",
        ));
    }
    if let Some(setting) = job.ini.get("minimum_distance").filter(|setting| !setting.is_off()) {
        job.put(&["scenario", "min_distance"], setting.number()?, setting);
    }
    dictionary.map_or(Ok(()), |setting| plane(job, setting, &event, region))
}

/// Gives the rupture's tectonic region type, if its file has one.
fn rupture_file(job: &mut Translation, setting: &Setting) -> Result<Option<String>> {
    job.put(&["scenario", "rupture"], setting.text.as_str(), setting);
    if job.is_asked("/scenario/rupture") {
        return Ok(None);
    }
    let path = job.file(setting)?;
    if is_nrml(&path) {
        let rupture = rupture::read(&path, &mut job.unsupported, job.warnings)?;
        job.differences.extend(rupture.iter().flat_map(differences::of));
    } else if mesh_table::is_one(&path) || crate::input::ending(&path) == "csv" {
        let filter = chosen(&job.asked["scenario"]["where"]);
        let read = mesh_table::read(&path, &TableOptions { filter, ..TableOptions::default() }, job.warnings);
        return Ok(read.map_err(|error| error.at(setting.place.clone()))?.1);
    } else if crate::input::ending(&path) != "json" {
        job.unsupported.add("a rupture file that is not NRML, CSV or ShakeMap's JSON", || setting.place.clone());
    }
    Ok(None)
}

/// The rows that `--set` asks for. What is wrong with it is told with the rest of the job.
fn chosen(asked: &Value) -> Filter {
    let typed = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    let each =
        |value: &Value| value.as_array().map_or_else(|| vec![typed(value)], |all| all.iter().map(typed).collect());
    Filter(asked.as_object().into_iter().flatten().map(|(column, value)| (column.clone(), each(value))).collect())
}

/// Puts the models under the region that the job names, or else the one that they were made for.
fn region(job: &mut Translation, of_rupture: Option<&str>) -> Result<TectonicRegion> {
    let (mut sets, ini) = (models::sets(job)?, job.ini);
    let listed = |key: &str| ini.get(key).map(|own| (own, own.text.split(',').map(region_name).collect::<Vec<_>>()));
    let typed = ini.get("tectonic_region_type").map(|setting| setting.text.as_str());
    let wanted = typed.into_iter().chain(of_rupture).find(|name| *name != models::ANY).map(region_name);
    for (key, keeps) in [("keep_trt", true), ("discard_trts", false)] {
        let Some((setting, regions)) = listed(key) else { continue };
        let had_wanted = sets.iter().any(|set| Some(&set.region) == wanted.as_ref());
        sets.retain(|set| set.region == models::ANY || regions.contains(&set.region) == keeps);
        if sets.is_empty() || (had_wanted && sets.iter().all(|set| Some(&set.region) != wanted.as_ref())) {
            return Err(setting.error("leaves no models for the earthquake").remedy("check the region's name"));
        }
    }
    let set = sets.iter().find(|set| sets.len() == 1 || Some(&set.region) == wanted.as_ref()).ok_or_else(|| {
        let regions = sets.iter().map(|set| set.region.as_str()).collect::<Vec<_>>().join(", ");
        Error::input("the logic tree has models for several regions, and the earthquake is in none of them")
            .at(sets[0].place.clone())
            .remedy(format!("--set tectonic_region_type=NAME chooses among {regions}"))
    })?;
    let names = [job.asked["scenario"]["region"].as_str(), Some(&set.region), wanted.as_deref()];
    let made_for = || {
        let own = &set.models.first()?.1;
        let model = Shelf::EMPTY.model(own["name"].as_str()?, &crate::job::model::arguments(own)).ok()?;
        model.description().regions.first().copied()
    };
    let named = names.into_iter().flatten().find_map(TectonicRegion::named);
    let region = named.or_else(made_for).unwrap_or(TectonicRegion::Crust);
    models::put(job, region.name(), set);
    job.put_at(&["scenario", "region"], region.name(), &set.place);
    job.regions = Some(vec![region.name().into()]);
    Ok(region)
}

fn plane(job: &mut Translation, setting: &Setting, event: &Value, region: TectonicRegion) -> Result<()> {
    const KEYS: [(&str, &str, Option<f64>); 7] = [
        ("lon", "lon", None),
        ("lat", "lat", None),
        ("dep", "depth", None),
        ("mag", "magnitude", None),
        ("rake", "rake", None),
        ("strike", "strike", Some(0.0)),
        ("dip", "dip", Some(90.0)),
    ];
    for (theirs, ours, default) in KEYS {
        let value = event.get(theirs).map_or(default, Value::as_f64).ok_or_else(|| {
            setting
                .error(&format!("has no number for '{theirs}'"))
                .remedy("it takes lon, lat, dep, mag, rake, strike and dip")
        })?;
        job.put(&["scenario", ours], value, setting);
    }
    let given = event.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
    let is_known = |name: &str| ["trt", "msr", "aspect_ratio"].contains(&name) || KEYS.iter().any(|own| own.0 == name);
    for (name, _) in given.filter(|(name, _)| !is_known(name)) {
        job.unsupported.add(format!("'{name}' in rupture_dict"), || setting.place.clone());
    }
    size(job, setting, event, region)
}

fn size(job: &mut Translation, setting: &Setting, event: &Value, region: TectonicRegion) -> Result<()> {
    let value = |theirs: &str, ours: &str| job.asked["scenario"][ours].as_f64().or(event[theirs].as_f64());
    let (mag, rake) = value("mag", "magnitude").zip(value("rake", "rake")).unwrap_or_default();
    let (depth_km, dip) = (value("dep", "depth").unwrap_or_default(), value("dip", "dip").unwrap_or(90.0));
    let (name, aspect) = (&event["msr"], &event["aspect_ratio"]);
    let (length_km, width_km) = if name.is_null() || name == "" {
        if !aspect.is_null() {
            job.warnings.warn(text!(
                "'aspect_ratio' in `rupture_dict` counts only beside 'msr', as in OpenQuake",
                "'aspect_ratio' dalam `rupture_dict` hanya berlaku bersama 'msr', seperti pada OpenQuake",
            ));
        }
        if region == TectonicRegion::Crust {
            return Ok(());
        }
        // OpenQuake sizes it as in the crust, wherever it is.
        Scaling::WellsCoppersmith.length_width_km(mag, rake)
    } else {
        let Some((_, scaling)) = Scaling::NAMES.into_iter().find(|(own, _)| name == own) else {
            let typed = name.as_str().map_or_else(|| name.to_string(), String::from);
            job.unsupported.add(format!("the scaling relation {typed}"), || setting.place.clone());
            return Ok(());
        };
        let aspect = if aspect.is_null() { Some(USUAL_ASPECT) } else { aspect.as_f64().filter(|own| *own > 0.0) };
        let aspect = aspect.ok_or_else(|| {
            setting.error("has no number for 'aspect_ratio'").remedy("it is the length over the width, above zero")
        })?;
        let width_km = (scaling.area_km2(mag, rake) / aspect).sqrt();
        let above_km = width_km * dip.to_radians().sin() / 2.0 - depth_km;
        if above_km > 0.01 {
            let km = significant(above_km, 2);
            job.warnings.warn(text!(
                "the plane of `rupture_dict` is moved down its dip, as it would stand {km} km out of the ground; OpenQuake leaves it there",
                "bidang `rupture_dict` digeser turun searah kemiringannya, karena akan menonjol {km} km di atas tanah; OpenQuake membiarkannya",
            ));
        }
        // Those of `PointMSR` are less than a plane may have.
        ((width_km * aspect).max(0.01), width_km.max(0.01))
    };
    job.put(&["scenario", "length"], length_km, setting);
    job.put(&["scenario", "width"], width_km, setting);
    Ok(())
}
