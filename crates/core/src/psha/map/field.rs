//! What the far parts of a model add over a block, as curves at its nodes.

use super::parts::Part;
use super::{AT_NODE, INTERPOLATION, Mapper};
use crate::imt::Imt;
use crate::psha::block::{self, Block, CORNERS, NODES};
use crate::psha::ladder::{self, RUNGS, STEP, Window};
use crate::psha::neighbours::Neighbours;
use crate::psha::refinement::{Detail, Goal};

/// To bound the error of interpolation, a step needs the first caution, and a smooth curve ten times less. The steps of
/// a fault's ruptures lie at many places, unless the greatest distance cuts them.
pub const CAUTION: f32 = 3.5;
const NEAR_FAULT_CAUTION: f32 = 1.5;

/// What the parts that are done with add over a block.
pub struct Field {
    pub block: Block,
    pub window: Window,
    /// A curve for each node.
    pub curves: Vec<f32>,
    /// What each of their rates may be off by.
    pub doubts: Vec<f32>,
}

impl Mapper<'_> {
    /// Takes in those of the `far` parts that are smooth enough, and leaves the others to `rest`.
    pub(super) fn field(&mut self, block: Block, far: Vec<Part>, rest: &mut Vec<Part>, outer: Option<&Field>) -> Field {
        let (nodes, length, imts) = (block.nodes(), self.curve.len(), &self.engine.imts);
        let corners = CORNERS.map(|node| self.guess(&nodes[node], &[&far, rest], outer));
        let least = |at: usize| {
            let own = corners.iter().map(|goals| goals[at]);
            let goal = own.fold(corners[0][at], |a, b| a.harder(&b));
            // One corner where the curve is flat must not make the whole block fine.
            Goal { slope: goal.slope.max(0.2 / self.return_periods[at % self.return_periods.len()]), ..goal }
        };
        let goals: Vec<Goal> = (0..corners[0].len()).map(least).collect();
        // Between the corners, a valley may be somewhat lower, and a fault far higher.
        let room = (f64::from(block.side_km()) / 80.0).min(1.0);
        let window = outer.map_or(Window::whole(imts), |outer| outer.window.clone());
        let window = window.round(imts, &corners.concat(), 0.2 + 0.6 * room, 0.8 + 1.5 * room);
        let mut field = Field { block, window, curves: vec![0.0; NODES * length], doubts: vec![0.0; length] };
        if let Some(outer) = outer {
            let each = nodes.iter().zip(field.curves.chunks_mut(length));
            each.for_each(|(node, curve)| outer.block.interpolate(&outer.curves, node, &field.window, curve));
            field.doubts.copy_from_slice(&outer.doubts);
        }
        let (window, [budget, shared]) = (&field.window, &self.at_nodes);
        let (mut curves, mut doubts) = (vec![0.0; far.len() * NODES * length], vec![0f32; far.len() * length]);
        let neighbours = Neighbours::new(&nodes, &field.block.centre, |_| &goals);
        // For each part and node. A part that is left to the smaller blocks is not charged here.
        let mut spent = vec![[0f32; NODES]; far.len()];
        shared.keep_by_trials(|| {
            for (number, part) in far.iter().enumerate().filter(|own| own.1.is_shared()) {
                let sum = || self.summer.sum_together(std::slice::from_ref(part), &neighbours, shared, |_| window);
                spent[number] = [shared.spent_on(sum); NODES];
                for (node, curve) in curves[number * NODES * length..].chunks_mut(length).take(NODES).enumerate() {
                    window.clear(curve);
                    self.summer.together.add_to(curve, node, window);
                }
            }
        });
        for (at, node) in nodes.iter().enumerate() {
            budget.keep(|| {
                for (number, part) in far.iter().enumerate().filter(|own| !own.1.is_shared()) {
                    let curve = &mut curves[(number * NODES + at) * length..][..length];
                    window.clear(curve);
                    window.clear(&mut self.doubts);
                    let (sums, detail) = ([curve, &mut self.doubts[..]], Detail::For(&goals, budget));
                    let sum = || self.summer.add(std::slice::from_ref(part), node, detail, window, sums);
                    spent[number][at] = budget.spent_on(sum);
                    if !matches!(part, Part::Group(_)) {
                        let most = &mut doubts[number * length..][..length];
                        window.places().for_each(|at| most[at] = most[at].max(self.doubts[at]));
                    }
                }
            });
        }
        let error = |doubts: &[f32]| {
            goals.iter().map(|goal| at_goal(doubts, goal, imts) / goal.slope as f32).fold(0.0, f32::max)
        };
        let mut judged = Vec::new();
        for (((part, curves), doubts), spent) in
            far.into_iter().zip(curves.chunks(NODES * length)).zip(doubts.chunks_mut(length)).zip(spent)
        {
            let (centre, radius_km) = (&field.block.centre, field.block.radius_km());
            let is_near_fault = part
                .fault(self.engine)
                .is_some_and(|own| own.is_fault_near(centre, radius_km) && !own.region.steps_in_distance());
            block::misfit(curves, if is_near_fault { NEAR_FAULT_CAUTION } else { CAUTION }, window, &mut self.doubts);
            window.add(doubts, &self.doubts, &[(0, 1.0)]);
            judged.push((error(&self.doubts), part, curves, &*doubts, spent));
        }
        judged.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Smaller blocks need some too.
        let mut allowance = 0.5 * (INTERPOLATION - error(&field.doubts)).max(0.1 * INTERPOLATION);
        let mut at_nodes = [0f32; NODES];
        for (error, part, curves, doubts, spent) in judged {
            allowance -= error;
            if allowance < 0.0 {
                rest.push(part);
                continue;
            }
            let each = field.curves.chunks_mut(length).enumerate();
            each.for_each(|(node, sum)| window.add(sum, curves, &[(node * length, 1.0)]));
            window.add(&mut field.doubts, doubts, &[(0, 1.0)]);
            at_nodes.iter_mut().zip(spent).for_each(|(sum, own)| *sum += own);
        }
        charge(at_nodes.into_iter().fold(0.03 * AT_NODE, f32::max), &goals, imts, window, &mut field.doubts);
        field
    }
}

/// A curve's rate at the rung below a goal.
fn at_goal(curve: &[f32], goal: &Goal, imts: &[Imt]) -> f32 {
    let rung = ((goal.level - ladder::lowest_level(imts[goal.imt])) / STEP).clamp(0.0, (RUNGS - 2) as f64);
    let (at, share) = (goal.imt * RUNGS + rung as usize, rung.fract() as f32);
    curve[at] + share * (curve[at + 1] - curve[at])
}

/// How many times larger an error in rate may be at a level than at the goal for which it was judged.
pub fn steepening(goal: &Goal, level: f64) -> f32 {
    let lower = (goal.level - level).max(0.0);
    (lower * (4.0 + 3.0 * lower)).min(60.0).exp() as f32
}

/// Adds what a budget has spent for these goals to a curve's doubts.
fn charge(spent: f32, goals: &[Goal], imts: &[Imt], window: &Window, doubts: &mut [f32]) {
    for at in window.places() {
        let (imt, level) = (at / RUNGS, ladder::lowest_level(imts[at / RUNGS]) + STEP * (at % RUNGS) as f64);
        // What is merged or left out is further off than the nearest source, so its rates fall at least as fast.
        let own = |goal: &Goal| {
            goal.slope as f32 * steepening(goal, level) * (-2.0 * (level - goal.level).max(0.0)).exp() as f32
        };
        doubts[at] += spent * goals.iter().filter(|goal| goal.imt == imt).map(own).fold(f32::MAX, f32::min);
    }
}
