//! The last step of a map: each site's levels, from its block's field and the parts that are left.

use super::block::Block;
use super::field::{Field, steepening};
use super::parts::Part;
use super::{AT_SITE, BUDGET, Mapper};
use crate::psha::budget::Budget;

use crate::psha::ladder::{Crossing, Window};
use crate::psha::neighbours::Neighbours;
use crate::psha::refinement::{Detail, Goal};
use crate::psha::site::{Site, soil_class};
use crate::psha::solve::LevelSolver;

/// In ln: how far a level may turn out from a neighbour's, or from a rough guess, and still be in the window.
const ROOM: f64 = 0.4;
const GUESS_ROOM: f64 = 0.25;
/// What merging is charged, however little it has spent.
const LEAST_MERGING: f32 = 0.1 * AT_SITE;
/// Within so many km of their centre, sites on like soil share one first guess.
const ALIKE_KM: f32 = 4.0;

impl Mapper<'_> {
    /// Of neighbours, for which the faults are summed at once.
    pub(super) fn together(&mut self, sites: &[Site], parts: &[Part], field: Option<&Field>) -> Vec<Vec<f64>> {
        let (imts, block) = (&self.engine.imts, Block::around(sites.iter(), sites[0].site_params));
        let widest = field.map_or(Window::whole(imts), |field| field.window.clone());
        let mut guesses: Vec<(Vec<Goal>, Window)> = Vec::new();
        let mut guess_of = Vec::new();
        let is_small = block.radius_km() < ALIKE_KM;
        for (at, site) in sites.iter().enumerate() {
            let is_like = |other: &Site| soil_class(other) == soil_class(site) && (is_small || other.up == site.up);
            let known = sites[..at].iter().position(is_like).map(|other| guess_of[other]);
            guess_of.push(known.unwrap_or(guesses.len()));
            if known.is_none() {
                let stand_in = if is_small { &Site { site_params: site.site_params, ..block.centre } } else { site };
                let goals = self.guess(stand_in, &[parts], field);
                let window = widest.round(imts, &goals, GUESS_ROOM, GUESS_ROOM);
                guesses.push((goals, window));
            }
        }
        let neighbours = Neighbours::new(sites, &block.centre, |at| &guesses[guess_of[at]].0);
        let budget = &self.at_sites[1];
        let shared = budget
            .keep_by_trials(|| self.summer.sum_together(parts, &neighbours, budget, |at| &guesses[guess_of[at]].1));
        let rest: Vec<Part> = parts.iter().filter(|part| !part.is_shared()).cloned().collect();
        let each = |(at, site): (usize, &Site)| {
            let (goals, window) = (neighbours.goals_of(site), &guesses[guess_of[at]].1);
            let spent = self.sum(site, &rest, field, goals, window, None);
            self.summer.together.add_to(&mut self.curve, at, window);
            self.read(window, goals, shared + spent).unwrap_or_else(|_| self.levels(site, parts, field))
        };
        sites.iter().enumerate().map(each).collect()
    }

    pub(super) fn levels(&mut self, site: &Site, parts: &[Part], field: Option<&Field>) -> Vec<f64> {
        let (engine, all) = (self.engine, self.all);
        let on_ladder =
            self.on_ladder(site, parts, field).or_else(|| field.and_then(|_| self.on_ladder(site, all, None)));
        on_ladder.unwrap_or_else(|| {
            self.solver.get_or_insert_with(|| LevelSolver::new(engine, self.return_periods)).levels(site)
        })
    }

    /// None where that cannot be had within the budget.
    fn on_ladder(&mut self, site: &Site, parts: &[Part], field: Option<&Field>) -> Option<Vec<f64>> {
        let imts = &self.engine.imts;
        let widest = field.map_or(Window::whole(imts), |field| field.window.clone());
        if self.goals.is_empty() {
            self.goals = self.guess(site, &[parts], field);
        }
        let mut tighter = None;
        for attempt in 0..3 {
            let goals = std::mem::take(&mut self.goals);
            let window = if attempt == 0 { widest.round(imts, &goals, ROOM, ROOM) } else { widest.clone() };
            let spent = self.sum(site, parts, field, &goals, &window, tighter.take());
            let doubt = match self.read(&window, &goals, spent) {
                Ok(levels) => return Some(levels),
                Err(crossings) => crossings.iter().map(|own| own.doubt).fold(0.0, f32::max),
            };
            // Merging less makes room for the other errors, but not for a level that lay outside the window.
            match 0.9 * (BUDGET - doubt) {
                left @ LEAST_MERGING.. => tighter = Some(Budget::new(left.min(AT_SITE))),
                _ if attempt == 0 && doubt.is_infinite() => {}
                _ => break,
            }
        }
        None
    }

    /// Makes the site's curve, and gives what merging ruptures has spent.
    fn sum(
        &mut self,
        site: &Site,
        parts: &[Part],
        field: Option<&Field>,
        goals: &[Goal],
        window: &Window,
        tighter: Option<Budget>,
    ) -> f32 {
        let usual = std::mem::replace(&mut self.at_sites[0], Budget::new(AT_SITE));
        let budget = tighter.as_ref().unwrap_or(&usual);
        let spent = budget.keep(|| {
            self.start(site, field, window);
            self.summer.add(parts, site, Detail::For(goals, budget), window, [&mut self.curve, &mut self.doubts]);
        });
        self.at_sites[0] = usual;
        spent
    }

    /// The curve's levels, if they are within the budget. Either way they are the next guess.
    fn read(&mut self, window: &Window, goals: &[Goal], spent: f32) -> Result<Vec<f64>, Vec<Crossing>> {
        let crossings = self.crossings(window);
        self.goals = crossings.iter().map(|own| own.goal).collect();
        let is_within = |(own, guess): (&Crossing, &Goal)| {
            let merging = spent.max(LEAST_MERGING) * steepening(guess, own.goal.level);
            own.doubt + merging * (guess.slope / own.goal.slope) as f32 <= BUDGET
        };
        match crossings.iter().zip(goals).all(is_within) {
            true => Ok(self.goals.iter().map(|goal| goal.level).collect()),
            false => Err(crossings),
        }
    }
}
