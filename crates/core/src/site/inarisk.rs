//! BNPB's index of earthquake hazard, as InaRISK's method has it after JICA (2015).

/// Of the shaking at the surface, in g.
const BOUNDS: [f32; 7] = [0.25, 0.30, 0.35, 0.40, 0.45, 0.50, 0.55];

/// From rock to the surface, by Midorikawa and others (1994).
#[inline]
pub fn factor(vs30: f32) -> f32 {
    10f32.powf(1.35 - 0.47 * vs30.log10())
}

/// The class over the greatest class: from 1/8 to 1. A class includes its lower bound.
#[inline]
pub fn index(surface_g: f32) -> f32 {
    let class = 1 + BOUNDS.iter().filter(|bound| surface_g >= **bound).count();
    if surface_g.is_nan() { f32::NAN } else { class as f32 / (BOUNDS.len() + 1) as f32 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    /// Umar, Niyartama and Wibowo (2021), for Sanden in Bantul.
    #[test]
    fn it_gives_the_published_factors_and_index() {
        [(154.66, 2.094), (260.8, 1.638), (745.0, 1.0)]
            .iter()
            .for_each(|own| assert_near(factor(own.0).into(), own.1, 5e-4));
        assert_eq!([0.87, 1.32, 0.55, 0.549, 0.25, 0.0].map(index), [1.0, 1.0, 1.0, 0.875, 0.25, 0.125]);
    }
}
