//! How far a slab of soil slides down an endless slope (Newmark 1965), by the regressions of Jibson (2007).

/// Of the records behind the regression that has the magnitude.
pub const MAGNITUDES: std::ops::RangeInclusive<f64> = 5.3..=7.6;
/// A slope that stands cannot be weaker than this, so a smaller factor of safety is raised to it.
pub const LEAST_SAFETY: f64 = 1.01;
const WATER_KN_M3: f64 = 9.81;

#[derive(Clone, Copy, Debug)]
pub struct Slab {
    pub cohesion_kpa: f64,
    pub friction_degrees: f64,
    pub thickness_m: f64,
    pub weight_kn_m3: f64,
    /// The share of its thickness that is under water.
    pub saturation: f64,
}

impl Slab {
    /// At rest, after Jibson, Harp and Michael (2000).
    pub fn factor_of_safety(&self, slope_degrees: f64) -> f64 {
        let (slope, buoyed) = (slope_degrees.to_radians(), self.saturation * WATER_KN_M3 / self.weight_kn_m3);
        self.cohesion_kpa / (self.weight_kn_m3 * self.thickness_m * slope.sin())
            + (1.0 - buoyed) * self.friction_degrees.to_radians().tan() / slope.tan()
    }
}

/// In g: the shaking at which the slab begins to move.
pub fn critical_acceleration(factor_of_safety: f64, slope_degrees: f64) -> f64 {
    (factor_of_safety.max(LEAST_SAFETY) - 1.0) * slope_degrees.to_radians().sin()
}

/// Equation 7, or without a magnitude equation 6.
pub fn displacement_cm(critical_g: f64, pga_g: f64, magnitude: Option<f64>) -> f64 {
    let ratio = critical_g / pga_g;
    match magnitude {
        _ if ratio >= 1.0 => 0.0,
        Some(magnitude) => 10f64.powf(0.424 * magnitude - 2.71) * (1.0 - ratio).powf(2.335) * ratio.powf(-1.478),
        None => 10f64.powf(0.215) * (1.0 - ratio).powf(2.341) * ratio.powf(-1.438),
    }
}

/// Of the area, as Jibson, Harp and Michael (2000) found it at Northridge.
pub fn share(displacement_cm: f64) -> f64 {
    0.335 * (1.0 - (-0.048 * displacement_cm.powf(1.565)).exp())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn it_gives_the_reference_displacements() {
        assert_near(displacement_cm(0.1, 0.4, None), 6.142, 1e-3);
        assert_near(displacement_cm(0.1, 0.4, Some(7.0)), 7.180, 1e-3);
        assert_eq!([displacement_cm(0.4, 0.4, None), displacement_cm(0.1, 0.0, None), share(0.0)], [0.0; 3]);
        assert_near(share(10.0), 0.2775, 1e-4);
    }

    #[test]
    fn dry_sand_stands_to_its_angle_of_friction_and_water_halves_that() {
        let sand =
            Slab { cohesion_kpa: 0.0, friction_degrees: 35.0, thickness_m: 2.0, weight_kn_m3: 19.62, saturation: 0.0 };
        assert_near(sand.factor_of_safety(35.0), 1.0, 1e-12);
        assert_near(Slab { saturation: 1.0, ..sand }.factor_of_safety(35.0), 0.5, 1e-12);
        assert_near(Slab { cohesion_kpa: 9.81, friction_degrees: 0.0, ..sand }.factor_of_safety(30.0), 0.5, 1e-12);
        assert_near(critical_acceleration(1.2, 30.0), 0.1, 1e-12);
    }
}
