//! Where each earthquake happened: in the crust, on the interface or in the slab.

use super::slab::Slab;
use crate::seismicity::Earthquake;

/// Where the interface stops making earthquakes, and the crust's events end. Deeper ones do no harm.
pub const LOCKED_KM: f64 = 50.0;
pub const DEEPEST_KM: f64 = 300.0;
/// How far above and below a slab's top an event may lie, and be on the interface or in the slab. Depths are rough.
pub const ON_INTERFACE_KM: [f64; 2] = [15.0, 20.0];
pub const IN_SLAB_KM: [f64; 2] = [25.0, 100.0];
/// What agencies write where they cannot tell a shallow depth, and how far off that may be.
const FIXED_KM: [f64; 5] = [0.0, 10.0, 30.0, 33.0, 35.0];
pub const FIXED_DOUBT_KM: f64 = 30.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Crust,
    /// With the slab's number.
    Interface(usize),
    Slab(usize),
    /// Below the crust, where no slab is mapped.
    Deep,
    TooDeep,
}

impl Setting {
    pub fn of(earthquake: &Earthquake, slabs: &[Slab]) -> Self {
        let km = earthquake.depth_km;
        let is_fixed = FIXED_KM.contains(&km);
        let tops = slabs.iter().enumerate().filter_map(|(at, slab)| Some((at, slab.depth_km(earthquake.place)?)));
        let nearest = tops.min_by(|a, b| (km - a.1).abs().total_cmp(&(km - b.1).abs()));
        let within = |top: f64, [above, below]: [f64; 2]| (top - above..=top + below).contains(&km);
        let interface = if is_fixed { [FIXED_DOUBT_KM; 2] } else { ON_INTERFACE_KM };
        match nearest {
            _ if km > DEEPEST_KM => Self::TooDeep,
            Some((slab, top)) if top <= LOCKED_KM && within(top, interface) => Self::Interface(slab),
            Some((slab, top)) if !is_fixed && km > top.min(LOCKED_KM - 10.0) && within(top, IN_SLAB_KM) => {
                Self::Slab(slab)
            }
            _ => Self::off_slab(km),
        }
    }

    pub fn off_slab(depth_km: f64) -> Self {
        if depth_km <= LOCKED_KM { Self::Crust } else { Self::Deep }
    }
}
