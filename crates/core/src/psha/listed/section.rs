//! One section of a list's ruptures, as seen from a site.

use std::sync::{Arc, OnceLock};

use super::cloud::{self, Cloud};
use crate::geo::{EARTH_RADIUS_KM as R, Vector};
use crate::params::Param;
use crate::rupture::{DistanceCalculator, Distances, Gc2, Point, Rupture};
use crate::simd::Plain;
use crate::source::Section;

/// A straight part of a top edge: unit vectors along it from its start and to its right, and its km.
struct Segment(Vector, Vector, f64);

enum Shape {
    Sheet(DistanceCalculator),
    Cloud(Cloud),
}

pub struct ReadySection {
    section: Arc<Section>,
    /// A unit vector, and the km from there that hold it.
    pub centre: Vector,
    pub radius_km: f64,
    pub middle: Point,
    pub area_km2: f64,
    pub dip: f64,
    pub width_km: f64,
    pub top_km: f64,
    /// Of its top edge, on the ground.
    pub ends: [Vector; 2],
    pub length_km: f64,
    trace: Vec<Segment>,
    /// Made when a site first comes within reach.
    shape: OnceLock<Box<Shape>>,
}

impl ReadySection {
    pub fn new(section: &Arc<Section>) -> Self {
        let points = section.points();
        let units: Vec<Vector> = points.iter().map(|point| point.place.unit_vector()).collect();
        let centre = units.iter().sum::<Vector>().try_normalize(0.0).unwrap_or(units[0]);
        let (top, middle, area_km2, dip, width_km) = match &**section {
            Section::Sheet(own) => {
                let top = own.top_strands()[0].top.iter().map(|point| point.place.unit_vector()).collect();
                (top, own.middle(), own.area_km2(), own.dip, own.width_km)
            }
            Section::Points(_) => {
                let mean = points.iter().map(|point| point.vector()).sum::<Vector>() / points.len() as f64;
                let middle = points.iter().min_by_key(|point| ((point.vector() - mean).norm() * 1e3) as u64);
                (vec![centre], *middle.unwrap_or(&points[0]), 1.0, cloud::dip(&points, centre), 0.0)
            }
        };
        let segment = |pair: &[Vector]| {
            let right = (pair[1] - pair[0]).cross(&pair[0]).try_normalize(1e-10)?;
            Some(Segment(pair[0].cross(&right), right, crate::geo::arc_km((pair[1] - pair[0]).norm())))
        };
        let trace: Vec<Segment> = top.windows(2).filter_map(segment).collect();
        Self {
            section: section.clone(),
            centre,
            radius_km: units.iter().map(|unit| (unit - centre).norm() * R).fold(0.0, f64::max),
            middle,
            area_km2,
            dip,
            width_km,
            top_km: points.iter().map(|point| point.depth_km).fold(f64::MAX, f64::min),
            ends: [top[0] * R, top[top.len() - 1] * R],
            length_km: trace.iter().map(|segment| segment.2).sum(),
            trace,
            shape: OnceLock::new(),
        }
    }

    /// A bound that costs little, in km along the ground.
    pub fn least_km(&self, up: &Vector) -> f64 {
        (up - self.centre).norm() * R - self.radius_km
    }

    /// Rrup and Rjb. `apart` is only room to work in.
    pub fn measure(&self, up: &Vector, apart: &mut Distances) -> [f32; 2] {
        let shape = self.shape.get_or_init(|| {
            Box::new(match &*self.section {
                Section::Sheet(own) => {
                    let rupture = Rupture { mag: 0.0, rake: 0.0, hypocentre: self.middle, surface: Some(own.clone()) };
                    Shape::Sheet(DistanceCalculator::new(&rupture, |own| matches!(own, Param::Rrup | Param::Rjb)))
                }
                Section::Points(points) => Shape::Cloud(Cloud::new(points, self.centre)),
            })
        });
        match &**shape {
            Shape::Sheet(calculator) => {
                calculator.measure(&[*up], apart);
                [apart.rrup[0], apart.rjb[0]]
            }
            Shape::Cloud(cloud) => cloud.measure(up),
        }
    }

    /// Its point that is nearest to a site, as a unit vector.
    fn closest(&self, up: &Vector) -> Vector {
        let (site, apart) = (up * R, |point: &Vector| (point - up * R).norm_squared());
        let nearest = match &*self.section {
            Section::Sheet(own) => own.nearest(site),
            Section::Points(points) => {
                points.iter().map(|point| point.vector()).min_by(|a, b| apart(a).total_cmp(&apart(b))).unwrap_or(site)
            }
        };
        nearest.normalize()
    }

    /// Its part of the sums that give Rx and Ry0, with U counted from its own start.
    pub fn sums(&self, up: &Vector) -> Gc2<Plain> {
        let (mut sums, mut start) = (Gc2::new(Plain(0.0), 0), 0.0);
        for Segment(along, right, km) in &self.trace {
            let place = [along, right].map(|axis| Plain(R * axis.dot(up).clamp(-1.0, 1.0).asin()));
            sums.add(place, Plain(*km), Plain(start));
            start += km;
        }
        sums
    }
}

/// What has been measured from one site, so that no section is measured twice.
pub struct View<'a> {
    sections: &'a [ReadySection],
    up: Vector,
    reach_km: f64,
    distances: Vec<Option<[f32; 2]>>,
    sums: Vec<Option<Gc2<Plain>>>,
    places: Vec<Option<Vector>>,
    apart: Distances,
}

impl<'a> View<'a> {
    pub fn new(sections: &'a [ReadySection], up: Vector, reach_km: f64) -> Self {
        let distances = vec![None; sections.len()];
        Self { sections, up, reach_km, distances, sums: Vec::new(), places: Vec::new(), apart: Distances::default() }
    }

    /// Rrup and Rjb to these sections together. Both are infinite where all are out of reach.
    pub fn nearest(&mut self, sections: &[u32]) -> [f32; 2] {
        sections.iter().fold([f32::INFINITY; 2], |least, &at| {
            let own = self.distances[at as usize].get_or_insert_with(|| match &self.sections[at as usize] {
                far if far.least_km(&self.up) > self.reach_km => [f32::INFINITY; 2],
                near => near.measure(&self.up, &mut self.apart),
            });
            [least[0].min(own[0]), least[1].min(own[1])]
        })
    }

    /// Where these sections come nearest, as a unit vector. They have been measured.
    pub fn closest(&mut self, sections: &[u32]) -> Vector {
        self.places.resize(self.sections.len(), None);
        let rrup = |at: &&u32| self.distances[**at as usize].map_or(f32::INFINITY, |own| own[0]);
        let at = *sections.iter().min_by(|a, b| rrup(a).total_cmp(&rrup(b))).unwrap_or(&0) as usize;
        *self.places[at].get_or_insert_with(|| self.sections[at].closest(&self.up))
    }

    /// Rx and Ry0. `placings` say whether each section is turned round, and how far along the rupture it starts.
    pub fn rx_ry0(&mut self, sections: &[u32], placings: &[(bool, f32)]) -> [f32; 2] {
        self.sums.resize_with(self.sections.len(), || None);
        let (mut all, mut first, mut last) = (Gc2::new(Plain(0.0), 0), f64::MAX, f64::MIN);
        for (&at, &(is_turned, start)) in sections.iter().zip(placings) {
            let (section, start) = (&self.sections[at as usize], f64::from(start));
            let (own, end) =
                (self.sums[at as usize].get_or_insert_with(|| section.sums(&self.up)), start + section.length_km);
            if is_turned {
                all.join(own, -1.0, end)
            } else {
                all.join(own, 1.0, start)
            }
            (first, last) = (first.min(start), last.max(end));
        }
        let (rx, ry0) = all.rx_ry0(first, last);
        [rx.0 as f32, ry0.0 as f32]
    }
}
