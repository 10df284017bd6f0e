//! The models of each tectonic region that has sources, and the distances that they are given.

use std::collections::BTreeSet;
use std::sync::Arc;

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::psha::RegionModels;
use isoseis_core::internal::source::SeismicSource;

use crate::job::hazard::HazardSpec;
use crate::loops::gather;
use crate::messages::Result;
use crate::steps::setup::Setup;

pub fn of(
    spec: &HazardSpec,
    sources: &[SeismicSource],
    imts: &[Imt],
    setup: &mut Setup,
) -> Result<Vec<Arc<RegionModels>>> {
    let names = sources.chunk_by(|a, b| a.region == b.region).map(|own| own[0].region.as_str());
    let region = |name: &str| {
        let logic_tree = setup.job.models.for_hazard(name, imts, setup.warnings)?;
        Ok(Arc::new(RegionModels { logic_tree, min_distance_km: None, max_distance: spec.max_distance(name) }))
    };
    gather::<_, BTreeSet<_>>(names).into_iter().map(region).collect()
}
