//! ComCat's earthquakes, from USGS's event service. It refuses a long list, so the time is halved until each part is short.

use std::collections::HashSet;
use std::path::Path;

use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::cache::DAY;
use super::client::{Client, Setback, unexpected};
use crate::grid::Bounds;
use crate::messages::numbers::decimals;
use crate::messages::{Error, Result, Warnings, text};
use crate::pipeline::Stage;

pub const SERVICE: &str = "https://earthquake.usgs.gov/fdsnws/event/1";
pub const TERMS: super::Terms = ["Earthquakes: USGS ComCat", "public domain"];
/// Smaller earthquakes are seldom all listed, outside the United States.
pub const USUAL_LEAST: f64 = 4.5;
/// Half of what the service allows. A shorter reply is less often cut off.
const PAGE: u64 = 10_000;
const MOST_EVENTS: u64 = 2_000_000;
const MOST_MB: u64 = 50;
const COLUMNS: [&str; 5] = ["id", "time", "latitude", "longitude", "mag"];

pub struct Search {
    pub bounds: Bounds,
    /// Both inclusive, in UTC.
    pub times: [DateTime; 2],
    pub min_magnitude: f64,
}

struct Page {
    header: csv::StringRecord,
    rows: Vec<csv::StringRecord>,
}

impl Search {
    fn query(&self, times: [DateTime; 2]) -> String {
        let Bounds { west, south, east, north } = self.bounds;
        let turn = if east > 360.0 { 360.0 } else { 0.0 };
        let [west, south, east, north] = [west - turn, south, east - turn, north].map(|own| decimals(own, 6));
        let [from, to] = times.map(|time| time.strftime("%FT%T%.3f").to_string());
        format!(
            "starttime={from}&endtime={to}&minlatitude={south}&maxlatitude={north}&minlongitude={west}&maxlongitude={east}&minmagnitude={}&eventtype=earthquake",
            self.min_magnitude
        )
    }

    fn url(&self, times: [DateTime; 2]) -> String {
        format!("{SERVICE}/query?format=csv&orderby=time-asc&{}", self.query(times))
    }
}

/// Gives their number.
pub fn fetch(client: &Client, search: &Search, path: &Path, warnings: &mut Warnings) -> Result<usize> {
    let total = count(client, search, search.times)?;
    if total == 0 || total > MOST_EVENTS {
        return Err(Error::input(format!(
            "ComCat has {total} such earthquakes, and 1 to {MOST_EVENTS} can be fetched"
        ))
        .remedy("check the dates, the least magnitude, and that the bounds are west, south, east, north"));
    }
    client.progress.begin(Stage::Downloading, total as usize);
    let (mut open, mut seen, mut first) = (vec![(search.times, total)], HashSet::new(), None);
    let failed = |cause: csv::Error| Error::writing(path, cause);
    let mut writer = csv::Writer::from_path(path).map_err(failed)?;
    while let Some(([from, to], expected)) = open.pop() {
        let half = SignedDuration::from_secs(to.duration_since(from).as_secs() / 2);
        if expected > PAGE && !half.is_zero() {
            // Both halves have the moment between them, so that no event can fall through.
            for times in [[from + half, to], [from, from + half]] {
                open.push((times, count(client, search, times)?));
            }
        } else if expected > 0 {
            let Page { header, rows } = page(client, search, [from, to], expected)?;
            if first.is_none() {
                writer.write_record(&header).map_err(failed)?;
            }
            if *first.get_or_insert_with(|| header.clone()) != header {
                return Err(unexpected(&client.address(&search.url([from, to])), header.as_slice().as_bytes()));
            }
            let id = header.iter().position(|own| own == COLUMNS[0]).unwrap_or_default();
            for row in rows.iter().filter(|row| seen.insert(row[id].to_owned())) {
                let cell = |own: &str| {
                    if own.parse::<f64>().is_ok() {
                        own.to_owned()
                    } else {
                        crate::output::csv::inert(own).into_owned()
                    }
                };
                writer.write_record(row.iter().map(cell)).map_err(failed)?;
                client.progress.step();
            }
        }
    }
    writer.flush().map_err(|cause| Error::writing(path, cause))?;
    let got = seen.len();
    if got as u64 != total {
        warnings.warn(text!(
            "ComCat counted {total} earthquakes and sent {got}; it may have changed meanwhile",
            "ComCat menghitung {total} gempa dan mengirim {got}; isinya mungkin berubah selama pengunduhan"
        ));
    }
    client.credit(path, TERMS, &search.url(search.times))?;
    Ok(got)
}

fn count(client: &Client, search: &Search, times: [DateTime; 2]) -> Result<u64> {
    let url = format!("{SERVICE}/count?format=geojson&{}", search.query(times));
    let reply = client.json(&url, 1)?;
    reply["count"]
        .as_u64()
        .or(reply.as_u64())
        .ok_or_else(|| unexpected(&client.address(&url), reply.to_string().as_bytes()))
}

/// A reply can be cut between two rows with no sign of it, so they are held against the count.
fn page(client: &Client, search: &Search, times: [DateTime; 2], mut expected: u64) -> Result<Page> {
    let url = search.url(times);
    let kept = client.kept_path(&url)?;
    let earlier = client.is_fresh(&kept, DAY).then(|| parse(&url, &std::fs::read(&kept).ok()?).ok()).flatten();
    if let Some(page) = earlier.filter(|page| page.rows.len() as u64 == expected) {
        return Ok(page);
    }
    client.patiently(&url, || {
        let bytes = client.once(&url, MOST_MB)?;
        let page = parse(&client.address(&url), &bytes)?;
        if (page.rows.len() as u64) < expected {
            // Or an event has just been withdrawn.
            expected = count(client, search, times)?;
        }
        if (page.rows.len() as u64) < expected {
            return Err(Setback::cut_off());
        }
        crate::output::save(&kept, bytes)?;
        Ok(page)
    })
}

fn parse(address: &str, bytes: &[u8]) -> Result<Page, Setback> {
    let mut reader = csv::Reader::from_reader(bytes);
    let header = reader.headers().cloned().unwrap_or_default();
    let is_whole = bytes.ends_with(b"\n");
    if !COLUMNS.iter().all(|wanted| header.iter().any(|own| own == *wanted)) {
        let is_cut = !is_whole && bytes.starts_with(b"time,") && !bytes.contains(&b'\n');
        return Err(if is_cut { Setback::cut_off() } else { unexpected(address, bytes).into() });
    }
    let rows = reader.records().collect::<Result<_, _>>().ok().filter(|_| is_whole);
    Ok(Page { header, rows: rows.ok_or_else(Setback::cut_off)? })
}

/// The end of today, in UTC. A search that ends there is the same all day, and so can be kept.
pub fn tonight() -> DateTime {
    jiff::tz::TimeZone::UTC.to_datetime(jiff::Timestamp::now()).date().to_datetime(jiff::civil::Time::MAX)
}
