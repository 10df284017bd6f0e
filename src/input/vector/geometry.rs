//! GDAL's geometry as parts in WGS 84.

use gdal::vector::{Geometry, OGRwkbGeometryType as Wkb};
use isoseis_core::internal::geo::{LonLat, wrap_near};

use crate::grid::{Crs, densified};
use crate::messages::{Error, Result};

/// Far above a country's villages at full detail.
const MOST_VERTICES: usize = 50_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vertex {
    pub place: LonLat,
    /// As the file gives it; zero where it has none.
    pub z: f64,
}

/// One part of a geometry. Along a line or ring, longitudes run on past 180 and never jump.
#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    Point(Vertex),
    Line(Vec<Vertex>),
    /// The outer ring, then the holes.
    Polygon(Vec<Vec<Vertex>>),
}

impl Part {
    pub fn vertices(&self) -> impl Iterator<Item = &Vertex> + Clone {
        let (line, rings): (&[Vertex], &[Vec<Vertex>]) = match self {
            Self::Point(vertex) => (std::slice::from_ref(vertex), &[]),
            Self::Line(line) => (line, &[]),
            Self::Polygon(rings) => (&[], rings),
        };
        line.iter().chain(rings.iter().flatten())
    }
}

/// Of a whole layer.
#[derive(Default)]
pub struct Counts {
    vertices: usize,
    /// Edges that were taken the short way round the Earth, though the long way is not much longer.
    pub turned_edges: usize,
}

pub fn collect(geometry: &Geometry, crs: &Crs, parts: &mut Vec<Part>, count: &mut Counts) -> Result<()> {
    let children = (0..geometry.geometry_count()).map(|index| geometry.get_geometry(index));
    match gdal::vector::geometry_type_flatten(geometry.geometry_type()) {
        _ if geometry.is_empty() => {}
        Wkb::wkbPoint => parts.extend(vertices(geometry, false, crs, count)?.into_iter().map(Part::Point)),
        Wkb::wkbLineString => parts.push(Part::Line(vertices(geometry, false, crs, count)?)),
        Wkb::wkbPolygon => {
            let mut rings = children.map(|ring| vertices(&ring, true, crs, count)).collect::<Result<Vec<_>>>()?;
            rings.retain(|ring| !ring.is_empty());
            let (west, east) = rings.first().map_or((0.0, 0.0), |outer| lon_range(outer));
            for hole in rings.iter_mut().skip(1) {
                let shift = wrap_near(hole[0].place.lon, (west + east) / 2.0) - hole[0].place.lon;
                hole.iter_mut().for_each(|vertex| vertex.place.lon += shift);
            }
            parts.push(Part::Polygon(rings));
        }
        Wkb::wkbMultiPoint | Wkb::wkbMultiLineString | Wkb::wkbMultiPolygon | Wkb::wkbGeometryCollection => {
            for child in children {
                collect(&child, crs, parts, count)?;
            }
        }
        // SAFETY: the geometry is alive.
        _ if unsafe { gdal_sys::OGR_G_HasCurveGeometry(geometry.c_geometry(), 0) } != 0 => {
            collect(&straightened(geometry)?, crs, parts, count)?;
        }
        _ => {
            return Err(Error::input(format!("{} geometry cannot be read", geometry.geometry_name()))
                .remedy("save the layer with plain points, lines or polygons (in QGIS: Segmentize)"));
        }
    }
    Ok(())
}

/// With arcs as short edges.
fn straightened(geometry: &Geometry) -> Result<Geometry> {
    // SAFETY: the copy is ours, is checked, has room for its bytes, and is freed once they are written.
    let wkb = unsafe {
        let copy = gdal_sys::OGR_G_GetLinearGeometry(geometry.c_geometry(), 0.0, std::ptr::null_mut());
        if copy.is_null() {
            return Err(Error::input("the curved geometry cannot be read").remedy("in QGIS, use Segmentize"));
        }
        let mut wkb = vec![0; gdal_sys::OGR_G_WkbSizeEx(copy)];
        gdal_sys::OGR_G_ExportToIsoWkb(copy, gdal_sys::OGRwkbByteOrder::wkbNDR, wkb.as_mut_ptr());
        gdal_sys::OGR_G_DestroyGeometry(copy);
        wkb
    };
    Ok(Geometry::from_wkb(&wkb)?)
}

/// With longitude as x.
pub fn polygons(parts: &[Part]) -> geo::MultiPolygon {
    let ring = |ring: &Vec<Vertex>| ring.iter().map(|v| (v.place.lon, v.place.lat)).collect::<geo::LineString>();
    let polygon = |part: &Part| match part {
        Part::Polygon(rings) => Some(geo::Polygon::new(ring(rings.first()?), rings[1..].iter().map(ring).collect())),
        _ => None,
    };
    parts.iter().filter_map(polygon).collect()
}

fn lon_range(ring: &[Vertex]) -> (f64, f64) {
    ring.iter().fold((f64::MAX, f64::MIN), |(west, east), v| (west.min(v.place.lon), east.max(v.place.lon)))
}

fn vertices(geometry: &Geometry, is_ring: bool, crs: &Crs, count: &mut Counts) -> Result<Vec<Vertex>> {
    let mut points = Vec::new();
    geometry.get_points(&mut points);
    // A straight edge of an area is a curve in degrees. One with depths is a rupture's, whose corners must stay as they are.
    if is_ring && !crs.is_geographic() && points.iter().all(|point| point.2 == 0.0) {
        let ring = densified(&points.iter().map(|&(x, y, _)| (x, y)).collect(), crs.longest_edge());
        points = ring.into_iter().map(|c| (c.x, c.y, 0.0)).collect();
    }
    count.vertices += points.len();
    if count.vertices > MOST_VERTICES {
        return Err(Error::input(format!("the layer has more than {MOST_VERTICES} vertices"))
            .remedy("simplify it, or cut it to the area of the map"));
    }
    let places = crs.to_lonlat_all(points.iter().map(|&(x, y, _)| (x, y)).collect());
    // An edge from -180 to 180 goes round the Earth, unless the rest of the shape only straddles that meridian.
    let from_first = |place: &LonLat| (place.near(places[0].lon).lon - places[0].lon).abs();
    let spread = places.iter().map(from_first).fold(0.0, f64::max);
    let (goes_round, mut last_given) = (spread == 0.0 || spread >= 90.0, 0.0);
    let mut vertices: Vec<Vertex> = Vec::with_capacity(points.len());
    for (mut place, (x, y, z)) in places.into_iter().zip(points) {
        if !(place.lon.abs() <= 360.0 && place.lat.abs() <= 90.000_001) {
            let remedy = if crs.is_geographic() && x.abs() <= 90.0 && y.abs() <= 180.0 {
                "longitude and latitude seem to be swapped; x must be the longitude"
            } else {
                "name its true coordinate reference system, as in crs = \"EPSG:32749\" (a shapefile's is its .prj file)"
            };
            return Err(
                Error::input(format!("the point {x}, {y} is not on the Earth in {}", crs.label())).remedy(remedy)
            );
        }
        let step = place.lon - last_given;
        last_given = place.lon;
        if let Some(last) = vertices.last() {
            count.turned_edges += usize::from(step.abs() > 180.0 && step.abs() < 270.0);
            place = place.near(last.place.lon + if goes_round && step.abs() == 360.0 { step } else { 0.0 });
        }
        vertices.push(Vertex { place, z });
    }
    Ok(vertices)
}
