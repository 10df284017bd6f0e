//! A rupture's surface: strips of quadrilaterals between a top and a bottom edge.

use crate::geo::{EARTH_RADIUS_KM, LonLat, Vector};

/// Over this length a straight edge sags 50 m below its ends' depth.
const LONGEST_EDGE_KM: f64 = 50.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub place: LonLat,
    pub depth_km: f64,
}

impl Point {
    pub fn new(place: LonLat, depth_km: f64) -> Self {
        Self { place, depth_km }
    }

    /// Earth-centred km.
    pub fn vector(self) -> Vector {
        self.place.at_depth(self.depth_km)
    }

    /// A share of the way to another point, following the Earth's curve.
    pub fn towards(self, other: Self, share: f64) -> Self {
        let place = self.place.moved(self.place.azimuth_to(other.place), share * self.place.distance_km(other.place));
        Self::new(place, self.depth_km + share * (other.depth_km - self.depth_km))
    }
}

/// One unbroken sheet. The edges have as many points as each other, and two or more.
#[derive(Clone, Debug, PartialEq)]
pub struct Strand {
    pub top: Vec<Point>,
    pub bottom: Vec<Point>,
}

#[derive(Clone, Debug)]
pub struct Surface {
    /// Each dips to the right of its top edge's direction.
    pub strands: Vec<Strand>,
    /// How many of the last strands only continue others downwards.
    lower: usize,
    /// Means, weighted by area and by length.
    pub dip: f64,
    pub width_km: f64,
    /// What the models take as its top, where that is not its shallowest point.
    pub ztor_km: Option<f64>,
}

/// A rectangle through a hypocentre, centred on it along the strike.
#[derive(Clone, Copy, Debug)]
pub struct Plane {
    pub hypocentre: Point,
    pub strike: f64,
    pub dip: f64,
    pub length_km: f64,
    pub width_km: f64,
    pub top_km: f64,
}

impl Plane {
    /// Of one whose middle is at this depth, unless it would stand out of the ground.
    pub fn centred_top_km(depth_km: f64, width_km: f64, dip: f64) -> f64 {
        (depth_km - width_km * dip.to_radians().sin() / 2.0).max(0.0)
    }

    pub fn bottom_km(&self) -> f64 {
        self.top_km + self.width_km * self.dip.to_radians().sin()
    }

    /// How much deeper than its corners the middle of a flat plane lies, the Earth being round.
    pub fn sag_km(&self) -> f64 {
        self.length_km.powi(2) / (8.0 * EARTH_RADIUS_KM)
    }

    /// Flat between its corners, as in other hazard codes.
    pub fn surface(&self) -> Surface {
        let edge = |depth_km: f64| {
            let across = (depth_km - self.hypocentre.depth_km) / self.dip.to_radians().tan();
            let corner = |along: f64| {
                let place =
                    self.hypocentre.place.moved(self.strike + across.atan2(along).to_degrees(), along.hypot(across));
                Point::new(place, depth_km)
            };
            vec![corner(-self.length_km / 2.0), corner(self.length_km / 2.0)]
        };
        let strand = Strand { top: edge(self.top_km), bottom: edge(self.bottom_km()) };
        Surface { strands: vec![strand], lower: 0, dip: self.dip, width_km: self.width_km, ztor_km: None }
    }
}

impl Strand {
    /// The sheet under a trace, which is where it would meet the ground. It dips to the right of the
    /// line from the trace's first point to its last, as one piece.
    pub fn under_trace(trace: &[LonLat], dip: f64, top_km: f64, bottom_km: f64) -> Self {
        let direction = mean_strike(trace) + 90.0;
        let edge = |depth_km: f64| {
            let offset = depth_km / dip.to_radians().tan();
            trace.iter().map(|place| Point::new(place.moved(direction, offset), depth_km)).collect()
        };
        Self { top: edge(top_km), bottom: edge(bottom_km) }
    }

    /// Top left, top right, bottom right, bottom left.
    pub fn quads(&self) -> impl Iterator<Item = [Point; 4]> + '_ {
        self.top.windows(2).zip(self.bottom.windows(2)).map(|(top, bottom)| [top[0], top[1], bottom[1], bottom[0]])
    }

    pub fn reverse(&mut self) {
        self.top.reverse();
        self.bottom.reverse();
    }

    /// The ring round it.
    pub fn outline(&self) -> Vec<LonLat> {
        let points = self.top.iter().chain(self.bottom.iter().rev()).chain(self.top.first());
        points.map(|point| point.place.near(self.top[0].place.lon)).collect()
    }

    /// The sine of the angle by which it leans to the right of its direction; zero where it is vertical.
    fn lean(&self) -> f64 {
        let normals = self.quads().map(|quad| (normal(quad), quad[0].place.unit_vector()));
        let (up, area) = normals.fold((0.0, 0.0), |(up, area), (n, zenith)| (up + n.dot(&zenith), area + n.norm()));
        up / area
    }

    /// Under a tenth of a degree, the lean is rounding in a vertical sheet.
    pub fn dips_left(&self) -> bool {
        self.lean() < -0.002
    }

    /// Without repeated points, and with long edges cut up so that they follow the Earth's curve.
    fn tidied(&self) -> Self {
        let mut tidy = Self { top: vec![self.top[0]], bottom: vec![self.bottom[0]] };
        for [a, b, c, d] in self.quads() {
            let length_km = a.place.distance_km(b.place).max(d.place.distance_km(c.place));
            let pieces = if length_km < 1e-4 { 0.0 } else { (length_km / LONGEST_EDGE_KM).ceil() };
            for piece in 1..=pieces as usize {
                tidy.top.push(a.towards(b, piece as f64 / pieces));
                tidy.bottom.push(d.towards(c, piece as f64 / pieces));
            }
        }
        tidy
    }
}

/// The direction of the sum of a line's segments, each measured where it lies.
fn mean_strike(line: &[LonLat]) -> f64 {
    let (east, north) = line.windows(2).fold((0.0, 0.0), |(east, north), pair| {
        let ((sin, cos), length) = (pair[0].azimuth_to(pair[1]).to_radians().sin_cos(), pair[0].distance_km(pair[1]));
        (east + length * sin, north + length * cos)
    });
    f64::atan2(east, north).to_degrees().rem_euclid(360.0)
}

/// As long as the quadrilateral's area, and pointing up where it dips to the right.
fn normal(quad: [Point; 4]) -> Vector {
    let [a, b, c, d] = quad.map(Point::vector);
    (d - b).cross(&(c - a)) / 2.0
}

fn nearest_of_triangle([a, b, c]: [Vector; 3], to: Vector) -> Vector {
    let (normal, sides) = ((b - a).cross(&(c - a)), [(a, b - a), (b, c - b), (c, a - c)]);
    if normal.norm_squared() > 1e-12 && sides.iter().all(|(from, run)| normal.cross(run).dot(&(to - from)) > 0.0) {
        return to - normal * ((to - a).dot(&normal) / normal.norm_squared());
    }
    let each =
        sides.map(|(from, run)| from + run * ((to - from).dot(&run) / run.norm_squared().max(1e-12)).clamp(0.0, 1.0));
    each.into_iter().min_by(|a, b| (a - to).norm_squared().total_cmp(&(b - to).norm_squared())).unwrap_or(a)
}

impl Surface {
    /// From sheets drawn in either direction. None if they have no area.
    pub fn new(strands: &[Strand]) -> Option<Self> {
        let mut strands: Vec<Strand> =
            strands.iter().filter(|strand| strand.top.len() > 1).map(Strand::tidied).collect();
        strands.retain(|strand| strand.top.len() > 1);
        strands.iter_mut().filter(|strand| strand.dips_left()).for_each(Strand::reverse);
        let (mut area, mut length, mut dip) = (0.0, 0.0, 0.0);
        for quad in strands.iter().flat_map(Strand::quads) {
            let (normal, [a, b, c, d]) = (normal(quad), quad.map(Point::vector));
            area += normal.norm();
            length += ((b - a).norm() + (c - d).norm()) / 2.0;
            dip += normal.norm()
                * normal.angle(&(a + b + c + d)).to_degrees().min((-normal).angle(&(a + b + c + d)).to_degrees());
        }
        (area > 1e-6).then(|| Self { strands, lower: 0, dip: dip / area, width_km: area / length, ztor_km: None })
    }

    /// From sheets of two or more edges each, given from the top down with as many points as each other.
    pub fn of_sheets(sheets: &[Vec<Vec<Point>>]) -> Option<Self> {
        let band = |edges: &[Vec<Point>]| Strand { top: edges[0].clone(), bottom: edges[1].clone() };
        let upper: Vec<Strand> = sheets.iter().map(|edges| band(edges)).collect();
        let lower = sheets.iter().flat_map(|edges| edges[1..].windows(2).map(band));
        let whole = Self::new(&upper.iter().cloned().chain(lower).collect::<Vec<_>>())?;
        let tops = Self::new(&upper)?.strands.len();
        let width_km = whole.width_km * whole.strands.len() as f64 / tops as f64;
        Some(Self { lower: whole.strands.len() - tops, width_km, ..whole })
    }

    /// Those whose top edges are the rupture's.
    pub fn top_strands(&self) -> &[Strand] {
        &self.strands[..self.strands.len() - self.lower]
    }

    pub fn quads(&self) -> impl Iterator<Item = [Point; 4]> + '_ {
        self.strands.iter().flat_map(Strand::quads)
    }

    pub fn area_km2(&self) -> f64 {
        self.quads().map(|quad| normal(quad).norm()).sum()
    }

    pub fn top_km(&self) -> f64 {
        self.quads().flatten().map(|point| point.depth_km).fold(f64::MAX, f64::min)
    }

    /// Its point that is nearest to another. Both are in Earth-centred km.
    pub fn nearest(&self, to: Vector) -> Vector {
        let triangles =
            self.quads().map(|quad| quad.map(Point::vector)).flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]);
        let each = triangles.map(|corners| nearest_of_triangle(corners, to));
        each.min_by(|a, b| (a - to).norm_squared().total_cmp(&(b - to).norm_squared())).unwrap_or(to)
    }

    /// The middle of a quadrilateral, or of one of its sides, that lies nearest to the middle of them all.
    pub fn middle(&self) -> Point {
        let across = |[a, b, c, d]: [Point; 4], share| a.towards(b, share).towards(d.towards(c, share), 0.5);
        let middles: Vec<Point> = self.quads().map(|quad| across(quad, 0.5)).collect();
        let centre = middles.iter().map(|point| point.vector()).sum::<Vector>() / middles.len() as f64;
        let sides = self.quads().flat_map(|quad| [across(quad, 0.0), across(quad, 1.0)]);
        // In whole metres, or else each system's rounding would choose between the two halves of a rupture.
        let apart = |point: &Point| ((point.vector() - centre).norm() * 1e3).round() as u64;
        middles.into_iter().chain(sides).min_by_key(apart).unwrap_or_default()
    }
}

/// Turns a trace so that the side it dips to is on its right. False if that direction is nearly along it.
pub fn face(trace: &mut [LonLat], dip_direction: f64) -> bool {
    let agreement = (dip_direction - mean_strike(trace) - 90.0).to_radians().cos();
    if agreement < 0.0 {
        trace.reverse();
    }
    agreement.abs() > 0.17
}
