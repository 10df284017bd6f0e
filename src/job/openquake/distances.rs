//! The distances that models are given in place of a rupture's own.

use serde_json::Value;

use super::Translation;
use crate::input::openquake::ini::Setting;
use crate::input::openquake::{open_nrml, region_name};
use crate::messages::{Result, text};

pub const SETTINGS: &str = "reqv reqv_file reqv_hdf5 reqv_ignore_sources minimum_distance";

/// After the sources and their models.
pub fn translate(job: &mut Translation) -> Result<()> {
    if let Some(least) = job.ini.get("minimum_distance").filter(|setting| !setting.is_off()) {
        job.put(&["hazard", "min_distance"], least.number()?, least);
    }
    let tables = tables(job)?;
    if tables.is_empty() {
        return Ok(());
    }
    let (spelt, mut regions) = (region_spellings(job), Vec::new());
    for (typed, setting) in &tables {
        let region = region_name(typed);
        // Without a logic tree of models, only a heading's names are known to be in other letters than the sources'.
        let is_under_heading = setting.key.starts_with("reqv ");
        let is_spelt_so = spelt.iter().find(|own| own.0 == region).map_or(!is_under_heading, |own| own.1 == *typed);
        if job.regions.as_ref().is_some_and(|known| !known.contains(&region)) {
            job.warnings.warn(text!(
                "`reqv` names a region that has no sources; check its spelling: {typed}",
                "`reqv` menyebut wilayah tanpa sumber; periksa ejaannya: {typed}",
            ));
        } else if is_spelt_so {
            regions.push(region);
        } else if !job.is_asked("/hazard/point_ruptures") {
            job.warnings.warn(text!(
                "`reqv` does nothing for `{typed}`, as in OpenQuake 3.26, which needs the region's very capitals and drops them under [reqv]; --set hazard.point_ruptures={region} applies it",
                "`reqv` tidak berpengaruh bagi `{typed}`, seperti pada OpenQuake 3.26, yang menuntut huruf besar yang persis sama dan membuangnya di bawah [reqv]; --set hazard.point_ruptures={region} menerapkannya",
            ));
        }
    }
    if !regions.is_empty() {
        let names = regions.join(", ");
        job.warnings.warn(text!(
            "as in OpenQuake 3.26, `reqv` makes points of the ruptures of areas and points, and its table is not read; near them the hazard is lower than with equivalent distances: {names}",
            "seperti pada OpenQuake 3.26, `reqv` menjadikan ruptur sumber area dan titik sebagai titik, dan tabelnya tidak dibaca; di dekatnya bahaya lebih rendah daripada dengan jarak ekuivalen: {names}",
        ));
        job.put(&["hazard", "point_ruptures"], regions, tables[0].1);
    }
    Ok(())
}

/// The regions that are given a table of equivalent distances, in the letters that OpenQuake sees.
fn tables<'a>(job: &Translation<'a>) -> Result<Vec<(String, &'a Setting)>> {
    let mut regions = Vec::new();
    for setting in job.ini.0.iter().filter(|setting| !setting.is_off()) {
        if let Some(region) = setting.key.strip_prefix("reqv ") {
            regions.push((region.trim().into(), setting));
        } else if ["reqv", "reqv_file", "reqv_hdf5"].contains(&setting.key.as_str()) {
            let Ok(Value::Object(files)) = setting.literal() else {
                let example = "{\"Active Shallow Crust\": \"lookup.hdf5\"}";
                return Err(setting.error("is not a dictionary").remedy(format!("write it as {example}")));
            };
            regions.extend(files.into_iter().map(|(region, _)| (region, setting)));
        }
    }
    Ok(regions)
}

/// The ids of the sources that keep their own distances.
pub fn ignored_sources(job: &Translation) -> Result<Vec<String>> {
    let typed = job.ini.get("reqv_ignore_sources").map_or("", |setting| &setting.text);
    let ids = typed.split(|c: char| c.is_whitespace() || ",[]'\"".contains(c));
    Ok(ids.filter(|id| !id.is_empty()).map(String::from).collect())
}

/// Our name for each region of the logic tree of models, and its own. What is wrong with that file is told elsewhere.
pub fn region_spellings(job: &Translation) -> Vec<(String, String)> {
    let Some(path) = job.ini.get("gsim_logic_tree_file").and_then(|setting| job.file(setting).ok()) else {
        return Vec::new();
    };
    let spellings = open_nrml(&path, &mut Default::default(), |tree| {
        let sets = tree.children().flat_map(|child| [child].into_iter().chain(child.children()));
        let typed = sets.filter_map(|set| set.attribute("applyToTectonicRegionType"));
        Ok(typed.map(|typed| (region_name(typed), typed.to_owned())).collect())
    });
    spellings.unwrap_or_default()
}
