//! Where classes are cut when the job does not say.

use crate::messages::numbers::{multiples, round_step, rounded};
use crate::results::Kind;

pub const MOST_CLASSES: usize = 10;
/// A map with more of its cells in one class than the first has that class split, until none has more than the second.
const CROWDED: [f64; 2] = [0.55, 0.3];
// These two are the same on every map, so that maps can be compared.
const PROBABILITIES: [f64; 9] = [0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.9];
const VS30: [f64; 10] = [150.0, 200.0, 250.0, 300.0, 350.0, 400.0, 500.0, 600.0, 750.0, 1500.0];

/// Of a layer that has values.
#[derive(Clone, Copy, Debug)]
pub struct Spread {
    pub min: f64,
    pub mean: f64,
    pub max: f64,
}

impl Spread {
    /// Whether the values differ by no more than rounding.
    pub fn is_constant(&self) -> bool {
        self.max - self.min <= 2e-5 * self.max.abs().max(self.min.abs())
    }

    /// Those that leave cells on both sides, without a class that holds only the very top.
    fn inside(&self, mut breaks: Vec<f64>) -> Vec<f64> {
        breaks.retain(|&cut| cut as f32 > self.min as f32 && (cut as f32) < self.max as f32);
        breaks
    }
}

/// Round values, rising.
pub fn usual(kind: &Kind, spread: Spread) -> Vec<f64> {
    let Spread { min, mean, max } = spread;
    match kind {
        Kind::Intensity => {
            (1..12).map(|numeral| f64::from(numeral) + 0.5).filter(|&cut| cut > min && cut <= max).collect()
        }
        _ if spread.is_constant() => Vec::new(),
        Kind::Probability if spread.inside(PROBABILITIES.into()).len() > 2 => spread.inside(PROBABILITIES.into()),
        Kind::Vs30 if spread.inside(VS30.into()).len() > 2 => spread.inside(VS30.into()),
        Kind::Shaking | Kind::Count | Kind::Ground if min >= 0.0 && max > 6.0 * min => geometric(spread),
        Kind::Quantity | Kind::Probability if min >= 0.0 && max > 12.0 * mean => geometric(spread),
        _ => spread.inside(multiples(round_step((max - min) / MOST_CLASSES as f64), min, max)),
    }
}

/// The usual breaks, with more where most cells are and fewer elsewhere. `sample` is of the cells' values, rising.
pub fn balanced(mut breaks: Vec<f64>, sample: &[f32]) -> Vec<f64> {
    let below = |cut: f64| sample.partition_point(|value| *value < cut as f32);
    let ends = |breaks: &[f64]| [vec![0], breaks.iter().map(|cut| below(*cut)).collect(), vec![sample.len()]].concat();
    for round in 0..MOST_CLASSES {
        let Some([from, to]) = ends(&breaks).windows(2).map(|own| [own[0], own[1]]).max_by_key(|[from, to]| to - from)
        else {
            break;
        };
        if (to - from) as f64 <= CROWDED[round.min(1)] * sample.len() as f64 {
            break;
        }
        // The roundest number that leaves a fair part on each side. A third digit would claim too much.
        let [low, middle, high] = [1, 5, 9].map(|tenths| f64::from(sample[from + (to - from) * tenths / 10]));
        let is_fair = |cut: &f64| *cut as f32 > low as f32 && *cut as f32 <= high as f32;
        let twentieth = (middle * 20.0).round() / 20.0;
        let Some(cut) = [rounded(middle, 1), twentieth, rounded(middle, 2)].into_iter().find(is_fair) else { break };
        breaks.insert(breaks.partition_point(|own| *own < cut), cut);
        if breaks.len() >= MOST_CLASSES {
            let ends = ends(&breaks);
            breaks.remove((0..breaks.len()).min_by_key(|&at| ends[at + 2] - ends[at]).unwrap_or(0));
        }
    }
    breaks
}

fn geometric(spread: Spread) -> Vec<f64> {
    let (top, least) = (spread.max.log10().floor() as i32, spread.max / 2000.0);
    let series = |digits: &[f64]| {
        let all =
            (top - 4..=top).flat_map(|power| digits.iter().map(move |digit| rounded(digit * 10f64.powi(power), 3)));
        spread.inside(all.filter(|&cut| cut > least).collect())
    };
    let fine = series(&[1.0, 1.5, 2.0, 3.0, 5.0, 7.0]);
    if fine.len() <= MOST_CLASSES { fine } else { series(&[1.0, 2.0, 5.0]) }
}

pub fn equal(count: usize, Spread { min, max, .. }: Spread) -> Vec<f64> {
    tidied((1..count).map(|index| min + (max - min) * index as f64 / count as f64), min, max)
}

/// Fewer where many cells share one value.
pub fn quantiles(count: usize, mut values: Vec<f32>, Spread { min, max, .. }: Spread) -> Vec<f64> {
    values.sort_unstable_by(f32::total_cmp);
    tidied((1..count).filter_map(|index| values.get(values.len() * index / count)).map(|&cut| cut.into()), min, max)
}

/// Rounded to about a thousandth of the range, so that the bounds that are printed are the ones used.
fn tidied(breaks: impl Iterator<Item = f64>, min: f64, max: f64) -> Vec<f64> {
    let digits = |cut: f64| (4.0 + (cut.abs() / (max - min)).log10().round()).clamp(4.0, 7.0) as usize;
    let mut breaks: Vec<f64> =
        breaks.map(|cut| rounded(cut, digits(cut))).filter(|&cut| cut as f32 > min as f32).collect();
    breaks.dedup_by_key(|cut| *cut as f32);
    breaks
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn breaks_are_round() {
        let of = |kind, min, max| usual(&kind, Spread { min, mean: (min + max) / 2.0, max });
        assert_eq!(of(Kind::Shaking, 0.04, 0.45), [0.05, 0.07, 0.1, 0.15, 0.2, 0.3]);
        assert_eq!(of(Kind::Shaking, 0.0, 0.45), [0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2]);
        assert_eq!(of(Kind::Difference, -0.25, 0.31), [-0.2, -0.1, 0.0, 0.1, 0.2, 0.3]);
        assert_eq!(of(Kind::Intensity, 5.5, 7.5), [6.5, 7.5]);
        assert!(of(Kind::Sigma, 0.6, 0.600_001).is_empty());
    }

    #[test]
    fn a_class_that_holds_most_of_the_map_is_split_at_round_numbers() {
        let sample: Vec<f32> =
            [0.61].into_iter().chain((0..500).map(|at| 0.8 + 1e-4 * at as f32)).chain([1.08]).collect();
        let breaks = balanced(usual(&Kind::Shaking, Spread { min: 0.61, mean: 0.8, max: 1.08 }), &sample);
        assert!(
            breaks.len() < MOST_CLASSES && breaks.iter().all(|cut| *cut == crate::messages::numbers::decimals(*cut, 2)),
            "{breaks:?}"
        );
        assert!(breaks.iter().filter(|cut| (0.805..0.845).contains(*cut)).count() >= 3, "{breaks:?}");
        assert_eq!(balanced(vec![1.0], &[0.0, 0.0, 0.0, 0.0, 2.0]), [1.0]);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn any_range_gets_a_few_rising_breaks(a in -9f64..6.0, b in -9f64..6.0, negative: bool) {
            let min = 10f64.powf(a) * if negative { -1.0 } else { 1.0 };
            let spread = Spread { min, mean: min + 10f64.powf(b) / 20.0, max: min + 10f64.powf(b) };
            for kind in [Kind::Shaking, Kind::Probability, Kind::Vs30, Kind::Quantity, Kind::Difference] {
                let breaks = usual(&kind, spread);
                prop_assert!(breaks.len() <= 11 && breaks.is_sorted_by(|a, b| (*a as f32) < *b as f32), "{breaks:?}");
                prop_assert!(spread.is_constant() || breaks.len() > 1, "{kind:?} {breaks:?}");
            }
        }
    }
}
