//! Ground-motion models: one file and one table of coefficients for each paper.

mod arguments;
mod choice;
mod crust;
mod early;
pub mod formula;
mod intensity;
mod kernel;
mod logic_tree;
mod mixture;
mod model;
mod motion;
mod periods;
mod soil;
mod spec;
mod stable;
mod subduction;
mod table;
mod tabulated;
mod terms;
#[cfg(test)]
mod tests;
mod value;
mod wrapper;

/// What every paper's file uses.
mod prelude {
    pub use std::f64::consts::LN_10;

    pub use super::arguments::{Argument, Arguments};
    pub use super::kernel::Equation;
    pub use super::model::{Component, Description, Predictor};
    pub use super::motion::GroundMotion;
    pub use super::spec::{GmmSpec, UNLIMITED, predictor};
    pub use super::table::Row;
    pub(super) use super::table::coefficients;
    pub use super::terms::*;
    pub use crate::error::{Error, Result};
    pub use crate::imt::Imt;
    pub use crate::params::Param::{self, *};
    pub use crate::params::{GmmInput, RuptureParams, TectonicRegion};
    pub use crate::simd::Real;
}

use std::sync::{Arc, LazyLock};

pub use arguments::{Argument, Kind};
pub use choice::{AVERAGE, MODIFIABLE, Shelf, TABLE, TO_GEOMETRIC_MEAN, WRAPPERS, to_geometric_mean, wrapper_names};
pub use kernel::Kernel;
pub use logic_tree::{GmmBranch, GmmLogicTree, WEIGHT_TOLERANCE, parts};
pub use model::{Component, Description, Gmm, Predictor, in_brief};
pub use motion::{GroundMotion, GroundMotionColumns};
pub use spec::PublishedGmm;
pub use tabulated::{MOST_DISTANCES, Sheet, Tabulated};
pub use value::{DEEPEST, Value};
pub use wrapper::MODIFICATIONS;

use crate::error::{Error, ErrorKind, Result};
use crate::wording::nearest;

/// Every built-in model, by region and then by name, with what only a published one can tell.
pub fn published() -> &'static [Arc<PublishedGmm>] {
    static MODELS: LazyLock<Vec<Arc<PublishedGmm>>> = LazyLock::new(|| {
        let folders = [crust::PAPERS, early::PAPERS, intensity::PAPERS, stable::PAPERS, subduction::PAPERS];
        let mut specs: Vec<_> = folders.into_iter().flatten().copied().flatten().collect();
        specs.sort_by_key(|spec| (spec.region, spec.name));
        specs.into_iter().map(|spec| Arc::new(PublishedGmm::new(spec))).collect()
    });
    &MODELS
}

/// In any case.
pub fn find_published(name: &str) -> Result<&'static Arc<PublishedGmm>> {
    published().iter().find(|model| model.description().name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names = published().iter().map(|model| model.description().name.as_str()).chain(wrapper_names());
        let hint = nearest(name, names).map(|near| format!("did you mean `{near}`? ")).unwrap_or_default();
        Error::new(
            ErrorKind::UnknownName,
            format!("there is no model named `{name}`"),
            hint + "`isoseis models` lists them",
        )
    })
}

pub fn find(name: &str) -> Result<Arc<dyn Gmm>> {
    Ok(find_published(name)?.clone())
}
