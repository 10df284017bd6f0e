//! QuakeML 1.2: each event's preferred origin and magnitude.

use std::path::Path;

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::plausible::{FOCAL_DEPTH, LISTED_MAGNITUDE};
use isoseis_core::internal::seismicity::magnitude::Scale;
use roxmltree::{Document, Node};

use super::{Entry, is_not_earthquake};
use crate::input::decode::{peek, read_text};
use crate::input::table::parse_moment;
use crate::messages::{Account, Error, Place, Result, Text, Values, Warnings, counted, text};

pub fn is_one(path: &Path) -> bool {
    let start = peek(path).to_lowercase();
    start.trim_start().starts_with('<') && start.contains("quakeml")
}

pub fn read(path: &Path, warnings: &mut Warnings) -> Result<(Vec<Entry>, Account)> {
    let text = read_text(path, warnings)?;
    let document = Document::parse(text.trim_start()).map_err(|cause| {
        Error::input(format!("the QuakeML cannot be read: {cause}"))
            .at(Place::file(path))
            .remedy("the file may be cut off; fetch it again")
    })?;
    let blame = |node: Node| {
        let place = Place::line(path, document.text_pos_at(node.range().start).row as usize);
        let what = node.parent_element().map_or("value", |parent| parent.tag_name().name());
        Error::input(format!("`{}` cannot be an event's {what}", words(Some(node)))).at(place).remedy("correct it")
    };
    let events = document.root_element().children().flat_map(|parameters| children(parameters, "event"));
    let mut undecided = 0;
    let entries = events.map(|event| entry(event, &mut undecided).map_err(blame)).collect::<Result<Vec<_>>>()?;
    let lacking = entries.iter().filter(|entry| entry.place.is_none() || entry.magnitude.is_none()).count();
    if lacking > 0 {
        let (file, events) = (crate::input::file_name(path), counted(lacking as u64, "event"));
        warnings.warn(text!(
            "{file}: {events} skipped for lack of an origin or a magnitude",
            "{file}: {lacking} gempa dilewati karena tidak memiliki lokasi atau magnitudo",
        ));
    }
    let file = crate::input::file_name(path);
    if undecided > 0 {
        let events = counted(undecided, "event");
        warnings.warn(text!(
            "{file}: of several origins or magnitudes none is preferred, so the first origin and its magnitude on the best scale are taken: {events}",
            "{file}: dari beberapa lokasi atau magnitudo tidak ada yang diutamakan, sehingga dipakai lokasi pertama dan magnitudonya pada skala terbaik: {undecided} gempa",
        ));
    }
    let mut account = Account::new(file, [Text::default(), Text::same("QuakeML")]);
    account.place_by(entries.iter().filter_map(|entry| entry.place));
    account.add("depth", Text::same("origin"), "km", Values::range(entries.iter().filter_map(|entry| entry.depth_km)));
    account.add(
        "magnitude",
        Text::same("magnitude"),
        "",
        Values::range(entries.iter().filter_map(|entry| entry.magnitude)),
    );
    account.add(
        "magnitude_type",
        Text::same("magnitude"),
        "",
        Values::examples(entries.iter().filter_map(|entry| Some(entry.scale?.name()))),
    );
    Ok((entries, account))
}

/// The error is the node that cannot be read.
fn entry<'a>(event: Node<'a, 'a>, undecided: &mut u64) -> Result<Entry, Node<'a, 'a>> {
    let (origin, magnitude) = chosen(event, undecided);
    let value = |parent, name| child(child(parent, name), "value").filter(|node| !words(Some(*node)).is_empty());
    let number = |parent, name, range: std::ops::RangeInclusive<f64>| {
        let read = |node| words(Some(node)).parse().ok().filter(|number| range.contains(number)).ok_or(node);
        value(parent, name).map(read).transpose()
    };
    let (lon, lat) = (number(origin, "longitude", -360.0..=360.0)?, number(origin, "latitude", -90.0..=90.0)?);
    Ok(Entry {
        time: value(origin, "time").map(|node| parse_moment(words(Some(node))).ok_or(node)).transpose()?,
        place: lon.zip(lat).map(|(lon, lat)| LonLat::new(lon, lat)),
        depth_km: number(origin, "depth", -1e4..=FOCAL_DEPTH.most() * 1000.0)?.map(|metres| metres / 1000.0),
        magnitude: number(magnitude, "mag", LISTED_MAGNITUDE.possible)?,
        scale: Scale::from_label(words(child(magnitude, "type"))),
        not_earthquake: is_not_earthquake(words(child(Some(event), "type"))),
        id: event.attribute("publicID").unwrap_or_default().into(),
        location: words(child(child(Some(event), "description"), "text")).into(),
    })
}

/// The origin and the magnitude that the event prefers. Where it prefers only one, the other is the one that goes with it.
fn chosen<'a>(event: Node<'a, 'a>, undecided: &mut u64) -> (Option<Node<'a, 'a>>, Option<Node<'a, 'a>>) {
    let pointed = |name, from: Option<Node<'a, 'a>>, pointer| {
        children(event, name).find(|node| node.attribute("publicID") == Some(words(child(from, pointer))))
    };
    let standing = |name| -> Vec<Node> {
        let kept: Vec<Node> =
            children(event, name).filter(|node| words(child(Some(*node), "evaluationStatus")) != "rejected").collect();
        if kept.is_empty() { children(event, name).collect() } else { kept }
    };
    let magnitude = pointed("magnitude", Some(event), "preferredMagnitudeID");
    let origin =
        pointed("origin", Some(event), "preferredOriginID").or_else(|| pointed("origin", magnitude, "originID"));
    let mut origins = origin.map_or_else(|| standing("origin"), |origin| vec![origin]);
    let mut magnitudes = magnitude.map_or_else(|| standing("magnitude"), |magnitude| vec![magnitude]);
    let is_of_origin = |node: &Node<'a, 'a>| pointed("origin", Some(*node), "originID") == origins.first().copied();
    if magnitudes.iter().any(is_of_origin) {
        magnitudes.retain(is_of_origin);
    }
    *undecided += u64::from(origins.len() > 1 || magnitudes.len() > 1);
    let rank = |node: &Node| {
        let scale = Scale::from_label(words(child(Some(*node), "type")));
        [Scale::Moment, Scale::Surface, Scale::Body, Scale::Local]
            .iter()
            .position(|own| Some(*own) == scale)
            .unwrap_or(usize::MAX)
    };
    origins.truncate(1);
    (origins.pop(), magnitudes.into_iter().min_by_key(rank))
}

/// In any namespace.
fn children<'a>(parent: Node<'a, 'a>, name: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |node| node.tag_name().name() == name)
}

fn child<'a>(parent: Option<Node<'a, 'a>>, name: &'a str) -> Option<Node<'a, 'a>> {
    children(parent?, name).next()
}

fn words<'a>(node: Option<Node<'a, 'a>>) -> &'a str {
    node.and_then(|node| node.text()).unwrap_or_default().trim()
}
