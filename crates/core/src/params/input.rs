//! What a ground-motion model reads at each site.

use crate::simd::Real;

/// What a model may know of a site: as numbers, as vectors of them, or as whole columns.
#[derive(Clone, Copy, Debug, Default)]
pub struct GmmInput<T> {
    /// Km to the nearest point of the rupture.
    pub rrup: T,
    /// Km to the rupture's outline on the ground.
    pub rjb: T,
    /// Km from the top edge, across the strike, positive on the hanging wall.
    pub rx: T,
    /// Km beyond the rupture's ends, along the strike.
    pub ry0: T,
    pub repi: T,
    pub rhypo: T,
    /// m/s.
    pub vs30: T,
    pub ln_vs30: T,
    /// Metres down to 1.0 km/s. Either depth is negative where a model may take its own, and its size is then the usual one.
    pub z1pt0: T,
    /// Km down to 2.5 km/s.
    pub z2pt5: T,
    /// One where Vs30 was measured, zero where inferred.
    pub measured: T,
    /// One behind the volcanic arc, zero in front of it.
    pub backarc: T,
    /// Km from the volcanic front, positive in the fore-arc.
    pub xvf: T,
    /// The number of ESHM20's region of attenuation, 1 to 5, or zero for none.
    pub region: T,
    /// Of the ground, in m/m.
    pub slope: T,
    /// The place in [`GEOLOGIES`](super::GEOLOGIES).
    pub geology: T,
    /// The ground's dominant period, in s.
    pub t0: T,
}

/// How many of the fields are of the ground, from `vs30` on.
pub const OF_GROUND: usize = 11;

impl<T: Copy> GmmInput<T> {
    /// From the distances and the ground, each in the order of the fields.
    #[inline(always)]
    pub fn of(distances: [T; 6], ground: [T; OF_GROUND]) -> Self {
        let [rrup, rjb, rx, ry0, repi, rhypo] = distances;
        let [vs30, ln_vs30, z1pt0, z2pt5, measured, backarc, xvf, region, slope, geology, t0] = ground;
        Self {
            rrup,
            rjb,
            rx,
            ry0,
            repi,
            rhypo,
            vs30,
            ln_vs30,
            z1pt0,
            z2pt5,
            measured,
            backarc,
            xvf,
            region,
            slope,
            geology,
            t0,
        }
    }

    #[inline(always)]
    pub fn distances(&self) -> [T; 6] {
        [self.rrup, self.rjb, self.rx, self.ry0, self.repi, self.rhypo]
    }

    #[inline(always)]
    pub fn ground(&self) -> [T; OF_GROUND] {
        let Self { vs30, ln_vs30, z1pt0, z2pt5, measured, backarc, xvf, region, slope, geology, t0, .. } = *self;
        [vs30, ln_vs30, z1pt0, z2pt5, measured, backarc, xvf, region, slope, geology, t0]
    }

    /// Not for the vector loops, where a closure may not be inlined.
    pub fn map<U: Copy>(&self, change: impl Fn(T) -> U) -> GmmInput<U> {
        GmmInput::of(self.distances().map(&change), self.ground().map(&change))
    }
}

/// Many sites. A column that no model needs may be empty, and then reads as zeros.
pub type GmmColumns<'a> = GmmInput<&'a [f32]>;

impl GmmColumns<'_> {
    /// The sites in `range`. A column that lacks any of them is empty.
    #[inline(always)]
    pub(crate) fn whole(&self, range: std::ops::Range<usize>) -> Self {
        GmmInput {
            rrup: self.rrup.get(range.clone()).unwrap_or_default(),
            rjb: self.rjb.get(range.clone()).unwrap_or_default(),
            rx: self.rx.get(range.clone()).unwrap_or_default(),
            ry0: self.ry0.get(range.clone()).unwrap_or_default(),
            repi: self.repi.get(range.clone()).unwrap_or_default(),
            rhypo: self.rhypo.get(range.clone()).unwrap_or_default(),
            vs30: self.vs30.get(range.clone()).unwrap_or_default(),
            ln_vs30: self.ln_vs30.get(range.clone()).unwrap_or_default(),
            z1pt0: self.z1pt0.get(range.clone()).unwrap_or_default(),
            z2pt5: self.z2pt5.get(range.clone()).unwrap_or_default(),
            measured: self.measured.get(range.clone()).unwrap_or_default(),
            backarc: self.backarc.get(range.clone()).unwrap_or_default(),
            xvf: self.xvf.get(range.clone()).unwrap_or_default(),
            region: self.region.get(range.clone()).unwrap_or_default(),
            slope: self.slope.get(range.clone()).unwrap_or_default(),
            geology: self.geology.get(range.clone()).unwrap_or_default(),
            t0: self.t0.get(range.clone()).unwrap_or_default(),
        }
    }

    #[inline(always)]
    pub fn load<T: Real>(&self, zero: T, at: usize) -> GmmInput<T> {
        GmmInput {
            rrup: zero.load(self.rrup, at),
            rjb: zero.load(self.rjb, at),
            rx: zero.load(self.rx, at),
            ry0: zero.load(self.ry0, at),
            repi: zero.load(self.repi, at),
            rhypo: zero.load(self.rhypo, at),
            vs30: zero.load(self.vs30, at),
            ln_vs30: zero.load(self.ln_vs30, at),
            z1pt0: zero.load(self.z1pt0, at),
            z2pt5: zero.load(self.z2pt5, at),
            measured: zero.load(self.measured, at),
            backarc: zero.load(self.backarc, at),
            xvf: zero.load(self.xvf, at),
            region: zero.load(self.region, at),
            slope: zero.load(self.slope, at),
            geology: zero.load(self.geology, at),
            t0: zero.load(self.t0, at),
        }
    }
}
