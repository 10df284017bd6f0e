//! `station_data_file` as the observations of `[scenario]`.

use isoseis_core::internal::imt::Imt;
use serde_json::{Value, json};

use super::{Translation, limits};
use crate::input::openquake::ini::Setting;
use crate::input::shakemap::observations::imt_of;
use crate::input::table::{Fields, Table, TableOptions};
use crate::job::observations::OBSERVATION_KM;
use crate::messages::{Result, text};

/// After the measures.
pub fn translate(job: &mut Translation) -> Result<()> {
    let Some(setting) = job.ini.get("station_data_file") else { return Ok(()) };
    if !job.is_asked("/scenario/observations") {
        let observed = observed(job, setting).map_err(|error| error.at(setting.place.clone()))?;
        warn_of_measures(job, &observed);
        // A station stands on the ground of the site model, whatever its own table says.
        let file = json!({ "file": setting.text, "columns": { "vs30": "", "site_class": "" } });
        job.put(&["scenario", "observations"], file, setting);
        job.put(&["scenario", "unit"], "g", setting);
    }
    if !job.is_asked("/scenario/outliers") {
        job.put(&["scenario", "conditioning"], "plain", setting);
    }
    let own = job.ini.get("maximum_distance_stations").filter(|own| !own.is_off());
    if let Some(distance) = own.or(job.ini.get("maximum_distance")) {
        let given = limits::distances(distance)?;
        let km = limits::greatest_km(given.get("default").unwrap_or(&given))
            .clamp(*OBSERVATION_KM.start(), *OBSERVATION_KM.end());
        job.put(&["scenario", "max_observation_distance"], km, distance);
    }
    correlation(job, setting)
}

/// The measures that have a column.
fn observed(job: &mut Translation, setting: &Setting) -> Result<Vec<Imt>> {
    let table = Table::read(&job.file(setting)?, &TableOptions::default(), job.warnings)?;
    let mut imts = Vec::new();
    for (column, header) in table.headers().iter().enumerate() {
        let Some(imt) = imt_of(&table, column).filter(|_| header.to_uppercase().ends_with("VALUE")) else { continue };
        if let Some(row) = (0..table.len()).find(|row| table.cell(*row, column).parse() == Ok(0.0)) {
            return Err(table.bad_cell(row, column, "is no recording").remedy("remove the row, or empty the cell"));
        }
        imts.push(imt);
    }
    for column in table.headed(&|header| header.text.to_uppercase().ends_with("_LN_SIGMA")) {
        let sigmas = table.numbers(column, job.warnings)?;
        if sigmas.iter().any(|sigma| *sigma != sigmas[0]) {
            job.warnings.warn(text!(
                "each station is weighed by its own sigma; OpenQuake 3.26 gives them all that of the first, so its values differ",
                "tiap stasiun dibobot menurut sigmanya sendiri; OpenQuake 3.26 memakai sigma stasiun pertama untuk semuanya, sehingga nilainya berbeda",
            ));
        }
    }
    Ok(imts)
}

fn warn_of_measures(job: &mut Translation, observed: &[Imt]) {
    let values = job.document.values();
    let names = job.asked.get("measures").unwrap_or(&values["measures"]).as_array().into_iter().flatten();
    let mut imts: Vec<Imt> = names.filter_map(|name| name.as_str()?.parse().ok()).collect();
    imts.retain(|imt| matches!(imt, Imt::Pga | Imt::Sa(_)));
    if imts.len() > 1 {
        job.warnings.remark(text!(
            "with stations, OpenQuake 3.26 starts every measure from the models' values of its first; to compare with it, give it one measure at a time",
            "dengan stasiun, OpenQuake 3.26 memulai semua besaran dari nilai model untuk besaran pertamanya; untuk membandingkan, berikan satu besaran setiap kali",
        ));
    }
    let lacking: Vec<String> = imts.iter().filter(|imt| !observed.contains(imt)).map(Imt::to_string).collect();
    let what = text!(
        "OpenQuake conditions a measure that no station has on the nearest periods that they have; isoseis has no correlation between measures, so these will differ",
        "OpenQuake mengondisikan besaran yang tidak dimiliki stasiun pada periode terdekat yang dimilikinya; isoseis tidak memiliki korelasi antarbesaran, sehingga ini akan berbeda",
    );
    if !observed.is_empty() {
        job.warnings.warn_of(&what, &lacking);
    }
}

/// Unless it is told otherwise, OpenQuake takes Jayaram and Baker's model for ground whose Vs30 is clustered.
fn correlation(job: &mut Translation, stations: &Setting) -> Result<()> {
    let model = job.ini.get("ground_motion_correlation_model").filter(|own| !own.is_off());
    if let Some(model) = model.filter(|model| model.text != "JB2009") {
        job.unsupported.add(format!("the correlation model {}", model.text), || model.place.clone());
        job.unsupported.remedy("--set ground_motion_correlation_model=JB2009 takes Jayaram and Baker's");
    }
    let Some(setting) = job.ini.get("ground_motion_correlation_params") else {
        job.put(&["scenario", "vs30_clustering"], true, stations);
        return Ok(());
    };
    let example = "{'vs30_clustering':True}";
    let Value::Object(given) = setting.literal()? else {
        return Err(setting.error("is not a dictionary").remedy(format!("write it as {example}")));
    };
    job.put(&["scenario", "vs30_clustering"], given.get("vs30_clustering").cloned().unwrap_or(true.into()), setting);
    Ok(())
}
