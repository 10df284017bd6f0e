//! Colours. All but ShakeMap's can be told apart with any colour vision.

use std::fmt;

use crate::results::Kind;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rgb(pub [u8; 3]);

pub const SEA: Rgb = Rgb([221, 233, 242]);
pub const LAND: Rgb = Rgb([241, 240, 236]);
/// Red, as no boundary or coast is.
pub const FAULT: &str = "#c4001a";
/// The USGS ShakeMap colours of intensities I to XI.
const SHAKEMAP: [u32; 11] =
    [0xffffff, 0xbfccff, 0xa0e6ff, 0x80ffff, 0x7aff93, 0xffff00, 0xffc800, 0xff9100, 0xff0000, 0xc80000, 0x800000];
// Each ramp darkens steadily, or from its middle outwards, so that it also reads in grey.
const FIRE: [u32; 8] = [0xfffbd9, 0xfee99c, 0xfdc866, 0xfa9d42, 0xef6a35, 0xd3383c, 0x9f1f55, 0x5e1660];
const WATER: [u32; 6] = [0xf6fbd0, 0xc2e7b4, 0x76c9bb, 0x38a6c3, 0x2470ae, 0x263b8c];
const VIOLET: [u32; 4] = [0xf6f4fa, 0xd0cde6, 0xa39ccb, 0x7660ab];
const ROSE: [u32; 6] = [0xfff3ec, 0xfcccc4, 0xf99bb0, 0xe4539c, 0xa8137d, 0x560a6c];
/// With no blue, which would be taken for the sea.
const PURPLE_TO_RED: [u32; 7] = [0x542788, 0x8f6bb8, 0xcdb4e0, 0xfbf8ee, 0xfbcdb5, 0xe57c60, 0xad1c2e];
const EARTH: [u32; 5] = [0xfff4dc, 0xfdd9a0, 0xf2a45a, 0xcf6220, 0x7f2704];
const SOFT_TO_HARD: [u32; 7] = [0x8c510a, 0xc48a38, 0xe6cd90, 0xf4f0dc, 0xb5e0d8, 0x55ada3, 0x0b6b63];
/// From Paul Tol's light and muted schemes.
const DISTINCT: [u32; 12] = [
    0x77aadd, 0xee8866, 0xeedd88, 0x44bb99, 0xffaabb, 0x99ddff, 0xbbcc33, 0xaa4499, 0x117733, 0x882255, 0x999933,
    0x332288,
];
pub const DISTINCT_COLOURS: usize = DISTINCT.len();

impl Rgb {
    pub const GREY: Self = Self([200; 3]);

    fn of(hex: u32) -> Self {
        let [_, red, green, blue] = hex.to_be_bytes();
        Self([red, green, blue])
    }

    pub fn of_intensity(mmi: f64) -> Self {
        along(&SHAKEMAP, (mmi - 1.0) / 10.0)
    }

    /// `share` runs from 0 to 1.
    pub fn of_kind(kind: &Kind, share: f64) -> Self {
        let ramp: &[u32] = match kind {
            Kind::Shaking | Kind::Intensity => &FIRE,
            Kind::Sigma => &VIOLET,
            Kind::Probability | Kind::Share => &ROSE,
            Kind::Difference => &PURPLE_TO_RED,
            Kind::Count | Kind::Ground => &EARTH,
            Kind::Vs30 => &SOFT_TO_HARD,
            Kind::Ratio | Kind::Quantity | Kind::Categories(_) | Kind::Identifier => &WATER,
        };
        along(ramp, share)
    }

    /// Once the colours are used up, they come again paler.
    pub fn distinct(index: usize) -> Self {
        along(&[DISTINCT[index % DISTINCT.len()], 0xffffff], (index / DISTINCT.len() % 3) as f64 * 0.3)
    }

    pub fn is_dark(self) -> bool {
        let [red, green, blue] = self.0.map(f64::from);
        0.3 * red + 0.59 * green + 0.11 * blue < 120.0
    }
}

fn along(ramp: &[u32], share: f64) -> Rgb {
    let position = share.clamp(0.0, 1.0) * (ramp.len() - 1) as f64;
    let index = (position as usize).min(ramp.len() - 2);
    let [from, to] = [index, index + 1].map(|index| Rgb::of(ramp[index]).0.map(f64::from));
    Rgb(std::array::from_fn(|i| (from[i] + (to[i] - from[i]) * (position - index as f64)).round() as u8))
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}
