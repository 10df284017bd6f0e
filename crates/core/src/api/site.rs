//! A place, and the ground under it.

use super::check;
use crate::error::{Error, Result};
use crate::geo::LonLat;
use crate::gmm::Description;
use crate::params::{Param, SiteParams, far_from_front};

/// A place on the Earth's surface, and the ground under it.
///
/// Unless told otherwise, its Vs30 is inferred, it lies in front of any volcanic arc, and its basin depths are those
/// that are usual for its Vs30 in California (Chiou and Youngs 2014; Campbell and Bozorgnia 2014).
///
/// ```
/// use isoseis_core::{LonLat, Site};
///
/// let bandung = Site::new(LonLat::new(107.61, -6.92), 220.0)?.with_z2pt5_km(1.8)?.with_measured_vs30(true);
/// assert_eq!(bandung.vs30(), 220.0);
/// assert!(Site::new(bandung.place(), 0.22).is_err()); // Vs30 is in m/s, not km/s
/// # Ok::<(), isoseis_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site {
    place: LonLat,
    vs30: f64,
    z1pt0_m: Option<f64>,
    z2pt5_km: Option<f64>,
    measured: bool,
    backarc: bool,
    /// From [`Param::Xvf`] on. Only a [`GmmInput`](super::GmmInput) gives these.
    pub(super) others: [Option<f64>; 5],
}

impl Site {
    /// A site whose Vs30 is from 50 to 3500 m/s.
    pub fn new(place: LonLat, vs30: f64) -> Result<Self> {
        let (place, vs30) = (check::place(place)?, check::vs30(vs30)?);
        Ok(Self { place, vs30, z1pt0_m: None, z2pt5_km: None, measured: false, backarc: false, others: [None; 5] })
    }

    /// Sets the depth, in metres, at which shear waves reach 1.0 km/s.
    pub fn with_z1pt0_m(self, metres: f64) -> Result<Self> {
        Ok(Self { z1pt0_m: Some(check::z1pt0(metres)?), ..self })
    }

    /// Sets the depth, in km, at which shear waves reach 2.5 km/s.
    pub fn with_z2pt5_km(self, km: f64) -> Result<Self> {
        Ok(Self { z2pt5_km: Some(check::z2pt5(km)?), ..self })
    }

    /// Says whether its Vs30 was measured, which lowers the sigma of some models.
    #[must_use]
    pub fn with_measured_vs30(self, measured: bool) -> Self {
        Self { measured, ..self }
    }

    /// Says whether it lies behind the volcanic arc, where some subduction models attenuate faster.
    #[must_use]
    pub fn with_backarc(self, backarc: bool) -> Self {
        Self { backarc, ..self }
    }

    /// Where it is.
    pub fn place(&self) -> LonLat {
        self.place
    }

    /// The time-averaged speed of shear waves in its top 30 m, in m/s.
    pub fn vs30(&self) -> f64 {
        self.vs30
    }
}

/// As the engines' columns, for these models.
pub(super) fn params(sites: &[Site], models: &[&Description]) -> SiteParams {
    let mut params = SiteParams::from_vs30(sites.iter().map(|site| site.vs30 as f32).collect());
    if models.iter().any(|about| about.has_own_basin) {
        params.leave_basins_to_models();
    }
    for (at, site) in sites.iter().enumerate() {
        params.z1pt0[at] = site.z1pt0_m.map_or(params.z1pt0[at], |metres| metres as f32);
        params.z2pt5[at] = site.z2pt5_km.map_or(params.z2pt5[at], |km| km as f32);
        params.measured.push(site.measured.into());
        params.backarc.push(site.backarc.into());
        let [xvf, region, slope, geology, t0] = site.others.map(|own| own.map(|own| own as f32));
        params.xvf.push(xvf.unwrap_or(far_from_front(site.backarc)));
        for (column, own) in [
            (&mut params.region, region),
            (&mut params.slope, slope),
            (&mut params.geology, geology),
            (&mut params.t0, t0),
        ] {
            column.push(own.unwrap_or_default());
        }
    }
    params
}

/// Refuses a model that needs what a [`Site`] does not hold.
pub(super) fn serve(about: &Description) -> Result<()> {
    let lacking = [(Param::Slope, "slope"), (Param::T0, "period")].into_iter().find(|own| about.needs.contains(&own.0));
    match lacking {
        Some((_, what)) => {
            Err(Error::invalid(format!("{} needs the {what} of the ground", about.name), "use Gmm::evaluate"))
        }
        None => Ok(()),
    }
}
