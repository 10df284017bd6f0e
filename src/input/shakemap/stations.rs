//! ShakeMap's station list, as JSON or XML: instruments with their channels, and felt intensities.

use std::collections::BTreeSet;
use std::path::Path;

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::plausible::{Quantity, VS30};
use serde_json::Value;

use super::{imt_named, station_xml};
use crate::input::fields::Filter;
use crate::input::table::Records;
use crate::messages::{Account, Error, Place, Result, Text, Values, Warnings, rows_used, text};

/// Some 30,000 stations.
const MOST_BYTES: usize = 200_000_000;
/// Version 3.5 tells felt reports only by their network.
const FELT_NETWORKS: [&str; 4] = ["dyfi", "ciim", "intensity", "mmi"];

#[derive(Clone, Debug, PartialEq)]
pub struct Station {
    pub name: String,
    pub place: LonLat,
    pub vs30: Option<f64>,
    /// One at least, and one at most for each measure.
    pub readings: Vec<Reading>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    pub imt: Imt,
    /// Positive, in the measure's own unit.
    pub value: f64,
    /// Of its logarithm, or of an intensity itself.
    pub sigma: Option<f64>,
}

pub fn parse(text: &str, path: &Path, filter: &Filter, warnings: &mut Warnings) -> Result<Vec<Station>> {
    let bad = |cause: String| Error::input(cause).at(Place::file(path)).remedy("fetch the station list again");
    if text.len() > MOST_BYTES {
        return Err(bad("a station list may be at most 200 MB".into()).remedy("keep the stations that the map needs"));
    }
    let is_xml = text.trim_start().starts_with('<');
    let mut features = if is_xml { station_xml::features(text, path)? } else { of_json(text).map_err(bad)? };
    let all = features.len();
    if !filter.is_empty() {
        features = chosen(features, filter, path)?;
    }
    let (mut stations, mut counts) = (Vec::<Station>::new(), Counts::default());
    for (feature, number) in &features {
        let place = match is_xml {
            true => Place::line(path, *number),
            false => Place::feature(path, *number),
        };
        stations.extend(station(feature, *number, &mut counts).map_err(|error| error.at(place))?);
    }
    let readings = || stations.iter().flat_map(|station| &station.readings);
    // A few are glitches. More are a wrong unit, which the rest share.
    if counts.impossible.len() * 4 > readings().count() {
        return Err(counts.impossible.swap_remove(0).at(Place::file(path)));
    }
    let file = crate::input::file_name(path);
    let mut account = Account::new(file.clone(), [rows_used(stations.len(), all, &text!("station", "stasiun"))]);
    account.place_by(stations.iter().map(|station| station.place));
    for imt in readings().map(|reading| reading.imt) {
        if account.uses.iter().all(|own| own.role != imt.layer_name()) {
            let source = if imt == Imt::Mmi {
                text!("felt reports", "laporan warga")
            } else {
                text!("horizontal channels", "kanal horizontal")
            };
            account.add(
                &imt.layer_name(),
                source,
                imt.unit(),
                Values::range(readings().filter(|own| own.imt == imt).map(|own| own.value)),
            );
        }
    }
    let odd_vs30s =
        stations.iter_mut().filter_map(|own| own.vs30.take_if(|vs30| !VS30.possible.contains(vs30))).count();
    account.add("vs30", Text::same("vs30"), "m/s", Values::range(stations.iter().filter_map(|station| station.vs30)));
    account.uses.retain(|own| own.values != Values::None);
    warnings.account(account);
    let (low, high) = (VS30.least(), VS30.most());
    for (count, Text { en, id }) in [
        (
            counts.flagged,
            text!(
                "values that ShakeMap has flagged as bad are left out",
                "nilai yang ditandai buruk oleh ShakeMap tidak dipakai"
            ),
        ),
        (
            counts.impossible.len(),
            text!(
                "values that no earthquake gives are left out",
                "nilai yang mustahil bagi gempa mana pun tidak dipakai"
            ),
        ),
        (
            odd_vs30s,
            text!(
                "values of Vs30 outside {low} to {high} m/s give way to the job's",
                "nilai Vs30 di luar {low} sampai {high} m/s diganti dengan Vs30 pekerjaan"
            ),
        ),
        (
            features.len() - stations.len(),
            text!(
                "stations without a place or a usable value are skipped",
                "stasiun tanpa koordinat atau nilai yang dapat dipakai dilewati"
            ),
        ),
    ] {
        if count > 0 {
            warnings.warn(text!("{file}: {en}: {count}", "{file}: {id}: {count}"));
        }
    }
    if let count @ 1.. = counts.odd_channels {
        warnings.remark(text!(
            "{file}: channels of unknown direction are left out: {count}",
            "{file}: kanal yang arahnya tidak diketahui tidak dipakai: {count}"
        ));
    }
    Ok(stations)
}

/// Each with its number. The error is its cause.
fn of_json(text: &str) -> Result<Vec<(Value, usize)>, String> {
    // Python writes these, though JSON has no such word.
    let text = text.replace(": NaN", ": null").replace(":NaN", ":null");
    let mut list: Value =
        serde_json::from_str(&text).map_err(|cause| format!("the station list is cut off or is not JSON: {cause}"))?;
    match list.get_mut("features").map(Value::take) {
        Some(Value::Array(features)) => Ok(features.into_iter().zip(1..).collect()),
        _ => Err("the station list has no `features`".into()),
    }
}

fn chosen(features: Vec<(Value, usize)>, filter: &Filter, path: &Path) -> Result<Vec<(Value, usize)>> {
    let properties = features.iter().filter_map(|(feature, _)| feature["properties"].as_object()).flatten();
    let names: BTreeSet<&String> =
        properties.filter(|(_, value)| !value.is_array()).map(|(name, _)| name).take(2000).collect();
    let cell = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    let rows =
        features.iter().map(|(own, _)| names.iter().map(|name| cell(&own["properties"][name.as_str()])).collect());
    let kept = Records::choose(path, &names.iter().collect::<Vec<_>>(), rows, filter)?;
    Ok(features.into_iter().zip(kept).filter_map(|(feature, is_kept)| is_kept.then_some(feature)).collect())
}

/// What was left out.
#[derive(Default)]
struct Counts {
    flagged: usize,
    odd_channels: usize,
    impossible: Vec<Error>,
}

/// Numbers may be in quotes, and a missing one may be the word "null".
fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.trim().parse().ok()).filter(|number| number.is_finite())
}

fn word(value: &Value) -> String {
    value.as_str().unwrap_or_default().trim().to_lowercase()
}

/// Anything but zero or nothing rejects a value, unless it plainly says that all is well.
pub(super) fn is_flag(typed: &str) -> bool {
    let is_clear = ["", "null", "ok", "good", "false"].contains(&typed.to_lowercase().as_str());
    !is_clear && typed.parse() != Ok(0.0)
}

fn is_flagged(flag: &Value) -> bool {
    number(flag).map_or_else(|| is_flag(&word(flag)), |number| number != 0.0)
}

/// Both horizontals in one. It is no third horizontal beside them.
const COMBINED: [&str; 3] = ["rotd50", "geom", "geometric_mean"];

/// None where neither its name nor ShakeMap tells its direction, as for `HN3`.
fn is_horizontal(channel: &Value) -> Option<bool> {
    const VERTICAL: [&str; 5] = ["z", "ud", "u-d", "up", "down"];
    const HORIZONTAL: [&str; 7] = ["n", "e", "1", "2", "ns", "ew", "n-s"];
    const UNORIENTED: [&str; 5] = ["", "unk", "derived", "h", "e-w"];
    let name = word(&channel["name"]);
    let code = name.rsplit('.').next().unwrap_or_default();
    let is_unoriented = |amplitude: &Value| word(&amplitude["flag"]).contains("orientation");
    let is_azimuth = code.len() > 1 && code.parse::<u16>().is_ok_and(|degrees| degrees <= 360);
    match code {
        _ if VERTICAL.iter().any(|end| code.ends_with(end)) || word(&channel["orientation"]) == "v" => Some(false),
        _ if items(&channel["amplitudes"]).iter().any(is_unoriented) => None,
        _ if UNORIENTED.contains(&code) || COMBINED.contains(&code) => Some(true),
        _ if is_azimuth || word(&channel["orientation"]) == "h" => Some(true),
        _ => (code.len() <= 5 && HORIZONTAL.iter().any(|end| code.ends_with(end))).then_some(true),
    }
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn station(feature: &Value, position: usize, counts: &mut Counts) -> Result<Option<Station>> {
    let (about, point) = (&feature["properties"], &feature["geometry"]["coordinates"]);
    let (Some(lon), Some(lat)) = (number(&point[0]), number(&point[1])) else { return Ok(None) };
    if lon.abs() > 360.0 || lat.abs() > 90.0 {
        return Err(Error::input(format!("{lon}, {lat} is not on the Earth")).remedy("longitude comes first"));
    }
    let is_felt = match word(&about["station_type"]).as_str() {
        "" => FELT_NETWORKS.contains(&word(&about["network"]).as_str()) || word(&about["instrumentType"]) == "observed",
        kind => kind == "macroseismic",
    };
    // ShakeMap fills in an instrument's intensity and a report's motions by conversion. Those are no observations.
    let readings = match (is_felt, number(&about["intensity"]).filter(|mmi| (1.0..=12.0).contains(mmi))) {
        (false, _) => recordings(about, counts)?,
        (true, Some(value)) if !is_flagged(&about["intensity_flag"]) => {
            let sigma = number(&about["intensity_stddev"]).filter(|sigma| *sigma > 0.0);
            vec![Reading { imt: Imt::Mmi, value, sigma }]
        }
        (true, value) => {
            counts.flagged += usize::from(value.is_some());
            Vec::new()
        }
    };
    let name = [&feature["id"], &about["code"], &about["name"]].into_iter().find_map(Value::as_str);
    let name = name.map_or_else(|| position.to_string(), String::from);
    let station = Station { name, place: LonLat::new(lon, lat), vs30: number(&about["vs30"]), readings };
    Ok(Some(station).filter(|station| !station.readings.is_empty()))
}

/// For each measure, the geometric mean of the horizontal channels, which is what the models predict.
fn recordings(about: &Value, counts: &mut Counts) -> Result<Vec<Reading>> {
    let channels = items(&about["channels"]);
    counts.odd_channels += channels.iter().filter(|channel| is_horizontal(channel).is_none()).count();
    let horizontals = channels.iter().filter(|channel| is_horizontal(channel) == Some(true));
    let (combined, single): (Vec<_>, Vec<_>) =
        horizontals.partition(|channel| COMBINED.iter().any(|name| word(&channel["name"]).ends_with(name)));
    let [combined, single] = [combined, single]
        .map(|channels| channels.into_iter().flat_map(|channel| items(&channel["amplitudes"])).collect::<Vec<_>>());
    let is_needed = |amplitude: &&Value| single.iter().all(|own| own["name"] != amplitude["name"]);
    let mut groups: Vec<(Imt, Vec<&Value>)> = Vec::new();
    for amplitude in single.iter().copied().chain(combined.into_iter().filter(is_needed)) {
        let Some(imt) = imt_named(&word(&amplitude["name"])).filter(|m| m.is_logarithmic()) else { continue };
        match groups.iter_mut().find(|(other, _)| *other == imt) {
            Some((_, group)) => group.push(amplitude),
            None => groups.push((imt, vec![amplitude])),
        }
    }
    let mut readings = Vec::new();
    for (imt, group) in groups {
        if group.iter().any(|amplitude| is_flagged(&amplitude["flag"])) {
            counts.flagged += 1;
            continue;
        }
        let logs: Vec<f64> = group.iter().filter_map(|one| ln_level(one, imt).transpose()).collect::<Result<_>>()?;
        let sigma = group.iter().filter_map(|amplitude| number(&amplitude["ln_sigma"])).fold(0.0, f64::max);
        let most = Quantity::of(imt).most();
        if logs.iter().any(|ln| *ln > most.ln()) {
            let (code, unit) = (word(&about["code"]).to_uppercase(), imt.unit());
            counts.impossible.push(
                Error::input(format!("{imt} at the station `{code}` cannot be above {most} {unit}"))
                    .remedy("correct it or its `units`, or set its `flag`"),
            );
        } else if !logs.is_empty() {
            let value = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
            readings.push(Reading { imt, value, sigma: Some(sigma) });
        }
    }
    Ok(readings)
}

fn ln_level(amplitude: &Value, imt: Imt) -> Result<Option<f64>> {
    let Some(value) = number(&amplitude["value"]) else { return Ok(None) };
    let given = word(&amplitude["units"]);
    let (unit, ln) = match given.strip_prefix("ln(").and_then(|rest| rest.strip_suffix(')')) {
        Some(unit) => (unit, value),
        None if given.is_empty() => (if imt == Imt::Pgv { "cm/s" } else { "%g" }, value.ln()),
        None => (given.as_str(), value.ln()),
    };
    match imt.unit_factor(unit).map(|factor| ln + factor.ln()) {
        Some(ln) => Ok(Some(ln).filter(|ln| ln.is_finite())),
        None => Err(Error::input(format!("`{given}` is not a known unit of {imt}")).remedy("use %g or cm/s")),
    }
}
