//! The levels of a few neighbours, which share the work that is left for them.

use super::Mapper;
use super::field::Field;
use super::parts::Part;
use super::sites::suits_ladder;
use crate::psha::block::Block;
use crate::psha::ladder::{Crossing, Window};
use crate::psha::neighbours::Neighbours;
use crate::psha::refinement::{Detail, Goal};
use crate::psha::site::{Site, soil_class};

/// In ln: how far a level may turn out from a hint or a rough guess, and still be in the window.
const GUESS_ROOM: f64 = 0.25;
/// Few curves fall more slowly than this power of the level.
const SLOW_FALL: f64 = 2.0;
/// Within so many km of their centre, sites on like soil share one first guess.
const ALIKE_KM: f32 = 4.0;

impl Mapper<'_> {
    /// Of neighbours, by their numbers. The faults are summed for all at once, and the tables' rates for each place.
    pub(super) fn together(&mut self, numbers: &[u32], parts: &[Part], field: Option<&Field>) -> Vec<Vec<f64>> {
        let sites: &Vec<Site> = &numbers.iter().map(|site| self.sites[*site as usize].clone()).collect();
        let (imts, block) = (&self.engine.imts, Block::around(sites.iter(), sites[0].site_params));
        let widest = field.map_or(Window::whole(imts), |field| field.window.clone());
        let mut guesses: Vec<(Vec<Goal>, Window)> = Vec::new();
        let mut guess_of = Vec::new();
        let is_small = block.radius_km() < ALIKE_KM;
        for (at, site) in sites.iter().enumerate() {
            let is_like = |other: &Site| soil_class(other) == soil_class(site) && (is_small || other.up == site.up);
            let hinted = self.hinted(numbers[at]);
            let known = sites[..at].iter().position(is_like).filter(|_| hinted.is_none()).map(|other| guess_of[other]);
            guess_of.push(known.unwrap_or(guesses.len()));
            if known.is_none() {
                let stand_in = if is_small { &Site { site_params: site.site_params, ..block.centre } } else { site };
                let goals = hinted.unwrap_or_else(|| self.guess(stand_in, &[parts], field));
                let window = widest.round(imts, &goals, GUESS_ROOM, GUESS_ROOM);
                guesses.push((goals, window));
            }
        }
        let neighbours = Neighbours::new(sites, &block.centre, |at| &guesses[guess_of[at]].0);
        let budget = &self.at_sites[1];
        let shared = budget
            .keep_by_trials(|| self.summer.sum_together(parts, &neighbours, budget, |at| &guesses[guess_of[at]].1));
        let rest: Vec<Part> = parts.iter().filter(|part| !part.is_shared()).cloned().collect();
        let (mut order, mut levels): (Vec<usize>, _) = ((0..sites.len()).collect(), vec![None; sites.len()]);
        order.sort_by_cached_key(|at| sites.iter().position(|other| other.up == sites[*at].up));
        for place in order.chunk_by(|a, b| sites[*a].up == sites[*b].up) {
            let (first, budget) = (&sites[place[0]], &self.at_places);
            let gathered =
                budget.keep(|| self.summer.gather(&rest, first, Detail::For(neighbours.goals_of(first), budget)));
            for &at in place {
                let (site, goals, window) = (&sites[at], neighbours.goals_of(&sites[at]), &guesses[guess_of[at]].1);
                self.start(site, field, window);
                self.summer.read(site, window, &mut self.curve, Some(&mut self.doubts));
                self.summer.together.add_to(&mut self.curve, at, window);
                let (before, budget) = (self.curve.clone(), &self.at_sites[0]);
                let spent = budget.keep(|| {
                    self.curve.copy_from_slice(&before);
                    self.summer.add_groups(&rest, site, Detail::For(goals, budget), window, &mut self.curve);
                });
                levels[at] = Some(self.read(window, goals, shared + gathered + spent));
            }
        }
        let again = |(site, own): (&Site, Result<_, Vec<Crossing>>)| {
            own.unwrap_or_else(|crossings| {
                self.goals = crossings.iter().map(|own| own.goal).collect();
                if suits_ladder(&crossings) { self.levels(site, parts, field) } else { self.solved(site) }
            })
        };
        sites.iter().zip(levels.into_iter().flatten()).map(again).collect()
    }

    /// The goals of a site's hint, if it has one.
    fn hinted(&self, site: u32) -> Option<Vec<Goal>> {
        let levels = self.hints.get(site as usize).filter(|own| own.iter().all(|level| level.is_finite()))?;
        let (years, count) = (self.return_periods, self.return_periods.len());
        let goal = |(at, &level): (usize, &f64)| {
            let (imt, own) = (at / count, at % count);
            let other = if own > 0 { own - 1 } else { 1 % count };
            let fall = (years[own] / years[other]).ln() / (level - levels[imt * count + other]);
            Goal { imt, level, slope: if fall > 0.0 { (0.9 * fall).clamp(0.2, 6.0) } else { SLOW_FALL } / years[own] }
        };
        Some(levels.iter().enumerate().map(goal).collect())
    }
}
