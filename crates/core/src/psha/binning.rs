//! The bins of a disaggregation.

use crate::geo::LonLat;

/// How one quantity is cut up. A value on an edge is in the bin above it.
#[derive(Clone, Debug, PartialEq)]
pub enum Edges {
    /// At every multiple of a width. Bin 0 starts at zero.
    Every(f64),
    /// Rising. Bin 0 starts at the first, and the bins before it and after the last are open.
    At(Vec<f64>),
}

impl Edges {
    /// So many bins of one width.
    pub fn between(from: f64, to: f64, count: usize) -> Self {
        Self::At((0..=count).map(|edge| tidy(from + (to - from) * edge as f64 / count as f64)).collect())
    }

    #[inline]
    pub fn bin(&self, value: f64) -> i32 {
        match self {
            Self::Every(width) => (value / width).floor() as i32,
            Self::At(edges) => edges.partition_point(|edge| *edge <= value) as i32 - 1,
        }
    }

    /// Where a bin starts and ends. None on an open side.
    pub fn ends(&self, bin: i32) -> [Option<f64>; 2] {
        [bin, bin + 1].map(|edge| match self {
            Self::Every(width) => Some(tidy(f64::from(edge) * width)),
            Self::At(edges) => edges.get(usize::try_from(edge).ok()?).copied(),
        })
    }
}

/// So that three tenths is 0.3.
fn tidy(edge: f64) -> f64 {
    (edge * 1e9).round() / 1e9 + 0.0
}

#[derive(Clone, Debug, PartialEq)]
pub struct Binning {
    pub magnitude: Edges,
    /// Added to a magnitude first, which settles the bin of one that lies on an edge.
    pub nudge: f64,
    /// Of Rrup, in km.
    pub distance: Edges,
    pub epsilon: Edges,
    /// Whether a rupture's rate is shared among the epsilons of all the shaking that exceeds the level. Otherwise it
    /// all goes to the level's own: the sigmas by which that lies above the median.
    pub spreads_epsilon: bool,
    /// The names of the regions to tell apart. Empty for none.
    pub regions: Vec<String>,
    /// Of the longitude and the latitude of a rupture's nearest point.
    pub places: Option<[Edges; 2]>,
}

impl Default for Binning {
    fn default() -> Self {
        Self {
            magnitude: Edges::Every(0.5),
            nudge: 0.0,
            distance: Edges::Every(20.0),
            epsilon: Edges::At(vec![-2.0, -1.0, 0.0, 1.0, 2.0]),
            spreads_epsilon: false,
            regions: Vec::new(),
            places: None,
        }
    }
}

impl Binning {
    /// The bins of a place near the site. Its longitude runs on across the antimeridian.
    pub(super) fn of_place(&self, place: LonLat, site: LonLat) -> [i32; 2] {
        let Some([lons, lats]) = &self.places else { return [0; 2] };
        let middle = match lons {
            Edges::Every(_) => site.lon,
            Edges::At(edges) => edges.get(edges.len() / 2).copied().unwrap_or(site.lon),
        };
        // A rupture right under the site is on an edge that runs through it, whatever the rounding.
        [lons.bin(place.near(middle).lon + 1e-7), lats.bin(place.lat + 1e-7)]
    }
}

/// Zero for what is not told apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bin {
    pub region: i32,
    pub magnitude: i32,
    pub distance: i32,
    pub epsilon: i32,
    pub place: [i32; 2],
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_lies_between_its_bins_ends() {
        let (even, listed) = (Edges::Every(0.1), Edges::between(-1.0, 1.0, 2));
        assert_eq!(even.ends(even.bin(-7.25)), [Some(-7.3), Some(-7.2)]);
        let ends = [-3.0, -1.0, 0.5, 1.0].map(|value| listed.ends(listed.bin(value)));
        assert_eq!(ends, [[None, Some(-1.0)], [Some(-1.0), Some(0.0)], [Some(0.0), Some(1.0)], [Some(1.0), None]]);
    }

    #[test]
    fn longitudes_run_on_across_the_antimeridian() {
        let binning =
            Binning { places: Some([Edges::between(178.0, 182.0, 4), Edges::Every(1.0)]), ..Binning::default() };
        assert_eq!(binning.of_place(LonLat::new(-179.5, -17.5), LonLat::new(179.9, -18.0)), [2, -18]);
    }
}
