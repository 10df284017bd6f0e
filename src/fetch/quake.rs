//! One real earthquake, with its rupture and stations where a ShakeMap has them, as a job that is ready to run.

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::params::TectonicRegion;
use isoseis_core::internal::seismicity::magnitude::{Conversion, Scale};
use isoseis_core::internal::seismicity::model::setting::LOCKED_KM;
use serde_json::Value;

use super::client::{Client, Setback, unexpected};
use super::events::{SERVICE, TERMS};
use crate::input::attribute::number;
use crate::messages::numbers::decimals;
use crate::messages::{Error, Result, Text, Warnings, text};
use crate::output::bundle::Bundle;
use crate::output::new_job::{self, quoted};

pub const JOB: &str = "job.toml";
const BMKG: &str = "https://data.bmkg.go.id/DataMKG/TEWS/autogempa.json";
const MOST_MB: u64 = 100;

#[derive(Default)]
struct Quake {
    title: String,
    magnitude: f64,
    place: LonLat,
    depth_km: f64,
    /// The strike, dip and rake of each nodal plane, the flatter first.
    planes: Vec<[f64; 3]>,
    /// Keys of the job, and the files that they name.
    files: Vec<(&'static str, &'static str)>,
}

/// `id` is ComCat's, or `latest` for BMKG's newest. Gives its title.
pub fn fetch(
    client: &Client,
    id: &str,
    region: Option<TectonicRegion>,
    bundle: &Bundle,
    warnings: &mut Warnings,
) -> Result<String> {
    let quake = if id.eq_ignore_ascii_case("latest") {
        of_bmkg(client, bundle, warnings)?
    } else {
        of_usgs(client, id, bundle, warnings)?
    };
    let Quake { magnitude, place: LonLat { lon, lat }, depth_km, .. } = quake;
    let name = region.unwrap_or_else(|| quake.likely_region()).name();
    if region.is_none() {
        warnings.warn(text!(
            "the earthquake's region is guessed to be `{name}`, and the shaking depends on it; --region sets it",
            "wilayah gempa diperkirakan `{name}`, dan guncangan bergantung padanya; atur dengan --region"
        ));
    }
    let mut scenario = format!("magnitude = {magnitude:?}\nlon = {lon:?}\nlat = {lat:?}\ndepth = {depth_km:?}\n");
    scenario += &format!("region = \"{name}\" # crust, interface or slab\n");
    scenario.extend(quake.planes.first().map(|[.., rake]| format!("rake = {rake:?}\n")));
    if quake.files.iter().all(|own| own.0 != "rupture") {
        let choice = |[strike, dip, rake]: &[f64; 3]| {
            format!("# One of the two planes that may have slipped: strike = {strike}, dip = {dip}, rake = {rake}\n")
        };
        scenario.extend(quake.planes.iter().map(choice));
    }
    scenario.extend(quake.files.iter().map(|(key, file)| format!("{key} = \"{file}\"\n")));
    let (title, soil, models) = (quoted(&quake.title), new_job::NO_SOIL, new_job::models());
    bundle.save(
        JOB,
        format!("title = {title}\nmeasures = [\"PGA\"]\n\n{soil}\n{models}\n[scenario]\n{scenario}\n[intensity]\n"),
    )?;
    Ok(quake.title)
}

impl Quake {
    /// A flat thrust below the upper crust is most often a megathrust's, and little else breaks below the crust but slabs.
    fn likely_region(&self) -> TectonicRegion {
        let is_flat_thrust =
            self.planes.first().is_some_and(|[_, dip, rake]| *dip <= 35.0 && (45.0..=135.0).contains(rake));
        match self.depth_km {
            km if is_flat_thrust && km <= LOCKED_KM + 10.0 && (km >= 20.0 || self.magnitude >= 8.0) => {
                TectonicRegion::Interface
            }
            km if km > LOCKED_KM || (km >= 40.0 && !self.planes.is_empty()) => TectonicRegion::Slab,
            _ => TectonicRegion::Crust,
        }
    }

    fn if_possible(self) -> Option<Self> {
        let is_there = self.place.lon.abs() <= 180.0 && self.place.lat.abs() <= 90.0;
        (is_there && (0.0..=10.0).contains(&self.magnitude) && (-10.0..=800.0).contains(&self.depth_km))
            .then(|| Self { depth_km: self.depth_km.max(0.0), ..self })
    }
}

fn of_bmkg(client: &Client, bundle: &Bundle, warnings: &mut Warnings) -> Result<Quake> {
    let reply = client.json(BMKG, 1)?;
    let event = Some(&reply["Infogempa"]["gempa"]).map(|own| own.get(0).unwrap_or(own)).unwrap_or(&reply);
    let typed = |key: &str| event[key].as_str().unwrap_or_default();
    let read = || {
        // Latitude first.
        let (lat, lon) = event["Coordinates"].as_str().or(event["point"]["coordinates"].as_str())?.split_once(',')?;
        let (magnitude, depth_km) =
            (number(typed("Magnitude"))?, number(typed("Kedalaman").trim_end_matches(char::is_alphabetic))?);
        let title = format!("M {magnitude}, {} {}: {} (BMKG)", typed("Tanggal"), typed("Jam"), typed("Wilayah"));
        Quake { title, magnitude, place: LonLat::new(number(lon)?, number(lat)?), depth_km, ..Quake::default() }
            .if_possible()
    };
    let quake = read().ok_or_else(|| unexpected(&client.address(BMKG), reply.to_string().as_bytes()))?;
    warnings.remark(text!(
        "BMKG gives no type of magnitude, mechanism or stations, so this is a point with its magnitude taken as Mw",
        "BMKG tidak memberikan jenis magnitudo, mekanisme, maupun stasiun, sehingga gempa ini berupa titik dengan magnitudo dianggap Mw"
    ));
    client.credit(&bundle.draft(JOB), ["Earthquake: BMKG", "BMKG must be credited"], BMKG)?;
    Ok(quake)
}

/// The product of a kind that USGS prefers.
fn preferred<'a>(event: &'a Value, kind: &str) -> Option<&'a Value> {
    let all = event["properties"]["products"][kind].as_array()?.iter().filter(|own| own["status"] != "DELETE");
    all.max_by_key(|own| (own["preferredWeight"].as_i64(), own["updateTime"].as_i64()))
}

fn of_usgs(client: &Client, id: &str, bundle: &Bundle, warnings: &mut Warnings) -> Result<Quake> {
    if id.is_empty() || !id.chars().all(|own| own.is_ascii_alphanumeric() || "_-".contains(own)) {
        return Err(Error::input(format!("`{id}` is not the ID of an earthquake"))
            .remedy("give the last part of its page's address at USGS, such as usp000ej1c, or `latest`"));
    }
    let url = format!("{SERVICE}/query?eventid={id}&format=geojson");
    let event = client.json(&url, MOST_MB)?;
    let (facts, at) = (&event["properties"], |axis: usize| event["geometry"]["coordinates"][axis].as_f64());
    let read = || {
        let day = jiff::Timestamp::from_millisecond(facts["time"].as_i64()?).ok()?.strftime("%F");
        let title = format!("{}, {day}", facts["title"].as_str().unwrap_or(id));
        let (magnitude, place) = (facts["mag"].as_f64()?, LonLat::new(at(0)?, at(1)?));
        Quake { title, magnitude, place, depth_km: at(2)?, ..Quake::default() }.if_possible()
    };
    let mut quake = read().ok_or_else(|| unexpected(&client.address(&url), event.to_string().as_bytes()))?;
    let (given, kind) = (quake.magnitude, facts["magType"].as_str().unwrap_or_default());
    if Scale::from_label(kind) != Some(Scale::Moment) {
        let mw = Scale::from_label(kind)
            .and_then(|scale| Conversion::default().to_mw(scale, given))
            .map_or(given, |own| decimals(own.0, 2));
        warnings.warn(text!(
            "the magnitude is {kind} {given}, and is taken as Mw {mw}",
            "magnitudonya {kind} {given}, dan dianggap Mw {mw}"
        ));
        quake.magnitude = mw;
    }
    if let Some(mechanism) = preferred(&event, "moment-tensor").or_else(|| preferred(&event, "focal-mechanism")) {
        let angle = |plane: u8, name: &str| {
            mechanism["properties"][format!("nodal-plane-{plane}-{name}")].as_str().and_then(number)
        };
        let plane =
            |at| Some([angle(at, "strike")?, angle(at, "dip")?, angle(at, "rake").or_else(|| angle(at, "slip"))?]);
        quake.planes = [1, 2].into_iter().filter_map(plane).collect();
        quake.planes.sort_by(|a, b| a[1].total_cmp(&b[1]));
    }
    let contents = preferred(&event, "shakemap").and_then(|own| own["contents"].as_object());
    let wanted = [
        (
            "rupture",
            &[("/rupture.json", "rupture.json"), ("_fault.txt", "rupture_fault.txt")],
            text!("rupture", "bidang patahan"),
        ),
        (
            "observations",
            &[("/stationlist.json", "stationlist.json"), ("/stationlist.xml", "stationlist.xml")],
            text!("stations", "stasiun"),
        ),
    ];
    for (key, names, Text { en, id }) in wanted {
        let find = |(ending, name): &(&str, &'static str)| {
            Some((contents?.iter().find(|own| own.0.ends_with(ending))?.1, *name))
        };
        match names.iter().find_map(find) {
            Some((content, name)) if product(client, content, name, bundle)? => quake.files.push((key, name)),
            _ => warnings
                .remark(text!("USGS has no {en} for this earthquake", "USGS tidak memiliki {id} untuk gempa ini")),
        }
    }
    client.credit(&bundle.draft(JOB), TERMS, &url)?;
    Ok(quake)
}

/// False, with nothing written, for a rupture that is only a point and a list with no station.
fn product(client: &Client, content: &Value, name: &str, bundle: &Bundle) -> Result<bool> {
    let url = content["url"].as_str().unwrap_or_default();
    let whole = |bytes: Vec<u8>| {
        let json = name.ends_with(".json").then(|| client.parsed(url, &bytes)).transpose()?;
        let is_useful = match json {
            Some(json) => {
                let features = json["features"].as_array().ok_or_else(|| unexpected(&client.address(url), &bytes))?;
                features.iter().any(|own| name != "rupture.json" || own["geometry"]["type"] != "Point")
            }
            None if content["length"].as_u64().is_some_and(|length| (bytes.len() as u64) < length) => {
                return Err(Setback::cut_off());
            }
            None if bytes
                .trim_ascii_start()
                .get(..5)
                .is_some_and(|own| [b"<html", b"<!doc"].iter().any(|mark| own.eq_ignore_ascii_case(*mark))) =>
            {
                return Err(unexpected(&client.address(url), &bytes).into());
            }
            None => !name.ends_with(".xml") || bytes.windows(9).any(|own| own == b"<station "),
        };
        Ok(is_useful.then_some(bytes))
    };
    let Some(bytes) = client.get(url, MOST_MB, whole)? else { return Ok(false) };
    bundle.save(name, bytes)?;
    client.credit(&bundle.draft(name), ["Rupture and stations: USGS ShakeMap", "public domain"], url)?;
    Ok(true)
}
