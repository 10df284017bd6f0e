//! Where on a floating rupture its earthquake begins.

use crate::source::{FaultHypocentres, HypocentreDepth};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hypocentre {
    /// A share of the rupture's length.
    pub along: f64,
    down: Down,
}

/// A share of the way down.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Down {
    Rupture(f64),
    Fault(f64),
}

/// The ruptures whose tops lie over a range of shares of the way down the fault, and that begin alike.
pub struct Rows {
    pub weight: f64,
    pub first: f64,
    pub range: f64,
    pub hypocentre: Hypocentre,
}

impl Hypocentre {
    /// Its share of the way down the fault, on a rupture between two such shares.
    pub fn down(self, from: f64, to: f64) -> f64 {
        match self.down {
            Down::Rupture(share) => from + share * (to - from),
            Down::Fault(share) => share.clamp(from, to),
        }
    }
}

impl Rows {
    /// For ruptures of so great a share of the width of a fault between two depths. Their weights add up to one.
    pub fn all(hypocentres: &FaultHypocentres, height: f64, layer_km: (f64, f64)) -> Vec<Self> {
        let all_rows = |&(weight, [along, down]): &(f64, [f64; 2])| Self {
            weight,
            first: 0.0,
            range: 1.0 - height,
            hypocentre: Hypocentre { along, down: Down::Rupture(down) },
        };
        match hypocentres {
            FaultHypocentres::Middle => vec![all_rows(&(1.0, [0.5, 0.5]))],
            FaultHypocentres::AtShares(shares) => shares.iter().map(all_rows).collect(),
            FaultHypocentres::AtDepths(depths) => Self::at_depths(depths, height, layer_km),
        }
    }

    /// A rupture shares its rate among the depths that it reaches, so the rows are parted wherever those change.
    fn at_depths(depths: &[(f64, HypocentreDepth)], height: f64, (top_km, bottom_km): (f64, f64)) -> Vec<Self> {
        let (free, share) = (1.0 - height, |depth: &HypocentreDepth| (depth.km - top_km) / (bottom_km - top_km));
        let mut marks: Vec<f64> = depths.iter().flat_map(|(_, own)| [share(own) - height, share(own)]).collect();
        marks.retain(|mark| (1e-6..free - 1e-6).contains(mark));
        marks.sort_by(f64::total_cmp);
        marks.dedup_by(|a, b| *a - *b < 1e-6);
        let (mut all, mut first) = (Vec::new(), 0.0);
        for last in marks.into_iter().chain([free]) {
            let (range, from) = (last - first, (first + last) / 2.0);
            // Rows that reach none take the nearest.
            let gap = |own: &HypocentreDepth| (share(own) - share(own).clamp(from, from + height)).abs();
            let least = depths.iter().map(|(_, own)| gap(own)).fold(f64::MAX, f64::min);
            let reached = depths.iter().filter(|(_, own)| gap(own) <= least + 1e-9);
            let each = if free > 0.0 { range / free } else { 1.0 } / reached.clone().map(|own| own.0).sum::<f64>();
            all.extend(reached.map(|(weight, own)| {
                let down = own.share_down.map_or(Down::Fault(share(own)), Down::Rupture);
                Self { weight: weight * each, first, range, hypocentre: Hypocentre { along: 0.5, down } }
            }));
            first = last;
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn a_rupture_begins_only_at_the_depths_that_it_reaches() {
        let depths = [(0.25, 5.0), (0.75, 12.0)].map(|(weight, km)| (weight, HypocentreDepth { km, share_down: None }));
        let weight_at = |height: f64, km: f64| {
            let all = Rows::at_depths(&depths, height, (0.0, 20.0));
            assert_near(all.iter().map(|rows| rows.weight).sum(), 1.0, 1e-12);
            all.iter().filter(|rows| rows.hypocentre.down == Down::Fault(km / 20.0)).map(|rows| rows.weight).sum()
        };
        // Of ruptures 10 km high, the tops from 0 to 2 km reach only the first, and those from 2 to 5 km both.
        assert_near(weight_at(0.5, 5.0), 0.2 + 0.3 * 0.25, 1e-12);
        assert_near(weight_at(1.0, 5.0), 0.25, 1e-12);
        // Of those 8 km high, the tops from 0 to 4 km and from 4 to 5 km.
        assert_near(weight_at(0.4, 5.0), (4.0 + 0.25) / 12.0, 1e-12);
        assert_near(weight_at(0.1, 5.0) + weight_at(0.1, 12.0), 1.0, 1e-12);
    }
}
