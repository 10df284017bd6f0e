use std::sync::Arc;

use isoseis_core::internal::gmm::{self, Gmm, GmmBranch, GmmLogicTree};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::SiteParams;

use super::*;
use crate::grid::{Bounds, Crs};

#[test]
fn pruning_changes_no_bit_for_any_model_or_soil() {
    let mut random = fastrand::Rng::with_seed(5);
    let bounds = Bounds { west: 179.0, south: -18.0, east: 181.0, north: -16.5 };
    let grid = Arc::new(Grid::new(Crs::wgs84(), bounds, 0.025, 0.025).unwrap());
    let mut sites = Sites::of_tile(&grid, grid.tiles()[0], None);
    let ridges = sites.places.iter().map(|place| (650.0 + 500.0 * (place.lon * 4.0).sin()) as f32).collect();
    for vs30 in [ridges, vec![760.0; sites.len()]] {
        sites.params = SiteParams::from_vs30(vs30);
        for model in gmm::published() {
            let imt = if model.predictor(Imt::Pga).is_ok() { Imt::Pga } else { Imt::Mmi };
            let source = |number: usize| PreparedEvent {
                number,
                day: None,
                epicentre: LonLat::new(177.0 + 6.0 * random.f64(), -20.0 + 6.0 * random.f64()).at_depth(0.0),
                rupture_params: RuptureParams::point(
                    3.0 + 6.5 * random.f64().powi(3),
                    90.0,
                    (120.0 * random.f64().powi(2)).floor(),
                ),
                region: TectonicRegion::Crust,
            };
            let branch = GmmBranch {
                predictors: vec![model.predictor(imt).unwrap().into()],
                model: model.clone(),
                weights: vec![1.0],
                continues_mixture: false,
            };
            let logic_trees = [(
                TectonicRegion::Crust,
                GmmLogicTree { name: TectonicRegion::Crust.name().into(), branches: vec![branch] },
            )]
            .into();
            let list = (1..300).map(source).collect();
            let mut sources = Sources { list, logic_trees, imts: vec![imt], reach_km: 150.0, exact: false };
            let bits = |sources: &Sources| -> Vec<u32> {
                sources.strongest(&sites, &mut Tally::default()).concat().into_iter().map(f32::to_bits).collect()
            };
            let pruned = bits(&sources);
            sources.exact = true;
            assert!(pruned == bits(&sources), "{}", model.description().name);
            assert!(pruned.iter().all(|bits| f32::from_bits(*bits) > 0.0), "{}", model.description().name);
        }
    }
}
