//! Polygons made ready for testing points against, and for another CRS.

use geo::Orient;
use geo::indexed::IntervalTreeMultiPolygon;

/// For asking of many points whether they are inside. The tree counts windings, and files draw rings either way round.
pub fn indexed(polygons: &geo::MultiPolygon) -> IntervalTreeMultiPolygon<f64> {
    IntervalTreeMultiPolygon::new(&polygons.orient(geo::orient::Direction::Default))
}

/// With vertices added evenly, so that no edge is longer than this. An edge is straight in only one CRS.
pub fn densified(line: &geo::LineString, longest: f64) -> geo::LineString {
    /// Enough for an edge round the Earth. Coordinates that are nonsense must not fill the memory.
    const MOST_PIECES: f64 = 10_000.0;
    let mut points: Vec<geo::Coord> = line.0.first().copied().into_iter().collect();
    for edge in line.lines() {
        let pieces = (edge.dx().abs().max(edge.dy().abs()) / longest).ceil().min(MOST_PIECES);
        points.extend((1..pieces as usize).map(|piece| edge.start + edge.delta() * (piece as f64 / pieces)));
        points.push(edge.end);
    }
    points.into()
}

pub fn densified_polygon(polygon: &geo::Polygon, longest: f64) -> geo::Polygon {
    let holes = polygon.interiors().iter().map(|ring| densified(ring, longest));
    geo::Polygon::new(densified(polygon.exterior(), longest), holes.collect())
}
