//! An NRML rupture file.

use std::path::Path;

use isoseis_core::internal::rupture::Rupture;

use super::{Unsupported, geometry, xml};
use crate::messages::{Result, Warnings};

const KINDS: [&str; 4] = ["simpleFaultRupture", "complexFaultRupture", "singlePlaneRupture", "multiPlanesRupture"];

/// None for a kind that is not supported.
pub fn read(path: &Path, unsupported: &mut Unsupported, warnings: &mut Warnings) -> Result<Option<Rupture>> {
    let rupture = xml::open(path, warnings, |rupture| {
        if !KINDS.contains(&rupture.name()) {
            unsupported.add(format!("<{}> as a rupture", rupture.name()), || rupture.place());
            return Ok(None);
        }
        let hypocentre = geometry::point(rupture.child("hypocenter")?)?;
        Ok(Some(Rupture {
            mag: rupture.child("magnitude")?.number(2.0..=10.0)?,
            hypocentre,
            rake: geometry::rake(rupture)?,
            surface: geometry::surface(rupture, &["magnitude", "rake", "hypocenter"], unsupported)?,
        }))
    });
    warnings.append(std::mem::take(&mut unsupported.differences));
    rupture
}
