//! Seismic sources, whichever file they came from.

mod design;
mod listed;
mod mfd;
mod parametric;
mod variants;

use std::sync::Arc;

pub use listed::*;
pub use mfd::*;
pub use parametric::*;
pub use variants::*;

use crate::geo::LonLat;
use crate::rupture::Surface;

#[derive(Clone, Debug)]
pub struct SeismicSource {
    pub name: String,
    /// `crust`, `interface`, `slab`, or another name that the job gives models to.
    pub region: String,
    pub mfd: Mfd,
    pub shape: SourceGeometry,
    /// None where it is the same on every path of a logic tree. `mfd` is the mean of them.
    pub variants: Option<Arc<Variants>>,
}

#[derive(Clone, Debug)]
pub enum SourceGeometry {
    /// Ruptures float over a surface.
    Fault(FaultSource),
    /// Every earthquake breaks the whole surface.
    Characteristic { surface: Surface, rake: f64 },
    /// Hypocentres are spread over an area or sit under a point, each with a plane round it.
    Distributed(Footprint, DistributedSource),
    /// Each rupture has its own surface and chances. The source's `mfd` is the list's, scaled and cut.
    Listed(Arc<RuptureList>),
    /// Likewise with the group's.
    Group(Arc<SourceGroup>),
}

/// Sources that exclude each other, or that break together.
#[derive(Clone, Debug)]
pub struct SourceGroup {
    pub dependence: Dependence,
    /// Each one's weight, which is one unless they exclude each other, and its parts. A list is the only part.
    pub members: Vec<(f64, Vec<(SourceGeometry, Mfd)>)>,
}

impl SourceGroup {
    /// The mean number of its earthquakes in a year.
    pub fn mfd(&self) -> Mfd {
        Mfd::gathered(self.members.iter().flat_map(|(weight, parts)| {
            let bins = parts.iter().flat_map(|(_, mfd)| &mfd.0);
            bins.map(|(mag, rate)| (*mag, rate * self.dependence.factor(*weight)))
        }))
    }
}

impl SourceGeometry {
    /// Itself, or those of a group's members.
    pub fn each(&self) -> impl Iterator<Item = &Self> {
        let (own, members) =
            if let Self::Group(group) = self { (None, &group.members[..]) } else { (Some(self), &[][..]) };
        own.into_iter().chain(members.iter().flat_map(|(_, parts)| parts).map(|(shape, _)| shape))
    }

    pub fn each_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Group(group) => {
                Arc::make_mut(group).members.iter_mut().flat_map(|(_, parts)| parts).map(|(shape, _)| shape).collect()
            }
            own => vec![own],
        }
    }
}

impl SeismicSource {
    /// Places that span it on the map.
    pub fn extent(&self) -> Vec<LonLat> {
        use geo::CoordsIter;
        let mut places = Vec::new();
        for shape in self.shape.each() {
            match shape {
                SourceGeometry::Fault(fault) => places.extend(fault.edges.iter().flatten().map(|point| point.place)),
                SourceGeometry::Characteristic { surface, .. } => {
                    places.extend(surface.quads().flatten().map(|point| point.place))
                }
                SourceGeometry::Distributed(Footprint::Point(place), _) => places.push(*place),
                SourceGeometry::Distributed(Footprint::Area(area), _) => {
                    places.extend(area.exterior_coords_iter().map(|c| LonLat::new(c.x, c.y)))
                }
                SourceGeometry::Listed(list) => {
                    places.extend(list.sections.iter().flat_map(|own| own.points()).map(|point| point.place))
                }
                SourceGeometry::Group(_) => {}
            }
        }
        places
    }
}
