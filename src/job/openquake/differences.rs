//! What OpenQuake makes of a scenario's rupture that isoseis does not. Each matters only to some models.

use geo::{Intersects, LineString, Polygon};
use isoseis_core::internal::geo::wrap_near;
use isoseis_core::internal::params::Param;
use isoseis_core::internal::rupture::{Point, Rupture, Strand, Surface};

use crate::messages::{Text, significant, text};

/// Degrees between two stretches of a fault. Less is the curve of the Earth, or rounding.
const BEND: f64 = 5.0;
const HARMLESS_MOVE_KM: f64 = 0.5;

/// A warning, for jobs with a model that reads one of these.
pub struct Difference(pub &'static [Param], pub Text);

pub fn of(rupture: &Rupture) -> Vec<Difference> {
    let Some(surface) = &rupture.surface else { return Vec::new() };
    moved_hypocentre(rupture.hypocentre, surface).into_iter().chain(bend(surface)).collect()
}

fn moved_hypocentre(hypocentre: Point, surface: &Surface) -> Option<Difference> {
    let (place, km) = (hypocentre.place, (hypocentre.vector() - surface.middle().vector()).norm());
    let covers = |strand: &Strand| {
        let ring: LineString = strand.outline().iter().map(|corner| (corner.near(place.lon).lon, corner.lat)).collect();
        Polygon::new(ring, Vec::new()).intersects(&geo::Point::new(place.lon, place.lat))
    };
    (km > HARMLESS_MOVE_KM && !surface.strands.iter().any(covers)).then(|| {
        let km = significant(km, 2);
        let warning = text!(
            "the epicentre is outside the rupture's outline, and is kept; OpenQuake moves the hypocentre {km} km to the rupture's middle, so its values differ",
            "episentrum berada di luar batas bidang patahan, dan dipertahankan; OpenQuake memindahkan hiposentrum {km} km ke tengah bidang, sehingga nilainya berbeda",
        );
        Difference(&[Param::Repi, Param::Rhypo, Param::HypoDepth], warning)
    })
}

fn bend(surface: &Surface) -> Option<Difference> {
    let [Strand { top, .. }] = surface.top_strands() else { return None };
    let strikes: Vec<f64> = top.windows(2).map(|pair| pair[0].place.azimuth_to(pair[1].place)).collect();
    strikes.iter().any(|strike| wrap_near(strike - strikes[0], 0.0).abs() > BEND).then(|| {
        let warning = text!(
            "the fault is bent, and beyond its ends OpenQuake measures Ry0 otherwise, so its values may differ there",
            "sesar ini melengkung, dan di luar ujungnya OpenQuake mengukur Ry0 dengan cara lain, sehingga nilainya dapat berbeda di sana",
        );
        Difference(&[Param::Ry0], warning)
    })
}
