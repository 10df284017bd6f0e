//! The piece of the world that pictures and the project show, and geometry brought into it.

use gdal::vector::ToGdal;
use geo::{BooleanOps, BoundingRect, Coord, CoordsIter, Geometry, MapCoords, MultiPolygon, Rect, Translate};
use isoseis_core::internal::geo::{LonLat, wrap_near};

use super::publication::Publication;
use crate::grid::{Bounds, Grid, densified};
use crate::results::Role;

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub grid: &'a Grid,
    pub bounds: Bounds,
}

impl<'a> View<'a> {
    /// The grid, with air round a clip, and with the earthquake if that is near.
    pub fn of(publication: &Publication<'a>) -> Self {
        let mut view = Self { grid: publication.grid, bounds: publication.grid.bounds() };
        let (near, size) = (view.widened(0.5).bounds, view.bounds.width().max(view.bounds.height()));
        let overlays = publication.results.overlays.iter().filter(|overlay| overlay.role == Role::Epicentre);
        let points = overlays.flat_map(|overlay| &overlay.features).flat_map(|(geometry, _)| geometry.coords_iter());
        for (x, y) in points.filter_map(|c| publication.grid.project(LonLat::new(c.x, c.y))) {
            if (near.west..near.east).contains(&x) && (near.south..near.north).contains(&y) {
                let (Bounds { west, south, east, north }, air) = (view.bounds, 0.04 * size);
                view.bounds = Bounds {
                    west: west.min(x - air),
                    south: south.min(y - air),
                    east: east.max(x + air),
                    north: north.max(y + air),
                };
            }
        }
        view.widened(if publication.outline.is_some() { 0.03 } else { 0.0 })
    }

    /// On every side, by a share of its longer one.
    pub fn widened(self, share: f64) -> Self {
        let margin = 2.0 * share * self.bounds.width().max(self.bounds.height());
        self.sized(self.bounds.width() + margin, self.bounds.height() + margin)
    }

    /// Grown about its centre until its height is so many times its width.
    pub fn shaped(self, aspect: f64) -> Self {
        let width = self.bounds.width().max(self.bounds.height() / aspect);
        self.sized(width, width * aspect)
    }

    pub fn sized(self, width: f64, height: f64) -> Self {
        let (x, y) = self.centre();
        let bounds =
            Bounds { west: x - width / 2.0, south: y - height / 2.0, east: x + width / 2.0, north: y + height / 2.0 };
        Self { bounds, ..self }
    }

    pub fn centre(&self) -> (f64, f64) {
        (self.bounds.west + self.bounds.width() / 2.0, self.bounds.south + self.bounds.height() / 2.0)
    }

    /// Its longitude is past 180 where the map's x is.
    pub fn middle(&self) -> LonLat {
        let (x, y) = self.centre();
        let place = self.grid.crs.to_lonlat(x, y).unwrap_or(LonLat::new(0.0, 0.0));
        if self.grid.crs.is_geographic() { place.near(x) } else { place }
    }

    /// On the ground, at the scale of its centre.
    pub fn width_km(&self) -> f64 {
        let ((x, y), step) = (self.centre(), self.bounds.width() / 100.0);
        let places = self.grid.crs.to_lonlat_all(vec![(x - step / 2.0, y), (x + step / 2.0, y)]);
        (100.0 * places[0].distance_km(places[1])).max(1e-6)
    }

    /// The box of longitude and latitude round it.
    pub fn lonlat_box(&self) -> Rect {
        let (Bounds { west, south, .. }, middle) = (self.bounds, self.middle());
        let point = |i: u32| {
            (west + f64::from(i % 9) / 8.0 * self.bounds.width(), south + f64::from(i / 9) / 8.0 * self.bounds.height())
        };
        let places =
            self.grid.crs.to_lonlat_all((0..81).map(point).collect()).into_iter().filter(|place| place.lon.is_finite());
        let places = places.map(|place| if self.grid.crs.is_wgs84() { place } else { place.near(middle.lon) });
        let points: geo::LineString =
            places.chain([middle]).map(|place| (place.lon, place.lat.clamp(-90.0, 90.0))).collect();
        points.bounding_rect().unwrap_or(Rect::new((0.0, 0.0), (0.0, 0.0)))
    }

    /// A degree of longitude is shorter than one of latitude, by this much. A projection sees to that itself.
    pub fn squeeze(&self) -> f64 {
        if self.grid.crs.is_geographic() { self.middle().lat.to_radians().cos().max(0.1) } else { 1.0 }
    }

    /// Its height over its width, on the ground.
    pub fn aspect(&self) -> f64 {
        self.bounds.height() / (self.bounds.width() * self.squeeze())
    }

    /// About its centre, by a factor.
    pub fn grown(self, factor: f64) -> Self {
        self.sized(self.bounds.width() * factor, self.bounds.height() * factor)
    }

    /// Its edge, in longitude and latitude.
    pub fn edge(&self) -> geo::Polygon {
        let Bounds { west, south, east, north } = self.bounds;
        let ring =
            densified(Rect::new((west, south), (east, north)).to_polygon().exterior(), self.bounds.width() / 8.0);
        let (middle, places) =
            (self.middle().lon, self.grid.crs.to_lonlat_all(ring.coords().map(Coord::x_y).collect()));
        let places = places.into_iter().filter(|place| place.lon.is_finite()).map(|place| place.near(middle));
        geo::Polygon::new(places.map(|place| (place.lon, place.lat)).collect(), Vec::new())
    }

    /// From longitude and latitude to the CRS, with no change of turn. NaN where it cannot be shown.
    pub fn project(&self, c: Coord) -> Coord {
        let (x, y) = self.grid.crs.project(LonLat::new(c.x, c.y)).unwrap_or((f64::NAN, f64::NAN));
        Coord { x: if self.grid.crs.is_geographic() { wrap_near(x, c.x) } else { x }, y }
    }
}

/// In one piece, on the side of 180 degrees where the longitude `middle` is.
pub fn turned(geometry: &Geometry, middle: f64) -> Geometry {
    let anchor = geometry.coords_iter().next().map_or(middle, |first| wrap_near(first.x, middle));
    geometry.map_coords(|c| Coord { x: c.x - 360.0 * ((c.x - anchor) / 360.0).round(), y: c.y })
}

/// The same ground as valid polygons, which do not overlap, on the side of the longitude `middle`.
pub fn dissolved(polygons: &MultiPolygon, middle: f64) -> MultiPolygon {
    let turn = |polygon: &geo::Polygon| {
        let centre = polygon.bounding_rect().map_or(middle, |rect| rect.center().x);
        polygon.translate(-360.0 * ((centre - middle) / 360.0).round(), 0.0)
    };
    let turned: MultiPolygon = polygons.iter().map(turn).collect();
    if turned.to_gdal().is_ok_and(|geometry| geometry.is_valid()) {
        return turned;
    }
    // Each is first untangled alone, which also winds them all one way.
    let untangled: Vec<MultiPolygon> = turned.iter().map(|polygon| polygon.union(&MultiPolygon::empty())).collect();
    geo::unary_union(untangled.iter().flatten())
}
