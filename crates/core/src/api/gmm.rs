//! The built-in ground-motion models.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::check;
use super::ground_motion::GroundMotion;
use super::rupture::Rupture;
use super::site::{self, Site};
use crate::error::{Error, Result};
use crate::geo::{EARTH_RADIUS_KM, LonLat, Vector};
use crate::gmm::{self, Description, Gmm as _, Kernel, PublishedGmm};
use crate::imt::Imt;
use crate::params::{GmmColumns, ModelInput, Param, RuptureParams, TectonicRegion};
use crate::rupture::{DistanceCalculator, Distances};
use crate::tasks::par_map;

/// Sites that one thread takes at a time.
const CHUNK: usize = 1024;
const ANTIPODE_KM: f64 = std::f64::consts::PI * EARTH_RADIUS_KM;
const PARAMS: usize = Param::T0 as usize + 1;

/// A published ground-motion model (GMM, or GMPE). Cloning one is cheap.
///
/// ```
/// use isoseis_core::{Gmm, Imt, Param, TectonicRegion};
///
/// let gmm = Gmm::named("BooreEtAl2014")?;
/// assert_eq!(gmm.region(), TectonicRegion::Crust);
/// assert_eq!(gmm.needs(), [Param::Rjb, Param::Rake, Param::Vs30]);
/// assert!(gmm.imts().contains(&Imt::Pgv) && gmm.citation().starts_with("Boore, D. M."));
/// # Ok::<(), isoseis_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Gmm(pub(super) &'static Arc<PublishedGmm>);

impl fmt::Debug for Gmm {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Gmm").field(&self.name()).finish()
    }
}

impl Gmm {
    /// By its name in OpenQuake, such as `ChiouYoungs2014`, in any case. The error suggests the nearest name.
    pub fn named(name: &str) -> Result<Self> {
        gmm::find_published(name).map(Self)
    }

    /// Every built-in model. Later releases add more.
    ///
    /// ```
    /// use isoseis_core::{Gmm, TectonicRegion};
    ///
    /// let for_slabs: Vec<Gmm> = Gmm::all().into_iter().filter(|gmm| gmm.region() == TectonicRegion::Slab).collect();
    /// assert!(for_slabs.iter().any(|gmm| gmm.name() == "ParkerEtAl2020SSlab"));
    /// ```
    pub fn all() -> Vec<Self> {
        gmm::published().iter().map(Self).collect()
    }

    /// The name that [`Gmm::named`] takes.
    pub fn name(&self) -> &str {
        &self.about().name
    }

    /// The full reference of its paper.
    pub fn citation(&self) -> &str {
        &self.about().citation
    }

    /// The kind of earthquake that it was made for.
    pub fn region(&self) -> TectonicRegion {
        self.about().regions[0]
    }

    /// The intensity measures of its table. Between two of their periods, its coefficients are interpolated.
    pub fn imts(&self) -> Vec<Imt> {
        self.0.imts()
    }

    /// What it reads besides the magnitude. The first is the distance of [`Gmm::distance_range_km`].
    pub fn needs(&self) -> &[Param] {
        &self.about().needs
    }

    /// The moment magnitudes that it was made for.
    pub fn magnitude_range(&self) -> RangeInclusive<f64> {
        self.about().magnitudes.clone()
    }

    /// The distances that it was made for, in km.
    pub fn distance_range_km(&self) -> RangeInclusive<f64> {
        self.about().distances_km.clone()
    }

    /// The Vs30 that it was made for, in m/s. It ends at infinity where the paper sets no limit.
    pub fn vs30_range(&self) -> RangeInclusive<f64> {
        self.about().vs30s.clone()
    }

    /// The shaking of an earthquake at each of some sites. The error for an intensity measure that the model lacks
    /// lists those it has.
    ///
    /// ```
    /// use isoseis_core::{Gmm, Imt, LonLat, NodalPlane, Rupture, Site};
    ///
    /// let epicentre = LonLat::new(110.46, -7.96);
    /// let rupture = Rupture::planar(6.4, epicentre, 12.0, NodalPlane::new(50.0, 87.0, 0.0)?, (25.0, 10.0))?;
    /// let town = LonLat::new(110.37, -7.80);
    /// let sites = [Site::new(town, 240.0)?, Site::new(town, 760.0)?];
    /// let motions = Gmm::named("ChiouYoungs2014")?.predict(Imt::Sa(1.0), &rupture, &sites)?;
    /// assert!(motions[0].median() > 2.0 * motions[1].median()); // soft soil amplifies long periods
    /// # Ok::<(), isoseis_core::Error>(())
    /// ```
    pub fn predict(&self, imt: Imt, rupture: &Rupture, sites: &[Site]) -> Result<Vec<GroundMotion>> {
        site::serve(self.about())?;
        let kernel = self.0.predictor(imt)?.prepare(&rupture.0.params());
        let calculator = DistanceCalculator::new(&rupture.0, |param| self.needs().contains(&param));
        let some = |sites: &[Site]| {
            let vectors: Vec<Vector> = sites.iter().map(|site| site.place().unit_vector()).collect();
            let (params, mut distances) = (site::params(sites, &[self.about()]), Distances::default());
            calculator.measure(&vectors, &mut distances);
            self.motions(imt, rupture.0.mag, &*kernel, &distances.with(params.columns(0..sites.len())))
        };
        Ok(par_map(sites.chunks(CHUNK), some).concat())
    }

    /// The shaking for parameters that are given directly, as in a table of recordings or a plot against distance.
    /// An input that lacks something which the model [needs](Gmm::needs) is an error; but basin depths may be left
    /// out, and then follow from Vs30. So may `Xvf`, `Region` and `Geology`: the site is then far to its side of the arc,
    /// in no region, and of no known era.
    ///
    /// ```
    /// use isoseis_core::{Gmm, GmmInput, Imt, Param};
    ///
    /// let gmm = Gmm::named("AkkarEtAlRjb2014")?;
    /// let earthquake = GmmInput::new(6.4).with(Param::Rake, 0.0).with(Param::Vs30, 240.0);
    /// let motions = gmm.evaluate(Imt::Pga, &[10.0, 90.0].map(|km| earthquake.with(Param::Rjb, km)))?;
    /// assert!((motions[0].median() - 0.22).abs() < 0.01 && (motions[1].median() - 0.022).abs() < 0.001);
    ///
    /// let error = gmm.evaluate(Imt::Pga, &[earthquake.with(Param::Rrup, 10.0)]).unwrap_err();
    /// assert_eq!(error.cause(), "input 0: AkkarEtAlRjb2014 needs Rjb");
    /// # Ok::<(), isoseis_core::Error>(())
    /// ```
    pub fn evaluate(&self, imt: Imt, inputs: &[GmmInput]) -> Result<Vec<GroundMotion>> {
        let predictor = self.0.predictor(imt)?;
        let check = |(at, input): (usize, &GmmInput)| input.checked(self).map_err(|e| e.about(&format!("input {at}")));
        let cases = inputs.iter().enumerate().map(check).collect::<Result<Vec<_>>>()?;
        let of_one_rupture = |cases: &[Case]| {
            let params = site::params(&cases.iter().map(|case| case.site).collect::<Vec<_>>(), &[self.about()]);
            let km: [Vec<f32>; 6] = std::array::from_fn(|at| cases.iter().map(|case| case.distances_km[at]).collect());
            let [rrup, rjb, rx, ry0, repi, rhypo] = km.each_ref().map(Vec::as_slice);
            let columns = GmmColumns { rrup, rjb, rx, ry0, repi, rhypo, ..params.columns(0..cases.len()) };
            self.motions(imt, cases[0].rupture.mag, &*predictor.prepare(&cases[0].rupture), &columns)
        };
        let some =
            |cases: &[Case]| cases.chunk_by(|a, b| a.rupture == b.rupture).flat_map(of_one_rupture).collect::<Vec<_>>();
        Ok(par_map(cases.chunks(CHUNK), some).concat())
    }

    pub(super) fn about(&self) -> &Description {
        self.0.description()
    }

    fn motions(&self, imt: Imt, magnitude: f64, kernel: &dyn Kernel, sites: &GmmColumns) -> Vec<GroundMotion> {
        let mut columns = [(); 4].map(|()| vec![0.0; sites.vs30.len()]);
        let [mean, sigma, tau, phi] = columns.each_mut().map(Vec::as_mut_slice);
        kernel.evaluate(sites, gmm::GroundMotion { mean, sigma, tau, phi });
        let (about, km) = (self.about(), self.about().own_distances(sites));
        let motion = |at: usize| {
            let [mean, sigma, tau, phi] = columns.each_ref().map(|column| column[at]);
            let is_within = about.magnitudes.contains(&magnitude)
                && about.distances_km.contains(&km[at].into())
                && about.suits_vs30(sites.vs30[at].into());
            GroundMotion { imt, mean, sigma, tau, phi, extrapolated: !is_within }
        };
        (0..sites.vs30.len()).map(motion).collect()
    }
}

/// The parameters of one earthquake at one site, for [`Gmm::evaluate`], which checks them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct GmmInput {
    magnitude: f64,
    values: [Option<f64>; PARAMS],
    measured: bool,
    backarc: bool,
}

/// A [`GmmInput`] that has been checked.
struct Case {
    rupture: RuptureParams,
    site: Site,
    distances_km: [f32; 6],
}

impl GmmInput {
    /// With only a moment magnitude.
    pub fn new(magnitude: f64) -> Self {
        Self { magnitude, values: [None; PARAMS], measured: false, backarc: false }
    }

    /// Sets a parameter, in the unit that [`Param`] gives for it.
    pub fn with(mut self, param: Param, value: f64) -> Self {
        self.values[param as usize] = Some(value);
        self
    }

    /// As [`Site::with_measured_vs30`].
    pub fn with_measured_vs30(self, measured: bool) -> Self {
        Self { measured, ..self }
    }

    /// As [`Site::with_backarc`].
    pub fn with_backarc(self, backarc: bool) -> Self {
        Self { backarc, ..self }
    }

    fn checked(&self, gmm: &Gmm) -> Result<Case> {
        use Param::*;
        let given = |param: Param| self.values[param as usize];
        if let Some(param) = gmm
            .needs()
            .iter()
            .find(|&&own| given(own).is_none() && ![Z1pt0, Z2pt5, Xvf, Region, Geology].contains(&own))
        {
            let cause = format!("{} needs {param:?}", gmm.name());
            return Err(Error::invalid(cause, format!("add .with(Param::{param:?}, ...)")));
        }
        // From here on, whatever is missing is never read.
        let or_zero = |param| given(param).unwrap_or(0.0);
        let rupture = RuptureParams {
            mag: check::magnitude(self.magnitude)?,
            rake: check::rake(or_zero(Rake))?,
            dip: check::dip(given(Dip).unwrap_or(90.0))?,
            ztor_km: check::depth(or_zero(Ztor))?,
            width_km: check::within("a rupture's width", or_zero(Width), 0.0..=1000.0, "km")?,
            hypo_depth_km: check::depth(or_zero(HypoDepth))?,
        };
        let mut site = Site::new(LonLat::default(), given(Vs30).unwrap_or(760.0))?;
        site = given(Z1pt0).map_or(Ok(site), |metres| site.with_z1pt0_m(metres))?;
        site = given(Z2pt5).map_or(Ok(site), |km| site.with_z2pt5_km(km))?;
        for (own, param) in site.others.iter_mut().zip([Xvf, Region, Slope, Geology, T0]) {
            let input = ModelInput::of(param);
            *own = given(param);
            if let Some(value) = own.filter(|value| !input.allows(*value)) {
                return Err(Error::invalid(format!("{param:?} cannot be {value}"), input.remedy()));
            }
        }
        let mut distances_km = [0.0; 6];
        for (km, param) in distances_km.iter_mut().zip([Rrup, Rjb, Rx, Ry0, Repi, Rhypo]) {
            let least = if param == Rx { -ANTIPODE_KM } else { 0.0 };
            *km = check::within("a distance", or_zero(param), least.floor()..=ANTIPODE_KM.ceil(), "km")? as f32;
        }
        Ok(Case { rupture, site: site.with_measured_vs30(self.measured).with_backarc(self.backarc), distances_km })
    }
}
