//! How a source's rates differ among the paths of a logic tree.

use std::sync::Arc;

/// The number of a set of branches, and of one of its branches.
pub type Turn = (usize, usize);

#[derive(Clone, Debug)]
pub struct BranchSet {
    pub weights: Vec<f64>,
    /// Only paths through one of these come to it. Empty for all paths.
    pub after: Vec<Turn>,
}

/// Sources that vary alike share one.
#[derive(Debug)]
pub struct Variants {
    pub tree: Arc<[BranchSet]>,
    /// A path has the source once for each of these that it takes.
    pub brought_by: Vec<Turn>,
    /// The sets that change it, rising.
    pub changed_by: Vec<usize>,
    /// Rising. Empty where all magnitudes vary alike.
    pub magnitudes: Vec<f64>,
    pub each: Vec<Variant>,
}

#[derive(Debug)]
pub struct Variant {
    /// Its paths take just these of the sets that change the source.
    pub turns: Vec<Turn>,
    /// Its rates over the mean ones: one for each magnitude, or one for all.
    pub factors: Vec<f32>,
}

impl Variants {
    /// The place of a magnitude among a variant's factors.
    pub fn bin(&self, mag: f64) -> usize {
        self.magnitudes.partition_point(|own| *own < mag - 1e-5).min(self.magnitudes.len().saturating_sub(1))
    }
}
