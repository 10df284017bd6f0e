//! Nowicki Jessee and others (2018), with USGS's caps and limits.

use super::{Conditions, logistic};

/// Flatter ground does not slide.
pub const FLATTEST_DEGREES: f64 = 2.0;

/// By GLiM's class, as the paper has them.
#[rustfmt::skip]
pub const ROCKS: [(&str, f64); 13] = [
    ("mt", -1.87), ("nd", -0.66), ("pa", -0.78), ("pb", -1.88), ("pi", -1.61), ("py", -1.05), ("sc", -0.95),
    ("sm", -1.36), ("ss", -1.92), ("su", UNCONSOLIDATED), ("va", -1.54), ("vb", -1.50), ("vi", -0.81),
];
/// That low term shows where such ground lies, on plains, and not how strong it is. USGS gives it that of mixed sediments.
const UNCONSOLIDATED: f64 = -3.22;
const MIXED_SEDIMENTS: f64 = -1.36;

/// By GlobCover's code.
#[rustfmt::skip]
pub const COVERS: [(f64, f64); 20] = [
    (14.0, 0.91), (20.0, 0.88), (30.0, 0.78), (40.0, 0.68), (50.0, 0.30), (60.0, 1.77), (70.0, 1.71), (90.0, -1.26),
    (100.0, 1.50), (110.0, 0.68), (120.0, 1.13), (130.0, 0.79), (140.0, 1.03), (150.0, 0.54), (160.0, 2.34),
    (180.0, 1.19), (190.0, 0.30), (200.0, -0.06), (220.0, -0.18), (230.0, -1.08),
];

/// Of the area. Only for conditions that are all numbers.
pub fn share(at: &Conditions) -> f64 {
    if at.slope_degrees < FLATTEST_DEGREES || at.pgv_cm_s <= 0.0 {
        return 0.0;
    }
    let rock = if (at.rock - UNCONSOLIDATED).abs() < 0.005 { MIXED_SEDIMENTS } else { at.rock };
    coverage(probability(&Conditions { pgv_cm_s: at.pgv_cm_s.min(211.0), cti: at.cti.min(19.0), rock, ..*at }))
}

fn probability(&Conditions { pgv_cm_s, slope_degrees, rock, cover, cti, .. }: &Conditions) -> f64 {
    logistic(-6.30 + (1.65 + 0.01 * slope_degrees) * pgv_cm_s.ln() + 0.06 * slope_degrees + rock + cover + 0.03 * cti)
}

fn coverage(p: f64) -> f64 {
    (-7.592 + p * (5.237 + p * (-3.042 + p * 4.035))).exp()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn it_gives_the_reference_values_and_spares_flat_ground() {
        let (rock, cover) = (ROCKS[12].1, COVERS[3].1);
        let hill = Conditions { pgv_cm_s: 30.0, slope_degrees: 25.0, rock, cover, cti: 5.0, ..Conditions::default() };
        assert_near(probability(&hill), 0.843206, 1e-6);
        assert_near(share(&hill), 0.05394, 1e-5);
        assert_eq!(share(&Conditions { slope_degrees: 1.9, ..hill }), 0.0);
        assert_eq!(share(&Conditions { rock: -3.22, ..hill }), share(&Conditions { rock: -1.36, ..hill }));
    }
}
