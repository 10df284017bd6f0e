//! A point source in a model of so many that no envelopes are kept for it. Its ruptures are not merged.

use std::sync::Arc;

use super::PointRuptureSet;
use crate::psha::epicentres::EpicentreTree;
use crate::psha::exceedance::Terms;
use crate::psha::refinement::{Detail, Goal, MARGIN, SLACK};
use crate::psha::region::Kernels;
use crate::psha::traversal::{Batch, Sink, SiteTraversal};

/// A first guess leaves out the points beyond this. It is then too low, which costs nothing here.
const ROUGH_KM: f32 = 50.0;

/// `sets` rise in magnitude, and `place` is the site's, as seen from the epicentre.
pub fn traverse(sets: &[(Arc<EpicentreTree>, PointRuptureSet)], place: [f32; 3], traversal: &mut SiteTraversal) {
    if matches!(traversal.detail, Detail::Rough) && place[2] > ROUGH_KM {
        return;
    }
    let Detail::For(goals, _) = traversal.detail else {
        return sets.iter().for_each(|(_, set)| set.traverse_once(place, traversal));
    };
    // Below a magnitude that is far from reaching any goal, none reaches one.
    for alike in sets.chunk_by(|a, b| a.1.rupture_params.mag == b.1.rupture_params.mag).rev() {
        let sigmas = traversal.truncation.sigmas as f32;
        let mut watch = Watch { sink: &mut *traversal.sink, goals, sigmas, is_weak: None };
        let mut watched = SiteTraversal { scratch: &mut *traversal.scratch, sink: &mut watch, ..*traversal };
        alike.iter().for_each(|(_, set)| set.traverse_once(place, &mut watched));
        if watch.is_weak == Some(true) {
            break;
        }
    }
}

impl PointRuptureSet {
    /// Every rupture of one epicentre, and with nothing kept for the next site.
    fn traverse_once(&self, place: [f32; 3], traversal: &mut SiteTraversal) {
        if place[2] <= self.cut_km.end {
            traversal.scratch.clear();
            let turns = if matches!(traversal.detail, Detail::Rough) { 1 } else { self.turns };
            self.strikes(turns, 0).for_each(|strike| Self::add(traversal.scratch, place, strike, 1.0, 0.0));
            if traversal.sink.wants_places() {
                traversal.scratch.strikes.extend(self.strikes(turns, 0).map(|[_, sin, cos]| [sin, cos]));
            }
            self.predict_with(&Kernels::new(traversal.region, self.rupture_params), traversal);
        }
    }
}

struct Watch<'a> {
    sink: &'a mut dyn Sink,
    goals: &'a [Goal],
    sigmas: f32,
    /// None before the first rupture.
    is_weak: Option<bool>,
}

impl Sink for Watch<'_> {
    fn take(&mut self, batch: &Batch) {
        let Terms { means, inv_sigma, .. } = batch.terms;
        let levels = self.goals.iter().filter(|goal| goal.imt == batch.imt).map(|goal| goal.level);
        let least = (levels.fold(f64::MAX, f64::min) - SLACK - MARGIN) as f32;
        let is_weak = (0..batch.count).all(|at| means[at] + self.sigmas / inv_sigma[at] < least);
        self.is_weak = Some(is_weak && self.is_weak != Some(false));
        self.sink.take(batch);
    }

    fn wants_places(&self) -> bool {
        self.sink.wants_places()
    }
}
