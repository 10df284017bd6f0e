//! What is known of the ground from its Vs30, and of Vs30 from other things.

pub mod basin;
pub mod borehole;
pub mod codes;
pub mod inarisk;
pub mod microtremor;
pub mod risk;
pub mod slope;

/// Linear between rising points, and level beyond the first and the last. NaN stays NaN.
fn held_between(points: &[(f64, f64)], x: f64) -> f64 {
    let after = points.partition_point(|point| point.0 <= x).clamp(1, points.len() - 1);
    let ((x0, y0), (x1, y1)) = (points[after - 1], points[after]);
    y0 + (y1 - y0) * ((x - x0) / (x1 - x0)).clamp(0.0, 1.0)
}
