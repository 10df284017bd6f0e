//! What each quantity can be. Every input and every result is judged by this one table.

use std::ops::RangeInclusive;

use crate::imt::Imt;

/// A unit's name, and the factor that takes it to the quantity's own.
pub type Unit = (&'static str, f64);

#[derive(Clone, Debug)]
pub struct Quantity {
    pub name: &'static str,
    /// Its own comes first.
    pub units: &'static [Unit],
    /// Anything else is a wrong unit, a slip or a mark for no value.
    pub possible: RangeInclusive<f64>,
    /// Anything else is worth a second look.
    pub usual: RangeInclusive<f64>,
    /// Whether a zero is only what a shapefile writes for an empty number.
    pub zero_is_blank: bool,
}

const fn quantity(name: &'static str, units: &'static [Unit], least: f64, most: f64) -> Quantity {
    Quantity { name, units, possible: least..=most, usual: least..=most, zero_is_blank: false }
}

const KM: &[Unit] = &[("km", 1.0), ("m", 0.001), ("mi", 1.609_344), ("ft", 0.000_304_8)];
const METRES: &[Unit] = &[("m", 1.0), ("km", 1000.0), ("ft", 0.3048)];
const DEGREES: &[Unit] = &[("degrees", 1.0)];
const NUMBER: &[Unit] = &[("", 1.0)];

/// From peat to fresh granite.
pub const VS30: Quantity = Quantity {
    zero_is_blank: true,
    ..quantity("Vs30", &[("m/s", 1.0), ("km/s", 1000.0), ("ft/s", 0.3048), ("cm/s", 0.01)], 50.0, 3500.0)
};
pub const Z1PT0: Quantity = Quantity { usual: 0.0..=3000.0, ..quantity("z1pt0", METRES, 0.0, 10_000.0) };
pub const Z2PT5: Quantity = Quantity { usual: 0.0..=15.0, ..quantity("z2pt5", KM, 0.0, 30.0) };
/// Of the peak of H/V: from the deepest basins to a skin of soil.
pub const F0: Quantity = Quantity { zero_is_blank: true, ..quantity("a frequency", &[("Hz", 1.0)], 0.05, 50.0) };
pub const T0: Quantity = Quantity { zero_is_blank: true, ..quantity("a period", &[("s", 1.0)], 0.02, 20.0) };
pub const A0: Quantity =
    Quantity { usual: 0.1..=20.0, zero_is_blank: true, ..quantity("an amplitude of H/V", NUMBER, 0.1, 100.0) };
/// Of one layer.
pub const VS: Quantity =
    Quantity { name: "a shear-wave velocity", possible: 20.0..=4000.0, usual: 20.0..=4000.0, ..VS30 };
/// In a borehole.
pub const LOG_DEPTH: Quantity = quantity("a depth", &[("m", 1.0), ("ft", 0.3048)], -2000.0, 2000.0);
pub const BLOWS: Quantity = quantity("a blow count", NUMBER, 0.0, 500.0);
/// Of a rupture or a source.
pub const DEPTH: Quantity = quantity("a depth", KM, 0.0, 800.0);
/// As a catalogue gives it: from sea level, and now and then with the wrong sign. The deepest are at about 700 km.
pub const FOCAL_DEPTH: Quantity = Quantity { usual: -5.0..=750.0, ..quantity("a depth", KM, -850.0, 850.0) };
/// As a catalogue gives it, on any scale.
pub const LISTED_MAGNITUDE: Quantity = quantity("a magnitude", NUMBER, -3.0, 9.9);
/// Of an earthquake that is to be mapped.
pub const MAGNITUDE: Quantity = quantity("a moment magnitude", NUMBER, 2.0, 10.0);
pub const DIP: Quantity = quantity("a dip", DEGREES, 1.0, 90.0);
pub const RAKE: Quantity = quantity("a rake", DEGREES, -180.0, 360.0);
pub const SLIP_RATE: Quantity = quantity("a slip rate", &[("mm/yr", 1.0), ("cm/yr", 10.0), ("m/yr", 1e3)], 0.0, 300.0);
/// From the Dead Sea to Everest.
pub const LAND_HEIGHT: Quantity = quantity("a height", METRES, -450.0, 9000.0);
pub const BUILDINGS: Quantity = quantity("a number of buildings", NUMBER, 0.0, 1e9);
pub const PEOPLE: Quantity = quantity("a number of people", NUMBER, 0.0, 2e9);

/// No ground-motion model has records of deeper earthquakes.
pub const DEEPEST_MODELLED_KM: f64 = 250.0;
/// Of a rupture's area over the usual one for its magnitude: three standard deviations of Wells and Coppersmith (1994).
pub const RUPTURE_AREA_RATIO: RangeInclusive<f64> = 1.0 / 5.25..=5.25;

/// How many values lie outside a model's range. NaN does not. Inlined, so that it gets its caller's vector instructions.
#[inline(always)]
pub fn outside(values: &[f32], range: &RangeInclusive<f64>) -> usize {
    let (low, high, mut count) = (*range.start() as f32, *range.end() as f32, 0u32);
    for &value in values {
        count += u32::from((value < low) | (value > high));
    }
    count as usize
}

/// What programs write where they have no value.
const FILLS: [f64; 16] = [
    -99_999.0, -32_768.0, -32_767.0, -9999.0, -999.0, -99.0, -9.99, -9.0, -1.0, 255.0, 999.0, 9999.0, 32_767.0,
    65_535.0, 99_999.0, 999_999.0,
];
/// No quantity here is ever this or less, in any unit.
const SURE_FILL: f64 = -999.0;
/// The ends of 32-bit integers, and of floats beyond them.
const WIDE_FILL: f64 = 2_147_483_647.0;

impl Quantity {
    /// The largest ever recorded are about 4 g, 10 g at short periods, and 4 m/s. Models give more at rare chances.
    pub fn of(imt: Imt) -> Self {
        let (name, usual, most) = match imt {
            Imt::Pga => ("PGA", 3.0, 10.0),
            Imt::Sa(_) => ("SA", 7.0, 20.0),
            Imt::Pgv => ("PGV", 400.0, 2000.0),
            Imt::Mmi => ("MMI", 12.0, 12.0),
        };
        Self { usual: 0.0..=usual, zero_is_blank: true, ..quantity(name, imt.units(), 0.0, most) }
    }

    /// For values that are mapped as they stand, with no model to weigh them against.
    pub fn recorded(imt: Imt) -> Self {
        let own = Self::of(imt);
        let share = if matches!(imt, Imt::Pga | Imt::Pgv) { 0.5 } else { 1.0 };
        Self { possible: 0.0..=share * own.most(), ..own }
    }

    pub fn unit(&self) -> &'static str {
        self.units[0].0
    }

    pub fn least(&self) -> f64 {
        *self.possible.start()
    }

    pub fn most(&self) -> f64 {
        *self.possible.end()
    }

    /// Whether a number, as typed in a unit of this factor, only stands for no value.
    pub fn is_blank(&self, typed: f64, factor: f64) -> bool {
        let is_odd = typed <= SURE_FILL || !self.usual.contains(&(typed * factor));
        (self.zero_is_blank && typed == 0.0) || (is_odd && FILLS.contains(&typed))
    }
}

/// The usual marks for no value that stand well apart from the rest of these, whatever they measure.
pub fn fills_among(values: impl Iterator<Item = f64> + Clone) -> Vec<f64> {
    let is_mark = |value: &f64| FILLS.contains(value) || value.abs() >= WIDE_FILL;
    let rest = values.clone().filter(|value| !value.is_nan() && !is_mark(value));
    let (least, most) = rest.fold((0.0, 0.0), |(least, most), value| (value.min(least), value.max(most)));
    let mut fills = Vec::new();
    for value in values.filter(|value| !(2.0 * least..=2.0 * most).contains(value) && is_mark(value)) {
        // Small ones may as well be values.
        if !fills.contains(&value) && value.abs() >= 99.0 && fills.len() < FILLS.len() {
            fills.push(value);
        }
    }
    fills
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_is_a_value_where_the_quantity_can_well_be_that() {
        let (pga, gal) = (Quantity::of(Imt::Pga), 1.0 / 980.665);
        assert!(VS30.is_blank(0.0, 1.0) && VS30.is_blank(9999.0, 1.0) && !VS30.is_blank(255.0, 1.0));
        assert!(pga.is_blank(255.0, 1.0) && pga.is_blank(9999.0, gal) && !pga.is_blank(255.0, gal));
        assert!(FOCAL_DEPTH.is_blank(-999.0, 0.001) && !FOCAL_DEPTH.is_blank(0.0, 1.0));
        assert!(!FOCAL_DEPTH.is_blank(-99.0, -1.0) && FOCAL_DEPTH.is_blank(-99.0, 1.0));
    }

    #[test]
    fn only_a_mark_that_stands_apart_is_a_fill() {
        let fills = |values: &[f64]| fills_among(values.iter().copied());
        assert_eq!(fills(&[3.0, 255.0, 12.0, f64::NAN, -9999.0, 255.0]), [255.0, -9999.0]);
        assert_eq!(fills(&[1.0, f64::from(f32::MIN)]), [f64::from(f32::MIN)]);
        assert!(fills(&[3.0, 255.0, 201.0, -9.0]).is_empty());
    }
}
