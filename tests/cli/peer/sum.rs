//! Plain sums over every rupture of a PEER case. They share only the ground-motion models with the engine.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use isoseis_core::{Gmm, GmmInput, Imt, Param};

const RADIUS_KM: f64 = 6371.0;
const KM_PER_DEGREE: f64 = RADIUS_KM * PI / 180.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Mesh {
    /// As nshmp-haz lays it, with the spacing of the case's `config.json`.
    Published,
    /// So fine that halving it changes no value by 1 %.
    Fine,
}

pub struct Sum {
    pub model: &'static str,
    pub has_scatter: bool,
    /// Magnitudes and their annual rates.
    pub bins: Vec<(f64, f64)>,
    /// The published mesh's: km on a fault, degrees in an area.
    pub spacing: f64,
    pub shape: Shape,
}

pub enum Shape {
    Fault(Fault),
    Area { ring: Vec<[f64; 2]>, depths_km: Vec<f64> },
}

/// A plane that reaches 12 km and dips west, with its top edge under a meridian.
#[derive(Clone, Copy)]
pub struct Fault {
    pub lon: f64,
    pub north: f64,
    pub south: f64,
    pub top_km: f64,
    pub dip: f64,
    pub rake: f64,
    pub area_sigma: f64,
}

impl Sum {
    /// The annual probability of exceeding each level.
    pub fn curve(&self, mesh: Mesh, site: [f64; 2], levels: &[f64]) -> Vec<f64> {
        let (model, mut rates) = (Gmm::named(self.model).unwrap(), vec![0.0; levels.len()]);
        let mut add = |ruptures: Vec<(GmmInput, f64)>| {
            let inputs: Vec<GmmInput> = ruptures.iter().map(|rupture| rupture.0).collect();
            for (motion, (_, rate)) in model.evaluate(Imt::Pga, &inputs).unwrap().iter().zip(ruptures) {
                for (sum, &level) in rates.iter_mut().zip(levels) {
                    *sum += rate * if self.has_scatter { motion.poe(level) } else { (motion.median() > level).into() };
                }
            }
        };
        match &self.shape {
            Shape::Fault(fault) => self.float(fault, mesh, site, &mut add),
            Shape::Area { ring, depths_km } => {
                let shares = self.shares_by_distance(ring, mesh, site);
                for (&(magnitude, rate), depth_km) in
                    self.bins.iter().flat_map(|b| depths_km.iter().map(move |d| (b, d)))
                {
                    let (event, rate) = (on_rock(magnitude, 0.0), rate / depths_km.len() as f64);
                    add(shares
                        .iter()
                        .map(|(km, share)| (event.with(Param::Rrup, km.hypot(*depth_km)), rate * share))
                        .collect());
                }
            }
        }
        rates.iter().map(|rate: &f64| -(-rate).exp_m1()).collect()
    }

    fn float(&self, fault: &Fault, mesh: Mesh, [lon, lat]: [f64; 2], add: &mut impl FnMut(Vec<(GmmInput, f64)>)) {
        let (sin, cos) = fault.dip.to_radians().sin_cos();
        let south_km = (fault.north - lat) * KM_PER_DEGREE;
        let west_km = (fault.lon - lon) * KM_PER_DEGREE * lat.to_radians().cos();
        // The foot of the site's perpendicular on the plane.
        let foot_km = west_km * cos - fault.top_km * sin;
        let sizes = fault.area_factors(mesh);
        // Scatter smooths what is summed, and so do many magnitudes or sizes.
        let count = match (self.has_scatter, self.bins.len() * sizes.len()) {
            (true, _) => 80,
            (false, 1) => 1500,
            (false, _) => 150,
        };
        let axis = |km: f64| match mesh {
            Mesh::Published => Axis::Nodes { km, step: km / (km / self.spacing).ceil() },
            Mesh::Fine => Axis::Graded { km, count },
        };
        let (along, down) = (axis(fault.length_km()), axis(fault.width_km()));
        for (&(magnitude, rate), &(factor, weight)) in self.bins.iter().flat_map(|b| sizes.iter().map(move |s| (b, s)))
        {
            let area = factor * 10f64.powf(magnitude - 4.0);
            let width_km = (area / 2.0).sqrt().min(fault.width_km());
            let columns = along.spans(area / width_km);
            for (upper, lower, row_share) in down.spans(width_km) {
                let row = on_rock(magnitude, fault.rake)
                    .with(Param::Dip, fault.dip)
                    .with(Param::Width, lower - upper)
                    .with(Param::Ztor, fault.top_km + upper * sin)
                    .with(Param::HypoDepth, fault.top_km + (upper + lower) / 2.0 * sin);
                let nearest = down.nearest(foot_km, upper, lower);
                let across = (west_km - nearest * cos).hypot(fault.top_km + nearest * sin);
                let (rx, beside) = (west_km - upper * cos, west_km - west_km.clamp(upper * cos, lower * cos));
                let rupture = |&(from, to, share): &(f64, f64, f64)| {
                    let beyond = (south_km - south_km.clamp(from, to)).abs();
                    let rjb = beyond.hypot(beside);
                    // Only Abrahamson et al. (2014) read Ry0. nshmp-haz tapers their hanging wall by 1 - Rjb / 30,
                    // the paper's form for when Ry0 is unknown; this Ry0 gives that taper.
                    let ry0 = match mesh {
                        Mesh::Published => rx.max(0.0) * 20f64.to_radians().tan() + 5.0 * rjb / 30.0,
                        Mesh::Fine => beyond,
                    };
                    let rrup = across.hypot(south_km - along.nearest(south_km, from, to));
                    let input = row.with(Param::Rrup, rrup).with(Param::Rjb, rjb).with(Param::Rx, rx);
                    (input.with(Param::Ry0, ry0), rate * weight * row_share * share)
                };
                add(columns.iter().map(rupture).collect());
            }
        }
    }

    /// Epicentral distances and their shares of the rate, from the nodes of a grid in degrees.
    fn shares_by_distance(&self, ring: &[[f64; 2]], mesh: Mesh, site: [f64; 2]) -> Vec<(f64, f64)> {
        // The fine nodes are the middles of their cells, so that none lies on the edge.
        let (step, shift) = if mesh == Mesh::Published { (self.spacing, 0.0) } else { (0.001, 0.5) };
        let nodes = |from: f64, to: f64| {
            ((from / step - shift).ceil() as i32..=(to / step - shift).floor() as i32)
                .map(move |i| (f64::from(i) + shift) * step)
        };
        let mut bins = BTreeMap::<i32, (f64, f64)>::new();
        for lat in nodes(-90.0, 90.0) {
            let edges = ring.iter().zip(ring.iter().cycle().skip(1)).filter(|(a, b)| (a[1] > lat) != (b[1] > lat));
            let mut ends: Vec<f64> = edges.map(|(a, b)| a[0] + (b[0] - a[0]) * (lat - a[1]) / (b[1] - a[1])).collect();
            ends.sort_by(f64::total_cmp);
            // nshmp-haz gives every node the same rate, though the cells narrow to the north.
            let weight = if mesh == Mesh::Published { 1.0 } else { lat.to_radians().cos() };
            for lon in ends.chunks(2).flat_map(|pair| nodes(pair[0], pair[1])) {
                let km = haversine_km(site, [lon, lat]);
                let bin = bins.entry((200.0 * km.ln_1p()) as i32).or_default();
                *bin = (bin.0 + weight * km, bin.1 + weight);
            }
        }
        let total: f64 = bins.values().map(|bin| bin.1).sum();
        bins.values().map(|(moment, weight)| (moment / weight, weight / total)).collect()
    }
}

impl Fault {
    fn length_km(&self) -> f64 {
        (self.north - self.south) * KM_PER_DEGREE
    }

    fn width_km(&self) -> f64 {
        (12.0 - self.top_km) / self.dip.to_radians().sin()
    }

    /// In dyne cm a year, at PEER's 2 mm a year and rigidity.
    pub fn moment_rate(&self) -> f64 {
        3e11 * self.length_km() * self.width_km() * 1e10 * 0.2
    }

    /// Factors of a rupture's area, and their weights: normal in log10, within two standard deviations.
    fn area_factors(&self, mesh: Mesh) -> Vec<(f64, f64)> {
        let deviates: Vec<f64> = match mesh {
            _ if self.area_sigma == 0.0 => vec![0.0],
            // Both ends count in full.
            Mesh::Published => (0..=20).map(|i| f64::from(i) / 5.0 - 2.0).collect(),
            Mesh::Fine => (0..400).map(|i| (f64::from(i) + 0.5) / 100.0 - 2.0).collect(),
        };
        let density = |z: &f64| (-z * z / 2.0).exp();
        let total: f64 = deviates.iter().map(density).sum();
        deviates.iter().map(|z| (10f64.powf(self.area_sigma * z), density(z) / total)).collect()
    }
}

/// A fault's length or width.
enum Axis {
    /// Ruptures run from node to node, the first and last positions count in full, and distances are to nodes.
    Nodes { km: f64, step: f64 },
    /// Positions are closest at the ends, where the few ruptures lie that reach the highest levels.
    Graded { km: f64, count: u32 },
}

impl Axis {
    /// Where ruptures of a size start and end, and the share of each position.
    fn spans(&self, size_km: f64) -> Vec<(f64, f64, f64)> {
        match *self {
            Self::Nodes { km, .. } | Self::Graded { km, .. } if size_km >= km => vec![(0.0, km, 1.0)],
            Self::Nodes { km, step } => {
                let size_km = (size_km / step).round() * step;
                let count = ((km - size_km) / step).round() as u32 + 1;
                (0..count).map(|i| f64::from(i) * step).map(|at| (at, at + size_km, 1.0 / f64::from(count))).collect()
            }
            Self::Graded { km, count } => {
                let edge = |i: u32| (1.0 - (PI * f64::from(i) / f64::from(count)).cos()) / 2.0;
                let span = |i: u32| {
                    let at = (km - size_km) * (edge(i) + edge(i + 1)) / 2.0;
                    (at, at + size_km, edge(i + 1) - edge(i))
                };
                (0..count).map(span).collect()
            }
        }
    }

    fn nearest(&self, to_km: f64, start: f64, end: f64) -> f64 {
        match *self {
            Self::Nodes { step, .. } => ((to_km / step).round() * step).clamp(start, end),
            Self::Graded { .. } => to_km.clamp(start, end),
        }
    }
}

fn on_rock(magnitude: f64, rake: f64) -> GmmInput {
    let event = GmmInput::new(magnitude).with(Param::Rake, rake);
    event.with(Param::Vs30, 760.0).with(Param::Z1pt0, 48.0).with(Param::Z2pt5, 0.607).with_measured_vs30(true)
}

fn haversine_km(a: [f64; 2], b: [f64; 2]) -> f64 {
    let half = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
    let squared = half(a[1] - b[1]) + a[1].to_radians().cos() * b[1].to_radians().cos() * half(a[0] - b[0]);
    2.0 * RADIUS_KM * squared.sqrt().asin()
}
