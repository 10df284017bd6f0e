//! Zhu and others (2015), and Zhu, Baise and Thompson (2017), with USGS's caps and limits.

use super::{Conditions, logistic};

/// Stiffer or steeper ground does not liquefy.
pub const STIFFEST_VS30: f64 = 620.0;
pub const STEEPEST_DEGREES: f64 = 5.0;
/// Zhu and others (2017) fitted their coastal model to earthquakes that liquefied ground this near the sea.
pub const COASTAL_KM: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Model {
    Zhu2015,
    Zhu2017,
    Zhu2017Coastal,
}

impl Model {
    pub const NAMES: [(&str, Self); 3] =
        [("zhu2015", Self::Zhu2015), ("zhu2017", Self::Zhu2017), ("zhu2017-coastal", Self::Zhu2017Coastal)];

    /// Of the area. Only for conditions that are all numbers.
    pub fn share(self, at: &Conditions) -> f64 {
        let is_spared = match self {
            Self::Zhu2015 => false,
            _ => at.pgv_cm_s < 3.0 || at.pga_g < 0.1 || at.slope_degrees > STEEPEST_DEGREES,
        };
        if is_spared || at.vs30 > STIFFEST_VS30 {
            return 0.0;
        }
        // USGS lowers the shaking of small earthquakes, which is brief.
        let pgv_cm_s = at.pgv_cm_s.min(150.0) * logistic(2.0 * (at.magnitude - 6.0));
        let capped = Conditions {
            pga_g: at.pga_g.min(2.7),
            cti: at.cti.min(15.0),
            rain_mm: at.rain_mm.min(2500.0),
            pgv_cm_s,
            ..*at
        };
        self.coverage(self.probability(&capped))
    }

    fn probability(self, at: &Conditions) -> f64 {
        let Conditions { pga_g, pgv_cm_s, magnitude, vs30, cti, rain_mm, coast_km, river_km, water_table_m, .. } = *at;
        logistic(match self {
            Self::Zhu2015 => {
                let weighted = pga_g * magnitude.powf(2.56) / 10f64.powf(2.24);
                24.10 + 2.067 * weighted.ln() + 0.355 * cti - 4.784 * vs30.ln()
            }
            Self::Zhu2017 => {
                let water = 0.0005408 * rain_mm - 0.2054 * coast_km.min(river_km) - 0.0333 * water_table_m;
                8.801 + 0.334 * pgv_cm_s.ln() - 1.918 * vs30.ln() + water
            }
            Self::Zhu2017Coastal => {
                let water = 0.0005556 * rain_mm + 0.0666 * river_km - (0.0287 + 0.0369 * river_km) * coast_km.sqrt();
                12.435 + 0.301 * pgv_cm_s.ln() - 2.615 * vs30.ln() + water
            }
        })
    }

    fn coverage(self, probability: f64) -> f64 {
        let curve = |a: f64, b: f64, c: f64| a / (1.0 + b * (-c * probability).exp()).powi(2);
        match self {
            Self::Zhu2015 => 0.81 * probability,
            Self::Zhu2017 => curve(0.4915, 42.4, 9.165),
            Self::Zhu2017Coastal => curve(0.4208, 62.59, 11.43),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    fn delta() -> Conditions {
        let shaking = Conditions { pga_g: 0.3, pgv_cm_s: 30.0, magnitude: 7.5, ..Conditions::default() };
        Conditions {
            vs30: 200.0,
            cti: 10.0,
            rain_mm: 2500.0,
            coast_km: 4.0,
            river_km: 1.0,
            water_table_m: 2.0,
            ..shaking
        }
    }

    /// OpenQuake's values, which have no factor for the magnitude.
    #[test]
    fn the_papers_equations_give_the_reference_values() {
        let expected = [(0.453878, 0.81 * 0.453878), (0.701579, 0.43061), (0.716682, 0.40658)];
        for ((_, model), (probability, share)) in Model::NAMES.into_iter().zip(expected) {
            assert_near(model.probability(&delta()), probability, 1e-6);
            assert_near(model.coverage(probability), share, 1e-5);
        }
    }

    #[test]
    fn usgs_caps_the_rain_and_spares_stiff_steep_or_quiet_ground() {
        let share = |at: Conditions| Model::Zhu2017.share(&Conditions { vs30: at.vs30.max(300.0), ..at });
        assert_near(share(Conditions { rain_mm: 4000.0, ..delta() }), 0.259, 5e-4);
        assert_near(share(Conditions { rain_mm: 1700.0, ..delta() }), 0.122, 5e-4);
        let spared = [
            Conditions { vs30: 621.0, ..delta() },
            Conditions { slope_degrees: 5.1, ..delta() },
            Conditions { pga_g: 0.09, ..delta() },
            Conditions { pgv_cm_s: 2.9, ..delta() },
        ];
        assert_eq!(spared.map(share), [0.0; 4]);
        assert_eq!(Model::Zhu2015.share(&Conditions { pga_g: 0.0, ..delta() }), 0.0);
    }
}
