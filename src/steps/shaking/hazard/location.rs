//! The hazard at one of the user's locations.

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::psha::HazardCurves;

use super::Hazard;
use crate::loops::sort_by;
use crate::results::Cell;

/// Tables grow with locations times levels times sources, so long lists get less.
pub const MOST_CURVES: usize = 10_000;
pub const MOST_DETAILED: usize = 100;
pub const MOST_CHARTED: usize = 4;

pub struct LocationHazard<'a> {
    /// Its place in the user's list.
    pub number: usize,
    pub name: &'a str,
    pub place: LonLat,
    /// The mean, and then each of the job's quantiles.
    pub statistics: Vec<Statistic>,
    /// Of the mean rates. Only the first locations have them.
    pub curves: Option<HazardCurves>,
}

pub struct Statistic {
    /// For each measure, for each of the job's levels: events a year. A chance p in t years is -ln(1 - p) / t of them.
    pub rates: Vec<Vec<f64>>,
    /// For each measure, for each return period, in the measure's unit.
    pub levels: Vec<f64>,
}

impl LocationHazard<'_> {
    pub fn mean(&self) -> &Statistic {
        &self.statistics[0]
    }

    /// After its name, longitude and latitude.
    pub fn row<const N: usize>(&self, rest: [Cell; N]) -> Vec<Cell> {
        [self.name.into(), self.place.lon.into(), self.place.lat.into()].into_iter().chain(rest).collect()
    }
}

pub fn short(number: f64) -> Cell {
    (number as f32).into()
}

/// PGA stands at a period of zero.
fn period(imt: Imt) -> Option<f64> {
    match imt {
        Imt::Pga => Some(0.0),
        Imt::Sa(period) => Some(period),
        _ => None,
    }
}

impl Statistic {
    /// Periods, rising, with their levels.
    pub fn spectrum(&self, hazard: &Hazard, years: f64) -> Vec<(f64, f64)> {
        let own = hazard.targets().zip(&self.levels).filter(|((_, own), _)| *own == years);
        let mut points: Vec<(f64, f64)> = own.filter_map(|((imt, _), &level)| Some((period(imt)?, level))).collect();
        sort_by(&mut points, |a, b| a.0.total_cmp(&b.0));
        points
    }
}
