//! Where earthquakes happen.

use super::check;
use super::mfd::Mfd;
use super::surface::{FaultSurface, NodalPlane, ScalingRelation};
use crate::error::Result;
use crate::geo::LonLat;
use crate::params::TectonicRegion;
use crate::source::{self, DistributedSource, FaultSource, Footprint, RuptureScaling, SeismicSource, SourceGeometry};

/// The depths and the orientations of the ruptures of a point or an area [`Source`].
///
/// ```
/// use isoseis_core::{NodalPlane, SeismogenicLayer};
///
/// let planes = [(NodalPlane::new(100.0, 45.0, -90.0)?, 0.5), (NodalPlane::new(280.0, 45.0, -90.0)?, 0.5)];
/// let slab = SeismogenicLayer::new(50.0, 150.0, 45.0, -90.0)?
///     .with_hypocentre_depths(&[(75.0, 0.7), (125.0, 0.3)])?
///     .with_nodal_planes(&planes)?;
/// assert!(slab.with_hypocentre_depths(&[(10.0, 1.0)]).is_err()); // above the layer
/// # Ok::<(), isoseis_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SeismogenicLayer {
    top_km: f64,
    bottom_km: f64,
    depths: Vec<(f64, f64)>,
    nodal_planes: Vec<(f64, source::NodalPlane)>,
}

impl SeismogenicLayer {
    /// Ruptures stay between two depths in km, with this dip and rake in degrees, and with every strike alike.
    /// Their hypocentres lie in the middle of each third of the layer.
    pub fn new(top_km: f64, bottom_km: f64, dip: f64, rake: f64) -> Result<Self> {
        check::depths(top_km, bottom_km)?;
        let plane = source::NodalPlane { strike: None, dip: check::dip(dip)?, rake: check::rake(rake)? };
        let depths = DistributedSource::thirds(top_km, bottom_km).map(|km| (1.0 / 3.0, km)).into();
        Ok(Self { top_km, bottom_km, depths, nodal_planes: vec![(1.0, plane)] })
    }

    /// Sets the hypocentres' depths in km, each with a weight. The weights add up to one.
    pub fn with_hypocentre_depths(self, depths_km: &[(f64, f64)]) -> Result<Self> {
        for &(km, _) in depths_km {
            check::within("a hypocentre's depth", km, self.top_km..=self.bottom_km, "km, as the layer is")?;
        }
        Ok(Self { depths: check::weighted("depths", depths_km)?, ..self })
    }

    /// Sets the ruptures' orientations, each with a weight. The weights add up to one.
    pub fn with_nodal_planes(self, planes: &[(NodalPlane, f64)]) -> Result<Self> {
        let own = |(weight, NodalPlane { strike, dip, rake })| {
            (weight, source::NodalPlane { strike: Some(strike), dip, rake })
        };
        Ok(Self { nodal_planes: check::weighted("nodal planes", planes)?.into_iter().map(own).collect(), ..self })
    }
}

/// A seismic source: where earthquakes happen, and how often.
///
/// Its `region` is any name to which the [`HazardModel`](crate::HazardModel) gives ground-motion models. Its ruptures
/// have the area of Wells and Coppersmith (1994), or that of Strasser and others (2010) in the regions `interface` and
/// `slab`. They are 1.5 times as long as wide where there is room, and square in `slab`.
#[derive(Clone, Debug)]
pub struct Source(pub(super) SeismicSource);

impl Source {
    /// Hypocentres under one place, each with a rectangle round it.
    pub fn point(name: &str, region: &str, place: LonLat, layer: &SeismogenicLayer, mfd: Mfd) -> Result<Self> {
        Ok(Self::distributed(name, region, Footprint::Point(check::place(place)?), layer, mfd))
    }

    /// Hypocentres spread evenly under a polygon. Its edges are straight in longitude and latitude, and may cross 180
    /// degrees but not each other.
    ///
    /// ```
    /// use isoseis_core::{Activity, LonLat, Mfd, SeismogenicLayer, Source};
    ///
    /// let corners = [(110.0, -8.2), (111.0, -8.2), (111.0, -7.4), (110.0, -7.4)].map(|(x, y)| LonLat::new(x, y));
    /// let layer = SeismogenicLayer::new(0.0, 20.0, 90.0, 0.0)?;
    /// let mfd = Mfd::gutenberg_richter(Activity::Rate(0.05), 1.0, 5.0..=6.5, 0.1)?;
    /// assert!(Source::area("background", "crust", &corners, &layer, mfd.clone()).is_ok());
    /// assert!(Source::area("a line", "crust", &corners[..2], &layer, mfd).is_err());
    /// # Ok::<(), isoseis_core::Error>(())
    /// ```
    pub fn area(name: &str, region: &str, corners: &[LonLat], layer: &SeismogenicLayer, mfd: Mfd) -> Result<Self> {
        use geo::{Area, Validation};
        check::places(corners)?;
        let ring = corners.iter().map(|corner| (corner.near(corners[0].lon).lon, corner.lat));
        let polygon = geo::Polygon::new(ring.collect(), Vec::new());
        let cause = format!("source `{name}`: its polygon has no area, or crosses itself");
        let is_sound = polygon.is_valid() && polygon.unsigned_area() > 0.0;
        check::require(is_sound, &cause, "give three or more corners, in their order round it")?;
        Ok(Self::distributed(name, region, Footprint::Area(polygon.into()), layer, mfd))
    }

    /// Ruptures that float along a fault and down it, with their rake in degrees.
    ///
    /// ```
    /// use isoseis_core::{Activity, FaultSurface, LonLat, Mfd, ScalingRelation, Source};
    ///
    /// let surface = FaultSurface::under_trace(&[LonLat::new(107.5, -6.8), LonLat::new(107.76, -6.83)], 90.0, 3.0, 18.0)?;
    /// let slip = Activity::SlipRate { mm_per_year: 2.0, area_km2: surface.area_km2() };
    /// let fault = Source::fault("a fault", "crust", &surface, 0.0, Mfd::characteristic(slip, 1.0, 5.0..=6.8, 0.1)?)?
    ///     .with_scaling(ScalingRelation::named("Leonard2014_Interplate")?, 2.0)?;
    /// assert_eq!(fault.name(), "a fault");
    /// # Ok::<(), isoseis_core::Error>(())
    /// ```
    pub fn fault(name: &str, region: &str, surface: &FaultSurface, rake: f64, mfd: Mfd) -> Result<Self> {
        let edges = vec![surface.strand.top.clone(), surface.strand.bottom.clone()];
        let fault = FaultSource {
            edges,
            rake: check::rake(rake)?,
            size: usual_scaling(region),
            area_sigma: 0.0,
            hypocentres: Default::default(),
        };
        Ok(Self::new(name, region, SourceGeometry::Fault(fault), mfd))
    }

    /// Earthquakes that each break a whole fault, whatever their magnitude, with their rake in degrees.
    pub fn characteristic_fault(name: &str, region: &str, surface: &FaultSurface, rake: f64, mfd: Mfd) -> Result<Self> {
        let geometry = SourceGeometry::Characteristic { surface: surface.surface.clone(), rake: check::rake(rake)? };
        Ok(Self::new(name, region, geometry, mfd))
    }

    /// Sets its ruptures' area, and their length over their width. A characteristic fault has no use for these, and
    /// is an error.
    pub fn with_scaling(mut self, relation: ScalingRelation, aspect_ratio: f64) -> Result<Self> {
        let aspect = check::within("an aspect ratio", aspect_ratio, 0.01..=1000.0, "")?;
        match &mut self.0.shape {
            SourceGeometry::Fault(FaultSource { size, .. })
            | SourceGeometry::Distributed(_, DistributedSource { size, .. }) => {
                *size = RuptureScaling { scaling: relation.0, aspect, ramp: None };
                Ok(self)
            }
            SourceGeometry::Characteristic { .. } | SourceGeometry::Listed(_) | SourceGeometry::Group(_) => {
                Err(crate::Error::invalid("a characteristic fault always breaks whole", "use Source::fault"))
            }
        }
    }

    /// The name that it was given.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    fn new(name: &str, region: &str, shape: SourceGeometry, mfd: Mfd) -> Self {
        Self(SeismicSource { name: name.into(), region: region.into(), mfd: mfd.0, shape, variants: None })
    }

    fn distributed(name: &str, region: &str, footprint: Footprint, layer: &SeismogenicLayer, mfd: Mfd) -> Self {
        let SeismogenicLayer { top_km, bottom_km, depths, nodal_planes } = layer.clone();
        let ruptures = DistributedSource {
            nodal_planes,
            depths,
            top_km,
            bottom_km,
            size: usual_scaling(region),
            keeps_distances: false,
            shares_down: Vec::new(),
            shifts_hypocentres: false,
        };
        Self::new(name, region, SourceGeometry::Distributed(footprint, ruptures), mfd)
    }
}

fn usual_scaling(region: &str) -> RuptureScaling {
    RuptureScaling::usual_for(TectonicRegion::named(region).unwrap_or(TectonicRegion::Crust))
}
