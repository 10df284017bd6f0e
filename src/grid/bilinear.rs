//! Values between the centres of a grid's cells.

use super::Column;
use crate::messages::Result;

/// Blends the four cells around each position, less those that are not `valid`. Where its `own` cell is not, it keeps that.
/// Positions are columns and rows, and `under` gives each layer's values at more of them.
pub fn bilinear(
    positions: &[(f64, f64)],
    own: Vec<Column>,
    valid: impl Fn(f32) -> bool,
    under: impl Fn(&[(f64, f64)]) -> Result<Vec<Column>>,
) -> Result<Vec<Column>> {
    let mut sums = vec![vec![(0.0, 0.0); positions.len()]; own.len()];
    for (right, down) in [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)] {
        let corner = |&(x, y): &(f64, f64)| ((x - 0.5).floor() + 0.5 + right, (y - 0.5).floor() + 0.5 + down);
        let centres: Vec<(f64, f64)> = positions.iter().map(corner).collect();
        for (sums, values) in sums.iter_mut().zip(under(&centres)?) {
            for ((sum, value), at) in sums.iter_mut().zip(values).zip(positions).filter(|((_, own), _)| valid(*own)) {
                let (x, y) = corner(at);
                let weight = (1.0 - (x - at.0).abs()) * (1.0 - (y - at.1).abs());
                *sum = (sum.0 + weight * f64::from(value), sum.1 + weight);
            }
        }
    }
    let mean = |(own, (sum, weights)): (f32, (f64, f64))| if valid(own) { (sum / weights) as f32 } else { own };
    Ok(own.into_iter().zip(sums).map(|(own, sums)| own.into_iter().zip(sums).map(mean).collect()).collect())
}
