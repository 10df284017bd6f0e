//! A rupture's size from its magnitude.
//!
//! Wells, D. L. and Coppersmith, K. J. (1994), BSSA 84(4), 974-1002, table 2A.
//! Strasser, F. O., Arango, M. C. and Bommer, J. J. (2010), SRL 81(6), 941-950, table 1.
//! Leonard, M. (2010), BSSA 100(5A), 1971-1988, and (2014), BSSA 104(6), 2953-2965.
//! Thingbaijam, K. K. S., Mai, P. M. and Goda, K. (2017), BSSA 107(5), 2225-2246.
//! Allen, T. I. and Hayes, G. P. (2017), BSSA 107(3), 1240-1253.
//! CEUS Seismic Source Characterization (2012), NUREG-2115.
//! Adams, J., Halchuk, S., Allen, T. and Rogers, G. (2015), 11th Canadian Conference on Earthquake Engineering, 93775.
//!
//! The coefficients of the relations made for one national model, and of Leonard's two variants, are OpenQuake 3.26's.

use std::f64::consts::LN_10;
use std::fmt;

use crate::params::TectonicRegion;

/// Below the magnitude at which the width stops growing, and above it.
const BILINEAR: [(f64, f64); 2] = [(-5.62, 1.22), (2.23, 0.31)];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scaling {
    WellsCoppersmith,
    StrasserInterface,
    StrasserIntraslab,
    /// log10 area = M - 4, of the PEER verification tests.
    Peer,
    /// A hundred square metres, whatever the magnitude.
    Point,
    /// The a of log10 area = a + M, for strike slip and for dip slip.
    Leonard(f64, f64),
    /// The a and b of log10 area = a + b M, whatever the rake.
    Line(f64, f64),
    /// The same, with the standard deviation of the magnitude that it gives for an area.
    Reversible(f64, f64, f64),
    /// Allen and Hayes's interface, whose width stops growing.
    Bilinear,
    /// The a and b of log10 length = a + b M, over the whole of a layer so many km thick that has this dip.
    Strip(f64, f64, f64, f64),
    /// Wells and Coppersmith's length for strike slip, and a square until it is 20 km wide.
    QueenCharlotte,
    /// The C of log10 area = M - C.
    Constant(f64),
}

impl Scaling {
    pub const NAMES: [(&str, Self); 27] = [
        ("WC1994", Self::WellsCoppersmith),
        ("StrasserInterface", Self::StrasserInterface),
        ("StrasserIntraslab", Self::StrasserIntraslab),
        ("PeerMSR", Self::Peer),
        ("PointMSR", Self::Point),
        ("Leonard2014_Interplate", Self::Leonard(-3.99, -4.0)),
        ("Leonard2014_SCR", Self::Leonard(-4.18, -4.19)),
        ("Leonard2010_SCR", Self::Reversible(-4.19, 1.0, 0.0)),
        ("Leonard2010_SCR_M0", Self::Reversible(-4.22, 1.0, 0.0)),
        ("Leonard2010_SCR_MX", Self::Reversible(-4.0, 1.0, 0.0)),
        ("ThingbaijamInterface", Self::Reversible(-3.292, 0.949, 0.150)),
        ("ThingbaijamStrikeSlip", Self::Reversible(-3.486, 0.942, 0.184)),
        ("ThingbaijamNormalFault", Self::Reversible(-2.551, 0.808, 0.181)),
        ("ThingbaijamReverseFault", Self::Reversible(-4.362, 1.049, 0.121)),
        ("AllenHayesInterfaceLinear", Self::Reversible(-3.63, 0.96, 0.266)),
        ("AllenHayesInterfaceBilinear", Self::Bilinear),
        ("AllenHayesIntraslab", Self::Reversible(-3.89, 0.96, 0.19)),
        ("CEUS2011", Self::Line(-4.366, 1.0)),
        ("GermanyMSR", Self::Line(-2.44, 0.59)),
        ("BCHydroNVAMSR", Self::Line(-7.883 / LN_10, 2.095 / LN_10)),
        ("WC1994_QCSS", Self::QueenCharlotte),
        ("GSCCascadia", Self::Strip(3.01, 0.001, 125.0, 90.0)),
        ("GSCEISO", Self::Strip(1.90, 0.001, 11.0, 18.0)),
        ("GSCEISB", Self::Strip(1.90, 0.001, 17.0, 18.0)),
        ("GSCEISI", Self::Strip(1.90, 0.001, 23.0, 18.0)),
        ("GSCOffshoreThrustsWIN", Self::Strip(-2.943, 0.677, 3.0, 15.0)),
        ("GSCOffshoreThrustsHGT", Self::Strip(-2.943, 0.677, 19.0, 25.0)),
    ];

    /// From `CScalingMSR.C = 3.9`, or the same as a TOML table. The constant is from 2 to 6.
    pub fn with_constant(typed: &str) -> Option<Self> {
        let typed: String = typed.split_whitespace().collect();
        let number = ["CScalingMSR.C=", "[CScalingMSR]C="].iter().find_map(|start| typed.strip_prefix(start))?;
        number.parse().ok().filter(|constant| (2.0..=6.0).contains(constant)).map(Self::Constant)
    }

    pub fn usual_for(region: TectonicRegion) -> Self {
        match region {
            TectonicRegion::Crust => Self::WellsCoppersmith,
            TectonicRegion::Interface => Self::StrasserInterface,
            TectonicRegion::Slab => Self::StrasserIntraslab,
        }
    }

    /// Empty for one with a constant, which `to_string` gives too.
    pub fn name(self) -> &'static str {
        Self::NAMES.iter().find(|(_, own)| *own == self).map_or("", |(name, _)| name)
    }

    pub fn area_km2(self, mag: f64, rake: f64) -> f64 {
        let line = match self {
            Self::WellsCoppersmith => by_rake(rake, (-3.42, 0.90), (-3.99, 0.98), (-2.87, 0.82)),
            Self::StrasserInterface => (-3.476, 0.952),
            Self::StrasserIntraslab => (-3.225, 0.890),
            Self::Peer => (-4.0, 1.0),
            Self::Point => (-4.0, 0.0),
            Self::Leonard(strike_slip, dip_slip) => (by_rake(rake, strike_slip, dip_slip, dip_slip), 1.0),
            Self::Line(a, b) | Self::Reversible(a, b, _) => (a, b),
            Self::Bilinear => BILINEAR[usize::from(mag > 8.63)],
            Self::Strip(a, b, thickness_km, dip) => return power((a, b), mag) * thickness_km / dip.to_radians().sin(),
            Self::QueenCharlotte => {
                let (length_km, _) = Self::WellsCoppersmith.length_width_km(mag, 0.0);
                return length_km * length_km.min(20.0);
            }
            Self::Constant(constant) => (-constant, 1.0),
        };
        power(line, mag)
    }

    /// The median magnitude of a rupture so large, and its standard deviation. None where the relation has none.
    pub fn magnitude(self, area_km2: f64, rake: f64) -> Option<(f64, f64)> {
        let reversed = |(a, b): (f64, f64), sigma| (-a / b, 1.0 / b, sigma);
        let (a, b, sigma) = match self {
            Self::WellsCoppersmith => by_rake(rake, (3.98, 1.02, 0.23), (4.33, 0.90, 0.25), (3.93, 1.02, 0.25)),
            Self::StrasserInterface => (4.441, 0.846, 0.286),
            Self::StrasserIntraslab => (4.054, 0.981, 0.193),
            Self::Leonard(strike_slip, dip_slip) => {
                reversed((by_rake(rake, strike_slip, dip_slip, dip_slip), 1.0), 0.0)
            }
            Self::Reversible(a, b, sigma) => reversed((a, b), sigma),
            Self::Bilinear => reversed(BILINEAR[usize::from(area_km2 > 74_000.0)], 0.266),
            _ => return None,
        };
        Some((a + b * area_km2.log10(), sigma))
    }

    /// Below the ground and down the dip. A relation that gives only the area gives a square.
    pub fn length_width_km(self, mag: f64, rake: f64) -> (f64, f64) {
        match self {
            Self::WellsCoppersmith => (
                power(by_rake(rake, (-2.57, 0.62), (-2.42, 0.58), (-1.88, 0.50)), mag),
                power(by_rake(rake, (-0.76, 0.27), (-1.61, 0.41), (-1.14, 0.35)), mag),
            ),
            Self::StrasserInterface => (power((-2.477, 0.585), mag), power((-0.882, 0.351), mag)),
            _ => (self.area_km2(mag, rake).sqrt(), self.area_km2(mag, rake).sqrt()),
        }
    }
}

impl fmt::Display for Scaling {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Constant(constant) => write!(out, "CScalingMSR.C = {constant}"),
            _ => out.write_str(self.name()),
        }
    }
}

fn power((a, b): (f64, f64), mag: f64) -> f64 {
    10f64.powf(a + b * mag)
}

fn by_rake<T>(rake: f64, strike_slip: T, reverse: T, normal: T) -> T {
    match rake {
        _ if rake.abs() <= 45.0 || rake.abs() >= 135.0 => strike_slip,
        _ if rake > 0.0 => reverse,
        _ => normal,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    /// From OpenQuake 3.26: log10 of the area at magnitudes 6 and 8.8, the magnitudes of 500 and 100,000 km², and the
    /// first one's standard deviation.
    #[test]
    fn every_relation_gives_its_areas_and_magnitudes() {
        let references = [
            ("AllenHayesInterfaceBilinear", [1.70000, 4.95800], Some([6.81883, 8.93548, 0.266])),
            ("AllenHayesInterfaceLinear", [2.13000, 4.81800], Some([6.59268, 8.98958, 0.266])),
            ("AllenHayesIntraslab", [1.87000, 4.55800], Some([6.86351, 9.26042, 0.190])),
            ("BCHydroNVAMSR", [2.03554, 4.58311], None),
            ("CEUS2011", [1.63400, 4.43400], None),
            ("GSCCascadia", [5.11291, 5.11571], None),
            ("GSCEISB", [3.64647, 3.64927], None),
            ("GSCEISI", [3.77775, 3.78055], None),
            ("GSCEISO", [3.45741, 3.46021], None),
            ("GSCOffshoreThrustsHGT", [2.77181, 4.66741], None),
            ("GSCOffshoreThrustsWIN", [2.18313, 4.07873], None),
            ("GermanyMSR", [1.10000, 2.75200], None),
            ("Leonard2010_SCR", [1.81000, 4.61000], Some([6.88897, 9.19000, 0.000])),
            ("Leonard2010_SCR_M0", [1.78000, 4.58000], Some([6.91897, 9.22000, 0.000])),
            ("Leonard2010_SCR_MX", [2.00000, 4.80000], Some([6.69897, 9.00000, 0.000])),
            ("Leonard2014_Interplate", [2.00000, 4.80000], Some([6.69897, 8.99000, 0.000])),
            ("Leonard2014_SCR", [1.81000, 4.61000], Some([6.88897, 9.18000, 0.000])),
            ("PeerMSR", [2.00000, 4.80000], None),
            ("PointMSR", [-4.00000, -4.00000], None),
            ("StrasserInterface", [2.23600, 4.90160], Some([6.72433, 8.67100, 0.286])),
            ("StrasserIntraslab", [2.11500, 4.60700], Some([6.70169, 8.95900, 0.193])),
            ("ThingbaijamInterface", [2.40200, 5.05920], Some([6.31293, 8.73762, 0.150])),
            ("ThingbaijamNormalFault", [2.29700, 4.55940], Some([6.49749, 9.34530, 0.181])),
            ("ThingbaijamReverseFault", [1.93200, 4.86920], Some([6.73114, 8.92469, 0.121])),
            ("ThingbaijamStrikeSlip", [2.16600, 4.80360], Some([6.56579, 9.00849, 0.184])),
            ("WC1994", [2.05000, 4.63400], Some([6.75907, 9.08000, 0.250])),
            ("WC1994_QCSS", [2.30000, 4.18703], None),
        ];
        for (name, scaling) in Scaling::NAMES {
            let (_, [small, large], magnitudes) = references.into_iter().find(|own| own.0 == name).unwrap();
            assert_eq!(scaling.to_string(), name);
            assert_near(scaling.area_km2(6.0, -90.0).log10(), small, 1e-5);
            assert_near(scaling.area_km2(8.8, 90.0).log10(), large, 1e-5);
            let own = scaling.magnitude(500.0, 90.0).zip(scaling.magnitude(1e5, 0.0)).map(|(a, b)| [a.0, b.0, a.1]);
            assert_eq!(own.is_some(), magnitudes.is_some(), "{name}");
            own.iter()
                .flatten()
                .zip(magnitudes.iter().flatten())
                .for_each(|(got, right)| assert_near(*got, *right, 1e-5));
        }
    }

    #[test]
    fn a_constant_is_read_as_it_is_written() {
        let scaling = Scaling::with_constant("[CScalingMSR]\nC = 4.15").unwrap();
        assert_near(scaling.area_km2(6.15, 0.0), 100.0, 1e-9);
        assert_eq!(Scaling::with_constant(&scaling.to_string()), Some(scaling));
        assert!(
            ["CScalingMSR", "CScalingMSR.C=nan", "CScalingMSR.C=41"]
                .iter()
                .all(|own| Scaling::with_constant(own).is_none())
        );
    }
}
