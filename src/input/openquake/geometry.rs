//! The shapes of NRML sources and ruptures.

use std::ops::RangeInclusive;

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::plausible::DIP;
use isoseis_core::internal::rupture::{Point, Strand, Surface};
use isoseis_core::internal::source::Section;

use super::lines::{self, MOST_VERTICES, kilometres};
pub use super::lines::{DEPTHS, points};
use super::xml::Element;
use super::{Unsupported, profiles};
use crate::messages::{Error, Result, text};

pub const DIPS: RangeInclusive<f64> = DIP.possible;
/// Edges with more vertices among them are sampled evenly, at least this often and every 10 km.
const MOST_STATIONS: usize = 100;
/// A side of an area is drawn within this of its great circle.
const SIDE_TOLERANCE_KM: f64 = 0.1;

/// A simple fault, as a source layer has it.
#[derive(Clone, Debug)]
pub struct Trace {
    pub places: Vec<LonLat>,
    pub dip: f64,
    pub top_km: f64,
    pub bottom_km: f64,
}

impl Trace {
    pub fn read(geometry: Element, unsupported: &mut Unsupported) -> Result<Self> {
        geometry.only(&["LineString", "dip", "upperSeismoDepth", "lowerSeismoDepth"], unsupported);
        let places: Vec<LonLat> = line(geometry, 2)?.iter().map(|point| point.place).collect();
        let (top_km, bottom_km) = layer(geometry)?;
        let dip = geometry.child("dip")?.number(DIPS)?;
        Ok(Self { places: crate::input::source_parts::simplified(&places), dip, top_km, bottom_km })
    }

    pub fn edges(&self) -> Vec<Vec<Point>> {
        let Strand { top, bottom } = Strand::under_trace(&self.places, self.dip, self.top_km, self.bottom_km);
        vec![top, bottom]
    }
}

pub fn rake(parent: Element) -> Result<f64> {
    parent.child("rake")?.number(-180.0..=180.0)
}

/// The top and the bottom of what can break.
pub fn layer(geometry: Element) -> Result<(f64, f64)> {
    let (top, bottom) = (geometry.child("upperSeismoDepth")?, geometry.child("lowerSeismoDepth")?);
    match (top.number(DEPTHS)?, bottom.number(DEPTHS)?) {
        (top_km, bottom_km) if bottom_km > top_km => Ok((top_km, bottom_km)),
        _ => Err(bottom.error("is not below <upperSeismoDepth>").remedy("both are km, positive downwards")),
    }
}

/// From the attributes `lon`, `lat` and `depth`.
pub fn point(element: Element) -> Result<Point> {
    let place = LonLat::new(element.value("lon", -180.0..=360.0)?, element.value("lat", -90.0..=90.0)?);
    Ok(Point::new(place, element.value("depth", DEPTHS)?))
}

fn line(parent: Element, width: usize) -> Result<Vec<Point>> {
    let list = parent.child("LineString/posList")?;
    let mut points = points(list, width)?;
    points.dedup_by(|a, b| a.place.distance_km(b.place) < 1e-3);
    match points.len() {
        2..=MOST_VERTICES => Ok(points),
        count => Err(list
            .error(&format!("has {count} distinct points"))
            .remedy(format!("a line takes from 2 to {MOST_VERTICES}"))),
    }
}

/// Its sides are great circles.
pub fn area(geometry: Element, unsupported: &mut Unsupported) -> Result<geo::MultiPolygon> {
    geometry.child("Polygon")?.only(&["exterior"], unsupported);
    let list = geometry.child("Polygon/exterior/LinearRing/posList")?;
    let corners = points(list, 2)?;
    let mut ring = vec![corners[0].place];
    for corner in corners[1..].iter().chain(&corners[..1]) {
        follow(&mut ring, corner.place, 8);
    }
    ring.dedup();
    if ring.len() < 4 || (ring[0].lon - ring[ring.len() - 1].lon).abs() > 1.0 {
        return Err(list.error("encloses nothing, or a pole").remedy("give three or more corners, not round a pole"));
    }
    Ok(geo::Polygon::new(ring.iter().map(|place| (place.lon, place.lat)).collect(), Vec::new()).into())
}

/// Adds the end of a side, after as many points as keep it on its great circle.
fn follow(ring: &mut Vec<LonLat>, end: LonLat, halvings: usize) {
    let start = ring[ring.len() - 1];
    let end = end.near(start.lon);
    let middle = start.moved(start.azimuth_to(end), start.distance_km(end) / 2.0);
    let straight = LonLat::new((start.lon + end.lon) / 2.0, (start.lat + end.lat) / 2.0);
    if halvings > 0 && middle.distance_km(straight) > SIDE_TOLERANCE_KM {
        follow(ring, middle, halvings - 1);
        follow(ring, end, halvings - 1);
    } else {
        ring.push(end);
    }
}

/// From the top down, with points that face each other at equal shares of each edge's length.
pub fn complex_edges(geometry: Element, unsupported: &mut Unsupported) -> Result<Vec<Vec<Point>>> {
    geometry.only(&["faultTopEdge", "intermediateEdge", "faultBottomEdge"], unsupported);
    let (top, bottom) = (geometry.child("faultTopEdge")?, geometry.child("faultBottomEdge")?);
    let given = [top].into_iter().chain(geometry.all("intermediateEdge")).chain([bottom]);
    let given: Vec<Vec<Point>> = given.map(|edge| line(edge, 3)).collect::<Result<_>>()?;
    let run = |edge: &[Point]| edge[edge.len() - 1].vector() - edge[0].vector();
    if given.windows(2).any(|pair| run(&pair[0]).dot(&run(&pair[1])) <= 0.0) {
        return Err(geometry.error("has edges that run opposite ways").remedy("draw them all in one direction"));
    }
    let marks: Vec<Vec<f64>> = given.iter().map(|edge| kilometres(edge)).collect();
    let mut shares: Vec<f64> = marks.iter().flat_map(|kms| kms.iter().map(|km| km / kms[kms.len() - 1])).collect();
    shares.sort_by(f64::total_cmp);
    shares.dedup_by(|a, b| *a - *b < 1e-4);
    let count = MOST_STATIONS.max((marks[0][marks[0].len() - 1] / 10.0) as usize);
    if shares.len() > count {
        shares = (0..count).map(|index| index as f64 / (count - 1) as f64).collect();
    }
    if shares.len() * given.len() > MOST_VERTICES {
        return Err(geometry.error(&format!("makes more than {MOST_VERTICES} vertices")).remedy("give fewer edges"));
    }
    let sampled = |(edge, kms): (&Vec<Point>, &Vec<f64>)| {
        shares.iter().map(|share| lines::at(edge, kms, share * kms[kms.len() - 1])).collect()
    };
    let mut edges: Vec<Vec<Point>> = given.iter().zip(&marks).map(sampled).collect();
    if (Strand { top: edges[0].clone(), bottom: edges[edges.len() - 1].clone() }).dips_left() {
        edges.iter_mut().for_each(|edge| edge.reverse());
    }
    Ok(edges)
}

/// Its edges, from the top down.
type Sheet = Vec<Vec<Point>>;

/// One for each geometry in `parent`. None where one of them is not supported.
fn sheets(parent: Element, others: &[&str], unsupported: &mut Unsupported) -> Result<Option<Vec<Sheet>>> {
    let mut sheets = Vec::new();
    for geometry in parent.children().filter(|child| !others.contains(&child.name())) {
        sheets.push(match geometry.name() {
            "simpleFaultGeometry" => Trace::read(geometry, unsupported)?.edges(),
            "complexFaultGeometry" => complex_edges(geometry, unsupported)?,
            "kiteSurface" => profiles::edges(geometry, unsupported)?,
            "planarSurface" => {
                let edge = |names: [&str; 2]| names.into_iter().map(|name| point(geometry.child(name)?)).collect();
                let edges = [["topLeft", "topRight"], ["bottomLeft", "bottomRight"]];
                let edges: Vec<Vec<Point>> = edges.into_iter().map(edge).collect::<Result<_>>()?;
                if (Strand { top: edges[0].clone(), bottom: edges[1].clone() }).dips_left() {
                    unsupported.differences.warn(text!(
                        "a <planarSurface> dips to the left of the order of its corners; the hanging wall is put above it, where OpenQuake puts it on the other side",
                        "sebuah <planarSurface> miring ke kiri dari urutan sudutnya; hanging wall ditempatkan di atasnya, sedangkan OpenQuake menempatkannya di sisi lain",
                    ));
                }
                edges
            }
            other => {
                unsupported.add(format!("the geometry <{other}>"), || geometry.place());
                return Ok(None);
            }
        });
    }
    Ok(Some(sheets))
}

fn flat(parent: Element) -> Error {
    parent.error("has no surface with an area").remedy("check its points and depths")
}

/// The same geometries each by itself, or else one `<griddedSurface>`.
pub fn sections(parent: Element, others: &[&str], unsupported: &mut Unsupported) -> Result<Option<Vec<Section>>> {
    if parent.all("griddedSurface").next().is_some() {
        let grid = parent.child("griddedSurface")?;
        parent.only(&[others, &["griddedSurface"]].concat(), unsupported);
        return Ok(Some(vec![Section::Points(points(grid.child("posList")?, 3)?)]));
    }
    let Some(sheets) = sheets(parent, others, unsupported)? else { return Ok(None) };
    let each: Option<Vec<_>> = sheets.chunks(1).map(|own| Surface::of_sheets(own).map(Section::Sheet)).collect();
    each.filter(|each| !each.is_empty()).ok_or_else(|| flat(parent)).map(Some)
}

/// One surface from all the geometries in `parent`. None where one of them is not supported.
pub fn surface(parent: Element, others: &[&str], unsupported: &mut Unsupported) -> Result<Option<Surface>> {
    let Some(sheets) = sheets(parent, others, unsupported)? else { return Ok(None) };
    let mut surface = Surface::of_sheets(&sheets).ok_or_else(|| flat(parent))?;
    let each =
        sheets.chunks(1).filter_map(Surface::of_sheets).map(|own| (own.top_km() * own.area_km2(), own.area_km2()));
    let (sum, area_km2) = each.fold((0.0, 0.0), |all, own| (all.0 + own.0, all.1 + own.1));
    if sum / area_km2 > surface.top_km() + 0.01 {
        surface.ztor_km = Some(sum / area_km2);
        unsupported.differences.remark(text!(
            "for a rupture of several surfaces, the models take as its top the mean of theirs by area, as in OpenQuake",
            "untuk patahan yang terdiri atas beberapa bidang, model memakai rata-rata tepi atasnya menurut luas, seperti pada OpenQuake",
        ));
    }
    Ok(Some(surface))
}
