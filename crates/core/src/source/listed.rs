//! Sources that list their ruptures one by one, and groups of sources that depend on each other.

use std::sync::Arc;

use super::Mfd;
use crate::rupture::{Point, Surface};

/// A piece of fault, which several ruptures may share.
#[derive(Debug)]
pub enum Section {
    /// One sheet.
    Sheet(Surface),
    /// Points on a surface, in any order. There is at least one.
    Points(Vec<Point>),
}

impl Section {
    pub fn points(&self) -> Vec<Point> {
        match self {
            Self::Sheet(surface) => surface.quads().flatten().collect(),
            Self::Points(points) => points.clone(),
        }
    }
}

/// How many times a rupture happens in its list's years.
#[derive(Clone, Debug)]
pub enum Occurrence {
    /// At random, with this mean.
    Poisson(f64),
    /// The probabilities of once, twice and so on.
    Chances(Box<[f64]>),
}

impl Occurrence {
    pub fn mean(&self) -> f64 {
        match self {
            Self::Poisson(mean) => *mean,
            Self::Chances(chances) => chances.iter().zip(1..).map(|(chance, times)| chance * f64::from(times)).sum(),
        }
    }

    /// The probability that it exceeds a level at least once, if each time does with the probability `poe`.
    pub fn chance(&self, poe: f64) -> f64 {
        match self {
            Self::Poisson(mean) => -(-mean * poe).exp_m1(),
            Self::Chances(chances) => {
                let add = |(sum, so_far): (f64, f64), chance: &f64| {
                    let so_far = so_far + poe * (1.0 - so_far);
                    (sum + chance * so_far, so_far)
                };
                chances.iter().fold((0.0, 0.0), add).0
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct ListedRupture {
    pub mag: f64,
    pub rake: f64,
    /// None for the middle of its most central section.
    pub hypocentre: Option<Point>,
    /// One or more, by their places in the list.
    pub sections: Box<[u32]>,
    pub occurrence: Occurrence,
}

#[derive(Debug)]
pub struct RuptureList {
    pub sections: Vec<Arc<Section>>,
    pub ruptures: Vec<ListedRupture>,
    pub years: f64,
    /// Whether at most one of the ruptures happens. Their chances then add up.
    pub is_exclusive: bool,
}

impl RuptureList {
    /// The mean number of its earthquakes in a year.
    pub fn mfd(&self) -> Mfd {
        Mfd::gathered(self.ruptures.iter().map(|own| (own.mag, own.occurrence.mean() / self.years)))
    }
}

/// When the sources of a group are active.
#[derive(Clone, Copy, Debug)]
pub enum Timing {
    /// Once, for so many years.
    Span(f64),
    /// In clusters that come at random, so many a year. Their rates count the earthquakes of one cluster.
    Clusters(f64),
}

/// How the sources of a group depend on each other.
#[derive(Clone, Copy, Debug)]
pub struct Dependence {
    /// Whether just one of them is active, by their weights.
    pub is_exclusive: bool,
    /// That any is.
    pub probability: f64,
    pub timing: Timing,
}

impl Dependence {
    /// In which a member's rates act.
    pub fn years(&self) -> f64 {
        if let Timing::Span(years) = self.timing { years } else { 1.0 }
    }

    /// What takes the rates of a member with this weight to mean annual ones.
    pub fn factor(&self, weight: f64) -> f64 {
        weight * self.probability * if let Timing::Clusters(rate) = self.timing { rate } else { 1.0 }
    }
}

impl Mfd {
    /// From magnitudes and rates in any order. Those that agree to six decimals become one.
    pub fn gathered(bins: impl Iterator<Item = (f64, f64)>) -> Self {
        let mut sums = std::collections::BTreeMap::<i64, f64>::new();
        bins.filter(|(_, rate)| *rate > 0.0)
            .for_each(|(mag, rate)| *sums.entry((mag * 1e6).round() as i64).or_default() += rate);
        Self(sums.into_iter().map(|(mag, rate)| (mag as f64 / 1e6, rate)).collect())
    }

    /// Of one that was gathered. Zero for a magnitude that it lacks.
    pub(crate) fn at(&self, mag: f64) -> f64 {
        let mag = (mag * 1e6).round() / 1e6;
        self.0.binary_search_by(|own| own.0.total_cmp(&mag)).map_or(0.0, |at| self.0[at].1)
    }
}
