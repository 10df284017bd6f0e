//! Areas that are read from a table. The branches of a logic tree give one many times over, and it is then summed once.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Point;
use crate::psha::epicentres::EpicentreTree;
use crate::tasks::par_map;

/// In one pool. It bounds the memory that they take again.
const MOST_EPICENTRES: usize = 400_000;

pub struct Area {
    pub epicentres: Arc<EpicentreTree>,
    /// With any place.
    pub whole: Point,
}

/// One area for all those of a kind and a strike that cover about the same ground.
pub fn pooled(areas: Vec<Area>) -> Vec<Area> {
    let mut kinds = BTreeMap::<_, Vec<Vec<Area>>>::new();
    for area in areas {
        let pools = kinds.entry((area.whole.table, area.whole.turns.to_bits())).or_default();
        let has_room = |pool: &[Area]| pool.len() * area.epicentres.len() <= MOST_EPICENTRES;
        match pools.iter_mut().rfind(|pool| pool[0].epicentres.is_like(&area.epicentres) && has_room(pool)) {
            Some(pool) => match pool.iter_mut().find(|own| own.epicentres.is_same(&area.epicentres)) {
                Some(same) => same.whole.rate += area.whole.rate,
                None => pool.push(area),
            },
            None => pools.push(vec![area]),
        }
    }
    let one = |pool: &Vec<Area>| {
        let each: Vec<_> = pool.iter().map(|own| (&*own.epicentres, f64::from(own.whole.rate))).collect();
        let epicentres =
            if pool.len() == 1 { pool[0].epicentres.clone() } else { Arc::new(EpicentreTree::pooled(&each)) };
        Area { epicentres, whole: Point { rate: each.iter().map(|own| own.1).sum::<f64>() as f32, ..pool[0].whole } }
    };
    par_map(&kinds.into_values().flatten().collect::<Vec<_>>(), one)
}
