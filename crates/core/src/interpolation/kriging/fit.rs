//! The variogram that the points show, and the curve through it.

use super::variogram::{Shape, Variogram};
use crate::geo::Vector;
use crate::interpolation::scatter::Scatter;
use crate::tasks::par_map;

/// Of more points, an even sample is paired.
const MOST_PAIRED: usize = 2500;
const LAGS: usize = 16;
/// A lag with fewer joins the next.
const FEWEST_PAIRS: usize = 8;
const RANGES_TRIED: i32 = 200;
/// As a share of the sill. Without one, a Gaussian variogram's system is all but singular.
const LEAST_GAUSSIAN_NUGGET: f64 = 1e-4;

/// The pairs of points that are about so far apart.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lag {
    pub km: f64,
    /// Half the mean square of their differences.
    pub semivariance: f64,
    pub pairs: usize,
}

impl Lag {
    /// While they are sums, and not yet means.
    fn add(&mut self, more: Self) {
        *self = Self {
            km: self.km + more.km,
            semivariance: self.semivariance + more.semivariance,
            pairs: self.pairs + more.pairs,
        };
    }
}

/// To half the width of the points: beyond that, only their rim has pairs. Short lags are narrow, since they decide the weights.
pub fn lags(scatter: &Scatter) -> Vec<Lag> {
    let points: Vec<(Vector, f64)> =
        scatter.sample(MOST_PAIRED).into_iter().map(|own| (Vector::from(*own.geom()), own.data)).collect();
    let Some(&(first, _)) = points.first() else { return Vec::new() };
    let farthest = |from: Vector| {
        points.iter().map(|own| own.0).max_by(|a, b| (a - from).norm().total_cmp(&(b - from).norm())).unwrap_or(from)
    };
    let end = farthest(first);
    let longest_km = (farthest(end) - end).norm() / 2.0;
    let of_point = |at: usize| {
        let (mut sums, (place, value)) = ([Lag::default(); LAGS], points[at]);
        for (other, its_value) in &points[..at] {
            let km = (other - place).norm();
            if let Some(sum) = sums.get_mut(((km / longest_km).sqrt() * LAGS as f64) as usize) {
                sum.add(Lag { km, semivariance: (value - its_value).powi(2) / 2.0, pairs: 1 });
            }
        }
        sums
    };
    let (each, mut lags, mut sum) = (par_map(0..points.len(), of_point), Vec::new(), Lag::default());
    for lag in 0..LAGS {
        each.iter().for_each(|sums| sum.add(sums[lag]));
        if sum.pairs >= FEWEST_PAIRS {
            let Lag { km, semivariance, pairs } = std::mem::take(&mut sum);
            lags.push(Lag { km: km / pairs as f64, semivariance: semivariance / pairs as f64, pairs });
        }
    }
    lags
}

/// By least squares, each lag weighted by its pairs over the square of its distance. None for fewer than two lags.
pub fn to(lags: &[Lag], shape: Shape) -> Option<Variogram> {
    let [first, .., last] = lags else { return None };
    let weight = |lag: &Lag| lag.pairs as f64 / lag.km.powi(2);
    let mean = |of: &dyn Fn(&Lag) -> f64| {
        lags.iter().map(|lag| weight(lag) * of(lag)).sum::<f64>() / lags.iter().map(weight).sum::<f64>()
    };
    let with_range = |step: i32| {
        let range_km = first.km * (4.0 * last.km / first.km).powf(f64::from(step) / f64::from(RANGES_TRIED));
        let rise = |lag: &Lag| 1.0 - shape.correlation(lag.km / range_km);
        let (x, y) = (mean(&rise), mean(&|lag| lag.semivariance));
        let (xx, xy) = (mean(&|lag| rise(lag).powi(2)), mean(&|lag| rise(lag) * lag.semivariance));
        // Neither part can be negative, so the best line may have to lie level, or go through the origin.
        let slope = if xx - x * x > 1e-9 { ((xy - x * y) / (xx - x * x)).max(0.0) } else { 0.0 };
        let (nugget, partial) = if y >= slope * x { (y - slope * x, slope) } else { (0.0, xy / xx) };
        let nugget = if shape == Shape::Gaussian { nugget.max(LEAST_GAUSSIAN_NUGGET * partial) } else { nugget };
        let variogram = Variogram { shape, range_km, sill: nugget + partial, nugget };
        (mean(&|lag| (variogram.at(lag.km) - lag.semivariance).powi(2)), variogram)
    };
    (0..=RANGES_TRIED).map(with_range).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, variogram)| variogram)
}
