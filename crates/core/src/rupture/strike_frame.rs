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

impl StrikeFrame {
    pub(super) fn new(surface: &Surface, origin: Vector) -> Self {
        let top_edge = |strand: &super::Strand| strand.top.iter().map(|point| point.place.at_depth(0.0)).collect();
        let mut traces: Vec<Vec<Vector>> = surface.top_strands().iter().map(top_edge).collect();
        let ends: Vec<Vector> = traces.iter().flat_map(|trace| [trace[0], trace[trace.len() - 1]]).collect();
        let pairs = ends.iter().flat_map(|a| ends.iter().map(move |b| (*a, *b)));
        let (a1, a2) = pairs.max_by(|p, q| (p.1 - p.0).norm().total_cmp(&(q.1 - q.0).norm())).unwrap_or_default();
        // Strands that run against most of the rupture's length are turned round.
        let chord = |trace: &[Vector]| trace[trace.len() - 1] - trace[0];
        let sense: f64 = traces.iter().map(|trace| chord(trace).dot(&(a2 - a1))).sum();
        traces.iter_mut().filter(|trace| chord(trace).dot(&(a2 - a1)) * sense < 0.0).for_each(|trace| trace.reverse());
        let strike = traces.iter().map(|trace| chord(trace)).sum::<Vector>().try_normalize(0.0).unwrap_or_default();
        let first = if sense < 0.0 { a2 } else { a1 };

        let mut frame = Self { segments: Vec::new(), span: (f64::MAX, f64::MIN) };
        for trace in &traces {
            let mut start = (trace[0] - first).dot(&strike);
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

    /// Of a rupture that runs between these values of U.
    #[inline(always)]
    pub fn rx_ry0(&self, first: impl Operand<T>, last: impl Operand<T>) -> (T, T) {
        let u = self.u / self.weights;
        (self.t / self.weights, (u - u.clamp(first, last)).abs())
    }
}
