//! Where OpenQuake trades accuracy for speed and isoseis does not, so that the two may differ.

use std::collections::BTreeMap;

use isoseis_core::internal::source::{Footprint, SeismicSource, SourceGeometry};
use serde_json::Value;

use super::Translation;
use super::limits::{distances, greatest_km};
use crate::input::openquake::region_name;
use crate::messages::{significant, text};

pub const SETTINGS: &str = "rupture_mesh_spacing complex_fault_mesh_spacing area_source_discretization
    pointsource_distance number_of_logic_tree_samples";

/// OpenQuake's `pointsource_distance` for a job that has none.
const USUAL_POINT_KM: f64 = 100.0;
/// Levels so many times apart put about 1 % into a value that is interpolated between them.
const COARSE_LEVELS: f64 = 1.4;

pub fn of_sources(job: &mut Translation, sources: &[SeismicSource]) {
    let (mut has_areas, mut has_points, mut has_faults) = (false, false, false);
    let mut see = |shape: &SourceGeometry| match shape {
        SourceGeometry::Distributed(Footprint::Area(_), _) => has_areas = true,
        SourceGeometry::Distributed(..) => has_points = true,
        SourceGeometry::Group(_) => {}
        _ => has_faults = true,
    };
    for source in sources {
        see(&source.shape);
        if let SourceGeometry::Group(group) = &source.shape {
            group.members.iter().flat_map(|own| &own.1).for_each(|part| see(&part.0));
        }
    }
    let given = |key: &str| job.ini.get(key).map(|setting| format!("{key} = {}", setting.text));
    let steps = [
        (has_areas, given("area_source_discretization").or(Some("discretization".into()))),
        (has_faults, given("rupture_mesh_spacing").or(Some("rupture_mesh_spacing = 5".into()))),
        (has_faults, given("complex_fault_mesh_spacing")),
    ];
    let steps = steps.into_iter().filter_map(|(matters, step)| step.filter(|_| matters)).collect::<Vec<_>>().join(", ");
    if !steps.is_empty() {
        job.warnings.remark(text!(
            "OpenQuake cuts areas and faults in steps, and isoseis does not, so their values may differ near a source: {steps}",
            "OpenQuake membagi area dan sesar dalam langkah, sedangkan isoseis tidak, sehingga nilainya dapat berbeda di dekat sumber: {steps}",
        ));
    }
    if has_areas || has_points {
        mean_ruptures(job);
        far_epicentres(job, sources);
    }
}

/// OpenQuake's search for sources near a site falls short of ruptures that are longer than `maximum_distance`.
fn far_epicentres(job: &mut Translation, sources: &[SeismicSource]) {
    let Some(given) = job.ini.get("maximum_distance").and_then(|setting| distances(setting).ok()) else { return };
    let by_region: BTreeMap<String, f64> =
        given.as_object().into_iter().flatten().map(|(name, km)| (region_name(name), greatest_km(km))).collect();
    let usual_km = by_region.get("default").copied().unwrap_or(greatest_km(&given));
    let is_long = |source: &&SeismicSource| {
        let SourceGeometry::Distributed(_, spread) = &source.shape else { return false };
        let (km, mmax) = (by_region.get(&source.region).unwrap_or(&usual_km), source.mfd.span().1);
        spread.nodal_planes.iter().any(|(_, plane)| spread.rupture_size(mmax, *plane).0 > *km)
    };
    let count = sources.iter().filter(is_long).count();
    if count > 0 {
        job.warnings.warn(text!(
            "OpenQuake leaves out an area beyond `maximum_distance`, and an epicentre beyond 1.5 times that, even if a rupture comes nearer; isoseis keeps them, so it can give more at long periods; areas and points with ruptures that long: {count}",
            "OpenQuake mengabaikan area di luar `maximum_distance`, dan episentrum di luar 1.5 kali jarak itu, walaupun rupturnya lebih dekat; isoseis menghitungnya, sehingga nilainya dapat lebih besar pada periode panjang; area dan titik dengan ruptur sepanjang itu: {count}",
        ));
    }
}

fn mean_ruptures(job: &mut Translation) {
    let km = match job.ini.get("pointsource_distance").and_then(|setting| setting.literal().ok()) {
        Some(Value::Object(by_region)) => by_region.values().filter_map(Value::as_f64).reduce(f64::min),
        other => other.and_then(|km| km.as_f64()),
    };
    let km = km.unwrap_or(USUAL_POINT_KM);
    let told = text!(
        "beyond its `pointsource_distance` of {km} km, OpenQuake takes one mean rupture for all the planes and depths of an area or a point; isoseis takes each, so their values may differ",
        "di luar `pointsource_distance` sejauh {km} km, OpenQuake memakai satu ruptur rata-rata untuk semua bidang dan kedalaman suatu area atau titik; isoseis memakai masing-masing, sehingga nilainya dapat berbeda",
    );
    if km < USUAL_POINT_KM { job.warnings.warn(told) } else { job.warnings.remark(told) }
}

pub fn of_paths(job: &mut Translation) {
    if let Some(setting) = job.ini.get("number_of_logic_tree_samples").filter(|setting| !setting.is_off()) {
        let count = &setting.text;
        job.warnings.warn(text!(
            "OpenQuake draws a sample of the logic tree's paths, and isoseis weighs every branch, so their values differ by the sample's error: number_of_logic_tree_samples = {count}",
            "OpenQuake menarik sampel dari jalur pohon logika, sedangkan isoseis membobot setiap cabang, sehingga nilainya berbeda sebesar galat sampel: number_of_logic_tree_samples = {count}",
        ));
    }
}

pub fn of_levels(job: &mut Translation, levels: &[(String, Value)]) {
    let pairs = levels.iter().filter_map(|own| own.1.as_array()).flat_map(|own| own.windows(2));
    let widest = pairs.filter_map(|pair| Some(pair[1].as_f64()? / pair[0].as_f64()?)).fold(0.0, f64::max);
    if widest > COARSE_LEVELS && widest.is_finite() && job.ini.get("poes").is_some() {
        let times = significant(widest, 2);
        job.warnings.remark(text!(
            "OpenQuake's maps are interpolated between the job's levels, which lie up to {times} times apart, and stop at the last; those of isoseis do not depend on the levels",
            "peta OpenQuake diinterpolasi di antara tingkat pada pekerjaan, yang berselang hingga {times} kali, dan berhenti pada yang terakhir; peta isoseis tidak bergantung pada tingkat itu",
        ));
    }
}
