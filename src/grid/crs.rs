//! Coordinate reference systems, and the way between them and WGS 84.

use std::cell::RefCell;
use std::collections::HashMap;
use std::mem::ManuallyDrop;
use std::sync::Arc;

use gdal::spatial_ref::{AxisMappingStrategy, SpatialRef};
use isoseis_core::internal::geo::{Bounds, LonLat};

use super::polygons::densified;
use super::transform::{Transform, has_database};
use crate::messages::{Error, Result};

pub const LONGEST_EDGE_DEGREES: f64 = 0.05;

/// x is east and y is north, whatever the authority says. Any thread may use it.
#[derive(Clone, Debug, PartialEq)]
pub struct Crs {
    wkt: Arc<str>,
    /// `EPSG:32749`, or its name where it has no code.
    label: String,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Wgs84,
    Geographic,
    Projected { metres_per_unit: f64 },
}

thread_local! {
    // They are slow to make. They are never dropped, since GDAL's own state for the thread may go first.
    static TRANSFORMS: RefCell<ManuallyDrop<Transforms>> = RefCell::default();
}

/// By WKT: to WGS 84 and from it.
type Transforms = HashMap<Arc<str>, [Transform; 2]>;

impl Crs {
    pub fn wgs84() -> Self {
        const WKT: &str = r#"GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563,AUTHORITY["EPSG","7030"]],AUTHORITY["EPSG","6326"]],PRIMEM["Greenwich",0,AUTHORITY["EPSG","8901"]],UNIT["degree",0.0174532925199433,AUTHORITY["EPSG","9122"]],AXIS["Latitude",NORTH],AXIS["Longitude",EAST],AUTHORITY["EPSG","4326"]]"#;
        Self { wkt: WKT.into(), label: "EPSG:4326".into(), kind: Kind::Wgs84 }
    }

    /// From `EPSG:32749`, a bare code, a PROJ string or WKT.
    pub fn parse(definition: &str) -> Result<Self> {
        let definition = definition.trim();
        let unknown = || {
            Error::input(format!("`{definition}` is not a known coordinate reference system"))
                .remedy("give an EPSG code, such as \"EPSG:4326\", or \"EPSG:32749\" for UTM zone 49 south")
        };
        // GDAL would also take a file's name or a URL here, and open it.
        if !definition.starts_with('+') && !definition.contains('[') && definition.contains(['/', '\\']) {
            return Err(unknown());
        }
        let parsed = match definition.parse::<u32>() {
            Ok(code) => SpatialRef::from_epsg(code),
            Err(_) => SpatialRef::from_definition(definition),
        };
        Self::from_gdal(&parsed.map_err(|_| lost_database().unwrap_or_else(unknown))?)
    }

    pub fn from_gdal(reference: &SpatialRef) -> Result<Self> {
        let name = reference.name().unwrap_or_else(|| "unnamed".into());
        let label = reference.authority().unwrap_or(name);
        if ["EPSG:4326", "EPSG:4979", "OGC:CRS84"].contains(&label.as_str()) {
            return Ok(Self::wgs84());
        }
        let unusable = |why: &str| {
            Error::input(format!("the coordinate reference system `{label}` {why}"))
                .remedy("use a geographic system in degrees, such as EPSG:4326, or a projected one, such as UTM")
        };
        let kind = if reference.is_projected() {
            Kind::Projected { metres_per_unit: reference.linear_units() }
        } else if reference.is_geographic() && (reference.angular_units() - 1f64.to_radians()).abs() < 1e-9 {
            Kind::Geographic
        } else {
            return Err(unusable("is neither projected nor in degrees"));
        };
        let wkt = reference.to_wkt().map_err(|_| unusable("cannot be written to a GeoTIFF"))?;
        Transform::both_ways(&wkt)
            .ok_or_else(|| lost_database().unwrap_or_else(|| unusable("cannot be converted to WGS 84")))?;
        Ok(Self { wkt: wkt.into(), label, kind })
    }

    pub fn to_gdal(&self) -> Result<SpatialRef> {
        let mut reference = SpatialRef::from_wkt(&self.wkt)?;
        reference.set_axis_mapping_strategy(AxisMappingStrategy::TraditionalGisOrder);
        Ok(reference)
    }

    pub fn wkt(&self) -> &str {
        &self.wkt
    }

    pub fn label(&self) -> &str {
        &self.label
    }

    pub fn is_wgs84(&self) -> bool {
        self.kind == Kind::Wgs84
    }

    pub fn is_geographic(&self) -> bool {
        self.metres_per_unit().is_none()
    }

    /// None for degrees.
    pub fn metres_per_unit(&self) -> Option<f64> {
        match self.kind {
            Kind::Projected { metres_per_unit } => Some(metres_per_unit),
            _ => None,
        }
    }

    /// About 5 km, in its own units. An edge no longer than that bends by a few metres in any other system.
    pub fn longest_edge(&self) -> f64 {
        self.metres_per_unit().map_or(LONGEST_EDGE_DEGREES, |metres| 5000.0 / metres)
    }

    /// The box round polygons with longitude as x. All the way round the Earth, it starts at 180 degrees west.
    pub fn bounds_of(&self, polygons: &geo::MultiPolygon) -> Option<Bounds> {
        let rings = polygons.iter().map(|polygon| densified(polygon.exterior(), LONGEST_EDGE_DEGREES));
        let bounds = self.bounds_around(&rings.flatten().map(|c| LonLat::new(c.x, c.y)).collect::<Vec<_>>())?;
        let goes_round = self.is_geographic() && bounds.width() > 360.0 - 2.0 * LONGEST_EDGE_DEGREES;
        Some(if goes_round { Bounds { west: -180.0, east: 180.0, ..bounds } } else { bounds })
    }

    /// None for a point that is not on the Earth.
    pub fn to_lonlat(&self, x: f64, y: f64) -> Option<LonLat> {
        self.convert(0, vec![(x, y)]).pop().filter(|(lon, _)| lon.is_finite()).map(|(lon, lat)| LonLat::new(lon, lat))
    }

    /// None for a place that this system cannot show.
    pub fn project(&self, place: LonLat) -> Option<(f64, f64)> {
        self.project_all(&[place]).pop().filter(|(x, _)| x.is_finite())
    }

    /// NaN for points that are not on the Earth.
    pub fn to_lonlat_all(&self, points: Vec<(f64, f64)>) -> Vec<LonLat> {
        self.convert(0, points).into_iter().map(|(lon, lat)| LonLat::new(lon, lat)).collect()
    }

    /// NaN for places that this system cannot show.
    pub fn project_all(&self, places: &[LonLat]) -> Vec<(f64, f64)> {
        self.convert(1, places.iter().map(|place| (place.lon, place.lat)).collect())
    }

    /// The box round some places, the short way round the Earth. None if this system shows none of them.
    pub fn bounds_around(&self, places: &[LonLat]) -> Option<Bounds> {
        Bounds::of_points(self.project_all(places), self.is_geographic())
    }

    fn convert(&self, direction: usize, mut points: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
        if self.is_wgs84() {
            return points;
        }
        TRANSFORMS.with_borrow_mut(|known| {
            if !known.contains_key(&self.wkt) {
                known.extend(Transform::both_ways(&self.wkt).map(|made| (self.wkt.clone(), made)));
            }
            match known.get(&self.wkt) {
                Some(both) => both[direction].apply(&mut points),
                None => points.fill((f64::NAN, f64::NAN)),
            }
        });
        points
    }
}

fn lost_database() -> Option<Error> {
    (!has_database()).then(|| {
        Error::failure("cannot read proj.db, the database of coordinate reference systems")
            .remedy("install isoseis again; if it came as a zip, unpack all of it and keep its files together")
    })
}
