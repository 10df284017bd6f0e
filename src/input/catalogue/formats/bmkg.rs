//! BMKG's open feeds, as JSON or XML, and the result page of its archive.

use std::path::Path;

use serde_json::Value;

use super::{HEADERS, Row, bad_line, is_date};
use crate::input::table::Records;
use crate::input::xml::{self, Element, MOST_ELEMENTS};
use crate::messages::{Error, Place, Result};

/// The feeds have a dozen.
const MOST_FIELDS: usize = 100;

/// Its line, and its fields with their values.
type Event = (usize, Vec<(String, String)>);

/// The columns keep the feed's own names.
pub fn feed<'a>(text: &str, path: &'a Path) -> Result<Records<'a>> {
    let mut events = if text.trim_start().starts_with('<') { of_xml(text, path)? } else { of_json(text, path)? };
    let all_have =
        |name: &str| events.iter().all(|(_, own)| own.iter().any(|(key, value)| key == name && !value.is_empty()));
    // These say again what others say better: local time, and a pair whose order has changed over the years.
    let repeats = [("DateTime", "Tanggal"), ("DateTime", "Jam"), ("Lintang", "Coordinates")];
    let needless: Vec<&str> = repeats.into_iter().filter(|(better, _)| all_have(better)).map(|(_, own)| own).collect();
    let mut headers: Vec<String> = Vec::new();
    for (line, fields) in &mut events {
        fields.retain(|(name, _)| !needless.iter().any(|own| own.eq_ignore_ascii_case(name)));
        for (name, _) in fields.iter() {
            headers.extend((!headers.contains(name)).then(|| name.clone()));
            if headers.len() > MOST_FIELDS {
                let error = Error::input(format!("the feed has more than {MOST_FIELDS} fields"));
                return Err(error.at(Place::line(path, *line)).remedy("fetch it again"));
            }
        }
    }
    let mut records = Records::new(path, &headers);
    for (line, fields) in &events {
        let cell = |header: &String| fields.iter().find(|(name, _)| name == header).map_or("", |(_, value)| value);
        records.add(*line, &headers.iter().map(cell).collect::<Vec<_>>())?;
    }
    Ok(records)
}

fn of_xml(text: &str, path: &Path) -> Result<Vec<Event>> {
    xml::parse(path, text, MOST_ELEMENTS, |root| {
        let (mut line, mut offset) = (1, 0);
        let field = |own: Element| match own.name() {
            "point" => ("Coordinates".into(), own.words("coordinates")),
            name => (name.into(), own.text()),
        };
        let event = |event: Element| {
            line += event.lines_after(&mut offset);
            (line, event.children().map(field).collect())
        };
        Ok(root.children().filter(|own| own.name().eq_ignore_ascii_case("gempa")).map(event).collect())
    })
}

fn of_json(text: &str, path: &Path) -> Result<Vec<Event>> {
    let feed: Value = serde_json::from_str(text).map_err(|cause| {
        Error::input(format!("the feed is cut off, or is not JSON: {cause}"))
            .at(Place::line(path, cause.line()))
            .remedy("fetch it again")
    })?;
    let events = match &feed["Infogempa"]["gempa"] {
        Value::Array(events) => events.as_slice(),
        one => std::slice::from_ref(one),
    };
    // JSON's values have lost their lines, but each event has one magnitude.
    let mut lines = text.lines().zip(1..).flat_map(|(line, number)| line.matches("\"Magnitude\"").map(move |_| number));
    let field = |(name, value): (&String, &Value)| {
        (name.clone(), value.as_str().map_or_else(|| value.to_string(), String::from))
    };
    let event = |event: &serde_json::Map<_, _>| (lines.next().unwrap_or(1), event.iter().map(field).collect());
    Ok(events.iter().filter_map(Value::as_object).map(event).collect())
}

/// `2021/03/04  05:06:07.000   7.90 S  110.40 E 120 6.0   -   Java, Indonesia`. Times are UTC.
pub fn page<'a>(text: &str, path: &'a Path) -> Result<Records<'a>> {
    let mut records = Records::new(path, &HEADERS);
    for (line, number) in text.lines().zip(1..) {
        let words: Vec<&str> = line.split_whitespace().collect();
        match words[..] {
            [
                date,
                clock,
                lat,
                south @ ("N" | "S"),
                lon,
                east @ ("E" | "W"),
                depth_km,
                magnitude,
                _,
                ref region @ ..,
            ] if is_date(date) => {
                let [time, lat, lon] = [[date, clock], [lat, south], [lon, east]].map(|pair| pair.join(" "));
                Row {
                    time: &time,
                    lon: &lon,
                    lat: &lat,
                    depth_km,
                    magnitude,
                    location: &region.join(" "),
                    ..Row::default()
                }
                .add_to(&mut records, number)?;
            }
            [date, ..] if is_date(date) => {
                return Err(bad_line("this line is not a whole event", path, (line, number)));
            }
            _ => {}
        }
    }
    Ok(records)
}
