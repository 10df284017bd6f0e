//! Seismic sources, whichever file they came from.

mod mfd;
mod parametric;
mod variants;

use std::sync::Arc;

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
}

impl SeismicSource {
    /// Places that span it on the map.
    pub fn extent(&self) -> Vec<LonLat> {
        use geo::CoordsIter;
        match &self.shape {
            SourceGeometry::Fault(fault) => fault.edges.iter().flatten().map(|point| point.place).collect(),
            SourceGeometry::Characteristic { surface, .. } => {
                surface.quads().flatten().map(|point| point.place).collect()
            }
            SourceGeometry::Distributed(Footprint::Point(place), _) => vec![*place],
            SourceGeometry::Distributed(Footprint::Area(area), _) => {
                area.exterior_coords_iter().map(|c| LonLat::new(c.x, c.y)).collect()
            }
        }
    }
}
