//! A chart, before it is drawn.

use crate::messages::Text;

#[derive(Clone, Debug)]
pub struct Chart {
    pub title: Text,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

#[derive(Clone, Debug)]
pub struct Axis {
    /// With the unit.
    pub label: Text,
    pub logarithmic: bool,
}

impl Axis {
    pub fn linear(label: Text) -> Self {
        Self { label, logarithmic: false }
    }

    pub fn logarithmic(label: Text) -> Self {
        Self { label, logarithmic: true }
    }
}

#[derive(Clone, Debug)]
pub struct Series {
    /// Empty keeps it out of the legend.
    pub label: Text,
    pub mark: Mark,
    /// Series with the same number share a colour.
    pub colour: usize,
    pub points: Vec<(f64, f64)>,
}

impl Series {
    /// The colour that tells no series from another.
    pub const GREY: usize = 9;

    /// Between two lines that run the same way.
    pub fn band(colour: usize, one: Vec<(f64, f64)>, other: Vec<(f64, f64)>) -> Self {
        let points = one.into_iter().chain(other.into_iter().rev()).collect();
        Self { label: Text::default(), mark: Mark::Band, colour, points }
    }

    /// Only an entry of the legend, which says what a mark means in any colour.
    pub fn key(label: Text, mark: Mark) -> Self {
        Self { label, mark, colour: Self::GREY, points: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Line,
    Dashed,
    /// A thin line of pale grey, for one of a crowd.
    Faint,
    Points,
    /// The pale area within its points.
    Band,
    /// Of this width along x. Bars at the same x are stacked.
    Bars(f64),
}
