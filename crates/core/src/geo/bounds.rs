//! A box on a map, which may cross 180 degrees.

use geo::{BoundingRect, Translate};

use super::sphere::{LonLat, wrap_near};

/// Outer edges, in degrees or in a projection's units. East is past 180 where a map crosses it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub west: f64,
    pub south: f64,
    pub east: f64,
    pub north: f64,
}

impl Bounds {
    /// The box round some places, the short way round the Earth.
    pub fn around(places: &[LonLat]) -> Option<Self> {
        Self::of_points(places.iter().map(|place| (place.lon, place.lat)).collect(), true)
    }

    /// `wraps` says that x is a longitude. Points whose x is not finite are passed over.
    pub fn of_points(mut points: Vec<(f64, f64)>, wraps: bool) -> Option<Self> {
        points.retain(|(x, _)| x.is_finite());
        if wraps {
            let centre = centre_lon(points.iter().map(|(lon, _)| *lon).collect());
            points.iter_mut().for_each(|(lon, _)| *lon = wrap_near(*lon, centre));
        }
        let rect = geo::LineString::from(points).bounding_rect()?;
        Some(Self { west: rect.min().x, south: rect.min().y, east: rect.max().x, north: rect.max().y })
    }

    /// Of degrees, with at least so many km more on every side.
    pub fn widened(&self, km: f64) -> Self {
        let degrees = km / super::KM_PER_DEGREE;
        let (south, north) = ((self.south - degrees).max(-90.0), (self.north + degrees).min(90.0));
        let wide = (degrees / north.max(-south).to_radians().cos()).min((360.0 - self.width()) / 2.0);
        Self { west: self.west - wide, south, east: self.east + wide, north }
    }

    /// Of degrees, on whichever turn of the Earth the place is.
    pub fn holds(&self, place: LonLat) -> bool {
        (self.south..=self.north).contains(&place.lat) && (place.lon - self.west).rem_euclid(360.0) <= self.width()
    }

    pub fn width(&self) -> f64 {
        self.east - self.west
    }

    pub fn height(&self) -> f64 {
        self.north - self.south
    }

    /// The columns and rows of cells of this size that cover it.
    pub fn cell_counts(&self, cell_width: f64, cell_height: f64) -> (f64, f64) {
        // A millionth of a cell is rounding, not a reason for one more.
        let count = |length: f64, cell: f64| (length / cell - 1e-6).ceil().max(1.0);
        (count(self.width(), cell_width), count(self.height(), cell_height))
    }

    /// The whole turns, in degrees, that bring a longitude nearest to the box.
    pub fn turn(&self, lon: f64) -> f64 {
        -360.0 * ((lon - (self.west + self.east) / 2.0) / 360.0).round()
    }

    /// A polygon in degrees on the box's side of 180. One that goes round the Earth meets the box again a turn away.
    pub fn copies_of(&self, polygon: &geo::Polygon) -> Vec<geo::Polygon> {
        let Some(frame) = polygon.bounding_rect() else { return Vec::new() };
        let nearest = self.turn(frame.center().x);
        let meets = |turn: &f64| frame.min().x + turn < self.east && frame.max().x + turn > self.west;
        let turns = [nearest - 360.0, nearest + 360.0].into_iter().filter(meets).chain([nearest]);
        turns.map(|turn| polygon.translate(turn, 0.0)).collect()
    }
}

/// Opposite the widest gap between the longitudes, on the turn that starts a map between -180 and 180.
fn centre_lon(mut lons: Vec<f64>) -> f64 {
    lons.iter_mut().for_each(|lon| *lon = wrap_near(*lon, 0.0));
    let (first, last) = lons.iter().fold((f64::MAX, f64::MIN), |(west, east), &lon| (west.min(lon), east.max(lon)));
    // Within half a turn the widest gap is the one outside, which spares sorting a large table.
    if last - first <= 180.0 {
        return (first + last) / 2.0;
    }
    lons.sort_by(f64::total_cmp);
    let widest = lons.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    match widest {
        Some(&[before, after]) if after - before > first + 360.0 - last => (before + after) / 2.0 + 180.0,
        _ => (first + last) / 2.0,
    }
}
