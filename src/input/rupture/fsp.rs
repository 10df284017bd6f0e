//! Finite-fault models in SRCMOD's `.fsp` (Mai and Thingbaijam 2014), as USGS publishes them too.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use isoseis_core::internal::geo::{LonLat, wrap_near};
use isoseis_core::internal::plausible::{DEPTH, DIP, MAGNITUDE, RAKE};
use isoseis_core::internal::rupture::{Point, Strand, Surface};

use super::{MOST_CORNERS, RuptureFile};
use crate::input::file_name;
use crate::input::number::numbers;
use crate::messages::{Account, Error, Place, Result, Text, Values, Warnings, rows_used, text};

const MOST_SUBFAULTS: usize = 1_000_000;
/// Somerville and others (1999) trim an edge whose mean slip is under this share of the whole fault's.
const LEAST_SLIP_SHARE: f64 = 0.3;
/// An edge has a vertex at least this often, so that it follows the Earth's curve.
const LONGEST_EDGE_KM: f64 = 100.0;

#[derive(Clone, Copy)]
struct Subfault {
    point: Point,
    slip: f64,
}

/// The file's head, or a segment: the numbers of its comments by their names in capitals, and its subfaults.
#[derive(Default)]
struct Segment {
    line: usize,
    values: HashMap<String, f64>,
    subfaults: Vec<Subfault>,
}

/// Rows from the top down, each in order along the strike.
struct Plane {
    rows: Vec<Vec<Subfault>>,
    strike: f64,
    dip: f64,
    /// A subfault's length and width.
    size_km: [f64; 2],
}

pub fn parse(text: &str, path: &Path, trim: bool, warnings: &mut Warnings) -> Result<RuptureFile> {
    let segments = segments(text, path)?;
    let (head, file) = (&segments[0], file_name(path));
    let own = if segments.len() > 1 { &segments[1..] } else { &segments[..] };
    let bad = |cause: String, line: usize| {
        Error::input(cause).at(Place::line(path, line)).remedy("the file is cut off or has been edited; fetch it again")
    };
    if let Some(count) = head.values.get("NSG").filter(|count| **count > own.len() as f64) {
        return Err(bad(format!("the model has {} of its {count} segments", own.len()), text.lines().count()));
    }
    let mut planes = own
        .iter()
        .map(|segment| plane(segment, head).map_err(|cause| bad(cause, segment.line)))
        .collect::<Result<Vec<_>>>()?;
    // SRCMOD gives the middle of each subfault's top edge, and USGS its centre.
    let share_above = if text.contains("given for center") { 0.5 } else { 0.0 };
    let count = |planes: &[Plane]| planes.iter().flat_map(|plane| &plane.rows).map(Vec::len).sum::<usize>();
    let slips = || own.iter().flat_map(|segment| &segment.subfaults).map(|subfault| subfault.slip);
    let (all, least_slip) = (count(&planes), LEAST_SLIP_SHARE * slips().sum::<f64>() / slips().count() as f64);
    let mut trimmed: Vec<Plane> = planes.iter().map(|plane| plane.trimmed(least_slip)).collect();
    trimmed.retain(|plane| !plane.rows.is_empty());
    let percent = 100 * (all - count(&trimmed)) / all;
    match (trim, percent) {
        (true, _) => {
            planes = trimmed;
            warnings.remark(text!(
                "{file}: edges of little slip are trimmed, after Somerville and others (1999): {percent} % of the subfaults",
                "{file}: tepi yang slipnya kecil dipangkas, menurut Somerville dkk. (1999): {percent} % dari subsesar",
            ));
        }
        (false, 10..) => warnings.warn(text!(
            "{file}: {percent} % of the subfaults lie at edges of little slip, but count as the rupture, which overstates the shaking there; `trim = true` leaves them out",
            "{file}: {percent} % subsesar berada di tepi yang slipnya kecil, tetapi dihitung sebagai bidang patahan, sehingga guncangan di sana terlalu besar; `trim = true` mengabaikannya",
        )),
        _ => {}
    }
    let strands: Vec<Strand> = planes.iter().map(|plane| plane.strand(share_above)).collect();
    let corners: usize = strands.iter().map(|strand| 2 * strand.top.len()).sum();
    let surface = Some(strands)
        .filter(|_| corners <= MOST_CORNERS)
        .and_then(|strands| Surface::new(&strands))
        .ok_or_else(|| {
            Error::input(format!("the model has no area, or more than {MOST_CORNERS} corners"))
                .at(Place::file(path))
                .remedy("draw its outline as a polygon with depths")
        })?;
    // SRCMOD writes 999 or -99 for what is not known.
    let value = |name: &str, range: std::ops::RangeInclusive<f64>| {
        head.values.get(name).copied().filter(|own| range.contains(own))
    };
    let rupture = RuptureFile {
        mag: value("MW", MAGNITUDE.possible),
        lon: value("LON", -180.0..=360.0),
        lat: value("LAT", -90.0..=90.0),
        depth_km: value("DEP", DEPTH.possible),
        rake: value("RAKE", -360.0..=RAKE.most()).map(|rake| wrap_near(rake, 0.0)),
        surface: Some(surface),
        features: Vec::new(),
    };
    if rupture.rake.is_none() {
        warnings.warn(text!(
            "{file} gives no rake; give `rake` in the job",
            "{file} tidak memberikan rake; isi `rake` dalam pekerjaan"
        ));
    }
    let summary = [
        rows_used(count(&planes), all, &text!("subfault", "subsesar")),
        rows_used(planes.len(), own.len(), &text!("segment", "segmen")),
    ];
    let mut account = Account::new(file, summary);
    account.place_by(planes.iter().flat_map(|plane| &plane.rows).flatten().map(|own| own.point.place));
    account.add("slip", Text::same("SLIP"), "m", Values::range(slips()));
    rupture.tell(&mut account, &text!("header", "kepala berkas"));
    warnings.account(account);
    Ok(rupture)
}

fn segments(text: &str, path: &Path) -> Result<Vec<Segment>> {
    let (mut segments, mut count) = (vec![Segment { line: 1, ..Segment::default() }], 0);
    // Those of LAT, LON, Z and SLIP, once a comment has named them.
    let mut columns: Option<[usize; 4]> = None;
    for (line, number) in text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty()) {
        let comment = line.strip_prefix('%').map(|own| own.to_uppercase().replace("==", "").replace('=', " = "));
        let words: Vec<&str> = comment
            .iter()
            .flat_map(|own| own.split([' ', '\u{a0}', '\t', ',', ':']))
            .filter(|word| !word.is_empty())
            .collect();
        if words.first().is_some_and(|word| word.starts_with("SEGMENT")) && words.contains(&"STRIKE") {
            segments.push(Segment { line: number, ..Segment::default() });
        }
        let last = segments.len() - 1;
        for pair in words.windows(3).filter(|three| three[1] == "=") {
            // The first wins: a later LEN is that of a time window.
            if let Some(value) = pair[2].parse::<f64>().ok().filter(|value| value.is_finite()) {
                segments[last].values.entry(pair[0].into()).or_insert(value);
            }
        }
        if let [Some(lat), Some(lon), Some(z), Some(slip)] =
            ["LAT", "LON", "Z", "SLIP"].map(|name| words.iter().position(|word| *word == name))
        {
            columns = Some([lat, lon, z, slip]);
        }
        let Some(columns) = columns.filter(|_| comment.is_none()) else { continue };
        let row = numbers(line).unwrap_or_default();
        let bad =
            |cause: &str| Error::input(cause).at(Place { excerpt: Some(line.into()), ..Place::line(path, number) });
        match columns.map(|column| row.get(column).copied().unwrap_or(f64::NAN)) {
            _ if count == MOST_SUBFAULTS => {
                return Err(bad("the model has over a million subfaults").remedy("give its outline"));
            }
            [lat, lon, z, slip]
                if lat.abs() <= 90.0
                    && lon.abs() <= 360.0
                    && (-10.0..=DEPTH.most()).contains(&z)
                    && slip.abs() < 1e4 =>
            {
                segments[last]
                    .subfaults
                    .push(Subfault { point: Point::new(LonLat::new(lon, lat), z), slip: slip.abs() });
                count += 1;
            }
            _ => {
                return Err(bad("this line is not a subfault")
                    .remedy("it needs a latitude, a longitude, a depth in km and a slip"));
            }
        }
    }
    Ok(segments)
}

/// The error is its cause.
fn plane(segment: &Segment, head: &Segment) -> Result<Plane, String> {
    let value = |names: &[&str], least: f64, most: f64| {
        let found = [segment, head].into_iter().find_map(|own| names.iter().find_map(|name| own.values.get(*name)));
        found
            .copied()
            .filter(|own| (least..=most).contains(own))
            .ok_or(format!("the segment has no {} from {least} to {most}", names[0]))
    };
    let (mut strike, mut dip) =
        (value(&["STRK", "STRIKE"], -360.0, 720.0)?, value(&["DIP"], DIP.least(), 180.0 - DIP.least())?);
    if dip > 90.0 {
        (strike, dip) = (strike + 180.0, 180.0 - dip);
    }
    let size_km = [value(&["DX"], 0.001, 1000.0)?, value(&["DZ"], 0.001, 1000.0)?];
    let (own, found) = (|name: &str| segment.values.get(name).copied(), segment.subfaults.len());
    let expected = own("NSBFS").or_else(|| Some(own("NX")? * own("NZ")?)).unwrap_or(1.0).max(1.0);
    if (found as f64) < expected {
        return Err(format!("the segment has {found} of its {expected} subfaults"));
    }
    let top_km = segment.subfaults.iter().map(|own| own.point.depth_km).fold(f64::MAX, f64::min);
    let (mut rows, first) = (BTreeMap::<u64, Vec<Subfault>>::new(), segment.subfaults[0].point.place);
    for subfault in &segment.subfaults {
        let row = (subfault.point.depth_km - top_km) / (size_km[1] * dip.to_radians().sin());
        rows.entry(row.round() as u64).or_default().push(*subfault);
    }
    let along = |own: &Subfault| {
        first.distance_km(own.point.place) * (first.azimuth_to(own.point.place) - strike).to_radians().cos()
    };
    rows.values_mut().for_each(|row| crate::loops::sort_by(row, |a, b| along(a).total_cmp(&along(b))));
    Ok(Plane { rows: rows.into_values().collect(), strike, dip, size_km })
}

impl Plane {
    /// The weakest edge goes first, until none has less than `least_slip`. Only a rectangle has edges to take off.
    fn trimmed(&self, least_slip: f64) -> Self {
        let (mut rows, mut columns) = (0..self.rows.len(), 0..self.rows[0].len());
        if self.rows.iter().any(|row| row.len() != columns.end) {
            return Self { rows: self.rows.clone(), ..*self };
        }
        while !rows.is_empty() && !columns.is_empty() {
            let of_row = |row: usize| {
                self.rows[row][columns.clone()].iter().map(|own| own.slip).sum::<f64>() / columns.len() as f64
            };
            let of_column = |column: usize| {
                self.rows[rows.clone()].iter().map(|row| row[column].slip).sum::<f64>() / rows.len() as f64
            };
            let means =
                [of_row(rows.start), of_row(rows.end - 1), of_column(columns.start), of_column(columns.end - 1)];
            match (0..4).min_by(|a, b| means[*a].total_cmp(&means[*b])).filter(|edge| means[*edge] < least_slip) {
                Some(0) => rows.start += 1,
                Some(1) => rows.end -= 1,
                Some(2) => columns.start += 1,
                Some(_) => columns.end -= 1,
                None => break,
            }
        }
        let kept = self.rows[rows].iter().map(|row| row[columns.clone()].to_vec()).filter(|row| !row.is_empty());
        Self { rows: kept.collect(), ..*self }
    }

    /// `share_above` is how much of a subfault's width lies above its point.
    fn strand(&self, share_above: f64) -> Strand {
        let ([length, width], (sine, cosine)) = (self.size_km, self.dip.to_radians().sin_cos());
        let pieces = (self.rows[0].len() as f64 * length / LONGEST_EDGE_KM).ceil().clamp(1.0, self.rows[0].len() as f64)
            as usize;
        let edge = |row: &[Subfault], down_km: f64| {
            let vertex = |piece: usize| {
                let Point { place, depth_km } = row[piece * (row.len() - 1) / pieces].point;
                let outwards = if piece == 0 {
                    -0.5
                } else if piece == pieces {
                    0.5
                } else {
                    0.0
                };
                let place = place.moved(self.strike, outwards * length).moved(self.strike + 90.0, down_km * cosine);
                Point::new(place, (depth_km + down_km * sine).max(0.0))
            };
            (0..=pieces).map(vertex).collect()
        };
        Strand {
            top: edge(&self.rows[0], -share_above * width),
            bottom: edge(&self.rows[self.rows.len() - 1], (1.0 - share_above) * width),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Subfaults of 4 by 3 km from 2 km down, of which the last `idle` columns do not slip.
    fn model(strike: f64, dip: f64, [columns, rows, idle]: [usize; 3], centred: bool) -> String {
        let mut text = format!(
            "% Loc : LAT = -7 LON = 110 DEP = 5\n% Size : LEN = 9 km Mw = 6.5\n% Mech : STRK = {strike} DIP = {dip} RAKE = 270\n\
             % Invs : Nx = {columns} Nz = {rows}\n% Invs : Dx = 4 km Dz = 3 km\n% Coordinates are given for {}center\n% LAT LON X==EW Y==NS Z SLIP\n",
            if centred { "" } else { "top-" }
        );
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
            let down = 3.0 * row as f64 + 1.5 * f64::from(centred);
            let place = LonLat::new(110.0, -7.0)
                .moved(strike, 4.0 * column as f64)
                .moved(strike + 90.0, down * dip.to_radians().cos());
            text += &format!(
                "{} {} 0 0 {} {}\n",
                place.lat,
                place.lon,
                2.0 + down * dip.to_radians().sin(),
                u8::from(column + idle < columns)
            );
        }
        text
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(128))]
        #[test]
        fn the_subfaults_make_their_plane(strike in 0.0..360.0, dip in 8.0..90.0, columns in 3..40usize, rows in 1..6usize, idle in 0..3usize, centred in any::<bool>()) {
            let text = model(strike, dip, [columns, rows, idle], centred);
            for (trim, kept) in [(false, columns), (true, columns - idle)] {
                let file = parse(&text, Path::new("a"), trim, &mut Warnings::default()).unwrap();
                let surface = file.surface.unwrap();
                prop_assert!((surface.area_km2() / (12 * kept * rows) as f64 - 1.0).abs() < 0.01);
                prop_assert!((surface.top_km() - 2.0).abs() < 1e-6 && file.rake == Some(-90.0));
            }
            let cut = text.trim_end().rsplit_once('\n').unwrap().0;
            prop_assert!(parse(cut, Path::new("a"), false, &mut Warnings::default()).is_err());
        }
    }
}
