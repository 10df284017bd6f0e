//! A surface that is known only by points on it.

use geo::{ConvexHull, Distance, Euclidean};
use nalgebra::Matrix3;

use crate::geo::{EARTH_RADIUS_KM as R, LonLat, Vector, arc_km};
use crate::psha::neighbours::PADDING;
use crate::rupture::Point;
use crate::simd::{Real, Vectorised, dispatch};

/// The cells of a grid are alike, so this many tell their size.
const SAMPLES: usize = 32;

pub struct Cloud {
    centre: Vector,
    east_north: (Vector, Vector),
    /// Of each point: the km from the centre to its epicentre along three axes, and its depth.
    columns: [Vec<f32>; 4],
    /// Round the epicentres, on a flat map about the centre.
    hull: geo::Polygon,
    /// No place on the surface is further than this from a point.
    gap_km: f64,
}

impl Cloud {
    /// `centre` is a unit vector.
    pub fn new(points: &[Point], centre: Vector) -> Self {
        let (east, north) = LonLat::from_vector(centre).east_north();
        let offsets: Vec<Vector> = points.iter().map(|point| (point.place.unit_vector() - centre) * R).collect();
        let padded = || (0..points.len().next_multiple_of(PADDING)).map(|at| at.min(points.len() - 1));
        let value = |at: usize, axis: usize| if axis < 3 { offsets[at][axis] } else { points[at].depth_km };
        let epicentres: geo::LineString = offsets.iter().map(|own| (own.dot(&east), own.dot(&north))).collect();
        Self {
            centre,
            east_north: (east, north),
            columns: std::array::from_fn(|axis| padded().map(|at| value(at, axis) as f32).collect()),
            hull: epicentres.convex_hull(),
            gap_km: gap_km(&points.iter().map(|point| point.vector()).collect::<Vec<_>>()),
        }
    }

    /// Rrup, which is to the nearest point, and Rjb, which is zero between the points too.
    pub fn measure(&self, up: &Vector) -> [f32; 2] {
        let offset = (up - self.centre) * R;
        let [rrup, chord] = dispatch(Nearest(&self.columns, offset));
        let place = geo::Point::new(offset.dot(&self.east_north.0), offset.dot(&self.east_north.1));
        let (to_point, to_hull) = (arc_km(chord / R), Euclidean.distance(&place, &self.hull));
        // The hull spans the bays of a bent surface, where only the points tell how far it is.
        let in_bay = (to_point.powi(2) - self.gap_km.powi(2)).max(0.0).sqrt();
        [rrup, to_hull.min(to_point).max(in_bay)].map(|km| km as f32)
    }
}

/// Half the diagonal of the largest cell that is met.
fn gap_km(points: &[Vector]) -> f64 {
    let half_diagonal = |point: &Vector| {
        let runs = || points.iter().map(|other| other - point).filter(|run| run.norm_squared() > 1e-6);
        let shorter = |a: &Vector, b: &Vector| a.norm_squared().total_cmp(&b.norm_squared());
        let side = runs().min_by(shorter)?;
        let is_across = |run: &Vector| run.dot(&side).powi(2) < 0.25 * run.norm_squared() * side.norm_squared();
        Some(side.norm().hypot(runs().filter(is_across).min_by(shorter).map_or(0.0, |run| run.norm())) / 2.0)
    };
    points.iter().step_by(points.len().div_ceil(SAMPLES)).filter_map(half_diagonal).fold(0.0, f64::max)
}

/// Of the plane that fits the points best. Vertical where they are too few to tell.
pub fn dip(points: &[Point], centre: Vector) -> f64 {
    let (east, north) = LonLat::from_vector(centre).east_north();
    let flat = |point: &Point| {
        let ground = point.place.at_depth(0.0);
        Vector::new(ground.dot(&east), ground.dot(&north), point.depth_km)
    };
    let mean = points.iter().map(flat).sum::<Vector>() / points.len() as f64;
    let scatter: Matrix3<f64> = points.iter().map(|point| flat(point) - mean).map(|own| own * own.transpose()).sum();
    let axes = scatter.symmetric_eigen();
    if axes.eigenvalues.iter().filter(|spread| **spread > 1e-6 * scatter.trace()).count() < 2 {
        return 90.0;
    }
    axes.eigenvectors[(2, axes.eigenvalues.imin())].abs().min(1.0).acos().to_degrees().max(1.0)
}

/// The km from a site to the nearest point, and its chord to the nearest epicentre.
struct Nearest<'a>(&'a [Vec<f32>; 4], Vector);

impl Vectorised for Nearest<'_> {
    type Output = [f64; 2];

    #[inline(always)]
    fn run<T: Real>(self, zero: T) -> [f64; 2] {
        let Self([x, y, z, depths], site) = self;
        let (mut solid, mut level) = (zero.splat(1e12), zero.splat(1e12));
        for at in (0..x.len()).step_by(T::LANES) {
            let (x, y, z) = (zero.load(x, at) - site.x, zero.load(y, at) - site.y, zero.load(z, at) - site.z);
            let (squared, depth) = (x.square() + y.square() + z.square(), zero.load(depths, at));
            level = level.min(squared);
            solid = solid.min(squared.mul_add(depth.mul_add(-1.0 / R, 1.0), depth.square()));
        }
        [(-(-solid).largest_lane()).sqrt(), (-(-level).largest_lane()).sqrt()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geo::KM_PER_DEGREE;
    use crate::testing::assert_near;

    fn place(east_km: f64, north_km: f64) -> LonLat {
        LonLat::new(east_km / KM_PER_DEGREE, north_km / KM_PER_DEGREE)
    }

    #[test]
    fn a_bent_grid_has_its_dip_and_no_distance_over_it_but_one_in_its_bay() {
        let cells = (0..=20).flat_map(|x| (0..=20).map(move |y| (f64::from(x) * 5.0, f64::from(y) * 5.0)));
        let arms = cells.filter(|(x, y)| x.min(*y) <= 20.0);
        let points: Vec<Point> = arms.map(|(x, y)| Point::new(place(x, y), 3.0 + 0.5 * x)).collect();
        let centre = place(30.0, 30.0).unit_vector();
        assert_near(dip(&points, centre), 0.5f64.atan().to_degrees(), 0.01);
        let cloud = Cloud::new(&points, centre);
        let at = |x, y| cloud.measure(&place(x, y).unit_vector()).map(f64::from);
        assert_eq!(at(12.4, 52.4)[1], 0.0);
        assert_near(at(-2.0, 52.5)[1], 2.0, 0.01);
        assert_near(at(52.0, 52.0)[1], 32.0, 0.2);
        assert_near(at(-4.0, 50.0)[0], 5.0, 0.01);
    }
}
