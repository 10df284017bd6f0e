//! Surfer's outlines: for each, a line with its count of vertices, a flag and perhaps a name, and then the vertices.

use std::path::Path;

use gdal::vector::{Geometry, OGRwkbGeometryType as Wkb};

use crate::input::number::numbers;
use crate::input::{file_name, number};
use crate::messages::{Error, Place, Result, Warnings, text};

pub const FIELDS: [&str; 2] = ["name", "flag"];

struct Outline {
    name: String,
    /// Whether Surfer would blank its inside, and not its outside.
    flag: Option<bool>,
    vertices: Vec<(f64, f64)>,
}

/// A closed outline is a polygon, and any other a line or a point. Each comes with its [`FIELDS`].
pub fn parse(text: &str, path: &Path, warnings: &mut Warnings) -> Result<Vec<(Geometry, Vec<String>)>> {
    let mut outlines = outlines(text, path)?;
    let is_closed = |own: &Outline| own.vertices.len() > 3 && own.vertices.first() == own.vertices.last();
    let polygon = |own: &Outline| geo::Polygon::new(own.vertices.clone().into(), Vec::new());
    let (kept, mut holes) = (outlines.iter().any(|own| own.flag == Some(false) && is_closed(own)), Vec::new());
    // Blanking outside one outline and inside another leaves a hole.
    if kept {
        holes = outlines.extract_if(.., |own| own.flag == Some(true) && is_closed(own)).collect();
    } else if outlines.iter().any(|own| own.flag == Some(true) && is_closed(own)) {
        let file = file_name(path);
        warnings.warn(text!(
            "{file}: the flag is 1, with which Surfer blanks an outline's inside, but here the inside is the area that is used",
            "{file}: flag bernilai 1, yang dalam Surfer mengosongkan bagian dalam, tetapi di sini bagian dalam itulah yang dipakai",
        ));
    }
    let holes = geo::unary_union(&holes.iter().map(|own| oriented(&polygon(own))).collect::<Vec<_>>());
    let feature = |own: &Outline| {
        use gdal::vector::ToGdal;
        use geo::BooleanOps;
        let geometry = match own.vertices[..] {
            _ if is_closed(own) && holes.0.is_empty() => polygon(own).to_gdal()?,
            _ if is_closed(own) => polygon(own).difference(&holes).to_gdal()?,
            [] => Geometry::empty(Wkb::wkbPoint)?,
            [point] => geo::Point::from(point).to_gdal()?,
            _ => geo::LineString::from(own.vertices.clone()).to_gdal()?,
        };
        Ok((geometry, vec![own.name.clone(), own.flag.map(|flag| u8::from(flag).to_string()).unwrap_or_default()]))
    };
    outlines.iter().map(feature).collect()
}

fn oriented(polygon: &geo::Polygon) -> geo::Polygon {
    geo::Orient::orient(polygon, geo::orient::Direction::Default)
}

fn outlines(text: &str, path: &Path) -> Result<Vec<Outline>> {
    let is_blank = |line: &str| line.trim_matches([' ', '\t', ',', ';']).is_empty();
    let (mut lines, mut outlines) = (text.lines().zip(1..).filter(|(line, _)| !is_blank(line)), Vec::new());
    let bad = |cause: String, (line, number): (&str, usize), remedy: &str| {
        Error::input(cause).at(Place { excerpt: Some(line.into()), ..Place::line(path, number) }).remedy(remedy)
    };
    while let Some(head) = lines.next() {
        let (counts, name) =
            head.0.split_at(head.0.find(|c: char| c == '"' || c.is_alphabetic()).unwrap_or(head.0.len()));
        let mut words = counts.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty());
        let whole =
            |word: &str| number::parse(word).map(|own| own.value).filter(|own| own.fract() == 0.0 && *own >= 0.0);
        let (count, flag) = (words.next().and_then(whole), words.next().map(whole));
        let (Some(count), None | Some(Some(0.0 | 1.0))) = (count, flag) else {
            let remedy = "an outline starts with its count of vertices and a flag, as in 5,0; check the count above";
            return Err(bad("this line is not the start of an outline".into(), head, remedy));
        };
        let vertex = |line: (&str, usize)| match numbers(line.0.split('"').next().unwrap_or_default()).as_deref() {
            Some(&[x, y] | &[x, y, _]) if x.is_finite() && y.is_finite() => Ok((x, y)),
            _ => Err(bad("this line is not a vertex".into(), line, "give x and y, with a point as the decimal mark")),
        };
        let vertices = lines.by_ref().take(count as usize).map(vertex).collect::<Result<Vec<_>>>()?;
        if vertices.len() < count as usize {
            let cause = format!("the outline has {} of its {count} vertices", vertices.len());
            return Err(bad(cause, head, "correct the count; if the file is cut off, save it again"));
        }
        let name = name.trim_start_matches('"').split(['"', ',']).next().unwrap_or_default().trim().into();
        outlines.push(Outline { name, flag: flag.map(|flag| flag == Some(1.0)), vertices });
    }
    Ok(outlines)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(128))]
        #[test]
        fn an_outline_keeps_its_area_however_it_is_parted(side in 0.5..9.5f64, part in ", |,|\t| |;", hole in any::<bool>()) {
            let square = |head: &str, from: f64, to: f64| {
                let corners = [(from, from), (to, from), (to, to), (from, to), (from, from)];
                let lines = corners.map(|(x, y)| format!("{x:.3}{part}{y:.3}\n")).concat();
                format!("5{part}{head}\n{}", if part == ";" { lines.replace('.', ",") } else { lines })
            };
            let text = square("0 \"Satu\"", 0.0, side) + &if hole { square("1", 0.1, 0.3) } else { String::new() };
            let features = parse(&text, Path::new("a.bln"), &mut Warnings::default()).unwrap();
            prop_assert_eq!(&features[0].1, &["Satu", "0"]);
            prop_assert!((features[0].0.area() + 0.04 * f64::from(hole) - side * side).abs() < 0.011);
            let cut = text.trim_end().rsplit_once('\n').unwrap().0;
            prop_assert!(parse(cut, Path::new("a.bln"), &mut Warnings::default()).is_err());
        }
    }
}
