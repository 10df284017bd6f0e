//! Where a job's sites are, as `[locations]` and `[grid]`.

use isoseis_core::internal::geo::LonLat;

use super::listed::{self, Listed};
use super::soil::Soil;
use super::{Translation, area};
use crate::input::openquake::ini::Setting;
use crate::messages::{Error, Place, Result, text};

/// How far above or below the ground a site may be and still be taken as on it. Beside a fault, 0.1 km changes a
/// curve by a fifth.
const NEAR_GROUND_KM: f64 = 0.01;

/// Whether the job gives a Vs30.
pub fn translate(job: &mut Translation) -> Result<bool> {
    let models = listed::read(job, ["site_model_file", "site_model_csv"])?;
    let lists = listed::read(job, ["sites_csv", "sites_file"])?;
    let soil = Soil::choose(job, &models, &lists)?;
    let spacing = job.ini.get("region_grid_spacing");
    let region = job.ini.get("region").filter(|_| spacing.is_some() || job.is_asked("/grid/cell"));
    if let Some(spacing) = spacing.filter(|_| !job.is_asked("/grid/like")) {
        job.put(&["grid", "cell"], format!("{} km", spacing.number()?), spacing);
    }
    let own = if lists.is_empty() && region.is_none() { &models } else { &lists };
    let exposure = ["exposure_file", "exposure_csv"].iter().find_map(|key| job.ini.get(key));
    match (job.ini.get("sites"), own.first(), exposure.filter(|_| region.is_none())) {
        (Some(setting), ..) => {
            lists.iter().try_for_each(|list| Err(list.setting.error("cannot go with `sites`").remedy("remove one")))?;
            let (places, depths) = setting.places()?;
            off_ground(job, depths.into_iter().filter(|km| *km != 0.0).map(|km| (km, setting.place.clone())).collect());
            at_places(job, setting, &places, &soil, region.is_none());
        }
        (None, Some(_), _) => {
            let depths = own.iter().map(|file| file.depths(job)).collect::<Result<Vec<_>>>()?;
            off_ground(job, depths.concat());
            of_files(job, own, &soil, region.is_none());
        }
        (None, None, Some(setting)) => at_assets(job, setting, &soil)?,
        _ if region.is_some() || ["/grid/bounds", "/grid/clip", "/grid/like"].iter().any(|key| job.is_asked(key)) => {}
        _ => {
            return Err(Error::input("the job does not say where its sites are")
                .at(Place::file(&job.document.path))
                .remedy("give `sites`, `sites_csv`, `site_model_file`, or `region` with `region_grid_spacing`"));
        }
    }
    region.into_iter().try_for_each(|region| area::outline(job, region, spacing))?;
    soil.put(job)
}

fn at_places(job: &mut Translation, setting: &Setting, places: &[LonLat], soil: &Soil, gives_area: bool) {
    if !job.is_asked("/locations/file") {
        job.put(&["locations", "points"], area::ring(places), setting);
    }
    soil.repeat(job, places.len() == 1);
    if gives_area {
        area::around(job, setting, &[places], false);
    }
}

fn of_files(job: &mut Translation, files: &[Listed], soil: &Soil, gives_area: bool) {
    let Some(Listed { setting, .. }) = files.first() else { return };
    let places: Vec<&[LonLat]> = files.iter().map(|file| &file.places[..]).collect();
    let (is_alone, is_own_soil) = (matches!(places[..], [[_]]), soil.is_of(files));
    if !job.is_asked("/locations/file") && !job.is_asked("/locations/points") {
        job.put(&["locations", "file"], soil.as_locations(files, is_alone), setting);
    }
    soil.repeat(job, is_alone || is_own_soil);
    if gives_area {
        area::around(job, setting, &places, is_own_soil);
    }
}

fn at_assets(job: &mut Translation, setting: &Setting, soil: &Soil) -> Result<()> {
    let (tables, mut places) = listed::assets(job, setting)?;
    job.warnings.remark(text!(
        "the job lists no sites, so they are the places of its assets",
        "pekerjaan tidak mendaftar titik, sehingga dipakai lokasi aset-asetnya",
    ));
    if places.is_empty() {
        of_files(job, &tables, soil, true);
        return Ok(());
    }
    places.extend(tables.iter().flat_map(|table| &table.places));
    let mut seen = std::collections::HashSet::new();
    places.retain(|place| seen.insert([place.lon.to_bits(), place.lat.to_bits()]));
    at_places(job, setting, &places, soil, true);
    Ok(())
}

/// The models were fitted to recordings on the ground, with depths counted from it.
fn off_ground(job: &mut Translation, depths: Vec<(f64, Place)>) {
    let Some((km, place)) = depths.iter().map(|(km, place)| (km.abs(), place)).max_by(|a, b| a.0.total_cmp(&b.0))
    else {
        return;
    };
    if km > NEAR_GROUND_KM {
        let what = format!("sites with a depth or a height of more than {NEAR_GROUND_KM} km");
        job.unsupported.add(what, || place.clone());
        return job.unsupported.remedy("remove the sites' depths, which puts them on the ground");
    }
    let count = depths.len();
    job.warnings.warn(text!(
        "sites with a depth or a height of up to {km} km are taken as on the ground; OpenQuake counts it in Rrup and Rhypo, and differs near a rupture: {count}",
        "titik dengan kedalaman atau ketinggian hingga {km} km dianggap di permukaan; OpenQuake menghitungnya dalam Rrup dan Rhypo, dan berbeda di dekat patahan: {count}",
    ));
}
