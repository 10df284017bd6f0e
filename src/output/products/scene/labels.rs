//! Words on the map, each only where there is room for it.

use std::collections::HashSet;

use crate::output::draw::svg::{Lettering, Point, Svg};

/// The distance between the points at which room for a numeral is sought.
const LATTICE: f64 = 5.0;

#[derive(Clone)]
pub struct Labels {
    size: Point,
    /// Centres and sizes.
    taken: Vec<(Point, Point)>,
    /// Points of the lattice that a numeral keeps clear of, as column and row.
    shunned: HashSet<(i32, i32)>,
}

impl Labels {
    pub fn new(size: Point) -> Self {
        Self { size, taken: Vec::new(), shunned: HashSet::new() }
    }

    pub fn reserve(&mut self, centre: Point, size: Point) {
        self.taken.push((centre, size));
    }

    /// A name may cross this line, since it cannot move far, but a numeral may not.
    pub fn shun(&mut self, line: &[Point]) {
        for (&a, &b) in line.iter().zip(line.iter().skip(1)) {
            let steps = (2.0 * distance(a, b) / LATTICE).ceil().clamp(1.0, 2000.0);
            let along = (0..=steps as u32).map(|step| f64::from(step) / steps);
            let points: Vec<_> = along.map(|share| self.on_lattice(part_way(a, b, share))).collect();
            self.shunned.extend(points);
        }
    }

    pub fn with_nothing_shunned(&self) -> Self {
        Self { shunned: HashSet::new(), ..self.clone() }
    }

    pub fn is_free(&self, (x, y): Point, (width, height): Point) -> bool {
        let fits = |at: f64, length: f64, room: f64| at - length / 2.0 > 2.0 && at + length / 2.0 < room - 2.0;
        let apart = |(centre, size): &(Point, Point)| {
            2.0 * (centre.0 - x).abs() >= size.0 + width || 2.0 * (centre.1 - y).abs() >= size.1 + height
        };
        fits(x, width, self.size.0) && fits(y, height, self.size.1) && self.taken.iter().all(apart)
    }

    /// Writes the lines about a centre, if nothing is there.
    pub fn put(&mut self, svg: &mut Svg, centre: Point, lines: &[String], lettering: Lettering) -> bool {
        let pitch = 1.1 * lettering.size;
        let (width, height) = (
            lines.iter().map(|line| lettering.width(line)).fold(0.0, f64::max) + 4.0,
            pitch * lines.len() as f64 + 2.0,
        );
        let (sin, cos) = lettering.degrees.to_radians().abs().sin_cos();
        let size = (width * cos + height * sin, width * sin + height * cos);
        let is_free = self.is_free(centre, size);
        if is_free {
            self.reserve(centre, size);
            for (index, line) in lines.iter().enumerate() {
                let down = pitch * (index as f64 - (lines.len() - 1) as f64 / 2.0);
                svg.text((centre.0, centre.1 + down), line, lettering.centred().haloed());
            }
        }
        is_free
    }

    /// Along a straight stretch of a contour, where that `suits`.
    pub fn on_line(&mut self, svg: &mut Svg, line: &[Point], label: &str, suits: &dyn Fn(Point) -> bool) -> bool {
        let lettering = Lettering::of(9.5);
        let (reach, mut lengths) = (lettering.width(label) / 2.0 + 3.0, vec![0.0]);
        line.windows(2).for_each(|pair| lengths.push(lengths[lengths.len() - 1] + distance(pair[0], pair[1])));
        let at = |length: f64| {
            let next = lengths.partition_point(|&own| own < length).clamp(1, line.len() - 1);
            part_way(line[next - 1], line[next], (length - lengths[next - 1]) / (lengths[next] - lengths[next - 1]))
        };
        let whole = lengths[lengths.len() - 1];
        whole > 8.0 * reach
            && [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.45, 0.55, 0.35, 0.65, 0.25, 0.75, 0.15, 0.85].into_iter().any(
                |share| {
                    let (from, to) = (at(share * whole - reach), at(share * whole + reach));
                    let degrees = ((to.1 - from.1) / (to.0 - from.0)).atan().to_degrees();
                    distance(from, to) > 1.8 * reach
                        && suits(at(share * whole))
                        && self.put(svg, at(share * whole), &[label.into()], lettering.turned(degrees))
                },
            )
    }

    /// For each of so many classes, the free point that lies deepest in it, and how far that is from its edge.
    pub fn deepest(&self, classes: usize, class_at: impl Fn(Point) -> Option<usize>) -> Vec<Option<(Point, f64)>> {
        let (columns, rows) = ((self.size.0 / LATTICE) as usize, (self.size.1 / LATTICE) as usize);
        if columns.min(rows) < 3 {
            return vec![None; classes];
        }
        let point = |at: usize| (((at % columns) as f64 + 0.5) * LATTICE, ((at / columns) as f64 + 0.5) * LATTICE);
        let is_clear =
            |point: &Point| self.is_free(*point, (6.0, 6.0)) && !self.shunned.contains(&self.on_lattice(*point));
        let class: Vec<_> =
            (0..columns * rows).map(|at| Some(point(at)).filter(is_clear).and_then(&class_at)).collect();
        // Two sweeps of a chamfer transform: 5 along a side, 7 across a corner.
        let inner = || (1..rows - 1).flat_map(|row| row * columns + 1..(row + 1) * columns - 1);
        let mut depth = vec![0u32; class.len()];
        inner().for_each(|at| depth[at] = u32::MAX / 2);
        let steps = [(1, 5), (columns, 5), (columns - 1, 7), (columns + 1, 7)];
        for (at, forwards) in inner().map(|at| (at, true)).chain(inner().rev().map(|at| (at, false))) {
            for (step, cost) in steps {
                let near = if forwards { at - step } else { at + step };
                depth[at] = depth[at].min(cost + if class[near] == class[at] { depth[near] } else { 0 });
            }
        }
        let mut deepest: Vec<Option<(Point, f64)>> = vec![None; classes];
        for (at, class) in inner().filter_map(|at| Some((at, class[at]?))) {
            let own = f64::from(depth[at]) / 5.0 * LATTICE;
            deepest[class] = deepest[class].filter(|(_, other)| *other > own).or(Some((point(at), own)));
        }
        deepest
    }

    fn on_lattice(&self, (x, y): Point) -> (i32, i32) {
        ((x / LATTICE) as i32, (y / LATTICE) as i32)
    }
}

pub fn part_way(a: Point, b: Point, share: f64) -> Point {
    (a.0 + (b.0 - a.0) * share, a.1 + (b.1 - a.1) * share)
}

pub fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}
