//! A square block of cells and a range of Vs30, with the nodes that check and interpolate it.

use super::nodes::{Node, Nodes};
use crate::loops::sort_by;

/// How far, in ln of the level, the nodes that were left out may lie from the curve through the rest.
/// They are then used too, so the error that remains is several times smaller.
const TOLERANCE: f32 = 0.005;
/// The same for the soils between a patch's two, which are used afterwards too.
const SOIL_TOLERANCE: f32 = 0.004;
/// The same where a model's term for soil changes its slope. A parabola is furthest off there.
const KINK_TOLERANCE: f32 = 0.003;
/// A gain stays near one unless the squares that it rests on add up to more than this, which their noise does not.
const GAIN_PRIOR: f32 = 1e-4;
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
    /// A Vs30 whose values are known at every cell. Only what they leave unexplained is interpolated.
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
    /// For both: how much of each output on the soil `less` has been taken off its nodes. Empty with no such soil.
    gains: [Vec<f32>; 2],
    /// At each corner, how far the middle soil lies off the line between those two.
    bulges: Vec<Vec<f32>>,
    /// At the centre, how far the other soils lie off that parabola, by their rising share of the way. Empty until it is
    /// checked.
    bends: Vec<(f32, Vec<f32>)>,
}

impl Patch {
    /// A share of the way from the softest soil to the stiffest, in logarithms.
    pub fn soil(&self, share: f32) -> f32 {
        let (low, high) = self.soils;
        if share == 1.0 { high } else { low * (high / low).powf(share) }
    }

    fn share(&self, vs30: f32) -> f32 {
        let (low, high) = self.soils;
        if high > low { (vs30 / low).ln() / (high / low).ln() } else { 0.0 }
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
        let on_soil = |node: usize, vs30: f32| nodes.outputs(Node::new(self.position(node), vs30));
        let at = |node: usize, share: f32| on_soil(node, self.soil(share));
        let base = |node: usize| self.less.map_or(&[][..], |vs30| on_soil(node, vs30));
        let sheet = |share: f32| (0..SIDE * SIDE).map(|node| at(node, share).to_vec()).collect::<Vec<_>>();
        let (mut sheets, bases) =
            ([0.0, 1.0].map(sheet), (0..SIDE * SIDE).map(|node| base(node).to_vec()).collect::<Vec<_>>());
        let gains = sheets.each_ref().map(|sheet| gains(sheet, &bases));
        for (sheet, gains) in sheets.iter_mut().zip(&gains) {
            for (outputs, base) in sheet.iter_mut().zip(&bases) {
                for ((output, base), gain) in outputs.iter_mut().zip(base).zip(gains) {
                    // Where there is no hazard, there is none on any soil.
                    *output = if output.to_bits() == base.to_bits() && !base.is_finite() {
                        0.0
                    } else {
                        *output - gain * base
                    };
                }
            }
        }
        let agrees = |got: &[f32], expected: &[f32], centre: &[f32], tolerance: f32| {
            (0..got.len()).all(|index| match is_label[index] || !centre[index].is_finite() {
                true => got[index].to_bits() == centre[index].to_bits(),
                false => got[index] == expected[index] || (got[index] - expected[index]).abs() < tolerance,
            })
        };
        for (sheet, node) in sheets.iter().flat_map(|sheet| (0..SIDE * SIDE).map(move |node| (sheet, node))) {
            let expected: Vec<f32> = (0..sheet[node].len()).map(|index| coarsely(sheet, node, index)).collect();
            if !agrees(&sheet[node], &expected, &sheet[CENTRE], TOLERANCE) {
                return Err(Misfit::Space);
            }
        }
        let bulge = |node: usize| {
            let ends = at(node, 0.0).iter().zip(at(node, 1.0));
            let off = |(middle, (soft, stiff)): (&f32, (&f32, &f32))| match middle.to_bits() == soft.to_bits()
                && soft.to_bits() == stiff.to_bits()
            {
                true => 0.0,
                false => middle - (soft + stiff) / 2.0,
            };
            at(node, 0.5).iter().zip(ends).map(off).collect()
        };
        let fit = Fit { patch: *self, bulges: CORNERS.map(bulge).into(), bends: Vec::new(), sheets, gains };
        let checks =
            [0.25, 0.5, 0.75, 1.0].map(|share| (CENTRE, share)).into_iter().chain(CORNERS.map(|node| (node, 0.5)));
        let holds = |fit: &Fit, node: usize, vs30: f32, tolerance: f32| {
            agrees(
                on_soil(node, vs30),
                &fit.at(self.position(node), vs30, base(node)),
                &fit.sheets[0][CENTRE],
                tolerance,
            )
        };
        if !checks.into_iter().all(|(node, share)| holds(&fit, node, self.soil(share), SOIL_TOLERANCE)) {
            return Err(Misfit::Soil);
        }
        if !self.kinks(kinks).all(|vs30| holds(&fit, CENTRE, vs30, KINK_TOLERANCE)) {
            return Err(Misfit::Soil);
        }
        let off = |vs30: f32| {
            let expected = fit.at(self.position(CENTRE), vs30, base(CENTRE));
            let each = on_soil(CENTRE, vs30).iter().zip(expected);
            each.map(|(got, expected)| if *got == expected { 0.0 } else { got - expected })
        };
        // What the middle soil is off by belongs to the centre alone, and a part of it shows in the others.
        let bend = |vs30: f32| {
            let t = self.share(vs30);
            (t, off(vs30).zip(off(self.soil(0.5))).map(|(own, middle)| own - 4.0 * t * (1.0 - t) * middle).collect())
        };
        let soils = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| self.soil(share)).into_iter().chain(self.kinks(kinks));
        let mut bends: Vec<(f32, Vec<f32>)> = soils.map(bend).collect();
        sort_by(&mut bends, |a, b| a.0.total_cmp(&b.0));
        bends.dedup_by_key(|own| own.0);
        Ok(Fit { bends, ..fit })
    }
}

impl Fit {
    /// `base` are the cell's outputs on the soil `less`.
    pub fn at(&self, (column, row): (usize, usize), vs30: f32, base: &[f32]) -> Vec<f32> {
        let (Patch { size, soils: (low, high), .. }, [soft, stiff]) = (self.patch, &self.sheets);
        let [x, y] = [column - self.patch.column, row - self.patch.row].map(|cells| cells as f32 / size as f32);
        let [i, j] = [x, y].map(|share| 2 * usize::from(share >= 0.5));
        let stencil = stencil(j * SIDE + i, 1, 4.0 * x - i as f32, 4.0 * y - j as f32);
        let (t, corners) = (self.patch.share(vs30), [(1.0 - x) * (1.0 - y), x * (1.0 - y), (1.0 - x) * y, x * y]);
        let bends = self.bends.windows(2).find(|pair| t <= pair[1].0);
        let output = |index: usize| {
            // No hazard at all, and no number, were the same at every node, and do not survive sums.
            if !soft[CENTRE][index].is_finite() {
                return soft[CENTRE][index];
            }
            let mut output = blend(soft, &stencil, index);
            if high > low {
                let bulge: f32 = self.bulges.iter().zip(corners).map(|(bulge, weight)| bulge[index] * weight).sum();
                let bend = bends.map_or(0.0, |pair| {
                    let [(from, soft), (to, stiff)] = [&pair[0], &pair[1]];
                    soft[index] + (t - from) / (to - from) * (stiff[index] - soft[index])
                });
                output += t * (blend(stiff, &stencil, index) - output) + 4.0 * t * (1.0 - t) * bulge + bend;
            }
            let gain = || self.gains[0][index] + t * (self.gains[1][index] - self.gains[0][index]);
            if self.patch.less.is_some() { output + gain() * base[index] } else { output }
        };
        (0..soft[CENTRE].len()).map(output).collect()
    }
}

/// For each output, how much it rises with that of `bases`, where both lie off the parabolas through every second node.
fn gains(sheet: &[Vec<f32>], bases: &[Vec<f32>]) -> Vec<f32> {
    let gain = |index: usize| {
        let pairs =
            (0..SIDE * SIDE).map(|node| [sheet, bases].map(|own| own[node][index] - coarsely(own, node, index)));
        let (product, square) =
            pairs.fold((GAIN_PRIOR, GAIN_PRIOR), |sums, [own, base]| (sums.0 + own * base, sums.1 + base * base));
        Some(product / square).filter(|gain| gain.is_finite()).map_or(1.0, |gain| gain.clamp(0.3, 1.4))
    };
    (0..bases[0].len()).map(gain).collect()
}

/// An output at a node, from every second node.
fn coarsely(sheet: &[Vec<f32>], node: usize, index: usize) -> f32 {
    blend(sheet, &stencil(0, 2, (node % SIDE) as f32 / 2.0, (node / SIDE) as f32 / 2.0), index)
}

/// The parabolas through three by three nodes, `stride` apart from `corner`, at `x` and `y` from 0 to 2.
fn stencil(corner: usize, stride: usize, x: f32, y: f32) -> [(usize, f32); 9] {
    let [across, down] = [x, y].map(|x| [(x - 1.0) * (x - 2.0) / 2.0, x * (2.0 - x), x * (x - 1.0) / 2.0]);
    std::array::from_fn(|k| (corner + stride * (k / 3 * SIDE + k % 3), across[k % 3] * down[k / 3]))
}

fn blend(sheet: &[Vec<f32>], stencil: &[(usize, f32); 9], index: usize) -> f32 {
    stencil.iter().map(|(node, weight)| weight * sheet[*node][index]).sum()
}
