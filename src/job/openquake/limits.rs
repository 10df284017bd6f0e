//! The distances and magnitudes beyond which earthquakes are left out, and the width of the bins of magnitude.

use serde_json::{Map, Value, json};

use super::{Translation, models};
use crate::input::openquake::ini::Setting;
use crate::input::openquake::limits::MAGNITUDE_STEPS;
use crate::input::openquake::region_name;
use crate::messages::{Result, text};

/// After the sources and their models.
pub fn translate(job: &mut Translation) -> Result<()> {
    job.require("maximum_distance", "300")?;
    by_region(job, "maximum_distance", "max_distance")?;
    by_region(job, "minimum_magnitude", "min_magnitude")
}

pub fn magnitude_step(job: &Translation) -> Result<f64> {
    let Some(width) = job.ini.get("width_of_mfd_bin") else { return Ok(0.1) };
    match width.number()? {
        step if MAGNITUDE_STEPS.contains(&step) => Ok(step),
        step => Err(width.error(&format!("cannot be {step}")).remedy("it must be from 0.0001 to 3")),
    }
}

/// A setting's km: a number, pairs of magnitude and km, or a dictionary of those.
pub fn distances(setting: &Setting) -> Result<Value> {
    // OpenQuake's name for these pairs.
    if setting.text == "magdist" { Ok(json!([[3, 0], [6, 150], [10, 600]])) } else { setting.literal() }
}

/// Of any magnitude and region.
pub fn greatest_km(distances: &Value) -> f64 {
    match distances {
        Value::Object(regions) => regions.values().map(greatest_km).fold(0.0, f64::max),
        Value::Array(pairs) => pairs.iter().filter_map(|pair| pair[1].as_f64()).fold(0.0, f64::max),
        km => km.as_f64().unwrap_or_default(),
    }
}

/// One value for all, or a dictionary of them. A region that it leaves out takes the one that keeps the most.
fn by_region(job: &mut Translation, theirs: &str, ours: &str) -> Result<()> {
    let Some(setting) = job.ini.get(theirs) else { return Ok(()) };
    let is_distance = ours == "max_distance";
    let value = match if is_distance { distances(setting)? } else { setting.literal()? } {
        Value::Object(given) => {
            let mut named: Map<_, _> = given.into_iter().map(|(region, value)| (region_name(&region), value)).collect();
            let with_models = models::named(&job.document.values()).into_iter().map(|(region, ..)| region);
            let regions = job.regions.clone().unwrap_or_else(|| with_models.collect());
            let is_used = |name: &String| name == "default" || regions.contains(name);
            let unused = named.keys().filter(|name| !is_used(name)).cloned().collect::<Vec<_>>().join(", ");
            let least = named.values().filter_map(Value::as_f64).reduce(f64::min).filter(|_| !is_distance);
            let furthest = named.values().rev().max_by(|a, b| greatest_km(a).total_cmp(&greatest_km(b))).cloned();
            named.retain(|name, _| is_used(name));
            let left_out = regions.iter().find(|region| !named.contains_key(*region) && !named.contains_key("default"));
            if let Some(region) = left_out.filter(|_| is_distance) {
                let lacking =
                    || setting.error(&format!("has nothing for `{region}`")).remedy("add it, or a \"default\"");
                let furthest = furthest.ok_or_else(lacking)?;
                let km = greatest_km(&furthest);
                job.warnings.remark(text!(
                    "`{theirs}` does not name the region {region}, which takes its greatest value, {km} km, as in OpenQuake",
                    "`{theirs}` tidak menyebut wilayah {region}, yang memakai nilai terbesarnya, {km} km, seperti pada OpenQuake",
                ));
                named.insert("default".into(), furthest);
            }
            if let Some((region, least)) = left_out.zip(least) {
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
