//! The probability of exceedance as one polynomial, for the loops that need it at every rung of a ladder.

use std::f64::consts::PI;

use super::exceedance::Truncation;
use crate::simd::{Plain, Real};

const TERMS: usize = 10;

/// With x the residual's place in its span, it is (1 - x) p(x)^8. The eighth root is nearly straight, so the far tail
/// keeps its relative error: 0.01 % for a truncation of 3, and 0.3 % for none.
#[derive(Clone, Copy)]
pub struct QuickPoe {
    /// The residuals that all ruptures exceed, and that none do.
    pub span: (f64, f64),
    /// Lowest power first.
    terms: [f32; TERMS],
}

impl QuickPoe {
    pub fn new(truncation: &Truncation) -> Self {
        let (always, never) = truncation.span();
        let poe = |epsilon: f64| truncation.poe(Plain(epsilon)).0;
        let root = |x: f64| ((poe(always + (never - always) * (x + 1.0) / 2.0) - poe(never)) / (1.0 - x)).powf(0.125);
        // Through Chebyshev's points, by Lagrange's formula.
        let marks: [f64; TERMS] = std::array::from_fn(|at| (PI * (at as f64 + 0.5) / TERMS as f64).cos());
        let mut terms = [0.0; TERMS];
        for mark in marks {
            let mut own = [0.0; TERMS];
            own[0] = root(mark);
            for other in marks.into_iter().filter(|other| *other != mark) {
                own = std::array::from_fn(|at| {
                    (if at > 0 { own[at - 1] } else { 0.0 } - other * own[at]) / (mark - other)
                });
            }
            terms.iter_mut().zip(own).for_each(|(term, own)| *term += own);
        }
        Self { span: (always, never), terms: terms.map(|term| term as f32) }
    }

    /// What takes a residual to its place: a factor and a term.
    pub fn placing(&self) -> (f32, f32) {
        let (always, never) = self.span;
        ((2.0 / (never - always)) as f32, ((always + never) / (always - never)) as f32)
    }

    #[inline(always)]
    pub fn at<T: Real>(&self, place: T) -> T {
        let x = place.clamp(-1.0, 1.0);
        // Even and odd powers side by side, so that the processor waits half as long for its own results.
        let (square, [mut even, mut odd]) =
            (x.square(), [x.splat(self.terms[TERMS - 2].into()), x.splat(self.terms[TERMS - 1].into())]);
        for pair in (0..TERMS / 2 - 1).rev() {
            even = even.mul_add(square, f64::from(self.terms[2 * pair]));
            odd = odd.mul_add(square, f64::from(self.terms[2 * pair + 1]));
        }
        let root = odd.mul_add(x, even);
        root.square().square().square() * (-x + 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_the_truncated_normal_tail() {
        for (sigmas, both_sides) in [1.0, 2.0, 3.0, 3.5]
            .into_iter()
            .flat_map(|own| [(own, true), (own, false)])
            .chain([(5.0, true), (99.0, true)])
        {
            let truncation = Truncation::new(sigmas, both_sides);
            let quick = QuickPoe::new(&truncation);
            let (factor, term) = quick.placing();
            for epsilon in (-800..800).map(|step| f64::from(step) / 100.0) {
                let (got, right) = (
                    quick.at(Plain(epsilon * f64::from(factor) + f64::from(term))).0,
                    truncation.poe(Plain(epsilon)).0,
                );
                assert!(
                    (got - right).abs() < if sigmas < 4.0 { 5e-4 } else { 3e-3 } * right + 1e-7,
                    "{sigmas} {both_sides} {epsilon}: {got} {right}"
                );
            }
        }
    }
}
