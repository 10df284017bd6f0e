//! Regions, sites and site models as `[grid]`, `[locations]` and `[site]`.

use isoseis_core::internal::geo::{KM_PER_DEGREE, LonLat};
use serde_json::{Value, json};

use super::Translation;
use crate::grid::{Bounds, Lattice};

use crate::input::openquake::ini::Setting;
use crate::input::openquake::sites::missing_header;
use crate::input::table::{Table, TableOptions, roles};
use crate::messages::{Error, Place, Result, text};

/// Degrees round sites that are not on a grid.
const MARGIN: f64 = 0.1;

/// A file of sites.
struct Listed<'a> {
    setting: &'a Setting,
    header: Option<&'static str>,
    table: Table,
    places: Vec<LonLat>,
}

pub fn translate(job: &mut Translation) -> Result<()> {
    let (model, list) =
        (listed(job, ["site_model_file", "site_model_csv"])?, listed(job, ["sites_csv", "sites_file"])?);
    let has_vs30 = |list: &&Listed| matches!(list.table.look_for(&roles::VS30), Ok(Some(_)));
    // Only a site model comes before the reference values.
    let overruled = list.as_ref().filter(has_vs30).filter(|_| model.is_none()).zip(job.ini.get("reference_vs30_value"));
    let soil = model.as_ref().filter(has_vs30).or(list.as_ref().filter(has_vs30).filter(|_| overruled.is_none()));
    if let Some((Listed { setting, .. }, reference)) = overruled {
        let (key, vs30) = (&setting.key, &reference.text);
        job.warnings.warn(text!(
            "the Vs30 in `{key}` gives way to `reference_vs30_value`, {vs30}, as in OpenQuake; to use it, name the file as `site_model_file`",
            "Vs30 dalam `{key}` digantikan `reference_vs30_value`, {vs30}, seperti pada OpenQuake; untuk memakainya, sebutkan berkas itu sebagai `site_model_file`",
        ));
        if !job.is_asked("/locations/file") && !job.is_asked("/locations/points") {
            job.put(&["locations", "columns", "vs30"], "", setting);
        }
    }
    if let Some(Listed { setting, table, .. }) = model.as_ref().filter(|model| !has_vs30(model))
        && ["z1pt0", "z2pt5", "vs30measured", "backarc"].iter().any(|column| table.named(column).is_ok())
    {
        return Err(setting.error("has no column `vs30` beside its other site values").remedy("add one"));
    }
    reference_soil(job, soil)?;
    let spacing = job.ini.get("region_grid_spacing");
    let region = job.ini.get("region").filter(|_| spacing.is_some() || job.is_asked("/grid/cell"));
    let own = list.as_ref().or(model.as_ref().filter(|_| region.is_none()));
    let sites = match (job.ini.get("sites"), own) {
        (Some(setting), _) => {
            list.iter().try_for_each(|list| Err(list.setting.error("cannot go with `sites`").remedy("remove one")))?;
            let places = inline(job, setting)?;
            if !job.is_asked("/locations/file") {
                job.put(&["locations", "points"], ring(&places), setting);
            }
            Some((setting, places))
        }
        (None, Some(list)) => {
            if !job.is_asked("/locations/file") && !job.is_asked("/locations/points") {
                job.put(&["locations", "file"], list.setting.text.as_str(), list.setting);
                job.put(&["locations", "header"], list.header, list.setting);
            }
            Some((list.setting, list.places.clone()))
        }
        (None, None) => None,
    };
    if let Some(spacing) = spacing.filter(|_| !job.is_asked("/grid/like")) {
        job.put(&["grid", "cell"], format!("{} km", spacing.number()?), spacing);
    }
    match (region, sites) {
        (Some(region), _) => outline(job, region, spacing),
        (None, Some((setting, places))) => {
            let is_own_soil = soil.is_some_and(|soil| soil.setting.key == setting.key);
            around(job, setting, &places, is_own_soil, spacing.is_some());
            Ok(())
        }
        _ if ["/grid/bounds", "/grid/clip", "/grid/like"].iter().any(|key| job.is_asked(key)) => Ok(()),
        _ => Err(Error::input("the job does not say where its sites are")
            .at(Place::file(&job.document.path))
            .remedy("give `sites`, `sites_csv`, `site_model_file`, or `region` with `region_grid_spacing`")),
    }
}

fn listed<'a>(job: &mut Translation<'a>, keys: [&str; 2]) -> Result<Option<Listed<'a>>> {
    let Some(setting) = keys.iter().find_map(|key| job.ini.get(key)) else { return Ok(None) };
    let path = match job.file(setting) {
        Err(_) if setting.text.split_whitespace().filter(|name| name.contains('.')).count() > 1 => {
            job.unsupported.add("several site models", || setting.place.clone());
            job.unsupported.remedy("join the site models into one file");
            return Ok(None);
        }
        path => path?,
    };
    let blame = |error: Error| error.at(setting.place.clone());
    let text = crate::input::decode::read_text(&path, &mut Default::default()).unwrap_or_default();
    let header = missing_header(&text);
    let options = TableOptions { header: header.map(String::from), ..TableOptions::default() };
    let table = Table::read(&path, &options, job.warnings).map_err(blame)?;
    let places: Vec<LonLat> = table.places(job.warnings).map_err(blame)?.into_iter().flatten().collect();
    if places.is_empty() {
        return Err(setting.error("has no site").remedy("give each row a longitude and a latitude"));
    }
    if let Ok(column) = table.named("depth") {
        let depths = table.numbers(column, job.warnings).map_err(blame)?;
        if let Some(row) = depths.iter().position(|km| km.is_some_and(|km| km != 0.0)) {
            job.unsupported.add(OFF_GROUND, || table.place(row));
        }
    }
    Ok(Some(Listed { setting, header, table, places }))
}

const OFF_GROUND: &str = "sites with a depth or a height";

fn inline(job: &mut Translation, setting: &Setting) -> Result<Vec<LonLat>> {
    let wrong = || {
        let remedy = "write a longitude, a space and a latitude, with a comma before the next: 110.4 -7.8, 110.5 -7.9";
        setting.error("is not a list of places").remedy(remedy)
    };
    let mut places = Vec::new();
    for group in setting.groups()? {
        match group[..] {
            [lon, lat] | [lon, lat, _] if (-180.0..=360.0).contains(&lon) && lat.abs() <= 90.0 => {
                places.push(LonLat::new(lon, lat))
            }
            _ => return Err(wrong()),
        }
        if group.get(2).is_some_and(|km| *km != 0.0) {
            job.unsupported.add(OFF_GROUND, || setting.place.clone());
        }
    }
    if places.is_empty() { Err(wrong()) } else { Ok(places) }
}

/// Each site takes the nearest of the site model's. The reference values stand for whatever that lacks.
fn reference_soil(job: &mut Translation, model: Option<&Listed>) -> Result<()> {
    if !job.is_asked("/site/vs30") && !job.is_asked("/site/dem") {
        if let Some(Listed { setting, .. }) = model {
            job.put(&["site", "vs30"], setting.text.as_str(), setting);
            job.put(&["interpolation", "neighbours"], 1, setting);
        } else {
            let vs30 = job.require("reference_vs30_value", "760")?;
            job.put(&["site", "vs30"], vs30.number()?, vs30);
        }
    } else if let Some(Listed { setting, .. }) = model {
        job.warnings.warn(text!(
            "--set changes the Vs30 of the map; sites that are listed with their own keep it",
            "--set mengubah Vs30 peta; lokasi yang memiliki Vs30 sendiri tetap memakainya",
        ));
        job.put(&["interpolation", "neighbours"], 1, setting);
    }
    let ini = job.ini;
    let lacking =
        |key: &str, column: &str| ini.get(key).filter(|_| model.is_none_or(|m| m.table.named(column).is_err()));
    for (key, ours) in [("reference_depth_to_1pt0km_per_sec", "z1pt0"), ("reference_depth_to_2pt5km_per_sec", "z2pt5")]
    {
        if let Some(setting) = lacking(key, ours) {
            // -999 stands for a depth that is to follow from Vs30.
            job.put(&["site", ours], Some(setting.number()?).filter(|depth| *depth != -999.0), setting);
        }
    }
    let is_given = |depth: &str| job.document.values()["site"][depth].is_number();
    if !is_given("z1pt0") || !is_given("z2pt5") {
        job.put_at(&["site", "basin"], "model", &Place::file(&job.document.path));
    }
    if let Some(kind) = lacking("reference_vs30_type", "vs30measured") {
        let word = kind.text.trim_matches(['"', '\'']).to_lowercase();
        if word != "measured" && word != "inferred" {
            return Err(kind.error(&format!("cannot be {word}")).remedy("it is measured or inferred"));
        }
        job.put(&["site", "measured"], word == "measured", kind);
    }
    if let Some(backarc) = lacking("reference_backarc", "backarc") {
        job.put(&["site", "backarc"], !backarc.is_off(), backarc);
        if !backarc.is_off() {
            job.warnings.warn(text!(
                "`reference_backarc` puts every site behind the arc; OpenQuake 3.26 ignores it, and may give more",
                "`reference_backarc` menempatkan semua titik di belakang busur; OpenQuake 3.26 mengabaikannya, dan dapat memberi nilai lebih besar",
            ));
        }
    }
    Ok(())
}

fn ring(places: &[LonLat]) -> Value {
    places.iter().map(|place| json!([place.lon, place.lat])).collect()
}

/// Unless `--set` says where the map lies. Bounds are in degrees, so another system takes them as a clip.
fn cover(job: &mut Translation, Bounds { west, south, east, north }: Bounds, setting: &Setting) {
    let turn = if west < -180.0 { 360.0 } else { 0.0 };
    let [west, south, east, north] =
        [west + turn, south.max(-90.0), east + turn, north.min(90.0)].map(|degrees| (degrees * 1e9).round() / 1e9);
    if ["/grid/bounds", "/grid/clip", "/grid/like"].iter().any(|key| job.is_asked(key)) {
        return;
    }
    match job.is_asked("/grid/crs") {
        true => {
            job.put(&["grid", "clip"], json!([[west, south], [east, south], [east, north], [west, north]]), setting)
        }
        false => job.put(&["grid", "bounds"], [west, south, east, north], setting),
    }
}

fn outline(job: &mut Translation, region: &Setting, spacing: Option<&Setting>) -> Result<()> {
    let mut corners = inline(job, region)?;
    (1..corners.len()).for_each(|index| corners[index] = corners[index].near(corners[index - 1].lon));
    let span =
        |of: fn(&LonLat) -> f64| corners.iter().map(of).fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(x), b.max(x)));
    let ((west, east), (south, north)) = (span(|corner| corner.lon), span(|corner| corner.lat));
    let polygon = geo::Polygon::new(corners.iter().map(|corner| (corner.lon, corner.lat)).collect(), Vec::new());
    let (area, whole) = (geo::Area::unsigned_area(&polygon), (east - west) * (north - south));
    if area < 1e-12 {
        return Err(region.error("encloses nothing").remedy("give three or more corners, in their order round it"));
    }
    // OpenQuake's sites start from the north-west corner, and so do the centres of these cells.
    let half = match spacing.filter(|_| !job.is_asked("/grid/cell") && !job.is_asked("/grid/crs")) {
        Some(spacing) => spacing.number()?.clamp(0.0, 1000.0) / KM_PER_DEGREE / 2.0,
        None => 0.0,
    };
    cover(job, Bounds { west: west - half, south, east, north: north + half }, region);
    if area < 0.9999 * whole && !job.is_asked("/grid/bounds") && !job.is_asked("/grid/like") {
        job.put(&["grid", "clip"], ring(&corners), region);
    }
    Ok(())
}

/// A list of sites makes maps where it is a grid, or where the cell is given.
fn around(job: &mut Translation, setting: &Setting, places: &[LonLat], is_own_soil: bool, has_spacing: bool) {
    let has_cell = has_spacing || job.is_asked("/grid/cell") || job.is_asked("/grid/like");
    let is_ours = !has_cell && !job.is_asked("/grid/crs");
    let Some(Lattice { bounds, width, height }) = Lattice::under(places) else {
        let Some(Bounds { west, south, east, north }) = Bounds::around(places) else { return };
        let (west, south, east, north) = (west - MARGIN, south - MARGIN, east + MARGIN, north + MARGIN);
        cover(job, Bounds { west, south, east: east.min(west + 360.0), north }, setting);
        return job.put(&["locations", "only"], !has_cell, setting);
    };
    cover(job, bounds, setting);
    if is_ours {
        job.put(&["grid", "cell"], if width == height { json!(width) } else { json!([width, height]) }, setting);
    }
    // Cells in the gaps of a site model, such as the sea, have no Vs30.
    if is_own_soil && !job.is_asked("/site/vs30") {
        let narrowest = width * bounds.south.abs().max(bounds.north.abs()).min(89.0).to_radians().cos();
        let is_aligned = is_ours && !job.is_asked("/grid/bounds") && !job.is_asked("/grid/clip");
        let degrees = if is_aligned { 0.7 * narrowest.min(height) } else { 0.51 * width.hypot(height) };
        job.put(&["interpolation", "radius"], (degrees * KM_PER_DEGREE * 1000.0).ceil() / 1000.0, setting);
    }
}
