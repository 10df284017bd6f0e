//! What is counted in an area, spread evenly over its ground as points.

use geo::{Area, BoundingRect, Contains, CoordsIter, InteriorPoint, MultiPolygon};
use isoseis_core::internal::geo::{KM_PER_DEGREE, LonLat};

use super::polygons::indexed;

/// Points along each side of a polygon's box: about one for each cell of the map, within these.
const ACROSS: (f64, f64) = (12.0, 200.0);

/// Places, with shares that add up to one. The shape has longitude as x.
pub fn spread_over(shape: &MultiPolygon, cell_km: f64) -> Vec<(LonLat, f64)> {
    let mut points: Vec<(geo::Coord, f64)> = Vec::new();
    for polygon in shape {
        let Some(frame) = polygon.bounding_rect() else { continue };
        let across = |side: f64| (side * KM_PER_DEGREE / cell_km).ceil().clamp(ACROSS.0, ACROSS.1);
        let (shape, mut inside) = (indexed(&polygon.clone().into()), Vec::new());
        for y in centres(across(frame.height())) {
            let at = |x: f64| frame.min() + geo::coord! { x: x * frame.width(), y: y * frame.height() };
            inside.extend(centres(across(frame.width())).map(at).filter(|point| shape.contains(point)));
        }
        if inside.is_empty() {
            inside.extend(polygon.interior_point().map(geo::Coord::from));
        }
        let each = polygon.unsigned_area() / inside.len() as f64;
        points.extend(inside.into_iter().map(|point| (point, each * point.y.to_radians().cos())));
    }
    if !points.iter().any(|(_, weight)| *weight > 0.0) {
        points = shape.coords_iter().take(1).map(|point| (point, 1.0)).collect();
    }
    let total: f64 = points.iter().map(|(_, weight)| weight).sum();
    points.into_iter().map(|(point, weight)| (LonLat::new(point.x, point.y), weight / total)).collect()
}

/// The middles of so many equal parts of 0 to 1.
pub fn centres(parts: f64) -> impl Iterator<Item = f64> + Clone {
    (0..parts as usize).map(move |part| (part as f64 + 0.5) / parts)
}
