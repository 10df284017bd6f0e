//! What building codes ask of a fault: its largest earthquake, and the zone near it.

use super::{Mfd, SeismicSource, SourceGeometry};
use crate::rupture::{Point, Rupture, Strand, Surface};

/// SNI 1726:2019, section 6.1: so many km from a fault that can give this magnitude. Slower faults, in mm a year, and
/// deeper parts do not count.
const ZONES: [(f64, f64); 2] = [(15.0, 7.0), (10.0, 6.0)];
const LEAST_SLIP: f64 = 1.0;
const DEEPEST_KM: f64 = 10.0;

impl SeismicSource {
    /// Over all its surface, since it may break next to any site. None unless it is a fault.
    pub fn largest_rupture(&self) -> Option<Rupture> {
        let (surface, rake) = match &self.shape {
            SourceGeometry::Fault(fault) => (fault.surface()?, fault.rake),
            SourceGeometry::Characteristic { surface, rake } => (surface.clone(), *rake),
            _ => return None,
        };
        Some(Rupture { mag: self.mfd.top()?, rake, hypocentre: surface.middle(), surface: Some(surface) })
    }

    /// Its shallow part, and the km from that within which a site is near it.
    pub fn near_fault_zone(&self) -> Option<(Surface, f64)> {
        let Rupture { mag, surface, .. } = self.largest_rupture()?;
        let ((km, _), surface) = (ZONES.into_iter().find(|own| mag >= own.1 - 1e-3)?, surface?);
        let shallow = |strand: &Strand| {
            let rib = |(top, bottom): (&Point, &Point)| {
                top.towards(*bottom, ((DEEPEST_KM - top.depth_km) / (bottom.depth_km - top.depth_km)).clamp(0.0, 1.0))
            };
            Strand { top: strand.top.clone(), bottom: strand.top.iter().zip(&strand.bottom).map(rib).collect() }
        };
        let strands = surface.strands.iter().filter(|own| own.top.iter().any(|point| point.depth_km < DEEPEST_KM));
        // The slip is worked back from binned rates, and a fault of exactly the least must count.
        let is_fast = self.mfd.slip_mm(surface.area_km2()) >= 0.95 * LEAST_SLIP;
        Some((Surface::new(&strands.map(shallow).collect::<Vec<_>>()).filter(|_| is_fast)?, km))
    }
}

impl Mfd {
    /// The upper edge of its last bin, which may be a short one.
    fn top(&self) -> Option<f64> {
        let mags: Vec<f64> = self.0.iter().filter(|own| own.1 > 0.0).map(|own| own.0).collect();
        match mags[..] {
            [first, second, ..] if second - first < 0.3 => {
                let (step, [before, last]) = (second - first, *mags.last_chunk()?);
                Some(last + (last - before - step / 2.0).clamp(0.0, step / 2.0))
            }
            _ => mags.last().copied(),
        }
    }
}
