//! Geometry as each format wants it.

use std::borrow::Cow;

use gdal::vector::OGRwkbGeometryType as Wkb;
use geo::orient::Direction;
use geo::{BooleanOps, BoundingRect, Geometry, MapCoords, Orient};
use isoseis_core::internal::geo::wrap_near;

use crate::grid::{Crs, densified, densified_polygon};
use crate::job::output::Format;

/// The one type that holds them all, if there is one.
pub fn common_type<'a>(geometries: impl Iterator<Item = &'a Geometry>) -> Wkb::Type {
    let types = geometries.map(|geometry| match geometry {
        Geometry::Point(_) => (Wkb::wkbPoint, Wkb::wkbMultiPoint),
        Geometry::MultiPoint(_) => (Wkb::wkbMultiPoint, Wkb::wkbMultiPoint),
        Geometry::LineString(_) => (Wkb::wkbLineString, Wkb::wkbMultiLineString),
        Geometry::MultiLineString(_) => (Wkb::wkbMultiLineString, Wkb::wkbMultiLineString),
        Geometry::Polygon(_) => (Wkb::wkbPolygon, Wkb::wkbMultiPolygon),
        Geometry::MultiPolygon(_) => (Wkb::wkbMultiPolygon, Wkb::wkbMultiPolygon),
        _ => (Wkb::wkbUnknown, Wkb::wkbUnknown),
    });
    let both = |a: (Wkb::Type, Wkb::Type), b: (Wkb::Type, Wkb::Type)| match (a == b, a.1 == b.1) {
        (true, _) => a,
        (false, true) => (a.1, a.1),
        (false, false) => (Wkb::wkbUnknown, Wkb::wkbUnknown),
    };
    types.reduce(both).map_or(Wkb::wkbUnknown, |(own, _)| own)
}

/// Of the layer's type, and in WGS 84 where the format allows nothing else.
pub fn fitted<'a>(geometry: &'a Geometry, kind: Wkb::Type, crs: &Crs, format: Format) -> Cow<'a, Geometry> {
    let geometry = match (geometry, kind) {
        (Geometry::Point(one), Wkb::wkbMultiPoint) => Cow::Owned(geo::MultiPoint(vec![*one]).into()),
        (Geometry::LineString(one), Wkb::wkbMultiLineString) => {
            Cow::Owned(geo::MultiLineString(vec![one.clone()]).into())
        }
        (Geometry::Polygon(one), Wkb::wkbMultiPolygon) => Cow::Owned(geo::MultiPolygon(vec![one.clone()]).into()),
        _ => Cow::Borrowed(geometry),
    };
    if !format.is_lonlat() {
        return geometry;
    }
    let geometry = if crs.is_geographic() {
        geometry
    } else {
        Cow::Owned(with_short_edges(geometry.into_owned(), crs.longest_edge()))
    };
    let middle = geometry.bounding_rect().and_then(|rect| crs.to_lonlat(rect.center().x, rect.center().y));
    let lonlat = geometry.map_coords(|c| match (crs.to_lonlat(c.x, c.y), middle) {
        (Some(place), Some(middle)) if !crs.is_wgs84() => geo::coord! { x: place.near(middle.lon).lon, y: place.lat },
        _ => c,
    });
    Cow::Owned(match if format == Format::Kml { within_one_turn(lonlat) } else { lonlat } {
        Geometry::Polygon(polygon) => polygon.orient(Direction::Default).into(),
        Geometry::MultiPolygon(polygons) => polygons.orient(Direction::Default).into(),
        other => other,
    })
}

fn with_short_edges(geometry: Geometry, longest: f64) -> Geometry {
    match geometry {
        Geometry::LineString(line) => densified(&line, longest).into(),
        Geometry::MultiLineString(lines) => {
            geo::MultiLineString::from_iter(lines.iter().map(|line| densified(line, longest))).into()
        }
        Geometry::Polygon(polygon) => densified_polygon(&polygon, longest).into(),
        Geometry::MultiPolygon(polygons) => {
            geo::MultiPolygon::from_iter(polygons.iter().map(|own| densified_polygon(own, longest))).into()
        }
        points => points,
    }
}

/// Cut at 180 degrees, since KML has no longitudes beyond.
fn within_one_turn(geometry: Geometry) -> Geometry {
    if geometry.bounding_rect().is_none_or(|rect| rect.min().x >= -180.0 && rect.max().x <= 180.0) {
        return geometry;
    }
    let turns = [-360.0, 0.0, 360.0].into_iter();
    let world = |turn: f64| geo::Rect::new((turn - 180.0, -90.0), (turn + 180.0, 90.0)).to_polygon();
    let back = |turn: f64| move |c: geo::Coord| geo::coord! { x: (c.x - turn).clamp(-180.0, 180.0), y: c.y };
    match geometry {
        Geometry::Polygon(one) => within_one_turn(geo::MultiPolygon(vec![one]).into()),
        Geometry::LineString(one) => within_one_turn(geo::MultiLineString(vec![one]).into()),
        Geometry::MultiPolygon(polygons) => geo::MultiPolygon::from_iter(
            turns.flat_map(|turn| polygons.intersection(&world(turn)).map_coords(back(turn))),
        )
        .into(),
        Geometry::MultiLineString(lines) => geo::MultiLineString::from_iter(
            turns.flat_map(|turn| world(turn).clip(&lines, false).map_coords(back(turn))),
        )
        .into(),
        points => points.map_coords(|c| geo::coord! { x: wrap_near(c.x, 0.0), y: c.y }),
    }
}
