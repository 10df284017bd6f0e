//! Rx and Ry0 for bent and broken ruptures: the generalised coordinates GC2 of Spudich and Chiou
//! (2015), USGS Open-File Report 2015-1028. For one plane they are the plain coordinates.

use super::Surface;
use super::form::{Form, arcsine};
use crate::geo::{EARTH_RADIUS_KM as R, Vector};
use crate::simd::{Operand, Real};

struct Segment {
    /// u and t of the report: along the segment from its start, and to its right.
    along: Form,
    across: Form,
    length: f64,
    /// s: how far along the whole rupture it starts.
    start: f64,
}

pub(super) struct StrikeFrame {
    segments: Vec<Segment>,
    /// The least and the greatest U of the rupture.
    span: (f64, f64),
}

/// From the ends of a rupture's top edges: whether each is turned round, and the U at which it then starts.
pub fn alignment(edges: &[[Vector; 2]]) -> Vec<(bool, f64)> {
    let (ends, mut furthest) = (edges.as_flattened(), (0.0, Vector::zeros(), Vector::zeros()));
    for (at, a) in ends.iter().enumerate() {
        for b in &ends[..at] {
            let squared = (b - a).norm_squared();
            if squared >= furthest.0 {
                furthest = (squared, *a, *b);
            }
        }
    }
    let (_, a1, a2) = furthest;
    // Strands that run against most of the rupture's length are turned round.
    let along = |[from, to]: &[Vector; 2]| (to - from).dot(&(a2 - a1));
    let (sum, whole) = edges.iter().map(along).fold((0.0, 0.0), |(sum, whole), own| (sum + own, whole + own.abs()));
    // Where as much runs each way, the first decides, and not rounding.
    let sense: f64 = if f64::abs(sum) > 1e-6 * whole { sum } else { edges.first().map_or(0.0, along) };
    let is_turned = |edge: &[Vector; 2]| along(edge) * sense < 0.0;
    let chord = |edge: &[Vector; 2]| (edge[1] - edge[0]) * if is_turned(edge) { -1.0 } else { 1.0 };
    let strike = edges.iter().map(chord).sum::<Vector>().try_normalize(0.0).unwrap_or_default();
    let first = if sense < 0.0 { a2 } else { a1 };
    edges.iter().map(|edge| (is_turned(edge), (edge[usize::from(is_turned(edge))] - first).dot(&strike))).collect()
}

impl StrikeFrame {
    pub(super) fn new(surface: &Surface, origin: Vector) -> Self {
        let top_edge = |strand: &super::Strand| strand.top.iter().map(|point| point.place.at_depth(0.0)).collect();
        let mut traces: Vec<Vec<Vector>> = surface.top_strands().iter().map(top_edge).collect();
        let ends: Vec<[Vector; 2]> = traces.iter().map(|trace| [trace[0], trace[trace.len() - 1]]).collect();

        let mut frame = Self { segments: Vec::new(), span: (f64::MAX, f64::MIN) };
        for (trace, (is_turned, mut start)) in traces.iter_mut().zip(alignment(&ends)) {
            if is_turned {
                trace.reverse();
            }
            frame.span.0 = frame.span.0.min(start);
            for pair in trace.windows(2).filter(|pair| (pair[1] - pair[0]).norm() > 1e-6) {
                let right = (pair[1] - pair[0]).cross(&pair[0]);
                let length = R * pair[0].angle(&pair[1]).max((pair[1] - pair[0]).norm() / R);
                let (along, across) = (Form::new(pair[0].cross(&right), -origin), Form::new(right, -origin));
                frame.segments.push(Segment { along, across, length, start });
                start += length;
            }
            frame.span.1 = frame.span.1.max(start);
        }
        frame
    }

    #[inline(always)]
    pub(super) fn rx_ry0<T: Real>(&self, site: [T; 3]) -> (T, T) {
        let mut sums = Gc2::new(site[0], self.segments.len());
        for segment in &self.segments {
            let (u, t) = (arcsine(segment.along.at(site), R), segment.across.at(site));
            sums.add([u, t], u.splat(segment.length), u.splat(segment.start));
        }
        let (t, ry0) = sums.rx_ry0(self.span.0, self.span.1);
        (arcsine(t, R), ry0)
    }
}

/// The weighted sums over a top edge's segments. Its lanes may be sites, or ruptures that are seen from one site.
pub struct Gc2<T> {
    is_straight: bool,
    weights: T,
    t: T,
    u: T,
}

impl<T: Real> Gc2<T> {
    #[inline(always)]
    pub fn new(like: T, segments: usize) -> Self {
        Self { is_straight: segments == 1, weights: like.splat(1e-20), t: like.splat(0.0), u: like.splat(0.0) }
    }

    /// A segment of no length has no weight.
    #[inline(always)]
    pub fn add(&mut self, [u, t]: [T; 2], length: T, start: T) {
        // Equation 1 with its two angles joined. Held off zero, it also gives both limits on the segment's line.
        let off = t.abs().max(1e-4);
        let weight = if self.is_straight {
            u.splat(1.0)
        } else {
            (off * length).atan2(u.mul_add(u - length, off.square())) / off
        };
        self.weights += weight;
        self.t += weight * t;
        self.u += weight * (u + start);
    }

    /// Adds the sums of an edge whose own U is zero at `origin`. `sense` is minus one if it runs against the rupture.
    #[inline(always)]
    pub fn join(&mut self, edge: &Self, sense: f64, origin: f64) {
        self.weights += edge.weights;
        self.t += edge.t * sense;
        self.u += edge.u * sense + edge.weights * origin;
    }

    /// Of a rupture that runs between these values of U.
    #[inline(always)]
    pub fn rx_ry0(&self, first: impl Operand<T>, last: impl Operand<T>) -> (T, T) {
        let u = self.u / self.weights;
        (self.t / self.weights, (u - u.clamp(first, last)).abs())
    }
}
