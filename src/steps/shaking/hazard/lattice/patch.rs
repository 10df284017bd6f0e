//! A square block of cells and a range of Vs30, and where its nodes lie.

use super::nodes::Node;

/// Nodes along a block's side.
pub const SIDE: usize = 5;
pub const CENTRE: usize = SIDE * SIDE / 2;
pub const CORNERS: [usize; 4] = [0, SIDE - 1, SIDE * (SIDE - 1), SIDE * SIDE - 1];

#[derive(Clone, Copy)]
pub struct Patch {
    /// In cells of the tile.
    pub column: usize,
    pub row: usize,
    pub size: usize,
    /// The least and the greatest Vs30.
    pub soils: (f32, f32),
    /// A Vs30 whose values are known at every cell. Only what they leave unexplained is interpolated.
    pub less: Option<f32>,
}

impl Patch {
    /// A share of the way from the softest soil to the stiffest, in logarithms.
    pub fn soil(&self, share: f32) -> f32 {
        let (low, high) = self.soils;
        if share == 1.0 { high } else { low * (high / low).powf(share) }
    }

    pub fn share(&self, vs30: f32) -> f32 {
        let (low, high) = self.soils;
        if high > low { (vs30 / low).ln() / (high / low).ln() } else { 0.0 }
    }

    /// The Vs30 at which to split its soils.
    pub fn parting(&self, kinks: &[f32]) -> f32 {
        self.kinks(kinks).find(|vs30| (self.soil(0.2)..self.soil(0.8)).contains(vs30)).unwrap_or(self.soil(0.5))
    }

    pub fn kinks(&self, all: &[f32]) -> impl Iterator<Item = f32> {
        let (low, high) = self.soils;
        all.iter().copied().filter(move |&vs30| low < vs30 && vs30 < high)
    }

    pub fn position(&self, node: usize) -> (usize, usize) {
        let spacing = self.size / (SIDE - 1);
        (self.column + node % SIDE * spacing, self.row + node / SIDE * spacing)
    }

    /// All that a fit reads, some more than once.
    pub fn nodes(&self, kinks: &[f32]) -> Vec<Node> {
        let everywhere = [self.soils.0, self.soils.1].into_iter().chain(self.less);
        let sheets = everywhere.flat_map(|vs30| (0..SIDE * SIDE).map(move |node| (node, vs30)));
        let between = CORNERS.map(|node| (node, 0.5)).into_iter().chain([0.25, 0.5, 0.75].map(|share| (CENTRE, share)));
        let between = between.map(|(node, share)| (node, self.soil(share)));
        let kinks = self.kinks(kinks).map(|vs30| (CENTRE, vs30));
        sheets.chain(between).chain(kinks).map(|(node, vs30)| Node::new(self.position(node), vs30)).collect()
    }
}
