//! The Global CMT catalogue: five lines for each event.

use std::path::Path;

use super::{HEADERS, Row, bad_line, is_date};
use crate::input::table::Records;
use crate::messages::Result;

/// The hypocentre gives the place and the time. `columns` can choose these instead.
const CENTROID: [&str; 3] = ["centroid_lon", "centroid_lat", "centroid_depth"];

pub fn read<'a>(text: &str, path: &'a Path) -> Result<Records<'a>> {
    let mut records = Records::new(path, &[&HEADERS[..], &CENTROID].concat());
    let lines: Vec<(&str, usize)> = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()).collect();
    for event in lines.chunks(5) {
        let bad = |at: usize, what: &str| bad_line(&format!("this line is not {what}"), path, event[at]);
        let &[(first, number), (second, _), (third, _), (fourth, _), (fifth, _)] = event else {
            return Err(bad(0, "followed by the four more of its event"));
        };
        // The name of the catalogue before the date may be blank.
        let words: Vec<&str> = first.split_whitespace().collect();
        let (agency, rest) = words.split_at(usize::from(!is_date(words[0])));
        let &[date, clock, lat, lon, depth_km, _, _, ref region @ ..] = rest else {
            return Err(bad(0, "a hypocentre"));
        };
        if !is_date(date) {
            return Err(bad(0, "a hypocentre"));
        }
        let third = third.trim_start().strip_prefix("CENTROID:").ok_or_else(|| bad(2, "a centroid"))?;
        let centroid = match third.split_whitespace().collect::<Vec<_>>()[..] {
            [_, _, lat, _, lon, _, depth, _, _, _] => [lon, lat, depth],
            // Wide numbers run into each other.
            _ => [25..33, 13..20, 38..44].map(|span| third.get(span).unwrap_or_default()),
        };
        let exponent: u8 =
            fourth.get(..2).and_then(|own| own.trim().parse().ok()).ok_or_else(|| bad(3, "a moment tensor"))?;
        // Six numbers for the two nodal planes follow the scalar moment.
        let axes: Vec<&str> = fifth.split_whitespace().collect();
        let moment = axes.get(10).filter(|_| axes.len() == 17).and_then(|own| own.parse::<f64>().ok());
        let moment = moment.filter(|own| *own > 0.0).ok_or_else(|| bad(4, "the axes and the moment"))?;
        // From dyne-cm, with the constant that GCMT itself uses.
        let magnitude = format!("{:.2}", (moment.log10() + f64::from(exponent) - 16.1) / 1.5);
        let row = Row {
            id: second.split_whitespace().next().unwrap_or_default(),
            time: &format!("{date} {clock}"),
            magnitude: &magnitude,
            scale: "Mw",
            agency: agency.first().unwrap_or(&""),
            location: &region.join(" "),
            ..Row { lon, lat, depth_km, ..Row::default() }
        };
        records.add(number, &[&row.cells()[..], &centroid].concat())?;
    }
    Ok(records)
}
