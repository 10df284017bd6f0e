//! Values between scattered points.

use std::fmt;

use super::check;
use crate::error::Result;
use crate::geo::{LonLat, Vector, order_by_halving};
use crate::interpolation::{self, IdwSettings};
use crate::tasks::par_map;

/// Places that one thread takes at a time.
const CHUNK: usize = 16_384;

/// How an [`Idw`] weighs its points. The default is a power of 2 and the 12 nearest points, however far.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct IdwOptions(IdwSettings);

impl IdwOptions {
    /// Sets the power of the distance, from 0 to 20.
    pub fn with_power(self, power: f64) -> Result<Self> {
        Ok(Self(IdwSettings { power: Some(check::within("a power", power, 0.0..=20.0, "")?), ..self.0 }))
    }

    /// Takes the power from 0.5 to 8 that has the least leave-one-out error.
    ///
    /// ```
    /// use isoseis_core::{Idw, IdwOptions, LonLat};
    ///
    /// let place = |i: i32| LonLat::new(110.0 + 0.011 * f64::from(i % 13), -7.0 + 0.009 * f64::from(i % 17));
    /// let smooth: Vec<(LonLat, f64)> = (0..120).map(place).map(|at| (at, (40.0 * at.lon).sin())).collect();
    /// let usual = Idw::new(&smooth, IdwOptions::default())?;
    /// let best = Idw::new(&smooth, IdwOptions::default().with_best_power())?;
    /// assert!(best.power() > 2.0 && best.leave_one_out_rmse() < usual.leave_one_out_rmse());
    /// # Ok::<(), isoseis_core::Error>(())
    /// ```
    #[must_use]
    pub fn with_best_power(self) -> Self {
        Self(IdwSettings { power: None, ..self.0 })
    }

    /// Sets how many of the nearest points count, from 1 to 1000. Points as near as the last of them count too.
    pub fn with_neighbours(self, neighbours: usize) -> Result<Self> {
        check::within("the number of neighbours", neighbours as f64, 1.0..=1000.0, "")?;
        Ok(Self(IdwSettings { neighbours, ..self.0 }))
    }

    /// Counts only the points within so many km.
    pub fn with_radius_km(self, km: f64) -> Result<Self> {
        Ok(Self(IdwSettings { radius_km: Some(check::within("a radius", km, 0.001..=2000.0, "km")?), ..self.0 }))
    }
}

/// Inverse distance weighting (Shepard 1968), with distances on the WGS 84 ellipsoid.
///
/// ```
/// use isoseis_core::{Idw, IdwOptions, LonLat};
///
/// let pga = [(LonLat::new(106.0, -6.5), 0.1), (LonLat::new(106.2, -6.5), 0.3)];
/// let idw = Idw::new(&pga, IdwOptions::default().with_radius_km(50.0)?)?;
/// let values = idw.at(&[LonLat::new(106.1, -6.5), LonLat::new(108.0, -6.5)])?;
/// assert!((values[0].unwrap() - 0.2).abs() < 1e-6);
/// assert_eq!(values[1], None); // no point is within 50 km
/// # Ok::<(), isoseis_core::Error>(())
/// ```
pub struct Idw(interpolation::Idw);

impl fmt::Debug for Idw {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Idw").field("power", &self.power()).finish_non_exhaustive()
    }
}

impl Idw {
    /// From one or more places, each with a value in any unit. Points within about a centimetre become one, with
    /// their mean.
    pub fn new(points: &[(LonLat, f64)], options: IdwOptions) -> Result<Self> {
        check::require(!points.is_empty(), "there are no points", "give one or more")?;
        for &(place, value) in points {
            check::place(place)?;
            // The sums are in f32.
            check::require(value.abs() <= 1e30, "a point's value is NaN or beyond 1e30", "leave that point out")?;
        }
        Ok(Self(interpolation::Idw::new(points.iter().copied(), &options.0)))
    }

    /// The value at each place, in the points' unit and to about six digits. `None` where no point is within the radius.
    pub fn at(&self, places: &[LonLat]) -> Result<Vec<Option<f64>>> {
        check::places(places)?;
        let some = |places: &[LonLat]| {
            let vectors: Vec<Vector> = places.iter().map(|place| place.unit_vector()).collect();
            self.0.at(&vectors, &order_by_halving(&vectors))
        };
        let values = par_map(places.chunks(CHUNK), some).into_iter().flatten();
        Ok(values.map(|value| (!value.is_nan()).then_some(value.into())).collect())
    }

    /// The power of the distance, as given or as chosen.
    pub fn power(&self) -> f64 {
        self.0.power()
    }

    /// How many points were at the place of another.
    pub fn merged_points(&self) -> usize {
        self.0.scatter.merged()
    }

    /// The root mean square error of predicting each point from the others, in the points' unit. Of over 10,000
    /// points, so many are tested. `None` if no point has another within the radius.
    pub fn leave_one_out_rmse(&self) -> Option<f64> {
        self.0.leave_one_out().map(|errors| errors.rmse)
    }
}
