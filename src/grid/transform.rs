//! Converts coordinates with the PROJ that is inside GDAL, so that the process has only one.

use gdal::spatial_ref::{AxisMappingStrategy, CoordTransform, SpatialRef};

/// Belongs to one thread.
pub struct Transform(CoordTransform);

impl Transform {
    /// To WGS 84 and from it.
    pub fn both_ways(wkt: &str) -> Option<[Self; 2]> {
        let mut systems = [SpatialRef::from_wkt(wkt).ok()?, SpatialRef::from_epsg(4326).ok()?];
        systems.iter_mut().for_each(|own| own.set_axis_mapping_strategy(AxisMappingStrategy::TraditionalGisOrder));
        let between = |from: usize, to: usize| CoordTransform::new(&systems[from], &systems[to]).ok().map(Self);
        Some([between(0, 1)?, between(1, 0)?])
    }

    /// A point that cannot be converted becomes NaN, and does not affect the others.
    pub fn apply(&self, points: &mut [(f64, f64)]) {
        for points in points.chunks_mut(4096) {
            let (mut xs, mut ys): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
            let mut converted = vec![0; points.len()];
            // SAFETY: the three arrays have that length, heights may be null, and the error state is this thread's.
            unsafe {
                let (count, heights) = (points.len() as i32, std::ptr::null_mut());
                let (x, y) = (xs.as_mut_ptr(), ys.as_mut_ptr());
                gdal_sys::OCTTransformEx(self.0.to_c_hct(), count, x, y, heights, converted.as_mut_ptr());
                gdal_sys::CPLErrorReset();
            }
            for (at, point) in points.iter_mut().enumerate() {
                let is_good = converted[at] != 0 && xs[at].is_finite() && ys[at].is_finite();
                *point = if is_good { (xs[at], ys[at]) } else { (f64::NAN, f64::NAN) };
            }
        }
    }
}

/// Whether PROJ can read its `proj.db`.
pub fn has_database() -> bool {
    SpatialRef::from_epsg(32749).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_that_fails_leaves_its_neighbours_right() {
        let [back, forth] = Transform::both_ways(&SpatialRef::from_epsg(32749).unwrap().to_wkt().unwrap()).unwrap();
        let mut points = [(f64::NAN, 0.0), (111.0, 0.0), (111.0, 95.0), (110.4, -7.8)];
        forth.apply(&mut points);
        assert!(points[0].0.is_nan() && points[2].0.is_nan());
        // The zone's own origin.
        assert!((points[1].0 - 5e5).abs() < 1e-6 && (points[1].1 - 1e7).abs() < 1e-6);
        back.apply(&mut points);
        assert!((points[3].0 - 110.4).abs() < 1e-9 && (points[3].1 + 7.8).abs() < 1e-9);
    }
}
