//! The spacing of a map's grid lines, and their labels.

use isoseis_core::internal::geo::wrap_near;

use super::view::View;
use crate::messages::numbers::round_step;
use crate::messages::{Language, text};

/// The steps that a graticule may have, in seconds of arc.
pub const SECONDS: [u32; 18] =
    [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 18_000, 36_000, 54_000, 108_000];
/// Along the map's longer side.
const MOST_LINES: f64 = 8.0;

#[derive(Clone, Copy)]
pub enum Graticule {
    /// With a step of so many seconds.
    Degrees(u32),
    Metres(f64),
}

impl Graticule {
    pub fn new(view: View, in_metres: bool) -> Self {
        if in_metres {
            return Self::Metres(round_step(view.bounds.width().max(view.bounds.height()) / MOST_LINES));
        }
        let within = view.lonlat_box();
        let least = 3600.0 * within.width().max(within.height()) / MOST_LINES;
        Self::Degrees(SECONDS.into_iter().find(|step| f64::from(*step) >= least).unwrap_or(SECONDS[SECONDS.len() - 1]))
    }

    /// In degrees or metres.
    pub fn step(self) -> f64 {
        match self {
            Self::Degrees(seconds) => f64::from(seconds) / 3600.0,
            Self::Metres(metres) => metres,
        }
    }

    /// What follows a number: for x and then for y, where it is positive and where it is negative.
    pub fn sides(self, language: Language) -> [[String; 2]; 2] {
        let sides = match self {
            Self::Degrees(_) => [[text!("E", " BT"), text!("W", " BB")], [text!("N", " LU"), text!("S", " LS")]],
            Self::Metres(_) => [text!(" mE", " mT"), text!(" mN", " mU")].map(|own| [own.clone(), own]),
        };
        sides.map(|both| both.map(|own| own.get(language).into()))
    }

    /// `axis` is 0 for x and 1 for y.
    pub fn label(self, value: f64, axis: usize, language: Language) -> String {
        let sides = &self.sides(language)[axis];
        let Self::Degrees(step) = self else { return format!("{value:.0}{}", sides[0]) };
        let value = wrap_near(value, 0.0);
        let seconds = (value.abs() * 3600.0).round() as u32;
        let side = if seconds.is_multiple_of(180 * 3600) { "" } else { &sides[usize::from(value < 0.0)] };
        let minutes = if step < 3600 { format!("{:02}′", seconds / 60 % 60) } else { String::new() };
        let rest = if step < 60 { format!("{:02}″", seconds % 60) } else { String::new() };
        format!("{}°{minutes}{rest}{side}", seconds / 3600)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_have_the_parts_that_their_step_needs() {
        let label = |step, value, axis| Graticule::Degrees(step).label(value, axis, Language::English);
        assert_eq!([label(600, 110.0 + 1.0 / 6.0, 0), label(30, -7.5 - 1.0 / 120.0, 1)], ["110°10′E", "7°30′30″S"]);
        assert_eq!([label(3600, 180.0, 0), label(1800, 180.5, 0), label(7200, 0.0, 1)], ["180°", "179°30′W", "0°"]);
        assert_eq!(Graticule::Metres(1e4).label(9_120_000.0, 1, Language::Indonesian), "9120000 mU");
    }
}
