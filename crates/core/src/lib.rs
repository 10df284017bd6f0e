#![doc = include_str!("../README.md")]

#[deny(missing_docs, missing_debug_implementations)]
mod api;
mod conditioning;
#[deny(missing_docs)]
mod error;
mod fragility;
mod geo;
mod gmice;
mod gmm;
mod ground_failure;
mod imt;
#[doc(hidden)]
pub mod internal;
mod interpolation;
mod params;
mod plausible;
mod psha;
mod rupture;
mod seismicity;
mod simd;
mod site;
mod source;
mod survey;
mod tasks;
#[cfg(test)]
mod testing;
mod wording;

pub use api::{
    Activity, Catalogue, Distances, FaultSurface, FragilityModel, Gmm, GmmInput, GroundMotion, GutenbergRichter,
    HazardCurve, HazardMap, HazardModel, Idw, IdwOptions, Mfd, NodalPlane, Rupture, ScalingRelation, SeismogenicLayer,
    Site, SiteCoefficient, Source,
};
pub use error::{Error, ErrorKind, Result};
pub use gmice::Gmice;
pub use imt::Imt;
pub use params::{Param, TectonicRegion};
pub use site::codes::{BuildingCode, SiteClass, SiteFactor};

pub use self::geo::LonLat;
