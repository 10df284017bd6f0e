//! The names of what a model reads.

/// Something that a ground-motion model reads, other than the magnitude.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Param {
    /// The direction of slip, in degrees: 0 or 180 is strike slip, 90 reverse and -90 normal.
    Rake,
    /// The rupture's angle below the horizontal, in degrees.
    Dip,
    /// The depth to the top of the rupture, in km.
    Ztor,
    /// The rupture's width down its dip, in km.
    Width,
    /// The depth of the hypocentre, in km.
    HypoDepth,
    /// Km to the nearest point of the rupture.
    Rrup,
    /// Km to the rupture's outline on the ground.
    Rjb,
    /// Km across the strike from the rupture's top edge, positive on the hanging wall.
    Rx,
    /// Km along the strike beyond the rupture's ends.
    Ry0,
    /// Km to the epicentre.
    Repi,
    /// Km to the hypocentre.
    Rhypo,
    /// The time-averaged speed of shear waves in the top 30 m, in m/s.
    Vs30,
    /// The depth at which shear waves reach 1.0 km/s, in metres.
    Z1pt0,
    /// The depth at which shear waves reach 2.5 km/s, in km.
    Z2pt5,
    /// Km from the volcanic front: positive in the fore-arc, and negative behind the arc.
    Xvf,
    /// The number of the site's region of attenuation in ESHM20, from 1 to 5, or 0 for none.
    Region,
    /// The slope of the ground, in m/m.
    Slope,
    /// The era of the ground: 0 unknown, 1 Precambrian, 2 Paleozoic, 3 Jurassic or Triassic, 4 Cretaceous, 5 Cenozoic,
    /// 6 Pleistocene and 7 Holocene.
    Geology,
    /// The dominant period of the ground, in s, as microtremors show it.
    T0,
}
