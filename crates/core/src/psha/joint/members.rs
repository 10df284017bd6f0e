//! The members of a source whose ruptures do not simply add up, with the rates that the job leaves them.

use crate::error::{Error, Result};
use crate::psha::listed::ListedRuptures;
use crate::psha::region::Nearness;
use crate::psha::settings::Magnitudes;
use crate::psha::site::Site;
use crate::psha::traversal::SiteTraversal;
use crate::source::Mfd;

/// Rates that were scaled alike differ by no more than this share, for rounding.
const ALIKE: f64 = 1e-6;

/// Ruptures that come at random, each by itself.
pub trait Poissonian: Send + Sync {
    fn rupture_count(&self) -> u64;
    /// None if they are out of reach of every place within `radius_km` of the site.
    fn nearness_to(&self, site: &Site, radius_km: f32) -> Option<Nearness>;
    fn traverse(&self, magnitudes: Magnitudes, traversal: &mut SiteTraversal);
}

pub enum Ruptures {
    Listed(ListedRuptures),
    /// With their events a year.
    Poissonian(Vec<Box<dyn Poissonian>>, f64),
}

pub struct Member {
    pub weight: f64,
    /// What its ruptures' own rates were multiplied by, to be the mean annual ones of the whole model.
    pub factor: f64,
    pub ruptures: Ruptures,
}

/// What the logic tree and the least magnitude have made of a source's rates: a factor for each magnitude.
pub struct Scaling(Mfd);

impl Scaling {
    pub fn new(nominal: &Mfd, last: &Mfd) -> Result<Self> {
        let factor = |&(mag, rate): &(f64, f64)| (mag, rate / nominal.at(mag));
        let factors = Mfd::gathered(last.0.iter().map(factor));
        if factors.rate().is_finite() { Ok(Self(factors)) } else { Err(changed()) }
    }

    pub fn at(&self, mag: f64) -> f64 {
        self.0.at(mag)
    }

    /// The weight of the paths that have the source. Only that can be applied to a curve that is no sum.
    pub fn weight(&self) -> Result<f64> {
        let first = self.0.0.first().map_or(0.0, |(_, factor)| *factor);
        if self.0.0.iter().all(|(_, factor)| (factor / first - 1.0).abs() < ALIKE) { Ok(first) } else { Err(changed()) }
    }
}

fn changed() -> Error {
    Error::invalid(
        "the logic tree changes its magnitudes, which are those of a list of ruptures or of a group",
        "give each alternative as a source model of its own",
    )
}
