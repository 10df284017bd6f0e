//! A curved fault, drawn as one line for each of some depths.

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::plausible::DEPTH;
use isoseis_core::internal::rupture::{Point, Strand, resampled};
use isoseis_core::internal::source::{FaultSource, RuptureScaling, SourceGeometry};

use super::attributes::Attributes;
use crate::messages::{Error, Result};

const MOST_CONTOURS: usize = 20;
const MOST_VERTICES: usize = 400;

/// With its area in km².
pub fn fault(own: &Attributes, rake: f64, size: RuptureScaling) -> Result<(f64, SourceGeometry)> {
    let (depths_km, parts) = (own.numbers("contours", DEPTH.possible)?, &own.feature.parts);
    if depths_km.len() != parts.len()
        || !(2..=MOST_CONTOURS).contains(&parts.len())
        || !depths_km.is_sorted_by(|a, b| a < b)
    {
        return Err(Error::input(format!("it has {} lines and {} `contours`", parts.len(), depths_km.len()))
            .remedy(format!("draw 2 to {MOST_CONTOURS} lines from the top down, and list their rising depths")));
    }
    let line = |(part, km): (&crate::input::vector::Part, &f64)| {
        part.vertices().map(|own| Point::new(own.place, *km)).collect()
    };
    let mut edges: Vec<Vec<Point>> = parts.iter().zip(&depths_km).map(line).collect();
    let run = |edge: &[Point]| {
        edge.last().zip(edge.first()).map(|(to, from)| to.vector() - from.vector()).unwrap_or_default()
    };
    let top = run(&edges[0]);
    edges.iter_mut().filter(|edge| run(edge).dot(&top) < 0.0).for_each(|edge| edge.reverse());
    let no_surface = || Error::input("its contours make no surface").remedy("draw them side by side, each as one line");
    let length_km = |edge: &Vec<Point>| {
        isoseis_core::internal::geo::length_km(&edge.iter().map(|own| own.place).collect::<Vec<LonLat>>())
    };
    if edges.iter().any(|edge| length_km(edge) < 0.01) {
        return Err(no_surface());
    }
    // Lines with as many vertices as each other are joined vertex to vertex.
    if edges.iter().any(|edge| edge.len() != edges[0].len() || edge.len() > MOST_VERTICES) {
        let count = edges.iter().map(Vec::len).max().unwrap_or(2).clamp(20, MOST_VERTICES);
        let shares: Vec<f64> = (0..count).map(|at| at as f64 / (count - 1) as f64).collect();
        edges = edges.iter().map(|edge| resampled(edge, &shares)).collect();
    }
    if (Strand { top: edges[0].clone(), bottom: edges[edges.len() - 1].clone() }).dips_left() {
        edges.iter_mut().for_each(|edge| edge.reverse());
    }
    let area_sigma = own.number("area_sigma", 0.0..=1.0)?.unwrap_or(0.0);
    let fault = FaultSource { edges, rake, size, area_sigma, hypocentres: Default::default() };
    Ok((fault.surface().ok_or_else(no_surface)?.area_km2(), SourceGeometry::Fault(fault)))
}
