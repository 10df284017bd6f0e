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

/// After `DEPFIX`, the three columns `AUTHOR,TYPE,MAG` repeat as often as a row needs. The others keep their names.
pub fn csv<'a>(text: &str, path: &'a Path, warnings: &mut Warnings) -> Result<Records<'a>> {
    let is_header = |line: &str| line.to_uppercase().contains("DEPFIX");
    let head = text.lines().find(|line| is_header(line)).unwrap_or_default();
    // A spreadsheet may have saved it again.
    let separator = [';', '\t'].into_iter().find(|mark| head.contains(*mark)).unwrap_or(',');
    let split =
        |line| str::split(line, separator).map(|cell| cell.trim().trim_matches('"').trim()).collect::<Vec<&str>>();
    let mut headers = split(head);
    let width = headers.iter().position(|own| is_header(own)).map_or(0, |at| at + 1);
    let extra: Vec<&str> = headers.split_off(width);
    if extra
        .iter()
        .zip(["AUTHOR", "TYPE", "MAG"].iter().cycle())
        .any(|(own, usual)| !own.is_empty() && !own.to_uppercase().starts_with(usual))
    {
        let error = bad_line(
            "only magnitudes may follow DEPFIX",
            path,
            (head, text.lines().take_while(|own| *own != head).count() + 1),
        );
        return Err(error.remedy("move your own columns to the left of it"));
    }
    let has_kinds = headers.iter().any(|own| own.eq_ignore_ascii_case("TYPE"));
    headers.extend(["MAG_AUTHOR", if has_kinds { "MAG_TYPE" } else { "TYPE" }, "MAG"]);
    let (mut records, mut several) = (Records::new(path, &headers), 0);
    for (line, number) in
        text.lines().zip(1..).skip_while(|(line, _)| !is_header(line)).filter(|(line, _)| !is_header(line))
    {
        let cells = split(line);
        let is_row = cells.len() > 1 && cells[0].starts_with(|first: char| first.is_ascii_digit());
        if !is_row && cells.iter().filter(|cell| !cell.is_empty()).count() < 6 {
            continue;
        }
        let (magnitudes, left) = cells.get(width..).unwrap_or_default().as_chunks::<3>();
        if cells.len() < width || left.iter().any(|cell| !cell.is_empty()) {
            return Err(bad_line("this row is not a whole event", path, (line, number)));
        }
        several += u64::from(magnitudes.iter().filter(|[.., value]| !value.is_empty()).count() > 1);
        records.add(number, &[&cells[..width], &best(magnitudes.iter().copied())].concat())?;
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
