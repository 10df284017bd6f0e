//! Vs30 from the slope of the ground.

const WALD_ALLEN: &str = "Wald, D. J. and Allen, T. I. (2007). Topographic slope as a proxy for seismic site conditions and \
    amplification. Bulletin of the Seismological Society of America 97(5), 1379-1395.";
const ALLEN_WALD: &str = "Allen, T. I. and Wald, D. J. (2009). On the use of high-resolution topographic data as a proxy for \
    seismic site conditions (VS30). Bulletin of the Seismological Society of America 99(2A), 935-943.";

/// In m/s, at each relation's slopes.
const VS30S: [f64; 7] = [180.0, 240.0, 300.0, 360.0, 490.0, 620.0, 760.0];
/// USGS's grid goes on past the last of those, up to this.
const STIFFEST: f64 = 900.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum SlopeRelation {
    /// Table 2 of Wald and Allen (2007) for active regions.
    #[default]
    Wald2007,
    /// As in USGS's global grid: for active regions, and for stable ones.
    Allen2009,
    Stable,
}

impl SlopeRelation {
    pub const NAMES: [(&str, Self); 3] =
        [("wald2007", Self::Wald2007), ("allen2009", Self::Allen2009), ("stable", Self::Stable)];

    pub fn citation(self) -> &'static str {
        if self == Self::Allen2009 { ALLEN_WALD } else { WALD_ALLEN }
    }

    /// Of a slope in metres per metre. It is linear in the logarithms between the bounds.
    pub fn vs30(self, slope: f64) -> f64 {
        let (slopes, stiffest) = match self {
            Self::Wald2007 => ([1e-4, 2.2e-3, 6.3e-3, 0.018, 0.050, 0.10, 0.138], VS30S[6]),
            Self::Allen2009 => ([3e-4, 3.5e-3, 0.010, 0.018, 0.05, 0.10, 0.14], STIFFEST),
            Self::Stable => ([2e-5, 2e-3, 4e-3, 7.2e-3, 0.013, 0.018, 0.025], STIFFEST),
        };
        let bounds: [(f64, f64); 7] = std::array::from_fn(|at| (f64::ln(slopes[at]), VS30S[at].ln()));
        let ([.., before, last], ln) = (bounds, slope.ln());
        match ln > last.0 {
            true => (last.1 + (ln - last.0) * (last.1 - before.1) / (last.0 - before.0)).min(stiffest.ln()).exp(),
            false => super::held_between(&bounds, ln).exp(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::SlopeRelation::{Allen2009, Stable, Wald2007};
    use crate::testing::assert_near;

    #[test]
    fn each_relation_passes_through_its_bounds_and_only_those_of_usgs_go_past_the_last() {
        let middle = (240f64 * 300.0).sqrt();
        for (relation, slope, vs30) in [
            (Wald2007, 6.3e-3, 300.0),
            (Wald2007, 0.5, 760.0),
            (Allen2009, 0.0, 180.0),
            (Allen2009, (3.5e-3f64 * 0.01).sqrt(), middle),
            (Allen2009, 0.16, 760.0 * (0.16f64 / 0.14).powf((760f64 / 620.0).ln() / 1.4f64.ln())),
            (Allen2009, 0.5, 900.0),
            (Stable, 7.2e-3, 360.0),
            (Stable, 0.05, 900.0),
        ] {
            assert_near(relation.vs30(slope), vs30, 1e-6);
        }
    }
}
