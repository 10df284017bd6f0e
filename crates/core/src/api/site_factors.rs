//! The building codes' site classes and site coefficients.

use super::check;
use crate::error::Result;
use crate::plausible::Quantity;
use crate::site::codes::{BuildingCode, Caveat, SiteClass, SiteFactor};

/// What a building code gives for a [`SiteFactor`]. A number is a ratio, with no unit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SiteCoefficient {
    /// The code's number.
    Tabulated(f64),
    /// A number that holds only under the exceptions of ASCE 7-16, section 11.4.8.
    Conditional(f64),
    /// None: the site must be studied.
    StudyNeeded,
}

impl BuildingCode {
    /// The class of a Vs30 in m/s. A class includes its lower bound, but for A, which is above its own.
    ///
    /// ```
    /// use isoseis_core::{BuildingCode, SiteClass};
    ///
    /// assert_eq!(BuildingCode::Sni2019.site_class(355.0)?, SiteClass::C);
    /// assert_eq!(BuildingCode::Asce16.site_class(355.0)?, SiteClass::D);
    /// # Ok::<(), isoseis_core::Error>(())
    /// ```
    pub fn site_class(self, vs30: f64) -> Result<SiteClass> {
        Ok(self.class(check::vs30(vs30)?))
    }

    /// The coefficient in the code's table for a motion on rock in g, linear between its columns. That of class B
    /// is for a Vs30 that was measured: otherwise ASCE 7-16 and SNI 1726:2019 take every coefficient as 1.
    ///
    /// ```
    /// use isoseis_core::{BuildingCode, SiteClass, SiteCoefficient, SiteFactor};
    ///
    /// let fa = BuildingCode::Sni2019.site_coefficient(SiteFactor::Fa, SiteClass::D, 0.5)?;
    /// assert_eq!(fa, SiteCoefficient::Tabulated(1.4));
    /// let fv = BuildingCode::Asce16.site_coefficient(SiteFactor::Fv, SiteClass::E, 0.4)?;
    /// assert_eq!(fv, SiteCoefficient::StudyNeeded);
    /// # Ok::<(), isoseis_core::Error>(())
    /// ```
    pub fn site_coefficient(self, factor: SiteFactor, class: SiteClass, rock_g: f64) -> Result<SiteCoefficient> {
        let rock_g = check::within("the motion on rock", rock_g, Quantity::of(factor.imt()).possible, "g")?;
        Ok(match self.coefficient(factor, class, rock_g) {
            (value, None) => SiteCoefficient::Tabulated(value),
            (value, Some(Caveat::Conditional)) => SiteCoefficient::Conditional(value),
            (_, Some(Caveat::Study)) => SiteCoefficient::StudyNeeded,
        })
    }
}
