//! Between ground motion and intensity.

use super::check;
use crate::error::{Error, ErrorKind, Result};
use crate::gmice::{Conversion, Gmice};
use crate::imt::Imt;
use crate::plausible::Quantity;
use crate::simd::{Function, Plain};

impl Gmice {
    /// The intensity, from 1 to 12, of a PGA in g or a PGV in cm/s. Any other intensity measure is an error.
    ///
    /// ```
    /// use isoseis_core::{Gmice, Imt};
    ///
    /// // Wald and others (1999): MMI = 3.47 log10 PGV + 2.35.
    /// assert!((Gmice::Wald1999.mmi(Imt::Pgv, 10.0)? - 5.82).abs() < 1e-9);
    /// assert!(Gmice::Wald1999.mmi(Imt::Pga, 250.0).is_err()); // gal, not g
    /// # Ok::<(), isoseis_core::Error>(())
    /// ```
    pub fn mmi(self, imt: Imt, motion: f64) -> Result<f64> {
        let conversion = self.checked(imt)?;
        let motion = check::within(&imt.to_string(), motion, Quantity::of(imt).possible, imt.unit())?;
        Ok(conversion.of(Plain(motion)).0)
    }

    /// The PGA in g, or the PGV in cm/s, that gives an intensity from 1 to 12.
    ///
    /// ```
    /// use isoseis_core::{Gmice, Imt};
    ///
    /// let pga = Gmice::Worden2012.motion(Imt::Pga, 7.0)?;
    /// assert!((pga - 0.215).abs() < 0.001);
    /// assert!((Gmice::Worden2012.mmi(Imt::Pga, pga)? - 7.0).abs() < 1e-9);
    /// # Ok::<(), isoseis_core::Error>(())
    /// ```
    pub fn motion(self, imt: Imt, mmi: f64) -> Result<f64> {
        Ok(self.checked(imt)?.motion(check::within("an intensity", mmi, 1.0..=12.0, "")?).0)
    }

    fn checked(self, imt: Imt) -> Result<Conversion> {
        self.conversion(imt).ok_or_else(|| {
            let cause = format!("{} does not relate {imt} to intensity", self.short_name());
            Error::new(ErrorKind::UnsupportedImt, cause, "use PGA or PGV")
        })
    }
}
