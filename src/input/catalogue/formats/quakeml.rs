//! QuakeML 1.2 and SeisComP's XML: each event's preferred origin and magnitude.
//!
//! QuakeML keeps both within their event, with depths in metres. SeisComP keeps origins beside the events, and
//! magnitudes within the origins, with depths in km.

use std::collections::HashMap;
use std::path::Path;

use super::{HEADERS, Row, rank};
use crate::input::table::Records;
use crate::input::xml::{self, Element, MOST_ELEMENTS};
use crate::messages::{Result, Warnings, counted, text};

/// With the identifier of its origin.
type Magnitude<'a> = (Element<'a>, String);

pub fn read<'a>(text: &str, path: &'a Path, warnings: &mut Warnings) -> Result<Records<'a>> {
    let (mut records, mut undecided) = (Records::new(path, &HEADERS), 0);
    xml::parse(path, text, MOST_ELEMENTS, |root| {
        let (is_seiscomp, all) = (root.name() == "seiscomp", |name| root.children().flat_map(move |own| own.all(name)));
        let origins: HashMap<&str, Element> = all("origin").map(|origin| (id(origin), origin)).collect();
        let within = |origin| Element::all(origin, "magnitude").map(move |own| (own, id(origin).to_owned()));
        let magnitudes: HashMap<&str, Magnitude> = all("origin").flat_map(within).map(|own| (id(own.0), own)).collect();
        let (mut line, mut offset) = (1, 0);
        for event in all("event") {
            let mut named: Vec<String> =
                event.all("originReference").chain(event.all("preferredOriginID")).map(Element::text).collect();
            let mut seen = std::collections::HashSet::new();
            named.retain(|own| seen.insert(own.clone()));
            let own: Vec<Element> = event
                .all("origin")
                .chain(named.iter().filter_map(|name| origins.get(name.as_str()).copied()))
                .collect();
            let preferred = magnitudes.get(event.words("preferredMagnitudeID").as_str()).cloned();
            let listed = event.all("magnitude").map(|own| (own, own.words("originID")));
            let sizes = preferred.into_iter().chain(listed).chain(own.iter().copied().flat_map(within)).collect();
            let (origin, magnitude) = chosen(event, own, sizes, &mut undecided);
            let of = |parent: Option<Element>, route: &str| parent.map(|own| own.words(route)).unwrap_or_default();
            let depth = of(origin, "depth/value");
            let in_km = depth.parse::<f64>().ok().filter(|_| !is_seiscomp).map(|metres| (metres / 1000.0).to_string());
            line += event.lines_after(&mut offset);
            Row {
                id: id(event),
                time: &of(origin, "time/value"),
                lon: &of(origin, "longitude/value"),
                lat: &of(origin, "latitude/value"),
                depth_km: &in_km.unwrap_or(depth),
                magnitude: &of(magnitude, if is_seiscomp { "magnitude/value" } else { "mag/value" }),
                scale: &of(magnitude, "type"),
                kind: &event.words("type"),
                agency: &of(origin, "creationInfo/agencyID"),
                location: &event.words("description/text"),
            }
            .add_to(&mut records, line)?;
        }
        Ok(())
    })?;
    if undecided > 0 {
        let (file, events) = (crate::input::file_name(path), counted(undecided, "event"));
        warnings.warn(text!(
            "{file}: of several origins or magnitudes none is preferred, so the first origin and its magnitude on the best scale are taken: {events}",
            "{file}: dari beberapa lokasi atau magnitudo tidak ada yang diutamakan, sehingga dipakai lokasi pertama dan magnitudonya pada skala terbaik: {undecided} gempa",
        ));
    }
    Ok(records)
}

fn id(element: Element<'_>) -> &str {
    element.attribute("publicID").unwrap_or_default()
}

/// The origin and the magnitude that the event prefers. Where it prefers only one, the other is the one that goes with it.
fn chosen<'a>(
    event: Element,
    mut origins: Vec<Element<'a>>,
    mut magnitudes: Vec<Magnitude<'a>>,
    undecided: &mut u64,
) -> (Option<Element<'a>>, Option<Element<'a>>) {
    let is = |element: Element, name: &str| !name.is_empty() && id(element) == name;
    let stands = |element: Element| element.words("evaluationStatus") != "rejected";
    let [origin, magnitude] = ["preferredOriginID", "preferredMagnitudeID"].map(|name| event.words(name));
    let its_origin = magnitudes.iter().find(|own| is(own.0, &magnitude)).map(|own| own.1.clone());
    if its_origin.is_some() {
        magnitudes.retain(|own| is(own.0, &magnitude));
        magnitudes.truncate(1);
    }
    narrow(&mut origins, |own| is(*own, &origin));
    narrow(&mut origins, |own| is(*own, its_origin.as_deref().unwrap_or_default()));
    narrow(&mut origins, |own| stands(*own));
    narrow(&mut magnitudes, |own| stands(own.0));
    narrow(&mut magnitudes, |own| origins.first().is_some_and(|origin| is(*origin, &own.1)));
    *undecided += u64::from(origins.len() > 1 || magnitudes.len() > 1);
    (origins.first().copied(), magnitudes.into_iter().map(|own| own.0).min_by_key(|own| rank(&own.words("type"))))
}

/// Keeps those that pass, if any does.
fn narrow<T>(all: &mut Vec<T>, passes: impl Fn(&T) -> bool) {
    if all.iter().any(&passes) {
        all.retain(passes);
    }
}
