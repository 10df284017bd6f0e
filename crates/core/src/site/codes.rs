//! Site classes and site coefficients of the Indonesian and American building codes.

use crate::imt::Imt;

/// A building code whose site classes and site coefficients are built in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuildingCode {
    /// Indonesia's SNI 1726:2019.
    Sni2019,
    /// Indonesia's SNI 1726:2012.
    Sni2012,
    /// ASCE 7-10, of the United States.
    Asce10,
    /// ASCE 7-16, of the United States.
    Asce16,
}

/// A [`BuildingCode`]'s class of ground, from hard rock to soft soil. Class F cannot be told from Vs30.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
#[non_exhaustive]
pub enum SiteClass {
    /// Hard rock: SA in Indonesia.
    A,
    /// Rock: SB.
    B,
    /// Very dense soil and soft rock: SC.
    C,
    /// Stiff soil: SD.
    D,
    /// Soft soil: SE.
    E,
}

/// A ratio of the shaking at the surface to that on rock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SiteFactor {
    /// Of the spectral acceleration at 0.2 s, which on rock is Ss.
    Fa,
    /// Of the spectral acceleration at 1 s, which on rock is S1.
    Fv,
    /// Of PGA.
    Fpga,
}

/// What a code says beside its number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Caveat {
    /// It gives none: the site must be studied.
    Study,
    /// The number holds only under the exceptions of ASCE 7-16, section 11.4.8.
    Conditional,
}

/// A row for each class, and a column for each step of the rock motion. ASCE 7-10's tables have
/// five columns; here the last is repeated.
type Table = [[f64; 6]; 5];

/// ASCE 7-10 table 11.4-1, which SNI 1726:2012 took over. Table 11.8-1, for PGA, has the same numbers.
const FA_2010: Table = [
    [0.8; 6],
    [1.0; 6],
    [1.2, 1.2, 1.1, 1.0, 1.0, 1.0],
    [1.6, 1.4, 1.2, 1.1, 1.0, 1.0],
    [2.5, 1.7, 1.2, 0.9, 0.9, 0.9],
];
const FV_2010: Table = [
    [0.8; 6],
    [1.0; 6],
    [1.7, 1.6, 1.5, 1.4, 1.3, 1.3],
    [2.4, 2.0, 1.8, 1.6, 1.5, 1.5],
    [3.5, 3.2, 2.8, 2.4, 2.4, 2.4],
];
const FA_2019: Table = [
    [0.8; 6],
    [0.9; 6],
    [1.3, 1.3, 1.2, 1.2, 1.2, 1.2],
    [1.6, 1.4, 1.2, 1.1, 1.0, 1.0],
    [2.4, 1.7, 1.3, 1.1, 0.9, 0.8],
];
const FV_2019: Table = [
    [0.8; 6],
    [0.8; 6],
    [1.5, 1.5, 1.5, 1.5, 1.5, 1.4],
    [2.4, 2.2, 2.0, 1.9, 1.8, 1.7],
    [4.2, 3.3, 2.8, 2.4, 2.2, 2.0],
];
const FPGA_2019: Table = [
    [0.8; 6],
    [0.9; 6],
    [1.3, 1.2, 1.2, 1.2, 1.2, 1.2],
    [1.6, 1.4, 1.3, 1.2, 1.1, 1.1],
    [2.4, 1.9, 1.6, 1.4, 1.2, 1.1],
];

#[doc(hidden)]
impl SiteClass {
    pub const ALL: [Self; 5] = [Self::A, Self::B, Self::C, Self::D, Self::E];
}

#[doc(hidden)]
impl SiteFactor {
    pub const ALL: [Self; 3] = [Self::Fa, Self::Fv, Self::Fpga];

    /// The rock motion that it depends on and multiplies.
    pub fn imt(self) -> Imt {
        [Imt::Sa(0.2), Imt::Sa(1.0), Imt::Pga][self as usize]
    }

    pub fn symbol(self) -> &'static str {
        ["Fa", "Fv", "FPGA"][self as usize]
    }
}

#[doc(hidden)]
impl BuildingCode {
    pub const NAMES: [(&str, Self); 4] = [
        ("sni-1726-2019", Self::Sni2019),
        ("sni-1726-2012", Self::Sni2012),
        ("asce-7-10", Self::Asce10),
        ("asce-7-16", Self::Asce16),
    ];

    pub fn title(self) -> &'static str {
        ["SNI 1726:2019", "SNI 1726:2012", "ASCE 7-10", "ASCE 7-16"][self as usize]
    }

    fn is_indonesian(self) -> bool {
        matches!(self, Self::Sni2019 | Self::Sni2012)
    }

    /// A class includes its lower bound, but for A, which is above its own.
    pub fn class(self, vs30: f64) -> SiteClass {
        let bounds = if self.is_indonesian() { [1500.0, 750.0, 350.0, 175.0] } else { [1524.0, 762.0, 366.0, 183.0] };
        SiteClass::ALL[usize::from(vs30 <= bounds[0]) + bounds[1..].iter().filter(|&&bound| vs30 < bound).count()]
    }

    /// Of the fragility behind its risk-targeted maps. None where that is not known for sure.
    pub fn beta(self) -> Option<f64> {
        match self {
            Self::Sni2019 => Some(0.65),
            Self::Asce16 => Some(0.6),
            Self::Sni2012 | Self::Asce10 => None,
        }
    }

    /// `SD` or `D`.
    pub fn class_name(self, class: SiteClass) -> String {
        format!("{}{class:?}", if self.is_indonesian() { "S" } else { "" })
    }

    /// Whether every coefficient is 1 on this class, unless its Vs30 was measured (ASCE 7-16, section 11.4.3).
    pub fn needs_measuring(self, class: SiteClass) -> bool {
        class == SiteClass::B && matches!(self, Self::Sni2019 | Self::Asce16)
    }

    /// For a rock motion in g; NaN where the code gives none.
    pub fn coefficient(self, factor: SiteFactor, class: SiteClass, rock_g: f64) -> (f64, Option<Caveat>) {
        let table = match (matches!(self, Self::Sni2019 | Self::Asce16), factor) {
            (false, SiteFactor::Fa | SiteFactor::Fpga) => &FA_2010,
            (false, SiteFactor::Fv) => &FV_2010,
            (true, SiteFactor::Fa) => &FA_2019,
            (true, SiteFactor::Fv) => &FV_2019,
            (true, SiteFactor::Fpga) => &FPGA_2019,
        };
        let step = if factor == SiteFactor::Fa { 0.25 } else { 0.1 };
        let columns: [_; 6] = std::array::from_fn(|column| (step * (column + 1) as f64, table[class as usize][column]));
        let value = super::held_between(&columns, rock_g);
        match (self, factor, class) {
            (Self::Asce16, SiteFactor::Fa, SiteClass::E) if rock_g >= 1.0 => (f64::NAN, Some(Caveat::Study)),
            (Self::Asce16, SiteFactor::Fv, SiteClass::E) if rock_g >= 0.2 => (f64::NAN, Some(Caveat::Study)),
            // Its table ends a column before those limits, and the last number holds up to them.
            (Self::Asce16, SiteFactor::Fa, SiteClass::E) => (super::held_between(&columns[..3], rock_g), None),
            (Self::Asce16, SiteFactor::Fv, SiteClass::E) if !rock_g.is_nan() => (columns[0].1, None),
            (Self::Asce16, SiteFactor::Fv, SiteClass::D) if rock_g >= 0.2 => (value, Some(Caveat::Conditional)),
            _ => (value, None),
        }
    }
}

/// The seismic design category, from 0 for A to 5 for F. `is_essential` is risk category IV. A value on a bound is in the
/// higher category.
pub fn design_category(sds: f32, sd1: f32, s1: f32, is_essential: bool) -> Option<usize> {
    let steps = |value: f32, bounds: [f32; 3]| bounds.iter().filter(|bound| value >= **bound).count();
    let step = steps(sds, [0.167, 0.33, 0.5]).max(steps(sd1, [0.067, 0.133, 0.2]));
    match step {
        _ if s1 >= 0.75 => Some(4 + usize::from(is_essential)),
        // Nothing that is missing could raise D.
        ..3 if sds.is_nan() || sd1.is_nan() => None,
        1.. if is_essential => Some((step + 1).min(3)),
        _ => Some(step),
    }
}

/// The codes' design spectrum in g, for periods up to the long-period corner, which is 4 s or more.
pub fn design_spectrum(sds: f64, sd1: f64, period: f64) -> f64 {
    let plateau_end = sd1 / sds;
    (sds * (0.4 + 0.6 * period / (0.2 * plateau_end))).min(sds).min(sd1 / period)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    /// Typed again from the sources, as they print them: classes A to E.
    const OLD: [&str; 3] = [
        "0.8 | 1 | 1.2 1.2 1.1 1 1 | 1.6 1.4 1.2 1.1 1 | 2.5 1.7 1.2 0.9 0.9",
        "0.8 | 1 | 1.7 1.6 1.5 1.4 1.3 | 2.4 2 1.8 1.6 1.5 | 3.5 3.2 2.8 2.4 2.4",
        "0.8 | 1 | 1.2 1.2 1.1 1 1 | 1.6 1.4 1.2 1.1 1 | 2.5 1.7 1.2 0.9 0.9",
    ];
    const NEW: [&str; 3] = [
        "0.8 | 0.9 | 1.3 1.3 1.2 1.2 1.2 1.2 | 1.6 1.4 1.2 1.1 1.0 1.0 | 2.4 1.7 1.3 1.1 0.9 0.8",
        "0.8 | 0.8 | 1.5 1.5 1.5 1.5 1.5 1.4 | 2.4 2.2 2.0 1.9 1.8 1.7 | 4.2 3.3 2.8 2.4 2.2 2.0",
        "0.8 | 0.9 | 1.3 1.2 1.2 1.2 1.2 1.2 | 1.6 1.4 1.3 1.2 1.1 1.1 | 2.4 1.9 1.6 1.4 1.2 1.1",
    ];

    #[test]
    fn every_cell_every_midpoint_and_both_ends() {
        for (code, tables) in [
            (BuildingCode::Sni2019, NEW),
            (BuildingCode::Sni2012, OLD),
            (BuildingCode::Asce10, OLD),
            (BuildingCode::Asce16, NEW),
        ] {
            for ((factor, step), table) in SiteFactor::ALL.into_iter().zip([0.25, 0.1, 0.1]).zip(tables) {
                for (class, row) in SiteClass::ALL.into_iter().zip(table.split('|')) {
                    let mut row: Vec<f64> = row.split_whitespace().map(|cell| cell.parse().unwrap()).collect();
                    if (code, class) == (BuildingCode::Asce16, SiteClass::E) {
                        row.truncate([3, 1, 6][factor as usize]);
                    }
                    let cell = |column: usize| row[column.clamp(1, row.len()) - 1];
                    for half_steps in 0..20 {
                        let rock = step * half_steps as f64 / 2.0;
                        let (got, caveat) = code.coefficient(factor, class, rock);
                        let strong = code == BuildingCode::Asce16 && rock >= [1.0, 0.2, 9.0][factor as usize];
                        if strong && class == SiteClass::E {
                            assert!(got.is_nan() && caveat == Some(Caveat::Study));
                            continue;
                        }
                        assert_near(got, (cell(half_steps / 2) + cell(half_steps.div_ceil(2))) / 2.0, 1e-9);
                        assert_eq!(caveat.is_some(), strong && class == SiteClass::D && factor == SiteFactor::Fv);
                    }
                }
            }
        }
    }

    #[test]
    fn a_class_includes_its_lower_bound_but_for_hard_rock() {
        for (_, code) in BuildingCode::NAMES {
            let bounds =
                if code.is_indonesian() { [1500.0, 750.0, 350.0, 175.0] } else { [1524.0, 762.0, 366.0, 183.0] };
            for (index, bound) in bounds.into_iter().enumerate() {
                let bound = if index == 0 { bound + 0.01 } else { bound };
                assert_eq!(
                    [code.class(bound), code.class(bound - 0.01)],
                    [SiteClass::ALL[index], SiteClass::ALL[index + 1]]
                );
            }
        }
    }

    #[test]
    fn the_design_spectrum_rises_holds_and_falls() {
        for (period, expected) in [(0.0, 0.4), (0.05, 0.7), (0.1, 1.0), (0.5, 1.0), (2.0, 0.25)] {
            assert_near(design_spectrum(1.0, 0.5, period), expected, 1e-12);
        }
    }
}
