//! The models of each tectonic region that has sources, and the distances that they are given.

use std::collections::BTreeSet;
use std::sync::Arc;

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::Param;
use isoseis_core::internal::psha::RegionModels;
use isoseis_core::internal::rupture::Scaling;
use isoseis_core::internal::source::{DistributedSource, NodalPlane, SeismicSource, SourceGeometry};

use crate::job::hazard::HazardSpec;
use crate::loops::gather;
use crate::messages::{Result, Warnings, text};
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
        if let Some(km) = spec.min_distance_km.filter(|_| logic_tree.needs(Param::Rx)) {
            setup.warnings.warn(text!(
                "the least distance raises Rx to {km} km too, as in OpenQuake, so no site is on a footwall for the models of {name}",
                "jarak minimum juga menaikkan Rx menjadi {km} km, seperti pada OpenQuake, sehingga tidak ada titik di footwall bagi model {name}",
            ));
        }
        let min_distance_km = spec.min_distance_km.map(|km| km as f32);
        Ok(Arc::new(RegionModels { logic_tree, min_distance_km, max_distance: spec.max_distance(name) }))
    };
    gather::<_, BTreeSet<_>>(names).into_iter().map(region).collect()
}

/// Obeys `point_ruptures`.
pub fn shrink_to_points(spec: &HazardSpec, sources: &mut [SeismicSource], warnings: &mut Warnings) {
    let mut count = 0;
    let sources = sources.iter_mut().filter(|source| spec.point_ruptures.contains(&source.region));
    for shape in sources.flat_map(|source| source.shape.each_mut()) {
        if let SourceGeometry::Distributed(_, layer @ DistributedSource { keeps_distances: false, .. }) = shape {
            shrink(layer);
            count += 1;
        }
    }
    if count > 0 {
        warnings.remark(text!(
            "areas and points whose ruptures have no size, and one mean plane and depth: {count}",
            "area dan titik yang rupturnya tanpa ukuran, dengan satu bidang dan kedalaman rata-rata: {count}",
        ));
    }
}

/// The angles are averaged as plain numbers, as OpenQuake does: rakes of 90 and -90 make a strike slip.
fn shrink(layer: &mut DistributedSource) {
    // Sources that were alike stay so, and a lone plane keeps its very angles.
    let tidy = |mean: f64| (mean * 1e9).round() / 1e9;
    let planes = || layer.nodal_planes.iter();
    let plane = NodalPlane {
        strike: planes().map(|(weight, plane)| Some(weight * plane.strike?)).sum::<Option<f64>>().map(tidy),
        dip: tidy(planes().map(|(weight, plane)| weight * plane.dip).sum()),
        rake: tidy(planes().map(|(weight, plane)| weight * plane.rake).sum()),
    };
    let depth_km = tidy(layer.depths.iter().map(|(weight, km)| weight * km).sum());
    layer.nodal_planes = vec![(1.0, plane)];
    layer.depths = vec![(1.0, depth_km.max(layer.top_km).min(layer.bottom_km))];
    layer.shares_down = Vec::new();
    layer.size.scaling = Scaling::Point;
}
