//! The ISC's catalogue as CSV, and bulletins in ISF or IMS1.0. Both give an event many magnitudes.

use std::ops::Range;
use std::path::Path;

use super::{HEADERS, Row, bad_line, is_date, rank};
use crate::input::file_name;
use crate::input::table::Records;
use crate::messages::{Result, Warnings, counted, text};

/// Among magnitudes on one scale, these agencies' come first.
const AGENCIES: [&str; 4] = ["GCMT", "HRVD", "ISC", "NEIC"];

/// Its agency, its scale and its value.
type Magnitude<'a> = [&'a str; 3];

fn best<'a>(magnitudes: impl Iterator<Item = Magnitude<'a>>) -> Magnitude<'a> {
    let standing = |agency: &str| AGENCIES.iter().position(|own| *own == agency).unwrap_or(AGENCIES.len());
    let given = magnitudes.filter(|[.., value]| !value.is_empty());
    given.min_by_key(|[agency, scale, _]| (rank(scale), standing(agency))).unwrap_or_default()
}

fn remark_on_choice(events: u64, path: &Path, warnings: &mut Warnings) {
    if events > 0 {
        let (file, how_many) = (file_name(path), counted(events, "event"));
        warnings.remark(text!(
            "{file}: of several magnitudes, the first of Mw, Ms, mb and ML is taken: {how_many}",
            "{file}: dari beberapa magnitudo, dipakai yang pertama di antara Mw, Ms, mb dan ML: {events} gempa",
        ));
    }
}

/// After `DEPFIX`, the three columns `AUTHOR,TYPE,MAG` repeat as often as a row needs.
pub fn csv<'a>(text: &str, path: &'a Path, warnings: &mut Warnings) -> Result<Records<'a>> {
    let (mut records, mut header, mut several) = (Records::new(path, &HEADERS), Vec::new(), 0);
    for (line, number) in text.lines().zip(1..) {
        let cells: Vec<&str> = line.split(',').map(|cell| cell.trim().trim_matches('"').trim()).collect();
        if cells.iter().any(|cell| cell.eq_ignore_ascii_case("DEPFIX")) {
            header = cells;
            continue;
        }
        let at = |name: &str| header.iter().position(|own| own.eq_ignore_ascii_case(name));
        let Some(end) = at("DEPFIX")
            .filter(|_| line.contains(',') && cells[0].starts_with(|c: char| c.is_ascii_digit()) || cells.len() > 6)
        else {
            continue;
        };
        // A spreadsheet fills every row up to the longest.
        let rest = cells.get(end + 1..).unwrap_or_default();
        let (magnitudes, left) = rest.as_chunks::<3>();
        if cells.len() <= end || left.iter().any(|cell| !cell.is_empty()) {
            return Err(bad_line("this row is not a whole event", path, (line, number)));
        }
        let cell = |name| at(name).filter(|column| *column < end).map_or("", |column| cells[column]);
        let [_, scale, magnitude] = best(magnitudes.iter().copied());
        several += u64::from(magnitudes.iter().filter(|[.., value]| !value.is_empty()).count() > 1);
        Row {
            id: cell("EVENTID"),
            time: &format!("{} {}", cell("DATE"), cell("TIME")),
            lon: cell("LON"),
            lat: cell("LAT"),
            depth_km: cell("DEPTH"),
            kind: cell("TYPE"),
            agency: cell("AUTHOR"),
            ..Row { magnitude, scale, ..Row::default() }
        }
        .add_to(&mut records, number)?;
    }
    remark_on_choice(several, path, warnings);
    Ok(records)
}

#[derive(Default)]
struct Event<'a> {
    id: &'a str,
    region: &'a str,
    line: usize,
    /// Each with its line's number.
    origins: Vec<(&'a str, usize)>,
    prime: Option<(&'a str, usize)>,
    magnitudes: Vec<Magnitude<'a>>,
}

#[derive(PartialEq)]
enum Block {
    Origins,
    Magnitudes,
    Other,
}

/// Counted from zero. Empty beyond the line's end.
fn columns(line: &str, span: Range<usize>) -> &str {
    line.get(span.start..span.end.min(line.len())).unwrap_or_default().trim()
}

/// The columns are fixed by the standard. Phases, references and comments are passed over.
pub fn isf<'a>(text: &str, path: &'a Path, warnings: &mut Warnings) -> Result<Records<'a>> {
    let (mut events, mut block) = (Vec::<Event>::new(), Block::Other);
    for (line, number) in text.lines().zip(1..) {
        let mut words = line.split_whitespace();
        let (first, second) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
        if first.eq_ignore_ascii_case("event") && !line.starts_with(' ') && !second.is_empty() {
            let region = line[first.len()..].trim_start()[second.len()..].trim();
            events.push(Event { id: second, region, line: number, ..Event::default() });
            block = Block::Other;
            continue;
        }
        let Some(event) = events.last_mut() else {
            match is_date(first) && second.contains(':') {
                true => return Err(bad_line("this origin belongs to no event", path, (line, number))),
                false => continue,
            }
        };
        match (first, second) {
            ("Date", "Time") => block = Block::Origins,
            ("Magnitude", "Err") => block = Block::Magnitudes,
            ("Sta", "Dist") | ("Year", "Volume") | ("STOP" | "Effects", _) => block = Block::Other,
            ("(#PRIME)", _) => event.prime = event.origins.last().copied(),
            // A centroid is not where the rupture began.
            ("(#CENTROID)", _) if event.origins.len() > 1 && event.prime != event.origins.last().copied() => {
                _ = event.origins.pop()
            }
            _ if first.is_empty() || first.starts_with('(') => {}
            _ if block == Block::Origins => {
                let is_aligned = [35, 44, 54, 70].iter().all(|at| columns(line, *at..at + 1).is_empty());
                if !is_date(first) || !line.starts_with(first) || !is_aligned {
                    return Err(bad_line("this origin is not in the columns of ISF", path, (line, number)));
                }
                event.origins.push((line, number));
            }
            // A magnitude marked < or > is only a bound.
            _ if block == Block::Magnitudes && !["<", ">"].contains(&columns(line, 5..6)) => {
                let value = columns(line, 6..10);
                if value.parse::<f64>().is_err() || !columns(line, 10..11).is_empty() {
                    return Err(bad_line("this magnitude is not in the columns of ISF", path, (line, number)));
                }
                event.magnitudes.push([columns(line, 20..29), columns(line, 0..5), value]);
            }
            _ => {}
        }
    }
    let (mut records, mut undecided) = (Records::new(path, &HEADERS), 0);
    for event in &events {
        undecided += u64::from(event.prime.is_none() && event.origins.len() > 1);
        let (origin, line) = event.prime.or(event.origins.last().copied()).unwrap_or(("", event.line));
        let ([_, scale, magnitude], cell) = (best(event.magnitudes.iter().copied()), |span| columns(origin, span));
        let (time, lat, lon, depth_km, kind, agency) = (0..22, 36..44, 45..54, 71..76, 115..117, 118..127);
        let [time, lat, lon, depth_km, kind, agency] = [time, lat, lon, depth_km, kind, agency].map(cell);
        Row { id: event.id, time, lon, lat, depth_km, magnitude, scale, kind, agency, location: event.region }
            .add_to(&mut records, line)?;
    }
    remark_on_choice(events.iter().filter(|event| event.magnitudes.len() > 1).count() as u64, path, warnings);
    if undecided > 0 {
        let (file, events) = (file_name(path), counted(undecided, "event"));
        warnings.warn(text!(
            "{file}: of several origins none is marked prime, so the last is taken: {events}",
            "{file}: dari beberapa lokasi tidak ada yang ditandai utama, sehingga dipakai yang terakhir: {undecided} gempa",
        ));
    }
    Ok(records)
}
