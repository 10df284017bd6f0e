//! Which of many polygons a place lies in.

use std::ops::ControlFlow;

use geo::indexed::IntervalTreeMultiPolygon;
use geo::{BoundingRect, Contains, MultiPolygon};
use isoseis_core::internal::geo::LonLat;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::polygons::indexed;

pub struct Finder {
    frames: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    /// Each polygon with its shape's number. One tree for all would try every island at a place's latitude.
    parts: Vec<(usize, IntervalTreeMultiPolygon<f64>)>,
}

impl Finder {
    /// The shapes have longitude as x.
    pub fn new<'a>(shapes: impl IntoIterator<Item = &'a MultiPolygon>) -> Self {
        let (mut frames, mut parts) = (Vec::new(), Vec::new());
        for (shape, polygon) in
            shapes.into_iter().enumerate().flat_map(|(at, own)| own.iter().map(move |own| (at, own)))
        {
            let frame = polygon.bounding_rect().map(|own| Rectangle::from_corners(own.min().into(), own.max().into()));
            frames.extend(frame.map(|frame| GeomWithData::new(frame, parts.len())));
            parts.push((shape, indexed(&polygon.clone().into())));
        }
        Self { frames: RTree::bulk_load(frames), parts }
    }

    /// The shapes' numbers, rising.
    pub fn around(&self, place: LonLat) -> Vec<usize> {
        let mut found = Vec::new();
        _ = self.search(place, |shape| {
            found.push(shape);
            ControlFlow::Continue(())
        });
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The last of them, which on a map is drawn over the others.
    pub fn topmost(&self, place: LonLat) -> Option<usize> {
        let mut last = None;
        _ = self.search(place, |shape| {
            last = last.max(Some(shape));
            ControlFlow::Continue(())
        });
        last
    }

    pub fn holds(&self, place: LonLat) -> bool {
        self.search(place, |_| ControlFlow::Break(())).is_break()
    }

    fn search(&self, place: LonLat, mut found: impl FnMut(usize) -> ControlFlow<()>) -> ControlFlow<()> {
        [0.0, 360.0, -360.0].into_iter().try_for_each(|turn| {
            // Nudged, so that a place on a border is on one side of it.
            let point = geo::coord! { x: place.lon + turn + 1e-10, y: place.lat - 1.7e-10 };
            self.frames.locate_all_at_point_int(&point.into(), |frame| {
                let (shape, part) = &self.parts[frame.data];
                if part.contains(&point) { found(*shape) } else { ControlFlow::Continue(()) }
            })
        })
    }
}
