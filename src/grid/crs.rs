//! Coordinate reference systems, and the way between them and WGS 84.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use gdal::spatial_ref::{AxisMappingStrategy, SpatialRef};
use isoseis_core::internal::geo::{Bounds, LonLat};
use proj::Proj;

use super::polygons::densified;
use crate::messages::{Error, Result, Warnings, text};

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

/// To WGS 84 and from it.
type Transforms = [Proj; 2];

thread_local! {
    // A `Proj` is slow to make and belongs to one thread.
    static TRANSFORMS: RefCell<HashMap<Arc<str>, Transforms>> = RefCell::default();
}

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
        Self::from_gdal(&parsed.map_err(|_| unknown())?)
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
        transforms(&wkt).ok_or_else(|| unusable("cannot be converted to WGS 84"))?;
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
                known.extend(transforms(&self.wkt).map(|made| (self.wkt.clone(), made)));
            }
            let transform = known.get(&self.wkt).map(|both| &both[direction]);
            for point in &mut points {
                let moved = transform.and_then(|transform| transform.convert(*point).ok());
                *point = moved.filter(|(x, y)| x.is_finite() && y.is_finite()).unwrap_or((f64::NAN, f64::NAN));
            }
        });
        points
    }
}

/// Other programs, such as PostGIS and conda, point PROJ at a database of their own, which ours may not be able to read.
/// Call this before any thread starts.
pub fn disown_foreign_database(warnings: &mut Warnings) {
    for variable in ["PROJ_DATA", "PROJ_LIB"] {
        let Some(folder) = std::env::var_os(variable).filter(|_| !has_database()) else { continue };
        // SAFETY: this is the only thread.
        unsafe { std::env::remove_var(variable) };
        let folder = folder.to_string_lossy();
        warnings.remark(text!(
            "{variable} names {folder}, which has no proj.db that this program can read, so it is ignored",
            "{variable} menunjuk {folder}, yang tidak berisi proj.db yang terbaca oleh program ini, sehingga diabaikan",
        ));
    }
}

fn has_database() -> bool {
    extern "C" fn say_nothing(_: *mut std::ffi::c_void, _: std::ffi::c_int, _: *const std::ffi::c_char) {}
    // SAFETY: the context is our own, the text ends in null, and both objects are freed once; null may be freed.
    unsafe {
        let context = proj_sys::proj_context_create();
        proj_sys::proj_log_func(context, std::ptr::null_mut(), Some(say_nothing));
        let found = proj_sys::proj_create(context, c"EPSG:32749".as_ptr());
        proj_sys::proj_destroy(found);
        proj_sys::proj_context_destroy(context);
        !found.is_null()
    }
}

fn transforms(wkt: &str) -> Option<Transforms> {
    Some([Proj::new_known_crs(wkt, "EPSG:4326", None).ok()?, Proj::new_known_crs("EPSG:4326", wkt, None).ok()?])
}
