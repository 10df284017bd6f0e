//! What follows from the peak of a microtremor's H/V ratio: its frequency f0 in Hz, and its amplitude.

/// Nakamura (1997): the index of vulnerability, in 1e-6 s²/cm.
#[inline]
pub fn kg(f0: f32, a0: f32) -> f32 {
    a0 * a0 / f0
}

/// The shear-wave velocity of the bedrock, in m/s, for which [`kg`] has its unit.
pub const USUAL_BEDROCK_VS: f64 = 600.0;

/// Nakamura (1997): the effective strain of the soil, from the acceleration of the bedrock under it.
#[inline]
pub fn shear_strain(kg: f32, bedrock_g: f32, bedrock_vs: f64) -> f32 {
    kg * bedrock_g * (980.665e-6 * USUAL_BEDROCK_VS / bedrock_vs) as f32
}

/// The sediment is a f0^b metres thick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Thickness {
    pub a: f64,
    pub b: f64,
}

impl Thickness {
    /// Ibs-von Seht and Wohlenberg (1999), and Parolai and others (2002). Both are for the Lower Rhine.
    pub const NAMES: [(&str, Self); 2] =
        [("ibs-von-seht1999", Self { a: 96.0, b: -1.388 }), ("parolai2002", Self { a: 108.0, b: -1.551 })];

    /// A quarter of a wave's length in sediment of this velocity.
    #[inline]
    pub fn of_velocity(vs: f64) -> Self {
        Self { a: vs / 4.0, b: -1.0 }
    }

    #[inline]
    pub fn metres(self, f0: f32) -> f32 {
        self.a as f32 * f0.powf(self.b as f32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn the_strain_is_nakamuras_with_sixty_per_cent_effective() {
        let (f0, a0, gal, vb_cm) = (2.0, 4.0, 100.0, 80_000.0);
        let unrounded = 0.6 * a0 * a0 * gal / (std::f32::consts::PI.powi(2) * f0 * vb_cm);
        assert_near((unrounded / shear_strain(kg(f0, a0), gal / 980.665, 800.0)).into(), 1.013, 5e-4);
        assert_near(shear_strain(kg(f0, a0), gal / 980.665, USUAL_BEDROCK_VS).into(), 8e-4, 1e-9);
    }

    #[test]
    fn each_relation_gives_its_thickness() {
        let all = [Thickness::NAMES[0].1, Thickness::NAMES[1].1, Thickness::of_velocity(240.0)];
        all.iter()
            .zip([36.68, 36.86, 30.0])
            .for_each(|(own, metres)| assert_near(own.metres(2.0).into(), metres, 0.01));
    }
}
