//! The exact rate at which ruptures that do not come at random, or not each by itself, exceed a level.

use crate::source::{Dependence, Occurrence, Timing};

/// A rupture that is certain would have no finite rate. Probabilities of exceedance have about so many digits.
const SUREST: f64 = 1.0 - 1e-7;

/// The ln of the probability that none of a list's ruptures exceeds, from each one's probability if it happens.
pub fn ln_spared<'a>(ruptures: impl Iterator<Item = (&'a Occurrence, f64)>, is_exclusive: bool) -> f64 {
    let chances = ruptures.filter(|(_, poe)| *poe != 0.0).map(|(occurrence, poe)| occurrence.chance(poe));
    if is_exclusive {
        return (-chances.sum::<f64>().min(SUREST)).ln_1p();
    }
    // One logarithm serves many ruptures, as long as their joint chance is well short of one.
    let (mut sum, mut any) = (0.0, 0.0);
    for chance in chances {
        any += chance.min(SUREST) * (1.0 - any);
        if any > 0.5 {
            sum += (-std::mem::take(&mut any)).ln_1p();
        }
    }
    sum + (-any).ln_1p()
}

/// Events a year of a Poisson process with the same probability of exceedance, from each member's weight and
/// [`ln_spared`]. A member that cannot exceed may be left out.
pub fn rate(dependence: &Dependence, members: impl Iterator<Item = (f64, f64)>) -> f64 {
    let chance = match dependence.is_exclusive {
        true => members.map(|(weight, ln_spared)| -weight * ln_spared.exp_m1()).sum(),
        false => match (members.map(|(_, ln_spared)| ln_spared).sum::<f64>(), dependence.timing) {
            (ln_spared, Timing::Span(years)) if dependence.probability == 1.0 => return -ln_spared / years,
            (ln_spared, _) => -ln_spared.exp_m1(),
        },
    };
    match dependence.timing {
        Timing::Span(years) => -(-(dependence.probability * chance).min(SUREST)).ln_1p() / years,
        Timing::Clusters(rate) => rate * dependence.probability * chance,
    }
}
