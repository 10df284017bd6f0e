//! A square block of cells and a range of Vs30, with the nodes that check and interpolate it.

use super::nodes::{Node, Nodes};

/// How far, in ln of the level, the nodes that were left out may lie from the curve through the rest.
/// They are then used too, so the error that remains is several times smaller.
const TOLERANCE: f32 = 0.005;
/// The same for a difference between soils, which has the noise of two nodes and no peaks to cut.
const DIFFERENCE_TOLERANCE: f32 = 0.01;
/// The same for the soils between a patch's two, which are used afterwards too.
const SOIL_TOLERANCE: f32 = 0.004;
/// The same where a model's term for soil changes its slope. A parabola is furthest off there.
const KINK_TOLERANCE: f32 = 0.003;
/// Nodes along a block's side.
pub const SIDE: usize = 5;
const CENTRE: usize = SIDE * SIDE / 2;
const CORNERS: [usize; 4] = [0, SIDE - 1, SIDE * (SIDE - 1), SIDE * SIDE - 1];

#[derive(Clone, Copy)]
pub struct Patch {
    /// In cells of the tile.
    pub column: usize,
    pub row: usize,
    pub size: usize,
    /// The least and the greatest Vs30.
    pub soils: (f32, f32),
    /// A Vs30 whose values are taken off every node's.
    pub less: Option<f32>,
}

/// Which way a patch is too large.
pub enum Misfit {
    Space,
    Soil,
}

/// A patch's values, each a list of outputs.
pub struct Fit {
    patch: Patch,
    /// Its nodes row by row, on the softest soil and the stiffest.
    sheets: [Vec<Vec<f32>>; 2],
    /// At each corner, how far the middle soil lies off the line between those two.
    bulges: Vec<Vec<f32>>,
    /// At the centre, how far the middle of each half of the soils lies off that parabola. Empty until it is checked.
    bends: Vec<Vec<f32>>,
}

impl Patch {
    /// A share of the way from the softest soil to the stiffest, in logarithms.
    pub fn soil(&self, share: f32) -> f32 {
        let (low, high) = self.soils;
        if share == 1.0 { high } else { low * (high / low).powf(share) }
    }

    /// The Vs30 at which to split its soils.
    pub fn parting(&self, kinks: &[f32]) -> f32 {
        self.kinks(kinks).find(|vs30| (self.soil(0.2)..self.soil(0.8)).contains(vs30)).unwrap_or(self.soil(0.5))
    }

    fn kinks(&self, all: &[f32]) -> impl Iterator<Item = f32> {
        let (low, high) = self.soils;
        all.iter().copied().filter(move |&vs30| low < vs30 && vs30 < high)
    }

    fn position(&self, node: usize) -> (usize, usize) {
        let spacing = self.size / (SIDE - 1);
        (self.column + node % SIDE * spacing, self.row + node / SIDE * spacing)
    }

    /// All that [`Self::fit`] reads, some more than once.
    pub fn nodes(&self, kinks: &[f32]) -> Vec<Node> {
        let everywhere = [self.soils.0, self.soils.1].into_iter().chain(self.less);
        let sheets = everywhere.flat_map(|vs30| (0..SIDE * SIDE).map(move |node| (node, vs30)));
        let between = CORNERS.map(|node| (node, 0.5)).into_iter().chain([0.25, 0.5, 0.75].map(|share| (CENTRE, share)));
        let between = between.map(|(node, share)| (node, self.soil(share)));
        let kinks = self.kinks(kinks).map(|vs30| (CENTRE, vs30));
        sheets.chain(between).chain(kinks).map(|(node, vs30)| Node::new(self.position(node), vs30)).collect()
    }

    /// `is_label` tells the outputs that are a source's number, and so must be the same at every node.
    pub fn fit(&self, nodes: &Nodes, is_label: &[bool], kinks: &[f32]) -> Result<Fit, Misfit> {
        let on_soil = |node: usize, vs30: f32| {
            let on = |vs30| nodes.outputs(Node::new(self.position(node), vs30));
            let mut outputs = on(vs30).to_vec();
            for (output, less) in outputs.iter_mut().zip(self.less.map_or(&[][..], on)) {
                // Where there is no hazard, there is none on any soil.
                *output = if output.to_bits() == less.to_bits() { 0.0 } else { *output - less };
            }
            outputs
        };
        let at = |node: usize, share: f32| on_soil(node, self.soil(share));
        let sheets = [0.0, 1.0].map(|share| (0..SIDE * SIDE).map(|node| at(node, share)).collect::<Vec<_>>());
        let agrees = |got: &[f32], expected: &[f32], centre: &[f32], tolerance: f32| {
            (0..got.len()).all(|index| match is_label[index] || !centre[index].is_finite() {
                true => got[index].to_bits() == centre[index].to_bits(),
                false => (got[index] - expected[index]).abs() < tolerance,
            })
        };
        let tolerance = if self.less.is_some() { DIFFERENCE_TOLERANCE } else { TOLERANCE };
        for (sheet, node) in sheets.iter().flat_map(|sheet| (0..SIDE * SIDE).map(move |node| (sheet, node))) {
            let expected = blend(sheet, 0, 2, (node % SIDE) as f32 / 2.0, (node / SIDE) as f32 / 2.0);
            if !agrees(&sheet[node], &expected, &sheet[CENTRE], tolerance) {
                return Err(Misfit::Space);
            }
        }
        let bulge = |node: usize| {
            let ends = sheets[0][node].iter().zip(&sheets[1][node]);
            at(node, 0.5).into_iter().zip(ends).map(|(middle, (soft, stiff))| middle - (soft + stiff) / 2.0).collect()
        };
        let fit = Fit { patch: *self, bulges: CORNERS.map(bulge).into(), bends: Vec::new(), sheets };
        let checks =
            [0.25, 0.5, 0.75, 1.0].map(|share| (CENTRE, share)).into_iter().chain(CORNERS.map(|node| (node, 0.5)));
        let holds = |fit: &Fit, node: usize, vs30: f32, tolerance: f32| {
            agrees(&on_soil(node, vs30), &fit.at(self.position(node), vs30), &fit.sheets[0][CENTRE], tolerance)
        };
        if !checks.into_iter().all(|(node, share)| holds(&fit, node, self.soil(share), SOIL_TOLERANCE)) {
            return Err(Misfit::Soil);
        }
        let off = |share: f32| {
            let expected = fit.at(self.position(CENTRE), self.soil(share));
            at(CENTRE, share).into_iter().zip(expected).map(|(got, expected)| got - expected)
        };
        // What the middle soil is off by belongs to the centre alone, and three quarters of it show here.
        let bend = |share: f32| off(share).zip(off(0.5)).map(|(own, middle)| own - 0.75 * middle).collect();
        let bends = [0.25, 0.75].map(bend).into();
        let fit = Fit { bends, ..fit };
        if self.kinks(kinks).all(|vs30| holds(&fit, CENTRE, vs30, KINK_TOLERANCE)) {
            Ok(fit)
        } else {
            Err(Misfit::Soil)
        }
    }
}

impl Fit {
    pub fn at(&self, (column, row): (usize, usize), vs30: f32) -> Vec<f32> {
        let (Patch { size, soils: (low, high), .. }, [soft, stiff]) = (self.patch, &self.sheets);
        let [x, y] = [column - self.patch.column, row - self.patch.row].map(|cells| cells as f32 / size as f32);
        let [i, j] = [x, y].map(|share| 2 * usize::from(share >= 0.5));
        let on = |sheet| blend(sheet, j * SIDE + i, 1, 4.0 * x - i as f32, 4.0 * y - j as f32);
        let mut outputs = on(soft);
        if high > low {
            let t = (vs30 / low).ln() / (high / low).ln();
            let corners = [(1.0 - x) * (1.0 - y), x * (1.0 - y), (1.0 - x) * y, x * y];
            for (index, (output, stiff)) in outputs.iter_mut().zip(on(stiff)).enumerate() {
                let bulge: f32 = self.bulges.iter().zip(corners).map(|(bulge, weight)| bulge[index] * weight).sum();
                *output += t * (stiff - *output) + 4.0 * t * (1.0 - t) * bulge;
            }
            let half = usize::from(t >= 0.5);
            let within = 2.0 * t - half as f32;
            for (output, bend) in outputs.iter_mut().zip(self.bends.get(half).into_iter().flatten()) {
                *output += 4.0 * within * (1.0 - within) * bend;
            }
        }
        // No hazard at all, and no number, were the same at every node, and do not survive sums.
        let unsummed = outputs.iter_mut().zip(&soft[CENTRE]).filter(|(_, node)| !node.is_finite());
        unsummed.for_each(|(output, node)| *output = *node);
        outputs
    }
}

/// The parabolas through three by three nodes, `stride` apart from `corner`, at `x` and `y` from 0 to 2.
fn blend(sheet: &[Vec<f32>], corner: usize, stride: usize, x: f32, y: f32) -> Vec<f32> {
    let [across, down] = [x, y].map(|x| [(x - 1.0) * (x - 2.0) / 2.0, x * (2.0 - x), x * (x - 1.0) / 2.0]);
    let mut sums = vec![0.0; sheet[0].len()];
    for k in 0..9 {
        let (node, weight) = (&sheet[corner + stride * (k / 3 * SIDE + k % 3)], across[k % 3] * down[k / 3]);
        sums.iter_mut().zip(node).for_each(|(sum, value)| *sum += weight * value);
    }
    sums
}
