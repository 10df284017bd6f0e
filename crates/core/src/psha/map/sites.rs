//! The last step of a map: each site's levels, from its block's field and the parts that are left.

use super::field::{Field, steepening};
use super::parts::Part;
use super::{AT_SITE, BUDGET, Mapper};
use crate::psha::budget::Budget;
use crate::psha::ladder::{Crossing, Window};
use crate::psha::refinement::{Detail, Goal};
use crate::psha::site::Site;
use crate::psha::solve::LevelSolver;

/// In ln: how far a level may turn out from a neighbour's, and still be in the window.
const ROOM: f64 = 0.4;
/// What merging is charged, however little it has spent.
pub const LEAST_MERGING: f32 = 0.1 * AT_SITE;

/// Whether a finer sum could bring the levels within the budget.
pub fn suits_ladder(crossings: &[Crossing]) -> bool {
    crossings.iter().all(|own| own.of_rungs + LEAST_MERGING < BUDGET)
}

impl Mapper<'_> {
    pub(super) fn levels(&mut self, site: &Site, parts: &[Part], field: Option<&Field>) -> Vec<f64> {
        let on_ladder = match self.on_ladder(site, parts, field) {
            Err(crossings) if field.is_some() && suits_ladder(&crossings) => self.on_ladder(site, self.all, None),
            other => other,
        };
        on_ladder.unwrap_or_else(|_| self.solved(site))
    }

    /// On the curve itself, with no rungs, tables or field.
    pub(super) fn solved(&mut self, site: &Site) -> Vec<f64> {
        self.solver.get_or_insert_with(|| LevelSolver::new(self.engine, self.return_periods)).levels(site)
    }

    /// As [`Self::read`], after as many tries as may help.
    fn on_ladder(&mut self, site: &Site, parts: &[Part], field: Option<&Field>) -> Result<Vec<f64>, Vec<Crossing>> {
        let imts = &self.engine.imts;
        let widest = field.map_or(Window::whole(imts), |field| field.window.clone());
        if self.goals.is_empty() {
            self.goals = self.guess(site, &[parts], field);
        }
        let (mut tighter, mut attempt) = (None, 0);
        loop {
            let goals = std::mem::take(&mut self.goals);
            let window = if attempt == 0 { widest.round(imts, &goals, ROOM, ROOM) } else { widest.clone() };
            let spent = self.sum(site, parts, field, &goals, &window, tighter.take());
            let crossings = match self.read(&window, &goals, spent) {
                Err(crossings) if attempt < 2 && suits_ladder(&crossings) => crossings,
                other => return other,
            };
            let doubt = crossings.iter().map(|own| own.doubt).fold(0.0, f32::max);
            // Merging less makes room for the other errors, but not for a level that lay outside the window.
            match 0.9 * (BUDGET - doubt) {
                left @ LEAST_MERGING.. => tighter = Some(Budget::new(left.min(AT_SITE))),
                _ if attempt == 0 && doubt.is_infinite() => {}
                _ => return Err(crossings),
            }
            attempt += 1;
        }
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
    pub(super) fn read(&mut self, window: &Window, goals: &[Goal], spent: f32) -> Result<Vec<f64>, Vec<Crossing>> {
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
