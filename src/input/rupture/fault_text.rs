//! ShakeMap's `*_fault.txt`: a vertex on each line, and `>` between segments.
//!
//! Version 3 puts the latitude first, and version 4 the longitude.

use std::path::Path;

use isoseis_core::internal::geo::LonLat;

use crate::grid::Crs;
use crate::input::file_name;
use crate::input::number::numbers;
use crate::input::vector::{Feature, Part, VectorLayer, Vertex};
use crate::messages::{Error, Place, Result, Warnings, text};

/// Beyond the longest rupture.
const NEAR_KM: f64 = 1500.0;

/// `header` and `epicentre` are the job's. A segment with no depths, or all at one, is a trace.
pub fn parse(
    text: &str,
    path: &Path,
    header: Option<&str>,
    epicentre: Option<LonLat>,
    warnings: &mut Warnings,
) -> Result<VectorLayer> {
    let (mut segments, mut is_open) = (Vec::<(usize, Vec<[f64; 3]>)>::new(), false);
    for (line, number) in
        text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with(['#', '%']))
    {
        let vertex = match numbers(line).filter(|own| own.iter().all(|number| number.is_finite())).as_deref() {
            _ if line.starts_with('>') => {
                is_open = false;
                continue;
            }
            Some(&[a, b]) => [a, b, 0.0],
            Some(&[a, b, depth]) => [a, b, depth],
            _ => {
                return Err(Error::input("this line is not a vertex")
                    .at(Place { excerpt: Some(line.into()), ..Place::line(path, number) })
                    .remedy("give two coordinates in degrees and a depth in km, or > between segments"));
            }
        };
        match segments.last_mut().filter(|_| is_open) {
            Some((_, vertices)) => vertices.push(vertex),
            None => segments.push((number, vec![vertex])),
        }
        // Some files close a ring and start the next with no mark.
        is_open = segments.last().is_some_and(|(_, own)| own.len() < 5 || own[0] != vertex);
    }
    let lon = longitude_column(text, path, header, epicentre, &segments)?;
    let (file, order) = (file_name(path), ["lon lat", "lat lon"][lon]);
    warnings
        .remark(text!("{file}: its coordinates are read as {order}", "{file}: koordinatnya dibaca sebagai {order}"));
    let feature = |(number, own): &(usize, Vec<[f64; 3]>)| {
        let vertex =
            |row: &[f64; 3]| Vertex { place: LonLat::new(row[lon], row[1 - lon]).near(own[0][lon]), z: row[2] };
        let part = match own.iter().map(vertex).collect::<Vec<_>>() {
            one if one.len() == 1 => Part::Point(one[0]),
            line if line.iter().all(|vertex| vertex.z == line[0].z) && own.first() != own.last() => Part::Line(line),
            ring => Part::Polygon(vec![ring]),
        };
        Feature { number: *number, parts: vec![part], values: Vec::new() }
    };
    Ok(VectorLayer::of_lines(path, Vec::new(), segments.iter().map(feature).collect(), &Crs::wgs84(), segments.len()))
}

fn longitude_column(
    text: &str,
    path: &Path,
    header: Option<&str>,
    epicentre: Option<LonLat>,
    segments: &[(usize, Vec<[f64; 3]>)],
) -> Result<usize> {
    let rows = || segments.iter().flat_map(|(_, rows)| rows);
    let told = |words: &str| {
        let words = crate::input::fields::units::words(words);
        let at = |names: [&str; 3]| words.iter().position(|word| names.contains(&word.as_str()));
        let (lon, lat) = at(["lon", "long", "longitude"]).zip(at(["lat", "lintang", "latitude"]))?;
        (lon.abs_diff(lat) == 1).then_some(usize::from(lat < lon))
    };
    let mut orders = vec![0, 1];
    orders.retain(|lon| rows().all(|row| row[*lon].abs() <= 360.0 && row[1 - lon].abs() <= 90.0));
    orders.retain(|lon| header.and_then(told).is_none_or(|told| told == *lon));
    let km = |lon: usize, from: LonLat| {
        rows().map(|row| LonLat::new(row[lon], row[1 - lon]).distance_km(from)).fold(f64::MAX, f64::min)
    };
    let by_epicentre = epicentre
        .and_then(|own| (0..2).find(|lon| km(*lon, own) < NEAR_KM && km(1 - lon, own) > 5.0 * km(*lon, own) + 50.0));
    let by_comment = || text.lines().filter(|line| line.starts_with('#')).find_map(told);
    let (cause, remedy) = match (&orders[..], by_epicentre.or_else(by_comment)) {
        (&[only], _) | (&[_, _], Some(only)) => return Ok(only),
        ([], _) => (
            "the vertices are not longitudes and latitudes",
            "give them in degrees, in the order of `header` if there is one",
        ),
        _ => (
            "the file does not show whether the longitude or the latitude comes first",
            "give the epicentre's lon and lat, or write rupture = { file = \"…\", header = \"lat lon depth\" }",
        ),
    };
    Err(Error::input(cause).at(Place::file(path)).remedy(remedy))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn either_order_gives_the_same_ring_or_is_refused(lon in -179.0..179.0f64, lat in -80.0..80.0f64, swap in any::<bool>(), knows in any::<bool>()) {
            let corners = [(0.0, 0.0, 2), (0.2, 0.0, 2), (0.2, 0.1, 15), (0.0, 0.1, 15), (0.0, 0.0, 2)];
            let line = |(x, y, z): (f64, f64, u8)| if swap { format!("{} {} {z}\n", lat + y, lon + x) } else { format!("{},{},{z}\n", lon + x, lat + y) };
            let text = format!("# Source: made up\n>\n{0}>\n{0}", corners.map(line).concat());
            match parse(&text, Path::new("a"), None, knows.then(|| LonLat::new(lon, lat)), &mut Warnings::default()) {
                Ok(layer) => {
                    let first = layer.features[1].parts[0].vertices().next().unwrap().place;
                    prop_assert_eq!((layer.features.len(), first), (2, LonLat::new(lon, lat)));
                }
                Err(_) => prop_assert!(lon.abs() <= 90.0 && (!knows || (lon - lat).abs() < 3.0)),
            }
        }
    }
}
